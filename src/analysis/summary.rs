//! The results of a run, as `run --json` prints them.

use std::collections::BTreeMap;

use serde::Serialize;

use super::air::{self, AirSummary};
use super::day::{self, FacilitySummary, FlightSummary};
use crate::crowd::Tally;
use crate::runner::Simulation;
use crate::scenario::{Clock, Routing, people};
use crate::simulation::{CorridorRun, Gauge, Outcome, PlanRun, Run};

/// The results of a run so far. Units are metres, seconds and people; `docs/results.md` explains each key.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// `None` while the run goes on.
    pub outcome: Option<Outcome>,
    /// Simulated seconds.
    pub time: f64,
    /// When fewer than half a walker was still to leave; `None` unless the run has cleared.
    pub egress_time: Option<f64>,
    /// Where everybody is.
    pub people: Headcount,
    /// People per m² in one cell, over the run; per metre in a corridor.
    pub peak_density: f64,
    /// The same over 1 m² of floor, as densities are measured. In a corridor it is `peak_density`.
    pub peak_local_density: f64,
    /// The mean exposure of all who did not start as spreaders.
    pub mean_exposure: f64,
    /// `None` unless the plan has `air`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub air: Option<AirSummary>,
    #[serde(flatten)]
    pub(crate) floor: Option<FloorSummary>,
    /// The grid's spacing.
    pub cell_size: f64,
    /// The grid's columns and rows.
    pub cells: [usize; 2],
    /// The time steps taken.
    pub steps: u64,
    /// The time that the work took.
    pub wall_seconds: f64,
    /// Sentences for the user.
    pub warnings: Vec<String>,
}

/// The results that a corridor does not have.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct FloorSummary {
    pub exits: BTreeMap<String, Passage>,
    pub lines: BTreeMap<String, Passage>,
    pub stops: BTreeMap<String, Passage>,
    pub areas: BTreeMap<String, AreaSummary>,
    pub groups: BTreeMap<String, GroupSummary>,
    pub stairs: BTreeMap<String, Passage>,
    pub escalators: BTreeMap<String, Passage>,
    pub lifts: BTreeMap<String, Passage>,
    pub storeys: BTreeMap<String, StoreySummary>,
    pub facilities: BTreeMap<String, FacilitySummary>,
    pub flights: BTreeMap<String, FlightSummary>,
    /// Over all flights.
    pub missed: f64,
    pub came_late: f64,
    #[serde(skip)]
    pub clock: Clock,
    pub time_50: Option<f64>,
    pub time_95: Option<f64>,
    pub time_99: Option<f64>,
    pub crowded_time: f64,
    pub crowded_person_seconds: f64,
    pub close_person_seconds: f64,
    pub peak_mean_stress: f64,
    /// Whether that is worth showing.
    #[serde(skip)]
    pub has_uneven_stress: bool,
    pub walkable_area: f64,
    pub origin: [f64; 2],
}

/// Where everybody is: `entered = inside + left`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Headcount {
    /// Those who have come onto the floor.
    pub entered: f64,
    /// Those on the floor now, standing or walking.
    pub inside: f64,
    /// Those whom an exit has taken, and those who have missed their flight.
    pub left: f64,
    /// Those outside a source, for want of room.
    pub waiting: f64,
    /// Those inside with no route.
    pub cut_off: f64,
}

/// The count at an exit, a line or a stop, or of those whom a connector has carried.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Passage {
    /// The net number who have passed.
    pub people: f64,
    /// People per second between the 10% and the 90% person.
    pub flow: f64,
    /// At a line: those who have crossed it each way. `people` is their difference.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forward: Option<f64>,
    /// See `forward`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub backward: Option<f64>,
    /// At a line: people per second between the 10% and the 90% person of those who crossed it each way. Both are positive.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forward_flow: Option<f64>,
    /// See `forward_flow`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub backward_flow: Option<f64>,
    /// At a stop: the mean seconds that those who were served had queued.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_wait: Option<f64>,
    /// At a stop: the seconds within which 95% of them were served.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wait_95: Option<f64>,
    /// At a stop: the most seconds that any of them had queued.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub longest_wait: Option<f64>,
    /// At a stop: the most people who have queued at once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub longest_queue: Option<f64>,
    /// For a lift: the most people that it has held.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub peak_load: Option<f64>,
}

