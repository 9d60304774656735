//! The panels round the plan.

mod controls;
mod delay;
mod explore;
mod inspector;
mod menus;
mod model;
mod people;
mod plot;
mod results;
mod setting;
mod timetable;
mod tools;
mod transport;

pub use plot::Ghost;

use super::egui::Context;
use super::studio::Studio;

/// What the panels show.
pub struct Open {
    pub inspector: bool,
    pub plot: bool,
    pub timetable: bool,
    pub is_setting_radius: bool,
    /// What unticking the paper's setting goes back to.
    before_papers_setting: Option<setting::Setting>,
    tab: plot::Tab,
}

impl Default for Open {
    fn default() -> Self {
        Self {
            inspector: false,
            plot: true,
            timetable: false,
            is_setting_radius: false,
            before_papers_setting: None,
            tab: plot::Tab::People,
        }
    }
}

impl Studio {
    pub(super) fn floating_windows(&mut self, context: &Context) {
        if !self.is_presenting {
            self.explore_window(context);
            self.timetable_window(context);
        }
    }
}
