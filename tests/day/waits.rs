//! Waits and missed flights against cumulative curves.

use rayon::prelude::*;
use throng::Outcome;

use crate::common::{assert_near, finished};
use crate::curves::{EVENLY, comers, services, waits};
use crate::{TO_THE_GATE, departures, terminal};

const MORNING: [(f64, usize); 4] = [(95.0, 150), (110.0, 180), (125.0, 150), (160.0, 120)];

#[test]
fn waits_and_missed_flights_follow_the_cumulative_curves() {
    type Case = (&'static [&'static str], fn(f64) -> f64, bool);
    let cases: [Case; 5] = [
        (&["", ""], |_| 2.0, true),
        (&[""], |_| 1.0, true),
        (&[""], |_| 1.0, false),
        (&[r#"(from: "04:30", to: "12:00")"#; 2], |time| if time < 1800.0 { 0.0 } else { 2.0 }, true),
        (
            &["", r#"(from: "04:15", to: "05:00", per_minute: 6)"#],
            |time| if (900.0..3600.0).contains(&time) { 3.0 } else { 1.0 },
            true,
        ),
    ];
    cases.into_par_iter().for_each(|(lanes, open, has_individuals)| {
        let mut scenario = terminal(lanes, EVENLY, &departures(&MORNING));
        scenario.set("model.individuals", &has_individuals.to_string()).unwrap();
        let (end, comers) = (finished(&scenario).summary(), comers(&MORNING));
        let (served, security) = (services(&comers, open), end.facility("security").unwrap());
        let found = [security.mean_wait, security.wait_95, security.longest_wait];
        let case = format!("{lanes:?}, {has_individuals}: {found:?}, {} missed", end.missed());
        for (found, expected) in found.into_iter().zip(waits(&comers, &served)) {
            assert!((found / expected - 1.0).abs() <= 0.05, "{case}; a wait should be {expected}");
        }
        let missed = comers.iter().zip(&served).filter(|([_, closes], time)| **time + TO_THE_GATE > *closes).count();
        assert!((end.missed() - missed as f64).abs() <= 0.05 * missed as f64 + 1e-3, "{case}, and not {missed}");
        for (index, (_, people)) in MORNING.iter().enumerate() {
            let flight = end.flight(&format!("TH{index}")).unwrap();
            assert_near(flight.people, *people as f64, 1e-4);
            assert_near(flight.boarded + flight.missed, flight.people, if has_individuals { 1e-6 } else { 0.005 });
        }
        assert_eq!(end.outcome, Some(Outcome::Cleared), "{case}");
        assert_eq!(end.warnings.iter().any(|own| own.contains("its target is 10 min")), security.wait_95 > 600.0);
    });
}

#[test]
fn people_wait_at_a_closed_exit_until_it_opens() {
    let mut scenario = terminal(&[""], "", r#"(name: "TH1", arrives: "04:05", people: 40)"#);
    scenario.set("exits.0.hours", r#"[(from: "04:30", to: "05:00")]"#).unwrap();
    let run = finished(&scenario);
    let journeys = run.journeys();
    assert_eq!(journeys.len(), 40);
    // The first gets off three minutes after the arrival, and then twenty a minute.
    assert!(journeys.iter().all(|own| (480.0..=601.0).contains(&own.entered)), "{journeys:?}");
    assert!(journeys.iter().all(|own| own.left.is_some_and(|time| (1800.0..1840.0).contains(&time))), "{journeys:?}");
}
