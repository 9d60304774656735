//! A run, watched from start to end for what its summary does not keep.

use std::collections::BTreeMap;

use crate::analysis::Summary;
use crate::floor::{Field, Tile};
use crate::runner::Simulation;
use crate::scenario::{Content, Error, Plan};
use crate::simulation::{PlanRun, Quantity, Run};

/// A cell is part of a queue while so many people per m² are held up in it.
const QUEUEING: f32 = 0.3;

/// A day is looked at once in so many seconds, and its level of service is a mean over so many.
const GLANCE: f64 = 10.0;
const PEAK_PERIOD: f32 = 900.0;

/// The run is kept again once its highest CO₂ has risen by this factor.
const STUFFIER: f64 = 1.01;

pub struct Study {
    pub title: String,
    pub start: Box<PlanRun>,
    pub end: Box<PlanRun>,
    /// With air, the run when its CO₂ was about at its highest.
    pub stuffiest: Option<Box<PlanRun>>,
    pub summary: Summary,
    pub traces: Traces,
}

/// By cell.
pub struct Traces {
    /// Over 1 m².
    pub worst_density: Field,
    /// Person-seconds per m² that walkers have lost.
    pub lost: Field,
    /// The seconds for which it was part of a queue, and the first and last of them.
    pub queued: Field,
    pub first: Field,
    pub last: Field,
    /// The mean density over the last `PEAK_PERIOD` or so, and the highest that it has been.
    recent_density: Field,
    pub sustained_density: Field,
    /// By stop, the most who have waited in it.
    pub most_seated: BTreeMap<String, f64>,
}

pub fn started(plan: &Plan) -> Result<Simulation, Error> {
    Simulation::of_sound(&Content::Plan(plan.clone())).map_err(Error::new)
}

fn plan_run(simulation: Simulation) -> Result<Box<PlanRun>, Error> {
    if let Run::Plan(run) = simulation.run { Ok(run) } else { Err(Error::new("only a plan has a report")) }
}

impl Study {
    pub fn of(title: String, plan: &Plan, go_on: &(dyn Fn() -> bool + Sync)) -> Result<Self, Error> {
        let mut simulation = started(plan).map_err(|error| Error::new(format!("{title}: {error}")))?;
        let start = plan_run(simulation.clone())?;
        let mut floor = start.floor().clone();
        let nothing = || floor.grid().field(0.0);
        let mut traces = Traces {
            worst_density: start.local_density(),
            lost: nothing(),
            queued: nothing(),
            first: nothing(),
            last: nothing(),
            recent_density: nothing(),
            sustained_density: nothing(),
            most_seated: BTreeMap::new(),
        };
        let (mut looked_at, mut stuffiest) = (0.0, None::<Box<PlanRun>>);
        let co2 = |run: &PlanRun| run.breathing().map(|own| own.highest_co2);
        let apart = if plan.is_about_waits() && plan.last_release() > 3600.0 { GLANCE } else { 0.0 };
        while simulation.outcome().is_none() && go_on() {
            simulation.step();
            let Some(run) = simulation.plan_run() else { break };
            if !std::sync::Arc::ptr_eq(run.floor(), &floor) {
                let Traces { worst_density, lost, queued, first, last, recent_density, sustained_density, .. } =
                    &mut traces;
                [worst_density, lost, queued, first, last, recent_density, sustained_density]
                    .into_iter()
                    .for_each(|field| *field = run.floor().inherit(&floor, field));
                floor = run.floor().clone();
            }
            if co2(run) > stuffiest.as_deref().and_then(co2).map(|ppm| STUFFIER * ppm) {
                stuffiest = Some(Box::new(run.clone()));
            }
            if run.measuring().series().rows.last().is_some_and(|row| row.time > looked_at + apart) {
                traces.add(run, (run.time() - std::mem::replace(&mut looked_at, run.time())) as f32);
            }
        }
        Ok(Self { title, start, stuffiest, summary: simulation.summary(), end: plan_run(simulation)?, traces })
    }

    /// As it was drawn, before any event.
    pub fn drawn(&self) -> &Plan {
        self.start.drawn()
    }
}

impl Traces {
    fn add(&mut self, run: &PlanRun, seconds: f32) {
        let [density, held] = [run.local_density(), run.field(Quantity::HeldUp)];
        let now = run.time() as f32;
        if run.plan().is_about_waits() {
            let share = (seconds / PEAK_PERIOD.min(now)).min(1.0);
            for ((recent, most), density) in
                self.recent_density.0.iter_mut().zip(&mut self.sustained_density.0).zip(&density.0)
            {
                *recent = recent.zip(density, |recent, density| recent + share * (density - recent));
                *most = most.zip(recent, f32::max);
            }
            for (index, stop) in run.plan().stops.iter().enumerate() {
                let most = self.most_seated.entry(stop.name.clone()).or_default();
                *most = most.max(run.seated(index));
            }
        }
        for (tile, held) in held.0.iter().enumerate().filter(|(tile, _)| density.0[*tile].max() > 0.0) {
            let queue = held.map(|held| f32::from(held > QUEUEING));
            let update = |field: &mut Field, by: &Tile, how: &dyn Fn(f32, f32) -> f32| {
                field.0[tile] = field.0[tile].zip(by, how)
            };
            update(&mut self.worst_density, &density.0[tile], &f32::max);
            update(&mut self.lost, held, &|lost, held| lost + held * seconds);
            update(&mut self.queued, &queue, &|queued, is| queued + is * seconds);
            update(&mut self.first, &queue, &|first, is| if first == 0.0 { is * now } else { first });
            update(&mut self.last, &queue, &|last, is| last.max(is * now));
        }
    }
}
