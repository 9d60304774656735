//! How far each key can go from its best value and still fit about as well, while the others make up for it.

use super::linear::{Linear, dot};
use super::noise::Noise;
use super::trials::{Place, Trial, Trials, moved};

const REACH: f64 = 0.06;
/// For each end of each range.
const PROBES: usize = 4;

pub fn most_runs(keys: usize) -> usize {
    2 * keys * (1 + PROBES)
}

struct Profile<'a> {
    best: &'a Trial,
    linear: Linear,
    noise: &'a Noise,
}

/// How far from the best a key was, and how much worse that fitted. An excess of 1 is the end of the range.
#[derive(Clone, Copy)]
struct Sounding {
    distance: f64,
    excess: f64,
}

/// The search for one end of one key's range.
struct End {
    key: usize,
    /// Down is -1, and up is 1.
    way: f64,
    /// The distance to the end of what may be tried.
    room: f64,
    /// How the best place for the others moves with the distance.
    valley: Place,
    inside: Sounding,
    outside: Option<Sounding>,
    estimate: f64,
    is_found: bool,
}

impl Profile<'_> {
    /// A trial's excess once the other keys have made up for this one, each within some reach, and where they then are.
    fn made_up(&self, trial: &Trial, key: usize, reach: f64) -> (f64, Place) {
        let room = |own: usize| [-trial.at[own].min(reach), (1.0 - trial.at[own]).min(reach)];
        let limits = |own: usize| if own == key { [0.0; 2] } else { room(own) };
        let step = self.linear.best_step(&trial.residuals, limits);
        let residuals = self.linear.after(&trial.residuals, &step);
        let change: Vec<f64> = residuals.iter().zip(&self.best.residuals).map(|(own, best)| own - best).collect();
        let rise = (dot(&residuals, &residuals) - self.best.squares).max(0.0);
        ((rise / self.noise.allowance(&change)).sqrt(), moved(&trial.at, &step, 1.0))
    }

    /// Where the end would be if the residuals were linear.
    fn end(&self, key: usize, way: f64) -> End {
        let slope = &self.linear.slopes[key];
        let mut valley = self.linear.best_step(slope, |own| if own == key { [0.0; 2] } else { [-10.0, 10.0] });
        let change = self.linear.after(slope, &valley);
        valley[key] = 1.0;
        valley.iter_mut().for_each(|own| *own *= way);
        let room = if way < 0.0 { self.best.at[key] } else { 1.0 - self.best.at[key] };
        let estimate = (self.noise.allowance(&change) / dot(&change, &change)).sqrt().min(room);
        let inside = Sounding { distance: 0.0, excess: 0.0 };
        End { key, way, room, valley, inside, outside: None, estimate, is_found: room == 0.0 }
    }
}

impl End {
    /// A flat stretch before a steep one would hold the estimate back, so a probe keeps off the inner side.
    fn next_distance(&self) -> f64 {
        let inner = self.inside.distance;
        self.estimate.max(self.outside.map_or(0.0, |outside| inner + 0.35 * (outside.distance - inner)))
    }

    fn hear(&mut self, sounding: Sounding) {
        if sounding.excess > 1.0 {
            self.outside = Some(sounding);
        } else {
            self.inside = sounding;
        }
        let Sounding { distance, excess } = self.inside;
        self.estimate = match self.outside {
            Some(outside) => distance + (outside.distance - distance) * (1.0 - excess) / (outside.excess - excess),
            None => (distance / excess.max(0.3)).min(self.room),
        };
        self.is_found = (sounding.excess - 1.0).abs() < 0.1 || distance >= self.room;
    }
}

/// By key, the lowest and the highest share. Each end is tried by real runs, since a crowd is far from linear.
pub fn ranges(trials: &mut Trials, best: &Trial, noise: &Noise) -> Vec<[f64; 2]> {
    let profile = Profile { best, linear: trials.linearised(best, REACH), noise };
    let mut ends: Vec<End> = (0..trials.keys).flat_map(|key| [-1.0, 1.0].map(|way| profile.end(key, way))).collect();
    for _ in 0..PROBES {
        let open: Vec<&mut End> = ends.iter_mut().filter(|end| !end.is_found).collect();
        let places: Vec<Place> = open.iter().map(|end| moved(&best.at, &end.valley, end.next_distance())).collect();
        for (end, trial) in open.into_iter().zip(trials.try_all(&places)) {
            let (distance, made_up) = (end.next_distance(), trial.map(|trial| profile.made_up(&trial, end.key, 1.0)));
            if let Some((_, place)) = made_up.as_ref().filter(|_| distance > 0.01) {
                end.valley = place.iter().zip(&best.at).map(|(own, best)| (own - best) / distance).collect();
            }
            // After a failed run, the next is tried about half way there.
            end.hear(Sounding { distance, excess: made_up.map_or(2.0, |(excess, _)| excess) });
        }
    }
    // Any other trial that fits as well widens the range, also one in another hollow, where the slopes do not hold.
    let range = |key: usize| {
        let found = ends.iter().filter(|end| end.key == key).map(|end| best.at[key] + end.way * end.estimate);
        let others = trials.all().filter(|trial| profile.made_up(trial, key, 0.0).0 <= 1.0).map(|trial| trial.at[key]);
        found.chain(others).fold([1.0, 0.0], |[low, high]: [f64; 2], own| [low.min(own), high.max(own)])
    };
    (0..trials.keys).map(range).collect()
}
