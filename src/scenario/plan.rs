//! A floor plan with its people, as the `Plan` file holds it. What has no `storey` is on the plan's own.

use serde::{Deserialize, Serialize};

use super::limits::MAX_TIME;
use super::storey::ground;
use super::usual::whole;
use super::{
    Air, AirCleaner, Alarm, Area, Backdrop, Change, Clock, Contagion, Entrance, Escalator, Event, Exit, Facility, Gate,
    Group, Item, Label, Lift, Line, Model, Schedule, ScheduledFlight, Slide, SpeedLaw, Stair, Stop, Storey,
    StressContagion, Underlay, Version, Visit,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Plan {
    pub version: Version,
    #[serde(default)]
    pub name: String,
    #[serde(default)]
    pub description: String,
    /// For reports.
    #[serde(default)]
    pub author: String,
    #[serde(default)]
    pub cell_size: Option<f64>,
    #[serde(default = "an_hour")]
    pub duration: f64,
    #[serde(default)]
    pub clock: Clock,
    /// Varies where individuals are put down, and what each is dealt.
    #[serde(default, deserialize_with = "whole")]
    pub seed: usize,
    #[serde(default)]
    pub model: Model,
    #[serde(default)]
    pub contagion: Contagion,
    #[serde(default)]
    pub stress_contagion: StressContagion,
    /// Without it, the air is not followed.
    #[serde(default)]
    pub air: Option<Air>,
    /// People per m², taken over 1 m², above which time counts as spent in a crush.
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
    pub facilities: Vec<Facility>,
    #[serde(default)]
    pub gates: Vec<Gate>,
    #[serde(default)]
    pub groups: Vec<Group>,
    #[serde(default)]
    pub schedule: Option<Box<Schedule>>,
    #[serde(default)]
    pub lines: Vec<Line>,
    #[serde(default)]
    pub areas: Vec<Area>,
    #[serde(default)]
    pub alarms: Vec<Alarm>,
    #[serde(default)]
    pub air_cleaners: Vec<AirCleaner>,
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
    /// The moment and the view that the window opens on.
    #[serde(default)]
    pub opening: Option<Slide>,
    /// Other versions of it, each under its `name`, to be compared with it. No run reads them.
    #[serde(default)]
    pub options: Vec<Plan>,
}

fn an_hour() -> f64 {
    3600.0
}

fn crowded() -> f64 {
    4.0
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            version: Version,
            name: String::new(),
            description: String::new(),
            author: String::new(),
            cell_size: None,
            duration: an_hour(),
            clock: None,
            seed: 0,
            model: Model::default(),
            contagion: Contagion::default(),
            stress_contagion: StressContagion::default(),
            air: None,
            crowded_above: crowded(),
            storey: ground(),
            layout: Vec::new(),
            storeys: Vec::new(),
            stairs: Vec::new(),
            escalators: Vec::new(),
            lifts: Vec::new(),
            exits: Vec::new(),
            stops: Vec::new(),
            facilities: Vec::new(),
            gates: Vec::new(),
            groups: Vec::new(),
            schedule: None,
            lines: Vec::new(),
            areas: Vec::new(),
            alarms: Vec::new(),
            air_cleaners: Vec::new(),
            events: Vec::new(),
            labels: Vec::new(),
            backdrop: None,
            underlays: Vec::new(),
            tour: Vec::new(),
            opening: None,
            options: Vec::new(),
        }
    }
}

impl Plan {
    /// The steps of its tour that show the plan itself.
    pub fn own_steps(&self) -> impl Iterator<Item = &Slide> {
        self.tour.iter().filter(|slide| slide.scenario.is_none())
    }

    /// ρ_M where the file gives none: the least of those of the speed laws that it names.
    pub fn usual_max_density(&self) -> f64 {
        let changes =
            self.events.iter().map(|event| &event.change).chain(self.own_steps().flat_map(|slide| &slide.changes));
        let laws = changes.flat_map(Change::speed_laws).map(SpeedLaw::usual_max_density);
        laws.fold(self.model.speed_law.usual_max_density(), f64::min)
    }

