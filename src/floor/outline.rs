//! Paints a plan's layout in order, giving the regions that are floor, wall, zone and exit.

use super::Region;
use super::footprints::Footprints;
use crate::scenario::{Bounds, Exit, Item, Plan, Point, Shape};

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
    /// Where people can be: the floor, the open exits and the landings.
    pub open: Region,
    /// What is open above the low walls, if there are any.
    pub air: Option<Region>,
    /// The floor without the open exits and the landings.
    pub walkable: Region,
    /// The rooms that are marked as shut, and still are.
    pub shut: Region,
    /// In painting order: a later one covers an earlier one.
    pub surfaces: Vec<Surface>,
    /// What is left of each one-way floor, with its heading, in painting order.
    pub one_ways: Vec<(Region, f64)>,
    /// One for each exit of the plan; empty while it is closed, or on another storey.
    pub exits: Vec<Region>,
    /// The box round the floor and all exits, which no wall and no closing changes.
    pub bounds: Option<Bounds>,
}

#[derive(Clone, Copy, PartialEq)]
enum Paint {
    Floor,
    Solid,
    Erase,
    Surface,
    OneWay,
}

/// What an item paints, and where. A room is floor, and then the wall round it.
fn strokes(item: &Item) -> Vec<(Paint, &Item, Region)> {
    let region = Region::of(&item.shape());
    let paint = match item {
        Item::Room { wall, .. } => {
            let outside = region.grown(wall / 2.0);
            let walls = outside.minus(&region.grown(-wall / 2.0));
            return vec![(Paint::Floor, item, outside), (Paint::Solid, item, walls)];
        }
        Item::Floor { .. } | Item::Door { .. } => Paint::Floor,
        Item::Shut { .. } => return Vec::new(),
        Item::Erase { .. } => Paint::Erase,
        Item::OneWay { .. } => Paint::OneWay,
        _ if item.quality() == 0.0 => Paint::Solid,
        _ => Paint::Surface,
    };
    vec![(paint, item, region)]
}

/// What some items do to the floor beneath them: they take one region away, and then add another.
#[derive(Clone)]
struct Coat {
    removed: Region,
    added: Region,
}

impl Coat {
    fn over(&self, floor: Region) -> Region {
        let floor = if self.removed.is_empty() { floor } else { floor.minus(&self.removed) };
        if self.added.is_empty() { floor } else { floor.plus(&self.added) }
    }

    fn then(self, next: Self) -> Self {
        Self { removed: self.removed.plus(&next.removed), added: next.over(self.added) }
    }
}

/// Many coats are first joined in pairs, since each one that is laid on the floor takes time for all of it.
fn painted(floor: Region, mut coats: Vec<Coat>) -> Region {
    while coats.len() > 16 {
        coats = coats.chunks(2).filter_map(|pair| pair.iter().cloned().reduce(Coat::then)).collect();
    }
    coats.iter().fold(floor, |floor, coat| coat.over(floor))
}

impl Outline {
    /// The walls that stand on floor.
    pub fn solid(&self) -> Region {
        self.built.minus(&self.open)
    }

    /// The part of a shape that people are put on. Shut rooms are left out, unless they are all that it covers.
    pub fn for_people(&self, shape: &Shape) -> Region {
        let all = Region::of(shape).within(&self.walkable);
        if self.shut.is_empty() {
            return all;
        }
        Some(all.minus(&self.shut)).filter(|part| part.area() > 0.01).unwrap_or(all)
    }

    /// The plan's own storey.
    pub fn of(plan: &Plan) -> Self {
        Self::of_storey(plan, 0)
    }

    /// Takes in another storey's, which is to lie clear of this one at a shift.
    pub(super) fn append(&mut self, other: &Self, shift: Point) {
        let moved = |region: &Region| region.clone().shifted(shift);
        if self.air.is_some() || other.air.is_some() {
            let air = self.air.get_or_insert_with(|| self.open.clone());
            air.rings.extend(moved(other.air.as_ref().unwrap_or(&other.open)).rings);
        }
        let pairs =
            [(&mut self.built, &other.built), (&mut self.open, &other.open), (&mut self.walkable, &other.walkable)];
        for (own, other) in pairs.into_iter().chain(self.exits.iter_mut().zip(&other.exits)) {
            own.rings.extend(moved(other).rings);
        }
        self.surfaces
            .extend(other.surfaces.iter().map(|surface| Surface { region: moved(&surface.region), ..*surface }));
        self.one_ways.extend(other.one_ways.iter().map(|(region, heading)| (moved(region), *heading)));
        let bounds = other.bounds.map(|bounds| Bounds::between(bounds.min + shift, bounds.max + shift));
        self.bounds = self.bounds.into_iter().chain(bounds).reduce(Bounds::union);
    }

    pub fn of_storey(plan: &Plan, storey: usize) -> Self {
        let layout = plan.layout_of(storey);
        let air = layout.iter().any(Item::is_low).then(|| {
            let tall: Vec<Item> = layout.iter().filter(|item| !item.is_low()).cloned().collect();
            Self::of_layout(plan, storey, &tall).open
        });
        Self { air, ..Self::of_layout(plan, storey, layout) }
    }

