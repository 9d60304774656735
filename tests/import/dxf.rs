//! Each kind of DXF entity, against its exact area.

use std::f64::consts::PI;

use crate::common::assert_near;
use crate::drawings::*;
use crate::{file, import};

#[test]
fn every_entity_encloses_its_exact_area() {
    let floor = |kind: &str, groups: &str| entity(kind, "floor", groups);
    let vertices: String =
        ["10 0 20 0", "10 10 20 0 42 1", "10 10 20 6", "10 0 20 6"].map(|v| floor("VERTEX", v)).concat();
    let weight = 0.5_f64.sqrt();
    let quarter = format!("71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 8 20 0 41 1 10 8 20 8 41 {weight} 10 0 20 8 41 1");
    let on_circle = |step: i32| (f64::from(step) * PI / 6.0).sin_cos();
    let fits: String = (0..12).map(on_circle).map(|(y, x)| format!(" 11 {} 21 {}", 5.0 * x, 5.0 * y)).collect();
    let square = "92 3 72 0 73 1 93 4 10 0 20 0 10 9 20 0 10 9 20 9 10 0 20 9 97 0";
    let cases = [
        (floor("CIRCLE", "10 3 20 4 40 5"), 25.0 * PI),
        (floor("ELLIPSE", "10 0 20 0 11 6 21 8 40 0.5 41 0 42 6.283185307179586"), 50.0 * PI),
        (floor("ARC", "10 0 20 0 40 5 50 270 51 90") + &line("floor", [0.0, -5.0, 0.0, 5.0]), 12.5 * PI),
        (floor("LWPOLYLINE", "70 1 10 0 20 0 10 10 20 0 42 -1 10 10 20 6 10 0 20 6"), 60.0 - 4.5 * PI),
        (floor("POLYLINE", "66 1 70 1") + &vertices + &floor("SEQEND", ""), 60.0 + 4.5 * PI),
        (floor("SPLINE", &quarter) + &lines("floor", &[[0.0, 0.0, 8.0, 0.0], [0.0, 0.0, 0.0, 8.0]]), 16.0 * PI),
        (floor("SPLINE", &format!("70 1 71 3{fits}")), 25.0 * PI),
        (floor("SOLID", "10 0 20 0 11 8 21 0 12 0 22 5 13 8 23 5"), 40.0),
        (floor("3DFACE", "10 0 20 0 11 8 21 0 12 8 22 5 13 0 23 5"), 40.0),
        (
            floor(
                "HATCH",
                &format!("10 0 20 0 91 2 {square} 92 0 93 1 72 2 10 4 20 4 40 2 50 0 51 360 73 1 97 0 98 1 10 1 20 1"),
            ),
            81.0 - 4.0 * PI,
        ),
        (
            floor("HATCH", "91 1 92 1 93 2 72 3 10 0 20 0 11 8 21 0 40 0.5 50 0 51 180 73 1 72 1 10 -8 20 0 11 8 21 0"),
            16.0 * PI,
        ),
        (
            floor(
                "HATCH",
                "91 1 92 1 93 2 72 4 94 2 73 0 74 0 95 6 96 3 40 0 40 0 40 0 40 1 40 1 40 1 \
                         10 0 20 0 10 6 20 12 10 12 20 0 97 0 72 1 10 12 20 0 11 0 21 0",
            ),
            48.0,
        ),
    ];
    for (entities, area) in cases {
        let found = import("plan.dxf", dxf(std::slice::from_ref(&entities))).area();
        assert!((found / area - 1.0).abs() < 0.002, "{found} m² and not {area} m² for {entities:?}");
    }
}

#[test]
fn clockwise_hatch_edges_and_flipped_planes_lie_on_the_right_side() {
    let hatch = entity("HATCH", "floor", "91 1 92 1 93 1 72 2 10 0 20 0 40 5 50 0 51 180 73 0");
    assert!(import("plan.dxf", dxf(&[hatch])).is_floor(0.0, -3.0));
    let flipped = entity("CIRCLE", "floor", "10 20 20 0 40 5 210 0 220 0 230 -1");
    assert!(import("plan.dxf", dxf(&[flipped])).is_floor(-20.0, 0.0));
}

