//! Counts at exits, lines and stops, and densities and speeds in measuring areas.

use super::Series;
use crate::crowd::{PEOPLE, People, Walk};
use crate::floor::{Crossing, Floor, Patch};
use crate::scenario::{Plan, Region};

/// The kinds of column in a series, in the order of the CSV file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gauge {
    Exit,
    Line,
    Stop,
    Queue,
    Density,
    Speed,
}

impl Gauge {
    pub fn prefix(self) -> &'static str {
        ["exit", "line", "stop", "queue", "density", "speed"][self as usize]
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
    lines: Vec<(usize, Vec<Crossing>)>,
    areas: Vec<([usize; 2], Patch)>,
}

impl Meters {
    /// Puts the meters where the plan has them. A count is kept by its name.
    pub fn arrange(&mut self, plan: &Plan, floor: &Floor, series: &mut Series) {
        self.exits = plan.exits.iter().map(|exit| series.column(Gauge::Exit, &exit.name)).collect();
        let line = |line: &crate::scenario::Line| {
            (series.column(Gauge::Line, &line.name), floor.cells.crossings(line.from, line.to))
        };
        self.lines = plan.lines.iter().map(line).collect();
        let mut pair = |gauges: [Gauge; 2], name: &str| gauges.map(|gauge| series.column(gauge, name));
        self.stops = plan.stops.iter().map(|stop| pair([Gauge::Stop, Gauge::Queue], &stop.name)).collect();
        let patch = |shape| floor.spread(&Region::of(shape).within(&floor.outline.open));
        self.areas = plan
            .areas
            .iter()
            .map(|area| (pair([Gauge::Density, Gauge::Speed], &area.name), patch(&area.shape)))
            .collect();
        self.counters.resize(series.columns.len(), Counter::default());
    }

    /// Adds those who crossed a line in the step just taken.
    pub fn count_crossings(&mut self, people: &People, during: [f64; 2]) {
        let flux = |face: &Crossing| people.outflow(face.cell, face.axis) - people.outflow(face.beyond, face.axis + 2);
        self.count_by(|face| flux(face).into(), during);
    }

    /// `flux` gives the net number who passed a face along its axis.
    pub fn count_by(&mut self, flux: impl Fn(&Crossing) -> f64, during: [f64; 2]) {
        for (column, crossings) in &self.lines {
            self.counters[*column].add(crossings.iter().map(|face| face.sign * flux(face)).sum(), during);
        }
    }

    /// `top_speed` is that of the fastest walkers, in m/s.
    pub fn read_areas(&mut self, people: &People, walk: &Walk, top_speed: f64) {
        for ([density, speed], patch) in &self.areas {
            let (mut cells, mut count, mut moving) = (0.0, 0.0, 0.0);
            for (tile, weights) in &patch.tiles {
                cells += walk.floor.cells.volume.0[*tile].times(weights).sum();
                count += people.total(*tile, PEOPLE).times(weights).sum();
                for [x, y] in people.momenta(walk, *tile) {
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
