//! The solver's background task. It takes whole steps within the time that it has been granted, never a stretched one.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::Receiver;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use web_time::Instant;

use super::lane::Lane;
use super::messages::{News, Order, Pane, Report, Results, Versions, Watch};
use super::rewind::Checkpoints;
use crate::app::job::{Outbox, wake};
use crate::picture::Scene;
use crate::simulation::Series;

/// How long it steps before it looks for new orders.
const STINT: Duration = Duration::from_millis(8);
/// Seconds of the window's time that may be owed before simulated time slows down instead.
const MOST_OWED: f64 = 0.3;

pub async fn serve(orders: &Receiver<Order>, slot: &Mutex<Option<Report>>, outbox: &Outbox<News>) {
    let mut worker = Worker::default();
    loop {
        let first = if worker.next_lane().is_some() { None } else { outbox.wait_for(orders).await };
        if !outbox.pause().await || (first.is_none() && worker.next_lane().is_none()) {
            return;
        }
        let mut batch: Vec<Order> = first.into_iter().chain(orders.try_iter()).collect();
        // Of a drag that came faster than it could be followed, only the latest state matters.
        if let Some(last) = batch.iter().rposition(|order| matches!(order, Order::Follow { .. })) {
            let is_current = |(index, order): &(usize, Order)| {
                *index == last || !matches!(order, Order::Follow { insist: false, .. })
            };
            batch = batch.into_iter().enumerate().filter(is_current).map(|(_, order)| order).collect();
        }
        let round = AssertUnwindSafe(|| {
            batch.into_iter().for_each(|order| worker.obey(order, outbox));
            worker.advance();
            worker.publish(slot);
            worker.tell(outbox);
        });
        if let Err(panic) = catch_unwind(round) {
            let words = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied())
                .unwrap_or("no cause given");
            worker = Worker { watch: worker.watch, restarts: worker.restarts, ..Worker::default() };
            outbox.send(News::Trouble(format!(
                "The solver failed ({words}). Your drawing is safe; Restart runs it again."
            )));
        }
    }
}

#[derive(Default)]
struct Worker {
    lanes: Vec<Lane>,
    checkpoints: Checkpoints,
    watch: Watch,
    /// The simulated time that has been granted, and the latest that the runs have been at.
    target: f64,
    reached: f64,
    is_seeking: bool,
    restarts: usize,
    fell_behind: Option<Instant>,
    has_news: bool,
    /// Reports take at most a fifth of the solver's time.
    next_report: Option<Instant>,
    edit_seconds: f64,
    is_outlook_stale: bool,
    /// The first run's results up to `reached`, while it has been wound back from there.
    furthest: Option<Arc<Series>>,
}

impl Worker {
    fn time(&self) -> f64 {
        self.lanes.iter().fold(0.0, |time, lane| lane.simulation.time().max(time))
    }

    fn longest_step(&self) -> f64 {
        self.lanes.iter().fold(0.0, |step, lane| lane.simulation.time_step().max(step))
    }

    /// The lane that is furthest behind, if a whole step of it has been granted.
    fn next_lane(&self) -> Option<usize> {
        let after_step =
            |index: &usize| self.lanes[*index].simulation.time() + self.lanes[*index].simulation.time_step();
        let running = (0..self.lanes.len()).filter(|index| self.lanes[*index].is_running());
        running
            .min_by(|a, b| after_step(a).total_cmp(&after_step(b)))
            .filter(|index| after_step(index) <= self.target + 1e-9)
    }

    fn obey(&mut self, order: Order, outbox: &Outbox<News>) {
        self.has_news |= !matches!(order, Order::Grant { .. });
        match order {
            Order::Restart(versions, time) => {
                self.restarts += 1;
                self.restart(&versions, outbox);
                if time > 0.0 {
                    self.seek(time);
                }
            }
            Order::Follow { versions, insist } => self.follow(versions, insist, outbox),
            Order::Make(pane, change) => match self.lanes.get_mut(pane).map(|lane| lane.make(change)) {
                Some(Err(cause)) => outbox.send(News::Trouble(format!("Not done: {cause}."))),
                _ => self.note_edit(outbox),
            },
            Order::Grant { .. } if self.is_seeking => {}
            Order::Grant { seconds, speed, until } => {
                let most = self.time() + 2.0 * self.longest_step() + MOST_OWED * speed;
                if self.target + seconds > most && self.next_lane().is_some() {
                    self.fell_behind = Some(Instant::now());
                }
                self.target = if self.lanes.iter().any(Lane::is_running) {
                    most.min(self.target + seconds).min(until)
                } else {
                    self.time()
                };
            }
            Order::Halt => (self.target, self.is_seeking, self.fell_behind) = (self.time(), false, None),
            Order::Step => self.target = self.target.max(self.time()) + self.longest_step(),
            Order::Seek(time) => self.seek(time),
            Order::Watch(watch) => self.watch = watch,
            Order::Lend(borrower) => borrower(self.lanes.iter().map(|lane| lane.simulation.clone()).collect()),
        }
    }

