//! The order of one frame, and where each panel lies.

use egui::{Context, Panel, Rect, Ui};

use super::{Desk, Focus, Studio};
use crate::app::canvas::parts::Parts;
use crate::app::canvas::remarks;
use crate::app::commands::keys::{Listeners, hear_keys};
use crate::app::dialogs::{dialog, question};
use crate::app::kit::{fonts, form, style};
use crate::app::panels::presenting::Foot;
use crate::app::panels::{controls, dock, exhibit, inspector, menus, presenting, status, storeys, tools, transport};
use crate::app::state::layout::Tab;
use crate::app::state::tour::Tour;
use crate::scenario::Exhibit;

impl Studio {
    pub(in crate::app) fn frame(&mut self, context: &Context) {
        self.take_news();
        style::apply(context, &self.settings.theme(), self.settings.text_scale);
        let tour = self.touring.as_ref().map(|touring| &touring.tour.plan);
        self.desk.work.plan().into_iter().chain(tour).for_each(|plan| fonts::supply(context, plan));
        self.hear_keys(context);
        self.queue.standings = self.standings();
        let whole = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
        let mut ui = Ui::new(context.clone(), "window".into(), whole);
        self.layout.pointed_slider = None;
        self.layout.shows_narrow_gaps = false;
        let shows_bar = self.layout.is_presenting && self.presentation(&mut ui);
        if !self.layout.is_presenting {
            self.panels(&mut ui)
        }
        let canvas = egui::CentralPanel::no_frame().show(&mut ui, |ui| self.show_canvas(ui)).inner;
        self.is_waiting = shows_bar
            || !self.canvas.is_settled()
            || self.desk.run.progress().is_some()
            || self.desk.rostering.is_some();
        self.float_over(context, canvas);
        self.dialog.take_if(|open| !dialog::show(context, &mut **open, &mut self.settings, &mut self.queue));
        self.settle();
        self.focus = match context.memory(|memory| memory.focused()) {
            _ if context.text_edit_focused() => Focus::Text,
            Some(_) => Focus::Widget,
            None => Focus::Nothing,
        };
        if !context.input(|input| input.pointer.any_down()) && self.focus != Focus::Text && !self.desk.editor.is_busy()
        {
            self.desk.work.document.end_step();
        }
        for command in std::mem::take(&mut self.queue.commands) {
            self.perform(command);
            self.settle();
            self.desk.work.document.end_step();
            context.request_repaint();
        }
        self.keep_up();
    }

    fn take_news(&mut self) {
        let Desk { work, run, explore, search, fitter, editor, rostering, .. } = &mut self.desk;
        run.take_news(work, &mut self.notices);
        explore.iter_mut().for_each(|explore| explore.take_news());
        search.take_if(|search| !search.holds_for(work));
        search.iter_mut().for_each(|search| search.take_news());
        fitter.iter_mut().for_each(|fitter| fitter.take_news(work.content(), run.results(work.active())));
        editor.selection.prune(work.plan());
        let rostered = rostering.as_mut().and_then(|rostering| rostering.finish(work));
        rostering.take_if(|_| rostered.is_some());
        for news in self.storage.files.news_of_errands().into_iter().chain(rostered) {
            news.map(|text| self.notices.say(text)).unwrap_or_else(|text| self.notices.warn(text));
        }
        self.dialog.take_if(|open| open.title() == question::UNFINISHED && self.storage.files.errands.is_empty());
        if self.storage.autosave.has_just_failed() {
            self.notices.warn("No copy of your unsaved work can be kept on this disk. Save often.");
        }
        self.watch_the_file();
    }

    fn hear_keys(&mut self, context: &Context) {
        form::move_focus(context);
        // `Context::any_popup_open` knows only this frame's.
        let are_taken = self.dialog.is_some() || self.focus == Focus::Text || egui::Popup::is_any_open(context);
        if !are_taken && !self.desk.editor.is_busy() {
            let has_copy = self.desk.editor.selection.clipboard.is_some();
            let takes_flights = self.layout.shows(Tab::Flights) || !has_copy;
            let listeners = Listeners {
                is_in_a_form: self.focus == Focus::Widget,
                is_touring: self.touring.is_some(),
                takes_flights,
            };
            hear_keys(context, listeners, &mut self.queue);
        }
    }

