//! A sweep's results on disk: a file for each finished run, which is all that resuming and sharing need.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use serde_json::{Map, Value, json};

use super::sweep::Sweep;
use super::{Summary, table};
use crate::files::write_atomically;
use crate::scenario::Scenario;

/// A run's scalar results, by dotted key.
pub type Figures = Map<String, Value>;

/// The figures of the runs that are finished, by number.
pub type Finished = BTreeMap<usize, Figures>;

pub struct SweepFolder {
    pub path: PathBuf,
    /// Whether it was begun by a Throng that had fewer keys, and whose results may differ.
    pub is_from_earlier: bool,
}

impl SweepFolder {
    /// Marks the folder as this sweep's. If it holds another, gives the part that differs instead.
    pub fn claim(path: &Path, sweep: &Sweep) -> io::Result<Result<Self, &'static str>> {
        let mut folder = Self { path: path.to_owned(), is_from_earlier: false };
        std::fs::create_dir_all(path.join("runs"))?;
        let _turn = folder.take_turn()?;
        let ours =
            json!({ "version": env!("CARGO_PKG_VERSION"), "vary": sweep.axes, "scenario": sweep.scenario.to_ron() });
        let mut theirs: Value = match std::fs::read(folder.manifest()) {
            Ok(bytes) => serde_json::from_slice(&bytes).unwrap_or_default(),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            Err(_) if folder.numbers()?.is_empty() => {
                write_atomically(&folder.manifest(), format!("{ours:#}\n").as_bytes())?;
                return Ok(Ok(folder));
            }
            Err(_) => Value::Null,
        };
        if let Some(Ok(scenario)) = theirs["scenario"].as_str().map(Scenario::parse) {
            folder.is_from_earlier =
                std::mem::replace(&mut theirs["scenario"], scenario.to_ron().into()) != ours["scenario"];
        }
        let parts = [("scenario", "scenario or --set"), ("vary", "--vary"), ("version", "version of Throng")];
        Ok(parts.into_iter().find(|(key, _)| ours[key] != theirs[key]).map_or(Ok(folder), |(_, part)| Err(part)))
    }

    /// Leaves the folder free for another sweep.
    pub fn give_up(self) {
        let _ = std::fs::remove_file(self.manifest());
    }

    /// Waits until no other process that shares the folder holds its turn.
    pub fn take_turn(&self) -> io::Result<File> {
        // Windows locks no file that is open only for appending.
        let file =
            File::options().create(true).truncate(false).read(true).write(true).open(self.path.join("runs/.lock"))?;
        // Some network file systems have no locks. The table may then lag until the command is run once more.
        let _ = file.lock();
        Ok(file)
    }

    pub fn store(&self, run: usize, summary: &Summary) -> io::Result<()> {
        write_atomically(&self.file_of(run), (summary.to_json() + "\n").as_bytes())
    }

    /// Adds the runs that have been stored since the last look. A file that is damaged counts as missing.
    pub fn catch_up(&self, sweep: &Sweep, finished: &mut Finished) -> io::Result<()> {
        for run in self.numbers()?.into_iter().filter(|run| *run < sweep.runs()) {
            if !finished.contains_key(&run)
                && let Ok(summary @ Value::Object(_)) = serde_json::from_slice(&std::fs::read(self.file_of(run))?)
            {
                add_scalars("", summary, finished.entry(run).or_default());
            }
        }
        Ok(())
    }

    fn manifest(&self) -> PathBuf {
        self.path.join("sweep.json")
    }

    /// Files are numbered from 1, like the rows of the whole table.
    fn file_of(&self, run: usize) -> PathBuf {
        self.path.join(format!("runs/{:06}.json", run + 1))
    }

    fn numbers(&self) -> io::Result<Vec<usize>> {
        let number = |path: PathBuf| {
            let run = path.file_stem()?.to_str()?.parse::<usize>().ok()?.checked_sub(1)?;
            (path == self.file_of(run)).then_some(run)
        };
        Ok(std::fs::read_dir(self.path.join("runs"))?.filter_map(|entry| number(entry.ok()?.path())).collect())
    }
}

fn add_scalars(key: &str, value: Value, figures: &mut Figures) {
    match value {
        Value::Object(parts) => parts.into_iter().for_each(|(part, value)| {
            add_scalars(&if key.is_empty() { part } else { format!("{key}.{part}") }, value, figures);
        }),
        Value::Array(_) => {}
        _ if key == "wall_seconds" => {}
        scalar => drop(figures.insert(key.into(), scalar)),
    }
}

/// The text of `sweep.csv`.
pub fn sweep_table(sweep: &Sweep, finished: &Finished) -> Vec<u8> {
    // A map keeps the order in which its keys were first seen.
    let mut columns: Figures = sweep.axes.iter().map(|axis| (axis.key.clone(), Value::Null)).collect();
    finished.values().flat_map(Figures::keys).for_each(|key| _ = columns.entry(key).or_insert(Value::Null));
    let row = |(run, figures): (&usize, &Figures)| {
        let cell = |key: &String| match figures.get(key) {
            None | Some(Value::Null) => String::new(),
            Some(Value::String(word)) => word.clone(),
            Some(number) => number.to_string(),
        };
        let varied = sweep.settings(*run).map(|(_, value)| value.to_owned());
        varied.chain(columns.keys().skip(sweep.axes.len()).map(cell)).collect()
    };
    table::csv(std::iter::once(columns.keys().cloned().collect()).chain(finished.iter().map(row)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nobody_else_has_a_turn_until_one_is_given_up() {
        let home = tempfile::tempdir().unwrap();
        std::fs::create_dir(home.path().join("runs")).unwrap();
        let turn = SweepFolder { path: home.path().into(), is_from_earlier: false }.take_turn().unwrap();
        let other = File::open(home.path().join("runs/.lock")).unwrap();
        assert!(matches!(other.try_lock(), Err(std::fs::TryLockError::WouldBlock)));
        drop(turn);
        other.lock().unwrap();
    }
}