    fn restart(&mut self, versions: &Versions, outbox: &Outbox<News>) {
        *self = Self {
            watch: self.watch,
            restarts: self.restarts,
            has_news: true,
            is_outlook_stale: true,
            ..Self::default()
        };
        match versions.iter().map(Lane::new).collect() {
            Ok(lanes) => self.lanes = lanes,
            Err(cause) => return outbox.send(News::Trouble(format!("This cannot run: {cause}."))),
        }
        self.checkpoints.offer(0.0, &self.lanes);
    }

    fn follow(&mut self, versions: Versions, insist: bool, outbox: &Outbox<News>) {
        if self.lanes.is_empty()
            || self.lanes.iter().zip(&versions).any(|(lane, version)| lane.is_out_of_reach(version))
        {
            return self.restart(&versions, outbox);
        }
        let started = Instant::now();
        if versions.len() != self.lanes.len() {
            self.lanes.resize(versions.len(), self.lanes[0].clone());
            self.checkpoints.set_lanes(versions.len());
        }
        // The window has stopped looking ahead, whether or not the edit is made.
        self.is_outlook_stale = true;
        let outcomes: Vec<Result<bool, String>> =
            self.lanes.iter_mut().zip(&versions).map(|(lane, version)| lane.follow(version)).collect();
        if outcomes.contains(&Ok(true)) {
            self.note_edit(outbox);
            self.edit_seconds = started.elapsed().as_secs_f64();
        }
        match outcomes.into_iter().find_map(Result::err) {
            Some(cause) if insist => {
                outbox.send(News::Trouble(format!("The run began again, since {cause}.")));
                self.restart(&versions, outbox);
            }
            Some(cause) => {
                let accepted = self.lanes.iter().map(|lane| lane.latest.clone()).collect();
                outbox.send(News::Refused { refused: versions, accepted, cause });
            }
            None => {}
        }
    }

    fn note_edit(&mut self, outbox: &Outbox<News>) {
        if let Some(series) = self.furthest.take().filter(|_| self.time() < self.reached) {
            outbox.send(News::Rewritten(series));
        }
        self.reached = self.time();
        self.checkpoints.forget_after(self.reached);
        self.is_outlook_stale = true;
        self.next_report = None;
    }

    fn seek(&mut self, time: f64) {
        let now = self.time();
        if now >= self.reached {
            self.furthest = self.lanes.first().map(|lane| lane.simulation.series().clone());
        }
        if let Some((_, copies)) = self.checkpoints.before(time).filter(|(taken, _)| time < now || *taken > now) {
            self.lanes.iter_mut().zip(copies).for_each(|(lane, earlier)| lane.rewind(earlier));
        }
        (self.target, self.is_seeking) = (time, true);
    }

    fn advance(&mut self) {
        let started = Instant::now();
        while let Some(lane) = self.next_lane().filter(|_| started.elapsed() < STINT) {
            self.lanes[lane].step();
            self.has_news = true;
        }
        // A copy is taken only when the lanes are level, so that each can return to the copy's time.
        let (time, step) = (self.time(), self.longest_step());
        if !self.lanes.is_empty()
            && self.lanes.iter().all(|lane| !lane.is_running() || time - lane.simulation.time() <= step)
        {
            self.checkpoints.offer(time, &self.lanes);
        }
        self.reached = self.reached.max(time);
        self.is_seeking &= self.next_lane().is_some();
    }

    fn publish(&mut self, slot: &Mutex<Option<Report>>) {
        let started = Instant::now();
        let is_early =
            || self.next_report.is_some_and(|due| started < due) || slot.lock().is_ok_and(|slot| slot.is_some());
        if !self.has_news || (self.next_lane().is_some() && is_early()) {
            return;
        }
        let report = Report {
            panes: self.lanes.iter().map(|lane| self.pane(lane)).collect(),
            time: self.time(),
            reached: self.reached,
            is_behind: self.fell_behind.is_some_and(|when| when.elapsed() < Duration::from_secs(1)),
            is_seeking: self.is_seeking,
            restarts: self.restarts,
            edit_seconds: self.edit_seconds,
        };
        if let Ok(mut slot) = slot.lock() {
            *slot = Some(report);
        }
        (self.has_news, self.next_report) = (false, Some(Instant::now() + 4 * started.elapsed()));
        wake();
    }

    fn pane(&self, lane: &Lane) -> Pane {
        let (simulation, Watch { topic, with_flow, probe, pinned }) = (&lane.simulation, self.watch);
        let Results { summary, series } = Results::of(simulation);
        let probe = probe.and_then(|(storey, at)| simulation.plan_run()?.probe(storey, at));
        Pane {
            scene: Scene::of(simulation, topic, with_flow),
            cell: pinned.and_then(|(storey, at)| simulation.plan_run()?.cell(storey, at)),
            summary,
            series,
            probe,
            time_step: simulation.time_step(),
            edits: lane.edit_times(),
        }
    }

    fn tell(&mut self, outbox: &Outbox<News>) {
        self.lanes.iter_mut().flat_map(|lane| lane.mishaps.drain(..)).for_each(|text| outbox.send(News::Trouble(text)));
        if std::mem::take(&mut self.is_outlook_stale) {
            outbox.send(News::Changed(self.lanes.clone()));
        }
    }
}
