//! The list of all that is on the storey, under headings that fold, with a search.

use egui::{RichText, Ui, WidgetType};
use egui_phosphor::regular as icon;

use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::editor::edits::Selection;
use crate::app::editor::object::Object;
use crate::app::editor::tools::select;
use crate::app::kit::form::form;
use crate::app::kit::text::named;
use crate::scenario::Plan;

const ROW: f32 = 22.0;
/// A list that is no longer than this needs no headings.
const SHORT: usize = 12;

#[derive(Clone, Default)]
struct View {
    search: String,
    folded: Vec<&'static str>,
}

enum Line {
    /// With the number of things under it.
    Heading(&'static str, usize),
    Thing(Object),
}

fn lines(plan: &Plan, view: &View) -> Vec<Line> {
    let (mut objects, words) = (Object::all(plan), view.search.to_lowercase());
    if !words.trim().is_empty() {
        objects.retain(|own| words.split_whitespace().all(|word| own.describe(plan).to_lowercase().contains(word)));
    }
    if objects.len() <= SHORT {
        return objects.into_iter().map(Line::Thing).collect();
    }
    let of_family = |all: &[Object]| {
        let shown = all.iter().filter(|own| !view.folded.contains(&own.family())).copied().map(Line::Thing);
        std::iter::once(Line::Heading(all[0].family(), all.len())).chain(shown).collect::<Vec<_>>()
    };
    objects.chunk_by(|a, b| a.family() == b.family()).flat_map(of_family).collect()
}

pub fn everything(ui: &mut Ui, plan: &Plan, selection: &mut Selection, queue: &mut Queue) {
    let id = egui::Id::new("everything");
    let mut view: View = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let search = egui::TextEdit::singleline(&mut view.search).hint_text("Search everything");
    form(ui, |ui| named(ui.add(search.desired_width(f32::INFINITY)), WidgetType::TextEdit, "Search everything"));
    let (lines, mut clicked) = (lines(plan, &view), None);
    let mut show = |ui: &mut Ui, line: &Line| match *line {
        Line::Heading(family, count) => {
            let is_folded = view.folded.contains(&family);
            let text = format!("{} {family} ({count})", if is_folded { icon::CARET_RIGHT } else { icon::CARET_DOWN });
            let button =
                ui.add(egui::Button::new(RichText::new(text).weak()).frame(false).min_size(egui::vec2(0.0, ROW)));
            if named(button, WidgetType::Button, &format!("Heading: {family}")).clicked() {
                view.folded.retain(|own| *own != family);
                view.folded.extend((!is_folded).then_some(family));
            }
        }
        Line::Thing(object) => {
            let indent = if matches!(object, Object::Crowd(..) | Object::Source(..)) { "     " } else { "" };
            let text = format!("{indent}{}", object.describe(plan));
            let entry = egui::Button::selectable(selection.objects.contains(&object), text);
            if ui.add(entry.truncate().min_size(egui::vec2(0.0, ROW))).clicked() {
                clicked = Some(object);
            }
        }
    };
    ui.spacing_mut().item_spacing.y = 0.0;
    let list = egui::ScrollArea::vertical().id_salt("everything").auto_shrink(false);
    list.show_rows(ui, ROW, lines.len(), |ui, rows| form(ui, |ui| lines[rows].iter().for_each(|line| show(ui, line))));
    ui.data_mut(|data| data.insert_temp(id, view));
    if let Some(object) = clicked {
        let is_adding = ui.input(|input| input.modifiers.shift || input.modifiers.command);
        let kept = selection.objects.iter().copied().filter(|other| is_adding && *other != object);
        let added = Some(object).filter(|_| !(is_adding && selection.objects.contains(&object)));
        selection.set(kept.chain(added).collect());
        queue.push(Command::Tool(&select::CARD));
    }
}
