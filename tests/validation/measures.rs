//! The speed laws, and the measures that planners use, in an evenly filled corridor where each has an exact value.

use crate::common::{assert_near, finished, results};
use crate::plans::plan;
use crate::{SMOOTH, figure, outcome_of};

/// The speed in the middle of the corridor by the count at a line, after checking that the area there agrees.
fn speed(law: &str, density: f64) -> f64 {
    let people = (density * 180.0).to_string();
    // People who seek room weave a little. Those who follow others go straight.
    let settings = [("model.speed_law", law), ("model.stress", "1"), SMOOTH, ("groups.0.crowds.0.people", &people)];
    let results = outcome_of("corridor_one_way", &settings);
    let speed = figure(&results, "lines.middle.people") / (10.0 * 3.0 * density);
    assert_near(figure(&results, "areas.middle.mean_speed"), speed, 0.01);
    speed
}

#[test]
fn each_speed_law_is_what_people_walk_at() {
    for density in [0.5, 1.0, 2.0, 3.0_f64] {
        let peak = 1.0 + 0.5_f64.sqrt();
        let crowded = 1.0 / (density * (1.0 + ((density - peak) / (0.55 * 2.2_f64.exp())).powi(2)));
        let share = if density < peak { 1.0 - (density - 0.5) / (2.0 * peak - 0.5) } else { crowded };
        assert_near(speed("Anticipating", density), 1.34 * share, 0.01);
        let s = ((density / 5.4 - 0.2) / 0.8).max(0.0);
        assert_near(speed("Cubic", density), 1.34 * (1.0 - s).powi(2) * (1.0 + 2.0 * s), 0.01);
        assert_near(speed("Weidmann", density), 1.34 * (1.0 - (-1.913 * (1.0 / density - 1.0 / 5.4)).exp()), 0.01);
    }
    let table = "Table(points: [(0.5, 1.47), (1, 1.29), (2, 0.81), (3, 0.29)])";
    for (density, expected) in [(0.25, 1.47), (1.0, 1.29), (1.5, 1.05), (3.0, 0.29)] {
        assert_near(speed(table, density), expected, 0.01);
    }
}

#[test]
fn two_streams_level_off_near_the_measured_flow() {
    let flow = |density: f64| {
        let people = (density * 108.0).to_string();
        let streams = [SMOOTH, ("groups.0.crowds.0.people", &people[..]), ("groups.1.crowds.0.people", &people[..])];
        density * figure(&outcome_of("corridor_both_ways", &streams), "areas.middle.mean_speed")
    };
    // Thin streams lose a little speed in dodging each other.
    assert!((0.92..0.99).contains(&(flow(0.4) / (0.4 * 1.34))), "{}", flow(0.4));
    [1.5, 2.0, 2.8, 4.0].into_iter().for_each(|density| assert_near(flow(density), 1.25, 0.06));
}

#[test]
fn departure_times_and_time_in_a_crush_match_a_column_on_the_march() {
    let corridor = "Rect(from: (0, 0), to: (100, 2))";
    let layout = format!("Floor(shape: {corridor})");
    let settings = "crowded_above: 0.25, model: (routing: Shortest),";
    let results = results(&finished(&plan(settings, &layout, "Rect(from: (100, 0), to: (101, 2))", corridor, 100.0)));
    let crossing = 100.0 / 1.34;
    for (key, share) in [("time_50", 0.5), ("time_95", 0.95), ("time_99", 0.99)] {
        assert_near(figure(&results, key), share * crossing, 0.01);
    }
    assert_near(figure(&results, "crowded_time"), crossing, 0.03);
    assert_near(figure(&results, "crowded_person_seconds"), 100.0 * crossing / 2.0, 0.03);
}
