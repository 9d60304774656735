//! What the program remembers between starts.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::folders::Folders;
use crate::app::parameter::Parameter;
use crate::picture::Theme;
use crate::scenario::{read, write};

const RECENT_FILES: usize = 10;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub is_dark: bool,
    pub text_scale: f32,
    /// In points, once there has been a window.
    pub window_size: Option<[f32; 2]>,
    pub recent: Vec<PathBuf>,
    /// The keys of the sliders that stay on screen in a presentation.
    pub presented: Vec<String>,
    pub was_offered_the_tour: bool,
    /// The gallery's open tab.
    pub shelf: String,
    /// The folder that was last chosen for each kind of file.
    pub last_folders: BTreeMap<String, PathBuf>,
}

impl Default for Settings {
    fn default() -> Self {
        let presented = vec![Parameter::STRESS.key.into()];
        Self {
            is_dark: true,
            text_scale: 1.0,
            window_size: None,
            recent: Vec::new(),
            presented,
            was_offered_the_tour: false,
            shelf: String::new(),
            last_folders: BTreeMap::new(),
        }
    }
}

fn path(folders: &Folders) -> Option<PathBuf> {
    Some(folders.settings.as_ref()?.join("settings.ron"))
}

impl Settings {
    /// Settings that cannot be read are no reason not to start.
    pub fn load(folders: &Folders) -> Self {
        let stored: Self =
            path(folders).and_then(|path| read::value(&crate::files::text_of(&path).ok()?).ok()).unwrap_or_default();
        Self { text_scale: if (0.5..=3.0).contains(&stored.text_scale) { stored.text_scale } else { 1.0 }, ..stored }
    }

    pub fn store(&self, folders: &Folders) {
        if let Some(path) = path(folders) {
            // If there is no folder, the writing fails too, and the next start has the defaults.
            let _ = path.parent().map(std::fs::create_dir_all);
            let _ = crate::files::write_atomically(&path, write::text(self, write::Defaults::Written).as_bytes());
        }
    }

    pub fn theme(&self) -> Theme {
        if self.is_dark { Theme::DARK } else { Theme::LIGHT }
    }

    pub fn note_folder(&mut self, kind: &str, file: &Path) {
        let folder = file.parent().filter(|folder| folder.to_str().is_some());
        self.last_folders.extend(folder.map(|folder| (kind.to_owned(), folder.to_owned())));
    }

    pub fn note_recent(&mut self, path: &Path) {
        // RON holds only paths that are text, and a page cannot open a file again.
        if path.to_str().is_some() && !crate::files::IS_WEB {
            self.recent.retain(|known| known != path);
            self.recent.insert(0, path.to_owned());
            self.recent.truncate(RECENT_FILES);
        }
    }
}
