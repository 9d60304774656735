//! A tile's terrain, as vectors. In the open it is all constants, which the compiler folds away.

use fearless_simd::prelude::*;

use super::batch::Batch;
use crate::crowd::equations::flux::Face;
use crate::floor::{Axis, Side, Terrain, Tile};

/// `IS_OPEN` may be set if the terrain's `is_open` holds. The results are the same either way.
#[derive(Clone, Copy)]
pub struct Land<'a, const IS_OPEN: bool>(pub &'a Terrain);

/// Runs a block that is compiled for the kind of terrain.
macro_rules! with_land {
    ($terrain:expr, $land:ident => $work:expr) => {
        if $terrain.is_open {
            let $land = $crate::crowd::tile::Land::<true>(&$terrain);
            $work
        } else {
            let $land = $crate::crowd::tile::Land::<false>(&$terrain);
            $work
        }
    };
}
pub(super) use with_land;

impl<const IS_OPEN: bool> Land<'_, IS_OPEN> {
    #[inline(always)]
    fn load<S: Simd>(batch: Batch<S>, tile: &Tile, in_the_open: f32) -> S::f32s {
        if IS_OPEN { batch.splat(in_the_open) } else { batch.load(tile) }
    }

    #[inline(always)]
    pub fn per_volume<S: Simd>(self, batch: Batch<S>) -> S::f32s {
        Self::load(batch, &self.0.per_volume, 1.0)
    }

    #[inline(always)]
    pub fn has_zones(self) -> bool {
        !IS_OPEN && self.0.zones.is_some()
    }

    #[inline(always)]
    pub fn has_doorways(self) -> bool {
        !IS_OPEN && self.0.doorways.is_some()
    }

    #[inline(always)]
    pub fn zone_quality<S: Simd>(self, batch: Batch<S>) -> S::f32s {
        Self::load(batch, &self.0.quality, 1.0)
    }

    #[inline(always)]
    pub fn depth<S: Simd>(self, batch: Batch<S>, axis: Axis) -> S::f32s {
        Self::load(batch, &self.0.depths[axis], 0.5)
    }

    #[inline(always)]
    pub fn is_linked<S: Simd>(self, batch: Batch<S>, side: Side) -> S::mask32s {
        if IS_OPEN { S::mask32s::splat(batch.simd, true) } else { batch.mask(&self.0.links[side]) }
    }

    #[inline(always)]
    pub fn is_threshold<S: Simd>(self, batch: Batch<S>) -> S::mask32s {
        if IS_OPEN { S::mask32s::splat(batch.simd, false) } else { batch.mask(&self.0.thresholds) }
    }

    #[inline(always)]
    pub fn face<S: Simd>(self, batch: Batch<S>, side: Side) -> Face<S::f32s> {
        let Terrain { outlets, plain_outlets, quality, zones, doorways, .. } = self.0;
        Face {
            side,
            outlet: Self::load(batch, &outlets[side], 1.0),
            plain_outlet: Self::load(batch, &plain_outlets[side], 1.0),
            quality: self.zone_quality(batch),
            shared_quality: Self::load(batch, zones.as_ref().map_or(quality, |zones| &zones[side]), 1.0),
            doorway: match doorways {
                Some(doorways) if !IS_OPEN => {
                    let [left, right] = side.across();
                    Some([batch.load(&doorways[side]), batch.load(&doorways[left]) + batch.load(&doorways[right])])
                }
                _ => None,
            },
        }
    }
}
