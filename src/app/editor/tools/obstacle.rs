//! The paper's obstacle: a wall inside an effective area.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use crate::app::editor::geometry::surrounding;
use crate::app::editor::tool::{Card, Reply, Tool, Usage};
use crate::app::kit::widgets::number;
use crate::scenario::{Item, Plan, Shape};

pub static CARD: Card = Card {
    name: "Obstacle",
    icon: icon::TRAFFIC_CONE,
    key: Key::O,
    hint: "Draw a wall with an effective area round it, which people keep clear of.",
    usage: Usage::PAINTS,
    new: || Box::new(ObstacleTool { quality: 1.0 }),
};

struct ObstacleTool {
    quality: f64,
}

impl Tool for ObstacleTool {
    fn options(&mut self, ui: &mut Ui, _: &mut Plan) -> Reply {
        number(ui, "The area's α", &mut self.quality, 0.0..=1.0, "");
        Reply::Nothing
    }

    fn items(&self, shape: Shape) -> Vec<Item> {
        vec![Item::EffectiveArea { shape: surrounding(&shape), quality: self.quality }, Item::wall(shape)]
    }

    fn usual_width(&self, wall: f64) -> f64 {
        wall
    }
}
