//! Finds a large plan's plainest faults from its shapes, since its grid and routes can take minutes to make.

use super::demand::{off_the_floor, overfull};
use crate::floor::Outline;
use crate::scenario::limits::{MAX_FLOOR_CELLS, MAX_GRID_CELLS};
use crate::scenario::{Bounds, Item, Plan, Problem, Region, Shape};

/// Up to these sizes the grid is quickly made, and lists all problems at once.
const QUICK_CORNERS: usize = 5000;
const QUICK_CELLS: f64 = 500_000.0;
/// With more crowds, one box round them all is quicker than a box each.
const MOST_BOXES: usize = 100;

/// Errors that the grid would show too. The plan's values must be sound. A building is left to the grid.
pub fn errors(plan: &Plan) -> Vec<Problem> {
    if !plan.storeys.is_empty() {
        return Vec::new();
    }
    let floors = || plan.layout.iter().filter(|item| item.lays_floor());
    let Some(whole) = floors().map(|item| item.shape().bounds()).reduce(Bounds::union) else { return Vec::new() };
    let cells = |size: f64| whole.size().x * whole.size().y / plan.cell_size.unwrap_or(size).powi(2);
    if corners(&plan.layout) <= QUICK_CORNERS && cells(0.5) <= QUICK_CELLS {
        return Vec::new();
    }
    let painted = |layout| Outline::of(&Plan { layout, exits: plan.exits.clone(), ..Plan::default() });
    if cells(1.0) > MAX_FLOOR_CELLS {
        let bare = painted(floors().cloned().collect());
        let solids = plan.layout.iter().filter(|item| item.quality() == 0.0);
        let least = bare.open.area() - solids.map(|item| most_covered(&item.shape())).sum::<f64>();
        let is_sure = least / plan.cell_size.unwrap_or(1.0).powi(2) > MAX_FLOOR_CELLS || cells(1.0) > MAX_GRID_CELLS;
        if let Err(too_large) = if is_sure { bare } else { Outline::of(plan) }.check_size(plan.cell_size) {
            return vec![too_large];
        }
    }
    // First without the walls, and with a box for an intricate floor. That can only add room.
    let mut roomy: Vec<Item> = floors().cloned().collect();
    if corners(&roomy) > QUICK_CORNERS {
        roomy = vec![Item::Floor { shape: Shape::Rect { from: whole.min, to: whole.max } }];
    }
    match misplaced(plan, &painted(roomy).walkable, "at most ") {
        errors if errors.is_empty() => misplaced(plan, &painted(under_people(plan)).walkable, ""),
        errors => errors,
    }
}

/// A round end or a circle is drawn with at least sixteen.
fn corners(layout: &[Item]) -> usize {
    let of = |shape: &Shape| match shape {
        Shape::Circle { .. } | Shape::Stroke { .. } => 16 * shape.points().len(),
        Shape::Rect { .. } => 4,
        Shape::Polygon { .. } => shape.points().len(),
    };
    layout.iter().map(|item| of(&item.shape())).sum()
}

/// In m², and never less than the shape's area.
fn most_covered(shape: &Shape) -> f64 {
    let size = shape.bounds().size();
    match shape {
        Shape::Stroke { points, width } => {
            let length: f64 = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
            ((length + width) * width).min(size.x * size.y)
        }
        _ => size.x * size.y,
    }
}

/// Each crowd and source that has people: its key, its kind, its shape and how many must fit in it at once.
fn arrivals(plan: &Plan) -> impl Iterator<Item = (String, &str, &Shape, f64)> {
    plan.groups.iter().enumerate().flat_map(|(index, group)| {
        let crowds = group.crowds.iter().enumerate().filter(|(_, crowd)| crowd.people > 0.0);
        let sources = group.sources.iter().enumerate().filter(|(_, source)| source.people > 0.0);
        let crowds = crowds.map(|(number, crowd)| (number, "crowd", &crowd.shape, crowd.people));
        let all = crowds.chain(sources.map(|(number, source)| (number, "source", &source.shape, 0.0)));
        all.map(move |(number, kind, shape, count)| (format!("groups.{index}.{kind}s.{number}"), kind, shape, count))
    })
}

/// The items of the layout that lie near people, and of a stroke only those stretches.
fn under_people(plan: &Plan) -> Vec<Item> {
    let mut boxes: Vec<Bounds> = arrivals(plan).map(|(_, _, shape, _)| shape.bounds().grown(0.01)).collect();
    if boxes.len() > MOST_BOXES {
        boxes = Vec::from_iter(boxes.into_iter().reduce(Bounds::union));
    }
    let is_near = |own: Bounds| boxes.iter().any(|other| other.overlaps(own));
    let mut near = Vec::new();
    for item in plan.layout.iter().filter(|item| is_near(item.shape().bounds())) {
        match item {
            Item::Wall { shape: Shape::Stroke { points, width }, .. } if points.len() > 2 => {
                let is_kept = |from: &usize| is_near(Bounds::between(points[*from], points[from + 1]).grown(*width));
                let kept: Vec<usize> = (0..points.len() - 1).filter(is_kept).collect();
                let stretches = kept.chunk_by(|a, b| a + 1 == *b).map(|run| points[run[0]..][..=run.len()].to_vec());
                near.extend(stretches.map(|points| Item::wall(Shape::Stroke { points, width: *width })));
            }
            item => near.push(item.clone()),
        }
    }
    near
}

fn misplaced(plan: &Plan, walkable: &Region, at_most: &str) -> Vec<Problem> {
    let fault = |(key, kind, shape, count): (String, &str, &Shape, f64)| {
        let area = Region::of(shape).within(walkable).area();
        let cause =
            if area == 0.0 { off_the_floor(kind) } else { overfull(count, area, plan.model.max_density, at_most)? };
        Some(Problem::error(key, cause))
    };
    arrivals(plan).filter_map(fault).collect()
}
