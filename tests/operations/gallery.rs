//! The scenarios that are shipped.

use throng::Outcome;

use crate::common::{finished, json_of, shipped, throng};

fn built_in(folder: &str) -> Vec<String> {
    let all: Vec<String> = serde_json::from_value(json_of(throng().arg("scenarios"))["scenarios"].take()).unwrap();
    all.into_iter().filter(|path| path.starts_with(folder)).collect()
}

#[test]
fn they_check_without_a_warning() {
    for path in ["gallery/", "paper/", "rooms/"].map(built_in).concat() {
        assert_eq!(json_of(throng().args(["check", &path]))["warnings"].to_string(), "[]", "{path}");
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
