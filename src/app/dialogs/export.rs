//! The choice of a picture, a strip or a film, with a preview.

use std::sync::Arc;
use std::sync::mpsc::Receiver;

use clap::ValueEnum;
use egui::{Ui, WidgetType};
use tiny_skia::Pixmap;

use super::dialog::{Dialog, answer_when, fitting};
use crate::app::commands::command::Command;
use crate::app::commands::purpose::{Picture, Purpose};
use crate::app::commands::queue::Queue;
use crate::app::job::{Crew, Job};
use crate::app::kit::field::{field, parse_time};
use crate::app::kit::paint;
use crate::app::kit::text::{named, sentence, short};
use crate::app::kit::widgets::{choice, heading, number_row, optional_row, row, text_row, time_row};
use crate::app::state::settings::Settings;
use crate::picture::chart::round_step;
use crate::picture::export::Export;
use crate::picture::figure::{EXTENSIONS, Figure, Format};
use crate::picture::size::Size;
use crate::picture::{ColorMap, Sheet, Subject};
use crate::scenario::limits::MAX_PICTURE_SIDE;
use crate::scenario::{Bounds, point};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Moment,
    Strip,
    Film,
}

/// The runs as they stand, and at their start.
pub type Subjects = Result<[Subject; 2], String>;

pub struct ExportDialog {
    kind: Kind,
    format: Format,
    figure: Figure,
    /// Of a strip, as typed.
    times: String,
    /// Of a film: its start and its end, and how far along it the preview is.
    span: [f64; 2],
    shown_at: f64,
    loan: Receiver<Subjects>,
    subjects: Option<Subjects>,
    /// What the preview is of, or is being drawn of.
    previewed: Option<Picture>,
    preview: Option<Result<Arc<Pixmap>, String>>,
    painter: Option<Job<Result<Pixmap, String>>>,
}

impl ExportDialog {
    /// `figure` is what is on screen, and `end` is about when the run ends.
    pub fn new(figure: Figure, end: f64, loan: Receiver<Subjects>) -> Self {
        let step = round_step(end.max(1e-3) / 60.0);
        let times =
            [0, 1, 2, 3, 4, 5].map(|panel| short((end / 6.0 / step).floor() * step * f64::from(panel))).join(", ");
        Self {
            kind: Kind::Moment,
            format: Format::Png,
            figure: Figure { size: Some(Size::of_pixels(1920.0, 1080.0)), ..figure },
            times,
            span: [0.0, (end / step).ceil() * step],
            shown_at: 0.0,
            loan,
            subjects: None,
            previewed: None,
            preview: None,
            painter: None,
        }
    }

    fn picture(&self) -> Result<Picture, String> {
        let time = |text: &str| {
            let refusal = || format!("`{text}` is no time; allowed: seconds or minutes, such as 0, 20, 1:30");
            parse_time(text).filter(|own| *own >= 0.0).ok_or_else(refusal)
        };
        let figure = match self.kind {
            Kind::Moment => Figure { speed: None, ..self.figure.clone() },
            Kind::Strip => {
                let at = self
                    .times
                    .split([',', ';', ' '])
                    .filter(|own| !own.is_empty())
                    .map(time)
                    .collect::<Result<_, _>>()?;
                Figure { at, speed: None, ..self.figure.clone() }
            }
            Kind::Film => Figure { from: Some(self.span[0]), at: vec![self.span[1]], ..self.figure.clone() },
        };
        Ok(Picture { format: self.format, figure, is_of_now: self.kind == Kind::Moment })
    }

