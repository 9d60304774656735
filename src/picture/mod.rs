//! A snapshot as pixels: layers, colour maps, legends and charts. The window and `render` share it.
//!
//! Everything is first described as a list of `Mark`s, which the window, the rasteriser and the SVG writer each draw.

mod building;
pub mod camera;
pub mod chart;
mod connectors;
mod corridor;
pub mod export;
pub mod fonts;
mod heat;
mod layer;
mod legend;
pub mod lettering;
mod mark;
mod names;
mod overlays;
mod paths;
pub mod plots;
pub mod raster;
mod scene;
mod site;
mod spreader_places;
mod spreaders;
pub mod storeys;
pub mod svg;
#[cfg(test)]
mod tests;
mod theme;
mod tracers;
mod view;

pub use building::{Ground, building, load_picture};
pub use connectors::connectors;
pub use corridor::corridor;
pub use heat::heat;
pub use layer::{Layer, Ramp};
pub use legend::{LEGEND_STRIP, clock, legend, scale_bar, span, spreader_key, time_shown};
pub use mark::escaped;
pub use mark::{Color, Mark, Sheet, faded};
pub use names::{callout, names};
pub use overlays::{arrows, outline};
pub use scene::{FloorScene, Scene};
pub use site::Site;
pub use spreaders::spreaders;
pub use theme::Theme;
pub use tracers::Tracers;
pub use view::{View, panes};
