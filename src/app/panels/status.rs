//! The line at the foot of the window. It is always there, so that nothing moves when it has something to say.

use egui::{RichText, Ui};
use egui_phosphor::regular as icon;

use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::editor::object::Object;
use crate::app::kit::form::form;
use crate::app::kit::text::{sentence, short};
use crate::app::parameter::Parameter;
use crate::app::state::checker::{Checker, is_about_cell_size};
use crate::app::state::files::Files;
use crate::app::state::layout::Layout;
use crate::app::state::run::Run;
use crate::app::state::work::Work;
use crate::picture::CHECKERBOARD;
use crate::scenario::{Change, Content, Plan, Problem, Routing, people};
use crate::simulation::Outcome;

#[derive(Clone, Copy, PartialEq)]
enum Tone {
    Quiet,
    Warning,
    Error,
}

struct Remark {
    text: String,
    tone: Tone,
    button: Option<(String, Command)>,
    is_about_gaps: bool,
}

impl Remark {
    fn quiet(text: String) -> Self {
        Self { text, tone: Tone::Quiet, button: None, is_about_gaps: false }
    }

    fn of(problem: &Problem, cell_size: Option<f64>) -> Self {
        if is_about_cell_size(problem) {
            let cells = cell_size.map_or("its cells".into(), |size| format!("cells of {} m", short(size)));
            let which = if problem.marks.len() > 1 { "Some gaps are" } else { "One gap is" };
            let button = match problem.mend.as_deref() {
                Some(mend @ Change::CellSize(Some(size))) => {
                    Some((format!("Use {} m cells (slower)", short(*size)), Command::Mend(mend.clone())))
                }
                _ => None,
            };
            let text = format!("{which} narrow for {cells}, so the flow there is only rough.");
            return Self { button, is_about_gaps: true, ..Self::quiet(text) };
        }
        let object = Object::at_key(&problem.key);
        let place = problem.marks.first().copied();
        Self {
            tone: if problem.is_error { Tone::Error } else { Tone::Warning },
            button: (object.is_some() || place.is_some())
                .then(|| ("Show".into(), Command::Reveal(problem.storey, object, place))),
            ..Self::quiet(sentence(&problem.message))
        }
    }

    /// Returns whether the pointer is on it.
    fn show(&self, ui: &mut Ui, queue: &mut Queue) -> bool {
        let (sign, color) = match self.tone {
            Tone::Quiet => (icon::INFO, ui.visuals().weak_text_color()),
            Tone::Warning => (icon::WARNING, ui.visuals().warn_fg_color),
            Tone::Error => (icon::WARNING, ui.visuals().error_fg_color),
        };
        let line = ui.horizontal(|ui| {
            ui.colored_label(color, sign);
            ui.scope(|ui| {
                ui.set_max_width(ui.available_width() - if self.button.is_some() { 190.0 } else { 0.0 });
                ui.add(egui::Label::new(RichText::new(&self.text).color(color)).truncate());
            });
            self.button.iter().for_each(|(text, command)| _ = queue.button(ui, text, command.clone()));
        });
        line.response.contains_pointer()
    }
}

/// The sliders show the scenario's values, which the run has not at all times.
fn other_value(work: &Work, run: &Run) -> Option<Remark> {
    let pane = run.report.panes.get(work.active())?;
    let Plan { model, contagion, air, events, .. } = &*pane.scene.floor()?.plan;
    let live = Content::Plan(Plan { model: model.clone(), contagion: *contagion, air: *air, ..Plan::default() });
    let differs = |parameter: &Parameter| parameter.value(&live) != parameter.value(&work.draft);
    let parameter = Parameter::LEADING.into_iter().chain([Parameter::AIR_CHANGES]).find(differs)?;
    let value = short(parameter.value(&live)?);
    let text = match pane.edits.last() {
        Some(last) if *last > pane.summary.time => {
            format!("{} is {value} at this time. Your change comes later.", parameter.label())
        }
        _ if !events.is_empty() => format!("An event has set {} to {value}.", parameter.label()),
        _ => return None,
    };
    Some(Remark::quiet(text))
}

