//! A run on a floor as fields over its cells, for pictures and result files.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::PlanRun;
use crate::air::Atmosphere;
use crate::crowd::{Block, Carried, Stream, Walk};
use crate::floor::{Field, HEADINGS, Route, TILE_CELLS, Tile, turn_towards};
use crate::scenario::Point;
use crate::simulation::Outcome;
use crate::simulation::breathing::Breathing;
use crate::simulation::individuals::Person;

/// People per m² below which a mean over them means nothing.
const TOO_FEW: f32 = 1e-4;
/// Litres a second of clean air for each person: the least and the most that are told.
const CLEAN_AIR: [f32; 2] = [0.1, 1000.0];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// People per m².
    Density,
    /// People per m² who are no individuals.
    Anonymous,
    /// Spreaders per m² among those.
    Spreaders,
    /// The mean q of those who are not spreaders.
    Exposure,
    /// q*, where there is anyone to feel it.
    Ambient,
    /// The exposure picked up so far, per m².
    PickedUp,
    /// Seconds above `crowded_above`.
    CrowdedTime,
    /// People per m² who have no route, or are jammed.
    Stuck,
    /// The mean ε of the people in each cell.
    Stress,
    /// Walkers per m², each counted by the share of their free speed that they lose.
    HeldUp,
    /// In ppm.
    Co2,
    /// Per m³.
    Quanta,
    /// The quanta that have been inhaled so far, per m².
    Inhaled,
    /// Litres a second for each person, if everyone stayed where they are.
    CleanAir,
    /// The mean speed in m/s, whichever way people go.
    Speed,
    /// People per m² who have one heading, and who belong to one group.
    Heading(usize),
    Group(usize),
    /// The seconds that a group's route reckons with from each cell.
    Cost(usize),
}

/// What is in one cell.
#[derive(Clone, Copy, Debug, Default)]
pub struct Probe {
    pub density: f32,
    pub speed: f32,
    pub exposure: f32,
    pub stress: f32,
    /// CO₂ in ppm and quanta per m³, while the air is followed.
    pub air: Option<[f32; 2]>,
    /// The fⁱ, in people per m².
    pub headings: [f32; HEADINGS],
}

/// What individuals add to the fields.
struct Apart {
    /// By tile: those who cast no shadow, and the two amounts that a quantity needs of them.
    tiles: BTreeMap<usize, [Tile; 3]>,
    /// By shadow, the factor that makes it exactly as many as it stands for.
    scales: BTreeMap<Stream, f32>,
}

impl Apart {
    fn on(&self, tile: usize) -> &[Tile; 3] {
        self.tiles.get(&tile).unwrap_or(&[Tile::ZERO; 3])
    }

    fn scale(&self, stream: Stream) -> f32 {
        if stream.is_shadow() { self.scales.get(&stream).copied().unwrap_or(0.0) } else { 1.0 }
    }
}

fn sum(mut one: Tile, other: &Tile) -> Tile {
    one.add(other);
    one
}

fn per_person(mut sums: Tile, density: &Tile) -> Tile {
    let pairs = sums.cells_mut().iter_mut().zip(density.cells());
    pairs.for_each(|(sum, density)| *sum = if *density > TOO_FEW { *sum / density } else { 0.0 });
    sums
}

impl PlanRun {
    pub fn field(&self, quantity: Quantity) -> Field {
        if let (Quantity::CleanAir, Some(breathing)) = (quantity, &self.breathing) {
            let loads = breathing.people_per_clean_air(&self.site, &self.field(Quantity::Density));
            let litres = |load: f32| (1000.0 / load.max(1e-9)).clamp(CLEAN_AIR[0], CLEAN_AIR[1]);
            return Field(self.each_tile(|tile| breathing.on_tile(&self.site, tile, |node| loads[node]).map(litres)));
        }
        let apart = self.apart(Some(quantity), None);
        Field(self.each_tile(|tile| self.on_tile(quantity, &apart, tile)))
    }

