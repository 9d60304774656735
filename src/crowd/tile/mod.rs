//! The equations, taken over the cells of one tile with the processor's own vectors.

mod densities;
mod gauges;
mod halo;
mod land;
mod passages;
mod prefetch;
mod reach;
mod scratch;
mod spill;
mod sweep;
mod turning;
mod window;

pub use densities::{Border, Densities, read_densities};
pub use gauges::Gauges;
pub use halo::Halo;
pub use land::Land;
pub use passages::Passages;
pub use scratch::Scratch;
pub use spill::{Spill, hand_over};
pub use sweep::{sweep_x, sweep_y};
pub use turning::Surroundings;
pub use window::{Kept, Window};
pub(super) use {gauges::gauge_tile, passages::passages_x, passages::passages_y};

/// Runs a block that is compiled for the processor at hand and for the scheme in use.
macro_rules! with_flux {
    ($walk:expr, $simd:ident, $flux:ident => $work:expr) => {
        match $walk.rules.transport {
            $crate::crowd::rules::Transport::Upwind($flux) => fearless_simd::dispatch!($walk.level, $simd => $work),
            $crate::crowd::rules::Transport::LaxFriedrichs($flux) => {
                fearless_simd::dispatch!($walk.level, $simd => $work)
            }
        }
    };
}
pub(super) use with_flux;
