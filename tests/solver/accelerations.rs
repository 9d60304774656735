//! The density's solver with its accelerations against the solver without. `relations.rs` has the same for individuals.

use serde_json::Value;

use crate::common::{finished, results, shipped};

#[test]
fn they_move_the_gallerys_smaller_plans_by_under_two_percent() {
    let mut is_any_changed = false;
    for name in [
        "airliner",
        "arena",
        "festival",
        "office_tower",
        "lecture_hall",
        "hobby_terminal",
        "metro_station",
        "rush",
        "scramble_crossing",
    ] {
        let [fast, plain] = ["true", "false"].map(|is_on| {
            let settings = [("model.accelerations", is_on), ("model.individuals", "false")];
            results(&finished(&shipped(&format!("gallery/{name}.ron"), &settings)))
        });
        assert_eq!(fast["outcome"], plain["outcome"], "{name}");
        let compare = |key: &str, of: &dyn Fn(&Value) -> &Value, whole: Option<f64>| {
            let [fast, plain] = [&fast, &plain].map(|results| of(results).as_f64().unwrap());
            assert!((fast - plain).abs() <= 0.02 * whole.unwrap_or(plain), "{name}, {key}: {fast} for {plain}");
        };
        for key in ["time_50", "time_95", "egress_time", "mean_exposure", "peak_mean_stress"] {
            compare(key, &|results| &results[key], None);
        }
        for list in ["exits", "stops", "stairs", "escalators", "lifts"] {
            for own in plain[list].as_object().unwrap().keys() {
                compare(own, &|results| &results[list][own]["people"], plain["people"]["entered"].as_f64());
            }
        }
        is_any_changed |= fast != plain;
    }
    assert!(is_any_changed, "the switch does nothing");
}
