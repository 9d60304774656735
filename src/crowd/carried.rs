//! What people carry with them, and amounts of people with all that they carry.

use std::ops::{Add, AddAssign, Index, IndexMut, Mul};

use crate::floor::Tile;

/// A scalar that moves with the people who carry it. A cell holds its sum over them, and the solver sets it no upper limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carried {
    /// One for each spreader.
    Spreaders,
    /// The q of those who are not spreaders.
    Exposure,
    /// How far stress has gone from the group's level towards 1.
    Agitation,
    /// The quanta that those who are not spreaders have inhaled.
    Dose,
    /// How many of them that is expected to infect, and the same for a tenth of it and for ten times it.
    Infected,
    InfectedIfWeak,
    InfectedIfStrong,
}

impl Carried {
    pub const ALL: [Self; 7] = [
        Self::Spreaders,
        Self::Exposure,
        Self::Agitation,
        Self::Dose,
        Self::Infected,
        Self::InfectedIfWeak,
        Self::InfectedIfStrong,
    ];
}

/// The scalars that a run needs. It pays for no others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CarriedSet(u32);

impl CarriedSet {
    pub fn with(self, scalar: Carried, is_carried: bool) -> Self {
        Self((self.0 & !(1 << scalar as u32)) | (u32::from(is_carried) << scalar as u32))
    }

    /// Its place in a block's planes, which begin with the people themselves.
    #[inline(always)]
    pub fn place_of(self, scalar: Carried) -> Option<usize> {
        let bit = 1 << scalar as u32;
        (self.0 & bit != 0).then(|| 1 + (self.0 & (bit - 1)).count_ones() as usize)
    }

    /// The planes of a block, those of the people included.
    pub fn planes(self) -> usize {
        1 + self.0.count_ones() as usize
    }

    /// In the order of their planes.
    pub fn iter(self) -> impl Iterator<Item = Carried> {
        Carried::ALL.into_iter().filter(move |scalar| self.place_of(*scalar).is_some())
    }
}

/// Some people, and the sum over them of each scalar.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Amounts<T> {
    pub people: T,
    carried: [T; Carried::ALL.len()],
}

/// In all.
pub type Tally = Amounts<f64>;
/// In each cell of a tile.
pub type Load = Amounts<Tile>;

impl<T> Amounts<T> {
    pub fn map<U>(&self, each: impl Fn(&T) -> U) -> Amounts<U> {
        Amounts { people: each(&self.people), carried: self.carried.each_ref().map(each) }
    }

    /// In the order of a block's planes.
    pub fn in_planes(&self, set: CarriedSet) -> impl Iterator<Item = &T> {
        std::iter::once(&self.people).chain(set.iter().map(|scalar| &self[scalar]))
    }

    pub fn in_planes_mut(&mut self, set: CarriedSet) -> impl Iterator<Item = &mut T> {
        let carried = self.carried.iter_mut().zip(Carried::ALL).filter(move |(_, own)| set.place_of(*own).is_some());
        std::iter::once(&mut self.people).chain(carried.map(|(amount, _)| amount))
    }
}

impl Tally {
    /// So many people, who carry nothing.
    pub fn of(people: f64) -> Self {
        Self { people, ..Self::default() }
    }

    pub fn carrying(mut self, scalar: Carried, sum: f64) -> Self {
        self[scalar] = sum;
        self
    }

    /// Those who are not spreaders.
    pub fn others(self) -> f64 {
        (self.people - self[Carried::Spreaders]).max(0.0)
    }

    /// An amount for each of those, or zero if they are next to nobody.
    pub fn for_each_other(self, amount: f64) -> f64 {
        if self.others() > 1e-6 * self.people.max(1.0) { amount / self.others() } else { 0.0 }
    }

    /// Gives each cell its share of them.
    pub fn spread_over(self, shares: &Tile) -> Load {
        self.map(|&amount| if amount == 0.0 { Tile::ZERO } else { shares.map(|share| share * amount as f32) })
    }
}

impl Load {
    pub const NOBODY: Self = Self { people: Tile::ZERO, carried: [Tile::ZERO; _] };

    pub fn tally(&self) -> Tally {
        self.map(Tile::sum)
    }
}

impl<T> Index<Carried> for Amounts<T> {
    type Output = T;

    fn index(&self, scalar: Carried) -> &T {
        &self.carried[scalar as usize]
    }
}

impl<T> IndexMut<Carried> for Amounts<T> {
    fn index_mut(&mut self, scalar: Carried) -> &mut T {
        &mut self.carried[scalar as usize]
    }
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { people: self.people + other.people, carried: Carried::ALL.map(|scalar| self[scalar] + other[scalar]) }
    }
}

impl Mul<f64> for Tally {
    type Output = Self;

    fn mul(self, share: f64) -> Self {
        self.map(|amount| amount * share)
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl std::iter::Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |sum, tally| sum + tally)
    }
}
