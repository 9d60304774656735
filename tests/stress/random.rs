//! What holds for any alarms and levels, whatever is edited meanwhile.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use throng::Simulation;

use crate::common::{results, shipped};

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(5), ..ProptestConfig::default() })]

    #[test]
    fn stress_stays_within_its_sources_nobody_is_lost_and_replay_gives_the_same_bits(
        levels in prop::array::uniform3(prop_oneof![Just(0.0), Just(1.0), 0.0..1.0_f64]),
        (strength, radius, fade) in (0.0..3.0, 0.1..6.0, 0.2..20.0),
        (x, start, duration, avoid) in (3.0..37.0, 0.0..6.0, 0.0..6.0, any::<bool>()),
        scheme in prop::sample::select(vec!["Upwind", "Upwind", "LaxFriedrichs"]),
        spreaders in prop::sample::select(vec!["0", "3"]),
    ) {
        let alarm = format!(
            r#"Alarms([(name: "bang", shape: Circle(center: ({x}, 1), radius: 3), level: {}, start: {start},
                        duration: {duration}, avoid: {avoid})])"#,
            levels[2]
        );
        let edits = [
            (7, alarm),
            (50, format!("Add(Wall(shape: Circle(center: ({x}, 0), radius: 0.7)))")),
            (70, format!("StressRadius({})", 6.1 - radius)),
            (90, "CellSize(0.3)".to_owned()),
        ];
        let mut scenario = shipped("rooms/counterflow.ron", &[
            ("groups.0.stress", &levels[0].to_string()),
            ("groups.1.stress", &levels[if avoid { 0 } else { 1 }].to_string()),
            ("groups.0.crowds.0.spreaders", spreaders),
            ("stress_contagion", &format!("(strength: {strength}, radius: {radius}, fade: {fade})")),
            ("model.scheme", scheme),
        ]);
        let [least, most] = [levels.into_iter().fold(1.0, f64::min), levels.into_iter().fold(0.0, f64::max)];
        let mut run = Simulation::new(&scenario).unwrap();
        let mut events = String::new();
        for step in 1..=180 {
            run.step();
            for (_, change) in edits.iter().filter(|(at, _)| *at == step) {
                run.apply(&change.parse().unwrap()).unwrap();
                events += &format!("(at: {}, change: {change}),", run.time());
            }
            let (snapshot, people) = (run.snapshot(), run.summary().people);
            prop_assert!((people.entered - people.inside - people.left).abs() < 1e-3);
            for (stress, density) in snapshot.stress.iter().zip(&snapshot.density) {
                prop_assert!((0.0..=1.0).contains(stress) && *density < 7.001);
                prop_assert!(*density < 1e-3 || (least - 1e-3..=most + 1e-3).contains(&f64::from(*stress)), "{}", stress);
            }
        }
        scenario.set("events", &format!("[{events}]")).unwrap();
        let again = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap().install(|| {
            let mut again = Simulation::new(&scenario).unwrap();
            (0..180).for_each(|_| again.step());
            again
        });
        prop_assert!(again.snapshot() == run.snapshot());
        prop_assert_eq!(results(&again), results(&run));
    }
}
