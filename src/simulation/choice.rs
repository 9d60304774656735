//! The choice between gates that can keep people waiting. Each costs a route as much as the wait there.
//!
//! The waits are found together with the choices: each is the longest that anyone who would choose that gate must
//! wait, if all do as the waits tell them. So nobody gains by changing, and no gate idles beside another's queue.

use std::sync::Arc;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::PlanRun;
use super::gates::Gate;
use super::way::Way;
use super::ways::Setting;
use crate::crowd::PEOPLE;
use crate::floor::eikonal::{self, Across, Link};
use crate::floor::lanes::{load, splat};
use crate::floor::{Field, Floor, SIDE, TILE_CELLS, Tile, vectors, way_down};
use crate::scenario::{Plan, Routing};

/// People who would gain less than this many seconds by either of two gates share themselves between both.
const INDIFFERENCE: f32 = 0.25;
/// Arrivals are counted in so many spans of time, each of at least a second.
const SPANS: usize = 64;
const ROUNDS: usize = 3;
const HALVINGS: usize = 20;
/// Fewer people than this in a cell make no queue.
pub const FEW: f32 = 1e-4;

/// One gate that can keep people waiting, or all the others together.
#[derive(Clone, Debug)]
pub struct Lane {
    pub gates: Vec<Gate>,
    /// The cost of the way to it as routes see it, in cells.
    distance: Arc<Field>,
    /// In seconds.
    pub wait: f32,
}

/// How a lane serves: so many at once, and then so many a second.
#[derive(Clone, Copy)]
pub struct Service {
    pub room: f32,
    pub rate: f32,
}

/// People in cells, and the seconds of their walk to each lane.
#[derive(Default)]
pub struct Choosers {
    pub people: Vec<f32>,
    pub walks: Vec<Vec<f32>>,
}

impl Lane {
    pub fn new(gates: Vec<Gate>, setting: Setting, links: &[Link]) -> Self {
        let mut lane = Self { gates, distance: Arc::default(), wait: 0.0 };
        lane.survey(setting, setting.cost, Across { links, ..Across::default() });
        lane
    }

    pub fn survey(&mut self, Setting { floor, gates, .. }: Setting, cost: &Field, across: Across) {
        let goals: Vec<_> = gates.cells_of(&self.gates).map(|cell| (cell, 0.0)).collect();
        eikonal::solve(floor, cost, &goals, across, Arc::make_mut(&mut self.distance));
    }

    /// The unit vector along the shortest way from each cell of a tile, or zero at its end.
    pub fn directions(&self, floor: &Floor, tile: usize) -> [Tile; 2] {
        let (distance, beyond) = (&self.distance.0[tile], eikonal::beyond(floor, &self.distance, tile));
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

impl Service {
    /// By Lindley's recursion, for so many arrivals in each span of so many seconds.
    fn longest_wait(self, arrivals: &[f32; SPANS], span: f32) -> f32 {
        let mut backlog = -self.room;
        let mut longest: f32 = 0.0;
        for people in arrivals {
            backlog += people;
            longest = longest.max(backlog);
            backlog = (backlog - self.rate * span).max(-self.room);
        }
        longest / self.rate
    }
}

/// The waits of one way's lanes.
struct Balance<'a> {
    services: &'a [Option<Service>],
    choosers: &'a Choosers,
    /// By lane, the arrivals of those who come by other ways.
    others: Vec<[f32; SPANS]>,
    span: f32,
}

fn span_of(walk: f32, span: f32) -> usize {
    ((walk / span) as usize).min(SPANS - 1)
}

/// The waits of lanes that nobody else comes to, from those that they had, and whether anyone chooses each.
pub fn balanced_waits(services: &[Option<Service>], choosers: &Choosers, mut waits: Vec<f32>) -> (Vec<f32>, Vec<bool>) {
    if choosers.people.is_empty() {
        return (vec![0.0; waits.len()], vec![false; waits.len()]);
    }
    let soonest = |index: usize| choosers.walks.iter().fold(f32::INFINITY, |least, walks| least.min(walks[index]));
    let arrivals = (0..choosers.people.len()).map(soonest).filter(|walk| walk.is_finite());
    let span = arrivals.fold(1.0, |most: f32, walk| most.max(2.0 * walk / SPANS as f32));
    let is_of_use = |lane: usize| choosers.walks[lane].iter().any(|walk| walk.is_finite());
    let services: Vec<Option<Service>> =
        (0..services.len()).map(|lane| services[lane].filter(|_| is_of_use(lane))).collect();
    waits.iter_mut().zip(&services).filter(|(_, service)| service.is_none()).for_each(|(wait, _)| *wait = 0.0);
    Balance { services: &services, choosers, others: vec![[0.0; SPANS]; waits.len()], span }.settle_all(&mut waits);
    let mut are_chosen = vec![false; waits.len()];
    for index in 0..choosers.people.len() {
        let time = |lane: &usize| choosers.walks[*lane][index] + waits[*lane];
        (0..waits.len())
            .min_by(|a, b| time(a).total_cmp(&time(b)))
            .filter(|lane| time(lane).is_finite())
            .into_iter()
            .for_each(|lane| are_chosen[lane] = true);
    }
    (waits, are_chosen)
}

impl Balance<'_> {
    fn settle_all(&self, waits: &mut [f32]) {
        let limited: Vec<usize> = (0..waits.len()).filter(|lane| self.services[*lane].is_some()).collect();
        for _ in (0..ROUNDS).take_while(|_| !limited.is_empty()) {
            // One at a time they could rise only by the walk between them, so first all move together.
            self.settle(waits, &limited);
            limited.iter().for_each(|lane| self.settle(waits, &[*lane]));
        }
    }

