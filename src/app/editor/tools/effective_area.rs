//! Floor that people avoid.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use crate::app::editor::tool::{Card, Reply, Tool, Usage};
use crate::app::kit::widgets::number;
use crate::scenario::{Item, Plan, Shape};

pub static CARD: Card = Card {
    name: "Effective area",
    icon: icon::CIRCLE_DASHED,
    key: Key::A,
    hint: "Draw floor that people steer round if they can.",
    usage: Usage::PAINTS,
    new: || Box::new(EffectiveAreaTool { quality: 1.0 }),
};

struct EffectiveAreaTool {
    quality: f64,
}

impl Tool for EffectiveAreaTool {
    fn options(&mut self, ui: &mut Ui, _: &mut Plan) -> Reply {
        number(ui, "The area's α", &mut self.quality, 0.0..=1.0, "");
        Reply::Nothing
    }

    fn items(&self, shape: Shape) -> Vec<Item> {
        vec![Item::EffectiveArea { shape, quality: self.quality }]
    }
}
