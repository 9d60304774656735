//! Buildings that hold together: storeys are joined, exits are real or marked, and nobody is lost. The files are in `faults/`.

use serde_json::Value;

use crate::common::{assert_near, json_of, throng};
use crate::faults::fault;
use crate::models::{Model, osm, ring};
use crate::{Imported, file, import};

fn whole(name: &str) -> Imported {
    match name.rsplit('.').next() {
        Some("osm" | "geojson" | "zip") => fault(name, &["--level", "all"]),
        Some("svg") => fault(name, &["--scale", "1"]),
        _ => fault(name, &[]),
    }
}

impl Imported {
    /// The entries of one of the scenario's lists, without white space.
    pub fn list(&self, key: &str) -> Vec<String> {
        let text = self.text();
        let list = text.split(&format!("\n    {key}: [")).nth(1).and_then(|rest| rest.split("\n    ]").next());
        let entries = list.unwrap_or_default().split("name:").skip(1);
        entries.map(|entry| entry.replace(char::is_whitespace, "")).collect()
    }

    pub fn guessed(&self, key: &str) -> Vec<bool> {
        self.list(key).iter().map(|entry| entry.contains("guessed:true")).collect()
    }

    pub fn stranded(&self) -> f64 {
        self.report["stranded_area"].as_f64().unwrap()
    }

    fn storeys(&self) -> usize {
        self.report["storeys"].as_array().unwrap().len()
    }

