//! The inspector for the selection.

use egui::Ui;
use egui_phosphor::regular as icon;

use super::everything::everything;
use super::hours::hours;
use super::{air, connectors, doors, people, stops};
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::editor::edits::{Edit, Selection};
use crate::app::editor::geometry::{stretch, tidy_point, turn};
use crate::app::editor::naming::rename;
use crate::app::editor::object::Object;
use crate::app::editor::openings::{reshape, set_wall_of_room, set_width, transform, width_of};
use crate::app::kit::field::field;
use crate::app::kit::form::form;
use crate::app::kit::widgets::{
    heading, heading_picker, icon_button, low_wall, number_row, optional_row, row, text_row,
};
use crate::scenario::limits::{MAX_COORDINATE, MAX_EXTENT, MAX_PEOPLE};
use crate::scenario::{Bounds, Item, Plan, Point, Shape};

pub fn inspector(ui: &mut Ui, plan: &mut Plan, selection: &mut Selection, queue: &mut Queue) {
    ui.add_space(4.0);
    let title = match &selection.objects[..] {
        [object] => object.kind(plan).to_owned(),
        [] => "Nothing selected".to_owned(),
        many => format!("{} things", many.len()),
    };
    let hide =
        |ui: &mut Ui| icon_button(ui, (icon::X, "Hide the inspector"), None, 20.0).on_hover_text("Hide  (I)").clicked();
    if egui::Sides::new().show(ui, |ui| ui.label(egui::RichText::new(title).size(16.0)), hide).1 {
        queue.push(Command::Inspector);
    }
    let properties = egui::ScrollArea::vertical().id_salt("properties").max_height(ui.available_height() - 110.0);
    properties.auto_shrink([false, true]).show(ui, |ui| {
        let id = format!("{:?}", selection.objects.first());
        ui.push_id(id, |ui| form(ui, |ui| selected(ui, plan, &selection.objects, queue)));
    });
    ui.separator();
    everything(ui, plan, selection, queue);
}

fn selected(ui: &mut Ui, plan: &mut Plan, objects: &[Object], queue: &mut Queue) {
    if objects.is_empty() {
        return drop(ui.weak("Draw something, or click it with Select (V) or in the list."));
    }
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (face, edit) in [
            ((icon::COPY, "Duplicate"), Edit::Duplicate),
            ((icon::COLUMNS_PLUS_RIGHT, "Repeat"), Edit::Repeat),
            ((icon::FLIP_HORIZONTAL, "Mirror"), Edit::Mirror),
            ((icon::ARROW_LINE_UP, "Forward"), Edit::Raise),
            ((icon::ARROW_LINE_DOWN, "Backward"), Edit::Lower),
            ((icon::TRASH, "Delete"), Edit::Delete),
        ] {
            queue.icon(ui, face, 28.0, Command::Edit(edit));
        }
    });
    let guesses = objects.iter().filter(|object| object.guessed(plan).is_some_and(|is_guessed| *is_guessed)).count();
    if guesses > 0 {
        let words = if guesses > 1 {
            format!("The import guessed {guesses} of them.")
        } else {
            "The import guessed this.".into()
        };
        ui.colored_label(ui.visuals().warn_fg_color, words);
        if ui.button("Confirm").clicked() {
            objects
                .iter()
                .for_each(|object| object.guessed(plan).into_iter().for_each(|is_guessed| *is_guessed = false));
        }
    }
    queue.button(ui, "Where is it best?", Command::BestPlace);
    if let [object] = objects {
        properties(ui, plan, *object, queue);
        if matches!(object, Object::Source(..) | Object::Exit(_) | Object::Alarm(_)) || object.connector(plan).is_some()
        {
            queue.button(ui, "Timetable", Command::Timetable);
        }
    }
    dimensions(ui, plan, objects);
}

