//! The paper's u_G: straight at the nearest exit, and along the wall that lies ahead.

use std::collections::HashMap;
use std::f64::consts::FRAC_PI_4;

use super::eikonal::Across;
use super::route::turn_towards;
use super::{Floor, Lattice, Route, Steering, TILE_CELLS};
use crate::scenario::Region;
use crate::scenario::{Point, point};

/// One step of each of the first four headings, in cells. The other four are their opposites.
const STRIDES: [Point; 4] = [point(1.0, 0.0), point(1.0, 1.0), point(0.0, 1.0), point(-1.0, 1.0)];

/// Where a line of cell centres meets an edge.
struct Hit {
    /// The place on the line, as a multiple of the stride.
    along: f64,
    /// Points out of the obstacle or goal that the edge bounds.
    normal: Point,
    is_goal: bool,
}

/// What the paper's people see of a floor from any cell.
pub struct Sightlines<'a> {
    floor: &'a Floor,
    /// For each of `STRIDES`.
    hits: [HashMap<i64, Vec<Hit>>; 4],
    /// By storey.
    goal_edges: Vec<Vec<[Point; 2]>>,
    reference_length: f64,
}

impl<'a> Sightlines<'a> {
    /// `reference_length` is the paper's D. On each storey, the landings by which the route leads on are goals too.
    pub fn of(floor: &'a Floor, goal: &Region, route: &Route, reference_length: f64) -> Self {
        let boarded = (0..floor.landings.len()).filter(|landing| route.ride_from(floor, *landing).is_some());
        let landings = boarded.flat_map(|landing| floor.landings[landing].region.rings.clone());
        let goal = &Region { rings: goal.rings.iter().cloned().chain(landings).collect() };
        let mut goal_edges = vec![Vec::new(); floor.decks.len()];
        goal.edges().for_each(|edge| goal_edges[floor.storey_at(edge[0])].push(edge));
        Self { floor, hits: STRIDES.map(|stride| hits(floor, goal, stride)), goal_edges, reference_length }
    }

    fn weight(&self, distance: f64) -> f64 {
        (1.0 - distance / self.reference_length).max(0.0)
    }

    fn edges_by(&self, cell: usize) -> &[[Point; 2]] {
        &self.goal_edges[self.floor.storey_of_tile(cell / TILE_CELLS)]
    }

    /// u_E and its weight, 1 − d_E.
    pub fn to_exit(&self, cell: usize) -> (Point, f64) {
        let (way, distance) = towards(self.edges_by(cell), self.floor.grid().center(cell));
        (way, self.weight(distance))
    }

    /// u_W and its weight, 1 − d_W. It is zero if the heading leads to the goal, or if neither way along the wall is better.
    pub fn along_wall(&self, cell: usize, heading: usize) -> (Point, f64) {
        let (center, lattice) = (self.floor.grid().center(cell), &self.floor.grid().lattice);
        let wall = wall_ahead(&self.hits[heading % 4], lattice, center, heading).map(|(distance, tangent)| {
            let at = center + Point::at_angle(heading as f64 * FRAC_PI_4) * distance;
            let side = tangent.dot(towards(self.edges_by(cell), at).0);
            (tangent * if side.abs() < 1e-6 { 0.0 } else { side.signum() }, self.weight(distance))
        });
        wall.unwrap_or_default()
    }
}

impl Route {
    pub fn aim_straight(
        &mut self,
        floor: &Floor,
        goal: &Region,
        goals: &[(usize, f32)],
        across: Across,
        reference_length: f64,
    ) {
        self.solve(floor, &floor.cost, goals, across);
        let sightlines = Sightlines::of(floor, goal, self, reference_length);
        self.tiles = vec![Steering::STILL; floor.grid().tile_count()];
        for cell in floor.cells.open().filter(|&cell| self.remaining[cell] > 0.0 && self.remaining[cell].is_finite()) {
            let (to_exit, exit_weight) = sightlines.to_exit(cell);
            let preferred = |heading: usize| {
                let (along_wall, wall_weight) = sightlines.along_wall(cell, heading);
                to_exit * exit_weight + along_wall * wall_weight
            };
            let (steering, index) = (&mut self.tiles[cell / TILE_CELLS], cell % TILE_CELLS);
            steering.pace.cells_mut()[index] = 1.0;
            steering.aim[0].cells_mut()[index] = to_exit.x as f32;
            steering.aim[1].cells_mut()[index] = to_exit.y as f32;
            steering.set_turns(index, |heading| match preferred(heading) {
                way if way.length() < 1e-9 => 0.0,
                way => turn_towards(heading, way.angle()),
            });
        }
        self.bar_one_way_floor(floor);
    }
}

