//! What is pictured.

use crate::runner::Simulation;
use crate::scenario::{Bounds, Plan};

/// One run, or two with their titles.
#[derive(Clone, Debug)]
pub struct Subject {
    pub runs: Vec<(String, Simulation)>,
    /// Whether two runs make one picture, of the second less the first.
    pub is_difference: bool,
}

impl From<Simulation> for Subject {
    fn from(simulation: Simulation) -> Self {
        Self { runs: vec![(String::new(), simulation)], is_difference: false }
    }
}

impl Subject {
    pub fn simulations(&self) -> impl Iterator<Item = &Simulation> {
        self.runs.iter().map(|(_, simulation)| simulation)
    }

    /// The first run's, unless that is a corridor.
    pub fn plan(&self) -> Option<&Plan> {
        Some(self.simulations().next()?.plan_run()?.plan())
    }

    pub fn time(&self) -> f64 {
        self.simulations().fold(0.0, |time, simulation| simulation.time().max(time))
    }

    pub fn has_ended(&self) -> bool {
        self.simulations().all(|simulation| simulation.outcome().is_some())
    }

    #[cfg(test)]
    pub fn run_until(&mut self, time: f64) {
        self.runs.iter_mut().for_each(|(_, simulation)| simulation.run_until(time));
    }

    /// Steps each run to a time. It asks now and then whether to go on, and at least once.
    pub fn advance(&mut self, time: f64, go_on: &mut dyn FnMut() -> bool) -> std::io::Result<()> {
        while go_on() {
            let Some((_, behind)) = self.runs.iter_mut().find(|(_, run)| run.is_before(time)) else { return Ok(()) };
            behind.run_until(time.min(behind.time() + 50.0 * behind.time_step()));
        }
        Err(std::io::Error::new(std::io::ErrorKind::Interrupted, "cancelled"))
    }

    /// The box round the floors. A corridor has none.
    pub fn bounds(&self) -> Option<Bounds> {
        self.simulations().filter_map(|simulation| simulation.plan_run()?.floor().bounds()).reduce(Bounds::union)
    }
}
