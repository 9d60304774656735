//! PNG and JPEG.

use image::ImageFormat::{Jpeg, Png};

use crate::common::assert_near;
use crate::drawings::*;
use crate::{crowd, file};

/// A room of 10 × 6 m with a margin round it, a hollow obstacle of 2 × 2 m, and a red door.
fn room(x: f64, y: f64) -> usize {
    let is_wall = |outer, inner| within(outer, x, y) && !within(inner, x, y);
    if within([11.0, 3.0, 11.2, 5.0], x, y) {
        return 2;
    }
    usize::from(
        is_wall([0.8, 0.8, 11.2, 7.2], [1.0, 1.0, 11.0, 7.0]) || is_wall([3.0, 4.0, 5.0, 6.0], [3.1, 4.1, 4.9, 5.9]),
    )
}

#[test]
fn every_kind_of_picture_gives_the_same_floor() {
    let painted = |inks: [[u8; 4]; 3]| picture([12.0, 8.0], 0.05, |x, y| inks[room(x, y)]);
    let plain = painted([WHITE, BLACK, RED]);
    let indices = picture([12.0, 8.0], 0.05, |x, y| [room(x, y) as u8; 4]).into_rgba8();
    let files = [
        ("plain.png", encoded(&plain, Png), true),
        ("transparent.png", encoded(&painted([[0; 4], BLACK, RED]), Png), true),
        ("paletted.png", paletted([240, 160], &indices.pixels().map(|pixel| pixel.0[0]).collect::<Vec<_>>()), true),
        ("deep.png", encoded(&plain.to_rgb16().into(), Png), true),
        ("PHOTO.JPG", encoded(&plain.to_rgb8().into(), Jpeg), true),
        ("grey.png", encoded(&painted([[150, 150, 150, 255], [60, 60, 60, 255], BLACK]).to_luma8().into(), Png), false),
    ];
    for (name, bytes, has_exit) in files {
        let plan = file(name, bytes).import(&["--scale", "0.05"]);
        assert_near(plan.area(), 56.0, 0.006);
        assert!(!plan.is_floor(4.0, 5.0) && plan.is_floor(4.0, 3.0), "{name} is upside down");
        assert_eq!(plan.role("red") == "exit", has_exit, "{name}");
        assert!(plan.text().contains(&format!("path: \"{name}\"")), "{}", plan.text());
    }
}

#[test]
fn a_slanted_line_one_pixel_wide_stays_a_wall_with_few_corners() {
    let paint = |x: f64, y: f64| {
        let is_line = ((y / 0.05) as i32) == (40.0 + 0.37 * (x / 0.05).floor()) as i32;
        if within([0.0, 6.5, 0.1, 7.5], x, y) {
            RED
        } else if is_line || !within([0.1, 0.1, 11.9, 7.9], x, y) {
            BLACK
        } else {
            WHITE
        }
    };
    let plan = file("plan.png", encoded(&picture([12.0, 8.0], 0.05, paint), Png)).import(&["--scale", "0.05"]);
    assert_eq!(plan.rings.len(), 2);
    plan.assert_says("marked as shut");
    assert!(plan.rings[0].len() < 30, "{} corners", plan.rings[0].len());
}

#[test]
fn door_swings_and_lettering_are_no_walls() {
    let paint = |x: f64, y: f64| {
        let is_shell = within([0.8, 0.8, 11.2, 7.2], x, y) && !within([1.0, 1.0, 11.0, 7.0], x, y);
        let is_partition = within([5.8, 1.0, 6.0, 7.0], x, y) && !(3.0..4.0).contains(&y);
        let is_arc = x > 6.0 && y > 3.0 && ((x - 6.0).hypot(y - 3.0) - 1.0).abs() < 0.015;
        let is_letter = within([3.0, 3.0, 3.03, 3.3], x, y) || within([3.0, 3.0, 3.2, 3.03], x, y);
        let is_dark = is_shell || is_partition || is_arc || is_letter || within([6.0, 2.98, 7.0, 3.01], x, y);
        if within([11.0, 3.0, 11.2, 5.0], x, y) {
            RED
        } else if is_dark {
            BLACK
        } else {
            WHITE
        }
    };
    let plan = file("scan.png", encoded(&picture([12.0, 8.0], 0.02, paint), Png)).import(&["--scale", "0.02"]);
    assert_near(plan.area(), 59.0, 0.003);
    ["1 swing", "lettering: 1"].iter().for_each(|words| plan.assert_says(words));
    plan.cleared(&[("groups", &crowd([2.0, 2.0, 5.0, 6.0], 6))]);
}

