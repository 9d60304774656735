//! What a run keeps for each exit and each stop.

use std::sync::Arc;

use super::lounge::Lounge;
use super::server::Server;
use crate::simulation::itinerary::Stage;
use crate::simulation::pauses::Pauses;
use crate::simulation::site::{Goal, Site};
use crate::simulation::succession::{Succession, carry_over, successors};

#[derive(Clone, Debug, Default)]
pub(super) struct ExitState {
    pub server: Server,
    /// Those whom it has taken since it was last opened, and whether it was that count which closed it.
    pub taken: f64,
    pub is_spent: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct StopState {
    pub server: Server,
    pub lounge: Lounge,
    /// Those who wait in it and are no part of the density.
    pub reserved: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Service {
    pub(super) exits: Vec<ExitState>,
    pub(super) stops: Vec<StopState>,
    /// Of those who wait in a stop.
    pub(super) waits: Pauses,
}

impl Service {
    /// Takes up a site's exits and stops. Those that the site `before` had keep their state.
    pub fn arrange(&mut self, site: &Site, before: Option<&Site>) {
        let plan = &site.plan;
        let exits = before.map(|before| successors(&before.plan.exits, &plan.exits, |exit| &exit.name));
        let stops = before.map(|before| successors(&before.plan.stops, &plan.stops, |stop| &stop.name));
        carry_over(&mut self.exits, &exits.unwrap_or_default(), plan.exits.len());
        carry_over(&mut self.stops, &stops.unwrap_or_default(), plan.stops.len());
        for (stop, cells) in self.stops.iter_mut().zip(&site.stops) {
            if !before.is_some_and(|before| before.stops.iter().any(|known| Arc::ptr_eq(known, cells))) {
                stop.lounge = Lounge::new(site, cells);
            }
        }
    }

    /// Carries the waits over to an edited list of groups or stops.
    pub fn regroup(&mut self, succession: &Succession) {
        self.waits
            .reassign(|stream| succession.streams(stream), |next| matches!(Stage::of(next), Stage::Waiting { .. }));
    }

    pub(super) fn server(&self, goal: Goal) -> &Server {
        match goal {
            Goal::Exit(exit) => &self.exits[exit].server,
            Goal::Stop(stop) => &self.stops[stop].server,
        }
    }

    /// Whether any exit or stop is keeping people waiting.
    pub fn is_any_busy(&self) -> bool {
        self.exits.iter().any(|exit| exit.server.is_busy) || self.stops.iter().any(|stop| stop.server.is_busy)
    }

    /// Those who are sitting out their wait in a stop.
    pub fn waiting(&self) -> f64 {
        self.waits.people()
    }
}
