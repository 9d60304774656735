//! The right-hand side of the paper's equation (11) over one tile, by forward Euler.

use fearless_simd::prelude::*;

use super::games::{Encounters, Parts, chances};
use super::lanes::{Lanes, Mask, around, edge, eighths, load, only, splat};
use super::people::PEOPLE;
use super::rim::{DIAGONAL, everyone, row_of};
use super::{Block, Occupants, Walk};
use crate::floor::{FOLLOW_AIM, HEADINGS, Row, SIDE, Steering, Tile};

/// Fewer people than this in a cell are nobody. It keeps denormal numbers away and lets tiles fall empty.
const NOBODY: f32 = 1e-11;
/// Below this ρ, encounters turn less than a millionth of the people in a turning time.
const ALONE: f32 = 0.01;
/// A difference in ρ across a cell that is only rounding.
const LEVEL: f32 = 2e-6;

/// For each heading, the shares that turn left and right.
type Turns<S> = [[Lanes<S>; 2]; HEADINGS];

/// ρ over a tile.
#[inline(always)]
fn density<S: Simd>(simd: S, walk: &Walk, tile: usize, blocks: &[Block]) -> Tile {
    let mut density = Tile::ZERO;
    for (row, per_volume) in walk.floor.terrain[tile].per_volume().iter().enumerate() {
        let mut people = splat(simd, 0.0);
        for block in blocks {
            people += everyone(&row_of(simd, &block.planes[PEOPLE], row));
        }
        density.0[row] = *(people * load(simd, per_volume) * walk.rules.per_capacity);
    }
    density
}

/// ρ along the tile's four sides, for its neighbours.
#[inline(always)]
pub fn density_rim<S: Simd>(simd: S, walk: &Walk, tile: usize, blocks: &[Block]) -> [Row; 4] {
    let density = density(simd, walk, tile, blocks);
    [edge(&density, 0), edge(&density, 1), edge(&density, 2), edge(&density, 3)]
}

/// `beyond` is ρ just outside each side. `bearings` is space to work in.
#[inline(always)]
pub fn turn<S: Simd>(
    simd: S,
    walk: &Walk,
    tile: usize,
    occupants: &mut Occupants,
    beyond: [&Row; 4],
    bearings: &mut Vec<Tile>,
) {
    let (rules, terrain) = (walk.rules, &*walk.floor.terrain[tile]);
    let densities = density(simd, walk, tile, &occupants.blocks);
    let mut slopes = [[splat(simd, 0.0); 2]; SIDE];
    for (row, slope) in slopes.iter_mut().enumerate() {
        let (here, around) = (load(simd, &densities.0[row]), around(simd, &densities, beyond, row));
        *slope =
            [slope_along(0, here, &around, &terrain.links, row), slope_along(1, here, &around, &terrain.links, row)];
    }
    // A loop of their own lets the processor fetch the routes and work out the angles for many rows at once.
    bearings.resize(bearings.len().max(occupants.blocks.len()), Tile::ZERO);
    for (block, bearings) in occupants.blocks.iter_mut().zip(bearings.iter_mut()) {
        if let Some((steering, _)) = walk.steering(block.stream, tile) {
            for (row, slope) in slopes.iter().enumerate() {
                bearings.0[row] = *bearing(steering, row, *slope, rules.lean);
            }
            block.occupied = [0; SIDE];
        }
    }
    let mut peak = splat(simd, 0.0);
    for (row, &slope) in slopes.iter().enumerate() {
        let density = load(simd, &densities.0[row]);
        peak = peak.max(density);
        // Rounding can leave a cell that Lax-Friedrichs has emptied just below zero, and `exchange` clears that.
        if !density.simd_ne(0.0).any_true() {
            continue;
        }
        let readiness = load(simd, &terrain.quality()[row]) * (rules.quality * rules.turning);
        let mut encounters = [[splat(simd, 0.0); 2]; HEADINGS];
        if density.simd_gt(ALONE).any_true() {
            let mut field = row_of(simd, &occupants.blocks[0].planes[PEOPLE], row);
            for block in &occupants.blocks[1..] {
                for (sum, plane) in field.iter_mut().zip(&block.planes[PEOPLE]) {
                    *sum += load(simd, &plane.0[row]);
                }
            }
            // η ρ, with what turns the field's people into densities.
            let rate = only(density.simd_gt(ALONE), density) * density * readiness;
            let rate = rate * load(simd, &terrain.per_volume()[row]) * rules.per_capacity;
            encounters = meet(&rules.encounters, &field, slope, rate);
        }
        let kept_in_mind = density - density * density * density;
        let attention = kept_in_mind.mul_add(rules.composure, splat(simd, 1.0) - density).max(0.0) * readiness;
        for (block, bearings) in occupants.blocks.iter_mut().zip(bearings.iter()) {
            if let Some((steering, _)) = walk.steering(block.stream, tile) {
                let turns = steer(steering, row, load(simd, &bearings.0[row]), attention, &encounters);
                exchange(block, row, &turns, load(simd, &steering.pace.0[row]).simd_gt(0.0));
            }
        }
    }
    occupants.peak = peak.reduce_max();
    occupants.blocks.iter_mut().for_each(|block| note_touches(walk, tile, block));
}

