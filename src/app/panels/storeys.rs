//! The list of storeys, with their head counts.

use egui::{Align, Layout, Ui};
use egui_phosphor::regular as icon;

use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::editor::storeys::StoreyEdit;
use crate::app::kit::field::field;
use crate::app::kit::form::form;
use crate::app::kit::text::{named, short};
use crate::app::kit::widgets::text_row;
use crate::app::state::run::Run;
use crate::app::state::work::Work;
use crate::picture::storeys::Arrangement;
use crate::scenario::limits::MAX_STOREYS;
use crate::scenario::{Plan, people};

const ROW: f32 = 22.0;
/// Of the title, and of all that is under the list.
const HEAD: f32 = 34.0;
const FOOT: f32 = 66.0;

/// Out of the height that it shares with the sliders.
pub fn height(plan: &Plan, shared: f32) -> f32 {
    let rows = (plan.storey_count() as f32).min(((0.38 * shared - HEAD - FOOT) / ROW).floor().max(2.0));
    if plan.storeys.is_empty() { HEAD } else { HEAD + rows * ROW + FOOT }
}

fn icons<const N: usize>(ui: &mut Ui, queue: &mut Queue, buttons: [(&str, Command); N]) {
    ui.spacing_mut().item_spacing.x = 1.0;
    for (face, command) in buttons {
        queue.icon(ui, (face, command.describe().0), 21.0, command);
    }
}

pub fn storeys(ui: &mut Ui, work: &Work, run: &Run, queue: &mut Queue) {
    let Some(plan) = work.building() else { return };
    let add = Command::Storeys(StoreyEdit::Add { is_on_top: true });
    ui.add_space(5.0);
    form(ui, |ui| {
        ui.horizontal(|ui| {
            ui.label("Storeys");
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| match plan.storeys.is_empty() {
                true => {
                    queue.button(ui, "Below", Command::Storeys(StoreyEdit::Add { is_on_top: false }));
                    queue.button(ui, "Add a storey", add.clone());
                }
                false => {
                    let ways = [
                        (icon::STACK, Arrangement::Stacked),
                        (icon::SQUARES_FOUR, Arrangement::SideBySide),
                        (icon::SQUARE, Arrangement::One),
                    ];
                    icons(ui, queue, ways.map(|(face, way)| (face, Command::Arrange(way))));
                }
            });
        });
        if !plan.storeys.is_empty() {
            list(
                ui,
                (plan, work.storey()),
                run.floor(work.active()).map(|scene| (&*scene.plan, &scene.inside[..])),
                queue,
            );
            properties(ui, plan, work.storey(), queue);
            ui.horizontal(|ui| {
                let edits = [
                    (icon::ROWS_PLUS_TOP, StoreyEdit::Add { is_on_top: true }),
                    (icon::ROWS_PLUS_BOTTOM, StoreyEdit::Add { is_on_top: false }),
                    (icon::COPY, StoreyEdit::Repeat(1)),
                    (icon::ARROW_UP, StoreyEdit::Move { is_up: true }),
                    (icon::ARROW_DOWN, StoreyEdit::Move { is_up: false }),
                    (icon::TRASH, StoreyEdit::Delete),
                ];
                icons(ui, queue, edits.map(|(face, edit)| (face, Command::Storeys(edit))));
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| repeat(ui, queue));
            });
        }
    });
}

/// `live` is the run's plan, with the people on each of its storeys.
fn list(ui: &mut Ui, (plan, active): (&Plan, usize), live: Option<(&Plan, &[f64])>, queue: &mut Queue) {
    let order: Vec<usize> = plan.lowest_first().into_iter().rev().collect();
    let height = ui.available_height() - FOOT + 4.0;
    let mut area =
        egui::ScrollArea::vertical().id_salt("storeys").auto_shrink(false).min_scrolled_height(0.0).max_height(height);
    let shown = ui.id().with("active");
    if ui.data(|data| data.get_temp(shown)) != Some((active, order.len())) {
        ui.data_mut(|data| data.insert_temp(shown, (active, order.len())));
        let place = order.iter().position(|storey| *storey == active).unwrap_or(0) as f32;
        let last = (order.len() as f32 * ROW - height).max(0.0);
        area = area.vertical_scroll_offset((place * ROW - (height - ROW) / 2.0).clamp(0.0, last));
    }
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.spacing_mut().button_padding.y = 1.0;
        area.show_rows(ui, ROW, order.len(), |ui, rows| {
            for storey in order[rows].iter().copied() {
                let inside = live.and_then(|(live, inside)| inside.get(plan.storey_in(live, storey)?));
                let count =
                    inside.filter(|inside| **inside >= 0.5).map_or(String::new(), |inside| people(inside.round()));
                let name = plan.storey_name(storey);
                let entry = egui::Button::selectable(storey == active, name).right_text(&count).truncate();
                let response = ui.add(entry.min_size(egui::vec2(ui.available_width(), ROW)));
                let response = response.on_hover_text(format!("At {} m", short(plan.height(storey))));
                if named(response, egui::WidgetType::Button, format!("Storey {name}, {count}").trim_end_matches(", "))
                    .clicked()
                {
                    queue.push(Command::GoTo(storey));
                }
            }
        });
    });
}

fn properties(ui: &mut Ui, plan: &Plan, storey: usize, queue: &mut Queue) {
    ui.horizontal(|ui| {
        let name = ui.allocate_ui(egui::vec2(ui.available_width() - 92.0, ROW), |ui| {
            text_row(ui, "Called", plan.storey_name(storey))
        });
        name.inner.into_iter().for_each(|name| queue.push(Command::Storeys(StoreyEdit::Rename(name))));
        ui.label("at");
        let mut height = plan.height(storey);
        let show = |ui: &mut Ui| field("Storey's height", &mut height, -10_000.0..=10_000.0, "m").speed(0.0).show(ui);
        let shown = ui.add_enabled_ui(storey > 0, show);
        shown.response.on_disabled_hover_text("Heights are measured from this storey");
        if shown.inner {
            queue.push(Command::Storeys(StoreyEdit::Height(height)));
        }
    });
}

fn repeat(ui: &mut Ui, queue: &mut Queue) {
    let id = ui.id().with("times");
    let mut times = ui.data(|data| data.get_temp(id)).unwrap_or(10.0);
    field("Times to repeat", &mut times, 1.0..=(MAX_STOREYS - 1) as f64, "×").whole().show(ui);
    ui.data_mut(|data| data.insert_temp(id, times));
    ui.add_space(2.0);
    queue.button(ui, "Repeat", Command::Storeys(StoreyEdit::Repeat(times as usize)));
}
