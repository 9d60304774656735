//! What a scheme decides in a sweep: the share of each cell's people that leaves by each side.

use fearless_simd::prelude::*;

use super::Rules;
use super::headings::Headings;
use super::lanes::{Lanes, load};
use super::speed::Ground;
use super::transport::Movers;
use crate::floor::{Row, SIDE, Terrain};

/// A row of cells, as a sweep finds it.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Gauge {
    /// The density that moves up and down the axis, weighted by how fast.
    pub moving: [Row; 2],
    /// How freely the cell takes people in.
    pub supply: Row,
    pub per_density: Row,
    /// The speed at which people would leave if there were room.
    pub eagerness: Row,
    /// What a relative slope in `moving` adds to that speed.
    pub haste: Row,
}

impl Gauge {
    pub const EMPTY: Self = {
        let zero = [0.0; SIDE];
        Self { moving: [zero; 2], supply: zero, per_density: zero, eagerness: zero, haste: zero }
    };

    #[inline(always)]
    pub fn seen<S: Simd>(&self, simd: S) -> Seen<S> {
        Seen { moving: [load(simd, &self.moving[0]), load(simd, &self.moving[1])], supply: load(simd, &self.supply) }
    }
}

/// The part of a gauge that the cells on either side read.
#[derive(Clone, Copy)]
pub struct Seen<S: Simd> {
    pub moving: [Lanes<S>; 2],
    pub supply: Lanes<S>,
}

impl<S: Simd> Seen<S> {
    /// Sixteen cells of this row and its continuation to the east, from column `FROM` on.
    #[inline(always)]
    pub fn slide<const FROM: usize>(self, east: Self) -> Self {
        Self {
            moving: [self.moving[0].slide::<FROM>(east.moving[0]), self.moving[1].slide::<FROM>(east.moving[1])],
            supply: self.supply.slide::<FROM>(east.supply),
        }
    }
}

/// The faces on one side of a row of cells.
#[derive(Clone, Copy)]
pub struct Face<'a> {
    pub terrain: &'a Terrain,
    pub row: usize,
    pub side: usize,
}

/// A value holds the numbers that its loops need, where the compiler can see that nothing changes them.
pub trait Flux {
    /// The headings in which people can leave by each side.
    const LEAVING: [&'static [usize]; 4];

    fn new(rules: &Rules) -> Self;

    /// The density of a stream that counts as moving up and down the axis. `scale` turns people into density.
    fn moving<S: Simd>(f: &Headings<S>, pace: Lanes<S>, scale: Lanes<S>, axis: usize) -> [Lanes<S>; 2];

    /// Completes a gauge that has its `moving`. `inner` has a bit for each cell that is linked both ways along the axis.
    fn gauge<S: Simd>(&self, gauge: &mut Gauge, ground: &Ground<S>, density: Lanes<S>, speed: Lanes<S>, inner: u16);

    /// What all streams and headings have in common of the share that leaves through a face.
    fn share<S: Simd>(&self, face: Face, behind: &Seen<S>, here: &Gauge, ahead: &Seen<S>) -> Lanes<S>;

    /// Moves a block's people by those shares.
    fn carry<S: Simd, const AXIS: usize>(&self, simd: S, movers: &mut Movers);
}
