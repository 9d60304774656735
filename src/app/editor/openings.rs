//! Doors and exits go with the wall that they are in. Nothing in the file ties them to it: they are found by their place.

use super::geometry::{along_edges, distance_to, edges, has_area, nearest_edge, transformed};
use super::object::Object;
use crate::scenario::{Item, Plan, Point, Region, Shape};

/// How far, in metres, an opening may lie off its wall's line, and its ends off a wall that curves.
const SLACK: f64 = 0.02;
const CURVE: f64 = 0.25;

struct Opening {
    object: Object,
    shape: Shape,
    /// Its middle on the wall's line, and the way in which that runs.
    anchor: Point,
    along: Point,
    /// Whether the wall is a block, which gets thicker as it is stretched.
    is_in_a_block: bool,
}

fn all_openings(plan: &Plan) -> Vec<(Object, Shape)> {
    let doors =
        (0..plan.layout.len()).map(Object::Item).filter(|object| matches!(object.item(plan), Some(Item::Door { .. })));
    doors
        .chain((0..plan.exits.len()).map(Object::Exit))
        .filter_map(|object| Some((object, object.shape(plan)?)))
        .collect()
}

fn opening_in(wall: &Item, (object, shape): &(Object, Shape)) -> Option<Opening> {
    let (Item::Wall { shape: line, .. } | Item::Room { shape: line, .. } | Item::Floor { shape: line }) = wall else {
        return None;
    };
    let bounds = Some(shape.bounds()).filter(|bounds| bounds.grown(SLACK).overlaps(line.bounds()))?;
    let edges = edges(line);
    let [from, to] = edges[nearest_edge(&edges, bounds.center())?];
    let anchor = bounds.center().nearest_on_segment(from, to);
    let along = (to - from).unit();
    let region = Region::of(shape);
    let touches = region.contains(anchor) || region.edges().any(|edge| distance_to(edge, anchor) <= SLACK);
    let reach = region.edges().fold(0.0, |reach, [corner, _]| (corner - anchor).dot(along).abs().max(reach));
    let is_on_line = |side: f64| edges.iter().any(|edge| distance_to(*edge, anchor + along * (side * reach)) <= CURVE);
    let is_across = matches!((object, &shape.points()[..]), (Object::Item(_), [a, b, ..]) if (*b - *a).unit().dot(along).abs() < 0.7);
    let is_in_a_block = matches!(wall, Item::Wall { .. }) && !matches!(line, Shape::Stroke { .. });
    let opening = Opening { object: *object, shape: shape.clone(), anchor, along, is_in_a_block };
    Some(opening).filter(|_| touches && is_on_line(1.0) && is_on_line(-1.0) && !is_across)
}

/// For a door or an exit: the edges of the wall that it is in, its middle on them, and the way in which they run there.
pub fn wall_of(plan: &Plan, object: Object) -> Option<(Vec<[Point; 2]>, [Point; 2])> {
    let own = all_openings(plan).into_iter().find(|(other, _)| *other == object)?;
    plan.layout.iter().rev().find_map(|wall| {
        let Opening { anchor, along, .. } = opening_in(wall, &own)?;
        Some((edges(&wall.shape()), [anchor, along]))
    })
}

/// A door's or an exit's, along the wall that it is in.
pub fn width_of(plan: &Plan, object: Object) -> Option<f64> {
    let (_, [_, along]) = wall_of(plan, object)?;
    let corners = Region::of(&object.shape(plan)?).rings.concat();
    let places = || corners.iter().map(|corner| corner.dot(along));
    Some(places().fold(f64::MIN, f64::max) - places().fold(f64::MAX, f64::min))
}

/// Widens it evenly to both sides.
pub fn set_width(plan: &mut Plan, object: Object, width: f64) {
    if let Some((old, (_, [middle, along]))) = width_of(plan, object).zip(wall_of(plan, object)) {
        transform(plan, &[object], |p| p + along * ((p - middle).dot(along) * (width / old - 1.0)));
    }
}

