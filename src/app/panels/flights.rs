//! The tab of the flights: a table to edit and sort, beside the chart of the gates.

use std::sync::Arc;

use egui::{RichText, Ui, WidgetType};

use super::gate_chart::gate_chart;
use crate::analysis::Summary;
use crate::app::commands::command::Command;
use crate::app::commands::purpose::Purpose;
use crate::app::commands::queue::Queue;
use crate::app::editor::naming::unused_name;
use crate::app::kit::field::{field, stated_time};
use crate::app::kit::form::form;
use crate::app::kit::text::named;
use crate::app::kit::widgets::{choice, remove_button, text_box};
use crate::app::state::run::Run;
use crate::app::state::work::Work;
use crate::scenario::day::Allocation;
use crate::scenario::limits::MAX_PEOPLE;
use crate::scenario::{Clock, Content, Plan, Schedule, ScheduledFlight, Time, TimeOfDay};

const ROW: f32 = 22.0;
/// Each with its width.
const COLUMNS: [(&str, f32); 8] = [
    ("Flight", 74.0),
    ("Way", 40.0),
    ("Time", 52.0),
    ("People", 52.0),
    ("Gate", 76.0),
    ("Delay", 60.0),
    ("Ill", 30.0),
    ("Missed", 46.0),
];

/// It takes long for thousands of flights, so it is kept until the plan changes.
fn allocation(ui: &Ui, content: &Arc<Content>) -> Option<Arc<Allocation>> {
    type Kept = (Arc<Content>, Arc<Allocation>);
    let id = egui::Id::new("allocation");
    let kept = ui.data(|data| data.get_temp::<Kept>(id)).filter(|(own, _)| Arc::ptr_eq(own, content));
    let plan = content.plan()?;
    let allocation =
        kept.map(|(_, own)| own).or_else(|| Some(Arc::new(Allocation::of(plan, plan.schedule.as_ref()?))))?;
    ui.data_mut(|data| data.insert_temp::<Kept>(id, (content.clone(), allocation.clone())));
    Some(allocation)
}

pub fn flights(ui: &mut Ui, work: &mut Work, run: &Run, queue: &mut Queue) {
    let (allocation, end) = (allocation(ui, work.content()), run.outlooks[work.active()].now.as_ref());
    let Some(plan) = work.plan_mut() else { return };
    let (count, last) = (plan.flights().len(), plan.last_release());
    if let Some(allocation) = allocation.filter(|own| count > 0 && own.gates.len() == count) {
        let room = ui.available_size() - egui::vec2(0.0, ROW + 8.0);
        ui.allocate_ui_with_layout(room, egui::Layout::left_to_right(egui::Align::Min), |ui| {
            let width = COLUMNS.iter().map(|(_, width)| width + 2.0).sum::<f32>() + 32.0;
            let is_wide = room.x > width + 200.0;
            ui.allocate_ui_with_layout(egui::vec2(width, room.y), egui::Layout::top_down(egui::Align::Min), |ui| {
                ui.set_width(width);
                table(ui, plan, &allocation, end.map(|own| &own.summary));
            });
            if is_wide && plan.flights().len() == count {
                gate_chart(ui, plan, &allocation, run.report.time);
            }
        });
    }
    form(ui, |ui| ui.horizontal(|ui| buttons(ui, plan, queue)));
    if plan.last_release() > last {
        plan.lengthen_for_flights();
    }
}

fn buttons(ui: &mut Ui, plan: &mut Plan, queue: &mut Queue) {
    queue.button(ui, "Take a schedule…", Command::Choose(Purpose::Schedule));
    if ui.button("Add a flight").clicked() {
        let clock = Some(*plan.clock.get_or_insert(TimeOfDay(3.0 * 3600.0)));
        let first = ScheduledFlight { name: "TH101".into(), seats: Some(150.0), ..ScheduledFlight::default() };
        let (mut flight, flights) = (plan.flights().last().cloned().unwrap_or(first), plan.flights());
        flight.name = unused_name(&flight.name, flights.iter().map(|own| &own.name));
        let seconds = if flights.is_empty() { 3.0 * 3600.0 } else { flight.time().seconds(clock) + 1800.0 };
        flight.set_time(Time::after(clock, seconds));
        plan.schedule.get_or_insert_default().flights.push(flight);
    }
    let hint = match plan.flights().len() {
        0 => "Or drop a CSV or XLSX file on the window, or paste rows from a spreadsheet.".into(),
        count => format!("{count} in all. Drag a flight in the chart to another time or gate."),
    };
    ui.add(egui::Label::new(RichText::new(hint).weak()).truncate());
}

fn cell<R>(ui: &mut Ui, column: usize, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let (rect, _) = ui.allocate_exact_size(egui::vec2(COLUMNS[column].1, ROW), egui::Sense::hover());
    let layout = egui::Layout::left_to_right(egui::Align::Center);
    contents(&mut ui.new_child(egui::UiBuilder::new().id_salt(column).max_rect(rect).layout(layout)))
}

