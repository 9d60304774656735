//! People who spread a disease.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use super::people::Company;
use crate::app::editor::sketch::Form;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::picture::{Sheet, Theme, outline};
use crate::scenario::{Plan, Point, Shape, point};

pub static CARD: Card = Card {
    name: "Spreader",
    icon: icon::VIRUS,
    key: Key::S,
    hint: "Click to drop a spreader, or drag for several. The ring is the radius R.",
    usage: Usage::Draws(&[Form::Brush]),
    new: || Box::new(SpreaderTool(Company::Walkers)),
};

struct SpreaderTool(Company);

/// The radius R round a place.
pub fn ring(sheet: &mut Sheet, center: Point, plan: &Plan, site: Site, theme: &Theme) {
    let radius = plan.contagion.radius;
    outline(sheet, site.view, &Shape::Circle { center, radius }, theme.spreader, true);
    sheet.text(site.view.pixel(center - point(radius, 0.0)) - point(8.0, 0.0), [1.0, 0.5], "R", 13.0, theme.spreader);
}

impl Tool for SpreaderTool {
    fn options(&mut self, ui: &mut Ui, plan: &mut Plan) -> Reply {
        self.0.choose(ui, plan);
        Reply::Nothing
    }

    fn draw(&mut self, shape: Shape, plan: &mut Plan, site: Site) -> Reply {
        self.0.add(plan, (shape, site), 0.6, true)
    }

    fn preview(&mut self, sheet: &mut Sheet, pointer: Option<Point>, plan: &Plan, site: Site, theme: &Theme) {
        pointer.into_iter().for_each(|center| ring(sheet, center, plan, site, theme));
    }

    fn usual_width(&self, _: f64) -> f64 {
        1.2
    }
}
