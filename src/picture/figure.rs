//! What a user can ask of a picture or a film. These are the flags of `throng render`, Python's keywords and the window's dialog.

use std::sync::Arc;

use tiny_skia::Pixmap;

use super::size::Size;
use super::{ColorMap, Layer, Look, Palette, Theme, Topic};
use crate::scenario::limits::{MAX_COORDINATE, MAX_PANELS, MAX_PICTURE_SIDE};
use crate::scenario::{Bounds, Orbit, Plan, point, unknown_name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png,
    Svg,
    Pdf,
    Gif,
    Mp4,
}

/// By format.
pub static EXTENSIONS: [&str; 5] = ["png", "svg", "pdf", "gif", "mp4"];

impl Format {
    pub fn of_extension(extension: &str) -> Option<Self> {
        let place = EXTENSIONS.iter().position(|own| own.eq_ignore_ascii_case(extension))?;
        Some([Self::Png, Self::Svg, Self::Pdf, Self::Gif, Self::Mp4][place])
    }

    pub fn is_film(self) -> bool {
        matches!(self, Self::Gif | Self::Mp4)
    }

    pub fn is_vector(self) -> bool {
        matches!(self, Self::Svg | Self::Pdf)
    }
}

#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub struct Figure {
    /// The time of a picture [default: 0], or several for a strip, such as 0,20,40. A film or a plot ends here
    #[arg(long, value_name = "SECONDS", value_delimiter = ',', value_parser = time, allow_negative_numbers = true)]
    pub at: Vec<f64>,
    /// In pixels, or on paper such as 17x9cm. A width alone, such as 86mm, crops the picture to the plan [default: 1280x720]
    #[arg(long, value_name = "WIDTHxHEIGHT")]
    pub size: Option<Size>,
    /// What the heatmap shows
    #[arg(long, value_enum, default_value = "density", ignore_case = true)]
    pub layer: Layer,
    /// Of the layer `heading`, from +x [default: 0]
    #[arg(long, value_name = "DEGREES", value_parser = within(-360.0, 360.0), allow_negative_numbers = true)]
    pub heading: Option<f64>,
    /// Of the layers `route`, `cost` and `group` [default: the first]
    #[arg(long, value_name = "NAME")]
    pub group: Option<String>,
    /// Use the light theme
    #[arg(long)]
    pub light: bool,
    /// Draw on white, as is always done for SVG, PDF and a size on paper
    #[arg(long)]
    pub white: bool,
    /// Lay arrows over the layer
    #[arg(long)]
    pub arrows: bool,
    /// Show people as dots that ride the flow
    #[arg(long)]
    pub tracers: bool,
    /// Leave out the legend, the scale bar, names and the time
    #[arg(long)]
    pub bare: bool,
    /// Leave out names, and the outlines of stops, sources and meters
    #[arg(long)]
    pub no_names: bool,
    /// The one storey to show, or in three dimensions to bring forward [default: all, side by side]
    #[arg(long, value_name = "NAME")]
    pub storey: Option<String>,
    /// Show the building in three dimensions, as each of the next four does too
    #[arg(long)]
    pub stacked: bool,
    /// How far the viewer has gone round from the south, counter-clockwise [default: 25]
    #[arg(long, value_name = "DEGREES", value_parser = among(Orbit::TURN), allow_negative_numbers = true)]
    pub turn: Option<f64>,
    /// How high the viewer is above the horizon [default: 32]
    #[arg(long, value_name = "DEGREES", value_parser = among(Orbit::TILT), allow_negative_numbers = true)]
    pub tilt: Option<f64>,
    /// How far the storeys are drawn apart, from 0 to 1 [default: 0.5]
    #[arg(long, value_name = "SHARE", value_parser = within(0.0, 1.0), allow_negative_numbers = true)]
    pub apart: Option<f64>,
    /// Raise the layer into a surface
    #[arg(long)]
    pub relief: bool,
    /// The window's own camera, in place of those.
    #[arg(skip)]
    pub camera: Option<Orbit>,
    /// The part of the plan to show, in metres
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = corners, allow_hyphen_values = true)]
    pub view: Option<Bounds>,
    /// The values at the two ends of the colours
    #[arg(long, value_name = "LOW:HIGH", value_parser = ends, allow_hyphen_values = true)]
    pub range: Option<[f64; 2]>,
    /// The colour map [default: the layer's own]
    #[arg(long, value_enum, ignore_case = true, alias = "colours")]
    pub colors: Option<ColorMap>,
    /// Spread the colours evenly over the values
    #[arg(long)]
    pub linear: bool,
    /// Frame the plan with axes in metres
    #[arg(long, conflicts_with_all = ["stacked", "turn", "tilt", "apart", "relief", "bare"])]
    pub axes: bool,
    /// A line above the picture
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub title: Option<String>,
    /// Of plain text [default: 8 on paper, and otherwise as suits the size]
    #[arg(long, value_name = "POINTS", value_parser = within(3.0, 100.0))]
    pub font_size: Option<f64>,
    /// The pixels to an inch, for a size on paper [default: 300]
    #[arg(long, value_parser = within(30.0, 2400.0))]
    pub dpi: Option<f64>,
    /// Of a strip [default: as many as make the plan largest]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=MAX_PANELS as i64))]
    pub columns: Option<u32>,
    /// The time at which a film starts [default: 0]
    #[arg(long, value_name = "SECONDS", value_parser = time, allow_negative_numbers = true)]
    pub from: Option<f64>,
    /// Simulated seconds to a second of film [default: the run fits in 15 s]
    #[arg(long, value_name = "SECONDS", value_parser = positive)]
    pub speed: Option<f64>,
    /// The picture that the plan is traced over.
    #[arg(skip)]
    pub backdrop: Option<Arc<Pixmap>>,
}

