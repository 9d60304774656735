//! The preview of a floor plan, where its parts get their roles and its scale is set.

mod command;
mod preview;
mod tools;
mod viewer;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{RichText, Ui, WidgetType};

use self::preview::Preview;
use self::tools::Tool;
use self::viewer::Viewer;
use super::dialog::{Dialog, answer_when, fitting};
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::job::{Crew, Job};
use crate::app::kit::field::field;
use crate::app::kit::paint;
use crate::app::kit::text::{named, sentence};
use crate::app::kit::widgets::{choice, heading, names, number_row, row};
use crate::app::state::settings::Settings;
use crate::files::time_limit;
use crate::import::{ALL_LEVELS, Choices, Corrected, Correction, Drawing, Role};
use crate::picture::Theme;
use crate::progress::watched;
use crate::scenario::Bounds;
use crate::scenario::limits::MAX_EXTENT;

enum News {
    Doing(String),
    Done(Result<Box<Preview>, String>),
}

pub struct ImportDialog {
    path: PathBuf,
    choices: Choices,
    /// With what it is doing.
    job: Option<(Job<News>, String)>,
    /// Seconds that it may take.
    time_limit: f64,
    preview: Option<Preview>,
    fault: Option<String>,
    page: usize,
    viewer: Viewer,
    /// What stood before each change.
    history: Vec<(Choices, Vec<Correction>)>,
    is_taking_back: bool,
}

impl ImportDialog {
    pub fn new(path: &Path) -> Self {
        let mut dialog = Self {
            path: path.into(),
            choices: Choices { level: Some(ALL_LEVELS.into()), ..Choices::default() },
            job: None,
            time_limit: time_limit(path),
            preview: None,
            fault: None,
            page: 1,
            viewer: Viewer::default(),
            history: Vec::new(),
            is_taking_back: false,
        };
        dialog.convert(None);
        dialog
    }

    /// `known` is the file, if it need not be read again.
    fn convert(&mut self, known: Option<Arc<Drawing>>) {
        let (path, page, choices, seconds) = (self.path.clone(), self.page, self.choices.clone(), self.time_limit);
        let corrections = if known.is_some() { self.corrections() } else { Vec::new() };
        let shown = path.display().to_string();
        let preview = move || {
            Preview::of(known.map_or_else(|| Drawing::read(&path, page).map(Arc::new), Ok)?, &choices, corrections)
        };
        let job = Job::start(Crew::Awaited, move |job| {
            let is_wanted = |doing: &str| {
                job.send(News::Doing(doing.into()));
                job.is_wanted()
            };
            let outcome = watched(seconds, preview, is_wanted).map_err(|cause| format!("{shown}: {cause}"));
            job.send(News::Done(outcome.and_then(|own| own.map(Box::new).map_err(|error| error.to_string()))));
        });
        self.job = Some((job, "reading the file".into()));
    }

    /// Fails if there is nothing to preview.
    fn take_news(&mut self) -> Result<(), String> {
        let done = self.job.as_mut().and_then(|(job, doing)| match job.news().pop()? {
            News::Doing(now) => {
                *doing = now;
                None
            }
            News::Done(outcome) => Some(outcome),
        });
        match done {
            Some(Ok(preview)) => (self.preview, self.fault) = (Some(*preview), None),
            // A PDF's first page may be a cover with nothing drawn on it.
            Some(Err(cause)) if self.preview.is_none() && cause.contains(&format!("page {} was taken", self.page)) => {
                self.page += 1;
                self.convert(None);
            }
            Some(Err(cause)) if self.preview.is_none() => return Err(cause),
            Some(Err(cause)) => {
                self.fault = Some(sentence(cause.trim_start_matches(&format!("{}: ", self.path.display()))))
            }
            None => {}
        }
        if self.job.take_if(|(job, _)| job.is_done).is_some() && self.preview.is_none() {
            return Err(format!("{}: the importer failed", self.path.display()));
        }
        Ok(())
    }

