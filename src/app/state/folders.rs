//! Where the program keeps what it remembers.

use std::path::PathBuf;

/// Each is `None` where the platform has no place for it.
#[derive(Clone, Debug, Default)]
pub struct Folders {
    pub settings: Option<PathBuf>,
    pub unsaved: Option<PathBuf>,
    pub thumbnails: Option<PathBuf>,
}

#[cfg(feature = "gui")]
impl Folders {
    pub fn of_the_user() -> Self {
        directories::ProjectDirs::from("", "", "Throng").map_or_else(Self::default, |usual| Self {
            settings: Some(usual.config_dir().into()),
            unsaved: Some(usual.data_dir().join("unsaved")),
            thumbnails: Some(usual.cache_dir().join("thumbnails")),
        })
    }
}
