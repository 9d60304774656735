//! Opening, saving and leaving.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Desk, Request, Studio};
use crate::app::commands::command::Command;
use crate::app::commands::purpose::{Departure, Purpose, Source};
use crate::app::dialogs::chooser::Chooser;
use crate::app::dialogs::download::Download;
use crate::app::dialogs::import::ImportDialog;
use crate::app::dialogs::question::Question;
use crate::app::dialogs::schedule::ScheduleDialog;
use crate::app::editor::tools::{door, people, room, ruler};
use crate::app::state::document::Document;
use crate::app::state::files::{readable, rehome_backdrop, write_scenario};
use crate::app::state::fitter::Fitter;
use crate::app::state::layout::Tab;
use crate::app::state::published::Published;
use crate::files::IS_WEB;
use crate::fit::{Experiment, Measurements, is_table};
use crate::flights::FlightTable;
use crate::picture::load_picture;
use crate::scenario::{Backdrop, Content, Error, Plan, Scenario, builtin, point};

/// A table is a schedule if it has the headings of one, or is a workbook.
fn purpose_of_table(path: &Path) -> Purpose {
    let is_schedule = Measurements::open(path).is_err() || FlightTable::open(path).is_ok();
    if is_schedule && FlightTable::is_in(path) { Purpose::Schedule } else { Purpose::Measurements }
}

impl Studio {
    pub(super) fn ask_to_leave(&mut self, departure: Departure) {
        self.end_tour();
        let document = &self.desk.work.document;
        match departure {
            Departure::Quit if !self.storage.files.errands.is_empty() => self.ask(Question::unfinished()),
            _ if document.has_drawing_in_b() => self.ask(Question::two_drawings(departure)),
            _ if document.is_unsaved() => self.ask(Question::unsaved(departure)),
            _ => self.leave(departure),
        }
    }

    pub(super) fn leave(&mut self, departure: Departure) {
        match departure {
            Departure::Load(source) => {
                self.load(&source).unwrap_or_else(|error| self.ask(Question::error(error.to_string())))
            }
            Departure::Quit => self.is_quitting = true,
        }
    }

    /// On an error, the current run goes on.
    pub(super) fn load(&mut self, source: &Source) -> Result<(), Error> {
        match source {
            Source::Blank => {
                self.begin(Document::new(Content::Plan(Plan::default()), None));
                self.take_up(&room::CARD);
            }
            Source::BuiltIn(name) => {
                self.open(builtin::open(name)?, None)?;
                self.desk.published = Published::of(name);
                self.desk.published.iter().for_each(|_| self.layout.open(Tab::Published));
                self.desk.experiment = Experiment::of(name);
                self.desk.experiment.iter().for_each(|_| self.layout.open(Tab::Laboratory));
            }
            Source::File(path) if crate::files::is_floor_plan(path) => self.ask(ImportDialog::new(path)),
            Source::File(path) => {
                let whole = std::path::absolute(path).unwrap_or_else(|_| path.clone());
                self.open(Scenario::open(path)?, Some(whole.clone()))?;
                self.settings.note_recent(&whole);
            }
        }
        Ok(())
    }

    pub(super) fn open(&mut self, scenario: Scenario, path: Option<PathBuf>) -> Result<(), Error> {
        let states_max_density = scenario.states_max_density;
        self.begin(Document::new(readable(scenario)?, path));
        self.desk.work.states_max_density = states_max_density;
        self.show_opening();
        Ok(())
    }

    /// A drop takes the place of whatever a dialog was asking.
    pub(in crate::app) fn take_drop(&mut self, paths: Vec<PathBuf>) {
        match &paths[..] {
            [] => {}
            [path] => {
                self.dialog = None;
                self.queue.push(if is_table(path) {
                    Command::UseFile(purpose_of_table(path), path.clone())
                } else {
                    Command::Leave(Departure::Load(Source::File(path.clone())))
                });
            }
            many => self.notices.warn(format!("{} files were dropped. Drop one at a time.", many.len())),
        }
    }

