//! What the gallery's tours say is what their runs give.

use throng::{AirSummary, Simulation};

use crate::air;
use crate::common::{assert_near, shipped};

/// The results with the changes of each step of a tour in turn, and that step's caption.
fn steps(path: &str) -> Vec<(String, AirSummary)> {
    let scenario = shipped(path, &[]);
    let text = scenario.to_ron();
    let mut run = Simulation::new(&scenario).unwrap();
    let step = |text: &str| {
        let (changes, _) = text.split_once("changes: ").unwrap().1.split_once("\n            compare:").unwrap();
        run.apply(&format!("Together({})", changes.trim_end_matches(',')).parse().unwrap()).unwrap();
        let mut copy = run.clone();
        copy.run_until(f64::INFINITY);
        (text.lines().next().unwrap().to_owned(), air(&copy))
    };
    text.split("caption: ").skip(1).map(step).collect()
}

#[track_caller]
fn assert_told(caption: &str, value: f64, before: f64) {
    let less = format!(" {:.0}%", 100.0 * (1.0 - value / before));
    assert!(caption.contains(&less), "{less} is not in {caption}");
}

#[test]
fn the_classrooms_cleaner_lowers_the_dose_and_only_outdoor_air_the_co2() {
    let [(_, usual), .., (caption, cleaned), (_, aired)] = &steps("gallery/classroom.ron")[..] else { panic!() };
    assert_told(caption, cleaned.mean_dose, usual.mean_dose);
    assert_eq!(cleaned.peak_co2, usual.peak_co2);
    assert!(aired.peak_co2 < 0.5 * usual.peak_co2 && aired.mean_dose < cleaned.mean_dose);
}

#[test]
fn the_measles_tour_tells_what_each_choice_gains() {
    let all = steps("gallery/measles_at_a_gate.ron");
    all[1..4].iter().for_each(|(caption, own)| assert_told(caption, own.mean_dose, all[0].1.mean_dose));
    assert_told(&all[4].0, all[4].1.close_dose, all[3].1.close_dose);
    assert_near(all[5].1.mean_dose, 0.7 * 0.75 * all[4].1.mean_dose, 1e-6);
}
