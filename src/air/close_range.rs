//! The dose from a spreader's own breath, before it has mixed into the room's air. Everyone within reach is taken to stand
//! face to face with them, so it is an upper bound.

use super::ventilation::HOUR;
use crate::floor::{Lattice, Walls, segments_cross};
use crate::scenario::{Bounds, Constants, Point, point};

/// No two people's mouths are nearer, in metres.
const NEAREST: f64 = 0.5;
/// The most places from which the breath is followed at one time. More spreaders than that take turns.
const MOST_SAMPLES: f64 = 32.0;
/// Irrational steps, by which the samples move on from one time to the next.
const TURNS: [f64; 3] = [0.819_172_513, 0.671_043_607, 0.549_700_478];

#[derive(Clone, Copy, Debug)]
pub struct Mouth {
    pub at: Point,
    /// The centre of its cell, which is always on the right side of a wall.
    pub anchor: Point,
    /// Whether it stands for a density's people in that whole cell.
    pub is_spread: bool,
}

/// Those on a floor, or on one connector, at one time.
#[derive(Debug, Default)]
pub struct Encounters {
    /// With the quanta a second that they give off.
    spreaders: Vec<(Mouth, f64)>,
    count: f64,
    /// With the m³/s that pass their masks.
    others: Vec<(Mouth, f64)>,
}

impl Encounters {
    #[inline]
    pub fn add(&mut self, mouth: Mouth, [spreaders, emission]: [f64; 2], intake: f64) {
        if spreaders * emission > 0.0 {
            self.spreaders.push((mouth, spreaders * emission));
            self.count += spreaders;
        }
        if intake > 0.0 {
            self.others.push((mouth, intake));
        }
    }

    /// The spreaders themselves if they are few, and otherwise some that stand for equal shares of what all give off.
    fn samples(&self, turn: u64, spacing: f64) -> Vec<(Mouth, f64)> {
        let most = (2.0 * self.count).ceil().clamp(2.0, MOST_SAMPLES);
        if self.spreaders.len() <= most as usize && self.spreaders.iter().all(|(mouth, _)| !mouth.is_spread) {
            return self.spreaders.clone();
        }
        let [phase, x, y] = TURNS.map(|step| (0.5 + step * turn as f64).fract());
        let each = self.spreaders.iter().map(|(_, emission)| emission).sum::<f64>() / most;
        let (mut samples, mut so_far) = (Vec::new(), 0.0);
        for (mouth, emission) in &self.spreaders {
            so_far += emission;
            while (samples.len() as f64 + phase) * each < so_far {
                let within = if mouth.is_spread { point(x - 0.5, y - 0.5) * spacing } else { Point::default() };
                samples.push((Mouth { at: mouth.at + within, ..*mouth }, each));
            }
        }
        samples
    }

    /// The quanta a second that all inhale on a floor. `turn` counts the times.
    pub fn on_floor(&self, walls: &Walls, lattice: &Lattice, turn: u64, constants: &Constants) -> f64 {
        let reach = constants.close_distance;
        let of = |(spreader, emission): (Mouth, f64)| {
            let near = Bounds::between(spreader.anchor, spreader.anchor).grown(reach + 2.0 * lattice.spacing);
            let walls: Vec<[Point; 2]> = walls.near(near).collect();
            let intake = |(other, intake): &(Mouth, f64)| {
                let squared = (other.at - spreader.at).dot(other.at - spreader.at);
                // A density has people everywhere, but so near there is only room for the spreader.
                let least = if spreader.is_spread || other.is_spread { NEAREST } else { 0.0 };
                let is_near = squared <= reach * reach && squared > least * least;
                let is_seen = || !walls.iter().any(|wall| segments_cross([spreader.anchor, other.anchor], *wall));
                (is_near && is_seen()).then(|| intake * concentration(squared.sqrt(), constants))
            };
            emission * self.others.iter().filter_map(intake).sum::<f64>()
        };
        self.samples(turn, lattice.spacing).into_iter().map(of).sum()
    }

    /// The same on a connector, where people are so many metres `aside` from each other on average.
    pub fn aboard(&self, aside: f64, turn: u64, constants: &Constants) -> f64 {
        let of = |(spreader, emission): (Mouth, f64)| {
            let distances =
                self.others.iter().map(|(other, intake)| (aside.hypot(other.at.distance(spreader.at)), intake));
            let near = distances.filter(|(distance, _)| *distance <= constants.close_distance);
            emission * near.map(|(distance, intake)| intake * concentration(distance, constants)).sum::<f64>()
        };
        self.samples(turn, 0.0).into_iter().map(of).sum()
    }
}

/// Quanta per m³ at a distance from someone who gives off one a second.
fn concentration(distance: f64, constants: &Constants) -> f64 {
    HOUR / constants.standing_breathing / (1.0 + constants.close_dilution * distance.max(NEAREST).powi(3))
}
