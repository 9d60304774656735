//! The verification cases of RiMEA and the IMO.

use throng::{Outcome, Simulation};

use crate::common::{Series, assert_near, shipped};
use crate::{figure, outcome_of};

fn egress(name: &str) -> f64 {
    figure(&outcome_of(name, &[]), "egress_time")
}

#[test]
fn rimea_1_one_walker_keeps_the_set_speed() {
    assert!((26.0..34.0).contains(&egress("rimea_01")));
}

#[test]
fn rimea_4_speed_falls_with_density() {
    let speeds = [0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0].map(|density| {
        let people = (density * 180.0_f64).to_string();
        figure(&outcome_of("corridor_one_way", &[("groups.0.crowds.0.people", &people)]), "areas.middle.mean_speed")
    });
    assert!(speeds.windows(2).all(|pair| pair[1] < pair[0] && pair[1] > 0.0), "{speeds:?}");
}

#[test]
fn rimea_5_people_set_off_when_they_should() {
    let series = Series::of(&shipped("validation/rimea_05.ron", &[crate::SMOOTH]));
    let walk = figure(&outcome_of("rimea_05", &[crate::SMOOTH, ("groups.0.delay", "None")]), "time_50");
    for people in [1.0, 2.5, 5.0, 7.5, 9.0] {
        assert!((series.time_of("left", people) - walk - (10.0 + 9.0 * people)).abs() < 1.0, "{people}");
    }
}

#[test]
fn rimea_7_speeds_have_their_mean_and_spread() {
    let series = Series::of(&shipped("validation/rimea_07.ron", &[]));
    let speed = |people: f64| 100.0 / series.time_of("left", people);
    let speeds: Vec<f64> = (0..99).map(|person| speed(f64::from(person) + 0.5)).collect();
    let mean = speeds.iter().sum::<f64>() / 99.0;
    assert_near(mean, 1.2, 0.02);
    assert_near((speeds.iter().map(|speed| (speed - mean).powi(2)).sum::<f64>() / 99.0).sqrt(), 0.2, 0.1);
    assert_near(speed(10.0), 1.2 + 1.2816 * 0.2, 0.03);
    assert_near(speed(90.0), 1.2 - 1.2816 * 0.2, 0.03);
}

#[test]
fn rimea_6_people_go_round_a_corner_and_not_through_it() {
    let mut simulation = Simulation::new(&shipped("validation/rimea_06.ron", &[])).unwrap();
    while simulation.outcome().is_none() {
        simulation.step();
        let (snapshot, summary) = (simulation.snapshot(), simulation.summary());
        let is_floor = |index: usize| {
            let [x, y] = [index % snapshot.cells[0], index / snapshot.cells[0]].map(|n| n as f64 * summary.cell_size);
            x >= 10.0 || y < 2.0
        };
        let on_floor: f32 = (0..snapshot.density.len()).filter(|n| is_floor(*n)).map(|n| snapshot.density[n]).sum();
        assert!((f64::from(on_floor) * summary.cell_size.powi(2) + summary.people.left - 20.0).abs() < 0.01);
    }
    assert_eq!(simulation.outcome(), Some(Outcome::Cleared));
}

#[test]
fn rimea_9_half_the_doors_take_twice_as_long() {
    let ratio = egress("rimea_09_two_doors") / egress("rimea_09_four_doors");
    assert!((1.6..2.4).contains(&ratio), "{ratio}");
}

#[test]
fn rimea_10_groups_use_their_own_exits() {
    let results = outcome_of("rimea_10", &[]);
    for (exit, people) in [("main", 15.0), ("side", 8.0)] {
        assert!(
            (people - 0.5..people + 1e-3).contains(&figure(&results, &format!("exits.{exit}.people"))),
            "{results}"
        );
    }
}

#[test]
fn rimea_11_some_go_on_to_the_further_exit() {
    let results = outcome_of("rimea_11", &[]);
    let [near, far] = ["exits.near.people", "exits.far.people"].map(|key| figure(&results, key));
    assert!(near > 500.0 && far >= 50.0, "{near} and {far}");
}

#[test]
fn rimea_12_only_the_first_of_two_equal_bottlenecks_jams() {
    let results = outcome_of("rimea_12", &[]);
    let [first, second] = ["first", "second"].map(|room| figure(&results, &format!("areas.{room}.peak_density")));
    assert!(first > 4.0 && second < 2.0 && results["outcome"] == "cleared", "{first} and {second}");
}

#[test]
fn rimea_15_a_corner_takes_no_longer_than_its_outer_edge() {
    let [short, corner, long] = ["short", "corner", "long"].map(|name| egress(&format!("rimea_15_{name}")));
    assert!(short < corner && corner <= 1.1 * long, "{short}, {corner}, {long}");
}

#[test]
fn imo_4_weidmanns_law_keeps_a_door_under_the_design_flow() {
    assert!((0.8..=1.33).contains(&figure(&outcome_of("imo_04", &[]), "exits.door.flow")));
}

#[test]
fn imo_8_more_counterflow_takes_longer() {
    let times = ["0", "10", "50", "100"].map(|people| {
        let results = outcome_of("imo_08", &[("groups.1.crowds.0.people", people)]);
        assert_eq!(results["outcome"], "cleared");
        figure(&results, "groups.crossing.egress_time")
    });
    assert!(times.windows(2).all(|pair| pair[1] > pair[0] + 1.0), "{times:?}");
}

#[test]
fn imo_4_the_default_passes_the_flow_that_the_readme_admits() {
    let flow = figure(&outcome_of("imo_04", &[("model.speed_law", "Anticipating")]), "exits.door.flow");
    assert!(include_str!("../../README.md").contains(&format!("except IMO 4. It lets {flow:.2} people")), "{flow}");
}
