//! The laws that exposure keeps on a floor.

use std::f64::consts::PI;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use throng::{Scenario, Simulation};

use crate::common::{assert_near, finished, results, shipped, start};

fn mixed_law(strength: f64, share: f64, time: f64) -> f64 {
    1.0 - (-strength * share * time).exp()
}

#[test]
fn an_evenly_mixed_room_follows_the_exact_law() {
    let cases = [(0.02, 0.01, 60.0), (0.02, 0.3, 120.0), (1.0, 0.1, 10.0), (50.0, 0.05, 0.4), (0.5, 0.99, 3.0)];
    for (strength, share, duration) in cases {
        for walls_block in [true, false] {
            let mut run = start(&format!(
                r#"Plan(version: 1, duration: {duration}, contagion: (strength: {strength}, walls_block: {walls_block}),
                    layout: [Floor(shape: Circle(center: (0, 0), radius: 5)),
                             Wall(shape: Stroke(points: [(-5, -1), (2, 1)], width: 0.1))],
                    groups: [(name: "all", standing: true,
                              crowds: [(shape: Circle(center: (0, 0), radius: 6), people: 100, spreaders: {})])])"#,
                100.0 * share
            ));
            run.run_until(f64::INFINITY);
            let (found, exact) = (run.summary().mean_exposure, mixed_law(strength, share, duration));
            println!("γ = {strength}, share {share}: {:+.2}%", 100.0 * (found / exact - 1.0));
            assert_near(found, exact, 0.015);
        }
    }
}

/// A mixed crowd stays mixed wherever it goes, so the law holds in each cell only if spreaders stay at 1 and levels
/// travel with their people.
#[test]
fn levels_travel_through_walking_turning_displacement_and_exits() {
    for scheme in ["Upwind", "LaxFriedrichs"] {
        let wall = "Add(Wall(shape: Circle(center: (7, 5), radius: 1.2)))";
        let mut run = Simulation::new(&shipped(
            "rooms/stress_at_a_door.ron",
            &[
                (
                    "groups.0.crowds.0",
                    "(shape: Rect(from: (0, 0), to: (10, 10)), people: 100, spreaders: 20, heading: 180)",
                ),
                ("model.scheme", scheme),
                ("duration", "30"),
                ("events", &format!("[(at: 4, change: {wall}), (at: 9, change: CellSize(0.2))]")),
            ],
        ))
        .unwrap();
        let (mut taken_out, mut left) = (0.0, 0.0);
        for half_second in 1..=60 {
            run.run_until(f64::from(half_second) / 2.0);
            let (snapshot, exact) = (run.snapshot(), mixed_law(0.02, 0.2, run.time()));
            let levels = snapshot.exposure.iter().zip(&snapshot.density).filter(|(_, density)| **density > 0.05);
            levels.for_each(|(level, _)| assert_near(f64::from(*level), exact, 0.03));
            let now_left = run.summary().people.left;
            taken_out += (now_left - left) * mixed_law(0.02, 0.2, run.time() - 0.25);
            left = now_left;
        }
        let expected = (taken_out + (100.0 - left) * mixed_law(0.02, 0.2, run.time())) / 100.0;
        assert!(left > 20.0);
        assert_near(run.summary().mean_exposure, expected, 0.02);
    }
}

fn two_streams(spreaders: f64, strength: f64, radius: f64, walls_block: bool) -> Scenario {
    let contagion = format!("(strength: {strength}, radius: {radius}, walls_block: {walls_block})");
    let spreaders = spreaders.to_string();
    shipped("rooms/counterflow.ron", &[("contagion", &contagion), ("groups.0.crowds.0.spreaders", &spreaders)])
}

