//! Breathing as people walk and wait, as individuals and as a density, and at close range.

use crate::common::assert_near;
use crate::{HOUR, air, dose, finished, last, rect, seated};

/// People walk through a hall past some spreaders, queue at a desk, wait in a lounge and leave.
fn hall(more: &str) -> String {
    // Each has a place of their own, or the places that individuals are dealt would decide the doses.
    let staff = (2..29)
        .step_by(4)
        .map(f64::from)
        .map(|x| seated(&format!("at {x}"), &rect([x, 9.0, x + 0.5, 9.5]), [1.0; 2], ""));
    format!(
        r#"air: (quanta: 3000), layout: [Floor(shape: {})], exits: [(name: "out", shape: {})], {more},
        stops: [(name: "desk", shape: {}, per_minute: 10), (name: "lounge", shape: {})],
        groups: [{} (name: "visitors", mask: Surgical, masked: 0.5, speed_spread: 0.2, via: [(stop: "desk"), (stop: "lounge", wait: 300)],
            sources: [(shape: {}, people: 100, start: 300, duration: 400)])]"#,
        rect([0.0, 0.0, 30.0, 10.0]),
        rect([30.0, 4.0, 31.0, 6.0]),
        rect([14.0, 4.0, 15.0, 6.0]),
        rect([19.0, 0.0, 28.0, 10.0]),
        staff.collect::<String>(),
        rect([0.0, 3.0, 2.0, 7.0])
    )
}

#[test]
fn individuals_and_the_density_agree() {
    let class = |more: &str| {
        let class = seated("all", &rect([0.0, 0.0, 9.0, 7.0]), [28.0, 4.0], "");
        format!("air: (quanta: 100), layout: [Floor(shape: {})], groups: [{class}], {more}", rect([0.0, 0.0, 9.0, 7.0]))
    };
    for (name, plan) in [("a hall", &hall as &dyn Fn(&str) -> String), ("a class", &class)] {
        let [apart, density] = [true, false].map(|is| finished(&plan(&format!("model: (individuals: {is})"))));
        assert!(!apart.journeys().is_empty() && density.journeys().is_empty());
        let [apart, density] = [air(&apart), air(&density)];
        let pairs = [
            [apart.mean_dose, density.mean_dose],
            [apart.expected_infections_range[0], density.expected_infections_range[0]],
        ];
        println!(
            "individuals over the density in {name}: {:.3?}, close {:.2}",
            pairs.map(|[a, b]| a / b),
            apart.close_dose / density.close_dose
        );
        pairs.into_iter().for_each(|[a, b]| assert_near(a, b, 0.05));
        // At doses that infect many, it also counts how they are shared out, and a density's queue has no order.
        println!("  and at high doses {:.3}", apart.expected_infections / density.expected_infections);
        assert_near(apart.expected_infections, density.expected_infections, 0.08);
    }
}

#[test]
fn each_journey_has_its_dose_and_their_risks_are_the_expected_infections() {
    let run = finished(&hall("seed: 3").replace("mask: Surgical, masked: 0.5,", ""));
    let doses: Vec<f64> = run.journeys().iter().filter(|own| own.group == "visitors").map(|own| own.dose).collect();
    assert_near(doses.iter().sum::<f64>() / 100.0, dose(&run, "visitors"), 1e-9);
    let risks = |scale: f64| doses.iter().map(|dose| 1.0 - (-scale * dose).exp()).sum::<f64>();
    let found = air(&run);
    assert_near(found.expected_infections, risks(1.0), 1e-6);
    assert_near(found.expected_infections_range[1], risks(10.0), 1e-6);
    assert!(found.expected_infections < 100.0 * (1.0 - (-found.mean_dose).exp()), "the mean dose overstates the risk");
}

#[test]
fn walkers_breathe_more_than_those_who_sit() {
    for individuals in [true, false] {
        let co2 = |habits: &str| {
            let run = finished(&format!(
                r#"air: (air_changes: 0, mixing: 10), duration: 60, areas: [(name: "all", shape: Rect(from: (0, 0), to: (150, 4)))], model: (individuals: {individuals}), layout: [Floor(shape: {})],
                exits: [(name: "out", shape: {})], groups: [(name: "all", crowds: [(shape: {}, people: 8)], {habits})]"#,
                rect([0.0, 0.0, 150.0, 4.0]),
                rect([150.0, 0.0, 151.0, 4.0]),
                rect([0.0, 0.0, 20.0, 4.0])
            ));
            (last(&run, "co2:all") - 440.0) * 1800.0 / 0.042e6 / 8.0 * 60.0
        };
        assert_near(co2(""), 1.24, 0.03);
        assert_near(co2("standing: true"), 0.5, 0.005);
        assert_near(co2("breathing: 2"), 2.0, 0.005);
    }
}

