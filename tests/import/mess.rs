//! The kinds of mess that real drawings have.

use crate::common::assert_near;
use crate::drawings::*;
use crate::{crowd, exit, file, import};

const ROOM: [f64; 4] = [0.0, 0.0, 20.0, 10.0];

fn plan(entities: &[String]) -> crate::Imported {
    import("plan.dxf", dxf(entities))
}

#[test]
fn wall_lines_with_gaps_at_the_corners_enclose_a_floor() {
    let sides = [[0.1, 0.0, 19.9, 0.0], [20.0, 0.15, 20.0, 5.0], [10.1, 5.0, 20.2, 5.0], [10.0, 5.1, 10.0, 9.8]];
    let rest = [[0.0, 10.0, 9.95, 10.0], [0.0, 9.9, 0.0, 0.1]];
    let plan = plan(&[lines("0", &sides), lines("0", &rest), rectangle("0", [3.0, 3.0, 5.0, 5.0])]);
    assert_near(plan.area(), 150.0 - 4.0, 0.01);
    assert!(!plan.is_floor(15.0, 8.0) && !plan.is_floor(4.0, 4.0));
    plan.assert_says("too narrow for a person");
    plan.assert_says("no exits");
}

#[test]
fn double_walls_are_solid_and_their_doorway_leads_out() {
    let face = |by: f64| {
        let (x, y) = (20.0 + by, 10.0 + by);
        polyline("Wände", &[[x, 6.0], [x, y], [-by, y], [-by, -by], [x, -by], [x, 4.0]], false)
    };
    let plan = plan(&[face(0.0), face(0.3)]);
    assert_near(plan.area(), 200.6, 0.005);
    plan.assert_says("1 outer doorway");
    let people = crowd([1.0, 1.0, 5.0, 9.0], 10);
    plan.cleared(&[("groups", &people)]);
    plan.cleared(&[("groups", &people), ("exits", &exit([20.3, 4.0, 21.0, 6.0]))]);
}

#[test]
fn wide_entrances_are_spanned_but_yards_stay_outside() {
    let front =
        [[0.0, 0.0], [0.0, 20.0], [10.0, 20.0], [10.0, 10.0], [18.0, 10.0], [18.0, 20.0], [30.0, 20.0], [30.0, 0.0]];
    let plan =
        plan(&[polyline("walls", &front, false), lines("walls", &[[0.0, 0.0, 12.0, 0.0], [17.0, 0.0, 30.0, 0.0]])]);
    assert_near(plan.area(), 600.0 - 80.0, 0.005);
}

#[test]
fn outlines_may_be_open_repeat_points_wind_either_way_cross_themselves_or_be_flat() {
    let flat = polyline("floor", &[[1.0, 1.0], [5.0, 1.0], [3.0, 1.0]], true);
    let cases = [
        (polyline("floor", &corners(ROOM), false), 200.0),
        (
            polyline("floor", &[[0.0, 0.0], [0.0, 10.0], [0.0, 10.0], [20.0, 10.0], [20.0, 0.0], [0.0, 0.0]], true),
            200.0,
        ),
        (polyline("floor", &[[0.0, 0.0], [20.0, 10.0], [20.0, 0.0], [0.0, 10.0]], true), 100.0),
        (rectangle("floor", ROOM).repeat(2), 200.0),
        (
            lines(
                "floor",
                &[[0.0, 0.0, 20.0, 0.0], [0.0, 10.0, 20.0, 10.0], [0.0, 0.0, 0.0, 10.0], [20.0, 0.0, 20.0, 10.0]],
            )
            .repeat(2),
            200.0,
        ),
        (
            polyline("floor", &[[0.0, 4.0], [0.0, 0.0], [20.0, 0.0], [20.0, 4.0]], false)
                + &polyline("floor", &[[0.0, 6.0], [0.0, 10.0], [20.0, 10.0], [20.0, 6.0]], false),
            200.0,
        ),
    ];
    for (outline, area) in cases {
        let plan = plan(&[flat.clone(), outline]);
        assert_near(plan.area(), area, 1e-4);
        plan.assert_says("no area: 1 floor outline");
    }
}

#[test]
fn obstacles_may_overlap_each_other_and_the_boundary() {
    for layer in ["obstacles", "walls"] {
        let boxes = [[4.0, 4.0, 7.0, 7.0], [6.0, 6.0, 9.0, 9.0], [18.0, -2.0, 22.0, 2.0]].map(|b| rectangle(layer, b));
        assert_near(plan(&[rectangle("floor", ROOM), boxes.concat()]).area(), 200.0 - 17.0 - 4.0, 0.002);
    }
}

