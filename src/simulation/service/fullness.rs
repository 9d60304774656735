//! The density of people over that of a queue.

use fearless_simd::dispatch;

use crate::crowd::{People, Stream};
use crate::floor::{Bits, Tile};
use crate::simulation::itinerary::Stage;
use crate::simulation::setting::Setting;
use crate::simulation::site::{queue_density, waiting_density};

/// It is found for a tile when that is first asked for.
pub struct Fullness<'a> {
    setting: Setting<'a>,
    people: &'a People,
    is_pressing: bool,
    known: Vec<Option<Box<Tile>>>,
}

impl<'a> Fullness<'a> {
    pub fn new(setting: Setting<'a>, people: &'a People) -> Self {
        Self { setting, people, is_pressing: false, known: vec![None; people.tiles.len()] }
    }

    /// Of a queue for an exit, which stressed people press up to. One for a stop must leave the served room to get away.
    pub fn pressing(setting: Setting<'a>, people: &'a People) -> Self {
        Self { is_pressing: true, ..Self::new(setting, people) }
    }

    /// Those who have been served count too, so that a queue makes way for them. A standing crowd does not, as it would
    /// halt it.
    pub fn on(&mut self, tile: usize) -> &Tile {
        let counts = |stream: Stream| Stage::of(stream) != Stage::Standing;
        self.known[tile]
            .get_or_insert_with(|| Box::new(fullness_of(self.setting, self.people, (tile, self.is_pressing), counts)))
    }

    /// The cells that are full enough to be part of a queue.
    pub fn crowded(&mut self, tile: usize) -> Bits {
        let onset = self.setting.site.constants().queue_onset as f32;
        self.on(tile).above(onset)
    }
}

/// Of some streams only.
pub fn fullness_of(
    setting: Setting,
    people: &People,
    (tile, is_pressing): (usize, bool),
    counts: impl Fn(Stream) -> bool,
) -> Tile {
    let Setting { site, stress, .. } = setting;
    let mut count = Tile::ZERO;
    let blocks = people.tiles[tile].blocks.iter().filter(|block| counts(block.stream));
    dispatch!(site.level, simd => for block in blocks {
        block.add_people_to(simd, &mut count);
    });
    let full = if is_pressing { queue_density } else { waiting_density };
    let per_full = |stress: f64| (1.0 / full(&site.plan.model, stress)) as f32;
    let per_full = match stress {
        Some(stress) => stress.0[tile].map(|own| per_full(own.into())),
        None => Tile::filled(per_full(site.plan.usual_stress())),
    };
    site.floor.per_square_metre(tile, count).times(&per_full)
}
