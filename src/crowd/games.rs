//! The tables of games in one cell, worked out for a reader by the functions that the solver turns people with.

use std::f64::consts::FRAC_PI_4;

use fearless_simd::prelude::*;

use super::equations::encounters::way_to_room;
use super::equations::sight::{Around, Sight};
use super::equations::tables::{table_a, table_b};
use super::equations::vector::single;
use super::{People, Walk};
use crate::floor::{Axis, FOLLOW_AIM, HEADINGS, Route, SIDE, TILE_CELLS, turn_towards};
use crate::scenario::{Point, point};

/// Each array goes by the heading θₕ of the person who may turn. Pairs are a turn to the left, and one to the right.
#[derive(Clone, Debug, Default)]
pub struct Games {
    /// ρ, over ρ_M.
    pub density: f32,
    /// ε and α.
    pub stress: f32,
    pub quality: f32,
    /// μ. The other rate, η, is ρ.
    pub interaction_rate: f32,
    /// u_G, or zero.
    pub preferred: [Point; HEADINGS],
    /// The shares for which u_C lies one heading to the right, straight on, and one to the left.
    pub to_room: [[f32; 3]; HEADINGS],
    pub table_a: [[f32; 2]; HEADINGS],
    /// Then by the heading θₖ of the person who is met.
    pub table_b: [[[f32; 2]; HEADINGS]; HEADINGS],
}

impl People {
    /// For those who follow a route. `stress` holds unless the walk has a field of it.
    pub fn games(&self, walk: &Walk, cell: usize, route: Option<&Route>, stress: f32) -> Games {
        let Walk { floor, rules, .. } = walk;
        let (tile, within) = (cell / TILE_CELLS, cell % TILE_CELLS);
        let terrain = &floor.terrain[tile];
        let density =
            |at: usize| self.on(at / TILE_CELLS).cells()[at % TILE_CELLS] / floor.cells.volume[at] * rules.per_capacity;
        let ahead = |at: usize| {
            self.tiles[at / TILE_CELLS].density_ahead.as_ref().map_or(0.0, |own| own.cells()[at % TILE_CELLS])
        };
        let is_threshold = terrain.thresholds[within / SIDE] >> (within % SIDE) & 1 == 1;
        let steering = route.map(|route| &route.tiles[tile]).filter(|own| own.pace.cells()[within] > 0.0);
        let mut games = Games {
            density: density(cell),
            stress: walk.stress.map_or(stress, |field| field[cell]),
            quality: rules.quality * terrain.quality.cells()[within],
            ..Games::default()
        };
        single!(one = 1.0_f32 => {
            let holds = |is_so: bool| (one * f32::from(is_so)).simd_gt(0.0);
            let around = |value: &dyn Fn(usize) -> f32| Around {
                here: one * value(cell),
                beside: [0, 1, 2, 3].map(|side| one * floor.cells.linked(cell, side).map_or(0.0, value)),
                is_linked: [0, 1, 2, 3].map(|side| holds(floor.cells.is_linked(cell, side))),
            };
            let (density, stress) = (around(&density), one * games.stress);
            let slope = point(density.slope(Axis::X)[0].into(), density.slope(Axis::Y)[0].into());
            let aim = [0, 1].map(|axis| one * steering.map_or(0.0, |own| own.aim[axis].cells()[within]));
            let [x, y] = Sight::leaning(aim, rules.sight.push(&density, &around(&ahead), holds(is_threshold)));
            let bearing = point(x[0].into(), y[0].into()).unit();
            games.interaction_rate = rules.sight.interaction_rate(density.here, Some(stress))[0];
            for heading in 0..HEADINGS {
                let way = |turn: f64| Point::at_angle((heading as f64 + turn) * FRAC_PI_4);
                let own = steering.and_then(|own| Some(own.turns.as_ref()?[heading].cells()[within]));
                let turn = own.filter(|turn| *turn != FOLLOW_AIM).map(f64::from);
                if let Some(turn) = turn.or((bearing.length() > 0.0).then(|| turn_towards(heading, bearing.angle()))) {
                    games.preferred[heading] = way(turn);
                    games.table_a[heading] = table_a(one * turn as f32, one * games.quality).map(|share| share[0]);
                }
                let (fall_needed, [left, right]) = way_to_room(one * slope.dot(way(2.0)) as f32, one);
                let stays = -slope.dot(way(0.0)) as f32 >= fall_needed[0];
                games.to_room[heading] = if stays { [0.0, 1.0, 0.0] } else { [right[0], 0.0, left[0]] };
                for (other, chances) in games.table_b[heading].iter_mut().enumerate() {
                    for (room, share) in (-1..).zip(games.to_room[heading]) {
                        let turns = table_b(stress, room, other as i32 - heading as i32);
                        (0..2).for_each(|side| chances[side] += turns[side][0] * share * games.quality * games.density);
                    }
                }
            }
        });
        games
    }
}
