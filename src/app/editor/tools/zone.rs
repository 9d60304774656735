//! Poor floor.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use crate::app::editor::sketch::Form;
use crate::app::editor::tool::{Card, Reply, Tool, Usage};
use crate::app::kit::widgets::number;
use crate::scenario::{Item, Plan, Shape};

pub static CARD: Card = Card {
    name: "Zone",
    icon: icon::WAVES,
    key: Key::Z,
    hint: "Draw floor of lower quality, where people walk more slowly.",
    usage: Usage::Draws(&[Form::Rect, Form::Circle, Form::Polygon, Form::Path, Form::Brush]),
    new: || Box::new(ZoneTool { quality: 0.5 }),
};

struct ZoneTool {
    quality: f64,
}

impl Tool for ZoneTool {
    fn options(&mut self, ui: &mut Ui, _: &mut Plan) -> Reply {
        number(ui, "The zone's α", &mut self.quality, 0.0..=1.0, "");
        Reply::Nothing
    }

    fn items(&self, shape: Shape) -> Vec<Item> {
        vec![Item::Zone { shape, quality: self.quality }]
    }
}
