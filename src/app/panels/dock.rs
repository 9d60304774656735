//! The dock under the plan: plots, flights, waits, results and so on, a tab each. None of them covers a pane.

use egui::{RichText, Ui, WidgetType};

use super::plot::Plots;
use super::{best_place, explore, fit, flights, laboratory, published, results, talk, timetable, waits};
use crate::app::commands::queue::Queue;
use crate::app::editor::object::Object;
use crate::app::kit::form::form;
use crate::app::kit::style;
use crate::app::kit::text::named;
use crate::app::state::best_place::BestPlace;
use crate::app::state::explore::Explore;
use crate::app::state::fitter::Fitter;
use crate::app::state::layout::{Layout, Tab};
use crate::app::state::published::Published;
use crate::app::state::rostering::Rostering;
use crate::app::state::run::Run;
use crate::app::state::work::Work;
use crate::fit::Experiment;
use crate::simulation::Gauge;

/// Each with the gauges of which the run must have one.
const TABS: [(Tab, &str, &[Gauge]); 16] = [
    (Tab::People, "People", &[]),
    (Tab::Counts, "Exits and lines", &[Gauge::Exit, Gauge::Line]),
    (Tab::Queues, "Stops", &[Gauge::Queue]),
    (Tab::Areas, "Areas", &[Gauge::Density]),
    (Tab::Air, "Air", &[Gauge::Air]),
    (Tab::Storeys, "Storeys", &[Gauge::Storey]),
    (Tab::Laboratory, "Measured", &[]),
    (Tab::Published, "The paper", &[]),
    (Tab::Flights, "Flights", &[]),
    (Tab::Waits, "Waits", &[]),
    (Tab::Results, "Results", &[]),
    (Tab::Timetable, "Timetable", &[]),
    (Tab::Explore, "Explore", &[]),
    (Tab::Talk, "Talk", &[]),
    (Tab::BestPlace, "Best place", &[]),
    (Tab::Fit, "Fit", &[]),
];

fn is_plot(tab: Tab) -> bool {
    matches!(tab, Tab::People | Tab::Counts | Tab::Queues | Tab::Areas | Tab::Air | Tab::Storeys)
}

/// Out of the height that it shares with the plan.
pub fn height(tab: Tab, shared: f32) -> f32 {
    if is_plot(tab) || tab == Tab::BestPlace {
        (shared * 0.25).clamp(120.0, 260.0)
    } else if matches!(tab, Tab::Laboratory | Tab::Published | Tab::Talk) {
        (shared * 0.33).clamp(140.0, 290.0)
    } else if matches!(tab, Tab::Flights | Tab::Waits) {
        (shared * 0.55).clamp(180.0, 520.0)
    } else {
        (shared * 0.44).clamp(120.0, 380.0)
    }
}

pub fn dock(
    ui: &mut Ui,
    Layout { tab, step, .. }: &mut Layout,
    (work, run, selection): (&mut Work, &Run, &[Object]),
    (explored, search, rostering): (&mut Option<Explore>, Option<&mut BestPlace>, &mut Option<Rostering>),
    (fitter, experiment, case): (Option<&mut Fitter>, Option<&Experiment>, Option<&mut Published>),
    queue: &mut Queue,
) {
    let theme = style::theme(ui.ctx());
    let absent = [
        (Tab::Timetable, work.plan().is_none()),
        (Tab::Flights, work.plan().is_none_or(|plan| plan.gates.is_empty() && plan.schedule.is_none())),
        (Tab::Waits, work.plan().is_none_or(|plan| plan.facilities.is_empty())),
        (Tab::BestPlace, search.is_none()),
        (Tab::Talk, work.plan().is_none()),
        (Tab::Published, case.is_none()),
        (Tab::Fit, fitter.is_none()),
        (Tab::Laboratory, experiment.is_none()),
    ];
    let measured = fitter.as_deref().and_then(Fitter::shown);
    ui.add_space(3.0);
    form(ui, |ui| {
        ui.horizontal(|ui| {
            tabs(ui, tab, |tab| !absent.contains(&(tab, true)), run);
            if is_plot(*tab) {
                let plots = Plots { run, work, tab: *tab, theme, measured };
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| plots.key(ui, queue));
            }
        });
    });
    match *tab {
        Tab::Flights => flights::flights(ui, work, run, queue),
        Tab::Waits => waits::waits(ui, (work, run), rostering, queue),
        Tab::Results => form(ui, |ui| results::results(ui, run, work, queue)),
        Tab::Timetable => work.plan_mut().into_iter().for_each(|plan| timetable::timetable(ui, plan, run)),
        Tab::Explore => form(ui, |ui| explore::explore(ui, explored, (work, selection), queue)),
        Tab::BestPlace => {
            search.into_iter().for_each(|search| form(ui, |ui| best_place::best_place(ui, search, queue)))
        }
        Tab::Fit => fitter.into_iter().for_each(|fitter| form(ui, |ui| fit::fit(ui, fitter, queue))),
        Tab::Talk => form(ui, |ui| talk::talk(ui, work, step, queue)),
        Tab::Published => case.into_iter().for_each(|case| published::published(ui, case, work.content())),
        Tab::Laboratory => {
            experiment.into_iter().for_each(|own| laboratory::laboratory(ui, own, run.results(work.active())))
        }
        tab => Plots { run, work, tab, theme, measured }.show(ui),
    }
}

fn tabs(ui: &mut Ui, open: &mut Tab, is_there: impl Fn(Tab) -> bool, run: &Run) {
    let columns = run.report.panes.first().map_or(&[][..], |pane| &pane.series.columns);
    ui.spacing_mut().item_spacing.x = 2.0;
    for (tab, name, gauges) in TABS {
        let has_gauge = gauges.is_empty() || columns.iter().any(|(gauge, _)| gauges.contains(gauge));
        if has_gauge && is_there(tab) {
            if tab == Tab::Results {
                ui.separator();
            }
            let button = ui.selectable_value(open, tab, RichText::new(name).size(13.0));
            named(button, WidgetType::Button, &format!("{}: {name}", if is_plot(tab) { "Plot" } else { "Tab" }));
        } else if *open == tab {
            *open = Tab::People;
        }
    }
    ui.spacing_mut().item_spacing.x = 6.0;
}
