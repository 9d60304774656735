//! Gives doors to rooms where the drawing plainly has none.

use std::collections::HashSet;

use super::doors::USUAL_WIDTH;
use super::geometry::{Strip, largest_first, meet, pieces};
use super::lines::Index;
use super::places::Mark;
use super::sketch::Trust;
use crate::scenario::path::simplified;
use crate::scenario::{Bounds, Point, Region};

/// In m² and in metres: the smallest room that gets a door, and the shortest wall that takes one.
const LEAST_ROOM: f64 = 2.0;
const LEAST_WALL: f64 = 0.9;
/// In metres: the distances at which the far side of a wall is looked for, and the room that a door needs before it.
const THICKNESSES: [f64; 5] = [0.05, 0.15, 0.3, 0.5, 0.8];
const CLEARANCES: [f64; 3] = [0.5, 1.0, 2.0];
/// A longer wall is tried at several places, in metres.
const STRIDE: f64 = 4.0;

#[derive(Default)]
pub struct Supplied {
    pub doors: Vec<Strip>,
    /// For rooms that only the open air lies beside.
    pub exits: Vec<Mark>,
}

struct Spaces {
    all: Vec<(Region, Bounds)>,
    edges: Index,
}

struct Candidate {
    door: Strip,
    /// `None` is outdoors.
    leads_to: Option<usize>,
    /// The roomiest before it, and then the one in the longest wall, is the best.
    merit: (usize, f64),
}

impl Spaces {
    fn at(&self, p: Point) -> Option<usize> {
        self.all.iter().position(|(space, bounds)| bounds.contains(p) && space.contains(p))
    }

    fn candidates(&self, room: usize) -> Vec<Candidate> {
        let ring = &self.all[room].0.rings[0];
        let ring = simplified(&[&ring[..], &ring[..1]].concat(), 0.04);
        let mut found = Vec::new();
        for (from, to) in ring.windows(2).map(|pair| (pair[0], pair[1])).filter(|(a, b)| a.distance(*b) >= LEAST_WALL) {
            let (length, along) = (from.distance(to), (to - from).unit());
            // The floor lies on the left of its edges.
            let out = along.left() * -1.0;
            let half = along * (USUAL_WIDTH.min(length - 0.1) / 2.0);
            let count = 2 * (length / STRIDE).min(10.0) as u8 + 1;
            for share in (0..count).map(|place| (f64::from(place) + 0.5) / f64::from(count)) {
                let middle = from.lerp(to, share);
                let beyond = |depth: f64| [-0.9, 0.0, 0.9].map(|side| self.at(middle + half * side + out * depth));
                let far_side = THICKNESSES.into_iter().find_map(|depth| match beyond(depth) {
                    [Some(a), Some(b), Some(c)] if a == b && b == c && a != room => Some((depth, a)),
                    _ => None,
                });
                let is_outdoors =
                    || self.edges.near(middle + out * 1.5, 1.2).is_empty() && self.at(middle + out * 1.5).is_none();
                let Some((depth, leads_to)) = far_side
                    .map(|(depth, space)| (depth, Some(space)))
                    .or_else(|| is_outdoors().then_some((0.0, None)))
                else {
                    continue;
                };
                let clear =
                    CLEARANCES.iter().take_while(|more| self.at(middle + out * (depth + **more)) == leads_to).count();
                if clear > 0 && self.at(middle - out * 0.5) == Some(room) {
                    let center = middle + out * (depth / 2.0);
                    let door = Strip { from: center - half, to: center + half, width: depth + 0.16 };
                    found.push(Candidate { door, leads_to, merit: (clear, length - (share - 0.5).abs()) });
                }
            }
        }
        found
    }
}