    fn options(&mut self, ui: &mut Ui) {
        let Some(Preview { drawing, import, result, wants, .. }) = &self.preview else { return };
        let Corrected { plan, outlines, stranded, .. } = result;
        let size =
            outlines.iter().filter_map(|own| own.walkable.bounds()).reduce(Bounds::union).unwrap_or_default().size();
        let area: f64 = outlines.iter().map(|own| own.walkable.area()).sum();
        ui.label(RichText::new(format!("{:.1} × {:.1} m, {:.0} m² of floor", size.x, size.y, area)).size(16.0));
        ui.scope(|ui| {
            import.doubts.iter().for_each(|doubt| _ = ui.colored_label(ui.visuals().warn_fg_color, sentence(doubt)));
            match stranded.iter().map(Vec::len).sum() {
                0 => {}
                _ if plan.exits.is_empty() => _ = ui.colored_label(ui.visuals().warn_fg_color, "It has no exit yet."),
                1 => _ = ui.colored_label(ui.visuals().error_fg_color, "One room, in red, cannot reach an exit."),
                count => {
                    _ = ui.colored_label(
                        ui.visuals().error_fg_color,
                        format!("{count} rooms, in red, cannot reach an exit."),
                    )
                }
            }
            let guessed = plan.exits.iter().filter(|exit| exit.guessed).count();
            if guessed > 0 {
                ui.colored_label(
                    ui.visuals().warn_fg_color,
                    format!("Guessed exits: {guessed} of {}.", plan.exits.len()),
                );
            }
        });
        heading(ui, "Scale");
        let mut scale = self.choices.scale.unwrap_or(import.scale);
        let label = if drawing.is_picture() { "One pixel is" } else { "One unit is" };
        if row(ui, label, |ui| {
            let speed = 0.005 * scale;
            field(label, &mut scale, 1e-9..=1e6, "m").speed(speed).show(ui)
        }) {
            self.choices.scale = Some(scale);
        }
        match self.viewer.ends[..] {
            [from, to] => {
                let mut length = from.distance(to) * scale;
                if number_row(ui, "The marked length is", &mut length, 0.01..=MAX_EXTENT, "m") {
                    self.choices.scale = Some(length / from.distance(to));
                }
            }
            [_] => _ = ui.weak("Now click the other end."),
            _ => _ = ui.weak("Or click both ends of a length that you know."),
        }
        // In a scope of its own, so that the widgets below keep their ids as it comes and goes.
        ui.scope(|ui| self.fault.iter().for_each(|fault| _ = ui.colored_label(ui.visuals().error_fg_color, fault)));
        heading(ui, "Storeys");
        ui.scope(|ui| {
            if drawing.pages() > 1 {
                row(ui, "Page", |ui| {
                    choice(ui, "Page", &mut self.page, (1..=drawing.pages()).map(|page| (page, page.to_string())))
                });
            }
            let all = ALL_LEVELS.to_owned();
            if let Some(mut level) = import.level.clone().filter(|_| import.levels.len() > 1)
                && row(ui, "Take", |ui| {
                    choice(ui, "Level", &mut level, names(std::iter::once(&all).chain(&import.levels)))
                })
            {
                self.choices.level = Some(level);
            }
            if !plan.storeys.is_empty() {
                let storeys =
                    plan.lowest_first().into_iter().rev().map(|storey| (storey, plan.storey_name(storey).clone()));
                row(ui, "Show", |ui| choice(ui, "Storey to show", &mut self.viewer.storey, storeys));
            }
            if self.viewer.tool == Tool::Boxes {
                let boxes: Vec<Bounds> =
                    self.viewer.boxes.iter().map(|[from, to]| Bounds::between(*from, *to)).collect();
                let buttons = |ui: &mut Ui| {
                    [ui.add_enabled(!boxes.is_empty(), egui::Button::new("Stack them")), ui.button("Never mind")]
                };
                let [stack, cancel] = ui.horizontal(buttons).inner.map(|button| button.clicked());
                if stack {
                    self.choices.boxes = boxes;
                }
                if stack || cancel {
                    (self.viewer.tool, self.viewer.boxes, self.viewer.shows_page) = Default::default();
                }
            } else if !self.choices.boxes.is_empty() {
                if ui.button("Unstack").clicked() {
                    self.choices.boxes.clear();
                }
            } else if import.levels.len() < 2 && ui.button("Box storeys that lie side by side").clicked() {
                self.viewer.tool = Tool::Boxes;
            }
        });
        heading(ui, "Layers");
        for (name, role, count) in &import.layers {
            let mut role = *role;
            ui.horizontal(|ui| {
                if ui
                    .allocate_ui(egui::vec2(100.0, 21.0), |ui| {
                        choice(
                            ui,
                            &format!("Role of {name}"),
                            &mut role,
                            Role::ALL.map(|role| (role, sentence(role.name()))),
                        )
                    })
                    .inner
                {
                    let is_a_look = self.choices.looks.iter().any(|(known, _)| known == name);
                    let chosen = if is_a_look { &mut self.choices.looks } else { &mut self.choices.roles };
                    chosen.retain(|(known, _)| known != name);
                    chosen.push((name.clone(), role));
                }
                ui.add(egui::Label::new(format!("{name} ({count})")).truncate());
            });
        }
        heading(ui, "Guessed and skipped");
        import
            .notes
            .iter()
            .skip(import.doubts.len())
            .chain(wants)
            .for_each(|note| _ = ui.label(RichText::new(sentence(note)).size(12.5)));
    }