#[test]
fn ragged_walls_still_enclose_their_room() {
    let paint = |x: f64, y: f64| {
        let fray = 0.03 * ((917.0 * x + 1311.0 * y).powi(2) % 1.0);
        let is_wall =
            within([0.8 - fray, 0.8 - fray, 11.2 + fray, 7.2 + fray], x, y) && !within([1.0, 1.0, 11.0, 7.0], x, y);
        if is_wall && !within([11.0, 3.0, 12.0, 4.0], x, y) { BLACK } else { WHITE }
    };
    let plan = file("scan.png", encoded(&picture([12.0, 8.0], 0.02, paint), Png)).import(&["--scale", "0.02"]);
    assert_near(plan.area(), 60.2, 0.004);
    plan.assert_says("1 outer doorway");
}

#[test]
fn obstacles_on_an_open_sheet_leave_the_rest_as_floor() {
    let paint =
        |x, y| if within([2.0, 2.0, 4.0, 4.0], x, y) || within([8.0, 5.0, 9.0, 6.0], x, y) { BLACK } else { WHITE };
    let plan = file("open.png", encoded(&picture([12.0, 8.0], 0.05, paint), Png)).import(&["--scale", "0.05"]);
    assert_near(plan.area(), 91.0, 0.002);
}

#[test]
fn a_grainy_scan_keeps_its_outer_doors() {
    for (seed, grain) in [(1, 60.0), (2, 100.0), (3, 140.0), (4, 180.0)] {
        let state = std::cell::Cell::new(seed);
        let random = || {
            state.set(6_364_136_223_846_793_005_u64.wrapping_mul(state.get()).wrapping_add(1));
            (state.get() >> 40) as f64 / f64::from(1 << 24) - 0.5
        };
        let paint = |x: f64, y: f64| {
            let (x, y) = (x + 0.02 * y, y - 0.02 * x);
            let is_door = within([10.5, 3.0, 12.0, 4.2], x, y) || within([3.0, 0.0, 4.0, 1.5], x, y);
            let is_wall = within([0.8, 0.8, 11.2, 7.2], x, y) && !within([1.0, 1.0, 11.0, 7.0], x, y) && !is_door;
            let tone = (if is_wall { 40.0 } else { 230.0 } + grain * (random() + random())) as u8;
            [tone, tone, tone, 255]
        };
        let scan = encoded(&picture([12.0, 8.0], 0.02, paint).to_luma8().into(), Jpeg);
        let plan = file("scan.jpg", scan).import(&["--scale", "0.02"]);
        assert_near(plan.area(), 60.4, 0.015);
        ["grainy", "2 outer doorways"].iter().for_each(|words| plan.assert_says(words));
    }
}

#[test]
fn a_picture_is_turned_as_its_exif_says() {
    let on_its_side = picture([12.0, 8.0], 0.05, |x, y| [WHITE, BLACK, RED][room(x, y)]).rotate270();
    let jpeg = encoded(&on_its_side.to_rgb8().into(), Jpeg);
    // One entry: orientation 6, a quarter turn clockwise.
    let exif = b"\xff\xe1\0\x22Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    let plan = file("photo.jpg", [&jpeg[..2], exif, &jpeg[2..]].concat()).import(&["--scale", "0.05"]);
    plan.assert_size([10.0, 6.0], 0.02);
    assert!(!plan.is_floor(4.0, 5.0) && plan.is_floor(4.0, 3.0));
}

#[test]
fn light_walls_on_a_dark_ground_are_told_to_be_inverted() {
    let negative = encoded(&picture([12.0, 8.0], 0.05, |x, y| [BLACK, WHITE, WHITE][room(x, y)]), Png);
    let output = file("negative.png", negative).command(&["--scale", "0.05"]).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("invert its colours"));
}
