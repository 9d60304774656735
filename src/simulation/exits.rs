//! Exits take those who may use them, and some close after so many.

use super::PlanRun;
use super::gates::Gate;
use super::plan_run::tally;
use crate::scenario::{Change, Plan};

/// An exit that has fewer places left than this is full.
const NO_PLACE: f64 = 1e-4;

/// What counts towards an exit's `closes_after`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Quota {
    /// Its count when it was last opened.
    opened_at: f64,
    /// Whether it was the count that closed it.
    is_spent: bool,
}

impl PlanRun {
    fn taken_by(&self, exit: usize) -> f64 {
        self.meters.counters[self.meters.exits[exit]].total
    }

    fn quota(&self, exit: usize) -> Quota {
        self.quotas.get(&self.plan.exits[exit].name).copied().unwrap_or_default()
    }

    fn places_left(&self, exit: usize) -> f64 {
        let left = |most: f64| (most - self.taken_by(exit) + self.quota(exit).opened_at).max(0.0);
        self.plan.exits[exit].closes_after.map_or(f64::INFINITY, left)
    }

    pub(super) fn let_out(&mut self, during: [f64; 2]) {
        let mut by_group = vec![0.0; self.accounts.len()];
        for exit in 0..self.plan.exits.len() {
            let (streams, share) = self.callers(Gate::Exit(exit), during[1] - during[0], self.places_left(exit));
            let mut passed = 0.0;
            for (tile, cells) in self.gates.exits[exit].cells.tiles.iter().filter(|_| !streams.is_empty()) {
                let shares = cells.map(|cell| cell * share);
                for stream in &streams {
                    let taken = self.people.take(*tile, *stream, &shares).map(|load| tally(&load)).unwrap_or_default();
                    self.accounts[stream.group].left += taken;
                    by_group[stream.group] += taken.people;
                    passed += taken.people;
                }
            }
            self.meters.counters[self.meters.exits[exit]].add(passed, during);
            if passed > 0.0 {
                self.storeys.depart(self.plan.storey_of(&self.plan.exits[exit].storey), passed, during);
            }
        }
        let walkers = self.walkers();
        let passed = by_group.iter().sum();
        note_emptying(&mut self.emptied_at, walkers, passed, during);
        self.departures.add(passed, during);
        for (account, passed) in self.accounts.iter_mut().zip(by_group) {
            note_emptying(&mut account.emptied_at, account.inside, passed, during);
            account.inside -= passed;
        }
    }

    /// Closes the exits that are full, and opens them again if an edit has given them more places. This follows from
    /// the plan, so it is no part of the history.
    pub(super) fn close_full_exits(&mut self) {
        for exit in 0..self.plan.exits.len() {
            let quota = self.quota(exit);
            let is_full = self.places_left(exit) < NO_PLACE;
            let change = match self.plan.exits[exit].open {
                true if is_full && !quota.is_spent => Change::CloseExit,
                false if !is_full && quota.is_spent => Change::OpenExit,
                _ => continue,
            };
            let name = self.plan.exits[exit].name.clone();
            if let Err(cause) = self.make(&change(name.clone())) {
                self.warnings.push(format!("the exit `{name}` is full at {:.1} s, but stays: {cause}", self.time));
            }
            self.quotas.insert(name, Quota { is_spent: is_full, ..quota });
        }
    }

    /// An exit that has been opened starts its count anew.
    pub(super) fn renew_quotas(&mut self, old: &Plan) {
        for (index, exit) in self.plan.exits.iter().enumerate().filter(|(_, exit)| exit.open) {
            if old.exits.iter().any(|was| was.name == exit.name && !was.open) {
                self.quotas.insert(exit.name.clone(), Quota { opened_at: self.taken_by(index), is_spent: false });
            }
        }
    }
}

/// While anyone is inside the time moves along with the run, so it also holds if they vanish in an edit.
pub fn note_emptying(emptied_at: &mut f64, inside: f64, passed: f64, [from, to]: [f64; 2]) {
    if inside >= 0.5 {
        *emptied_at = from + (to - from) * ((inside - 0.5) / passed.max(1e-300)).min(1.0);
    }
}
