//! The people on one tile: the paper's fⁱ, held as people per cell, in a block for each stream.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use smallvec::SmallVec;

use super::batch::{Batch, Planes};
use super::carried::{Carried, CarriedSet, Tally};
use super::equations::headings::everyone;
use super::rows::Rows;
use crate::floor::{Axis, Tile, vectors};

/// The place of the people's own planes among a block's.
pub(super) const PEOPLE: usize = 0;

/// The people of one group at one stage of their way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stream {
    pub group: usize,
    pub stage: usize,
    /// Their class of speed.
    pub class: usize,
    /// Keeps people who stand apart from others of their stage whose time is up sooner or later.
    pub lot: usize,
}

impl Stream {
    /// The `lot` of a shadow: a density that stands for individuals, who are counted apart from it.
    pub const SHADOW: usize = usize::MAX - 1;
    /// The shadow of the individuals who are in no crowd. It does not walk.
    pub const BYSTANDERS: Self = Self { group: 0, stage: 0, class: 0, lot: Self::SHADOW };

    #[inline(always)]
    pub fn is_shadow(self) -> bool {
        self.lot == Self::SHADOW
    }
}

/// Where in its tile a block has anyone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reach {
    pub is_anywhere: bool,
    /// Whether anyone stands at a link through each side, and in the corner to the left of that side.
    pub sides: [bool; 4],
    pub corners: [bool; 4],
}

/// One stream's people on one tile.
#[derive(Clone, Debug)]
pub struct Block {
    pub stream: Stream,
    /// By heading: the people, and then each scalar that is carried.
    pub(super) planes: Vec<Planes>,
    pub(super) carried: CarriedSet,
    /// Those who left each cell by each side in the last step, on a tile that is counted.
    pub outflow: Option<Box<[Tile; 4]>>,
    pub(super) reach: Reach,
    pub(super) rows: Rows,
    /// Whether people were put in or taken out since those were found.
    pub(super) has_changed: bool,
}

impl Block {
    /// The fⁱ.
    #[inline(always)]
    pub fn headings(&self) -> &Planes {
        &self.planes[PEOPLE]
    }

    #[inline(always)]
    pub fn planes_of(&self, scalar: Carried) -> Option<&Planes> {
        Some(&self.planes[self.carried.place_of(scalar)?])
    }

    /// The fⁱ, and some different scalars to be changed, if all of those are carried.
    #[inline(always)]
    pub fn with_carried_mut<const COUNT: usize>(
        &mut self,
        scalars: [Carried; COUNT],
    ) -> Option<(&Planes, [&mut Planes; COUNT])> {
        let mut places = [0; COUNT];
        for (place, scalar) in places.iter_mut().zip(scalars) {
            *place = self.carried.place_of(scalar)? - 1;
        }
        let (people, carried) = self.planes.split_first_mut()?;
        Some((people, carried.get_disjoint_mut(places).ok()?))
    }

    /// Those in each cell.
    pub fn people(&self) -> Tile {
        self.summed(PEOPLE)
    }

    /// A scalar's sum in each cell. It is zero if that is not carried.
    pub fn sum_of(&self, scalar: Carried) -> Tile {
        self.carried.place_of(scalar).map_or(Tile::ZERO, |place| self.summed(place))
    }

    /// The planes at a place, summed over the headings.
    pub fn summed(&self, place: usize) -> Tile {
        let mut total = Tile::ZERO;
        dispatch!(vectors::level(), simd => self.add_to(simd, place, &mut total));
        total
    }

    /// Its people, given their number, with all that they carry.
    pub fn tally(&self, people: f64) -> Tally {
        let carried = self.carried.iter().zip(1..);
        carried.fold(Tally::of(people), |tally, (scalar, place)| tally.carrying(scalar, self.summed(place).sum()))
    }

    #[inline(always)]
    pub fn add_people_to<S: Simd>(&self, simd: S, total: &mut Tile) {
        self.add_to(simd, PEOPLE, total);
    }

    #[inline(always)]
    pub fn add_to<S: Simd>(&self, simd: S, place: usize, total: &mut Tile) {
        let planes = &self.planes[place];
        for batch in Batch::over(simd, self.rows.range()) {
            batch.store(total, batch.load(total) + everyone(&batch.headings(planes), Axis::X));
        }
    }
}

/// Everyone on one tile.
#[derive(Clone, Debug, Default)]
pub struct Occupants {
    /// In the order of their streams. The first lies here, so that a pass over the tiles knows early what to fetch.
    pub blocks: SmallVec<[Block; 1]>,
    /// ρ̄. Where there is none it is zero.
    pub(super) density_ahead: Option<Box<Tile>>,
    /// The highest ρ after the last step.
    pub(super) peak: f32,
    /// Whether a block may need neighbours that it does not have, or may be empty.
    pub(super) has_news: bool,
    /// Whether anyone on it can walk. A step passes over the other tiles, and then their ρ̄ is out of date.
    pub(super) is_awake: bool,
    pub(super) has_slept: bool,
}

impl Occupants {
    #[inline]
    pub fn is_occupied(&self) -> bool {
        !self.blocks.is_empty()
    }

    #[inline]
    pub(super) fn density_ahead(&self) -> &Tile {
        self.density_ahead.as_deref().unwrap_or(&Tile::ZERO)
    }
}
