//! The building, drawn from its shapes so that it is sharp at any zoom. The floor is left clear for the heatmap.

use std::path::Path;
use std::sync::Arc;

use tiny_skia::{IntSize, Pixmap};

use super::mark::mix;
use super::{Color, Mark, Sheet, Theme, View, faded, raster};
use crate::files;
use crate::floor::Outline;
use crate::scenario::{Bounds, Connector, Plan, Point, Region, point};

struct Canvas {
    sheet: Sheet,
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
    pub backdrop: Option<&'a Arc<Pixmap>>,
    /// Whether the drawing that it was imported from shows.
    pub has_underlay: bool,
    /// Whether stops, sources, measuring areas and ventilation are outlined.
    pub has_scaffolding: bool,
}

impl<'a> Ground<'a> {
    /// With nothing under it.
    pub fn of(plan: &'a Plan, storey: usize, outline: &'a Outline) -> Self {
        Self {
            plan,
            storey,
            outline,
            below: None,
            above: None,
            backdrop: None,
            has_underlay: false,
            has_scaffolding: true,
        }
    }
}

/// What lies round the floor and what lies on it. The floor itself is a hole in the first.
struct Layers {
    round: Sheet,
    hole: Vec<Vec<Point>>,
    on_top: Sheet,
}

/// As pixels, which a window or a film can keep. `density` is those to each of the view's, and `weight` scales the lines.
pub fn building(ground: Ground, theme: &Theme, view: &View, [density, weight]: [f64; 2]) -> Option<Pixmap> {
    let size = view.area.size() * density;
    let view = View { area: Bounds::between(Point::default(), size), scale: view.scale * density, ..*view };
    let mut pixels = Pixmap::new(size.x.round() as u32, size.y.round() as u32)?;
    let Layers { round, hole, on_top } = layers(ground, theme, view, weight * density);
    raster::draw(&round, &mut pixels);
    raster::erase(hole, &mut pixels);
    raster::draw(&on_top, &mut pixels);
    Some(pixels)
}

/// The same as shapes.
pub fn building_marks(ground: Ground, theme: &Theme, view: &View, weight: f64) -> Vec<Mark> {
    let Layers { round, hole: mut rings, on_top } = layers(ground, theme, *view, weight);
    rings.push(view.area.corners().to_vec());
    std::iter::once(Mark::Clipped { rings, marks: round.0 }).chain(on_top.0).collect()
}

fn layers(ground: Ground, theme: &Theme, view: View, weight: f64) -> Layers {
    let Ground { plan, storey, outline, below, .. } = ground;
    let mut canvas = Canvas { sheet: Sheet::default(), view, weight };
    canvas.sheet.rect(view.area.min, view.area.max, theme.outside);
    below.iter().for_each(|below| canvas.fill(&below.open, faded(theme.floor, 0.4)));
    canvas.fill(&outline.solid(), theme.wall);
    let landed = plan.connectors().filter(|connector| connector.storeys().contains(&plan.storey_name(storey)));
    let footprints = Region::union_of(landed.map(Connector::footprint));
    [&outline.built, &outline.open].into_iter().for_each(|region| canvas.stroke(region, theme.wall, 3.0, false));
    outline.air.iter().for_each(|air| canvas.fill(air, mix(theme.floor, theme.wall, 0.3)));
    canvas.fill(&footprints, theme.floor);
    let (round, hole) = (std::mem::take(&mut canvas.sheet), canvas.rings(&outline.open));
    // A wall thinner than a pixel must still show.
    canvas.stroke(&outline.open, theme.wall, 0.7, false);
    canvas.sheet.0.extend(markings(ground, theme, view, weight).0);
    Layers { round, hole, on_top: canvas.sheet }
}

/// What lies flat on a storey: its exits, its zones and what sets a run up.
pub(super) fn markings(ground: Ground, theme: &Theme, view: View, weight: f64) -> Sheet {
    let Ground { plan, storey, outline, below, above, backdrop, has_underlay, has_scaffolding } = ground;
    let mut canvas = Canvas { sheet: Sheet::default(), view, weight };
    let is_here = |placing: &Option<String>| plan.is_on(placing, storey);
    below.iter().for_each(|below| canvas.stroke(&below.open, faded(theme.faint, 0.45), 1.0, true));
    above.iter().for_each(|above| canvas.stroke(&above.open, faded(theme.accent, 0.35), 1.0, true));
    if let (Some(placing), Some(picture)) =
        (plan.backdrop.as_ref().filter(|placing| is_here(&placing.storey)), backdrop)
    {
        canvas.trace(picture, placing.at, placing.metres_per_pixel);
    }
    canvas.fill(&outline.shut, faded(theme.outside, 0.6));
    for underlay in plan.underlays.iter().filter(|underlay| has_underlay && is_here(&underlay.storey)) {
        canvas.lines(&underlay.lines, faded(theme.faint, 0.55));
    }
    for surface in &outline.surfaces {
        let poorness = 0.2 * (1.0 - surface.quality as f32);
        if surface.is_effective_area {
            canvas.fill(&surface.region, faded(theme.effective_area, 0.16 + poorness));
            canvas.stroke(&surface.region, theme.effective_area, 2.0, true);
        } else {
            canvas.tint(&surface.region, theme.zone, 0.07 + poorness, false);
        }
    }
    outline.one_ways.iter().for_each(|(region, heading)| canvas.chevrons(region, *heading, theme.zone));
    for (region, color, opacity) in scaffolding(plan, storey, theme).into_iter().filter(|_| has_scaffolding) {
        canvas.tint(&region, color, opacity, opacity == 0.0);
    }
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
    canvas.sheet
}

