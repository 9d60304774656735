//! The speed of each cell as an input: where something, such as a queue, has people walk slower than the crowd would let them.

use crate::floor::{Steering, Tile};

type Paces = Box<[Tile; 4]>;

/// The paces that hold in place of a route's own. The routes themselves are never touched.
#[derive(Clone, Debug, Default)]
pub struct Slowdowns {
    /// By route and tile. A route that has never been slowed has no list.
    by_route: Vec<Vec<Option<Paces>>>,
    /// The routes and tiles that have any.
    slowed: Vec<(usize, usize)>,
    /// Kept so that a step does not allocate.
    spare: Vec<Paces>,
}

impl Slowdowns {
    pub fn clear(&mut self) {
        self.spare.extend(self.slowed.drain(..).filter_map(|(route, tile)| self.by_route[route][tile].take()));
    }

    /// The paces towards each side on a tile of a route, to be multiplied by a factor for each cell. They begin as the
    /// route's own `steering` there.
    pub fn paces_mut(&mut self, route: usize, tile: usize, steering: &Steering) -> &mut [Tile; 4] {
        self.by_route.resize_with(self.by_route.len().max(route + 1), Vec::new);
        let tiles = &mut self.by_route[route];
        tiles.resize(tiles.len().max(tile + 1), None);
        tiles[tile].get_or_insert_with(|| {
            let mut paces = self.spare.pop().unwrap_or_else(|| Box::new([Tile::ZERO; 4]));
            paces.iter_mut().zip(steering.paces()).for_each(|(pace, own)| *pace = *own);
            self.slowed.push((route, tile));
            paces
        })
    }

    #[inline(always)]
    pub(super) fn paces(&self, route: usize, tile: usize) -> Option<&[Tile; 4]> {
        self.by_route.get(route)?.get(tile)?.as_deref()
    }
}
