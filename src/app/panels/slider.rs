//! A parameter's slider, with its value to type over.

use egui::{RichText, Slider, SliderClamping, Ui, WidgetType};
use egui_phosphor::regular as icon;

use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::kit::field::field;
use crate::app::kit::text::{named, short};
use crate::app::kit::widgets::icon_button;
use crate::app::parameter::Parameter;
use crate::scenario::Content;

/// Returns whether the pointer is on it. With a queue, it has a button that explores the parameter.
pub fn slider(ui: &mut Ui, parameter: Parameter, draft: &mut Content, queue: Option<&mut Queue>) -> bool {
    let Some(before) = parameter.value(draft) else { return false };
    let mut value = before;
    let usual = parameter.default_in(draft);
    ui.horizontal(|ui| {
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.spacing_mut().button_padding.x = 4.0;
            if let Some(queue) = queue.filter(|_| parameter.can_be_explored()) {
                let explore = icon_button(ui, (icon::CHART_LINE, &format!("Explore {}", parameter.name)), None, 22.0);
                if explore.on_hover_text("Explore: plot the results against this").clicked() {
                    queue.push(Command::Explore(parameter));
                }
            }
            let name = format!("Reset {}", parameter.name);
            let reset = ui.add_enabled(value != usual, |ui: &mut Ui| {
                icon_button(ui, (icon::ARROW_COUNTER_CLOCKWISE, &name), None, 22.0)
            });
            if reset.on_hover_text(format!("Back to the default, {}", short(usual))).clicked() {
                value = usual;
            }
            // A typed value may go beyond the slider, as far as a file's may.
            field(&format!("{}, value", parameter.name), &mut value, 0.0..=f64::MAX, parameter.unit)
                .speed(0.0)
                .show(ui);
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                let is_cramped = ui.available_width() < 9.7 * egui::TextStyle::Body.resolve(ui.style()).size;
                let label = match is_cramped {
                    true => parameter.label().replace("Contagion s", "S").replace("Contagion r", "R"),
                    false => parameter.label(),
                };
                ui.add(egui::Label::new(label).truncate()).on_hover_text(parameter.tip);
            });
        });
    });
    ui.add_space(-4.0);
    ui.spacing_mut().slider_width = ui.available_width();
    let [least, most] = parameter.range;
    let slider = Slider::new(&mut value, least..=most).logarithmic(parameter.is_logarithmic).smallest_positive(0.001);
    let response =
        named(ui.add(slider.show_value(false).clamping(SliderClamping::Edits)), WidgetType::Slider, parameter.name);
    let is_pointed_at = response.hovered() || response.dragged();
    if !response.dragged() {
        response.on_hover_text(parameter.tip);
    }
    if let Some(ends) = parameter.ends {
        let [low, high] = ends.map(|end| RichText::new(end).small().weak());
        ui.add_space(-6.0);
        egui::Sides::new().height(12.0).show(ui, |ui| ui.label(low), |ui| ui.label(high));
    }
    if value != before {
        parameter.set(draft, value);
    }
    is_pointed_at
}
