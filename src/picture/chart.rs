//! Axes, curves and maps.

use super::lettering::text_width;
use super::mark::solid;
use super::{Color, Sheet, Theme, faded};
use crate::scenario::{Bounds, Clock, Point, point};

/// The least of 1, 2 and 5 times a power of ten that is at least `wanted`.
pub fn round_step(wanted: f64) -> f64 {
    let decade = 10_f64.powf(wanted.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * decade).find(|step| *step >= wanted).unwrap_or(10.0 * decade)
}

/// The same for the seconds between two marks on a clock.
fn round_time(wanted: f64) -> f64 {
    let minutes = [1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 180.0, 240.0, 360.0, 720.0, 1440.0];
    minutes.into_iter().map(|own| 60.0 * own).find(|step| *step >= wanted).unwrap_or(round_step(wanted))
}

/// A box in the picture and the values that it spans.
#[derive(Clone, Copy, Debug)]
pub struct Axes {
    pub frame: Bounds,
    pub range: Bounds,
    /// With one, x is seconds from that time of day.
    pub clock: Clock,
    is_compact: bool,
}

impl Axes {
    /// Leaves room inside `area` for the labels. A compact one has no line for the x axis's name.
    pub fn within(area: Bounds, mut range: Bounds, is_compact: bool, unit: f64) -> Self {
        let pad = |low: f64, high: f64| {
            if high - low > 1e-9 * high.abs() && high > low { 0.0 } else { (0.05 * high.abs()).max(0.5) }
        };
        range.max = range.max + point(pad(range.min.x, range.max.x), pad(range.min.y, range.max.y));
        let [before, after] =
            if is_compact { [point(44.0, 26.0), point(18.0, 20.0)] } else { [point(54.0, 34.0), point(20.0, 44.0)] };
        let (min, max) = (area.min + before * unit, area.max - after * unit);
        Self {
            frame: Bounds::between(min, point(max.x.max(min.x + 1.0), max.y.max(min.y + 1.0))),
            range,
            clock: None,
            is_compact,
        }
    }

    pub fn pixel(&self, value: Point) -> Point {
        let [across, up] =
            [0, 1].map(|axis| (value[axis] - self.range.min[axis]) / self.range.size()[axis] * self.frame.size()[axis]);
        point(self.frame.min.x + across, self.frame.max.y - up)
    }

    /// Round a map, whose frame is already placed.
    pub fn round(frame: Bounds, range: Bounds) -> Self {
        Self { frame, range, clock: None, is_compact: false }
    }

    /// The lines and the numbers along one axis. `suffix` follows each number.
    pub fn ticks(&self, sheet: &mut Sheet, (axis, suffix): (usize, &str), theme: &Theme, unit: f64) {
        let Bounds { min, max } = self.frame;
        let wanted = self.range.size()[axis] * ([56.0, 22.0][axis] * unit / self.frame.size()[axis]).clamp(0.09, 0.4);
        let clock = self.clock.filter(|_| axis == 0);
        let (step, start) = clock.map_or((round_step(wanted), 0.0), |clock| (round_time(wanted), clock.0));
        let [first, last] = [self.range.min, self.range.max].map(|end| (end[axis] + start) / step);
        for tick in (first - 1e-9).ceil() as i64..=(last + 1e-9).floor() as i64 {
            let value = tick as f64 * step - start;
            let Point { x, y } = self.pixel(point(value, value));
            let (ends, offset, anchor) = match axis {
                0 => ([point(x, max.y), point(x, min.y)], point(0.0, 5.0), [0.5, 0.0]),
                _ => ([point(min.x, y), point(max.x, y)], point(-7.0, 0.0), [1.0, 0.5]),
            };
            sheet.line(ends, unit, faded(theme.faint, 0.2));
            let text = clock.map_or_else(|| format!("{}{suffix}", value as f32), |clock| clock.shown_after(value));
            sheet.text(ends[0] + offset * unit, anchor, text, 12.0 * unit, theme.faint);
        }
    }

