//! Who is in a plan: groups, the stops on their way, and where they start.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Delay, Mask, Model, Shape};

/// A group's call at a stop. People stay for `wait` seconds, and at least `until` that time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Visit {
    /// Empty if `any` names the stops.
    pub stop: String,
    /// Whichever of these is quickest.
    pub any: Vec<String>,
    pub wait: f64,
    pub until: f64,
    /// Of the group. The others go straight on.
    pub share: f64,
}

impl Default for Visit {
    fn default() -> Self {
        Self { stop: String::new(), any: Vec::new(), wait: 0.0, until: 0.0, share: 1.0 }
    }
}

impl Visit {
    pub fn at(stop: &str) -> Self {
        Self { stop: stop.into(), ..Self::default() }
    }

    pub fn stops(&self) -> impl Iterator<Item = &String> {
        Some(&self.stop).filter(|stop| !stop.is_empty()).into_iter().chain(&self.any)
    }

    /// Writes one name as `stop`, and several as `any`.
    pub fn set_stops(&mut self, mut names: Vec<String>) {
        self.stop = if names.len() == 1 { names.remove(0) } else { String::new() };
        self.any = names;
    }

    pub fn end_of_wait(&self, arrival: f64) -> f64 {
        (arrival + self.wait).max(self.until)
    }
}

/// An exit or a connector, and the seconds of detour or waiting that it is worth to a group.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Preference {
    pub name: String,
    pub by: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passengers {
    Departing,
    Transferring,
    Arriving,
}

impl Passengers {
    pub fn name(self) -> &'static str {
        ["departing", "transferring", "arriving"][self as usize]
    }
}

/// What a group that was worked out from a schedule has to do with it.
#[derive(Clone, Debug, PartialEq)]
pub struct Trip {
    pub flight: String,
    pub gate: String,
    pub passengers: Passengers,
    /// When its gate closes, if it boards.
    pub closes: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    pub name: String,
    /// Empty means any open exit.
    #[serde(default)]
    pub exits: Vec<String>,
    /// Stairs, escalators and lifts that it does not use.
    #[serde(default)]
    pub avoid: Vec<String>,
    #[serde(default)]
    pub prefers: Vec<Preference>,
    #[serde(default)]
    pub standing: bool,
    #[serde(default)]
    pub free_speed: Option<f64>,
    /// The standard deviation of free speed, in m/s.
    #[serde(default)]
    pub speed_spread: f64,
    /// Omitted, the model's.
    #[serde(default)]
    pub stress: Option<f64>,
    #[serde(default)]
    pub delay: Option<Delay>,
    /// The alarm from whose first sounding the delay counts. That one does not cut it short.
    #[serde(default)]
    pub delay_from: Option<String>,
    #[serde(default)]
    pub mask: Mask,
    /// The share who wear it. Omitted, all.
    #[serde(default)]
    pub masked: Option<f64>,
    /// In m³ an hour. Omitted, it follows whether they walk or wait.
    #[serde(default)]
    pub breathing: Option<f64>,
    /// The share who cannot be infected.
    #[serde(default)]
    pub immune: f64,
    #[serde(default)]
    pub via: Vec<Visit>,
    #[serde(default)]
    pub crowds: Vec<Crowd>,
    #[serde(default)]
    pub sources: Vec<Source>,
    #[serde(skip)]
    pub trip: Option<Trip>,
}

impl Group {
    /// When its gate closes, if it has a flight to catch.
    pub fn deadline(&self) -> Option<f64> {
        self.trip.as_ref()?.closes
    }

    pub fn has_missed(&self, time: f64) -> bool {
        self.deadline().is_some_and(|closes| time > closes)
    }

    /// Whether any of its crowds or sources has anyone.
    pub fn has_people(&self) -> bool {
        self.crowds.iter().any(|crowd| crowd.people > 0.0) || self.sources.iter().any(|source| source.people > 0.0)
    }

    /// Whether its people stand for a while before they set off.
    pub fn is_delayed(&self) -> bool {
        self.delay.is_some() || self.delay_from.is_some()
    }

