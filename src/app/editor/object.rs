//! The things in a plan that can be selected.

use super::geometry::{length, tidy, tidy_point, transformed};
use crate::picture::lettering::text_width;
use crate::scenario::{Bounds, Connector, Item, Plan, PlanItem, Point, Region, Shape, people, point};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Object {
    Item(usize),
    Exit(usize),
    Stop(usize),
    Group(usize),
    /// By group, and place in its list.
    Crowd(usize, usize),
    Source(usize, usize),
    /// Of the schedule's departing passengers.
    Entrance(usize),
    Line(usize),
    Area(usize),
    Alarm(usize),
    AirCleaner(usize),
    Label(usize),
    Stair(usize),
    Escalator(usize),
    Lift(usize),
}

impl Object {
    /// Those on the plan's own storey. Each group is followed by its crowds and sources.
    pub fn all(plan: &Plan) -> Vec<Self> {
        let each = |count: usize, kind: fn(usize) -> Self| (0..count).map(kind);
        let groups = plan.groups.iter().enumerate().flat_map(|(index, group)| {
            let crowds = (0..group.crowds.len()).map(move |crowd| Self::Crowd(index, crowd));
            std::iter::once(Self::Group(index))
                .chain(crowds)
                .chain((0..group.sources.len()).map(move |source| Self::Source(index, source)))
        });
        let named = each(plan.exits.len(), Self::Exit).chain(each(plan.stops.len(), Self::Stop));
        let meters = each(plan.lines.len(), Self::Line).chain(each(plan.areas.len(), Self::Area));
        let flights = each(plan.stairs.len(), Self::Stair).chain(each(plan.escalators.len(), Self::Escalator));
        groups
            .chain(each(plan.entrances().len(), Self::Entrance))
            .chain(named)
            .chain(flights)
            .chain(each(plan.lifts.len(), Self::Lift))
            .chain(each(plan.alarms.len(), Self::Alarm))
            .chain(each(plan.air_cleaners.len(), Self::AirCleaner))
            .chain(meters)
            .chain(each(plan.labels.len(), Self::Label))
            .chain(each(plan.layout.len(), Self::Item))
            .filter(|object| object.is_here(plan))
            .collect()
    }

    /// `None` for a stroke of the layout, which has no name and no `storey`.
    pub fn plan_item(self, plan: &Plan) -> Option<&dyn PlanItem> {
        Some(match self {
            Self::Exit(index) => plan.exits.get(index)?,
            Self::Stop(index) => plan.stops.get(index)?,
            Self::Group(index) => plan.groups.get(index)?,
            Self::Entrance(index) => plan.entrances().get(index)?,
            Self::Line(index) => plan.lines.get(index)?,
            Self::Area(index) => plan.areas.get(index)?,
            Self::Alarm(index) => plan.alarms.get(index)?,
            Self::AirCleaner(index) => plan.air_cleaners.get(index)?,
            Self::Label(index) => plan.labels.get(index)?,
            Self::Stair(index) => plan.stairs.get(index)?,
            Self::Escalator(index) => plan.escalators.get(index)?,
            Self::Lift(index) => plan.lifts.get(index)?,
            Self::Crowd(group, index) => plan.groups.get(group)?.crowds.get(index)?,
            Self::Source(group, index) => plan.groups.get(group)?.sources.get(index)?,
            Self::Item(_) => return None,
        })
    }

    fn plan_item_mut(self, plan: &mut Plan) -> Option<&mut dyn PlanItem> {
        Some(match self {
            Self::Exit(index) => plan.exits.get_mut(index)?,
            Self::Stop(index) => plan.stops.get_mut(index)?,
            Self::Group(index) => plan.groups.get_mut(index)?,
            Self::Entrance(index) => plan.schedule.as_mut()?.departing.entrances.get_mut(index)?,
            Self::Line(index) => plan.lines.get_mut(index)?,
            Self::Area(index) => plan.areas.get_mut(index)?,
            Self::Alarm(index) => plan.alarms.get_mut(index)?,
            Self::AirCleaner(index) => plan.air_cleaners.get_mut(index)?,
            Self::Label(index) => plan.labels.get_mut(index)?,
            Self::Stair(index) => plan.stairs.get_mut(index)?,
            Self::Escalator(index) => plan.escalators.get_mut(index)?,
            Self::Lift(index) => plan.lifts.get_mut(index)?,
            Self::Crowd(group, index) => plan.groups.get_mut(group)?.crowds.get_mut(index)?,
            Self::Source(group, index) => plan.groups.get_mut(group)?.sources.get_mut(index)?,
            Self::Item(_) => return None,
        })
    }

