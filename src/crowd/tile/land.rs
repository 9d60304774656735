//! A tile's terrain, as vectors. In the open it is all constants, which the compiler folds away.

use fearless_simd::prelude::*;

use crate::crowd::Walk;
use crate::crowd::batch::Batch;
use crate::crowd::equations::flux::Face;
use crate::crowd::equations::vector::Vector;
use crate::floor::simd::slide;
use crate::floor::{Axis, SIDE, Side, Terrain, Tile};

/// `IS_OPEN` may be set if the terrain's `is_open` holds, and `IS_EVEN` if stress is the same everywhere.
/// The results are the same either way.
#[derive(Clone, Copy)]
pub struct Land<'a, const IS_OPEN: bool = false, const IS_EVEN: bool = false> {
    terrain: &'a Terrain,
    /// The zones' quality, and the lower of that and the one on each side. Tiles without zones share theirs.
    quality: &'a Tile,
    shared_qualities: &'a [Tile; 4],
    has_zones: bool,
    doorways: &'a [Tile; 4],
    threshold_rows: u16,
    /// ε on the tile, and on those beside it.
    stress: Option<(&'a Tile, [&'a Tile; 4])>,
}

/// Runs a block that is compiled for the kind of terrain.
macro_rules! with_land {
    ($walk:expr, $tile:expr, $land:ident => $work:expr) => {
        $crate::crowd::tile::land::with_land!($walk, $tile, $land => $work, true true, true false, false true, false false)
    };
    ($walk:expr, $tile:expr, $land:ident => $work:expr, $($is_open:literal $is_even:literal),*) => {
        match ($walk.floor.terrain[$tile].is_open, $walk.stress.is_none()) {
            $(($is_open, $is_even) => {
                let $land = $crate::crowd::tile::Land::<$is_open, $is_even>::of($walk, $tile);
                $work
            })*
        }
    };
}
pub(super) use with_land;

/// Runs a block that is compiled for the processor at hand, the scheme in use and, with the default one, the kinds of law
/// and of terrain.
macro_rules! with_scheme {
    ($walk:expr, $tile:expr, $simd:ident, $flux:ident, $land:ident => $work:expr) => {
        match $walk.rules.transport {
            $crate::crowd::rules::Transport::Upwind(ref upwind) => {
                $crate::crowd::tile::land::with_land!($walk, $tile, $land => match &upwind.anticipating {
                    Some(law) => fearless_simd::dispatch!($walk.level, $simd => {
                        let $flux = upwind.with_law(Some(*law));
                        $work
                    }),
                    None => fearless_simd::dispatch!($walk.level, $simd => {
                        let $flux = upwind.with_law(None);
                        $work
                    }),
                })
            }
            $crate::crowd::rules::Transport::LaxFriedrichs($flux) => {
                let $land = <$crate::crowd::tile::Land>::of($walk, $tile);
                fearless_simd::dispatch!($walk.level, $simd => $work)
            }
        }
    };
}
pub(super) use with_scheme;

impl<'a, const IS_OPEN: bool, const IS_EVEN: bool> Land<'a, IS_OPEN, IS_EVEN> {
    #[inline(always)]
    pub fn of(walk: &Walk<'a>, tile: usize) -> Self {
        static ONES: [Tile; 4] = [Tile::filled(1.0); 4];
        let stress = walk.stress.filter(|_| !IS_EVEN).map(|stress| {
            let beside = |side: Side| &stress.0[walk.floor.grid().tile_beside(tile, side as usize).unwrap_or(tile)];
            (&stress.0[tile], Side::ALL.map(beside))
        });
        let terrain = &*walk.floor.terrain[tile];
        Self {
            terrain,
            quality: if terrain.zones.is_some() { &terrain.quality } else { &ONES[0] },
            shared_qualities: terrain.zones.as_deref().unwrap_or(&ONES),
            has_zones: terrain.zones.is_some(),
            doorways: terrain.doorways.as_deref().unwrap_or(&ONES),
            threshold_rows: terrain.threshold_rows,
            stress,
        }
    }

    #[inline(always)]
    pub fn is_even(self) -> bool {
        IS_EVEN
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
                slide::<S>(side, here, Batch { place, ..batch }.load(next))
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
        !IS_OPEN && self.has_zones
    }

    #[inline(always)]
    pub fn has_doorways(self, row: usize) -> bool {
        !IS_OPEN && self.threshold_rows >> row & 1 == 1
    }

    #[inline(always)]
    pub fn zone_quality<S: Simd>(self, batch: Batch<S>) -> S::f32s {
        Self::load(batch, self.quality, 1.0)
    }

    #[inline(always)]
    pub fn depth<S: Simd>(self, batch: Batch<S>, axis: Axis) -> S::f32s {
        Self::load(batch, &self.terrain.depths[axis], 0.5)
    }

    #[inline(always)]
    pub fn is_linked<S: Simd>(self, batch: Batch<S>, side: Side) -> S::mask32s {
        if IS_OPEN { S::mask32s::splat(batch.simd, true) } else { batch.load(&self.terrain.outlets[side]).simd_gt(0.0) }
    }

    #[inline(always)]
    pub fn links<S: Simd>(self, batch: Batch<S>) -> [S::mask32s; 4] {
        let mut links = [self.is_linked(batch, Side::East); 4];
        for side in Side::ALL {
            links[side] = self.is_linked(batch, side);
        }
        links
    }

    #[inline(always)]
    pub fn is_threshold<S: Simd>(self, batch: Batch<S>) -> S::mask32s {
        if IS_OPEN { S::mask32s::splat(batch.simd, false) } else { batch.mask(&self.terrain.thresholds) }
    }

    /// The shares of all of a cell's faces. It holds in a row that has doorways, as does the next.
    #[inline(always)]
    pub fn doorway_width<S: Simd>(self, batch: Batch<S>) -> S::f32s {
        let [east, north, west, south] = self.doorways;
        (batch.load(east) + batch.load(west)) + (batch.load(north) + batch.load(south))
    }

    /// Sums the flows along each axis over a cell's faces in doorways, times their outlets. Those who have come in by a face
    /// use it too.
    #[inline(always)]
    pub fn through_doorways<S: Simd>(self, batch: Batch<S>, [x, y]: [S::f32s; 2]) -> S::f32s {
        let mut outlets = [x; 4];
        for side in Side::ALL {
            outlets[side] = batch.load(&self.terrain.outlets[side]).only(batch.load(&self.doorways[side]).simd_gt(0.0));
        }
        let [east, north, west, south] = outlets;
        x * (east + west) + y * (north + south)
    }

    #[inline(always)]
    pub fn face<S: Simd>(self, batch: Batch<S>, side: Side) -> Face<S::f32s> {
        Face {
            side,
            stress: self.stress_at_face(batch, side),
            outlet: Self::load(batch, &self.terrain.outlets[side], 1.0),
            plain_outlet: Self::load(batch, &self.terrain.plain_outlets[side], 1.0),
            quality: self.zone_quality(batch),
            shared_quality: Self::load(batch, &self.shared_qualities[side], 1.0),
            doorway: if self.has_doorways(batch.row) {
                Some([batch.load(&self.doorways[side]), self.doorway_width(batch)])
            } else {
                None
            },
        }
    }
}
