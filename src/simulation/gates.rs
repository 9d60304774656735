//! What exits and stops have in common: they take people, some only at a rate.

use std::ops::{Index, IndexMut};

use super::PlanRun;
use crate::crowd::Stream;
use crate::floor::Patch;
use crate::scenario::Plan;

/// A gate that has had nobody to serve can make up for this many seconds of it, so that gaps in a queue cost nothing.
const SLACK: f64 = 0.5;
/// Above this share of its rate, a gate may have a queue that the crush round it keeps from being served.
const NEARLY_FLAT_OUT: f64 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gate {
    Exit(usize),
    Stop(usize),
    /// Of a connector. It ends no way, but has a queue like the others.
    Landing(usize),
}

impl Gate {
    /// In people per second.
    pub fn rate(self, plan: &Plan) -> Option<f64> {
        let per_minute = match self {
            Self::Exit(exit) => plan.exits[exit].per_minute,
            Self::Stop(stop) => plan.stops[stop].per_minute,
            Self::Landing(_) => None,
        };
        per_minute.map(|rate| rate / 60.0)
    }
}

#[derive(Clone, Debug, Default)]
pub struct GateState {
    /// The cells in which people have reached it.
    pub cells: Patch,
    /// Whether it kept anyone waiting in the last step, and when it last did or nearly did.
    pub is_busy: bool,
    pub busy_at: Option<f64>,
    /// The people whom it may serve at once.
    credit: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Gates {
    pub exits: Vec<GateState>,
    pub stops: Vec<GateState>,
    pub landings: Vec<GateState>,
}

impl Index<Gate> for Gates {
    type Output = GateState;

    fn index(&self, gate: Gate) -> &GateState {
        match gate {
            Gate::Exit(exit) => &self.exits[exit],
            Gate::Stop(stop) => &self.stops[stop],
            Gate::Landing(landing) => &self.landings[landing],
        }
    }
}

impl IndexMut<Gate> for Gates {
    fn index_mut(&mut self, gate: Gate) -> &mut GateState {
        match gate {
            Gate::Exit(exit) => &mut self.exits[exit],
            Gate::Stop(stop) => &mut self.stops[stop],
            Gate::Landing(landing) => &mut self.landings[landing],
        }
    }
}

impl Gates {
    pub fn cells_of<'a>(&'a self, some: &'a [Gate]) -> impl Iterator<Item = usize> + 'a {
        some.iter().flat_map(|gate| self[*gate].cells.cells()).map(|(cell, _)| cell)
    }

    /// Of the exits and the stops.
    pub fn is_any_busy(&self) -> bool {
        self.exits.iter().chain(&self.stops).any(|gate| gate.is_busy)
    }
}

impl GateState {
    pub fn on(cells: Patch) -> Self {
        Self { cells, ..Self::default() }
    }

    pub fn note_busy(&mut self, time: f64) {
        self.is_busy = true;
        self.busy_at = Some(time);
    }
}

impl PlanRun {
    /// The streams that are on a gate and bound for it, and the share of their people there whom it takes in a step of
    /// so many seconds. It takes `most` people at most.
    pub(super) fn callers(&mut self, gate: Gate, seconds: f64, most: f64) -> (Vec<Stream>, f32) {
        let cells = &self.gates[gate].cells;
        let present = cells.tiles.iter().flat_map(|(tile, _)| &self.people.tiles[*tile].blocks);
        let is_bound = |stream: &Stream| self.ways.of(*stream).is_some_and(|way| way.gates.contains(&gate));
        let mut streams: Vec<Stream> = present.map(|block| block.stream).filter(is_bound).collect();
        streams.sort_unstable();
        streams.dedup();
        let rate = gate.rate(&self.plan);
        if rate.is_none() && most.is_infinite() {
            self.gates[gate].is_busy = false;
            return (streams, 1.0);
        }
        let count: f64 = streams.iter().map(|stream| self.people.count(*stream, cells)).sum();
        let state = &mut self.gates[gate];
        let credit = rate.map_or(f64::INFINITY, |rate| (state.credit + rate * seconds).min(rate * SLACK.max(seconds)));
        let taken = count.min(credit).min(most);
        state.credit = if rate.is_some() { credit - taken } else { 0.0 };
        state.is_busy = count > credit;
        if state.is_busy || rate.is_some_and(|rate| taken > NEARLY_FLAT_OUT * rate * seconds) {
            state.busy_at = Some(self.time);
        }
        (streams, if taken < count { (taken / count) as f32 } else { 1.0 })
    }
}