    /// Whether it is on the plan's own storey, or has a landing there.
    fn is_here(self, plan: &Plan) -> bool {
        match self.connector(plan) {
            Some(connector) => connector.storeys().contains(&&plan.storey),
            None => self.plan_item(plan).and_then(PlanItem::storey).is_none_or(|storey| plan.is_on(storey, 0)),
        }
    }

    pub fn connector(self, plan: &Plan) -> Option<Connector<'_>> {
        match self {
            Self::Stair(index) => plan.stairs.get(index).map(Connector::Stair),
            Self::Escalator(index) => plan.escalators.get(index).map(Connector::Escalator),
            Self::Lift(index) => plan.lifts.get(index).map(Connector::Lift),
            _ => None,
        }
    }

    /// The one that a problem's dotted key lies in.
    pub fn at_key(key: &str) -> Option<Self> {
        let steps: Vec<&str> = key.split('.').collect();
        let number = |step: usize| steps.get(step)?.parse().ok();
        Some(match (steps[0], steps.get(2)) {
            ("exits", _) => Self::Exit(number(1)?),
            ("stops", _) => Self::Stop(number(1)?),
            ("alarms", _) => Self::Alarm(number(1)?),
            ("air_cleaners", _) => Self::AirCleaner(number(1)?),
            ("stairs", _) => Self::Stair(number(1)?),
            ("escalators", _) => Self::Escalator(number(1)?),
            ("lifts", _) => Self::Lift(number(1)?),
            ("groups", Some(&"crowds")) => Self::Crowd(number(1)?, number(3)?),
            ("groups", Some(&"sources")) => Self::Source(number(1)?, number(3)?),
            _ => return None,
        })
    }

    pub fn exists_in(self, plan: &Plan) -> bool {
        matches!(self, Self::Group(index) if index < plan.groups.len()) || self.shape(plan).is_some()
    }

    pub fn item(self, plan: &Plan) -> Option<&Item> {
        if let Self::Item(index) = self { plan.layout.get(index) } else { None }
    }

    /// Whether an import made it up, if it is of a kind that one may.
    pub fn guessed(self, plan: &mut Plan) -> Option<&mut bool> {
        match self {
            Self::Exit(index) => Some(&mut plan.exits.get_mut(index)?.guessed),
            Self::Stair(index) => Some(&mut plan.stairs.get_mut(index)?.guessed),
            Self::Escalator(index) => Some(&mut plan.escalators.get_mut(index)?.guessed),
            Self::Item(index) if let Some(Item::Door { guessed, .. }) = plan.layout.get_mut(index) => Some(guessed),
            _ => None,
        }
    }

    pub fn group(self) -> Option<usize> {
        if let Self::Group(group) | Self::Crowd(group, _) | Self::Source(group, _) = self { Some(group) } else { None }
    }

    /// A label is the box round its text.
    pub fn shape(self, plan: &Plan) -> Option<Shape> {
        Some(match self {
            _ if !self.is_here(plan) => return None,
            Self::Item(index) => plan.layout.get(index)?.shape().into_owned(),
            Self::Label(index) => {
                let label = plan.labels.get(index)?;
                let half = point(text_width(&label.text, 1.0).max(0.5), 1.0) * (label.size / 2.0);
                Shape::Rect { from: label.at - half, to: label.at + half }
            }
            _ => self.plan_item(plan)?.shape()?,
        })
    }

    pub fn set_shape(self, plan: &mut Plan, new: Shape) {
        let Some(old) = self.shape(plan) else { return };
        match self {
            Self::Item(index) => match &mut plan.layout[index] {
                Item::Floor { shape }
                | Item::Wall { shape, .. }
                | Item::Zone { shape, .. }
                | Item::EffectiveArea { shape, .. }
                | Item::OneWay { shape, .. }
                | Item::Room { shape, .. }
                | Item::Shut { shape }
                | Item::Ventilation { shape, .. }
                | Item::Erase { shape } => *shape = new,
                Item::Door { from, to, depth, .. } => {
                    if let [a, b, c, d] = new.points()[..] {
                        *from = tidy_point(a.lerp(d, 0.5));
                        *to = tidy_point(b.lerp(c, 0.5));
                        // Corners are rounded, which must not wear a door down as it is moved about.
                        let deep = (*to - *from).unit().cross(c - b).abs();
                        *depth = if (deep - *depth).abs() > 0.004 { tidy(deep) } else { *depth };
                    }
                }
            },
            Self::Label(index) => {
                let (label, growth) =
                    (&mut plan.labels[index], (Region::of(&new).area() / Region::of(&old).area()).sqrt());
                label.at = tidy_point(new.bounds().center());
                label.size = if (growth - 1.0).abs() > 0.02 { tidy(label.size * growth).max(0.01) } else { label.size };
            }
            _ => self.plan_item_mut(plan).into_iter().for_each(|item| item.set_shape(new.clone())),
        }
    }

    pub fn transform(self, plan: &mut Plan, map: impl Fn(Point) -> Point) {
        let Some(shape) = self.shape(plan) else { return };
        if let Self::Item(index) = self
            && let Item::OneWay { heading, .. } = &mut plan.layout[index]
        {
            let middle = shape.bounds().center();
            let before = Point::at_angle(heading.to_radians());
            let after = (map(middle + before) - map(middle)).unit();
            if after.distance(before) > 1e-6 {
                *heading = tidy(after.angle().to_degrees());
            }
        }
        self.set_shape(plan, transformed(&shape, map));
    }

    pub fn kind(self, plan: &Plan) -> &'static str {
        match self {
            Self::Item(index) => match plan.layout[index] {
                Item::Floor { .. } => "Floor",
                Item::Wall { low: true, .. } => "Low wall",
                Item::Wall { .. } => "Wall",
                Item::Zone { .. } => "Zone",
                Item::EffectiveArea { .. } => "Effective area",
                Item::Erase { .. } => "Erased",
                Item::Shut { .. } => "Shut room",
                Item::OneWay { .. } => "One-way floor",
                Item::Ventilation { .. } => "Ventilation",
                Item::Room { .. } => "Room",
                Item::Door { .. } => "Door",
            },
            Self::Exit(_) => "Exit",
            Self::Stop(_) => "Stop",
            Self::Group(_) => "Group",
            Self::Crowd(..) => "Crowd",
            Self::Source(..) => "Source",
            Self::Entrance(_) => "Entrance",
            Self::Line(_) => "Counting line",
            Self::Area(_) => "Measuring area",
            Self::Alarm(_) => "Alarm",
            Self::AirCleaner(_) => "Air cleaner",
            Self::Label(_) => "Label",
            Self::Stair(_) => "Stair",
            Self::Escalator(_) => "Escalator",
            Self::Lift(_) => "Lift",
        }
    }

    /// The heading that it has in the list of everything. Those under one heading follow each other in `all`.
    pub fn family(self) -> &'static str {
        match self {
            Self::Group(_) | Self::Crowd(..) | Self::Source(..) | Self::Entrance(_) => "People",
            Self::Exit(_) => "Exits",
            Self::Stop(_) => "Stops",
            Self::Stair(_) | Self::Escalator(_) | Self::Lift(_) => "Between storeys",
            Self::Alarm(_) => "Alarms",
            Self::AirCleaner(_) => "Air cleaners",
            Self::Line(_) | Self::Area(_) => "Meters",
            Self::Label(_) => "Labels",
            Self::Item(_) => "Building",
        }
    }

    pub fn name(self, plan: &Plan) -> Option<&String> {
        match self {
            Self::Label(index) => Some(&plan.labels[index].text),
            _ => Some(self.plan_item(plan)?.name()?.1),
        }
    }

    /// Its line in the list of everything.
    pub fn describe(self, plan: &Plan) -> String {
        let detail = match (self, self.shape(plan)) {
            _ if let Some(Item::Door { from, to, .. }) = self.item(plan) => format!("{:.2} m wide", from.distance(*to)),
            _ if let Some(item) = self.item(plan).filter(|item| item.is_ventilation()) => item.ventilation_in_words(),
            (Self::Item(_), Some(Shape::Stroke { points, width })) if length(&points) < width => {
                format!("{width:.1} m across")
            }
            (Self::Crowd(group, index), _) => people(plan.groups[group].crowds[index].people),
            (Self::Source(group, index), _) => people(plan.groups[group].sources[index].people),
            (Self::Item(_), Some(Shape::Stroke { points, .. })) => format!("{:.1} m long", length(&points)),
            (Self::Item(_) | Self::Entrance(_), Some(shape)) => {
                format!("{:.1} × {:.1} m", shape.bounds().size().x, shape.bounds().size().y)
            }
            _ => self.name(plan).cloned().unwrap_or_default(),
        };
        format!("{}: {detail}", self.kind(plan))
    }

    /// The smallest thing at a point, so that what lies on a floor is found before the floor.
    pub fn at(plan: &Plan, p: Point, reach: f64) -> Option<Self> {
        let size_if_hit = |object: Self| {
            let region = Region::of(&object.shape(plan).filter(|shape| shape.bounds().grown(reach).contains(p))?);
            let is_hit =
                region.contains(p) || region.edges().any(|[a, b]| p.nearest_on_segment(a, b).distance(p) <= reach);
            is_hit.then(|| (object, region.area()))
        };
        Self::all(plan)
            .into_iter()
            .rev()
            .filter_map(size_if_hit)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(object, _)| object)
    }

    pub fn bounds(plan: &Plan, objects: &[Self]) -> Option<Bounds> {
        objects.iter().filter_map(|object| object.shape(plan)).map(|shape| shape.bounds()).reduce(Bounds::union)
    }
}