#[test]
fn contagion_never_changes_how_people_walk() {
    let mut runs = [(0.0, 0.02), (5.0, 0.0), (5.0, 0.02), (60.0, 2.0)]
        .map(|(spreaders, strength)| Simulation::new(&two_streams(spreaders, strength, 1.0, true)).unwrap());
    runs.iter_mut().for_each(|run| run.run_until(7.0));
    runs[3].apply(&"Together([Strength(0.5), Radius(3), WallsBlock(false)])".parse().unwrap()).unwrap();
    runs.iter_mut().for_each(|run| run.run_until(20.0));
    let plain = runs[0].snapshot();
    for run in &runs[1..] {
        assert!(run.snapshot().density == plain.density && run.snapshot().velocity == plain.velocity);
        assert_eq!(run.summary().people, runs[0].summary().people);
    }
    let [without, at_zero, weak, strong] = runs.map(|run| run.summary().mean_exposure);
    assert!(without == 0.0 && at_zero == 0.0 && weak > 0.0 && strong > weak);
}

#[test]
fn a_spreader_who_arrives_late_starts_the_clock_then() {
    let mut run = start(
        r#"Plan(version: 1, model: (individuals: false), duration: 40, contagion: (strength: 0.1), layout: [Floor(shape: Rect(from: (0, 0), to: (6, 6)))],
            groups: [(name: "all", standing: true, crowds: [(shape: Rect(from: (0, 0), to: (6, 6)), people: 30)])],
            events: [(at: 25, change: AddCrowd(group: "all",
                                               crowd: (shape: Rect(from: (0, 0), to: (6, 6)), people: 10, spreaders: 10)))])"#,
    );
    run.run_until(f64::INFINITY);
    assert_near(run.summary().mean_exposure, mixed_law(0.1, 0.25, 15.0), 0.015);
}

#[test]
fn time_near_a_spreader_counts_those_within_two_metres() {
    for (density, radius) in [(1.0, 1.0), (3.0, 1.0), (1.0, 0.5), (1.0, 4.0)] {
        let mut run = start(&format!(
            r#"Plan(version: 1, duration: 10, contagion: (radius: {radius}),
                layout: [Floor(shape: Rect(from: (0, 0), to: (10, 10)))],
                groups: [(name: "all", standing: true, crowds: [
                    (shape: Rect(from: (0, 0), to: (10, 10)), people: {}),
                    (shape: Circle(center: (5, 5), radius: 0.4), people: 1, spreaders: 1)])])"#,
            100.0 * density
        ));
        run.run_until(f64::INFINITY);
        assert_near(results(&run)["close_person_seconds"].as_f64().unwrap(), density * PI * 4.0 * 10.0, 0.03);
    }
}

#[test]
fn separate_doors_expose_those_who_come_in_less() {
    let [shared, separate] =
        ["shared_door", "separate_doors"].map(|name| results(&finished(&shipped(&format!("rooms/{name}.ron"), &[]))));
    assert!(shared["outcome"] == "cleared" && separate["outcome"] == "cleared");
    let exposure = |run: &serde_json::Value| run["groups"]["entering"]["mean_exposure"].as_f64().unwrap();
    assert!(exposure(&separate) < 0.5 * exposure(&shared), "{separate} against {shared}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 8, rng_seed: RngSeed::Fixed(3), ..ProptestConfig::default() })]

    #[test]
    fn total_exposure_never_falls_and_no_level_passes_one(
        spreaders in 0.01..60.0,
        strength in -2.0..0.8_f64,
        radius in 0.2..6.0,
        walls_block: bool,
        x in 10.0..30.0,
    ) {
        let mut run = Simulation::new(&two_streams(spreaders, 10_f64.powf(strength), radius, walls_block)).unwrap();
        let mut before = 0.0;
        for step in 0..250 {
            run.step();
            if step == 100 {
                run.apply(&format!("Add(Wall(shape: Circle(center: ({x}, 1), radius: 1.5)))").parse().unwrap()).unwrap();
            }
            let now = run.summary().mean_exposure;
            // Nobody can rise faster than among spreaders alone.
            prop_assert!(now >= before * (1.0 - 1e-5) && now <= mixed_law(10_f64.powf(strength), 1.0, run.time()) + 1e-5);
            before = now;
        }
        prop_assert!(before > 0.0 && run.snapshot().exposure.iter().all(|level| (0.0..=1.0).contains(level)));
    }
}