#[test]
fn a_ring_round_a_large_obstacle_stays_the_floor() {
    let inner = [1.0, 1.0, 19.0, 9.0];
    assert_near(plan(&[rectangle("floor", ROOM), rectangle("obstacles", inner)]).area(), 56.0, 1e-9);
    let by_walls =
        plan(&[rectangle("0", [-1.0, -1.0, 21.0, 11.0]), rectangle("0", inner), line("exit", [21.0, 4.0, 21.0, 6.0])]);
    assert_near(by_walls.area(), 120.0, 0.015);
}

/// Two rooms, with a way out of the right one and a door between them from y = 4 to 5.
fn two_rooms(partition: &[[f64; 4]], blocks: &str, door: String) -> crate::Imported {
    let entities = [rectangle("walls", ROOM), lines("walls", partition), line("exit", [20.0, 4.0, 20.0, 6.0]), door];
    import("plan.dxf", dxf_with(METRES, blocks, &entities.concat()))
}

#[test]
fn a_door_comes_out_open_however_it_is_drawn() {
    let swing = |layer: &str| entity("ARC", layer, "10 10 20 4 40 1 50 0 51 90") + &line(layer, [10.0, 4.0, 11.0, 4.0]);
    let symbol = block("D1", [10.0, 4.0], &swing("0")) + &block("Tür", [0.0, 0.0], &line("0", [0.0, 0.0, 0.0, 1.0]));
    let symbol = symbol
        + &block("D2", [0.0, 0.0], &(entity("ARC", "pattern", "40 1 50 0 51 90") + &line("0", [0.0, 0.0, 1.0, 0.0])));
    let on_arc = |step: i32| (f64::from(step) * std::f64::consts::PI / 16.0).sin_cos();
    let facet = |step| [on_arc(step), on_arc(step + 1)].map(|(y, x)| [10.0 + x, 4.0 + y]);
    let facets: Vec<[f64; 4]> = (0..8).map(facet).map(|[[a, b], [c, d]]| [a, b, c, d]).collect();
    let doors = [
        swing("walls"),
        swing("Doors"),
        swing("walls") + &line("walls", [10.0, 4.0, 10.0, 5.0]),
        entity("LWPOLYLINE", "walls", "10 10 20 4 10 11 20 4 42 0.41421356 10 10 20 5"),
        entity("INSERT", "walls", "2 D1 10 10 20 5 42 -1"),
        entity("INSERT", "walls", "2 Tür 10 10 20 4"),
        lines("walls", &facets) + &line("walls", [10.0, 4.0, 11.0, 4.0]),
        entity("INSERT", "Doors", "2 D2 10 10 20 4"),
        rectangle("PORTES", [9.9, 4.0, 10.1, 5.0]),
    ];
    for (index, door) in doors.into_iter().enumerate() {
        for partition in [&[[10.0, 0.0, 10.0, 4.0], [10.0, 5.0, 10.0, 10.0]][..], &[[10.0, 0.0, 10.0, 10.0]]] {
            let plan = two_rooms(partition, &symbol, door.clone());
            let is_open = (0..=400).all(|step| plan.is_floor(9.0 + f64::from(step) * 0.005, 4.5));
            assert!(is_open && !plan.is_floor(10.0, 3.5) && !plan.is_floor(10.0, 5.5), "door {index} in {partition:?}");
            assert_near(plan.area(), 200.0, 0.005);
        }
    }
}

#[test]
fn a_rounded_corner_is_no_door() {
    let rounded = "70 1 10 0 20 0 10 19 20 0 42 0.41421356 10 20 20 1 10 20 20 10 10 0 20 10";
    let plan = plan(&[entity("LWPOLYLINE", "walls", rounded)]);
    assert!(plan.is_floor(19.6, 0.4) && !plan.is_floor(19.8, 0.2));
    plan.assert_says("no exits");
}

