//! The tab of a facility's waits against its target, with the hours of its lanes to drag.

use egui::{RichText, Ui};

use super::plot::draw_plot;
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::editor::hours::set_open;
use crate::app::kit::field::field;
use crate::app::kit::form::form;
use crate::app::kit::strips::Strips;
use crate::app::kit::style;
use crate::app::kit::widgets::{choice, names};
use crate::app::state::rostering::Rostering;
use crate::app::state::run::Run;
use crate::app::state::work::Work;
use crate::picture::chart::Chart;
use crate::picture::{faded, plots, time_shown};
use crate::scenario::{Facility, Plan, Shift, length_of_time, point};

pub fn waits(ui: &mut Ui, (work, run): (&mut Work, &Run), rostering: &mut Option<Rostering>, queue: &mut Queue) {
    let Some(index) = form(ui, |ui| ui.horizontal(|ui| settings(ui, work.plan_mut()?, rostering, queue)).inner) else {
        return;
    };
    let results: Vec<_> = (0..run.report.panes.len()).filter_map(|pane| run.results(pane)).collect();
    let Some(plan) = work.plan() else { return };
    let (facility, theme) = (plan.facilities[index].clone(), style::theme(ui.ctx()));
    let runs: Vec<_> = (0..).zip(&results).map(|(pane, own)| (work.side_name(pane), plan, &*own.series)).collect();
    let end = run.horizon().max(plan.last_release()).max(60.0);
    let [wait, line, _] = plots::of_facility(&facility, &runs).map(|chart| Chart {
        is_compact: true,
        reach: Some(point(end, 1.0)),
        ..chart
    });
    let figures =
        results.get(work.active()).and_then(|own| Some((own.summary.facility(&facility.name)?, own.summary.outcome)));
    let (room, down) = (ui.available_size(), egui::Layout::top_down(egui::Align::Min));
    ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(egui::vec2(0.66 * room.x, room.y), down, |ui| {
            let lanes = (14.0 * facility.stops.len() as f32 + 24.0).min(0.55 * room.y);
            ui.allocate_ui(egui::vec2(0.66 * room.x, room.y - lanes - 8.0), |ui| draw_plot(ui, &wait, &theme, 1.0));
            work.plan_mut().into_iter().for_each(|plan| hours(ui, plan, &facility, [run.report.time, end]));
        });
        ui.allocate_ui_with_layout(egui::vec2(ui.available_width(), room.y), down, |ui| {
            ui.allocate_ui(egui::vec2(ui.available_width(), (room.y - 110.0).max(70.0)), |ui| {
                draw_plot(ui, &line, &theme, 1.0)
            });
            let Some((own, outcome)) = figures else { return };
            let [mean, most, longest] = [own.mean_wait, own.wait_95, own.longest_wait].map(length_of_time);
            let ink =
                if own.wait_95 > own.target_wait { ui.visuals().warn_fg_color } else { ui.visuals().text_color() };
            ui.weak(if outcome.is_some() { "Over the whole run" } else { "So far" });
            ui.label(RichText::new(format!("95% wait up to {most}")).color(ink));
            ui.label(format!("Mean {mean}, longest {longest}"));
            ui.label(format!("{:.0} served in {:.1} lane-hours", own.people, own.lane_hours));
        });
    });
}

/// Returns the facility that is shown.
fn settings(ui: &mut Ui, plan: &mut Plan, rostering: &mut Option<Rostering>, queue: &mut Queue) -> Option<usize> {
    let id = egui::Id::new("facility");
    let kept =
        ui.data(|data| data.get_temp::<String>(id)).filter(|name| plan.facilities.iter().any(|own| own.name == *name));
    let mut name = kept.or_else(|| Some(plan.facilities.first()?.name.clone()))?;
    choice(ui, "Facility shown", &mut name, names(plan.facilities.iter().map(|own| &own.name)));
    let index = plan.facilities.iter().position(|own| own.name == name)?;
    let mut minutes = plan.facilities[index].target_wait / 60.0;
    ui.label("95% within");
    if field("Target", &mut minutes, 0.0..=1440.0, "min").show(ui) {
        plan.facilities[index].target_wait = 60.0 * minutes;
    }
    if let Some((share, text)) = rostering.as_ref().map(Rostering::progress) {
        rostering.take_if(|_| ui.button("Cancel").clicked());
        ui.add(egui::ProgressBar::new(share).text(text).desired_width(220.0));
    } else {
        queue.button(ui, "Suggest hours", Command::Roster(name.clone()));
        ui.add(egui::Label::new(RichText::new("Or drag along a lane to open or close it.").weak()).truncate());
    }
    ui.data_mut(|data| data.insert_temp(id, name));
    Some(index)
}

/// A drag that begins where a lane is open closes all that it passes over, and any other opens.
fn hours(ui: &mut Ui, plan: &mut Plan, facility: &Facility, [now, end]: [f64; 2]) {
    let (clock, id) = (plan.clock, egui::Id::new("hours before the drag"));
    let mut lanes: Vec<_> = plan.stops.iter_mut().filter(|stop| facility.stops.contains(&stop.name)).collect();
    let mut strips =
        Strips::new(ui, "Hours of the lanes", &Vec::from_iter(lanes.iter().map(|stop| &stop.name)), (clock, end));
    let step = [1.0, 10.0, 60.0, 300.0].into_iter().find(|step| end / step <= 100.0).unwrap_or(900.0);
    let offset = clock.map_or(0.0, |clock| clock.0 % step);
    let slot = |time: f64| ((time + offset) / step).floor() * step - offset;
    let pressed =
        ui.input(|input| input.pointer.press_origin()).filter(|_| strips.response.is_pointer_button_down_on());
    let before = ui.data_mut(|data| data.remove_temp::<Vec<Vec<Shift>>>(id)).filter(|own| own.len() == lanes.len());
    if let Some([(first, from), (last, to)]) =
        pressed.zip(strips.response.interact_pointer_pos()).map(|(a, b)| [a, b].map(|own| strips.at(own)))
    {
        let before = before.unwrap_or_else(|| lanes.iter().map(|stop| stop.hours.clone()).collect());
        lanes.iter_mut().zip(&before).for_each(|(stop, hours)| stop.hours.clone_from(hours));
        let opens = lanes[first].opening(clock).is_some_and(|hours| !hours.is_open(from));
        let span = [slot(from.min(to)).max(0.0), slot(from.max(to)) + step];
        lanes[first.min(last)..=first.max(last)].iter_mut().for_each(|stop| set_open(stop, span, opens, (clock, end)));
        let [from, to] = span.map(|time| time_shown(clock, time));
        strips.response.show_tooltip_text(format!("{} from {from} to {to}", if opens { "Open" } else { "Closed" }));
        ui.data_mut(|data| data.insert_temp(id, before));
    }
    for (row, stop) in lanes.iter().enumerate() {
        strips.bar(row, [0.0, end], faded(strips.theme.faint, 0.12));
        let spans = stop.opening(clock).map(|hours| hours.after(0.0).iter().map(|span| [span.from, span.to]).collect());
        spans
            .unwrap_or(vec![[0.0, end]])
            .into_iter()
            .for_each(|span| strips.bar(row, span, faded(strips.theme.stop, 0.8)));
    }
    strips.show(now);
}
