//! The tools, one to a file.

pub mod air_cleaner;
pub mod alarm;
pub mod area;
pub mod checkpoint;
pub mod door;
pub mod effective_area;
pub mod entrance;
pub mod eraser;
pub mod escalator;
pub mod exit;
pub mod fill;
mod flight;
pub mod floor;
pub mod gate;
pub mod label;
pub mod lift;
pub mod line;
pub mod look;
pub mod obstacle;
pub mod one_way;
pub mod people;
pub mod room;
pub mod ruler;
pub mod select;
pub mod source;
pub mod spreader;
pub mod stair;
pub mod stop;
pub mod ventilation;
pub mod wall;
pub mod zone;

use super::tool::Card;

/// In the order of the strip.
pub static GROUPS: [&[&Card]; 8] = [
    &[&look::CARD, &select::CARD],
    &[&room::CARD, &floor::CARD, &wall::CARD, &door::CARD, &exit::CARD, &fill::CARD, &eraser::CARD],
    &[&stair::CARD, &escalator::CARD, &lift::CARD],
    &[&people::CARD, &source::CARD, &stop::CARD, &spreader::CARD, &alarm::CARD],
    &[&ventilation::CARD, &air_cleaner::CARD],
    &[&entrance::CARD, &checkpoint::CARD, &gate::CARD],
    &[&obstacle::CARD, &effective_area::CARD, &zone::CARD, &one_way::CARD],
    &[&line::CARD, &area::CARD, &ruler::CARD, &label::CARD],
];

/// Their keys are pressed with Shift.
pub static SHIFTED: [&Card; 10] = [
    &look::CARD,
    &stair::CARD,
    &escalator::CARD,
    &lift::CARD,
    &alarm::CARD,
    &entrance::CARD,
    &checkpoint::CARD,
    &gate::CARD,
    &ventilation::CARD,
    &air_cleaner::CARD,
];

/// Those that are at hand in a presentation.
pub static BRUSHES: [&Card; 7] =
    [&look::CARD, &wall::CARD, &eraser::CARD, &people::CARD, &spreader::CARD, &alarm::CARD, &air_cleaner::CARD];

pub fn all() -> impl Iterator<Item = &'static Card> {
    GROUPS.iter().flat_map(|group| group.iter().copied())
}
