//! Copies of the runs along their way, from which any earlier moment is reached again.

use super::lane::Lane;

/// The most that the copies may take. When they would take more, every other one goes.
const BUDGET: usize = 512 << 20;
const MOST_COPIES: usize = 128;

#[derive(Default)]
pub struct Checkpoints {
    /// In order of time.
    copies: Vec<(f64, Vec<Lane>)>,
    interval: f64,
}

impl Checkpoints {
    /// Keeps a copy if one is due.
    pub fn offer(&mut self, time: f64, lanes: &[Lane]) {
        let bytes = |lanes: &[Lane]| lanes.iter().map(Lane::bytes).sum::<usize>();
        if self.copies.last().is_some_and(|(last, _)| time <= last + self.interval) {
            return;
        }
        if self.copies.is_empty() {
            self.interval = lanes.first().map_or(1.0, |lane| 32.0 * lane.simulation.time_step());
        }
        let needed = bytes(lanes);
        while self.copies.len() > 1
            && (self.copies.len() >= MOST_COPIES
                || self.copies.iter().map(|(_, lanes)| bytes(lanes)).sum::<usize>() + needed > BUDGET)
        {
            self.copies = std::mem::take(&mut self.copies).into_iter().step_by(2).collect();
            self.interval *= 2.0;
        }
        // The first copy is kept whatever its size, since without it there is no way back at all.
        if self.copies.is_empty() || 2 * needed <= BUDGET {
            self.copies.push((time, lanes.to_vec()));
        }
    }

    pub fn before(&self, time: f64) -> Option<&(f64, Vec<Lane>)> {
        self.copies.iter().rfind(|(taken, _)| *taken <= time).or(self.copies.first())
    }

    /// An edit makes what came after it untrue.
    pub fn forget_after(&mut self, time: f64) {
        self.copies.retain(|(taken, _)| *taken <= time);
    }

    /// A second lane shares the first one's past.
    pub fn set_lanes(&mut self, count: usize) {
        self.copies.iter_mut().for_each(|(_, lanes)| lanes.resize(count, lanes[0].clone()));
    }
}
