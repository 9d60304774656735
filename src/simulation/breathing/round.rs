//! Everyone breathes out and in for some seconds, where they now are.

use crate::air::{Atmosphere, Breath, Corners, Encounters, Mouth};
use crate::crowd::{Carried, People, Stream, Tally, Walk};
use crate::floor::{TILE_CELLS, Tile};
use crate::scenario::{Connector, State, point};
use crate::simulation::connectors::Connectors;
use crate::simulation::individuals::{Activity, Individuals};
use crate::simulation::routing::Router;
use crate::simulation::site::Site;

/// The mean distance between two places in a square, over its side.
const IN_A_SQUARE: f64 = 0.5214;

pub struct Breathers<'a> {
    pub people: &'a mut People,
    pub individuals: &'a mut Individuals,
    pub connectors: &'a mut Connectors,
    pub router: &'a Router,
    pub walk: &'a Walk<'a>,
}

impl Breathers<'_> {
    pub(super) fn is_anyone_moving(&self) -> bool {
        self.individuals.iter().any(|person| !matches!(person.activity, Activity::Pausing { .. }))
            || self.people.blocks().any(|(_, block)| self.walk.is_walking(block.stream))
            || self.connectors.riders().next().is_some()
    }
}

pub(super) struct Round<'a> {
    pub site: &'a Site,
    pub atmosphere: &'a mut Atmosphere,
    /// By group.
    pub breaths: &'a [Breath],
    /// Whether the run has ever had any.
    pub has_spreaders: bool,
    pub seconds: f64,
    /// From the air's last step to the middle of those seconds.
    pub age: f64,
    /// Differs from round to round.
    pub turn: u64,
}

impl Round<'_> {
    /// Gives the quanta that were inhaled at close range.
    pub fn breathe(mut self, everyone: &mut Breathers) -> f64 {
        let (site, mut encounters) = (self.site, Encounters::default());
        for person in everyone.individuals.iter_mut().filter(|person| person.is_on_floor()) {
            let is_at_rest = matches!(person.activity, Activity::Pausing { .. });
            let (cell, pace) = (person.position.cell, (!is_at_rest).then(|| 1.0 - person.held_up(site)));
            let mouth = Mouth {
                at: site.floor.point_of(person.position),
                anchor: site.floor.grid().center(cell),
                is_spread: false,
            };
            let place = (mouth, self.atmosphere.mesh.corners(cell, mouth.at));
            self.some(person.stream, &mut person.tally, pace, place, &mut encounters);
        }
        for tile in 0..everyone.people.tiles.len() {
            if everyone.people.tiles[tile].blocks.iter().any(|block| !block.stream.is_shadow()) {
                self.density_on(tile, everyone, &mut encounters);
            }
        }
        let (walls, lattice) = (&self.atmosphere.mesh.space.walls, &site.floor.grid().lattice);
        let on_floor = encounters.on_floor(walls, lattice, self.turn, site.constants());
        (on_floor + self.riders(everyone)) * self.seconds
    }

    /// Some people at one place breathe out. Gives the quanta in what each of them breathes in, before their mask.
    #[inline]
    fn exchange(
        &mut self,
        breath: &Breath,
        [people, spreaders]: [f64; 2],
        pace: Option<f64>,
        (mouth, corners): &(Mouth, Corners),
        encounters: &mut Encounters,
    ) -> f64 {
        let (rate, seconds) = (breath.rate(pace), self.seconds);
        let co2 = people * rate * seconds * self.site.constants().breath_co2;
        self.atmosphere.exhale(corners, co2, spreaders * breath.emission * seconds);
        if !self.has_spreaders {
            return 0.0;
        }
        encounters.add(*mouth, [spreaders, breath.emission], (people - spreaders) * rate * breath.passed());
        self.atmosphere.quanta_after(corners, self.age) * rate * seconds
    }

    /// An individual, or some riders.
    #[inline]
    fn some(
        &mut self,
        stream: Stream,
        tally: &mut Tally,
        pace: Option<f64>,
        place: (Mouth, Corners),
        encounters: &mut Encounters,
    ) {
        let breath = &self.breaths[stream.group];
        let offered = self.exchange(breath, [tally.people, tally[Carried::Spreaders]], pace, &place, encounters);
        if offered > 0.0 {
            self.atmosphere.note_inhaled(&place.1, breath.inhale(tally, offered));
        }
    }

    fn density_on(&mut self, tile: usize, everyone: &mut Breathers, encounters: &mut Encounters) {
        let (site, is_real) = (self.site, |stream: Stream| !stream.is_shadow());
        let is_walking = |stream: Stream| is_real(stream) && everyone.walk.is_walking(stream);
        let moving: Vec<(Stream, Tile)> =
            match everyone.people.tiles[tile].blocks.iter().any(|own| is_walking(own.stream)) {
                true => everyone
                    .router
                    .moving(site, everyone.people, everyone.walk, tile)
                    .map(|(block, own)| (block.stream, own))
                    .collect(),
                false => Vec::new(),
            };
        for block in everyone.people.tiles[tile].blocks.iter_mut().filter(|block| is_real(block.stream)) {
            let (breath, moving) =
                (&self.breaths[block.stream.group], moving.iter().find(|(own, _)| *own == block.stream));
            let (people, spreaders, mut offered) = (block.people(), block.sum_of(Carried::Spreaders), Tile::ZERO);
            let others = people.zip(&spreaders, |all, spreaders| (all - spreaders).max(0.0));
            for (within, count) in people.cells().iter().enumerate().filter(|(_, count)| **count > 0.0) {
                let (cell, pace) =
                    (tile * TILE_CELLS + within, moving.map(|(_, own)| f64::from(own.cells()[within] / count)));
                let at = site.floor.grid().center(cell);
                let place = (Mouth { at, anchor: at, is_spread: true }, self.atmosphere.mesh.corners(cell, at));
                let own =
                    self.exchange(breath, [*count, spreaders.cells()[within]].map(f64::from), pace, &place, encounters);
                self.atmosphere.note_inhaled(&place.1, own * breath.passed() * f64::from(others.cells()[within]));
                offered.cells_mut()[within] = own as f32;
            }
            if offered.max() > 0.0 {
                breath.inhale_in(block, &others, &offered);
            }
        }
    }

    /// Gives the quanta a second that they inhale at close range.
    fn riders(&mut self, everyone: &mut Breathers) -> f64 {
        let site = self.site;
        if site.floor.landings.is_empty() {
            return 0.0;
        }
        let (mut guests, mut close) = (everyone.individuals.guests(site), 0.0);
        for (index, connector) in site.plan.connectors().enumerate() {
            if let Some(landing) = everyone.connectors.open_at(index) {
                self.atmosphere.open_car(index, landing, self.seconds);
            }
            let is_climbed = matches!(connector, Connector::Stair(_)) || connector.state() == State::Stopped;
            let mut encounters = Encounters::default();
            for (stream, metres, tally) in everyone.connectors.with_guests(index, &mut guests) {
                let at = point(metres, 0.0);
                let place = (Mouth { at, anchor: at, is_spread: false }, self.atmosphere.mesh.aboard(index, metres));
                self.some(stream, tally, Some(f64::from(is_climbed)), place, &mut encounters);
            }
            let in_car =
                || IN_A_SQUARE * self.atmosphere.mesh.nodes[self.atmosphere.mesh.shafts[index].nodes.start].area.sqrt();
            let aside = connector.flight().map_or_else(in_car, |flight| flight.width / 3.0);
            close += encounters.aboard(aside, self.turn, site.constants());
        }
        close
    }
}