    pub fn draw(&self, sheet: &mut Sheet, [x_label, y_label]: [&str; 2], theme: &Theme, unit: f64) {
        let Bounds { min, max } = self.frame;
        self.ticks(sheet, (0, &if self.is_compact { unit_in(x_label) } else { String::new() }), theme, unit);
        self.ticks(sheet, (1, ""), theme, unit);
        sheet.line([min, point(min.x, max.y), max], unit, theme.faint);
        if !self.is_compact {
            sheet.text(point(self.frame.center().x, max.y + 23.0 * unit), [0.5, 0.0], x_label, 13.0 * unit, theme.text);
        }
        sheet.text(min - point(40.0, 8.0) * unit, [0.0, 1.0], y_label, 13.0 * unit, theme.text);
    }

    /// A bar of colours beside the frame, with its name above and labels at shares of its height.
    pub fn color_bar(
        &self,
        sheet: &mut Sheet,
        color: impl Fn(f64) -> Color,
        (name, labels): (&str, &[(f64, String)]),
        theme: &Theme,
        unit: f64,
    ) {
        let at =
            |x: f64, share: f64| point(self.frame.max.x + x * unit, self.frame.max.y - share * self.frame.size().y);
        for share in (0..64).map(|strip| f64::from(strip) / 64.0) {
            sheet.rect(at(10.0, share), at(22.0, (share + 2.0 / 64.0).min(1.0)), color(share));
        }
        for (share, label) in labels {
            sheet.text(at(26.0, *share), [0.0, 1.0 - share], label, 12.0 * unit, theme.faint);
        }
        sheet.text(at(60.0, 1.0) - point(0.0, 8.0 * unit), [1.0, 1.0], name, 13.0 * unit, theme.text);
    }
}

/// " s" for "Time (s)".
fn unit_in(label: &str) -> String {
    label.rsplit_once('(').map(|(_, unit)| format!(" {}", unit.trim_end_matches(')'))).unwrap_or_default()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Line,
    Dashes,
    Dots,
    LineAndDots,
}

#[derive(Clone, Debug)]
pub struct Curve {
    pub name: String,
    pub points: Vec<Point>,
    pub style: Style,
    /// Otherwise the theme's next.
    pub color: Option<Color>,
}

#[derive(Clone, Debug, Default)]
pub struct Chart {
    /// Of the x and the y axis.
    pub labels: [String; 2],
    pub curves: Vec<Curve>,
    /// For a panel: with narrow margins, and no key.
    pub is_compact: bool,
    pub clock: Clock,
    /// The axes reach at least this far.
    pub reach: Option<Point>,
    /// In place of curves: a value at each point of a regular grid, and its name.
    pub map: Option<(String, Vec<(Point, f64)>)>,
}

impl Chart {
    pub fn new(x_label: &str, y_label: &str) -> Self {
        Self { labels: [x_label.into(), y_label.into()], ..Self::default() }
    }

    /// With the time of a run along x.
    pub fn over_time(clock: Clock, y_label: &str) -> Self {
        Self { clock, ..Self::new(if clock.is_some() { "Time of day" } else { "Time (s)" }, y_label) }
    }

    pub fn with(mut self, name: &str, style: Style, points: impl IntoIterator<Item = Point>) -> Self {
        self.curves.push(Curve {
            name: name.into(),
            points: points.into_iter().filter(|p| (p.x + p.y).is_finite()).collect(),
            style,
            color: None,
        });
        self
    }

