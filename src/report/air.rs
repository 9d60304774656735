//! The report's account of the air. It leads with CO₂ and with ratios, which can be trusted, and not with cases, which cannot.

use super::html::paragraph;
use super::study::Study;
use crate::analysis::air::{relative, significant};
use crate::scenario::{Group, Plan};

const CAUTION: &str = "The air mixes evenly in all directions: there are no draughts. Spreaders differ a hundredfold in \
    what they give off, so compare doses and do not count on a number of cases. Nothing here is medical advice.";

/// `first` is the scenario that the others are compared with.
pub fn in_words(study: &Study, first: &Study) -> String {
    let Some(air) = study.summary.air else { return String::new() };
    let mut sentences = Vec::new();
    if let Some(theirs) = first.summary.mean_dose().filter(|_| !std::ptr::eq(study, first)) {
        sentences.push(match relative(air.mean_dose, theirs) {
            Some(ratio) if ratio.ends_with("the") => format!("People inhale {ratio} dose of A."),
            Some(ratio) => format!("People inhale {ratio} dose than in A."),
            None => "People inhale the same dose as in A.".into(),
        });
    }
    sentences.push(format!("CO₂ reaches {:.0} ppm.", air.peak_co2));
    if air.mean_dose > 0.0 {
        let [room, close] = [air.mean_dose, air.close_dose].map(|dose| significant(dose, 3));
        sentences.push(format!(
            "The mean dose is {room} quanta from the room's air, and up to {close} more at close range."
        ));
        let range = air.infections_in_words();
        sentences.push(format!("From a tenth of the emission to ten times it, {range} infections are expected."));
    }
    paragraph(&sentences.join(" ")) + &paragraph(CAUTION)
}

fn breath(name: &str, group: &Group) -> Option<String> {
    let parts = [
        Some(group.share_masked())
            .filter(|share| *share > 0.0)
            .map(|share| format!("{:.0}% wear {} masks", 100.0 * share, group.mask.name())),
        (group.immune > 0.0).then(|| format!("{:.0}% are immune", 100.0 * group.immune)),
        group.breathing.map(|rate| format!("each breathes {rate} m³ an hour")),
    ];
    let habits = parts.into_iter().flatten().reduce(|all, part| format!("{all}, and {part}"))?;
    Some(format!("Of {name}, {habits}."))
}

pub fn assumptions(plan: &Plan) -> Vec<String> {
    let Some(air) = plan.air else { return Vec::new() };
    let mut lines = vec![format!(
        "Ceilings are {} m high. Air changes an hour: {} of outdoor air with {} ppm of CO₂, and {} through filters. The air mixes at {} m²/s.",
        air.height,
        air.air_changes,
        air.outdoor_co2,
        air.filtered,
        significant(air.diffusivity(), 2)
    )];
    lines.extend(plan.ventilation().map(|(storey, item)| {
        let at = item.shape().bounds().center();
        let on =
            if plan.storeys.is_empty() { String::new() } else { format!(" on “{}”", plan.storey_name(storey)) };
        format!("The air round ({:.1}, {:.1}){on} differs: {}.", at.x, at.y, item.ventilation_in_words())
    }));
    lines.extend(
        plan.air_cleaners
            .iter()
            .map(|own| format!("The air cleaner “{}” gives {} m³ of clean air an hour.", own.name, own.per_hour)),
    );
    lines.extend(plan.has_spreaders().then(|| {
        format!(
            "A spreader gives off {} quanta an hour. They decay at {} an hour, and settle at {}.",
            air.quanta, air.decay, air.deposition
        )
    }));
    lines.extend(plan.groups.iter().filter_map(|group| breath(&format!("“{}”", group.name), group)));
    for schedule in plan.schedule.iter() {
        lines.extend(breath("the departing passengers", &schedule.departing.habits()));
        lines.extend(breath("the arriving passengers", &schedule.arriving.habits()));
    }
    lines
}
