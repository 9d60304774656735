//! What Explore can vary: a parameter of the model, or something about the plan.

use super::standpoint::{put_back, seen_from};
use crate::app::editor::object::Object;
use crate::app::editor::openings::{set_width, width_of};
use crate::app::parameter::Parameter;
use crate::scenario::{Content, Item, Plan, Shift, Stop};

/// A longer list would hide what is wanted. The selection is offered whatever its place.
const MOST_OPENINGS: usize = 12;

#[derive(Clone, Debug, PartialEq)]
pub enum Variable {
    Parameter(Parameter),
    /// Everybody who comes, in all.
    Demand,
    /// Those of a facility that ever open.
    Lanes(String),
    /// Of a stop, or of each of a facility's.
    Rate(String),
    /// Of a door or an exit, as seen from a storey.
    Width {
        storey: usize,
        object: Object,
        name: String,
    },
}

fn demand(plan: &Plan) -> f64 {
    let crowds = plan.groups.iter().flat_map(|group| &group.crowds).map(|crowd| crowd.people);
    let sources = plan.groups.iter().flat_map(|group| &group.sources).map(|source| source.total());
    let flights = plan.schedule.iter().flat_map(|own| own.flights.iter().map(|flight| own.people(flight)));
    crowds.chain(sources).chain(flights).sum()
}

fn is_called(plan: &Plan, stop: &Stop, name: &String) -> bool {
    stop.name == *name || plan.facility_of(&stop.name).is_some_and(|facility| facility.name == *name)
}

fn places_of(plan: &Plan, name: &String) -> Vec<usize> {
    (0..plan.stops.len()).filter(|stop| is_called(plan, &plan.stops[*stop], name)).collect()
}

impl Variable {
    /// `draft` is seen from `storey`.
    pub fn all(draft: &Content, storey: usize, selection: &[Object]) -> Vec<Self> {
        let parameters = Parameter::ALL.into_iter().filter(|own| own.can_be_explored() && own.value(draft).is_some());
        let Content::Plan(plan) = draft else { return parameters.map(Self::Parameter).collect() };
        let facilities =
            plan.facilities.iter().flat_map(|own| [Self::Lanes, Self::Rate].map(|kind| kind(own.name.clone())));
        let stops =
            plan.stops.iter().filter(|stop| stop.per_minute.is_some() && plan.facility_of(&stop.name).is_none());
        let is_opening =
            |own: &Object| matches!(own, Object::Exit(_)) || matches!(own.item(plan), Some(Item::Door { .. }));
        let others = Object::all(plan).into_iter().filter(|own| !selection.contains(own));
        let openings = selection.iter().copied().chain(others).filter(is_opening).take(MOST_OPENINGS);
        let widths = openings.filter(|own| width_of(plan, *own).is_some()).filter_map(|object| {
            let middle = object.shape(plan)?.bounds().center();
            let name = object.name(plan).cloned().unwrap_or(format!("the door at {:.0}, {:.0}", middle.x, middle.y));
            Some(Self::Width { storey, object, name })
        });
        (Some(Self::Demand).filter(|_| demand(plan) > 0.0).into_iter())
            .chain(facilities)
            .chain(stops.map(|stop| Self::Rate(stop.name.clone())))
            .chain(parameters.map(Self::Parameter))
            .chain(widths)
            .collect()
    }

    pub fn name(&self) -> String {
        match self {
            Self::Parameter(parameter) => parameter.name.into(),
            Self::Demand => "People".into(),
            Self::Lanes(name) => format!("Lanes of {name}"),
            Self::Rate(name) => format!("Rate of {name}"),
            Self::Width { name, .. } => format!("Width of {name}"),
        }
    }

    pub fn label(&self) -> String {
        if let Self::Parameter(parameter) = self { parameter.label() } else { self.name() }
    }

    /// Its heading in a table.
    pub fn key(&self) -> String {
        if let Self::Parameter(parameter) = self { parameter.key.into() } else { self.name() }
    }

    pub fn unit(&self) -> &'static str {
        match self {
            Self::Parameter(parameter) => parameter.unit,
            Self::Demand | Self::Lanes(_) => "",
            Self::Rate(_) => "/min",
            Self::Width { .. } => "m",
        }
    }

    /// The values that it may have, and those that are worth a look.
    pub fn ranges(&self, content: &Content) -> [[f64; 2]; 2] {
        let round = |now: Option<f64>, step: f64| {
            [[step, 1e7], [0.7, 1.3].map(|share| ((share * now.unwrap_or(1.0) / step).round() * step).max(step))]
        };
        match (self, content) {
            (Self::Parameter(parameter), _) => {
                let now = parameter.value(content).unwrap_or(0.0);
                let usual = match parameter.range {
                    // At α = 0 nobody would ever leave.
                    [_, most] if *parameter == Parameter::QUALITY => [0.3, most],
                    [least, most] if parameter.is_logarithmic => [least, (4.0 * now).clamp(least + 0.1, most)],
                    whole => whole,
                };
                [parameter.range, usual]
            }
            (_, Content::Corridor(_)) => [[0.0, 1.0]; 2],
            (Self::Demand, Content::Plan(plan)) => round(Some(demand(plan)), 1.0),
            (Self::Lanes(name), Content::Plan(plan)) => {
                let all = places_of(plan, name).len().max(1) as f64;
                [[1.0, all], [(all / 2.0).ceil(), all]]
            }
            (Self::Rate(name), Content::Plan(plan)) => {
                round(places_of(plan, name).into_iter().find_map(|stop| plan.stops[stop].per_minute), 0.05)
            }
            (Self::Width { storey, object, .. }, Content::Plan(plan)) => round(
                (*storey < plan.storey_count()).then(|| width_of(&seen_from(plan, *storey), *object)).flatten(),
                0.05,
            ),
        }
    }

    pub fn set(&self, content: &mut Content, value: f64) {
        match (self, content) {
            (Self::Parameter(parameter), content) => parameter.set(content, value),
            (_, Content::Corridor(_)) => {}
            (Self::Demand, Content::Plan(plan)) => {
                let factor = value / demand(plan).max(1e-9);
                plan.schedule.iter_mut().for_each(|schedule| schedule.scale(factor));
                for group in &mut plan.groups {
                    let crowds = group.crowds.iter_mut().flat_map(|own| [&mut own.people, &mut own.spreaders]);
                    let sources = group.sources.iter_mut().flat_map(|own| [&mut own.people, &mut own.spreaders]);
                    crowds.chain(sources).for_each(|count| *count *= factor);
                }
            }
            (Self::Lanes(name), Content::Plan(plan)) => {
                for (lane, stop) in places_of(plan, name).into_iter().enumerate() {
                    let hours = &mut plan.stops[stop].hours;
                    hours.retain(|shift| *shift != Shift::NEVER);
                    if lane >= value.round() as usize {
                        *hours = vec![Shift::NEVER];
                    }
                }
            }
            (Self::Rate(name), Content::Plan(plan)) => {
                for stop in places_of(plan, name) {
                    plan.stops[stop].per_minute = Some(value);
                    plan.stops[stop].hours.iter_mut().for_each(|shift| shift.per_minute = None);
                }
            }
            (Self::Width { storey, object, .. }, Content::Plan(plan)) => {
                if *storey < plan.storey_count() {
                    let mut seen = seen_from(plan, *storey);
                    set_width(&mut seen, *object, value);
                    *plan = put_back(&seen, *storey, plan);
                }
            }
        }
    }
}
