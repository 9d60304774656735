//! How a shape is painted. Shapes that look alike can be given a role together.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    /// As it looks on white.
    pub colour: [u8; 3],
    /// In the file's unit. A fill has none.
    pub pen: Option<f64>,
    pub is_dashed: bool,
}

/// Its name, which stays the same for as long as the drawing is painted in the same way.
impl fmt::Display for Look {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.colour;
        let colour = format!("#{red:02x}{green:02x}{blue:02x}");
        match self.pen.map(|pen| format!("{pen:.1e}").parse().unwrap_or(pen)) {
            Some(pen) => write!(f, "{} {colour} {pen}", if self.is_dashed { "dashes" } else { "line" }),
            None => write!(f, "fill {colour}"),
        }
    }
}
