//! How the result moves if there are more people, or they are slower, or doors pass as few as in a drill.

use super::study::{Study, started};
use crate::analysis::results::Table;
use crate::analysis::{Summary, report};
use crate::scenario::{Change, Crowd, DRILL_DOOR_FLOW, Group, Model, Plan, Scheme, SpeedLaw, Stop};
use crate::simulation::{Outcome, door_flow};

const AS_ASSUMED: Factors = Factors { people: 1.0, speed: 1.0, service: 1.0, door_flow: None };
const CASES: [(&str, Factors); 4] = [
    ("A tenth more people", Factors { people: 1.1, ..AS_ASSUMED }),
    ("A tenth less speed", Factors { speed: 0.9, ..AS_ASSUMED }),
    ("Both", Factors { people: 1.1, speed: 0.9, ..AS_ASSUMED }),
    ("A drill's doors", Factors { door_flow: Some(DRILL_DOOR_FLOW), ..AS_ASSUMED }),
];

/// Waits hardly depend on how people walk.
const CASES_OF_A_DAY: [(&str, Factors); 2] =
    [CASES[0], ("A tenth slower service", Factors { service: 0.9, ..AS_ASSUMED })];

fn cases(plan: &Plan) -> &'static [(&'static str, Factors)] {
    if plan.is_about_waits() { &CASES_OF_A_DAY } else { &CASES }
}

/// By case. `None` if it cannot run, as when the people do not fit.
pub type Margins = Vec<Option<Summary>>;

#[derive(Clone, Copy)]
struct Factors {
    people: f64,
    speed: f64,
    /// Of the rates of stops.
    service: f64,
    /// The most that doors pass, but for those with a flow of their own.
    door_flow: Option<f64>,
}

impl Factors {
    fn crowd(self, crowd: &mut Crowd) {
        crowd.people *= self.people;
        crowd.spreaders *= self.people;
    }

    fn group(self, group: &mut Group) {
        group.crowds.iter_mut().for_each(|crowd| self.crowd(crowd));
        for source in &mut group.sources {
            source.people *= self.people;
            source.spreaders *= self.people;
        }
        group.free_speed.iter_mut().chain([&mut group.speed_spread]).for_each(|speed| *speed *= self.speed);
    }

    fn law(self, law: &mut SpeedLaw) {
        if let SpeedLaw::Table { points } = law {
            points.iter_mut().for_each(|(_, speed)| *speed *= self.speed);
        }
    }

    /// `unset` is what doors pass where no flow is given.
    fn doors(self, flow: &mut Option<f64>, unset: f64) {
        *flow = self.door_flow.filter(|most| *most < flow.unwrap_or(unset)).or(*flow);
    }

    fn change(self, change: &mut Change, unset: f64) {
        match change {
            Change::DoorFlow(flow) => self.doors(flow, unset),
            Change::AddCrowd { crowd, .. } => self.crowd(crowd),
            Change::Groups(groups) => groups.iter_mut().for_each(|group| self.group(group)),
            Change::FreeSpeed(speed) => *speed *= self.speed,
            Change::SpeedLaw(law) => self.law(law),
            Change::Together(changes) => changes.iter_mut().for_each(|change| self.change(change, unset)),
            Change::Events(events) => events.iter_mut().for_each(|event| self.change(&mut event.change, unset)),
            _ => {}
        }
    }

    fn plan(self, mut plan: Plan) -> Plan {
        let unset = door_flow(&Model { door_flow: None, ..plan.model.clone() });
        self.doors(&mut plan.model.door_flow, unset);
        plan.model.free_speed *= self.speed;
        self.law(&mut plan.model.speed_law);
        plan.groups.iter_mut().for_each(|group| self.group(group));
        plan.schedule.iter_mut().for_each(|schedule| schedule.scale(self.people));
        for Stop { per_minute, hours, .. } in &mut plan.stops {
            let rates = hours.iter_mut().map(|shift| &mut shift.per_minute).chain([per_minute]);
            rates.flatten().for_each(|rate| *rate *= self.service);
        }
        plan.events.iter_mut().for_each(|event| self.change(&mut event.change, unset));
        plan
    }
}

pub fn of(study: &Study, go_on: &(dyn Fn() -> bool + Sync)) -> Margins {
    let of_case = |(_, factors): &(&str, Factors)| {
        let mut plan = factors.plan(study.drawn().clone());
        if plan == *study.drawn() {
            return Some(study.summary.clone());
        }
        // A run that only just cleared in its time must be allowed to clear here too.
        plan.duration = study
            .summary
            .egress_time
            .map_or(plan.duration, |time| plan.duration.max(4.0 * time))
            .min(crate::scenario::limits::MAX_TIME);
        let mut simulation = started(&plan).ok()?;
        while simulation.outcome().is_none() && go_on() {
            simulation.step();
        }
        Some(simulation.summary())
    };
    cases(study.drawn()).iter().map(of_case).collect()
}