    fn of_layout(plan: &Plan, storey: usize, layout: &[Item]) -> Self {
        let is_here = |exit: &Exit| plan.is_on(&exit.storey, storey);
        let footprints = Footprints::on(plan, storey);
        let (mut built, mut floor) = (Region::default(), Region::default());
        let (mut surfaces, mut coats) = (Vec::<Surface>::new(), Vec::new());
        let mut one_ways: Vec<(Region, f64)> = Vec::new();
        // Neighbours of one kind are painted as one, which keeps a thousand seats to one operation.
        let mut strokes: Vec<_> = layout.iter().flat_map(strokes).collect();
        for alike in strokes.chunk_by_mut(|a, b| a.0 == b.0) {
            let paint = alike[0].0;
            let items: Vec<&Item> = alike.iter().map(|(_, item, _)| *item).collect();
            let regions = alike.iter_mut().map(|(.., region)| std::mem::take(region));
            let plain = match paint {
                Paint::Surface => {
                    surfaces.extend(items.iter().zip(regions).map(|(item, region)| Surface {
                        region,
                        quality: item.quality(),
                        is_effective_area: matches!(item, Item::EffectiveArea { .. }),
                    }));
                    continue;
                }
                Paint::OneWay => {
                    for (item, region) in items.iter().zip(regions) {
                        if let Item::OneWay { heading, .. } = item {
                            one_ways.push((region, *heading));
                        }
                    }
                    continue;
                }
                Paint::Solid => {
                    coats.push(Coat { removed: Region::union_of(regions), added: Region::default() });
                    continue;
                }
                Paint::Erase => Region::union_of(regions).within(&built),
                Paint::Floor => {
                    let mut added = Region::union_of(regions);
                    if items.len() > 1 && is_slanted(&added) {
                        added = added.plus(&added.grown(SEAM).grown(-SEAM));
                    }
                    if is_slanted(&added) {
                        floor = painted(floor, std::mem::take(&mut coats));
                        added = added.plus(&seam(&added, &floor));
                    }
                    built = built.plus(&added);
                    added
                }
            };
            let reach = plain.bounds().unwrap_or_default();
            let marked =
                surfaces.iter_mut().map(|surface| &mut surface.region).chain(one_ways.iter_mut().map(|own| &mut own.0));
            for region in marked.filter(|region| region.bounds().is_some_and(|own| own.overlaps(reach))) {
                *region = region.minus(&plain);
            }
            coats.push(Coat { removed: Region::default(), added: plain });
        }
        let floor = Coat { removed: footprints.solid, added: Region::default() }.over(painted(floor, coats));
        let exits: Vec<Region> = plan
            .exits
            .iter()
            .map(|exit| if exit.open && is_here(exit) { Region::of(&exit.shape) } else { Region::default() })
            .collect();
        let doors = Region::union_of(exits.iter().cloned().chain(footprints.landings));
        let walkable = floor.minus(&doors);
        surfaces.iter_mut().for_each(|surface| surface.region = surface.region.within(&walkable));
        surfaces.retain(|surface| !surface.region.is_empty());
        let floors = layout.iter().filter(|item| item.lays_floor()).map(|item| item.shape().bounds());
        let bounds = floors
            .chain(plan.exits.iter().filter(|exit| is_here(exit)).map(|exit| exit.shape.bounds()))
            .chain(footprints.bounds);
        let open = Region::union_of([seam(&doors, &floor), floor, doors]);
        one_ways.iter_mut().for_each(|(region, _)| *region = region.within(&open));
        one_ways.retain(|(region, _)| !region.is_empty());
        let shut = shut_rooms(layout, &open, &walkable);
        Self { built, open, air: None, walkable, shut, surfaces, one_ways, exits, bounds: bounds.reduce(Bounds::union) }
    }
}

/// A room that has gained a door is one piece with the floor beyond it, and one that has gained an exit is not all walkable.
fn shut_rooms(layout: &[Item], open: &Region, walkable: &Region) -> Region {
    let marks = layout.iter().filter(|item| matches!(item, Item::Shut { .. })).map(|item| Region::of(&item.shape()));
    let marked = Region::union_of(marks);
    let Some(reach) = marked.bounds().map(|bounds| bounds.grown(1.0)) else { return marked };
    let marked = marked.within(walkable);
    let is_shut = |piece: &Region| {
        piece.bounds().is_some_and(|own| reach.contains(own.min) && reach.contains(own.max))
            && piece.minus(&marked).area() < 0.1
    };
    Region { rings: open.pieces().into_iter().filter(is_shut).flat_map(|piece| piece.rings).collect() }
}

fn is_slanted(region: &Region) -> bool {
    region.edges().any(|[a, b]| a.x != b.x && a.y != b.y)
}

/// The sliver between two regions where they nearly touch.
fn seam(added: &Region, floor: &Region) -> Region {
    if is_slanted(added) { added.grown(SEAM).within(&floor.grown(SEAM)) } else { Region::default() }
}