fn properties(ui: &mut Ui, plan: &mut Plan, object: Object, queue: &mut Queue) {
    let label = if matches!(object, Object::Label(_)) { "Text" } else { "Name" };
    if let Some(new) = object.name(plan).filter(|_| object.group().is_none()).and_then(|name| text_row(ui, label, name))
    {
        queue.tell(rename(plan, object, &new));
    }
    match object {
        Object::Item(index) => match &mut plan.layout[index] {
            Item::Zone { quality, .. } | Item::EffectiveArea { quality, .. } => {
                number_row(ui, "Quality α", quality, 0.0..=1.0, "");
            }
            Item::OneWay { heading, .. } => row(ui, "Heading", |ui| heading_picker(ui, heading)),
            &mut Item::Room { mut wall, .. } => {
                if number_row(ui, "Wall thickness", &mut wall, 0.01..=2.0, "m") {
                    set_wall_of_room(plan, index, wall);
                }
            }
            Item::Door { from, to, depth, door_flow, .. } => {
                let mut width = from.distance(*to);
                if number_row(ui, "Width", &mut width, 0.05..=MAX_EXTENT, "m") {
                    let half = (*to - *from).unit() * (width / 2.0);
                    [*from, *to] = [half * -1.0, half].map(|offset| tidy_point(from.lerp(*to, 0.5) + offset));
                }
                number_row(ui, "Depth", depth, 0.01..=MAX_EXTENT, "m");
                doors::own_flow(ui, door_flow, &plan.model);
            }
            Item::Wall { low, .. } => low_wall(ui, low),
            item @ Item::Ventilation { .. } => air::ventilation(ui, item, plan.air.unwrap_or_default()),
            Item::Floor { .. } | Item::Erase { .. } => {}
            Item::Shut { .. } => _ = ui.weak("Crowds leave it out until it has a door."),
        },
        Object::Exit(index) => {
            if let Some(mut width) = width_of(plan, object)
                && number_row(ui, "Width", &mut width, 0.05..=MAX_EXTENT, "m")
            {
                set_width(plan, object, width);
            }
            let exit = &mut plan.exits[index];
            ui.checkbox(&mut exit.open, "Open");
            optional_row(ui, "Takes only", &mut exit.per_minute, 60.0, 0.01..=1e6, "a minute");
            optional_row(ui, "Closes after", &mut exit.closes_after, 100.0, 1.0..=MAX_PEOPLE, "people");
            doors::own_flow(ui, &mut exit.door_flow, &plan.model);
            hours(ui, &mut exit.hours, plan.clock);
            let name = exit.name.clone();
            stops::gate(ui, plan, |gate| gate.exit == name);
        }
        Object::Label(index) => _ = number_row(ui, "Letters", &mut plan.labels[index].size, 0.05..=1000.0, "m"),
        Object::Stair(index) => connectors::stair(ui, plan, index),
        Object::Escalator(index) => connectors::escalator(ui, plan, index),
        Object::Lift(index) => connectors::lift(ui, plan, index),
        Object::Alarm(index) => super::stress::alarm(ui, &mut plan.alarms[index], plan.clock),
        Object::AirCleaner(index) => air::cleaner(ui, &mut plan.air_cleaners[index]),
        Object::Stop(index) => stops::stop(ui, plan, index),
        Object::Entrance(index) => plan.schedule.iter_mut().for_each(|schedule| {
            number_row(
                ui,
                "Share of the passengers",
                &mut schedule.departing.entrances[index].share,
                0.0..=MAX_PEOPLE,
                "parts",
            );
        }),
        Object::Crowd(group, index) => people::crowd(ui, &mut plan.groups[group].crowds[index]),
        Object::Source(group, index) => people::source(ui, &mut plan.groups[group].sources[index], plan.clock),
        Object::Group(_) | Object::Line(_) | Object::Area(_) => {}
    }
    object.group().into_iter().for_each(|group| people::group(ui, plan, group, queue));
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
        Some((object, _))
            if matches!(object, Object::Label(_)) || matches!(object.item(plan), Some(Item::Door { .. })) =>
        {
            false
        }
        Some((object, Shape::Stroke { points, width })) => {
            let label = if object.connector(plan).is_some() { "Width" } else { "Thickness" };
            stroke(ui, points, Some((label, width)).filter(|_| !matches!(object, Object::Line(_))))
        }
        _ => {
            is_changed |= pair(ui, "Size", &mut size, 0.01);
            false
        }
    };
    is_changed |= row(ui, "Turn by", |ui| field("Turn by", &mut degrees, -360.0..=360.0, "°").speed(0.0).show(ui));
    if let Some((object, shape)) = only.filter(|_| is_reshaped) {
        reshape(plan, object, shape);
    } else if is_changed {
        let new = Bounds::between(corner, corner + size);
        let turned = turn(new.center(), degrees.to_radians());
        transform(plan, selection, |p| turned(stretch(bounds, new)(p)));
    }
}

fn stroke(ui: &mut Ui, points: &mut [Point], width: Option<(&str, &mut f64)>) -> bool {
    let mut is_changed = width.is_some_and(|(label, width)| number_row(ui, label, width, 0.01..=MAX_EXTENT, "m"));
    if let [from, to] = points {
        let mut length = from.distance(*to);
        if number_row(ui, "Length", &mut length, 0.01..=MAX_EXTENT, "m") {
            (*to, is_changed) = (*from + (*to - *from).unit() * length, true);
        }
    }
    is_changed
}
