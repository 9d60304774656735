//! The solver's background task, as the window sees it. Orders go in and reports come out, and neither side waits.

mod lane;
mod rewind;
mod worker;

use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex};

use super::document::Versions;
use super::job::{Crew, Job};
use crate::analysis::Summary;
use crate::picture::{Layer, Scene};
use crate::scenario::{Change, Point};
use crate::simulation::{Probe, Series, Simulation};

pub enum Order {
    /// Begins these scenarios from the start.
    Restart(Versions),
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
    },
    Halt,
    Step,
    Seek(f64),
    Watch(Watch),
    /// Hands over a copy of a run.
    Lend(usize, Box<dyn FnOnce(Simulation) + Send>),
}

/// What reports are to hold.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Watch {
    pub layer: Layer,
    pub with_flow: bool,
    pub probe: Option<Point>,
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
    /// The look-ahead has begun again, and then how a pane's run will end.
    LookingAhead,
    Expected(usize, Box<Results>),
}

pub struct Solver {
    orders: Sender<Order>,
    latest: Arc<Mutex<Option<Report>>>,
    job: Job<News>,
}

impl Solver {
    pub fn start() -> Self {
        let ((orders, inbox), latest) = (channel(), Arc::new(Mutex::new(None)));
        let slot = latest.clone();
        Self { orders, latest, job: Job::start(Crew::Awaited, move |outbox| worker::serve(&inbox, &slot, outbox)) }
    }

    pub fn order(&self, order: Order) {
        // The task outlives any panic in it, so it is always there to listen.
        let _ = self.orders.send(order);
    }

    pub fn report(&self) -> Option<Report> {
        self.latest.lock().ok()?.take()
    }

    pub fn news(&mut self) -> Vec<News> {
        self.job.news()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::builtin;

    fn wait_for<T>(mut look: impl FnMut() -> Option<T>) -> T {
        let tries = (0..6000).map(|_| std::thread::sleep(std::time::Duration::from_millis(10)));
        tries.filter_map(|()| look()).next().expect("the solver went silent")
    }

    #[test]
    fn a_failure_in_the_solver_is_reported_and_the_next_run_works() {
        let (mut solver, room) =
            (Solver::start(), vec![Arc::new(builtin::open("rooms/one_door.ron").unwrap().content)]);
        solver.order(Order::Restart(room.clone()));
        solver.order(Order::Lend(0, Box::new(|_| panic!("on purpose"))));
        let trouble = |news: News| if let News::Trouble(text) = news { Some(text) } else { None };
        assert!(wait_for(|| solver.news().into_iter().find_map(trouble)).contains("The solver failed (on purpose)"));
        solver.order(Order::Restart(room));
        solver.order(Order::Seek(100.0));
        let outcome = wait_for(|| solver.report()?.panes.first()?.summary.outcome);
        assert_eq!(outcome, crate::Outcome::Cleared);
    }
}
