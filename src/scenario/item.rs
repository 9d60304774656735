//! What a layout is made of.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::usual::one;
use super::{Point, Shape};

/// One stroke of the layout, which is painted in order on a world that starts solid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Item {
    Floor {
        shape: Shape,
    },
    Wall {
        shape: Shape,
        /// A seat or a desk: it stops people, and shields nobody.
        #[serde(default)]
        low: bool,
    },
    Zone {
        shape: Shape,
        quality: f64,
    },
    EffectiveArea {
        shape: Shape,
        #[serde(default = "one")]
        quality: f64,
    },
    Erase {
        shape: Shape,
    },
    /// Marks a room that has no door. Crowds and sources leave it out for as long as that is so.
    Shut {
        shape: Shape,
    },
    /// Floor that nobody walks against. The heading is in degrees from +x.
    OneWay {
        shape: Shape,
        heading: f64,
    },
    /// Gives the air over the floor values of its own, and makes no floor. One that is omitted stays as it was.
    Ventilation {
        shape: Shape,
        #[serde(default)]
        air_changes: Option<f64>,
        #[serde(default)]
        filtered: Option<f64>,
        #[serde(default)]
        height: Option<f64>,
        #[serde(default)]
        mixing: Option<f64>,
    },
    /// Floor with a wall round it. The wall is centred on the shape's edge, so that neighbours share one.
    Room {
        shape: Shape,
        #[serde(default = "usual_wall")]
        wall: f64,
    },
    /// Floor through a wall, from one jamb to the other.
    Door {
        from: Point,
        to: Point,
        #[serde(default = "usual_depth")]
        depth: f64,
        /// Takes the place of the model's.
        #[serde(default)]
        door_flow: Option<f64>,
        /// An import made it up, and nobody has confirmed it.
        #[serde(default)]
        guessed: bool,
    },
}

/// In metres.
pub fn usual_wall() -> f64 {
    0.2
}

fn usual_depth() -> f64 {
    0.5
}

impl Item {
    /// One that reaches the ceiling.
    pub fn wall(shape: Shape) -> Self {
        Self::Wall { shape, low: false }
    }

    /// One that passes as many as the model's doors do.
    pub fn door(from: Point, to: Point, depth: f64) -> Self {
        Self::Door { from, to, depth, door_flow: None, guessed: false }
    }

    pub fn is_guessed(&self) -> bool {
        matches!(self, Self::Door { guessed: true, .. })
    }

    pub fn is_ventilation(&self) -> bool {
        matches!(self, Self::Ventilation { .. })
    }

    pub fn is_low(&self) -> bool {
        matches!(self, Self::Wall { low: true, .. })
    }

    /// A door's begins with its two corners on the right of the way from `from` to `to`.
    pub fn shape(&self) -> Cow<'_, Shape> {
        match self {
            Self::Floor { shape }
            | Self::Wall { shape, .. }
            | Self::Zone { shape, .. }
            | Self::EffectiveArea { shape, .. }
            | Self::OneWay { shape, .. }
            | Self::Room { shape, .. }
            | Self::Shut { shape }
            | Self::Ventilation { shape, .. }
            | Self::Erase { shape } => Cow::Borrowed(shape),
            Self::Door { from, to, depth, .. } => {
                let across = (*to - *from).unit().left() * (depth / 2.0);
                let points = vec![*from - across, *to - across, *to + across, *from + across];
                Cow::Owned(Shape::Polygon { points, holes: Vec::new() })
            }
        }
    }

    /// Whether it makes floor where there was none.
    pub fn lays_floor(&self) -> bool {
        matches!(self, Self::Floor { .. } | Self::Room { .. } | Self::Door { .. })
    }

    /// The α that the item leaves under it; 0 is solid.
    pub fn quality(&self) -> f64 {
        match self {
            Self::Floor { .. }
            | Self::Shut { .. }
            | Self::Ventilation { .. }
            | Self::Erase { .. }
            | Self::OneWay { .. }
            | Self::Room { .. }
            | Self::Door { .. } => 1.0,
            Self::Wall { .. } => 0.0,
            Self::Zone { quality, .. } | Self::EffectiveArea { quality, .. } => *quality,
        }
    }
}
