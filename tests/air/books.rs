//! Nothing is lost, and nothing passes a tall wall.

use crate::common::{assert_near, results};
use crate::{air, cells, dose, finished, rect, seated, started, turned};

/// Two halves of a room, with a spreader in the first. `between` has items, with `{}` for a box that is 1 cm thick.
fn halves(degrees: f64, between: &str, more: &str) -> String {
    let shape = |area: [f64; 4]| turned(area, degrees);
    let between =
        between.replace("{door}", &shape([5.0, 2.5, 5.3, 3.5])).replace("{}", &shape([5.13, -1.0, 5.14, 7.0]));
    let groups = seated("ill", &shape([4.3, 2.0, 5.1, 4.0]), [2.0; 2], "")
        + &seated("well", &shape([5.17, 0.0, 10.0, 6.0]), [15.0, 0.0], "");
    format!(
        "duration: 900, air: (), layout: [Floor(shape: {}), {between}], groups: [{groups}], {more}",
        shape([0.0, 0.0, 10.0, 6.0])
    )
}

#[test]
fn nothing_passes_a_closed_wall_1_cm_thick() {
    for degrees in [0.0, 7.0, 30.0, 45.0, 90.0] {
        for more in ["", "cell_size: 0.5", "model: (individuals: false)"] {
            let [open, door, shut] = ["", "Wall(shape: {}), Erase(shape: {door})", "Wall(shape: {})"]
                .map(|between| air(&finished(&halves(degrees, between, more))));
            assert_eq!([shut.mean_dose, shut.close_dose], [0.0; 2], "at {degrees}°");
            assert!((0.3..0.9).contains(&(door.mean_dose / open.mean_dose)), "{door:?} against {open:?} at {degrees}°");
        }
    }
}

#[test]
fn a_low_wall_stops_nothing() {
    for degrees in [0.0, 7.0, 30.0, 45.0] {
        let shape = |area: [f64; 4]| turned(area, degrees);
        let groups = seated("ill", &shape([3.5, 2.0, 4.5, 4.0]), [2.0; 2], "")
            + &seated("well", &shape([5.5, 0.0, 10.0, 6.0]), [15.0, 0.0], "");
        let [open, low] =
            [String::new(), format!("Wall(shape: {}, low: true)", shape([4.85, -1.0, 5.15, 7.0]))].map(|wall| {
                let layout = format!("Floor(shape: {}), {wall}", shape([0.0, 0.0, 10.0, 6.0]));
                air(&finished(&format!(
                    "duration: 900, air: (), model: (individuals: false), layout: [{layout}], groups: [{groups}]"
                )))
            });
        assert_near(low.mean_dose, open.mean_dose, 0.005);
        assert_near(low.close_dose, open.close_dose, 0.03);
        assert!(open.close_dose > 0.0);
    }
}

#[test]
fn a_door_passes_the_same_wherever_it_lies_in_the_mesh() {
    let doses = [0.0, 7.0, 22.5, 45.0].map(|degrees| {
        dose(
            &finished(&halves(degrees, "Wall(shape: {}), Erase(shape: {door})", "model: (individuals: false)")),
            "well",
        )
    });
    println!("through a door: {:.3?}", doses.map(|own| own / doses[0]));
    doses.into_iter().for_each(|own| assert_near(own, doses[0], 0.1));
}

#[test]
fn a_wall_that_is_drawn_later_keeps_clean_air_clean() {
    let mut run = started(&halves(30.0, "Wall(shape: {})", ""));
    let pillar = format!("Add(Wall(shape: {}))", turned([3.0, 0.0, 5.13, 1.9], 30.0));
    for (time, change) in
        [(100.0, &*pillar), (200.0, "CellSize(0.4)"), (300.0, "CellSize(0.2)"), (400.0, "Air(height: 5)")]
    {
        run.run_until(time);
        run.apply(&change.parse().unwrap()).unwrap();
    }
    run.run_until(500.0);
    assert_eq!(dose(&run, "well"), 0.0);
}

