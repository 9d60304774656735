//! Scenario files: as people save and type them, their mistakes, and the format's promise to stay readable.

#[path = "../common/mod.rs"]
mod common;

mod frozen;
mod fuzz;
mod manual;
mod mistakes;
mod typed;

const PLAN: &str = include_str!("plan_v1.ron");
const ADDITIONS: &str = include_str!("additions_v1.ron");
const ROOMS: &str = include_str!("rooms_v1.ron");
const STOREYS: &str = include_str!("storeys_v1.ron");
const IMPORTED: &str = include_str!("imported_v1.ron");
const STRESS: &str = include_str!("stress_v1.ron");
const CONSTANTS: &str = include_str!("constants_v1.ron");
const INDIVIDUALS: &str = include_str!("individuals_v1.ron");
const DRILL: &str = include_str!("drill_v1.ron");
const DAY: &str = include_str!("day_v1.ron");
const AIR: &str = include_str!("air_v1.ron");
const GUESSED: &str = include_str!("guessed_v1.ron");
const TALK: &str = include_str!("talk_v1.ron");
const CORRIDOR: &str = include_str!("corridor_v1.ron");

/// A small room, for tests that alter its text.
const ROOM: &str = r#"Plan(
    version: 1,
    name: "Salle d’été",
    model: (stress: 0.5, routing: Shortest),
    layout: [
        Floor(shape: Polygon(points: [(0, 0), (8, 0), (8, 6), (3, 7), (0, 6)])),
        Wall(shape: Circle(center: (6, 2), radius: 0.5)),
    ],
    exits: [(name: "porte côté rue", shape: Rect(from: (8, 2), to: (9, 4)))],
    groups: [(name: "élèves", exits: ["porte côté rue"], crowds: [(shape: Rect(from: (1, 1), to: (4, 5)), people: 20)])],
)
"#;

#[track_caller]
fn altered(from: &str, to: &str) -> String {
    assert!(ROOM.contains(from), "{from}");
    ROOM.replacen(from, to, 1)
}

/// Every key and word that the reader takes in some texts, learnt by misspelling each and reading what is allowed.
fn vocabulary(texts: &[&str]) -> std::collections::BTreeSet<String> {
    let mut words = std::collections::BTreeSet::new();
    for text in texts {
        let starts = text.match_indices(['(', ' ', '[']).map(|(at, _)| at + 1);
        for at in starts.filter(|at| text[*at..].starts_with(char::is_alphabetic)) {
            let refusal = throng::Scenario::parse(&format!("{}zz{}", &text[..at], &text[at..])).err();
            if let Some((_, allowed)) =
                refusal.map(|error| error.to_string()).unwrap_or_default().split_once("(allowed: ")
            {
                // A long list ends in "and 30 more".
                let listed = allowed.trim_end_matches(')').split(" and ").next().unwrap();
                words.extend(listed.split(", ").map(String::from));
            }
        }
    }
    assert!(words.len() > 100, "{words:?}");
    words
}

fn mentions(text: &str, word: &str) -> bool {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|found| found == word)
}
