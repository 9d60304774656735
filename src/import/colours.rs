//! What a colour says in a drawing.

/// What lies below this share of the way from black to white is dark.
pub const DARK: f64 = 0.62;

/// From 0 to 1.
pub fn lightness([red, green, blue]: [u8; 3]) -> f64 {
    (0.299 * f64::from(red) + 0.587 * f64::from(green) + 0.114 * f64::from(blue)) / 255.0
}

/// Not pink, orange, brown or purple, but with room for what JPEG does to an edge.
pub fn is_red(colour: [u8; 3]) -> bool {
    let [red, green, blue] = colour.map(i32::from);
    let excess = red - green.max(blue);
    excess > 45 && 2 * (green - blue).abs() < excess && green < 160
}

pub fn over_white([red, green, blue, alpha]: [u8; 4]) -> [u8; 3] {
    [red, green, blue].map(|value| 255 - (u16::from(255 - value) * u16::from(alpha) / 255) as u8)
}
