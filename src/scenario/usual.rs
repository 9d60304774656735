//! Defaults that several kinds of item share.

pub fn one() -> f64 {
    1.0
}

pub fn yes() -> bool {
    true
}
