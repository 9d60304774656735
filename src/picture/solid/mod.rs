//! The building in three dimensions. It is drawn by the processor, so that a window, a page, a film and a report show the same.

mod connectors;
mod depth;
mod easel;
mod lens;
mod people;
mod relief;
mod shell;
mod shot;
#[cfg(test)]
mod tests;

pub use easel::Thing;
pub use lens::Lens;
pub use people::feet;
pub use shot::{ILLUSTRATION, Shot, Showing, Solid};