/// Seeded edits of every kind that touches the air. With `is_sealed`, nothing removes any quanta.
fn edited(seed: u32, is_sealed: bool) -> throng::Simulation {
    let mut state = f64::from(seed) * 0.618;
    let mut next = || {
        state = (state * 997.13 + 0.377).fract();
        state
    };
    // A sealed room is summed cell by cell, so its cells must be whole.
    let snap = |metres: f64| if is_sealed { (2.0 * metres).round() / 2.0 } else { metres };
    let sizes = if is_sealed { [0.125, 0.25, 0.5] } else { [0.2, 0.25, 0.3] };
    let rates = if is_sealed { "air_changes: 0, decay: 0, deposition: 0" } else { "" };
    let groups = seated("all", &rect([0.0, 0.0, 3.0, 8.0]), [10.0, 3.0], "");
    let mut run = started(&format!(
        "air: (quanta: 360, {rates}), layout: [Floor(shape: {})], groups: [{groups}]",
        rect([0.0, 0.0, 12.0, 8.0])
    ));
    for _ in 0..12 {
        run.run_until(run.time() + 5.0 + 80.0 * next());
        let [x, y] = [3.5 + 7.0 * next(), 6.0 * next()].map(snap);
        let shape = rect([x, y, x + 0.5 * (1.0 + 4.0 * next()).floor(), y + 0.5 * (1.0 + 4.0 * next()).floor()]);
        let change = match (next() * if is_sealed { 4.0 } else { 8.0 }) as u8 {
            0 => format!("Add(Wall(shape: {shape}))"),
            1 => format!("Add(Floor(shape: {}))", rect([11.0, -2.0 * next(), 13.0 + 5.0 * next(), 3.0].map(snap))),
            2 => format!("Add(Erase(shape: {}))", rect([3.0, 0.0, x, 8.0])),
            3 => format!("CellSize({})", sizes[(3.0 * next()) as usize]),
            4 => format!("Add(Ventilation(shape: {shape}, air_changes: 40, height: {}))", 2.0 + 6.0 * next()),
            5 => format!(r#"AirCleaners([(name: "unit", shape: {shape}, per_hour: 5000)])"#),
            6 => format!("AirChanges({})", 10.0 * next()),
            _ => format!("Air(quanta: 360, height: {})", 2.0 + 3.0 * next()),
        };
        run.apply(&change.parse().unwrap()).unwrap();
    }
    run.run_until((run.time() / 5.0).ceil() * 5.0 + 60.0);
    run
}

#[test]
fn what_was_given_off_is_in_the_air_or_has_been_removed_whatever_is_edited() {
    for seed in 1..=8 {
        let run = edited(seed, false);
        let air = air(&run);
        assert_near(air.quanta_given_off, 0.3 * run.time().round(), 1e-9);
        assert_near(air.quanta_airborne + air.quanta_removed, air.quanta_given_off, 1e-9);
        assert!(
            air.quanta_removed > 0.05 * air.quanta_given_off && run.snapshot().quanta.iter().all(|level| *level >= 0.0)
        );
    }
}

#[test]
fn the_field_of_a_sealed_room_holds_all_of_it() {
    for seed in 1..=8 {
        let run = edited(seed, true);
        let levels = cells(&run, &run.snapshot().quanta);
        let held = levels.iter().map(|(_, level)| level).sum::<f64>() * run.summary().cell_size.powi(2) * 3.0;
        assert_near(held, 0.3 * run.time(), 0.005);
        assert_near(air(&run).quanta_airborne, 0.3 * run.time().round(), 1e-9);
    }
}

#[test]
fn the_air_changes_nothing_else() {
    let keys = format!(
        r#"layout: [Floor(shape: {})], exits: [(name: "door", shape: {})], groups: [(name: "all", crowds: [(shape: {}, people: 90, spreaders: 4)],
        sources: [(shape: {}, people: 10, duration: 20)])]"#,
        rect([0.0, 0.0, 12.0, 8.0]),
        rect([12.0, 3.0, 13.0, 4.2]),
        rect([3.0, 0.0, 9.0, 8.0]),
        rect([0.0, 0.0, 2.0, 2.0])
    );
    let [mut plain, mut aired] =
        ["", "air: (),"].map(|air| crate::common::start(&format!("Plan(version: 1, {air} {keys})")));
    let painted = format!("Add(Ventilation(shape: {}, height: 9))", rect([2.0, 2.0, 20.0, 5.0]));
    for (time, change) in [(7.0, "Masks(mask: Ffp2, masked: 0.4)"), (11.0, &painted), (16.0, "AirChanges(7)")] {
        aired.run_until(time);
        aired.apply(&change.parse().unwrap()).unwrap();
    }
    [&mut plain, &mut aired].into_iter().for_each(|run| run.run_until(f64::INFINITY));
    let [plain, aired] = [&plain, &aired].map(results);
    assert!(plain.get("air").is_none() && aired["air"]["mean_dose"].as_f64().unwrap() > 0.0);
    for key in ["egress_time", "people", "exits", "peak_density", "steps"] {
        assert_eq!(plain[key], aired[key], "{key}");
    }
    assert_near(aired["mean_exposure"].as_f64().unwrap(), plain["mean_exposure"].as_f64().unwrap(), 0.002);
}
