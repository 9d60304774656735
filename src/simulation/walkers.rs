//! The people on the floor, as the parts that put them down, take them up and send them on may handle them.

use super::itinerary::Shares;
use super::passing::Passing;
use super::routing::Router;
use super::setting::{Places, total};
use super::site::Site;
use crate::crowd::{Load, People, Stream, Tally};
use crate::floor::Tile;

/// Routes can be read through it. It finds a stream's route before anyone joins that stream, and alters no other.
pub struct Walkers<'a> {
    pub people: &'a mut People,
    router: &'a mut Router,
    site: &'a Site,
    passings: Vec<Passing>,
}

impl<'a> Walkers<'a> {
    pub fn new(site: &'a Site, people: &'a mut People, router: &'a mut Router) -> Self {
        Self { people, router, site, passings: Vec::new() }
    }

    pub fn router(&self) -> &Router {
        self.router
    }

    pub fn report(&mut self, passing: Passing) {
        self.passings.push(passing);
    }

    /// All that has been reported.
    pub fn passings(self) -> Vec<Passing> {
        self.passings
    }

    pub fn prepare_route(&mut self, stream: Stream) {
        self.router.prepare(self.site, stream);
    }

    /// Adds a share of some people on a tile to a stream. They face along the route of the stream `faced`.
    pub fn put(&mut self, tile: usize, stream: Stream, load: (&Load, f32), faced: Stream) {
        self.prepare_route(faced);
        self.people.put(tile, stream, load, self.router.aim(faced, tile));
    }

    /// Gives a share of each cell's people of a stream to others, headings and all, and returns their number.
    pub fn pass_on(&mut self, tile: usize, stream: Stream, shares: &Tile, next: &Shares) -> f64 {
        if self.people.block(tile, stream).is_none() {
            return 0.0;
        }
        next.iter().for_each(|(stream, _)| self.prepare_route(*stream));
        self.people.transfer(tile, stream, shares, next)
    }
}

/// Shares people out over some tiles in proportion to `places`.
pub fn spread(tally: Tally, places: &Places) -> impl Iterator<Item = (usize, Load)> {
    let per_place = tally * (1.0 / total(places));
    places.iter().map(move |(tile, shares)| (*tile, per_place.spread_over(shares)))
}
