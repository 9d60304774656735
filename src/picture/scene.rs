//! What is needed to draw a run at one moment, without the run.

use std::sync::Arc;

use super::spreader_places::{MOST_MARKS, places};
use super::{Layer, Topic};
use crate::floor::{Field, Floor};
use crate::runner::Simulation;
use crate::scenario::{Bounds, Plan, Point, Scheme, point};
use crate::simulation::{Figure, Outcome, PlanRun, Profile, Quantity, Riding, Run};

#[derive(Clone, Debug)]
pub enum Scene {
    Floor(Arc<FloorScene>),
    Corridor(Arc<Profile>),
}

#[derive(Debug)]
pub struct FloorScene {
    pub plan: Arc<Plan>,
    /// The same with a group for each flight, which is what figures belong to.
    pub worked_out: Arc<Plan>,
    pub floor: Arc<Floor>,
    pub time: f64,
    pub layer: Layer,
    pub topic: Topic,
    pub density: Field,
    /// The same without the individuals, if there are any and dots are shown.
    anonymous: Option<Field>,
    pub figures: Vec<Figure>,
    /// The layer's values, where they are not the density.
    values: Option<Field>,
    pub flow: Option<[Field; 2]>,
    /// The way that a route leads, where that is the layer.
    pub bearings: Option<[Field; 2]>,
    /// Whether Lax-Friedrichs has parted the odd cells from the even ones so far that it shows.
    pub has_checkerboard: bool,
    /// A place for each of them.
    pub spreaders: Vec<Point>,
    /// For tinting the dots, where they are shown.
    pub exposure: Option<Field>,
    pub stress: Option<Field>,
    /// People per m² who have no route, or are jammed.
    pub stuck: Option<Field>,
    /// By connector.
    pub riding: Vec<Riding>,
    /// The people on each storey.
    pub inside: Vec<f64>,
}

impl Scene {
    /// Arrows and tracers need the flow, whatever the layer.
    pub fn of(simulation: &Simulation, topic: impl Into<Topic>, with_flow: bool) -> Self {
        match &simulation.run {
            Run::Plan(run) => Self::Floor(Arc::new(FloorScene::of(run, topic, with_flow))),
            Run::Corridor(run) => Self::Corridor(Arc::new(run.profile())),
        }
    }

    pub fn floor(&self) -> Option<&Arc<FloorScene>> {
        if let Self::Floor(scene) = self { Some(scene) } else { None }
    }
}

impl FloorScene {
    pub fn of(run: &PlanRun, topic: impl Into<Topic>, with_flow: bool) -> Self {
        let topic @ Topic { layer, group, .. } = topic.into();
        let density = run.field(Quantity::Density);
        let is_anyone_stuck = run.measuring().census().cut_off >= 0.5 || run.outcome() == Some(Outcome::Jammed);
        let figures = run.figures();
        let mut spreaders: Vec<Point> =
            figures.iter().filter(|own| own.is_spreader && !own.is_riding).map(|own| own.at).collect();
        if run.hazards().exposure().is_some() {
            spreaders.truncate(MOST_MARKS);
            spreaders.extend(places(run.floor(), &run.field(Quantity::Spreaders)));
        }
        let values = || {
            let mut values = run.field(topic.quantity());
            values.0.iter_mut().for_each(|tile| *tile = tile.map(|value| value * layer.factor()));
            values
        };
        Self {
            anonymous: (with_flow && !figures.is_empty()).then(|| run.field(Quantity::Anonymous)),
            figures,
            spreaders,
            plan: run.plan().clone(),
            worked_out: run.worked_out().clone(),
            floor: run.floor().clone(),
            time: run.time(),
            layer,
            topic,
            bearings: (layer == Layer::Route).then(|| run.bearings(group)),
            has_checkerboard: run.plan().model.scheme == Scheme::LaxFriedrichs
                && chequering(run.floor(), &density) > 0.015,
            density,
            values: (topic.quantity() != Quantity::Density).then(values),
            flow: (with_flow || layer == Layer::Direction).then(|| run.flow()),
            exposure: (run.hazards().exposure().is_some() && with_flow).then(|| run.field(Quantity::Exposure)),
            stress: (run.hazards().stress().is_some() && with_flow).then(|| run.field(Quantity::Stress)),
            stuck: is_anyone_stuck.then(|| run.field(Quantity::Stuck)),
            riding: run.riding(),
            inside: run.measuring().storey_counts().iter().map(|count| count.inside).collect(),
        }
    }

    pub fn values(&self) -> &Field {
        self.values.as_ref().unwrap_or(&self.density)
    }

    /// People per m² who are a density and nothing more.
    pub fn anonymous(&self) -> &Field {
        self.anonymous.as_ref().unwrap_or(&self.density)
    }

    /// Of a place on the sheet.
    pub fn cell_at(&self, p: Point) -> Option<usize> {
        self.floor.cells.open_at(self.floor.grid().lattice.place_of(p))
    }

    pub fn flow_in(&self, cell: usize) -> Point {
        self.flow.as_ref().map_or(Point::default(), |[x, y]| point(x[cell].into(), y[cell].into()))
    }

    /// What the hue and the arrows show: the route where that is the layer, and otherwise the flow.
    pub fn ways(&self) -> Option<&[Field; 2]> {
        self.bearings.as_ref().or(self.flow.as_ref())
    }

    /// The box round all storeys and their exits.
    pub fn bounds(&self) -> Bounds {
        self.floor.bounds().unwrap_or(Bounds::between(point(0.0, 0.0), point(40.0, 24.0)))
    }
}

/// The share of the density that goes up and down from cell to cell: 0 for a smooth crowd or a single ridge, and 1 for a chessboard.
pub(super) fn chequering(floor: &Floor, density: &Field) -> f32 {
    let (mut alternating, mut all) = (0.0, 1e-3);
    for cell in floor.cells.open().filter(|cell| density[*cell] > 1e-3) {
        for side in 0..2 {
            let row = std::iter::successors(Some(cell), |cell| floor.cells.linked(*cell, side));
            let mut values = row.map(|cell| density[cell]);
            if let [Some(a), Some(b), Some(c), Some(d), Some(e)] = std::array::from_fn(|_| values.next()) {
                alternating += (a - b).min(c - b).min(c - d).min(e - d).max(0.0) / 2.0;
            }
        }
        all += density[cell];
    }
    alternating / all
}