/// One storey's results. Those on a stair, on an escalator or in a lift are on no storey.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct StoreySummary {
    /// In m².
    pub walkable_area: f64,
    /// When fewer than half a walker was still to leave it; `None` while there are more, or if it never had as many.
    pub egress_time: Option<f64>,
    /// People per m² in one cell, over the run.
    pub peak_density: f64,
    /// The same over 1 m² of floor.
    pub peak_local_density: f64,
    /// Those on it, as last counted.
    pub inside: f64,
    /// The lower left corner of its grid.
    pub origin: [f64; 2],
    /// Its grid's columns and rows.
    pub cells: [usize; 2],
}

/// One group's results.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GroupSummary {
    /// When fewer than half a person of it was still to leave; `None` while more are inside or still to come.
    pub egress_time: Option<f64>,
    /// The mean exposure of those who did not start as spreaders.
    pub mean_exposure: f64,
    /// With `air`: the mean quanta that those who are not spreaders have inhaled from the room's air.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_dose: Option<f64>,
    /// With `air`: the infections that this is expected to cause among them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected_infections: Option<f64>,
}

/// One measuring area's results.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AreaSummary {
    /// People per m², as a mean over the area, at its highest.
    pub peak_density: f64,
    /// Weighted by the people in the area.
    pub mean_speed: f64,
    /// With `air`: ppm, as a mean over the area, at its highest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub peak_co2: Option<f64>,
}

impl Summary {
    /// The count at an exit, by name.
    pub fn exit(&self, name: &str) -> Option<Passage> {
        self.floor.as_ref()?.exits.get(name).copied()
    }

    /// The count at a line, by name.
    pub fn line(&self, name: &str) -> Option<Passage> {
        self.floor.as_ref()?.lines.get(name).copied()
    }

    /// The count at a stop, by name.
    pub fn stop(&self, name: &str) -> Option<Passage> {
        self.floor.as_ref()?.stops.get(name).copied()
    }

    /// The count of a stair, an escalator or a lift, by name.
    pub fn connector(&self, name: &str) -> Option<Passage> {
        let floor = self.floor.as_ref()?;
        [&floor.stairs, &floor.escalators, &floor.lifts].into_iter().find_map(|kind| kind.get(name)).copied()
    }

    /// A measuring area's results, by name.
    pub fn area(&self, name: &str) -> Option<AreaSummary> {
        self.floor.as_ref()?.areas.get(name).copied()
    }

    /// The lower left corner of the grid of the plan's own storey. A corridor has none.
    pub fn origin(&self) -> Option<[f64; 2]> {
        Some(self.floor.as_ref()?.origin)
    }

    /// A storey's results, by name.
    pub fn storey(&self, name: &str) -> Option<StoreySummary> {
        self.floor.as_ref()?.storeys.get(name).copied()
    }

    /// A group's results, by name.
    pub fn group(&self, name: &str) -> Option<GroupSummary> {
        self.floor.as_ref()?.groups.get(name).copied()
    }

    /// A facility's results, by name.
    pub fn facility(&self, name: &str) -> Option<FacilitySummary> {
        self.floor.as_ref()?.facilities.get(name).copied()
    }

    /// A flight's results, by name.
    pub fn flight(&self, name: &str) -> Option<&FlightSummary> {
        self.floor.as_ref()?.flights.get(name)
    }

    /// Those who have missed their flight.
    pub fn missed(&self) -> f64 {
        self.floor.as_ref().map_or(0.0, |floor| floor.missed)
    }

    /// The longest that 95% must wait at any facility. `None` if there is none.
    pub(crate) fn worst_wait_95(&self) -> Option<f64> {
        self.floor.as_ref()?.facilities.values().map(|facility| facility.wait_95).reduce(f64::max)
    }

    /// Where anyone has inhaled anything.
    pub(crate) fn mean_dose(&self) -> Option<f64> {
        self.air.map(|air| air.mean_dose).filter(|dose| *dose > 0.0)
    }

    pub(crate) fn peak_co2(&self) -> Option<f64> {
        self.air.map(|air| air.peak_co2)
    }

    pub(crate) fn has_flights(&self) -> bool {
        self.floor.as_ref().is_some_and(|floor| !floor.flights.is_empty())
    }

    pub(crate) fn clock(&self) -> Clock {
        self.floor.as_ref()?.clock
    }

    /// The highest that the mean stress of those inside has been. A corridor has none.
    pub fn peak_mean_stress(&self) -> Option<f64> {
        Some(self.floor.as_ref()?.peak_mean_stress)
    }

    /// The same, where it says more than the plan's ε.
    pub(crate) fn notable_stress(&self) -> Option<f64> {
        self.floor.as_ref().filter(|floor| floor.has_uneven_stress).map(|floor| floor.peak_mean_stress)
    }

