//! An air cleaner, where the user clicks.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use super::people::{NO_FLOOR, floor_under};
use crate::app::editor::geometry::tidy_point;
use crate::app::editor::naming::unused_name;
use crate::app::editor::object::Object;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::app::kit::widgets::number;
use crate::picture::{Sheet, Theme, outline};
use crate::scenario::limits::CLEAN_AIR;
use crate::scenario::{AirCleaner, Plan, Point, Shape};

/// In metres: a unit draws its air from about so far round it.
const RADIUS: f64 = 0.75;

pub static CARD: Card = Card {
    name: "Air cleaner",
    icon: icon::FAN,
    key: Key::F,
    hint: "Click to put one down. The layer of quanta (Shift+I) shows what it does.",
    usage: Usage::Clicks,
    new: || Box::new(CleanerTool { per_hour: 600.0 }),
};

struct CleanerTool {
    per_hour: f64,
}

impl Tool for CleanerTool {
    fn options(&mut self, ui: &mut Ui, _: &mut Plan) -> Reply {
        number(ui, "Each gives", &mut self.per_hour, CLEAN_AIR, "m³/h");
        Reply::Nothing
    }

    fn click(&mut self, at: Point, plan: &mut Plan, site: Site) -> Reply {
        let shape = Shape::Circle { center: tidy_point(at), radius: RADIUS };
        if floor_under(&shape, site).is_none() {
            return NO_FLOOR;
        }
        let name = unused_name("cleaner 1", plan.air_cleaners.iter().map(|other| &other.name));
        plan.air.get_or_insert_default();
        plan.air_cleaners.push(AirCleaner { name, shape, per_hour: self.per_hour, storey: None });
        Reply::Made(vec![Object::AirCleaner(plan.air_cleaners.len() - 1)])
    }

    fn preview(&mut self, sheet: &mut Sheet, pointer: Option<Point>, _: &Plan, site: Site, theme: &Theme) {
        if let Some(center) = pointer {
            outline(sheet, site.view, &Shape::Circle { center, radius: RADIUS }, theme.air, true);
        }
    }

    /// The inspector would open over the plume.
    fn is_inspected(&self) -> bool {
        false
    }
}
