//! What the commands on a scenario take.

use std::path::{Path, PathBuf};

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};

use super::output::{Failure, tell};
use crate::floor::vectors::Vectors;
use crate::scenario::{Error, Plan, Scenario, unknown_name};

/// The arguments that every command on a scenario takes.
#[derive(Args, Default)]
pub struct Input {
    /// A scenario file, or the name of a built-in one
    pub file: PathBuf,
    /// Take the flights from a CSV or XLSX file
    #[arg(long, value_name = "FILE")]
    pub schedule: Option<PathBuf>,
    /// Set a dotted key to a RON value, such as model.stress=0.8
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

impl Input {
    pub fn scenario(&self) -> Result<Scenario, Error> {
        self.with_settings(&self.file)
    }

    pub fn with_settings(&self, file: &Path) -> Result<Scenario, Error> {
        let mut scenario = Scenario::load(file)?;
        if let Some(table) = &self.schedule {
            scenario.take_schedule(table)?.iter().for_each(|note| tell(&format!("warning: {note}")));
        }
        for setting in &self.set {
            let misuse = || Error::new(format!("--set {setting}: write KEY=VALUE, such as model.stress=0.8"));
            let (key, value) = setting.split_once('=').ok_or_else(misuse)?;
            scenario.set(key.trim(), value)?;
        }
        Ok(scenario)
    }

    /// Runs the work inside a pool of the threads asked for, where handing it out costs least.
    pub fn on_threads<T: Send>(&self, work: impl FnOnce() -> Result<T, Failure> + Send) -> Result<T, Failure> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .stack_size(8 << 20)
            .build();
        pool.map_err(|error| Failure::Other(format!("threads cannot be started: {error}")))?.install(work)
    }
}

/// For `--storey`.
pub fn storey_named(plan: &Plan, name: Option<&str>) -> Result<Option<usize>, Failure> {
    let unknown = |name: &str| unknown_name("storey", name, plan.storey_names().map(String::as_str));
    name.map(|name| plan.storey_named(name).ok_or_else(|| Failure::input(format!("--storey: {}", unknown(name)))))
        .transpose()
}

impl ValueEnum for Vectors {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()))
    }
}
