//! Other people's files, which are not part of the project. These tests are ignored unless they are asked for, and
//! `THRONG_PLANS` names the files' folder.

use std::path::PathBuf;

use crate::common::assert_near;
use crate::{Imported, crowd, exit, file};

fn real(name: &str, flags: &[&str]) -> Imported {
    let folder = std::env::var_os("THRONG_PLANS").expect("THRONG_PLANS should name the folder of the real plans");
    file(name, std::fs::read(PathBuf::from(folder).join(name)).unwrap()).import(flags)
}

/// The sizes and areas were measured with ezdxf and shapely.
fn assert_true_to(plan: &Imported, size: [f64; 2], area: f64) {
    plan.assert_size(size, 0.06);
    assert_near(plan.area(), area, 0.03);
}

#[test]
#[ignore = "needs the real plans"]
fn a_gallery_with_its_own_exits_and_crowds() {
    let plan = real("jps_gallery.dxf", &[]);
    assert_true_to(&plan, [45.5, 29.9], 685.5);
    plan.cleared(&[("cell_size", "0.25")]);
}

#[test]
#[ignore = "needs the real plans"]
fn a_festival_entrance_in_two_formats() {
    for (name, area) in [("jps_sib2023_entrance.dxf", 62_990.0), ("jps_sib2023_entrance.wkt", 62_975.5)] {
        let plan = real(name, &[]);
        assert_true_to(&plan, [676.0, 672.0], area);
        let (people, door) = (crowd([-1960.0, -170.0, -1945.0, -140.0], 100), exit([-1900.0, -75.0, -1890.0, -65.0]));
        plan.cleared(&[("groups", &people), ("exits", &door), ("cell_size", "1")]);
    }
}

#[test]
#[ignore = "needs the real plans"]
fn a_university_floor_with_thin_walls() {
    let plan = real("jps_buw.wkt", &[]);
    assert_true_to(&plan, [50.3, 32.2], 1377.6);
    let (people, door) = (crowd(plan.bounds(), 100), exit([30.01, 7.5, 32.07, 8.3]));
    plan.cleared(&[("groups", &people), ("exits", &door), ("cell_size", "0.25")]);
}

#[test]
#[ignore = "needs the real plans"]
fn a_terminal_in_longitude_and_latitude() {
    let plan = real("sfo_terminal2.geojson", &[]);
    assert_true_to(&plan, [386.0, 307.0], 37_280.0);
    plan.assert_says("no exits");
    let (people, door) = (crowd([150.0, 130.0, 250.0, 230.0], 200), exit([100.0, 130.0, 110.0, 140.0]));
    plan.cleared(&[("groups", &people), ("exits", &door), ("cell_size", "1")]);
}

#[test]
#[ignore = "needs the real plans"]
fn a_picture_of_streets() {
    let plan = real("cromosim_event.png", &["--scale", "0.02"]);
    plan.assert_size([31.2, 35.4], 0.06);
    plan.cleared(&[("groups", &crowd(plan.bounds(), 60)), ("cell_size", "0.25")]);
}

#[test]
#[ignore = "needs the real plans"]
fn an_office_whose_people_are_counted_in_its_texts() {
    let plan = real("jps_iso_office.dxf", &[]);
    assert_near(plan.area(), 204.9, 0.03);
    assert_near(plan.cleared(&[]).people.entered, 13.0, 1e-4);
}

/// With so many people all over each storey.
fn everywhere(plan: &Imported, people: u32) -> String {
    let [x0, y0, x1, y1] = plan.bounds();
    let on =
        |storey| format!("(shape: Rect(from: ({x0}, {y0}), to: ({x1}, {y1})), people: {people}, storey: {storey})");
    let crowds: Vec<String> = plan.report["storeys"].as_array().unwrap().iter().map(on).collect();
    format!(r#"[(name: "all", crowds: [{}])]"#, crowds.join(","))
}

#[test]
#[ignore = "needs the real plans"]
fn two_flats_on_two_storeys() {
    let plan = real("duplex.ifc", &[]);
    let summary = plan.cleared(&[("groups", &everywhere(&plan, 10))]);
    for (storey, area) in [("Level 1", 126.3), ("Level 2", 114.3)] {
        assert_near(summary.storey(storey).unwrap().walkable_area, area, 0.08);
    }
}

#[test]
#[ignore = "needs the real plans"]
fn two_shopping_centres_whose_shops_have_no_doors() {
    let plan = real("caserne.geojson", &["--level", "all"]);
    assert!(plan.text().matches("Door(").count() > 35);
    plan.cleared(&[("groups", &everywhere(&plan, 60)), ("cell_size", "0.4")]);
    let plan = real("open_indoor_demo.geojson", &[]);
    assert!(plan.text().matches("Door(").count() > 45);
    plan.cleared(&[
        ("groups", &everywhere(&plan, 200)),
        ("exits", &exit([81.0, 92.0, 83.0, 94.0])),
        ("cell_size", "0.4"),
    ]);
}
