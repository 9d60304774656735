//! Stops serve those who reach them. Nobody moves in doing so: people only pass from one stream to the next.

use super::PlanRun;
use super::gates::Gate;
use super::itinerary::{Shares, Stage, onward};
use crate::crowd::Stream;
use crate::floor::Tile;

impl PlanRun {
    pub(super) fn serve_stops(&mut self, during: [f64; 2]) {
        for stop in 0..self.plan.stops.len() {
            let (streams, share) = self.callers(Gate::Stop(stop), during[1] - during[0], f64::INFINITY);
            let cells = std::mem::take(&mut self.gates.stops[stop].cells);
            let mut served = 0.0;
            for stream in streams {
                let Stage::Walking { leg } = Stage::of(stream) else { continue };
                let is_staying = self.plan.groups[stream.group].via[leg].end_of_wait(self.time) > self.time;
                let waiting = Stage::Waiting { leg }.stream(stream.group, stream.part);
                let next = if is_staying { [(waiting, 1.0)][..].into() } else { onward(&self.plan, stream, leg + 1) };
                let mut people = 0.0;
                for (tile, cells) in &cells.tiles {
                    if self.people.block(*tile, stream).is_none() {
                        continue;
                    }
                    let mut shares = cells.map(|cell| cell * share);
                    // Those who only cross a full lounge on their way to another do not sit down in it.
                    if let Some(route) = self.ways.route(stream).filter(|_| is_staying && self.lounges[stop].is_full) {
                        shares =
                            shares.zip(&route.tiles[*tile].pace, |share, pace| if pace > 0.0 { 0.0 } else { share });
                    }
                    people += self.pass_on(*tile, stream, &shares, &next);
                }
                if is_staying {
                    self.pauses.begin(waiting, self.time, people);
                }
                served += people;
            }
            self.gates.stops[stop].cells = cells;
            if self.lounges[stop].is_full {
                self.gates.stops[stop].note_busy(self.time);
            }
            self.meters.count_served(stop, served, during);
        }
    }

    /// Gives a share of each cell's people of a stream to others, headings and all, and returns their number.
    pub(super) fn pass_on(&mut self, tile: usize, stream: Stream, shares: &Tile, next: &Shares) -> f64 {
        if self.people.block(tile, stream).is_none() {
            return 0.0;
        }
        next.iter().for_each(|(stream, _)| self.prepare_route(*stream));
        self.people.transfer(tile, stream, shares, next)
    }
}
