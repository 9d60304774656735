//! A scenario gives the same result however it was saved or typed.

use serde_json::Value;
use throng::Scenario;

use crate::common::{assert_near, finished, json_of, results, throng};
use crate::{ROOM, altered};

fn results_of(text: &str) -> Value {
    results(&finished(&Scenario::parse(text).unwrap()))
}

#[test]
fn in_any_usual_encoding_and_under_any_name() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let (folder, marked, expected) = (tempfile::tempdir().unwrap(), format!("\u{feff}{ROOM}"), results_of(ROOM));
    for (name, bytes) in [
        ("plan d’été (copie 2).RON", marked.clone().into_bytes()),
        ("utf-16 le", utf16(&marked, u16::to_le_bytes)),
        ("utf-16 be", utf16(&marked, u16::to_be_bytes)),
        ("unmarked le", utf16(ROOM, u16::to_le_bytes)),
        ("unmarked be", utf16(ROOM, u16::to_be_bytes)),
        ("windows", encoding_rs::WINDOWS_1252.encode(&(ROOM.replace('\n', "\r\n") + "\u{1a}")).0.into_owned()),
    ] {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        let mut found = json_of(throng().arg("run").arg(folder.path().join(name)));
        found.as_object_mut().unwrap().remove("wall_seconds");
        assert_eq!(found, expected, "{name}");
    }
}

#[test]
fn however_it_is_laid_out_or_spelt() {
    let expected = results_of(ROOM);
    for text in [
        ROOM.replace("    ", "\t").replace('\n', " // a \"remark\" (\r"),
        format!("/* a /* nested */ remark */\n{}// no line end", ROOM.replace('\n', "")),
        format!("#![enable(implicit_some)]\n{ROOM}"),
        format!("# ! [ enable(implicit_some) ]\u{200e}\n{ROOM}"),
        altered("version: 1,", "version: 1.0, cell_size: Some(.25),"),
        altered("people: 20", "people: +2e1,"),
        altered(r#""Salle d’été""#, r##"r#"a "raw" text ("#"##),
        altered("from: (1, 1), to: (4, 5)", "to: (1, 5), from: (4, 1)"),
        altered("(0, 0), (8, 0), (8, 6), (3, 7), (0, 6)", "(0, 6), (3, 7), (8, 6), (8, 6), (8, 0), (0, 0), (0, 6)"),
    ] {
        assert_eq!(results_of(&text), expected, "{text}");
        let mistake = throng::Simulation::new(&Scenario::parse(&text.replace("0.5, routing", "5, routing")).unwrap());
        assert!(!mistake.unwrap_err().to_string().starts_with("scenario: "), "a mistake still gets its line: {text}");
    }
}

#[test]
fn at_map_coordinates_in_the_millions() {
    let expected = results_of(ROOM);
    for [east, north] in [[500_000.0, 5_400_000.0], [-13_627_361.37, 4_544_760.81]] {
        let shift = |piece: &str| {
            let (x, rest) = piece.split_once(", ")?;
            let (y, rest) = rest.split_once(')')?;
            Some(format!("{}, {}){rest}", x.parse::<f64>().ok()? + east, y.parse::<f64>().ok()? + north))
        };
        let pieces: Vec<String> = ROOM.split('(').map(|piece| shift(piece).unwrap_or(piece.into())).collect();
        let found = results_of(&pieces.join("("));
        assert_near(found["origin"][0].as_f64().unwrap(), east, 1e-9);
        for key in ["egress_time", "peak_density", "walkable_area"] {
            assert_near(found[key].as_f64().unwrap(), expected[key].as_f64().unwrap(), 1e-3);
        }
    }
}

#[test]
fn a_setting_equals_the_same_value_in_the_file() {
    for (key, value, [from, to]) in [
        ("model.stress", " .9 ", ["stress: 0.5", "stress: 0.9"]),
        ("model.routing", "Straight", ["Shortest", "Straight"]),
        ("model", "()", ["stress: 0.5, routing: Shortest", ""]),
        ("cell_size", "0.2", ["version: 1,", "version: 1, cell_size: 0.2,"]),
        ("name", r#"Salle 2, "été" \ (1"#, ["Salle d’été", r#"Salle 2, \"été\" \\ (1"#]),
        ("groups.élèves.crowds.0.people", "7", ["people: 20", "people: 7"]),
        ("exits.porte côté rue.shape.to.1", "5", ["(9, 4)", "(9, 5)"]),
        ("layout.1", "Erase(shape: Circle(center: (6, 2), radius: 0.5))", ["Wall", "Erase"]),
    ] {
        let mut scenario = Scenario::parse(ROOM).unwrap();
        scenario.set(key, value).unwrap();
        assert_eq!(scenario.to_ron(), Scenario::parse(&altered(from, to)).unwrap().to_ron(), "{key}");
    }
}

#[test]
fn a_setting_finds_a_name_with_a_dot_or_an_apostrophe() {
    for name in ["l'équipe", "gate 1.5"] {
        let text = ROOM.replace("élèves", name);
        let mut scenario = Scenario::parse(&text).unwrap();
        scenario.set(&format!("groups.{name}.crowds.0.people"), "7").unwrap();
        assert_eq!(scenario.to_ron(), Scenario::parse(&text.replace("people: 20", "people: 7")).unwrap().to_ron());
    }
}

#[test]
fn an_index_may_have_a_decimal_point() {
    let with = |numbers: &str| {
        let event = format!("version: 1, events: [(at: 1, change: Layout({numbers}, insert: []))],");
        Scenario::parse(&altered("version: 1,", &event)).unwrap().to_ron()
    };
    assert_eq!(with("at: 1.0, remove: 1.0"), with("at: 1, remove: 1"));
}

/// Each wall is rubbed out again but for a rim, and the next lies half over it.
#[test]
fn hundreds_of_walls_and_erasures_are_painted_in_order() {
    let square = |kind: &str, x: f64, rim: f64| {
        format!("{kind}(shape: Rect(from: ({}, {}), to: ({}, {}))),", x + rim, 1.0 + rim, x + 2.0 - rim, 3.0 - rim)
    };
    let items: String = (1..=201).map(f64::from).map(|x| square("Wall", x, 0.0) + &square("Erase", x, 0.25)).collect();
    let text = format!("Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (204, 4))), {items}])");
    let area = results(&crate::common::start(&text))["walkable_area"].as_f64().unwrap();
    assert_near(area, 816.0 - 404.0 + 200.0 * 0.75 * 1.5 + 1.5 * 1.5, 1e-9);
}
