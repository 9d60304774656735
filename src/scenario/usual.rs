//! Defaults and ways of reading that several kinds of item share.

pub fn one() -> f64 {
    1.0
}

pub fn yes() -> bool {
    true
}

/// Any number may be written with a decimal point.
pub fn whole<'de, D: serde::Deserializer<'de>>(reader: D) -> Result<usize, D::Error> {
    match <f64 as serde::Deserialize>::deserialize(reader)? {
        number if number >= 0.0 && number.fract() == 0.0 => Ok(number as usize),
        number => Err(serde::de::Error::custom(format!("{number} is out of range; allowed: a whole number from 0"))),
    }
}
