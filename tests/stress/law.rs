//! How stress rises and fades, against exact solutions and agents.

use throng::Scenario;

use crate::common::{Series, assert_near, results, start};
use crate::mean_where;

const ROOM: &str = "Rect(from: (0, 0), to: (8, 6))";

/// A share p stays at h, and the others follow dε/dt = γp (h − ε) − (ε − l) / fade.
#[test]
fn an_evenly_mixed_room_rises_by_the_exact_law() {
    let cases = [
        (0.5, 0.2, f64::INFINITY, 0.25),
        (0.5, 0.5, 20.0, 0.25),
        (1.5, 0.1, 60.0, 0.25),
        (1.5, 0.6, 60.0, 0.5),
        (0.02, 0.9, 60.0, 0.5),
        (8.0, 0.05, 3.0, 0.5),
    ];
    for (strength, share, fade, cell_size) in cases {
        let (low, high) = (0.1, 0.9);
        let group = |name: &str, stress: f64, share: f64| {
            format!(
                r#"(name: "{name}", standing: true, stress: {stress}, crowds: [(shape: {ROOM}, people: {})]),"#,
                60.0 * share
            )
        };
        let text = format!(
            "Plan(version: 1, model: (individuals: false), duration: 30, cell_size: {cell_size}, layout: [Floor(shape: {ROOM})], groups: [{}{}],
                  stress_contagion: (strength: {strength}, fade: {}))",
            group("calm", low, 1.0 - share),
            group("tense", high, share),
            fade.to_string().replace("inf", "None")
        );
        let rate = strength * share + 1.0 / fade;
        let mut worst: f64 = 0.0;
        for [time, mean] in Series::of(&Scenario::parse(&text).unwrap()).column("mean_stress").into_iter().skip(1) {
            let rise = (high - low) * strength * share / rate * (1.0 - (-rate * time).exp());
            let found = (mean - share * high) / (1.0 - share) - low;
            worst = worst.max((found / rise - 1.0).abs());
        }
        println!("γ = {strength}, share {share}, fade {fade}: the rise is up to {:.1}% off", 100.0 * worst);
        assert!(worst < 0.025);
    }
}

#[test]
fn after_an_alarm_it_fades_by_the_exact_law_to_each_groups_level() {
    for (fade, own) in [(5.0, 0.4), (40.0, 0.0), (1.0, 0.7), (f64::INFINITY, 0.2)] {
        let mut run = start(&format!(
            r#"Plan(version: 1, duration: 60, layout: [Floor(shape: {ROOM})], stress_contagion: (fade: {}),
                alarms: [(name: "bang", shape: {ROOM}, level: 0.9, start: 2, duration: 3)],
                groups: [(name: "all", standing: true, stress: {own}, crowds: [(shape: {ROOM}, people: 50)])])"#,
            fade.to_string().replace("inf", "None")
        ));
        for (time, level) in [(1.5, own), (2.2, 0.9), (4.8, 0.9)] {
            run.run_until(time);
            assert!((mean_where(&run, |_, _| true) - level).abs() < 1e-5, "{level} at {time}");
        }
        let last_heard =
            (5.0 / (run.time() / run.summary().steps as f64)).floor() * run.time() / run.summary().steps as f64;
        for time in [6.0, 10.0, 30.0, 60.0] {
            run.run_until(time);
            let exact = own + (0.9 - own) * ((last_heard - run.time()) / fade).exp();
            let found = mean_where(&run, |_, _| true);
            assert!((found - exact).abs() < 1e-3, "{found} for {exact} at {time} s, fading in {fade} s");
        }
        assert_near(run.summary().peak_mean_stress().unwrap(), 0.9, 1e-5);
    }
}

/// Each agent has its place and its stress. Those in the box from x = 0 to 2 hear an alarm for the first five seconds.
fn by_agents(strength: f64, radius: f64, fade: f64, seconds: f64) -> Vec<([f64; 2], f64)> {
    const STEP: f64 = 0.02;
    let places: Vec<[f64; 2]> =
        (0..32 * 16).map(|n| [f64::from(n % 32) * 0.5 + 0.25, f64::from(n / 32) * 0.5 + 0.25]).collect();
    let weight = |a: &[f64; 2], b: &[f64; 2]| 1.0 / ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2) + radius * radius);
    let weights: Vec<Vec<f64>> = places.iter().map(|a| places.iter().map(|b| weight(a, b)).collect()).collect();
    let mut levels = vec![0.2; places.len()];
    for step in 0..(seconds / STEP).round() as u32 {
        for (level, _) in levels.iter_mut().zip(&places).filter(|(_, at)| at[0] < 2.0 && f64::from(step) * STEP <= 5.0)
        {
            *level = 1.0;
        }
        let next = |(own, weights): (&f64, &Vec<f64>)| {
            let round =
                weights.iter().zip(&levels).map(|(w, level)| w * level).sum::<f64>() / weights.iter().sum::<f64>();
            own + STEP * (strength * (round - own).max(0.0) - (own - 0.2) / fade)
        };
        levels = levels.iter().zip(&weights).map(next).collect();
    }
    places.into_iter().zip(levels).collect()
}

