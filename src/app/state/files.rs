//! Reading and writing scenarios, noticing when another program changes one, and writing in the background.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::app::job::{Crew, Job};
use crate::floor::Sheet;
use crate::scenario::write::{self, Defaults};
use crate::scenario::{Backdrop, Content, Error, Plan, Scenario};

/// How far a file that is being written has got, or how that ended.
pub enum Progress {
    Share(f64),
    Ended(Result<String, String>),
}

type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let facts = std::fs::metadata(path).ok()?;
    Some((facts.modified().ok()?, facts.len()))
}

#[derive(Default)]
pub struct Files {
    /// Speaks up whenever the open file has changed on disk.
    watcher: Option<Job<()>>,
    pub errands: Vec<Job<Progress>>,
    /// Of the errand that last told, from 0 to 1.
    pub share: f64,
}

impl Files {
    pub fn has_changed_on_disk(&mut self) -> bool {
        self.watcher.as_mut().is_some_and(|watcher| !watcher.news().is_empty())
    }

    /// How those have ended that have.
    pub fn news_of_errands(&mut self) -> Vec<Result<String, String>> {
        let mut endings = Vec::new();
        for news in self.errands.iter_mut().flat_map(Job::news) {
            match news {
                Progress::Share(share) => self.share = share,
                Progress::Ended(ending) => endings.push(ending),
            }
        }
        self.errands.retain(|errand| !errand.is_done);
        self.share = if self.errands.is_empty() { 0.0 } else { self.share };
        endings
    }

    pub fn watch(&mut self, path: Option<PathBuf>) {
        self.watcher = path.filter(|_| !crate::files::IS_WEB).map(|path| {
            let mut known = stamp(&path);
            Job::start(Crew::Spare, move |job| {
                let mut last = known;
                while job.is_wanted() {
                    std::thread::sleep(Duration::from_millis(300));
                    // It waits for the writer to finish.
                    let now = stamp(&path);
                    if std::mem::replace(&mut last, now) == now
                        && now.is_some()
                        && std::mem::replace(&mut known, now) != now
                    {
                        job.send(());
                    }
                }
            })
        });
    }
}

/// A scenario that can be shown. A drawing that is merely unfinished can, and its problems are then listed.
pub fn readable(scenario: Scenario) -> Result<Content, Error> {
    scenario.refuse(&scenario.content.problems())?;
    if let Content::Plan(plan) = &scenario.content {
        scenario.refuse(Sheet::new(plan, None).err().as_slice())?;
    }
    Ok(scenario.content)
}

pub fn write_scenario(content: &Content, path: &Path) -> Result<(), String> {
    crate::files::write_atomically(path, write::text(content, Defaults::Omitted).as_bytes()).map_err(unwritten(path))
}

pub fn unwritten(path: &Path) -> impl Fn(std::io::Error) -> String {
    move |error| format!("{}: cannot be written: {error}", path.display())
}

/// Keeps the picture's path true for a file in another folder, and relative if the picture lies within that.
pub fn rehome_backdrop(content: &mut Content, old_folder: &Path, file: &Path) {
    if let Content::Plan(Plan { backdrop: Some(backdrop), .. }) = content
        && let Ok(picture) = std::path::absolute(backdrop.file(old_folder))
    {
        let within = file.parent().and_then(|folder| picture.strip_prefix(folder).ok());
        backdrop.path = Backdrop::spelt(within.unwrap_or(&picture));
    }
}
