//! The waits of those whom a stop has served, kept as they come.

use std::collections::VecDeque;

use super::counter::time_between;
use crate::simulation::passing::HeldUp;

/// Each bin of the histogram is this share longer than the last, counted from a second before zero.
const BIN: f64 = 0.005;
/// Fewer people than this have no wait to speak of.
const NEXT_TO_NOBODY: f64 = 0.01;
/// Those who are missing from a queue give up their places over so many seconds, so that a lull costs nobody theirs.
const GIVING_UP: f64 = 5.0;

#[derive(Clone, Debug, Default)]
pub struct Waits {
    people: f64,
    seconds: f64,
    longest: f64,
    histogram: Vec<f64>,
}

impl Waits {
    /// So many people have each waited so long.
    pub fn add(&mut self, people: f64, seconds: f64) {
        if people <= 0.0 {
            return;
        }
        let seconds = seconds.max(0.0);
        self.people += people;
        self.seconds += people * seconds;
        self.longest = self.longest.max(seconds);
        let bin = (seconds.ln_1p() / BIN) as usize;
        self.histogram.resize(self.histogram.len().max(bin + 1), 0.0);
        self.histogram[bin] += people;
    }

    pub fn join(mut self, other: &Self) -> Self {
        (self.people, self.seconds) = (self.people + other.people, self.seconds + other.seconds);
        self.longest = self.longest.max(other.longest);
        self.histogram.resize(self.histogram.len().max(other.histogram.len()), 0.0);
        self.histogram.iter_mut().zip(&other.histogram).for_each(|(sum, people)| *sum += people);
        self
    }

    /// The people, and the seconds that they have waited in all.
    pub fn sums(&self) -> [f64; 2] {
        [self.people, self.seconds]
    }

    /// Of the people, those who have waited no longer than so many seconds.
    pub fn share_within(&self, seconds: f64) -> f64 {
        let place = seconds.ln_1p() / BIN;
        let below = |(bin, people): (usize, &f64)| people * (place - bin as f64).clamp(0.0, 1.0);
        if self.longest() <= seconds {
            1.0
        } else {
            self.histogram.iter().enumerate().map(below).sum::<f64>() / self.people
        }
    }

    pub fn mean(&self) -> f64 {
        if self.people > NEXT_TO_NOBODY { self.seconds / self.people } else { 0.0 }
    }

    pub fn longest(&self) -> f64 {
        if self.people > NEXT_TO_NOBODY { self.longest } else { 0.0 }
    }

    /// The wait that a share of the people did not exceed.
    pub fn of_share(&self, share: f64) -> f64 {
        let mut left = share * self.people;
        for (bin, &people) in self.histogram.iter().enumerate() {
            if people > 0.0 && people >= left {
                return ((bin as f64 + left / people) * BIN).exp_m1().min(self.longest());
            }
            left -= people;
        }
        self.longest()
    }
}

/// The waits at one stop. A density has no order, so its people are taken to be served as they came.
#[derive(Clone, Debug, Default)]
pub struct Queue {
    pub waits: Waits,
    /// Of those served, the ones who told their own waits.
    told: f64,
    /// The rest of those served, and the queue's length, at the last look.
    served: f64,
    length: f64,
    /// The time that someone would have lost who had been in the queue all along.
    clock: f64,
    /// Times by that clock, with the number who had come by then, back to the last who was served.
    arrivals: VecDeque<(f64, f64)>,
}

impl Queue {
    pub(super) fn tell(&mut self, people: f64, seconds: f64) {
        self.told += people;
        self.waits.add(people, seconds);
    }

    /// Takes the count of all who have been served, and the density's queue, some seconds after the last.
    pub(super) fn look(&mut self, all_served: f64, HeldUp { length, heads }: HeldUp, elapsed: f64) {
        let served = (all_served - self.told).max(self.served);
        if self.arrivals.is_empty() {
            self.arrivals.push_back((self.clock, self.served));
        }
        let had_come = self.arrivals[self.arrivals.len() - 1].1;
        let missing = (had_come - served - heads).max(0.0);
        let come = served + heads + missing * (1.0 - elapsed / GIVING_UP).max(0.0);
        let places = (had_come - self.served) + (come - served);
        let clock = self.clock + elapsed * if places > 1e-9 { (self.length + length) / places } else { 1.0 };
        self.cut_back_to(come);
        self.arrivals.push_back((clock, come));
        let departures = [(self.clock, self.served), (clock, served)];
        while let (Some(&first), Some(&next)) = (self.arrivals.front(), self.arrivals.get(1)) {
            let (from, to) = (first.1.max(self.served), next.1.min(served));
            if to > from {
                let middle = (from + to) / 2.0;
                let wait = time_between(departures[0], departures[1], middle) - time_between(first, next, middle);
                self.waits.add(to - from, wait);
            }
            if next.1 > served {
                break;
            }
            self.arrivals.pop_front();
        }
        (self.served, self.length, self.clock) = (served, length, clock);
    }

    /// The last to have come are the ones who give up.
    fn cut_back_to(&mut self, come: f64) {
        while let [.., before, last] = self.arrivals.make_contiguous()
            && last.1 >= come
        {
            if before.1 < come {
                *last = (time_between(*before, *last, come), come);
                return;
            }
            self.arrivals.pop_back();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_batch_that_is_served_steadily_has_even_waits_whoever_else_tells_theirs() {
        let mut queue = Queue::default();
        queue.look(0.0, HeldUp::of(100.0, 1.0), 0.0);
        for second in 1..=200 {
            let served = f64::from(second) / 2.0;
            queue.tell(1.0, f64::from(second) - 0.5);
            queue.look(served + f64::from(second), HeldUp::of(100.0 - served, 1.0), 1.0);
        }
        let Queue { waits, arrivals, .. } = queue;
        assert!((waits.people - 300.0).abs() < 1e-6 && arrivals.len() == 1);
        for (found, exact) in [(waits.mean(), 100.0), (waits.of_share(0.95), 190.0), (waits.longest(), 200.0)] {
            assert!((found - exact).abs() < 1.0, "{found} for {exact}");
        }
    }
}