    /// The layer, what was copied and the pinned runs carry over.
    fn begin(&mut self, document: Document) {
        self.storage.files.watch(document.path.clone());
        let Desk { stage, editor, run, .. } = std::mem::replace(&mut self.desk, Desk::with(document));
        self.desk.stage = stage;
        self.desk.stage.fit(None);
        if self.desk.stage.orbit().is_some() && self.desk.work.building().is_none_or(|plan| plan.storeys.is_empty()) {
            self.desk.stage.arrange(Default::default());
        }
        (self.desk.stage.pin, self.desk.stage.hides_names) = (None, false);
        self.desk.editor.selection.clipboard = editor.selection.clipboard;
        self.desk.run.ghosts = run.ghosts.into_iter().filter(|ghost| ghost.is_pinned).collect();
        self.notices = Default::default();
        if self.desk.work.plan().is_some_and(|plan| !plan.facilities.is_empty() && !plan.flights().is_empty()) {
            self.layout.tab = Tab::Waits;
        } else if self.layout.tab == Tab::Explore {
            self.layout.tab = Tab::People;
        }
    }

    pub(super) fn adopt(&mut self, plan: Plan) {
        let next = if plan.exits.is_empty() { &door::CARD } else { &people::CARD };
        self.begin(Document::unsaved(Content::Plan(plan), None));
        self.take_up(next);
    }

    pub(super) fn offer_recovery(&mut self) {
        self.storage.autosave.offer().into_iter().for_each(|what| self.ask(Question::recovery(what)));
    }

    pub(super) fn recover(&mut self, is_wanted: bool) {
        if is_wanted {
            self.storage.autosave.restore().into_iter().for_each(|document| self.begin(document));
        } else {
            self.storage.autosave.discard_offer();
            self.offer_recovery();
        }
    }

    pub(super) fn save_then(&mut self, next: Option<Departure>) {
        self.end_tour();
        match self.desk.work.document.path.clone() {
            Some(path) => self.save(path, next).unwrap_or_else(|cause| self.ask(Question::error(cause))),
            None => self.choose_file(Purpose::SaveAs(next)),
        }
    }

    /// Then leaves, if the file was written.
    fn save(&mut self, path: PathBuf, next: Option<Departure>) -> Result<(), String> {
        let work = &mut self.desk.work;
        let mut content = (*work.document.versions[0]).clone();
        rehome_backdrop(&mut content, work.folder(), &path);
        write_scenario(&content, &path)?;
        if content != *work.document.versions[0] {
            work.document.versions[0] = Arc::new(content);
            work.reread();
        }
        let which = if work.is_comparing() { "A, and not B, as " } else { "" };
        self.notices.say(format!("Saved {which}{}", path.display()));
        self.settings.note_recent(&path);
        self.storage.files.watch(Some(path.clone()));
        work.document.saved = Some(work.document.versions[0].clone());
        work.document.path = Some(path);
        work.states_max_density = true;
        next.into_iter().for_each(|departure| self.leave(departure));
        Ok(())
    }

    pub(super) fn watch_the_file(&mut self) {
        if self.touring.is_some() || !self.storage.files.has_changed_on_disk() {
            return;
        }
        let work = &mut self.desk.work;
        match work.document.path.as_ref().map(|path| Scenario::open(path).and_then(readable)) {
            Some(Ok(content)) if work.document.saved.as_deref() == Some(&content) => {}
            Some(Ok(_)) if work.document.is_unsaved() => {
                self.notices.warn(
                    "Another program changed the file. Your edits are kept here; saving will replace its changes.",
                );
            }
            Some(Ok(content)) => {
                let mut versions = work.document.versions.clone();
                versions[0] = Arc::new(content);
                work.document.saved = Some(versions[0].clone());
                work.edit(versions);
                work.document.end_step();
                self.queue.push(Command::Restart);
                self.notices.say("Reloaded, since another program changed the file.");
            }
            Some(Err(error)) => self.notices.warn(error.to_string()),
            None => {}
        }
    }

