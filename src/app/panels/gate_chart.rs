//! The gates over the day, with a bar for each flight that can be dragged.

use egui::Ui;

use crate::app::kit::strips::Strips;
use crate::picture::faded;
use crate::scenario::day::Allocation;
use crate::scenario::{Plan, Time, moment};

/// A drag moves a flight by so many seconds at a time.
const STEP: f64 = 300.0;

/// A flight as it was when it was taken hold of.
#[derive(Clone)]
struct Held {
    flight: usize,
    seconds: f64,
    gate: Option<String>,
    /// The chart's end, which must not move under the pointer.
    end: f64,
}

pub fn gate_chart(ui: &mut Ui, plan: &mut Plan, allocation: &Allocation, now: f64) {
    let (Plan { schedule: Some(schedule), gates, clock, .. }, id) = (plan, egui::Id::new("held flight")) else {
        return;
    };
    let mut held = ui.data(|data| data.get_temp::<Held>(id));
    let end = held.as_ref().map_or(schedule.end(*clock) + 3600.0, |held| held.end);
    let names: Vec<&String> = gates.iter().map(|gate| &gate.name).collect();
    let mut strips = Strips::new(ui, "Chart of the gates", &names, (*clock, end));
    let stays: Vec<[f64; 2]> = schedule.flights.iter().map(|flight| schedule.stay(flight, *clock)).collect();
    let reach = 3.0 * strips.seconds_per_pixel();
    let flight_at = |(row, time): (usize, f64)| {
        (0..stays.len()).rfind(|own| {
            allocation.gates[*own] == Some(row) && (stays[*own][0] - reach..=stays[*own][1] + reach).contains(&time)
        })
    };
    let pressed = ui.input(|input| input.pointer.press_origin()).map(|position| strips.at(position));
    if strips.response.drag_started() {
        held = pressed.and_then(flight_at).map(|flight| {
            let own = &schedule.flights[flight];
            Held { flight, seconds: own.time().seconds(*clock), gate: own.gate.clone(), end }
        });
    }
    held.take_if(|held| !strips.response.dragged() || held.flight >= stays.len());
    let pointer =
        strips.response.interact_pointer_pos().or(strips.response.hover_pos()).map(|position| strips.at(position));
    if let (Some(held), Some((first_row, from)), Some((row, to))) = (&held, pressed, pointer) {
        let flight = &mut schedule.flights[held.flight];
        flight.set_time(Time::after(*clock, (held.seconds + ((to - from) / STEP).round() * STEP).max(0.0)));
        flight.gate = if row == first_row { held.gate.clone() } else { Some(names[row].clone()) };
    }
    let marked = held.as_ref().map(|held| held.flight).or(pointer.and_then(flight_at));
    for (index, flight) in schedule.flights.iter().enumerate() {
        let ink = match (allocation.clashes[index], flight.departs) {
            _ if marked == Some(index) => strips.theme.text,
            (Some(_), _) => strips.theme.danger,
            (None, Some(_)) => strips.theme.accent,
            (None, None) => strips.theme.exit,
        };
        allocation.gates[index].into_iter().for_each(|row| strips.bar(row, stays[index], faded(ink, 0.85)));
    }
    if let Some(index) = marked {
        let flight = &schedule.flights[index];
        let (verb, time) =
            (if flight.departs.is_some() { "departs" } else { "arrives" }, moment(*clock, flight.delayed(*clock)));
        let clash = allocation.clashes[index]
            .map(|other| format!("\nIt shares its gate with {}", schedule.flights[other].name));
        strips.response.show_tooltip_text(format!("{} {verb} at {time}{}", flight.name, clash.unwrap_or_default()));
    }
    ui.data_mut(|data| if let Some(held) = held { _ = data.insert_temp(id, held) } else { data.remove::<Held>(id) });
    strips.show(now);
}
