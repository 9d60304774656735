//! The side panel: the leading sliders, then the tools, with everything else folded away.

use crate::app::commands::Command;
use crate::app::editor::{Object, Tool};
use crate::app::egui::{self, RichText, Slider, SliderClamping, Ui, WidgetType};
use crate::app::field::field;
use crate::app::parameter::Parameter;
use crate::app::studio::{Side, Studio};
use crate::app::widgets::{heading, named, sentence, short};
use crate::scenario::Content;

impl Studio {
    pub(in crate::app) fn controls(&mut self, ui: &mut Ui) {
        self.open.is_setting_radius = false;
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.add_space(6.0);
            self.sides(ui);
            Parameter::LEADING.into_iter().for_each(|parameter| self.slider(ui, parameter));
            if matches!(self.draft, Content::Plan(_)) {
                self.setting(ui);
                self.outlook(ui);
                self.tools(ui);
                self.problems(ui);
            }
            ui.add_space(4.0);
            ui.separator();
            egui::CollapsingHeader::new("Results").show(ui, |ui| self.results(ui));
            egui::CollapsingHeader::new("Model").show(ui, |ui| self.model(ui));
            egui::CollapsingHeader::new("About this scenario")
                .default_open(matches!(self.draft, Content::Corridor(_)))
                .show(ui, |ui| self.about(ui));
            egui::CollapsingHeader::new("Sliders when presenting").show(ui, |ui| self.presented_sliders(ui));
        });
    }

    fn sides(&mut self, ui: &mut Ui) {
        if self.document.versions.len() < 2 {
            return;
        }
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            ui.label("Edit");
            for (side, name) in [(Side::A, "A"), (Side::B, "B"), (Side::Both, "Both")] {
                if ui
                    .add(egui::Button::new(name).selected(self.side == side))
                    .on_hover_text("The run that the sliders and tools change")
                    .clicked()
                {
                    (self.side, self.editor.selection) = (side, Vec::new());
                    self.reread();
                }
            }
            if matches!(self.draft, Content::Plan(_)) {
                let switch = ui.checkbox(&mut self.canvas.difference, "Difference");
                if switch.on_hover_text("Show B less A in one picture").changed() {
                    self.canvas.fit(None);
                }
            }
        });
        ui.separator();
    }

    pub(in crate::app) fn slider(&mut self, ui: &mut Ui, parameter: Parameter) {
        let Some(before) = parameter.value(&self.draft) else { return };
        let (mut value, usual, [least, most]) = (before, parameter.default_in(&self.draft), parameter.range);
        ui.horizontal(|ui| {
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                ui.spacing_mut().item_spacing.x = 3.0;
                ui.spacing_mut().button_padding.x = 4.0;
                let small = |text: &str| egui::Button::new(text).frame_when_inactive(false);
                let explore = (!self.is_presenting && !matches!(parameter.key, "duration" | "crowded_above"))
                    .then(|| ui.add(small("📈")));
                if explore.is_some_and(|button| {
                    named(button, WidgetType::Button, &format!("Explore {}", parameter.name))
                        .on_hover_text("Explore: plot the results against this")
                        .clicked()
                }) {
                    self.queue(Command::Explore(parameter));
                }
                let reset = ui.add_enabled(value != usual, small("⟲"));
                if named(reset, WidgetType::Button, &format!("Reset {}", parameter.name))
                    .on_hover_text(format!("Back to the default, {}", short(usual)))
                    .clicked()
                {
                    value = usual;
                }
                // A typed value may go beyond the slider, as far as a file's may.
                field(&format!("{}, value", parameter.name), &mut value, 0.0..=f64::MAX, parameter.unit)
                    .speed(0.0)
                    .show(ui);
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    let label = if ui.available_width() < 135.0 {
                        parameter.label().replace("Contagion s", "S").replace("Contagion r", "R")
                    } else {
                        parameter.label()
                    };
                    ui.add(egui::Label::new(label).truncate()).on_hover_text(parameter.tip);
                });
            });
        });
        ui.add_space(-4.0);
        ui.spacing_mut().slider_width = ui.available_width();
        let slider =
            Slider::new(&mut value, least..=most).logarithmic(parameter.is_logarithmic).smallest_positive(0.001);
        let response =
            named(ui.add(slider.show_value(false).clamping(SliderClamping::Edits)), WidgetType::Slider, parameter.name);
        self.open.is_setting_radius |= parameter == Parameter::RADIUS && (response.hovered() || response.dragged());
        if !response.dragged() {
            response.on_hover_text(parameter.tip);
        }
        if let Some([low, high]) = parameter.ends {
            ui.add_space(-6.0);
            egui::Sides::new().height(12.0).show(
                ui,
                |ui| ui.label(RichText::new(low).small().weak()),
                |ui| ui.label(RichText::new(high).small().weak()),
            );
        }
        self.note_event(ui, parameter);
        if value != before {
            parameter.set(&mut self.draft, value);
        }
    }

    /// The slider shows the scenario's value, which an event may since have changed.
    fn note_event(&self, ui: &mut Ui, parameter: Parameter) {
        let Some(scene) = self.active_floor() else { return };
        let (plan, key) = (&scene.plan, parameter.key);
        let live = [
            ("model.stress", plan.model.stress),
            ("model.quality", plan.model.quality),
            ("contagion.strength", plan.contagion.strength),
        ];
        let has_changed = |(own, value): &(&str, f64)| *own == key && Some(*value) != parameter.value(&self.draft);
        if let Some((_, value)) = live
            .into_iter()
            .find(has_changed)
            .filter(|_| !plan.events.is_empty() && !ui.input(|input| input.pointer.any_down()))
        {
            ui.label(
                RichText::new(format!("An event has set it to {}.", short(value)))
                    .small()
                    .color(ui.visuals().warn_fg_color),
            );
        }
    }

    fn problems(&mut self, ui: &mut Ui) {
        let Content::Plan(plan) = &self.draft else { return };
        if self.checker.problems.is_empty() || plan.layout.is_empty() {
            return;
        }
        heading(ui, "Problems");
        let mut chosen = None;
        for problem in self.checker.problems.iter().take(20) {
            let color = if problem.is_error { ui.visuals().error_fg_color } else { ui.visuals().warn_fg_color };
            let label = egui::Label::new(RichText::new(sentence(&problem.message)).size(12.5).color(color))
                .sense(egui::Sense::click());
            if ui.add(label).on_hover_text("Click to see where").clicked() {
                chosen = Some((
                    Object::at_key(&problem.key).filter(|object| object.exists_in(plan)),
                    problem.marks.first().copied(),
                ));
            }
        }
        if let Some((object, mark)) = chosen {
            self.take_up(Tool::Select);
            self.editor.selection = object.into_iter().collect();
            self.canvas.fit(mark.map(|mark| crate::scenario::Bounds::between(mark, mark).grown(10.0)));
        }
    }

    fn presented_sliders(&mut self, ui: &mut Ui) {
        for parameter in Parameter::ALL.into_iter().filter(|parameter| parameter.value(&self.draft).is_some()) {
            let mut is_shown = self.settings.presented.iter().any(|key| key == parameter.key);
            if ui.checkbox(&mut is_shown, parameter.label()).changed() {
                self.settings.presented.retain(|key| key != parameter.key);
                self.settings.presented.extend(is_shown.then(|| parameter.key.to_owned()));
            }
        }
    }
}
