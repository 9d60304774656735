//! Scenarios and their backdrops on the disk.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use super::reading::text_of;
use crate::scenario::{Backdrop, Error, Scenario, builtin};

impl Scenario {
    /// Reads a file in UTF-8, UTF-16 or Windows-1252.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::parse_named(&path.as_ref().display().to_string(), &text_of(path.as_ref())?)
    }

    /// Reads a file, or else the built-in scenario of that name, such as `rooms/one_door.ron`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let Some(name) = path.to_str().filter(|_| !path.exists()) else { return Self::open(path) };
        if builtin::paths().contains(&name) {
            return builtin::open(name);
        }
        Self::open(path).map_err(|error| {
            match builtin::paths().into_iter().find(|own| Path::new(own).file_stem() == path.file_stem()) {
                Some(own) => Error::new(format!("{error}; did you mean the built-in `{own}`?")),
                None => error,
            }
        })
    }
}

impl Backdrop {
    /// With `/` between folders, which every system reads.
    pub fn spelt(path: &Path) -> String {
        path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
    }

    /// For a scenario in that folder. One that was saved on Windows may have `\` between folders.
    pub fn file(&self, folder: &Path) -> PathBuf {
        let as_written = folder.join(&self.path);
        if self.path.contains('\\') && !as_written.exists() {
            folder.join(self.path.replace('\\', "/"))
        } else {
            as_written
        }
    }
}
