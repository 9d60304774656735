//! Air goes up a stairwell and in a lift's car, and never through a ceiling.

use crate::common::assert_near;
use crate::{HOUR, air, dose, finished, rect, seated};

fn house(air: &str, groups: &str, more: &str) -> String {
    let floor = format!("[Floor(shape: {})]", rect([0.0, 0.0, 10.0, 6.0]));
    format!(
        r#"air: ({air}), layout: {floor}, storeys: [(name: "upper", height: 4, layout: {floor})], groups: [{groups}], {more}"#
    )
}

fn upstairs(name: &str, people: f64, habits: &str) -> String {
    format!(
        r#"(name: "{name}", {habits}, crowds: [(shape: {}, people: {people}, storey: "upper")]),"#,
        rect([0.0, 0.0, 4.0, 4.0])
    )
}

#[test]
fn a_stairwell_joins_two_storeys_into_one_volume_and_a_ceiling_passes_nothing() {
    let groups = seated("ill", &rect([0.0, 0.0, 4.0, 4.0]), [1.0; 2], "") + &upstairs("well", 3.0, "standing: true");
    let stair = r#"stairs: [(name: "stair", lower: "ground", upper: "upper", points: [(2, 5.5), (8, 5.5)], width: 1)]"#;
    let sealed = "air_changes: 0, decay: 0, deposition: 0, mixing: 200";
    assert_eq!(dose(&finished(&house(sealed, &groups, "")), "well"), 0.0);
    // Each storey loses the flight but for its landing, and the stairwell has the whole flight.
    let volume = 3.0 * (2.0 * (60.0 - 5.5) + 6.0);
    assert_near(dose(&finished(&house(sealed, &groups, stair)), "well"), 0.5 * 2.7 / volume / 2.0, 0.01);
    let slowly = dose(&finished(&house("", &groups, stair)), "well");
    assert!(slowly > 0.0 && slowly < 0.01 * 0.5 * 2.7 / volume, "{slowly}");
}

#[test]
fn a_lifts_car_is_a_small_mixed_room() {
    for individuals in [true, false] {
        let keys = format!(
            r#"model: (individuals: {individuals}), exits: [(name: "out", shape: {}, storey: "upper")],
            lifts: [(name: "lift", shape: {}, storeys: ["ground", "upper"], speed: 0.01, stop_time: 8)]"#,
            rect([10.0, 0.0, 11.0, 6.0]),
            rect([5.0, 1.0, 7.0, 3.0])
        );
        let riders = format!(
            r#"(name: "riders", breathing: 0.6, crowds: [(shape: {}, people: 6, spreaders: 2)])"#,
            rect([4.0, 1.0, 5.0, 3.0])
        );
        let found = air(&finished(&house("air_changes: 0, decay: 0, deposition: 0", &riders, &keys)));
        // The ride takes 400 s, and they are aboard for a part of the two stops as well.
        let exact = |seconds: f64| 0.6 * (2.0 * 2.7 / (4.0 * 2.3)) * (seconds / HOUR).powi(2) / 2.0;
        assert!((exact(400.0)..exact(416.0)).contains(&found.mean_dose), "{found:?} against {}", exact(400.0));
        let close = 0.6 * 408.0 / HOUR * (2.0 * 2.7 / 0.56) / (120.0 * (2.0_f64 * 0.52).powi(3));
        assert_near(found.close_dose, close, 0.15);
        assert_near(found.quanta_airborne + found.quanta_removed, found.quanta_given_off, 1e-9);
    }
}
