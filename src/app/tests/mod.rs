//! The window without a display. Whole journeys through the real one are in `tests/window/`.

mod air;
mod answers;
mod day;
mod drawing;
mod drills;
mod editing;
mod fitting;
mod forms;
mod harness;
mod importing;
mod openings;
mod placing;
mod rewinding;
mod sharing;
mod storeys;
mod stress;
mod talks;
mod turning;
