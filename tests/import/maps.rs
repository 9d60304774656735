//! WKT and GeoJSON.

use serde_json::{Value, json};

use crate::common::{assert_near, json_of, throng};
use crate::drawings::{collection, corners, feature};
use crate::{crowd, file, import};

#[test]
fn wkt_in_each_of_its_forms() {
    let (outer, hole) = ("(0 0, 10 0, 10 8, 0 8, 0 0)", "(2 2, 4 2, 4 4, 2 4, 2 2)");
    for (text, area) in [
        (format!("POLYGON ({outer}, {hole})"), 76.0),
        (format!("polygon({outer},{hole},(3 3, 5 3, 5 5, 3 5))"), 73.0),
        (format!("MULTIPOLYGON (({outer}), ((20 0, 24 0, 24 4, 20 4, 20 0)))"), 96.0),
        (format!("GEOMETRYCOLLECTION (POINT (1 1), GEOMETRYCOLLECTION (POLYGON ({outer})), POLYGON EMPTY)"), 80.0),
        (format!("# two rooms\nSRID=25832;POLYGON ({outer})\nPOLYGON ((10 0, 12 0, 12 8, 10 8, 10 0))"), 96.0),
        ("POLYGON Z ((0 0 1, 1e1 0 1, 10 8 1, 0 8 1, 0 0 1))".into(), 80.0),
        ("POLYGON ((0 0 0, 10000 0 0, 10000 8000 0, 0 8000 0))".into(), 80.0),
        (format!("MULTILINESTRING ({outer}, {hole})"), 9.98 * 7.98 - 2.02 * 2.02),
    ] {
        let found = import("plan.wkt", &text).area();
        assert!((found - area).abs() < 0.01, "{found} m² for {text}");
    }
}

#[test]
fn an_exported_floor_comes_back_the_same() {
    let scenario = "scenarios/gallery/hobby_terminal.ron";
    let checked = json_of(throng().args(["check", scenario]));
    let exported = file("floor.wkt", "");
    json_of(throng().args(["export", scenario, "--out"]).arg(&exported.path));
    let plan = exported.import(&[]);
    assert_near(plan.area(), checked["walkable_area"].as_f64().unwrap(), 1e-5);
    let with_exits = json_of(throng().args(["export", "scenarios/rooms/one_door.ron", "--with-exits"]));
    assert_near(import("floor.wkt", with_exits["wkt"].as_str().unwrap()).area(), 102.6, 1e-9);
}

fn area(properties: Value, bounds: [f64; 4]) -> Value {
    feature(properties, "Polygon", json!([corners(bounds)]))
}

#[test]
fn degrees_become_metres_anywhere_on_the_globe() {
    // The published lengths of a degree of longitude and of latitude on WGS 84.
    for (longitude, latitude, metres) in [
        (0.0, 0.0, [111_320.0, 110_574.0]),
        (-70.0, -45.0, [78_847.0, 111_132.0]),
        (179.9995, 60.0, [55_800.0, 111_412.0]),
    ] {
        let east = (longitude + 180.001_f64).rem_euclid(360.0) - 180.0;
        let plan = import("map.geojson", area(json!({}), [longitude, latitude, east, latitude + 0.001]).to_string());
        plan.assert_size(metres.map(|degree| degree / 1000.0), 1e-4);
        plan.assert_says("longitude");
    }
    // Web Mercator doubles lengths at 60°.
    let mut map = area(json!({}), [0.0, 8_399_737.9, 100.0, 8_399_797.9]);
    map["crs"] = json!({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}});
    import("map.geojson", map.to_string()).assert_size([50.0, 30.0], 0.003);
    import("map.json", area(json!({}), [0.0, 0.0, 50.0, 30.0]).to_string()).assert_size([50.0, 30.0], 1e-9);
}

#[test]
fn one_level_of_an_indoor_map_is_taken() {
    let map = collection(&[
        area(json!({"building": "yes"}), [0.0, 0.0, 40.0, 40.0]),
        area(json!({"indoor": "corridor", "level": "0"}), [0.0, 0.0, 20.0, 10.0]),
        area(json!({"indoor": "corridor", "level": -1}), [0.0, 0.0, 10.0, 10.0]),
        area(json!({"indoor": "column", "level": "-1;0"}), [4.0, 4.0, 5.0, 5.0]),
    ]);
    let ground = import("map.geojson", &map);
    assert_eq!((ground.area(), &ground.report["levels"]), (199.0, &json!(["-1", "0"])));
    ground.assert_says("level 0 was taken");
    assert_eq!(file("map.geojson", &map).import(&["--level", "-1"]).area(), 99.0);
    assert!(file("map.geojson", &map).refusal(&["--level", "3"]).contains("allowed: -1, 0"));
}

