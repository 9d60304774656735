//! The rest of the model's parameters.

use egui::Ui;

use crate::app::kit::field::field;
use crate::app::kit::paint::{self, color};
use crate::app::kit::style;
use crate::app::kit::widgets::{choice, number_row, optional_row, remove_button, row};
use crate::crowd::Law;
use crate::picture::Sheet;
use crate::picture::chart::{Chart, Style};
use crate::scenario::{Content, Method, Model, Routing, Scheme, SpeedLaw, limits, point};

/// Speeds in m/s at 0.5, 1, … 3 people per m², from the Hermes project's corridor runs; see `docs/validation.md`.
const MEASURED: [(&str, [f64; 6]); 2] =
    [("one way", [1.47, 1.29, 1.13, 0.81, 0.44, 0.29]), ("both ways", [1.44, 1.17, 0.87, 0.68, 0.51, 0.43])];

fn named<T: std::fmt::Debug + Copy>(values: &[T]) -> Vec<(T, String)> {
    values.iter().map(|value| (*value, format!("{value:?}"))).collect()
}

/// `spacing` is the size of the cells that the run has.
pub fn model(ui: &mut Ui, draft: &mut Content, spacing: f64) {
    match draft {
        Content::Corridor(corridor) => {
            _ = row(ui, "Method", |ui| {
                choice(ui, "Method", &mut corridor.method, named(&[Method::Kinetic, Method::Agents]))
            })
        }
        Content::Plan(plan) => {
            let model = &mut plan.model;
            row(ui, "Scheme", |ui| {
                choice(ui, "Scheme", &mut model.scheme, named(&[Scheme::Upwind, Scheme::LaxFriedrichs]))
            });
            row(ui, "Routing", |ui| {
                choice(
                    ui,
                    "Routing",
                    &mut model.routing,
                    named(&[Routing::Quickest, Routing::Shortest, Routing::Straight]),
                )
            });
            if model.routing == Routing::Straight {
                optional_row(
                    ui,
                    "Reference length D",
                    &mut model.reference_length,
                    100.0,
                    0.1..=limits::MAX_EXTENT,
                    "m",
                );
            }
            optional_row(ui, "Set the cell size", &mut plan.cell_size, spacing, 0.05..=10.0, "m");
            ui.weak(format!("Cells are {spacing} m."));
            ui.checkbox(&mut model.individuals, "Follow individuals where the crowd is thin");
            if model.has_individuals() {
                let mut seed = plan.seed as f64;
                number_row(ui, "Seed", &mut seed, 0.0..=1e9, "");
                plan.seed = seed.round() as usize;
            }
            ui.checkbox(&mut plan.contagion.walls_block, "Walls block contagion");
            speed_law(ui, model);
            speed_curve(ui, model);
        }
    }
}

fn speed_law(ui: &mut Ui, model: &mut Model) {
    let measured = (1..).zip(MEASURED[0].1).map(|(index, speed)| (0.5 * f64::from(index), speed)).collect();
    let table = if matches!(model.speed_law, SpeedLaw::Table { .. }) {
        model.speed_law.clone()
    } else {
        SpeedLaw::Table { points: measured }
    };
    let laws = [
        (SpeedLaw::Anticipating, "Anticipating"),
        (SpeedLaw::Cubic, "The paper's cubic"),
        (SpeedLaw::Weidmann, "Weidmann"),
        (table, "My own table"),
    ];
    let mut chosen = model.speed_law.clone();
    row(ui, "Speed law", |ui| choice(ui, "Speed law", &mut chosen, laws.map(|(law, name)| (law, name.into()))));
    model.switch_to(chosen);
    if let SpeedLaw::Table { points } = &mut model.speed_law {
        points.retain_mut(|(density, speed)| {
            let entry = ui.horizontal(|ui| {
                field("At a density", density, 0.0..=20.0, "/m²").show(ui);
                field("The speed is", speed, 0.0..=20.0, "m/s").show(ui);
                !remove_button(ui)
            });
            entry.inner
        });
        if ui.button("Add a point").clicked() {
            points.extend(points.last().map(|(density, speed)| (density + 0.5, speed / 2.0)));
        }
    }
}

fn speed_curve(ui: &mut Ui, model: &Model) {
    let theme = &style::theme(ui.ctx());
    let (law, top) = (Law::of(model), model.walking_speed());
    let at = |share: f32| {
        point(f64::from(share) * model.max_density, top * f64::from(law.speed_at(share, model.quality as f32)))
    };
    let mut chart = Chart::new("", "Speed (m/s) by people per m²").with(
        "",
        Style::Line,
        (0..=100_u8).map(|step| at(f32::from(step) / 100.0)),
    );
    for (_, speeds) in MEASURED {
        chart =
            chart.with("", Style::Dots, (1..).zip(speeds).map(|(index, speed)| point(0.5 * f64::from(index), speed)));
    }
    let ((response, painter), mut sheet) =
        (ui.allocate_painter(egui::vec2(ui.available_width(), 170.0), egui::Sense::hover()), Sheet::default());
    Chart { is_compact: true, ..chart }.draw(&mut sheet, paint::area(response.rect), theme, 1.0);
    paint::draw(&painter, sheet);
    ui.horizontal_wrapped(|ui| {
        ui.weak("Measured:");
        MEASURED
            .into_iter()
            .zip(&theme.series[1..])
            .for_each(|((name, _), ink)| _ = ui.colored_label(color(*ink), name));
    });
}