    /// A value of the air, which is zero while that is not followed.
    fn of_air(&self, tile: usize, value: fn(&Atmosphere, usize) -> f64) -> Tile {
        let read = |own: &Breathing| own.on_tile(&self.site, tile, |node| value(&own.atmosphere, node));
        self.breathing.as_ref().map_or(Tile::ZERO, read)
    }

    /// People per m² over the 1 m² round each cell.
    pub fn local_density(&self) -> Field {
        let (floor, discs) = (&*self.site.floor, &self.measuring.census().crush.discs);
        let (density, area) = (self.field(Quantity::Density), floor.cell_area() as f32);
        let people = self.each_tile(|tile| {
            let people = || density.0[tile].zip(&floor.cells.volume.0[tile], |density, volume| density * volume * area);
            (density.0[tile].max() > 0.0).then(|| Box::new(people()))
        });
        Field(self.each_tile(|tile| discs.density(floor, (tile, u16::MAX), |tile| people[tile].as_deref())))
    }

    /// People per metre per second, along each axis.
    pub fn flow(&self) -> [Field; 2] {
        let apart = self.apart(None, None);
        let (x, y) = self.each_tile(|tile| self.flow_on(&apart, tile)).into_iter().map(|[x, y]| (x, y)).unzip();
        [Field(x), Field(y)]
    }

    /// The mean velocity in m/s, along each axis.
    pub fn velocity(&self) -> [Field; 2] {
        let (mut flow, density) = (self.flow(), self.field(Quantity::Density));
        flow.iter_mut()
            .flat_map(|flow| flow.0.iter_mut().zip(&density.0))
            .for_each(|(flow, density)| *flow = per_person(*flow, density));
        flow
    }

    pub fn probe(&self, storey: usize, at: Point) -> Option<Probe> {
        let cell = self.cell_at(storey, at)?;
        let at = at + self.site.floor.decks[storey].shift;
        let (tile, within) = (cell / TILE_CELLS, cell % TILE_CELLS);
        let on_tile = |quantity: Quantity| self.on_tile(quantity, &self.apart(Some(quantity), Some(at)), tile);
        let density = on_tile(Quantity::Density);
        let [x, y] =
            self.flow_on(&self.apart(None, Some(at)), tile).map(|flow| per_person(flow, &density).cells()[within]);
        Some(Probe {
            density: density.cells()[within],
            speed: x.hypot(y),
            exposure: on_tile(Quantity::Exposure).cells()[within],
            stress: on_tile(Quantity::Stress).cells()[within],
            air: self
                .breathing
                .is_some()
                .then(|| [Quantity::Co2, Quantity::Quanta].map(|own| on_tile(own).cells()[within])),
            headings: self.headings_in(cell),
        })
    }

    /// For a quantity, or without one for the flow. It may leave out those who are not `near` a place.
    fn apart(&self, quantity: Option<Quantity>, near: Option<Point>) -> Apart {
        /// A shadow that has dwindled to less than this share of its people is not shown in their place.
        const FADED: f64 = 0.5;
        let (site, wanted) = (&self.site, self.individuals.in_crowds());
        let mut found: BTreeMap<Stream, f64> = BTreeMap::new();
        for (_, block) in self.people.blocks().filter(|(_, block)| wanted.contains_key(&block.stream)) {
            *found.entry(block.stream).or_default() += block.people().sum();
        }
        found.retain(|stream, people| *people > FADED * wanted[stream]);
        let amounts = |person: &Person| {
            let (tally, level) = (person.tally, site.plan.stress_of(&site.plan.groups[person.stream.group]));
            let own =
                if person.shadow().is_some_and(|shadow| found.contains_key(&shadow)) { 0.0 } else { tally.people };
            let route = || self.router.route(person.stream);
            let [first, second] = match quantity {
                None => [own * person.velocity.x, own * person.velocity.y],
                Some(Quantity::Exposure) => [tally[Carried::Exposure], tally.people - tally[Carried::Spreaders]],
                Some(Quantity::Stress) => [tally.stress(level), tally.people],
                Some(Quantity::HeldUp) => [own * person.held_up(site), 0.0],
                Some(Quantity::Stuck) => [
                    own * f64::from(route().is_some_and(|route| self.is_stuck(route.remaining[person.position.cell]))),
                    0.0,
                ],
                Some(Quantity::Speed) => [own * person.velocity.length(), 0.0],
                Some(Quantity::Heading(_)) if person.velocity == Point::default() => [own / HEADINGS as f64, 0.0],
                Some(Quantity::Heading(heading)) => {
                    [own * (1.0 - turn_towards(heading, person.velocity.angle()).abs()).max(0.0), 0.0]
                }
                Some(Quantity::Group(group)) => [own * f64::from(person.stream.group == group), 0.0],
                Some(Quantity::Density | Quantity::Ambient) => [0.0; 2],
                Some(_) => return None,
            };
            let is_near = near
                .is_none_or(|at| at.distance(site.floor.point_of(person.position)) < site.constants().personal_reach);
            Some([own, first, second]).filter(|amounts| is_near && *amounts != [0.0; 3])
        };
        let tiles = self.individuals.spread(site, amounts);
        Apart {
            tiles,
            scales: found.iter().map(|(stream, people)| (*stream, (wanted[stream] / people) as f32)).collect(),
        }
    }

