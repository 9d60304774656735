//! The size of a picture: in pixels, or on paper.

use std::str::FromStr;

use crate::scenario::limits::MAX_PICTURE_SIDE;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    pub width: f64,
    /// Omitted, the picture is cropped to the plan.
    pub height: Option<f64>,
    /// The two are then in millimetres, and not in pixels.
    pub is_printed: bool,
}

impl Size {
    pub const fn of_pixels(width: f64, height: f64) -> Self {
        Self { width, height: Some(height), is_printed: false }
    }
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let lower = text.trim().to_lowercase();
        let unit = [("mm", 1.0), ("cm", 10.0), ("in", 25.4)].into_iter().find(|(name, _)| lower.ends_with(name));
        let side = |side: &str| match unit {
            Some((name, millimetres)) => {
                let length = side.trim().trim_end_matches(name).trim().parse::<f64>().ok()? * millimetres;
                (10.0..=2000.0).contains(&length).then_some(length)
            }
            None => side.trim().parse().ok().filter(|pixels| (16..=MAX_PICTURE_SIDE).contains(pixels)).map(f64::from),
        };
        let sides = match lower.split_once(['x', '×']) {
            Some((width, height)) => side(width).zip(side(height).map(Some)),
            None => side(&lower).map(|width| (width, None)),
        };
        sides.map(|(width, height)| Self { width, height, is_printed: unit.is_some() }).ok_or_else(|| {
            format!(
                "allowed: sides of 16 to {MAX_PICTURE_SIDE} pixels or of 10 to 2000 mm, such as 1920x1080, 17x9cm or 3.4x2in. \
                 With a width alone, such as 86mm, the picture is cropped to the plan"
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_is_read_as_people_type_it() {
        let read = |text: &str| text.parse::<Size>().ok().map(|own| (own.width, own.height, own.is_printed));
        assert_eq!(read("1920 X 1080"), Some((1920.0, Some(1080.0), false)));
        assert_eq!(read("17cm×9 cm"), Some((170.0, Some(90.0), true)));
        assert_eq!([read("86MM"), read("5in")], [Some((86.0, None, true)), Some((127.0, None, true))]);
        assert_eq!(["", "8,6cm", "86mmx9cm", "nanmm", "0x0", "1.5", "10x", "1e9mm"].map(read), [None; 8]);
    }
}
