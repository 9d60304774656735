//! Open floor.

use egui::Key;
use egui_phosphor::regular as icon;

use crate::app::editor::sketch::Form;
use crate::app::editor::tool::{Card, Tool, Usage};
use crate::scenario::{Item, Shape};

pub static CARD: Card = Card {
    name: "Floor",
    icon: icon::CHECKERBOARD,
    key: Key::F,
    hint: "Draw floor. Shapes that touch are one floor.",
    usage: Usage::Draws(&[Form::Rect, Form::Circle, Form::Polygon, Form::Path, Form::Brush]),
    new: || Box::new(FloorTool),
};

struct FloorTool;

impl Tool for FloorTool {
    fn items(&self, shape: Shape) -> Vec<Item> {
        vec![Item::Floor { shape }]
    }
}