#[test]
fn blocks_are_scaled_turned_mirrored_nested_and_repeated() {
    let wedge = block("Wedge", [1.0, 1.0], &polyline("0", &[[1.0, 1.0], [3.0, 1.0], [1.0, 2.0]], true));
    let outer = block("Outer", [0.0, 0.0], &entity("INSERT", "0", "2 WEDGE 10 1 20 0 50 90"));
    let insert = |groups: &str| entity("INSERT", "obstacles", groups);
    let entities = [
        rectangle("floor", [0.0, 0.0, 30.0, 20.0]),
        insert("2 Wedge 10 10 20 2 41 -2 42 3"),
        insert("2 Outer 10 20 20 10 50 90"),
        insert("2 Wedge 10 2 20 14 70 3 71 2 44 4 45 3"),
        insert("2 Wedge 10 -28 20 2 230 -1"),
    ];
    let plan = import("plan.dxf", dxf_with(METRES, &(wedge + &outer), &entities.concat()));
    assert_near(plan.area(), 600.0 - 6.0 - 1.0 - 6.0 - 1.0, 1e-6);
    for [x, y] in [[7.0, 2.3], [9.7, 4.5], [18.6, 10.9], [10.5, 17.2], [26.6, 2.1]] {
        assert!(!plan.is_floor(x, y), "({x}, {y}) is floor");
    }
}

#[test]
fn wide_polylines_and_multilines_are_walls_of_their_thickness() {
    let corner = |x: u32| format!("11 {x} 21 7 12 1 22 0 13 0 23 1 74 2 41 0.2 41 0 75 0 74 2 41 -0.2 41 0 75 0 ");
    let multiline = entity("MLINE", "walls", &format!("71 1 10 2 20 7 {}{}", corner(2), corner(7)));
    let wide = entity("LWPOLYLINE", "walls", "43 0.5 10 2 20 3 10 8 20 3");
    let plan = import("plan.dxf", dxf(&[rectangle("floor", [0.0, 0.0, 10.0, 10.0]), multiline, wide]));
    assert_near(plan.area(), 100.0 - 2.0 - 3.0, 1e-4);
}

#[test]
fn jupedsim_layers_bring_floor_obstacles_exits_and_crowds() {
    let text = dxf(&[
        rectangle("jps-walkablearea", [0.0, 0.0, 12.0, 8.0]),
        rectangle("jps-obstacles", [6.0, 2.0, 7.0, 6.0]),
        rectangle("jps-exits", [11.0, 3.0, 12.0, 5.0]),
        rectangle("jps-distributions", [1.0, 1.0, 4.0, 7.0]),
        entity("CIRCLE", "jps-waypoints", "10 9 20 4 40 1"),
        line("jps-journeys", [2.0, 4.0, 11.0, 4.0]),
    ]);
    let plan = import("plan.dxf", &text);
    assert_near(plan.area(), 96.0 - 4.0 - 2.0, 1e-9);
    plan.assert_says("`jps-waypoints`, `jps-journeys`");
    assert_near(plan.cleared(&[]).people.left, 18.0, 0.03);
    assert_eq!(import("plan.dxf", binary(&text)).text(), plan.text());
}

#[test]
fn what_is_switched_off_or_on_paper_is_left_out_until_asked_for() {
    let table = section("TABLES", "0\nTABLE\n2\nLAYER\n0\nLAYER\n2\nOld pillars\n70\n0\n62\n-7\n0\nENDTAB\n");
    let text = table
        + &dxf(&[
            rectangle("floor", [0.0, 0.0, 10.0, 10.0]),
            rectangle("OLD PILLARS", [4.0, 4.0, 6.0, 6.0]),
            entity("CIRCLE", "floor", "67 1 10 100 20 100 40 50"),
        ]);
    let plan = import("plan.dxf", &text);
    assert_near(plan.area(), 100.0, 1e-9);
    plan.assert_says("switched off in the file: `Old pillars`");
    plan.assert_says("paper space: 1 CIRCLE");
    assert_near(file("plan.dxf", &text).import(&["--layer", "old pillars=Obstacle"]).area(), 96.0, 1e-9);
}

