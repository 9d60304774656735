//! Measurements and outbreaks. `docs/air.md` has their sources.

use crate::common::assert_near;
use crate::{HOUR, air, cells, finished, rect, seated, started};

/// Values that hold from each hour of the day on.
type Steps = &'static [(f64, f64)];

/// Each room's name, volume, people and air changes.
#[rustfmt::skip]
const ROOMS: [(&str, f64, Steps, Steps); 4] = [
    ("office_1", 102.0, &[(14.0, 4.0)],
        &[(14.0, 3.87), (14.25, 0.68), (14.78, 5.06), (15.1, 0.51), (15.53, 5.08), (15.87, 0.4), (16.52, 10.8), (16.83, 0.4)]),
    ("office_2", 60.0, &[(8.62, 2.0), (11.93, 0.0), (12.42, 2.0), (17.5, 0.0)],
        &[(8.62, 0.52), (10.17, 7.15), (12.87, 0.22), (14.5, 1.54), (17.5, 0.23)]),
    ("meeting_1", 83.0, &[(9.07, 2.0), (9.32, 3.0), (9.75, 2.0), (10.75, 3.0)], &[(9.07, 2.72), (10.37, 0.13), (11.07, 5.63)]),
    ("meeting_2", 83.0, &[(13.67, 2.0), (13.75, 3.0), (15.87, 4.0)],
        &[(13.67, 1.48), (14.37, 11.1), (14.72, 1.05), (15.0, 18.3), (15.33, 1.64), (15.68, 15.6), (16.03, 4.0)]),
];

#[test]
#[ignore = "needs CAiMIRA's readings as co2.csv, in the folder that THRONG_AIR names"]
fn four_rooms_co2_is_within_a_tenth() {
    let mut table = csv::Reader::from_path(format!("{}/co2.csv", std::env::var("THRONG_AIR").unwrap())).unwrap();
    let rows: Vec<(String, f64, f64)> = table.deserialize().map(Result::unwrap).collect();
    for (name, volume, people, changes) in ROOMS {
        let readings: Vec<_> = rows.iter().filter(|row| row.0 == name).collect();
        let (start, room) = (readings[0].1, rect([0.0, 0.0, volume / 15.0, 5.0]));
        let event = |hour: f64, change: String| format!("(at: {}, change: {change}),", (hour - start).max(0.0) * HOUR);
        let comings = people
            .iter()
            .map(|(hour, count)| event(*hour, format!("Groups([{}])", seated("all", &room, [*count, 0.0], ""))));
        let events: String =
            comings.chain(changes.iter().map(|(hour, rate)| event(*hour, format!("AirChanges({rate})")))).collect();
        let mut run = started(&format!(
            r#"air: (initial_co2: {}), duration: 86400, layout: [Floor(shape: {room})], areas: [(name: "room", shape: {room})], events: [{events}]"#,
            readings[0].2
        ));
        run.run_until((readings[readings.len() - 1].1 - start) * HOUR + 1.0);
        let columns = run.time_series();
        let (times, (_, ppm)) = (&columns[0].1, columns.iter().find(|(name, _)| name == "co2:room").unwrap());
        let errors = readings
            .iter()
            .map(|(_, hour, read)| ppm[times.partition_point(|time| *time < (hour - start) * HOUR)] / read - 1.0);
        let mean = (errors.clone().map(|error| error * error).sum::<f64>() / readings.len() as f64).sqrt();
        println!(
            "{name}: {:.1}% as a root mean square, {:.0}% at worst",
            100.0 * mean,
            100.0 * errors.map(f64::abs).fold(0.0, f64::max)
        );
        assert!(mean < 0.1, "{name}: {mean}");
    }
}

/// Where a tracer was released in a railway carriage, and its relative level at places along it, in metres from the middle.
#[rustfmt::skip]
const RELEASES: [(f64, [(f64, f64); 7]); 2] = [
    (-7.8, [(-9.84, 1.47), (-9.21, 1.47), (-8.5, 1.81), (-7.1, 1.08), (-6.34, 0.87), (-4.2, 0.81), (-3.21, 0.69)]),
    (-2.7, [(-9.37, 0.93), (-4.06, 1.16), (-3.36, 1.47), (-0.78, 1.19), (0.14, 1.28), (1.36, 1.03), (7.81, 0.67)]),
];

/// The root mean square of the logarithms of the errors. The levels are relative, so their geometric means are made equal.
fn carriage_error(release: usize, mixing: &str) -> f64 {
    let (x, readings) = RELEASES[release];
    let run = finished(&format!(
        "air: (height: 2.02, air_changes: 13, decay: 0, deposition: 0, mixing: {mixing}), duration: 1500, model: (individuals: false),
        layout: [Floor(shape: {})], groups: [{}]",
        rect([-9.925, 0.0, 9.925, 2.69]), seated("tracer", &rect([x - 0.25, 0.0, x + 0.25, 2.69]), [1.0; 2], "")
    ));
    let levels = cells(&run, &run.snapshot().quanta);
    let at = |x: f64| levels.iter().min_by(|a, b| (a.0[0] - x).abs().total_cmp(&(b.0[0] - x).abs())).unwrap().1;
    let errors = readings.map(|(x, level)| (at(x) / level).ln());
    let mean = errors.iter().sum::<f64>() / 7.0;
    (errors.iter().map(|error| (error - mean).powi(2)).sum::<f64>() / 7.0).sqrt()
}

