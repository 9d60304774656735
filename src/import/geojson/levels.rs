//! The levels that a feature of an indoor map lies on.

use std::collections::HashMap;

use serde_json::Value;

use super::properties::{label, property};

const KEYS: [&str; 10] =
    ["level", "level_id", "level_ids", "levelid", "floor", "floor_id", "storey", "story", "ordinal", "level_name"];
/// More storeys than any building has; such a range is a name.
const LONGEST_RANGE: i32 = 200;

/// IMDF's features name their level by the id of a feature that has its number.
pub struct Levels(HashMap<String, String>);

impl Levels {
    pub fn new(features: &[&Value]) -> Self {
        let entry = |feature: &&Value| Some((label(&feature["id"])?, label(property(feature, "ordinal")?)?));
        Self(features.iter().filter_map(entry).collect())
    }

    pub fn of(&self, feature: &Value) -> Vec<String> {
        let given = KEYS.into_iter().find_map(|key| property(feature, key)).into_iter();
        let values = given.chain(property(feature, "repeat_on"));
        let entries = values.flat_map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice));
        let texts: Vec<String> = entries.filter_map(label).collect();
        let parts = texts.iter().flat_map(|text| text.split(';')).map(str::trim).filter(|part| !part.is_empty());
        parts.flat_map(|part| spelt_out(self.0.get(part).map_or(part, String::as_str))).collect()
    }
}

/// A number in one spelling, and each level of a range such as `-2-1`.
fn spelt_out(level: &str) -> Vec<String> {
    let ends = |(at, _): (usize, _)| {
        Some((level[..at].parse::<i16>().ok()?.into(), level[at + 1..].parse::<i16>().ok()?.into()))
    };
    let range = level
        .match_indices('-')
        .find_map(ends)
        .filter(|(from, to): &(i32, i32)| (1..=LONGEST_RANGE).contains(&(to - from)));
    match (range, level.parse::<f32>()) {
        (Some((from, to)), _) => (from..=to).map(|level: i32| level.to_string()).collect(),
        (_, Ok(number)) if number.abs() <= LONGEST_RANGE as f32 => vec![(number + 0.0).to_string()],
        _ => vec![level.into()],
    }
}
