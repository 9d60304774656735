//! One run, kept in line with the scenario that the user edits.

use std::sync::Arc;

use crate::app::merge::merged;
use crate::picture::clock;
use crate::runner::Simulation;
use crate::scenario::{Change, Content, Corridor};
use crate::simulation::Run;

/// An edit made by hand, kept so that it is made again after a rewind.
#[derive(Clone)]
struct Cue {
    time: f64,
    edit: Edit,
}

#[derive(Clone)]
enum Edit {
    /// Brings the run in line with a version of the scenario.
    Become(Arc<Content>),
    /// Changes the run and not its scenario.
    Make(Change),
}

#[derive(Clone)]
pub struct Lane {
    pub simulation: Simulation,
    /// The version of the scenario that the run is in line with at its present time.
    document: Arc<Content>,
    /// The version that the user last asked for and got, even if the run has since been wound back before it.
    pub latest: Arc<Content>,
    script: Arc<Vec<Cue>>,
    played: usize,
    /// Later edits that an edit in the past has made impossible, in words.
    pub mishaps: Vec<String>,
}

impl Lane {
    pub fn new(document: &Arc<Content>) -> Result<Self, String> {
        let (simulation, problems) = Simulation::draft(document);
        let simulation = simulation.ok_or_else(|| problems.first().map(ToString::to_string).unwrap_or_default())?;
        Ok(Self {
            simulation: simulation.with_agents_shown(),
            document: document.clone(),
            latest: document.clone(),
            script: Arc::default(),
            played: 0,
            mishaps: Vec::new(),
        })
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

    /// Returns whether there was anything new in it. Edits that lie ahead after a rewind keep their times.
    pub fn follow(&mut self, wanted: &Arc<Content>) -> Result<bool, String> {
        if Arc::ptr_eq(&self.latest, wanted) {
            return Ok(false);
        }
        let latest = self.latest.clone();
        // An edit may name something that comes only later. It then takes effect with that.
        let with_the_edit = |version: &Arc<Content>| match Arc::ptr_eq(version, &latest) {
            true => wanted.clone(),
            false => Some(merged(&latest, wanted, version))
                .filter(|merged| merged.problems().is_empty())
                .map_or_else(|| version.clone(), Arc::new),
        };
        self.record(Edit::Become(with_the_edit(&self.document)))?;
        for cue in &mut Arc::make_mut(&mut self.script)[self.played..] {
            if let Edit::Become(version) = &mut cue.edit {
                *version = with_the_edit(version);
            }
        }
        self.latest = wanted.clone();
        Ok(true)
    }

    pub fn make(&mut self, change: Change) -> Result<(), String> {
        self.record(Edit::Make(change))
    }

    fn record(&mut self, edit: Edit) -> Result<(), String> {
        self.play(&edit)?;
        Arc::make_mut(&mut self.script).insert(self.played, Cue { time: self.simulation.time(), edit });
        self.played += 1;
        Ok(())
    }

    fn play(&mut self, edit: &Edit) -> Result<(), String> {
        let document = match edit {
            Edit::Make(change) => return self.simulation.make(change),
            Edit::Become(document) => document,
        };
        let change = match (&*self.document, &**document) {
            (Content::Plan(old), Content::Plan(new)) => Change::between(old, new),
            (_, Content::Corridor(new)) => Some(Change::Together(vec![
                Change::Strength(new.contagion.strength),
                Change::Radius(new.contagion.radius),
                Change::FreeSpeed(new.speed),
            ])),
            _ => None,
        };
        self.simulation.make(&change.unwrap_or(Change::Together(Vec::new())))?;
        self.adopt(document.clone());
        Ok(())
    }

    /// Takes over what only pictures show.
    fn adopt(&mut self, document: Arc<Content>) {
        if let (Run::Plan(run), Content::Plan(plan)) = (&mut self.simulation.run, &*document) {
            run.adopt_annotations(plan);
        }
        self.document = document;
    }

    /// A drawing with nobody in it yet leaves the clock at rest, so that its timetable is still to come.
    pub fn is_running(&self) -> bool {
        self.simulation.outcome().is_none()
            && !self
                .simulation
                .plan_run()
                .is_some_and(|run| run.plan().is_deserted() && self.played == self.script.len())
    }

    pub fn step(&mut self) {
        self.simulation.step();
        self.play_cues();
    }

    /// A run that now ends sooner gets its remaining edits at its end, so that it always comes to the latest version.
    fn play_cues(&mut self) {
        let is_due = |cue: &&Cue, run: &Simulation| cue.time <= run.time() + 1e-9 || run.outcome().is_some();
        while let Some(cue) = self.script.get(self.played).filter(|cue| is_due(cue, &self.simulation)).cloned() {
            self.played += 1;
            if let Err(cause) = self.play(&cue.edit) {
                self.mishaps.push(format!("Your edit at {} was skipped: {cause}.", clock(cue.time)));
            }
        }
    }

    /// Returns to an earlier copy of this lane, keeping the edits that have been made since.
    pub fn rewind(&mut self, earlier: &Self) {
        *self = Self { script: self.script.clone(), latest: self.latest.clone(), ..earlier.clone() };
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
                let routes = run.plan().stops.len() + run.plan().groups.len().min(run.plan().exits.len() + 1);
                let planes = run.people().carried().planes()
                    * run.people().blocks().map(|(_, block)| size_of_val(block.headings())).sum::<usize>();
                run.floor().grid().cell_count() * (100 + 28 * routes) + 2 * planes + run.bytes_of_individuals()
            }
            Run::Corridor(run) => 16 * run.corridor.mesh().iter().product::<usize>(),
        };
        // Copies share their rows, but each has its own counters, which remember their past.
        state + series.rows.len().min(5000) * (100 + 32 * series.columns.len())
    }
}