#[test]
fn a_carriages_mixing_that_is_fitted_to_one_release_predicts_the_other() {
    let tried: Vec<f64> = (0..24).map(|step| 0.03 * 1.15_f64.powi(step)).collect();
    let errors =
        [0, 1].map(|release| Vec::from_iter(tried.iter().map(|own| carriage_error(release, &own.to_string()))));
    for (fitted, other) in [(0, 1), (1, 0)] {
        let best = (0..tried.len()).min_by(|a, b| errors[fitted][*a].total_cmp(&errors[fitted][*b])).unwrap();
        let [even, by_law] = ["1000", "None"].map(|mixing| carriage_error(other, mixing));
        println!(
            "release {fitted}: K = {:.2} m²/s fits within {:.2}, and predicts the other within {:.2}; even mixing {even:.2}, the law {by_law:.2}",
            tried[best], errors[fitted][best], errors[other][best]
        );
        assert!(errors[other][best] < even.min(by_law));
    }
}

/// The expected infections among so many others in an evenly mixed room, which has a length, a width and a volume.
fn outbreak(
    [length, width, volume]: [f64; 3],
    changes: f64,
    minutes: f64,
    (others, breathing): (f64, f64),
    quanta: f64,
) -> f64 {
    let room = rect([0.0, 0.0, length, width]);
    let run = finished(&format!(
        "air: (height: {}, air_changes: {changes}, quanta: {quanta}, mixing: 50), duration: {}, layout: [Floor(shape: {room})], groups: [{}]",
        volume / length / width,
        60.0 * minutes,
        seated("all", &room, [others + 1.0, 1.0], &format!("breathing: {breathing}"))
    ));
    air(&run).expected_infections
}

/// The emission at which so many of some people are infected, from one run: in a mixed room the risk is 1 − exp(−c E).
fn emission_for(infected: f64, others: f64, infections_at: impl Fn(f64) -> f64) -> f64 {
    10.0 * (1.0 - infected / others).ln() / (1.0 - infections_at(10.0) / others).ln()
}

#[test]
fn the_emission_that_fits_a_coach_predicts_a_minibus() {
    let quanta = emission_for(7.0, 46.0, |quanta| outbreak([11.3, 2.5, 60.4], 4.8, 200.0, (46.0, 0.5), quanta));
    let cases = outbreak([5.5, 2.5, 21.7], 9.6, 60.0, (17.0, 0.5), quanta);
    println!("the coach needs {quanta:.0} quanta an hour, which infect {cases:.1} in the minibus, against 2");
    assert_near(quanta, 36.0, 0.05);
    assert_near(cases, 1.2, 0.1);
}

#[test]
fn the_choir_needs_the_emission_that_was_published() {
    let [low, high] = [32.0, 52.0].map(|cases| {
        emission_for(cases, 60.0, |quanta| outbreak([18.0, 10.0, 810.0], 0.7, 150.0, (60.0, 1.0), quanta))
    });
    println!("the choir needs {low:.0} to {high:.0} quanta an hour, against 970 ± 390");
    assert_near(low, 530.0, 0.03);
    assert_near(high, 1400.0, 0.03);
}

#[test]
fn the_restaurant_is_missed_for_want_of_its_draught() {
    let strip = rect([0.0, 0.0, 3.0, 8.0]);
    let groups = [
        seated("ill", &rect([1.2, 3.7, 1.8, 4.3]), [1.0; 2], ""),
        seated("in the draught", &strip, [11.0, 0.0], ""),
        seated("outside it", &rect([3.0, 0.0, 17.0, 8.0]), [68.0, 0.0], ""),
    ];
    let cases = |quanta: f64| {
        let run = finished(&format!(
            "air: (air_changes: 0.7, quanta: {quanta}), duration: 4500, model: (individuals: false), layout: [Floor(shape: {})], groups: [{}]",
            rect([0.0, 0.0, 17.0, 8.0]),
            groups.concat()
        ));
        ["in the draught", "outside it"].map(|name| run.summary().group(name).unwrap().expected_infections.unwrap())
    };
    let quanta = (0..3).fold(100.0, |quanta, _| emission_for(5.0, 11.0, |_| cases(quanta)[0]) * quanta / 10.0);
    let [near, far] = cases(quanta);
    println!(
        "in the restaurant {quanta:.0} quanta an hour infect {near:.1} in the draught and {far:.1} outside it, against 5 and 0"
    );
    assert_near(near, 5.0, 0.02);
    assert!(far > 3.0, "the manual calls this a miss, and none of 68 would no longer be unlikely");
}
