//! Asks the processor for tiles before they are needed. They lie too scattered in memory for it to foresee them.

use fearless_simd::prelude::*;

use crate::crowd::tile::{Batch, Planes};
use crate::crowd::{Occupants, Walk};
use crate::floor::{HEADINGS, Row, SIDE, Steering, Tile};

/// Addresses to fetch a row's worth at a time, while another tile is worked on. They are never read through.
#[derive(Default)]
pub struct Prefetch {
    is_worthwhile: bool,
    planes: Vec<*const Planes>,
    routes: Vec<*const Steering>,
    densities: Vec<*const Tile>,
}

impl Prefetch {
    pub fn new(is_worthwhile: bool) -> Self {
        Self { is_worthwhile, ..Self::default() }
    }

    pub fn clear(&mut self) {
        self.planes.clear();
        self.routes.clear();
        self.densities.clear();
    }

    pub fn add_planes(&mut self, occupants: &Occupants) {
        if !self.is_worthwhile || !occupants.is_awake {
            return;
        }
        self.densities.extend(occupants.density_ahead.as_deref().map(std::ptr::from_ref));
        for block in &occupants.blocks {
            self.planes.extend(block.planes.iter().map(std::ptr::from_ref));
        }
    }

    pub fn add_routes(&mut self, walk: &Walk, tile: usize, occupants: &Occupants) {
        if !self.is_worthwhile {
            return;
        }
        for (steering, _) in occupants.blocks.iter().filter_map(|block| walk.steering(block.stream, tile)) {
            self.routes.push(steering);
        }
    }

    /// To be called for each batch of the tile that is worked on.
    #[inline(always)]
    pub fn along<S: Simd>(&self, Batch { simd, row, place }: Batch<S>) {
        const ROUTE_TILES: usize = 3;
        if !self.is_worthwhile || place != row % Batch::<S>::PER_ROW {
            return;
        }
        for planes in &self.planes {
            for line in 0..HEADINGS {
                hint(simd, planes.cast::<Row>().wrapping_add(row * HEADINGS + line));
            }
        }
        for density in &self.densities {
            hint(simd, density.cast::<Row>().wrapping_add(row));
        }
        for route in &self.routes {
            if row == 0 {
                hint(simd, route.cast::<Row>().wrapping_add(SIDE * ROUTE_TILES));
            }
            for line in 0..ROUTE_TILES {
                hint(simd, route.cast::<Row>().wrapping_add(row * ROUTE_TILES + line));
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn hint<S: Simd>(simd: S, address: *const Row) {
    use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};

    fearless_simd::kernel!(
        #[inline(always)]
        fn prefetch(token: Sse2, address: *const Row) {
            _mm_prefetch::<_MM_HINT_T1>(address.cast());
        }
    );
    if let Some(token) = simd.level().as_sse2() {
        prefetch(token, address);
    }
}

/// Stable Rust has no such instruction for other processors.
#[cfg(not(target_arch = "x86_64"))]
fn hint<S: Simd>(_: S, _: *const Row) {}
