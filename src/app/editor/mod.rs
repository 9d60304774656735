//! Drawing and editing a plan. Tools change the draft, and the run follows from that.

pub mod edits;
pub mod geometry;
pub mod hand;
pub mod hours;
pub mod naming;
pub mod object;
pub mod openings;
pub mod overlay;
pub mod places;
pub mod pointer;
pub mod repeat;
pub mod selecting;
pub mod sketch;
pub mod snap;
pub mod storeys;
pub mod tool;
pub mod tools;
