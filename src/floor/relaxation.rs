//! Lowers the costs on one tile until the eikonal equation holds on it.

use fearless_simd::prelude::*;

use super::simd::slide;
use super::{Bits, Row, SIDE, Side, Tile};

/// A row lies in the second half of its line. The first half holds the costs to its west, and to the east of the row below.
const LINE: usize = 2 * SIDE;

/// Space to work in, with the costs laid out so that each neighbour of a cell is a fixed distance from it.
#[repr(align(64))]
pub struct Relaxation {
    totals: [f32; (SIDE + 2) * LINE],
    /// By side: infinite where a cell may not be left that way, and otherwise zero.
    barriers: [Tile; 4],
}

impl Default for Relaxation {
    fn default() -> Self {
        Self { totals: [0.0; _], barriers: [Tile::ZERO; 4] }
    }
}

/// Where a row begins.
#[inline(always)]
const fn start(row: usize) -> usize {
    (row + 1) * LINE + SIDE
}

impl Relaxation {
    /// `beyond` has the costs just outside each side. Gives, for each side, the least improved cost that could help the
    /// tile there.
    #[inline(always)]
    pub fn relax<S: Simd>(
        &mut self,
        simd: S,
        total: &mut Tile,
        cost: &Tile,
        ways_out: &[Bits; 4],
        beyond: &[Row; 4],
    ) -> [f32; 4] {
        for (row, costs) in total.0.iter().enumerate() {
            self.totals[start(row)..][..SIDE].copy_from_slice(costs);
            self.totals[start(row) - 1] = beyond[Side::West][row];
            self.totals[start(row) + SIDE] = beyond[Side::East][row];
        }
        self.totals[start(0) - LINE..][..SIDE].copy_from_slice(&beyond[Side::South]);
        self.totals[start(SIDE)..][..SIDE].copy_from_slice(&beyond[Side::North]);
        let has_improved = if ways_out.as_flattened().iter().fold(u16::MAX, |all, bits| all & bits) == u16::MAX {
            self.settle::<S, false>(simd, cost)
        } else {
            self.put_up_barriers(simd, ways_out);
            self.settle::<S, true>(simd, cost)
        };
        let mut offers = [f32::INFINITY; 4];
        if has_improved {
            for index in 0..SIDE {
                let cells = [[index, SIDE - 1], [SIDE - 1, index], [index, 0], [0, index]];
                for ((offer, beyond), [row, column]) in offers.iter_mut().zip(beyond).zip(cells) {
                    let now = self.totals[start(row) + column];
                    *offer = if (now < total.0[row][column]) & (now < beyond[index]) & (now < *offer) {
                        now
                    } else {
                        *offer
                    };
                }
            }
            total
                .0
                .iter_mut()
                .enumerate()
                .for_each(|(row, costs)| costs.copy_from_slice(&self.totals[start(row)..][..SIDE]));
        }
        offers
    }

    #[inline(always)]
    fn put_up_barriers<S: Simd>(&mut self, simd: S, ways_out: &[Bits; 4]) {
        let width = <S::f32s as SimdBase<S>>::LEN;
        for (barriers, ways_out) in self.barriers.iter_mut().zip(ways_out) {
            for (barriers, bits) in barriers.0.iter_mut().zip(ways_out) {
                for column in (0..SIDE).step_by(width) {
                    let is_open = S::mask32s::from_bitmask(simd, u64::from(bits >> column));
                    let barrier = is_open.select(S::f32s::splat(simd, 0.0), S::f32s::splat(simd, f32::INFINITY));
                    barrier.store_slice(&mut barriers[column..][..width]);
                }
            }
        }
    }

    /// Takes a vector's worth of cells at a time, and again whenever a cell in it or beside it has improved. Tells whether
    /// any has.
    #[inline(always)]
    fn settle<S: Simd, const HAS_WALLS: bool>(&mut self, simd: S, cost: &Tile) -> bool {
        let width = <S::f32s as SimdBase<S>>::LEN;
        let per_row = SIDE / width;
        // Each has a bit, row by row.
        let all = u64::MAX >> (64 - SIDE * per_row);
        let even_rows = all / ((1 << per_row) + 1);
        let (mut pending, mut has_improved) = (all, false);
        while pending != 0 {
            // Every other row, so that few wait for the result of the one before.
            for half in [even_rows, all ^ even_rows] {
                let mut due = pending & half;
                let mut improved = [0_u64; 3];
                while due != 0 {
                    let number = due.trailing_zeros() as usize % (SIDE * per_row);
                    due &= due - 1;
                    let cells = self.improve::<S, HAS_WALLS>(simd, cost, number / per_row, number % per_row * width);
                    improved[0] |= u64::from(cells != 0) << number;
                    if per_row > 1 {
                        improved[1] |= (cells & 1) << number;
                        improved[2] |= (cells >> (width - 1)) << number;
                    }
                }
                let [anywhere, at_west_end, at_east_end] = improved;
                let first_in_rows = all / ((1 << per_row) - 1);
                let beside = ((at_west_end & !first_in_rows) >> 1) | ((at_east_end << 1) & !first_in_rows);
                pending = ((pending & !half) | anywhere | (anywhere << per_row) | (anywhere >> per_row) | beside) & all;
                has_improved |= anywhere != 0;
            }
        }
        has_improved
    }

    /// Gives a bit for each cell from a column on that has improved.
    #[inline(always)]
    fn improve<S: Simd, const HAS_WALLS: bool>(&mut self, simd: S, cost: &Tile, row: usize, column: usize) -> u64 {
        let width = <S::f32s as SimdBase<S>>::LEN;
        let first = start(row) + column;
        let mut read = [S::f32s::splat(simd, 0.0); 5];
        for (costs, from) in read.iter_mut().zip([first, first + width, first + LINE, first - width, first - LINE]) {
            *costs = S::f32s::from_slice(simd, &self.totals[from..][..width]);
        }
        // A load that straddled two fresh stores would wait for both.
        let [so_far, east, north, west, south] = read;
        let mut beside = [slide::<S>(Side::East, so_far, east), north, slide::<S>(Side::West, so_far, west), south];
        for (costs, barriers) in beside.iter_mut().zip(&self.barriers).filter(|_| HAS_WALLS) {
            *costs = costs.max(S::f32s::from_slice(simd, &barriers.0[row][column..][..width]));
        }
        let [east, north, west, south] = beside;
        let cost = S::f32s::from_slice(simd, &cost.0[row][column..][..width]);
        let reached = arrival::<S>(east.min(west), north.min(south), cost);
        let is_better = reached.simd_lt(so_far);
        is_better.select(reached, so_far).store_slice(&mut self.totals[first..][..width]);
        is_better.to_bitmask()
    }
}

/// Godunov's update from the lower neighbour on each axis. Between two infinite ones it is no improvement.
#[inline(always)]
fn arrival<S: Simd>(a: S::f32s, b: S::f32s, cost: S::f32s) -> S::f32s {
    let lower = a.min(b);
    let gap = (a - b).abs().min(cost);
    let twice_the_rise = gap + (-gap).mul_add(gap, cost * (cost + cost)).sqrt();
    // Behind a very dear zone the sum could round to no rise at all, and leave a plateau with no way down.
    twice_the_rise.mul_add(0.5, lower).max(lower * (1.0 + f32::EPSILON))
}
