//! What is wrong with the drawing or the run, marked where it is.

use std::sync::Arc;

use super::job::{Crew, Job};
use super::studio::Studio;
use super::widgets::sentence;
use crate::floor::TILE_CELLS;
use crate::picture::{FloorScene, Sheet, callout};
use crate::scenario::{Content, Problem, Routing, people};
use crate::simulation::{Outcome, Simulation};

/// Finds the problems that `throng check` would list, in the background.
#[derive(Default)]
pub struct Checker {
    pub problems: Vec<Problem>,
    checked: Option<Arc<Content>>,
    job: Option<Job<Vec<Problem>>>,
}

impl Checker {
    pub fn check(&mut self, content: &Arc<Content>) {
        if let Some(problems) = self.job.as_mut().and_then(|job| job.news().pop()) {
            self.problems = problems;
        }
        if self.job.as_ref().is_none_or(|job| job.is_done)
            && self.checked.as_ref().is_none_or(|checked| !Arc::ptr_eq(checked, content))
        {
            let content = self.checked.insert(content.clone()).clone();
            self.job = Some(Job::start(Crew::Spare, move |job| job.send(Simulation::draft(&content).1)));
        }
    }
}

impl Studio {
    pub(super) fn mark_problems(&self, sheet: &mut Sheet, pane: usize, scene: &FloorScene) {
        let (view, theme, unit) = (&self.canvas.views[pane], &self.theme, self.unit());
        let summary = &self.report.panes[pane].summary;
        if let Some(stuck) = &scene.stuck {
            let worst = (0..stuck.0.len()).max_by(|&a, &b| stuck.0[a].sum().total_cmp(&stuck.0[b].sum())).unwrap_or(0);
            let cell = (worst * TILE_CELLS..(worst + 1) * TILE_CELLS)
                .max_by(|&a, &b| stuck[a].total_cmp(&stuck[b]))
                .unwrap_or(0);
            let text = match summary.outcome {
                Some(Outcome::Jammed) if scene.plan.model.routing == Routing::Straight => {
                    "Stranded here by aiming straight at the exit".to_owned()
                }
                Some(Outcome::Jammed) => "The crowd has locked here".to_owned(),
                _ => format!("{} cannot reach an exit", people(summary.people.cut_off)),
            };
            callout(sheet, view, view.pixel(scene.floor.grid().center(cell)), &text, (theme, theme.danger), unit);
        }
        for (key, mark, problem) in self
            .checker
            .problems
            .iter()
            .flat_map(|problem| problem.marks.iter().map(move |mark| (&problem.key, mark, problem)))
        {
            let (at, color) = (view.pixel(*mark), if problem.is_error { theme.danger } else { theme.warning });
            // Those who are cut off now have just been marked, as they stand.
            let is_told = scene.stuck.is_some() && key.starts_with("groups") && !problem.is_error;
            if pane != self.active() || self.is_presenting || is_told || !view.area.contains(at) {
                continue;
            }
            // Many large marks would hide the plan.
            if problem.marks.len() > 6 {
                sheet.disc(at, 3.5, color);
            } else {
                sheet.disc(at, 9.0, color);
                sheet.text(at, [0.5, 0.5], "!", 14.0, theme.outside);
            }
            let is_pointed_at = self.canvas.pointer.is_some_and(|(_, pointer)| view.pixel(pointer).distance(at) < 14.0);
            if is_pointed_at || (problem.marks.len() == 1 && self.checker.problems.len() <= 3) {
                callout(
                    sheet,
                    view,
                    at,
                    &sentence(problem.message.split(';').next().unwrap_or_default()),
                    (theme, color),
                    unit,
                );
            }
        }
    }
}
