//! Crowds.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use crate::app::editor::naming::group_named;
use crate::app::editor::object::Object;
use crate::app::editor::sketch::Form;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::app::kit::widgets::{choice, number};
use crate::scenario::{Crowd, Group, Plan, Shape};

pub static CARD: Card = Card {
    name: "People",
    icon: icon::USERS_THREE,
    key: Key::P,
    hint: "Paint a crowd. It sets off when you let go.",
    usage: Usage::Draws(&[Form::Brush, Form::Rect, Form::Circle, Form::Polygon]),
    new: || Box::new(PeopleTool { density: 1.0, company: Company::Walkers }),
};

pub const NO_FLOOR: Reply = Reply::Refused("People need floor under them. Draw on the floor.");

/// In m².
pub fn floor_under(shape: &Shape, site: Site) -> Option<f64> {
    Some(site.outline().for_people(shape).area()).filter(|area| *area >= 0.01)
}

/// Whom a new crowd joins.
#[derive(Clone, PartialEq)]
pub enum Company {
    Walkers,
    Standing,
    Group(String),
}

impl Company {
    pub fn choose(&mut self, ui: &mut Ui, plan: &Plan) {
        let own = [(Self::Walkers, "new walkers".to_owned()), (Self::Standing, "people who stand".to_owned())];
        let groups = plan.groups.iter().map(|group| (Self::Group(group.name.clone()), group.name.clone()));
        let options: Vec<(Self, String)> = own.into_iter().chain(groups).collect();
        if options.iter().all(|(option, _)| option != self) {
            *self = Self::Walkers;
        }
        ui.label("They join");
        ui.allocate_ui(egui::vec2(130.0, 21.0), |ui| choice(ui, "Group to join", self, options));
    }

    /// `density` is in people per m².
    pub fn add(&self, plan: &mut Plan, (shape, site): (Shape, Site), density: f64, are_spreaders: bool) -> Reply {
        let Some(area) = floor_under(&shape, site) else { return NO_FLOOR };
        let people = (area * density).round().max(1.0).min((area * plan.model.max_density * 100.0).floor() / 100.0);
        // In a room with no way out where everyone stands, a walker would only end the run as trapped.
        let all_stand =
            plan.exits.is_empty() && !plan.groups.is_empty() && plan.groups.iter().all(|group| group.standing);
        let standing = *self == Self::Standing || all_stand;
        // A group of their own, so that undoing them leaves everyone else where they are.
        let name = match self {
            Self::Group(name) => name,
            _ if standing => "standing",
            _ => "walkers",
        };
        let exits =
            plan.groups.iter().find(|group| !group.standing).map(|group| group.exits.clone()).unwrap_or_default();
        let group = group_named(plan, name, || Group { exits, standing, ..Group::default() });
        let crowds = &mut plan.groups[group].crowds;
        crowds.push(Crowd {
            shape,
            people,
            spreaders: if are_spreaders { people } else { 0.0 },
            heading: None,
            storey: None,
        });
        Reply::Made(vec![Object::Crowd(group, crowds.len() - 1)])
    }
}

struct PeopleTool {
    density: f64,
    company: Company,
}

impl Tool for PeopleTool {
    fn options(&mut self, ui: &mut Ui, plan: &mut Plan) -> Reply {
        number(ui, "Density", &mut self.density, 0.01..=plan.model.max_density, "/m²");
        self.company.choose(ui, plan);
        Reply::Nothing
    }

    fn draw(&mut self, shape: Shape, plan: &mut Plan, site: Site) -> Reply {
        self.company.add(plan, (shape, site), self.density, false)
    }
}
