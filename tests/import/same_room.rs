//! One room in every format, and as people save it.

use image::ImageFormat;
use serde_json::json;

use crate::common::assert_near;
use crate::drawings::*;
use crate::models::{Model, imdf, imdf_feature, osm, pdf, ring, zipped};
use crate::{crowd, exit, file, import};

const ROOM: [f64; 4] = [1.0, 1.0, 13.0, 9.0];
const PILLAR: [f64; 4] = [9.0, 4.0, 10.0, 6.0];
const DOOR: [f64; 4] = [13.0, 4.2, 13.6, 5.8];

/// Each file's name and content.
pub fn as_text() -> [(&'static str, String); 4] {
    let area = |kind: &str, bounds| feature(json!({ "type": kind }), "Polygon", json!([corners(bounds)]));
    let body = r#"<rect x="0.9" y="0.9" width="12.2" height="8.2" fill="none" stroke="black" stroke-width="0.2"/>
        <rect x="9" y="4" width="1" height="2"/> <rect x="13" y="4.2" width="0.6" height="1.6" fill="red"/>"#;
    [
        ("room.dxf", dxf(&[rectangle("Wände", ROOM), rectangle("Säulen", PILLAR), rectangle("Ausgänge", DOOR)])),
        ("room.wkt", "POLYGON (\n(1 1, 13.0 1, 13 9, 1 9, 1 1),\n(9 4, 10 4, 10 6, 9 6, 9 4))\n".into()),
        ("room.geojson", collection(&[area("Fußboden", ROOM), area("obstacle", PILLAR), area("exit", DOOR)])),
        ("room.svg", svg(r#"viewBox="0 0 14 10""#, body)),
    ]
}

pub fn as_picture() -> image::DynamicImage {
    picture([14.0, 10.0], 0.05, |x, y| match () {
        () if within(DOOR, x, y) => RED,
        () if within(PILLAR, x, y) || (within([0.8, 0.8, 13.2, 9.2], x, y) && !within(ROOM, x, y)) => BLACK,
        () => WHITE,
    })
}

/// A map's coordinates start at the room's corner.
fn on_a_map([x0, y0, x1, y1]: [f64; 4]) -> [f64; 4] {
    [x0 - 1.0, y0 - 1.0, x1 - 1.0, y1 - 1.0]
}

/// Each file's name, its content and its scale.
pub fn as_models() -> [(&'static str, Vec<u8>, &'static str); 6] {
    let mut model = Model::new();
    let storey = model.storey("only");
    model.put(storey, "IFCSPACE", &[(ROOM, [0.0, 3.0])]);
    model.put(storey, "IFCCOLUMN", &[(PILLAR, [0.0, 3.0])]);
    model.put(storey, "IFCDOOR", &[([12.95, 4.13, 13.05, 5.87], [0.0, 2.0])]);
    let drawn = b"10 0 0 10 0 0 cm 0.2 w 0.9 0.9 12.2 8.2 re S 9 4 1 2 re f 1 0 0 rg 13 4.2 0.6 1.6 re f";
    let map = [
        ("indoor=corridor", ring(on_a_map(ROOM))),
        ("indoor=column", ring(on_a_map(PILLAR))),
        ("entrance=main width=1.6", vec![[12.0, 4.0]]),
    ];
    let units = [
        imdf_feature("level", "unspecified", 0, &ring(on_a_map(ROOM))),
        imdf_feature("unit", "column", 0, &ring(on_a_map(PILLAR))),
        imdf_feature("opening", "pedestrian", 0, &[[12.0, 3.2], [12.0, 4.8]]),
    ];
    let rect =
        |[x, y, x1, y1]: [f64; 4]| json!({ "type": "RECTANGLE", "x": x, "y": y, "width": x1 - x, "height": y1 - y });
    let topography = json!({ "attributes": { "bounds": rect(ROOM) }, "obstacles": [{ "shape": rect(PILLAR) }], "targets": [{ "shape": rect(DOOR) }] });
    [
        ("room.ifc", model.text("IFC4").into(), "1"),
        ("room.pdf", pdf([140.0, 100.0], &[drawn], "", None), "0.1"),
        ("scan.pdf", pdf([140.0, 100.0], &[b"140 0 0 100 0 0 cm /I Do"], "", Some(&as_picture().to_rgb8())), "0.1"),
        ("room.scenario", json!({ "scenario": { "topography": topography } }).to_string().into(), "1"),
        ("map.osm", osm(&map).into(), "1"),
        ("map.zip", zipped(&imdf(&units)), "1"),
    ]
}

#[test]
fn all_formats_give_one_egress_time() {
    let mut plans = Vec::from(as_text().map(|(name, text)| import(name, text)));
    plans.push(file("room.png", encoded(&as_picture(), ImageFormat::Png)).import(&["--scale", "0.05"]));
    plans.extend(as_models().map(|(name, bytes, scale)| file(name, bytes).import(&["--scale", scale])));
    let (stand, door) = ([2.0, 2.0, 7.0, 8.0], exit(DOOR));
    let time = |plan: &crate::Imported| {
        let people = crowd(if plan.file.path.file_stem().unwrap() == "map" { on_a_map(stand) } else { stand }, 60);
        // WKT has no way to mark an exit.
        let settings = [("groups", &*people), ("exits", &door)];
        let count = if plan.file.path.ends_with("room.wkt") { 2 } else { 1 };
        plan.cleared(&settings[..count]).egress_time.unwrap()
    };
    let times: Vec<f64> = plans.iter().map(time).collect();
    println!("egress times: {times:?}");
    let quickest = times.iter().copied().fold(f64::INFINITY, f64::min);
    times.iter().for_each(|time| assert_near(*time, quickest, 0.03));
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for (name, text) in as_text() {
        let name = format!("Étage 2 ({name}).{}", name[5..].to_uppercase());
        let wide = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
        let saved: [Vec<u8>; 7] = [
            format!("\u{feff}{text}").into(),
            wide(u16::to_le_bytes),
            wide(u16::to_be_bytes),
            encoding_rs::WINDOWS_1252.encode(&text).0.into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            format!("\n{}\n\n", text.replace('\n', "\t\n  ")).into(),
        ];
        let expected = import(&name, &text).text();
        for (index, bytes) in saved.iter().enumerate() {
            assert_eq!(import(&name, bytes).text(), expected, "form {index}");
        }
    }
}

#[test]
fn a_decimal_comma_is_understood_or_named() {
    let [(dxf, drawing), (wkt, polygon), (geojson, map), (svg, page)] = as_text();
    assert_eq!(import(dxf, drawing.replace('.', ",")).text(), import(dxf, drawing).text());
    for (name, text) in [(wkt, polygon), (geojson, map), (svg, page)] {
        let with_commas =
            text.replace(".0", ",0").replace(".2", ",2").replace(".6", ",6").replace("\"1,0\"", "\"1.0\"");
        assert!(file(name, with_commas).refusal(&[]).contains("decimal point"), "{name}");
    }
}
