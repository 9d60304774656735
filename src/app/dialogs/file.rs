//! What files are chosen for, and what is then done with them.

use std::path::{Path, PathBuf};

use super::chooser::{Chooser, extension};
use super::{Dialog, Export};
use crate::app::commands::Command;
use crate::app::editor::Tool;
use crate::app::egui::Ui;
use crate::app::files::{Source, rehome_backdrop, unwritten, write_scenario};
use crate::app::studio::Studio;
use crate::picture::{load_picture, plots};
use crate::scenario::write::write_atomically;
use crate::scenario::{Backdrop, Content};

#[derive(Clone, Debug, PartialEq)]
pub enum Purpose {
    Open,
    Import,
    Backdrop,
    /// With what is to be done once it is saved.
    SaveAs(Option<Box<Command>>),
    Replay,
    Picture(Export),
    Plot,
    Exploration,
    Wkt,
}

impl Purpose {
    /// The first is added to a name that has none.
    pub fn extensions(&self) -> &'static [&'static str] {
        match self {
            Self::Open | Self::SaveAs(_) | Self::Replay => &["ron"],
            Self::Import => &["dxf", "wkt", "geojson", "json", "svg", "png", "jpg", "jpeg"],
            Self::Backdrop => &["png", "jpg", "jpeg"],
            Self::Picture(export) => export.extensions(),
            Self::Plot | Self::Exploration => &["svg", "csv"],
            Self::Wkt => &["wkt"],
        }
    }

    pub fn is_reading(&self) -> bool {
        matches!(self, Self::Open | Self::Import | Self::Backdrop)
    }
}

impl Studio {
    pub(in crate::app) fn save_then(&mut self, next: Option<Command>) {
        match self.document.path.clone() {
            Some(path) => self.save(path, next),
            None => self.choose_file(Purpose::SaveAs(next.map(Box::new))),
        }
    }

    pub(in crate::app) fn choose_file(&mut self, purpose: Purpose) {
        let known = self
            .document
            .path
            .as_ref()
            .or(self.settings.recent.first())
            .and_then(|path| path.parent())
            .filter(|folder| folder.is_dir());
        let folder = known.map(Path::to_owned).or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let own = self
            .document
            .path
            .as_ref()
            .and_then(|path| path.file_stem())
            .map(|stem| stem.to_string_lossy().into_owned());
        let words: Vec<&str> =
            self.draft.name().split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let stem = own.unwrap_or_else(|| if words.is_empty() { "plan".into() } else { words.join("_").to_lowercase() });
        let name =
            format!("{stem}{}.{}", if purpose == Purpose::Replay { "_replay" } else { "" }, purpose.extensions()[0]);
        let path = folder.join(if purpose.is_reading() { "" } else { &name });
        self.dialog = Some(Dialog::File(Box::new(Chooser::new(purpose, &path))));
    }

    pub(super) fn file_dialog(&mut self, ui: &mut Ui, mut chooser: Box<Chooser>) -> Option<Dialog> {
        match chooser.show(ui) {
            Some(Some(path)) => self.use_file(chooser.purpose, path).err().map(Dialog::Error),
            Some(None) => None,
            None => Some(Dialog::File(chooser)),
        }
    }

    fn use_file(&mut self, purpose: Purpose, path: PathBuf) -> Result<(), String> {
        let is_csv = extension(&path) == "csv";
        let bytes = match purpose {
            Purpose::Plot if is_csv => self.plot_as_csv(),
            Purpose::Plot => plots::as_svg(&self.charts()).into_bytes(),
            Purpose::Exploration => self
                .explore
                .iter()
                .flat_map(|explore| if is_csv { explore.csv() } else { plots::as_svg(&explore.charts()).into_bytes() })
                .collect(),
            Purpose::Wkt => {
                let scene = self.active_floor().filter(|scene| !scene.floor.outline.open.rings.is_empty());
                crate::import::wkt(&scene.ok_or("There is no floor to export.")?.floor.outline.open).into_bytes()
            }
            Purpose::Backdrop => return self.lay_backdrop(&path),
            other => {
                match other {
                    Purpose::SaveAs(next) => self.save(path, next.map(|next| *next)),
                    Purpose::Replay => self.save_replay(path),
                    Purpose::Picture(export) => self.export(export, path),
                    _ => self.queue(Command::Load(Source::File(path))),
                }
                return Ok(());
            }
        };
        write_atomically(&path, &bytes).map_err(unwritten(&path))?;
        self.say(format!("Wrote {}", path.display()));
        Ok(())
    }

    /// The picture fills the view until the ruler has told its true scale.
    fn lay_backdrop(&mut self, path: &Path) -> Result<(), String> {
        let picture = load_picture(path)?;
        if let (Content::Plan(plan), Some(view)) = (&mut self.draft, self.canvas.views.first()) {
            let (room, pixels) =
                (view.visible(), crate::scenario::point(picture.width().into(), picture.height().into()));
            let metres_per_pixel = 0.9 * (room.size().x / pixels.x).min(room.size().y / pixels.y);
            let at = room.center() - pixels * (metres_per_pixel / 2.0);
            plan.backdrop = Some(Backdrop { path: path.to_string_lossy().into_owned(), at, metres_per_pixel });
        }
        self.canvas.hold();
        self.take_up(Tool::Ruler);
        Ok(())
    }

    fn save_replay(&mut self, path: PathBuf) {
        let folder = self.folder().to_owned();
        self.run_errand(move |simulation, _| {
            let mut replay = Content::Plan(simulation.plan_run().ok_or("Only a plan's run can be saved.")?.replay());
            rehome_backdrop(&mut replay, &folder, &path);
            if let Some(problem) = replay.problems().first() {
                return Err(format!("This run cannot be saved: {problem}."));
            }
            write_scenario(&replay, &path).map(|()| format!("Saved {}", path.display()))
        });
    }
}
