//! Play, pause and speed.

use super::panels::Ghost;
use super::solver::Order;
use super::studio::Studio;
use crate::picture::Scene;
use crate::scenario::{Bounds, Content, Item, Plan};

/// Simulated seconds to a second.
pub const SPEEDS: [f64; 17] =
    [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 15.0, 30.0, 60.0, 200.0, 1000.0];

/// Whether nobody is there or due to come.
pub fn is_deserted(plan: &Plan) -> bool {
    plan.events.is_empty() && plan.groups.iter().all(|group| group.crowds.is_empty() && group.sources.is_empty())
}

pub struct Playback {
    pub is_playing: bool,
    pub speed: f64,
    /// Runs on evenly between the solver's steps, for the tracers.
    pub smooth_time: f64,
}

impl Default for Playback {
    fn default() -> Self {
        Self { is_playing: true, speed: 1.0, smooth_time: 0.0 }
    }
}

impl Playback {
    /// At a speed at which the scenario can be followed by eye without a long wait.
    pub fn suiting(content: &Content) -> Self {
        let wanted = match content {
            Content::Corridor(corridor) => (0.8 / corridor.contagion.strength).min(1.0),
            Content::Plan(plan) => {
                let floors = plan
                    .layout
                    .iter()
                    .filter(|item| matches!(item, Item::Floor { .. }))
                    .map(|item| item.shape().bounds());
                let crossing = floors.reduce(Bounds::union).map_or(0.0, |bounds| bounds.size().length() / 60.0);
                let timetable =
                    plan.groups.iter().flat_map(|group| &group.sources).fold(0.0, |end, source| source.end().max(end));
                crossing.clamp(1.0, 8.0).max((timetable / 180.0).min(15.0))
            }
        };
        Self { speed: SPEEDS.into_iter().rfind(|speed| *speed <= wanted).unwrap_or(SPEEDS[0]), ..Self::default() }
    }

    pub fn change_speed(&mut self, is_faster: bool) {
        let next = if is_faster {
            SPEEDS.into_iter().find(|speed| *speed > self.speed)
        } else {
            SPEEDS.into_iter().rfind(|speed| *speed < self.speed)
        };
        self.speed = next.unwrap_or(self.speed);
    }
}

impl Studio {
    pub(super) fn has_ended(&self) -> bool {
        !self.report.panes.is_empty() && self.report.panes.iter().all(|pane| pane.summary.outcome.is_some())
    }

    /// Whether the picture is changing by itself.
    pub(super) fn is_moving(&self) -> bool {
        let is_peopled = |scene: &Scene| !matches!(scene, Scene::Floor(scene) if is_deserted(&scene.plan));
        self.playback.is_playing
            && self.report.panes.iter().any(|pane| pane.summary.outcome.is_none() && is_peopled(&pane.scene))
    }

    /// Grants the solver the simulated time that goes with so many seconds of the window's.
    pub(super) fn grant(&mut self, seconds: f64) {
        let seconds = if self.is_moving() { seconds * self.playback.speed } else { 0.0 };
        let step = self.report.panes.first().map_or(0.0, |pane| pane.time_step);
        self.playback.smooth_time =
            (self.playback.smooth_time + seconds).clamp(self.report.time, self.report.time + step);
        if seconds > 0.0 {
            self.solver.order(Order::Grant { seconds, speed: self.playback.speed });
        }
    }

    pub(super) fn pause(&mut self) {
        self.playback.is_playing = false;
        self.solver.order(Order::Halt);
    }

    /// What was drawn stays, and the run so far stays in the plot as a ghost.
    pub(super) fn restart(&mut self) {
        if let [pane] = &self.report.panes[..]
            && pane.series.rows.len() > 2
        {
            let series = self.outlooks[0].now.as_ref().map_or(&pane.series, |expected| &expected.series).clone();
            self.ghosts.retain(|ghost| ghost.is_pinned);
            self.ghosts.push(Ghost { name: "previous run".into(), series, is_pinned: false });
        }
        self.outlooks.iter_mut().for_each(|outlook| outlook.before = outlook.now.take());
        self.playback.is_playing |= self.has_ended();
        self.send_restart();
    }
}
