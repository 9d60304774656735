//! The results, as tables that can be copied.

use egui::{RichText, Ui};

use crate::analysis::results::{Table, for_pasting, tables};
use crate::app::commands::command::Command;
use crate::app::commands::purpose::Purpose;
use crate::app::commands::queue::Queue;
use crate::app::kit::text::sentence;
use crate::app::state::run::Run;
use crate::app::state::work::Work;

pub fn results(ui: &mut Ui, run: &Run, work: &Work, queue: &mut Queue) {
    let Some(summary) = run.results(work.active()).map(|results| results.summary) else { return };
    let tables = tables(&summary);
    ui.horizontal(|ui| {
        if ui.button("Copy").on_hover_text("Copy the tables, to paste into a spreadsheet").clicked() {
            ui.ctx().copy_text(for_pasting(&tables));
        }
        queue.button(ui, "Report…", Command::Choose(Purpose::Report));
        let side = if work.is_comparing() { format!("{}.  ", work.side_name(work.active())) } else { String::new() };
        ui.weak(side + if summary.outcome.is_some() { "At the end of the run" } else { "So far" });
        for warning in &summary.warnings {
            ui.add(egui::Label::new(RichText::new(sentence(warning)).color(ui.visuals().warn_fg_color)).truncate());
        }
    });
    egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        // The whole run has a column to itself, and the others share as many as fit.
        let columns = if ui.available_width() > 900.0 { 2 } else { 1 };
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = 26.0;
            ui.vertical(|ui| table(ui, &tables[0]));
            for column in 0..columns {
                ui.vertical(|ui| tables[1..].iter().skip(column).step_by(columns).for_each(|own| table(ui, own)));
            }
        });
    });
}

fn table(ui: &mut Ui, table: &Table) {
    let font = egui::FontId::proportional(13.0);
    let width_of =
        |text: &String| ui.painter().layout_no_wrap(text.clone(), font.clone(), egui::Color32::WHITE).size().x;
    let widest =
        |column: usize| table.iter().take(200).map(|row| width_of(&row[column])).fold(0.0, f32::max).min(180.0);
    let widths: Vec<f32> = (0..table[0].len()).map(|column| widest(column) + 14.0).collect();
    ui.spacing_mut().item_spacing.y = 0.0;
    for (index, row) in table.iter().enumerate() {
        let (line, _) = ui.allocate_exact_size(egui::vec2(widths.iter().sum(), 19.0), egui::Sense::hover());
        if !ui.is_rect_visible(line) {
            continue;
        }
        let rule = ui.visuals().widgets.noninteractive.bg_stroke;
        ui.painter().hline(
            line.x_range(),
            line.bottom(),
            egui::Stroke::new(1.0, rule.color.gamma_multiply(if index == 0 { 1.0 } else { 0.35 })),
        );
        let mut left = line.left();
        for (column, (text, width)) in row.iter().zip(&widths).enumerate() {
            let cell = egui::Rect::from_x_y_ranges(left..=left + width, line.y_range());
            let layout = [egui::Layout::left_to_right, egui::Layout::right_to_left][column.min(1)](egui::Align::Center);
            let text = RichText::new(text).font(font.clone());
            let label = egui::Label::new(if index == 0 { text.weak() } else { text }).truncate();
            ui.new_child(egui::UiBuilder::new().max_rect(cell).layout(layout)).add(label);
            left += width;
        }
    }
    ui.add_space(10.0);
}
