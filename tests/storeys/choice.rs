//! People choose among stairs, escalators and lifts by time and by queue.

use crate::common::{assert_near, start};
use crate::{carried, egress, ended, going, halls, rect, stair};

fn concourse(people: f64, group_keys: &str, keys: &str) -> String {
    halls(&format!(
        r#"stairs: [{}], escalators: [(name: "e", from: "ground", to: "first", points: [(10, 7), (20, 7)], speed: 0.75)],
        lifts: [(name: "l", shape: {}, storeys: ["ground", "first"])], groups: [{}], {keys}"#,
        stair("s", 3.0, 2.0),
        rect([12.0, 10.0, 14.0, 12.0]),
        going("up", people, group_keys)
    ))
}

#[test]
fn a_few_take_the_quickest_and_many_use_all_that_there_is() {
    for routing in ["Quickest", "Shortest"] {
        let model = format!("model: (routing: {routing})");
        let few = ended(&concourse(8.0, "", &model));
        assert!(carried(&few, "e") > 7.0, "{routing}: {}", carried(&few, "e"));
        let many = ended(&concourse(400.0, "", &model));
        let [stair, escalator, lift] = ["s", "e", "l"].map(|name| carried(&many, name));
        assert_near(stair / escalator, 1.76 / 1.667, 0.15);
        assert!(lift > 10.0 && egress(&many) < 400.0 / (1.76 + 1.667) + 45.0, "{routing}: {lift}, {} s", egress(&many));
    }
}

#[test]
fn stress_herds_people_to_the_nearer_stair() {
    let far_share = |stress: f64, people: f64| {
        let far = r#"(name: "far", lower: "ground", upper: "first", points: [(28, 10), (18, 10)], width: 1.5)"#;
        let run = ended(&halls(&format!(
            "model: (stress: {stress}), stairs: [{}, {far}], groups: [{}]",
            stair("near", 3.0, 1.5),
            going("up", people, "")
        )));
        carried(&run, "far") / people
    };
    for people in [60.0, 100.0, 150.0] {
        let [calm, usual, stressed] = [0.0, 0.4, 1.0].map(|stress| far_share(stress, people));
        println!("of {people}, by the far stair at ε = 0, 0.4 and 1: {calm:.2}, {usual:.2}, {stressed:.2}");
        assert!(calm > 0.3 && calm >= usual - 0.02 && stressed < 0.6 * usual, "{calm} {usual} {stressed}");
    }
}

#[test]
fn a_group_keeps_off_what_it_avoids() {
    let run = ended(&concourse(20.0, r#"avoid: ["s", "e"]"#, ""));
    assert!(carried(&run, "s") + carried(&run, "e") == 0.0 && carried(&run, "l") > 19.5 && egress(&run) < 150.0);
}

#[test]
fn when_an_escalator_is_closed_its_queue_moves_to_the_stair() {
    let mut run = start(&concourse(200.0, r#"avoid: ["l"]"#, r#"events: [(at: 20, change: CloseConnector("e"))]"#));
    run.run_until(40.0);
    let ridden = carried(&run, "e");
    run.run_until(f64::INFINITY);
    assert!(
        ridden > 20.0
            && carried(&run, "e") < ridden + 0.1
            && carried(&run, "s") > 199.5 - ridden
            && egress(&run) < 160.0
    );
}

/// RiMEA 14: two stairs are a short way, and the floor is a long one. People take the quicker.
#[test]
fn people_go_over_two_stairs_only_if_that_is_quicker() {
    let by_stairs = |detour: f64| {
        let run = ended(&format!(
            r#"Plan(version: 1, layout: [Floor(shape: {}), Wall(shape: {})], storeys: [(name: "first", height: 2, layout: [Floor(shape: {})])],
                stairs: [(name: "a", lower: "ground", upper: "first", points: [(4, 1), (7, 1)], width: 2),
                         (name: "b", lower: "ground", upper: "first", points: [(13, 1), (10, 1)], width: 2)],
                exits: [(name: "out", shape: {})], groups: [(name: "all", crowds: [(shape: {}, people: 6)])])"#,
            rect([0.0, 0.0, 17.0, detour + 3.0]),
            rect([7.0, 0.0, 10.0, detour]),
            rect([7.0, 0.0, 10.0, 2.0]),
            rect([17.0, 0.0, 18.0, 2.0]),
            rect([0.0, 0.0, 3.0, 3.0])
        ));
        carried(&run, "b") / 6.0
    };
    assert!(by_stairs(4.0) < 0.05 && by_stairs(20.0) > 0.9);
}

#[test]
fn the_papers_setting_and_stops_on_other_storeys_work_in_a_building() {
    let paper = "model: (scheme: LaxFriedrichs, routing: Straight, speed_law: Cubic)";
    assert!(
        egress(&ended(&halls(&format!(
            "{paper}, stairs: [{}], groups: [{}]",
            stair("s", 6.0, 2.0),
            going("up", 40.0, "")
        )))) < 200.0
    );
    for stop in ["", ", per_minute: 30"] {
        let group = going("up", 20.0, r#"via: [(stop: "shop")]"#).replace("above", "below");
        let shop =
            format!(r#"stops: [(name: "shop", shape: {}, storey: "first"{stop})]"#, rect([25.0, 1.0, 28.0, 4.0]));
        let run = ended(&halls(&format!("{shop}, stairs: [{}], groups: [{group}]", stair("s", 6.0, 2.0))));
        assert!(egress(&run) < 150.0 && run.summary().stop("shop").unwrap().people > 19.5);
        assert_near(carried(&run, "s"), 40.0, 0.02);
    }
}
