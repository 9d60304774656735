//! Play, pause and speed.

use crate::scenario::{Bounds, Content};

/// Simulated seconds to a second.
pub const SPEEDS: [f64; 17] =
    [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 15.0, 30.0, 60.0, 200.0, 1000.0];

pub struct Playback {
    pub is_playing: bool,
    pub speed: f64,
    /// Runs on evenly between the solver's steps, for the tracers.
    pub smooth_time: f64,
    /// Where a step of a tour ends.
    pub until: Option<f64>,
}

impl Default for Playback {
    fn default() -> Self {
        Self { is_playing: true, speed: 1.0, smooth_time: 0.0, until: None }
    }
}

impl Playback {
    /// At a speed at which the scenario can be followed by eye without a long wait.
    pub fn suiting(content: &Content) -> Self {
        let wanted = match content {
            Content::Corridor(corridor) => (0.8 / corridor.contagion.strength).min(1.0),
            Content::Plan(plan) => {
                let floors = plan.layout.iter().filter(|item| item.lays_floor()).map(|item| item.shape().bounds());
                let crossing = floors.reduce(Bounds::union).map_or(0.0, |bounds| bounds.size().length() / 60.0);
                let fastest = if plan.flights().is_empty() && plan.air.is_none() { 15.0 } else { 200.0 };
                // Where nobody walks, only the air moves.
                let is_seated =
                    plan.air.is_some() && plan.flights().is_empty() && plan.groups.iter().all(|group| group.standing);
                let hours = if is_seated { (plan.duration / 60.0).min(200.0) } else { 0.0 };
                crossing.clamp(1.0, 8.0).max((plan.last_release() / 180.0).min(fastest)).max(hours)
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
