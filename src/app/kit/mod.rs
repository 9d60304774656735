//! Widgets and painting, which know nothing of what the window holds.

pub mod field;
pub mod fonts;
pub mod form;
pub mod paint;
pub mod strips;
pub mod style;
pub mod text;
pub mod typeset;
pub mod widgets;
