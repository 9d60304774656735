//! A tour's steps, played in order on a copy, and the view that a plan opens on.

use super::awaited::KnownAlarms;
use super::{Report, TIME, UNIT};
use crate::scenario::limits::{MAX_COORDINATE, MAX_NAMED};
use crate::scenario::syntax::options;
use crate::scenario::{Change, Corridor, Orbit, Plan, Slide, shelf, unknown_name};

impl Report {
    pub(super) fn tour(&mut self, plan: &Plan) {
        self.count("tour", plan.tour.len(), MAX_NAMED);
        let mut state = Plan { tour: Vec::new(), ..plan.clone() };
        let mut alarms = KnownAlarms::of(plan);
        if let Some(opening) = &plan.opening {
            self.view("opening", opening, Some(plan));
            if opening.scenario.is_some() || opening.compare.is_some() || !opening.changes.is_empty() {
                self.fail(
                    "opening",
                    "it is only a view; `scenario`, `changes` and `compare` belong in a step of the tour",
                );
            }
        }
        for (index, slide) in plan.tour.iter().enumerate().take(MAX_NAMED) {
            let key = format!("tour.{index}");
            match &slide.scenario {
                Some(name) => self.step_on_built_in(&key, slide, name),
                None if !self.step(&key, slide, &mut state, &mut alarms) => return,
                None => {}
            }
        }
    }

    /// Tells whether its changes were sound.
    fn step(&mut self, key: &str, slide: &Slide, state: &mut Plan, alarms: &mut KnownAlarms) -> bool {
        if !self.play(&format!("{key}.changes"), &Change::Together(slide.changes.clone()), state, alarms) {
            return false;
        }
        if let Some(changes) = slide.compare.clone() {
            self.play(
                &format!("{key}.compare"),
                &Change::Together(changes),
                &mut state.clone(),
                &mut KnownAlarms::of(state),
            );
        }
        self.view(key, slide, Some(state));
        true
    }

    fn step_on_built_in(&mut self, key: &str, slide: &Slide, name: &str) {
        let text = match shelf::text(name) {
            Ok(text) => text,
            Err(error) => return self.fail(format!("{key}.scenario"), error.to_string()),
        };
        if let Ok(plan) = options().from_str::<Plan>(text) {
            self.step(key, slide, &mut plan.clone(), &mut KnownAlarms::of(&plan));
        } else if let Ok(mut corridor) = options().from_str::<Corridor>(text) {
            for (list, changes) in [("changes", Some(&slide.changes)), ("compare", slide.compare.as_ref())] {
                let made = changes.into_iter().flatten().try_for_each(|change| change.apply_to_corridor(&mut corridor));
                let first = || super::corridor::corridor(&corridor).first().map(ToString::to_string);
                made.err().or_else(first).into_iter().for_each(|cause| self.fail(format!("{key}.{list}"), cause));
            }
            self.view(key, slide, None);
        }
    }

    fn view(&mut self, key: &str, slide: &Slide, plan: Option<&Plan>) {
        self.optional(format!("{key}.from"), slide.from, TIME, " s");
        self.optional(format!("{key}.to"), slide.to, slide.from.unwrap_or(0.0)..=*TIME.end(), " s");
        self.optional(format!("{key}.speed"), slide.speed, 0.001..=1000.0, "");
        self.optional(format!("{key}.heading"), slide.heading, Orbit::TURN, " degrees");
        slide.view.iter().for_each(|(from, to)| _ = self.points(&format!("{key}.view"), &[*from, *to]));
        slide.cell.iter().for_each(|at| _ = self.points(&format!("{key}.cell"), &[*at]));
        if let Some(camera) = slide.camera {
            self.range(format!("{key}.camera.turn"), camera.turn, Orbit::TURN, " degrees");
            self.range(format!("{key}.camera.tilt"), camera.tilt, Orbit::TILT, " degrees");
            self.range(format!("{key}.camera.apart"), camera.apart, UNIT, "");
            self.optional(format!("{key}.camera.span"), camera.span, Orbit::SPAN, " m");
            for along in camera.center.into_iter().flatten() {
                self.range(format!("{key}.camera.center"), along, -MAX_COORDINATE..=MAX_COORDINATE, " m");
            }
        }
        let Some(plan) = plan else { return };
        slide.storey.iter().for_each(|name| _ = self.storey(format!("{key}.storey"), name, plan));
        let groups = || plan.groups.iter().map(|group| group.name.as_str());
        if let Some(name) = slide.group.as_ref().filter(|name| groups().all(|known| known != *name)) {
            self.fail(format!("{key}.group"), unknown_name("group", name, groups()));
        }
    }
}
