//! Sets of cells on a few tiles, and how a queue is followed back along a route.

use std::collections::BTreeMap;

use crate::floor::flood::{NO_CELLS, in_both, in_either, without};
use crate::floor::{Bits, Floor, Patch, Route, SIDE, Side, Steering};

/// The sine of half the angle between two headings. An aim with more than this towards a side leads people there.
const TOWARDS: f32 = 0.38;

#[derive(Clone, Debug, Default)]
pub struct Cells(BTreeMap<usize, Bits>);

impl FromIterator<(usize, Bits)> for Cells {
    fn from_iter<I: IntoIterator<Item = (usize, Bits)>>(tiles: I) -> Self {
        let mut cells = Self::default();
        cells.add(tiles);
        cells
    }
}

impl Cells {
    pub fn add(&mut self, tiles: impl IntoIterator<Item = (usize, Bits)>) {
        for (tile, new) in tiles.into_iter().filter(|(_, new)| *new != NO_CELLS) {
            let cells = self.0.entry(tile).or_insert(NO_CELLS);
            *cells = in_either(cells, &new);
        }
    }

    pub fn on(&self, tile: usize) -> &Bits {
        self.0.get(&tile).unwrap_or(&NO_CELLS)
    }

    pub fn tiles(&self) -> impl Iterator<Item = (usize, Bits)> {
        self.0.iter().map(|(tile, cells)| (*tile, *cells))
    }
}

pub fn cells_of(patch: &Patch) -> impl Iterator<Item = (usize, Bits)> {
    patch.tiles.iter().map(|(tile, weights)| (*tile, weights.above(0.0)))
}

/// The cells from which a route leads to some `seeds` through those that are `allowed`, and the allowed seeds too.
pub fn upstream(
    floor: &Floor,
    route: &Route,
    seeds: Vec<(usize, Bits)>,
    mut allowed: impl FnMut(usize) -> Bits,
) -> Cells {
    // By tile: the cells reached, those allowed, and those of them that lead towards each side.
    let mut visited: BTreeMap<usize, (Bits, Bits, [Bits; 4])> = BTreeMap::new();
    let mut entries: Vec<_> = seeds.into_iter().map(|(tile, cells)| (tile, cells, None::<usize>)).collect();
    while let Some((tile, entered, towards)) = entries.pop() {
        let terrain = &floor.terrain[tile];
        let (reached, allowed, leading) = visited.entry(tile).or_insert_with(|| {
            let allowed = allowed(tile);
            let leading = if allowed == NO_CELLS { [NO_CELLS; 4] } else { leading(&route.tiles[tile]) };
            let usable = |side: usize| in_both(&in_both(&leading[side], &allowed), &terrain.links[side]);
            (NO_CELLS, allowed, std::array::from_fn(usable))
        });
        let before = *reached;
        let mut new = without(&in_both(&entered, towards.map_or(allowed, |side| &leading[side])), reached);
        while new != NO_CELLS {
            *reached = in_either(reached, &new);
            let [east, north, west, south] = &*leading;
            let behind = |row: usize| {
                let above = if row + 1 < SIDE { new[row + 1] } else { 0 };
                let below = if row > 0 { new[row - 1] } else { 0 };
                (east[row] & (new[row] >> 1))
                    | (west[row] & (new[row] << 1))
                    | (north[row] & above)
                    | (south[row] & below)
            };
            new = without(&std::array::from_fn(behind), reached);
        }
        let gained = without(reached, &before);
        for side in Side::ALL {
            let beyond = terrain.linked_beyond(&gained, side);
            let next = floor.grid().tile_beside(tile, side as usize).filter(|_| beyond != NO_CELLS);
            entries.extend(next.map(|next| (next, beyond, Some((side as usize + 2) % 4))));
        }
    }
    visited.into_iter().map(|(tile, (reached, ..))| (tile, reached)).collect()
}

/// By side, the cells whose people walk towards it. At a fork they may take any.
fn leading(Steering { aim: [x, y], .. }: &Steering) -> [Bits; 4] {
    let aimed = [*x, *y, x.map(|x| -x), y.map(|y| -y)].map(|towards| towards.above(TOWARDS));
    let with_aim = aimed.iter().fold(NO_CELLS, |all, cells| in_either(&all, cells));
    aimed.map(|cells| in_either(&cells, &with_aim.map(|row| !row)))
}