#[test]
fn text_dimensions_furniture_and_frames_are_left_out_and_reported() {
    let chair = block("Chair", [0.0, 0.0], &rectangle("0", [0.0, 0.0, 1.0, 1.0]));
    let entities = [
        rectangle("A-WALL", ROOM),
        entity("MTEXT", "A-WALL", "10 5 20 5 1 Hall"),
        entity("DIMENSION", "A-WALL", "10 0 20 -2"),
        entity("INSERT", "A-WALL", "2 Chair 10 2 20 2"),
        line("Bemaßung", [0.0, -2.0, 20.0, -2.0]),
        rectangle("Möbel", [8.0, 4.0, 10.0, 6.0]),
        rectangle("0", [-10.0, -10.0, 32.0, 20.0]),
    ];
    let text = dxf_with(METRES, &chair, &entities.concat());
    let plan = import("plan.dxf", &text);
    assert_near(plan.area(), 200.0, 0.004);
    ["1 DIMENSION, 1 MTEXT", "`A-WALL/Chair`, `Bemaßung`, `Möbel`", "`0`"]
        .iter()
        .for_each(|words| plan.assert_says(words));
    assert_near(plan.area() - file("plan.dxf", text).import(&["--layer", "möbel=obstacle"]).area(), 4.0, 1e-6);
}

#[test]
fn a_frame_on_the_walls_own_layer_is_no_wall() {
    let swing = entity("ARC", "0", "10 20 20 4 40 1 50 0 51 90") + &line("0", [20.0, 4.0, 21.0, 4.0]);
    let plan = plan(&[rectangle("0", [-4.0, -4.0, 26.0, 15.0]), rectangle("0", ROOM), swing]);
    assert_near(plan.area(), 200.0, 0.005);
    plan.assert_says("frame");
}

#[test]
fn layer_names_come_in_any_case_and_language() {
    let names = [
        ("wall", "WALLS Innenwände A-WALL-PATT murs MUROS paredes Ściany Стены 墙体 GroundFloorWalls A-GLAZ"),
        ("wall", "Stair_walls Treppenhauswand Lightweight_partitions Outdoors_fence"),
        ("exit", "Exits NOTAUSGANG Sortie_de_secours salidas uscita Saída Выход 安全出口"),
        ("obstacle", "Obstacles Hindernisse S-COLS Säulen pilares"),
        ("door", "A-DOOR Türen Puertas Двери"),
        ("floor", "WalkableArea Fußboden suelo"),
        ("ignore", "Exit_signs A-WALL-TEXT MOBILIER Cotas Defpoints A-FLOR-STRS E-LITE-WALL Topography"),
    ];
    let all = || names.iter().flat_map(|(role, names)| names.split(' ').map(move |name| (*role, name)));
    let drawn =
        |(role, name)| rectangle(name, if matches!(role, "wall" | "floor") { ROOM } else { [1.0, 1.0, 2.0, 2.0] });
    let plan = plan(&all().map(drawn).collect::<Vec<_>>());
    all().for_each(|(role, name)| assert_eq!(plan.role(name), role, "{name}"));
}

#[test]
fn a_plan_far_from_the_origin_keeps_its_place_and_loses_its_strays() {
    let (x, y) = (512_345_678.0, 5_612_345_678.0);
    let entities = rectangle("0", [x, y, x + 20_000.0, y + 10_000.0]) + &line("0", [0.0, 0.0, 1000.0, 0.0]);
    let plan = import("plan.dxf", dxf_with(MILLIMETRES, "", &entities));
    assert_near(plan.area(), 200.0, 0.004);
    assert!(plan.is_floor(x / 1000.0 + 0.1, y / 1000.0 + 0.1));
    plan.assert_says("far from everything else: 1 shape");
}

#[test]
fn a_missing_or_absurd_unit_gives_way_to_a_plausible_one() {
    let room = |unit, per_metre: f64| dxf_with(unit, "", &rectangle("floor", ROOM.map(|v| v * per_metre)));
    for (unit, per_metre, note) in [
        (MILLIMETRES, 1000.0, None),
        (2, 1.0 / 0.3048, None),
        (MILLIMETRES, 1.0, Some("read in metres")),
        (1, 1.0, Some("read in metres")),
        (METRES, 1000.0, Some("read in millimetres")),
        (METRES, 100.0, Some("read in centimetres")),
        (0, 1.0, Some("read in metres")),
        (0, 100.0, Some("read in centimetres")),
        (0, 1000.0, Some("read in millimetres")),
    ] {
        let plan = import("plan.dxf", room(unit, per_metre));
        plan.assert_size([20.0, 10.0], 1e-6);
        assert!(plan.report["warnings"].to_string().contains(note.unwrap_or("read in")) == note.is_some());
    }
    file("plan.dxf", room(METRES, 1.0)).import(&["--scale", "2"]).assert_size([40.0, 20.0], 1e-9);
}

