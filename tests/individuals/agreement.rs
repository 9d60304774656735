//! Individuals against the pure density, and against distance over speed.

use crate::common::{assert_near, start};
use crate::plans::rectangle;
use crate::{ended, figure, paths, rect};

/// A square hall that is evenly filled, with a door in the middle of its east wall.
fn hall(side: f64, door: f64, people: f64) -> String {
    let (floor, exit) =
        (rect([0.0, 0.0, side, side]), rect([side, (side - door) / 2.0, side + 1.0, (side + door) / 2.0]));
    format!(
        r#"Plan(version: 1, layout: [Floor({floor})], exits: [(name: "out", {exit})],
            groups: [(name: "all", crowds: [({floor}, people: {people})])])"#
    )
}

/// A result with individuals, as a mean over some seeds, over the same with a pure density.
fn ratio(text: &str, key: &str, seeds: u32) -> f64 {
    let with_seed = |seed: u32| figure(&ended(text, &[("seed", &seed.to_string())]), key);
    let ratio = (0..seeds).map(with_seed).sum::<f64>()
        / f64::from(seeds)
        / figure(&ended(text, &[("model.individuals", "false")]), key);
    println!("{key}: {ratio:.3}");
    ratio
}

#[test]
fn in_a_hall_the_median_time_is_within_five_percent_of_the_densitys() {
    for (door, people) in [(2.0, 30.0), (1.0, 100.0), (2.0, 100.0), (4.0, 300.0), (10.0, 300.0), (6.0, 1000.0)] {
        assert_near(ratio(&hall(if people > 500.0 { 46.0 } else { 40.0 }, door, people), "/time_50", 8), 1.0, 0.05);
    }
}

#[test]
fn nothing_jumps_where_a_crowd_stops_being_thin() {
    for door in [2.0, 12.0] {
        let [thin, dense] = [199.0, 200.0].map(|people| ended(&hall(20.0, door, people), &[]));
        assert_eq!((thin.journeys().len(), dense.journeys().len()), (199, 0));
        assert_near(figure(&thin, "/time_50"), figure(&dense, "/time_50"), 0.04);
    }
}

#[test]
fn nothing_jumps_as_a_source_fills_a_corridor() {
    for per_second in [0.5, 1.0, 2.0, 2.5, 3.0, 3.5, 4.0, 6.0] {
        let text = format!(
            r#"Plan(version: 1, layout: [Floor({})], exits: [(name: "out", {})],
                groups: [(name: "all", sources: [({}, people: {}, duration: 40)])])"#,
            rect([0.0, 0.0, 40.0, 3.0]),
            rect([40.0, 0.0, 41.0, 3.0]),
            rect([0.0, 0.0, 2.0, 3.0]),
            40.0 * per_second
        );
        assert_near(ratio(&text, "/time_50", 2), 1.0, 0.05);
    }
}

#[test]
fn a_thin_crowd_that_gathers_passes_a_door_within_five_percent_of_the_densitys_flow() {
    for door in [0.7, 1.0, 2.0] {
        assert_near(ratio(&hall(30.0, door, 150.0 * door), "/exits/out/flow", 2), 1.0, 0.05);
    }
    assert_near(ratio(&through_a_door(0.0), "/exits/out/flow", 2), 1.0, 0.05);
}

/// 150 people pass a door of 1 m at x = 25, and then walk 60 m.
fn through_a_door(spread: f64) -> String {
    format!(
        r#"Plan(version: 1, cell_size: 0.25, layout: [Floor({}), Floor({}), Floor({})], exits: [(name: "out", {})],
            groups: [(name: "all", speed_spread: {spread}, crowds: [({0}, people: 150)])])"#,
        rect([0.0, 0.0, 25.0, 24.0]),
        rect([25.0, 11.5, 25.25, 12.5]),
        rect([25.25, 4.0, 85.0, 20.0]),
        rect([85.0, 4.0, 86.0, 20.0])
    )
}

#[test]
fn speeds_follow_their_whole_distribution_and_outlast_a_crowd() {
    let speed = |path: &[[f64; 3]]| {
        let [first, last] = [path[0], path[path.len() - 1]];
        (last[1] - first[1]).hypot(last[2] - first[2]) / (last[0] - first[0])
    };
    let all = paths(start(&through_a_door(0.26)));
    let beyond = |path: &Vec<[f64; 3]>| speed(&Vec::from_iter(path.iter().copied().filter(|at| at[1] > 50.0)));
    let mut after: Vec<f64> = all.values().map(beyond).collect();
    let is_far = |path: &&Vec<[f64; 3]>| path[0][1] < 15.0;
    let gaps: Vec<f64> =
        all.values().filter(is_far).map(|path| (beyond(path) / speed(&path[..10]) - 1.0).abs()).collect();
    assert!(gaps.len() > 50 && gaps.iter().sum::<f64>() < 0.04 * gaps.len() as f64, "{gaps:?}");
    after.sort_by(f64::total_cmp);
    for (rank, deviations) in [(3, -1.989), (22, -1.036), (75, 0.008), (127, 1.036), (146, 1.989)] {
        assert_near(after[rank], 1.34 + 0.26 * deviations, 0.04);
    }
}

#[test]
fn one_person_takes_distance_over_speed_at_any_bearing_and_stays_one_person() {
    for (degrees, speed) in (0..24).map(|step| (f64::from(step) * 15.3, 0.5 + 0.07 * f64::from(step))) {
        let text = format!(
            r#"Plan(version: 1, layout: [Floor(shape: {})], exits: [(name: "out", shape: {})],
                groups: [(name: "one", free_speed: {speed}, crowds: [(shape: {}, people: 1)])])"#,
            rectangle([-3.0, -8.0, 30.0, 8.0], degrees),
            rectangle([30.0, -3.0, 31.0, 3.0], degrees),
            rectangle([-0.2, -0.2, 0.2, 0.2], degrees)
        );
        let mut run = start(&text);
        while run.outcome().is_none() {
            assert_eq!(run.summary().people.inside, 1.0);
            run.run_until(run.time() + 3.0);
        }
        assert_eq!(run.journeys()[0].left, run.summary().egress_time);
        assert_near(run.summary().egress_time.unwrap(), 30.0 / speed, 0.02);
    }
}

#[test]
fn egress_waits_for_the_last_part_of_a_person() {
    for people in [0.3, 1.0, 12.2, 12.5] {
        let run = ended(&hall(30.0, 2.0, people), &[]);
        let last = run.journeys().iter().map(|journey| journey.left.unwrap()).fold(0.0, f64::max);
        assert_eq!((run.journeys().len() as f64, run.summary().egress_time), (people.ceil(), Some(last)));
        assert_near(run.summary().people.left, people, 1e-9);
    }
}
