//! The strip of tools, and under it the options of the one in hand.

use egui::{RichText, Ui};
use egui_phosphor::regular as icon;

use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::editor::edits::Edit;
use crate::app::editor::hand::{Editor, Gesture};
use crate::app::editor::repeat::{MOST_IN_A_ROW, Row};
use crate::app::editor::sketch::Form;
use crate::app::editor::tools::{self, GROUPS, door, exit, floor, room, wall};
use crate::app::kit::field::field;
use crate::app::kit::form::form;
use crate::app::kit::widgets::{icon_button, number};
use crate::scenario::Plan;
use crate::scenario::limits::MAX_EXTENT;

pub const HEIGHT: f32 = 72.0;

pub fn tools(ui: &mut Ui, editor: &mut Editor, plan: &mut Plan, has_ended: bool, queue: &mut Queue) {
    ui.add_space(2.0);
    form(ui, |ui| strip(ui, queue));
    let options = |ui: &mut Ui| {
        match &mut editor.selection.row {
            Some(row) => row_options(ui, row, queue),
            None => options(ui, editor, plan, queue),
        }
        ui.add_space(8.0);
        let room = ui.clip_rect().right() - ui.cursor().left() - 8.0;
        if room > 60.0 {
            ui.allocate_ui(egui::vec2(room, 24.0), |ui| {
                ui.add(egui::Label::new(RichText::new(hint(editor, plan, has_ended)).weak()).truncate())
            });
        }
    };
    let bar =
        egui::ScrollArea::horizontal().scroll_bar_visibility(egui::scroll_area::ScrollBarVisibility::AlwaysHidden);
    bar.auto_shrink(false).show(ui, |ui| form(ui, |ui| ui.horizontal_centered(options)));
}

fn strip(ui: &mut Ui, queue: &mut Queue) {
    let slots = tools::all().count() as f32 + 0.45 * GROUPS.len() as f32;
    let pitch = ui.available_width() / slots;
    let gap = if pitch < 20.0 { 0.0 } else { 2.0 };
    let side = (pitch - gap).clamp(11.0, 32.0).floor();
    ui.allocate_ui_with_layout(
        egui::vec2(ui.available_width(), 32.0),
        egui::Layout::left_to_right(egui::Align::Center),
        |ui| {
            ui.spacing_mut().item_spacing.x = gap;
            for (index, group) in GROUPS.iter().enumerate() {
                if index > 0 {
                    ui.add(egui::Separator::default().spacing(0.4 * side).shrink(5.0));
                }
                for card in *group {
                    queue.icon(ui, (card.icon, card.name), side, Command::Tool(card)).on_hover_text(card.hint);
                }
            }
            if ui.available_width() > 2.5 * side {
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    queue.icon(ui, (icon::ARROW_U_UP_RIGHT, "Redo"), side, Command::Redo);
                    queue.icon(ui, (icon::ARROW_U_UP_LEFT, "Undo"), side, Command::Undo);
                });
            }
        },
    );
}

fn options(ui: &mut Ui, editor: &mut Editor, plan: &mut Plan, queue: &mut Queue) {
    let slot = editor.slot_mut();
    ui.label(RichText::new(slot.card.name).size(15.0));
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 1.0;
        for form in slot.card.usage.forms().iter().filter(|_| slot.card.usage.forms().len() > 1) {
            let button = icon_button(ui, (form.icon(), form.name()), Some(slot.form == Some(*form)), 24.0);
            if button.on_hover_text(format!("{}  (C for the next)", form.name())).clicked() {
                slot.form = Some(*form);
                queue.push(Command::Tool(slot.card));
            }
        }
    });
    let mut width = editor.width();
    if editor.slot().form.is_some_and(Form::has_width) && number(ui, "Width", &mut width, 0.02..=200.0, "m") {
        editor.set_width(width);
    }
    let slot = editor.slot_mut();
    let reply = ui.push_id(slot.card.name, |ui| slot.tool.options(ui, plan)).inner;
    queue.pass_on(reply, editor.pane);
    if editor.snaps() {
        ui.spacing_mut().item_spacing.x = 1.0;
        let snapping = &mut editor.snapping;
        for (face, is_on) in [
            ((icon::GRID_FOUR, "Snap to the grid"), &mut snapping.to_grid),
            ((icon::MAGNET, "Snap to corners"), &mut snapping.to_corners),
        ] {
            let tip = format!("{}. Hold Alt to draw freely, or Shift for steps of 15°.", face.1);
            *is_on ^= icon_button(ui, face, Some(*is_on), 24.0).on_hover_text(tip).clicked();
        }
    }
}

fn row_options(ui: &mut Ui, row: &mut Row, queue: &mut Queue) {
    ui.label(RichText::new("Repeat").size(15.0));
    field("In a row", &mut row.count, 2.0..=MOST_IN_A_ROW, "in a row").whole().show(ui);
    ui.label("Apart");
    for (name, step) in [("Apart x", &mut row.step.x), ("Apart y", &mut row.step.y)] {
        field(name, step, -MAX_EXTENT..=MAX_EXTENT, "m").speed(0.05).show(ui);
    }
    queue.button(ui, "Done", Command::Edit(Edit::ConfirmRow));
    queue.button(ui, "Cancel", Command::Back);
}

/// One line on what to do next.
fn hint(editor: &Editor, plan: &Plan, has_ended: bool) -> &'static str {
    let lays_floor = editor.holds(&floor::CARD) || editor.holds(&room::CARD);
    match (&editor.gesture, editor.slot().form) {
        _ if editor.selection.row.is_some() => "Drag to set the spacing, and pull + for more. Enter makes the row.",
        (Some(Gesture::Sketch(_)), Some(Form::Polygon | Form::Path)) => {
            "Click each corner; Enter ends. Shift snaps to 15°. Or type a length and Enter."
        }
        (Some(Gesture::Sketch(_)), Some(Form::Rect)) => {
            "Let go to finish, or type a size such as 30x20 and press Enter."
        }
        (Some(Gesture::Sketch(_)), Some(Form::Brush)) => "Hold Shift for a straight line.",
        _ if plan.layout.is_empty() && plan.backdrop.is_none() && !lays_floor => {
            "Begin with a Room (J) or with Floor (F)."
        }
        _ if !plan.layout.is_empty() && plan.exits.is_empty() && lays_floor => {
            "Next, click an outer wall with Door (D) for an exit."
        }
        _ if !plan.exits.is_empty()
            && plan.is_deserted()
            && (editor.holds(&door::CARD) || editor.holds(&exit::CARD)) =>
        {
            "Next, add People (P), or a Source (G) that they come in by."
        }
        _ if has_ended && editor.holds(&wall::CARD) => "Press R to run it again. What you drew stays.",
        _ => editor.slot().card.hint,
    }
}
