//! Everything that the window holds, and the order of one frame.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::autosave::Autosave;
use super::canvas::Canvas;
use super::commands::Command;
use super::dialogs::Dialog;
use super::document::{Document, Versions, is_same};
use super::editor::Editor;
use super::egui::{self, Context, Panel};
use super::explore::Explore;
use super::files::{Files, Source};
use super::job::Job;
use super::mirror::mirror;
use super::panels::{Ghost, Open};
use super::playback::Playback;
use super::present::Tour;
use super::problems::Checker;
use super::settings::Settings;
use super::solver::{News, Order, Report, Results, Solver, Watch};
use super::style;
use crate::picture::{FloorScene, Theme};
use crate::scenario::{Content, Error, Plan, builtin};

/// How long a notice stays.
const NOTICE_TIME: Duration = Duration::from_secs(9);

/// Which of two compared scenarios is being edited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    A,
    B,
    Both,
}

/// How a run is expected to end, now and before the last edit.
#[derive(Default)]
pub struct Outlook {
    pub now: Option<Results>,
    pub before: Option<Results>,
}

pub struct Notice {
    pub text: String,
    pub is_error: bool,
    since: Instant,
}

pub struct Studio {
    pub(super) document: Document,
    /// The scenario on the active side. Widgets and tools change this, and `settle` makes an edit of the difference.
    pub(super) draft: Content,
    pub(super) side: Side,
    /// What the solver was last told to follow.
    followed: Versions,
    pub(super) solver: Solver,
    pub(super) report: Report,
    watch: Watch,
    pub(super) outlooks: [Outlook; 2],
    pub(super) playback: Playback,
    pub(super) canvas: Canvas,
    pub(super) editor: Editor,
    pub(super) checker: Checker,
    pub(super) files: Files,
    pub(super) autosave: Autosave,
    pub(super) settings: Settings,
    stored_settings: Settings,
    pub(super) theme: Theme,
    pub(super) open: Open,
    pub(super) ghosts: Vec<Ghost>,
    pub(super) dialog: Option<Dialog>,
    pub(super) explore: Option<Explore>,
    pub(super) tour: Option<Tour>,
    pub(super) notice: Option<Notice>,
    /// Files being written in the background. Each tells how far it is, or how it ended.
    pub(super) errands: Vec<Job<Result<String, String>>>,
    commands: Vec<Command>,
    /// Whether a text box had the focus at the end of the last frame.
    pub(super) was_typing: bool,
    pub(super) is_presenting: bool,
    pub(super) is_quitting: bool,
}

impl Studio {
    /// Sets the solver going on a file, or on the built-in terminal, before there is a window.
    pub fn start(file: Option<&Path>) -> Result<Self, Error> {
        let (blank, settings) = (Content::Plan(Plan::default()), Settings::load());
        let mut studio = Self {
            document: Document::new(blank.clone(), None),
            draft: blank,
            side: Side::A,
            followed: Vec::new(),
            solver: Solver::start(),
            report: Report::default(),
            watch: Watch::default(),
            outlooks: Default::default(),
            playback: Playback::default(),
            canvas: Canvas::default(),
            editor: Editor::default(),
            checker: Checker::default(),
            files: Files::default(),
            autosave: Autosave::default(),
            theme: settings.theme(),
            stored_settings: settings.clone(),
            settings,
            open: Open::default(),
            ghosts: Vec::new(),
            dialog: None,
            explore: None,
            tour: None,
            notice: None,
            errands: Vec::new(),
            commands: Vec::new(),
            was_typing: false,
            is_presenting: false,
            is_quitting: false,
        };
        let built_in =
            |name: &Path| builtin::paths().into_iter().find(|known| Path::new(known) == name && !name.exists());
        studio.load(&file.map_or(Source::BuiltIn(builtin::OPENING), |file| {
            built_in(file).map_or_else(|| Source::File(file.into()), Source::BuiltIn)
        }))?;
        studio.dialog = studio.dialog.take().or_else(|| super::autosave::orphan().map(Dialog::Recover));
        Ok(studio)
    }

    pub(super) fn frame(&mut self, context: &Context) {
        self.take_news();
        self.hear_keys(context);
        self.theme = self.settings.theme();
        style::apply(context, &self.theme, self.settings.text_scale);
        let whole = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
        let mut ui = egui::Ui::new(context.clone(), "window".into(), whole);
        if !self.is_presenting {
            self.panels(&mut ui);
        }
        egui::CentralPanel::no_frame().show(&mut ui, |ui| self.canvas(ui));
        self.floating_windows(context);
        self.dialogs(context);
        self.settle();
        self.was_typing = context.text_edit_focused();
        if !context.input(|input| input.pointer.any_down()) && !self.was_typing && !self.editor.is_busy() {
            self.document.end_step();
        }
        for command in std::mem::take(&mut self.commands) {
            self.perform(command);
            self.settle();
            self.document.end_step();
            context.request_repaint();
        }
        self.keep_up();
    }

    fn panels(&mut self, ui: &mut egui::Ui) {
        let is_roomy = ui.available_width() >= 1000.0;
        Panel::top("menus").show(ui, |ui| self.menus(ui));
        Panel::left("controls")
            .resizable(false)
            .exact_size(if is_roomy { 292.0 } else { 246.0 })
            .show(ui, |ui| self.controls(ui));
        Panel::bottom("transport").show(ui, |ui| self.transport(ui));
        if self.open.inspector && matches!(self.draft, Content::Plan(_)) {
            Panel::right("inspector")
                .resizable(false)
                .exact_size(if is_roomy { 262.0 } else { 226.0 })
                .show(ui, |ui| self.inspector(ui));
        }
        if self.open.plot && ui.available_height() > 330.0 {
            let height = (ui.available_height() * 0.24).clamp(130.0, 260.0);
            Panel::bottom("plot").resizable(false).exact_size(height).show(ui, |ui| self.plot(ui));
        }
    }

