//! Play, pause, step, restart, speed, the clock, and the timeline that rewinds.

use crate::app::commands::Command;
use crate::app::egui::{self, RichText, Sense, Ui, WidgetType};
use crate::app::paint;
use crate::app::playback::SPEEDS;
use crate::app::solver::Order;
use crate::app::studio::Studio;
use crate::app::widgets::{choice, named};
use crate::picture::{Scene, Sheet, clock, faded};
use crate::scenario::point;

impl Studio {
    pub(in crate::app) fn transport(&mut self, ui: &mut Ui) {
        ui.add_space(3.0);
        ui.horizontal(|ui| {
            let is_roomy = ui.available_width() > 640.0;
            let word = |icon: &str, word: &str| if is_roomy { format!("{icon} {word}") } else { icon.to_owned() };
            ui.scope(|ui| {
                ui.spacing_mut().interact_size.x = if is_roomy { 76.0 } else { 26.0 };
                let play = if self.playback.is_playing && !self.has_ended() {
                    word("⏸", "Pause")
                } else {
                    word("▶", "Play   ")
                };
                self.button(ui, &play, Command::Play);
            });
            self.button(ui, &word("⏭", "Step"), Command::Step);
            self.button(ui, &word("⟲", "Restart"), Command::Restart);
            let mut speeds = SPEEDS.to_vec();
            speeds.extend(Some(self.playback.speed).filter(|speed| !SPEEDS.contains(speed)));
            ui.spacing_mut().combo_width = 72.0;
            choice(ui, "Speed", &mut self.playback.speed, speeds.into_iter().map(|speed| (speed, format!("{speed}×"))));
            ui.add_sized([78.0, 21.0], egui::Label::new(RichText::new(clock(self.report.time)).size(16.0)));
            if self.report.is_behind && self.is_moving() {
                let text = if is_roomy { "slowed: the solver is flat out" } else { "slowed" };
                ui.label(RichText::new(text).small().color(ui.visuals().warn_fg_color))
                    .on_hover_text("Simulated time runs as fast as this machine allows. The results are the same.");
            }
            self.timeline(ui);
        });
        ui.add_space(1.0);
    }

    /// The time that the timeline and the plots reach to.
    pub(super) fn horizon(&self) -> f64 {
        let ends = self
            .outlooks
            .iter()
            .take(self.report.panes.len())
            .filter_map(|outlook| outlook.now.as_ref().or(outlook.before.as_ref()));
        ends.fold(self.report.reached, |end, run| run.summary.time.max(end))
    }

    fn timeline(&mut self, ui: &mut Ui) {
        let (response, painter) =
            ui.allocate_painter(egui::vec2(ui.available_width().max(30.0), 21.0), Sense::CLICK | Sense::DRAG);
        let response = named(response, WidgetType::Slider, "Timeline");
        let (track, end, theme) =
            (paint::area(response.rect.shrink2(egui::vec2(8.0, 0.0))), self.horizon().max(1e-9), &self.theme);
        let at = |time: f64, y: f64| {
            point(track.min.x + track.size().x * (time / end).clamp(0.0, 1.0), track.center().y + y)
        };
        let mut sheet = Sheet::default();
        for (until, ink) in [
            (end, faded(theme.faint, 0.25)),
            (self.report.reached, faded(theme.faint, 0.6)),
            (self.report.time, theme.accent),
        ] {
            sheet.line([at(0.0, 0.0), at(until, 0.0)], 4.0, ink);
        }
        for pane in &self.report.panes {
            let events = if let Scene::Floor(scene) = &pane.scene { &scene.plan.events[..] } else { &[] };
            events.iter().for_each(|event| sheet.line([at(event.at, 3.0), at(event.at, 10.0)], 2.0, theme.stop));
            pane.edits.iter().for_each(|time| sheet.line([at(*time, -10.0), at(*time, -3.0)], 2.0, theme.warning));
        }
        sheet.disc(at(self.report.time, 0.0), 6.0, if self.report.is_seeking { theme.warning } else { theme.text });
        self.canvas.textures.paint(&painter, sheet);
        let time_at = |place: egui::Pos2| end * ((f64::from(place.x) - track.min.x) / track.size().x).clamp(0.0, 1.0);
        let is_scrubbing = response.clicked() || response.drag_started() || response.drag_delta().x != 0.0;
        if let Some(time) = response.interact_pointer_pos().filter(|_| is_scrubbing).map(time_at) {
            self.playback.is_playing = false;
            self.solver.order(Order::Seek(time));
        } else if let Some(time) = response.hover_pos().map(time_at) {
            response.on_hover_text_at_pointer(format!(
                "{}\nDrag to rewind. Marks above are your edits, and below, events.",
                clock(time)
            ));
        }
    }
}
