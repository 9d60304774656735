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
    /// The people whom it may serve at once.
    credit: f64,
}

impl Server {
    pub fn note_busy(&mut self, time: f64) {
        (self.is_busy, self.busy_at) = (true, Some(time));
    }

    /// The streams that are on its goal and bound for it, and the share of their people there whom it takes in this
    /// step. It takes `most` people at most.
    pub fn callers(&mut self, setting: Setting, walkers: &Walkers, goal: Goal, most: f64) -> (Vec<Stream>, f32) {
        let (site, seconds) = (setting.site, setting.during.seconds());
        let (cells, rate) = (site.cells(goal), site.rate(goal));
        let mut streams = walkers.people.streams_on(cells);
        streams.retain(|stream| walkers.router().way(*stream).is_some_and(|way| way.goals().contains(&goal)));
        if rate.is_none() && most.is_infinite() {
            self.is_busy = false;
            return (streams, 1.0);
        }
        let count: f64 = streams.iter().map(|stream| walkers.people.count(*stream, cells)).sum();
        let slack = site.constants().service_slack.max(seconds);
        let credit = rate.map_or(f64::INFINITY, |rate| (self.credit + rate * seconds).min(rate * slack));
        let taken = count.min(credit).min(most);
        self.credit = if rate.is_some() { credit - taken } else { 0.0 };
        self.is_busy = count > credit;
        if self.is_busy || rate.is_some_and(|rate| taken > site.constants().busy_share * rate * seconds) {
            self.busy_at = Some(setting.time());
        }
        (streams, if taken < count { (taken / count) as f32 } else { 1.0 })
    }
}
