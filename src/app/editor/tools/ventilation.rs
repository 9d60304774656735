//! Air that differs from the rest of the plan's.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use crate::app::editor::object::Object;
use crate::app::editor::sketch::Form;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::app::kit::widgets::number;
use crate::scenario::limits::PER_HOUR;
use crate::scenario::{Item, Plan, Shape};

pub static CARD: Card = Card {
    name: "Ventilation",
    icon: icon::WIND,
    key: Key::V,
    hint: "Draw where the air is changed more often, or less. The inspector has its ceiling's height.",
    usage: Usage::Draws(&[Form::Rect, Form::Circle, Form::Polygon, Form::Path, Form::Brush]),
    new: || Box::new(VentilationTool { air_changes: 6.0 }),
};

struct VentilationTool {
    air_changes: f64,
}

impl Tool for VentilationTool {
    fn options(&mut self, ui: &mut Ui, _: &mut Plan) -> Reply {
        number(ui, "Its air changes", &mut self.air_changes, PER_HOUR, "/h");
        Reply::Nothing
    }

    fn items(&self, shape: Shape) -> Vec<Item> {
        vec![Item::Ventilation {
            shape,
            air_changes: Some(self.air_changes),
            filtered: None,
            height: None,
            mixing: None,
        }]
    }

    fn draw(&mut self, shape: Shape, plan: &mut Plan, _: Site) -> Reply {
        plan.air.get_or_insert_default();
        plan.layout.extend(self.items(shape));
        Reply::Made(vec![Object::Item(plan.layout.len() - 1)])
    }
}
