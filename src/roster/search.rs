//! The runs that a roster takes.

use serde::Serialize;

use super::queue::{Comer, QUARTER, Queue};
use crate::analysis::Summary;
use crate::runner::Simulation;
use crate::scenario::{Content, DAY, Facility, Plan, Shift, Stop, Time, length_of_time, people, unknown_name};
use crate::simulation::PlanRun;

pub const MOST_RUNS: usize = 5;

/// The plain queue keeps this share of the target in hand at first, and so many seconds before anyone's last moment.
const IN_HAND: f64 = 0.03;
const SPARE: f64 = 30.0;

#[derive(Clone, Debug, Serialize)]
pub struct Roster {
    /// The plan's list, with the new hours.
    #[serde(skip)]
    pub stops: Vec<Stop>,
    pub lane_hours: f64,
    pub wait_95: f64,
    pub target_wait: f64,
    /// Those who miss a flight with these hours, and with all lanes always open.
    pub missed: f64,
    pub missed_with_all_open: f64,
    pub runs: usize,
    pub warnings: Vec<String>,
}

/// It is told the runs that are done and the share of the present one, and cancels by returning false.
type Watch<'a> = &'a (dyn Fn(usize, f64) -> bool + Sync);

fn finished(plan: &Plan, runs: usize, watch: Watch) -> Result<Simulation, String> {
    let mut simulation = Simulation::of_sound(&Content::Plan(plan.clone()))?;
    let end = plan.last_release().clamp(1.0, plan.duration.max(1.0));
    while simulation.outcome().is_none() {
        if !watch(runs, (simulation.time() / end).min(1.0)) {
            return Err("cancelled".into());
        }
        simulation.run_until(simulation.time() + 20.0);
    }
    Ok(simulation)
}

/// When people would have come up to the lanes, counted from `origin`.
fn comers(run: &PlanRun, facility: usize, lanes: &[usize], origin: f64) -> Vec<Comer> {
    let (meters, series) = (run.measuring().meters(), run.measuring().series());
    let calls = meters.calls.iter().filter(|call| lanes.contains(&call.stop));
    let mut comers: Vec<Comer> = calls
        .map(|call| {
            let latest = call.latest.filter(|latest| *latest >= call.time).unwrap_or(f64::INFINITY);
            Comer { time: call.time - call.waited - origin, people: call.people, latest: latest - origin }
        })
        .collect();
    let meter = &meters.facilities[facility];
    let come_by = |reading: &dyn Fn(usize) -> f64| {
        reading(meter.queue) + meter.stops.iter().map(|[own, _]| reading(*own)).sum::<f64>()
    };
    let all = come_by(&|column| meters.counters[column].total);
    // A density makes no calls, and nor do those who were never served.
    if comers.iter().map(|comer| comer.people).sum::<f64>() < 0.99 * all {
        comers.clear();
        for row in series.rows.iter() {
            let count = come_by(&|column| row.reading(column)).min(all).round() as usize;
            comers
                .resize(comers.len().max(count), Comer { time: row.time - origin, people: 1.0, latest: f64::INFINITY });
        }
    }
    comers.iter_mut().for_each(|comer| comer.time = comer.time.max(-origin));
    comers.sort_by(|a, b| a.time.total_cmp(&b.time));
    comers
}

/// The hours of one of the lanes, which is open where more than so many are.
fn shifts(staffed: &[usize], lane: usize, time: impl Fn(usize) -> Time) -> Vec<Shift> {
    let open: Vec<usize> = (0..staffed.len()).filter(|quarter| staffed[*quarter] > lane).collect();
    let shift = |run: &[usize]| Shift { from: time(run[0]), to: time(run[0] + run.len()), per_minute: None };
    if open.is_empty() { vec![Shift::NEVER] } else { open.chunk_by(|a, b| a + 1 == *b).map(shift).collect() }
}