/// u_E and d_E. Between two equally near exits, u_E favours neither.
fn towards(edges: &[[Point; 2]], from: Point) -> (Point, f64) {
    let (mut nearest, mut least): (Vec<Point>, _) = (Vec::new(), f64::INFINITY);
    for way in edges.iter().map(|[a, b]| from.nearest_on_segment(*a, *b) - from) {
        let distance = way.length();
        if distance < least - 1e-9 {
            nearest.clear();
            least = distance;
        }
        // A corner belongs to two edges, and counts once.
        if distance < least + 1e-9 && nearest.iter().all(|known| known.distance(way) > 1e-9) {
            nearest.push(way);
        }
    }
    let sum = nearest.into_iter().fold(Point::default(), |sum, way| sum + way);
    (if sum.length() < 1e-7 { Point::default() } else { sum.unit() }, least)
}

/// A point relative to the first cell's centre, in cells.
fn from_first_center(lattice: &Lattice, p: Point) -> Point {
    lattice.in_cells(p) - point(0.5, 0.5)
}

/// For each line of centres along the stride, the edges that it meets, in order.
fn hits(floor: &Floor, goal: &Region, stride: Point) -> HashMap<i64, Vec<Hit>> {
    let lattice = &floor.grid().lattice;
    let areas = floor.outline.surfaces.iter().filter(|surface| surface.is_effective_area);
    let edges = (floor.outline.open.edges().map(|edge| (edge, false)))
        .chain(areas.flat_map(|area| area.region.edges()).map(|[a, b]| ([b, a], false)))
        .chain(goal.edges().map(|[a, b]| ([b, a], true)));
    let mut lines: HashMap<i64, Vec<Hit>> = HashMap::new();
    for (edge, is_goal) in edges {
        let [a, b] = edge.map(|end| from_first_center(lattice, end));
        let (from, to) = (stride.cross(a), stride.cross(b));
        if (to - from).abs() < 1e-9 {
            continue;
        }
        for line in (from.min(to) - 1e-6).ceil() as i64..=(from.max(to) + 1e-6).floor() as i64 {
            let along = a.lerp(b, (line as f64 - from) / (to - from)).dot(stride) / stride.dot(stride);
            lines.entry(line).or_default().push(Hit { along, normal: (b - a).unit().left(), is_goal });
        }
    }
    lines.values_mut().for_each(|hits| hits.sort_by(|a, b| a.along.total_cmp(&b.along)));
    lines
}

/// d_W in metres and a tangent of the first wall or effective area ahead, unless the goal comes first.
fn wall_ahead(
    lines: &HashMap<i64, Vec<Hit>>,
    lattice: &Lattice,
    center: Point,
    heading: usize,
) -> Option<(f64, Point)> {
    let (stride, at) = (STRIDES[heading % 4], from_first_center(lattice, center));
    let (hits, start) = (lines.get(&(stride.cross(at).round() as i64))?, at.dot(stride) / stride.dot(stride));
    let (behind, ahead) = hits.split_at(hits.partition_point(|hit| hit.along < start));
    let (ray, onward): (Point, &mut dyn Iterator<Item = &Hit>) =
        if heading < 4 { (stride, &mut ahead.iter()) } else { (stride * -1.0, &mut behind.iter().rev()) };
    let mut faced = onward.filter(|hit| hit.normal.dot(ray) < 0.0);
    let first = faced.next()?;
    // A ray into a corner meets two edges at once, and takes their mean.
    let (mut normal, mut is_goal) = (first.normal, first.is_goal);
    for hit in faced.take_while(|hit| (hit.along - first.along).abs() < 1e-5) {
        (normal, is_goal) = (normal + hit.normal, is_goal || hit.is_goal);
    }
    (!is_goal).then(|| ((first.along - start).abs() * stride.length() * lattice.spacing, normal.unit().left()))
}
