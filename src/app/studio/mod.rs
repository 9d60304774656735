//! The one owner of what the window holds. It hands each panel its parts, and performs the commands that come back.

mod comparing;
mod describing;
mod exporting;
mod filing;
mod frame;
mod perform;
mod sharing;
mod standing;
mod talking;
mod touring;

use std::path::Path;
use std::time::Duration;

use crate::app::canvas::panes::Canvas;
use crate::app::commands::purpose::{Purpose, Source};
use crate::app::commands::queue::Queue;
use crate::app::dialogs::dialog::Dialog;
use crate::app::editor::hand::Editor;
#[cfg(not(target_family = "wasm"))]
use crate::app::state::autosave::Autosave;
use crate::app::state::batch::Batch;
use crate::app::state::best_place::BestPlace;
#[cfg(target_family = "wasm")]
use crate::app::state::browser_autosave::Autosave;
use crate::app::state::checker::Checker;
use crate::app::state::document::Document;
use crate::app::state::explore::Explore;
use crate::app::state::files::Files;
use crate::app::state::fitter::Fitter;
use crate::app::state::folders::Folders;
use crate::app::state::layout::Layout;
use crate::app::state::notices::{NOTICE_TIME, Notices};
use crate::app::state::published::Published;
use crate::app::state::rostering::Rostering;
use crate::app::state::run::Run;
use crate::app::state::settings::Settings;
use crate::app::state::stage::Stage;
use crate::app::state::tour::Tour;
use crate::app::state::work::Work;
use crate::fit::Experiment;
use crate::scenario::{Content, Error, Exhibit, Plan, builtin};

/// One scenario with all that belongs to it. A tour has its own, and sets the user's aside.
pub struct Desk {
    pub work: Work,
    pub run: Run,
    pub stage: Stage,
    pub editor: Editor,
    pub checker: Checker,
    pub explore: Option<Explore>,
    pub search: Option<BestPlace>,
    pub fitter: Option<Fitter>,
    pub rostering: Option<Rostering>,
    /// What was measured, if the scenario is a built-in laboratory case.
    pub experiment: Option<Experiment>,
    /// What the paper found, if it is one of the paper's.
    pub published: Option<Published>,
    /// The runs that tell what each effect of stress adds.
    pub effects: Batch,
}

impl Desk {
    fn with(document: Document) -> Self {
        let work = Work::on(document);
        Self {
            run: Run::of(&work),
            work,
            stage: Stage::default(),
            editor: Editor::default(),
            checker: Checker::default(),
            explore: None,
            search: None,
            fitter: None,
            rostering: None,
            experiment: None,
            published: None,
            effects: Batch::default(),
        }
    }
}

struct Touring {
    tour: Tour,
    set_aside: Desk,
    was_presenting: bool,
    exhibit_before: Option<Exhibit>,
}

/// What lies on the disk.
struct Storage {
    folders: Folders,
    files: Files,
    autosave: Autosave,
    settings: Settings,
}

/// What had the keys at the end of the last frame. By the start of the next, Escape has taken them from it.
#[derive(Clone, Copy, PartialEq)]
enum Focus {
    Nothing,
    Widget,
    Text,
}

pub enum Request {
    /// The browser's dialog, for a file to read.
    Pick(#[cfg_attr(feature = "gui", expect(dead_code, reason = "only a page asks"))] Purpose),
    /// Copies a link to the clipboard. In a browser it is only the fragment, and becomes the page's own too.
    CopyLink(String),
}

pub struct Studio {
    pub(in crate::app) desk: Desk,
    pub(in crate::app) layout: Layout,
    pub(in crate::app) queue: Queue,
    pub(in crate::app) canvas: Canvas,
    pub(in crate::app) is_quitting: bool,
    pub(in crate::app) settings: Settings,
    /// What only the shell can do, for it to take after each frame.
    pub(in crate::app) requests: Vec<Request>,
    /// Whether this is a page for an audience, which stays in its presentation.
    hides_editor: bool,
    notices: Notices,
    storage: Storage,
    dialog: Option<Box<dyn Dialog>>,
    touring: Option<Touring>,
    focus: Focus,
    /// Whether something on screen will go by itself, though nothing else may happen.
    is_waiting: bool,
}

impl Studio {
    fn blank(folders: Folders) -> Self {
        let settings = Settings::load(&folders);
        let autosave = Autosave::within(folders.unsaved.clone());
        Self {
            desk: Desk::with(Document::new(Content::Plan(Plan::default()), None)),
            layout: Layout::default(),
            queue: Queue::default(),
            canvas: Canvas::default(),
            is_quitting: false,
            settings: settings.clone(),
            requests: Vec::new(),
            hides_editor: false,
            notices: Notices::default(),
            storage: Storage { folders, files: Files::default(), autosave, settings },
            dialog: None,
            touring: None,
            focus: Focus::Nothing,
            is_waiting: false,
        }
    }

    /// Sets the solver going on a file, or on the built-in terminal, before there is a window.
    pub fn start(file: Option<&Path>, folders: Folders) -> Result<Self, Error> {
        let mut studio = Self::blank(folders);
        let built_in =
            |name: &Path| builtin::paths().into_iter().find(|known| Path::new(known) == name && !name.exists());
        studio.load(&file.map_or(Source::BuiltIn(builtin::OPENING), |file| {
            built_in(file).map_or_else(|| Source::File(file.into()), Source::BuiltIn)
        }))?;
        if studio.dialog.is_none() {
            studio.offer_recovery();
        }
        Ok(studio)
    }

    fn ask(&mut self, dialog: impl Dialog + 'static) {
        self.dialog = Some(Box::new(dialog));
    }

    /// How long the window may go without drawing, if nothing wakes it.
    pub(in crate::app) fn patience(&self) -> Duration {
        match self.notices.current() {
            _ if self.desk.run.is_moving() => Duration::ZERO,
            _ if self.is_waiting => Duration::from_millis(130),
            Some(_) => NOTICE_TIME / 3,
            None => Duration::from_secs(3600),
        }
    }

    pub(in crate::app) fn title(&self) -> String {
        let work = &self.desk.work;
        let file = work.document.path.as_ref().and_then(|path| path.file_name());
        let name = file.map_or_else(|| work.name(), |name| name.to_string_lossy().into_owned());
        let mark = if work.document.is_unsaved() && self.touring.is_none() { "• " } else { "" };
        format!("{mark}{} - Throng", name.replace(char::is_control, " "))
    }
}
