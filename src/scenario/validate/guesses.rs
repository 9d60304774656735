//! What an import made up, for as long as nobody has confirmed it.

use crate::scenario::{Plan, Problem};

pub fn guesses(plan: &Plan) -> Option<Problem> {
    let items = (0..plan.storey_count()).flat_map(|storey| plan.layout_of(storey));
    let counts = [
        (plan.exits.iter().filter(|exit| exit.guessed).count(), "exit"),
        (plan.stairs.iter().filter(|stair| stair.guessed).count(), "stair"),
        (plan.escalators.iter().filter(|escalator| escalator.guessed).count(), "escalator"),
        (items.filter(|item| item.is_guessed()).count(), "door"),
    ];
    let words = |(count, kind): (usize, &str)| format!("{count} {kind}{}", if count > 1 { "s" } else { "" });
    let listed: Vec<String> = counts.into_iter().filter(|(count, _)| *count > 0).map(words).collect();
    let message = format!("guessed by the import, and still to be confirmed or deleted: {}", listed.join(", "));
    (!listed.is_empty()).then(|| Problem::warning("", message))
}
