//! What is guessed can be seen, and costs little if it is wrong.

use crate::common::assert_near;
use crate::drawings::*;
use crate::{crowd, file, import};

fn text(at: [f64; 2], words: &str) -> String {
    format!("0\nTEXT\n8\nnotes\n10\n{}\n20\n{}\n1\n{words}\n", at[0], at[1])
}

#[test]
fn a_room_with_no_door_stays_a_room_that_crowds_leave_out_until_it_has_one() {
    let walls = rectangle("walls", [0.0, 0.0, 20.0, 10.0]) + &line("walls", [16.0, 0.0, 16.0, 10.0]);
    let plan = import("a.dxf", dxf(&[walls, rectangle("exits", [-0.5, 4.0, 0.1, 6.0])]));
    plan.assert_says("marked as shut");
    assert!(plan.is_floor(18.0, 5.0));
    assert_near(plan.empties(50).people.entered, 50.0, 1e-6);
    let in_the_room = |door: &str, area: [f64; 4]| {
        let keys = format!(
            "groups: {}, areas: [(name: \"room\", shape: Rect(from: (17, 1), to: (19, 9)))], exits:",
            crowd(area, 20)
        );
        let text = plan.text().replace("exits:", &keys).replace("Shut(", &format!("{door} Shut("));
        let mut scenario = throng::Scenario::parse(&text).unwrap();
        [("duration", "0.1"), ("model.individuals", "false")]
            .iter()
            .for_each(|(key, own)| scenario.set(key, own).unwrap());
        let run = crate::common::finished(&scenario);
        crate::common::results(&run)["areas"]["room"]["peak_density"].as_f64().unwrap()
    };
    assert_eq!(in_the_room("", plan.bounds()), 0.0);
    assert_near(in_the_room("Door(from: (16, 4), to: (16, 5)),", plan.bounds()), 0.1, 0.1);
    assert_near(in_the_room("", [16.0, 0.0, 20.0, 10.0]), 0.5, 0.1);
}

#[test]
fn a_drawing_with_no_doors_at_all_gets_them() {
    let rooms: String =
        (0..5).map(|n| rectangle("walls", [4.0 * f64::from(n), 2.0, 4.0 * f64::from(n + 1), 7.0])).collect();
    let plan = import(
        "a.dxf",
        dxf(&[rooms, rectangle("walls", [0.0, 0.0, 20.0, 2.0]), rectangle("exits", [-0.5, 0.4, 0.1, 1.6])]),
    );
    assert_near(plan.open_length([0.0, 2.0, 20.0, 2.0]), 6.0, 0.03);
    plan.empties(30);
}

#[test]
fn written_areas_and_dimensions_give_the_scale() {
    let hall = rectangle("walls", [0.0, 0.0, 100.0, 50.0]);
    let dimension = "0\nDIMENSION\n8\nnotes\n1\n30,48 m\n13\n0\n23\n0\n14\n100\n24\n0\n".to_owned();
    for evidence in [text([50.0, 25.0], "Hall 464.5 m2"), dimension] {
        import("a.dxf", dxf_with(0, "", &(hall.clone() + &evidence))).assert_size([30.48, 15.24], 0.01);
    }
    import("a.dxf", dxf_with(0, "", &(hall + &text([50.0, 25.0], "Kiosk 12 m2")))).assert_size([100.0, 50.0], 0.01);
}

#[test]
fn what_was_ignored_stays_under_the_plan() {
    let plan =
        import("a.dxf", dxf(&[rectangle("walls", [0.0, 0.0, 20.0, 10.0]), line("furniture", [3.0, 4.0, 7.5, 4.0])]));
    assert!(plan.is_floor(5.0, 4.0) && plan.text().contains("(3.0, 4.0), (7.5, 4.0)"), "{}", plan.text());
}

#[test]
fn storeys_that_lie_side_by_side_are_boxed_and_stacked() {
    let drawing = dxf(&[rectangle("walls", [0.0, 0.0, 20.0, 10.0]), rectangle("walls", [30.0, -5.0, 42.0, 5.0])]);
    let plan = file("a.dxf", drawing).import(&["--box", "-1,-1,21,11", "--box", "25,-9,50,9"]);
    assert_eq!(plan.report["storeys"], serde_json::json!(["0", "1"]));
    plan.assert_size([20.0, 10.0], 0.01);
    assert_near(plan.area(), 320.0, 0.01);
}
