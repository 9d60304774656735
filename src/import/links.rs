//! Joins the storeys by the stairs, escalators and lifts that the drawing shows.

use super::geometry::{Strip, inside, meet, pieces, rounded, shape};
use super::sketch::{Figure, Link, Notes};
use crate::floor::Outline;
use crate::scenario::limits::{MAX_FLIGHT_LENGTH, MAX_NAMED};
use crate::scenario::{Escalator, Flight, Lift, Plan, Point, Region, Shape, Stair, State, point};

/// In metres, where the drawing gives only a line or a point.
const STAIR_WIDTH: f64 = 1.5;
const ESCALATOR_WIDTH: f64 = 1.0;
const CAR: f64 = 2.0;
/// In metres: how far from a flight the floor is judged, and the landings that may be left at its ends.
const SURROUNDINGS: f64 = 6.0;
const LANDINGS: [f64; 4] = [0.0, 0.5, 1.0, -0.5];

fn ground_of(figure: &Figure) -> Region {
    let (at, half) = (figure.paths[0][0], point(CAR, CAR) * 0.5);
    match figure.points().count() {
        _ if figure.is_area() => inside(figure),
        1 => Region::of(&Shape::Rect { from: at - half, to: at + half }),
        _ => Flight { points: &figure.paths[0], width: ESCALATOR_WIDTH }.footprint(),
    }
}

/// `figures` are in metres, and their levels are the names of the plan's storeys.
pub fn join(plan: &mut Plan, figures: &[Figure], notes: &mut Notes) {
    let (mut lifts, flights): (Vec<&Figure>, Vec<&Figure>) =
        figures.iter().take(MAX_NAMED).partition(|own| own.link == Some(Link::Lift));
    let order = plan.lowest_first();
    let mut floors: Vec<Region> = (0..order.len()).map(|storey| Outline::of_storey(plan, storey).walkable).collect();
    let grounds: Vec<Region> = flights.iter().map(|own| ground_of(own)).collect();
    for pair in order.windows(2) {
        let [lower, upper] = [pair[0], pair[1]].map(|storey| plan.storey_name(storey).clone());
        let mut taken = Region::default();
        let mut placed = Vec::new();
        // A line tells more than the area round it.
        let lines_first = [false, true]
            .into_iter()
            .flat_map(|is_area| flights.iter().zip(&grounds).filter(move |(own, _)| own.is_area() == is_area));
        for (figure, ground) in lines_first.filter(|(own, _)| spans(plan, own, pair[0])).collect::<Vec<_>>() {
            // IMDF draws a stair once on each level.
            let goes_on = |(other, theirs): (&&Figure, &Region)| {
                figure.levels.len() == 1 && other.levels == [upper.clone()] && meet(ground, theirs)
            };
            let rises =
                figure.levels.len() > 1 && spans(plan, figure, pair[1]) || flights.iter().zip(&grounds).any(goes_on);
            if !rises || ground.within(&taken).area() > if figure.is_area() { 0.5 } else { 0.6 * ground.area() } {
                continue;
            }
            match best_flight(figure, [&floors[pair[0]], &floors[pair[1]]]) {
                Some((points, width)) if plan.connectors().count() < MAX_NAMED => {
                    taken = taken.plus(ground);
                    placed.push(Flight { points: &points, width }.footprint());
                    add_flight(plan, figure, [lower.clone(), upper.clone()], (points, width), notes);
                }
                _ => notes.count("Skipped, as there is no floor at both ends", "flight"),
            }
        }
        floors[pair[0]] = floors[pair[0]].minus(&Region::union_of(placed));
    }
    lifts.sort_by_key(|own| !own.is_area());
    let mut shafts: Vec<(Region, Vec<&Figure>)> = Vec::new();
    for (figure, ground) in lifts.into_iter().map(|own| (own, ground_of(own))) {
        match shafts.iter_mut().find(|(shaft, _)| shaft.within(&ground).area() > 0.3 * ground.area().min(shaft.area()))
        {
            Some((_, parts)) => parts.push(figure),
            None => shafts.push((ground, vec![figure])),
        }
    }
    for (shaft, parts) in shafts {
        // Clear of the walls round it, which its landing would cut through.
        let car = super::geometry::offset(&shaft, -0.15);
        let is_served = |storey: &usize| {
            parts.iter().any(|own| own.levels.contains(plan.storey_name(*storey))) && meet(&shaft, &floors[*storey])
        };
        let storeys: Vec<String> =
            order.iter().copied().filter(is_served).map(|storey| plan.storey_name(storey).clone()).collect();
        match pieces(&car).first().and_then(shape).filter(|_| storeys.len() > 1) {
            Some(shape) => plan.lifts.push(Lift::new(format!("lift {}", plan.lifts.len() + 1), shape, storeys)),
            None => notes.count("Skipped for not reaching the floor of two levels", "lift"),
        }
    }
    for (count, kind) in
        [(plan.stairs.len(), "stair"), (plan.escalators.len(), "escalator"), (plan.lifts.len(), "lift")]
    {
        (0..count).for_each(|_| notes.count("Joining the storeys, with the usual speeds", kind));
    }
}