    /// `duration` where the file gives none. After the last flight, queues have some hours to clear.
    pub fn usual_duration(&self) -> f64 {
        let schedule = self.schedule.as_ref().filter(|schedule| !schedule.flights.is_empty());
        let hours = schedule.map_or(1.0, |schedule| (schedule.end(self.clock) / an_hour()).ceil() + 4.0);
        (hours * an_hour()).min(MAX_TIME)
    }

    /// Makes `duration` long enough for the last flight's people to walk out.
    pub fn lengthen_for_flights(&mut self) {
        if self
            .schedule
            .as_ref()
            .is_some_and(|own| !own.flights.is_empty() && self.duration < own.end(self.clock) + an_hour())
        {
            self.duration = self.usual_duration();
        }
    }

    pub fn flights(&self) -> &[ScheduledFlight] {
        self.schedule.as_ref().map_or(&[], |schedule| &schedule.flights)
    }

    pub fn entrances(&self) -> &[Entrance] {
        self.schedule.as_ref().map_or(&[], |schedule| &schedule.departing.entrances)
    }

    /// Whether its results are waits and missed flights before anything else.
    pub fn is_about_waits(&self) -> bool {
        !self.facilities.is_empty() || !self.flights().is_empty()
    }

    /// The names of the exits that are no gate's.
    pub fn street_exits(&self) -> impl Iterator<Item = &String> {
        self.exits.iter().map(|exit| &exit.name).filter(|name| self.gates.iter().all(|gate| gate.exit != **name))
    }

    pub fn facility_of(&self, stop: &String) -> Option<&Facility> {
        self.facilities.iter().find(|facility| facility.stops.contains(stop))
    }

    /// The stops that a visit may be made at, each once, with those of the facilities that it names.
    pub fn stops_of(&self, visit: &Visit) -> Vec<String> {
        let mut all: Vec<String> = Vec::new();
        for name in visit.stops() {
            let facility = self.facilities.iter().find(|facility| facility.name == *name);
            for stop in facility.map_or(std::slice::from_ref(name), |facility| &facility.stops) {
                all.extend(Some(stop).filter(|stop| !all.contains(stop)).cloned());
            }
        }
        all
    }

    pub fn has_spreaders(&self) -> bool {
        self.flights().iter().any(|flight| flight.spreaders > 0.0)
            || self.groups.iter().any(|group| {
                group.crowds.iter().any(|crowd| crowd.spreaders > 0.0)
                    || group.sources.iter().any(|source| source.spreaders > 0.0)
            })
    }

    /// Whether nobody is there or due to come.
    pub fn is_deserted(&self) -> bool {
        self.events.is_empty()
            && self.flights().is_empty()
            && self.groups.iter().all(|group| group.crowds.is_empty() && group.sources.is_empty())
    }

    /// When the last source has let in its last person.
    pub fn last_release(&self) -> f64 {
        let flights = self.schedule.as_ref().map_or(0.0, |schedule| schedule.end(self.clock));
        self.groups.iter().flat_map(|group| &group.sources).fold(flights, |end, source| source.end().max(end))
    }

    /// The level at which a group's people start, and to which they return.
    pub fn stress_of(&self, group: &Group) -> f64 {
        group.stress.unwrap_or(self.model.stress)
    }

    /// The level of all groups that have anyone, unless they differ.
    pub fn shared_stress(&self) -> Option<f64> {
        let peopled = self.groups.iter().filter(|group| group.has_people());
        let of_flight = |flight: &ScheduledFlight| {
            let schedule = self.schedule.as_ref()?;
            if flight.departs.is_some() { schedule.departing.stress } else { schedule.arriving.stress }
        };
        let levels = peopled.map(|group| group.stress).chain(self.flights().iter().map(of_flight));
        let mut levels = levels.map(|own| own.unwrap_or(self.model.stress));
        let first = levels.next().unwrap_or(self.model.stress);
        levels.all(|level| level == first).then_some(first)
    }

    /// The ε that holds wherever stress is not followed cell by cell.
    pub fn usual_stress(&self) -> f64 {
        self.shared_stress().unwrap_or(self.model.stress)
    }

    /// Whether stress can differ from place to place.
    pub fn has_uneven_stress(&self) -> bool {
        !self.alarms.is_empty() || self.shared_stress().is_none()
    }
}
