//! Stops with a rate, and stops with a wait.

use throng::{Outcome, Simulation};

use crate::common::{assert_near, results};
use crate::{advance, change, figure, hall};

const DESK: &str = "Rect(from: (14, 2), to: (15.5, 4))";
const LOUNGE: &str = "Rect(from: (18, 0), to: (26, 6))";

fn crowd(name: &str, people: f64, more: &str) -> String {
    format!(r#"(name: "{name}", {more}, crowds: [(shape: Rect(from: (0, 0), to: (10, 6)), people: {people})]),"#)
}

/// People a minute through the stop `desk`, and out of the hall, between two times.
fn rates(run: &mut Simulation, [from, to]: [f64; 2]) -> [f64; 2] {
    let mut counts = |time| [advance(run, time).time, figure(run, "/stops/desk/people"), figure(run, "/people/left")];
    let (first, last) = (counts(from), counts(to));
    [1, 2].map(|count| 60.0 * (last[count] - first[count]) / (last[0] - first[0]))
}

#[test]
fn a_stop_passes_its_rate_while_it_has_a_queue() {
    for (per_minute, people, keys) in [
        (6.0, 30.0, "model: (individuals: false),"),
        (40.0, 100.0, ""),
        (90.0, 160.0, ""),
        (40.0, 100.0, "cell_size: 0.5, model: (stress: 1),"),
        (40.0, 100.0, "model: (routing: Straight, scheme: LaxFriedrichs, speed_law: Cubic),"),
    ] {
        let groups = ["one", "other"].map(|name| crowd(name, people / 2.0, r#"via: [(stop: "desk")]"#)).concat();
        let mut run = hall(&format!(
            r#"{keys} stops: [(name: "desk", shape: {DESK}, per_minute: {per_minute})], groups: [{groups}]"#
        ));
        let [served, out] = rates(&mut run, [45.0, 90.0]);
        println!("{per_minute} a minute {keys}: served {served:.2}, out {out:.2}");
        assert_near(served, per_minute, 0.02);
        // Lax-Friedrichs smears people so far that the flow downstream has not settled yet.
        assert_near(out, per_minute, if keys.contains("Lax") { 0.1 } else { 0.02 });
    }
}

#[test]
fn a_queue_forms_before_the_stop_and_a_slow_one_is_no_jam() {
    let mut run = hall(&format!(
        r#"cell_size: 0.5, stops: [(name: "desk", shape: {DESK}, per_minute: 4)], groups: [{}],
           areas: [(name: "before", shape: Rect(from: (12.5, 2), to: (14, 4))),
                   (name: "after", shape: Rect(from: (19, 1), to: (22, 5)))]"#,
        crowd("all", 40.0, r#"via: [(stop: "desk")]"#)
    ));
    let end = advance(&mut run, f64::INFINITY);
    assert_eq!(end.outcome, Some(Outcome::Cleared));
    assert_near(end.egress_time.unwrap(), 39.5 * 15.0 + 15.0, 0.02);
    let [before, after] = ["before", "after"].map(|area| figure(&run, &format!("/areas/{area}/peak_density")));
    assert!((2.0..3.0).contains(&before) && after < 0.3, "a queue is dense but does not press: {before}, {after}");
}

#[test]
fn a_new_rate_acts_at_once() {
    let stops = |rate: f64| format!(r#"[(name: "desk", shape: {DESK}, per_minute: {rate})]"#);
    let group = crowd("all", 100.0, r#"via: [(stop: "desk")]"#);
    let mut run = hall(&format!("stops: {}, groups: [{group}]", stops(10.0)));
    advance(&mut run, 30.0);
    change(&mut run, &format!("Stops({})", stops(60.0)));
    assert_near(rates(&mut run, [30.0, 60.0])[0], 60.0, 0.02);
}

fn with_lounge(visit: &str, people: f64) -> Simulation {
    let group = crowd("all", people, &format!(r#"via: [(stop: "lounge", {visit})]"#));
    hall(&format!(r#"stops: [(name: "lounge", shape: {LOUNGE})], groups: [{group}]"#))
}

#[test]
fn a_wait_holds_people_for_the_stated_time() {
    let [short, long] = ["wait: 30", "wait: 130"].map(|visit| {
        let mut run = with_lounge(visit, 30.0);
        assert!(advance(&mut run, 35.0).people.left < 1e-3);
        assert_eq!(advance(&mut run, f64::INFINITY).outcome, Some(Outcome::Cleared));
        figure(&run, "/time_50")
    });
    assert_near(long - short, 100.0, 0.002);
    // The middle person walks 13 m to the lounge, and 8 m from its middle.
    assert_near(short, 30.0 + 21.0 / 1.34, 0.03);
}

#[test]
fn a_wait_until_a_time_lets_everyone_go_then() {
    let mut run = with_lounge("wait: 10, until: 200", 60.0);
    let before = advance(&mut run, 199.8);
    assert!(before.outcome.is_none() && before.people.left < 1e-3, "{before:?}");
    assert!((205.0..215.0).contains(&advance(&mut run, f64::INFINITY).egress_time.unwrap()));
}

#[test]
fn those_who_do_not_fit_in_a_lounge_wait_before_it_and_board_too() {
    let mut run = with_lounge("until: 100", 220.0);
    assert!(advance(&mut run, 99.0).people.left < 1e-3);
    let end = advance(&mut run, f64::INFINITY);
    assert!(end.outcome == Some(Outcome::Cleared) && end.peak_density <= 7.0001, "{end:?}");
    assert!(end.people.left > 219.4 && figure(&run, "/stops/lounge/people") < 130.0, "{end:?}");
}

#[test]
fn stops_are_called_at_in_order() {
    let mut run = hall(&format!(
        r#"stops: [(name: "desk", shape: {DESK}), (name: "lounge", shape: {LOUNGE})], groups: [{}],
           lines: [(name: "between", from: (17, 0), to: (17, 6))]"#,
        crowd("all", 6.0, r#"via: [(stop: "lounge", until: 30), (stop: "desk", until: 60), (stop: "lounge")]"#)
    ));
    for (time, beyond) in [(29.0, 6.0), (59.0, 0.0), (f64::INFINITY, 6.0)] {
        assert!((advance(&mut run, time).line("between").unwrap().people - beyond).abs() < 0.05, "at {time} s");
    }
    assert_near(figure(&run, "/stops/lounge/people"), 12.0, 0.01);
}

#[test]
fn exposure_and_spreaders_survive_a_queue_and_a_wait() {
    let mut run = hall(&format!(
        r#"stops: [(name: "desk", shape: {DESK}, per_minute: 60), (name: "lounge", shape: {LOUNGE})],
           groups: [(name: "all", via: [(stop: "desk"), (stop: "lounge", wait: 5, until: 80)],
                     crowds: [(shape: Rect(from: (0, 0), to: (10, 6)), people: 40, spreaders: 10)])],
           events: [(at: 79, change: Strength(0))]"#
    ));
    // A mixed crowd follows the exact law only if it keeps both its levels and its spreaders.
    let before_leaving = advance(&mut run, 79.5).mean_exposure;
    assert_near(before_leaving, 1.0 - (-0.02 * 0.25 * 79.0_f64).exp(), 0.01);
    assert_near(advance(&mut run, f64::INFINITY).mean_exposure, before_leaving, 1e-4);
}

#[test]
fn those_who_wait_move_on_when_their_visit_is_deleted() {
    let mut run = with_lounge("until: 3000", 30.0);
    advance(&mut run, 30.0);
    change(&mut run, &format!("Together([Groups([{}]), Stops([])])", crowd("all", 30.0, "via: []")));
    let end = advance(&mut run, f64::INFINITY);
    assert!(end.egress_time.unwrap() < 45.0 && end.people.entered == 30.0, "{end:?}");
}

#[test]
fn a_queue_is_one_smooth_heap_and_a_line_through_it_counts_everyone() {
    let mut run = crate::common::start(
        r#"Plan(version: 1, model: (individuals: false), layout: [Floor(shape: Rect(from: (0, 0), to: (20, 16)))],
            exits: [(name: "out", shape: Rect(from: (8, 16), to: (12, 17)))],
            stops: [(name: "desk", shape: Rect(from: (8, 13), to: (12, 16)), per_minute: 40)],
            groups: [(name: "all", via: [(stop: "desk")],
                      sources: [(shape: Rect(from: (12, 0), to: (18, 2)), people: 160, duration: 80)])],
            lines: [(name: "through", from: (20, 11.5), to: (0, 11.5))])"#,
    );
    let end = advance(&mut run, 95.0);
    let (density, columns) = (run.snapshot().density, end.cells[0]);
    let is_dense = |cell: usize| density[cell] > 1.5;
    // A heap with no fingers is entered and left only once along each row below the stop.
    let edges =
        |row: usize| (row * columns + 1..(row + 1) * columns).filter(|&c| is_dense(c) != is_dense(c - 1)).count();
    assert!(edges(46) == 2 && (0..52).all(|row| edges(row) <= 2), "{:?}", (0..52).map(edges).collect::<Vec<_>>());
    let before_line = density[..46 * columns].iter().sum::<f32>() / 16.0;
    assert_near(end.line("through").unwrap().people, 160.0 - f64::from(before_line), 1e-4);
}

#[test]
fn lounges_and_queues_give_the_same_bits_on_any_number_of_threads() {
    // Five lounges lie on tiles of their own, and the last overlaps two of them.
    let spans = [[4.5, 7.5], [8.5, 11.5], [12.5, 15.5], [16.5, 19.5], [20.5, 23.5], [18.0, 22.0]];
    let [mut stops, mut groups] = [String::new(), String::new()];
    for (number, [from, to]) in spans.into_iter().enumerate() {
        let y = number as f64;
        stops += &format!(
            r#"(name: "lounge {number}", shape: Rect(from: ({from}, 0), to: ({to}, 3))),
            (name: "desk {number}", shape: Rect(from: (27, {y}), to: (28, {})), per_minute: 6),"#,
            y + 1.0
        );
        groups += &format!(
            r#"(name: "{number}", via: [(stop: "lounge {number}", wait: 15), (stop: "desk {number}")],
            sources: [(shape: Rect(from: (0, 0), to: (3, 6)), people: 8, duration: 20)]),"#
        );
    }
    let [one, two, five] = [1, 2, 5].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let mut run = hall(&format!("cell_size: 0.25, stops: [{stops}], groups: [{groups}]"));
            advance(&mut run, 70.0);
            assert!((0..6).all(|number| figure(&run, &format!("/stops/desk {number}/people")) > 0.5));
            (results(&run), run.snapshot())
        })
    });
    assert!(one == two && one == five);
}
