//! The scenarios that are shipped.

use throng::{Outcome, Simulation};

use crate::common::{finished, json_of, shipped, throng};

fn built_in(folder: &str) -> Vec<String> {
    let all: Vec<String> = serde_json::from_value(json_of(throng().arg("scenarios"))["scenarios"].take()).unwrap();
    all.into_iter().filter(|path| path.starts_with(folder)).collect()
}

#[test]
fn they_check_without_a_warning() {
    for path in ["gallery/", "paper/", "rooms/"].map(built_in).concat() {
        let mut warnings: Vec<String> =
            serde_json::from_value(json_of(throng().args(["check", &path]))["warnings"].take()).unwrap();
        // The paper's own mesh is too coarse for its terminal's gaps, and a user is rightly told so.
        warnings
            .retain(|warning| !(path.starts_with("paper/hobby") && warning.contains("too narrow for cells of 1.9 m")));
        assert_eq!(warnings, [""; 0], "{path}");
    }
}

#[test]
fn everyone_in_the_gallery_gets_out() {
    let gallery = built_in("gallery/");
    assert!(gallery.len() >= 7);
    for path in gallery {
        let end = finished(&shipped(&path, &[])).summary();
        assert!(end.outcome == Some(Outcome::Cleared) && end.warnings.is_empty(), "{path}: {end:?}");
        assert!((end.people.entered - end.people.inside - end.people.left).abs() < 0.01, "{path}: {end:?}");
    }
}

#[test]
fn each_of_the_four_sliders_acts_within_the_opening_terminals_first_minute() {
    let after = |settings: &[(&str, &str)]| {
        let mut run = Simulation::new(&shipped("gallery/hobby_terminal.ron", settings)).unwrap();
        run.run_until(45.0);
        run.snapshot()
    };
    // The share of the people, or of their exposure, that lies somewhere else.
    let moved = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f32>() / b.iter().sum::<f32>();
    let exposure = |at: &throng::Snapshot| at.density.iter().zip(&at.exposure).map(|(d, q)| d * q).collect::<Vec<_>>();
    let usual = after(&[]);
    assert!(moved(&after(&[("model.quality", "0.8")]).density, &usual.density) > 0.1);
    let by_stress = ["0", "0.2", "0.4", "0.6", "0.8", "1"].map(|stress| after(&[("model.stress", stress)]).density);
    assert!(by_stress.windows(2).all(|pair| moved(&pair[0], &pair[1]) > 0.05));
    for setting in [("contagion.strength", "0.04"), ("contagion.radius", "5")] {
        assert!(moved(&exposure(&after(&[setting])), &exposure(&usual)) > 0.1, "{setting:?}");
    }
}
