//! The two axes and the four sides of a cell, which index arrays in the order that they are listed in.

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    X,
    Y,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    East,
    North,
    West,
    South,
}

impl Axis {
    pub const BOTH: [Self; 2] = [Self::X, Self::Y];

    /// The side towards which the coordinate rises, and the other.
    #[inline(always)]
    pub const fn sides(self) -> [Side; 2] {
        match self {
            Self::X => [Side::East, Side::West],
            Self::Y => [Side::North, Side::South],
        }
    }
}

impl Side {
    pub const ALL: [Self; 4] = [Self::East, Self::North, Self::West, Self::South];

    #[inline(always)]
    pub const fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }

    #[inline(always)]
    pub const fn axis(self) -> Axis {
        Axis::BOTH[self as usize % 2]
    }

    /// The two sides at right angles to it.
    #[inline(always)]
    pub const fn across(self) -> [Self; 2] {
        [Self::ALL[(self as usize + 1) % 4], Self::ALL[(self as usize + 3) % 4]]
    }

    /// Its place in its axis's `sides`.
    #[inline(always)]
    pub const fn way(self) -> usize {
        self as usize / 2
    }
}

impl<T> Index<Axis> for [T; 2] {
    type Output = T;

    #[inline(always)]
    fn index(&self, axis: Axis) -> &T {
        &self[axis as usize]
    }
}

impl<T> Index<Side> for [T; 4] {
    type Output = T;

    #[inline(always)]
    fn index(&self, side: Side) -> &T {
        &self[side as usize]
    }
}

impl<T> IndexMut<Side> for [T; 4] {
    #[inline(always)]
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self[side as usize]
    }
}
