//! Those who walk over a tile's west or east side, on their way to the next tile.

use smallvec::SmallVec;

use super::halo::Edge;
use crate::crowd::batch::Planes;
use crate::crowd::equations::flux::Flux;
use crate::crowd::equations::headings::cosine;
use crate::crowd::rows::Rows;
use crate::crowd::rules::Transport;
use crate::crowd::{Occupants, PEOPLE, Walk};
use crate::floor::{HEADINGS, SIDE, Side};

#[derive(Debug, Default)]
pub struct Spill {
    /// By way, for each block and quantity.
    pub(super) edges: [Vec<Edge>; 2],
    /// For each block, the rows that hold.
    pub(super) rows: SmallVec<[Rows; 8]>,
}

/// Gives those who spilt over one side of a tile, west or east, to the tile there, or else takes them back. Nobody spills
/// towards a tile that is asleep, since it supplies no room.
pub fn hand_over(walk: &Walk, spill: &Spill, side: Side, from: (usize, &mut Occupants), to: &mut Occupants) {
    match (walk.rules.transport, side) {
        (Transport::Upwind(flux), Side::East) => hand_over_by(flux, walk, spill, Side::East, from, to),
        (Transport::Upwind(flux), _) => hand_over_by(flux, walk, spill, Side::West, from, to),
        (Transport::LaxFriedrichs(flux), _) => hand_over_by(flux, walk, spill, side, from, to),
    }
}

#[inline(always)]
fn hand_over_by<F: Flux>(
    _: F,
    walk: &Walk,
    spill: &Spill,
    side: Side,
    (tile, from): (usize, &mut Occupants),
    to: &mut Occupants,
) {
    let [own, theirs] = if side == Side::East { [SIDE - 1, 0] } else { [0, SIDE - 1] };
    if walk.floor.terrain[tile].links_across(side as usize)[own] == 0 {
        return;
    }
    for (index, block) in from.blocks.iter_mut().enumerate().filter(|(_, block)| walk.is_walking(block.stream)) {
        let spilt = &spill.edges[side.way()][index * block.planes.len()..];
        let heir = to.blocks.iter_mut().find(|heir| heir.stream == block.stream);
        let (heir, column) = heir.map_or((block, own), |heir| (heir, theirs));
        let mut rows = spill.rows[index];
        if heir.rows.with(rows) != heir.rows {
            rows = rows_with_anyone::<F>(side, rows, &spilt[PEOPLE]);
            heir.rows = heir.rows.with(rows);
        }
        for (planes, spilt) in heir.planes.iter_mut().zip(spilt) {
            // A loop of a known length is written out.
            if rows == Rows::ALL {
                add::<F>(side, (column, Rows::ALL), spilt, planes);
            } else {
                add::<F>(side, (column, rows), spilt, planes);
            }
        }
    }
}

#[inline(always)]
fn leaving<F: Flux>(side: Side) -> impl Iterator<Item = usize> {
    (0..HEADINGS).filter(move |&heading| F::is_leaving(cosine(side, heading)))
}

#[inline(always)]
fn rows_with_anyone<F: Flux>(side: Side, rows: Rows, spilt: &Edge) -> Rows {
    let mut people = [0.0; SIDE];
    for heading in leaving::<F>(side) {
        people.iter_mut().zip(spilt.0[heading]).for_each(|(sum, own)| *sum += own.abs());
    }
    Rows::spanning(rows.range().fold(0, |bits, row| bits | u16::from(people[row % SIDE] != 0.0) << row))
}

#[inline(always)]
fn add<F: Flux>(side: Side, (column, rows): (usize, Rows), spilt: &Edge, planes: &mut Planes) {
    for heading in leaving::<F>(side) {
        for row in rows.range() {
            planes[heading].0[row % SIDE][column % SIDE] += spilt.0[heading][row % SIDE];
        }
    }
}
