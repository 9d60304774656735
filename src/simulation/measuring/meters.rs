//! Counts at exits, lines, stops and connectors, and densities and speeds in measuring areas.

use std::collections::BTreeMap;

use super::count::Everyone;
use super::counter::Counter;
use super::facilities::{Call, FacilityMeter};
use super::lines::Lines;
use super::waits::{Queue, Waits};
use super::{AIR_COLUMNS, Gauge, Series};
use crate::crowd::{People, Stream, Walk};
use crate::floor::Patch;
use crate::scenario::{Area, Connector, Region, Stop};
use crate::simulation::breathing::Breathing;
use crate::simulation::log::Log;
use crate::simulation::setting::Interval;
use crate::simulation::site::Site;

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
    pub each_way: BTreeMap<usize, [Counter; 2]>,
    pub walked_in: BTreeMap<usize, Counter>,
    /// By the column of a stop's count.
    pub queues: BTreeMap<usize, Queue>,
    pub facilities: Vec<FacilityMeter>,
    /// Of all facilities, in order.
    pub calls: Log<Call>,
    /// By stop, the most people who could walk into it in a second.
    most_inflow: Vec<f64>,
    line_columns: Vec<usize>,
    pub(super) lines: Lines,
    areas: Vec<([usize; 2], Patch)>,
    /// With air, the columns of `AIR_COLUMNS` and then of each area's CO₂.
    air: Vec<usize>,
}

impl Meters {
    /// Puts the meters where the plan has them. A count is kept by its name.
    pub(super) fn arrange(&mut self, site: &Site, series: &mut Series) {
        let Site { plan, floor, .. } = site;
        series.clock = plan.clock;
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
            |stop: &Stop| Region::of(&stop.shape).perimeter() * site.constants().doorway_flow * site.speeds.fastest;
        self.most_inflow = plan.stops.iter().map(most_inflow).collect();
        let mut pair = |gauges: [Gauge; 2], name: &str| gauges.map(|gauge| series.column(gauge, name));
        self.stops = plan.stops.iter().map(|stop| pair([Gauge::Stop, Gauge::Queue], &stop.name)).collect();
        let patch = |area: &Area| floor.spread(&floor.decks[plan.storey_of(&area.storey)].open_part(&area.shape));
        self.areas =
            plan.areas.iter().map(|area| (pair([Gauge::Density, Gauge::Speed], &area.name), patch(area))).collect();
        self.facilities.clear();
        for (index, facility) in plan.facilities.iter().enumerate() {
            let [queue, wait] = pair([Gauge::FacilityQueue, Gauge::FacilityWait], &facility.name);
            let own = self.stops.iter().zip(&site.facilities).filter(|(_, own)| **own == Some(index));
            let meter =
                FacilityMeter { queue, wait, stops: own.map(|(columns, _)| *columns).collect(), seen: [0.0; 2] };
            self.facilities.push(FacilityMeter { seen: self.waits_of(&meter).sums(), ..meter });
        }
        let of_air = AIR_COLUMNS.map(|name| (Gauge::Air, name)).into_iter();
        let of_air =
            of_air.chain(plan.areas.iter().map(|area| (Gauge::Co2, &*area.name))).filter(|_| plan.air.is_some());
        self.air = of_air.map(|(gauge, name)| series.column(gauge, name)).collect();
        self.counters.resize(series.columns.len(), Counter::default());
    }

    pub fn waits_of(&self, facility: &FacilityMeter) -> Waits {
        let queues = facility.stops.iter().filter_map(|[served, _]| self.queues.get(served));
        queues.fold(Waits::default(), |all, queue| all.join(&queue.waits))
    }

    pub(super) fn read_air(&mut self, breathing: &Breathing, mean_dose: f64) {
        let readings = [breathing.highest_co2, mean_dose].into_iter().chain(breathing.co2_in_areas.iter().copied());
        self.air.iter().zip(readings).for_each(|(column, reading)| self.counters[*column].total = reading);
    }

