//! What the program remembers between starts, in the platform's usual folders.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::parameter::Parameter;
use crate::picture::Theme;
use crate::scenario::{read, write};

const RECENT_FILES: usize = 10;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub is_dark: bool,
    pub text_scale: f32,
    pub recent: Vec<PathBuf>,
    /// The keys of the sliders that stay on screen in a presentation.
    pub presented: Vec<String>,
    pub was_offered_the_tour: bool,
}

impl Default for Settings {
    fn default() -> Self {
        let presented = vec![Parameter::STRESS.key.into()];
        Self { is_dark: true, text_scale: 1.0, recent: Vec::new(), presented, was_offered_the_tour: false }
    }
}

pub fn folders() -> Option<directories::ProjectDirs> {
    directories::ProjectDirs::from("", "", "Throng")
}

fn path() -> Option<PathBuf> {
    Some(folders()?.config_dir().join("settings.ron"))
}

impl Settings {
    /// Settings that cannot be read are no reason not to start.
    pub fn load() -> Self {
        let stored: Self = path().and_then(|path| read::value(&read::text_of(&path).ok()?).ok()).unwrap_or_default();
        Self { text_scale: if (0.5..=3.0).contains(&stored.text_scale) { stored.text_scale } else { 1.0 }, ..stored }
    }

    pub fn store(&self) {
        if let Some(path) =
            path().filter(|path| path.parent().is_some_and(|folder| std::fs::create_dir_all(folder).is_ok()))
        {
            let _ = write::write_atomically(&path, write::text(self, write::Defaults::Written).as_bytes());
        }
    }

    pub fn theme(&self) -> Theme {
        if self.is_dark { Theme::DARK } else { Theme::LIGHT }
    }

    pub fn note_recent(&mut self, path: &Path) {
        // RON holds only paths that are text.
        if path.to_str().is_some() {
            self.recent.retain(|known| known != path);
            self.recent.insert(0, path.to_owned());
            self.recent.truncate(RECENT_FILES);
        }
    }
}