pub fn roster(plan: &Plan, name: &str, watch: Watch) -> Result<Roster, String> {
    let known = plan.facilities.iter().map(|facility| facility.name.as_str());
    let index = known.clone().position(|own| own == name).ok_or_else(|| unknown_name("facility", name, known))?;
    let Facility { stops, target_wait, .. } = &plan.facilities[index];
    let (mut plan, mut lanes) = (plan.clone(), Vec::new());
    for name in stops {
        let Some(lane) = plan.stops.iter().position(|stop| stop.name == *name) else { continue };
        let stop = &mut plan.stops[lane];
        stop.per_minute = Shift::usual_rate(stop.per_minute, &std::mem::take(&mut stop.hours));
        lanes.push((
            lane,
            stop.per_minute.ok_or_else(|| format!("the stop `{name}` has no rate; give it a `per_minute`"))? / 60.0,
        ));
    }
    lanes.sort_by(|a, b| b.1.total_cmp(&a.1));
    let (lanes, rates): (Vec<usize>, Vec<f64>) = lanes.into_iter().unzip();
    let origin = -plan.clock.map_or(0.0, |clock| clock.0 % QUARTER);
    let all_open = finished(&plan, 0, watch)?;
    let queue =
        Queue { comers: all_open.plan_run().map(|run| comers(run, index, &lanes, origin)).unwrap_or_default(), rates };
    let waits = |summary: &Summary| summary.facility(name).unwrap_or_default().wait_95;
    let best = all_open.summary();
    let allowed = target_wait.max(1.02 * waits(&best));
    let (mut target, mut spare) = (target_wait * (1.0 - IN_HAND), SPARE);
    let mut runs = 1;
    loop {
        let staffed = queue.staffing(target.max(0.0), spare);
        // Times of day would come round again on a second day.
        let end = staffed.iter().rposition(|lanes| *lanes > 0).map_or(0.0, |last| origin + QUARTER * (last + 1) as f64);
        let clock = plan.clock.filter(|_| end.max(all_open.time()) < DAY);
        let time = |quarter: usize| Time::after(clock, (origin + QUARTER * quarter as f64).max(0.0));
        lanes.iter().enumerate().for_each(|(lane, stop)| plan.stops[*stop].hours = shifts(&staffed, lane, time));
        let summary = finished(&plan, runs, watch)?.summary();
        runs += 1;
        let (excess, more_missed) = (waits(&summary) - allowed, summary.missed() - best.missed());
        let is_done = summary.outcome == best.outcome;
        if (excess <= 0.0 && more_missed < 0.01 && is_done) || runs == MOST_RUNS {
            let [wait, target] = [waits(&summary), *target_wait].map(length_of_time);
            let warnings = [
                (waits(&best) > *target_wait).then(|| {
                    format!(
                        "even with all lanes open, 95% wait up to {}, and the target is {target}",
                        length_of_time(waits(&best))
                    )
                }),
                (excess > 0.0)
                    .then(|| format!("after {runs} runs, 95% still wait up to {wait}, and the target is {target}")),
                (more_missed >= 0.01)
                    .then(|| format!("{} more miss a flight than with all lanes open", people(more_missed))),
                (!is_done)
                    .then(|| "the run no longer ends as it does with all lanes open; lengthen its `duration`".into()),
            ];
            return Ok(Roster {
                lane_hours: staffed.iter().sum::<usize>() as f64 * QUARTER / 3600.0,
                wait_95: waits(&summary),
                target_wait: *target_wait,
                missed: summary.missed(),
                missed_with_all_open: best.missed(),
                runs,
                warnings: warnings.into_iter().flatten().collect(),
                stops: plan.stops,
            });
        }
        // Each correction is bolder than the last, as few runs are left.
        target -= if excess > 0.0 { (excess + IN_HAND * target_wait) * (runs - 1) as f64 } else { 0.0 };
        target *= if is_done { 1.0 } else { 0.5 };
        spare *= if more_missed >= 0.01 { 3.0 } else { 1.0 };
    }
}