/// Whether a storey is one of a figure's levels, or lies between two of them.
fn spans(plan: &Plan, figure: &Figure, storey: usize) -> bool {
    let heights = || figure.levels.iter().filter_map(|level| Some(plan.height(plan.storey_named(level)?)));
    heights().any(|height| height <= plan.height(storey)) && heights().any(|height| height >= plan.height(storey))
}

fn add_flight(
    plan: &mut Plan,
    figure: &Figure,
    mut ends: [String; 2],
    (mut points, width): (Vec<Point>, f64),
    notes: &mut Notes,
) {
    let Some(Link::Escalator(goes_up)) = figure.link else {
        return plan.stairs.push(Stair::new(format!("stair {}", plan.stairs.len() + 1), ends, points, width));
    };
    if goes_up == Some(false) {
        ends.reverse();
        points.reverse();
    }
    let mut escalator = Escalator::new(format!("escalator {}", plan.escalators.len() + 1), ends, points, width);
    if goes_up.is_none() {
        escalator.state = State::Stopped;
        notes.count("Stopped, as the file does not say which way they run", "escalator");
    }
    plan.escalators.push(escalator);
}

/// Of the ways in which a flight could lie in a figure, the first that leaves about the most floor before both its ends.
fn best_flight(figure: &Figure, floors: [&Region; 2]) -> Option<(Vec<Point>, f64)> {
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
        let usual = if figure.link == Some(Link::Stair) { STAIR_WIDTH } else { ESCALATOR_WIDTH };
        courses.push((figure.paths[0].clone(), if figure.width > 0.0 { figure.width } else { usual }));
    }
    let near = Region { rings: vec![figure.bounds().grown(SURROUNDINGS).corners().to_vec()] };
    let floors = floors.map(|floor| floor.within(&near));
    let mut best: Option<(f64, Vec<Point>, f64)> = None;
    for (mut points, width) in courses {
        points.dedup();
        let is_sound =
            (2..=200).contains(&points.len()) && Flight { points: &points, width }.length() < MAX_FLIGHT_LENGTH - 2.0;
        // Which way an escalator runs was told against the way in which it was drawn.
        let turns: &[bool] =
            if matches!(figure.link, Some(Link::Escalator(Some(_)))) { &[false] } else { &[false, true] };
        for (is_turned, landing) in
            turns.iter().filter(|_| is_sound).flat_map(|is_turned| LANDINGS.map(|landing| (*is_turned, landing)))
        {
            let Some(mut points) = shortened(&points, landing) else { continue };
            if is_turned {
                points.reverse();
            }
            let flight = Flight { points: &points, width };
            let room = |end: usize| {
                let before = flight.strip_at(end, [0.05, 0.5]);
                let free = pieces(&floors[end].minus(&flight.footprint()));
                free.iter()
                    .filter(|piece| piece.within(&before).area() > 0.45 * before.area())
                    .map(Region::area)
                    .sum::<f64>()
            };
            let merit = (room(0) * room(1)).sqrt();
            if merit > best.as_ref().map_or(0.5, |(best, ..)| 1.5 * best) {
                best = Some((merit, points, width));
            }
        }
    }
    best.map(|(_, points, width)| (points.into_iter().map(rounded).collect(), (width * 100.0).round() / 100.0))
}

/// By so much at each end, if enough is left.
fn shortened(points: &[Point], by: f64) -> Option<Vec<Point>> {
    let mut points = points.to_vec();
    for _ in 0..2 {
        let leg = points[1] - points[0];
        points[0] = Some(points[0] + leg.unit() * by).filter(|_| leg.length() > by + 0.2)?;
        points.reverse();
    }
    Some(points).filter(|points| Flight { points, width: 1.0 }.length() >= 1.0)
}
