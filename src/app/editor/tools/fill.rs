//! Turns an enclosed space into floor, or into solid.

use std::sync::Arc;

use egui::Key;
use egui_phosphor::regular as icon;

use crate::app::editor::geometry::transformed;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::floor::Outline;
use crate::picture::{Sheet, Theme, callout, outline};
use crate::scenario::{Item, Plan, Point, Region, Shape};

pub static CARD: Card = Card {
    name: "Fill",
    icon: icon::PAINT_BUCKET,
    key: Key::B,
    hint: "Click an enclosed space. Floor becomes solid, and anything else becomes floor.",
    usage: Usage::Clicks,
    new: || Box::new(FillTool { spaces: None }),
};

struct FillTool {
    /// With the storey that they were found on.
    spaces: Option<(Arc<Outline>, Spaces)>,
}

struct Spaces {
    /// The floor with its doors shut.
    rooms: Region,
    /// What is neither floor nor wall, within a frame round the plan.
    voids: Region,
    /// How far new floor reaches under the walls round it, in metres.
    overlap: f64,
}

enum Filling {
    Solid(Shape),
    Floor(Shape),
    /// Takes this item, a block of wall, out of the layout.
    Cleared(usize),
}

impl Spaces {
    fn of(site: Site) -> Self {
        let (layout, outline) = (site.scene.plan.layout_of(site.storey), site.outline());
        let shapes = |is_wanted: fn(&Item) -> bool| layout.iter().filter(move |item| is_wanted(item)).map(Item::shape);
        let walls = || shapes(|item| matches!(item, Item::Wall { .. }));
        let doors = Region::union_of(shapes(|item| matches!(item, Item::Door { .. })).map(|shape| Region::of(&shape)));
        let taken = Region::union_of(walls().map(|shape| Region::of(&shape))).plus(&outline.built);
        let frame = Region { rings: vec![taken.bounds().unwrap_or_default().grown(1.0).corners().to_vec()] };
        let widths =
            walls().filter_map(|shape| if let Shape::Stroke { width, .. } = *shape { Some(width) } else { None });
        Self {
            rooms: outline.walkable.minus(&doors.grown(0.003)),
            voids: frame.minus(&taken),
            overlap: widths.fold(0.2, f64::min) / 2.0,
        }
    }
}

/// The connected part of a region that holds a point. Its first ring is its outer edge.
fn part_at(region: &Region, at: Point) -> Option<Region> {
    let rings = || region.rings.iter().map(|ring| Region { rings: vec![ring.clone()] });
    let round_it = rings().filter(|ring| ring.area() > 0.0 && ring.contains(at));
    let mut part = round_it.min_by(|a, b| a.area().total_cmp(&b.area())).filter(|_| region.contains(at))?;
    let holes: Vec<Region> = rings().filter(|ring| ring.area() < 0.0 && part.contains(ring.rings[0][0])).collect();
    part.rings.extend(holes.into_iter().flat_map(|hole| hole.rings));
    Some(part)
}

fn polygon(part: &Region, margin: f64, at: Point) -> Option<Shape> {
    let mut rings = part_at(&part.grown(margin), at)?.rings.into_iter();
    Some(transformed(&Shape::Polygon { points: rings.next()?, holes: rings.collect() }, |p| p))
}

impl FillTool {
    fn filling(&mut self, at: Point, plan: &Plan, site: Site) -> Result<Filling, &'static str> {
        const OPEN: &str = "This space is not enclosed. Close the gaps in the walls round it.";
        let floor = &site.deck().outline;
        self.spaces.take_if(|(known, _)| !Arc::ptr_eq(known, floor));
        let (_, spaces) = self.spaces.get_or_insert_with(|| (floor.clone(), Spaces::of(site)));
        if let Some(room) = part_at(&spaces.rooms, at) {
            if room.area() > 0.99 * spaces.rooms.area() {
                return Err("This is the whole floor. Wall off a part of it first; doors count as shut.");
            }
            return polygon(&room, 0.005, at).map(Filling::Solid).ok_or(OPEN);
        }
        if let Some(void) = part_at(&spaces.voids, at) {
            let is_enclosed = void.bounds() != spaces.voids.bounds();
            return polygon(&void, spaces.overlap, at).filter(|_| is_enclosed).map(Filling::Floor).ok_or(OPEN);
        }
        let is_block = |item: &Item| match item {
            Item::Wall { shape, .. } => {
                !matches!(shape, Shape::Stroke { .. }) && shape.bounds().contains(at) && Region::of(shape).contains(at)
            }
            _ => false,
        };
        plan.layout.iter().rposition(is_block).map(Filling::Cleared).ok_or("Click inside a space that walls enclose.")
    }
}

impl Tool for FillTool {
    fn click(&mut self, at: Point, plan: &mut Plan, site: Site) -> Reply {
        match self.filling(at, plan, site) {
            Ok(Filling::Solid(shape)) => plan.layout.push(Item::wall(shape)),
            // Under everything else, so that the walls round it stay.
            Ok(Filling::Floor(shape)) => plan.layout.insert(0, Item::Floor { shape }),
            Ok(Filling::Cleared(index)) => _ = plan.layout.remove(index),
            Err(cause) => return Reply::Refused(cause),
        }
        Reply::Made(Vec::new())
    }

    fn preview(&mut self, sheet: &mut Sheet, pointer: Option<Point>, plan: &Plan, site: Site, theme: &Theme) {
        let Some(at) = pointer else { return };
        let (shape, words) = match self.filling(at, plan, site) {
            Ok(Filling::Solid(shape)) => (shape, "Make it solid"),
            Ok(Filling::Floor(shape)) => (shape, "Make it floor"),
            Ok(Filling::Cleared(index)) => (plan.layout[index].shape().into_owned(), "Make it floor"),
            Err(_) => return,
        };
        outline(sheet, site.view, &shape, theme.accent, false);
        callout(sheet, site, site.view.pixel(at), words, (theme, theme.accent), 1.0);
    }

    fn is_inspected(&self) -> bool {
        false
    }
}