    /// Raises or lowers the waits of some lanes alike, until on the whole they are what their queues make them.
    fn settle(&self, waits: &mut [f32], some: &[usize]) {
        // For each cell: the best of these lanes, when people would reach it, and by how much it beats all others.
        let choice = |index: usize| {
            let time = |lane: &usize| self.choosers.walks[*lane][index] + waits[*lane];
            let own = *some.iter().min_by(|a, b| time(a).total_cmp(&time(b)))?;
            let rival = (0..waits.len()).filter(|lane| !some.contains(lane)).map(|lane| time(&lane));
            let lead = rival.fold(f32::INFINITY, f32::min) - time(&own);
            let span = span_of(self.choosers.walks[own][index], self.span);
            time(&own).is_finite().then_some((own, span, lead, self.choosers.people[index]))
        };
        let choices: Vec<_> = (0..self.choosers.people.len()).filter_map(choice).collect();
        let mut arrivals = self.others.clone();
        let mut shortfall = |rise: f32| {
            some.iter().for_each(|lane| arrivals[*lane] = self.others[*lane]);
            for &(lane, span, lead, people) in &choices {
                arrivals[lane][span] += people * (0.5 + (lead - rise) / (2.0 * INDIFFERENCE)).clamp(0.0, 1.0);
            }
            let of = |lane: &usize| {
                let service = self.services[*lane]?;
                let wait = service.longest_wait(&arrivals[*lane], self.span);
                Some([service.rate * (wait - (waits[*lane] + rise).max(0.0)), service.rate])
            };
            let [people, rate] =
                some.iter().filter_map(of).fold([0.0; 2], |sum, own| [sum[0] + own[0], sum[1] + own[1]]);
            people / rate
        };
        // The shortfall falls at least as fast as the waits rise, which brackets its zero.
        let least = -some.iter().map(|lane| waits[*lane]).fold(0.0, f32::max);
        let mut range = match shortfall(0.0) {
            gap if gap > 0.0 => [0.0, gap],
            gap if gap < 0.0 => [least, 0.0],
            _ => return,
        };
        for _ in 0..HALVINGS {
            let middle = (range[0] + range[1]) / 2.0;
            range[usize::from(shortfall(middle) <= 0.0)] = middle;
            if range[1] - range[0] < 0.01 {
                break;
            }
        }
        some.iter().for_each(|lane| waits[*lane] = (waits[*lane] + (range[0] + range[1]) / 2.0).max(0.0));
    }
}

/// The seconds that a cell of plain floor takes.
pub fn seconds_per_cell(Plan { model, .. }: &Plan, floor: &Floor) -> f32 {
    (floor.grid().lattice.spacing / (model.walking_speed() * model.quality.max(1e-3))) as f32
}