#[test]
fn an_indoor_maps_rooms_have_walls_with_doors_in_them() {
    let plan = import(
        "map.geojson",
        collection(&[
            area(json!({"indoor": "room"}), [0.0, 0.0, 8.0, 8.0]),
            area(json!({"indoor": "corridor"}), [8.0, 0.0, 11.0, 8.0]),
            feature(json!({"door": "hinged"}), "Point", json!([8, 2])),
            feature(json!({"feature_type": "opening"}), "LineString", json!([[8, 6], [8, 7]])),
            feature(json!({"entrance": "main", "name": "Süd"}), "Point", json!([9.5, 0])),
            feature(json!({"amenity": "atm"}), "Point", json!([3, 3])),
        ]),
    );
    assert!(plan.is_floor(8.0, 2.0) && plan.is_floor(8.0, 6.5) && !plan.is_floor(8.0, 4.0));
    assert!(plan.cleared(&[("groups", &crowd([1.0, 1.0, 6.0, 7.0], 10))]).to_json().contains("Süd"));
}

#[test]
fn a_missing_comma_in_wkt_loses_no_corner_in_silence() {
    let message = file("plan.wkt", "POLYGON ((0 0,\n10 0 10 8, 0 8, 0 0))").refusal(&[]);
    assert!(message.contains("line 2: a point has 4 numbers after one of 2"), "{message}");
}

#[test]
fn only_web_mercators_own_code_is_taken_for_it() {
    let room = "POLYGON ((500000 9000000, 500020 9000000, 500020 9000010, 500000 9000010))";
    import("plan.wkt", format!("SRID=23857;{room}")).assert_size([20.0, 10.0], 1e-9);
}

#[test]
fn a_marker_without_a_place_leaves_a_map_in_degrees() {
    let nowhere = [json!([0, 0]), json!([])].map(|at| feature(json!({}), "Point", at));
    let map = collection(&[&nowhere[..], &[area(json!({}), [-70.0, -45.0, -69.999, -44.999])]].concat());
    import("map.geojson", map).assert_size([78.847, 111.132], 1e-4);
}

#[test]
fn levels_come_as_ranges_repeats_and_in_any_spelling() {
    let column = |x: f64, level: Value| area(level, [x, 1.0, x + 1.0, 2.0]);
    let map = collection(&[
        area(json!({"indoor": "area", "level": "-2-2"}), [0.0, 0.0, 20.0, 10.0]),
        column(1.0, json!({"indoor": "column", "level": "-2--1"})),
        column(3.0, json!({"indoor": "column", "level": "0.0", "repeat_on": "+1; 2"})),
        column(5.0, json!({"indoor": "column", "level": "01"})),
    ]);
    for (level, area) in [("-1", 199.0), ("0", 199.0), ("1.0", 198.0)] {
        let plan = file("map.geojson", &map).import(&["--level", level]);
        assert_eq!((plan.area(), &plan.report["levels"]), (area, &json!(["-2", "-1", "0", "1", "2"])));
    }
}

#[test]
fn openstreetmaps_open_doorways_rails_and_rooms_as_lines() {
    let plan = import(
        "map.geojson",
        collection(&[
            feature(json!({"indoor": "room"}), "LineString", json!([[0, 0], [8, 0], [8, 8], [0, 8], [0, 0]])),
            area(json!({"indoor": "corridor"}), [8.0, 0.0, 14.0, 8.0]),
            feature(json!({"door": "no"}), "Point", json!([8, 2])),
            feature(json!({"railway": "rail"}), "LineString", json!([[11, -50], [11, 50]])),
        ]),
    );
    assert_eq!(
        [[4.0, 4.0], [8.0, 2.0], [8.0, 4.0], [11.0, 4.0]].map(|[x, y]| plan.is_floor(x, y)),
        [true, true, false, true]
    );
}

#[test]
fn imdfs_solid_units_details_and_restrooms() {
    let of = |kind: &str, mut feature: Value| {
        (feature["feature_type"], feature["properties"]["level_id"]) = (json!(kind), json!("a1"));
        feature
    };
    let mut level = area(json!({"ordinal": 0}), [0.0, 0.0, 20.0, 10.0]);
    (level["id"], level["feature_type"]) = (json!("a1"), json!("level"));
    let features = [
        level,
        of("unit", area(json!({"category": "concrete"}), [10.0, 4.0, 12.0, 6.0])),
        of("unit", area(json!({"category": "restroom.female"}), [0.0, 0.0, 5.0, 5.0])),
        of("opening", feature(json!({"category": "pedestrian"}), "LineString", json!([[5, 1], [5, 2]]))),
        of("detail", feature(json!({}), "LineString", json!([[15, 0], [15, 10]]))),
    ];
    let plan = import("map.geojson", collection(&features));
    assert_eq!(
        [[11.0, 5.0], [5.0, 4.0], [5.0, 1.5], [15.0, 5.0]].map(|[x, y]| plan.is_floor(x, y)),
        [false, false, true, true]
    );
}