#[test]
fn names_are_read_in_the_code_page_of_the_file() {
    let header = section("HEADER", "9\n$ACADVER\n1\nAC1015\n9\n$DWGCODEPAGE\n3\nANSI_1251\n");
    let entities = rectangle("Стены", [0.0, 0.0, 9.0, 9.0]) + &rectangle("St\\U+00FCtzen", [4.0, 4.0, 5.0, 5.0]);
    let text = header + &section("ENTITIES", &entities);
    let plan = import("plan.dxf", encoding_rs::WINDOWS_1251.encode(&text).0);
    assert_eq!([plan.role("Стены"), plan.role("Stützen")], ["wall", "obstacle"]);
}

fn with_tables(tables: &str, blocks: &str, entities: &[String]) -> crate::Imported {
    import("plan.dxf", section("TABLES", tables) + &dxf_with(METRES, blocks, &entities.concat()))
}

fn floor() -> String {
    rectangle("floor", [0.0, 0.0, 10.0, 10.0])
}

#[test]
fn freezing_hides_a_whole_block_and_switching_off_only_its_layer_0() {
    let pair = rectangle("0", [1.0, 1.0, 2.0, 2.0]) + &rectangle("pillars", [4.0, 4.0, 6.0, 6.0]);
    for (state, area) in [("62\n7", 95.0), ("62\n-7", 96.0), ("70\n1", 100.0)] {
        let entities = [floor(), entity("INSERT", "obstacles", "2 B")];
        let plan = with_tables(&format!("0\nLAYER\n2\nobstacles\n{state}\n"), &block("B", [0.0; 2], &pair), &entities);
        assert_near(plan.area(), area, 1e-9);
    }
}

#[test]
fn a_dynamic_block_and_one_from_another_drawing_go_by_their_own_names() {
    let records = "0\nBLOCK_RECORD\n5\n1F\n2\nSofa\n0\nBLOCK_RECORD\n5\n2A\n2\n*U7\n1001\nAcDbBlockRepBTag\n1005\n1F\n";
    let sofa = block("*U7", [0.0; 2], &rectangle("0", [1.0, 1.0, 3.0, 2.0]));
    let bound = ["Furniture|Columns", "Notes$0$Columns"].map(|layer| rectangle(layer, [5.0, 5.0, 6.0, 6.0]));
    let plan = with_tables(records, &sofa, &[floor(), entity("INSERT", "walls", "2 *U7"), bound.concat()]);
    assert_near(plan.area(), 99.0, 1e-9);
    assert_eq!(["walls/Sofa", "Notes$0$Columns"].map(|layer| plan.role(layer)), ["ignore", "obstacle"]);
}

#[test]
fn dashed_lines_are_no_walls_but_a_fence_is() {
    let tables = "0\nLTYPE\n2\nHidden\n49\n0.2\n49\n-0.1\n0\nLTYPE\n2\nPosts\n49\n0.2\n49\n-0.1\n74\n4\n\
                  0\nLAYER\n2\nabove\n6\nHIDDEN\n";
    let stub = |layer: &str, x: u32, style: &str| entity("LINE", layer, &format!("6 {style} 10 {x} 20 0 11 {x} 21 6"));
    let stubs = [stub("0", 2, "HIDDEN"), stub("above", 4, "ByLayer"), stub("0", 6, "Posts")];
    let plan = with_tables(tables, "", &[rectangle("0", [0.0, 0.0, 10.0, 10.0]), stubs.concat()]);
    assert_eq!([2.0, 4.0, 6.0].map(|x| plan.is_floor(x, 3.0)), [true, true, false]);
    plan.assert_says("`0 (dashed)`");
}

