//! The tab of a search for the best place.

use egui::{RichText, Ui};

use crate::app::canvas::trials::color_of;
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::kit::paint::color;
use crate::app::state::best_place::{BestPlace, MOST_RUNS, Measure};

pub fn best_place(ui: &mut Ui, search: &mut BestPlace, queue: &mut Queue) {
    ui.add_space(4.0);
    ui.horizontal_wrapped(|ui| {
        ui.label("The least");
        let places = search.places.clone();
        for measure in Measure::ALL.into_iter().filter(|measure| measure.suits(&places.plan)) {
            if ui.selectable_label(search.measure == measure, measure.name()).clicked() && search.measure != measure {
                search.look_for(measure);
            }
        }
        ui.separator();
        if ui.add_enabled(search.gain().is_some(), egui::Button::new("Move to the best")).clicked() {
            search.gain().into_iter().for_each(|best| queue.push(Command::MoveTo(best)));
        }
        if ui.button("Close").clicked() {
            queue.push(Command::BestPlace);
        }
    });
    ui.horizontal(|ui| {
        if let Some([best, worst]) = search.span() {
            ui.weak(search.measure.in_words(best));
            let (bar, _) = ui.allocate_exact_size(egui::vec2(120.0, 10.0), egui::Sense::hover());
            for share in (0..60_u8).map(|strip| f32::from(strip) / 60.0) {
                ui.painter().rect_filled(bar.split_left_right_at_fraction(share).1, 0.0, color(color_of(share.into())));
            }
            ui.weak(search.measure.in_words(worst));
            ui.separator();
        }
        let runs = search.runs();
        ui.weak(if search.is_running() {
            format!("{runs} runs of up to {}…", MOST_RUNS.max(runs))
        } else {
            format!("{runs} runs in all")
        });
    });
    ui.label(RichText::new(search.verdict()));
}
