//! Free walking, corners and counterflow.

use crate::common::{assert_near, finished, results};
use crate::plans::{ANCHOR, grid_positions, plan, rectangle, shifted_rectangle};
use crate::{figure, outcome_of};

/// The density of four people walks across open floor at a bearing.
fn walk(metres: f64, degrees: f64) -> serde_json::Value {
    let floor = format!("Floor(shape: {})", rectangle([-1.0, -12.0, metres, 12.0], degrees));
    let (exit, crowd) = (rectangle([metres, -12.0, metres + 1.0, 12.0], degrees), [-1.0, -1.0, 1.0, 1.0]);
    results(&finished(&plan(
        "cell_size: 0.5, model: (individuals: false),",
        &floor,
        &exit,
        &rectangle(crowd, degrees),
        4.0,
    )))
}

#[test]
fn walking_50_m_takes_the_same_time_at_every_bearing() {
    for degrees in [0.0, 5.0, 11.0, 17.0, 22.5, 30.0, 38.0, 45.0, 112.5, 200.0, 290.0] {
        assert_near(figure(&walk(50.0, degrees), "time_50"), 50.0 / 1.34, 0.02);
    }
}

#[test]
fn a_slanted_corridor_takes_as_long_as_a_square_one() {
    for people in [2.0, 20.0] {
        let time = |degrees: f64, shift: [f64; 2]| {
            let [floor, exit, crowd] = [[0.0, -1.0, 30.0, 1.0], [30.0, -1.0, 31.0, 1.0], [0.0, -1.0, 5.0, 1.0]]
                .map(|corners| shifted_rectangle(corners, degrees, shift));
            let scenario = plan("cell_size: 0.25,", &format!("Floor(shape: {floor}), {ANCHOR}"), &exit, &crowd, people);
            figure(&results(&finished(&scenario)), "time_50")
        };
        let square = time(0.0, [0.0; 2]);
        for degrees in [0.0, 17.0, 45.0] {
            grid_positions().into_iter().for_each(|shift| assert_near(time(degrees, shift), square, 0.05));
        }
    }
}

#[test]
fn a_small_group_stays_together_over_100_m() {
    for degrees in [0.0, 22.5, 45.0] {
        // From the 10% to the 90% person. The first-order upwind flux alone gives 12 m.
        let length = 0.8 * 4.0 / figure(&walk(100.0, degrees), "exits.out.flow") * 1.34;
        assert!(length < 6.5, "{length} m at {degrees}°");
    }
}

#[test]
fn a_stream_does_not_pile_up_at_an_inner_corner() {
    let results = outcome_of("corner", &[]);
    assert!(figure(&results, "areas.corner.peak_density") < 1.6, "{results}");
    assert!(figure(&results, "peak_density") < 2.5, "{results}");
}

#[test]
fn two_dense_streams_pass_each_other_unless_they_are_stressed() {
    for people in ["30", "60", "75", "90"] {
        let streams = [("groups.0.crowds.0.people", people), ("groups.1.crowds.0.people", people)];
        assert!(figure(&outcome_of("counterflow", &streams), "egress_time") < 120.0);
    }
    let stressed = outcome_of("counterflow", &[("model.stress", "1")]);
    assert_eq!(stressed["outcome"], "jammed");
    assert!(stressed["warnings"].to_string().contains("no headway"));
}
