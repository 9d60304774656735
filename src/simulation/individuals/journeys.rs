//! What is kept of each individual's journey.

use super::person::Person;
use crate::crowd::Carried;
use crate::scenario::{Group, Plan};

/// One row of `people.csv`. Times are in seconds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Journey {
    /// Their number, from 1 in the order of coming in.
    pub person: usize,
    /// The name of their group. A schedule's passengers are `departing`, `transferring` or `arriving`.
    pub group: String,
    /// When they came onto the floor.
    pub entered: f64,
    /// When they left it; `None` while they are inside, or if an edit has made them a part of the density.
    pub left: Option<f64>,
    /// The name of the exit that they left by. Those who missed their flight have none.
    pub exit: Option<String>,
    /// The time that they lost against walking freely, in queues and crowds and outside a full source.
    pub queued: f64,
    /// Their level of exposure, which is 1 for a spreader.
    pub exposure: f64,
    /// The name of the flight that they came for, or else of the one that they came by.
    pub flight: Option<String>,
    /// The quanta that they have inhaled from the room's air. It is zero for a spreader, and without `air`.
    pub dose: f64,
}

impl Person {
    /// Someone in a line has lost the time since they could have been at its head.
    pub(super) fn queued_by(&self, time: f64) -> f64 {
        self.queued.max(0.0) + self.ticket().map_or(0.0, |ticket| (time - ticket.due).max(0.0))
    }

    pub(super) fn journey(&self, plan: &Plan, time: f64) -> Journey {
        let Group { name, trip, .. } = &plan.groups[self.stream.group];
        Journey {
            person: self.number,
            group: trip.as_ref().map_or_else(|| name.clone(), |trip| trip.passengers.name().into()),
            flight: trip.as_ref().map(|trip| trip.flight.clone()),
            dose: self.tally.mean_dose(),
            entered: self.entered,
            left: None,
            exit: None,
            queued: self.queued_by(time),
            exposure: ((self.tally[Carried::Spreaders] + self.tally[Carried::Exposure]) / self.weight()).min(1.0),
        }
    }
}
