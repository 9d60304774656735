//! A tile's terrain, as vectors. In the open it is all constants, which the compiler folds away.

use fearless_simd::prelude::*;

use super::batch::Batch;
use crate::crowd::Walk;
use crate::crowd::equations::flux::Face;
use crate::floor::{Axis, SIDE, Side, Terrain, Tile};

/// `IS_OPEN` may be set if the terrain's `is_open` holds, and `IS_EVEN` if stress is the same everywhere.
/// The results are the same either way.
#[derive(Clone, Copy)]
pub struct Land<'a, const IS_OPEN: bool = false, const IS_EVEN: bool = false> {
    terrain: &'a Terrain,
    /// ε on the tile, and on those beside it.
    stress: Option<(&'a Tile, [&'a Tile; 4])>,
}

/// Runs a block that is compiled for the kind of terrain.
macro_rules! with_land {
    ($walk:expr, $tile:expr, $land:ident => $work:expr) => {
        match ($walk.floor.terrain[$tile].is_open, $walk.stress.is_none()) {
            (true, true) => {
                let $land = $crate::crowd::tile::Land::<true, true>::of($walk, $tile);
                $work
            }
            (true, false) => {
                let $land = $crate::crowd::tile::Land::<true, false>::of($walk, $tile);
                $work
            }
            (false, _) => {
                let $land = <$crate::crowd::tile::Land>::of($walk, $tile);
                $work
            }
        }
    };
}
pub(super) use with_land;

impl<'a, const IS_OPEN: bool, const IS_EVEN: bool> Land<'a, IS_OPEN, IS_EVEN> {
    #[inline(always)]
    pub fn of(walk: &Walk<'a>, tile: usize) -> Self {
        let stress = walk.stress.filter(|_| !IS_EVEN).map(|stress| {
            let beside = |side: Side| &stress.0[walk.floor.grid().tile_beside(tile, side as usize).unwrap_or(tile)];
            (&stress.0[tile], Side::ALL.map(beside))
        });
        Self { terrain: &walk.floor.terrain[tile], stress }
    }

    #[inline(always)]
    pub fn stress<S: Simd>(self, batch: Batch<S>) -> Option<S::f32s> {
        if IS_EVEN { None } else { Some(batch.load(self.stress?.0)) }
    }

    #[inline(always)]
    fn stress_at_face<S: Simd>(self, batch: Batch<S>, side: Side) -> Option<[S::f32s; 2]> {
        let here = self.stress(batch)?;
        let (own, beside) = self.stress?;
        let beyond = match side {
            Side::North => batch.read(own.0.get(batch.row + 1).unwrap_or(&beside[side].0[0])),
            Side::South => batch.read(own.0.get(batch.row.wrapping_sub(1)).unwrap_or(&beside[side].0[SIDE - 1])),
            Side::East | Side::West => {
                let (next, place) = batch.beside(side, own, beside[side]);
                Batch::<S>::slide(side, here, Batch { place, ..batch }.load(next))
            }
        };
        Some([here, here.max(beyond)])
    }

    #[inline(always)]
    fn load<S: Simd>(batch: Batch<S>, tile: &Tile, in_the_open: f32) -> S::f32s {
        if IS_OPEN { batch.splat(in_the_open) } else { batch.load(tile) }
    }

    #[inline(always)]
    pub fn per_volume<S: Simd>(self, batch: Batch<S>) -> S::f32s {
        Self::load(batch, &self.terrain.per_volume, 1.0)
    }

    /// Those with any floor. What is worked out for the others is never used.
    #[inline(always)]
    pub fn rows(self) -> std::ops::Range<usize> {
        if IS_OPEN { 0..SIDE } else { self.terrain.rows.clone() }
    }

    #[inline(always)]
    pub fn has_zones(self) -> bool {
        !IS_OPEN && self.terrain.zones.is_some()
    }

    #[inline(always)]
    pub fn has_doorways(self, row: usize) -> bool {
        !IS_OPEN && self.terrain.thresholds[row] != 0
    }

    #[inline(always)]
    pub fn zone_quality<S: Simd>(self, batch: Batch<S>) -> S::f32s {
        Self::load(batch, &self.terrain.quality, 1.0)
    }

    #[inline(always)]
    pub fn depth<S: Simd>(self, batch: Batch<S>, axis: Axis) -> S::f32s {
        Self::load(batch, &self.terrain.depths[axis], 0.5)
    }

    #[inline(always)]
    pub fn is_linked<S: Simd>(self, batch: Batch<S>, side: Side) -> S::mask32s {
        if IS_OPEN { S::mask32s::splat(batch.simd, true) } else { batch.mask(&self.terrain.links[side]) }
    }

    #[inline(always)]
    pub fn is_threshold<S: Simd>(self, batch: Batch<S>) -> S::mask32s {
        if IS_OPEN { S::mask32s::splat(batch.simd, false) } else { batch.mask(&self.terrain.thresholds) }
    }

    #[inline(always)]
    pub fn face<S: Simd>(self, batch: Batch<S>, side: Side) -> Face<S::f32s> {
        let Terrain { outlets, plain_outlets, quality, zones, doorways, .. } = self.terrain;
        Face {
            side,
            stress: self.stress_at_face(batch, side),
            outlet: Self::load(batch, &outlets[side], 1.0),
            plain_outlet: Self::load(batch, &plain_outlets[side], 1.0),
            quality: self.zone_quality(batch),
            shared_quality: Self::load(batch, zones.as_ref().map_or(quality, |zones| &zones[side]), 1.0),
            doorway: match doorways {
                Some(doorways) if self.has_doorways(batch.row) => {
                    let [left, right] = side.across();
                    Some([batch.load(&doorways[side]), batch.load(&doorways[left]) + batch.load(&doorways[right])])
                }
                _ => None,
            },
        }
    }
}
