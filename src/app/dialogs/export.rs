//! Exporting a picture, a strip or a film.

use std::path::PathBuf;
use std::sync::mpsc::channel;

use super::{Dialog, Purpose, answer};
use crate::app::egui::Ui;
use crate::app::field::field;
use crate::app::files::unwritten;
use crate::app::job::{Crew, Job, Outbox};
use crate::app::solver::Order;
use crate::app::studio::Studio;
use crate::app::widgets::row;
use crate::picture::clock;
use crate::picture::export::{self, Format, Look, Timing};
use crate::scenario::Content;
use crate::scenario::limits::{MAX_PANELS, MAX_PICTURE_SIDE};
use crate::simulation::Simulation;

#[derive(Clone, Debug, PartialEq)]
pub struct Export {
    format: Format,
    /// With more than one, a PNG is a strip over the whole run.
    panels: f64,
    size: [f64; 2],
}

impl Default for Export {
    fn default() -> Self {
        Self { format: Format::Png, panels: 1.0, size: [1920.0, 1080.0] }
    }
}

impl Export {
    pub fn extensions(&self) -> &'static [&'static str] {
        match self.format {
            Format::Png => &["png"],
            Format::Gif => &["gif"],
            Format::Mp4 => &["mp4"],
        }
    }
}

impl Studio {
    pub(super) fn export_dialog(&mut self, ui: &mut Ui, mut export: Export) -> Option<Dialog> {
        ui.set_width(330.0);
        ui.heading("Export");
        ui.weak("With the layer, view and theme that you see, and your edits so far.");
        let kinds = [
            ("This moment (PNG)", Format::Png, 1.0, 1920.0),
            ("A strip of several times (PNG)", Format::Png, 6.0, 1920.0),
            ("The whole run (GIF)", Format::Gif, 1.0, 960.0),
            ("The whole run (MP4, needs ffmpeg)", Format::Mp4, 1.0, 1920.0),
        ];
        for (name, format, panels, width) in kinds {
            if ui.radio(export.format == format && (export.panels > 1.0) == (panels > 1.0), name).clicked() {
                export = Export { format, panels, size: [width, width * 9.0 / 16.0] };
            }
        }
        if export.panels > 1.0 {
            row(ui, "Times", |ui| field("Times", &mut export.panels, 2.0..=MAX_PANELS as f64, "").whole().show(ui));
        }
        for (name, side) in ["Width", "Height"].into_iter().zip(&mut export.size) {
            row(ui, name, |ui| field(name, side, 16.0..=MAX_PICTURE_SIDE.into(), "pixels").whole().speed(2.0).show(ui));
        }
        match answer(ui, &["Choose a file…", "Cancel"]) {
            Some(0) => self.choose_file(Purpose::Picture(export)),
            Some(_) => {}
            None => return Some(Dialog::Export(export)),
        }
        None
    }

    /// Does some work in the background on a copy of the run as it is now, and tells the user how it went.
    pub(super) fn run_errand(
        &mut self,
        work: impl FnOnce(Simulation, &Outbox<Result<String, String>>) -> Result<String, String> + Send + 'static,
    ) {
        let (lender, loan) = channel();
        self.solver.order(Order::Lend(self.active(), Box::new(move |simulation| _ = lender.send(simulation))));
        self.errands.push(Job::start(Crew::Awaited, move |job| {
            job.send(
                loan.recv().map_err(|_| "Nothing is running.".to_owned()).and_then(|simulation| work(simulation, job)),
            );
        }));
    }

    pub(super) fn export(&mut self, Export { format, panels, size }: Export, path: PathBuf) {
        let (canvas, size) = (&self.canvas, size.map(|side| side as u32));
        let backdrop = canvas.backdrop.as_ref().and_then(|(_, picture)| picture.clone());
        let look = Look {
            size,
            layer: canvas.layer,
            theme: self.theme,
            arrows: canvas.arrows,
            tracers: canvas.tracers,
            bare: false,
            bounds: canvas.shown(),
            backdrop,
        };
        self.run_errand(move |now, job| {
            let from_the_start = || {
                let content = match &now.run {
                    crate::simulation::Run::Plan(run) => Content::Plan(run.replay()),
                    crate::simulation::Run::Corridor(run) => Content::Corridor(run.corridor.clone()),
                };
                Simulation::draft(&content)
                    .0
                    .map(Simulation::with_agents_shown)
                    .ok_or("This run cannot be played again.")
            };
            let written = if format != Format::Png {
                let start = from_the_start()?;
                let timing = Timing::of(&start, None, None, format);
                export::film(start, timing, look, (&path, format), |time| {
                    job.send(Ok(format!("Filming: {}", clock(time))));
                    job.is_wanted()
                })
            } else if panels > 1.0 {
                let mut trial = from_the_start()?;
                trial.run_until(f64::INFINITY);
                let times: Vec<f64> =
                    (0..panels as u32).map(|panel| trial.time() * f64::from(panel) / panels).collect();
                export::stills(from_the_start()?, &times, look, &path)
            } else {
                export::stills(now, &[0.0], look, &path)
            };
            written.map(|()| format!("Wrote {}", path.display())).map_err(unwritten(&path))
        });
    }
}
