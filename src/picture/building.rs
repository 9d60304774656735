//! The building, drawn from its shapes so that it is sharp at any zoom. The floor is left clear for the heatmap.

use std::path::Path;

use tiny_skia::{BlendMode, FillRule, FilterQuality, IntSize, Pixmap, PixmapPaint, Transform};

use super::mark::mix;
use super::raster::{paint, path_of, pen};
use super::{Color, Theme, View, faded};
use crate::files;
use crate::floor::Outline;
use crate::scenario::{Bounds, Connector, Plan, Point, Region, point};

struct Canvas {
    pixels: Pixmap,
    view: View,
    /// Pixels to a unit of line width.
    weight: f64,
}

/// What a storey is drawn from.
#[derive(Clone, Copy)]
pub struct Ground<'a> {
    pub plan: &'a Plan,
    pub storey: usize,
    pub outline: &'a Outline,
    /// The storey that shows faintly under it.
    pub below: Option<&'a Outline>,
    /// The one whose edge shows over it.
    pub above: Option<&'a Outline>,
    pub backdrop: Option<&'a Pixmap>,
    /// Whether the drawing that it was imported from shows.
    pub has_underlay: bool,
}

impl<'a> Ground<'a> {
    /// With nothing under it.
    pub fn of(plan: &'a Plan, storey: usize, outline: &'a Outline) -> Self {
        Self { plan, storey, outline, below: None, above: None, backdrop: None, has_underlay: false }
    }
}

/// `density` is the pixels in the result to each of the view's, and `weight` scales the lines.
pub fn building(
    Ground { plan, storey, outline, below, above, backdrop, has_underlay }: Ground,
    theme: &Theme,
    view: &View,
    [density, weight]: [f64; 2],
) -> Option<Pixmap> {
    let size = view.area.size() * density;
    let view = View { area: Bounds::between(Point::default(), size), scale: view.scale * density, ..*view };
    let mut canvas =
        Canvas { pixels: Pixmap::new(size.x.round() as u32, size.y.round() as u32)?, view, weight: weight * density };
    canvas.pixels.fill(tiny_skia::Color::from_rgba8(theme.outside[0], theme.outside[1], theme.outside[2], 255));
    let is_here = |placing: &Option<String>| plan.is_on(placing, storey);
    below.iter().for_each(|below| canvas.fill(&below.open, faded(theme.floor, 0.4), BlendMode::SourceOver));
    canvas.fill(&outline.solid(), theme.wall, BlendMode::SourceOver);
    let landed = plan.connectors().filter(|connector| connector.storeys().contains(&plan.storey_name(storey)));
    let footprints = Region::union_of(landed.map(Connector::footprint));
    [&outline.built, &outline.open].into_iter().for_each(|region| canvas.stroke(region, theme.wall, 3.0, false));
    outline.air.iter().for_each(|air| canvas.fill(air, mix(theme.floor, theme.wall, 0.3), BlendMode::SourceOver));
    canvas.fill(&footprints, theme.floor, BlendMode::SourceOver);
    canvas.fill(&outline.open, [0, 0, 0, 255], BlendMode::Clear);
    // A wall thinner than a pixel must still show.
    canvas.stroke(&outline.open, theme.wall, 0.7, false);
    below.iter().for_each(|below| canvas.stroke(&below.open, faded(theme.faint, 0.45), 1.0, true));
    above.iter().for_each(|above| canvas.stroke(&above.open, faded(theme.accent, 0.35), 1.0, true));
    if let (Some(placing), Some(picture)) =
        (plan.backdrop.as_ref().filter(|placing| is_here(&placing.storey)), backdrop)
    {
        canvas.trace(picture, placing.at, placing.metres_per_pixel);
    }
    canvas.fill(&outline.shut, faded(theme.outside, 0.6), BlendMode::SourceOver);
    for underlay in plan.underlays.iter().filter(|underlay| has_underlay && is_here(&underlay.storey)) {
        canvas.lines(&underlay.lines, faded(theme.faint, 0.55));
    }
    for surface in &outline.surfaces {
        let color = if surface.is_effective_area { theme.effective_area } else { theme.zone };
        canvas.tint(&surface.region, color, 0.07 + 0.2 * (1.0 - surface.quality as f32), surface.is_effective_area);
    }
    for (_, item) in plan.ventilation().filter(|(own, _)| *own == storey) {
        canvas.tint(&Region::of(&item.shape()), theme.air, 0.0, true);
    }
    outline.one_ways.iter().for_each(|(region, heading)| canvas.chevrons(region, *heading, theme.zone));
    plan.stops
        .iter()
        .filter(|stop| is_here(&stop.storey))
        .for_each(|stop| canvas.tint(&Region::of(&stop.shape), theme.stop, 0.12, false));
    plan.areas
        .iter()
        .filter(|area| is_here(&area.storey))
        .for_each(|area| canvas.tint(&Region::of(&area.shape), theme.meter, 0.0, true));
    plan.groups
        .iter()
        .flat_map(|group| &group.sources)
        .filter(|source| is_here(&source.storey))
        .for_each(|source| canvas.tint(&Region::of(&source.shape), theme.accent, 0.12, false));
    plan.entrances()
        .iter()
        .filter(|entrance| is_here(&entrance.storey))
        .for_each(|entrance| canvas.tint(&Region::of(&entrance.shape), theme.accent, 0.12, false));
    for exit in plan.exits.iter().filter(|exit| is_here(&exit.storey)) {
        // The window blends in linear light, where a green that let a white floor through would turn grey.
        let (color, opacity) = match exit.open {
            true => (if exit.guessed { theme.warning } else { theme.exit }, 1.0),
            false => (theme.danger, 0.2),
        };
        canvas.tint(&Region::of(&exit.shape), color, opacity, !exit.open);
    }
    for door in plan.layout_of(storey).iter().filter(|item| item.is_guessed()) {
        canvas.tint(&Region::of(&door.shape()), theme.warning, 0.15, true);
    }
    Some(canvas.pixels)
}