#[test]
fn each_stretch_of_a_polyline_has_its_own_width() {
    let corners = ["10 2 20 2", "10 8 20 2 40 0.5 41 0.5", "10 8 20 8", "10 2 20 8"];
    let heavy = entity("POLYLINE", "walls", "66 1") + &corners.map(|corner| entity("VERTEX", "walls", corner)).concat();
    for wall in [entity("LWPOLYLINE", "walls", &corners.join(" ")), heavy] {
        let plan = import("plan.dxf", dxf(&[floor(), wall]));
        assert!(plan.is_floor(5.0, 2.1) && !plan.is_floor(8.2, 5.0) && plan.is_floor(5.0, 8.1));
    }
}

#[test]
fn a_cut_through_a_multiline_is_a_doorway() {
    let side = |offset: f64, marks: &str| format!("74 {} 41 {offset} 41 0 {marks} 75 0", 2 + marks.len() / 4);
    let corner = |x: u32, [left, right]: [&str; 2]| {
        format!("11 {x} 21 5 12 1 22 0 13 0 23 1 {} {} ", side(0.2, left), side(-0.2, right))
    };
    for (cuts, area) in [(["41 3 41 5"; 2], 100.0 - 2.4), (["41 3 41 5", ""], 100.0 - 3.2)] {
        let wall = entity("MLINE", "walls", &format!("71 1 {}{}", corner(1, cuts), corner(9, [""; 2])));
        assert_near(import("plan.dxf", dxf(&[floor(), wall])).area(), area, 1e-4);
    }
}

#[test]
fn tilted_ellipses_end_tangents_and_styles_of_hatch() {
    let square = |flags: u32, from: u32| {
        let to = 12 - from;
        format!(
            "92 {flags} 72 0 73 1 93 4 10 {from} 20 {from} 10 {to} 20 {from} 10 {to} 20 {to} 10 {from} 20 {to} 97 0 "
        )
    };
    let nest = square(3, 0) + &square(18, 2) + &square(2, 4);
    let hatch = |style: u32| entity("HATCH", "floor", &format!("91 3 {nest} 75 {style}"));
    // A cubic over a chord c, with tangents of length c square to it, encloses c² / 5.
    let arch = entity("SPLINE", "floor", "71 3 12 0 22 1 13 0 23 -1 11 0 21 0 11 10 21 0");
    for (entities, area) in [
        (entity("ELLIPSE", "floor", "10 0 20 0 11 8 21 0 220 0.8 230 0.6 40 0.5 41 0 42 6.283185307179586"), 19.2 * PI),
        (arch + &line("floor", [0.0, 0.0, 10.0, 0.0]), 20.0),
        (hatch(0), 144.0 - 64.0 + 16.0),
        (hatch(1), 144.0 - 64.0),
        (hatch(2), 144.0),
        (floor() + &entity("ARC", "obstacles", "10 5 20 5 40 2 50 30 51 30"), 100.0),
    ] {
        assert_near(import("plan.dxf", dxf(&[entities])).area(), area, 0.004);
    }
}

#[test]
fn comments_escapes_and_a_last_section_left_open() {
    let hatch = entity("HATCH", "floor", "91 1 92 3 93 3 10 0 20 0 999 remark 10 10 20 0 10 10 20 10");
    let pillars = ["\\M+5D6F9", "Säulen"].map(|layer| rectangle(layer, [7.0, 1.0, 8.0, 2.0])).concat();
    let text = format!("0\nSECTION\n2\nENTITIES\n{hatch}{pillars}999\n");
    let plan = import("plan.dxf", [text.as_bytes(), b"not UTF-8: \xff\n0\nEOF\n"].concat());
    assert_near(plan.area(), 49.0, 1e-9);
    assert_eq!([plan.role("柱"), plan.role("Säulen")], ["obstacle"; 2]);
}
