//! Words on the plan.

use egui::Key;
use egui_phosphor::regular as icon;

use crate::app::editor::geometry::{tidy, tidy_point};
use crate::app::editor::object::Object;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::scenario::{Label, Plan, Point};

pub static CARD: Card = Card {
    name: "Label",
    icon: icon::TEXT_T,
    key: Key::T,
    hint: "Click to put a label on the plan.",
    usage: Usage::Clicks,
    new: || Box::new(LabelTool),
};

struct LabelTool;

impl Tool for LabelTool {
    fn click(&mut self, at: Point, plan: &mut Plan, site: Site) -> Reply {
        plan.labels.push(Label {
            storey: None,
            text: "Label".into(),
            at: tidy_point(at),
            size: tidy(14.0 / site.view.scale).max(0.01),
        });
        Reply::Made(vec![Object::Label(plan.labels.len() - 1)])
    }
}
