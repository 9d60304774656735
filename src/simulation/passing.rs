//! What the parts of a run tell its meters. Nothing that measures can therefore change how anyone moves.

use std::ops::{AddAssign, Mul};

use crate::crowd::{Stream, Tally};
use crate::floor::Tile;

/// Whoever loses this share of their free speed, or more, stands wholly in a queue.
pub const IN_A_QUEUE: f64 = 0.25;

/// Some people who queue.
#[derive(Clone, Copy, Debug, Default)]
pub struct HeldUp {
    /// Each counts by the share of their free speed that they lose, so this is the time that they lose in a second.
    pub length: f64,
    /// Their number.
    pub heads: f64,
}

impl HeldUp {
    /// So many people who each lose a share of their free speed.
    pub fn of(people: f64, share: f64) -> Self {
        Self { length: people * share, heads: people * (share / IN_A_QUEUE).min(1.0) }
    }
}

impl AddAssign for HeldUp {
    fn add_assign(&mut self, other: Self) {
        self.length += other.length;
        self.heads += other.heads;
    }
}

impl Mul<f64> for HeldUp {
    type Output = Self;

    fn mul(self, share: f64) -> Self {
        Self { length: self.length * share, heads: self.heads * share }
    }
}

pub enum Passing {
    /// People have come onto a storey, by a crowd or a source.
    Entered {
        group: usize,
        storey: usize,
        people: f64,
    },
    Left {
        group: usize,
        exit: usize,
        tally: Tally,
    },
    /// Passengers have been taken off a storey, as their gate has closed. With no queue at all, would they have been late too?
    Missed {
        group: usize,
        storey: usize,
        tally: Tally,
        came_late: bool,
    },
    Served {
        stop: usize,
        people: f64,
    },
    /// Some of those who are `Served` in the same step know how long they have queued.
    Waited {
        stop: usize,
        people: f64,
        seconds: f64,
        /// At a facility, the last moment at which they could have been served and still have caught their flight.
        latest: Option<f64>,
    },
    Boarded {
        landing: usize,
        people: f64,
    },
    Alighted {
        landing: usize,
        people: f64,
    },
    /// What an individual has done at a known time.
    Individual {
        time: f64,
        passing: Box<Self>,
    },
    /// The individual with that number has left a cell by a side, on a tile that is counted.
    Stepped {
        person: usize,
        cell: usize,
        side: usize,
        people: f64,
    },
    /// Those who wait have left each cell of a tile by each side, in search of room.
    Shifted {
        tile: usize,
        stream: Stream,
        outflow: Box<[Tile; 4]>,
    },
}