    fn toolbar(&mut self, ui: &mut Ui) {
        let has_storeys = self.preview.as_ref().is_some_and(|own| !own.result.plan.storeys.is_empty());
        ui.horizontal_wrapped(|ui| {
            self.viewer.tool.choose(ui, &mut self.viewer.shows_page, has_storeys);
            if ui.add_enabled(!self.history.is_empty(), egui::Button::new("Take back")).clicked()
                && let Some((choices, corrections)) = self.history.pop()
            {
                self.preview.iter_mut().for_each(|own| _ = own.correct(corrections.clone()));
                (self.choices, self.is_taking_back) = (choices, true);
            }
        });
        match &self.viewer.refusal {
            Some(refusal) => ui.colored_label(ui.visuals().warn_fg_color, sentence(refusal)),
            None => ui.weak(self.viewer.tool.hint()),
        };
    }

    fn corrections(&self) -> Vec<Correction> {
        self.preview.as_ref().map(|own| own.corrections.clone()).unwrap_or_default()
    }

    fn picture(&mut self, ui: &mut Ui, size: egui::Vec2, theme: &Theme) {
        let (response, painter) = ui.allocate_painter(size, egui::Sense::click_and_drag());
        painter.rect_filled(response.rect, 0.0, paint::color(theme.outside));
        let response = named(response, WidgetType::Image, "Preview");
        let Some(preview) = &mut self.preview else { return };
        let (sheet, marks) = self.viewer.show(ui, &response, (preview, &mut self.choices), theme);
        paint::draw(&painter, sheet);
        for (index, (at, words)) in marks.into_iter().enumerate() {
            let mark = egui::Rect::from_center_size(paint::position(at), egui::Vec2::splat(14.0));
            named(ui.interact(mark, response.id.with(index), egui::Sense::hover()), WidgetType::Button, &words)
                .on_hover_text(words);
        }
    }
}

impl Dialog for ImportDialog {
    fn title(&self) -> &str {
        "Import"
    }

    fn show(&mut self, ui: &mut Ui, settings: &mut Settings, queue: &mut Queue) -> bool {
        if let Err(cause) = self.take_news() {
            queue.push(Command::Fail(cause));
            return false;
        }
        let (size, before, page) =
            (fitting(ui, 1400.0, 900.0) - egui::vec2(0.0, 50.0), self.choices.clone(), self.page);
        let corrected_before = self.corrections();
        ui.horizontal(|ui| {
            ui.heading(format!("Import {}", self.path.file_name().unwrap_or_default().to_string_lossy()));
            ui.weak(self.job.as_ref().map_or(String::new(), |(_, doing)| format!("{}…", sentence(doing))));
        });
        ui.scope(|ui| {
            ui.set_max_width(size.x);
            self.toolbar(ui);
        });
        ui.horizontal_top(|ui| {
            self.picture(ui, egui::vec2((size.x - 320.0).max(100.0), size.y), &settings.theme());
            ui.vertical(|ui| {
                ui.set_width(310.0);
                egui::ScrollArea::vertical().max_height(size.y).min_scrolled_height(size.y).show(ui, |ui| {
                    self.options(ui);
                });
            });
        });
        // A scale that is dragged changes in every frame, and is one change.
        let is_changed =
            Choices { scale: before.scale, ..self.choices.clone() } != before || self.corrections() != corrected_before;
        if !std::mem::take(&mut self.is_taking_back) && is_changed {
            self.history.push((before.clone(), corrected_before));
        }
        if self.page != page {
            self.choices =
                Choices { scale: self.choices.scale, level: self.choices.level.take(), ..Choices::default() };
            (self.viewer, self.history) = Default::default();
            self.convert(None);
        } else if self.choices != before {
            self.viewer.camera.take_if(|_| self.choices.boxes != before.boxes);
            self.convert(self.preview.as_ref().map(|preview| preview.drawing.clone()));
        }
        let is_ready = self.job.is_none() && self.fault.is_none() && self.preview.is_some();
        let answer = answer_when(ui, &["Import", "Cancel", "Copy as a command"], is_ready);
        if answer == Some(2) {
            let scale = self.choices.scale.or(self
                .preview
                .as_ref()
                .filter(|own| own.drawing.is_picture())
                .map(|own| own.import.scale));
            let arguments = command::arguments(
                &self.path,
                self.page,
                &Choices { scale, ..self.choices.clone() },
                &self.corrections(),
            );
            command::line(&arguments).into_iter().for_each(|line| ui.copy_text(line));
        }
        if let Some(preview) = self.preview.take_if(|_| answer == Some(0)) {
            queue.push(Command::Adopt(Box::new(preview.result.plan)));
        }
        matches!(answer, None | Some(2))
    }
}
