//! The items that are drawn on a plan.

use super::{Gone, Kind, PlanItem};
use crate::scenario::{
    AirCleaner, Alarm, Area, Backdrop, Crowd, Entrance, Escalator, Exit, Facility, Gate, Label, Lift, Line, Shape,
    Source, Stair, Stop, Storey, Underlay,
};

/// The methods that only hand out a field.
macro_rules! field {
    (name: $kind:ident) => {
        fn name(&self) -> Option<(Kind, &String)> {
            Some((Kind::$kind, &self.name))
        }

        fn name_mut(&mut self) -> Option<(Kind, &mut String)> {
            Some((Kind::$kind, &mut self.name))
        }
    };
    (shape) => {
        fn shape(&self) -> Option<Shape> {
            Some(self.shape.clone())
        }

        fn set_shape(&mut self, shape: Shape) {
            self.shape = shape;
        }
    };
    (points) => {
        fn shape(&self) -> Option<Shape> {
            Some(Shape::Stroke { points: self.points.clone(), width: self.width })
        }

        fn set_shape(&mut self, shape: Shape) {
            if let Shape::Stroke { points, width } = shape {
                (self.points, self.width) = (points, width);
            }
        }
    };
    (storey) => {
        fn storey(&self) -> Option<&Option<String>> {
            Some(&self.storey)
        }

        fn storey_mut(&mut self) -> Option<&mut Option<String>> {
            Some(&mut self.storey)
        }
    };
}
pub(super) use field;

impl PlanItem for Storey {
    field!(name: Storey);
}

impl PlanItem for Exit {
    field!(name: Exit);
    field!(shape);
    field!(storey);
}

impl PlanItem for Stop {
    field!(name: Stop);
    field!(shape);
    field!(storey);
}

impl PlanItem for Area {
    field!(name: Area);
    field!(shape);
    field!(storey);
}

impl PlanItem for Alarm {
    field!(name: Alarm);
    field!(shape);
    field!(storey);
}

impl PlanItem for AirCleaner {
    field!(name: AirCleaner);
    field!(shape);
    field!(storey);
}

impl PlanItem for Crowd {
    field!(shape);
    field!(storey);
}

impl PlanItem for Source {
    field!(shape);
    field!(storey);
}

impl PlanItem for Entrance {
    field!(shape);
    field!(storey);
}

impl PlanItem for Facility {
    field!(name: Facility);

    fn references(&mut self) -> Vec<(Kind, &mut String)> {
        self.stops.iter_mut().map(|name| (Kind::Stop, name)).collect()
    }

    /// It goes with the last of its stops.
    fn outlives(&mut self, gone: &Gone) -> bool {
        self.stops.retain(|name| !gone.has(Kind::Stop, name));
        !self.stops.is_empty() && !gone.takes(self)
    }
}

impl PlanItem for Gate {
    field!(name: Gate);

    fn references(&mut self) -> Vec<(Kind, &mut String)> {
        vec![(Kind::Stop, &mut self.lounge), (Kind::Exit, &mut self.exit)]
    }
}

impl PlanItem for Label {
    field!(storey);
}

impl PlanItem for Backdrop {
    field!(storey);
}

impl PlanItem for Underlay {
    field!(storey);
}

impl PlanItem for Line {
    field!(name: Line);
    field!(storey);

    fn shape(&self) -> Option<Shape> {
        Some(Shape::Stroke { points: vec![self.from, self.to], width: 0.02 })
    }

    fn set_shape(&mut self, shape: Shape) {
        if let [from, to] = shape.points()[..] {
            (self.from, self.to) = (from, to);
        }
    }
}

impl PlanItem for Stair {
    field!(name: Connector);
    field!(points);

    fn references(&mut self) -> Vec<(Kind, &mut String)> {
        vec![(Kind::Storey, &mut self.lower), (Kind::Storey, &mut self.upper)]
    }
}

impl PlanItem for Escalator {
    field!(name: Connector);
    field!(points);

    fn references(&mut self) -> Vec<(Kind, &mut String)> {
        vec![(Kind::Storey, &mut self.from), (Kind::Storey, &mut self.to)]
    }
}

impl PlanItem for Lift {
    field!(name: Connector);
    field!(shape);

    fn references(&mut self) -> Vec<(Kind, &mut String)> {
        self.storeys.iter_mut().map(|storey| (Kind::Storey, storey)).collect()
    }

    /// It goes with its last landing but one.
    fn outlives(&mut self, gone: &Gone) -> bool {
        let had = self.storeys.len();
        self.storeys.retain(|storey| !gone.has(Kind::Storey, storey));
        self.storeys.len() >= had.min(2) && !gone.takes(self)
    }
}