impl PlanRun {
    /// A stop without a rate serves as fast as those who wait in it make room.
    fn service(&self, gate: Gate) -> Option<Service> {
        if let Some(rate) = gate.rate(&self.plan) {
            return Some(Service { room: 0.0, rate: rate as f32 });
        }
        let Gate::Stop(stop) = gate else { return None };
        let visits = self.plan.groups.iter().flat_map(|group| &group.via);
        let visits = visits.filter(|visit| visit.stops().any(|name| *name == self.plan.stops[stop].name));
        let stay = visits.map(|visit| visit.end_of_wait(self.time) - self.time).fold(0.0, f64::max);
        let volume: f32 = self.gates[gate].cells.cells().map(|(cell, _)| self.floor.cells.volume[cell]).sum();
        let seats = f64::from(volume) * self.floor.cell_area() * self.queue_density_on(&self.gates[gate].cells);
        let room = (seats - self.lounges[stop].people).max(0.0) as f32;
        (stay > 0.0 && seats > 0.0).then(|| Service { room, rate: (seats / stay) as f32 })
    }

    fn choosers(&self) -> Vec<Choosers> {
        let ways = &self.ways.ways;
        let mut people: Vec<Vec<(usize, Tile)>> = vec![Vec::new(); ways.len()];
        for (tile, block) in self.people.blocks() {
            let Some(way) = self.ways.index(block.stream).filter(|way| !ways[*way].lanes.is_empty()) else { continue };
            match people[way].last_mut() {
                Some((last, sum)) if *last == tile => sum.add(&block.total(PEOPLE)),
                _ => people[way].push((tile, block.total(PEOPLE))),
            }
        }
        let per_cell = seconds_per_cell(&self.plan, &self.floor);
        let of_way = |(way, tiles): (&Way, Vec<(usize, Tile)>)| {
            let cells =
                tiles.iter().flat_map(|(tile, people)| (tile * TILE_CELLS..).zip(people.cells().iter().copied()));
            let (cells, people): (Vec<usize>, _) = cells.filter(|(_, people)| *people > FEW).unzip();
            let walks = way.lanes.iter().map(|lane| cells.iter().map(|cell| lane.distance[*cell] * per_cell).collect());
            Choosers { people, walks: walks.collect() }
        };
        ways.iter().zip(people).map(of_way).collect()
    }

    /// Brings the waits of every way's lanes up to date.
    pub(super) fn weigh_queues(&mut self) {
        if self.plan.model.routing == Routing::Straight || self.ways.ways.iter().all(|way| way.lanes.len() < 2) {
            return;
        }
        let choosers = self.choosers();
        let walks = choosers.iter().flat_map(|choosers| choosers.walks.iter().flatten());
        let span = walks.filter(|walk| walk.is_finite()).fold(1.0, |most: f32, walk| most.max(walk / SPANS as f32));
        for (index, own) in choosers.iter().enumerate().filter(|(_, own)| own.walks.len() > 1) {
            let lanes = &self.ways.ways[index].lanes;
            let services: Vec<_> = lanes.iter().map(|lane| self.service(lane.gates[0])).collect();
            let mut others = vec![[0.0; SPANS]; lanes.len()];
            for (_, (way, theirs)) in self.ways.ways.iter().zip(&choosers).enumerate().filter(|(way, _)| *way != index)
            {
                for (cell, people) in theirs.people.iter().enumerate() {
                    let time = |lane: &usize| theirs.walks[*lane][cell] + way.lanes[*lane].wait;
                    let Some(chosen) = (0..way.lanes.len()).min_by(|a, b| time(a).total_cmp(&time(b))) else {
                        continue;
                    };
                    if let Some(same) = lanes.iter().position(|lane| lane.gates == way.lanes[chosen].gates) {
                        others[same][span_of(theirs.walks[chosen][cell], span)] += people;
                    }
                }
            }
            let mut waits: Vec<f32> =
                lanes.iter().zip(&services).map(|(lane, service)| service.map_or(0.0, |_| lane.wait)).collect();
            Balance { services: &services, choosers: own, others, span }.settle_all(&mut waits);
            self.ways.ways[index].lanes.iter_mut().zip(waits).for_each(|(lane, wait)| lane.wait = wait);
        }
    }
}
