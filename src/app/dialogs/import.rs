//! The preview of a floor plan, where its layers get their roles and its scale is set.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy_egui::egui::{self, RichText, Ui, WidgetType};
use tiny_skia::Pixmap;

use super::dialog::{Dialog, answer_when, fitting};
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::job::{Crew, Job};
use crate::app::kit::field::field;
use crate::app::kit::paint;
use crate::app::kit::text::{named, sentence};
use crate::app::kit::widgets::{choice, heading, names, number_row, row};
use crate::app::state::settings::Settings;
use crate::floor::Outline;
use crate::import::{Choices, Drawing, Import, Role};
use crate::picture::{self, Mark, Sheet, Theme, View};
use crate::scenario::limits::MAX_EXTENT;
use crate::scenario::{Bounds, Point};

struct Preview {
    drawing: Arc<Drawing>,
    import: Import,
    outline: Outline,
    backdrop: Option<Pixmap>,
    /// As last drawn.
    picture: Option<(View, Arc<Pixmap>)>,
}

pub struct ImportDialog {
    path: PathBuf,
    choices: Choices,
    job: Option<Job<Result<Preview, String>>>,
    preview: Option<Preview>,
    fault: Option<String>,
    /// The ends of a known length, as far as they have been clicked: from the plan's middle, in the file's own unit.
    ends: Vec<Point>,
}

impl ImportDialog {
    pub fn new(path: &Path) -> Self {
        let mut dialog = Self {
            path: path.into(),
            choices: Choices::default(),
            job: None,
            preview: None,
            fault: None,
            ends: Vec::new(),
        };
        dialog.convert();
        dialog
    }

    fn convert(&mut self) {
        let (path, choices, known) =
            (self.path.clone(), self.choices.clone(), self.preview.as_ref().map(|preview| preview.drawing.clone()));
        let preview = move || {
            let drawing = known.map_or_else(|| Drawing::read(&path).map(Arc::new), Ok)?;
            let import = drawing.convert(&choices)?;
            let backdrop = import
                .plan
                .backdrop
                .as_ref()
                .and_then(|backdrop| picture::load_picture(Path::new(&backdrop.path)).ok());
            Ok(Preview { drawing, outline: Outline::of(&import.plan), import, backdrop, picture: None })
        };
        self.job = Some(Job::start(Crew::Awaited, move |job| {
            job.send(preview().map_err(|error: crate::scenario::Error| error.to_string()))
        }));
    }

    /// Fails if there is nothing to preview.
    fn take_news(&mut self) -> Result<(), String> {
        match self.job.as_mut().and_then(|job| job.news().pop()) {
            Some(Ok(preview)) => (self.preview, self.fault) = (Some(preview), None),
            Some(Err(cause)) if self.preview.is_none() => return Err(cause),
            Some(Err(cause)) => {
                self.fault = Some(sentence(cause.trim_start_matches(&format!("{}: ", self.path.display()))))
            }
            None => {}
        }
        if self.job.take_if(|job| job.is_done).is_some() && self.preview.is_none() {
            return Err(format!("{}: the importer failed", self.path.display()));
        }
        Ok(())
    }

