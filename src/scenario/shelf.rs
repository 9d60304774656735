//! The texts of the scenarios that are compiled into the program.

use include_dir::{Dir, include_dir};

use super::Error;

static FOLDER: Dir = include_dir!("$CARGO_MANIFEST_DIR/scenarios");

/// The paths of all of them, such as `paper/hobby_1a.ron`, in order.
pub fn paths() -> Vec<&'static str> {
    let files = FOLDER.dirs().flat_map(Dir::files).filter_map(|file| file.path().to_str());
    let mut paths: Vec<&str> = files.filter(|path| path.ends_with(".ron")).collect();
    paths.sort_unstable();
    paths
}

pub fn text(path: &str) -> Result<&'static str, Error> {
    let text = FOLDER.get_file(path).and_then(|file| file.contents_utf8());
    text.ok_or_else(|| Error::new(super::unknown_name("built-in scenario", path, paths())))
}
