//! The run as the window knows it: the solver's last report, how the run will end, and earlier runs.

use std::sync::Arc;

use super::notices::Notices;
use super::playback::Playback;
use super::work::Work;
use crate::app::solver::handle::Solver;
use crate::app::solver::lane::Lane;
use crate::app::solver::look_ahead::LookAhead;
use crate::app::solver::messages::{News, Order, Report, Results, Versions, Watch, is_same};
use crate::picture::{FloorScene, Scene, clock};
use crate::scenario::{Clock, Content, Mask, Plan};
use crate::simulation::Series;

/// How a run is expected to end, now and before the last edit.
#[derive(Default)]
pub struct Outlook {
    pub now: Option<Results>,
    pub before: Option<Results>,
}

/// An earlier run, in the plot.
#[derive(Clone)]
pub struct Ghost {
    pub name: String,
    pub series: Arc<Series>,
    pub is_pinned: bool,
}

pub struct Run {
    solver: Solver,
    /// What the solver was last told to follow and to report, and how many steps of the history that was.
    followed: Versions,
    watch: Watch,
    steps: u64,
    restarts: usize,
    pub report: Report,
    pub playback: Playback,
    pub outlooks: [Outlook; 2],
    /// Copies of the runs that are still to be raced to their ends.
    unexamined: Option<Vec<Lane>>,
    look_ahead: Option<LookAhead>,
    pub ghosts: Vec<Ghost>,
}

/// Whether an edit changes who comes when, or when they are served. A planner then wants the whole day, and not its rest.
fn is_another_day(old: &Content, new: &Content) -> bool {
    let day = |plan: &Plan| {
        let stops: Vec<_> = plan.stops.iter().map(|own| (own.per_minute, own.hours.clone())).collect();
        let exits: Vec<_> = plan.exits.iter().flat_map(|own| own.hours.clone()).collect();
        let mut schedule = Plan { schedule: plan.schedule.clone(), ..Plan::default() };
        // Masks are put on at once.
        schedule.hand_out_masks(Mask::None, 0.0);
        (plan.clock, schedule.schedule, plan.facilities.clone(), plan.gates.clone(), stops, exits)
    };
    old.plan()
        .zip(new.plan())
        .is_some_and(|(old, new)| (old.is_about_waits() || new.is_about_waits()) && day(old) != day(new))
}

impl Run {
    pub fn of(work: &Work) -> Self {
        let mut run = Self {
            solver: Solver::start(),
            followed: Vec::new(),
            watch: Watch::default(),
            steps: work.steps,
            restarts: 0,
            report: Report::default(),
            playback: Playback::suiting(&work.draft),
            outlooks: Default::default(),
            unexamined: None,
            look_ahead: None,
            ghosts: Vec::new(),
        };
        run.start_over(work);
        run
    }

    pub fn order(&self, order: Order) {
        self.solver.order(order);
    }

    pub fn take_news(&mut self, work: &mut Work, notices: &mut Notices) {
        if let Some(report) = self.solver.report() {
            self.report = report;
        }
        for (pane, results) in self.look_ahead.iter_mut().flat_map(LookAhead::news) {
            self.outlooks[pane].now = Some(results);
        }
        self.look_ahead.take_if(|look_ahead| look_ahead.is_done());
        for news in self.solver.news() {
            match news {
                News::Refused { refused, accepted, cause } if is_same(&refused, &work.document.versions) => {
                    self.followed.clone_from(&accepted);
                    work.document.fall_back(accepted);
                    work.reread();
                    notices.warn(format!("Not done: {cause}."));
                }
                News::Refused { .. } => {}
                News::Trouble(text) => notices.warn(text),
                News::Rewritten(series) => self.leave_ghost("before the edit", series),
                News::Changed(lanes) => {
                    self.outlooks.iter_mut().for_each(|outlook| outlook.now = None);
                    self.look_ahead = None;
                    self.unexamined = Some(lanes);
                }
            }
        }
    }

    /// Finds how the runs will end, unless that is known or under way.
    pub fn look_ahead(&mut self) {
        if let Some(lanes) = self.unexamined.take() {
            self.look_ahead = Some(LookAhead::start(lanes));
        }
    }

    /// From 0 to 1, while it is looking ahead.
    pub fn progress(&self) -> Option<f64> {
        self.look_ahead.as_ref().map(LookAhead::progress)
    }

    /// Tells the solver of the document. With `insist`, it restarts the run sooner than refuse.
    pub fn follow(&mut self, work: &Work, insist: bool) {
        if std::mem::replace(&mut self.steps, work.steps) != work.steps {
            let known = self.outlooks.iter_mut().filter(|outlook| outlook.now.is_some());
            known.for_each(|outlook| outlook.before = outlook.now.clone());
        }
        let mut pairs = self.followed.iter().zip(&work.document.versions);
        if pairs.any(|(old, new)| !Arc::ptr_eq(old, new) && is_another_day(old, new)) {
            if !work.document.is_in_a_step() {
                self.outlooks.iter_mut().for_each(|outlook| outlook.now = None);
                self.start_over(work);
            }
        } else if !is_same(&self.followed, &work.document.versions) {
            self.followed.clone_from(&work.document.versions);
            // It is out of date, and would hold up the edit.
            self.look_ahead = None;
            self.order(Order::Follow { versions: self.followed.clone(), insist });
        }
    }

