//! Counts at exits, lines and stops, and densities and speeds in measuring areas.

use std::collections::BTreeMap;

use super::Series;
use super::lines::Lines;
use crate::crowd::{PEOPLE, People, Walk};
use crate::floor::{Floor, Patch};
use crate::scenario::{Area, Connector, Plan, Region, Stop};

/// The kinds of column in a series, in the order of the CSV file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gauge {
    Exit,
    Line,
    Stop,
    Queue,
    Density,
    Speed,
    Stair,
    Escalator,
    Lift,
    Storey,
}

impl Gauge {
    pub fn prefix(self) -> &'static str {
        ["exit", "line", "stop", "queue", "density", "speed", "stair", "escalator", "lift", "storey"][self as usize]
    }
}

/// A running count, with enough of its past to tell when it passed any value.
#[derive(Clone, Debug, Default)]
pub struct Counter {
    pub total: f64,
    past: Vec<(f64, f64)>,
}

impl Counter {
    /// Counts people who passed between two times.
    pub fn add(&mut self, people: f64, [from, to]: [f64; 2]) {
        let (noted_at, noted) = self.past.last().copied().unwrap_or((-1.0, 0.0));
        let before = self.total;
        self.total += people;
        if (self.total - noted).abs() >= 0.005_f64.max(self.total.abs() * 1e-3) {
            if noted_at < from {
                self.past.push((from, before));
            }
            self.past.push((to, self.total));
        }
    }

    /// When the count first came as far from zero as `people`.
    pub fn time_of(&self, people: f64) -> Option<f64> {
        let after = self.past.iter().position(|(_, count)| count / people >= 1.0)?;
        let ((t0, n0), (t1, n1)) = (self.past[after.saturating_sub(1)], self.past[after]);
        Some(if n1 == n0 { t1 } else { t0 + (t1 - t0) * (people - n0) / (n1 - n0) })
    }

    /// People per second between the 10% and the 90% person; zero if next to nobody has passed.
    pub fn flow(&self) -> f64 {
        match [0.1, 0.9].map(|share| self.time_of(share * self.total)) {
            [Some(first), Some(last)] if last > first && self.total.abs() > 0.25 => 0.8 * self.total / (last - first),
            _ => 0.0,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Meters {
    /// By column of the series. Those that are not counts hold their latest reading as the total.
    pub counters: Vec<Counter>,
    /// The columns of the plan's exits, and of its stops' counts and queues.
    pub exits: Vec<usize>,
    pub stops: Vec<[usize; 2]>,
    /// The columns of its connectors, and with several storeys, of those.
    pub connectors: Vec<usize>,
    pub storeys: Vec<usize>,
    /// By column: those who have crossed a line forwards and backwards, and those who have walked into a stop.
    pub each_way: BTreeMap<usize, [f64; 2]>,
    pub walked_in: BTreeMap<usize, Counter>,
    /// By stop, the most people who could walk into it in a second.
    most_inflow: Vec<f64>,
    line_columns: Vec<usize>,
    pub lines: Lines,
    areas: Vec<([usize; 2], Patch)>,
}

impl Meters {
    /// Puts the meters where the plan has them. A count is kept by its name.
    pub fn arrange(&mut self, plan: &Plan, floor: &Floor, series: &mut Series) {
        self.exits = plan.exits.iter().map(|exit| series.column(Gauge::Exit, &exit.name)).collect();
        self.line_columns = plan.lines.iter().map(|line| series.column(Gauge::Line, &line.name)).collect();
        self.lines = Lines::new(plan, floor);
        let gauge = |connector: Connector| match connector {
            Connector::Stair(_) => Gauge::Stair,
            Connector::Escalator(_) => Gauge::Escalator,
            Connector::Lift(_) => Gauge::Lift,
        };
        self.connectors =
            plan.connectors().map(|connector| series.column(gauge(connector), connector.name())).collect();
        let storeys = plan.storey_names().filter(|_| !plan.storeys.is_empty());
        self.storeys = storeys.map(|name| series.column(Gauge::Storey, name)).collect();
        let most_inflow =
            |stop: &Stop| Region::of(&stop.shape).perimeter() * crate::fitted::DOORWAY_FLOW * plan.top_speed();
        self.most_inflow = plan.stops.iter().map(most_inflow).collect();
        let mut pair = |gauges: [Gauge; 2], name: &str| gauges.map(|gauge| series.column(gauge, name));
        self.stops = plan.stops.iter().map(|stop| pair([Gauge::Stop, Gauge::Queue], &stop.name)).collect();
        let patch = |area: &Area| floor.spread(&floor.decks[plan.storey_of(&area.storey)].open_part(&area.shape));
        self.areas =
            plan.areas.iter().map(|area| (pair([Gauge::Density, Gauge::Speed], &area.name), patch(area))).collect();
        self.counters.resize(series.columns.len(), Counter::default());
    }

    /// Adds those who crossed a line in the step just taken.
    pub fn count_crossings(&mut self, people: &People, walk: &Walk, during: [f64; 2]) {
        for tile in self.lines.tiles.clone() {
            for block in people.tiles[tile].blocks.iter().filter(|block| walk.is_walking(block.stream)) {
                block.outflow.iter().for_each(|outflow| self.lines.note(tile, block.stream, outflow));
            }
        }
        for (column, [forward, backward]) in self.line_columns.iter().zip(self.lines.take(self.line_columns.len())) {
            self.counters[*column].add(forward - backward, during);
            let so_far = self.each_way.entry(*column).or_default();
            *so_far = [so_far[0] + forward, so_far[1] + backward];
        }
    }

    /// A crowd that was in the stop already is served at once, and is no flow.
    pub fn count_served(&mut self, stop: usize, people: f64, during: [f64; 2]) {
        let [column, _] = self.stops[stop];
        self.counters[column].add(people, during);
        if people <= self.most_inflow[stop] * (during[1] - during[0]) {
            self.walked_in.entry(column).or_default().add(people, during);
        }
    }

    /// `top_speed` is that of the fastest walkers, in m/s.
    pub fn read_areas(&mut self, people: &People, walk: &Walk, top_speed: f64) {
        for ([density, speed], patch) in &self.areas {
            let (mut cells, mut count, mut moving) = (0.0, 0.0, 0.0);
            for (tile, weights) in &patch.tiles {
                cells += walk.floor.cells.volume.0[*tile].times(weights).sum();
                count += people.total(*tile, PEOPLE).times(weights).sum();
                for (_, [x, y]) in people.momenta(walk, *tile, |_| true) {
                    let mut squares = x.times(&x);
                    squares.add(&y.times(&y));
                    moving += squares.map(f32::sqrt).times(weights).sum();
                }
            }
            self.counters[*density].total = if cells > 0.0 { count / (cells * walk.floor.cell_area()) } else { 0.0 };
            self.counters[*speed].total = if count > 0.01 { top_speed * moving / count } else { 0.0 };
        }
    }
}
