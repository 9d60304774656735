//! Bad values, and things that are set in vain.

use throng::{Scenario, Simulation};

use crate::{air, finished, rect, seated};

const FLOOR: &str = "Floor(shape: Rect(from: (0, 0), to: (5, 5)))";

#[test]
fn a_bad_value_is_named_with_what_is_allowed() {
    let square = rect([1.0, 1.0, 2.0, 2.0]);
    let cleaner = |more: &str| format!(r#"air_cleaners: [(name: "unit", shape: {square}, {more})]"#);
    let group = |habits: &str| format!("groups: [{}]", seated("all", &square, [1.0, 0.0], habits));
    let cases = [
        ("air: (height: 0)".into(), "air.height: 0 is out of range; allowed: 0.5 to 200 m"),
        ("air: (air_changes: -1)".into(), "air.air_changes: -1 is out of range; allowed: 0 to 1000 an hour"),
        ("air: (mixing: NaN)".into(), "air.mixing: NaN is out of range"),
        ("air: (quanta: inf)".into(), "air.quanta: inf is out of range"),
        ("air: (ach: 2)".into(), "`ach`"),
        (cleaner("per_hour: -600"), "air_cleaners.0.per_hour: -600 is out of range"),
        (cleaner(r#"per_hour: 600, storey: "attic""#), "`attic`"),
        (group("mask: FFP2"), "Ffp2"),
        (group("mask: Cloth, masked: 50"), "groups.0.masked: 50 is out of range; allowed: 0 to 1"),
        (group("breathing: 500"), "groups.0.breathing: 500 is out of range"),
        ("schedule: (departing: (immune: 2))".into(), "schedule.departing.immune: 2 is out of range"),
        ("events: [(at: 5, change: AirChanges(4))]".into(), "no `air`"),
        ("events: [(at: 5, change: Air(filtered: 1e9))]".into(), "air.filtered"),
        (
            format!("events: [(at: 5, change: Add(Ventilation(shape: {square}, height: 300)))]"),
            "height: 300 is out of range",
        ),
    ];
    for (keys, expected) in cases {
        let run = Scenario::parse(&format!("Plan(version: 1, layout: [{FLOOR}], {keys})"))
            .and_then(|own| Simulation::new(&own));
        let message = run.err().unwrap_or_else(|| panic!("{keys} is accepted")).to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn what_can_have_no_effect_is_warned_of() {
    let cleaner =
        |x: f64| format!(r#"air_cleaners: [(name: "unit", shape: {}, per_hour: 600)]"#, rect([x, 1.0, x + 1.0, 2.0]));
    let unmasked =
        format!("air: (), groups: [{}]", seated("all", &rect([1.0, 1.0, 2.0, 2.0]), [1.0, 0.0], "masked: 0.5"));
    for (keys, expected) in [
        (cleaner(1.0), "no `air`"),
        (format!("air: (), {}", cleaner(9.0)), "`unit` is off the floor"),
        (unmasked, "no `mask`"),
    ] {
        let warnings = finished(&format!("duration: 1, layout: [{FLOOR}], {keys}")).summary().warnings;
        assert!(matches!(&warnings[..], [only] if only.contains(expected)), "{warnings:?}");
    }
}

#[test]
fn the_extremes_that_are_allowed_give_sound_results() {
    let groups = seated("all", &rect([0.0, 0.0, 5.0, 5.0]), [30.0, 15.0], "mask: Ffp2, masked: 0.5, breathing: 10");
    for values in [
        "mixing: 0",
        "mixing: 10000, height: 0.5, air_changes: 0",
        "air_changes: 1000, height: 200, decay: 1000",
        "initial_co2: 0",
    ] {
        let found = air(&finished(&format!(
            "duration: 300, air: (quanta: 1e6, {values}), layout: [{FLOOR}], groups: [{groups}]"
        )));
        let [least, most] = found.expected_infections_range;
        assert!(found.mean_dose.is_finite() && found.peak_co2 > 440.0, "{values}: {found:?}");
        assert!(0.0 < least && least <= most && most < 15.001, "{values}: {found:?}");
    }
}

#[test]
fn setting_one_of_its_values_switches_the_air_on() {
    let mut scenario = Scenario::parse(&format!("Plan(version: 1, layout: [{FLOOR}])")).unwrap();
    scenario.set("air.outdoor_co2", "500").unwrap();
    assert_eq!(air(&Simulation::new(&scenario).unwrap()).peak_co2, 500.0);
}
