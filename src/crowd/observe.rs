//! How people move, as measured from their headings and the speed law.

use fearless_simd::{Level, dispatch};

use super::headings::cosine;
use super::lanes::load;
use super::{Block, PEOPLE, People, Walk};
use crate::floor::{HEADINGS, SIDE, Tile};

impl People {
    /// For each block on a tile that can walk: its people times their velocity over the top speed, along each axis.
    pub fn momenta<'a>(&'a self, walk: &'a Walk, tile: usize) -> impl Iterator<Item = [Tile; 2]> + 'a {
        let speeds = self.speeds(walk, tile);
        self.tiles[tile].blocks.iter().filter_map(move |block| {
            let (steering, speed) = walk.steering(block.stream, tile)?;
            let speeds = speeds.times(&steering.pace).map(|own| own * speed);
            Some([0, 1].map(|axis| heading_along(block, axis).times(&speeds)))
        })
    }

    /// v(ρ), over V_M.
    fn speeds(&self, walk: &Walk, tile: usize) -> Tile {
        let (rules, terrain) = (walk.rules, &walk.floor.terrain[tile]);
        let mut speeds = self.total(tile, PEOPLE);
        dispatch!(Level::baseline(), simd => {
            for row in 0..SIDE {
                let density = load(simd, &speeds.0[row]) * load(simd, &terrain.per_volume.0[row]) * rules.per_capacity;
                let ground = rules.law.on(load(simd, &terrain.quality.0[row]) * rules.quality);
                speeds.0[row] = *rules.law.speed(density, &ground);
            }
        });
        speeds
    }
}

fn heading_along(block: &Block, axis: usize) -> Tile {
    let mut sum = Tile::ZERO;
    for heading in (0..HEADINGS).filter(|&heading| cosine(axis, heading) != 0.0) {
        let along = cosine(axis, heading);
        sum.add(&block.planes[PEOPLE][heading].map(|people| people * along));
    }
    sum
}
