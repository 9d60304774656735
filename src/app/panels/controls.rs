//! The side panel: what the plan is about and how its run will end, with everything else folded away.

use egui::Ui;

use super::slider::slider;
use super::{contagion, day, doors, model, options, outlook, setting, stress};
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::kit::form::form;
use crate::app::kit::text::named;
use crate::app::parameter::Parameter;
use crate::app::state::run::Run;
use crate::app::state::work::{Side, Work};
use crate::scenario::{Content, Corridor, Plan};

/// Returns the slider of contagion that the pointer is on. `presented` are the keys of those that a presentation shows.
pub fn controls(
    ui: &mut Ui,
    work: &mut Work,
    run: &Run,
    presented: &mut Vec<String>,
    queue: &mut Queue,
) -> Option<Parameter> {
    let mut pointed_at = None;
    let contents = |ui: &mut Ui| {
        ui.add_space(6.0);
        if work.is_comparing() {
            sides(ui, work.plan().is_some(), queue);
        }
        let is_day = work.plan().is_some_and(|plan| plan.schedule.is_some() || plan.is_about_waits());
        let crowd = |ui: &mut Ui, work: &mut Work, queue: &mut Queue| {
            Parameter::CROWD.into_iter().for_each(|parameter| _ = slider(ui, parameter, &mut work.draft, Some(queue)));
            let follows = !work.states_max_density;
            if let Some(plan) = work.plan_mut() {
                setting::setting(ui, &mut plan.model, follows);
                doors::doors(ui, &mut plan.model);
                ui.add_space(4.0);
            }
        };
        if !is_day {
            crowd(ui, work, queue);
        }
        work.plan().into_iter().for_each(|_| outlook::outlook(ui, work, run, queue));
        options::options(ui, work, queue);
        pointed_at = contagion::contagion(ui, &mut work.draft, queue);
        if let Some(plan) = work.plan_mut().filter(|_| is_day) {
            day::clock(ui, plan, queue);
            day::passengers(ui, plan);
            egui::CollapsingHeader::new("Stress and doors").show_unindented(ui, |ui| crowd(ui, work, queue));
        }
        ui.add_space(4.0);
        stress::spreading(ui, &mut work.draft, queue);
        egui::CollapsingHeader::new("About this scenario").default_open(true).show_unindented(ui, |ui| about(ui, work));
        egui::CollapsingHeader::new("Model").show_unindented(ui, |ui| {
            Parameter::OTHERS.into_iter().for_each(|parameter| _ = slider(ui, parameter, &mut work.draft, Some(queue)));
            work.plan_mut().filter(|_| !is_day).into_iter().for_each(|plan| day::clock(ui, plan, queue));
            model::model(ui, &mut work.draft, run.report.panes.first().map_or(0.25, |pane| pane.summary.cell_size));
        });
        egui::CollapsingHeader::new("Sliders when presenting")
            .show(ui, |ui| presented_sliders(ui, &work.draft, presented));
    };
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| form(ui, contents));
    pointed_at
}

fn sides(ui: &mut Ui, is_plan: bool, queue: &mut Queue) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.label("Edit");
        for (side, name) in [(Side::A, "A"), (Side::B, "B"), (Side::Both, "Both")] {
            queue.button(ui, name, Command::Side(side));
        }
        if is_plan {
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                queue.button(ui, "Difference", Command::Difference)
            });
        }
    });
    ui.separator();
}

fn about(ui: &mut Ui, work: &mut Work) {
    let file = work.file_stem().unwrap_or_else(|| "Name".into());
    let (Content::Plan(Plan { name, description, .. }) | Content::Corridor(Corridor { name, description, .. })) =
        &mut work.draft;
    let name = egui::TextEdit::singleline(name).hint_text(file);
    let description = egui::TextEdit::multiline(description).hint_text("What it shows").desired_rows(2);
    for (text, label) in
        [(name, "Scenario's name"), (description.font(egui::FontId::proportional(13.0)), "Description")]
    {
        named(ui.add(text.desired_width(f32::INFINITY)), egui::WidgetType::TextEdit, label);
    }
    if let Some(plan) = work.plan_mut() {
        let author = egui::TextEdit::singleline(&mut plan.author).hint_text("Author, for reports");
        named(ui.add(author.desired_width(f32::INFINITY)), egui::WidgetType::TextEdit, "Author");
    }
}

fn presented_sliders(ui: &mut Ui, draft: &Content, presented: &mut Vec<String>) {
    for parameter in Parameter::ALL.into_iter().filter(|parameter| parameter.value(draft).is_some()) {
        let mut is_shown = presented.iter().any(|key| key == parameter.key);
        if ui.checkbox(&mut is_shown, parameter.label()).changed() {
            presented.retain(|key| key != parameter.key);
            presented.extend(is_shown.then(|| parameter.key.to_owned()));
        }
    }
}
