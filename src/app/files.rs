//! Opening and saving, and noticing when another program changes the file.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use super::commands::Command;
use super::dialogs::{Dialog, ImportDialog};
use super::document::Document;
use super::editor::Tool;
use super::job::{Crew, Job};
use super::playback::Playback;
use super::studio::{Side, Studio};
use crate::floor::Floor;
use crate::import;
use crate::scenario::write::{self, Defaults};
use crate::scenario::{Content, Error, Plan, Scenario, builtin};

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Blank,
    BuiltIn(&'static str),
    File(PathBuf),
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
}

impl Files {
    fn watch(&mut self, path: Option<PathBuf>) {
        self.watcher = path.map(|path| {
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
fn readable(scenario: Scenario) -> Result<Content, Error> {
    scenario.refuse(&scenario.content.problems())?;
    if let Content::Plan(plan) = &scenario.content {
        scenario.refuse(Floor::new(plan, None).err().as_slice())?;
    }
    Ok(scenario.content)
}

impl Studio {
    /// On an error, the current run goes on.
    pub(super) fn load(&mut self, source: &Source) -> Result<(), Error> {
        match source {
            Source::Blank => {
                self.begin(Document::new(Content::Plan(Plan::default()), None));
                self.take_up(Tool::Floor);
            }
            Source::BuiltIn(name) => self.begin(Document::new(readable(builtin::open(name)?)?, None)),
            Source::File(path) if import::is_floor_plan(path) => {
                self.dialog = Some(Dialog::Import(Box::new(ImportDialog::new(path))))
            }
            Source::File(path) => {
                let content = readable(Scenario::open(path)?)?;
                let path = std::path::absolute(path).unwrap_or_else(|_| path.clone());
                self.settings.note_recent(&path);
                self.begin(Document::new(content, Some(path)));
            }
        }
        Ok(())
    }

    /// A drop takes the place of whatever a dialog was asking.
    pub(super) fn take_drop(&mut self, paths: Vec<PathBuf>) {
        match &paths[..] {
            [] => {}
            [path] => {
                self.dialog = None;
                self.queue(Command::Load(Source::File(path.clone())));
            }
            many => self.warn(format!("{} files were dropped. Drop one at a time.", many.len())),
        }
    }

    pub(super) fn begin(&mut self, document: Document) {
        self.files.watch(document.path.clone());
        self.playback = Playback::suiting(&document.versions[0]);
        (self.document, self.side) = (document, Side::A);
        self.editor.start_afresh();
        (self.explore, self.tour, self.outlooks, self.notice) = Default::default();
        self.ghosts.retain(|ghost| ghost.is_pinned);
        self.canvas.fit(None);
        self.reread();
        self.send_restart();
    }

    pub(super) fn folder(&self) -> &Path {
        self.document.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""))
    }

    /// Then carries out `next`, if the file was written.
    pub(super) fn save(&mut self, path: PathBuf, next: Option<Command>) {
        let mut content = (*self.document.versions[0]).clone();
        rehome_backdrop(&mut content, self.folder(), &path);
        if let Err(error) = write_scenario(&content, &path) {
            return self.dialog = Some(Dialog::Error(error));
        }
        if content != *self.document.versions[0] {
            self.document.versions[0] = Arc::new(content);
            self.reread();
        }
        let which = if self.document.versions.len() > 1 { "A, and not B, as " } else { "" };
        self.say(format!("Saved {which}{}", path.display()));
        self.settings.note_recent(&path);
        self.files.watch(Some(path.clone()));
        (self.document.saved, self.document.path) = (Some(self.document.versions[0].clone()), Some(path));
        next.into_iter().for_each(|command| self.queue(command));
    }

    pub(super) fn watch_the_file(&mut self) {
        if self.tour.is_some() || self.files.watcher.as_mut().is_none_or(|watcher| watcher.news().is_empty()) {
            return;
        }
        match self.document.path.as_ref().map(|path| Scenario::open(path).and_then(readable)) {
            Some(Ok(content)) if self.document.saved.as_deref() == Some(&content) => {}
            Some(Ok(_)) if self.document.is_unsaved() => {
                self.warn(
                    "Another program changed the file. Your edits are kept here; saving will replace its changes.",
                );
            }
            Some(Ok(content)) => {
                let mut versions = self.document.versions.clone();
                versions[0] = Arc::new(content);
                self.document.saved = Some(versions[0].clone());
                self.edit(versions);
                self.document.end_step();
                self.queue(Command::Restart);
                self.say("Reloaded, since another program changed the file.");
            }
            Some(Err(error)) => self.warn(error.to_string()),
            None => {}
        }
    }
}

pub fn write_scenario(content: &Content, path: &Path) -> Result<(), String> {
    write::write_atomically(path, write::text(content, Defaults::Omitted).as_bytes()).map_err(unwritten(path))
}

pub fn unwritten(path: &Path) -> impl Fn(std::io::Error) -> String {
    move |error| format!("{}: cannot be written: {error}", path.display())
}

/// Keeps the picture's path true for a file in another folder, and relative if the picture lies within that.
pub fn rehome_backdrop(content: &mut Content, old_folder: &Path, file: &Path) {
    if let Content::Plan(Plan { backdrop: Some(backdrop), .. }) = content
        && let Ok(picture) = std::path::absolute(old_folder.join(&backdrop.path))
    {
        let within = file.parent().and_then(|folder| picture.strip_prefix(folder).ok());
        backdrop.path = within.unwrap_or(&picture).to_string_lossy().into_owned();
    }
}