/// The rise of ρ across one cell. It never looks through a wall: beside one it is one-sided.
#[inline(always)]
fn slope_along<S: Simd>(
    axis: usize,
    here: Lanes<S>,
    around: &[Lanes<S>; 4],
    links: &[[u16; SIDE]; 4],
    row: usize,
) -> Lanes<S> {
    let high = Mask::from_bitmask(here.simd, links[axis][row].into());
    let low = Mask::from_bitmask(here.simd, links[axis + 2][row].into());
    let rise = high.select(around[axis], here) - low.select(around[axis + 2], here);
    (high & low).select(rise * 0.5, rise)
}

/// Table B, summed over the field people.
#[inline(always)]
fn meet<S: Simd>(table: &Encounters, field: &[Lanes<S>; HEADINGS], [x, y]: [Lanes<S>; 2], rate: Lanes<S>) -> Turns<S> {
    let (rising, falling) = ((x + y) * DIAGONAL, (y - x) * DIAGONAL);
    let slopes = [x, rising, y, falling, -x, -rising, -y, -falling];
    let mut turns = [[rate; 2]; HEADINGS];
    macro_rules! each_heading {
        ($($heading:literal)*) => { $(turns[$heading] = meet_from::<S, $heading>(table, field, &slopes, rate);)* };
    }
    // Written out, so that every index is a constant and the rows stay in registers.
    each_heading!(0 4 1 5 2 6 3 7);
    turns
}

#[inline(always)]
fn meet_from<S: Simd, const HEADING: usize>(
    table: &Encounters,
    field: &[Lanes<S>; HEADINGS],
    slopes: &[Lanes<S>; HEADINGS],
    rate: Lanes<S>,
) -> [Lanes<S>; 2] {
    let (mut sums, mut differences) = ([field[HEADING]; 5], [rate; 3]);
    sums[4] = field[(HEADING + 4) % HEADINGS];
    for away in 1..4 {
        let (left, right) = (field[(HEADING + away) % HEADINGS], field[(HEADING + HEADINGS - away) % HEADINGS]);
        (sums[away], differences[away - 1]) = (left + right, left - right);
    }
    let ahead = both_ways(&table.ahead, &sums, &differences);
    let same_side = both_ways(&table.same_side, &sums, &differences);
    let other_side = both_ways(&table.other_side, &sums, &differences);
    // u_C stays ahead unless a side is better by more than rounding. Both sides cannot be better and unequal by less.
    let (left, right) = (slopes[(HEADING + 1) % HEADINGS], slopes[(HEADING + HEADINGS - 1) % HEADINGS]);
    let least = left.min(right) + LEVEL;
    let (stays, goes_left, goes_right) = (slopes[HEADING].simd_le(least), left.simd_le(least), right.simd_le(least));
    let to_left = (goes_left & goes_right).select(splat(rate.simd, 0.5), only(goes_left, splat(rate.simd, 1.0)));
    let turn_left = (same_side[0] - other_side[0]).mul_add(to_left, other_side[0]);
    let turn_right = (other_side[1] - same_side[1]).mul_add(to_left, same_side[1]);
    [stays.select(ahead[0], turn_left).max(0.0) * rate, stays.select(ahead[1], turn_right).max(0.0) * rate]
}

