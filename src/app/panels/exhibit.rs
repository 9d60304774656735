//! What stands to the right of the plan: a pinned cell, the equation, the effects of stress, a plot or the results.

use egui::{Ui, WidgetType};
use egui_phosphor::regular as icon;

use super::plot::Plots;
use super::{effects, equation, outlook};
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::kit::form::form;
use crate::app::kit::text::named;
use crate::app::kit::{paint, style};
use crate::app::state::batch::Batch;
use crate::app::state::layout::Tab;
use crate::app::state::run::Run;
use crate::app::state::stage::Pin;
use crate::app::state::work::Work;
use crate::picture::cell::{self, Card, usual_heading};
use crate::picture::{HEADING_SIGNS, Sheet};
use crate::scenario::Exhibit;
use crate::simulation::Cell;

/// The panel's width at a unit of 1, and the height of its heading.
pub const WIDTH: f32 = cell::SIZE.x as f32 + 24.0;
const HEAD: f32 = 34.0;

/// What it is scaled by, in a room that it shares with the plan.
pub fn unit(room: egui::Vec2) -> f32 {
    (0.44 * room.x / WIDTH).min(((room.y - HEAD) / cell::SIZE.y as f32).max(0.85)).clamp(0.6, 2.5)
}

pub fn exhibit(
    ui: &mut Ui,
    (pin, shown): (Option<&mut Pin>, Option<Exhibit>),
    (work, run): (&mut Work, &Run),
    runs: &mut Batch,
    queue: &mut Queue,
) {
    let unit = f64::from(ui.max_rect().width() + 16.0) / f64::from(WIDTH);
    let title = match (&pin, shown) {
        (Some(pin), _) => format!("The cell at ({:.1}, {:.1}){}", pin.at.x, pin.at.y, ["", " in B"][work.active()]),
        (_, Some(Exhibit::Equation)) => "The equation".into(),
        (_, Some(Exhibit::Effects)) => "What stress adds".into(),
        (_, Some(Exhibit::Results)) => "How it ends".into(),
        _ => "Over time".into(),
    };
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        ui.heading(title);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            queue.icon(ui, (icon::X, "Close the panel"), 24.0, Command::CloseExhibit)
        });
    });
    ui.style_mut().text_styles.values_mut().for_each(|font| font.size *= unit as f32);
    if pin.is_none() && shown == Some(Exhibit::Plot) {
        return Plots { run, work, tab: Tab::People, theme: style::theme(ui.ctx()), measured: None }
            .show_large(ui, 1.25 * unit);
    }
    let contents = |ui: &mut Ui| match (pin, shown) {
        (Some(pin), _) => match run.report.panes.get(work.active()).and_then(|pane| pane.cell.as_ref()) {
            Some(cell) => card(ui, cell, &mut pin.heading, unit),
            None => _ = ui.weak("There is no floor here."),
        },
        (_, Some(Exhibit::Equation)) => {
            let follows = !work.states_max_density;
            work.plan_mut().into_iter().for_each(|plan| equation::equation(ui, &mut plan.model, follows, unit));
        }
        (_, Some(Exhibit::Effects)) => {
            work.building().into_iter().for_each(|plan| effects::effects(ui, plan, runs, unit))
        }
        _ => outlook::large(ui, work, run, 1.5 * unit as f32),
    };
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| form(ui, contents));
}

fn card(ui: &mut Ui, cell: &Cell, chosen: &mut Option<usize>, unit: f64) {
    let (response, painter) = ui.allocate_painter(paint::position(cell::SIZE * unit).to_vec2(), egui::Sense::hover());
    // The heading stays while people pass, or the card would flicker between two that are nearly as full.
    let usual = usual_heading(cell);
    let last = ui
        .data(|data| data.get_temp::<usize>(response.id))
        .filter(|last| cell.headings[*last] > 0.7 * cell.headings[usual]);
    let heading = chosen.or(last).unwrap_or(usual);
    ui.data_mut(|data| data.insert_temp(response.id, heading));
    let (theme, mut sheet) = (style::theme(ui.ctx()), Sheet::default());
    let card = Card { cell, heading, corner: paint::pixel(response.rect.min), unit, theme: &theme };
    card.draw(&mut sheet);
    paint::draw(&painter, sheet);
    for (heading, sign) in HEADING_SIGNS.into_iter().enumerate() {
        let [left, right] = cell.games.table_a[heading];
        let words = format!(
            "Heading {sign}: {:.2} per m², of whom {left:.3} turn left and {right:.3} right",
            cell.headings[heading]
        );
        let column = ui.interact(paint::rect(card.column(heading)), response.id.with(heading), egui::Sense::click());
        if named(column, WidgetType::Button, &words)
            .on_hover_text("Show the vectors and table B for this heading")
            .clicked()
        {
            *chosen = Some(heading);
        }
    }
}
