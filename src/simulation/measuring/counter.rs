//! Running counts that can tell when they passed a value.

use std::collections::VecDeque;

use crate::simulation::setting::Interval;

/// A running count, with enough of its past to tell when it passed any value.
#[derive(Clone, Debug, Default)]
pub struct Counter {
    pub total: f64,
    past: Vec<(f64, f64)>,
}

impl Counter {
    /// Counts people who passed between two times.
    pub fn add(&mut self, people: f64, Interval { from, to }: Interval) {
        let (noted_at, noted) = self.past.last().copied().unwrap_or((-1.0, 0.0));
        let before = self.total;
        self.total += people;
        if (self.total - noted).abs() >= 0.005_f64.max(self.total.abs() * 1e-3) {
            if noted_at < from {
                self.past.push((from, before));
            }
            self.past.push((to, self.total));
        }
    }

    /// When the count first came as far from zero as `people`.
    pub fn time_of(&self, people: f64) -> Option<f64> {
        let after = self.past.iter().position(|(_, count)| count / people >= 1.0 - 1e-9)?;
        Some(time_between(self.past[after.saturating_sub(1)], self.past[after], people))
    }

    /// People per second between the 10% and the 90% person; zero if next to nobody has passed.
    pub fn flow(&self) -> f64 {
        // An individual passes all at once, so the count is taken as it stands when they have.
        let at_share = |share: f64| {
            let after = self.past.iter().position(|(_, count)| count / self.total >= share - 1e-9)?;
            let [before, after] = [self.past[after.saturating_sub(1)], self.past[after]];
            Some(if before.0 == after.0 {
                after
            } else {
                (time_between(before, after, share * self.total), share * self.total)
            })
        };
        match [0.1, 0.9].map(at_share) {
            [Some(first), Some(last)] if last.0 > first.0 && self.total.abs() > 0.25 => {
                (last.1 - first.1) / (last.0 - first.0)
            }
            _ => 0.0,
        }
    }
}

/// When a count had a value, from the times and counts before and after.
pub(super) fn time_between((t0, n0): (f64, f64), (t1, n1): (f64, f64), count: f64) -> f64 {
    if n1 == n0 { t1 } else { t0 + (t1 - t0) * (count - n0) / (n1 - n0) }
}

/// Counts those who leave a place, and remembers finely when the last half person did.
#[derive(Clone, Debug, Default)]
pub struct Emptying {
    /// Times and counts. The last is the present count.
    recent: VecDeque<(f64, f64)>,
    /// When the last individual left, however little they weighed.
    last_out: Option<f64>,
}

impl Emptying {
    const FINEST: f64 = 1e-3;

    pub fn add(&mut self, people: f64, Interval { from, to }: Interval) {
        if people <= 0.0 {
            return;
        }
        self.last_out = if from == to { Some(self.last_out.unwrap_or(to).max(to)) } else { self.last_out };
        let (noted_at, before) = self.recent.back().copied().unwrap_or((-1.0, 0.0));
        let total = before + people;
        let second_last = self.recent.len().checked_sub(2).map(|index| self.recent[index].1);
        if second_last.is_some_and(|count| total - count < Self::FINEST) {
            self.recent.pop_back();
        } else if noted_at < from {
            self.recent.push_back((from, before));
        }
        self.recent.push_back((to, total));
        while self.recent.get(1).is_some_and(|(_, count)| *count < total - 0.5) {
            self.recent.pop_front();
        }
    }

    /// Takes those who were expected at a census and not found. Unless that is rounding, an edit has just removed them.
    pub fn add_missing(&mut self, people: f64, time: f64) {
        if people > 0.05 {
            self.add(people, Interval::at(time));
        }
    }

    /// When fewer than half a person remained to leave, given those who remain now, whether they have come yet or not.
    /// `None` if there are more, or never were as many.
    pub fn time(&self, remaining: f64) -> Option<f64> {
        let count = self.recent.back()?.1 + remaining.max(0.0) - 0.5;
        let after = self.recent.iter().position(|(_, own)| *own > count).filter(|_| count >= 0.0);
        let time = after.map(|after| time_between(self.recent[after.saturating_sub(1)], self.recent[after], count));
        time.into_iter().chain(self.last_out.filter(|_| remaining < 0.5)).reduce(f64::max)
    }
}
