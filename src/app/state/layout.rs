//! Which panels are open, and what in them is being pointed at.

use crate::app::parameter::Parameter;
use crate::scenario::Exhibit;

/// Of the dock under the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    People,
    Counts,
    Queues,
    Areas,
    Air,
    Storeys,
    Laboratory,
    Published,
    Flights,
    Waits,
    Results,
    Timetable,
    Talk,
    Explore,
    BestPlace,
    Fit,
}

pub struct Layout {
    pub has_inspector: bool,
    pub has_dock: bool,
    pub tab: Tab,
    pub is_presenting: bool,
    /// What stands to the right of the plan, unless a cell is pinned.
    pub exhibit: Option<Exhibit>,
    /// The step of the talk that is being edited.
    pub step: usize,
    /// The slider under the pointer, in this frame.
    pub pointed_slider: Option<Parameter>,
    /// Whether the pointer is on the line about cell size, in this frame.
    pub shows_narrow_gaps: bool,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            has_inspector: false,
            has_dock: true,
            tab: Tab::People,
            is_presenting: false,
            exhibit: None,
            step: 0,
            pointed_slider: None,
            shows_narrow_gaps: false,
        }
    }
}

impl Layout {
    /// What legends, names and lines are scaled by.
    pub fn unit(&self) -> f64 {
        if self.is_presenting { 1.5 } else { 1.0 }
    }

    pub fn open(&mut self, tab: Tab) {
        self.has_dock = true;
        self.tab = tab;
    }

    pub fn shows(&self, tab: Tab) -> bool {
        self.has_dock && self.tab == tab
    }
}
