//! Keeps a copy of unsaved work, and finds the copies that a crash has left behind.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::document::Document;
use crate::app::job::{Crew, Job};
use crate::scenario::{Content, Scenario, write};

/// A drag is written once it rests this long.
const REST: Duration = Duration::from_millis(400);
/// The copy's first line names the file that the work belongs to.
const BELONGS_TO: &str = "// Unsaved work on: ";

/// A copy's place, and the lock beside it that shows other windows that its owner is alive.
struct Slot {
    copy: PathBuf,
    _lock: File,
}

impl Slot {
    fn claim(copy: PathBuf) -> Option<Self> {
        let lock = File::create(copy.with_extension("lock")).ok()?;
        lock.try_lock().ok().map(|()| Self { copy, _lock: lock })
    }

    fn fresh(folder: &Path) -> Option<Self> {
        fs::create_dir_all(folder).ok()?;
        (1..1000).map(|number| folder.join(format!("{number}.ron"))).filter(|copy| !copy.exists()).find_map(Self::claim)
    }

    fn discard(self) {
        let _ = fs::remove_file(&self.copy);
    }
}

#[derive(Default)]
pub struct Autosave {
    folder: Option<PathBuf>,
    /// What the user is being asked about.
    offered: Option<Orphan>,
    slot: Arc<Mutex<Option<Slot>>>,
    kept: Option<Arc<Content>>,
    /// Speaks up if the copy cannot be written.
    writer: Option<Job<()>>,
    has_failed: bool,
}

impl Autosave {
    pub fn within(folder: Option<PathBuf>) -> Self {
        Self { folder, ..Self::default() }
    }

    /// To be given the document while it is unsaved, and `None` once it is saved or discarded.
    pub fn keep(&mut self, unsaved: Option<&Document>) {
        let Some(document) = unsaved else {
            if self.kept.take().is_some() {
                self.writer = None;
                self.slot.lock().ok().and_then(|mut slot| slot.take()).into_iter().for_each(Slot::discard);
            }
            return;
        };
        let content = document.versions[0].clone();
        if self.kept.replace(content.clone()).is_some_and(|kept| Arc::ptr_eq(&kept, &content)) {
            return;
        }
        let owner =
            document.path.as_ref().and_then(|path| path.to_str()).filter(|path| !path.contains(char::is_control));
        let heading = format!("{BELONGS_TO}{}\n", owner.unwrap_or_default());
        let slot = self.slot.clone();
        let folder = self.folder.clone();
        self.writer = Some(Job::start(Crew::Spare, move |job| {
            std::thread::sleep(REST);
            let Some(mut slot) = slot.lock().ok().filter(|_| job.is_wanted()) else { return };
            *slot = slot.take().or_else(|| Slot::fresh(folder.as_ref()?));
            let text = heading + &write::text(&*content, write::Defaults::Omitted);
            if slot.as_ref().is_none_or(|slot| crate::files::write_atomically(&slot.copy, text.as_bytes()).is_err()) {
                job.send(());
            }
        }));
    }

    /// Is true once, when a copy first cannot be written.
    pub fn has_just_failed(&mut self) -> bool {
        self.writer.as_mut().is_some_and(|writer| !writer.news().is_empty())
            && !std::mem::replace(&mut self.has_failed, true)
    }

    /// Finds work that a crash has left behind, and says what it is.
    pub fn offer(&mut self) -> Option<String> {
        self.offered = orphan(self.folder.as_ref()?);
        let Orphan { content, path, .. } = self.offered.as_ref()?;
        let name = Some(content.name()).filter(|name| !name.is_empty()).unwrap_or("An untitled plan");
        Some(path.as_ref().map_or(name.to_owned(), |path| path.display().to_string()))
    }

    /// Goes on with the offered work in its own copy, so that there is never a moment without one.
    pub fn restore(&mut self) -> Option<Document> {
        let Orphan { content, path, slot } = self.offered.take()?;
        self.keep(None);
        self.slot = Arc::new(Mutex::new(Some(slot)));
        let document = Document::unsaved((*content).clone(), path);
        self.kept = Some(content);
        Some(document)
    }

    pub fn discard_offer(&mut self) {
        self.offered.take().into_iter().for_each(|orphan| orphan.slot.discard());
    }
}

/// Unsaved work whose window is gone.
struct Orphan {
    content: Arc<Content>,
    path: Option<PathBuf>,
    slot: Slot,
}

fn orphan(folder: &Path) -> Option<Orphan> {
    let copies = fs::read_dir(folder)
        .ok()?
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.extension().is_some_and(|end| end == "ron"));
    copies.filter_map(Slot::claim).find_map(|slot| {
        let text = crate::files::text_of(&slot.copy).ok()?;
        let path = text.lines().next()?.strip_prefix(BELONGS_TO).filter(|path| !path.is_empty()).map(PathBuf::from);
        Some(Orphan { content: Arc::new(Scenario::parse(&text).ok()?.content), path, slot })
    })
}
