//! Joins the storeys by the stairs, escalators, ramps and lifts that the drawing shows.

use super::flights::{self, Course, ESCALATOR_WIDTH};
use super::geometry::{Strip, inside, meet, offset, pieces, shape};
use super::guess::layout_of;
use super::notes::Notes;
use super::sketch::{Figure, Link, USUAL_RISE};
use crate::floor::Outline;
use crate::progress;
use crate::scenario::limits::MAX_NAMED;
use crate::scenario::{Escalator, Exit, Flight, Lift, Plan, Region, Shape, Stair, State, point};

/// In metres, where the drawing gives only a point.
const CAR: f64 = 2.0;
/// In metres: a map's flight that ends at the street, further than this from any floor, leads outdoors.
const OUTDOORS: f64 = 3.0;
/// A flight that is longer than this for each metre of its rise passes the storeys between its ends.
const GOING: f64 = 1.4;
/// Horizontal, in m/s, up and down.
const RAMP_SPEEDS: [f64; 2] = [1.15, 1.34];

fn ground_of(figure: &Figure) -> Region {
    let (at, half) = (figure.paths[0][0], point(CAR, CAR) * 0.5);
    match figure.points().count() {
        _ if figure.is_area() => inside(figure),
        1 => Region::of(&Shape::Rect { from: at - half, to: at + half }),
        _ => Flight { points: &figure.paths[0], width: ESCALATOR_WIDTH }.footprint(),
    }
}

/// The first of `kind 1`, `kind 2` and so on that no exit or connector has.
pub fn free_name(plan: &Plan, kind: &str) -> String {
    let is_free = |name: &String| {
        plan.connectors().all(|own| own.name() != name) && plan.exits.iter().all(|own| own.name != *name)
    };
    (1..).map(|number| format!("{kind} {number}")).find(is_free).unwrap_or_default()
}

struct Joiner<'a> {
    plan: &'a mut Plan,
    /// By storey, as they were before anything joined them.
    floors: Vec<Region>,
    /// The ground of the flights so far, with the storeys at their feet.
    taken: Vec<(usize, Region)>,
    notes: &'a mut Notes,
}

/// `figures` are in metres. `height` gives a level's above the plan's own storey, even if no floor was found on it.
pub fn join(plan: &mut Plan, figures: &[&Figure], height: impl Fn(&str) -> Option<f64>, notes: &mut Notes) {
    figures.iter().skip(MAX_NAMED).for_each(|_| notes.count("Skipped, as there are too many", "flight"));
    let (lifts, mut flights): (Vec<&Figure>, Vec<&Figure>) =
        figures.iter().take(MAX_NAMED).partition(|own| own.link == Some(Link::Lift));
    let floors = (0..plan.storey_count()).map(|storey| Outline::of_storey(plan, storey).walkable).collect();
    let mut joiner = Joiner { plan, floors, taken: Vec::new(), notes };
    // A line tells more than the area round it.
    flights.sort_by_key(|own| own.is_area());
    let grounds: Vec<Region> = flights.iter().map(|own| ground_of(own)).collect();
    for (index, (figure, ground)) in flights.iter().zip(&grounds).enumerate() {
        progress::tell(format!("laying flight {} of {}", index + 1, flights.len()));
        let mut heights: Vec<f64> = figure.levels.iter().filter_map(|level| height(level)).collect();
        let mut is_a_head = false;
        // IMDF draws a stair once on each level.
        if let [own] = heights[..] {
            let twins =
                flights.iter().zip(&grounds).filter(|(other, theirs)| other.levels.len() == 1 && meet(ground, theirs));
            let others: Vec<f64> = twins.filter_map(|(other, _)| height(&other.levels[0])).collect();
            is_a_head = others.iter().any(|other| *other < own);
            heights.extend(others.into_iter().filter(|other| *other > own).reduce(f64::min));
        }
        let storeys = joiner.storeys(figure, ground, &heights);
        storeys.windows(2).for_each(|pair| joiner.lay(figure, ground, [pair[0], pair[1]]));
        if storeys.len() < 2 && !is_a_head {
            joiner.notes.count("Skipped for not leading from one storey to another", "flight");
        }
    }
    joiner.lifts(lifts);
    plan.connectors().for_each(|own| notes.count("Joining the storeys, with the usual speeds", own.kind()));
}

