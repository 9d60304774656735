//! The controls of the air: those of the whole plan, and the inspector's for ventilation, cleaners and a group's breath.

use egui::{CollapsingHeader, Ui};

use crate::app::kit::field::field;
use crate::app::kit::text::sentence;
use crate::app::kit::widgets::{PER_CENT, choice, number_row, optional_row, row, scaled_row};
use crate::scenario::limits::{BREATHING, CEILING, CLEAN_AIR, EMISSION, MIXING, PER_HOUR};
use crate::scenario::{Air, AirCleaner, Group, Item, Mask, Plan};

/// Each with the quanta an hour of someone who stands and speaks (the medians of Mikszewski et al. 2022), and their decay.
/// The decay of measles and of tuberculosis is taken to be that of SARS-CoV-2.
const DISEASES: [(&str, f64, f64); 4] =
    [("SARS-CoV-2", 2.7, 0.63), ("Measles", 15.0, 0.63), ("Tuberculosis", 3.1, 0.63), ("Influenza", 0.17, 0.44)];

pub fn disease(ui: &mut Ui, air: &mut Air) {
    let mut chosen = (air.quanta, air.decay);
    let presets = DISEASES.map(|(name, quanta, decay)| ((quanta, decay), name.to_owned()));
    let own = presets.iter().all(|(preset, _)| *preset != chosen).then(|| (chosen, "My own".to_owned()));
    let widgets = |ui: &mut Ui| {
        field("Quanta an hour", &mut air.quanta, EMISSION, "/h").show(ui);
        if choice(ui, "Disease", &mut chosen, presets.into_iter().chain(own)) {
            (air.quanta, air.decay) = chosen;
        }
    };
    let tip = "The quanta that a spreader gives off in an hour. One infects 63% of people. These are medians, and spreaders differ a hundredfold.";
    ui.scope(|ui| row(ui, "Disease", widgets)).response.on_hover_text(tip);
}

fn mask_row(ui: &mut Ui, label: &str, mask: &mut Mask) -> bool {
    let options = Mask::ALL.map(|own| (own, sentence(own.name()).trim_end_matches('.').to_owned()));
    row(ui, label, |ui| choice(ui, label, mask, options))
}

/// For everyone at once.
pub fn masks(ui: &mut Ui, plan: &mut Plan) {
    let (mut mask, share) = plan.usual_mask();
    if mask_row(ui, "Masks", &mut mask) {
        plan.hand_out_masks(mask, if share > 0.0 { share } else { 1.0 });
    }
}

pub fn details(ui: &mut Ui, air: &mut Air) {
    CollapsingHeader::new("More of the air").show_unindented(ui, |ui| {
        number_row(ui, "Ceilings", &mut air.height, CEILING, "m");
        number_row(ui, "Filtered changes", &mut air.filtered, PER_HOUR, "/h");
        let usual = air.diffusivity();
        optional_row(ui, "Own mixing K", &mut air.mixing, usual, MIXING, "m²/s");
        number_row(ui, "Quanta decay at", &mut air.decay, PER_HOUR, "/h");
        number_row(ui, "Quanta settle at", &mut air.deposition, PER_HOUR, "/h");
        number_row(ui, "Outdoor CO₂", &mut air.outdoor_co2, 0.0..=5000.0, "ppm");
    });
}

/// `usual` is the air of the whole plan.
pub fn ventilation(ui: &mut Ui, item: &mut Item, usual: Air) {
    let Item::Ventilation { air_changes, filtered, height, mixing, shape: _ } = item else { return };
    optional_row(ui, "Own air changes", air_changes, usual.air_changes, PER_HOUR, "/h");
    optional_row(ui, "Own filtering", filtered, usual.filtered, PER_HOUR, "/h");
    optional_row(ui, "Own ceiling", height, usual.height, CEILING, "m");
    optional_row(ui, "Own mixing", mixing, usual.diffusivity(), MIXING, "m²/s");
}

pub fn cleaner(ui: &mut Ui, cleaner: &mut AirCleaner) {
    number_row(ui, "Clean air", &mut cleaner.per_hour, CLEAN_AIR, "m³/h");
}

pub fn breath(ui: &mut Ui, group: &mut Group) {
    if mask_row(ui, "Their mask", &mut group.mask) && group.mask == Mask::None {
        group.masked = None;
    }
    if group.mask != Mask::None {
        let mut share = group.share_masked();
        scaled_row(ui, "Worn by", &mut share, 0.0..=100.0, PER_CENT);
        group.masked = if share == group.share_masked() { group.masked } else { Some(share) };
    }
    scaled_row(ui, "Immune", &mut group.immune, 0.0..=100.0, PER_CENT);
    optional_row(ui, "Own breathing", &mut group.breathing, 0.56, BREATHING, "m³/h");
}
