//! What the user points at: looks, rooms, a crop, and exits and stairs to add or remove.

use crate::common::assert_near;
use crate::drawings::{dxf, encoded, picture, rectangle, svg, within};
use crate::faults::fault;
use crate::{File, file};

/// A hall of 20 × 10 m with pale walls, a blue partition with a yellow door, a green exit, and a dark arrow.
fn coloured() -> File {
    let body = r##"
        <rect x="2" y="2" width="20" height="10" fill="none" stroke="#c8c8c8" stroke-width="0.2"/>
        <path d="M 12 2 V 12" stroke="#a0c0ff" stroke-width="0.1"/>
        <rect x="11.8" y="6" width="0.4" height="1" fill="#ffff00"/>
        <rect x="1.7" y="6" width="0.6" height="2" fill="#00a000"/>
        <path d="M 4 4 H 9" stroke="#000000" stroke-width="0.3"/>"##;
    file("a.svg", svg(r#"viewBox="0 0 24 14""#, body))
}

#[test]
fn all_that_looks_alike_takes_the_role_that_it_is_given() {
    let looks = [
        "line #c8c8c8 0.2=wall",
        "line #A0C0FF 0.1=wall",
        "fill #ffff00=door",
        "fill #00a000=exit",
        "line #000000 0.3=ignore",
    ];
    let plan = coloured().import(&looks.map(|look| ["--look", look]).concat());
    assert_near(plan.area(), 19.8 * 9.8 - 0.9 - 0.4, 0.005);
    assert_near(plan.open_length([12.0, 2.0, 12.0, 12.0]), 1.0, 0.06);
    assert!(
        plan.is_floor(6.0, 10.0)
            && plan.guessed("exits") == [false]
            && plan.report["looks"].as_array().unwrap().len() == 5
    );
    plan.empties(20);
    assert!(coloured().refusal(&["--look", "fill #00a001=exit"]).contains("fill #00a000"));
}

#[test]
fn a_crop_takes_one_of_two_plans_or_cuts_through_one() {
    let two = || {
        file("a.dxf", dxf(&[rectangle("floor", [0.0, 0.0, 20.0, 10.0]), rectangle("floor", [30.0, 0.0, 42.0, 10.0])]))
    };
    assert_near(two().import(&["--crop", "25,-5,50,15"]).area(), 120.0, 1e-6);
    assert_near(
        file("a.wkt", "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))").import(&["--crop", "-5,-5,8,15"]).area(),
        80.0,
        1e-6,
    );
    assert!(two().refusal(&["--crop", "100,0,120,10"]).contains("nothing lies inside the crop"));
}

#[test]
fn a_room_that_is_pointed_at_is_floor_up_to_its_doorway() {
    let body = r#"<rect id="floor" x="2" y="2" width="14" height="10"/>
        <path d="M 16 6 V 2 H 22 V 12 H 16 V 7.2" fill="none" stroke="black" stroke-width="0.2"/>
        <path d="M 2 2 H 16 M 2 12 H 16" stroke="black" stroke-width="0.2"/>"#;
    let plan = |flags: &[&str]| file("a.svg", svg(r#"viewBox="0 0 24 14""#, body)).import(flags);
    assert!(!plan(&[]).is_floor(19.0, 7.0));
    let with_room = plan(&["--room", "19,7"]);
    assert_near(with_room.area() - plan(&[]).area(), 5.8 * 9.8, 0.01);
    assert_eq!(with_room.rings.len(), 1);
    plan(&["--room", "23.5,7"]).assert_says("No walls enclose the room");
}

#[test]
fn exits_and_stairs_are_added_and_removed_and_guesses_flipped() {
    let two = || {
        file("a.dxf", dxf(&[rectangle("walls", [0.0, 0.0, 20.0, 10.0]), rectangle("walls", [30.0, 0.0, 50.0, 10.0])]))
    };
    let boxes = ["--box", "-1,-1,21,11", "--box", "29,-1,51,11"];
    let with = |more: &[&'static str]| [&boxes[..], more].concat();
    two().import(&with(&["--exit", "0,4,0,6"])).assert_says("The storey `1` has no way out");
    let plan = two().import(&with(&["--exit", "0,4,0,6", "--stair", "5,2,12,2@0"]));
    assert_eq!((plan.guessed("exits"), plan.stranded()), (vec![false], 0.0));
    assert_near(plan.empties_every_storey().connector("stair 1").unwrap().people, 6.0, 0.02);
    for (flags, cause) in [
        (["--stair", "5,2,12,2@1"], "no storey lies above `1`"),
        (["--exit", "0,4,0,6@roof"], "roof"),
        (["--exit", "0,4,0,4"], "allowed: 0.3 to 200 m"),
        (["--remove", "9,9"], "no exit or stair within 1 m of 9,9"),
        (["--flip", "9,9"], "no guess within"),
    ] {
        assert!(two().refusal(&with(&flags)).contains(cause), "{cause}");
    }
    assert!(fault("osm_whole_steps.osm", &["--level", "all", "--remove", "9,2@1"]).list("stairs").is_empty());
    assert_eq!(fault("dxf_cloister.dxf", &["--door", "4,10,4,12"]).stranded(), 0.0);
    for flag in ["--flip", "--remove"] {
        assert_eq!(fault("svg_scale_bar.svg", &["--scale", "1", flag, "0,15"]).exit_count(), 0);
    }
}

#[test]
fn text_that_was_turned_into_outlines_is_no_wall() {
    let letter = |n: u8| {
        let (x, wide) = (5.0 + 0.7 * f64::from(n), 0.4 + 0.05 * f64::from(n % 3));
        format!(r#"<path d="M {x} 6 h 0.1 v 0.3 h {wide} v -0.3 h 0.1 v 0.7 h -0.1 v -0.3 h -{wide} v 0.3 h -0.1 z"/>"#)
    };
    let pillars: String =
        (0..6).map(|n| format!(r#"<rect x="{}" y="9" width="0.5" height="0.5"/>"#, 5.0 + 0.9 * f64::from(n))).collect();
    let body = format!(
        r#"<rect id="floor" x="2" y="2" width="20" height="10"/>{}{pillars}"#,
        String::from_iter((0..8).map(letter))
    );
    assert_near(file("a.svg", svg(r#"viewBox="0 0 24 14""#, &body)).import(&[]).area(), 200.0 - 1.5, 1e-4);
}

#[test]
fn a_scanned_word_is_no_wall_and_a_row_of_pillars_is() {
    let paint = |x: f64, y: f64| {
        let is_wall = within([1.0, 1.0, 39.0, 19.0], x, y) && !within([1.3, 1.3, 38.7, 18.7], x, y);
        let (place, letter) = ((x - 10.0) % 1.0, ((x - 10.0) / 1.0).floor());
        let wide = 0.6 + 0.1 * (letter % 3.0);
        let is_ink = place < wide && (place < 0.2 || y < 8.2);
        let is_dark = is_wall
            || within([10.0, 8.0, 16.0, 9.0], x, y) && is_ink
            || within([10.0, 14.0, 16.0, 14.7], x, y) && place < 0.7;
        if is_dark { [0, 0, 0, 255] } else { [255; 4] }
    };
    let scan = encoded(&picture([40.0, 20.0], 0.05, paint), image::ImageFormat::Png);
    assert_near(file("a.png", scan).import(&["--scale", "0.05"]).area(), 37.4 * 17.4 - 6.0 * 0.49, 0.002);
}

#[test]
fn a_pages_rules_and_title_block_are_no_part_of_the_building() {
    let body = r#"<g fill="none" stroke="black" stroke-width="0.2"><path d="M 10 16 V 10 H 30 V 20 H 10 V 17.5"/>
        <path d="M 1 3 H 49 M 1 28 H 49"/><rect x="40" y="21" width="5" height="3"/></g>"#;
    let plan = file("a.svg", svg(r#"viewBox="0 0 50 30""#, body)).import(&["--scale", "1"]);
    assert_near(plan.area(), 19.8 * 9.8, 0.005);
    assert_eq!(plan.exit_count(), 1);
}

#[test]
fn an_exit_that_is_added_outside_a_thick_wall_reaches_the_floor() {
    let body = r#"<rect x="2" y="2" width="20" height="10" fill="none" stroke="black" stroke-width="1.4"/>"#;
    let plan = file("a.svg", svg(r#"viewBox="0 0 24 14""#, body)).import(&["--scale", "1", "--exit", "1.3,6,1.3,8"]);
    assert_eq!(plan.stranded(), 0.0);
    plan.empties(20);
}