impl Joiner<'_> {
    /// From the lowest up: the nearest to each of its ends, and those between them at which it stops.
    fn storeys(&self, figure: &Figure, ground: &Region, heights: &[f64]) -> Vec<usize> {
        let (plan, order) = (&*self.plan, self.plan.lowest_first());
        let nearest = |height: f64| {
            let apart = |place: &usize| (plan.height(order[*place]) - height).abs();
            (0..order.len())
                .filter(|place| apart(place) < 0.6 * USUAL_RISE)
                .min_by(|a, b| apart(a).total_cmp(&apart(b)))
        };
        let places = || heights.iter().filter_map(|height| nearest(*height));
        let Some((first, last)) = places().min().zip(places().max()) else { return Vec::new() };
        let is_one_flight =
            !figure.is_area() && figure.length() > GOING * (plan.height(order[last]) - plan.height(order[first]));
        let stops = |place: &usize| {
            [first, last].contains(place) || !is_one_flight && meet(&offset(ground, 1.0), &self.floors[order[*place]])
        };
        (first..=last).filter(stops).map(|place| order[place]).collect()
    }

    fn lay(&mut self, figure: &Figure, ground: &Region, storeys: [usize; 2]) {
        let covered = self.taken.iter().filter(|(foot, own)| *foot == storeys[0] && meet(own, ground));
        let covered: f64 = covered.map(|(_, own)| own.within(ground).area()).sum();
        if covered > if figure.is_area() { 0.5 } else { 0.6 * ground.area() } {
            return self.notes.count("Skipped for lying on another", "flight");
        } else if self.plan.connectors().count().max(self.plan.exits.len()) >= MAX_NAMED {
            return self.notes.count("Skipped, as there are too many", "flight");
        }
        let courses = flights::courses(figure);
        let laid = flights::on_the_floor(&courses, storeys.map(|storey| &self.floors[storey]));
        let straight = courses.iter().filter(|own| own.points.len() > 2).map(flights::straightened).collect();
        let connected = || self.connect(figure, courses, storeys).or_else(|| self.connect(figure, straight, storeys));
        match laid.map(|course| (course, false)).or_else(|| Some((connected()?, true))) {
            Some((course, guessed)) => {
                self.taken.push((storeys[0], ground.clone()));
                self.add(figure, storeys, course, guessed);
            }
            None => self.notes.count("Skipped, as there is no floor within 25 m of an end", "flight"),
        }
    }

    /// Takes the course that lies nearest to both floors, and makes passages to them, or an exit to the street.
    fn connect(&mut self, figure: &Figure, courses: Vec<Course>, storeys: [usize; 2]) -> Option<Course> {
        let may_be_outdoors = !figure.is_area() && figure.levels.iter().any(|level| level == "0");
        let way = |course: &Course, end: usize| {
            let passage = course.passage(end, &self.floors[storeys[end]]);
            match passage.as_ref().is_none_or(|(length, _)| *length > OUTDOORS) && may_be_outdoors && storeys[end] == 0
            {
                true => Some((OUTDOORS, None)),
                false => passage.map(|(length, strips)| (length, Some(strips))),
            }
        };
        let ways = courses.into_iter().filter_map(|course| Some(([way(&course, 0)?, way(&course, 1)?], course)));
        let (ways, course) = ways.min_by(|(a, _), (b, _)| (a[0].0 + a[1].0).total_cmp(&(b[0].0 + b[1].0)))?;
        for (end, (_, strips)) in ways.into_iter().enumerate() {
            if let Some(strips) = strips {
                if !strips.is_empty() {
                    self.notes.count("Joined to the nearest floor by a guessed passage", "landing");
                }
                layout_of(self.plan, storeys[end]).extend(strips.into_iter().map(Strip::guessed_door));
            } else if let Some(shape) = shape(&course.apron(end).region()) {
                self.notes.count("Given an exit, as they end at the street with no floor near", "flight");
                self.plan.exits.push(Exit { guessed: true, ..Exit::new(free_name(self.plan, "street"), shape) });
            }
        }
        Some(course)
    }

    fn add(&mut self, figure: &Figure, storeys: [usize; 2], Course { mut points, width }: Course, guessed: bool) {
        let mut ends = storeys.map(|storey| self.plan.storey_name(storey).clone());
        let Some(Link::Escalator(goes_up)) = figure.link else {
            let is_ramp = figure.link == Some(Link::Ramp);
            let name = free_name(self.plan, if is_ramp { "ramp" } else { "stair" });
            let mut stair = Stair { guessed, ..Stair::new(name, ends, points, width) };
            if is_ramp {
                [stair.speed_up, stair.speed_down] = RAMP_SPEEDS;
            }
            return self.plan.stairs.push(stair);
        };
        if goes_up == Some(false) {
            ends.reverse();
            points.reverse();
        }
        let mut escalator =
            Escalator { guessed, ..Escalator::new(free_name(self.plan, "escalator"), ends, points, width) };
        if goes_up.is_none() {
            escalator.state = State::Stopped;
            self.notes.count("Stopped, as the file does not say which way they run", "escalator");
        }
        self.plan.escalators.push(escalator);
    }

    fn lifts(&mut self, mut lifts: Vec<&Figure>) {
        lifts.sort_by_key(|own| !own.is_area());
        let mut shafts: Vec<(Region, Vec<&Figure>)> = Vec::new();
        for (figure, ground) in lifts.into_iter().map(|own| (own, ground_of(own))) {
            let is_same = |shaft: &Region| shaft.within(&ground).area() > 0.3 * ground.area().min(shaft.area());
            match shafts.iter_mut().find(|(shaft, _)| is_same(shaft)) {
                Some((_, parts)) => parts.push(figure),
                None => shafts.push((ground, vec![figure])),
            }
        }
        for (shaft, parts) in shafts {
            // Clear of the walls round it, which its landing would cut through.
            let car = offset(&shaft, -0.15);
            let plan = &*self.plan;
            let is_served = |storey: &usize| {
                parts.iter().any(|own| own.levels.contains(plan.storey_name(*storey)))
                    && meet(&shaft, &self.floors[*storey])
            };
            let storeys: Vec<String> = plan
                .lowest_first()
                .into_iter()
                .filter(is_served)
                .map(|storey| plan.storey_name(storey).clone())
                .collect();
            match pieces(&car).first().and_then(shape).filter(|_| storeys.len() > 1) {
                Some(shape) => self.plan.lifts.push(Lift::new(free_name(self.plan, "lift"), shape, storeys)),
                None => self.notes.count("Skipped for not reaching the floor of two levels", "lift"),
            }
        }
    }
}
