//! Paints a plan's layout in order, giving the regions that are floor, wall, zone and exit.

use super::Region;
use crate::scenario::{Bounds, Item, Plan};

/// Shapes that meet along a slanted edge never meet exactly. Seams up to twice this wide, in metres, are closed.
const SEAM: f64 = 0.001;

/// What is left in view of a zone or an effective area.
#[derive(Clone, Debug)]
pub struct Surface {
    pub region: Region,
    pub quality: f64,
    pub is_effective_area: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// Everything that a `Floor` has covered, walls included.
    pub built: Region,
    /// Where people can be: the floor and the open exits.
    pub open: Region,
    /// The floor without the open exits.
    pub walkable: Region,
    /// In painting order: a later one covers an earlier one.
    pub surfaces: Vec<Surface>,
    /// One for each exit of the plan; empty while it is closed.
    pub exits: Vec<Region>,
    /// The box round the floor and all exits, which no wall and no closing changes.
    pub bounds: Option<Bounds>,
}

#[derive(PartialEq)]
enum Paint {
    Floor,
    Solid,
    Erase,
    Surface,
}

fn paint_of(item: &Item) -> Paint {
    match item {
        Item::Floor { .. } => Paint::Floor,
        Item::Erase { .. } => Paint::Erase,
        _ if item.quality() == 0.0 => Paint::Solid,
        _ => Paint::Surface,
    }
}

impl Outline {
    /// The walls that stand on floor.
    pub fn solid(&self) -> Region {
        self.built.minus(&self.open)
    }

    pub fn of(plan: &Plan) -> Self {
        let (mut built, mut floor) = (Region::default(), Region::default());
        let mut surfaces: Vec<Surface> = Vec::new();
        // Neighbours of one kind are painted as one, which keeps a thousand seats to one operation.
        for items in plan.layout.chunk_by(|a, b| paint_of(a) == paint_of(b)) {
            let regions = items.iter().map(|item| Region::of(item.shape()));
            let plain = match paint_of(&items[0]) {
                Paint::Surface => {
                    surfaces.extend(items.iter().zip(regions).map(|(item, region)| Surface {
                        region,
                        quality: item.quality(),
                        is_effective_area: matches!(item, Item::EffectiveArea { .. }),
                    }));
                    continue;
                }
                Paint::Solid => {
                    floor = floor.minus(&Region::union_of(regions));
                    continue;
                }
                Paint::Erase => Region::union_of(regions).within(&built),
                Paint::Floor => {
                    let mut added = Region::union_of(regions);
                    if items.len() > 1 && is_slanted(&added) {
                        added = added.plus(&added.grown(SEAM).grown(-SEAM));
                    }
                    added = added.plus(&seam(&added, &floor));
                    built = built.plus(&added);
                    added
                }
            };
            floor = floor.plus(&plain);
            surfaces.iter_mut().for_each(|surface| surface.region = surface.region.minus(&plain));
        }
        let exits: Vec<Region> =
            plan.exits.iter().map(|exit| if exit.open { Region::of(&exit.shape) } else { Region::default() }).collect();
        let doors = Region::union_of(exits.iter().cloned());
        let walkable = floor.minus(&doors);
        surfaces.iter_mut().for_each(|surface| surface.region = surface.region.within(&walkable));
        surfaces.retain(|surface| !surface.region.is_empty());
        let floors = plan.layout.iter().filter(|item| paint_of(item) == Paint::Floor).map(Item::shape);
        let bounds = floors.chain(plan.exits.iter().map(|exit| &exit.shape)).map(|shape| shape.bounds());
        let open = Region::union_of([seam(&doors, &floor), floor, doors]);
        Self { built, open, walkable, surfaces, exits, bounds: bounds.reduce(Bounds::union) }
    }
}

fn is_slanted(region: &Region) -> bool {
    region.edges().any(|[a, b]| a.x != b.x && a.y != b.y)
}

/// The sliver between two regions where they nearly touch.
fn seam(added: &Region, floor: &Region) -> Region {
    if is_slanted(added) { added.grown(SEAM).within(&floor.grown(SEAM)) } else { Region::default() }
}
