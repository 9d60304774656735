//! Lays a stair, an escalator or a ramp between two floors.

use super::geometry::{Strip, meet, offset, pieces, rounded};
use super::sketch::{Figure, Link};
use crate::floor::segments_cross;
use crate::scenario::limits::MAX_FLIGHT_LENGTH;
use crate::scenario::{Flight, Point, Region};

/// In metres, where the drawing gives only a line.
pub const STAIR_WIDTH: f64 = 1.5;
pub const ESCALATOR_WIDTH: f64 = 1.0;
/// In metres: how far from a flight the floor is judged, and the landings that may be left at its ends.
const SURROUNDINGS: f64 = 6.0;
const LANDINGS: [f64; 5] = [0.0, 0.5, 1.0, 1.5, -0.5];
/// In metres: the longest passage that is made from a flight to the floor, and the floor before an end.
const FURTHEST: f64 = 25.0;
const APRON: f64 = 1.2;
/// In metres: a narrower gap is no way to a flight.
const BODY: f64 = 0.55;
/// In m²: a smaller piece of floor is nothing to arrive on.
const LEAST_FLOOR: f64 = 3.0;

/// A flight's centre line from its foot to its head.
#[derive(Clone)]
pub struct Course {
    pub points: Vec<Point>,
    pub width: f64,
}

impl Course {
    pub fn flight(&self) -> Flight<'_> {
        Flight { points: &self.points, width: self.width }
    }

    /// The floor that people need before its foot or its head.
    pub fn apron(&self, end: usize) -> Strip {
        let (at, along) = self.flight().at(if end == 0 { 0.0 } else { f64::INFINITY });
        let out = if end == 0 { along * -1.0 } else { along };
        let (middle, half) = (at + out * (APRON / 2.0 - 0.02), out.left() * (self.width / 2.0));
        Strip { from: middle - half, to: middle + half, width: APRON }
    }

    fn near(&self, floor: &Region, reach: f64) -> Region {
        let round_it = self.flight().footprint().bounds().unwrap_or_default().grown(reach);
        floor.within(&Region { rings: vec![round_it.corners().to_vec()] })
    }

    /// The area of the floor that a body can reach from an end.
    fn room(&self, end: usize, floor: &Region) -> f64 {
        let landing = self.flight().strip_at(end, [-0.5, 0.001]);
        let beyond = floor.minus(&self.flight().footprint());
        let free = offset(&beyond.plus(&landing), -BODY / 2.0);
        let threshold = self.flight().strip_at(end, [-0.05, 0.0]);
        let reached = Region::union_of(pieces(&free).into_iter().filter(|piece| meet(piece, &threshold)));
        offset(&reached, BODY / 2.0).within(&beyond).area()
    }

    /// The shortest way from an end to the floor: its length, and its strips from jamb to jamb. An end that is on the
    /// floor needs none.
    pub fn passage(&self, end: usize, floor: &Region) -> Option<(f64, Vec<Strip>)> {
        if self.room(end, &self.near(floor, SURROUNDINGS)) > LEAST_FLOOR {
            return Some((0.0, Vec::new()));
        }
        let (footprint, apron) = (self.flight().footprint(), self.apron(end));
        let (from, width) = (apron.beside(0.0), self.width.clamp(1.0, 3.0));
        let rooms =
            pieces(&self.near(floor, FURTHEST).minus(&footprint)).into_iter().filter(|own| own.area() > LEAST_FLOOR);
        // It ends a body's width inside a room, and not in a cranny.
        let inner = offset(&Region::union_of(rooms), -0.35);
        let edges: Vec<[Point; 2]> = footprint.edges().collect();
        let is_clear = |to: &Point| !edges.iter().any(|edge| segments_cross([from, *to], *edge));
        let places = inner.edges().map(|[a, b]| from.nearest_on_segment(a, b)).filter(is_clear);
        let to = places
            .min_by(|a, b| a.distance(from).total_cmp(&b.distance(from)))
            .filter(|to| to.distance(from) < FURTHEST)?;
        let way = (from.distance(to) > 0.05).then(|| Strip { from, to, width }.lengthened(0.1).turned());
        Some((from.distance(to), std::iter::once(apron).chain(way).collect()))
    }
}

