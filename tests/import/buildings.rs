//! Whole buildings, and the formats that hold them.

use std::io::Write;
use std::process::Command;

use serde_json::json;

use crate::common::{assert_near, json_of, throng};
use crate::fuzz::ended;
use crate::models::*;
use crate::{Imported, file, import};

const HALL: [f64; 4] = [0.0, 0.0, 20.0, 10.0];

fn upstairs(storey: &str, keys: &str) -> String {
    format!(
        r#"[(name: "all", crowds: [(shape: Rect(from: (0, 0), to: (20, 10)), people: 20, storey: "{storey}")], {keys})]"#
    )
}

pub fn house() -> Model {
    let mut model = Model::new();
    for (name, base) in [("Ground", 0.0), ("Upper", 3.0)] {
        let (storey, heights) = (model.storey(name), [base, base + 2.8]);
        model.put(storey, "IFCSLAB", &[(HALL, [base - 0.2, base])]);
        model.put(storey, "IFCWALL", &[([15.0, 0.0, 15.2, 10.0], heights)]);
        model.put(storey, "IFCCOLUMN", &[([12.0, 7.0, 13.0, 8.0], heights)]);
        // The second is onto the street, or onto a balcony.
        for x in [15.0, -0.1] {
            model.put(storey, "IFCDOOR", &[([x, 6.0, x + 0.2, 7.14], [base, base + 2.1])]);
        }
        if base == 0.0 {
            // Two flights, with a half turn between them.
            let step = |n: u8, plan: [f64; 4]| (plan, [0.2 * f64::from(n) - 0.05, 0.2 * f64::from(n)]);
            let out = (1..=7).map(|n| step(n, [3.7 + 0.3 * f64::from(n), 1.0, 4.0 + 0.3 * f64::from(n), 2.2]));
            let back = (9..=15).map(|n| step(n, [8.5 - 0.3 * f64::from(n), 2.4, 8.8 - 0.3 * f64::from(n), 3.6]));
            model.put(storey, "IFCSTAIR", &out.chain([step(8, [6.1, 1.0, 7.3, 3.6])]).chain(back).collect::<Vec<_>>());
        }
    }
    model
}

#[test]
fn an_ifc_model_is_a_building_that_runs() {
    for schema in ["IFC2X3", "IFC4"] {
        let plan = import("house.ifc", house().text(schema));
        assert_eq!((&plan.report["storeys"], plan.exit_count()), (&json!(["Ground", "Upper"]), 1));
        assert!(!plan.is_floor(12.5, 7.5) && !plan.is_floor(15.1, 3.0) && plan.is_floor(15.1, 6.5));
        let summary = plan.cleared(&[("groups", &upstairs("Upper", ""))]);
        assert_near(summary.connector("stair 1").unwrap().people, 20.0, 0.03);
        assert_near(summary.storey("Upper").unwrap().walkable_area, 190.0, 0.02);
        assert!(plan.text().contains("width: 1.2") && plan.text().contains("height: 3"));
    }
    let one = file("house.ifc", house().text("IFC4")).import(&["--level", "upper"]);
    assert_eq!(one.report["storeys"].as_array().unwrap().len(), 1);
}

pub fn station() -> String {
    osm(&[
        ("indoor=corridor level=0", ring(HALL)),
        ("indoor=corridor level=1", ring(HALL)),
        ("entrance=main width=2", vec![[0.0, 5.0]]),
        ("highway=steps level=0;1 incline=down width=2", vec![[12.0, 2.0], [5.0, 2.0]]),
        ("highway=steps conveying=backward incline=up level=0;1", vec![[5.0, 5.0], [12.0, 5.0]]),
        ("highway=elevator level=0;1", vec![[17.0, 8.0]]),
    ])
}

