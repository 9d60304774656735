//! Keeps a copy of unsaved work in the browser's storage, and finds it again after a reload.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use web_time::SystemTime;

use super::document::Document;
use crate::app::job::{Crew, Job};
use crate::files::{memory, write_atomically};
use crate::scenario::{Content, Scenario, write};

/// A drag is written once it rests this long.
const REST: Duration = Duration::from_millis(300);

pub struct Autosave {
    /// Each tab has its own. An empty file is none.
    copy: Option<PathBuf>,
    offered: Option<(PathBuf, Content)>,
    kept: Option<Arc<Content>>,
    writer: Option<Job<()>>,
}

impl Autosave {
    pub fn within(folder: Option<PathBuf>) -> Self {
        let stamp = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_millis();
        Self {
            copy: folder.map(|folder| folder.join(format!("unsaved-{stamp}"))),
            offered: None,
            kept: None,
            writer: None,
        }
    }

    /// To be given the document while it is unsaved, and `None` once it is saved or discarded.
    pub fn keep(&mut self, unsaved: Option<&Document>) {
        let content = unsaved.map(|document| document.versions[0].clone());
        let is_new = std::mem::replace(&mut self.kept, content.clone()).as_ref().map(Arc::as_ptr)
            != content.as_ref().map(Arc::as_ptr);
        if let Some(copy) = self.copy.clone().filter(|_| is_new) {
            self.writer = Some(Job::in_turns(Crew::Spare, async move |job| {
                job.rest(REST).await;
                if job.is_wanted() {
                    let text = content.map(|content| write::text(&*content, write::Defaults::Omitted));
                    let _ = write_atomically(&copy, text.unwrap_or_default().as_bytes());
                }
            }));
        }
    }

    /// The shell is the one to learn of that.
    pub fn has_just_failed(&mut self) -> bool {
        false
    }

    /// Finds the latest work that was left unsaved, and says what it is.
    pub fn offer(&mut self) -> Option<String> {
        self.copy.as_ref()?;
        let read = |path: PathBuf| Some((path.clone(), Scenario::open(path).ok()?.content));
        let (_, content) = self.offered.insert(memory::kept().into_iter().rev().find_map(read)?);
        Some(Some(content.name()).filter(|name| !name.is_empty()).unwrap_or("An untitled plan").into())
    }

    pub fn restore(&mut self) -> Option<Document> {
        let (copy, content) = self.offered.take()?;
        self.copy = Some(copy);
        Some(Document::unsaved(content, None))
    }

    pub fn discard_offer(&mut self) {
        self.offered.take().into_iter().for_each(|(copy, _)| _ = write_atomically(&copy, &[]));
    }
}
