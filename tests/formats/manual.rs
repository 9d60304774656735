//! The manual's examples load, and it leaves nothing out.

use serde_json::Value;
use throng::{Scenario, Simulation};

use crate::common::{finished, results, throng};
use crate::{
    AIR, CONSTANTS, CORRIDOR, DAY, DRILL, INDIVIDUALS, PLAN, ROOMS, STOREYS, STRESS, TALK, mentions, vocabulary,
};

const SCENARIOS: &str = include_str!("../../docs/scenarios.md");
const BUILDINGS: &str = include_str!("../../docs/storeys.md");
const TERMINALS: &str = include_str!("../../docs/terminals.md");
const THE_AIR: &str = include_str!("../../docs/air.md");
const TERMS: &str = include_str!("../../docs/constants.md");
const RESULTS: &str = include_str!("../../docs/results.md");
const FITTING: &str = include_str!("../../docs/fitting.md");
const BROWSER: &str = include_str!("../../docs/browser.md");
const SWEEPS: &str = include_str!("../../docs/sweeps.md");

#[test]
fn every_example_scenario_runs_without_a_warning() {
    let examples: Vec<&str> = [SCENARIOS, BUILDINGS, TERMINALS, THE_AIR]
        .iter()
        .flat_map(|page| page.split("```ron\n").skip(1))
        .filter_map(|rest| rest.split("```").next())
        .collect();
    assert!(examples.len() >= 4);
    for example in examples {
        let mut run = Simulation::new(&Scenario::parse(example).unwrap()).unwrap();
        run.run_until(f64::INFINITY);
        assert!(run.summary().warnings.is_empty() && run.summary().people.left > 1.0, "{example}");
    }
}

#[test]
fn every_key_and_word_of_the_format_is_described() {
    let missing: Vec<String> =
        vocabulary(&[PLAN, ROOMS, STOREYS, STRESS, CONSTANTS, INDIVIDUALS, DRILL, DAY, AIR, TALK, CORRIDOR])
            .into_iter()
            .filter(|w| ![SCENARIOS, BUILDINGS, TERMINALS, THE_AIR, TERMS].iter().any(|page| mentions(page, w)))
            .collect();
    assert_eq!(missing, [""; 0]);
}

#[test]
fn every_result_and_flag_is_described() {
    let Value::Object(summary) = results(&finished(&Scenario::parse(PLAN).unwrap())) else { panic!() };
    summary.keys().for_each(|key| assert!(mentions(RESULTS, key), "{key}"));
    let Value::Object(air) = results(&finished(&Scenario::parse(AIR).unwrap()))["air"].take() else { panic!() };
    air.keys().for_each(|key| assert!(mentions(THE_AIR, key), "{key}"));
    for (command, page) in [
        ("run", RESULTS),
        ("check", RESULTS),
        ("render", RESULTS),
        ("report", RESULTS),
        ("sweep", SWEEPS),
        ("fit", FITTING),
        ("roster", TERMINALS),
        ("page", BROWSER),
        ("link", BROWSER),
    ] {
        let help = String::from_utf8(throng().args([command, "--help"]).output().unwrap().stdout).unwrap();
        let flags = help.split_whitespace().filter(|word| word.starts_with("--") && *word != "--help");
        flags.for_each(|flag| assert!(page.contains(flag), "{command} {flag}"));
    }
}