    fn take_news(&mut self) {
        if let Some(report) = self.solver.report() {
            self.report = report;
        }
        for news in self.solver.news() {
            match news {
                News::Refused { refused, accepted, cause } if is_same(&refused, &self.document.versions) => {
                    self.followed.clone_from(&accepted);
                    self.document.fall_back(accepted);
                    self.reread();
                    self.warn(format!("Not done: {cause}."));
                }
                News::Refused { .. } => {}
                News::Trouble(text) => self.warn(text),
                News::LookingAhead => self.outlooks.iter_mut().for_each(|outlook| outlook.now = None),
                News::Expected(pane, results) => self.outlooks[pane].now = Some(*results),
            }
        }
        for news in self.errands.iter_mut().flat_map(Job::news).collect::<Vec<_>>() {
            news.map(|text| self.say(text)).unwrap_or_else(|text| self.warn(text));
        }
        self.errands.retain(|errand| !errand.is_done);
        if self.autosave.has_just_failed() {
            self.warn("No copy of your unsaved work can be kept on this disk. Save often.");
        }
        self.watch_the_file();
        self.notice.take_if(|notice| notice.since.elapsed() > NOTICE_TIME * if notice.is_error { 2 } else { 1 });
    }

    /// The pane whose scenario the panels show.
    pub(super) fn active(&self) -> usize {
        usize::from(self.side == Side::B && self.document.versions.len() > 1)
    }

    pub(super) fn active_floor(&self) -> Option<Arc<FloorScene>> {
        // The solver may not have split the run yet.
        self.report.panes.get(self.active()).or(self.report.panes.first())?.scene.floor().cloned()
    }

    /// Takes up the document after it has changed by other means than the draft.
    pub(super) fn reread(&mut self) {
        self.draft = (*self.document.versions[self.active()]).clone();
        if let Content::Plan(plan) = &self.draft {
            self.editor.selection.retain(|object| object.exists_in(plan));
        }
    }

    /// Makes an edit of whatever has been done to the draft, if its values are sound.
    pub(super) fn settle(&mut self) {
        let (active, mut versions) = (self.active(), self.document.versions.clone());
        if self.draft == *versions[active] {
            return;
        }
        let before = std::mem::replace(&mut versions[active], Arc::new(self.draft.clone()));
        if let (Side::Both, [after, other]) = (self.side, &mut versions[..]) {
            *other = Arc::new(mirror(&before, after, other));
        }
        match versions.iter().find_map(|version| version.problems().into_iter().next()) {
            Some(problem) => {
                self.warn(format!("Not done: {problem}."));
                self.reread();
            }
            None => self.edit(versions),
        }
    }

    pub(super) fn edit(&mut self, versions: Versions) {
        if self.document.edit(versions) {
            self.outlooks
                .iter_mut()
                .filter(|outlook| outlook.now.is_some())
                .for_each(|outlook| outlook.before = outlook.now.clone());
        }
        self.reread();
    }

    /// Tells the solver of the document. With `insist`, it restarts the run sooner than refuse.
    pub(super) fn send_document(&mut self, insist: bool) {
        if !is_same(&self.followed, &self.document.versions) {
            self.followed.clone_from(&self.document.versions);
            self.solver.order(Order::Follow { versions: self.followed.clone(), insist });
        }
    }

    pub(super) fn send_restart(&mut self) {
        self.followed.clone_from(&self.document.versions);
        self.solver.order(Order::Restart(self.followed.clone()));
    }

    /// Lets everything in the background catch up with this frame.
    fn keep_up(&mut self) {
        self.send_document(false);
        let watch = self.canvas.watch();
        if std::mem::replace(&mut self.watch, watch) != watch {
            self.solver.order(Order::Watch(watch));
        }
        self.checker.check(&self.document.versions[self.active()]);
        let own = self.tour.as_ref().map_or(&self.document, |tour| &tour.set_aside);
        self.autosave.keep(Some(own).filter(|own| own.is_unsaved() && !self.is_quitting));
        if self.settings != self.stored_settings {
            self.stored_settings.clone_from(&self.settings);
            self.settings.store();
        }
    }

    pub(super) fn queue(&mut self, command: Command) {
        self.commands.push(command);
    }

    pub(super) fn say(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_error: false, since: Instant::now() });
    }

    pub(super) fn warn(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_error: true, since: Instant::now() });
    }

    /// How long the window may go without drawing, if nothing wakes it.
    pub(super) fn patience(&self) -> Duration {
        match self.notice {
            _ if self.is_moving() => Duration::ZERO,
            Some(_) => NOTICE_TIME / 3,
            None => Duration::from_secs(3600),
        }
    }

    pub(super) fn name(&self) -> &str {
        Some(self.draft.name()).filter(|name| !name.is_empty()).unwrap_or("Untitled")
    }

    pub(super) fn title(&self) -> String {
        let file = self.document.path.as_ref().and_then(|path| path.file_name()).map(|name| name.to_string_lossy());
        let name = file.unwrap_or_else(|| self.name().into());
        let mark = if self.document.is_unsaved() && self.tour.is_none() { "• " } else { "" };
        format!("{mark}{} - Throng", name.replace(char::is_control, " "))
    }
}
