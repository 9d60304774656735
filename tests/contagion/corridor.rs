//! The paper's section 3, by both methods.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use throng::{Scenario, Simulation};

use crate::common::{assert_near, finished, shipped, start};

fn case(start: &str, [speed, strength, duration]: [f64; 3], more: &[(&str, &str)]) -> Scenario {
    let values = [speed, strength, duration].map(|value| value.to_string());
    let usual = [("speed", &*values[0]), ("contagion.strength", &values[1]), ("duration", &values[2])];
    shipped(&format!("paper/{start}_walking.ron"), &[&usual[..], more].concat())
}

fn exposure(start: &str, values: [f64; 3], more: &[(&str, &str)]) -> f64 {
    finished(&case(start, values, more)).summary().mean_exposure
}

/// The start; speed, γ and time; and the mean exposure by many agents and by the scheme in a separate NumPy program.
const REFERENCES: [(&str, [f64; 3], [f64; 2]); 4] = [
    ("ic1", [0.0, 50.0, 0.02], [0.3842, 0.3805]),
    ("ic2", [0.0, 50.0, 0.1], [0.5686, 0.5518]),
    ("ic1", [1.0, 0.1, 10.0], [0.1979, 0.2126]),
    ("ic2", [1.0, 0.5, 10.0], [0.2949, 0.3153]),
];

#[test]
fn both_methods_match_a_separate_implementation() {
    for (start, values, [by_agents, by_scheme]) in REFERENCES {
        let agents = exposure(start, values, &[("method", "Agents"), ("agents", "400")]);
        let scheme = exposure(start, values, &[]);
        println!("{start} {values:?}: agents {agents:.4}, scheme {scheme:.4}");
        assert_near(agents, by_agents, 0.02);
        assert_near(scheme, by_scheme, 0.03);
    }
}

#[test]
fn the_methods_approach_each_other_under_refinement() {
    for (start, values, _) in REFERENCES {
        let gaps =
            [("0.2", "0.02", "50"), ("0.1", "0.01", "100"), ("0.05", "0.005", "200")].map(|(cell, step, agents)| {
                let mesh = [("cell_size", cell), ("exposure_step", step)];
                let many = [mesh[0], ("method", "Agents"), ("agents", agents)];
                (exposure(start, values, &mesh) / exposure(start, values, &many) - 1.0).abs()
            });
        println!("{start} {values:?}: gaps {gaps:.4?}");
        assert!(gaps[1] < 0.7 * gaps[0] && gaps[2] < 0.7 * gaps[1], "{start} {values:?}: {gaps:?}");
    }
}

#[test]
fn the_papers_findings_hold() {
    for method in ["Kinetic", "Agents"] {
        let at = |start: &str, values: [f64; 3]| exposure(start, values, &[("method", method)]);
        let [fast, usual, wide] =
            [("ic1", 100.0), ("ic1", 50.0), ("ic2", 50.0)].map(|(start, strength)| at(start, [0.0, strength, 0.02]));
        println!("{method} at 0.02 s: IC1 at γ = 100 {fast:.3}, at 50 {usual:.3}; IC2 {wide:.3}");
        assert!(fast > 1.3 * usual && usual > 1.3 * wide);
        for start in ["ic1", "ic2"] {
            let [standing, walking] = [0.0, 1.0].map(|speed| at(start, [speed, 0.5, 10.0]));
            println!("{method} {start} at γ = 0.5: standing {standing:.3}, walking {walking:.3}");
            assert!(walking < 0.9 * standing);
        }
    }
}

#[test]
fn at_the_papers_strength_exposure_is_complete_before_walking_can_lower_it() {
    for start in ["ic1", "ic2"] {
        let [standing, walking] = [0.0, 1.0].map(|speed| exposure(start, [speed, 50.0, 1.0], &[]));
        println!("{start} at γ = 50, 1 s: standing {standing:.4}, walking {walking:.4}");
        assert!(walking > 0.95 && (standing - walking).abs() < 0.01);
    }
}

#[test]
fn an_even_mix_follows_the_exact_law() {
    for method in ["Kinetic", "Agents"] {
        let mut run = start(&format!(
            "Corridor(version: 1, length: 10, density: 40, duration: 2, method: {method}, exposure_step: 0.002,
                contagion: (strength: 2),
                segments: [(from: 0, to: 10, levels: [(exposure: 1, share: 0.25), (exposure: 0, share: 0.75)])])"
        ));
        run.run_until(f64::INFINITY);
        assert_near(run.summary().mean_exposure, 1.0 - (-2.0 * 0.25 * 2.0_f64).exp(), 0.01);
    }
}

#[test]
fn strength_and_speed_act_at_once() {
    let mut run = Simulation::new(&case("ic1", [0.0, 0.0, 10.0], &[])).unwrap();
    run.run_until(1.0);
    assert_eq!((run.summary().mean_exposure, run.summary().people.left), (0.0, 0.0));
    run.apply(&"Strength(50)".parse().unwrap()).unwrap();
    run.run_until(1.02);
    assert_near(run.summary().mean_exposure, 0.3805, 0.02);
    run.apply(&"Together([Strength(0.1), FreeSpeed(1)])".parse().unwrap()).unwrap();
    run.run_until(3.02);
    assert_near(run.summary().people.left, 8.0, 0.02);
    assert!(run.apply(&"Stress(0.5)".parse().unwrap()).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(3), ..ProptestConfig::default() })]

    /// The strengths include those at which the paper's own step, the smaller of two limits, is unstable.
    #[test]
    fn h_stays_positive_and_changes_only_by_outflow(
        start in prop::sample::select(vec!["ic1", "ic2", "ic1bis", "ic2bis"]),
        method in prop::sample::select(vec!["Kinetic", "Agents"]),
        speed in prop::sample::select(vec![0.0, 1.0, 2.5]),
        strength in prop::sample::select(vec![0.0, 0.03, 0.05, 0.07, 0.5, 3.0]),
        radius in 0.1..3.0,
    ) {
        let settings = [("method", method), ("contagion.radius", &format!("{radius}"))];
        let mut run = Simulation::new(&case(start, [speed, strength, 3.0], &settings)).unwrap();
        let top_level = |h: &[f32]| h[h.len() - 100..].iter().sum::<f32>();
        let (spreaders, mut exposure) = (top_level(&run.snapshot().density), run.summary().mean_exposure);
        for tenth in 1..=30 {
            run.run_until(f64::from(tenth) / 10.0);
            let (summary, h) = (run.summary(), run.snapshot().density);
            prop_assert!(h.iter().all(|people| *people >= 0.0));
            let inside = 0.1 * h.iter().map(|people| f64::from(*people)).sum::<f64>();
            prop_assert!((inside + summary.people.left - 40.0).abs() < 1e-4);
            prop_assert!((summary.people.left - 4.0 * speed * run.time()).abs() < 0.6);
            prop_assert!(speed > 0.0 || top_level(&h) >= spreaders * 0.99999);
            prop_assert!(summary.mean_exposure > exposure - 1e-12);
            prop_assert!(strength > 0.0 || summary.mean_exposure < exposure + 1e-12);
            exposure = summary.mean_exposure;
        }
    }
}
