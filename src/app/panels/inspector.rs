//! The inspector for the selection, and the list of everything.

use super::people;
use crate::app::commands::Command;
use crate::app::editor::{Edit, Object, Tool, rename};
use crate::app::egui::{self, Ui};
use crate::app::field::field;
use crate::app::studio::Studio;
use crate::app::widgets::{heading, heading_row, number_row, optional_row, row, text_row};
use crate::scenario::limits::{MAX_COORDINATE, MAX_EXTENT, MAX_PEOPLE};
use crate::scenario::{Content, Item, Plan, Point, Shape, point};

impl Studio {
    pub(in crate::app) fn inspector(&mut self, ui: &mut Ui) {
        ui.add_space(4.0);
        let title = match (&self.draft, &self.editor.selection[..]) {
            (Content::Plan(plan), [object]) => object.kind(plan).to_owned(),
            (_, []) => "Nothing selected".to_owned(),
            (_, many) => format!("{} things", many.len()),
        };
        egui::Sides::new().show(
            ui,
            |ui| ui.label(egui::RichText::new(title).size(16.0)),
            |ui| self.open.inspector &= !ui.small_button("×").on_hover_text("Hide  (I)").clicked(),
        );
        egui::ScrollArea::vertical()
            .id_salt("properties")
            .max_height(ui.available_height() - 130.0)
            .auto_shrink([false, true])
            .show(ui, |ui| {
                ui.push_id(format!("{:?}", self.editor.selection.first()), |ui| self.selection(ui));
            });
        ui.separator();
        heading(ui, "Everything");
        self.everything(ui);
    }

    fn selection(&mut self, ui: &mut Ui) {
        let (Content::Plan(plan), selection) = (&mut self.draft, self.editor.selection.clone()) else { return };
        if let [object] = selection[..] {
            properties(ui, plan, object);
            if matches!(object, Object::Source(..) | Object::Exit(_)) {
                self.open.timetable |= ui.button("Timetable…").clicked();
            }
        }
        if selection.is_empty() {
            return drop(ui.weak("Draw something, or click it with Select (V) or in the list."));
        }
        dimensions(ui, plan, &selection);
        heading(ui, "Arrange");
        ui.horizontal_wrapped(|ui| {
            for (text, edit) in [
                ("Duplicate", Edit::Duplicate),
                ("Mirror", Edit::Mirror),
                ("Delete", Edit::Delete),
                ("Forward", Edit::Raise),
                ("Backward", Edit::Lower),
            ] {
                self.button(ui, text, Command::Edit(edit));
            }
        });
        ui.horizontal(|ui| {
            self.button(ui, "Repeat", Command::Edit(Edit::Repeat));
            field("In a row", &mut self.editor.row.0, 2.0..=500.0, "in a row").whole().show(ui);
        });
        pair(ui, "Apart", &mut self.editor.row.1, -MAX_EXTENT);
    }

    fn everything(&mut self, ui: &mut Ui) {
        let Content::Plan(plan) = &self.draft else { return };
        let (objects, mut clicked) = (Object::all(plan), None);
        ui.spacing_mut().item_spacing.y = 0.0;
        egui::ScrollArea::vertical().id_salt("everything").auto_shrink(false).show_rows(
            ui,
            22.0,
            objects.len(),
            |ui, rows| {
                for object in &objects[rows] {
                    let indent = if matches!(object, Object::Crowd(..) | Object::Source(..)) { "     " } else { "" };
                    let entry = egui::Button::selectable(
                        self.editor.selection.contains(object),
                        format!("{indent}{}", object.describe(plan)),
                    );
                    if ui.add(entry.truncate().min_size(egui::vec2(0.0, 22.0))).clicked() {
                        clicked = Some(*object);
                    }
                }
            },
        );
        if let Some(object) = clicked {
            let is_adding = ui.input(|input| input.modifiers.shift || input.modifiers.command);
            self.take_up(Tool::Select);
            let was_selected = self.editor.selection.contains(&object);
            self.editor.selection.retain(|other| is_adding && *other != object);
            self.editor.selection.extend(Some(object).filter(|_| !(is_adding && was_selected)));
        }
    }
}

