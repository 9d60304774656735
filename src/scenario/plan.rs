//! A floor plan with its people, as the `Plan` file holds it. What has no `storey` is on the plan's own.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::storey::ground;
use super::{
    Alarm, Change, Contagion, Delay, Escalator, Item, Lift, Model, Point, Shape, Slide, SpeedLaw, Stair, Storey,
    StressContagion, Version,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Plan {
    pub version: Version,
    #[serde(default)]
    pub name: String,
    #[serde(default)]
    pub description: String,
    #[serde(default)]
    pub cell_size: Option<f64>,
    #[serde(default = "an_hour")]
    pub duration: f64,
    #[serde(default)]
    pub model: Model,
    #[serde(default)]
    pub contagion: Contagion,
    #[serde(default)]
    pub stress_contagion: StressContagion,
    /// People per m² above which time counts as spent in a crush.
    #[serde(default = "crowded")]
    pub crowded_above: f64,
    /// The name of the storey that `layout` draws.
    #[serde(default = "ground")]
    pub storey: String,
    pub layout: Vec<Item>,
    #[serde(default)]
    pub storeys: Vec<Storey>,
    #[serde(default)]
    pub stairs: Vec<Stair>,
    #[serde(default)]
    pub escalators: Vec<Escalator>,
    #[serde(default)]
    pub lifts: Vec<Lift>,
    #[serde(default)]
    pub exits: Vec<Exit>,
    #[serde(default)]
    pub stops: Vec<Stop>,
    #[serde(default)]
    pub groups: Vec<Group>,
    #[serde(default)]
    pub lines: Vec<Line>,
    #[serde(default)]
    pub areas: Vec<Area>,
    #[serde(default)]
    pub alarms: Vec<Alarm>,
    #[serde(default)]
    pub events: Vec<Event>,
    #[serde(default)]
    pub labels: Vec<Label>,
    #[serde(default)]
    pub backdrop: Option<Backdrop>,
    #[serde(default)]
    pub underlays: Vec<Underlay>,
    #[serde(default)]
    pub tour: Vec<Slide>,
}

fn an_hour() -> f64 {
    3600.0
}

fn crowded() -> f64 {
    4.0
}

pub(super) fn one() -> f64 {
    1.0
}

pub(super) fn yes() -> bool {
    true
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            version: Version,
            name: String::new(),
            description: String::new(),
            cell_size: None,
            duration: an_hour(),
            model: Model::default(),
            contagion: Contagion::default(),
            stress_contagion: StressContagion::default(),
            crowded_above: crowded(),
            storey: ground(),
            layout: Vec::new(),
            storeys: Vec::new(),
            stairs: Vec::new(),
            escalators: Vec::new(),
            lifts: Vec::new(),
            exits: Vec::new(),
            stops: Vec::new(),
            groups: Vec::new(),
            lines: Vec::new(),
            areas: Vec::new(),
            alarms: Vec::new(),
            events: Vec::new(),
            labels: Vec::new(),
            backdrop: None,
            underlays: Vec::new(),
            tour: Vec::new(),
        }
    }
}

impl Plan {
    /// ρ_M where the file gives none: the least of those of the speed laws that it names.
    pub fn usual_max_density(&self) -> f64 {
        let changes =
            self.events.iter().map(|event| &event.change).chain(self.tour.iter().flat_map(|slide| &slide.changes));
        let laws = changes.flat_map(Change::speed_laws).map(SpeedLaw::usual_max_density);
        laws.fold(self.model.speed_law.usual_max_density(), f64::min)
    }

    pub fn has_spreaders(&self) -> bool {
        self.groups.iter().any(|group| {
            group.crowds.iter().any(|crowd| crowd.spreaders > 0.0)
                || group.sources.iter().any(|source| source.spreaders > 0.0)
        })
    }

    /// Whether nobody is there or due to come.
    pub fn is_deserted(&self) -> bool {
        self.events.is_empty() && self.groups.iter().all(|group| group.crowds.is_empty() && group.sources.is_empty())
    }

    /// When the last source has let in its last person.
    pub fn last_release(&self) -> f64 {
        self.groups.iter().flat_map(|group| &group.sources).fold(0.0, |end, source| source.end().max(end))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exit {
    pub name: String,
    pub shape: Shape,
    #[serde(default = "yes")]
    pub open: bool,
    /// The most people that it takes in a minute.
    #[serde(default)]
    pub per_minute: Option<f64>,
    /// The people that it takes, since it was last opened, before it closes.
    #[serde(default)]
    pub closes_after: Option<f64>,
    #[serde(default)]
    pub storey: Option<String>,
}

impl Exit {
    /// An open one with no limits.
    pub fn new(name: String, shape: Shape) -> Self {
        Self { name, shape, open: true, per_minute: None, closes_after: None, storey: None }
    }
}

/// A place that groups call at on their way.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stop {
    pub name: String,
    pub shape: Shape,
    /// People served in a minute, over all groups; without it nobody queues.
    #[serde(default)]
    pub per_minute: Option<f64>,
    #[serde(default)]
    pub storey: Option<String>,
}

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
    #[serde(default)]
    pub via: Vec<Visit>,
    #[serde(default)]
    pub crowds: Vec<Crowd>,
    #[serde(default)]
    pub sources: Vec<Source>,
}

impl Group {
    /// Whether any of its crowds or sources has anyone.
    pub fn has_people(&self) -> bool {
        self.crowds.iter().any(|crowd| crowd.people > 0.0) || self.sources.iter().any(|source| source.people > 0.0)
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
}

impl Source {
    pub fn starts(&self) -> impl Iterator<Item = f64> {
        std::iter::once(self.start).chain(self.again.iter().copied())
    }

    /// How many people the timetable has released by `time`.
    pub fn released_by(&self, time: f64) -> f64 {
        let share = |start: f64| ((time - start) / self.duration.max(1e-9)).clamp(0.0, 1.0);
        self.people * self.starts().map(share).sum::<f64>()
    }

    pub fn end(&self) -> f64 {
        self.starts().fold(0.0, f64::max) + self.duration
    }
}

/// Counts net crossings, positive from left to right as seen from `from`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Line {
    pub name: String,
    pub from: Point,
    pub to: Point,
    #[serde(default)]
    pub storey: Option<String>,
}

/// Measures the density and speed inside a shape.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Area {
    pub name: String,
    pub shape: Shape,
    #[serde(default)]
    pub storey: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Event {
    pub at: f64,
    pub change: Change,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Label {
    pub text: String,
    pub at: Point,
    /// The height of the letters, in metres.
    #[serde(default = "one")]
    pub size: f64,
    #[serde(default)]
    pub storey: Option<String>,
}

/// The lines of the drawing that a storey was imported from. They are only shown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Underlay {
    #[serde(default)]
    pub storey: Option<String>,
    pub lines: std::sync::Arc<Vec<Vec<Point>>>,
}

/// A picture to trace over.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Backdrop {
    /// Relative to the scenario's folder, unless absolute.
    pub path: String,
    /// The picture's lower left corner.
    pub at: Point,
    pub metres_per_pixel: f64,
    #[serde(default)]
    pub storey: Option<String>,
}

impl Backdrop {
    /// With `/` between folders, which every system reads.
    pub fn spelt(path: &Path) -> String {
        path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
    }

    /// For a scenario in that folder. One that was saved on Windows may have `\` between folders.
    pub fn file(&self, folder: &Path) -> PathBuf {
        let as_written = folder.join(&self.path);
        if self.path.contains('\\') && !as_written.exists() {
            folder.join(self.path.replace('\\', "/"))
        } else {
            as_written
        }
    }
}
