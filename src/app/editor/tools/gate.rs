//! Gates: a door in an outer wall, and a lounge before it.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use super::door::exit_in_wall;
use crate::app::editor::geometry::quadrilateral;
use crate::app::editor::naming::add_gate;
use crate::app::editor::object::Object;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::app::kit::widgets::number;
use crate::picture::{Sheet, Theme, outline};
use crate::scenario::{Exit, Plan, Point, Shape, Stop};

pub static CARD: Card = Card {
    name: "Gate",
    icon: icon::AIRPLANE_TAKEOFF,
    key: Key::D,
    hint: "Click an outer wall for a gate: a door to board by, and a lounge to wait in.",
    usage: Usage::Clicks,
    new: || Box::new(GateTool { width: 14.0, depth: 8.0, per_minute: 20.0 }),
};

/// In metres: the door's width, and the floor before it that is left for those who board.
const DOOR: f64 = 2.0;
const APRON: f64 = 2.0;

struct GateTool {
    /// Of the lounge.
    width: f64,
    depth: f64,
    per_minute: f64,
}

impl GateTool {
    /// The lounge and the door.
    fn shapes(&self, at: Point, site: Site) -> Result<[Shape; 2], &'static str> {
        let (door, [middle, inwards]) = exit_in_wall(at, DOOR, site)?;
        let half = inwards.left() * (self.width / 2.0);
        let [near, far] = [APRON, APRON + self.depth].map(|depth| middle + inwards * depth);
        Ok([quadrilateral([near - half, near + half, far + half, far - half]), door])
    }
}

impl Tool for GateTool {
    fn options(&mut self, ui: &mut Ui, _: &mut Plan) -> Reply {
        number(ui, "Lounge width", &mut self.width, 1.0..=200.0, "m");
        number(ui, "Depth", &mut self.depth, 1.0..=200.0, "m");
        number(ui, "Boards", &mut self.per_minute, 1.0..=1e4, "a minute");
        Reply::Nothing
    }

    fn click(&mut self, at: Point, plan: &mut Plan, site: Site) -> Reply {
        let [lounge, door] = match self.shapes(at, site) {
            Ok(shapes) => shapes,
            Err(cause) => return Reply::Refused(cause),
        };
        let (stop, exit) = (plan.stops.len(), plan.exits.len());
        plan.stops.push(Stop::new(String::new(), lounge));
        plan.exits.push(Exit { per_minute: Some(self.per_minute), ..Exit::new(String::new(), door) });
        add_gate(plan, &plan.gates.last().map_or("A1".into(), |last| last.name.clone()), [stop, exit]);
        Reply::Made(vec![Object::Stop(stop), Object::Exit(exit)])
    }

    fn preview(&mut self, sheet: &mut Sheet, pointer: Option<Point>, _: &Plan, site: Site, theme: &Theme) {
        for shapes in pointer.and_then(|at| self.shapes(at, site).ok()).iter() {
            shapes
                .iter()
                .zip([theme.stop, theme.exit])
                .for_each(|(shape, ink)| outline(sheet, site.view, shape, ink, false));
        }
    }
}