/// `rooms` is what a map calls rooms, if it is one. A room that leads nowhere else gets an exit if `is_at_street`.
pub fn supply(floor: &Region, rooms: &Region, exits: &Region, is_at_street: bool) -> Supplied {
    let all = largest_first(pieces(floor)).into_iter().filter(|space| space.area() >= LEAST_ROOM);
    let all: Vec<(Region, Bounds)> = all.filter_map(|space| space.bounds().map(|bounds| (space, bounds))).collect();
    let halls = if rooms.is_empty() { exits.clone() } else { floor.minus(rooms) };
    let is_hall =
        |space: &Region| meet(space, &halls) && (rooms.is_empty() || space.within(&halls).area() > LEAST_ROOM);
    // For each space that is reached, the hall from which it is.
    let mut hall_of: Vec<Option<usize>> =
        all.iter().enumerate().map(|(index, (space, _))| is_hall(space).then_some(index)).collect();
    let mut has_exit: Vec<bool> = all.iter().map(|(space, _)| meet(space, exits)).collect();
    let (count, spaces) = (all.len(), Spaces { all, edges: Index::new(floor.edges().collect()) });
    let candidates: Vec<Vec<Candidate>> = (0..count).map(|room| spaces.candidates(room)).collect();
    if hall_of.iter().all(Option::is_none) {
        // The corridor is then the room with an exit, or else the one with the most neighbours.
        let neighbours =
            |room: usize| candidates[room].iter().filter_map(|own| own.leads_to).collect::<HashSet<_>>().len();
        let hall = (0..count).rev().max_by_key(|room| (has_exit[*room], neighbours(*room)));
        hall.into_iter().for_each(|hall| hall_of[hall] = Some(hall));
    }
    let mut supplied = Supplied::default();
    for is_from_the_street in [false, true] {
        for room in
            (0..count).filter(|room| is_from_the_street && is_at_street && hall_of[*room].is_none()).collect::<Vec<_>>()
        {
            let exit = best(candidates[room].iter().filter(|own| own.leads_to.is_none() && !has_exit[room]));
            has_exit[room] |= exit.is_some();
            hall_of[room] = has_exit[room].then_some(room);
            supplied.exits.extend(exit.map(|own| Mark {
                name: None,
                region: own.door.region(),
                trust: Trust::Guessed,
            }));
        }
        // Ring by ring, so that a room opens onto another only where it has no corridor beside it.
        let mut before = Vec::new();
        while before != hall_of {
            before.clone_from(&hall_of);
            for room in (0..count).filter(|room| before[*room].is_none()) {
                let door =
                    best(candidates[room].iter().filter(|own| own.leads_to.is_some_and(|to| before[to].is_some())));
                hall_of[room] = door.and_then(|own| before[own.leads_to?]);
                supplied.doors.extend(door.map(|own| own.door));
            }
        }
    }
    // A lobby that rooms shut in needs a door too. The smallest come first.
    for hall in (0..count).rev() {
        let members = || (0..count).filter(|room| hall_of[*room] == Some(hall));
        let leads_out = |own: &&Candidate| own.leads_to.and_then(|to| hall_of[to]).is_some_and(|other| other != hall);
        let door = best(members().flat_map(|room| &candidates[room]).filter(leads_out))
            .filter(|_| !members().any(|room| has_exit[room]));
        if let Some(Candidate { door, leads_to: Some(to), .. }) = door {
            let joined = hall_of[*to];
            hall_of.iter_mut().filter(|own| **own == Some(hall)).for_each(|own| *own = joined);
            supplied.doors.push(*door);
        }
    }
    supplied
}

fn best<'a>(candidates: impl Iterator<Item = &'a Candidate>) -> Option<&'a Candidate> {
    candidates.max_by(|a, b| a.merit.0.cmp(&b.merit.0).then(a.merit.1.total_cmp(&b.merit.1)))
}

/// Whether most of a drawing's rooms are shut, with not one door drawn.
pub fn are_missing(floor: &Region) -> bool {
    let areas: Vec<f64> = pieces(floor).iter().map(Region::area).filter(|area| *area >= 2.0 * LEAST_ROOM).collect();
    areas.len() >= 4 && areas.iter().copied().fold(0.0, f64::max) < 0.6 * areas.iter().sum::<f64>()
}
