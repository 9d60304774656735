//! Gates with a limit, the choice between them, and the figures of their queues.

use throng::{Outcome, Simulation};

use crate::common::{assert_near, start};
use crate::{advance, change, figure, hall};

const CROWD: &str = "crowds: [(shape: Rect(from: (2, 0), to: (12, 6)), people: 130)]";
const STREAM: &str = "sources: [(shape: Rect(from: (0, 0), to: (2, 2)), people: 220, duration: 200)]";

fn per_minute(run: &mut Simulation, counts: [&str; 2]) -> [f64; 2] {
    let [before, after] = [50.0, 110.0].map(|time| {
        advance(run, time);
        counts.map(|count| figure(run, count))
    });
    [0, 1].map(|which| after[which] - before[which])
}

/// Two of a list's entries, 1 m wide, at the far end of a hall.
fn pair(list: &str, rows: [f64; 2], rates: [f64; 2]) -> String {
    let entry = |which: usize| {
        let shape = format!("Rect(from: (20, {}), to: (21, {}))", rows[which], rows[which] + 1.0);
        format!(r#"(name: "{which}", shape: {shape}, per_minute: {}),"#, rates[which])
    };
    format!("{list}: [{}{}]", entry(0), entry(1))
}

#[test]
fn two_lanes_both_stay_busy_and_so_do_two_limited_exits() {
    for (rows, rates) in [([1.0, 3.0], [20.0, 40.0]), ([1.0, 12.0], [20.0, 40.0]), ([1.0, 12.0], [40.0, 20.0])] {
        for (people, model) in [(CROWD, ""), (STREAM, ""), (CROWD, "routing: Shortest, stress: 1")] {
            let plan = |length: f64, keys: &str, via: &str| {
                start(&format!(
                    r#"Plan(version: 1, model: ({model}), layout: [Floor(shape: Rect(from: (0, 0), to: ({length}, 14)))],
                        {keys}, groups: [(name: "all", via: [{via}], {people})])"#
                ))
            };
            let way_out = r#"exits: [(name: "out", shape: Rect(from: (28, 0), to: (29, 14)))]"#;
            let mut lanes = plan(28.0, &format!("{way_out}, {}", pair("stops", rows, rates)), r#"(any: ["0", "1"])"#);
            let mut exits = plan(20.0, &pair("exits", rows, rates), "");
            let served = per_minute(&mut lanes, ["/stops/0/people", "/stops/1/people"]);
            let left = per_minute(&mut exits, ["/exits/0/people", "/exits/1/people"]);
            println!("{rows:?} {people} {model}: {served:?} {left:?}");
            served
                .into_iter()
                .chain(left)
                .zip(rates.repeat(2))
                .for_each(|(found, rate)| assert_near(found, rate, 0.03));
        }
    }
}

#[test]
fn a_crowd_at_a_door_before_the_lanes_is_not_held_as_their_queue() {
    let [with, without] = [r#"(any: ["0", "1"])"#, ""].map(|via| {
        let mut run = hall(&format!(
            r#"{}, groups: [(name: "all", via: [{via}], crowds: [(shape: Rect(from: (0, 0), to: (9, 6)), people: 130)])],
            lines: [(name: "door", from: (10.1, 0), to: (10.1, 6))], events: [(at: 0, change: Together([
                Add(Wall(shape: Rect(from: (10, 0), to: (10.2, 2.5)))), Add(Wall(shape: Rect(from: (10, 3.5), to: (10.2, 6))))]))]"#,
            pair("stops", [1.0, 4.0], [20.0, 100.0])
        ));
        advance(&mut run, 40.0)
    });
    assert_near(with.line("door").unwrap().people, without.line("door").unwrap().people, 0.02);
    assert_near(with.peak_density, without.peak_density, 0.05);
}

#[test]
fn without_a_queue_people_take_the_nearer_lane() {
    let mut run = hall(
        r#"stops: [(name: "near", shape: Rect(from: (8, 0), to: (9, 2)), per_minute: 30),
            (name: "far", shape: Rect(from: (26, 4), to: (27, 6)), per_minute: 300)],
        groups: [(name: "all", via: [(any: ["near", "far"])],
            sources: [(shape: Rect(from: (0, 0), to: (2, 2)), people: 30, duration: 120)])]"#,
    );
    advance(&mut run, f64::INFINITY);
    assert!(figure(&run, "/stops/far/people") < 0.1);
    assert!(figure(&run, "/stops/near/mean_wait") < 0.5 && figure(&run, "/stops/near/longest_queue") < 0.5);
}

#[test]
fn people_go_on_to_a_second_lounge_when_the_first_is_full() {
    let mut run = hall(
        r#"stops: [(name: "near", shape: Rect(from: (8, 0), to: (12, 2))), (name: "far", shape: Rect(from: (20, 0), to: (28, 6)))],
        groups: [(name: "all", via: [(any: ["near", "far"], until: 200)],
            sources: [(shape: Rect(from: (0, 0), to: (2, 6)), people: 70, duration: 70)])]"#,
    );
    advance(&mut run, 150.0);
    let [near, far] = ["near", "far"].map(|stop| figure(&run, &format!("/stops/{stop}/people")));
    assert!((15.0..21.0).contains(&near) && near + far > 68.0, "{near} and {far}");
}