/// The ways in which a flight could lie in a figure, the likeliest first.
pub fn courses(figure: &Figure) -> Vec<Course> {
    let mut courses: Vec<(Vec<Point>, f64)> = Vec::new();
    if figure.is_area() {
        let well = Strip::around(&figure.paths[0]);
        let side = (well.to - well.from).unit().left() * (well.width / 4.0);
        courses.push((vec![well.from, well.to], (well.width - 0.1).min(6.0)));
        courses.extend(
            [1.0, -1.0].map(|sign| (vec![well.from + side * sign, well.to + side * sign], well.width / 2.0 - 0.1)),
        );
        courses.retain(|(_, width)| *width >= 0.6);
    } else {
        let usual = if matches!(figure.link, Some(Link::Escalator(_))) { ESCALATOR_WIDTH } else { STAIR_WIDTH };
        courses.push((figure.paths[0].clone(), if figure.width > 0.0 { figure.width } else { usual }));
    }
    // Which way an escalator runs was told against the way in which its line was drawn.
    let is_directed = !figure.is_area() && matches!(figure.link, Some(Link::Escalator(Some(_))));
    let both_ways = |(points, width): (Vec<Point>, f64)| {
        let mut points: Vec<Point> = points.into_iter().map(rounded).collect();
        points.dedup();
        let width = (width * 100.0).round() / 100.0;
        let turned = (!is_directed).then(|| Course { points: points.iter().rev().copied().collect(), width });
        std::iter::once(Course { points, width }).chain(turned)
    };
    let is_sound = |own: &Course| {
        (2..=200).contains(&own.points.len()) && (0.3..MAX_FLIGHT_LENGTH - 2.0).contains(&own.flight().length())
    };
    courses.into_iter().flat_map(both_ways).filter(is_sound).collect()
}

/// A straight flight through the ground of one that turns, for where the turns leave no way on or off.
pub fn straightened(course: &Course) -> Course {
    let strip = Strip::around(&course.flight().footprint().rings.concat());
    let [from, to] = [strip.from, strip.to].map(rounded);
    let is_along = from.distance(course.points[0]) < to.distance(course.points[0]);
    Course { points: if is_along { vec![from, to] } else { vec![to, from] }, width: course.width }
}

/// The first that leaves about the most floor before both its ends, if need be once it is a little shorter or longer.
pub fn on_the_floor(courses: &[Course], floors: [&Region; 2]) -> Option<Course> {
    let first = courses.first()?;
    let floors = floors.map(|floor| first.near(floor, SURROUNDINGS));
    let mut best: Option<(f64, Course)> = None;
    for course in courses.iter().flat_map(|course| LANDINGS.into_iter().filter_map(|by| shortened(course, by))) {
        let rooms = [0, 1].map(|end| course.room(end, &floors[end]));
        let merit = (rooms[0] * rooms[1]).sqrt();
        if rooms[0].min(rooms[1]) > 1.0 && merit > best.as_ref().map_or(0.0, |(best, _)| 1.5 * best) {
            best = Some((merit, course));
        }
    }
    best.map(|(_, course)| course)
}

/// By so much at each end, if enough is left.
fn shortened(course: &Course, by: f64) -> Option<Course> {
    let mut points = course.points.clone();
    for _ in 0..2 {
        let leg = points[1] - points[0];
        points[0] = Some(rounded(points[0] + leg.unit() * by)).filter(|_| by == 0.0 || leg.length() > by + 0.2)?;
        points.reverse();
    }
    Some(Course { points, ..*course }).filter(|own| own.flight().length() >= 1.0)
}
