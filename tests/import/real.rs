//! Other people's files, which are not part of the project. `THRONG_PLANS` names their folder.

use std::io::Write;
use std::path::PathBuf;

use crate::common::assert_near;
use crate::{Imported, crowd, exit, file};

fn real(name: &str, flags: &[&str]) -> Option<Imported> {
    let beside = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../shared/plans");
    let path = std::env::var_os("THRONG_PLANS").map_or_else(beside, PathBuf::from).join(name);
    let Ok(bytes) = std::fs::read(&path) else {
        // Unlike `eprintln!`, this shows when the test passes.
        std::io::stderr().write_all(format!("SKIPPED: {} is missing\n", path.display()).as_bytes()).unwrap();
        return None;
    };
    Some(file(name, bytes).import(flags))
}

/// The sizes and areas were measured with ezdxf and shapely.
fn assert_true_to(plan: &Imported, size: [f64; 2], area: f64) {
    plan.assert_size(size, 0.06);
    assert_near(plan.area(), area, 0.03);
}

#[test]
fn a_gallery_with_its_own_exits_and_crowds() {
    let Some(plan) = real("jps_gallery.dxf", &[]) else { return };
    assert_true_to(&plan, [45.5, 29.9], 685.5);
    plan.cleared(&[("cell_size", "0.25")]);
}

#[test]
fn a_festival_entrance_in_two_formats() {
    for (name, area) in [("jps_sib2023_entrance.dxf", 62_990.0), ("jps_sib2023_entrance.wkt", 62_975.5)] {
        let Some(plan) = real(name, &[]) else { continue };
        assert_true_to(&plan, [676.0, 672.0], area);
        let (people, door) = (crowd([-1960.0, -170.0, -1945.0, -140.0], 100), exit([-1900.0, -75.0, -1890.0, -65.0]));
        plan.cleared(&[("groups", &people), ("exits", &door), ("cell_size", "1")]);
    }
}

#[test]
fn a_university_floor_with_thin_walls() {
    let Some(plan) = real("jps_buw.wkt", &[]) else { return };
    assert_true_to(&plan, [50.3, 32.2], 1377.6);
    let (people, door) = (crowd(plan.bounds(), 100), exit([30.01, 7.5, 32.07, 8.3]));
    plan.cleared(&[("groups", &people), ("exits", &door), ("cell_size", "0.25")]);
}

#[test]
fn a_terminal_in_longitude_and_latitude() {
    let Some(plan) = real("sfo_terminal2.geojson", &[]) else { return };
    assert_true_to(&plan, [386.0, 307.0], 37_280.0);
    plan.assert_says("no exits");
    let (people, door) = (crowd([150.0, 130.0, 250.0, 230.0], 200), exit([100.0, 130.0, 110.0, 140.0]));
    plan.cleared(&[("groups", &people), ("exits", &door), ("cell_size", "1")]);
}

#[test]
fn a_picture_of_streets() {
    let Some(plan) = real("cromosim_event.png", &["--scale", "0.02"]) else { return };
    plan.assert_size([31.2, 35.4], 0.06);
    plan.cleared(&[("groups", &crowd(plan.bounds(), 60)), ("cell_size", "0.25")]);
}
