//! The queues of a density, against cumulative curves that are worked by hand.

use throng::{Outcome, Simulation, Snapshot};

use crate::common::{assert_near, start};
use crate::faults::{ended, plan};
use crate::{advance, figure, hall};

/// People per m² in a queue, with a few percent to spare.
const SPACING: f64 = 2.5 * 1.06;

fn densest(snapshot: Snapshot) -> f64 {
    snapshot.density.into_iter().fold(0.0, f32::max).into()
}

/// For waits that are spread evenly from none to the longest.
#[track_caller]
fn assert_even_waits(run: &Simulation, stop: &str, longest: f64) {
    let stop = run.summary().stop(stop).unwrap();
    for (found, share) in [(stop.mean_wait, 0.5), (stop.wait_95, 0.95), (stop.longest_wait, 1.0)] {
        assert_near(found.unwrap(), share * longest, 0.05);
    }
}

#[test]
fn a_queue_past_an_earlier_stop_keeps_its_spacing_and_its_waits() {
    for (rate, share) in [(10.0, "1"), (30.0, "1"), (20.0, "0.5")] {
        let settings = [("stops.1.per_minute", &*rate.to_string()), ("groups.0.via.0.share", share)];
        let run = ended("waypoint_before_desk", &settings);
        // They would come over the time that it takes to walk the crowd's 18 m.
        assert_even_waits(&run, "b", 100.0 * 60.0 / rate - 18.0 / 1.34);
        assert_eq!(figure(&run, "/stops/a/longest_wait"), 0.0);
        assert!(run.summary().peak_density < SPACING, "{:?}", run.summary());
    }
}

#[test]
fn a_queue_up_a_stair_has_its_whole_wait() {
    for rate in [5.0, 10.0] {
        let run = ended("queue_up_a_stair", &[("stops.0.per_minute", &rate.to_string()), ("duration", "2000")]);
        // The furthest have 12 m more to walk than the nearest, and the run ends before the last half person is served.
        assert_even_waits(&run, "d", 99.5 * 60.0 / rate - 12.0 / 1.34);
    }
}

#[test]
fn a_queue_outside_a_full_source_has_its_whole_wait() {
    for [rate, people] in [[20.0, 100.0], [60.0, 300.0]] {
        let mut run = start(&format!(
            r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (8, 2)))],
                exits: [(name: "out", shape: Rect(from: (8, 0), to: (9, 2)))],
                stops: [(name: "desk", shape: Rect(from: (5, 0), to: (6, 2)), per_minute: {rate})],
                groups: [(name: "all", via: [(stop: "desk")],
                    sources: [(shape: Rect(from: (0, 0), to: (1, 2)), people: {people}, duration: 100)])])"#
        ));
        assert!(advance(&mut run, 100.0).people.waiting > 0.3 * people);
        advance(&mut run, f64::INFINITY);
        assert_even_waits(&run, "desk", people * 60.0 / rate - 100.0);
    }
}

/// Three lanes side by side in a wall, with a narrow way to them from the south end.
fn checkpoint(rates: [f64; 3]) -> Simulation {
    let lane = |number: usize| {
        let (y, rate) = (2 * number, rates[number]);
        format!(r#"(name: "{number}", shape: Rect(from: (21, {y}), to: (22, {})), per_minute: {rate})"#, y + 1)
    };
    start(&format!(
        r#"Plan(version: 1, model: (individuals: false), cell_size: 0.5,
            layout: [Floor(shape: Rect(from: (0, 0), to: (30, 5))), Wall(shape: Rect(from: (8, 2), to: (18, 5))),
                Wall(shape: Rect(from: (20, 1), to: (23, 2))), Wall(shape: Rect(from: (20, 3), to: (23, 4)))],
            exits: [(name: "out", shape: Rect(from: (30, 0), to: (31, 5)))], stops: [{}, {}, {}],
            areas: [(name: "beyond", shape: Rect(from: (22, 0), to: (26, 5)))],
            groups: [(name: "all", via: [(any: ["0", "1", "2"])],
                sources: [(shape: Rect(from: (0, 0), to: (2, 5)), people: 120, duration: 120)])])"#,
        lane(0),
        lane(1),
        lane(2)
    ))
}

