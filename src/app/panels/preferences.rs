//! The inspector's part for the exits and connectors that a group prefers.

use egui::{Button, Label, ScrollArea, Ui, WidgetType};

use crate::app::kit::field::field;
use crate::app::kit::text::named;
use crate::app::kit::widgets::{remove_button, row};
use crate::scenario::limits::MAX_PREFERENCE;
use crate::scenario::{Plan, Preference};

/// In seconds.
const USUAL_WORTH: f64 = 30.0;

pub fn preferences(ui: &mut Ui, plan: &mut Plan, index: usize) {
    let group = &plan.groups[index];
    let exits = plan.exits.iter().map(|exit| &exit.name);
    let exits = exits.filter(|name| group.exits.is_empty() || group.exits.contains(name));
    let connectors = plan.connectors().map(|own| own.name()).filter(|name| !group.avoid.contains(name));
    let offered: Vec<String> =
        exits.chain(connectors).filter(|name| group.preference(name).is_none()).cloned().collect();
    let mut added = None;
    if offered.len() + group.prefers.len() > 1 && !offered.is_empty() {
        let list = |ui: &mut Ui| {
            for name in &offered {
                let button = ui.add_enabled(!plan.is_exit_and_connector(name), Button::new(name));
                let button = named(button, WidgetType::Button, &format!("Prefer {name}"));
                if button.on_disabled_hover_text("An exit and a connector both have this name.").clicked() {
                    added = Some(Preference { name: name.clone(), by: USUAL_WORTH });
                }
            }
        };
        let menu = ui.menu_button("Prefer a way", |ui| ScrollArea::vertical().max_height(300.0).show(ui, list));
        menu.response
            .on_hover_text("An exit, a stair, an escalator or a lift that is worth a detour or a wait to them");
    }
    let prefers = &mut plan.groups[index].prefers;
    prefers.extend(added);
    prefers.retain_mut(|Preference { name, by }| {
        row(ui, "Prefers", |ui| {
            let is_removed = remove_button(ui);
            field(&format!("Prefers {name} by"), by, 0.0..=MAX_PREFERENCE, "s").show(ui);
            ui.label("by");
            ui.add(Label::new(&*name).truncate());
            !is_removed
        })
    });
}