    /// Every result, as the JSON object that `throng run --json` prints.
    pub fn to_json(&self) -> String {
        // Our types hold nothing that JSON cannot.
        serde_json::to_string_pretty(self).unwrap_or_default()
    }
}

impl Simulation {
    /// The results so far.
    pub fn summary(&self) -> Summary {
        let summary = match &self.run {
            Run::Plan(run) => of_plan(run),
            Run::Corridor(run) => of_corridor(run),
        };
        let egress_time = summary.egress_time.filter(|_| self.outcome() == Some(Outcome::Cleared));
        Summary { outcome: self.outcome(), time: self.time(), egress_time, wall_seconds: self.wall_seconds, ..summary }
    }
}

fn of_corridor(run: &CorridorRun) -> Summary {
    let ([inside, left], [cells, steps]) = (run.tallies(), run.corridor.mesh());
    Summary {
        egress_time: Some(run.time),
        people: Headcount {
            entered: run.corridor.people(),
            inside: inside.people,
            left: left.people,
            ..Headcount::default()
        },
        peak_density: run.series.peak_density(),
        peak_local_density: run.series.peak_density(),
        mean_exposure: (inside + left).mean_exposure(),
        cell_size: run.corridor.length / cells as f64,
        cells: [cells, steps + 1],
        steps: run.steps,
        ..Summary::default()
    }
}

fn of_plan(run: &PlanRun) -> Summary {
    let (groups, left, lattice) = (run.count_groups(), run.measuring().ledger().left(), run.floor().lattice_of(0));
    let inside: Tally = groups.iter().copied().sum();
    let headcount = Headcount {
        entered: run.measuring().ledger().entered(),
        inside: inside.people,
        left: left.people,
        waiting: run.waiting_outside(),
        cut_off: run.measuring().census().cut_off,
    };
    let floor = of_floor(run, &groups);
    let warnings =
        [warnings(run, &headcount, &floor), day::warnings(run, &floor.facilities, [floor.missed, floor.came_late])]
            .concat();
    Summary {
        egress_time: run.egress_time(),
        people: headcount,
        peak_density: run.measuring().census().peak_density,
        peak_local_density: run.measuring().census().crush.peak,
        mean_exposure: (inside + left).mean_exposure(),
        air: air::of(run, inside + left),
        floor: Some(floor),
        cell_size: lattice.spacing,
        cells: lattice.size,
        steps: run.steps(),
        warnings,
        ..Summary::default()
    }
}