    /// Every size here follows from the window's, and none from what a panel has to say.
    fn panels(&mut self, ui: &mut Ui) {
        let Self { desk, layout, queue, settings, storage, .. } = self;
        let Desk { work, run, stage, checker, .. } = desk;
        let is_roomy = ui.available_width() >= 1000.0;
        let fixed = |panel: Panel, size: f32| panel.resizable(false).exact_size(size);
        let shown = work.plan().map(|plan| (&*stage, plan));
        Panel::top("menus").show(ui, |ui| menus::menus(ui, shown, &settings.recent, queue));
        layout.pointed_slider = fixed(Panel::left("controls"), if is_roomy { 292.0 } else { 246.0 })
            .show(ui, |ui| {
                if let Some(plan) = work.building() {
                    let height = storeys::height(plan, ui.available_height());
                    fixed(Panel::bottom("storeys"), height)
                        .frame(egui::Frame::NONE)
                        .show(ui, |ui| storeys::storeys(ui, work, run, queue));
                }
                controls::controls(ui, work, run, &mut settings.presented, queue)
            })
            .inner;
        fixed(Panel::bottom("status"), 25.0)
            .show(ui, |ui| status::status(ui, (work, run), (checker, &storage.files), layout, queue));
        fixed(Panel::bottom("transport"), 34.0).show(ui, |ui| transport::transport(ui, run, queue));
        if let Some(plan) = desk.work.plan_mut() {
            fixed(Panel::top("tools"), tools::HEIGHT)
                .show(ui, |ui| tools::tools(ui, &mut desk.editor, plan, desk.run.has_ended(), queue));
        }
        // The steps of a talk need the whole width.
        let is_talking = layout.shows(Tab::Talk);
        if is_talking {
            self.dock(ui);
        }
        let has_exhibit = self.exhibit(ui, 1.15);
        let Self { desk: Desk { work, editor, .. }, layout, queue, .. } = self;
        if let Some(plan) = work.plan_mut().filter(|_| layout.has_inspector && !has_exhibit) {
            fixed(Panel::right("inspector"), if is_roomy { 262.0 } else { 226.0 })
                .show(ui, |ui| inspector::inspector(ui, plan, &mut editor.selection, queue));
        }
        if !is_talking {
            self.dock(ui);
        }
    }

    fn dock(&mut self, ui: &mut Ui) {
        let Self { desk, layout, queue, .. } = self;
        let Desk { work, run, editor, explore, search, fitter, rostering, experiment, published, .. } = desk;
        if layout.has_dock && ui.available_height() > 340.0 {
            Panel::bottom("dock").resizable(false).exact_size(dock::height(layout.tab, ui.available_height())).show(
                ui,
                |ui| {
                    let measured = (fitter.as_mut(), experiment.as_ref(), published.as_mut());
                    let searches = (explore, search.as_mut(), rostering);
                    dock::dock(ui, layout, (work, run, &editor.selection.objects), searches, measured, queue)
                },
            );
        }
    }

    /// Returns whether there is one. `largest` is the most that it is scaled by.
    fn exhibit(&mut self, ui: &mut Ui, largest: f32) -> bool {
        let Desk { work, run, stage, effects, .. } = &mut self.desk;
        let shown = self.layout.exhibit.filter(|own| work.plan().is_some() || *own == Exhibit::Plot);
        if shown != Some(Exhibit::Effects) {
            *effects = Default::default();
        }
        let is_there = stage.pin.is_some() || shown.is_some();
        if is_there {
            let width = exhibit::WIDTH * exhibit::unit(ui.available_size()).min(largest);
            let panel = Panel::right("exhibit").resizable(false).exact_size(width.round());
            panel.show(ui, |ui| {
                exhibit::exhibit(ui, (stage.pin.as_mut(), shown), (work, run), effects, &mut self.queue)
            });
        }
        is_there
    }