/// Those in the walls among some objects, unless they are among them too.
fn openings(plan: &Plan, objects: &[Object]) -> Vec<Opening> {
    let walls: Vec<&Item> = objects.iter().filter_map(|object| object.item(plan)).collect();
    let others = all_openings(plan).into_iter().filter(|(object, _)| !objects.contains(object));
    others.filter_map(|opening| walls.iter().find_map(|wall| opening_in(wall, &opening))).collect()
}

pub fn with_openings(plan: &Plan, objects: &[Object]) -> Vec<Object> {
    objects.iter().copied().chain(openings(plan, objects).iter().map(|opening| opening.object)).collect()
}

/// Some objects, and the openings that would be left in no wall without them.
pub fn with_own_openings(plan: &Plan, objects: &[Object]) -> Vec<Object> {
    let rest = || (0..plan.layout.len()).filter(|index| !objects.contains(&Object::Item(*index)));
    let is_own = |Opening { object, shape, .. }: &Opening| {
        let opening = (*object, shape.clone());
        rest().all(|index| opening_in(&plan.layout[index], &opening).is_none())
    };
    objects.iter().copied().chain(openings(plan, objects).into_iter().filter(is_own).map(|own| own.object)).collect()
}

impl Opening {
    /// It keeps its width, however its wall is stretched. `thicker` is in metres.
    fn carry(&self, plan: &mut Plan, map: &impl Fn(Point) -> Point, thicker: f64) {
        const NEAR: f64 = 0.01;
        let anchor = map(self.anchor);
        let image = |way: Point| (map(self.anchor + way * NEAR) - anchor) * (1.0 / NEAR);
        let along = image(self.along).unit();
        let growth = along.cross(image(self.along.left()));
        let across = along.left() * if self.is_in_a_block { growth } else { growth.signum() };
        let middle = self.along.cross(self.shape.bounds().center() - self.anchor);
        let moved = transformed(&self.shape, |p| {
            let depth = self.along.cross(p - self.anchor);
            anchor
                + along * self.along.dot(p - self.anchor)
                + across * (depth + (depth - middle).signum() * thicker / 2.0)
        });
        if has_area(&moved) {
            self.object.set_shape(plan, moved);
        }
    }
}

/// Maps some objects, with the openings in them. A map that would leave one of them no area does nothing.
pub fn transform(plan: &mut Plan, objects: &[Object], map: impl Fn(Point) -> Point) {
    if objects.iter().filter_map(|object| object.shape(plan)).all(|shape| has_area(&transformed(&shape, &map))) {
        openings(plan, objects).iter().for_each(|opening| opening.carry(plan, &map, 0.0));
        objects.iter().for_each(|object| object.transform(plan, &map));
    }
}

/// Gives an object an altered copy of its shape.
pub fn reshape(plan: &mut Plan, object: Object, new: Shape) {
    let Some(old) = object.shape(plan).filter(|_| has_area(&new)) else { return };
    let thicker = match (&old, &new) {
        (Shape::Stroke { width: before, .. }, Shape::Stroke { width, .. }) => width - before,
        _ => 0.0,
    };
    let map = along_edges(&old, &new);
    openings(plan, &[object]).iter().for_each(|opening| opening.carry(plan, &map, thicker));
    object.set_shape(plan, new);
}

pub fn set_wall_of_room(plan: &mut Plan, index: usize, thickness: f64) {
    let held = openings(plan, &[Object::Item(index)]);
    if let Item::Room { wall, .. } = &mut plan.layout[index] {
        let thicker = thickness - std::mem::replace(wall, thickness);
        held.iter().for_each(|opening| opening.carry(plan, &|p| p, thicker));
    }
}

/// Paints the doors that lie in the last item's wall after it, so that a new room leaves its neighbour's doors open.
/// Returns that item.
pub fn keep_doors_open(plan: &mut Plan) -> Object {
    let mut last = plan.layout.len() - 1;
    for opening in openings(plan, &[Object::Item(last)]).iter().rev() {
        if let Object::Item(index) = opening.object {
            plan.layout[index..].rotate_left(1);
            last -= 1;
        }
    }
    Object::Item(last)
}
