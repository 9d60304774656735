//! Walls.

use bevy_egui::egui::Key;
use egui_phosphor::regular as icon;

use crate::app::editor::tool::{Card, Tool, Usage};
use crate::scenario::{Item, Shape};

pub static CARD: Card = Card {
    name: "Wall",
    icon: icon::WALL,
    key: Key::W,
    hint: "Drag across the floor to draw a wall. People under it step aside.",
    usage: Usage::PAINTS,
    new: || Box::new(WallTool),
};

struct WallTool;

impl Tool for WallTool {
    fn items(&self, shape: Shape) -> Vec<Item> {
        vec![Item::Wall { shape }]
    }

    fn usual_width(&self, wall: f64) -> f64 {
        wall
    }
}