    /// Their stops must have been read.
    pub(super) fn read_facilities(&mut self) {
        for meter in &mut self.facilities {
            let queue = meter.stops.iter().fold(0.0, |sum, [_, queue]| sum + self.counters[*queue].total);
            let waits: Vec<&Waits> =
                meter.stops.iter().filter_map(|[own, _]| Some(&self.queues.get(own)?.waits)).collect();
            let wait = meter.recent_wait(waits.into_iter(), queue, self.counters[meter.wait].total);
            (self.counters[meter.queue].total, self.counters[meter.wait].total) = (queue, wait);
        }
    }

    /// Adds those who crossed a line in the step just taken.
    pub(super) fn count_crossings(&mut self, people: &People, walk: &Walk, during: Interval) {
        for tile in self.lines.tiles.clone() {
            for block in people.tiles[tile]
                .blocks
                .iter()
                .filter(|block| walk.is_walking(block.stream) && !block.stream.is_shadow())
            {
                block.outflow.iter().for_each(|outflow| self.lines.note(tile, block.stream, outflow));
            }
        }
        for (line, way, people) in self.lines.take_steps() {
            let (column, now) = (self.line_columns[line], Interval::at(during.to));
            self.counters[column].add(if way == 0 { people } else { -people }, now);
            self.each_way.entry(column).or_default()[way].add(people, now);
        }
        for (column, [forward, backward]) in self.line_columns.iter().zip(self.lines.take(self.line_columns.len())) {
            self.counters[*column].add(forward - backward, during);
            let counters = self.each_way.entry(*column).or_default();
            counters.iter_mut().zip([forward, backward]).for_each(|(counter, people)| counter.add(people, during));
        }
    }

    /// A crowd that was in the stop already is served at once, and is no flow.
    pub(super) fn count_served(&mut self, stop: usize, people: f64, during: Interval) {
        let [column, _] = self.stops[stop];
        self.counters[column].add(people, during);
        if people <= self.most_inflow[stop] * during.seconds() || during.seconds() == 0.0 {
            self.walked_in.entry(column).or_default().add(people, during);
        }
    }

    pub(super) fn queue_of(&mut self, stop: usize) -> &mut Queue {
        self.queues.entry(self.stops[stop][0]).or_default()
    }

    pub(super) fn read_areas(&mut self, Everyone { site, people, individuals, .. }: Everyone, walk: &Walk) {
        let (floor, reach) = (walk.floor, site.constants().personal_reach);
        for (([density, speed], patch), area) in self.areas.iter().zip(&site.plan.areas) {
            let (mut cells, mut count, mut moving) = (0.0, 0.0, 0.0);
            let (near, shift) =
                (area.shape.bounds().grown(reach), floor.decks[site.plan.storey_of(&area.storey)].shift);
            let apart = individuals.spread(site, |person| {
                let is_near = !person.is_in_crowd() && near.contains(floor.point_of(person.position) - shift);
                is_near.then(|| [person.weight(), person.weight() * person.velocity.length()])
            });
            for (tile, weights) in &patch.tiles {
                cells += floor.cells.volume.0[*tile].times(weights).sum();
                count += people.sum_on(*tile, None, |stream| stream != Stream::BYSTANDERS).times(weights).sum();
                for (_, [x, y]) in people.momenta(walk, *tile, |_| true) {
                    let mut squares = x.times(&x);
                    squares.add(&y.times(&y));
                    moving += site.speeds.fastest * squares.map(f32::sqrt).times(weights).sum();
                }
                if let Some([own, speeds]) = apart.get(tile) {
                    (count, moving) = (count + own.times(weights).sum(), moving + speeds.times(weights).sum());
                }
            }
            self.counters[*density].total = if cells > 0.0 { count / (cells * walk.floor.cell_area()) } else { 0.0 };
            self.counters[*speed].total = if count > 0.01 { moving / count } else { 0.0 };
        }
    }
}