    fn is_stuck(&self, remaining: f32) -> bool {
        self.outcome == Some(Outcome::Jammed) || remaining.is_infinite()
    }

    pub(super) fn walk_now(&self) -> Walk<'_> {
        self.router.walk(&self.site, &self.slowdowns, self.hazards.stress())
    }

    fn each_tile<T: Send>(&self, work: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
        (0..self.people.tiles.len()).into_par_iter().with_min_len(256).map(work).collect()
    }

    fn flow_on(&self, apart: &Apart, tile: usize) -> [Tile; 2] {
        let [_, mut sums @ ..] = *apart.on(tile);
        if self.people.tiles[tile].is_occupied() {
            for (block, momentum) in self.people.momenta(&self.walk_now(), tile, |_| true) {
                let scale = self.site.speeds.fastest as f32 * apart.scale(block.stream);
                sums.iter_mut().zip(momentum).for_each(|(sum, along)| sum.add(&along.map(|part| part * scale)));
            }
        }
        let mut flows = sums.map(|sum| self.site.floor.per_square_metre(tile, sum));
        self.service.add_flow_of_waiting(&self.site, &self.people, tile, &mut flows);
        flows
    }

    fn on_tile(&self, quantity: Quantity, apart: &Apart, tile: usize) -> Tile {
        let per_area = |people: Tile| self.site.floor.per_square_metre(tile, people);
        let [own, first, second] = apart.on(tile);
        let anonymous = |scalar: Option<Carried>| self.people.sum_on(tile, scalar, |stream| !stream.is_shadow());
        let density = || {
            let shadows = self.people.tiles[tile].blocks.iter().filter(|block| block.stream.is_shadow());
            let scaled = shadows
                .map(|block| (block.people(), apart.scale(block.stream)))
                .map(|(own, scale)| own.map(|people| people * scale));
            let all = per_area(scaled.fold(sum(anonymous(None), own), |all, more| sum(all, &more)));
            // Individuals are spread over the floor whoever else stands there.
            let most = self.site.plan.model.max_density as f32;
            if self.individuals.is_empty() { all } else { all.map(|density| density.min(most)) }
        };
        let part = |of: &dyn Fn(&Block) -> Tile| {
            let scaled = |block: &Block| (of(block), apart.scale(block.stream));
            let blocks = self.people.tiles[tile].blocks.iter().map(scaled);
            per_area(blocks.fold(*first, |all, (more, scale)| sum(all, &more.map(|people| people * scale))))
        };
        match (quantity, self.hazards.exposure()) {
            (Quantity::Heading(heading), _) => part(&|block| block.headings()[heading]),
            (Quantity::Group(group), _) => {
                part(&|block| if block.stream.group == group { block.people() } else { Tile::ZERO })
            }
            (Quantity::Speed, _) => per_person(per_area(sum(self.metres_walked_on(apart, tile), first)), &density()),
            (Quantity::Cost(group), _) => self.first_route(group).map_or(Tile::ZERO, |route| {
                route.remaining.0[tile]
                    .map(|cost| if cost.is_finite() { cost * self.site.seconds_per_cell() } else { 0.0 })
            }),
            (Quantity::Density, _) => density(),
            (Quantity::Anonymous, _) => per_area(anonymous(None)),
            (Quantity::CrowdedTime, _) => self.measuring.census().crush.time.0[tile],
            (Quantity::HeldUp, _) => sum(self.held_up_on(tile), &per_area(*first)),
            (Quantity::Stuck, _) => sum(self.stuck_on(tile), &per_area(*first)),
            (Quantity::Stress, _) => {
                let usual = || Tile::filled(self.site.plan.usual_stress() as f32);
                let stress = self.hazards.stress().map_or_else(usual, |stress| stress.0[tile]);
                // It is the density's own, moved towards that of the individuals by their share of the people.
                let excess = first.zip(&second.times(&stress), |theirs, same| theirs - same);
                let stress = sum(stress, &per_person(per_area(excess), &per_area(sum(anonymous(None), second))));
                stress.zip(&density(), |stress, density| if density > TOO_FEW { stress.clamp(0.0, 1.0) } else { 0.0 })
            }
            (Quantity::Co2, _) => self.of_air(tile, Atmosphere::co2),
            (Quantity::Quanta, _) => self.of_air(tile, Atmosphere::quanta),
            (Quantity::Inhaled, _) => self.of_air(tile, Atmosphere::inhaled),
            (Quantity::CleanAir, _) | (_, None) => Tile::ZERO,
            (Quantity::Spreaders, _) => per_area(anonymous(Some(Carried::Spreaders))),
            (Quantity::Exposure, _) => {
                let others =
                    anonymous(None).zip(&anonymous(Some(Carried::Spreaders)), |all, spreaders| all - spreaders);
                let exposure = sum(anonymous(Some(Carried::Exposure)), first);
                per_person(per_area(exposure), &per_area(sum(others, second))).map(|level| level.min(1.0))
            }
            (Quantity::Ambient, Some(exposure)) => {
                exposure.ambient.0[tile].zip(&density(), |level, density| if density > TOO_FEW { level } else { 0.0 })
            }
            (Quantity::PickedUp, Some(exposure)) => per_area(exposure.picked_up.0[tile]),
        }
    }

    /// In a second, by all of the density's people in each cell together.
    fn metres_walked_on(&self, apart: &Apart, tile: usize) -> Tile {
        if !self.people.tiles[tile].is_occupied() {
            return Tile::ZERO;
        }
        self.people.momenta(&self.walk_now(), tile, |_| true).fold(Tile::ZERO, |all, (block, [x, y])| {
            let scale = self.site.speeds.fastest as f32 * apart.scale(block.stream);
            sum(all, &x.zip(&y, |x, y| (x * x + y * y).sqrt() * scale))
        })
    }

    fn first_route(&self, group: usize) -> Option<&Route> {
        self.router.route(self.router.first_leg(group)?)
    }

    /// The way that a group's route leads on its first leg, along each axis.
    pub fn bearings(&self, group: usize) -> [Field; 2] {
        let route = self.first_route(group);
        [0, 1].map(|axis| Field(self.each_tile(|tile| route.map_or(Tile::ZERO, |own| own.tiles[tile].aim[axis]))))
    }

    fn held_up_on(&self, tile: usize) -> Tile {
        let mut held = Tile::ZERO;
        if !self.people.tiles[tile].is_occupied() {
            return held;
        }
        for (block, moving) in self.router.moving(&self.site, &self.people, &self.walk_now(), tile) {
            held.add(&block.people().zip(&moving, |people, moving| (people - moving).max(0.0)));
        }
        self.site.floor.per_square_metre(tile, held)
    }

    fn stuck_on(&self, tile: usize) -> Tile {
        let mut stuck = Tile::ZERO;
        for block in &self.people.tiles[tile].blocks {
            if let Some(route) = self.router.route(block.stream) {
                let is_stuck = route.remaining.0[tile].map(|cost| f32::from(self.is_stuck(cost)));
                stuck.add(&block.people().times(&is_stuck));
            }
        }
        self.site.floor.per_square_metre(tile, stuck)
    }
}
