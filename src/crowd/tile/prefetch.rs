//! Asks the processor for tiles before they are needed. They lie too scattered in memory for it to foresee them.

use fearless_simd::prelude::*;

use crate::crowd::{Occupants, Walk};
use crate::floor::{Row, SIDE};

/// A loop fetches so many lines of the cache for each row of its tile, which is about what memory can deliver meanwhile.
const LINES_PER_ROW: usize = 2;

/// The stretches of memory that are still to be fetched, the next one last. They are never read through.
#[derive(Default)]
pub struct Prefetch(Vec<Fetch>);

/// What one loop over a tile fetches.
#[derive(Clone, Copy)]
pub struct Fetch(*const Row);

impl Prefetch {
    /// Replaces the list by what a step reads of some tiles, from number `first` on.
    pub fn list(&mut self, walk: &Walk, first: usize, tiles: &[Occupants]) {
        self.0.clear();
        for (place, occupants) in tiles.iter().enumerate().rev().filter(|(_, occupants)| occupants.is_awake) {
            for block in &occupants.blocks {
                self.add(&block.planes[..]);
                walk.steering(block.stream, first + place).into_iter().for_each(|(steering, _)| self.add(steering));
            }
            self.add(occupants.density_ahead());
        }
    }

    fn add<T: ?Sized>(&mut self, value: &T) {
        let start = std::ptr::from_ref(value).cast::<Row>();
        let lines = (0..size_of_val(value) / size_of::<Row>()).step_by(LINES_PER_ROW * SIDE);
        self.0.extend(lines.rev().map(|line| Fetch(start.wrapping_add(line))));
    }

    #[inline]
    pub fn take(&mut self) -> Fetch {
        // With nothing left it asks for what is in the cache already, which is quicker than a branch in each row.
        self.0.pop().unwrap_or_else(|| Fetch(std::ptr::from_ref(self).cast()))
    }
}

impl Fetch {
    /// To be called for each row of the tile that is worked on.
    #[inline(always)]
    pub fn along<S: Simd>(self, simd: S, row: usize) {
        for line in 0..LINES_PER_ROW {
            hint(simd, self.0.wrapping_add(row * LINES_PER_ROW + line));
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
