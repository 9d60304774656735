//! Walls.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use crate::app::editor::tool::{Card, Reply, Tool, Usage};
use crate::app::kit::widgets::low_wall;
use crate::scenario::{Item, Plan, Shape};

pub static CARD: Card = Card {
    name: "Wall",
    icon: icon::WALL,
    key: Key::W,
    hint: "Drag to draw a wall; people step aside. Click a cell to see the model in it.",
    usage: Usage::PAINTS,
    new: || Box::new(WallTool { low: false }),
};

struct WallTool {
    low: bool,
}

impl Tool for WallTool {
    fn options(&mut self, ui: &mut Ui, _: &mut Plan) -> Reply {
        low_wall(ui, &mut self.low);
        Reply::Nothing
    }

    fn items(&self, shape: Shape) -> Vec<Item> {
        vec![Item::Wall { shape, low: self.low }]
    }

    fn usual_width(&self, wall: f64) -> f64 {
        wall
    }
}
