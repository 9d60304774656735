//! Runs as picture files: a still, a strip of stills, a film or a plot.

use std::io;
use std::path::Path;

use tiny_skia::Pixmap;

use super::camera::{Camera, rasterised};
use super::chart::Chart;
use super::figure::{Figure, Format};
use super::film::{Timing, film};
use super::{Look, Sheet, Subject, Theme, pdf, plots, svg};
use crate::files::{AtomicFile, write_atomically};
use crate::scenario::limits::{MAX_PANELS, MAX_PICTURE_SIDE};
use crate::scenario::{Bounds, Point, point};

/// The share of a film's progress that goes to finding its start and its end.
const TRIAL: f64 = 0.1;

/// A figure whose options have been checked, ready to be made.
pub struct Export {
    subject: Subject,
    figure: Figure,
    format: Format,
    look: Look,
    /// Of the panels.
    times: Vec<f64>,
    columns: u32,
}

impl Export {
    pub fn of(subject: Subject, figure: &Figure, format: Format) -> Result<Self, String> {
        if figure.at.len() > if format.is_film() { 1 } else { MAX_PANELS } {
            return Err(format!(
                "--at: {} times are too many; allowed: {MAX_PANELS} for a strip, otherwise one",
                figure.at.len()
            ));
        }
        if let Some([low, high]) = figure.range.filter(|[low, high]| *low as f32 >= *high as f32) {
            return Err(format!("--range: {low} is not below {high}"));
        }
        let start = figure.from.unwrap_or(0.0).max(subject.time());
        if let Some(end) = figure.at.first().filter(|end| format.is_film() && **end < start) {
            return Err(format!("--at: the film would end at {end} s, before its start at {start} s"));
        }
        let mut times = if format.is_film() { vec![start] } else { figure.at.clone() };
        times.extend(times.is_empty().then_some(0.0));
        times.sort_by(f64::total_cmp);
        let look = figure.look(subject.plan(), format)?;
        let mut export = Self { subject, figure: figure.clone(), format, look, times, columns: 1 };
        export.arrange(figure.pixels()?.1.is_none());
        Ok(export)
    }

    /// What one panel shows, as a width and a height in any unit.
    fn shape(&self) -> Point {
        let storeys = self.subject.plan().filter(|_| self.look.storey.is_none()).map_or(1, |plan| plan.storey_count());
        let one = match self.look.bounds.or(self.subject.bounds()).map(Bounds::size) {
            _ if self.look.orbit.is_some() => point(4.0, 3.0),
            Some(size) if storeys > 1 => {
                let columns = (storeys as f64 * 1.5 * size.y / size.x).sqrt().round().clamp(1.0, storeys as f64);
                point(size.x * columns, 1.3 * size.y * (storeys as f64 / columns).ceil())
            }
            Some(size) => point(size.x.max(1.0), size.y.max(1.0)),
            None => point(4.0, 3.0),
        };
        match self.subject.runs.len() == 2 && !self.subject.is_difference {
            true if one.x > 2.0 * one.y => point(one.x, 2.3 * one.y),
            true => point(2.0 * one.x, one.y),
            false => one,
        }
    }

    /// Chooses the columns, and the height of a picture that is cropped.
    fn arrange(&mut self, is_cropped: bool) {
        let (shape, panels, size) = (self.shape(), self.times.len() as u32, self.look.area().size());
        let rows = |columns: u32| f64::from(panels.div_ceil(columns));
        let merit = |columns: &u32| match is_cropped {
            // About the shape of a page's figure, with no gaps.
            true => {
                let gaps = rows(*columns) * f64::from(*columns) - f64::from(panels);
                -(f64::from(*columns) * shape.x / (rows(*columns) * shape.y) / 1.8).ln().abs() - gaps
            }
            false => (size.x / f64::from(*columns) / shape.x).min(size.y / rows(*columns) / shape.y),
        };
        let best = (1..=panels).max_by(|a, b| merit(a).total_cmp(&merit(b)));
        self.columns = self.figure.columns.or(best).unwrap_or(1).min(panels);
        if is_cropped {
            let ([top, bottom, left], width) =
                (self.look.margins(0.0, self.look.unit()), size.x / f64::from(self.columns));
            let plan = 0.94 * (width - left).max(1.0) * shape.y / shape.x;
            let panel = if self.look.bare { plan / 0.92 } else { plan + top + bottom };
            let round_it = size.y - Camera::new(self.look.clone()).begin(self.subject.bounds().is_some()).1.size().y;
            self.look.size[1] = ((rows(self.columns) * panel + round_it).ceil() as u32).clamp(16, MAX_PICTURE_SIDE);
        } else if panels > 1 && self.look.unit.is_none() {
            self.look.unit = Some((size.x / 1400.0).min(size.y / 700.0).max(0.75));
        }
    }

