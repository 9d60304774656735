//! Choosing a file. The desktop's own dialog is not there on every system, so a path can always be typed or clicked.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use super::{Dialog, Export, answer, fitting};
use crate::app::commands::Command;
use crate::app::editor::Tool;
use crate::app::egui::{self, Ui, WidgetType};
use crate::app::files::{Source, rehome_backdrop, unwritten, write_scenario};
use crate::app::job::{Crew, Job};
use crate::app::studio::Studio;
use crate::app::widgets::named;
use crate::picture::{Scene, load_picture, plots};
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
    fn extensions(&self) -> &'static [&'static str] {
        match self {
            Self::Open | Self::SaveAs(_) | Self::Replay => &["ron"],
            Self::Import => &["dxf", "wkt", "geojson", "json", "svg", "png", "jpg", "jpeg"],
            Self::Backdrop => &["png", "jpg", "jpeg"],
            Self::Picture(export) => export.extensions(),
            Self::Plot | Self::Exploration => &["svg", "csv"],
            Self::Wkt => &["wkt"],
        }
    }

    fn is_reading(&self) -> bool {
        matches!(self, Self::Open | Self::Import | Self::Backdrop)
    }
}

pub struct Chooser {
    purpose: Purpose,
    typed: String,
    /// The folder that is listed, and its entries. Folders end in a separator.
    listing: (PathBuf, Vec<String>),
    /// The file that the user has been told would be replaced.
    warned_of: Option<PathBuf>,
    desktop: Option<Job<PathBuf>>,
    is_new: bool,
}

impl Chooser {
    fn path(&self) -> PathBuf {
        let typed = self.typed.trim().trim_matches(['"', '\'']);
        let from_home = typed.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        let path = from_home.unwrap_or_else(|| typed.into());
        std::path::absolute(&path).unwrap_or(path)
    }

    fn list(&mut self) {
        let path = self.path();
        let folder = if path.is_dir() { &path } else { path.parent().unwrap_or(&path) };
        if self.listing.0 == folder {
            return;
        }
        let shown = |entry: std::fs::DirEntry| {
            let name = entry.file_name().into_string().ok().filter(|name| !name.starts_with('.'))?;
            let is_wanted = self.purpose.extensions().contains(&extension(Path::new(&name)).as_str());
            if entry.path().is_dir() { Some(format!("{name}{MAIN_SEPARATOR}")) } else { is_wanted.then_some(name) }
        };
        let mut entries: Vec<String> =
            std::fs::read_dir(folder).into_iter().flatten().flatten().take(5000).filter_map(shown).collect();
        entries.sort_by_key(|name| (!name.ends_with(MAIN_SEPARATOR), name.to_lowercase()));
        entries.splice(0..0, folder.parent().map(|_| format!("..{MAIN_SEPARATOR}")));
        self.listing = (folder.to_owned(), entries);
    }

    /// Returns whether a file was double-clicked.
    fn browse(&mut self, ui: &mut Ui, height: f32) -> bool {
        self.list();
        let ((folder, entries), mut is_chosen) = (&self.listing, false);
        egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false).show_rows(
            ui,
            21.0,
            entries.len(),
            |ui, rows| {
                for name in &entries[rows] {
                    let response = ui.selectable_label(self.typed.ends_with(&format!("{MAIN_SEPARATOR}{name}")), name);
                    let is_folder = name.ends_with(MAIN_SEPARATOR);
                    is_chosen |= response.double_clicked() && !is_folder;
                    if response.clicked() {
                        let target = if name.starts_with("..") {
                            folder.parent().unwrap_or(folder).join("")
                        } else {
                            folder.join(name)
                        };
                        let kept = Path::new(&self.typed).file_name().filter(|_| {
                            is_folder && !self.purpose.is_reading() && !self.typed.ends_with(MAIN_SEPARATOR)
                        });
                        self.typed =
                            kept.map_or(target.clone(), |name| target.join(name)).to_string_lossy().into_owned();
                    }
                }
            },
        );
        is_chosen
    }

    fn ask_the_desktop(&mut self) {
        let (is_reading, name) =
            (self.purpose.is_reading(), self.path().file_name().unwrap_or_default().to_string_lossy().into_owned());
        let dialog =
            rfd::FileDialog::new().set_directory(&self.listing.0).add_filter("Files", self.purpose.extensions());
        self.desktop = Some(Job::start(Crew::Spare, move |job| {
            if is_reading { dialog.pick_file() } else { dialog.set_file_name(name).save_file() }
                .into_iter()
                .for_each(|path| job.send(path));
        }));
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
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
        let typed = folder.join(if purpose.is_reading() { "" } else { &name }).to_string_lossy().into_owned();
        self.dialog = Some(Dialog::File(Box::new(Chooser {
            purpose,
            typed,
            listing: Default::default(),
            warned_of: None,
            desktop: None,
            is_new: true,
        })));
    }

    pub(super) fn file_dialog(&mut self, ui: &mut Ui, mut chooser: Box<Chooser>) -> Option<Dialog> {
        let size = fitting(ui, 560.0, 380.0);
        ui.set_width(size.x);
        ui.heading(Command::Choose(chooser.purpose.clone()).describe().0.trim_end_matches('…'));
        ui.weak(chooser.purpose.extensions().iter().map(|end| format!(".{end}")).collect::<Vec<_>>().join("  "));
        let is_picked = chooser.browse(ui, size.y - 100.0);
        let box_for_path = named(
            ui.add(egui::TextEdit::singleline(&mut chooser.typed).desired_width(f32::INFINITY)),
            WidgetType::TextEdit,
            "Path",
        );
        if std::mem::take(&mut chooser.is_new)
            || box_for_path.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))
        {
            box_for_path.request_focus();
        }
        let mut path = chooser.path();
        if !chooser.purpose.is_reading()
            && !path.is_dir()
            && !chooser.purpose.extensions().contains(&extension(&path).as_str())
        {
            path.add_extension(chooser.purpose.extensions()[0]);
        }
        let is_warned = chooser.warned_of.as_ref() == Some(&path);
        if is_warned {
            ui.colored_label(ui.visuals().warn_fg_color, "That file exists.");
        }
        let verb = if chooser.purpose.is_reading() {
            "Open"
        } else if is_warned {
            "Replace"
        } else {
            "Save"
        };
        match (
            answer(ui, &[verb, "Cancel", "The desktop's dialog…"]).or(is_picked.then_some(0)),
            chooser.desktop.as_mut().and_then(|job| job.news().pop()),
        ) {
            (_, Some(path)) => return self.use_file(chooser.purpose, path).err().map(Dialog::Error),
            (Some(0), _) if path.is_dir() => {}
            (Some(0), _) if !chooser.purpose.is_reading() && path.exists() && !is_warned => {
                chooser.warned_of = Some(path)
            }
            (Some(0), _) => return self.use_file(chooser.purpose, path).err().map(Dialog::Error),
            (Some(1), _) => return None,
            (Some(_), _) => chooser.ask_the_desktop(),
            _ => {}
        }
        Some(Dialog::File(chooser))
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
            Purpose::Wkt => match self.report.panes.get(self.active()).map(|pane| &pane.scene) {
                Some(Scene::Floor(scene)) => crate::import::wkt(&scene.floor.outline.open).into_bytes(),
                _ => return Err("There is no floor to export.".into()),
            },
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
