//! One of the queues that people on a way choose between.

use std::sync::Arc;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::tolls::Tolls;
use crate::floor::eikonal::{self, Across, Link};
use crate::floor::simd::{load, splat};
use crate::floor::{Bits, Field, Floor, SIDE, Tile, vectors, way_down};
use crate::simulation::site::{Goal, Site};

/// One goal that can keep people waiting, or all the others together.
#[derive(Clone, Debug)]
pub struct Lane {
    pub goals: Vec<Goal>,
    /// The cost of the way to it as routes see it, in cells and with its toll.
    pub(super) distance: Arc<Field>,
    /// The cells of its way's stops that have a rate, which nobody passes before being served.
    pub(super) desks: Arc<[(usize, Bits)]>,
    /// In seconds.
    pub(super) wait: f32,
}

impl Lane {
    pub(super) fn new(
        goals: Vec<Goal>,
        desks: Arc<[(usize, Bits)]>,
        (site, tolls): (&Site, &Tolls),
        cost: &Field,
        links: &[Link],
    ) -> Self {
        let mut lane = Self { goals, distance: Arc::default(), desks, wait: 0.0 };
        lane.survey((site, tolls), cost, Across { links, ..Across::default() });
        lane
    }

    pub(super) fn survey(&mut self, (site, tolls): (&Site, &Tolls), cost: &Field, across: Across) {
        let goals = tolls.ends(site, &self.goals);
        eikonal::solve(
            &site.floor,
            cost,
            &goals,
            Across { dead_ends: &self.desks, ..across },
            Arc::make_mut(&mut self.distance),
        );
    }

    pub fn directions(&self, floor: &Floor, tile: usize) -> [Tile; 2] {
        directions(floor, &self.distance, tile)
    }
}

/// The unit vector down the slope of some distances from each cell of a tile, or zero at their end.
pub fn directions(floor: &Floor, distances: &Field, tile: usize) -> [Tile; 2] {
    let (distance, beyond) = (&distances.0[tile], eikonal::beyond(floor, distances, tile));
    let mut directions = [Tile::ZERO; 2];
    dispatch!(vectors::level(), simd => for row in 0..SIDE {
        let here = load(simd, &distance.0[row]);
        let [east, north, west, south] = eikonal::linked(simd, distance, &floor.terrain[tile].ways_out, &beyond, row);
        let (x, y) = (way_down(here, east, west).0, way_down(here, north, south).0);
        let length = (x * x + y * y).sqrt().max(1e-9);
        directions[0].0[row] = *(x / length);
        directions[1].0[row] = *(y / length);
    });
    directions
}

/// For each cell of a tile, the number of the lane with the least walk and wait, or -1. Walking a cell takes so many seconds.
pub fn choices(lanes: &[Lane], tile: usize, per_cell: f32) -> Tile {
    let mut choices = Tile::filled(-1.0);
    dispatch!(vectors::level(), simd => for (row, choices) in choices.0.iter_mut().enumerate() {
        let mut least = splat(simd, f32::INFINITY);
        for (number, lane) in lanes.iter().enumerate() {
            let time = load(simd, &lane.distance.0[tile].0[row]) * per_cell + lane.wait;
            *choices = *time.simd_lt(least).select(splat(simd, number as f32), load(simd, choices));
            least = least.min(time);
        }
    });
    choices
}