/// To about two digits, which is all that the model has.
fn roughly(seconds: f64) -> String {
    match seconds {
        ..99.5 => format!("{seconds:.0}\u{a0}s"),
        ..177.5 => format!("{:.0}\u{a0}s", (seconds / 5.0).round() * 5.0),
        ..597.0 => format!("{:.1}\u{a0}min", seconds / 60.0),
        _ => format!("{:.0}\u{a0}min", seconds / 60.0),
    }
}

pub fn verdict(Study { summary, .. }: &Study) -> String {
    summary.egress_time.map_or_else(
        || report::headline(summary),
        |time| format!("{:.0} people are out in about {}", summary.people.left.ceil(), roughly(time)),
    )
}

pub fn in_words(study: &Study, margins: &Margins) -> String {
    let [.., both, drill] = &margins[..] else { return String::new() };
    let ending = |case: &Option<Summary>| match case.as_ref().map(|case| (case.egress_time, case.outcome)) {
        None => "they would not fit where they start".to_owned(),
        Some((Some(time), _)) => format!("it takes about {}", roughly(time)),
        Some((_, outcome)) if outcome == study.summary.outcome => "it ends in the same way".to_owned(),
        Some(_) => "not everyone gets out".to_owned(),
    };
    let model = &study.drawn().model;
    let doors = match model.door_flow {
        _ if model.scheme != Scheme::Upwind || door_flow(model) <= DRILL_DOOR_FLOW + 1e-9 => String::new(),
        None if model.speed_law == Model::default().speed_law => {
            format!(" The doors are a laboratory's. With those of a drill, {}.", ending(drill))
        }
        _ => format!(" With a drill's doors, {}.", ending(drill)),
    };
    let both = ending(both);
    format!(
        "With a tenth more people who are a tenth slower, {both}.{doors} The model's own error comes on top of that."
    )
}

fn table_of_a_day(study: &Study, margins: &Margins) -> Table {
    let row = |(name, summary): (&str, Option<&Summary>)| {
        let wait = summary.and_then(Summary::worst_wait_95).map(|wait| format!("{:.1}", wait / 60.0));
        let floor = summary.filter(|own| own.has_flights()).and_then(|own| own.floor.as_ref());
        let missed = floor.map(|floor| format!("{:.0}", (floor.missed - floor.came_late).max(0.0)));
        vec![name.into(), wait.unwrap_or_default(), missed.unwrap_or_default()]
    };
    let heading = ["", "95% wait within (min)", "Miss a flight through queues"].map(String::from).to_vec();
    let cases = CASES_OF_A_DAY.iter().zip(margins).map(|((name, _), summary)| (*name, summary.as_ref()));
    std::iter::once(heading).chain([("As assumed", Some(&study.summary))].into_iter().chain(cases).map(row)).collect()
}

pub fn table(study: &Study, margins: &Margins) -> Table {
    if study.drawn().is_about_waits() {
        return table_of_a_day(study, margins);
    }
    let row = |name: &str, summary: Option<&Summary>| {
        let Some(summary) = summary else { return [name, "no room", "", ""].map(String::from).to_vec() };
        let egress = match (summary.egress_time, summary.outcome) {
            (Some(time), _) => format!("{time:.0}"),
            (_, Some(Outcome::Jammed)) => "jammed".into(),
            (_, Some(Outcome::Trapped)) => "trapped".into(),
            _ => "time is up".into(),
        };
        let times = summary
            .egress_time
            .zip(study.summary.egress_time)
            .filter(|(_, usual)| *usual > 0.0 && !std::ptr::eq(summary, &study.summary));
        let change = times.map(|(time, usual)| format!("{:+.0}%", (100.0 * (time / usual - 1.0)).round() + 0.0));
        vec![name.into(), egress, change.unwrap_or_default(), format!("{:.1}", summary.peak_local_density)]
    };
    let heading = ["", "Egress time (s)", "Change", "Peak density (/m²)"].map(String::from).to_vec();
    let cases = CASES.iter().zip(margins).map(|((name, ..), summary)| row(name, summary.as_ref()));
    [heading, row("As assumed", Some(&study.summary))].into_iter().chain(cases).collect()
}
