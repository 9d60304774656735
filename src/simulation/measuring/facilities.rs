//! What is measured of the stops that share a queue.

use super::waits::Waits;

/// One individual whom a facility's stop has served.
#[derive(Clone, Copy, Debug, Default)]
pub struct Call {
    /// By its place in the plan at the time.
    pub stop: usize,
    pub time: f64,
    pub people: f64,
    /// The seconds that they had queued.
    pub waited: f64,
    /// The last moment at which they could have been served, and still have caught their flight.
    pub latest: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct FacilityMeter {
    /// Its columns in the series.
    pub queue: usize,
    pub wait: usize,
    /// Those of its stops' counts and queues.
    pub stops: Vec<[usize; 2]>,
    /// The people served and the seconds that they had waited, at the last look.
    pub(super) seen: [f64; 2],
}

impl FacilityMeter {
    /// The mean wait of those who have been served since the last look. Between two of them it stays as it was `before`.
    pub(super) fn recent_wait<'a>(&mut self, waits: impl Iterator<Item = &'a Waits>, queue: f64, before: f64) -> f64 {
        let now = waits.map(Waits::sums).fold([0.0; 2], |sum, own| [sum[0] + own[0], sum[1] + own[1]]);
        let [people, seconds] = [0, 1].map(|part| now[part] - self.seen[part]);
        self.seen = now;
        match people {
            1e-6.. => (seconds / people).max(0.0),
            _ if queue < 0.5 => 0.0,
            _ => before,
        }
    }
}