#[test]
fn doors_tell_inches_from_centimetres() {
    let swing = entity("ARC", "0", "10 0 20 100 40 36 50 0 51 90") + &line("0", [0.0, 100.0, 36.0, 100.0]);
    let plan = import("plan.dxf", dxf_with(0, "", &(rectangle("0", [0.0, 0.0, 600.0, 400.0]) + &swing)));
    assert_eq!(plan.report["scale"], 0.0254);
}

#[test]
fn lines_that_cross_without_end_are_not_untangled() {
    let across = |step: i32| {
        lines("0", &[[0.0, f64::from(step), 500.0, f64::from(step)], [f64::from(step), 0.0, f64::from(step), 500.0]])
    };
    let output = file("plan.dxf", dxf(&(0..500).map(across).collect::<Vec<_>>())).command(&[]).output().unwrap();
    assert!(
        output.status.code() == Some(2) && String::from_utf8_lossy(&output.stdout).contains("The lines cross about 2")
    );
}

#[test]
fn an_exit_reaches_through_the_wall() {
    let walls = rectangle("walls", ROOM) + &rectangle("walls", [-0.3, -0.3, 20.3, 10.3]);
    let lines = [20.0, 20.15, 20.3].map(|x| line("exit", [x, 4.0, x, 6.0]));
    for exit in lines.into_iter().chain([rectangle("exit", [20.3, 4.0, 23.0, 6.0])]) {
        let plan = plan(&[walls.clone(), exit, rectangle("people", [14.0, 3.0, 17.0, 7.0])]);
        assert_near(plan.area(), 200.0, 0.006);
        plan.cleared(&[]);
    }
}

#[test]
fn windows_on_the_doors_layer_are_no_exits() {
    let walls = [[0.0, 0.0, 5.0, 0.0], [8.0, 0.0, 20.0, 0.0], [20.0, 0.0, 20.0, 4.0], [20.0, 5.0, 20.0, 10.0]];
    let walls = lines("walls", &walls) + &lines("walls", &[[0.0, 0.0, 0.0, 10.0], [0.0, 10.0, 20.0, 10.0]]);
    for (layer, exits) in
        [("A-OPENING", "1 outer doorway"), ("Türen und Fenster", "1 outer window"), ("doors", "2 outer")]
    {
        let swing = entity("ARC", layer, "10 20 20 4 40 1 50 90 51 180") + &line(layer, [20.0, 4.0, 19.0, 4.0]);
        let marks = lines(layer, &[[5.0, 0.0, 8.0, 0.0], [5.0, 0.05, 8.0, 0.05], [10.0, 4.0, 10.0, 6.0]]);
        let plan = plan(&[walls.clone(), line("walls", [10.0, 0.0, 10.0, 10.0]), swing, marks]);
        plan.assert_says(exits);
        assert!(plan.is_floor(10.0, 5.0), "the sliding door is shut on {layer}");
    }
}

#[test]
fn a_frame_that_comes_near_one_side_of_the_building_is_no_outer_wall() {
    let plan = plan(&[rectangle("walls", ROOM), rectangle("0", [-8.0, -5.0, 20.2, 15.0])]);
    assert_eq!(plan.role("0"), "ignore");
}

#[test]
fn a_doorway_between_round_or_pointed_jambs_leads_out() {
    for (bulge, tip) in [(1.0, 0.0), (0.0, 0.15), (0.0, 0.3)] {
        let jamb = |y: f64, x: [f64; 2], way: f64| match bulge > 0.0 {
            true => format!("10 {} 20 {y} 42 -1 10 {} 20 {y}", x[0], x[1]),
            false => format!("10 {} 20 {y} 10 20.15 20 {} 10 {} 20 {y}", x[0], y + way * tip, x[1]),
        };
        let (inner, outer) = (
            "10 20 20 10 10 0 20 10 10 0 20 0 10 20 20 0",
            "10 20.3 20 -0.3 10 -0.3 20 -0.3 10 -0.3 20 10.3 10 20.3 20 10.3",
        );
        let outline =
            format!("70 1 {inner} {} {outer} {}", jamb(4.0, [20.0, 20.3], 1.0), jamb(5.8, [20.3, 20.0], -1.0));
        let plan = plan(&[entity("LWPOLYLINE", "walls", &outline)]);
        plan.assert_says("1 outer doorway");
        assert!(plan.is_floor(19.95, 4.9), "{bulge} {tip}");
    }
}
