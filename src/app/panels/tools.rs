//! The tools' buttons, and the options of the one in hand.

use crate::app::commands::Command;
use crate::app::editor::{Form, Tool};
use crate::app::egui::{self, Ui};
use crate::app::studio::Studio;
use crate::app::widgets::{choice, heading, heading_row, number_row, row};
use crate::scenario::{Content, Plan, Point};

impl Studio {
    pub(super) fn tools(&mut self, ui: &mut Ui) {
        heading(ui, "Tools");
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing = egui::vec2(3.0, 3.0);
            ui.spacing_mut().button_padding.x = 2.0;
            ui.style_mut().override_font_id = (ui.available_width() < 260.0).then(|| egui::FontId::proportional(13.0));
            let size = egui::vec2((ui.available_width() - 6.0) / 3.0, 22.0);
            for tools in Tool::ALL.chunks(3) {
                ui.horizontal(|ui| {
                    for tool in tools {
                        let tip = format!("{}  ({})\n{}", tool.name(), tool.key().name(), tool.hint());
                        if ui
                            .add_sized(size, egui::Button::new(tool.word()).selected(self.editor.tool == *tool))
                            .on_hover_text(tip)
                            .clicked()
                        {
                            self.queue(Command::Tool(*tool));
                        }
                    }
                });
            }
        });
        ui.add_space(3.0);
        self.forms(ui);
        self.tool_options(ui);
    }

    fn forms(&mut self, ui: &mut Ui) {
        let forms = self.editor.tool.forms();
        if forms.len() > 1 {
            ui.horizontal_wrapped(|ui| {
                let is_narrow = ui.available_width() < 260.0;
                ui.spacing_mut().item_spacing.x = 1.0;
                ui.spacing_mut().button_padding.x = if is_narrow { 3.0 } else { 4.0 };
                ui.style_mut().override_font_id = is_narrow.then(|| egui::FontId::proportional(12.5));
                for form in forms {
                    if ui
                        .selectable_label(self.editor.form() == *form, form.name())
                        .on_hover_text("The shape to draw  (C for the next)")
                        .clicked()
                    {
                        self.editor.set_form(*form);
                        self.queue(Command::Tool(self.editor.tool));
                    }
                }
            });
        }
        let mut width = self.editor.width();
        if self.editor.form().has_width() && number_row(ui, "Width", &mut width, 0.02..=200.0, "m") {
            self.editor.set_width(width);
        }
    }

    fn tool_options(&mut self, ui: &mut Ui) {
        let (editor, Content::Plan(plan)) = (&mut self.editor, &mut self.draft) else { return };
        match editor.tool {
            Tool::Zone => _ = number_row(ui, "Its quality α", &mut editor.ink.zone_quality, 0.0..=1.0, ""),
            Tool::OneWay => heading_row(ui, &mut editor.ink.heading),
            Tool::EffectiveArea | Tool::Obstacle => {
                _ = number_row(ui, "The area's quality α", &mut editor.ink.area_quality, 0.0..=1.0, "")
            }
            Tool::People | Tool::Spreader => {
                if editor.tool == Tool::People {
                    number_row(ui, "Density", &mut editor.ink.density, 0.01..=plan.model.max_density, "/m²");
                }
                let own = [((None, false), "new walkers".to_owned()), ((None, true), "people who stand".to_owned())];
                let groups = plan.groups.iter().map(|group| ((Some(group.name.clone()), false), group.name.clone()));
                let mut joins = (
                    editor.ink.group.take().filter(|name| plan.groups.iter().any(|group| group.name == *name)),
                    editor.ink.is_standing,
                );
                row(ui, "They join", |ui| choice(ui, "Group to join", &mut joins, own.into_iter().chain(groups)));
                (editor.ink.group, editor.ink.is_standing) = joins;
            }
            Tool::Ruler => {
                let is_scaled = scale_picture(ui, plan, &mut editor.ruler);
                if is_scaled && plan.layout.is_empty() {
                    self.canvas.fit(None);
                }
            }
            _ => {}
        }
        if editor.form() != Form::Brush && !matches!(editor.tool, Tool::Door | Tool::Label) {
            ui.horizontal(|ui| {
                ui.label("Snap to").on_hover_text("Hold Alt to draw freely, or Shift for steps of 15°.");
                ui.checkbox(&mut editor.snaps_to_grid, "grid");
                ui.checkbox(&mut editor.snaps_to_corners, "corners");
            });
        }
    }
}

/// The picture is scaled about the ruler's first point, so that what was measured has the length typed.
/// Returns whether it was.
fn scale_picture(ui: &mut Ui, plan: &mut Plan, ruler: &mut Option<[Point; 2]>) -> bool {
    let Some(backdrop) = &mut plan.backdrop else { return false };
    let mut is_scaled = false;
    if let Some([from, to]) = ruler {
        let (measured, mut length) = (from.distance(*to), from.distance(*to));
        is_scaled = number_row(ui, "Its true length", &mut length, 0.01..=10_000.0, "m");
        if is_scaled {
            let factor = length / measured;
            (backdrop.at, *to) = (from.lerp(backdrop.at, factor), from.lerp(*to, factor));
            backdrop.metres_per_pixel *= factor;
        }
    }
    plan.backdrop.take_if(|_| ui.button("Remove the picture").clicked());
    is_scaled
}
