//! Show-up, gates, delays and transfers.

use throng::Simulation;

use crate::common::{assert_near, finished};
use crate::terminal;

#[test]
fn passengers_come_by_their_curve() {
    // The shares who have come by 180, 120, 90, 60 and 30 minutes before, summed from the TSA's tables.
    for (curve, shares) in [
        ("Early", [0.018, 0.182, 0.509, 0.876, 0.985]),
        ("Domestic", [0.097, 0.385, 0.681, 0.92, 0.992]),
        ("International", [0.123, 0.518, 0.817, 0.973, 0.995]),
        ("Table(points: [(3600, 1), (9000, 0), (7200, 0.2)])", [0.0, 0.2, 0.6, 1.0, 1.0]),
    ] {
        let flight = r#"(name: "TH1", departs: "08:20", people: 200, delay: 1200)"#;
        let mut run = Simulation::new(&terminal(&[""; 2], &format!("show_up: {curve}"), flight)).unwrap();
        for (minutes, share) in [180.0, 120.0, 90.0, 60.0, 30.0].into_iter().zip(shares) {
            run.run_until(60.0 * (260.0 - minutes));
            let come = run.summary().people.entered / 200.0;
            assert!((come - share).abs() <= 0.02, "{curve}: {come} have come {minutes} minutes before");
        }
    }
}

#[test]
fn those_who_come_too_late_are_told_apart_and_a_delay_saves_them() {
    let end = |delay: f64| {
        let flight = format!(r#"(name: "TH1", departs: "05:00", people: 40, delay: {delay})"#);
        finished(&terminal(&[""; 3], "show_up: Table(points: [(2400, 0), (0, 1)])", &flight)).summary()
    };
    let [punctual, delayed] = [0.0, 900.0].map(end);
    let flight = punctual.flight("TH1").unwrap();
    // The gate closes ten minutes before, and the walk takes most of one more.
    assert!((10.0..=11.0).contains(&flight.missed) && flight.came_late == flight.missed, "{flight:?}");
    assert!(punctual.warnings.is_empty() && delayed.missed() == 0.0, "{delayed:?}");
}

#[test]
fn flights_get_free_gates_and_a_clash_or_a_shortage_is_named() {
    let end = |gates: &[&str]| {
        let flight =
            |(n, gate): (usize, &&str)| format!(r#"(name: "TH{n}", departs: "04:45", people: 3, gate: {gate}),"#);
        finished(&terminal(&[""], "", &gates.iter().enumerate().map(flight).collect::<String>())).summary()
    };
    let enough = end(&["None", r#""A0""#, "None"]);
    assert_eq!(["TH0", "TH1", "TH2"].map(|name| &*enough.flight(name).unwrap().gate), ["A1", "A0", "A2"]);
    assert!(enough.warnings.is_empty(), "{enough:?}");
    assert!(end(&[r#""A1""#; 2]).warnings.concat().contains("`TH0` and `TH1` clash at the gate `A1` from 04:15"));
    assert!(end(&["None"; 4]).warnings.concat().contains("no gate is free for `TH3`"));
}

#[test]
fn those_who_transfer_board_a_later_flight_and_pass_no_lane() {
    let flights = r#"(name: "in", arrives: "04:10", people: 100), (name: "out", departs: "05:30", people: 50)"#;
    let mut scenario = terminal(&[""], "show_up: Table(points: [(5400, 0), (3600, 1)])", flights);
    scenario.set("schedule.arriving.transfer", "0.3").unwrap();
    let end = finished(&scenario).summary();
    let counts = [
        end.exit("street").unwrap().people,
        end.facility("security").unwrap().people,
        end.flight("out").unwrap().boarded,
    ];
    counts.into_iter().zip([70.0, 20.0, 50.0]).for_each(|(count, expected)| assert_near(count, expected, 1e-6));
}
