//! `throng roster`.

use std::io::Write;
use std::path::PathBuf;

use super::input::Input;
use super::output::{Failure, print, progress, tell};
use crate::files::AtomicFile;
use crate::roster::{MOST_RUNS, Roster};
use crate::runner::Simulation;
use crate::scenario::write::{self, Defaults};
use crate::scenario::{Content, Plan, Shift, length_of_time};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The facility whose stops get hours
    #[arg(long, value_name = "NAME")]
    facility: String,
    /// The scenario to write, with those hours
    #[arg(long, value_name = "STAFFED.ron")]
    out: PathBuf,
}

pub fn roster(Arguments { input, facility, out }: &Arguments, json: bool) -> Result<(), Failure> {
    let scenario = input.scenario()?;
    let Content::Plan(plan) = &scenario.content else {
        return Err(Failure::input(format!("{}: a corridor has no facility; allowed: a Plan", input.file.display())));
    };
    let (roster, draft) = input.on_threads(|| {
        Simulation::new(&scenario)?;
        let (draft, bar) = (AtomicFile::create(out).map_err(Failure::writing(out))?, progress(100 * MOST_RUNS as u64));
        let watch = |runs: usize, share: f64| {
            bar.set_position((100.0 * (runs as f64 + share)) as u64);
            bar.set_message(format!("run {} of up to {MOST_RUNS}", runs + 1));
            true
        };
        let roster = crate::roster::roster(plan, facility, &watch);
        Ok((roster.map_err(|cause| Failure::input(format!("--facility {facility}: {cause}")))?, draft))
    })?;
    let staffed = Plan { stops: roster.stops.clone(), ..plan.clone() };
    let text = write::text(&Content::Plan(staffed.clone()), Defaults::Omitted);
    draft.file().write_all(text.as_bytes()).and_then(|()| draft.finish()).map_err(Failure::writing(out))?;
    roster.warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")));
    if json {
        let mut result = serde_json::json!(roster);
        result["out"] = out.to_string_lossy().into();
        return print(&format!("{result:#}"));
    }
    print(&format!("{}\nWrote {}", in_words(&roster, &staffed, facility), out.display()))
}

fn in_words(roster: &Roster, plan: &Plan, facility: &str) -> String {
    let stops = plan.stops.iter().filter(|stop| plan.facility_of(&stop.name).is_some_and(|own| own.name == facility));
    let lines: String =
        stops.map(|stop| format!("  {}: {}\n", stop.name, Shift::in_words(&stop.hours, plan.clock))).collect();
    let [wait, target] = [roster.wait_95, roster.target_wait].map(length_of_time);
    format!("{} lane-hours, and 95% wait up to {wait} against a target of {target}.\n{lines}", roster.lane_hours)
}