fn time(text: &str) -> Result<f64, String> {
    text.trim().parse().ok().filter(|seconds: &f64| *seconds >= 0.0).ok_or_else(|| "allowed: 0 or more seconds".into())
}

fn positive(text: &str) -> Result<f64, String> {
    let seconds = time(&text.replace(',', ".")).ok().filter(|seconds| *seconds > 0.0 && seconds.is_finite());
    seconds.ok_or_else(|| "allowed: a number of seconds above 0".into())
}

fn within(least: f64, most: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        text.trim().parse().ok().filter(|own| (least..=most).contains(own)).ok_or(format!("allowed: {least} to {most}"))
    }
}

fn among(range: std::ops::RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone {
    within(*range.start(), *range.end())
}

fn numbers<const COUNT: usize>(text: &str, separators: &[char]) -> Option<[f64; COUNT]> {
    let all: Result<Vec<f64>, _> = text.split(separators).map(within(-MAX_COORDINATE, MAX_COORDINATE)).collect();
    all.ok()?.try_into().ok()
}

fn ends(text: &str) -> Result<[f64; 2], String> {
    let ends = numbers(text, if text.contains(':') { &[':'] } else { &[','] });
    ends.filter(|[low, high]| (*low as f32) < *high as f32)
        .ok_or_else(|| "allowed: a lower and a higher number, such as 0:4".into())
}

fn corners(text: &str) -> Result<Bounds, String> {
    let area = numbers(text, &[',']).map(|[x0, y0, x1, y1]| Bounds::between(point(x0, y0), point(x1, y1)));
    area.filter(|own| own.size().x.min(own.size().y) > 0.0)
        .ok_or_else(|| "allowed: two opposite corners, such as 0,0,30,20".into())
}

impl Figure {
    /// If it is in three dimensions.
    pub fn orbit(&self) -> Option<Orbit> {
        let (usual, &Self { turn, tilt, apart, relief, .. }) = (Orbit::default(), self);
        let [turn, tilt, apart] =
            [(turn, usual.turn), (tilt, usual.tilt), (apart, usual.apart)].map(|(own, usual)| own.unwrap_or(usual));
        let is_asked_for = self.stacked || relief || self.turn.or(self.tilt).or(self.apart).is_some();
        self.camera.or(is_asked_for.then_some(Orbit { turn, tilt, apart, relief, ..usual }))
    }

    /// The pixels to an inch, if its size is one on paper.
    pub fn printed_at(&self) -> Option<f64> {
        self.size.filter(|size| size.is_printed).map(|_| self.dpi.unwrap_or(300.0))
    }

    /// Its width in pixels, and its height if that is given.
    pub fn pixels(&self) -> Result<(u32, Option<u32>), String> {
        let size = self.size.unwrap_or(Size::of_pixels(1280.0, 720.0));
        let side = |side: f64| match (side * self.printed_at().map_or(1.0, |dpi| dpi / 25.4)).round() as u32 {
            pixels @ 0..=MAX_PICTURE_SIDE => Ok(pixels.max(16)),
            pixels => {
                Err(format!("--size: a side of {pixels} pixels is too long; allowed: {MAX_PICTURE_SIDE}. Lower --dpi"))
            }
        };
        Ok((side(size.width)?, size.height.map(side).transpose()?))
    }

    /// The pixels to a unit of text size, unless that is left to the picture's size.
    pub fn unit(&self) -> Option<f64> {
        let points = self.font_size.or(self.printed_at().map(|_| 8.0))?;
        Some(points / 72.0 * self.printed_at().unwrap_or(96.0) / 13.0)
    }

    /// A picture that is to be cropped is square for now.
    pub fn look(&self, plan: Option<&Plan>, format: Format) -> Result<Look, String> {
        let storey = |name: &String| match plan {
            Some(plan) if plan.storey_named(name).is_some() => Ok(name.clone()),
            Some(plan) => {
                Err(format!("--storey: {}", unknown_name("storey", name, plan.storey_names().map(String::as_str))))
            }
            None => Err("--storey: a corridor has no storeys".to_owned()),
        };
        let groups = || plan.into_iter().flat_map(|plan| &plan.groups).map(|group| group.name.as_str());
        let group = |name: &String| {
            groups()
                .position(|own| own == name)
                .ok_or_else(|| format!("--group: {}", unknown_name("group", name, groups())))
        };
        let theme = match self.light {
            _ if self.white || format.is_vector() || self.printed_at().is_some() => Theme::WHITE,
            true => Theme::LIGHT,
            false => Theme::DARK,
        };
        let (width, height) = self.pixels()?;
        Ok(Look {
            unit: self.unit().or(height.is_none().then_some((f64::from(width) / 1100.0).max(0.75))),
            topic: Topic::of(self.layer, self.heading, self.group.as_ref().map(group).transpose()?),
            palette: Palette { range: self.range, colors: self.colors, is_linear: self.linear },
            arrows: self.arrows,
            tracers: self.tracers,
            bare: self.bare,
            has_names: !self.no_names,
            has_axes: self.axes && self.orbit().is_none(),
            title: self.title.clone().filter(|title| !title.trim().is_empty()),
            bounds: self.view,
            storey: self.storey.as_ref().map(storey).transpose()?,
            orbit: self.orbit(),
            backdrop: self.backdrop.clone(),
            is_vector: format.is_vector(),
            ..Look::plain([width, height.unwrap_or(width)], theme)
        })
    }

    /// Each flag that is given and has no effect on a map in that format, in a sentence.
    pub fn idle_flags(&self, format: Format, has_floor: bool) -> Vec<String> {
        let has_scale = has_floor && !self.layer.is_about_ways() && self.layer != Layer::Service;
        let flags = [
            ("--speed", self.speed.is_some() && !format.is_film(), ".gif and .mp4"),
            ("--from", self.from.is_some() && !format.is_film(), ".gif and .mp4"),
            ("--dpi", self.dpi.is_some() && self.printed_at().is_none(), "a size on paper, such as --size 86mm"),
            ("--heading", self.heading.is_some() && self.layer != Layer::Heading, "--layer heading"),
            ("--group", self.group.is_some() && !self.layer.is_about_a_group(), "the layers route, cost and group"),
            ("--range", self.range.is_some() && !has_scale, "a plan's layers of numbers"),
            ("--colors", self.colors.is_some() && !has_scale, "a plan's layers of numbers"),
            ("--linear", self.linear && !has_scale, "a plan's layers of numbers"),
        ];
        let idle = flags.into_iter().filter(|(_, is_idle, _)| *is_idle);
        idle.map(|(flag, _, purpose)| format!("{flag} is left out, as it applies only to {purpose}")).collect()
    }
}