#[test]
fn the_close_dose_follows_the_measured_dilution() {
    for (metres, dilution) in [(1.0, 122.0), (1.5, 407.0), (1.9, 823.0), (2.3, f64::INFINITY)] {
        let person =
            |name: &str, x: f64, spreaders: f64| seated(name, &rect([x, 2.0, x + 0.3, 2.3]), [0.5, spreaders], "");
        let groups = person("ill", 2.0, 0.5) + &person("well", 2.0 + metres, 0.0);
        let run = finished(&format!(
            "air: (), cell_size: 0.1, duration: 360, model: (individuals: false), layout: [Floor(shape: {})], groups: [{groups}]",
            rect([0.0, 0.0, 6.0, 4.0])
        ));
        let (found, exact) = (air(&run).close_dose, 0.5 * 360.0 / HOUR * (0.5 * 2.7 / 0.56) / dilution);
        // A part of the boxes that are 1.9 m apart is beyond the reach of 2 m.
        assert!(
            found <= 1.1 * exact && found >= exact * if metres < 1.8 { 0.95 } else { 0.7 },
            "{found} against {exact}"
        );
    }
}

#[test]
fn the_close_dose_notices_crowding_and_the_rooms_does_not() {
    let [loose, tight] = [[0.0, 0.0, 10.0, 8.0], [3.0, 2.0, 7.0, 6.0]].map(|area| {
        let groups = seated("all", &rect(area), [48.0, 3.0], "");
        air(&finished(&format!(
            "air: (mixing: 50), duration: 600, layout: [Floor(shape: {})], groups: [{groups}]",
            rect([0.0, 0.0, 10.0, 8.0])
        )))
    });
    assert_near(tight.mean_dose, loose.mean_dose, 0.01);
    assert!((3.0..5.0).contains(&(tight.close_dose / loose.close_dose)), "{tight:?} against {loose:?}");
}

#[test]
fn breathing_less_often_at_rest_moves_no_result() {
    let [quick, plain] = [true, false].map(|is| {
        let groups = seated("all", &rect([0.0, 0.0, 9.0, 7.0]), [28.0, 1.0], "");
        air(&finished(&format!(
            "air: (), duration: 600, model: (accelerations: {is}), layout: [Floor(shape: {})], groups: [{groups}]",
            rect([0.0, 0.0, 9.0, 7.0])
        )))
    });
    assert_near(quick.mean_dose, plain.mean_dose, 1e-4);
    assert_near(quick.close_dose, plain.close_dose, 1e-4);
}

#[test]
fn a_flights_spreader_doses_that_flight_most() {
    let run = finished(&format!(
        r#"air: (), cell_size: 0.5, layout: [Floor(shape: {})], stops: [(name: "west", shape: {}), (name: "east", shape: {})],
        exits: [(name: "1", shape: {}), (name: "2", shape: {})], gates: [(name: "W", lounge: "west", exit: "1"), (name: "E", lounge: "east", exit: "2")],
        schedule: (departing: (entrances: [(shape: {})], mask: Cloth, immune: 0.5, show_up: Table(points: [(3000, 0), (2400, 1)])),
            flights: [(name: "ill", departs: 3000, people: 21, spreaders: 1, gate: "W"), (name: "well", departs: 3000, people: 20, gate: "E")])"#,
        rect([0.0, 0.0, 40.0, 8.0]),
        rect([1.0, 1.0, 8.0, 7.0]),
        rect([32.0, 1.0, 39.0, 7.0]),
        rect([-1.0, 3.0, 0.0, 5.0]),
        rect([40.0, 3.0, 41.0, 5.0]),
        rect([19.0, 0.0, 21.0, 2.0])
    ));
    let summary = run.summary();
    let [ill, well] = ["ill", "well"].map(|name| summary.flight(name).unwrap());
    assert!(ill.mean_dose.unwrap() > 50.0 * well.mean_dose.unwrap() && well.mean_dose.unwrap() > 0.0);
    assert_near(ill.expected_infections.unwrap(), 10.0 * ill.mean_dose.unwrap(), 0.01);
    assert_near(ill.mean_dose.unwrap() + well.mean_dose.unwrap(), 2.0 * air(&run).mean_dose, 1e-9);
}
