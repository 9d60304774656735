//! The built-in scenarios, each with a thumbnail.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{RichText, Ui, WidgetType};
use tiny_skia::Pixmap;

use super::dialog::{Dialog, fitting};
use super::thumbnails::{self, SIZE};
use crate::app::commands::command::Command;
use crate::app::commands::purpose::{Departure, Source};
use crate::app::commands::queue::Queue;
use crate::app::job::{Crew, Job};
use crate::app::kit::paint;
use crate::app::kit::text::named;
use crate::app::state::settings::Settings;
use crate::picture::{Mark, Sheet, Theme};
use crate::scenario::{Content, Corridor, Plan, builtin};

const SHELVES: [(&str, &str); 5] = [
    ("gallery/", "Buildings"),
    ("rooms/", "One effect each"),
    ("paper/", "The paper"),
    ("validation/", "Validation"),
    ("laboratory/", "Laboratory"),
];
const THUMBNAIL: egui::Vec2 = egui::vec2(SIZE.x as f32, SIZE.y as f32);

struct Entry {
    path: &'static str,
    content: Arc<Content>,
    /// Where the picture of its run is kept.
    file: Option<PathBuf>,
    /// `None` until its card comes into view.
    thumbnail: Option<Arc<Pixmap>>,
}

pub struct Gallery {
    folder: Option<PathBuf>,
    shelf: &'static str,
    entries: Vec<Entry>,
    painter: Option<Job<(usize, Pixmap)>>,
}

impl Gallery {
    /// `folder` is where thumbnails are kept.
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self { folder, shelf: "", entries: Vec::new(), painter: None }
    }

    fn stock(&mut self, shelf: &'static str, theme: Theme) {
        let entry = |path: &'static str| {
            let content = builtin::open(path).ok()?.content;
            let file = self.folder.as_ref().map(|folder| thumbnails::file_for(&content, &theme, folder));
            Some(Entry { path, content: Arc::new(content), file, thumbnail: None })
        };
        self.entries = builtin::paths().into_iter().filter(|path| path.starts_with(shelf)).filter_map(entry).collect();
        self.shelf = shelf;
        let all = self.entries.iter().map(|entry| (entry.content.clone(), entry.file.clone())).enumerate();
        let missing: Vec<_> = all.filter(|(_, (_, file))| !file.as_ref().is_some_and(|file| file.exists())).collect();
        self.painter = Some(Job::in_turns(Crew::Idlers, async move |job| {
            for (index, (content, file)) in missing.into_iter().take_while(|_| job.is_wanted()) {
                if let Some(pixels) = thumbnails::of_run(&content, &theme, async || job.pause().await).await {
                    file.iter().for_each(|file| thumbnails::keep(&pixels, file));
                    job.send((index, pixels));
                }
            }
        }));
    }
}

impl Dialog for Gallery {
    fn title(&self) -> &str {
        "Gallery"
    }

    fn show(&mut self, ui: &mut Ui, settings: &mut Settings, queue: &mut Queue) -> bool {
        let theme = settings.theme();
        let (shelf, _) = SHELVES.into_iter().find(|(shelf, _)| *shelf == settings.shelf).unwrap_or(SHELVES[0]);
        if shelf != self.shelf {
            self.stock(shelf, theme);
        }
        for (index, pixels) in self.painter.iter_mut().flat_map(Job::news) {
            self.entries[index].thumbnail = Some(Arc::new(pixels));
        }
        let size = fitting(ui, 4.0 * (THUMBNAIL.x + 12.0), 560.0);
        let mut is_over = false;
        ui.set_width(size.x);
        ui.horizontal(|ui| {
            for (shelf, title) in SHELVES {
                if ui.selectable_label(self.shelf == shelf, RichText::new(title).size(16.0)).clicked() {
                    settings.shelf = shelf.into();
                    ui.ctx().request_repaint();
                }
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                is_over = ui.button("Close").clicked()
            });
        });
        ui.add_space(6.0);
        let cards = egui::ScrollArea::vertical().id_salt(self.shelf).max_height(size.y).min_scrolled_height(size.y);
        cards.auto_shrink(false).show(ui, |ui| {
            for entries in self.entries.chunks_mut(((size.x / (THUMBNAIL.x + 12.0)) as usize).max(1)) {
                ui.horizontal_top(|ui| {
                    for entry in entries {
                        if entry.card(ui, &theme) {
                            queue.push(Command::Leave(Departure::Load(Source::BuiltIn(entry.path))));
                            is_over = true;
                        }
                    }
                });
            }
        });
        !is_over
    }
}

impl Entry {
    /// Returns whether it was chosen.
    fn card(&mut self, ui: &mut Ui, theme: &Theme) -> bool {
        let (Content::Plan(Plan { name, description, .. }) | Content::Corridor(Corridor { name, description, .. })) =
            &*self.content;
        let (rect, response) = ui.allocate_exact_size(THUMBNAIL + egui::vec2(4.0, 74.0), egui::Sense::click());
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        if self.thumbnail.is_none() && ui.is_rect_visible(rect) {
            let kept = self.file.as_ref().and_then(|file| Pixmap::load_png(file).ok());
            self.thumbnail = kept.or_else(|| thumbnails::sketch(&self.content, theme)).map(Arc::new);
        }
        let (picture, painter) = (egui::Rect::from_min_size(rect.min, THUMBNAIL), ui.painter_at(rect.expand(2.0)));
        let mut sheet = Sheet(vec![Mark::Box { area: paint::area(picture), color: theme.outside }]);
        sheet.0.extend(self.thumbnail.as_ref().map(|pixels| Mark::Image {
            area: paint::area(picture),
            pixels: pixels.clone(),
            smooth: true,
        }));
        paint::draw(&painter, sheet);
        if response.hovered() || response.has_focus() {
            painter.rect_stroke(
                picture,
                2.0,
                egui::Stroke::new(2.0, paint::color(theme.accent)),
                egui::StrokeKind::Inside,
            );
        }
        for (text, size, rows, below, ink) in
            [(name, 14.0, 1, 4.0, theme.text), (description, 11.5, 3, 23.0, theme.faint)]
        {
            let mut job = egui::text::LayoutJob::simple(
                text.into(),
                egui::FontId::proportional(size),
                paint::color(ink),
                THUMBNAIL.x,
            );
            job.wrap.max_rows = rows;
            painter.galley(picture.left_bottom() + egui::vec2(0.0, below), painter.layout_job(job), paint::color(ink));
        }
        named(response, WidgetType::Button, name).on_hover_text(description).clicked()
    }
}
