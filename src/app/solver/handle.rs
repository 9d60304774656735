//! The solver as the window holds it.

use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex};

use super::messages::{News, Order, Report};
use super::worker;
use crate::app::job::{Crew, Job};

pub struct Solver {
    orders: Sender<Order>,
    latest: Arc<Mutex<Option<Report>>>,
    job: Job<News>,
}

impl Solver {
    pub fn start() -> Self {
        let ((orders, inbox), latest) = (channel(), Arc::new(Mutex::new(None)));
        let slot = latest.clone();
        Self {
            orders,
            latest,
            job: Job::in_turns(Crew::Awaited, async move |outbox| worker::serve(&inbox, &slot, outbox).await),
        }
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
        solver.order(Order::Restart(room.clone(), 0.0));
        solver.order(Order::Lend(Box::new(|_| panic!("on purpose"))));
        let trouble = |news: News| if let News::Trouble(text) = news { Some(text) } else { None };
        assert!(wait_for(|| solver.news().into_iter().find_map(trouble)).contains("The solver failed (on purpose)"));
        solver.order(Order::Restart(room, 100.0));
        let outcome = wait_for(|| solver.report()?.panes.first()?.summary.outcome);
        assert_eq!(outcome, crate::Outcome::Cleared);
    }
}