    /// Returns whether the presenter's bar is showing.
    fn presentation(&mut self, ui: &mut Ui) -> bool {
        let tour = self.touring.as_ref().map(|touring| &touring.tour);
        let Desk { work, run, editor, .. } = &mut self.desk;
        let mut sliders = tour
            .and_then(Tour::sliders)
            .unwrap_or_else(|| presenting::chosen_sliders(&self.settings.presented, &work.draft));
        sliders.retain(|own| own.value(&work.draft).is_some());
        let by_pane = if work.is_comparing() { std::mem::take(&mut sliders) } else { Vec::new() };
        let foot = Foot { tour, sliders: &sliders, run, notice: self.notices.current(), is_drawing: editor.is_busy() };
        let fixed = |name: &'static str, height: f32| Panel::bottom(name).resizable(false).exact_size(height);
        let shows_bar =
            fixed("caption", foot.height(ui)).show(ui, |ui| foot.show(ui, &mut work.draft, &mut self.queue)).inner;
        self.exhibit(ui, f32::INFINITY);
        if !by_pane.is_empty() {
            let height = presenting::sliders_height(&by_pane, 0.3 * ui.available_height()) + 12.0;
            fixed("sliders by pane", height)
                .show(ui, |ui| presenting::sliders_by_pane(ui, &by_pane, &mut self.desk.work, &mut self.queue));
        }
        shows_bar
    }

    fn show_canvas(&mut self, ui: &mut Ui) -> Rect {
        let Desk { work, run, stage, editor, checker, search, .. } = &mut self.desk;
        stage.load_backdrop(work.plan(), work.folder()).unwrap_or_else(|cause| self.notices.warn(cause));
        let parts = Parts {
            work,
            stage,
            editor,
            queue: &mut self.queue,
            run,
            layout: &self.layout,
            search: search.as_ref(),
            problems: &checker.problems,
            is_covered: self.dialog.is_some(),
        };
        self.canvas.show(ui, parts);
        ui.max_rect()
    }

    /// Nothing does in a presentation.
    fn float_over(&mut self, context: &Context, canvas: Rect) {
        let Desk { work, stage, .. } = &self.desk;
        if self.layout.is_presenting {
            return;
        } else if !self.settings.was_offered_the_tour
            && !stage.panes.is_empty()
            && !work.document.can_undo()
            && canvas.width() > 900.0
        {
            remarks::offer_the_tour(context, canvas, &mut self.queue);
        }
        self.notices.current().into_iter().for_each(|notice| remarks::notice(context, canvas, notice));
    }

    pub(super) fn settle(&mut self) {
        self.desk.work.settle().unwrap_or_else(|cause| self.notices.warn(cause));
        self.desk.editor.selection.prune(self.desk.work.plan());
    }

    /// Lets everything in the background catch up with this frame.
    fn keep_up(&mut self) {
        self.keep_to_the_step();
        let Desk { work, run, stage, checker, .. } = &mut self.desk;
        run.follow(work, false);
        run.watch(stage.watch(work.building()));
        // A presentation needs the processor, so it goes without what it does not show.
        if !self.layout.is_presenting
            || work.is_comparing()
            || matches!(self.layout.exhibit, Some(Exhibit::Plot | Exhibit::Results))
        {
            run.look_ahead();
        }
        if !self.layout.is_presenting {
            checker.check(&work.document.versions[work.active()]);
        }
        let own = &self.touring.as_ref().map_or(&self.desk, |touring| &touring.set_aside).work.document;
        self.storage.autosave.keep(Some(own).filter(|own| own.is_unsaved() && !self.is_quitting));
        if self.settings != self.storage.settings {
            self.storage.settings.clone_from(&self.settings);
            self.settings.store(&self.storage.folders);
        }
    }
}
