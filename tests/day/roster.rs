//! `throng roster`.

use rayon::prelude::*;
use throng::Scenario;

use crate::common::{assert_near, finished, json_of, refusal_of, throng};
use crate::curves::{EVENLY, comers};
use crate::{departures, terminal};

#[test]
fn a_roster_meets_its_target_with_few_hours_and_costs_nobody_their_flight() {
    let one_peak: &[(f64, usize)] = &[(95.0, 150), (110.0, 180), (125.0, 150), (160.0, 120), (200.0, 90)];
    let two_banks: &[(f64, usize)] = &[(100.0, 170), (105.0, 170), (330.0, 130), (340.0, 170)];
    [(one_peak, "600"), (two_banks, "600"), (one_peak, "300"), (two_banks, "1500")].into_par_iter().for_each(
        |(flights, target)| {
            let folder = tempfile::tempdir().unwrap();
            let [given, staffed] = ["given.ron", "staffed.ron"].map(|name| folder.path().join(name));
            let mut scenario = terminal(&[""; 5], EVENLY, &departures(flights));
            scenario.set("facilities.0.target_wait", target).unwrap();
            std::fs::write(&given, scenario.to_ron()).unwrap();
            let roster = json_of(
                throng().args(["roster", "--threads", "1", "--facility", "security", "--out"]).args([&staffed, &given]),
            );
            let end = finished(&Scenario::open(&staffed).unwrap()).summary();
            let security = end.facility("security").unwrap();
            assert!(security.wait_95 <= target.parse().unwrap() && end.missed() == 0.0, "{roster}");
            assert_near(roster["wait_95"].as_f64().unwrap(), security.wait_95, 1e-9);
            // No roster has fewer hours than it takes to serve everyone with no pause.
            let least = comers(flights).len() as f64 / 180.0;
            assert!((least..=1.25 * least).contains(&roster["lane_hours"].as_f64().unwrap()), "{least}: {roster}");
            assert!(roster["runs"].as_u64().unwrap() <= 5, "{roster}");
        },
    );
}

#[test]
fn a_target_that_all_lanes_cannot_meet_is_named_and_so_is_an_unknown_facility() {
    let folder = tempfile::tempdir().unwrap();
    let [given, staffed] = ["given.ron", "staffed.ron"].map(|name| folder.path().join(name));
    std::fs::write(&given, terminal(&[""], EVENLY, &departures(&[(90.0, 250)])).to_ron()).unwrap();
    let roster = |facility: &str| {
        let mut command = throng();
        command.args(["roster", "--facility", facility, "--out"]).args([&staffed, &given]);
        command
    };
    assert!(refusal_of(&mut roster("securty")).contains("security") && !staffed.exists());
    assert!(json_of(&mut roster("security"))["warnings"].to_string().contains("even with all lanes open"));
}
