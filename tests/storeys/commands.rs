//! What `check`, `run`, `render` and `export` say of a building.

use std::process::Command;

use tempfile::TempDir;

use crate::common::{json_of, refusal_of, throng};
use crate::{Flights, going, halls, rect, stair, tower};

fn on(command: &str, text: &str) -> (Command, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("plan.ron"), text).unwrap();
    let mut program = throng();
    program.current_dir(&folder).args([command, "plan.ron"]);
    (program, folder)
}

fn building() -> String {
    halls(&format!("stairs: [{}], groups: [{}]", stair("west", 6.0, 2.0), going("up", 30.0, "")))
}

#[test]
fn check_names_what_is_wrong_with_a_building() {
    let errors: [(&str, &str, &[&str]); 7] = [
        (
            r#"upper: "first""#,
            r#"upper: "frist""#,
            &["stairs.0.upper", "unknown storey `frist`; did you mean `first`?"],
        ),
        (r#"storey: "ground""#, r#"storey: "cellar""#, &["groups.0.crowds.0.storey", "unknown storey `cellar`"]),
        ("height: 4", "height: 0", &["storeys.0.height", "`ground` and `first` are both at a height of 0 m"]),
        ("height: 4", "height: -4", &["stairs.0.upper", "`west`", "must be the higher"]),
        ("width: 2", "width: 0", &["stairs.0.width: 0 is out of range"]),
        ("(20, 6)", "(10, 6)", &["stairs.0.points", "m long"]),
        ("exits: [\"above\"]", "avoid: [\"east\"]", &["groups.0.avoid.0", "`east`"]),
    ];
    for (from, to, expected) in errors {
        let (mut check, _folder) = on("check", &building().replace(from, to));
        let message = refusal_of(&mut check);
        assert!(expected.iter().all(|part| message.contains(part)), "{message}");
    }
    let warnings = |text: &str| json_of(&mut on("check", text).0)["warnings"].to_string();
    assert_eq!(warnings(&building()), "[]");
    assert!(
        warnings(&building().replace("(20, 6)", "(20, 16)"))
            .contains("the stair `west` ends off the floor at (19.8, 15.8) on `first`")
    );
    let cut = warnings(&tower(&[5.0, 0.0], Flights::Stacked).replace(r#"name: "s2","#, r#"name: "s2", open: false,"#));
    assert!(cut.contains("the storey `2` has no way out") && !cut.contains("`1` has"), "{cut}");
}

#[test]
fn a_building_may_have_300_storeys_which_are_listed_from_the_lowest() {
    let cellar = building().replace(
        "storeys: [",
        &format!(r#"storeys: [(name: "cellar", height: -3, layout: [Floor(shape: {})]), "#, rect([0.0, 0.0, 5.0, 5.0])),
    );
    assert_eq!(json_of(&mut on("check", &cellar).0)["storeys"], serde_json::json!(["cellar", "ground", "first"]));
    let tall = |count: usize| {
        tower(&vec![1.0; count - 1], Flights::Stacked)
            .replace("version: 1,", "version: 1, cell_size: 0.5, duration: 1,")
    };
    assert_eq!(json_of(&mut on("run", &tall(300)).0)["storeys"].as_object().unwrap().len(), 300);
    assert!(refusal_of(&mut on("run", &tall(301)).0).contains("301 storeys are too many; allowed: up to 300"));
}

#[test]
fn the_grid_and_the_arrays_describe_the_plans_own_storey_and_others_get_theirs() {
    let larger = building().replace(
        r#"height: 4, layout: [Floor(shape: Rect(from: (0, 0)"#,
        r#"height: 4, layout: [Floor(shape: Rect(from: (-7, -9)"#,
    );
    let (mut run, folder) = on("run", &larger);
    let summary = json_of(run.args(["--out", "out", "--frames", "25"]));
    assert_eq!(
        (&summary["origin"], &summary["cells"]),
        (&serde_json::json!([-1.0, 0.0]), &serde_json::json!([124, 48]))
    );
    assert_eq!(summary["storeys"]["first"]["origin"], serde_json::json!([-7.0, -9.0]));
    let people = |file: &str, frame: usize| {
        let array = npyz::NpyFile::new(std::fs::File::open(folder.path().join("out").join(file)).unwrap()).unwrap();
        let size = (array.shape()[1] * array.shape()[2]) as usize;
        array.into_vec::<f32>().unwrap()[frame * size..][..size].iter().sum::<f32>() / 16.0
    };
    assert!(
        (people("density.npy", 0) - 30.0).abs() < 0.01
            && people("density_1.npy", 0) == 0.0
            && people("density_1.npy", 1) > 3.0
    );
}

#[test]
fn export_and_render_take_a_storey() {
    let smaller = building().replace("to: (30, 12))", "to: (25, 12))").replacen("to: (25, 12))", "to: (30, 12))", 1);
    let (mut export, _folder) = on("export", &smaller);
    assert_eq!(json_of(export.args(["--storey", "first"]))["walkable_area"], 280.0);
    let picture = |flags: &[&str]| {
        let (mut render, folder) = on("render", &smaller);
        json_of(render.args(["--out", "a.png", "--size", "500x400"]).args(flags));
        image::open(folder.path().join("a.png")).unwrap().into_rgb8()
    };
    let has_crowd = |picture: &image::RgbImage| {
        picture.enumerate_pixels().filter(|(_, y, pixel)| *y < 330 && pixel[2] > 120 && pixel[1] < 30).count() > 300
    };
    let pictures = [&[][..], &["--stacked"], &["--storey", "ground"], &["--storey", "first"]].map(picture);
    assert_eq!(pictures.each_ref().map(has_crowd), [true, true, true, false]);
    assert!(pictures[0] != pictures[1] && pictures[0] != pictures[2]);
    assert!(
        refusal_of(on("render", &smaller).0.args(["--out", "a.png", "--storey", "attic"]))
            .contains("unknown storey `attic`")
    );
}
