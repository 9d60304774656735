//! What comes of converting a drawing.

use super::{Guess, Role};
use crate::scenario::{Plan, Point};

#[derive(Clone, Debug)]
pub struct Import {
    /// Its layout is empty if no floor was found. A backdrop's path is absolute.
    pub plan: Plan,
    pub scale: f64,
    /// The place in the file that is at (0, 0).
    pub origin: Point,
    /// Each layer's name, role and number of shapes.
    pub layers: Vec<(String, Role, usize)>,
    pub levels: Vec<String>,
    pub level: Option<String>,
    /// Every guess, and everything skipped.
    pub notes: Vec<String>,
    /// The first of those, which put the whole result in doubt.
    pub doubts: Vec<String>,
    pub guesses: Vec<Guess>,
}

impl Import {
    pub fn on_the_plan(&self, at: Point) -> Point {
        (at - self.origin) * self.scale
    }

    pub fn in_the_file(&self, at: Point) -> Point {
        at * (1.0 / self.scale) + self.origin
    }
}