    /// The seconds that an exit or a connector is worth to it, if it prefers that.
    pub fn preference(&self, name: &str) -> Option<f64> {
        self.prefers.iter().find(|preference| preference.name == name).map(|preference| preference.by)
    }

    /// Takes some stops off its way. A visit goes with the last of its stops.
    pub fn keep_stops(&mut self, is_kept: impl Fn(&String) -> bool) {
        self.via.retain_mut(|visit| {
            if !visit.stops().all(&is_kept) {
                visit.set_stops(visit.stops().filter(|name| is_kept(name)).cloned().collect());
            }
            visit.stops().next().is_some()
        });
    }

    /// Its free speeds in m/s, the mean first, each with its share of the people. A spread makes three, which have the mean, the variance
    /// and the 10th and 90th percentiles of a normal distribution.
    pub fn speed_classes(&self, model: &Model) -> Vec<(f64, f64)> {
        const NINETIETH_PERCENTILE: f64 = 1.281_551_6;
        let mean = self.free_speed.unwrap_or(model.walking_speed());
        if self.speed_spread == 0.0 {
            return vec![(mean, 1.0)];
        }
        let offset = NINETIETH_PERCENTILE * self.speed_spread;
        let outer = 0.5 / NINETIETH_PERCENTILE.powi(2);
        vec![(mean, 1.0 - 2.0 * outer), (mean - offset, outer), (mean + offset, outer)]
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Crowd {
    pub shape: Shape,
    pub people: f64,
    #[serde(default)]
    pub spreaders: f64,
    #[serde(default)]
    pub heading: Option<f64>,
    #[serde(default)]
    pub storey: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Source {
    pub shape: Shape,
    pub people: f64,
    #[serde(default)]
    pub spreaders: f64,
    #[serde(default)]
    pub heading: Option<f64>,
    #[serde(default)]
    pub start: f64,
    pub duration: f64,
    /// Later starts, at each of which the same release is made again.
    #[serde(default)]
    pub again: Vec<f64>,
    #[serde(default)]
    pub storey: Option<String>,
    /// Only a flight's source has these. In place of an even release: seconds since its start, with the share released by then.
    #[serde(skip)]
    pub curve: Option<Arc<[(f64, f64)]>>,
    #[serde(skip)]
    pub arrival: Option<Arrival>,
}

/// The flight that a source's people get off.
#[derive(Clone, Debug, PartialEq)]
pub struct Arrival {
    pub flight: String,
    /// The exit that they come in by. They appear only where that leads to within the source's shape.
    pub door: usize,
}

impl Source {
    pub fn new(shape: Shape, people: f64, start: f64, duration: f64) -> Self {
        let (heading, storey, curve, arrival) = (None, None, None, None);
        Self { shape, people, spreaders: 0.0, heading, start, duration, again: Vec::new(), storey, curve, arrival }
    }

    pub fn starts(&self) -> impl Iterator<Item = f64> {
        std::iter::once(self.start).chain(self.again.iter().copied())
    }

    /// How many people the timetable has released by `time`.
    pub fn released_by(&self, time: f64) -> f64 {
        let share = |start: f64| match &self.curve {
            Some(_) if time < start => 0.0,
            Some(curve) if time < start + self.duration => {
                let next = curve.partition_point(|(seconds, _)| *seconds <= time - start).min(curve.len() - 1);
                let [(from, before), (to, after)] = [curve[next.saturating_sub(1)], curve[next]];
                before + (after - before) * (time - start - from) / (to - from).max(1e-9)
            }
            Some(_) => 1.0,
            None => ((time - start) / self.duration.max(1e-9)).clamp(0.0, 1.0),
        };
        self.people * self.starts().map(share).sum::<f64>()
    }

    /// Over all of its releases.
    pub fn total(&self) -> f64 {
        self.people * (1 + self.again.len()) as f64
    }

    pub fn end(&self) -> f64 {
        self.starts().fold(self.start, f64::max) + self.duration
    }
}
