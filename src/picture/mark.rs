//! What pictures are made of. Places are in pixels, with y downwards.

use std::sync::Arc;

use tiny_skia::Pixmap;

use crate::scenario::{Bounds, Point};

/// Red, green, blue and opacity, not premultiplied.
pub type Color = [u8; 4];

pub fn solid(color: colorous::Color) -> Color {
    [color.r, color.g, color.b, 255]
}

pub fn faded([red, green, blue, opacity]: Color, share: f32) -> Color {
    [red, green, blue, (f32::from(opacity) * share) as u8]
}

/// One colour laid over another.
pub fn mix(under: Color, over: Color, share: f32) -> Color {
    let share = share.clamp(0.0, 1.0) * f32::from(over[3]) / 255.0;
    let channel = |index: usize| (f32::from(under[index]) * (1.0 - share) + f32::from(over[index]) * share + 0.5) as u8;
    [channel(0), channel(1), channel(2), under[3]]
}

/// Formulas are set in the two with serifs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Sans,
    Serif,
    Italic,
}

#[derive(Clone, Debug)]
pub enum Mark {
    /// Any polygon, with holes that run the other way round.
    Region {
        rings: Vec<Vec<Point>>,
        color: Color,
    },
    /// Marks that show only within an odd number of the rings.
    Clipped {
        rings: Vec<Vec<Point>>,
        marks: Vec<Mark>,
    },
    Line {
        points: Vec<Point>,
        width: f64,
        color: Color,
        dashed: bool,
    },
    /// A convex polygon.
    Fill {
        points: Vec<Point>,
        color: Color,
    },
    /// Has hard edges, so that boxes side by side leave no seam.
    Box {
        area: Bounds,
        color: Color,
    },
    Disc {
        center: Point,
        radius: f64,
        color: Color,
    },
    /// `anchor` is the place in the text's box that lies `at`, from [0, 0] at the top left to [1, 1].
    Text {
        at: Point,
        anchor: [f64; 2],
        text: String,
        size: f64,
        color: Color,
        face: Face,
    },
    Image {
        area: Bounds,
        pixels: Arc<Pixmap>,
        smooth: bool,
    },
}

/// Marks in the order in which they are drawn.
#[derive(Clone, Debug, Default)]
pub struct Sheet(pub Vec<Mark>);

impl Sheet {
    pub fn line(&mut self, points: impl Into<Vec<Point>>, width: f64, color: Color) {
        self.0.push(Mark::Line { points: points.into(), width, color, dashed: false });
    }

    pub fn dashes(&mut self, points: impl Into<Vec<Point>>, width: f64, color: Color) {
        self.0.push(Mark::Line { points: points.into(), width, color, dashed: true });
    }

    pub fn fill(&mut self, points: impl Into<Vec<Point>>, color: Color) {
        self.0.push(Mark::Fill { points: points.into(), color });
    }

    pub fn rect(&mut self, from: Point, to: Point, color: Color) {
        self.0.push(Mark::Box { area: Bounds::between(from, to), color });
    }

    pub fn image(&mut self, area: Bounds, pixels: Arc<Pixmap>, smooth: bool) {
        self.0.push(Mark::Image { area, pixels, smooth });
    }

    pub fn disc(&mut self, center: Point, radius: f64, color: Color) {
        self.0.push(Mark::Disc { center, radius, color });
    }

    pub fn text(&mut self, at: Point, anchor: [f64; 2], text: impl Into<String>, size: f64, color: Color) {
        self.0.push(Mark::Text { at, anchor, text: text.into(), size, color, face: Face::Sans });
    }

    pub fn clip(&mut self, area: Bounds, Self(marks): Self) {
        self.0.push(Mark::Clipped { rings: vec![area.corners().to_vec()], marks });
    }
}

/// A user's text, as text in SVG or HTML.
pub fn escaped(text: &str) -> String {
    let allowed: String = text.chars().filter(|c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}')).collect();
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
