//! Works the studio through `egui_kittest`. No time is granted, so a run moves only when it is told to seek.

use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect};
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, Node};

use crate::app::commands::command::Command;
use crate::app::kit::paint;
use crate::app::studio::Desk;
use crate::app::{Folders, Studio};
use crate::picture::View;
use crate::scenario::{Plan, point};

pub struct Window {
    pub harness: Harness<'static, Studio>,
    home: tempfile::TempDir,
}

fn start(file: &Path, home: &Path) -> Harness<'static, Studio> {
    let folder = |name: &str| Some(home.join(name));
    let folders =
        Folders { settings: folder("settings"), unsaved: folder("unsaved"), thumbnails: folder("thumbnails") };
    showing(Studio::start(Some(file), folders).unwrap())
}

fn showing(studio: Studio) -> Harness<'static, Studio> {
    let builder = Harness::builder().with_size([1280.0, 800.0]).with_step_dt(0.02);
    builder.build_ui_state(|ui, studio| studio.frame(&ui.ctx().clone()), studio)
}

fn text_of(node: &Node) -> String {
    let node = node.accesskit_node();
    node.label().or(node.value()).unwrap_or_default()
}

impl Window {
    /// On a built-in scenario, or on the text of one.
    pub fn on(scenario: &str) -> Self {
        let home = tempfile::tempdir().unwrap();
        let file = if scenario.contains('(') { home.path().join("hall.ron") } else { scenario.into() };
        if scenario.contains('(') {
            std::fs::write(&file, scenario).unwrap();
        }
        let mut window = Self { harness: start(&file, home.path()), home };
        window.wait_for("the run", |window| !window.desk().run.report.panes.is_empty());
        window
    }

    /// As a page opens.
    pub fn following(fragment: &str) -> Self {
        Self { harness: showing(Studio::following(fragment, Folders::default())), home: tempfile::tempdir().unwrap() }
    }

    /// As the next start of the program would be.
    pub fn reopen(&mut self, built_in: &str) {
        self.harness = start(Path::new(built_in), self.home.path());
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    pub fn desk(&self) -> &Desk {
        &self.harness.state().desk
    }

    pub fn plan(&self) -> &Plan {
        self.desk().work.plan().unwrap()
    }

    pub fn view(&self) -> View {
        self.desk().stage.panes[0].view
    }

    pub fn settle(&mut self) {
        self.harness.run_steps(3);
    }

    /// Only a hung solver takes as long as this waits.
    #[track_caller]
    pub fn wait_for(&mut self, what: &str, holds: impl Fn(&Self) -> bool) {
        for _ in 0..6000 {
            self.harness.step();
            if holds(self) {
                return self.settle();
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        panic!("waited in vain for {what} among {:?}", self.texts());
    }

    #[track_caller]
    pub fn wait_for_text(&mut self, text: &str) {
        self.wait_for(text, |window| window.shows(text));
    }

    /// Until the solver has the drawing as it is.
    pub fn catch_up(&mut self) {
        self.wait_for("the solver", |window| {
            let live = &window.desk().run.floor(0).unwrap().plan;
            let drawn = window.desk().work.building().unwrap();
            (&live.layout, &live.exits, &live.storeys) == (&drawn.layout, &drawn.exits, &drawn.storeys)
                && live.connectors().eq(drawn.connectors())
        });
    }

    pub fn give(&mut self, command: Command) {
        self.harness.state_mut().queue.push(command);
        self.settle();
    }

    pub fn seek(&mut self, time: f64) {
        self.give(Command::Seek(time));
        self.wait_for("the time", |window| {
            let report = &window.desk().run.report;
            !report.is_seeking && (report.time - time).abs() <= report.panes[0].time_step
        });
    }

    pub fn texts(&self) -> Vec<String> {
        self.harness
            .query_all_by(|node| node.role() != Role::TextRun)
            .map(|node| text_of(&node))
            .filter(|text| !text.is_empty())
            .collect()
    }

    pub fn shows(&self, text: &str) -> bool {
        self.texts().iter().any(|own| own.contains(text))
    }

    pub fn widget<'a>(&'a self, label: &'a str) -> Option<Node<'a>> {
        self.harness.query_all_by_label(label).find(|node| node.accesskit_node().role() != Role::Label)
    }

    #[track_caller]
    pub fn rect(&self, label: &str) -> Rect {
        self.widget(label).unwrap_or_else(|| panic!("no {label} among {:?}", self.texts())).rect()
    }

    pub fn focused(&self) -> Option<(String, Rect)> {
        let id = self.harness.ctx.memory(|memory| memory.focused())?;
        self.harness
            .query_by(|node| node.is_focused())
            .filter(|_| id != egui::Id::NULL)
            .map(|node| (text_of(&node), node.rect()))
    }

    pub fn send(&mut self, event: Event) {
        self.harness.event(event);
        self.settle();
    }

    pub fn drag(&mut self, positions: &[Pos2]) {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        self.send(Event::PointerMoved(positions[0]));
        self.send(button(positions[0], true));
        positions[1..].iter().for_each(|position| self.send(Event::PointerMoved(*position)));
        self.send(button(positions[positions.len() - 1], false));
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) {
        self.drag(&[self.rect(label).center()]);
    }

    /// Through places on the plan.
    pub fn draw(&mut self, places: &[(f64, f64)]) {
        self.draw_in(0, places);
    }

    pub fn draw_in(&mut self, pane: usize, places: &[(f64, f64)]) {
        let view = self.desk().stage.panes[pane].view;
        self.drag(&places.iter().map(|(x, y)| paint::position(view.pixel(point(*x, *y)))).collect::<Vec<_>>());
    }

    pub fn key(&mut self, key: Key) {
        self.key_with(Modifiers::NONE, key);
    }

    pub fn key_with(&mut self, held: Modifiers, key: Key) {
        self.harness.key_press_modifiers(held, key);
        self.settle();
    }

    /// Types over what a field holds.
    #[track_caller]
    pub fn enter(&mut self, label: &str, text: &str) {
        self.click(label);
        self.key_with(Modifiers::COMMAND, Key::A);
        self.send(Event::Text(text.into()));
        self.key(Key::Enter);
    }
}

/// Two rooms with a door between them, a desk, a source and an exit.
pub const HALL: &str = r#"Plan(
    version: 1,
    layout: [
        Room(shape: Rect(from: (0, 0), to: (10, 12))),
        Room(shape: Rect(from: (10, 0), to: (24, 12))),
        Door(from: (10, 2), to: (10, 4)),
    ],
    exits: [(name: "exit 1", shape: Rect(from: (23.9, 5), to: (24.5, 7)))],
    stops: [(name: "=desk", shape: Rect(from: (13, 2), to: (15, 3)), per_minute: 30)],
    groups: [(name: "flight", via: [(stop: "=desk")], sources: [(shape: Rect(from: (1, 1), to: (3, 5)), people: 20, duration: 10)])],
)"#;