fn stranding(plan: &Plan, run: &Run) -> Option<Remark> {
    let ending = &run.outlooks[0].now.as_ref()?.summary;
    let strands =
        ending.outcome == Some(Outcome::Jammed) && plan.model.routing == Routing::Straight && plan.model.quality > 0.0;
    let text = format!(
        "Aiming straight at the exit will strand {}: it finds no way out of a dead end.",
        people(ending.people.inside)
    );
    strands.then(|| Remark { tone: Tone::Warning, ..Remark::quiet(text) })
}

/// The most pressing first.
fn remarks(work: &Work, run: &Run, checker: &Checker, layout: &Layout, is_dragging: bool) -> Vec<Remark> {
    let Some(plan) = work.plan().filter(|plan| !plan.layout.is_empty()) else { return Vec::new() };
    let is_idle = layout.pointed_slider.is_some_and(|slider| slider.is_about_contagion()) && !plan.has_spreaders();
    let idle = is_idle.then(|| {
        Remark::quiet("Nobody here is a spreader, so this changes nothing. Drop one with Spreader (S).".into())
    });
    // Under a crowd the cells stay as they are.
    let live = run.floor(work.active()).map(|scene| scene.floor.grid().lattice.spacing);
    let is_coarse = plan.cell_size.is_none() && checker.cell_size.zip(live).is_some_and(|(fresh, live)| fresh < live);
    let coarse = is_coarse.then(|| Remark {
        button: Some(("Restart with finer cells".into(), Command::Restart)),
        ..Remark::quiet("A gap is now narrow for this run's cells, so the flow there is only rough.".into())
    });
    // The hint beside the tools says what a plan without people needs next.
    let is_unfinished = |problem: &&Problem| plan.is_deserted() && problem.marks.is_empty();
    let problems = checker.problems.iter().filter(|problem| !is_unfinished(problem)).take(20);
    let mut remarks: Vec<Remark> =
        coarse.into_iter().chain(problems.map(|problem| Remark::of(problem, checker.cell_size))).collect();
    remarks.extend(stranding(plan, run));
    let is_chequered = run.floor(work.active()).is_some_and(|scene| scene.has_checkerboard);
    remarks.extend(is_chequered.then(|| Remark::quiet(CHECKERBOARD.into())));
    remarks.sort_by_key(|remark| std::cmp::Reverse(remark.tone as u8));
    idle.into_iter().chain(other_value(work, run).filter(|_| !is_dragging)).chain(remarks).collect()
}

pub fn status(
    ui: &mut Ui,
    (work, run): (&Work, &Run),
    (checker, files): (&Checker, &Files),
    layout: &mut Layout,
    queue: &mut Queue,
) {
    let remarks = remarks(work, run, checker, layout, ui.ctx().dragged_id().is_some());
    ui.style_mut().override_font_id = Some(egui::FontId::proportional(13.0));
    ui.spacing_mut().interact_size.y = 19.0;
    ui.spacing_mut().button_padding.y = 1.0;
    let line = |ui: &mut Ui| {
        if !files.errands.is_empty() {
            queue.button(ui, "Cancel the export", Command::AbandonErrands);
            ui.add(
                egui::ProgressBar::new(files.share as f32)
                    .desired_width(160.0)
                    .text(format!("Writing, {:.0}%", 100.0 * files.share)),
            );
        }
        if run.report.is_behind && run.is_moving() {
            ui.weak("Slowed: the solver is flat out")
                .on_hover_text("Simulated time runs as fast as this machine allows. The results are the same.");
        }
        let mut show =
            |ui: &mut Ui, remark: &Remark| layout.shows_narrow_gaps |= remark.show(ui, queue) && remark.is_about_gaps;
        if remarks.len() > 1 {
            ui.menu_button(format!("{} more", remarks.len() - 1), |ui| {
                ui.set_width((ui.ctx().content_rect().width() - 40.0).min(800.0));
                remarks[1..].iter().for_each(|remark| show(ui, remark));
            });
        }
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
            remarks.iter().take(1).for_each(|remark| show(ui, remark))
        });
    };
    form(ui, |ui| ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), line));
}