    fn options(&mut self, ui: &mut Ui) {
        let Some(Preview { drawing, import, outline, .. }) = &self.preview else { return };
        let size = outline.walkable.bounds().unwrap_or_default().size();
        ui.label(
            RichText::new(format!("{:.1} × {:.1} m, {:.0} m² of floor", size.x, size.y, outline.walkable.area()))
                .size(16.0),
        );
        heading(ui, "Scale");
        let mut scale = self.choices.scale.unwrap_or(import.scale);
        let label = if drawing.is_picture() { "One pixel is" } else { "One unit is" };
        if row(ui, label, |ui| {
            let speed = 0.005 * scale;
            field(label, &mut scale, 1e-9..=1e6, "m").speed(speed).show(ui)
        }) {
            self.choices.scale = Some(scale);
        }
        match self.ends[..] {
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
        if let Some(mut level) = import.level.clone().filter(|_| import.levels.len() > 1) {
            heading(ui, "Level");
            if choice(ui, "Level", &mut level, names(&import.levels)) {
                self.choices.level = Some(level);
            }
        }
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
                    self.choices.roles.retain(|(known, _)| known != name);
                    self.choices.roles.push((name.clone(), role));
                }
                ui.add(egui::Label::new(format!("{name} ({count})")).truncate());
            });
        }
        heading(ui, "Guessed and skipped");
        import.notes.iter().for_each(|note| _ = ui.label(RichText::new(sentence(note)).size(12.5)));
    }

    fn picture(&mut self, ui: &Ui, response: &egui::Response, theme: &Theme) -> Sheet {
        let area = paint::area(response.rect);
        let mut sheet = Sheet(vec![Mark::Box { area, color: theme.outside }]);
        let Some(preview) = &mut self.preview else { return sheet };
        let shapes = preview.import.plan.layout.iter().map(|item| item.shape().bounds());
        let bounds = preview.outline.bounds.or(shapes.reduce(Bounds::union)).unwrap_or_default();
        let (view, scale) = (View::fitting(area, bounds, [12.0, 44.0]), preview.import.scale);
        if preview.picture.as_ref().is_none_or(|(drawn, _)| *drawn != view) {
            let pixels = picture::building(
                picture::Ground {
                    plan: &preview.import.plan,
                    storey: 0,
                    outline: &preview.outline,
                    below: None,
                    backdrop: preview.backdrop.as_ref(),
                },
                theme,
                &view,
                [ui.pixels_per_point().into(), 0.8],
            );
            preview.picture = pixels.map(|pixels| (view, Arc::new(pixels)));
        }
        sheet.rect(area.min, area.max, theme.floor);
        sheet.0.extend(preview.picture.iter().map(|(_, pixels)| Mark::Image {
            lean: 0.0,
            area,
            pixels: pixels.clone(),
            smooth: false,
        }));
        for crowd in preview.import.plan.groups.iter().flat_map(|group| &group.crowds).take(2000) {
            picture::outline(&mut sheet, &view, &crowd.shape, theme.accent, true);
        }
        picture::scale_bar(&mut sheet, theme, &view, 1.0);
        if let Some(at) = response.interact_pointer_pos().filter(|_| response.clicked()) {
            self.ends.truncate(self.ends.len() % 2);
            self.ends.push((view.place(paint::pixel(at)) - bounds.center()) * (1.0 / scale));
            self.ends.dedup();
        }
        let ends: Vec<Point> = self.ends.iter().map(|end| view.pixel(bounds.center() + *end * scale)).collect();
        ends.iter().for_each(|end| sheet.disc(*end, 4.0, theme.warning));
        sheet.line(ends, 1.5, theme.warning);
        sheet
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
        let (size, before) = (fitting(ui, 1040.0, 560.0), self.choices.clone());
        ui.horizontal(|ui| {
            ui.heading(format!("Import {}", self.path.file_name().unwrap_or_default().to_string_lossy()));
            ui.weak(if self.job.is_some() { "Reading…" } else { "" });
        });
        ui.horizontal_top(|ui| {
            let (response, painter) =
                ui.allocate_painter(egui::vec2((size.x - 320.0).max(100.0), size.y), egui::Sense::click());
            let sheet = self.picture(ui, &named(response, WidgetType::Image, "Preview"), &settings.theme());
            paint::draw(&painter, sheet);
            ui.vertical(|ui| {
                ui.set_width(310.0);
                egui::ScrollArea::vertical().max_height(size.y).min_scrolled_height(size.y).show(ui, |ui| {
                    self.options(ui);
                });
            });
        });
        if self.choices != before {
            // With other layers or another level, the plan's middle is elsewhere.
            self.ends.retain(|_| self.choices.scale != before.scale);
            self.convert();
        }
        let is_ready = self.job.is_none() && self.fault.is_none() && self.preview.is_some();
        let answer = answer_when(ui, &["Import", "Cancel"], is_ready);
        if let Some(Preview { import: Import { plan, .. }, .. }) = self.preview.take_if(|_| answer == Some(0)) {
            queue.push(Command::Adopt(Box::new(plan)));
        }
        answer.is_none()
    }
}