fn properties(ui: &mut Ui, plan: &mut Plan, object: Object) {
    let label = if matches!(object, Object::Label(_)) { "Text" } else { "Name" };
    if let Some(new) = object.name(plan).filter(|_| object.group().is_none()).and_then(|name| text_row(ui, label, name))
    {
        rename(plan, object, &new);
    }
    match object {
        Object::Item(index) => match &mut plan.layout[index] {
            Item::Zone { quality, .. } | Item::EffectiveArea { quality, .. } => {
                number_row(ui, "Quality α", quality, 0.0..=1.0, "");
            }
            Item::OneWay { heading, .. } => heading_row(ui, heading),
            Item::Floor { .. } | Item::Wall { .. } | Item::Erase { .. } => {}
        },
        Object::Exit(index) => {
            let exit = &mut plan.exits[index];
            ui.checkbox(&mut exit.open, "Open");
            optional_row(ui, "Takes only", &mut exit.per_minute, 60.0, 0.01..=1e6, "a minute");
            optional_row(ui, "Closes after", &mut exit.closes_after, 100.0, 1.0..=MAX_PEOPLE, "people");
        }
        Object::Label(index) => _ = number_row(ui, "Letters", &mut plan.labels[index].size, 0.05..=1000.0, "m"),
        Object::Stop(index) => people::stop(ui, plan, index),
        Object::Crowd(group, index) => people::crowd(ui, &mut plan.groups[group].crowds[index]),
        Object::Source(group, index) => people::source(ui, &mut plan.groups[group].sources[index]),
        Object::Group(_) | Object::Line(_) | Object::Area(_) => {}
    }
    object.group().into_iter().for_each(|group| people::group(ui, plan, group));
}

fn pair(ui: &mut Ui, label: &str, value: &mut Point, least: f64) -> bool {
    row(ui, label, |ui| {
        let axes = [("y", &mut value.y), ("x", &mut value.x)];
        axes.map(|(axis, value)| {
            field(&format!("{label} {axis}"), value, least..=MAX_COORDINATE, "m").speed(0.05).show(ui)
        })
        .contains(&true)
    })
}

/// The box round the selection, as numbers to type over.
fn dimensions(ui: &mut Ui, plan: &mut Plan, selection: &[Object]) {
    let Some(bounds) = Object::bounds(plan, selection) else { return };
    heading(ui, "Place and size");
    let (mut corner, mut size, mut degrees) = (bounds.min, bounds.size(), 0.0);
    let mut only = if let [object] = selection { object.shape(plan).map(|shape| (*object, shape)) } else { None };
    let mut is_changed = pair(ui, "Corner", &mut corner, -MAX_COORDINATE);
    let is_reshaped = match &mut only {
        Some((_, Shape::Circle { radius, .. })) => number_row(ui, "Radius", radius, 0.01..=MAX_EXTENT, "m"),
        Some((Object::Label(_), _)) => false,
        Some((object, Shape::Stroke { points, width })) => {
            stroke(ui, points, Some(width).filter(|_| !matches!(object, Object::Line(_))))
        }
        _ => {
            is_changed |= pair(ui, "Size", &mut size, 0.01);
            false
        }
    };
    is_changed |= row(ui, "Turn by", |ui| field("Turn by", &mut degrees, -360.0..=360.0, "°").speed(0.0).show(ui));
    if let Some((object, shape)) = only.filter(|_| is_reshaped) {
        object.set_shape(plan, shape);
    } else if is_changed {
        let (way, middle) = (Point::at_angle(degrees.to_radians()), corner + size * 0.5);
        let map = |p: Point| {
            let offset = point(
                (p.x - bounds.center().x) * size.x / bounds.size().x,
                (p.y - bounds.center().y) * size.y / bounds.size().y,
            );
            middle + way * offset.x + way.left() * offset.y
        };
        selection.iter().for_each(|object| object.transform(plan, map));
    }
}

fn stroke(ui: &mut Ui, points: &mut [Point], width: Option<&mut f64>) -> bool {
    let mut is_changed = width.is_some_and(|width| number_row(ui, "Thickness", width, 0.01..=MAX_EXTENT, "m"));
    if let [from, to] = points {
        let mut length = from.distance(*to);
        if number_row(ui, "Length", &mut length, 0.01..=MAX_EXTENT, "m") {
            (*to, is_changed) = (*from + (*to - *from).unit() * length, true);
        }
    }
    is_changed
}
