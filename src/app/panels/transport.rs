//! Play, pause, step, restart, speed, the clock, and the timeline that rewinds.

use egui::{RichText, Sense, Ui, WidgetType};
use egui_phosphor::regular as icon;

use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::kit::form::form;
use crate::app::kit::text::named;
use crate::app::kit::widgets::choice;
use crate::app::kit::{paint, style};
use crate::app::state::playback::SPEEDS;
use crate::app::state::run::Run;
use crate::picture::{Scene, Sheet, faded, time_shown};
use crate::scenario::point;

pub fn play_button(ui: &mut Ui, run: &Run, side: f32, queue: &mut Queue) {
    queue.icon(ui, if run.is_playing() { (icon::PAUSE, "Pause") } else { (icon::PLAY, "Play") }, side, Command::Play);
}

pub fn transport(ui: &mut Ui, run: &Run, queue: &mut Queue) {
    let bar = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        play_button(ui, run, 28.0, queue);
        queue.icon(ui, (icon::SKIP_FORWARD, "Step"), 28.0, Command::Step);
        queue.icon(ui, (icon::ARROW_COUNTER_CLOCKWISE, "Restart"), 28.0, Command::Restart);
        let mut speed = run.playback.speed;
        let speeds = SPEEDS.into_iter().chain(Some(speed).filter(|speed| !SPEEDS.contains(speed)));
        ui.spacing_mut().combo_width = 72.0;
        if choice(ui, "Speed", &mut speed, speeds.map(|speed| (speed, format!("{speed}×")))) {
            queue.push(Command::Speed(speed));
        }
        ui.add_sized(
            [84.0, 21.0],
            egui::Label::new(RichText::new(time_shown(run.clock(), run.report.time)).size(16.0)),
        );
        timeline(ui, run, queue);
    };
    form(ui, |ui| ui.horizontal_centered(bar));
}

fn timeline(ui: &mut Ui, run: &Run, queue: &mut Queue) {
    let (response, painter) =
        ui.allocate_painter(egui::vec2(ui.available_width().max(30.0), 21.0), Sense::CLICK | Sense::DRAG);
    let response = named(response, WidgetType::Slider, "Timeline");
    let track = paint::area(response.rect.shrink2(egui::vec2(8.0, 0.0)));
    let end = run.horizon().max(1e-9);
    let theme = style::theme(ui.ctx());
    let at =
        |time: f64, y: f64| point(track.min.x + track.size().x * (time / end).clamp(0.0, 1.0), track.center().y + y);
    let mut sheet = Sheet::default();
    for (until, ink) in [
        (end, faded(theme.faint, 0.25)),
        (run.report.reached, faded(theme.faint, 0.6)),
        (run.report.time, theme.accent),
    ] {
        sheet.line([at(0.0, 0.0), at(until, 0.0)], 4.0, ink);
    }
    for pane in &run.report.panes {
        let events = if let Scene::Floor(scene) = &pane.scene { &scene.plan.events[..] } else { &[] };
        let times = events.iter().map(|event| event.at.seconds(run.clock()));
        times.for_each(|time| sheet.line([at(time, 3.0), at(time, 10.0)], 2.0, theme.stop));
        pane.edits.iter().for_each(|time| sheet.line([at(*time, -10.0), at(*time, -3.0)], 2.0, theme.warning));
    }
    sheet.disc(at(run.report.time, 0.0), 6.0, if run.report.is_seeking { theme.warning } else { theme.text });
    paint::draw(&painter, sheet);
    let time_at = |place: egui::Pos2| end * ((f64::from(place.x) - track.min.x) / track.size().x).clamp(0.0, 1.0);
    let is_scrubbing = response.clicked() || response.drag_started() || response.drag_delta().x != 0.0;
    if let Some(time) = response.interact_pointer_pos().filter(|_| is_scrubbing).map(time_at) {
        queue.push(Command::Seek(time));
    } else if let Some(time) = response.hover_pos().map(time_at) {
        response.on_hover_text_at_pointer(format!(
            "{}\nDrag to rewind. Marks above are your edits, and below, events.",
            time_shown(run.clock(), time)
        ));
    }
}