#[test]
fn a_standing_crowd_agrees_with_agents() {
    for (strength, radius, fade) in [(0.5, 1.0, 30.0), (0.5, 2.0, 60.0), (2.0, 0.7, 10.0), (0.2, 4.0, 20.0)] {
        let floor = "Rect(from: (0, 0), to: (16, 8))";
        let mut run = start(&format!(
            r#"Plan(version: 1, model: (stress: 0.2), stress_contagion: (strength: {strength}, radius: {radius}, fade: {fade}),
                layout: [Floor(shape: {floor})], alarms: [(name: "bang", shape: Rect(from: (0, 0), to: (2, 8)), duration: 5)],
                groups: [(name: "all", standing: true, crowds: [(shape: {floor}, people: 128)])])"#
        ));
        for time in [4.0, 12.0] {
            run.run_until(time);
            let agents = by_agents(strength, radius, fade, run.time());
            for (part, beyond) in [("all", 0.0), ("those who did not hear it", 2.0), ("the far half", 8.0)] {
                let theirs: Vec<f64> =
                    agents.iter().filter(|(at, _)| at[0] > beyond).map(|(_, level)| *level).collect();
                let expected = theirs.iter().sum::<f64>() / theirs.len() as f64;
                let found = mean_where(&run, |x, _| x > beyond);
                println!(
                    "γ = {strength}, R = {radius}, {time} s, {part}: {:+.1}%, and its rise {:+.1}%",
                    100.0 * (found / expected - 1.0),
                    100.0 * ((found - 0.2) / (expected - 0.2) - 1.0)
                );
                // Walls throw back some of what starts beside them, which shows most far away.
                assert_near(found, expected, if beyond < 8.0 { 0.05 } else { 0.08 });
            }
        }
    }
}

#[test]
fn nothing_passes_a_closed_wall_or_a_ceiling_and_a_low_wall_shields_nobody() {
    for (slant, low) in [(0.0, false), (1.3, false), (0.0, true)] {
        let floor = "Rect(from: (0, 0), to: (12, 6))";
        let mut run = start(&format!(
            r#"Plan(version: 1, duration: 20, stress_contagion: (strength: 2, radius: 5), contagion: (walls_block: false),
                layout: [Floor(shape: {floor}),
                         Wall(shape: Stroke(points: [({}, -1), ({}, 7)], width: 0.002), low: {low})],
                storeys: [(name: "upper", height: 2.5, layout: [Floor(shape: {floor})])],
                alarms: [(name: "bang", shape: Rect(from: (0, 0), to: (4, 6)))],
                groups: [(name: "all", standing: true,
                          crowds: [(shape: {floor}, people: 90), (shape: {floor}, people: 90, storey: "upper")])])"#,
            6.0 - slant,
            6.0 + slant
        ));
        run.run_until(f64::INFINITY);
        let beyond = mean_where(&run, |x, _| x > 7.3);
        assert!(if low { beyond > 0.9 } else { (beyond - 0.4).abs() < 1e-6 }, "{beyond}");
        assert!(run.storey_snapshot("upper").unwrap().stress.iter().all(|stress| *stress < 0.400_001));
    }
}

#[test]
fn people_take_their_stress_down_a_stair_and_in_a_lift_where_it_goes_on_fading() {
    let stair = r#"stairs: [(name: "way", lower: "ground", upper: "upper", points: [(14, 1), (6, 1)], width: 2)]"#;
    let lift =
        r#"lifts: [(name: "way", shape: Rect(from: (6, 0), to: (8, 2)), storeys: ["ground", "upper"], stop_time: 8)]"#;
    for connector in [stair, lift] {
        let floor = "[Floor(shape: Rect(from: (0, 0), to: (30, 6)))]";
        let text = format!(
            r#"Plan(version: 1, layout: {floor}, storeys: [(name: "upper", height: 4, layout: {floor})], {connector},
                exits: [(name: "out", shape: Rect(from: (30, 0), to: (31, 6)))], stress_contagion: (fade: 40),
                alarms: [(name: "bang", shape: Rect(from: (0, 0), to: (5, 6)), duration: 0, storey: "upper")],
                groups: [(name: "all", crowds: [(shape: Rect(from: (1, 1), to: (4, 5)), people: 12, storey: "upper")])])"#
        );
        let mut rows = Series::of(&Scenario::parse(&text).unwrap()).column("mean_stress");
        // In the last row nobody is inside.
        assert!(rows.pop().is_some() && rows.len() > 30);
        rows.into_iter().for_each(|[time, mean]| assert_near(mean - 0.4, 0.6 * (-time / 40.0).exp(), 0.005));
    }
}

#[test]
fn one_level_gives_the_same_bits_wherever_it_is_written() {
    let run = |settings: &[(&str, &str)]| {
        results(&crate::common::finished(&crate::common::shipped("rooms/counterflow.ron", settings)))
    };
    let plain = run(&[("model.stress", "0.6")]);
    assert_eq!(plain["peak_mean_stress"], 0.6);
    assert_eq!(run(&[("groups.0.stress", "0.6"), ("groups.1.stress", "0.6")]), plain);
    assert_eq!(run(&[("model.stress", "0.6"), ("stress_contagion", "(strength: 9, radius: 4, fade: None)")]), plain);
}
