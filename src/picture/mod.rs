//! A snapshot as pixels: layers, colour maps, legends and charts. The window and `render` share it.
//!
//! Everything is first described as a list of `Mark`s, which the window, the rasteriser and the writers of SVG and PDF each draw.

mod building;
pub mod camera;
pub mod cell;
pub mod chart;
mod connectors;
mod corridor;
pub mod equation;
pub mod export;
pub mod figure;
mod film;
pub mod fonts;
pub mod formula;
mod heat;
mod layer;
mod legend;
pub mod lettering;
mod library;
mod look;
mod mark;
mod names;
mod overlays;
mod paths;
mod pdf;
pub mod plots;
mod ramp;
pub mod raster;
mod scene;
mod site;
pub mod size;
pub mod solid;
mod spacing;
mod spreader_places;
mod spreaders;
pub mod storeys;
mod subject;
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
pub use layer::{HEADING_SIGNS, Layer, Topic};
pub use legend::{CHECKERBOARD, badge, clock, legend, legend_strip, scale_bar, span, spreader_key, time_shown};
pub use look::Look;
pub use mark::escaped;
pub use mark::{Color, Face, Mark, Sheet, faded};
pub use names::{callout, names};
pub use overlays::{arrows, outline};
pub use ramp::{ColorMap, Palette, Ramp};
pub use scene::{FloorScene, Scene};
pub use site::Site;
pub use spreaders::spreaders;
pub use subject::Subject;
pub use theme::Theme;
pub use tracers::Tracers;
pub use view::{View, panes};