impl Canvas {
    fn path(&self, region: &Region) -> Option<tiny_skia::Path> {
        // Far outside the view, coordinates would overflow the rasteriser and dashes would number millions.
        let near = self.view.visible().grown(20.0 * self.weight / self.view.scale);
        let bounds = region.bounds().filter(|bounds| bounds.overlaps(near))?;
        let is_huge = bounds.size().length() * self.view.scale > 20_000.0;
        let clipped = is_huge.then(|| region.within(&Region { rings: vec![near.corners().to_vec()] }));
        path_of(
            clipped.as_ref().unwrap_or(region).rings.iter().map(|ring| ring.iter().map(|p| self.view.pixel(*p))),
            true,
        )
    }

    fn fill(&mut self, region: &Region, color: Color, blend_mode: BlendMode) {
        if let Some(path) = self.path(region) {
            self.pixels.fill_path(
                &path,
                &tiny_skia::Paint { blend_mode, ..paint(color) },
                FillRule::Winding,
                Transform::identity(),
                None,
            );
        }
    }

    fn stroke(&mut self, region: &Region, color: Color, width: f64, dashed: bool) {
        if let Some(path) = self.path(region) {
            self.pixels.stroke_path(
                &path,
                &paint(color),
                &pen(width * self.weight, dashed),
                Transform::identity(),
                None,
            );
        }
    }

    fn lines(&mut self, lines: &[Vec<Point>], color: Color) {
        let visible = self.view.visible();
        let is_seen =
            |line: &&Vec<Point>| Bounds::around(line.iter().copied()).is_some_and(|own| own.overlaps(visible));
        if let Some(path) =
            path_of(lines.iter().filter(is_seen).map(|line| line.iter().map(|p| self.view.pixel(*p))), false)
        {
            self.pixels.stroke_path(&path, &paint(color), &pen(0.8 * self.weight, false), Transform::identity(), None);
        }
    }

    fn tint(&mut self, region: &Region, color: Color, opacity: f32, dashed: bool) {
        if opacity > 0.0 {
            self.fill(region, faded(color, opacity), BlendMode::SourceOver);
        }
        self.stroke(region, faded(color, 0.85), 1.3, dashed);
    }

    /// Fills a region with arrowheads that point along a heading in degrees. They keep their size on the screen.
    fn chevrons(&mut self, region: &Region, heading: f64, color: Color) {
        self.tint(region, color, 0.06, false);
        let Some(bounds) = region.bounds() else { return };
        let size = bounds.size();
        let pitch =
            (26.0 * self.weight / self.view.scale).min(size.x.min(size.y)).max(7.0 * self.weight / self.view.scale);
        let way = Point::at_angle(heading.to_radians()) * (0.17 * pitch);
        let visible = self.view.visible();
        let along = |axis: usize| {
            let count = (size[axis] / pitch).floor().max(1.0);
            let place = |at: f64| (at - bounds.min[axis]) / size[axis] * count;
            let places =
                place(visible.min[axis]).max(0.0) as usize..place(visible.max[axis]).ceil().min(count) as usize;
            places.map(move |index| bounds.min[axis] + (index as f64 + 0.5) / count * size[axis])
        };
        let middles = along(1).flat_map(|y| along(0).map(move |x| point(x, y))).filter(|at| region.contains(*at));
        let chevron = |at: Point| {
            [at - way + way.left() * 1.5, at + way, at - way - way.left() * 1.5].map(|p| self.view.pixel(p))
        };
        if let Some(path) = path_of(middles.map(|at| chevron(at).into_iter()), false) {
            self.pixels.stroke_path(&path, &paint(color), &pen(1.6 * self.weight, false), Transform::identity(), None);
        }
    }

    fn trace(&mut self, picture: &Pixmap, lower_left: Point, metres_per_pixel: f64) {
        let top_left = self.view.pixel(lower_left + point(0.0, f64::from(picture.height()) * metres_per_pixel));
        let scale = (metres_per_pixel * self.view.scale) as f32;
        let down = self.view.pixel(lower_left) - self.view.pixel(lower_left + point(0.0, metres_per_pixel));
        let paint = PixmapPaint { opacity: 0.65, quality: FilterQuality::Bilinear, ..PixmapPaint::default() };
        self.pixels.draw_pixmap(
            0,
            0,
            picture.as_ref(),
            &paint,
            Transform::from_row(scale, 0.0, down.x as f32, down.y as f32, top_left.x as f32, top_left.y as f32),
            None,
        );
    }
}

/// A PNG or JPEG file to trace over, as grey ink on clear film, so that it suits both themes and hides no crowd.
pub fn load_picture(path: &Path) -> Result<Pixmap, String> {
    let picture = files::picture(path).map_err(|error| error.to_string())?;
    let size = IntSize::from_wh(picture.width(), picture.height());
    let ink = |image::Rgba([red, green, blue, opacity]): &image::Rgba<u8>| {
        let darkness = (u16::from(255 - red.min(green).min(blue)) * u16::from(*opacity) / 255) as u8;
        [darkness / 2, darkness / 2, darkness / 2, darkness]
    };
    let pixels = size.and_then(|size| Pixmap::from_vec(picture.pixels().flat_map(ink).collect(), size));
    pixels.ok_or_else(|| format!("{}: the picture is empty", path.display()))
}
