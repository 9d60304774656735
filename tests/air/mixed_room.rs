//! A room whose air is evenly mixed, against the closed form.

use crate::common::assert_near;
use crate::{HOUR, air, cells, dose, finished, last, rect, seated, started};

const ROOM: [f64; 4] = [0.0, 0.0, 10.0, 8.0];

/// What builds up in so many hours from a source of one an hour and a m³, and its sum over that time.
fn build_up(rate: f64, hours: f64) -> [f64; 2] {
    let level = -(-rate * hours).exp_m1() / rate;
    [level, (hours - level) / rate]
}

fn room(air: &str, groups: &str, more: &str) -> String {
    let shape = rect(ROOM);
    format!(
        r#"air: ({air}), layout: [Floor(shape: {shape})], areas: [(name: "room", shape: {shape})], groups: [{groups}], {more}"#
    )
}

#[test]
fn quanta_dose_and_co2_follow_the_closed_form_with_masks_filters_and_a_cleaner() {
    let masks =
        [("None", 1.0, 0.0, 0.0), ("Cloth", 1.0, 0.35, 0.2), ("Surgical", 0.5, 0.6, 0.5), ("Ffp2", 1.0, 0.85, 0.87)];
    let airs = [(2.0, 0.0, 0.0, 3.0), (0.0, 0.0, 600.0, 2.5), (12.0, 4.0, 0.0, 6.0), (0.3, 1.0, 300.0, 3.0)];
    let mut worst = 0.0_f64;
    for (case, ((mask, masked, out, inwards), (changes, filtered, cleaned, height))) in
        masks.into_iter().zip(airs).enumerate()
    {
        for individuals in [true, false] {
            let habits = format!("mask: {mask}, masked: {masked}, breathing: 0.6, immune: 0.25");
            let cleaner = format!(
                r#"air_cleaners: [(name: "unit", shape: {}, per_hour: {cleaned})]"#,
                rect([8.0, 6.0, 8.5, 6.5])
            );
            let mut run = started(&room(
                &format!("height: {height}, air_changes: {changes}, filtered: {filtered}, mixing: 50, quanta: 300"),
                &seated("class", &rect([1.0, 1.0, 7.0, 7.0]), [18.0, 2.0], &habits),
                &format!("{cleaner}, duration: 7200, model: (individuals: {individuals})"),
            ));
            for seconds in [300.0, 1800.0, 7200.0] {
                run.run_until(seconds);
                let volume = 80.0 * height;
                let source = 2.0 * 300.0 * (1.0 - masked * out) / volume;
                let [level, summed] =
                    build_up(changes + filtered + cleaned / volume + 0.93, seconds / HOUR).map(|own| own * source);
                let co2 = 18.0 * 0.6 * 0.042e6 / volume * build_up(f64::max(changes, 1e-9), seconds / HOUR)[0];
                let risk = |scale: f64, stopped: f64| 1.0 - (-scale * 0.6 * summed * (1.0 - stopped)).exp();
                let infections =
                    |scale: f64| 16.0 * 0.75 * (masked * risk(scale, inwards) + (1.0 - masked) * risk(scale, 0.0));
                let (found, quanta) = (air(&run), cells(&run, &run.snapshot().quanta));
                let pairs = [
                    (quanta[0].1, level),
                    (quanta[quanta.len() / 2].1, level),
                    (found.mean_dose, 0.6 * summed * (1.0 - masked * inwards)),
                    (found.peak_co2 - 440.0, co2),
                    (last(&run, "co2:room") - 440.0, co2),
                    (found.expected_infections, infections(1.0)),
                    (found.expected_infections_range[0], infections(0.1)),
                    (found.expected_infections_range[1], infections(10.0)),
                ];
                for (which, (found, exact)) in pairs.into_iter().enumerate() {
                    worst = worst.max((found / exact - 1.0).abs());
                    assert!(worst < 0.01, "case {case}, figure {which} at {seconds} s: {found} against {exact}");
                }
            }
        }
    }
    println!("an evenly mixed room is within {:.2}% of the closed form", 100.0 * worst);
}

#[test]
fn co2_agrees_with_caimira() {
    let people = seated("all", &rect(ROOM), [5.0, 0.0], "breathing: 0.51");
    let mut run = started(&room("height: 2.5, air_changes: 0.25", &people, "duration: 14400"));
    for (hours, ppm) in (1..).zip([914.0, 1283.0, 1571.0, 1794.0]) {
        run.run_until(f64::from(hours) * HOUR);
        assert_near(last(&run, "co2:room"), ppm, 0.002);
    }
    assert_near(run.summary().area("room").unwrap().peak_co2.unwrap(), 1794.0, 0.002);
}

#[test]
fn a_fuller_room_is_no_safer() {
    let [(few, few_co2), (many, many_co2)] = [10.0, 40.0].map(|people| {
        let groups = seated("spreader", &rect([4.7, 3.7, 5.3, 4.3]), [1.0; 2], "")
            + &seated("class", &rect(ROOM), [people, 0.0], "");
        let run = finished(&room("", &groups, ""));
        (air(&run), last(&run, "co2:room") - 440.0)
    });
    assert_near(many.mean_dose, few.mean_dose, 0.05);
    assert_near(many.expected_infections, 4.0 * few.expected_infections, 0.05);
    assert_near(many_co2, few_co2 * 41.0 / 11.0, 0.001);
}

#[test]
fn the_next_shift_inhales_what_the_spreaders_left() {
    let shift = |name: &str, spreaders: f64| seated(name, &rect(ROOM), [5.0, spreaders], "");
    let change = format!("duration: 7200, events: [(at: 3600, change: Groups([{}]))]", shift("second", 0.0));
    let run = finished(&room("mixing: 50", &shift("first", 5.0), &change));
    let [kept, _] = build_up(2.93, 1.0);
    assert_near(dose(&run, "second"), 0.5 * (5.0 * 2.7 / 240.0 * kept) * kept, 0.01);
}

#[test]
fn each_room_has_its_own_height_and_air_changes_which_an_event_changes() {
    let [west, east] = [[0.0, 0.0, 5.0, 4.0], [5.2, 0.0, 10.2, 4.0]].map(rect);
    let groups = seated("west", &west, [4.0, 0.0], "") + &seated("east", &east, [4.0, 0.0], "");
    let mut run = started(&format!(
        r#"air: (), duration: 21600, groups: [{groups}], areas: [(name: "west", shape: {west}), (name: "east", shape: {east})],
        layout: [Ventilation(shape: Rect(from: (5.1, -9), to: (30, 9)), air_changes: 6, height: 8), Floor(shape: {west}), Floor(shape: {east})],
        events: [(at: 10800, change: Add(Ventilation(shape: {east}, air_changes: 3))), (at: 10800, change: AirChanges(4))]"#
    ));
    for (seconds, supplies) in [(10790.0, [120.0, 960.0]), (21600.0, [240.0, 480.0])] {
        run.run_until(seconds);
        for (name, supply) in ["co2:west", "co2:east"].into_iter().zip(supplies) {
            assert_near(last(&run, name) - 440.0, 4.0 * 0.5 * 0.042e6 / supply, 0.005);
        }
    }
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&run.summary().to_json()).unwrap()["walkable_area"]
            .as_f64()
            .map(f64::round),
        Some(40.0)
    );
}