    /// With people on every storey, who must all get out.
    #[track_caller]
    pub fn empties_every_storey(&self) -> throng::Summary {
        let [x0, y0, x1, y1] = self.bounds();
        let on = |storey: &Value| {
            format!("(shape: Rect(from: ({x0}, {y0}), to: ({x1}, {y1})), people: 6, storey: {storey})")
        };
        let crowds: Vec<String> = self.report["storeys"].as_array().unwrap().iter().map(on).collect();
        self.cleared(&[("groups", &format!(r#"[(name: "all", crowds: [{}])]"#, crowds.join(",")))])
    }
}

/// Of a flight's line.
fn length(entry: &str) -> f64 {
    let points = entry.split("points:[").nth(1).unwrap().split(']').next().unwrap();
    let numbers: Vec<f64> = points.split([',', '(', ')']).filter_map(|own| own.parse().ok()).collect();
    numbers
        .as_chunks()
        .0
        .windows(2)
        .map(|pair: &[[f64; 2]]| (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]))
        .sum()
}

#[test]
fn stairs_join_their_storeys_at_their_true_length() {
    for (name, lengths) in [
        ("ifc_stair_plain_control.ifc", &[4.5][..]),
        ("ifc_stair_with_tread_boards.ifc", &[4.5]),
        ("ifc_stair_with_newel_post.ifc", &[4.5]),
        ("ifc_tall_stairwell.ifc", &[4.8]),
        ("ifc_one_stair_three_storeys.ifc", &[4.8, 4.8]),
        ("map_steps_with_landing.geojson", &[10.0]),
        ("osm_whole_steps.osm", &[9.5]),
        ("osm_split_steps.osm", &[9.5]),
        ("osm_ramp.osm", &[14.0]),
    ] {
        let plan = whole(name);
        assert_eq!((plan.storeys(), plan.guessed("stairs")), (lengths.len() + 1, vec![false; lengths.len()]), "{name}");
        plan.list("stairs").iter().zip(lengths).for_each(|(stair, true_to)| assert_near(length(stair), *true_to, 0.03));
        plan.empties_every_storey();
    }
}

#[test]
fn a_stairwell_keeps_its_walls_and_its_doors() {
    let plan = whole("osm_stairwell.osm");
    assert_near(plan.open_length([5.995, 0.0, 5.995, 2.9]), 0.9, 0.05);
    assert_eq!(plan.open_length([6.1, 3.005, 15.9, 3.005]), 0.0);
    plan.empties_every_storey();
}

#[test]
fn stairs_that_lead_to_no_exit_are_named_though_a_lift_does() {
    let (folder, out) =
        (format!("{}/tests/import/faults/imdf_stairwell", env!("CARGO_MANIFEST_DIR")), file("out.ron", ""));
    let report = json_of(throng().args(["import", &folder, "--level", "all", "--out"]).arg(&out.path));
    assert!(report["warnings"].to_string().contains("These stairs lead to no exit: `stair 1`, `stair 2`, `stair 3`"));
}

#[test]
fn escalators_and_lifts_are_read() {
    let model = whole("ifc_escalator.ifc");
    assert_eq!([model.list("escalators").len(), model.list("lifts").len()], [1, 1]);
    assert!(!model.is_floor(3.02, 6.0), "the railing");
    let escalator = &whole("imdf_escalator.zip").list("escalators")[0];
    assert!(escalator.contains(r#"from:"0",to:"1""#) && !escalator.contains("Stopped"), "{escalator}");
    assert_near(whole("osm_lift_way.osm").empties_every_storey().connector("lift 1").unwrap().people, 6.0, 0.02);
}

#[test]
fn exits_are_neither_invented_nor_lost_and_those_not_stated_are_marked() {
    for (name, guessed, area) in [
        ("ifc_control.ifc", &[false][..], 198.0),
        ("ifc_room_without_space.ifc", &[false], 198.0),
        ("ifc_paving.ifc", &[false], 198.0),
        ("ifc_two_street_levels.ifc", &[false, true], 389.0),
        ("ifc_basement_at_elevation.ifc", &[false, true], 389.0),
        ("ifc_sunken_hall.ifc", &[true], 150.0),
        ("ifc_half_level.ifc", &[true, true], 203.0),
        ("ifc_round_window_in_degrees.ifc", &[true], 70.0),
        ("imdf_upper_entrance.zip", &[true, false, false], 377.0),
        ("osm_entrance_only.osm", &[false], 200.0),
        ("osm_subway_entrance.osm", &[false], 200.0),
        ("osm_platform.osm", &[false], 440.0),
        ("osm_closed_fence.osm", &[false], 200.0),
        ("osm_turnstiles.osm", &[false], 200.0),
        ("osm_out_geom.osm", &[false], 200.0),
        ("map_entrance_mid_floor.geojson", &[false], 689.0),
        ("map_entrance_without_level.geojson", &[false, true], 356.0),
        ("svg_extinguisher_signs.svg", &[true], 352.0),
        ("svg_scale_bar.svg", &[true], 352.0),
        ("svg_tinted_zone.svg", &[true], 352.0),
        ("pdf_annotation.pdf", &[true], 194.0),
        ("pdf_group_opacity.pdf", &[true], 194.0),
        ("pdf_gradient_floor.pdf", &[true], 194.0),
        ("pdf_cropbox.pdf", &[true], 194.0),
        ("pdf_white_filled_walls.pdf", &[true], 208.0),
        ("pdf_tables_over_a_scan.pdf", &[true], 208.0),
        ("pdf_grey_scan_with_title.pdf", &[true], 208.0),
        ("pdf_door_as_wedge.pdf", &[true], 208.0),
    ] {
        let plan = whole(name);
        assert_eq!((plan.guessed("exits"), plan.stranded()), (guessed.to_vec(), 0.0), "{name}");
        assert!((plan.area() / area - 1.0).abs() < 0.015, "{name}: {} m²", plan.area());
    }
    assert!(whole("ifc_basement_at_elevation.ifc").text().contains(r#"storey: "EG""#));
}

#[test]
fn a_sunken_hall_is_left_by_its_steps_alone() {
    let plan = whole("ifc_sunken_hall.ifc");
    assert_near(plan.open_length([10.0, 0.0, 10.0, 6.0]), 2.0, 0.12);
    plan.empties(20);
}

#[test]
fn a_recess_is_no_exit_and_a_courtyard_is_shut() {
    let recess = whole("dxf_recess.dxf");
    assert_eq!((recess.exit_count(), (recess.area() / 10.0).round()), (0, 35.0));
    let cloister = whole("dxf_cloister.dxf");
    assert_near(cloister.area() - cloister.stranded(), 736.0, 0.01);
    assert!(cloister.text().contains("Shut("));
}

#[test]
fn gates_widths_and_missing_nodes_of_a_map() {
    assert_near(whole("osm_turnstiles.osm").open_length([10.0, 0.0, 10.0, 10.0]), 0.6 + 1.2, 0.03);
    let exit = &whole("osm_width_feet.osm").list("exits")[0];
    let numbers: Vec<f64> = exit.split([',', '(', ')']).filter_map(|own| own.parse().ok()).collect();
    assert_near(numbers[3] - numbers[1], 3.81, 0.002);
    whole("osm_missing_node.osm").assert_says("missing from way 1");
}

#[test]
fn captions_give_a_pages_scale_and_a_wing_too_narrow_gets_one_to_try() {
    for (name, metres) in
        [("pdf_scale_standard_font.pdf", 39.0), ("pdf_caption_embedded.pdf", 20.0), ("pdf_scale_in_inches.pdf", 9.4)]
    {
        let [x0, _, x1, _] = whole(name).bounds();
        assert_near(x1 - x0, metres, 0.01);
    }
    whole("dxf_long_wing_in_cm.dxf").assert_says("Try the scale 0.01");
}

#[test]
fn vaderes_people_come_in_time_and_make_for_their_own_targets() {
    let stream = whole("vadere_stream.scenario").cleared(&[]);
    assert_near(stream.people.entered, 200.0, 1e-3);
    assert_near(stream.egress_time.unwrap(), 200.0 + 53.0 / 1.34, 0.05);
    let packed = include_str!("faults/vadere_two_ends.scenario").replacen(
        "\"eventElementCount\": 20",
        "\"eventElementCount\": 150",
        1,
    );
    let packed = import("a.scenario", packed);
    packed.assert_says("do not fit at once");
    assert!(packed.text().contains("people: 150"));
    assert!(whole("vadere_two_ends.scenario").cleared(&[]).egress_time.unwrap() > 53.0 / 1.34);
}

#[test]
fn a_guessed_exit_is_told_of_until_it_is_confirmed() {
    let plan = whole("svg_scale_bar.svg");
    let warnings = |settings: &[(&str, &str)]| {
        plan.cleared(&[&[("groups", &*crate::crowd([5.0, 10.0, 20.0, 18.0], 12))], settings].concat())
            .warnings
            .join(" ")
    };
    assert!(
        warnings(&[]).contains("confirmed or deleted: 1 exit")
            && warnings(&[]).contains("12 people left by guessed exits")
    );
    assert_eq!(warnings(&[("exits.0.guessed", "false")]), "");
    assert!(json_of(throng().arg("check").arg(plan.file.out()))["warnings"].to_string().contains("1 exit"));
}

#[test]
fn a_flight_that_ends_off_the_floor_is_joined_to_it_and_marked_however_it_lies() {
    for (gap, turn) in [(1.5, 0.0), (4.0, 0.5), (9.0, -0.4), (2.0, 3.0_f64)] {
        let foot = [10.0 - 3.0 * turn.cos(), 12.0 + gap - 3.0 * turn.sin()];
        let map = osm(&[
            ("indoor=area level=1", ring([0.0, 0.0, 20.0, 10.0])),
            ("indoor=area level=2", ring([0.0, 0.0, 20.0, 10.0])),
            ("entrance=main level=1", vec![[0.0, 5.0]]),
            (
                "highway=steps incline=up level=1;2",
                vec![foot, [foot[0] + 6.0 * turn.cos(), foot[1] + 6.0 * turn.sin()]],
            ),
        ]);
        let plan = file("a.osm", map).import(&["--level", "all"]);
        assert_eq!(plan.guessed("stairs"), [true]);
        assert_near(length(&plan.list("stairs")[0]), 6.0, 0.01);
        assert_near(plan.empties_every_storey().connector("stair 1").unwrap().people, 6.0, 0.02);
    }
}

#[test]
fn an_underpass_of_lines_joins_a_platform_to_the_street() {
    let map = osm(&[
        ("railway=platform level=0", ring([0.0, 0.0, 40.0, 6.0])),
        ("highway=steps incline=down level=-1;0", vec![[10.0, 3.0], [18.0, 3.0]]),
        ("highway=footway tunnel=yes level=-1", vec![[18.0, 3.0], [21.0, 3.0], [21.0, 30.0]]),
        ("highway=steps incline=up level=-1;0", vec![[21.0, 30.0], [21.0, 38.0]]),
    ]);
    let plan = file("a.osm", map).import(&["--level", "all"]);
    assert_eq!((plan.guessed("exits"), plan.stranded()), (vec![true], 0.0));
    plan.empties_every_storey();
}

#[test]
fn a_door_to_a_stairwell_with_no_slab_is_no_exit_and_flights_that_meet_midway_are_one_stair() {
    let mut model = Model::new();
    for (name, base) in [("Ground", 0.0), ("Upper", 3.0)] {
        let (storey, heights) = (model.storey(name), [base, base + 2.8]);
        model.put(storey, "IFCSLAB", &[([0.0, 0.0, 15.0, 10.0], [base - 0.2, base])]);
        for wall in [
            [-0.2, -0.2, 20.2, 0.0],
            [-0.2, 10.0, 20.2, 10.2],
            [-0.2, 0.0, 0.0, 10.0],
            [20.0, 0.0, 20.2, 10.0],
            [15.0, 0.0, 15.2, 10.0],
        ] {
            model.put(storey, "IFCWALL", &[(wall, heights)]);
        }
        if base == 0.0 {
            [-0.2, 15.0]
                .into_iter()
                .for_each(|x| model.put(storey, "IFCDOOR", &[([x, 6.0, x + 0.2, 7.14], [0.0, 2.1])]));
            let step =
                |n: u8, x: f64, y: f64| ([x, y, x + 0.3, y + 1.2], [0.2 * f64::from(n) - 0.2, 0.2 * f64::from(n)]);
            model.put(
                storey,
                "IFCSTAIRFLIGHT",
                &Vec::from_iter((1..=8).map(|n| step(n, 4.0 + 0.3 * f64::from(n), 1.0))),
            );
            model.put(
                storey,
                "IFCSTAIRFLIGHT",
                &Vec::from_iter((9..=15).map(|n| step(n, 9.1 - 0.3 * f64::from(n), 2.4))),
            );
        }
    }
    let plan = import("a.ifc", model.text("IFC4"));
    assert_eq!((plan.exit_count(), plan.guessed("stairs")), (1, vec![false]));
    plan.empties_every_storey();
}

#[test]
fn a_door_onto_a_porch_is_an_exit_and_a_pages_doors_give_its_scale() {
    for unit in [1.0, 7.0, 130.0] {
        let door = |x: f64, y: f64| format!("M {x} {y} h 0.85 a 0.85 0.85 0 0 1 -0.85 0.85");
        let wall = |x: f64| format!("M {x} 2 V 6 M {x} 6.85 V 12 {}", door(x, 6.0));
        let lines = format!("M 5 2 H 22 V 12 H 5 {} {} {}", wall(5.0), wall(10.0), wall(16.0));
        let body = format!(
            r#"<g transform="scale({unit})"><rect id="floor" x="1" y="2" width="21" height="10"/>
            <path d="{lines}" fill="none" stroke="black" stroke-width="0.05"/></g>"#
        );
        let plan =
            import("a.svg", crate::drawings::svg(&format!(r#"viewBox="0 0 {} {}""#, 24.0 * unit, 14.0 * unit), &body));
        plan.assert_size([21.0, 10.0], 0.01);
        assert_eq!((plan.guessed("exits"), plan.stranded()), (vec![true], 0.0), "{unit}");
    }
}