/// What sets a run up and is no part of the building, each with its colour and the opacity of its fill.
fn scaffolding(plan: &Plan, storey: usize, theme: &Theme) -> Vec<(Region, Color, f32)> {
    let stops = plan.stops.iter().map(|own| (&own.shape, &own.storey, theme.stop, 0.12));
    let areas = plan.areas.iter().map(|own| (&own.shape, &own.storey, theme.meter, 0.0));
    let sources =
        plan.groups.iter().flat_map(|group| &group.sources).map(|own| (&own.shape, &own.storey, theme.accent, 0.12));
    let entrances = plan.entrances().iter().map(|own| (&own.shape, &own.storey, theme.accent, 0.12));
    let here = stops.chain(areas).chain(sources).chain(entrances).filter(|(_, own, ..)| plan.is_on(own, storey));
    let air = plan
        .ventilation()
        .filter(|(own, _)| *own == storey)
        .map(|(_, item)| (Region::of(&item.shape()), theme.air, 0.0));
    air.chain(here.map(|(shape, _, color, opacity)| (Region::of(shape), color, opacity))).collect()
}

impl Canvas {
    fn rings(&self, region: &Region) -> Vec<Vec<Point>> {
        // Far outside the view, coordinates would overflow the rasteriser and dashes would number millions.
        let near = self.view.visible().grown(20.0 * self.weight / self.view.scale);
        let Some(bounds) = region.bounds().filter(|bounds| bounds.overlaps(near)) else { return Vec::new() };
        let is_huge = bounds.size().length() * self.view.scale > 20_000.0;
        let clipped = is_huge.then(|| region.within(&Region { rings: vec![near.corners().to_vec()] }));
        clipped.as_ref().unwrap_or(region).rings.iter().map(|ring| self.pixels(ring)).collect()
    }

    fn pixels(&self, places: &[Point]) -> Vec<Point> {
        places.iter().map(|at| self.view.pixel(*at)).collect()
    }

    fn fill(&mut self, region: &Region, color: Color) {
        let rings = self.rings(region);
        self.sheet.0.extend((!rings.is_empty()).then_some(Mark::Region { rings, color }));
    }

    fn stroke(&mut self, region: &Region, color: Color, width: f64, dashed: bool) {
        for mut points in self.rings(region) {
            points.extend(points.first().copied());
            self.sheet.0.push(Mark::Line { points, width: width * self.weight, color, dashed });
        }
    }

    fn lines(&mut self, lines: &[Vec<Point>], color: Color) {
        let visible = self.view.visible();
        for line in
            lines.iter().filter(|line| Bounds::around(line.iter().copied()).is_some_and(|own| own.overlaps(visible)))
        {
            self.sheet.line(self.pixels(line), 0.8 * self.weight, color);
        }
    }

    fn tint(&mut self, region: &Region, color: Color, opacity: f32, dashed: bool) {
        if opacity > 0.0 {
            self.fill(region, faded(color, opacity));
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
        for at in middles {
            let chevron = self.pixels(&[at - way + way.left() * 1.5, at + way, at - way - way.left() * 1.5]);
            self.sheet.line(chevron, 1.6 * self.weight, color);
        }
    }

    fn trace(&mut self, picture: &Arc<Pixmap>, lower_left: Point, metres_per_pixel: f64) {
        let size = point(picture.width().into(), picture.height().into()) * metres_per_pixel;
        self.sheet.image(self.view.pixels(Bounds::between(lower_left, lower_left + size)), picture.clone(), true);
    }
}

/// A PNG or JPEG file to trace over, as pale grey ink on clear film, so that it suits both themes and hides no crowd.
pub fn load_picture(path: &Path) -> Result<Pixmap, String> {
    let picture = files::picture(path).map_err(|error| error.to_string())?;
    let size = IntSize::from_wh(picture.width(), picture.height());
    let ink = |image::Rgba([red, green, blue, opacity]): &image::Rgba<u8>| {
        let darkness = (u16::from(255 - red.min(green).min(blue)) * u16::from(*opacity) / 392) as u8;
        [darkness / 2, darkness / 2, darkness / 2, darkness]
    };
    let pixels = size.and_then(|size| Pixmap::from_vec(picture.pixels().flat_map(ink).collect(), size));
    pixels.ok_or_else(|| format!("{}: the picture is empty", path.display()))
}
