//! Paints a storey's layout in order. Exits are no part of this, so that they can open and close without it.

use super::footprints::Footprints;
use crate::scenario::{Bounds, Item, Plan, Point, Region, Shape};

/// Shapes that meet along a slanted edge never meet exactly. Seams up to twice this wide, in metres, are closed.
const SEAM: f64 = 0.001;

/// What is left in view of a zone or an effective area.
#[derive(Clone, Debug)]
pub struct Surface {
    pub region: Region,
    pub quality: f64,
    pub is_effective_area: bool,
}

#[derive(Debug, Default)]
pub struct Painting {
    pub storey: usize,
    /// Everything that a `Floor` has covered, walls included.
    pub built: Region,
    pub floor: Region,
    /// The floor as it would be without its low walls, if it has any.
    pub above_low_walls: Option<Region>,
    pub landings: Vec<Region>,
    /// In painting order: a later one covers an earlier one. They still reach over walls.
    pub surfaces: Vec<Surface>,
    pub one_ways: Vec<(Region, f64)>,
    /// What is marked as shut.
    pub marked_shut: Region,
    /// The box round the floor and the connectors.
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
        Item::Shut { .. } | Item::Ventilation { .. } => return Vec::new(),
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

impl Painting {
    pub fn of(plan: &Plan, storey: usize) -> Self {
        let layout = plan.layout_of(storey);
        let above_low_walls = layout.iter().any(Item::is_low).then(|| {
            let tall: Vec<Item> = layout.iter().filter(|item| !item.is_low()).cloned().collect();
            Self::of_layout(plan, storey, &tall).floor
        });
        Self { above_low_walls, ..Self::of_layout(plan, storey, layout) }
    }

    /// Whether an exit of this shape leads through a wall from one part of the floor to another.
    pub fn is_joined_by(&self, shape: &Shape) -> bool {
        let reach = Region::of(shape).grown(10.0 * SEAM);
        let touched = std::iter::once(&self.floor).chain(&self.landings).map(|floor| reach.within(floor));
        Region::union_of(touched).pieces().len() > 1
    }

    /// The heading in degrees of the one-way floor that is drawn over a point.
    pub fn one_way_at(&self, p: Point) -> Option<f64> {
        self.one_ways.iter().rfind(|(region, _)| region.contains(p)).map(|(_, heading)| *heading)
    }

    fn of_layout(plan: &Plan, storey: usize, layout: &[Item]) -> Self {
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
        let floors = layout.iter().filter(|item| item.lays_floor()).map(|item| item.shape().bounds());
        let marks = layout.iter().filter(|item| matches!(item, Item::Shut { .. }));
        Self {
            storey,
            built,
            floor,
            above_low_walls: None,
            landings: footprints.landings,
            surfaces,
            one_ways,
            marked_shut: Region::union_of(marks.map(|item| Region::of(&item.shape()))),
            bounds: floors.chain(footprints.bounds).reduce(Bounds::union),
        }
    }
}

fn is_slanted(region: &Region) -> bool {
    region.edges().any(|[a, b]| a.x != b.x && a.y != b.y)
}

/// The sliver between two regions where they nearly touch.
pub fn seam(added: &Region, floor: &Region) -> Region {
    if is_slanted(added) { added.grown(SEAM).within(&floor.grown(SEAM)) } else { Region::default() }
}