    pub(super) fn choose_file(&mut self, purpose: Purpose) {
        if matches!(purpose, Purpose::SaveAs(_)) {
            self.end_tour();
        }
        let work = &self.desk.work;
        let own = work.document.path.as_deref().and_then(Path::parent);
        let last = self.settings.last_folders.get(purpose.kind()).map(PathBuf::as_path);
        let recent = self.settings.recent.first().and_then(|path| path.parent());
        let likeliest = if matches!(purpose, Purpose::SaveAs(_)) { [own, last, recent] } else { [last, own, recent] };
        let known = likeliest.into_iter().flatten().find(|folder| folder.is_dir());
        let folder = known.map(Path::to_owned).or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let words: Vec<&str> =
            work.draft.name().split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let stem = work
            .file_stem()
            .unwrap_or_else(|| if words.is_empty() { "plan".into() } else { words.join("_").to_lowercase() });
        let name =
            format!("{stem}{}.{}", if purpose == Purpose::Replay { "_replay" } else { "" }, purpose.extensions()[0]);
        let path = folder.join(if purpose.is_reading() { "" } else { &name });
        match IS_WEB {
            false => self.ask(Chooser::new(purpose, &path)),
            true if purpose.is_reading() => self.requests.push(Request::Pick(purpose)),
            true => self.ask(Download::new(purpose, name)),
        }
    }

    pub(super) fn use_file(&mut self, purpose: Purpose, path: PathBuf) -> Result<(), String> {
        match purpose {
            Purpose::Open | Purpose::Import => self.ask_to_leave(Departure::Load(Source::File(path))),
            Purpose::Backdrop => self.lay_backdrop(&path)?,
            Purpose::Measurements => self.take_measurements(&path).map_err(|error| error.to_string())?,
            Purpose::Schedule => self.offer_flights(FlightTable::open(&path).map_err(|error| error.to_string())?)?,
            Purpose::SaveAs(next) => self.save(path, next)?,
            Purpose::Replay => self.save_replay(path),
            Purpose::Picture(picture) => self.export_picture(*picture, path),
            Purpose::Plot => self.export_plot(&path)?,
            Purpose::Exploration => self.export_exploration(&path)?,
            Purpose::Report => self.export_report(path),
            Purpose::Page { hides_editor } => self.save_page(&path, hides_editor)?,
            Purpose::Wkt => self.export_floor(&path)?,
        }
        Ok(())
    }

    pub(super) fn offer_flights(&mut self, table: FlightTable) -> Result<(), String> {
        self.end_tour();
        let plan = self.desk.work.building().ok_or("A corridor has no flights. Open a plan first.")?.clone();
        self.ask(ScheduleDialog::new(table, plan));
        Ok(())
    }

    /// What was ticked for an earlier table stays.
    fn take_measurements(&mut self, path: &Path) -> Result<(), Error> {
        let measurements = Measurements::open(path)?;
        self.end_tour();
        let mut fitter = Fitter::new(measurements, self.desk.work.content());
        self.desk.fitter.take().into_iter().for_each(|earlier| fitter.dials = earlier.dials);
        self.desk.fitter = Some(fitter);
        self.layout.is_presenting = false;
        self.layout.open(Tab::Fit);
        Ok(())
    }

    /// The picture fills the view until the ruler has told its true scale.
    fn lay_backdrop(&mut self, path: &Path) -> Result<(), String> {
        let picture = load_picture(path)?;
        if let (Some(plan), Some(view)) = (self.desk.work.plan_mut(), self.desk.stage.view()) {
            let (room, pixels) = (view.visible(), point(picture.width().into(), picture.height().into()));
            let metres_per_pixel = 0.9 * (room.size().x / pixels.x).min(room.size().y / pixels.y);
            let at = room.center() - pixels * (metres_per_pixel / 2.0);
            plan.backdrop =
                Some(Backdrop { path: path.to_string_lossy().into_owned(), at, metres_per_pixel, storey: None });
        }
        self.desk.stage.hold();
        self.take_up(&ruler::CARD);
        Ok(())
    }
}
