//! What lies between the studio and the machine: Bevy on the desktop, and eframe in a browser.

#[cfg(feature = "gui")]
pub mod desktop;
#[cfg(all(feature = "web", target_family = "wasm"))]
pub mod web;
