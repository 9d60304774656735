//! The regions that are floor, wall, zone and exit, as a plan's exits stand.

use super::painting::{Painting, Surface, seam};
use crate::scenario::{Bounds, Exit, Plan, Point, Region, Shape};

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
        Self::with_exits(&Painting::of(plan, storey), plan, |exit| exit.open)
    }

    /// With those of a plan's exits that are on the painted storey and count as open.
    pub(super) fn with_exits(painting: &Painting, plan: &Plan, is_open: impl Fn(&Exit) -> bool) -> Self {
        let is_here = |exit: &Exit| plan.is_on(&exit.storey, painting.storey);
        let region =
            |exit: &Exit| if is_here(exit) && is_open(exit) { Region::of(&exit.shape) } else { Region::default() };
        let exits: Vec<Region> = plan.exits.iter().map(region).collect();
        let doors = Region::union_of(exits.iter().chain(&painting.landings).cloned());
        let with_doors = |floor: &Region| Region::union_of([seam(&doors, floor), floor.clone(), doors.clone()]);
        let (open, walkable) = (with_doors(&painting.floor), painting.floor.minus(&doors));
        let surfaces = painting.surfaces.iter().map(|own| Surface { region: own.region.within(&walkable), ..*own });
        let one_ways = painting.one_ways.iter().map(|(region, heading)| (region.within(&open), *heading));
        let exit_bounds = plan.exits.iter().filter(|exit| is_here(exit)).map(|exit| exit.shape.bounds());
        Self {
            built: painting.built.clone(),
            air: painting.above_low_walls.as_ref().map(with_doors),
            shut: shut_rooms(&painting.marked_shut, &open, &walkable),
            surfaces: surfaces.filter(|surface| !surface.region.is_empty()).collect(),
            one_ways: one_ways.filter(|(region, _)| !region.is_empty()).collect(),
            bounds: exit_bounds.chain(painting.bounds).reduce(Bounds::union),
            open,
            walkable,
            exits,
        }
    }
}

/// A room that has gained a door is one piece with the floor beyond it, and one that has gained an exit is not all walkable.
fn shut_rooms(marked: &Region, open: &Region, walkable: &Region) -> Region {
    let Some(reach) = marked.bounds().map(|bounds| bounds.grown(1.0)) else { return Region::default() };
    let marked = marked.within(walkable);
    let is_shut = |piece: &Region| {
        piece.bounds().is_some_and(|own| reach.contains(own.min) && reach.contains(own.max))
            && piece.minus(&marked).area() < 0.1
    };
    Region { rings: open.pieces().into_iter().filter(is_shut).flat_map(|piece| piece.rings).collect() }
}
