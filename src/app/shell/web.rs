//! eframe, and what else lies between the studio and a browser. `web/loader.js` is the other side of it.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Mutex;

use eframe::web_sys::HtmlCanvasElement;
use egui::{Context, Event, FullOutput, PlatformOutput, PointerButton, RawInput, TouchPhase, Ui};
use wasm_bindgen::prelude::*;
use web_time::Instant;

use crate::app::commands::command::Command;
use crate::app::commands::purpose::Purpose;
use crate::app::job;
use crate::app::state::folders::Folders;
use crate::app::studio::{Request, Studio};
use crate::files::memory::{self, KEPT};

#[wasm_bindgen(js_namespace = throng)]
extern "C" {
    fn canvas() -> HtmlCanvasElement;
    fn fragment() -> String;
    /// The next file that the page has for the program.
    fn next_file() -> Option<File>;
    fn pick(extensions: String);
    fn download(name: &str, bytes: &[u8]);
    /// Returns whether the browser had room for it.
    fn store(name: &str, text: &str) -> bool;
    /// Returns the page's whole address.
    fn set_fragment(fragment: &str) -> String;
    fn show(title: &str, is_presenting: bool);
    fn is_traced() -> bool;
    fn trace(frame: String);
    fn run_jobs(take_turns: &Closure<dyn Fn() -> bool>);
    fn fail(cause: &str);
}

#[wasm_bindgen]
extern "C" {
    type File;
    #[wasm_bindgen(method, getter)]
    fn name(this: &File) -> String;
    #[wasm_bindgen(method, getter)]
    fn bytes(this: &File) -> Vec<u8>;
    /// `dropped`, `picked`, or neither.
    #[wasm_bindgen(method, getter)]
    fn how(this: &File) -> String;
}

/// In seconds. A tab that was hidden must not make up for all that time.
const LONGEST_FRAME: f64 = 0.25;

/// What screen readers would be told of the last frame.
static WIDGETS: Mutex<Option<PlatformOutput>> = Mutex::new(None);

struct Tracing;

impl egui::Plugin for Tracing {
    fn debug_name(&self) -> &'static str {
        "tracing"
    }

    fn output_hook(&mut self, _: &Context, output: &mut FullOutput) {
        WIDGETS.lock().iter_mut().for_each(|widgets| **widgets = Some(output.platform_output.clone()));
    }
}

struct Page {
    studio: Studio,
    last_frame: Instant,
    /// What the browser's dialog was last opened for.
    picking: Option<Purpose>,
    held_back: Vec<Event>,
    is_pressed: bool,
}

/// The program in a browser. It returns at once, and lives on in the browser's callbacks.
pub fn main() -> ExitCode {
    wasm_bindgen_futures::spawn_local(async {
        let runner = eframe::WebRunner::new();
        std::panic::set_hook(Box::new(|panic| fail(&panic.to_string())));
        let start: eframe::AppCreator = Box::new(|creation| Ok(Box::new(Page::new(&creation.egui_ctx))));
        if let Err(cause) = runner.start(canvas(), eframe::WebOptions::default(), start).await {
            fail(&cause.as_string().unwrap_or_else(|| format!("{cause:?}")));
        }
    });
    ExitCode::SUCCESS
}

impl Page {
    fn new(context: &Context) -> Self {
        let waking = context.clone();
        let _ = job::WAKE.set(Box::new(move || waking.request_repaint()));
        if is_traced() {
            context.enable_accesskit();
            context.add_plugin(Tracing);
        }
        std::iter::from_fn(next_file).for_each(|file| memory::hand_in(Path::new(&file.name()), file.bytes()));
        let folders = Folders { settings: Some(KEPT.into()), unsaved: Some(KEPT.into()), thumbnails: None };
        run_jobs(Box::leak(Box::new(Closure::new(job::take_turns))));
        Self {
            studio: Studio::following(&fragment(), folders),
            last_frame: Instant::now(),
            picking: None,
            held_back: Vec::new(),
            is_pressed: false,
        }
    }

    fn take_files(&mut self) {
        let mut dropped = Vec::new();
        for file in std::iter::from_fn(next_file) {
            let path = PathBuf::from(file.name());
            memory::hand_in(&path, file.bytes());
            match self.picking.take().filter(|_| file.how() == "picked") {
                Some(purpose) => self.studio.queue.push(Command::UseFile(purpose, path)),
                None => dropped.push(path),
            }
        }
        self.studio.take_drop(dropped);
    }

    fn do_as_asked(&mut self, context: &Context) {
        for request in self.studio.requests.drain(..) {
            match request {
                Request::CopyLink(fragment) => context.copy_text(set_fragment(&fragment)),
                Request::Pick(purpose) => {
                    pick(Vec::from_iter(purpose.extensions().iter().map(|end| format!(".{end}"))).join(","));
                    self.picking = Some(purpose);
                }
            }
        }
        for (path, bytes) in memory::take_written() {
            let name = path.to_string_lossy();
            if !path.starts_with(KEPT) {
                download(&name, &bytes);
            } else if !store(&name, &String::from_utf8_lossy(&bytes)) && name.contains("unsaved") {
                self.studio
                    .queue
                    .push(Command::Warn("This browser keeps no copy of your unsaved work. Save often.".into()));
            }
        }
        show(&self.studio.title(), self.studio.layout.is_presenting);
    }
}

impl eframe::App for Page {
    /// A slider misses a press that is let go within the frame, and egui finds what was pressed by the frame's last move.
    fn raw_input_hook(&mut self, context: &Context, input: &mut RawInput) {
        // Each further finger would press the button again.
        input.events.retain(|event| match event {
            Event::PointerButton { button: PointerButton::Primary, pressed, .. } => {
                !(std::mem::replace(&mut self.is_pressed, *pressed) && *pressed)
            }
            _ => {
                self.is_pressed &=
                    !matches!(event, Event::PointerGone | Event::Touch { phase: TouchPhase::Cancel, .. });
                true
            }
        });
        input.events.splice(0..0, self.held_back.drain(..));
        if let Some(first) = input.events.iter().position(|event| matches!(event, Event::PointerButton { .. })) {
            self.held_back = input.events.split_off(first + 1);
            context.request_repaint();
        }
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        let (context, since) = (ui.ctx(), std::mem::replace(&mut self.last_frame, Instant::now()));
        if let Some(widgets) = WIDGETS.lock().ok().and_then(|mut widgets| widgets.take()) {
            trace(self.studio.describe(&widgets, context.pixels_per_point()).to_string());
            context.request_repaint_after_secs(0.1);
        }
        self.take_files();
        self.studio.desk.run.grant(since.elapsed().as_secs_f64().min(LONGEST_FRAME));
        self.studio.frame(context);
        self.do_as_asked(context);
        // A file that is picked or dropped does not wake the program.
        context.request_repaint_after(self.studio.patience().min(std::time::Duration::from_millis(500)));
    }
}
