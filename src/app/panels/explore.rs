//! The tab in which parameters are explored.

use egui::{Sense, Ui};

use crate::app::commands::command::Command;
use crate::app::commands::purpose::Purpose;
use crate::app::commands::queue::Queue;
use crate::app::editor::object::Object;
use crate::app::kit::field::field;
use crate::app::kit::text::{named, short};
use crate::app::kit::widgets::choice;
use crate::app::kit::{paint, style};
use crate::app::state::explore::{Explore, MEASURES, Measures, Span, at_values};
use crate::app::state::variable::Variable;
use crate::app::state::work::Work;
use crate::picture::{Sheet, faded};
use crate::scenario::{Bounds, Content, Point, point};

pub fn explore(ui: &mut Ui, explore: &mut Option<Explore>, (work, selection): (&Work, &[Object]), queue: &mut Queue) {
    let (whole, offered) = (&**work.content(), Variable::all(&work.draft, work.storey(), selection));
    let Some(first) = offered.first() else { return };
    let explore = explore.get_or_insert_with(|| Explore::of(first.clone(), whole));
    ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(
            egui::vec2(250.0, ui.available_height()),
            egui::Layout::top_down(egui::Align::Min),
            |ui| {
                ui.set_width(250.0);
                egui::ScrollArea::vertical().show(ui, |ui| {
                    settings(&mut explore.axes, ui, &offered, whole);
                    progress(ui, explore, whole, queue);
                });
            },
        );
        charts(ui, explore, whole, queue);
    });
}

fn progress(ui: &mut Ui, explore: &mut Explore, draft: &Content, queue: &mut Queue) {
    let is_running = explore.job.is_some() && explore.axes == explore.started;
    ui.horizontal(|ui| {
        if is_running {
            explore.job.take_if(|_| ui.button("Cancel").clicked());
            let all = explore.runs.len();
            let bar = egui::ProgressBar::new(explore.finished as f32 / all as f32);
            return drop(ui.add(bar.text(format!("{} of {all} runs", explore.finished))));
        }
        if ui.button(if explore.started.is_empty() { "Start the runs" } else { "Run again" }).clicked() {
            explore.start(draft);
        }
        if !explore.started.is_empty() {
            queue.button(ui, "Export…", Command::Choose(Purpose::Exploration));
        }
    });
    if !is_running && !explore.started.is_empty() {
        let advice = "Click a point to open that run. One that did not clear has no egress time.";
        ui.label(egui::RichText::new(format!("{} runs. {advice}", explore.finished)).size(12.5).weak());
    }
}

fn charts(ui: &mut Ui, explore: &Explore, whole: &Content, queue: &mut Queue) {
    let theme = style::theme(ui.ctx());
    let (response, painter) = ui.allocate_painter(ui.available_size().max(egui::vec2(60.0, 60.0)), Sense::CLICK);
    let measures = explore.measures();
    let names: Vec<&str> = measures.iter().map(|index| MEASURES[*index][0]).collect();
    let response = named(response, egui::WidgetType::Other, &format!("Charts: {}", names.join(", ")));
    let (room, mut sheet, pointer) =
        (paint::area(response.rect), Sheet::default(), response.hover_pos().map(paint::pixel));
    for (column, (chart, &index)) in explore.charts().iter().zip(&measures).enumerate() {
        let edge = |index: usize| room.min.x + room.size().x * index as f64 / names.len() as f64;
        let area = Bounds::between(point(edge(column), room.min.y), point(edge(column + 1), room.max.y));
        let axes = chart.draw(&mut sheet, area, &theme, 1.0);
        let Some(pointer) = pointer.filter(|pointer| area.contains(*pointer)) else { continue };
        let place = |(at, measures): &(Point, Measures)| {
            axes.pixel(if chart.map.is_some() { *at } else { point(at.x, measures[index]) })
        };
        let distance = |run: &&(Point, Measures)| {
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
        sheet.disc(place(run), 7.0, faded(theme.text, 0.7));
        let values: Vec<String> = explore
            .started
            .iter()
            .enumerate()
            .map(|(n, axis)| format!("{} = {}", axis.variable.label(), short(run.0[n])))
            .collect();
        response.clone().on_hover_text_at_pointer(format!(
            "{}\n{}: {}",
            values.join("\n"),
            MEASURES[index][0],
            short(run.1[index])
        ));
        if response.clicked() {
            queue.push(Command::Open(Box::new(at_values(whole, &explore.started, run.0))));
        }
    }
    paint::draw(&painter, sheet);
}

fn settings(axes: &mut Vec<Span>, ui: &mut Ui, offered: &[Variable], content: &Content) {
    for index in 0..2 {
        let [mut chosen, other] = [index, 1 - index].map(|own| axes.get(own).map(|axis| axis.variable.clone()));
        let unlisted = chosen.clone().filter(|own| !offered.contains(own));
        let options = offered.iter().cloned().chain(unlisted).filter(|own| Some(own) != other.as_ref());
        let options = options.map(|variable| (Some(variable.clone()), variable.label()));
        let none = (index == 1).then(|| (None, "No second parameter".into()));
        ui.spacing_mut().combo_width = 236.0;
        if choice(ui, ["Parameter", "Second parameter"][index], &mut chosen, none.into_iter().chain(options)) {
            let span = chosen.map(|variable| Span::over(variable, content, if index == 0 { 11.0 } else { 5.0 }));
            axes.splice(index..(index + 1).min(axes.len()), span);
        }
        let Some(Span { variable, range: [from, to], count }) = axes.get_mut(index) else { continue };
        let (name, [[least, most], _], unit) = (variable.name(), variable.ranges(content), variable.unit());
        ui.horizontal(|ui| {
            field(&format!("{name} from"), from, least..=most, unit).show(ui);
            ui.label("to");
            field(&format!("{name} to"), to, least..=most, unit).show(ui);
            field(&format!("{name} values"), count, 2.0..=101.0, "values").whole().show(ui);
        });
    }
}
