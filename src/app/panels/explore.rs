//! The window in which parameters are explored.

use crate::app::commands::Command;
use crate::app::dialogs::Purpose;
use crate::app::egui::{self, Context, Sense, Ui};
use crate::app::explore::{Explore, MEASURES, Span, at_values};
use crate::app::field::field;
use crate::app::paint;
use crate::app::parameter::Parameter;
use crate::app::studio::Studio;
use crate::app::widgets::{choice, named, short};
use crate::picture::{Sheet, faded};
use crate::scenario::{Bounds, Content, Point, point};

impl Studio {
    pub(super) fn explore_window(&mut self, context: &Context) {
        let Some(mut explore) = self.explore.take() else { return };
        explore.take_news();
        let (mut is_open, screen) = (true, context.content_rect());
        let width = (screen.width() - 60.0).min(900.0);
        egui::Window::new("Explore")
            .open(&mut is_open)
            .resizable(false)
            .collapsible(false)
            .default_pos(screen.right_top() + egui::vec2(-width - 40.0, 60.0))
            .show(context, |ui| {
                ui.set_width(width);
                settings(&mut explore.axes, ui, &self.draft);
                self.draw_exploration(ui, &explore);
                ui.horizontal(|ui| {
                    if explore.job.is_some() && explore.axes == explore.started {
                        explore.job.take_if(|_| ui.button("Cancel").clicked());
                        let (finished, all) = (explore.finished, explore.runs.len());
                        ui.add(
                            egui::ProgressBar::new(finished as f32 / all as f32)
                                .text(format!("{finished} of {all} runs")),
                        );
                        return;
                    }
                    if ui.button("Run").clicked() {
                        explore.start(&self.draft);
                    }
                    self.button(ui, "Export…", Command::Choose(Purpose::Exploration));
                    let advice = "Click a point to open that run. One that did not clear has no egress time.";
                    ui.add(
                        egui::Label::new(egui::RichText::new(format!("{} runs. {advice}", explore.finished)).weak())
                            .wrap(),
                    );
                });
            });
        self.explore = is_open.then_some(explore);
    }

    fn draw_exploration(&mut self, ui: &mut Ui, explore: &Explore) {
        let (response, painter) = ui.allocate_painter(egui::vec2(ui.available_width(), 250.0), Sense::click());
        let response = named(response, egui::WidgetType::Other, "Results");
        let (whole, mut sheet, pointer) =
            (paint::area(response.rect), Sheet::default(), response.hover_pos().map(paint::pixel));
        for (index, chart) in explore.charts().iter().enumerate() {
            let edge = |index: usize| whole.min.x + whole.size().x * index as f64 / 3.0;
            let area = Bounds::between(point(edge(index), whole.min.y), point(edge(index + 1), whole.max.y));
            let axes = chart.draw(&mut sheet, area, &self.theme, 1.0);
            let Some(pointer) = pointer.filter(|pointer| area.contains(*pointer)) else { continue };
            let place = |(at, measures): &(Point, [f64; 3])| {
                axes.pixel(if chart.map.is_some() { *at } else { point(at.x, measures[index]) })
            };
            let distance = |run: &&(Point, [f64; 3])| {
                if chart.map.is_some() { place(run).distance(pointer) } else { (place(run).x - pointer.x).abs() }
            };
            let Some(run) = explore
                .runs
                .iter()
                .filter(|run| run.1[index].is_finite())
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            else {
                continue;
            };
            sheet.disc(place(run), 7.0, faded(self.theme.text, 0.7));
            let values: Vec<String> = explore
                .started
                .iter()
                .enumerate()
                .map(|(n, axis)| format!("{} = {}", axis.parameter.label(), short(run.0[n])))
                .collect();
            response.clone().on_hover_text_at_pointer(format!(
                "{}\n{}: {}",
                values.join("\n"),
                MEASURES[index][0],
                short(run.1[index])
            ));
            if response.clicked() {
                (self.draft, self.playback.is_playing) = (at_values(&self.draft, &explore.started, run.0), true);
                self.queue(Command::Restart);
            }
        }
        self.canvas.textures.paint(&painter, sheet);
    }
}

fn settings(axes: &mut Vec<Span>, ui: &mut Ui, content: &Content) {
    let offered = || {
        Parameter::ALL.into_iter().filter(|parameter| {
            parameter.value(content).is_some() && !parameter.symbol.is_empty()
                || *parameter == Parameter::TURNING_TIME && matches!(content, Content::Plan(_))
        })
    };
    for index in 0..2 {
        ui.horizontal(|ui| {
            let (mut chosen, other) =
                (axes.get(index).map(|axis| axis.parameter), axes.get(1 - index).map(|axis| axis.parameter));
            let options = offered()
                .filter(|parameter| Some(*parameter) != other)
                .map(|parameter| (Some(parameter), parameter.label()));
            ui.spacing_mut().combo_width = 190.0;
            if choice(
                ui,
                ["Parameter", "Second parameter"][index],
                &mut chosen,
                (index == 1).then(|| (None, "No second parameter".into())).into_iter().chain(options),
            ) {
                axes.splice(
                    index..(index + 1).min(axes.len()),
                    chosen.map(|parameter| Span::over(parameter, content, if index == 0 { 11.0 } else { 5.0 })),
                );
            }
            if let Some(Span {
                parameter: Parameter { name, range: [least, most], unit, .. },
                range: [from, to],
                count,
            }) = axes.get_mut(index)
            {
                for (word, value) in [("from", from), ("to", to)] {
                    ui.label(word);
                    field(&format!("{name} {word}"), value, *least..=*most, unit).show(ui);
                }
                field(&format!("{name} values"), count, 2.0..=101.0, "values").whole().show(ui);
            }
        });
    }
}
