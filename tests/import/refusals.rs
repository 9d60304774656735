//! What cannot be imported is told why.

use crate::common::refusal_of;
use crate::drawings::*;
use crate::file;
use crate::same_room::{as_picture, as_text};

#[track_caller]
fn assert_refused(name: &str, bytes: impl AsRef<[u8]>, flags: &[&str], words: &str) {
    let message = file(name, bytes).refusal(flags);
    assert!(message.contains(words), "{message}");
}

#[test]
fn empty_and_truncated_files() {
    for (name, text) in as_text() {
        assert_refused(name, "", &[], "empty");
        for tenths in [4, 6, 9] {
            assert_refused(name, &text.as_bytes()[..text.len() * tenths / 10], &[], "cut short");
        }
    }
    let [(name, text), ..] = as_text();
    assert_refused(name, &binary(&text)[..300], &[], "cut short");
    for (name, format) in [("room.png", image::ImageFormat::Png), ("room.jpg", image::ImageFormat::Jpeg)] {
        let bytes = encoded(&as_picture().to_rgb8().into(), format);
        assert_refused(name, &bytes[..bytes.len() * 2 / 3], &["--scale", "0.05"], "picture");
    }
}

#[test]
fn blocks_that_never_end() {
    let insert = |name: &str| entity("INSERT", "0", &format!("2 {name}"));
    let circular = block("A", [0.0; 2], &insert("B")) + &block("B", [0.0; 2], &insert("A"));
    assert_refused("plan.dxf", dxf_with(METRES, &circular, &insert("A")), &[], "the block `A` inserts itself");
    let nested = |copies: usize, depth: usize| {
        let blocks = (0..depth)
            .map(|level| block(&level.to_string(), [0.0; 2], &insert(&(level + 1).to_string()).repeat(copies)));
        dxf_with(METRES, &blocks.collect::<String>(), &insert("0"))
    };
    assert_refused("plan.dxf", nested(10, 12), &[], "too many entities");
    assert_refused("plan.dxf", nested(1, 1000), &[], "nested too deeply");
}

#[test]
fn nesting_without_end() {
    let deep = |open: &str, close: &str| open.repeat(100_000) + &close.repeat(100_000);
    assert_refused("plan.wkt", deep("GEOMETRYCOLLECTION (", ")"), &[], "nested too deeply");
    assert_refused("plan.geojson", deep("[", "]"), &[], "nested too deeply");
    assert_refused("plan.svg", svg("", &deep("<g>", "</g>")), &[], "nested too deeply");
}

#[test]
fn pictures_that_are_absurd_blank_or_without_a_scale() {
    let scale = ["--scale", "0.05"];
    assert_refused("plan.png", paletted([60_000, 60_000], &[0]), &scale, "60000 × 60000 pixels are too many");
    assert_refused("plan.png", paletted([20, 20], &[0; 400]), &scale, "nothing in the picture is dark");
    let room = encoded(&as_picture(), image::ImageFormat::Png);
    assert_refused("plan.png", &room, &[], "--scale");
    assert_refused("plan.png", &room, &["--scale", "-1"], "out of range");
    assert_refused("plan.png", &room, &["--scale", "1000"], "Set the scale");
}

#[test]
fn other_formats_are_told_what_to_export() {
    for (name, words) in [
        ("plan.DWG", "as DXF"),
        ("plan.rvt", "as IFC"),
        ("plan.pdf", "not a sound PDF"),
        ("plan.ifc", "ISO-10303-21"),
        ("plan.xyz", "GeoJSON"),
    ] {
        assert_refused(name, "AC1032", &[], words);
    }
    assert_refused("renamed.dxf", "AC1032\0\0", &[], "DWG");
}

#[test]
fn wrong_choices_are_named_and_the_plan_is_never_overwritten() {
    let [(name, text), ..] = as_text();
    assert_refused(name, &text, &["--layer", "Wande=floor"], "did you mean `Wände`");
    assert_refused(
        name,
        &text,
        &["--layer", "Wände=ignore", "--layer", "Säulen=ignore", "--layer", "Ausgänge=ignore"],
        "no floor",
    );
    let plan = file(name, &text);
    assert!(refusal_of(&mut plan.command(&["--layer", "Wände=flor"])).contains("did you mean `floor`"));
    refusal_of(crate::common::throng().arg("import").arg(&plan.path).arg("--out").arg(&plan.path));
    assert_eq!(std::fs::read_to_string(&plan.path).unwrap(), text);
}

#[test]
fn nothing_is_written_under_another_formats_name() {
    let plan = file("plan.wkt", "POLYGON ((0 0, 9 0, 9 9))");
    let out = plan.folder.path().join("other.dxf");
    for (command, input, cure) in
        [("import", plan.path.to_str().unwrap(), ".ron"), ("export", "rooms/kiosk.ron", ".wkt")]
    {
        let message = refusal_of(crate::common::throng().args([command, input, "--out"]).arg(&out));
        assert!(message.contains(&format!("end it with {cure}")) && !out.exists(), "{message}");
    }
}
