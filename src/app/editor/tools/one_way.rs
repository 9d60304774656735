//! Floor that is walked one way.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use crate::app::editor::tool::{Card, Reply, Tool, Usage};
use crate::app::kit::widgets::heading_picker;
use crate::scenario::{Item, Plan, Shape};

pub static CARD: Card = Card {
    name: "One-way floor",
    icon: icon::ARROW_FAT_LINES_RIGHT,
    key: Key::Y,
    hint: "Draw floor that nobody walks against. Its arrows show the way.",
    usage: Usage::MARKS_OUT,
    new: || Box::new(OneWayTool { heading: 0.0 }),
};

struct OneWayTool {
    heading: f64,
}

impl Tool for OneWayTool {
    fn options(&mut self, ui: &mut Ui, _: &mut Plan) -> Reply {
        ui.label("Heading");
        heading_picker(ui, &mut self.heading);
        Reply::Nothing
    }

    fn items(&self, shape: Shape) -> Vec<Item> {
        vec![Item::OneWay { shape, heading: self.heading }]
    }
}
