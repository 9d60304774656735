//! What exits and stops have in common: they take people, some only at a rate.

use crate::crowd::Stream;
use crate::simulation::setting::Setting;
use crate::simulation::site::Goal;
use crate::simulation::walkers::Walkers;

#[derive(Clone, Debug, Default)]
pub struct Server {
    /// Whether it kept anyone waiting in the last step, and when it last did or nearly did.
    pub is_busy: bool,
    pub busy_at: Option<f64>,
    /// The people whom it may serve at once. It is negative while it makes up for some whom it has taken ahead of time.
    credit: f64,
}

impl Server {
    pub fn note_busy(&mut self, time: f64) {
        (self.is_busy, self.busy_at) = (true, Some(time));
    }

    /// Whether it has kept anyone waiting, or nearly, in the last so many seconds.
    pub fn was_busy(&self, time: f64, seconds: f64) -> bool {
        self.busy_at.is_some_and(|then| time - then < seconds)
    }

    pub fn withhold(&mut self, people: f64) {
        self.credit -= people;
    }

    /// The streams that are on its goal and bound for it, and the shares of their people there whom it takes in this
    /// step: of those who need no place, and of those who do. It has so many `places`.
    pub fn callers(
        &mut self,
        setting: Setting,
        walkers: &Walkers,
        goal: Goal,
        (places, needs_place): (f64, impl Fn(Stream) -> bool),
    ) -> (Vec<Stream>, [f32; 2]) {
        let (site, seconds) = (setting.site, setting.during.seconds());
        let is_open = site.closed_for(goal, setting.during.from) == 0.0;
        let (cells, rate) =
            (site.cells(goal), if is_open { site.rate_at(goal, setting.during.from) } else { Some(0.0) });
        let mut streams = walkers.people.streams_on(cells);
        streams.retain(|stream| {
            !stream.is_shadow() && walkers.router().way(*stream).is_some_and(|way| way.goals().contains(&goal))
        });
        if rate.is_none() && places.is_infinite() {
            (self.is_busy, self.credit) = (false, 0.0);
            return (streams, [1.0; 2]);
        }
        let mut counts = [0.0; 2];
        streams.iter().for_each(|own| counts[usize::from(needs_place(*own))] += walkers.people.count(*own, cells));
        let slack = site.constants().service_slack.max(seconds);
        let credit = rate.map_or(f64::INFINITY, |rate| (self.credit + rate * seconds).min(rate * slack));
        let share_of = |count: f64, most: f64| if most < count { most / count } else { 1.0 };
        let share = share_of(counts[0] + counts[1], credit.max(0.0));
        let shares = [share, share.min(share_of(counts[1], places))];
        let taken = shares[0] * counts[0] + shares[1] * counts[1];
        self.credit = if rate.is_some() { credit - taken } else { 0.0 };
        self.is_busy = share < 1.0;
        if self.is_busy || rate.is_some_and(|rate| taken > site.constants().busy_share * rate * seconds) {
            self.busy_at = Some(setting.time());
        }
        (streams, shares.map(|share| share as f32))
    }
}
