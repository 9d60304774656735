//! How a run is to be pictured.

use std::sync::Arc;

use tiny_skia::Pixmap;

use super::{Palette, Theme, Topic};
use crate::scenario::{Bounds, Orbit, Point, point};

#[derive(Clone, Debug)]
pub struct Look {
    /// Width and height of the whole picture, in pixels.
    pub size: [u32; 2],
    /// Pixels to a unit of text size, of which plain text is 13 high. Omitted, it suits a screen.
    pub unit: Option<f64>,
    pub topic: Topic,
    pub palette: Palette,
    pub theme: Theme,
    pub arrows: bool,
    pub tracers: bool,
    /// Without the legend, the scale bar, names and the time.
    pub bare: bool,
    pub has_names: bool,
    /// In metres, in place of the scale bar.
    pub has_axes: bool,
    pub title: Option<String>,
    /// The part of the plan to show; otherwise all of it.
    pub bounds: Option<Bounds>,
    /// The one to show; otherwise all of them. In three dimensions it is the one that is brought forward.
    pub storey: Option<String>,
    /// With one, the building is shown in three dimensions.
    pub orbit: Option<Orbit>,
    pub backdrop: Option<Arc<Pixmap>>,
    /// Places to number from 1, each with its storey.
    pub pins: Vec<(usize, Point)>,
    /// Whether the building is kept as shapes, for a vector file.
    pub is_vector: bool,
}

impl Look {
    /// The density over the whole plan, with a legend.
    pub fn plain(size: [u32; 2], theme: Theme) -> Self {
        Self {
            size,
            unit: None,
            topic: Topic::default(),
            palette: Palette::default(),
            theme,
            arrows: false,
            tracers: false,
            bare: false,
            has_names: true,
            has_axes: false,
            title: None,
            bounds: None,
            storey: None,
            orbit: None,
            backdrop: None,
            pins: Vec::new(),
            is_vector: false,
        }
    }

    pub fn area(&self) -> Bounds {
        Bounds::between(Point::default(), point(self.size[0].into(), self.size[1].into()))
    }

    pub fn unit(&self) -> f64 {
        let size = self.area().size();
        self.unit.unwrap_or((size.x / 1000.0).min(size.y / 500.0).max(0.75))
    }

    /// The pixels above and below the plan in a pane, and to its left.
    pub fn margins(&self, height: f64, unit: f64) -> [f64; 3] {
        let margins = match (self.bare, self.has_axes, self.unit) {
            (true, ..) => return [0.04 * height, 0.04 * height, 0.0],
            (_, true, _) => [26.0, 42.0, 34.0],
            (.., Some(_)) => [34.0, 14.0, 0.0],
            _ => [40.0, 24.0, 0.0],
        };
        margins.map(|margin| margin * unit)
    }

    /// The pixels above all panes.
    pub fn title_height(&self) -> f64 {
        if self.title.is_some() { (30.0 * self.unit()).round() } else { 0.0 }
    }
}
