//! The density shares each exit's and stop's rate and places with people who are served one by one.

use super::Service;
use crate::simulation::site::{Goal, Site};

impl Service {
    /// So many have been served there, which the density must make up for.
    pub fn withhold(&mut self, goal: Goal, people: f64) {
        match goal {
            Goal::Exit(exit) => {
                self.exits[exit].server.withhold(people);
                self.exits[exit].taken += people;
            }
            Goal::Stop(stop) => self.stops[stop].server.withhold(people),
        }
    }

    /// Whether it kept any of the density waiting in the last step.
    pub fn is_busy(&self, goal: Goal) -> bool {
        self.server(goal).is_busy
    }

    /// Before an exit closes.
    pub fn places_left(&self, site: &Site, exit: usize) -> f64 {
        self.exits[exit].places_left(&site.plan.exits[exit])
    }

    /// So many wait in a stop besides the density, until this is called again.
    pub fn reserve_seats(&mut self, stop: usize, people: f64) {
        self.stops[stop].reserved = people;
    }
}
