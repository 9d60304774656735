//! Stops on a group's way: serving at a rate, and waiting.

use std::collections::{BTreeMap, VecDeque};

use super::PlanRun;
use super::arrivals::total;
use super::plan_run::tally;
use super::queues::queue_density;
use super::ways::Goal;
use crate::contagion::Tally;
use crate::crowd::{PEOPLE, Stream};
use crate::floor::{Patch, Tile};
use crate::scenario::Visit;

#[derive(Clone, Debug, Default)]
pub struct Stops {
    /// By stop: the cells in which people have reached it.
    pub targets: Vec<Patch>,
    /// By stop: whether it turned anyone away in the last step.
    pub is_busy: Vec<bool>,
    /// For each waiting stream, when its people came, in order.
    pub waiting: BTreeMap<Stream, VecDeque<(f64, f64)>>,
}

impl Stops {
    pub fn people_waiting(&self) -> f64 {
        self.waiting.values().flatten().map(|(_, people)| people).sum()
    }
}

fn end_of_wait(visit: &Visit, arrival: f64) -> f64 {
    (arrival + visit.wait).max(visit.until)
}

impl PlanRun {
    pub(super) fn serve_stops(&mut self, during: [f64; 2]) {
        self.end_waits();
        self.shuffle_queues(during);
        for stop in 0..self.plan.stops.len() {
            let target = std::mem::take(&mut self.stops.targets[stop]);
            let served = self.serve(stop, &target, during[1] - during[0]);
            self.meters.counters[self.meters.stops[stop][0]].add(served, during);
            self.stops.targets[stop] = target;
        }
    }

    fn visit(&self, stream: Stream) -> &Visit {
        &self.plan.groups[stream.group].via[stream.stage / 2]
    }

    /// Serves the same share of everyone who has reached the stop, and returns their number.
    fn serve(&mut self, stop: usize, target: &Patch, seconds: f64) -> f64 {
        let present =
            target.tiles.iter().flat_map(|(tile, _)| &self.people.tiles[*tile].blocks).map(|block| block.stream);
        let mut streams: Vec<Stream> =
            present.filter(|stream| self.ways.goal(*stream) == Some(&Goal::Stop(stop))).collect();
        streams.sort_unstable();
        streams.dedup();
        let counts: Vec<f64> = streams.iter().map(|stream| self.people.count(*stream, target)).collect();
        let capacity = self.plan.stops[stop].per_minute.map_or(f64::INFINITY, |rate| rate / 60.0 * seconds);
        let share = (capacity / counts.iter().sum::<f64>().max(1e-30)).min(1.0);
        self.stops.is_busy[stop] = share < 1.0;
        let mut served = 0.0;
        for (stream, count) in streams.into_iter().zip(counts).filter(|(_, count)| *count > 0.0) {
            if end_of_wait(self.visit(stream), self.time) > self.time {
                served += self.seat(stop, target, stream, [count, share]);
                continue;
            }
            for (tile, cells) in &target.tiles {
                if let Some(load) = self.people.take(*tile, stream, &cells.map(|cell| cell * share as f32)) {
                    self.pass_on(*tile, Stream { stage: stream.stage + 2, ..stream }, &load);
                    served += load[PEOPLE].sum();
                }
            }
        }
        served
    }

    /// Those who are to wait spread over the stop at once, as far as it has room.
    fn seat(&mut self, stop: usize, target: &Patch, stream: Stream, [count, share]: [f64; 2]) -> f64 {
        let room = self.room(target, queue_density(&self.plan.model));
        let fitting = (total(&room) / count).min(share);
        self.stops.is_busy[stop] |= fitting < 1.0;
        let take =
            |(tile, cells): &(usize, Tile)| self.people.take(*tile, stream, &cells.map(|cell| cell * fitting as f32));
        let seated: Tally = target.tiles.iter().filter_map(take).map(|load| tally(&load)).sum();
        if seated.people > 0.0 {
            let waiting = Stream { stage: stream.stage + 1, ..stream };
            self.distribute(seated, &room, waiting, None);
            let arrivals = self.stops.waiting.entry(waiting).or_default();
            match arrivals.back_mut() {
                Some((_, people)) if seated.people < 1e-6 => *people += seated.people,
                _ => arrivals.push_back((self.time, seated.people)),
            }
        }
        seated.people
    }

    fn end_waits(&mut self) {
        let mut waiting = std::mem::take(&mut self.stops.waiting);
        for (&stream, arrivals) in &mut waiting {
            let visit = self.visit(stream);
            let due = arrivals.partition_point(|(arrival, _)| end_of_wait(visit, *arrival) <= self.time + 1e-9);
            if due == 0 {
                continue;
            }
            let leaving: f64 = arrivals.drain(..due).map(|(_, people)| people).sum();
            let shares =
                Tile::filled((leaving / arrivals.iter().fold(leaving, |sum, (_, people)| sum + people)) as f32);
            for tile in 0..self.people.tiles.len() {
                if let Some(load) = self.people.take(tile, stream, &shares) {
                    self.pass_on(tile, Stream { stage: stream.stage + 1, ..stream }, &load);
                }
            }
        }
        waiting.retain(|_, arrivals| !arrivals.is_empty());
        self.stops.waiting = waiting;
    }
}