fn table(ui: &mut Ui, plan: &mut Plan, allocation: &Allocation, end: Option<&Summary>) {
    let (id, clock) = (egui::Id::new("order of flights"), plan.clock);
    let (mut sorted_by, mut is_reversed) = ui.data(|data| data.get_temp(id)).unwrap_or((2_usize, false));
    ui.spacing_mut().item_spacing = egui::vec2(2.0, 0.0);
    ui.spacing_mut().button_padding = egui::vec2(4.0, 1.0);
    ui.horizontal(|ui| {
        for (column, (title, _)) in COLUMNS.into_iter().enumerate() {
            let arrow = if column == sorted_by { [" ↓", " ↑"][usize::from(is_reversed)] } else { "" };
            let button = egui::Button::new(RichText::new(format!("{title}{arrow}")).size(12.5).weak()).frame(false);
            if named(cell(ui, column, |ui| ui.add(button)), WidgetType::Button, &format!("Sort by {title}")).clicked() {
                (sorted_by, is_reversed) = (column, column == sorted_by && !is_reversed);
            }
        }
    });
    ui.data_mut(|data| data.insert_temp(id, (sorted_by, is_reversed)));
    let (Plan { schedule: Some(schedule), gates, .. }, mut removed) = (plan, None) else { return };
    let missed = |flight: &ScheduledFlight| Some(end?.flight(&flight.name)?.missed);
    let key = |index: usize| {
        let flight = &schedule.flights[index];
        let (time, gate) = (flight.time().seconds(clock), allocation.gates[index].unwrap_or(0) as f64);
        [
            0.0,
            f64::from(flight.arrives.is_some()),
            time,
            schedule.people(flight),
            gate,
            flight.delay,
            flight.spreaders,
            missed(flight).unwrap_or(0.0),
        ][sorted_by]
    };
    let mut order: Vec<usize> = (0..schedule.flights.len()).collect();
    order.sort_by(|a, b| {
        key(*a).total_cmp(&key(*b)).then_with(|| schedule.flights[*a].name.cmp(&schedule.flights[*b].name))
    });
    if is_reversed {
        order.reverse();
    }
    let list = egui::ScrollArea::vertical().id_salt("flights").auto_shrink(false).min_scrolled_height(0.0);
    list.show_rows(ui, ROW, order.len(), |ui, rows| {
        form(ui, |ui| {
            for &index in &order[rows] {
                let given = allocation.gates[index].and_then(|gate| gates.get(gate)).map_or("", |gate| &gate.name);
                let names = gates.iter().map(|gate| (Some(gate.name.clone()), gate.name.clone()));
                let free = if schedule.flights[index].gate.is_none() { format!("({given})") } else { "Any".into() };
                let line = |ui: &mut Ui| {
                    fields(ui, schedule, index, clock, [(None, free)].into_iter().chain(names));
                    let count = missed(&schedule.flights[index]).filter(|count| *count >= 0.5);
                    cell(ui, 7, |ui| ui.label(count.map(|count| count.round().to_string()).unwrap_or_default()));
                    removed = removed.or(remove_button(ui).then_some(index));
                };
                ui.push_id(index, |ui| ui.horizontal(line));
            }
        })
    });
    removed.into_iter().for_each(|index| _ = schedule.flights.remove(index));
}

fn fields(
    ui: &mut Ui,
    schedule: &mut Schedule,
    index: usize,
    clock: Clock,
    gates: impl Iterator<Item = (Option<String>, String)>,
) {
    let mut people = schedule.people(&schedule.flights[index]).round();
    let flight = &mut schedule.flights[index];
    let name = flight.name.clone();
    let label = |what: &str| format!("{name} {what}");
    if let Some(new) = cell(ui, 0, |ui| text_box(ui, &label("name"), &name, 66.0)) {
        flight.name = new.trim().into();
    }
    let way = cell(ui, 1, |ui| ui.button(if flight.departs.is_some() { "dep" } else { "arr" }));
    if named(way, WidgetType::Button, &label("way")).on_hover_text("It departs, or it arrives").clicked() {
        std::mem::swap(&mut flight.departs, &mut flight.arrives);
    }
    let mut time = flight.time();
    cell(ui, 2, |ui| stated_time(ui, &label("time"), &mut time, clock));
    flight.set_time(time);
    if cell(ui, 3, |ui| field(&label("people"), &mut people, flight.spreaders..=MAX_PEOPLE, "").whole().show(ui)) {
        flight.people = Some(people);
    }
    ui.spacing_mut().combo_width = 72.0;
    cell(ui, 4, |ui| choice(ui, &label("gate"), &mut flight.gate, gates));
    let mut minutes = flight.delay / 60.0;
    if cell(ui, 5, |ui| field(&label("delay"), &mut minutes, -1440.0..=1440.0, "min").whole().show(ui)) {
        flight.delay = 60.0 * minutes;
    }
    cell(ui, 6, |ui| field(&label("spreaders"), &mut flight.spreaders, 0.0..=people, "").whole().show(ui));
}
