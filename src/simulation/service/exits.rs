//! Exits take those who may use them, and some close after so many.

use super::Service;
use super::state::ExitState;
use crate::scenario::{Exit, Plan};
use crate::simulation::passing::Passing;
use crate::simulation::setting::Setting;
use crate::simulation::site::Goal;
use crate::simulation::walkers::Walkers;

/// An exit that has fewer places left than this is full.
const NO_PLACE: f64 = 1e-4;

impl ExitState {
    pub fn places_left(&self, exit: &Exit) -> f64 {
        exit.closes_after.map_or(f64::INFINITY, |most| (most - self.taken).max(0.0))
    }
}

impl Service {
    pub fn let_out(&mut self, setting: Setting, walkers: &mut Walkers) {
        for (exit, state) in self.exits.iter_mut().enumerate() {
            let most = state.places_left(&setting.site.plan.exits[exit]);
            let (streams, [_, share]) = state.server.callers(setting, walkers, Goal::Exit(exit), (most, |_| true));
            for (tile, cells) in setting.site.cells(Goal::Exit(exit)).tiles.iter().filter(|_| !streams.is_empty()) {
                let shares = cells.map(|cell| cell * share);
                for stream in &streams {
                    let Some(tally) = walkers.people.take(*tile, *stream, &shares).map(|load| load.tally()) else {
                        continue;
                    };
                    state.taken += tally.people;
                    walkers.report(Passing::Left { group: stream.group, exit, tally });
                }
            }
        }
    }

    /// The exits that are to close as they are full, and those that are to open again as an edit has given them more
    /// places. Each is given once.
    pub fn exits_to_switch(&mut self, plan: &Plan) -> Vec<usize> {
        let is_due = |(index, (state, exit)): (usize, (&mut ExitState, &Exit))| {
            let is_full = state.places_left(exit) < NO_PLACE;
            let is_due = exit.open == is_full && state.is_spent != is_full;
            state.is_spent ^= is_due;
            is_due.then_some(index)
        };
        self.exits.iter_mut().zip(&plan.exits).enumerate().filter_map(is_due).collect()
    }

    /// An exit that an edit has opened starts its count anew.
    pub fn renew_quotas(&mut self, old: &Plan, new: &Plan) {
        for (state, exit) in self.exits.iter_mut().zip(&new.exits).filter(|(_, exit)| exit.open) {
            if old.exits.iter().any(|was| was.name == exit.name && !was.open) {
                (state.taken, state.is_spent) = (0.0, false);
            }
        }
    }
}
