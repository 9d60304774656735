//! One run, kept in line with the scenario that the user edits.

use std::sync::Arc;

use crate::app::playback::is_deserted;
use crate::scenario::{Change, Content, Corridor, Plan};
use crate::simulation::{Run, Simulation};

/// An edit made by hand, kept so that it is made again after a rewind.
#[derive(Clone)]
struct Cue {
    time: f64,
    change: Change,
    document: Arc<Content>,
}

#[derive(Clone)]
pub struct Lane {
    pub simulation: Simulation,
    /// The version of the scenario that the run has been brought in line with.
    pub document: Arc<Content>,
    script: Arc<Vec<Cue>>,
    played: usize,
}

impl Lane {
    pub fn new(document: &Arc<Content>) -> Result<Self, String> {
        let (simulation, problems) = Simulation::draft(document);
        let simulation = simulation.ok_or_else(|| problems.first().map(ToString::to_string).unwrap_or_default())?;
        Ok(Self {
            simulation: simulation.with_agents_shown(),
            document: document.clone(),
            script: Arc::default(),
            played: 0,
        })
    }

    /// The version that the user last asked for and got, even if the run has since been wound back before it.
    pub fn latest_document(&self) -> &Arc<Content> {
        self.script.last().filter(|_| self.played < self.script.len()).map_or(&self.document, |cue| &cue.document)
    }

    /// Whether no change can take the run to this version, so that it has to begin again.
    pub fn is_out_of_reach(&self, document: &Content) -> bool {
        match (&*self.document, document) {
            (Content::Plan(_), Content::Plan(_)) => false,
            (Content::Corridor(old), Content::Corridor(new)) => {
                Corridor { contagion: new.contagion, speed: new.speed, ..old.clone() } != *new
            }
            _ => true,
        }
    }

    /// Returns whether there was anything new in it.
    pub fn follow(&mut self, document: &Arc<Content>) -> Result<bool, String> {
        if Arc::ptr_eq(self.latest_document(), document) {
            return Ok(false);
        }
        let change = match (&*self.document, &**document) {
            (Content::Plan(old), Content::Plan(new)) => Change::between(old, new),
            (_, Content::Corridor(new)) => Some(Change::Together(vec![
                Change::Strength(new.contagion.strength),
                Change::Radius(new.contagion.radius),
                Change::FreeSpeed(new.speed),
            ])),
            _ => None,
        };
        // A new label changes nothing in the run, but it too must come back after a rewind.
        self.make(change.unwrap_or(Change::Together(Vec::new())), document.clone()).map(|()| true)
    }

    /// An edit made after a rewind takes the place of those that had followed.
    pub fn make(&mut self, change: Change, document: Arc<Content>) -> Result<(), String> {
        self.simulation.make(&change)?;
        let script = Arc::make_mut(&mut self.script);
        script.truncate(self.played);
        script.push(Cue { time: self.simulation.time(), change, document: document.clone() });
        self.played += 1;
        self.adopt(document);
        Ok(())
    }

    /// Takes over what only pictures show.
    fn adopt(&mut self, document: Arc<Content>) {
        if let (Run::Plan(run), Content::Plan(plan)) = (&mut self.simulation.run, &*document) {
            let Plan { name, description, labels, backdrop, .. } = plan.clone();
            run.plan = Arc::new(Plan { name, description, labels, backdrop, ..(*run.plan).clone() });
        }
        self.document = document;
    }

    /// A drawing with nobody in it yet leaves the clock at rest, so that its timetable is still to come.
    pub fn is_running(&self) -> bool {
        self.simulation.outcome().is_none()
            && !self.simulation.plan_run().is_some_and(|run| is_deserted(&run.plan) && self.played == self.script.len())
    }

    pub fn step(&mut self) {
        self.simulation.step();
        self.play_cues();
    }

    fn play_cues(&mut self) {
        while let Some(cue) = self.script.get(self.played).filter(|cue| cue.time <= self.simulation.time()).cloned() {
            // It was accepted in this very state before.
            let _ = self.simulation.make(&cue.change);
            self.played += 1;
            self.adopt(cue.document);
        }
    }

    /// Returns to an earlier copy of this lane, keeping the edits that have been made since.
    pub fn rewind(&mut self, earlier: &Self) {
        *self = Self { script: self.script.clone(), ..earlier.clone() };
        self.play_cues();
    }

    pub fn edit_times(&self) -> Vec<f64> {
        self.script.iter().map(|cue| cue.time).collect()
    }

    /// A generous estimate of what a copy takes.
    pub fn bytes(&self) -> usize {
        let series = self.simulation.series();
        let state = match &self.simulation.run {
            Run::Plan(run) => {
                let routes = run.plan.stops.len() + run.plan.groups.len().min(run.plan.exits.len() + 1);
                let planes: usize = run.people.blocks().map(|(_, block)| size_of_val(&block.planes[..])).sum();
                run.floor.grid().cell_count() * (100 + 28 * routes) + 2 * planes
            }
            Run::Corridor(run) => 16 * run.corridor.mesh().iter().product::<usize>(),
        };
        state + series.rows.len() * (100 + 40 * series.columns.len())
    }
}
