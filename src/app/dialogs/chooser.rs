//! Choosing a file. The desktop's own dialog is not there on every system, so a path can always be typed or clicked.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use egui::text::{CCursor, CCursorRange};
use egui::{Ui, WidgetType};

use super::dialog::{Dialog, answer, fitting};
use crate::app::commands::command::Command;
use crate::app::commands::purpose::Purpose;
use crate::app::commands::queue::Queue;
use crate::app::job::{Crew, Job};
use crate::app::kit::text::named;
use crate::app::state::settings::Settings;

const EXISTS: &str = "That file exists.";

pub struct Chooser {
    purpose: Purpose,
    typed: String,
    /// The folder that is listed, and its entries. Folders end in a separator.
    listing: (PathBuf, Vec<String>),
    /// What the user has been told, for as long as this stays typed.
    remark: Option<(String, &'static str)>,
    desktop: Option<Job<PathBuf>>,
    /// Whether the box for the path is to take the focus.
    wants_focus: bool,
}

impl Dialog for Chooser {
    fn title(&self) -> &str {
        Command::Choose(self.purpose.clone()).describe().0.trim_end_matches('…')
    }

    fn show(&mut self, ui: &mut Ui, settings: &mut Settings, queue: &mut Queue) -> bool {
        let Some(answer) = self.ask(ui) else { return true };
        if let Some(path) = answer {
            settings.note_folder(self.purpose.kind(), &path);
            queue.push(Command::UseFile(self.purpose.clone(), path));
        }
        false
    }
}

impl Chooser {
    pub fn new(purpose: Purpose, path: &Path) -> Self {
        let typed = path.to_string_lossy().into_owned();
        Self { purpose, typed, listing: Default::default(), remark: None, desktop: None, wants_focus: true }
    }

    /// Once the user has answered: the file, or `None` if they have cancelled.
    fn ask(&mut self, ui: &mut Ui) -> Option<Option<PathBuf>> {
        let size = fitting(ui, 560.0, 380.0);
        ui.set_width(size.x);
        ui.heading(self.title());
        ui.weak(self.purpose.extensions().iter().map(|end| format!(".{end}")).collect::<Vec<_>>().join("  "));
        let well = egui::Frame::new().fill(ui.visuals().extreme_bg_color).corner_radius(4).inner_margin(4);
        let is_picked = well.show(ui, |ui| self.browse(ui, size.y - 110.0)).inner;
        self.box_for_path(ui);
        self.remark.take_if(|(typed, _)| *typed != self.typed);
        let remark = self.remark.as_ref().map(|(_, remark)| *remark);
        let waiting = self.desktop.is_some().then_some("Waiting for the desktop's dialog…");
        ui.colored_label(ui.visuals().warn_fg_color, remark.or(waiting).unwrap_or_default());
        let verb = match remark {
            _ if self.purpose.is_reading() => "Open",
            Some(EXISTS) => "Replace",
            _ => "Save",
        };
        match answer(ui, &[verb, "Cancel", "The desktop's dialog…"]).or(is_picked.then_some(0)) {
            Some(0) => return self.accept(remark == Some(EXISTS)).map(Some),
            Some(1) => return Some(None),
            Some(_) if self.desktop.is_none() => self.ask_the_desktop(),
            _ => {}
        }
        self.hear_the_desktop().map(Some)
    }

    fn box_for_path(&mut self, ui: &mut Ui) {
        let id = ui.id().with("path");
        if self.wants_focus {
            // Typing replaces the name that is offered, and keeps its folder and its extension.
            let name = self.typed.rfind(MAIN_SEPARATOR).map_or(0, |separator| separator + 1);
            let end = self.typed[name..].rfind('.').map_or(self.typed.len(), |dot| name + dot);
            let [from, to] = [name, end].map(|byte| CCursor::new(self.typed[..byte].chars().count()));
            let mut state = egui::text_edit::TextEditState::default();
            state.cursor.set_char_range(Some(CCursorRange::two(from, to)));
            state.store(ui.ctx(), id);
            ui.memory_mut(|memory| memory.request_focus(id));
            // In its first frame a dialog is only measured, and can hold no focus.
            self.wants_focus = ui.is_sizing_pass();
        }
        let text_box = egui::TextEdit::singleline(&mut self.typed).id(id).desired_width(f32::INFINITY);
        let response = named(ui.add(text_box), WidgetType::TextEdit, "File path");
        if response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)) {
            response.request_focus();
        }
    }

    fn with_extension(&self, mut path: PathBuf) -> PathBuf {
        let extensions = self.purpose.extensions();
        if !self.purpose.is_reading() && !extensions.contains(&extension(&path).as_str()) {
            path.add_extension(extensions[0]);
        }
        path
    }

    /// The typed file, unless there is something to say about it first.
    fn accept(&mut self, may_replace: bool) -> Option<PathBuf> {
        let (path, is_reading) = (self.with_extension(self.path()), self.purpose.is_reading());
        let remark = match path.exists() {
            _ if self.path().is_dir() || self.typed.trim().is_empty() => "Choose a file, or type its name.",
            _ if self.typed.ends_with(MAIN_SEPARATOR) || !path.parent().is_some_and(Path::is_dir) => {
                "There is no such folder."
            }
            false if is_reading => "There is no such file.",
            true if !is_reading && !may_replace => EXISTS,
            _ => return Some(path),
        };
        self.remark = Some((self.typed.clone(), remark));
        None
    }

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

    #[cfg(not(feature = "gui"))]
    fn ask_the_desktop(&mut self) {}

    #[cfg(feature = "gui")]
    fn ask_the_desktop(&mut self) {
        let (is_reading, name) =
            (self.purpose.is_reading(), self.path().file_name().unwrap_or_default().to_string_lossy().into_owned());
        // On Linux a filter tells capitals apart, and CAD programs write .DXF.
        let endings: Vec<String> =
            self.purpose.extensions().iter().flat_map(|end| [end.to_lowercase(), end.to_uppercase()]).collect();
        let mut dialog = rfd::FileDialog::new().set_title(self.title());
        dialog = dialog.add_filter(self.purpose.extensions().join(", "), &endings);
        if self.listing.0.is_dir() {
            dialog = dialog.set_directory(&self.listing.0);
        }
        self.remark = None;
        self.desktop = Some(Job::start(Crew::Awaited, move |job| {
            let chosen = if is_reading { dialog.pick_file() } else { dialog.set_file_name(name).save_file() };
            chosen.into_iter().for_each(|path| job.send(path));
        }));
    }

    fn hear_the_desktop(&mut self) -> Option<PathBuf> {
        let Some(path) = self.desktop.as_mut()?.news().pop() else {
            // rfd does not tell a dialog that was cancelled from one that never opened.
            if self.desktop.take_if(|job| job.is_done).is_some() {
                let remark = "No file came from the desktop's dialog. If none opened, choose or type one here.";
                (self.remark, self.wants_focus) = (Some((self.typed.clone(), remark)), true);
            }
            return None;
        };
        if self.with_extension(path.clone()) == path {
            return Some(path);
        }
        // The desktop has asked about replacing the name as it was typed, and not with the extension.
        (self.typed, self.desktop) = (path.to_string_lossy().into_owned(), None);
        self.accept(false)
    }
}

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