    fn what(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            for (kind, name) in [(Kind::Moment, "This moment"), (Kind::Strip, "A strip"), (Kind::Film, "A film")] {
                if ui.radio_value(&mut self.kind, kind, name).changed() {
                    self.format = if kind == Kind::Film { Format::Gif } else { Format::Png };
                    let width = if kind == Kind::Film { 960.0 } else { 1920.0 };
                    let height = (kind != Kind::Strip).then_some(width * 9.0 / 16.0);
                    self.figure.size = Some(Size { width, height, is_printed: false });
                }
            }
        });
        ui.horizontal(|ui| {
            for format in EXTENSIONS
                .into_iter()
                .filter_map(Format::of_extension)
                .filter(|own| own.is_film() == (self.kind == Kind::Film))
            {
                ui.radio_value(&mut self.format, format, EXTENSIONS[format as usize].to_uppercase());
            }
        });
        match self.kind {
            Kind::Moment => {}
            Kind::Strip => text_row(ui, "Times", &self.times).into_iter().for_each(|typed| self.times = typed),
            Kind::Film => {
                time_row(ui, "Start", &mut self.span[0]);
                time_row(ui, "End", &mut self.span[1]);
                optional_row(ui, "Set the speed", &mut self.figure.speed, 1.0, 0.001..=10_000.0, "×");
                let slider = egui::Slider::new(&mut self.shown_at, 0.0..=1.0).show_value(false);
                row(ui, "Preview at", |ui| named(ui.add(slider), WidgetType::Slider, "Preview at"));
            }
        }
    }

    fn size(&mut self, ui: &mut Ui) {
        let Some(size) = &mut self.figure.size else { return };
        heading(ui, "Size");
        if ui.checkbox(&mut size.is_printed, "On paper, in millimetres").changed() {
            *size = if size.is_printed {
                Size { width: 170.0, height: None, is_printed: true }
            } else {
                Size::of_pixels(1920.0, 1080.0)
            };
        }
        let (range, unit) =
            if size.is_printed { (10.0..=2000.0, "mm") } else { (16.0..=MAX_PICTURE_SIDE.into(), "pixels") };
        number_row(ui, "Width", &mut size.width, range.clone(), unit);
        optional_row(ui, "Set the height", &mut size.height, (size.width * 9.0 / 16.0).round().max(16.0), range, unit);
        optional_row(
            ui,
            "Set the font size",
            &mut self.figure.font_size,
            if size.is_printed { 8.0 } else { 14.0 },
            3.0..=100.0,
            "pt",
        );
    }

    fn looks(&mut self, ui: &mut Ui) {
        let figure = &mut self.figure;
        heading(ui, "Looks");
        text_row(ui, "Title", figure.title.as_deref().unwrap_or(""))
            .into_iter()
            .for_each(|typed| figure.title = Some(typed));
        let maps = ColorMap::value_variants().iter().map(|map| (Some(*map), format!("{map:?}")));
        row(ui, "Colours", |ui| {
            choice(ui, "Colours", &mut figure.colors, std::iter::once((None, "The layer's".into())).chain(maps))
        });
        ui.horizontal(|ui| {
            let mut has_range = figure.range.is_some();
            ui.checkbox(&mut has_range, "Set the range");
            figure.range = has_range.then(|| figure.range.unwrap_or([0.0, 4.0]));
            if let Some([low, high]) = &mut figure.range {
                field("Lowest", low, -1e8..=1e8, "").show(ui);
                field("Highest", high, -1e8..=1e8, "").show(ui);
            }
        });
        ui.horizontal_wrapped(|ui| {
            ui.checkbox(&mut figure.linear, "Linear");
            ui.add_enabled(figure.camera.is_none(), egui::Checkbox::new(&mut figure.axes, "Axes"));
            ui.checkbox(&mut figure.white, "On white");
            ui.checkbox(&mut figure.no_names, "No names");
        });
    }

    fn keep_preview_up(&mut self) {
        self.subjects = self.subjects.take().or_else(|| self.loan.try_recv().ok());
        self.preview =
            self.painter.as_mut().and_then(|job| job.news().pop()).map(|own| own.map(Arc::new)).or(self.preview.take());
        let Some(subjects) = &self.subjects else { return };
        let wanted = self.picture().map(|mut picture| {
            let [start, end] = self.span;
            picture.figure.from = picture.figure.from.map(|_| start + (end - start).max(0.0) * self.shown_at);
            picture
        });
        if wanted.as_ref().ok() == self.previewed.as_ref() && wanted.is_ok() {
            return;
        }
        self.previewed = wanted.clone().ok();
        let export = wanted.and_then(|Picture { format, figure, is_of_now }| {
            Export::of(subjects.as_ref().map_err(String::clone)?[usize::from(!is_of_now)].clone(), &figure, format)
        });
        match export {
            Ok(export) => {
                self.painter = Some(Job::start(Crew::Awaited, |job| {
                    job.send(export.preview(900.0, &mut |_| job.is_wanted()).map_err(|error| error.to_string()))
                }))
            }
            Err(cause) => (self.preview, self.painter) = (Some(Err(cause)), None),
        }
    }

    fn show_preview(&self, ui: &mut Ui, size: egui::Vec2) {
        let Some(Ok(pixels)) = &self.preview else {
            let words = self
                .preview
                .clone()
                .and_then(Result::err)
                .map_or("Drawing…".into(), |cause| sentence(cause.trim_start_matches("--")));
            return drop(ui.add_sized(size, egui::Label::new(words).wrap()));
        };
        let (response, painter) = ui.allocate_painter(size, egui::Sense::hover());
        let (room, own) = (paint::area(response.rect), point(pixels.width().into(), pixels.height().into()));
        let (half, mut sheet) = (own * (0.5 * (room.size().x / own.x).min(room.size().y / own.y)), Sheet::default());
        sheet.image(Bounds::between(room.center() - half, room.center() + half), pixels.clone(), true);
        paint::draw(&painter, sheet);
        named(response, WidgetType::Image, "Preview");
    }
}

impl Dialog for ExportDialog {
    fn title(&self) -> &str {
        "Export"
    }

    fn show(&mut self, ui: &mut Ui, _: &mut Settings, queue: &mut Queue) -> bool {
        let size = fitting(ui, 1000.0, 470.0);
        ui.heading("Export");
        ui.weak("With the panes, layer and view that you see, and your edits so far.");
        // Enter in a field keeps what was typed there, and is not yet the answer.
        let is_typing = ui.ctx().text_edit_focused();
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(310.0);
                egui::ScrollArea::vertical().max_height(size.y).min_scrolled_height(size.y).show(ui, |ui| {
                    self.what(ui);
                    self.size(ui);
                    self.looks(ui);
                });
            });
            self.keep_preview_up();
            self.show_preview(ui, egui::vec2((size.x - 320.0).max(60.0), size.y));
        });
        let picture = self.picture().ok().filter(|_| !matches!(self.preview, Some(Err(_))));
        let is_entering = is_typing && ui.input(|input| input.key_pressed(egui::Key::Enter));
        let chosen = answer_when(ui, &["Choose a file…", "Cancel"], picture.is_some() && !is_entering);
        if let Some(picture) = picture.filter(|_| chosen == Some(0)) {
            queue.push(Command::Choose(Purpose::Picture(Box::new(picture))));
        }
        chosen.is_none()
    }
}
