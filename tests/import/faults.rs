//! Small files, each of a kind that strangers' plans have. They are in `faults/`.

use crate::common::assert_near;
use crate::{Imported, crowd, file};

pub fn fault(name: &str, flags: &[&str]) -> Imported {
    file(name, std::fs::read(format!("{}/tests/import/faults/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap())
        .import(flags)
}

impl Imported {
    /// With people all over it.
    #[track_caller]
    pub fn empties(&self, people: u32) -> throng::Summary {
        self.cleared(&[("groups", &crowd(self.bounds(), people))])
    }

    pub fn exit_count(&self) -> usize {
        let run = throng::Simulation::new(&throng::Scenario::open(self.file.out()).unwrap()).unwrap();
        crate::common::results(&run)["exits"].as_object().unwrap().len()
    }

    /// Of floor along a line.
    pub fn open_length(&self, [x0, y0, x1, y1]: [f64; 4]) -> f64 {
        let is_floor = |step: &u32| {
            let share = (f64::from(*step) + 0.5) / 1000.0;
            self.is_floor(x0 + share * (x1 - x0), y0 + share * (y1 - y0))
        };
        (0..1000).filter(is_floor).count() as f64 / 1000.0 * (x1 - x0).hypot(y1 - y0)
    }
}

#[test]
fn a_door_that_is_drawn_ajar_is_open() {
    let plan = fault("door_ajar.dxf", &[]);
    assert_near(plan.area(), 59.6, 0.01);
    assert_near(plan.open_length([10.0, 0.0, 10.0, 5.0]), 0.9, 0.06);
}

#[test]
fn an_outline_round_mere_partitions_is_the_building() {
    let plan = fault("partition_only.dxf", &[]);
    assert_near(plan.area(), 40.0, 0.03);
    assert_eq!(plan.exit_count(), 0);
}

#[test]
fn tiny_cubicles_put_the_unit_in_doubt_before_all_else() {
    let plan = fault("cm_marked_mm.dxf", &[]);
    assert!(plan.report["warnings"][0].as_str().unwrap().contains("Try the scale 0.01"), "{}", plan.report);
    let mended = fault("cm_marked_mm.dxf", &["--scale", "0.01"]);
    mended.assert_size([100.0, 50.0], 0.01);
    assert!(!mended.report["warnings"].to_string().contains("Try the scale"));
}

#[test]
fn a_number_that_is_written_in_a_crowd_is_its_size() {
    assert_near(fault("jps_number.dxf", &[]).cleared(&[]).people.entered, 3.0, 1e-6);
}

#[test]
fn a_mat_shuts_no_door_and_tiles_fill_no_room() {
    let plan = fault("doormat.png", &["--scale", "0.02"]);
    assert_eq!(plan.exit_count(), 1);
    plan.empties(10);
    assert_near(fault("tiled_room.png", &["--scale", "0.02"]).area(), 46.6, 0.02);
}

#[test]
fn colours_for_light_and_dark_are_read_as_light() {
    let plan = fault("drawio_new.svg", &["--scale", "0.1"]);
    assert_near(plan.open_length([15.0, 1.0, 15.0, 19.0]), 4.0, 0.05);
    assert_eq!(plan.exit_count(), 1);
}

#[test]
fn a_reference_system_in_feet_is_known_and_an_unknown_one_is_named() {
    fault("feet.geojson", &[]).assert_size([30.0, 10.0], 0.001);
    let other = include_str!("faults/feet.geojson").replace("2263", "99999");
    crate::import("a.geojson", other).assert_says("`urn:ogc:def:crs:EPSG::99999` is not known");
}

#[test]
fn every_unit_that_is_not_open_by_nature_has_walls() {
    let plan = fault("imdf_auditorium.geojson", &[]);
    let wall = 0.000_279 * 71_696.0;
    assert_near(plan.open_length([wall, 0.1, wall, 9.9]), 1.0, 0.06);
    plan.empties(30);
}

#[test]
fn doors_and_entrances_have_their_widths_even_beside_a_railway() {
    for name in ["osm_w08.geojson", "osm_rail.geojson"] {
        let plan = fault(name, &[]);
        plan.assert_size([30.0, 10.0], 0.02);
        assert_near(plan.open_length([20.0, 0.1, 20.0, 9.9]), 0.8, 0.03);
        assert_near(plan.exit_span(), 4.0, 0.01);
    }
    fault("osm_rail.geojson", &[]).assert_says("far from the building: `lines` at (8.5579, 49.9998)");
}

impl Imported {
    /// The first exit's height.
    fn exit_span(&self) -> f64 {
        let text = self.text();
        let exit = text
            .split("exits: [")
            .nth(1)
            .unwrap()
            .split("shape: ")
            .nth(1)
            .unwrap()
            .split("groups")
            .next()
            .unwrap()
            .split("underlays")
            .next()
            .unwrap();
        let numbers: Vec<f64> =
            exit.split(|c: char| !c.is_ascii_digit() && !".-".contains(c)).flat_map(str::parse).collect();
        let heights = || numbers.iter().skip(1).step_by(2).copied();
        heights().fold(f64::MIN, f64::max) - heights().fold(f64::MAX, f64::min)
    }
}

#[test]
fn an_entrance_with_floor_on_both_sides_is_a_door() {
    let plan = fault("inner_door_as_exit.geojson", &[]);
    assert_near(plan.open_length([0.1, 3.0, 9.9, 3.0]), 1.2, 0.05);
    assert_eq!(plan.exit_count(), 1);
    plan.empties(20);
}

#[test]
fn rooms_without_doors_keep_their_walls_and_get_one_each() {
    let plan = fault("rooms_without_doors.geojson", &[]);
    plan.assert_says("as none is drawn: 2 rooms");
    assert_near(plan.open_length([0.1, 3.0, 19.9, 3.0]), 2.4, 0.05);
    assert!((0..28).map(|step| 3.3 + 0.2 * f64::from(step)).all(|y| plan.open_length([9.0, y, 11.0, y]) < 1.99));
    plan.empties(20);
}

#[test]
fn a_corridor_on_no_level_is_kept_and_a_stray_on_another_is_named() {
    for level in ["0", "1"] {
        assert_near(fault("corridor_without_level.geojson", &["--level", level]).area(), 120.0, 0.02);
    }
    let plan = fault("stray_on_other_level.geojson", &[]);
    plan.assert_says("far from the building: `room` at (35.0001, 50.0000)");
    assert_near(plan.area(), 60.0, 0.02);
}