#[test]
fn lanes_that_share_a_queue_have_the_same_waits_and_nobody_passes_them_unserved() {
    for rates in [[4.0; 3], [2.0, 4.0, 6.0], [8.0, 2.0, 2.0]] {
        let mut run = checkpoint(rates);
        advance(&mut run, f64::INFINITY);
        ["0", "1", "2"].iter().for_each(|lane| assert_even_waits(&run, lane, 600.0 - 120.0));
        // Those who have been served walk off at 0.2 a second, which is 0.03 per m².
        assert!(figure(&run, "/areas/beyond/peak_density") < 0.05, "{:?}", run.summary());
    }
}

#[test]
fn nobody_crushes_the_tail_of_a_queue_that_others_are_leaving() {
    for rate in ["5", "10", "20"] {
        let mut run = Simulation::new(&plan("ring_behind_queue", &[("exits.1.per_minute", rate)])).unwrap();
        let is_pressed = |second: &u32| {
            run.run_until(f64::from(*second));
            densest(run.storey_snapshot("up").unwrap()) > SPACING
        };
        // A crowd that turns round all at once presses for a moment.
        let pressed: Vec<u32> = (1..=100).filter(is_pressed).collect();
        let peak = run.summary().peak_density;
        assert!(pressed.len() <= 3 && peak < 1.4 * SPACING, "up to {peak} in {pressed:?} at {rate} a minute");
    }
}

#[test]
fn those_who_only_cross_a_queue_get_through_its_gaps() {
    for people in [10, 60] {
        let mut run = hall(&format!(
            r#"stops: [(name: "desk", shape: Rect(from: (24, 0), to: (25, 6)), per_minute: 1)],
            groups: [(name: "queue", via: [(stop: "desk")], crowds: [(shape: Rect(from: (14, 0), to: (24, 6)), people: 90)]),
                (name: "others", sources: [(shape: Rect(from: (0, 0), to: (2, 6)), people: {people}, start: 10, duration: 20)])]"#
        ));
        let summary = advance(&mut run, 300.0);
        assert!(summary.group("others").unwrap().egress_time.is_some(), "{summary:?}");
        assert!(summary.peak_density < 1.4 * SPACING, "{summary:?}");
    }
}

#[test]
fn people_give_up_a_full_lounge_when_their_time_is_up() {
    for until in [200.0, 300.0] {
        let mut run = Simulation::new(&plan("full_lounge", &[("groups.1.via.0.until", &until.to_string())])).unwrap();
        assert!(advance(&mut run, until).people.left < 0.01);
        let out = advance(&mut run, until + 60.0).group("early").unwrap().egress_time.unwrap();
        assert!(out > until + 10.0 && (run.summary().people.inside - 120.0).abs() < 0.5, "{out}");
    }
}

#[test]
fn a_stop_seats_no_more_than_it_holds_and_the_others_queue_for_it() {
    for holds in [5.0, 10.0, 20.0] {
        let mut run = hall(&format!(
            r#"stops: [(name: "cafe", shape: Rect(from: (14, 0), to: (22, 6)), holds: {holds})],
            groups: [(name: "all", via: [(stop: "cafe", wait: 100)], crowds: [(shape: Rect(from: (8, 0), to: (13, 6)), people: 40)])]"#
        ));
        advance(&mut run, 90.0);
        assert!(densest(run.snapshot()) < SPACING);
        assert_near(figure(&run, "/stops/cafe/people"), holds, 1e-3);
        assert_eq!(advance(&mut run, f64::INFINITY).outcome, Some(Outcome::Cleared));
        assert!(run.summary().peak_density < 1.4 * SPACING, "{:?}", run.summary());
        // They sit in 40 / holds sittings, each of which waits for all before it.
        let longest = 100.0 * (40.0 / holds - 1.0);
        assert_near(figure(&run, "/stops/cafe/longest_wait"), longest, 0.05);
        assert_near(figure(&run, "/stops/cafe/mean_wait"), longest / 2.0, 0.05);
    }
}

#[test]
fn people_go_on_to_a_second_stop_when_the_first_holds_no_more() {
    let mut run = hall(
        r#"stops: [(name: "near", shape: Rect(from: (8, 0), to: (14, 3)), holds: 10), (name: "far", shape: Rect(from: (20, 0), to: (28, 6)))],
        groups: [(name: "all", via: [(any: ["near", "far"], until: 200)],
            sources: [(shape: Rect(from: (0, 0), to: (2, 6)), people: 40, duration: 70)])]"#,
    );
    advance(&mut run, 150.0);
    let [near, far] = ["near", "far"].map(|stop| figure(&run, &format!("/stops/{stop}/people")));
    assert!((9.0..10.01).contains(&near) && near + far > 39.0, "{near} and {far}");
}
