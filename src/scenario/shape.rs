//! The four shapes that everything in a plan is drawn with.

use serde::{Deserialize, Serialize};

use super::{Bounds, Point};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Shape {
    Rect {
        from: Point,
        to: Point,
    },
    Circle {
        center: Point,
        radius: f64,
    },
    Polygon {
        points: Vec<Point>,
        #[serde(default)]
        holes: Vec<Vec<Point>>,
    },
    Stroke {
        points: Vec<Point>,
        width: f64,
    },
}

impl Shape {
    /// The points that define the shape, a polygon's holes included.
    pub fn points(&self) -> Vec<Point> {
        match self {
            Self::Rect { from, to } => vec![*from, *to],
            Self::Circle { center, .. } => vec![*center],
            Self::Polygon { points, holes } => points.iter().chain(holes.iter().flatten()).copied().collect(),
            Self::Stroke { points, .. } => points.clone(),
        }
    }

    pub fn bounds(&self) -> Bounds {
        let margin = match self {
            Self::Circle { radius, .. } => *radius,
            Self::Stroke { width, .. } => width / 2.0,
            Self::Rect { .. } | Self::Polygon { .. } => 0.0,
        };
        Bounds::around(self.points()).unwrap_or_default().grown(margin)
    }
}