fn of_floor(run: &PlanRun, inside: &[Tally]) -> FloorSummary {
    let (meters, series) = (run.measuring().meters(), run.measuring().series());
    let columns = |wanted: Gauge| {
        let all = series.columns.iter().enumerate();
        all.filter(move |(_, (gauge, _))| *gauge == wanted).map(|(column, (_, name))| (name.clone(), column))
    };
    let passage = |column: usize| {
        let counter = &meters.counters[column];
        Passage { people: counter.total, flow: counter.flow(), ..Passage::default() }
    };
    let line = |(name, column): (String, usize)| {
        let each_way = |way: usize| meters.each_way.get(&column).map(|counters| &counters[way]);
        let [forward, backward] = [0, 1].map(|way| Some(each_way(way).map_or(0.0, |counter| counter.total)));
        let [forward_flow, backward_flow] = [0, 1].map(|way| Some(each_way(way).map_or(0.0, |counter| counter.flow())));
        (name, Passage { forward, backward, forward_flow, backward_flow, ..passage(column) })
    };
    let stop = |((name, served), (_, queue)): ((String, usize), (String, usize))| {
        let flow = meters.walked_in.get(&served).map_or(0.0, |counter| counter.flow());
        let waits = meters.queues.get(&served).map(|queue| &queue.waits);
        let waits = waits.map_or([0.0; 3], |waits| [waits.mean(), waits.of_share(0.95), waits.longest()]);
        let ([mean_wait, wait_95, longest_wait], longest_queue) = (waits.map(Some), Some(series.peak(queue)));
        (name, Passage { flow, mean_wait, wait_95, longest_wait, longest_queue, ..passage(served) })
    };
    let area = |(name, density): (String, usize)| {
        let peak_co2 = series.find(Gauge::Co2, &name).map(|column| series.peak(column));
        (name, AreaSummary { peak_density: series.peak(density), mean_speed: series.mean_speed(density), peak_co2 })
    };
    let accounts = run.plan().groups.iter().zip(&run.measuring().ledger().accounts).zip(inside).enumerate();
    let groups = accounts.map(|(index, ((group, account), inside))| {
        let (egress_time, mean_exposure) =
            (run.egress_time_of_group(index, inside.people), (*inside + account.left).mean_exposure());
        let [mean_dose, expected_infections] = air::of_some(run, *inside + account.left);
        (group.name.clone(), GroupSummary { egress_time, mean_exposure, mean_dose, expected_infections })
    });
    let [time_50, time_95, time_99] = [0.5, 0.95, 0.99].map(|share| run.time_of_share(share));
    let origin = run.floor().lattice_of(0).origin;
    let carried = |(name, column): (String, usize)| {
        let connector = meters.connectors.iter().position(|own| *own == column);
        let mut counted = passage(column);
        counted.peak_load = connector.and_then(|connector| run.connectors().peak_load(connector));
        // One load steps out all at once, which is no rate that a lift keeps up.
        if let Some(lift) = run.plan().lifts.iter().find(|lift| lift.name == name && counted.peak_load.is_some()) {
            counted.flow = counted.flow.min(counted.people.min(lift.people) / lift.stop_time);
        }
        (name, counted)
    };
    let (egress_times, crush) = (run.egress_times_of_storeys(), &run.measuring().census().crush);
    let storeys =
        run.floor().decks.iter().zip(run.measuring().storey_counts()).enumerate().map(|(storey, (deck, count))| {
            let lattice = run.floor().lattice_of(storey);
            let summary = StoreySummary {
                walkable_area: deck.outline.walkable.area(),
                egress_time: egress_times[storey],
                peak_density: count.peak_density,
                peak_local_density: crush.peaks[storey],
                inside: count.inside,
                origin: [lattice.origin.x, lattice.origin.y],
                cells: lattice.size,
            };
            (deck.name.clone(), summary)
        });
    let accounts = &run.measuring().ledger().accounts;
    FloorSummary {
        facilities: day::facilities(run),
        flights: day::flights(run, inside),
        missed: accounts.iter().fold(0.0, |sum, account| sum + account.missed),
        came_late: accounts.iter().fold(0.0, |sum, account| sum + account.came_late),
        clock: run.plan().clock,
        exits: columns(Gauge::Exit).map(|(name, column)| (name, passage(column))).collect(),
        lines: columns(Gauge::Line).map(line).collect(),
        stops: columns(Gauge::Stop).zip(columns(Gauge::Queue)).map(stop).collect(),
        areas: columns(Gauge::Density).map(area).collect(),
        groups: groups.collect(),
        stairs: columns(Gauge::Stair).map(carried).collect(),
        escalators: columns(Gauge::Escalator).map(carried).collect(),
        lifts: columns(Gauge::Lift).map(carried).collect(),
        storeys: storeys.collect(),
        time_50,
        time_95,
        time_99,
        crowded_time: crush.time.0.iter().fold(0.0, |most, tile| f64::from(tile.max()).max(most)),
        crowded_person_seconds: crush.person_seconds,
        close_person_seconds: run.hazards().exposure().map_or(0.0, |exposure| exposure.close_seconds),
        peak_mean_stress: series.peak_mean_stress().unwrap_or(run.plan().usual_stress()),
        has_uneven_stress: run.plan().has_uneven_stress() || series.has_changing_stress(),
        walkable_area: run.floor().outline.walkable.area(),
        origin: [origin.x, origin.y],
    }
}

fn warnings(run: &PlanRun, headcount: &Headcount, floor: &FloorSummary) -> Vec<String> {
    let mut warnings = run.warnings();
    let guessed = run.plan().exits.iter().filter(|exit| exit.guessed);
    let by_guess: f64 = guessed.filter_map(|exit| floor.exits.get(&exit.name)).map(|passage| passage.people).sum();
    if by_guess >= 0.5 {
        warnings.push(format!("{} left by guessed exits", people(by_guess)));
    }
    if headcount.cut_off >= 0.5 {
        warnings.push(format!("{} cannot reach an exit", people(headcount.cut_off)));
    }
    if run.outcome().is_some() && headcount.waiting >= 0.5 {
        warnings.push(format!("{} never found room to come in", people(headcount.waiting)));
    }
    if run.outcome() == Some(Outcome::Jammed) {
        let cause = match run.plan().model.routing {
            Routing::Straight => "; with the routing Straight, nobody finds the way out of a dead end",
            Routing::Quickest | Routing::Shortest => "",
        };
        let seconds = run.plan().model.constants.jam_time;
        let time = if seconds == 60.0 { "a minute".into() } else { format!("{seconds} s") };
        warnings.push(format!(
            "{} made no headway for {time}{cause}",
            people(run.measuring().walkers() - headcount.cut_off)
        ));
    }
    warnings
}
