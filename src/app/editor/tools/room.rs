//! Floor and the wall round it, in one stroke.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use crate::app::editor::openings::keep_doors_open;
use crate::app::editor::sketch::Form;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::app::kit::widgets::number;
use crate::scenario::{Item, Plan, Shape, usual_wall};

pub static CARD: Card = Card {
    name: "Room",
    icon: icon::HOUSE_SIMPLE,
    key: Key::J,
    hint: "Drag out a room with its walls. Rooms that touch share a wall.",
    usage: Usage::Draws(&[Form::Rect, Form::Circle, Form::Polygon]),
    new: || Box::new(RoomTool { wall: usual_wall() }),
};

struct RoomTool {
    wall: f64,
}

impl Tool for RoomTool {
    fn options(&mut self, ui: &mut Ui, _: &mut Plan) -> Reply {
        number(ui, "Walls", &mut self.wall, 0.01..=2.0, "m");
        Reply::Nothing
    }

    fn items(&self, shape: Shape) -> Vec<Item> {
        vec![Item::Room { shape, wall: self.wall }]
    }

    fn draw(&mut self, shape: Shape, plan: &mut Plan, _: Site) -> Reply {
        plan.layout.extend(self.items(shape));
        Reply::Made(vec![keep_doors_open(plan)])
    }
}
