//! Exposure and stress among individuals, against the paper's agents at the very same places.

use crate::common::{assert_near, start};
use crate::{ended, figure, paths, rect};

/// The mean level round each place, by the paper's kernel.
fn round(places: &[[f64; 3]], levels: &[f64], radius: f64) -> Vec<f64> {
    let at = |own: &[f64; 3]| {
        let weights = places
            .iter()
            .map(|other| 1.0 / ((own[1] - other[1]).powi(2) + (own[2] - other[2]).powi(2) + radius * radius));
        weights.clone().zip(levels).map(|(weight, level)| weight * level).sum::<f64>() / weights.sum::<f64>()
    };
    places.iter().map(at).collect()
}

#[test]
fn exposure_agrees_with_agents_on_their_paths() {
    for (habit, radius) in [("standing: true", 1.0), ("standing: true", 3.0), ("speed_spread: 0.2", 1.0)] {
        let text = format!(
            r#"Plan(version: 1, duration: 60, contagion: (radius: {radius}), layout: [Floor({})], exits: [(name: "out", {})],
                groups: [(name: "all", {habit}, crowds: [({}, people: 60, spreaders: 6)])])"#,
            rect([-5.0, -5.0, 40.0, 20.0]),
            rect([40.0, 7.0, 41.0, 8.0]),
            rect([0.0, 0.0, 15.0, 15.0])
        );
        let mut levels: Vec<f64> = start(&text).journeys().iter().map(|journey| journey.exposure).collect();
        assert_eq!(levels.iter().filter(|level| **level == 1.0).count(), 6);
        let paths: Vec<_> = paths(start(&text)).into_values().collect();
        for frame in 0..300 {
            let inside: Vec<usize> = (0..60).filter(|person| frame < paths[*person].len()).collect();
            let (places, own): (Vec<_>, Vec<_>) =
                inside.iter().map(|person| (paths[*person][frame], levels[*person])).unzip();
            for (person, ambient) in inside.into_iter().zip(round(&places, &own, radius)) {
                levels[person] += 0.02 * 0.2 * (ambient - levels[person]).max(0.0);
            }
        }
        assert_near(ended(&text, &[]).summary().mean_exposure, (levels.iter().sum::<f64>() - 6.0) / 54.0, 0.05);
    }
}

#[test]
fn stress_agrees_with_agents_at_their_places() {
    for (strength, radius) in [(0.5, 1.0), (0.5, 2.0), (1.5, 2.0)] {
        let text = format!(
            r#"Plan(version: 1, duration: 8, model: (stress: 0.2), stress_contagion: (strength: {strength}, radius: {radius}, fade: 30),
                layout: [Floor({})], alarms: [(name: "bang", {})], groups: [(name: "all", standing: true, crowds: [({}, people: 80)])])"#,
            rect([-5.0, -5.0, 29.0, 15.0]),
            rect([-5.0, -5.0, 4.0, 15.0]),
            rect([0.0, 0.0, 24.0, 10.0])
        );
        let places: Vec<[f64; 3]> = paths(start(&text)).into_values().map(|path| path[0]).collect();
        let mut levels: Vec<f64> = places.iter().map(|at| if at[1] < 4.0 { 1.0 } else { 0.2 }).collect();
        for _ in 0..400 {
            for (person, ambient) in
                round(&places, &levels, radius).into_iter().enumerate().filter(|(person, _)| places[*person][1] >= 4.0)
            {
                levels[person] +=
                    0.02 * (strength * (ambient - levels[person]).max(0.0) - (levels[person] - 0.2) / 30.0);
            }
        }
        assert_near(
            figure(&ended(&text, &[]), "/peak_mean_stress") - 0.2,
            levels.iter().sum::<f64>() / 80.0 - 0.2,
            0.05,
        );
    }
}

#[test]
fn those_who_share_a_lift_expose_each_other() {
    let text = format!(
        r#"Plan(version: 1, layout: [Floor({0})], storeys: [(name: "top", height: 60, layout: [Floor({0})])],
            lifts: [(name: "lift", {1}, storeys: ["ground", "top"], stop_time: 10)], exits: [(name: "out", {2})],
            groups: [(name: "all", crowds: [({3}, people: 2, spreaders: 1, storey: "top")])])"#,
        rect([0.0, 0.0, 6.0, 4.0]),
        rect([0.0, 0.0, 2.0, 2.0]),
        rect([6.0, 0.0, 7.0, 4.0]),
        rect([3.0, 0.0, 6.0, 4.0])
    );
    let [slow, fast] = ["1", "6"].map(|speed| ended(&text, &[("lifts.0.speed", speed)]).summary());
    // Of two together, q rises as 1 − exp(−γt / 2). Half of the extra time is spent on the landing, a little apart.
    let extra = slow.egress_time.unwrap() - fast.egress_time.unwrap();
    assert_near(((1.0 - fast.mean_exposure) / (1.0 - slow.mean_exposure)).ln(), 0.01 * extra, 0.2);
}
