//! What the window and the solver say to each other.

use std::sync::Arc;

use super::lane::Lane;
use crate::analysis::Summary;
use crate::picture::{Scene, Topic};
use crate::runner::Simulation;
use crate::scenario::{Change, Content, Point};
use crate::simulation::{Cell, Probe, Series};

/// One scenario, or two while they are compared. The first is the one that is saved.
pub type Versions = Vec<Arc<Content>>;

pub fn is_same(a: &Versions, b: &Versions) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| Arc::ptr_eq(a, b))
}

pub enum Order {
    /// Begins these scenarios from the start, and skips to a time.
    Restart(Versions, f64),
    /// Changes the runs to match. What leaves people no room is refused, or with `insist` restarts them.
    Follow {
        versions: Versions,
        insist: bool,
    },
    /// Changes one run and not its scenario.
    Make(usize, Change),
    /// So many more simulated seconds, at a speed.
    Grant {
        seconds: f64,
        speed: f64,
        /// The time that is not to be passed.
        until: f64,
    },
    Halt,
    Step,
    Seek(f64),
    Watch(Watch),
    /// Hands over a copy of each run.
    Lend(Box<dyn FnOnce(Vec<Simulation>) + Send>),
}

/// What reports are to hold.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Watch {
    pub topic: Topic,
    pub with_flow: bool,
    /// A storey, and a place on it.
    pub probe: Option<(usize, Point)>,
    pub pinned: Option<(usize, Point)>,
}

/// A run's results, at its end or so far.
#[derive(Clone, Debug)]
pub struct Results {
    pub summary: Summary,
    pub series: Arc<Series>,
}

impl Results {
    pub fn of(simulation: &Simulation) -> Self {
        Self { summary: simulation.summary(), series: simulation.series().clone() }
    }
}

#[derive(Debug)]
pub struct Pane {
    pub scene: Scene,
    pub summary: Summary,
    pub series: Arc<Series>,
    pub probe: Option<Probe>,
    pub cell: Option<Cell>,
    pub time_step: f64,
    /// When edits were made by hand.
    pub edits: Vec<f64>,
}

#[derive(Debug, Default)]
pub struct Report {
    pub panes: Vec<Pane>,
    pub time: f64,
    /// The latest time that can be returned to.
    pub reached: f64,
    /// Whether the solver has had to let simulated time slow down.
    pub is_behind: bool,
    pub is_seeking: bool,
    /// How many orders to restart the solver has had.
    pub restarts: usize,
    /// How long the last edit took to reach the routes.
    pub edit_seconds: f64,
}

pub enum News {
    Refused {
        refused: Versions,
        accepted: Versions,
        cause: String,
    },
    /// The run has stopped or restarted, for this reason.
    Trouble(String),
    /// The runs will now end otherwise. These copies are for looking ahead.
    Changed(Vec<Lane>),
    /// An edit was made in the past. The first run had got this far before it.
    Rewritten(Arc<Series>),
}
