//! `throng check`.

use serde::Serialize;

use super::input::Input;
use super::output::{Failure, print, tell};
use crate::scenario::{Bounds, Content, Problem, Scenario};
use crate::simulation::Run;

/// What `check --json` and `import --json` print.
#[derive(Default, Serialize)]
pub struct Findings {
    pub errors: Vec<String>,
    pub warnings: Vec<String>,
    pub walkable_area: Option<f64>,
    pub bounds: Option<[f64; 4]>,
    /// From the lowest up.
    pub storeys: Vec<String>,
    #[serde(skip)]
    pub is_shortage: bool,
}

impl Findings {
    pub fn of(scenario: &Scenario) -> Self {
        let (run, problems) = Run::examined(&scenario.content);
        let (errors, warnings): (Vec<&Problem>, Vec<&Problem>) = problems.iter().partition(|problem| problem.is_error);
        let floor = if let Some(Run::Plan(run)) = &run { Some(run.floor()) } else { None };
        let bounds = floor.and_then(|floor| {
            floor.decks.iter().filter_map(|deck| deck.outline.walkable.bounds()).reduce(Bounds::union)
        });
        let storeys = match &scenario.content {
            Content::Plan(plan) => {
                plan.lowest_first().into_iter().map(|storey| plan.storey_name(storey).clone()).collect()
            }
            Content::Corridor(_) => Vec::new(),
        };
        Self {
            errors: scenario.locate(errors),
            warnings: scenario.locate(warnings),
            walkable_area: floor.map(|floor| floor.outline.walkable.area()),
            bounds: bounds.map(|b| [b.min.x, b.min.y, b.max.x, b.max.y]),
            storeys,
            is_shortage: problems.iter().any(|problem| problem.is_shortage),
        }
    }

    /// Prints them, and fails if there is an error among them.
    pub fn report(&self, json: bool) -> Result<(), Failure> {
        self.errors.iter().for_each(|error| tell(&format!("error: {error}")));
        if json {
            print(&serde_json::to_string_pretty(self).unwrap_or_default())?;
        } else {
            self.warnings.iter().try_for_each(|warning| print(&format!("warning: {warning}")))?;
            if let (Some(area), Some([x0, y0, x1, y1])) = (self.walkable_area, self.bounds) {
                let storeys = if self.storeys.len() > 1 {
                    format!(", over {} storeys", self.storeys.len())
                } else {
                    String::new()
                };
                print(&format!(
                    "The floor is {:.1} × {:.1} m, with {area:.1} m² to walk on{storeys}.",
                    x1 - x0,
                    y1 - y0
                ))?;
            }
            if self.errors.is_empty() && self.warnings.is_empty() {
                print("No problems found.")?;
            }
        }
        let failure = if self.is_shortage { Failure::ListedOther } else { Failure::Listed };
        if self.errors.is_empty() { Ok(()) } else { Err(failure) }
    }
}

pub fn check(input: &Input, json: bool) -> Result<(), Failure> {
    match input.scenario() {
        Ok(scenario) => input.on_threads(|| Findings::of(&scenario).report(json)),
        Err(error) => Findings { errors: error.messages, ..Findings::default() }.report(json),
    }
}
