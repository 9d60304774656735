//! Who has come and gone, by group.

use super::counter::{Counter, Emptying};
use crate::crowd::Tally;
use crate::simulation::setting::Interval;
use crate::simulation::succession::carry_over;

/// One group's comings and goings.
#[derive(Clone, Debug, Default)]
pub struct Account {
    pub entered: f64,
    pub left: Tally,
    /// Those of them who missed their flight, and those who would have with no queue at all.
    pub missed: f64,
    pub came_late: f64,
    /// As counted at the last census, and kept up since.
    pub inside: f64,
    pub emptying: Emptying,
}

#[derive(Clone, Debug, Default)]
pub struct Ledger {
    pub accounts: Vec<Account>,
    /// Those who had left when their group was deleted or begun again.
    retired: Tally,
    /// Those whom an exit has taken.
    pub departures: Counter,
    /// The same, and the walkers whom an edit has taken away.
    pub emptying: Emptying,
}

impl Ledger {
    /// Carries the accounts over to a list of so many groups.
    pub(super) fn regroup(&mut self, successors: &[Option<usize>], count: usize) {
        let retiring = self.accounts.iter().zip(successors).filter(|(_, successor)| successor.is_none());
        retiring.for_each(|(account, _)| self.retired += account.left);
        carry_over(&mut self.accounts, successors, count);
    }

    pub(super) fn enter(&mut self, group: usize, people: f64) {
        self.accounts[group].entered += people;
        self.accounts[group].inside += people;
    }

    /// They must also `leave`.
    pub(super) fn miss(&mut self, group: usize, people: f64, came_late: bool) {
        self.accounts[group].missed += people;
        self.accounts[group].came_late += if came_late { people } else { 0.0 };
    }

    /// Takes all who have left in a step, by group.
    pub(super) fn leave(&mut self, groups: impl Iterator<Item = (usize, Tally)>, during: Interval) {
        let mut all = 0.0;
        for (group, tally) in groups {
            let account = &mut self.accounts[group];
            account.left += tally;
            account.inside -= tally.people;
            account.emptying.add(tally.people, during);
            all += tally.people;
        }
        self.departures.add(all, during);
        self.emptying.add(all, during);
    }

    pub fn left(&self) -> Tally {
        self.accounts.iter().map(|account| account.left).sum::<Tally>() + self.retired
    }

    pub fn entered(&self) -> f64 {
        self.accounts.iter().fold(self.retired.people, |sum, account| sum + account.entered)
    }
}