#[test]
fn the_mean_wait_and_the_longest_queue_are_those_of_a_steady_overload() {
    for [rate, inflow, seconds] in [[30.0, 60.0, 120.0], [20.0, 30.0, 200.0], [60.0, 90.0, 200.0]] {
        let mut run = hall(&format!(
            r#"stops: [(name: "desk", shape: Rect(from: (22, 2), to: (23, 4)), per_minute: {rate})],
            groups: [(name: "all", via: [(stop: "desk")],
                sources: [(shape: Rect(from: (0, 1), to: (2, 5)), people: {}, duration: {seconds})])]"#,
            inflow * seconds / 60.0
        ));
        advance(&mut run, f64::INFINITY);
        assert_near(figure(&run, "/stops/desk/mean_wait"), seconds / 2.0 * (inflow / rate - 1.0), 0.05);
        assert_near(figure(&run, "/stops/desk/longest_queue"), (inflow - rate) * seconds / 60.0, 0.05);
    }
}

#[test]
fn only_a_share_of_a_group_calls_at_a_shop() {
    for share in [0.0, 0.3, 1.0] {
        let mut run = hall(&format!(
            r#"stops: [(name: "shop", shape: Rect(from: (16, 0), to: (22, 3))), (name: "till", shape: Rect(from: (25, 0), to: (26, 6)))],
            groups: [(name: "all", speed_spread: 0.2, via: [(stop: "shop", wait: 100, share: {share}), (stop: "till", share: 0.5)],
                crowds: [(shape: Rect(from: (0, 0), to: (8, 6)), people: 30)])]"#
        ));
        assert!((advance(&mut run, 90.0).people.left - 30.0 * (1.0 - share)).abs() < 0.5);
        advance(&mut run, f64::INFINITY);
        assert!((figure(&run, "/stops/shop/people") - 30.0 * share).abs() < 0.1);
        assert_near(figure(&run, "/stops/till/people"), 15.0, 0.02);
    }
}

fn with_boat(keys: &str) -> Simulation {
    start(&format!(
        r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (30, 6)))], groups: [(name: "all", {CROWD})],
            exits: [(name: "boat", shape: Rect(from: (-1, 2), to: (0, 4)), {keys}),
                (name: "road", shape: Rect(from: (30, 2), to: (31, 3)))])"#
    ))
}

#[test]
fn an_exit_for_twenty_takes_twenty_each_time_that_it_is_opened() {
    for keys in ["closes_after: 20", "closes_after: 20, per_minute: 120"] {
        let mut run = with_boat(keys);
        advance(&mut run, 18.0);
        assert_near(figure(&run, "/exits/boat/people"), 20.0, 1e-4);
        change(&mut run, r#"OpenExit("boat")"#);
        let end = advance(&mut run, f64::INFINITY);
        assert_near(end.exit("boat").unwrap().people, 40.0, 1e-4);
        assert!(end.outcome == Some(Outcome::Cleared) && end.warnings.is_empty(), "{end:?}");
    }
}

#[test]
fn a_full_exit_opens_again_when_its_limit_is_taken_back() {
    let mut run = with_boat("closes_after: 5");
    advance(&mut run, 6.0);
    change(
        &mut run,
        r#"Exits([(name: "boat", shape: Rect(from: (-1, 2), to: (0, 4)), closes_after: 30),
            (name: "road", shape: Rect(from: (30, 2), to: (31, 3)))])"#,
    );
    assert_near(advance(&mut run, f64::INFINITY).exit("boat").unwrap().people, 30.0, 1e-4);
}

#[test]
fn a_slow_exit_is_no_jam_and_does_not_slow_the_free_one() {
    let [closed, slow] = ["open: false", "per_minute: 2"].map(|keys| advance(&mut with_boat(keys), f64::INFINITY));
    assert_near(slow.exit("road").unwrap().flow, closed.exit("road").unwrap().flow, 0.05);
    assert!(slow.egress_time.unwrap() < 1.25 * closed.egress_time.unwrap(), "{slow:?}");
}

#[test]
fn a_short_queue_spread_thinly_along_a_wide_desk_has_its_whole_wait() {
    for people in [3.0, 6.0, 12.0] {
        let mut simulation = crate::common::start(&format!(
            r#"Plan(version: 1, model: (individuals: false), cell_size: 0.5, layout: [Floor(shape: Rect(from: (0, 0), to: (20, 20)))],
                exits: [(name: "out", shape: Rect(from: (0, 19), to: (20, 20)))],
                stops: [(name: "desk", shape: Rect(from: (0, 10), to: (20, 12)), per_minute: 2)],
                groups: [(name: "all", via: [(stop: "desk")],
                    sources: [(shape: Rect(from: (0, 0), to: (20, 2)), people: {people}, duration: 60)])])"#
        ));
        simulation.run_until(600.0);
        let wait = crate::common::results(&simulation)["stops"]["desk"]["mean_wait"].as_f64().unwrap();
        // They come evenly over a minute, and are served evenly at 30 s each.
        let exact = (30.0 * people - 60.0) / 2.0;
        assert!((wait - exact).abs() < 6.0, "{wait} s for {exact} s with {people} people");
    }
}
