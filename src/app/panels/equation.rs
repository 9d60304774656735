//! The equation that is being solved, with a tick box for each term that is not the paper's.

use egui::{RichText, Ui};

use crate::app::kit::paint::color;
use crate::app::kit::text::sentence;
use crate::app::kit::typeset::{formula, inks, paragraph};
use crate::picture::equation::{KINETIC, acts, definitions};
use crate::scenario::{Model, Routing, Scheme, SpeedLaw, Term};

/// `follows` is as `Model::take_law`'s. `unit` scales the formulas.
pub fn equation(ui: &mut Ui, model: &mut Model, follows: bool, unit: f64) {
    let [papers, ours] = inks(ui).map(color);
    ui.horizontal(|ui| {
        ui.colored_label(papers, "■ the paper's");
        ui.colored_label(ours, "■ ours");
    });
    KINETIC.into_iter().for_each(|line| _ = formula(ui, line, 17.0 * unit));
    paragraph(ui, "f^i is the density of those with heading θ_i, and τ the turning time.", 12.5 * unit);
    ui.separator();
    for (name, source) in definitions(model) {
        ui.horizontal(|ui| {
            let start = ui.cursor().left();
            ui.weak(name);
            ui.add_space(start + 74.0 * unit as f32 - ui.cursor().left());
            formula(ui, &source, 15.0 * unit);
        });
    }
    ui.separator();
    let tick = |ui: &mut Ui, mut is_on: bool, name: &str, tip: &str| {
        ui.checkbox(&mut is_on, RichText::new(name).color(ours)).on_hover_text(tip).changed().then_some(is_on)
    };
    ui.horizontal_wrapped(|ui| {
        if let Some(is_on) =
            tick(ui, model.speed_law != SpeedLaw::Cubic, "Our speed law", "Otherwise the paper's cubic")
        {
            model.take_law(if is_on { SpeedLaw::Anticipating } else { SpeedLaw::Cubic }, follows);
        }
        if let Some(is_on) = tick(ui, model.scheme == Scheme::Upwind, "Upwind", "Otherwise the paper's Lax-Friedrichs")
        {
            model.scheme = if is_on { Scheme::Upwind } else { Scheme::LaxFriedrichs };
        }
        if let Some(is_on) =
            tick(ui, model.routing != Routing::Straight, "Routes", "Otherwise people aim straight at the exit")
        {
            model.routing = if is_on { Routing::Quickest } else { Routing::Straight };
        }
        ui.add_enabled_ui(model.scheme == Scheme::Upwind && model.routing != Routing::Straight, |ui| {
            let ticked = tick(ui, model.has_individuals(), "Individuals", "Otherwise a thin crowd is a density too");
            model.individuals = ticked.unwrap_or(model.individuals);
        });
    });
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.columns(2, |columns| {
        for (ui, terms) in columns.iter_mut().zip(Term::ALL.chunks(Term::ALL.len().div_ceil(2))) {
            ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
                for term in terms {
                    let (name, is_acting) = (sentence(&term.name().replace('_', " ")), acts(*term, model));
                    let ticked = ui
                        .add_enabled_ui(is_acting, |ui| tick(ui, is_acting && model.has(*term), &name, term.meaning()));
                    if let Some(is_on) = ticked.inner {
                        model.without.retain(|other| other != term);
                        model.without.extend((!is_on).then_some(*term));
                    }
                }
            });
        }
    });
}
