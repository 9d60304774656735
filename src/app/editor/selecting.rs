//! The Select tool: what a press takes hold of, and what dragging it does.

use super::geometry::{corners, distance_to, edges, round_angle, turn, with_corner};
use super::object::Object;
use super::openings::{reshape, transform};
use super::snap::REACH;
use crate::picture::View;
use crate::scenario::{Bounds, Item, Plan, Point, Shape, point};

/// A shape with more corners than this shows none.
const MOST_HANDLES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grip {
    Move,
    Corner(usize),
    /// A corner of the box round the selection, and the one opposite.
    Resize([Point; 2]),
    Rotate(Point),
    /// A box that selects what it holds.
    Marquee,
}

#[derive(Clone, Debug)]
pub struct Drag {
    pub grip: Grip,
    pub from: Point,
    pub to: Point,
    /// A press that has not moved yet may be a click.
    pub has_moved: bool,
    /// The plan as it was at the press.
    pub before: Box<Plan>,
}

/// The way along its wall, if the selection is one door.
fn way_of_door(plan: &Plan, selection: &[Object]) -> Option<Point> {
    match selection {
        [only] if let Some(Item::Door { from, to, .. }) = only.item(plan) => Some((*to - *from).unit()),
        _ => None,
    }
}

/// Each handle of the selection, and where it is drawn.
pub fn handles(plan: &Plan, selection: &[Object], view: &View) -> Vec<(Grip, Point)> {
    let Some(bounds) = Object::bounds(plan, selection) else { return Vec::new() };
    if way_of_door(plan, selection).is_some() {
        return Vec::new();
    }
    let only = if let [object] = selection { object.shape(plan) } else { None };
    let own = only.iter().map(corners).filter(|corners| corners.len() <= MOST_HANDLES).flatten();
    let mut handles: Vec<(Grip, Point)> = own.enumerate().map(|(index, at)| (Grip::Corner(index), at)).collect();
    let outer = bounds.grown(14.0 / view.scale);
    if !matches!(only, Some(Shape::Rect { .. } | Shape::Circle { .. })) {
        let box_corners = bounds.corners();
        handles.extend(
            (0..4).map(|index| {
                (Grip::Resize([box_corners[index], box_corners[(index + 2) % 4]]), outer.corners()[index])
            }),
        );
    }
    handles.push((Grip::Rotate(bounds.center()), point(outer.center().x, outer.max.y + 14.0 / view.scale)));
    handles
}

impl Drag {
    /// A press selects what it hits, except floor, on which it begins a box.
    pub fn begin(plan: &Plan, selection: &mut Vec<Object>, view: &View, at: Point, is_adding: bool) -> Self {
        let reach = REACH / view.scale;
        let handle = handles(plan, selection, view)
            .into_iter()
            .filter(|(_, place)| place.distance(at) <= reach)
            .map(|(grip, _)| grip)
            .next();
        let is_floor = |object: Object| match object.item(plan) {
            Some(Item::Room { shape, wall }) => {
                edges(shape).iter().all(|edge| distance_to(*edge, at) > reach.max(*wall))
            }
            item => matches!(item, Some(Item::Floor { .. })),
        };
        let grip = handle.unwrap_or_else(|| match Object::at(plan, at, reach / 2.0) {
            Some(object) if selection.contains(&object) && !is_adding => Grip::Move,
            Some(object) if !is_floor(object) && !is_adding => {
                *selection = vec![object];
                Grip::Move
            }
            _ => Grip::Marquee,
        });
        Self { grip, from: at, to: at, has_moved: false, before: Box::new(plan.clone()) }
    }

    /// The angle turned so far, in radians.
    pub fn turn(&self, center: Point, snaps: bool) -> f64 {
        let angle = (self.to - center).angle() - (self.from - center).angle();
        if snaps { round_angle(angle) } else { angle }
    }

    /// `snap` gives the place that a point snaps to.
    pub fn apply(&self, plan: &mut Plan, selection: &[Object], snap: impl Fn(Point) -> Point, snaps_angles: bool) {
        if self.grip == Grip::Marquee {
            return;
        }
        plan.clone_from(&self.before);
        let by = self.to - self.from;
        let shapes = || selection.iter().filter_map(|object| object.shape(&self.before));
        match self.grip {
            Grip::Marquee => {}
            Grip::Move => {
                // It is the corner nearest to the press that snaps.
                let all = shapes().flat_map(|shape| corners(&shape));
                let lead = all.min_by(|a, b| a.distance(self.from).total_cmp(&b.distance(self.from)));
                let shift = lead.map_or(by, |lead| snap(lead + by) - lead);
                let shift = way_of_door(plan, selection).map_or(shift, |way| way * way.dot(shift));
                transform(plan, selection, |p| p + shift);
            }
            Grip::Corner(index) => {
                let moved = shapes().map(|shape| with_corner(&shape, index, snap(self.to)));
                selection.iter().zip(moved).for_each(|(object, shape)| reshape(plan, *object, shape));
            }
            Grip::Resize([corner, anchor]) => {
                let was = corner - anchor;
                let now = snap(corner + by) - anchor;
                let stretched = |p: Point| point((p.x - anchor.x) * now.x / was.x, (p.y - anchor.y) * now.y / was.y);
                transform(plan, selection, |p| anchor + stretched(p));
            }
            Grip::Rotate(center) => transform(plan, selection, turn(center, self.turn(center, snaps_angles))),
        }
    }

    /// A box selects what lies wholly inside it, and a click what it is on.
    pub fn finish(&self, plan: &Plan, selection: &mut Vec<Object>, view: &View, is_adding: bool) {
        let area = Bounds::between(self.from, self.to);
        let is_inside = |object: &Object| {
            object
                .shape(plan)
                .is_some_and(|shape| area.contains(shape.bounds().min) && area.contains(shape.bounds().max))
        };
        let picked: Vec<Object> = match (self.grip, self.has_moved) {
            (Grip::Marquee, true) => Object::all(plan).into_iter().filter(is_inside).collect(),
            (Grip::Marquee | Grip::Move, false) => {
                Object::at(plan, self.from, REACH / view.scale / 2.0).into_iter().collect()
            }
            _ => return,
        };
        let kept = selection.iter().filter(|object| is_adding && !picked.contains(object));
        *selection = kept
            .chain(picked.iter().filter(|object| !is_adding || self.has_moved || !selection.contains(object)))
            .copied()
            .collect();
    }
}