    /// A still or a strip, or a film's first frame.
    fn sheet(&mut self, go_on: &mut dyn FnMut(f64) -> bool) -> io::Result<Sheet> {
        let mut camera = Camera::new(self.look.clone());
        let (mut sheet, body) = camera.begin(self.subject.bounds().is_some());
        let (columns, count) = (self.columns, self.times.len() as u32);
        let size = point(
            (body.size().x / f64::from(columns)).floor(),
            (body.size().y / f64::from(count.div_ceil(columns))).floor(),
        );
        for (index, time) in (0..).zip(&self.times) {
            self.subject.advance(*time, &mut || go_on(f64::from(index) / f64::from(count)))?;
            let corner = body.min + point(size.x * f64::from(index % columns), size.y * f64::from(index / columns));
            camera.panel(
                &mut sheet,
                &self.subject,
                Bounds::between(corner, corner + point(size.x.max(1.0), size.y.max(1.0))),
            );
        }
        Ok(camera.finish(sheet))
    }

    /// The same picture, at most so many pixels wide and high.
    pub fn preview(mut self, side: f64, go_on: &mut dyn FnMut(f64) -> bool) -> io::Result<Pixmap> {
        let shrink = side / f64::from(self.look.size[0].max(self.look.size[1]));
        self.look.unit = self.look.unit.map(|unit| unit * shrink);
        self.look.size = self.look.size.map(|own| ((f64::from(own) * shrink) as u32).max(16));
        rasterised(&self.sheet(go_on)?, self.look.size)
    }

    /// `go_on` is told the share that is done, and cancels by returning false.
    pub fn write(mut self, path: &Path, go_on: &mut dyn FnMut(f64) -> bool) -> io::Result<()> {
        if !self.format.is_film() {
            return write_sheet(&self.sheet(go_on)?, self.look.size, (self.format, self.figure.printed_at()), path);
        }
        // A folder that cannot be written to is told of before the run.
        let file = AtomicFile::create(path)?;
        self.subject.advance(self.times[0], &mut || go_on(0.0))?;
        // Progress is steady only if the end is known, which takes a trial run.
        let mut trial = self.subject.clone();
        trial.advance(self.figure.at.first().copied().unwrap_or(f64::INFINITY), &mut || go_on(TRIAL / 2.0))?;
        let end = self.figure.at.first().copied().filter(|_| !trial.has_ended()).unwrap_or(trial.time());
        let span = (end - self.subject.time()).max(1e-3);
        let usual = if self.subject.bounds().is_some() { (span / 15.0).max(1.0) } else { span / 10.0 };
        let is_gif = self.format == Format::Gif;
        let timing =
            Timing { speed: self.figure.speed.unwrap_or(usual), frames_per_second: if is_gif { 10 } else { 30 }, end };
        film(self.subject, timing, self.look, (file, is_gif), &mut |share| go_on(TRIAL + (1.0 - TRIAL) * share))
    }
}

/// Charts side by side, in a figure's size and font and under its title.
pub fn write_plot(charts: &[Chart], figure: &Figure, format: Format, path: &Path) -> io::Result<()> {
    let usual = plots::usual_size(charts);
    let (width, height) = match figure.pixels().map_err(io::Error::other)? {
        // A size in pixels has never applied to an SVG plot, which scales freely.
        _ if figure.size.is_none_or(|size| format == Format::Svg && !size.is_printed) => (usual.x as u32, None),
        sides => sides,
    };
    let size = [width, height.unwrap_or((f64::from(width) * usual.y / usual.x).round() as u32)];
    let unit = figure.unit().unwrap_or(f64::from(width) / usual.x);
    let look = Look { unit: Some(unit), title: figure.title.clone(), ..Look::plain(size, Theme::WHITE) };
    let (mut sheet, body) = Camera::new(look).begin(false);
    sheet.0.extend(plots::side_by_side(charts, body, unit).0);
    write_sheet(&sheet, size, (format, figure.printed_at()), path)
}

fn write_sheet(
    sheet: &Sheet,
    [width, height]: [u32; 2],
    (format, dpi): (Format, Option<f64>),
    path: &Path,
) -> io::Result<()> {
    let size = point(width.into(), height.into());
    let bytes = match format {
        Format::Svg => svg::document(sheet, size, dpi).into_bytes(),
        Format::Pdf => pdf::document(sheet, size, dpi.unwrap_or(96.0)),
        _ => {
            let mut bytes = Vec::new();
            let mut encoder = png::Encoder::new(&mut bytes, width, height);
            encoder.set_color(png::ColorType::Rgba);
            let per_metre = dpi.map(|dpi| (dpi / 0.0254).round() as u32);
            encoder.set_pixel_dims(per_metre.map(|own| png::PixelDimensions {
                xppu: own,
                yppu: own,
                unit: png::Unit::Meter,
            }));
            // The ground is opaque, so premultiplying has changed nothing.
            encoder.write_header()?.write_image_data(rasterised(sheet, [width, height])?.data())?;
            bytes
        }
    };
    write_atomically(path, &bytes)
}
