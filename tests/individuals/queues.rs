//! Lines of individuals, against cumulative curves that are worked out by hand.

use throng::Simulation;

use crate::common::{assert_near, start};
use crate::{ended, figure, paths, rect};

/// 120 people come in four minutes for a desk, and pass some things on their way.
fn desk(length: f64, per_minute: f64, via: &str, more: &str, source: &str) -> String {
    format!(
        r#"Plan(version: 1, layout: [Floor({})], exits: [(name: "out", {})], {more}
            stops: [(name: "desk", {}, per_minute: {per_minute}), (name: "sign", {})],
            groups: [(name: "all", via: [{via} (stop: "desk")], sources: [({source}, people: 120, duration: 240)])])"#,
        rect([0.0, 0.0, length, 2.0]),
        rect([-1.0, 0.0, 0.0, 2.0]),
        rect([3.0, 0.0, 4.0, 2.0]),
        rect([7.0, 0.0, 8.0, 2.0])
    )
}

#[track_caller]
fn assert_waits(run: &Simulation, per_minute: f64) {
    // The k-th comes 2k seconds after the first, and is served 60k / rate seconds after them.
    let longest = 119.0 * (60.0 / per_minute - 2.0);
    for (key, exact) in [("mean_wait", longest / 2.0), ("wait_95", 0.95 * longest), ("longest_wait", longest)] {
        assert_near(figure(run, &format!("/stops/desk/{key}")), exact, 0.05);
    }
    let journeys = run.journeys();
    assert_near(journeys.iter().map(|journey| journey.queued).sum::<f64>() / 120.0, longest / 2.0, 0.05);
    let overtaken = journeys.windows(3).filter(|three| three[2].left < three[0].left).count();
    assert!(overtaken <= 2, "{overtaken} were overtaken by two");
    assert!(run.summary().peak_density < 4.0, "{}", run.summary().peak_density);
}

#[test]
fn waits_are_those_of_the_cumulative_curves_wherever_the_queue_reaches() {
    let upstairs = format!(
        r#"storeys: [(name: "up", height: 4, layout: [Floor({})])],
            stairs: [(name: "stair", lower: "ground", upper: "up", points: [(9, 1), (15, 1)], width: 1.2)],"#,
        rect([14.0, -4.0, 30.0, 6.0])
    );
    let (far, near) = (rect([38.0, 0.0, 40.0, 2.0]), rect([8.0, 0.0, 10.0, 2.0]));
    for per_minute in [6.0, 15.0] {
        assert_waits(&ended(&desk(40.0, per_minute, "", "", &far), &[]), per_minute);
        assert_waits(&ended(&desk(40.0, per_minute, r#"(stop: "sign"),"#, "", &far), &[]), per_minute);
        let above = format!(r#"{}, storey: "up""#, rect([28.0, 0.0, 30.0, 2.0]));
        assert_waits(&ended(&desk(10.0, per_minute, "", &upstairs, &above), &[]), per_minute);
        let mut outside = start(&desk(10.0, per_minute, "", "", &near));
        outside.run_until(240.0);
        assert!(outside.summary().people.waiting > 15.0 && figure(&outside, "/stops/desk/longest_queue") > 50.0);
        outside.run_until(f64::INFINITY);
        assert_waits(&outside, per_minute);
    }
}

#[test]
fn a_desk_that_keeps_up_makes_no_wait() {
    let run = ended(&desk(40.0, 90.0, "", "", &rect([39.0, 0.0, 40.0, 2.0])), &[]);
    assert!(figure(&run, "/stops/desk/longest_wait") < 1.0);
}

#[test]
fn two_desks_in_a_row_share_the_wait_between_them() {
    for sign in ["10", "20"] {
        let text = desk(40.0, 12.0, r#"(stop: "sign"),"#, "", &rect([38.0, 0.0, 40.0, 2.0]));
        let run = ended(&text, &[("stops.1.per_minute", sign)]);
        let headway = if sign == "10" { 6.0 } else { 5.0 };
        let both = figure(&run, "/stops/desk/mean_wait") + figure(&run, "/stops/sign/mean_wait");
        assert_near(both, 119.0 * (headway - 2.0) / 2.0, 0.05);
    }
}

#[test]
fn lanes_that_share_a_queue_have_the_same_wait_and_nobody_passes_one_unserved() {
    let text = include_str!("../operations/faults/security_queue.ron");
    let mut scenario = throng::Scenario::parse(text).unwrap();
    scenario.set("lines", r#"[(name: "beyond", from: (33.8, 0), to: (33.8, 25))]"#).unwrap();
    let mut run = Simulation::new(&scenario).unwrap();
    let lanes =
        |run: &Simulation, key: &str| [1, 2, 3, 4].map(|lane| figure(run, &format!("/stops/lane {lane}/{key}")));
    while run.outcome().is_none() {
        run.run_until(run.time() + 200.0);
        assert!(figure(&run, "/lines/beyond/people").abs() <= lanes(&run, "people").iter().sum());
    }
    lanes(&run, "mean_wait").into_iter().for_each(|wait| assert_near(wait, 570.0, 0.05));
    lanes(&run, "longest_wait").into_iter().for_each(|wait| assert_near(wait, 1190.0, 0.05));
}

#[test]
fn a_stop_holds_its_number_and_is_skipped_once_the_time_there_is_up() {
    let text = |visit: &str| {
        format!(
            r#"Plan(version: 1, layout: [Floor({})], exits: [(name: "out", {})], stops: [(name: "lounge", {}, holds: 10)],
                groups: [(name: "all", via: [(stop: "lounge", {visit})], sources: [({}, people: 40, duration: 20)])])"#,
            rect([0.0, 0.0, 40.0, 16.0]),
            rect([40.0, 0.0, 41.0, 4.0]),
            rect([20.0, 10.0, 26.0, 16.0]),
            rect([0.0, 0.0, 2.0, 6.0])
        )
    };
    let mut run = start(&text("wait: 100"));
    for round in 1..=4 {
        run.run_until(100.0 * f64::from(round));
        assert_eq!(figure(&run, "/stops/lounge/people"), 10.0 * f64::from(round));
    }
    let run = ended(&text("until: 200"), &[]);
    assert_eq!(figure(&run, "/stops/lounge/people"), 10.0);
    assert!(run.journeys().iter().all(|journey| (205.0..235.0).contains(&journey.left.unwrap())));
}

#[test]
fn those_who_stand_in_a_line_keep_their_distance() {
    let places: Vec<[f64; 3]> = paths(start(&desk(40.0, 1.0, "", "duration: 290,", &rect([38.0, 0.0, 40.0, 2.0]))))
        .into_values()
        .filter_map(|path| path.last().copied().filter(|at| at[0] > 289.0))
        .collect();
    assert!(places.len() > 110);
    let is_close = |own: &&[f64; 3]| {
        places.iter().any(|other| other != *own && (own[1] - other[1]).hypot(own[2] - other[2]) < 0.45)
    };
    assert!(places.iter().filter(is_close).count() <= 6);
}

#[test]
fn individuals_and_a_density_share_a_desks_rate() {
    let mut scenario = throng::Scenario::parse(&desk(40.0, 20.0, "", "", &rect([38.0, 0.0, 40.0, 2.0]))).unwrap();
    scenario.set("groups.0.crowds", &format!("[({}, people: 60)]", rect([5.0, 0.0, 25.0, 2.0]))).unwrap();
    let run = crate::common::finished(&scenario);
    assert_near(run.summary().egress_time.unwrap(), 180.0 * 3.0, 0.03);
}
