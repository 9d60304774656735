//! The paths of individuals and of dots, as the text that PedPy loads.

use std::fmt::Write;

use super::{Layer, Scene, Tracers};
use crate::runner::Simulation;
use crate::scenario::{Error, unknown_name};

const FRAMES_PER_SECOND: f64 = 5.0;
/// Dots are numbered from here on, above all individuals.
const FIRST_DOT: u64 = 10_000_000;

impl Simulation {
    /// Runs to the end, and gives the paths on one storey, by default the plan's own. An individual's is their true one,
    /// under their number. A density is illustrated by dots that ride its flow, with numbers above 10,000,000. The pieces make up a file that PedPy loads.
    pub fn into_paths(
        mut self,
        storey: Option<&str>,
    ) -> Result<impl Iterator<Item = String> + Send + Sync + use<>, Error> {
        let plan = self.plan_run().ok_or_else(|| Error::new("a corridor has no paths"))?.plan().clone();
        let name = storey.unwrap_or(&plan.storey).to_owned();
        if plan.storey_named(&name).is_none() {
            return Err(Error::new(unknown_name("storey", &name, plan.storey_names().map(String::as_str))));
        }
        let heading = format!(
            "# By Throng. Paths with ids above {FIRST_DOT} are an illustration: dots that ride the mean flow of a density. The others are simulated people.\n\
             # framerate: {FRAMES_PER_SECOND}\n# id frame x/m y/m z/m\n"
        );
        let may_anyone_come = plan.groups.iter().any(|group| !group.sources.is_empty())
            || plan.connectors().next().is_some()
            || !plan.events.is_empty()
            || !plan.flights().is_empty();
        let mut tracers = Tracers::lasting();
        let first = (self.time() * FRAMES_PER_SECOND).ceil() as u64;
        let frames = (first..).map_while(move |frame| {
            let time = frame as f64 / FRAMES_PER_SECOND;
            self.run_until(time);
            if self.outcome().is_some() && time > self.time() {
                return None;
            }
            let scene = Scene::of(&self, Layer::Density, true);
            let scene = scene.floor()?;
            // Dealing again breaks paths, so it is done only for those who may still come onto the floor.
            if frame == first || may_anyone_come {
                tracers.follow(scene, time)
            } else {
                tracers.walk(scene, time)
            }
            let mut lines = String::new();
            let people =
                scene.figures.iter().map(|own| (own.number as u64, own.at_time(&scene.floor, time - scene.time)));
            for (number, place) in people.chain(tracers.places().map(|(number, place)| (FIRST_DOT + number, place))) {
                let (storey, at) = scene.floor.as_drawn(place);
                if *scene.plan.storey_name(storey) == name {
                    let _ = writeln!(lines, "{number} {frame} {:.3} {:.3} {}", at.x, at.y, scene.plan.height(storey));
                }
            }
            Some(lines)
        });
        Ok(std::iter::once(heading).chain(frames))
    }
}
