//! The named options that are kept with a plan.

use egui::{Ui, WidgetType};

use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::editor::naming::unused_name;
use crate::app::kit::text::named;
use crate::app::kit::widgets::{remove_button, row};
use crate::app::state::work::Work;

pub fn options(ui: &mut Ui, work: &mut Work, queue: &mut Queue) {
    match &work.document.versions[..] {
        [a, b] if let Some(plan) = a.plan() => {
            let (id, own) =
                (egui::Id::new(("option's name", b.name())), Some(b.name()).filter(|name| *name != a.name()));
            let usual =
                own.map_or_else(|| unused_name("option 1", plan.options.iter().map(|own| &own.name)), String::from);
            let mut typed: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
            row(ui, "Option", |ui| {
                let name = Some(typed.trim()).filter(|name| !name.is_empty()).unwrap_or(&usual);
                queue.button(ui, "Add B", Command::KeepOption(name.into()));
                let edit = egui::TextEdit::singleline(&mut typed).hint_text(usual).desired_width(f32::INFINITY);
                named(ui.add(edit), WidgetType::TextEdit, "Option's name");
            });
            ui.data_mut(|data| data.insert_temp(id, typed));
        }
        _ => {
            let mut places = 0..;
            work.plan_mut().into_iter().for_each(|plan| {
                plan.options.retain(|option| {
                    let command = Command::CompareWith(places.next().unwrap_or(0));
                    row(ui, "Option", |ui| {
                        let is_removed = remove_button(ui);
                        queue.button(ui, &format!("{:.24}", option.name), command);
                        !is_removed
                    })
                })
            });
        }
    }
}