/// A table's sum for a left turn, and its mirror image's for a right turn.
#[inline(always)]
fn both_ways<S: Simd>(parts: &Parts, sums: &[Lanes<S>; 5], differences: &[Lanes<S>; 3]) -> [Lanes<S>; 2] {
    let (mut even, mut odd) = (sums[0] * parts.even[0], differences[0] * parts.odd[0]);
    for (sum, chance) in sums[1..].iter().zip(&parts.even[1..]) {
        even = sum.mul_add(*chance, even);
    }
    for (difference, chance) in differences[1..].iter().zip(&parts.odd[1..]) {
        odd = difference.mul_add(*chance, odd);
    }
    [even + odd, even - odd]
}

/// u_G in eighths of a turn, leaning away from the denser side.
#[inline(always)]
fn bearing<S: Simd>(steering: &Steering, row: usize, slope: [Lanes<S>; 2], lean: f32) -> Lanes<S> {
    let (x, y) = (load(slope[0].simd, &steering.aim[0].0[row]), load(slope[0].simd, &steering.aim[1].0[row]));
    let leftwards = ((y * slope[0] - x * slope[1]) * lean).max(-1.0).min(1.0);
    eighths(x - y * leftwards, y + x * leftwards)
}

/// Adds table A, at the rate `attention`, to the turns from encounters.
#[inline(always)]
fn steer<S: Simd>(
    steering: &Steering,
    row: usize,
    bearing: Lanes<S>,
    attention: Lanes<S>,
    encounters: &Turns<S>,
) -> Turns<S> {
    let mut wanted = [bearing; HEADINGS];
    for (heading, turn) in wanted.iter_mut().enumerate().skip(1) {
        *turn = bearing - heading as f32;
        *turn = turn.simd_lt(-4.0).select(*turn + 8.0, *turn);
    }
    if let Some(own) = &steering.turns {
        for (turn, own) in wanted.iter_mut().zip(own.iter()) {
            let own = load(bearing.simd, &own.0[row]);
            *turn = own.simd_eq(FOLLOW_AIM).select(*turn, own);
        }
    }
    let mut turns = *encounters;
    for ([left, right], turn) in turns.iter_mut().zip(wanted) {
        let (to_left, to_right) = chances(turn);
        (*left, *right) = (to_left.mul_add(attention, *left), to_right.mul_add(attention, *right));
    }
    turns
}

#[inline(always)]
fn exchange<S: Simd>(block: &mut Block, row: usize, turns: &Turns<S>, can_turn: Mask<S>) {
    let simd = turns[0][0].simd;
    let mut is_somebody = [can_turn; HEADINGS];
    for (quantity, planes) in block.planes.iter_mut().enumerate() {
        let before = row_of(simd, planes, row);
        // The net flow from each heading to the next one to its left.
        let mut flows = before;
        for (heading, flow) in flows.iter_mut().enumerate() {
            let next = (heading + 1) % HEADINGS;
            *flow = only(can_turn, before[heading] * turns[heading][0] - before[next] * turns[next][1]);
        }
        for heading in 0..HEADINGS {
            let after = before[heading] + (flows[(heading + HEADINGS - 1) % HEADINGS] - flows[heading]);
            let is_kept = if quantity == PEOPLE {
                is_somebody[heading] = after.simd_gt(NOBODY);
                is_somebody[heading]
            } else {
                is_somebody[heading] & after.simd_gt(NOBODY * NOBODY)
            };
            planes[heading].0[row] = *only(is_kept, after);
        }
    }
    let [a, b, c, d, e, f, g, h] = is_somebody;
    block.occupied[row] = (((a | b) | (c | d)) | ((e | f) | (g | h))).to_bitmask() as u16;
}

/// Finds the occupied cells of blocks that were changed from outside.
#[inline(always)]
pub fn survey<S: Simd>(simd: S, walk: &Walk, tile: usize, blocks: &mut [Block]) {
    for block in blocks {
        for (row, occupied) in block.occupied.iter_mut().enumerate() {
            *occupied = everyone(&row_of(simd, &block.planes[PEOPLE], row)).simd_ne(0.0).to_bitmask() as u16;
        }
        note_touches(walk, tile, block);
    }
}

#[inline(always)]
fn note_touches(walk: &Walk, tile: usize, block: &mut Block) {
    let rows = &block.occupied;
    let (columns, walks) = (rows.iter().fold(0, |all, row| all | row), walk.steering(block.stream, tile).is_some());
    let sides = [columns >> (SIDE - 1), rows[SIDE - 1], columns & 1, rows[0]];
    block.touches = sides.map(|cells| walks && cells != 0);
}
