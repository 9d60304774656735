//! What a tool is. Each has a file in `tools/`, and its button, key, snapping and undo follow from its card.

use egui::{Key, Ui};

use super::object::Object;
use super::sketch::Form;
pub use crate::picture::Site;
use crate::picture::{Sheet, Theme};
use crate::scenario::{Change, Item, Plan, Point, Shape};

#[derive(Debug)]
pub struct Card {
    pub name: &'static str,
    pub icon: &'static str,
    pub key: Key,
    /// One line on its use.
    pub hint: &'static str,
    pub usage: Usage,
    pub new: fn() -> Box<dyn Tool>,
}

impl PartialEq for Card {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Usage {
    Selects,
    Clicks,
    /// The first form is the usual one.
    Draws(&'static [Form]),
}

impl Usage {
    /// For what is put in the crowd's way as it walks.
    pub const PAINTS: Self = Self::Draws(&[Form::Brush, Form::Rect, Form::Circle, Form::Polygon, Form::Path]);
    /// For what is laid out beforehand.
    pub const MARKS_OUT: Self = Self::Draws(&[Form::Rect, Form::Circle, Form::Polygon, Form::Path]);

    pub fn forms(self) -> &'static [Form] {
        if let Self::Draws(forms) = self { forms } else { &[] }
    }
}

/// What a tool asks for, besides what it has done to the plan.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Reply {
    #[default]
    Nothing,
    Made(Vec<Object>),
    Refused(&'static str),
    /// A change to the run and not to its scenario.
    Live(Change),
    ShowWholePlan,
    /// The card of the cell at a place on a storey.
    Pin(usize, Point),
}

pub trait Tool {
    /// Its part of the bar beside the tools.
    fn options(&mut self, _ui: &mut Ui, _plan: &mut Plan) -> Reply {
        Reply::Nothing
    }

    /// What it makes of a shape in the layout. The crowd meets these while the button is still down.
    fn items(&self, _shape: Shape) -> Vec<Item> {
        Vec::new()
    }

    /// Takes a finished shape.
    fn draw(&mut self, shape: Shape, plan: &mut Plan, _site: Site) -> Reply {
        let first = plan.layout.len();
        plan.layout.extend(self.items(shape));
        Reply::Made((first..plan.layout.len()).map(Object::Item).collect())
    }

    fn click(&mut self, _at: Point, _plan: &mut Plan, _site: Site) -> Reply {
        Reply::Nothing
    }

    /// Shows what a press would do. `pointer` is `None` while it is elsewhere.
    fn preview(&mut self, _sheet: &mut Sheet, _pointer: Option<Point>, _plan: &Plan, _site: Site, _theme: &Theme) {}

    /// Its brush's width until the user chooses one, given a wall's at this zoom.
    fn usual_width(&self, wall: f64) -> f64 {
        5.0 * wall
    }

    fn snaps(&self, _plan: &Plan) -> bool {
        true
    }

    /// Whether what it makes has anything to set in the inspector.
    fn is_inspected(&self) -> bool {
        true
    }
}