    pub fn watch(&mut self, watch: Watch) {
        if std::mem::replace(&mut self.watch, watch) != watch {
            self.order(Order::Watch(watch));
        }
    }

    pub fn start_over(&mut self, work: &Work) {
        self.start_at(work, 0.0);
    }

    /// Starts again, and skips to a time.
    pub fn start_at(&mut self, work: &Work, time: f64) {
        self.followed.clone_from(&work.document.versions);
        self.look_ahead = None;
        self.restarts += 1;
        self.order(Order::Restart(self.followed.clone(), time));
    }

    /// Whether the last report is of the run as it is now meant, and not of one from before a restart or on its way somewhere.
    pub fn is_current(&self) -> bool {
        self.report.restarts == self.restarts && !self.report.is_seeking
    }

    /// What was drawn stays, and the run so far stays in the plot as a ghost.
    pub fn restart(&mut self, work: &Work, time: f64) {
        if let Some(pane) = self.report.panes.first().filter(|pane| pane.series.rows.len() > 2) {
            self.leave_ghost("previous run", pane.series.clone());
        }
        self.outlooks.iter_mut().for_each(|outlook| outlook.before = outlook.now.take());
        self.playback.is_playing |= self.has_ended();
        self.start_at(work, time);
    }

    /// It is the whole run, if the look-ahead had got to its end. Two compared runs fill the plot as it is.
    fn leave_ghost(&mut self, name: &str, so_far: Arc<Series>) {
        if self.report.panes.len() == 1 {
            let series = self.outlooks[0].now.as_ref().map_or(so_far, |expected| expected.series.clone());
            self.ghosts.retain(|ghost| ghost.is_pinned);
            self.ghosts.push(Ghost { name: name.into(), series, is_pinned: false });
        }
    }

    /// Keeps the whole run in the plot, as it ended or is expected to.
    pub fn pin(&mut self, work: &Work) {
        let Some(Results { summary, series }) = self.results(work.active()) else { return };
        let setting = work.plan().map_or_else(|| work.name(), |plan| format!("ε {}", plan.model.stress as f32));
        let name = format!("{setting}, {}", summary.egress_time.map_or("not cleared".into(), clock));
        self.ghosts.push(Ghost { name, series, is_pinned: true });
    }

    /// A pane's at its end if they are known, and otherwise so far.
    pub fn results(&self, pane: usize) -> Option<Results> {
        let so_far = self.report.panes.get(pane)?;
        let expected = self.outlooks[pane].now.clone();
        Some(expected.unwrap_or_else(|| Results { summary: so_far.summary.clone(), series: so_far.series.clone() }))
    }

    pub fn floor(&self, pane: usize) -> Option<&Arc<FloorScene>> {
        // The solver may not have split the run yet.
        self.report.panes.get(pane).or(self.report.panes.first())?.scene.floor()
    }

    pub fn clock(&self) -> Clock {
        self.report.panes.first()?.summary.clock()
    }

    /// The time that the timeline and the plots reach to.
    pub fn horizon(&self) -> f64 {
        let outlooks = self.outlooks.iter().take(self.report.panes.len());
        let ends = outlooks.filter_map(|outlook| outlook.now.as_ref().or(outlook.before.as_ref()));
        let day = self.floor(0).and_then(|scene| Some(scene.plan.schedule.as_ref()?.end(scene.plan.clock)));
        ends.fold(self.report.reached.max(day.unwrap_or(0.0)), |end, run| run.summary.time.max(end))
    }

    pub fn has_ended(&self) -> bool {
        !self.report.panes.is_empty() && self.report.panes.iter().all(|pane| pane.summary.outcome.is_some())
    }

    pub fn is_playing(&self) -> bool {
        self.playback.is_playing && !self.has_ended()
    }

    /// Whether the picture is changing by itself.
    pub fn is_moving(&self) -> bool {
        let is_peopled = |scene: &Scene| !matches!(scene, Scene::Floor(scene) if scene.plan.is_deserted());
        self.playback.is_playing
            && self.report.panes.iter().any(|pane| pane.summary.outcome.is_none() && is_peopled(&pane.scene))
    }

    /// Grants the solver the simulated time that goes with so many seconds of the window's.
    pub fn grant(&mut self, seconds: f64) {
        let seconds = if self.is_moving() { seconds * self.playback.speed } else { 0.0 };
        let step = self.report.panes.first().map_or(0.0, |pane| pane.time_step);
        self.playback.smooth_time =
            (self.playback.smooth_time + seconds).clamp(self.report.time, self.report.time + step);
        if seconds > 0.0 {
            self.order(Order::Grant {
                seconds,
                speed: self.playback.speed,
                until: self.playback.until.unwrap_or(f64::INFINITY),
            });
        }
    }

    pub fn pause(&mut self) {
        self.playback.is_playing = false;
        self.order(Order::Halt);
    }
}
