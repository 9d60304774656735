//! Starts the real program on a virtual display of its own, and works it by mouse and keyboard.

use std::io::{BufRead, BufReader};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::common;

/// Only a hung program takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

/// Drawing without a GPU takes a whole machine, so windows take turns.
static TURN: Mutex<()> = Mutex::new(());

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn has_text(state: &Value, text: &str) -> bool {
    state["widgets"].as_array().unwrap().iter().any(|widget| widget["label"].as_str().unwrap().contains(text))
}

pub struct Desktop {
    program: Option<Process>,
    _server: Process,
    display: String,
    home: tempfile::TempDir,
    _turn: MutexGuard<'static, ()>,
}

impl Desktop {
    pub fn new() -> Self {
        Self::of_size("1280x800")
    }

    pub fn of_size(size: &str) -> Self {
        let turn = TURN.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let probe = "command -v Xvfb && command -v xdotool && command -v import && ls /usr/share/vulkan/icd.d/lvp* \
                     && for name in vulkan xkbcommon-x11 Xcursor Xi X11-xcb; do /sbin/ldconfig -p | grep lib$name.so || exit 1; done";
        let packages = "xvfb xauth xdotool imagemagick mesa-vulkan-drivers libvulkan1 libxkbcommon-x11-0 libxcursor1 libxi6 libxrandr2 libx11-xcb1";
        common::need(probe, packages);
        let mut server = Command::new("Xvfb");
        server
            .args(["-displayfd", "1", "-noreset", "-screen", "0", &format!("{size}x24")])
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut server = Process(server.spawn().unwrap());
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self {
            program: None,
            _server: server,
            display: format!(":{number}"),
            home: tempfile::tempdir().unwrap(),
            _turn: turn,
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    pub fn write_program(&self, name: &str, script: &str) {
        std::fs::write(self.path(name), format!("#!/bin/sh\n{script}\n")).unwrap();
        std::fs::set_permissions(self.path(name), std::fs::Permissions::from_mode(0o755)).unwrap();
    }

    pub fn command(&self) -> Command {
        let mut command = common::throng();
        command
            .current_dir(self.home.path())
            .env("DISPLAY", &self.display)
            .env("THRONG_TRACE", self.path("trace.json"));
        command
            .env("HOME", self.home.path())
            .env("XDG_CONFIG_HOME", self.path("config"))
            .env("XDG_CACHE_HOME", self.path("cache"))
            .env("XDG_DATA_HOME", self.path("data"));
        // So that the desktop's own file dialog is never reached.
        command.env("DBUS_SESSION_BUS_ADDRESS", "disabled:").env("XDG_RUNTIME_DIR", self.home.path());
        command
    }

    pub fn launch(&mut self, command: &mut Command) {
        self.kill();
        let _ = std::fs::remove_file(self.path("trace.json"));
        self.program = Some(Process(command.stderr(std::fs::File::create(self.path("log")).unwrap()).spawn().unwrap()));
        self.wait_for("the first frames", |state| state["frame"].as_u64() > Some(5) && state["panes"][0].is_object());
        self.xdotool("search --class throng windowfocus");
    }

    pub fn open(arguments: &[&str]) -> Self {
        let mut desktop = Self::new();
        desktop.launch(desktop.command().args(arguments));
        desktop
    }

    /// As a crash would.
    pub fn kill(&mut self) {
        self.program = None;
    }

    pub fn process_id(&self) -> u32 {
        self.program.as_ref().unwrap().0.id()
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(self.path("log")).unwrap_or_default()
    }

    pub fn exit_code(&mut self) -> Option<Option<i32>> {
        self.program.as_mut().unwrap().0.try_wait().unwrap().map(|status| status.code())
    }

    pub fn state(&self) -> Value {
        std::fs::read(self.path("trace.json")).map_or(Value::Null, |text| serde_json::from_slice(&text).unwrap())
    }

    #[track_caller]
    pub fn wait_for(&self, what: &str, holds: impl Fn(&Value) -> bool) -> Value {
        let started = Instant::now();
        loop {
            let state = self.state();
            if holds(&state) {
                return state;
            }
            let labels: Vec<&Value> =
                state["widgets"].as_array().into_iter().flatten().map(|widget| &widget["label"]).collect();
            assert!(
                started.elapsed() < PATIENCE,
                "waited in vain for {what}\n{labels:?}\n{}\n{}",
                state["panes"],
                self.log()
            );
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    /// Runs a program on this display, and returns what it printed.
    fn run(&self, command: &mut Command) -> String {
        let output = command.env("DISPLAY", &self.display).output().unwrap();
        assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn xdotool(&self, arguments: &str) {
        self.run(Command::new("xdotool").args(arguments.split(' ')));
    }

    /// Sends input, and waits until the window has drawn what came of it.
    pub fn act(&self, arguments: &str) {
        let before = self.state()["pauses"].clone();
        self.xdotool(arguments);
        self.xdotool("key Pause");
        self.wait_for(arguments, |state| state["pauses"] != before);
    }

    /// The program is stopped meanwhile, as in a very slow frame.
    pub fn act_in_one_frame(&self, arguments: &str) {
        let signal =
            |name: &str| self.run(Command::new("sh").args(["-c", &format!("kill -{name} {}", self.process_id())]));
        signal("STOP");
        self.xdotool(arguments);
        signal("CONT");
        self.act("sleep 0");
    }

    pub fn drop_files(&self, names: &[&str]) {
        common::need("/usr/bin/python3 -c 'import Xlib'", "python3-xlib");
        let window = self.run(Command::new("xdotool").args(["search", "--class", "throng"]));
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/window/drop.py");
        let files = names.iter().map(|name| self.path(name));
        self.run(Command::new("/usr/bin/python3").args([script, window.trim()]).args(files));
    }

    pub fn keys(&self, keys: &str) {
        keys.split(' ').for_each(|key| self.act(&format!("key {key}")));
    }

    /// Replaces the text in the box that has the focus, and presses Enter.
    pub fn enter(&self, text: &str) {
        self.keys("ctrl+a");
        self.act(&format!("type {text}"));
        self.keys("Return");
    }

    pub fn shows(&self, text: &str) -> bool {
        has_text(&self.state(), text)
    }

    #[track_caller]
    pub fn wait_for_text(&self, text: &str) {
        self.wait_for(text, |state| has_text(state, text));
    }

    /// The pixel a share of the way across a widget.
    pub fn widget(&self, label: &str, share: f64) -> [f64; 2] {
        let find = |state: &Value| {
            let is_it = |widget: &&Value| {
                widget["label"].as_str().unwrap().trim() == label
                    && widget["role"] != "Label"
                    && widget["role"] != "TextRun"
            };
            state["widgets"]
                .as_array()?
                .iter()
                .find(is_it)
                .map(|widget| [0, 1, 2, 3].map(|edge| widget["area"][edge].as_f64().unwrap()))
        };
        self.wait_for(label, |state| find(state).is_some());
        // A dialog takes some frames to find its place.
        self.act("sleep 0");
        let [left, top, right, bottom] = find(&self.state()).unwrap();
        [left + share * (right - left), (top + bottom) / 2.0]
    }

    pub fn click(&self, label: &str) {
        self.drag(&[self.widget(label, 0.5)]);
    }

    /// The pixel at which a place on the plan is shown in a pane.
    pub fn pixel(&self, pane: usize, [x, y]: [f64; 2]) -> [f64; 2] {
        let view = &self.state()["views"][pane];
        let (origin, scale) = (|axis: usize| view["origin"][axis].as_f64().unwrap(), view["scale"].as_f64().unwrap());
        [origin(0) + x * scale, origin(1) - y * scale]
    }

    pub fn drag(&self, pixels: &[[f64; 2]]) {
        let to = |[x, y]: [f64; 2]| format!("mousemove {x:.0} {y:.0}");
        self.act(&to(pixels[0]));
        if pixels.len() == 1 {
            return self.act("click 1");
        }
        self.act("mousedown 1");
        pixels[1..].iter().for_each(|pixel| self.act(&to(*pixel)));
        self.act("mouseup 1");
    }

    pub fn draw(&self, places: &[[f64; 2]]) {
        self.drag(&places.iter().map(|place| self.pixel(0, *place)).collect::<Vec<_>>());
    }

    /// The colour on the screen at a place on the plan.
    pub fn color_at(&self, place: [f64; 2]) -> [u8; 3] {
        let file = self.path("screen.png");
        self.run(Command::new("import").args(["-window", "root"]).arg(&file));
        let [x, y] = self.pixel(0, place);
        image::open(file).unwrap().into_rgb8().get_pixel(x as u32, y as u32).0
    }
}
