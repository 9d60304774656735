//! An alarm that sounds at once, where the user clicks.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use super::people::{NO_FLOOR, floor_under};
use crate::app::editor::geometry::{tidy, tidy_point};
use crate::app::editor::naming::unused_name;
use crate::app::editor::object::Object;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::app::kit::widgets::{avoid_alarm, number};
use crate::picture::{Sheet, Theme, outline};
use crate::scenario::limits::{MAX_EXTENT, MAX_TIME};
use crate::scenario::{Alarm, Plan, Point, Shape};

pub static CARD: Card = Card {
    name: "Alarm",
    icon: icon::SIREN,
    key: Key::A,
    hint: "Click to frighten the people there. The Stress layer (Shift+T) shows it spread.",
    usage: Usage::Clicks,
    new: || Box::new(AlarmTool { radius: 4.0, level: 1.0, duration: 15.0, avoid: true }),
};

struct AlarmTool {
    radius: f64,
    level: f64,
    duration: f64,
    avoid: bool,
}

impl Tool for AlarmTool {
    fn options(&mut self, ui: &mut Ui, _: &mut Plan) -> Reply {
        number(ui, "Radius", &mut self.radius, 0.1..=MAX_EXTENT / 2.0, "m");
        number(ui, "Level", &mut self.level, 0.0..=1.0, "");
        number(ui, "For", &mut self.duration, 1.0..=MAX_TIME, "s");
        avoid_alarm(ui, &mut self.avoid);
        Reply::Nothing
    }

    fn click(&mut self, at: Point, plan: &mut Plan, site: Site) -> Reply {
        let Self { radius, level, duration, avoid } = *self;
        let shape = Shape::Circle { center: tidy_point(at), radius };
        if floor_under(&shape, site).is_none() {
            return NO_FLOOR;
        }
        let name = unused_name("alarm 1", plan.alarms.iter().map(|other| &other.name));
        // Rounded down, so that it sounds in a paused run too.
        let start = tidy((site.scene.time * 10.0).floor() / 10.0);
        plan.alarms.push(Alarm { name, shape, level, start, duration: Some(duration), avoid, storey: None });
        Reply::Made(vec![Object::Alarm(plan.alarms.len() - 1)])
    }

    fn preview(&mut self, sheet: &mut Sheet, pointer: Option<Point>, _: &Plan, site: Site, theme: &Theme) {
        if let Some(center) = pointer {
            outline(sheet, site.view, &Shape::Circle { center, radius: self.radius }, theme.danger, true);
        }
    }

    /// The inspector would open over the wave.
    fn is_inspected(&self) -> bool {
        false
    }
}
