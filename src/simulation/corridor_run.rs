//! A run of the paper's one-dimensional contagion model.

use std::sync::Arc;

use fearless_simd::Level;

use super::{Outcome, Row, Series};
use crate::contagion::{Agents, Kinetic};
use crate::crowd::Tally;
use crate::floor::vectors;
use crate::scenario::{Change, Corridor, Method, validate};

/// The most agents that are run beside the kinetic scheme only to be looked at.
const MOST_DOTS: f64 = 200.0;

#[derive(Clone, Debug)]
enum State {
    Kinetic(Box<Kinetic>),
    Agents(Agents),
}

#[derive(Clone, Debug)]
pub struct CorridorRun {
    pub corridor: Corridor,
    state: State,
    /// Agents that keep step with the kinetic scheme, and the time that they have reached.
    dots: Option<(Agents, f64)>,
    pub series: Arc<Series>,
    pub time: f64,
    pub steps: u64,
    pub outcome: Option<Outcome>,
    level: Level,
}

/// A corridor at one moment.
#[derive(Clone, Debug)]
pub struct Profile {
    pub corridor: Corridor,
    /// h as people per metre, by level and then cell.
    pub distribution: Vec<f64>,
    /// q* in each cell.
    pub ambient: Vec<f64>,
    /// Each agent's place and level.
    pub agents: Vec<[f64; 2]>,
}

impl CorridorRun {
    pub fn new(corridor: &Corridor) -> Self {
        let state = match corridor.method {
            Method::Kinetic => State::Kinetic(Box::new(Kinetic::new(corridor))),
            Method::Agents => State::Agents(Agents::new(corridor, corridor.agents.unwrap_or(corridor.people()))),
        };
        let mut run = Self {
            corridor: corridor.clone(),
            state,
            dots: None,
            series: Arc::default(),
            time: 0.0,
            steps: 0,
            outcome: None,
            level: vectors::level(),
        };
        run.conclude();
        run
    }

    /// Runs agents beside the kinetic scheme, as the paper's figures do. They change no result.
    pub fn show_agents(&mut self) {
        let count = self.corridor.agents.unwrap_or(self.corridor.people()).min(MOST_DOTS);
        self.dots = (self.corridor.method == Method::Kinetic).then(|| (Agents::new(&self.corridor, count), 0.0));
    }

    pub fn step(&mut self) {
        let (usual, remaining) = (self.corridor.time_step(), self.corridor.duration - self.time);
        match &mut self.state {
            State::Kinetic(kinetic) => kinetic.step(&self.corridor, usual.min(remaining), self.level),
            State::Agents(agents) => agents.step(&self.corridor, usual.min(remaining), self.level),
        }
        self.time = if remaining <= usual * (1.0 + 1e-6) { self.corridor.duration } else { self.time + usual };
        self.steps += 1;
        if let Some((agents, reached)) = &mut self.dots {
            let behind = self.time - *reached;
            if behind * (self.corridor.contagion.strength + self.corridor.speed) > 0.01
                || self.time == self.corridor.duration
            {
                agents.step(&self.corridor, behind, self.level);
                *reached = self.time;
            }
        }
        self.conclude();
    }

    pub fn apply(&mut self, change: &Change) -> Result<(), String> {
        let mut corridor = self.corridor.clone();
        change.apply_to_corridor(&mut corridor)?;
        match validate::corridor(&corridor).first() {
            Some(problem) => return Err(problem.to_string()),
            None => self.corridor = corridor,
        }
        Ok(())
    }

    /// Those inside, and those who have left.
    pub fn tallies(&self) -> [Tally; 2] {
        match &self.state {
            State::Kinetic(kinetic) => [kinetic.inside(), kinetic.left],
            State::Agents(agents) => [agents.inside(), agents.left],
        }
    }

    fn conclude(&mut self) {
        let left = match &self.state {
            State::Kinetic(kinetic) => kinetic.left.people,
            State::Agents(agents) => agents.left.people,
        };
        let is_empty = left > 0.0 && self.corridor.people() - left < 0.5;
        self.outcome = is_empty
            .then_some(Outcome::Cleared)
            .or((self.time >= self.corridor.duration).then_some(Outcome::TimeLimit));
        // Exposure can rise within milliseconds, so rows begin close together.
        let is_due = self.series.rows.last().is_none_or(|last| self.time - last.time >= (0.03 * last.time).min(0.1));
        if is_due || self.outcome.is_some() {
            let ([inside, left], cells) = (self.tallies(), self.corridor.mesh()[0]);
            let distribution = self.distribution();
            let peak_density =
                (0..cells).map(|cell| distribution[cell..].iter().step_by(cells).sum()).fold(0.0, f64::max);
            let mean_exposure = (inside + left).mean_exposure();
            let row = Row {
                time: self.time,
                inside: inside.people,
                left: left.people,
                peak_density,
                mean_exposure,
                mean_stress: None,
                readings: Vec::new(),
            };
            Arc::make_mut(&mut self.series).push(row);
        }
    }

    fn distribution(&self) -> Vec<f64> {
        match &self.state {
            State::Kinetic(kinetic) => kinetic.distribution(),
            State::Agents(agents) => agents.distribution(&self.corridor),
        }
    }

    pub fn profile(&self) -> Profile {
        let (ambient, agents) = match &self.state {
            State::Kinetic(kinetic) => (kinetic.ambient.clone(), self.dots.as_ref().map(|(agents, _)| agents)),
            State::Agents(agents) => {
                let cells = self.corridor.mesh()[0];
                let centers: Vec<f64> =
                    (0..cells).map(|cell| (cell as f64 + 0.5) * self.corridor.length / cells as f64).collect();
                (agents.ambient(&centers, &agents.levels, self.corridor.contagion.radius), Some(agents))
            }
        };
        let agents = agents
            .iter()
            .flat_map(|agents| agents.positions.iter().zip(&agents.levels))
            .map(|(x, q)| [*x, *q])
            .collect();
        Profile { corridor: self.corridor.clone(), distribution: self.distribution(), ambient, agents }
    }
}
