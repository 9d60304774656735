//! Selecting. What its drags do is in `selecting.rs`.

use egui::Key;
use egui_phosphor::regular as icon;

use crate::app::editor::tool::{Card, Site, Tool, Usage};
use crate::picture::{Sheet, Theme, faded, outline};
use crate::scenario::{Plan, Point};

pub static CARD: Card = Card {
    name: "Select",
    icon: icon::CURSOR,
    key: Key::V,
    hint: "Click or drag a box to select; Shift adds. Drag to move, or pull a handle.",
    usage: Usage::Selects,
    new: || Box::new(SelectTool),
};

struct SelectTool;

impl Tool for SelectTool {
    /// Where a crowd began shows nowhere else once it has walked off.
    fn preview(&mut self, sheet: &mut Sheet, _: Option<Point>, plan: &Plan, site: Site, theme: &Theme) {
        for crowd in plan.groups.iter().flat_map(|group| &group.crowds) {
            outline(sheet, site.view, &crowd.shape, faded(theme.text, 0.5), true);
        }
    }
}