    /// Returns the axes, to tell which value lies under the pointer.
    pub fn draw(&self, sheet: &mut Sheet, area: Bounds, theme: &Theme, unit: f64) -> Axes {
        let labels = [self.labels[0].as_str(), &self.labels[1]];
        if let Some((name, cells)) = &self.map {
            return draw_map(sheet, area, labels, (name, cells), theme, unit);
        }
        let mut range = Bounds::around(
            self.curves
                .iter()
                .flat_map(|curve| curve.points.iter().copied())
                .chain(self.reach.into_iter().flat_map(|reach| [Point::default(), reach])),
        )
        .unwrap_or_default();
        (range.min.y, range.max.y) = (range.min.y.min(0.0), range.max.y + 0.08 * range.max.y.abs());
        let axes = Axes { clock: self.clock, ..Axes::within(area, range, self.is_compact, unit) };
        axes.draw(sheet, labels, theme, unit);
        let mut key = self.place_for_key(&axes, unit);
        for (index, curve) in self.curves.iter().enumerate() {
            let color = curve.color.unwrap_or(theme.series[index % theme.series.len()]);
            trace(sheet, curve.points.iter().map(|p| axes.pixel(*p)).collect(), curve.style, color, unit);
            if !curve.name.is_empty() && !self.is_compact {
                trace(sheet, vec![key, key + point(18.0 * unit, 0.0)], curve.style, color, unit);
                sheet.text(key + point(26.0 * unit, 0.0), [0.0, 0.5], &curve.name, 12.0 * unit, theme.text);
                key.y += 17.0 * unit;
            }
        }
        axes
    }

    /// The start of the key's first line, in the corner where it hides least.
    fn place_for_key(&self, axes: &Axes, unit: f64) -> Point {
        let names = self.curves.iter().map(|curve| &curve.name).filter(|name| !name.is_empty());
        let size = names.fold(point(0.0, 0.0), |size, name| {
            point(size.x.max(text_width(name, 12.0 * unit) + 30.0 * unit), size.y + 17.0 * unit)
        });
        let Bounds { min, max } = axes.frame.grown(-8.0 * unit);
        let hidden = |corner: &Point| {
            let area = Bounds::between(*corner, *corner + size).grown(4.0 * unit);
            self.curves.iter().flat_map(|curve| &curve.points).filter(|p| area.contains(axes.pixel(**p))).count()
        };
        let corners = [point(max.x - size.x, min.y), max - size, point(min.x, max.y - size.y), min];
        corners.into_iter().min_by_key(hidden).unwrap_or(min) + point(0.0, 8.5 * unit)
    }
}

fn trace(sheet: &mut Sheet, pixels: Vec<Point>, style: Style, color: Color, unit: f64) {
    if matches!(style, Style::Dots | Style::LineAndDots) {
        pixels.iter().for_each(|pixel| sheet.disc(*pixel, 3.5 * unit, color));
    }
    match style {
        Style::Line | Style::LineAndDots => sheet.line(pixels, 2.0 * unit, color),
        Style::Dashes => sheet.dashes(pixels, 1.5 * unit, color),
        Style::Dots => {}
    }
}

fn draw_map(
    sheet: &mut Sheet,
    area: Bounds,
    labels: [&str; 2],
    (name, cells): (&str, &[(Point, f64)]),
    theme: &Theme,
    unit: f64,
) -> Axes {
    let half_step = |axis: usize| {
        let first = cells.first().map_or(0.0, |cell| cell.0[axis]);
        cells
            .iter()
            .map(|cell| (cell.0[axis] - first).abs())
            .filter(|apart| *apart > 0.0)
            .reduce(f64::min)
            .unwrap_or(1.0)
            / 2.0
    };
    let half = point(half_step(0), half_step(1));
    let range = Bounds::around(cells.iter().flat_map(|(at, _)| [*at - half, *at + half])).unwrap_or_default();
    let axes = Axes::within(Bounds { max: area.max - point(56.0 * unit, 0.0), ..area }, range, false, unit);
    axes.draw(sheet, labels, theme, unit);
    let known = || cells.iter().filter(|cell| cell.1.is_finite());
    let [low, high] = [f64::min, f64::max].map(|extreme| known().map(|cell| cell.1).reduce(extreme).unwrap_or(0.0));
    let color = |share: f64| solid(colorous::VIRIDIS.eval_continuous(share));
    known().for_each(|(at, value)| {
        sheet.rect(axes.pixel(*at - half), axes.pixel(*at + half), color((value - low) / (high - low).max(1e-300)))
    });
    let digits = if high == 0.0 { 0 } else { (2.0 - high.abs().log10().floor()).clamp(0.0, 8.0) as usize };
    let ends = [(0.0, low), (1.0, high)].map(|(share, value)| (share, format!("{value:.digits$}")));
    axes.color_bar(sheet, color, (name, &ends), theme, unit);
    axes
}
