//! The places that a selection could be moved to: along its wall for a door or an exit, and otherwise over the floor.

use super::geometry::tidy_point;
use super::object::Object;
use super::openings::{transform, wall_of};
use crate::floor::Outline;
use crate::scenario::{Bounds, Plan, Point, Region, point};

/// In metres: how far to either side of an opening the floor is looked for, and how far it may hang over a curve.
const BESIDE: f64 = 0.3;
const OVERHANG: f64 = 0.25;

/// Along a wall, a place's x is the distance from its start, and its y is 0.
pub struct Places {
    pub plan: Plan,
    objects: Vec<Object>,
    pub range: Bounds,
    /// The storey's floor without the objects.
    floor: Region,
    wall: Option<Wall>,
    /// The middle of the objects as they are, and the way of their wall there.
    origin: [Point; 2],
    /// Half of their size along that way and across it.
    half: Point,
}

struct Wall {
    edges: Vec<[Point; 2]>,
    /// Whether the opening has floor on its left and on its right.
    sides: [bool; 2],
}

impl Places {
    /// `within` is the part of the plan that the user is looking at.
    pub fn of(plan: &Plan, objects: &[Object], within: Bounds) -> Option<Self> {
        let bounds = Object::bounds(plan, objects)?;
        let mut bare = plan.clone();
        let mut indices = 0..;
        bare.layout.retain(|_| indices.next().is_some_and(|index| !objects.contains(&Object::Item(index))));
        bare.exits.clear();
        let floor = Outline::of_storey(&bare, 0).open;
        let on_wall = if let [object] = objects { wall_of(plan, *object) } else { None };
        let origin = on_wall.as_ref().map_or([bounds.center(), point(1.0, 0.0)], |(_, origin)| *origin);
        let corners =
            objects.iter().filter_map(|object| object.shape(plan)).flat_map(|shape| Region::of(&shape).rings).flatten();
        let half = corners.map(|corner| corner - origin[0]).fold(Point::default(), |half, offset| {
            point(half.x.max(origin[1].dot(offset).abs()), half.y.max(origin[1].cross(offset).abs()))
        });
        let whole = floor.bounds()?;
        let least = point((whole.min.x + half.x).max(within.min.x), (whole.min.y + half.y).max(within.min.y));
        let most = point((whole.max.x - half.x).min(within.max.x), (whole.max.y - half.y).min(within.max.y));
        let range = Bounds::between(least, point(most.x.max(least.x), most.y.max(least.y)));
        let mut places = Self { plan: plan.clone(), objects: objects.to_vec(), range, floor, wall: None, origin, half };
        if let Some((edges, _)) = on_wall {
            let edges: Vec<_> = edges
                .into_iter()
                .filter(|[from, to]| from != to && Bounds::between(*from, *to).overlaps(within))
                .collect();
            places.range =
                Bounds::between(Point::default(), point(edges.iter().map(|[from, to]| from.distance(*to)).sum(), 0.0));
            places.wall = Some(Wall { edges, sides: places.floor_beside(origin, 0.0) });
        }
        Some(places)
    }

    fn floor_beside(&self, [middle, along]: [Point; 2], offset: f64) -> [bool; 2] {
        [1.0, -1.0]
            .map(|side| self.floor.contains(middle + along * offset + along.left() * (side * (self.half.y + BESIDE))))
    }

    /// Where the objects' middle comes to lie, and the way of their wall there.
    pub fn pose(&self, place: Point) -> [Point; 2] {
        let mut rest = place.x;
        for [from, to] in self.wall.iter().flat_map(|wall| &wall.edges) {
            let along = (*to - *from).unit();
            if rest <= from.distance(*to) + 1e-9 {
                return [*from + along * rest, along];
            }
            rest -= from.distance(*to);
        }
        [if self.wall.is_some() { self.origin[0] } else { place }, self.origin[1]]
    }

    /// An exit stays in an outer wall, a door between two floors, and anything else on the floor.
    pub fn is_allowed(&self, place: Point) -> bool {
        let pose @ [middle, along] = self.pose(place);
        let Some(Wall { edges, sides }) = &self.wall else { return self.floor.contains(middle) };
        [-self.half.x, 0.0, self.half.x].into_iter().all(|offset| {
            let end = middle + along * offset;
            let is_on_wall =
                edges.iter().any(|[from, to]| end.distance(end.nearest_on_segment(*from, *to)) <= OVERHANG);
            is_on_wall && self.floor_beside(pose, 0.9 * offset) == *sides
        })
    }

    pub fn moved_to(&self, place: Point) -> Plan {
        let [middle, along] = self.pose(place);
        let [old_middle, old_along] = self.origin;
        let mut plan = self.plan.clone();
        transform(&mut plan, &self.objects, |p| {
            tidy_point(middle) + along * old_along.dot(p - old_middle) + along.left() * old_along.cross(p - old_middle)
        });
        plan
    }

    pub fn objects(&self) -> &[Object] {
        &self.objects
    }
}
