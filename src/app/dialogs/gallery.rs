//! The built-in scenarios, each with a thumbnail of its own run.

use std::collections::HashMap;
use std::sync::Arc;

use tiny_skia::Pixmap;

use super::{Dialog, fitting};
use crate::app::commands::Command;
use crate::app::egui::{self, RichText, Ui, WidgetType};
use crate::app::files::Source;
use crate::app::job::{Crew, Job};
use crate::app::paint;
use crate::app::studio::Studio;
use crate::app::widgets::named;
use crate::picture::export::{Camera, Look};
use crate::picture::{Layer, Mark, Sheet, Theme};
use crate::scenario::{Content, Corridor, Plan, builtin};
use crate::simulation::Simulation;

const SHELVES: [(&str, &str); 5] = [
    ("gallery/", "Buildings"),
    ("rooms/", "One effect each"),
    ("paper/", "The paper"),
    ("validation/", "Validation"),
    ("laboratory/", "Laboratory"),
];
const THUMBNAIL: egui::Vec2 = egui::vec2(216.0, 122.0);
/// A thumbnail shows the run after at most this many cell-steps, so that all are soon there.
const EFFORT: f64 = 1e7;

pub struct Gallery {
    theme: Theme,
    shelf: &'static str,
    /// The shelf's scenarios: path, name and description.
    entries: Vec<(&'static str, String, String)>,
    thumbnails: HashMap<&'static str, Arc<Pixmap>>,
    painter: Option<Job<(&'static str, Pixmap)>>,
}

impl Gallery {
    pub fn new(theme: Theme) -> Self {
        let mut gallery = Self { theme, shelf: "", entries: Vec::new(), thumbnails: HashMap::new(), painter: None };
        gallery.show_shelf(SHELVES[0].0);
        gallery
    }

    fn show_shelf(&mut self, shelf: &'static str) {
        let paths = builtin::paths().into_iter().filter(|path| path.starts_with(shelf));
        let mut scenarios: Vec<(&'static str, Content)> =
            paths.filter_map(|path| Some((path, builtin::open(path).ok()?.content))).collect();
        let entry = |(path, content): &(&'static str, Content)| {
            let (Content::Plan(Plan { name, description, .. }) | Content::Corridor(Corridor { name, description, .. })) =
                content;
            (*path, name.clone(), description.clone())
        };
        (self.shelf, self.entries) = (shelf, scenarios.iter().map(entry).collect());
        scenarios.retain(|(path, _)| !self.thumbnails.contains_key(path));
        let theme = self.theme;
        self.painter = Some(Job::start(Crew::Awaited, move |job| {
            let painted = scenarios
                .iter()
                .take_while(|_| job.is_wanted())
                .filter_map(|(path, content)| Some((*path, thumbnail(content, theme)?)));
            painted.for_each(|thumbnail| job.send(thumbnail));
        }));
    }
}

fn thumbnail(content: &Content, theme: Theme) -> Option<Pixmap> {
    let mut simulation = Simulation::draft(content).0?.with_agents_shown();
    let time = match (content, simulation.plan_run()) {
        (Content::Corridor(corridor), _) => 1.5 / corridor.contagion.strength,
        (_, run) => run.map_or(0.0, |run| {
            let wanted = if run.entered() > 0.0 { run.floor.diagonal() / 7.0 + 3.0 } else { 90.0 };
            wanted.min(EFFORT / run.floor.grid().cell_count() as f64 * run.time_step())
        }),
    };
    simulation.run_until(time);
    let size = [THUMBNAIL.x, THUMBNAIL.y].map(|side| 2 * side as u32);
    Camera::new(Look {
        size,
        layer: Layer::Density,
        theme,
        arrows: false,
        tracers: false,
        bare: true,
        bounds: None,
        backdrop: None,
    })
    .shoot(&simulation)
    .ok()
}

impl Studio {
    pub(super) fn gallery_dialog(&mut self, ui: &mut Ui, mut gallery: Gallery) -> Option<Dialog> {
        gallery
            .thumbnails
            .extend(gallery.painter.iter_mut().flat_map(Job::news).map(|(path, pixels)| (path, Arc::new(pixels))));
        let (size, mut is_over) = (fitting(ui, 4.0 * (THUMBNAIL.x + 12.0), 560.0), false);
        ui.set_width(size.x);
        ui.horizontal(|ui| {
            for (shelf, title) in SHELVES {
                if ui.selectable_label(gallery.shelf == shelf, RichText::new(title).size(16.0)).clicked() {
                    gallery.show_shelf(shelf);
                }
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                is_over = ui.button("Close").clicked()
            });
        });
        ui.add_space(6.0);
        egui::ScrollArea::vertical()
            .id_salt(gallery.shelf)
            .max_height(size.y)
            .min_scrolled_height(size.y)
            .auto_shrink(false)
            .show(ui, |ui| {
                for entries in gallery.entries.chunks(((size.x / (THUMBNAIL.x + 12.0)) as usize).max(1)) {
                    ui.horizontal_top(|ui| {
                        for (path, name, description) in entries {
                            if self.card(ui, name, description, gallery.thumbnails.get(path)) {
                                self.queue(Command::Load(Source::BuiltIn(path)));
                                is_over = true;
                            }
                        }
                    });
                }
            });
        (!is_over).then_some(Dialog::Gallery(gallery))
    }

    fn card(&mut self, ui: &mut Ui, name: &str, description: &str, thumbnail: Option<&Arc<Pixmap>>) -> bool {
        let (rect, response) = ui.allocate_exact_size(THUMBNAIL + egui::vec2(4.0, 74.0), egui::Sense::click());
        let (picture, painter) = (egui::Rect::from_min_size(rect.min, THUMBNAIL), ui.painter_at(rect.expand(2.0)));
        let mut sheet = Sheet(vec![Mark::Box { area: paint::area(picture), color: self.theme.outside }]);
        sheet.0.extend(thumbnail.map(|pixels| Mark::Image {
            area: paint::area(picture),
            pixels: pixels.clone(),
            smooth: true,
        }));
        self.canvas.textures.paint(&painter, sheet);
        if response.hovered() || response.has_focus() {
            painter.rect_stroke(
                picture,
                2.0,
                egui::Stroke::new(2.0, paint::color(self.theme.accent)),
                egui::StrokeKind::Inside,
            );
        }
        for (text, size, rows, below, ink) in
            [(name, 14.0, 1, 4.0, self.theme.text), (description, 11.5, 3, 23.0, self.theme.faint)]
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
