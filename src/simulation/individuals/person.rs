//! One individual.

use std::sync::Arc;

use super::draws::{Deal, Trait, inverse};
use super::spots::Spot;
use crate::crowd::{Stream, Tally};
use crate::floor::{Field, Position};
use crate::scenario::limits::MAX_TIME;
use crate::scenario::{Group, Plan, Point};
use crate::simulation::itinerary::Stage;
use crate::simulation::site::Goal;

/// Nobody's free speed is below this share of their group's mean.
const SLOWEST: f64 = 0.2;

/// The end of a delay that counts from an alarm, until that has sounded. An infinite one is for those who stand for good.
pub(super) const AFTER_THE_ALARM: f64 = f64::MAX;

/// What people line up for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Post {
    Goal(Goal),
    Landing(usize),
}

/// A place in a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ticket {
    /// They rise over all lines together.
    pub number: u64,
    /// When its holder would have reached the post by walking freely.
    pub due: f64,
    /// Whether their turn is so near that they walk up to the post, and whether they are there.
    pub is_called: bool,
    pub is_there: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Activity {
    /// They have not set off, or they wait in a stop.
    Pausing {
        since: f64,
        until: f64,
    },
    Walking,
    /// They move with the flow of that stream, to which they have added themselves.
    InCrowd {
        shadow: Stream,
    },
    Queueing(Ticket),
    /// Between two landings. On a stairway they have come so many metres.
    Riding {
        from: usize,
        to: usize,
        metres: f64,
    },
    /// The record is free for someone else.
    Gone,
}

#[derive(Clone, Debug)]
pub struct Person {
    /// From 1, in the order of coming in.
    pub number: usize,
    pub stream: Stream,
    /// Their weight, which is 1 but for the last of a crowd such as 12.5, and what they carry.
    pub tally: Tally,
    pub activity: Activity,
    /// On a connector, where they got on.
    pub position: Position,
    /// In m/s.
    pub velocity: Point,
    pub(super) free_speed: f64,
    pub(super) deal: Deal,
    pub(super) index: usize,
    /// The time up to which they have moved. It lags when something has happened to them within a step.
    pub(super) clock: f64,
    pub(super) post: Option<Post>,
    /// The walk to their post, or to the goals that they have chosen instead of one, in cells.
    pub(super) approach: Option<Arc<Field>>,
    /// Whether they follow that, and not the route that all of their way share.
    pub(super) has_chosen: bool,
    /// Whether they have come off a stairway and go straight on to the next.
    pub(super) is_merging: bool,
    pub(super) spot: Option<Spot>,
    /// The corners of their way to it, the last first.
    pub(super) path: Vec<Point>,
    /// People per m² round them: all others, and what they add themselves.
    pub(super) around: [f32; 2],
    /// The same of the others who walk, and of the density.
    pub(super) crowding: f64,
    /// The share of their free speed that those others leave them.
    pub(super) pace: f64,
    /// How far they step to the left for each metre, to keep out of those others' way.
    pub(super) lean: f64,
    pub(super) entered: f64,
    /// The seconds that they have lost against walking freely: in all, and for the stop that they are heading for.
    pub(super) queued: f64,
    pub(super) held: f64,
}

impl Person {
    pub fn weight(&self) -> f64 {
        self.tally.people
    }

    pub fn is_on_floor(&self) -> bool {
        !matches!(self.activity, Activity::Riding { .. } | Activity::Gone)
    }

    pub fn shadow(&self) -> Option<Stream> {
        if let Activity::InCrowd { shadow } = self.activity { Some(shadow) } else { None }
    }

    pub fn is_in_crowd(&self) -> bool {
        self.shadow().is_some()
    }

    /// Whether they are on the move, by themselves or in a crowd.
    pub(super) fn is_under_way(&self) -> bool {
        self.activity == Activity::Walking || self.is_in_crowd()
    }

    /// The exit or the stop that they have chosen.
    pub(super) fn goal(&self) -> Option<Goal> {
        if let Some(Post::Goal(goal)) = self.post { Some(goal) } else { None }
    }

    pub(super) fn ticket(&self) -> Option<Ticket> {
        if let Activity::Queueing(ticket) = self.activity { Some(ticket) } else { None }
    }

    /// In a line, and with nowhere to stand. They block whatever has let them out.
    pub(super) fn is_stranded(&self) -> bool {
        self.spot.is_none() && self.ticket().is_some_and(|ticket| !ticket.is_called)
    }

    /// On plain floor, in m/s.
    pub(super) fn speed(&self, plan: &Plan) -> f64 {
        self.free_speed * plan.model.quality
    }

    /// Takes their speed from their group's normal distribution, and joins the class that is nearest to it.
    pub(super) fn take_speed(&mut self, plan: &Plan) {
        let group = &plan.groups[self.stream.group];
        let classes = group.speed_classes(&plan.model);
        (self.free_speed, self.stream.class) = (classes[0].0, 0);
        if let [(mean, _), (_, slow), (_, fast)] = classes[..] {
            let quantile = self.deal.quantile(self.index, Trait::Speed);
            let normal = |deviations: f64| 0.5 * libm::erfc(-deviations / std::f64::consts::SQRT_2);
            self.free_speed = (mean + group.speed_spread * inverse(normal, quantile, [-4.0, 4.0])).max(SLOWEST * mean);
            self.stream.class = usize::from(quantile < slow) + 2 * usize::from(quantile > 1.0 - fast);
        }
    }

    /// The first leg from some leg on that they do not skip.
    pub(super) fn next_leg(&self, plan: &Plan, first: usize) -> usize {
        let via = &plan.groups[self.stream.group].via;
        let calls = |leg: &usize| self.deal.quantile(self.index, Trait::Visit(*leg)) < via[*leg].share;
        (first..via.len()).find(calls).unwrap_or(via.len())
    }

    /// In seconds.
    pub(super) fn delay(&self, group: &Group) -> f64 {
        let quantile = || self.deal.quantile(self.index, Trait::Delay);
        group.delay.map_or(0.0, |delay| inverse(|seconds| delay.share_gone(seconds), quantile(), [0.0, 2.0 * MAX_TIME]))
    }

    /// Stands from some time on, for as long as their stage asks.
    pub(super) fn pause(&mut self, plan: &Plan, since: f64) {
        let group = &plan.groups[self.stream.group];
        let until = match Stage::of(self.stream) {
            Stage::Waiting { leg } => group.via[leg].end_of_wait(since),
            _ if group.standing => f64::INFINITY,
            _ if group.delay_from.is_some() => AFTER_THE_ALARM,
            _ => since + self.delay(group),
        };
        (self.activity, self.velocity) = (Activity::Pausing { since, until }, Point::default());
    }

    /// Books lost time. It counts for a stop only while that `has_queue`.
    pub(super) fn lose(&mut self, seconds: f64, has_queue: bool) {
        self.queued += seconds;
        self.held += if has_queue { seconds } else { 0.0 };
    }
}
