//! How the result moves if there are more people, or they are slower.

use super::study::{Study, started};
use crate::analysis::results::Table;
use crate::analysis::{Summary, report};
use crate::scenario::{Change, Crowd, Group, Plan, SpeedLaw};
use crate::simulation::Outcome;

/// Each with its factors on the people and on their speed.
const CASES: [(&str, f64, f64); 3] =
    [("A tenth more people", 1.1, 1.0), ("A tenth less speed", 1.0, 0.9), ("Both", 1.1, 0.9)];

/// By case. `None` if it cannot run, as when the people do not fit.
pub type Margins = [Option<Summary>; CASES.len()];

#[derive(Clone, Copy)]
struct Factors {
    people: f64,
    speed: f64,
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

    fn change(self, change: &mut Change) {
        match change {
            Change::AddCrowd { crowd, .. } => self.crowd(crowd),
            Change::Groups(groups) => groups.iter_mut().for_each(|group| self.group(group)),
            Change::FreeSpeed(speed) => *speed *= self.speed,
            Change::SpeedLaw(law) => self.law(law),
            Change::Together(changes) => changes.iter_mut().for_each(|change| self.change(change)),
            Change::Events(events) => events.iter_mut().for_each(|event| self.change(&mut event.change)),
            _ => {}
        }
    }

    fn plan(self, mut plan: Plan) -> Plan {
        plan.model.free_speed *= self.speed;
        self.law(&mut plan.model.speed_law);
        plan.groups.iter_mut().for_each(|group| self.group(group));
        plan.events.iter_mut().for_each(|event| self.change(&mut event.change));
        plan
    }
}

pub fn of(study: &Study, go_on: &(dyn Fn() -> bool + Sync)) -> Margins {
    CASES.map(|(_, people, speed)| {
        let mut plan = Factors { people, speed }.plan(study.drawn().clone());
        // A run that only just cleared in its time must be allowed to clear here too.
        plan.duration = study
            .summary
            .egress_time
            .map_or(plan.duration, |time| plan.duration.max(2.0 * time))
            .min(crate::scenario::limits::MAX_TIME);
        let mut simulation = started(&plan).ok()?;
        while simulation.outcome().is_none() && go_on() {
            simulation.step();
        }
        Some(simulation.summary())
    })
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

pub fn in_words(study: &Study, [.., both]: &Margins) -> String {
    let ending = match both.as_ref().map(|both| (both.egress_time, both.outcome)) {
        None => "they would not fit where they start".to_owned(),
        Some((Some(time), _)) => format!("it takes about {}", roughly(time)),
        Some((_, outcome)) if outcome == study.summary.outcome => "it ends in the same way".to_owned(),
        Some(_) => "not everyone gets out".to_owned(),
    };
    format!("With a tenth more people who are a tenth slower, {ending}. The model's own error comes on top of that.")
}

pub fn table(study: &Study, margins: &Margins) -> Table {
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