#[test]
fn a_maps_levels_are_joined_by_its_steps_escalators_and_lifts_only_if_all_are_asked_for() {
    assert_eq!(import("a.osm", station()).report["storeys"].as_array().unwrap().len(), 1);
    let plan = file("a.osm", station()).import(&["--level", "all"]);
    let text = plan.text().replace(char::is_whitespace, "").replace(".0", "");
    assert!(
        text.contains("points:[(5,2),(12,2)],width:2") && text.contains(r#"from:"1",to:"0",points:[(12,5),(5,5)]"#),
        "{text}"
    );
    let ways = ["stair 1", "escalator 1", "lift 1"];
    for way in ways {
        let avoid: Vec<&str> = ways.into_iter().filter(|other| *other != way).collect();
        let summary = plan.cleared(&[("groups", &upstairs("1", &format!("avoid: {avoid:?}")))]);
        assert_near(summary.connector(way).unwrap().people, 20.0, 0.03);
    }
}

#[test]
fn a_relation_is_one_area_with_its_hole() {
    let halves = [
        ("", vec![[0.0, 0.0], [20.0, 0.0], [20.0, 10.0]]),
        ("", vec![[0.0, 0.0], [0.0, 10.0], [20.0, 10.0]]),
        ("", ring([5.0, 2.0, 10.0, 6.0])),
    ];
    let members = "<member type='way' ref='4' role='outer'/><member type='way' ref='8' role='outer'/><member type='way' ref='14' role='inner'/>";
    let relation = format!(
        "<relation id='1'>{members}<tag k='type' v='multipolygon'/><tag k='indoor' v='area'/></relation></osm>"
    );
    assert_near(import("a.osm", osm(&halves).replace("</osm>", &relation)).area(), 180.0, 0.005);
}

pub fn venue() -> Vec<(String, String)> {
    let level = |level: u8| {
        [
            ("level", "unspecified", HALL),
            ("unit", "walkway", [0.0, 0.0, 15.0, 10.0]),
            ("unit", "stairs", [4.0, 0.0, 11.0, 2.0]),
            ("unit", "library", [15.0, 0.0, 20.0, 10.0]),
        ]
        .map(|(kind, category, bounds)| imdf_feature(kind, category, level, &ring(bounds)))
    };
    imdf(
        &[&level(0)[..], &level(1), &[imdf_feature("opening", "pedestrian.principal", 0, &[[0.0, 4.0], [0.0, 6.0]])]]
            .concat(),
    )
}

#[test]
fn imdf_is_read_from_its_zip_or_its_folder() {
    let plan: Imported = file("venue.zip", zipped(&venue())).import(&["--level", "all"]);
    assert_near(plan.cleared(&[("groups", &upstairs("1", ""))]).connector("stair 1").unwrap().people, 20.0, 0.03);
    let folder = plan.file.folder.path().join("venue");
    std::fs::create_dir(&folder).unwrap();
    venue().iter().for_each(|(name, text)| std::fs::write(folder.join(name), text).unwrap());
    let before = plan.text();
    json_of(throng().arg("import").arg(&folder).args(["--level", "all", "--out"]).arg(plan.file.out()));
    assert_eq!(plan.text(), before);
}

#[test]
fn a_pdfs_page_is_chosen_and_is_at_one_to_a_hundred_until_it_is_told() {
    let pages = pdf([842.0, 595.0], &[b"2 w 100 100 283.46 141.73 re S", b"2 w 100 100 566.93 283.46 re S"], "", None);
    let first = import("a.pdf", &pages);
    first.assert_size([10.0, 5.0], 0.02);
    first.assert_says("2 pages");
    file("a.pdf", &pages).import(&["--page", "2"]).assert_size([20.0, 10.0], 0.01);
    assert!(file("a.pdf", &pages).refusal(&["--page", "3"]).contains("allowed: 1 to 2"));
    let with_cover = pdf([842.0, 595.0], &[b"1 g 0 0 842 595 re f", b"100 100 500 300 re S"], "", None);
    assert!(file("a.pdf", with_cover).refusal(&[]).contains("2 pages; page 1 was taken"));
}

#[test]
fn other_simulators_files_are_read_or_told_what_to_export() {
    assert!(file("a.sqlite", "SQLite format 3").refusal(&[]).contains(".wkt"));
    assert!(file("a.xml", "<geometry><rooms/></geometry>").refusal(&[]).contains("as WKT"));
    assert!(file("a.scenario", "{}").refusal(&[]).contains("Vadere"));
}

#[test]
#[cfg(target_os = "linux")]
fn what_unpacks_without_end_is_refused_under_a_cap_on_memory() {
    let deflated = |bytes: &[u8], times: usize| {
        let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
        (0..times).for_each(|_| encoder.write_all(bytes).unwrap());
        encoder.finish().unwrap()
    };
    let endless = deflated(&[b' '; 1 << 20], 600);
    let page = |content: &[u8], filter: &str| pdf([100.0; 2], &[content], filter, None);
    let model = house().text("IFC4");
    for (name, bytes, cause) in [
        ("a.zip", zipped(&[("unit.geojson".into(), " ".repeat(100 << 20))]), "32 MiB allowed"),
        ("a.zip", zipped(&[("a.txt".into(), String::new())]), "not IMDF"),
        ("a.pdf", page(&endless, "/Filter/FlateDecode"), "512 MiB allowed"),
        ("a.pdf", page(&deflated(&endless, 1), "/Filter[/FlateDecode/FlateDecode]"), "512 MiB allowed"),
        ("a.pdf", page(&deflated(b"0 0 m 1 1 l S ", 1_100_000), "/Filter/FlateDecode"), "draws too much"),
        ("a.ifc", model[..model.len() / 2].into(), "cut short"),
    ] {
        let plan = file(name, bytes);
        let mut capped = Command::new("sh");
        capped
            .args(["-c", "ulimit -d 400000 && exec \"$@\"", "sh"])
            .arg(throng().get_program())
            .args(plan.command(&[]).get_args());
        let (status, said) = ended(capped);
        assert!(status == Some(2) && said.contains(cause), "{name}: {status:?} {said}");
    }
}
