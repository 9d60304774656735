//! Finds the cells of the queues before busy exits and stops.

use super::Service;
use super::cells::{Cells, cells_of, upstream};
use super::fullness::Fullness;
use crate::crowd::{People, Stream};
use crate::floor::flood::{in_both, without};
use crate::simulation::itinerary::{Shares, Stage, onward};
use crate::simulation::routing::Router;
use crate::simulation::setting::Setting;
use crate::simulation::site::{Goal, Site};

/// Where a walking stream's people go straight on to from their goal. None do after a stay or an exit.
pub fn straight_on(site: &Site, stream: Stream) -> Shares {
    let leg = Stage::of(stream).leg();
    let is_passed = site.plan.groups[stream.group].via.get(leg).is_some_and(|visit| visit.end_of_wait(0.0) == 0.0);
    if is_passed { onward(&site.plan, stream, leg + 1) } else { Shares::new() }
}

/// Where one way's people queue.
#[derive(Clone, Default)]
pub struct Queue {
    pub cells: Cells,
    /// The rest of the crowd that it is part of, where the route leads elsewhere.
    pub fringe: Cells,
}

struct Tracing<'a, 'b> {
    service: &'a Service,
    site: &'a Site,
    time: f64,
    router: &'a Router,
    fullness: &'a mut Fullness<'b>,
    /// In order: each way that anyone is on, with each that they go straight on to.
    steps: Vec<(usize, usize)>,
    /// By way, once it has been taken up.
    queues: Vec<Option<Queue>>,
}

impl Service {
    fn keeps_order(&self, site: &Site, goal: Goal, time: f64) -> bool {
        let has_seats = matches!(goal, Goal::Stop(stop) if site.plan.stops[stop].holds.is_some());
        let server = self.server(goal);
        server.is_busy
            || ((has_seats || site.rate(goal).is_some()) && server.was_busy(time, site.constants().order_lasts))
    }

    pub(super) fn may_have_queues(&self, site: &Site, time: f64) -> bool {
        let mut servers = self.exits.iter().map(|exit| &exit.server).chain(self.stops.iter().map(|stop| &stop.server));
        servers.any(|server| server.was_busy(time, site.constants().order_lasts))
    }

    /// By way, the cells in which its people queue for an exit or a stop, be that their own or a later one.
    pub(super) fn trace_queues(
        &self,
        setting: Setting,
        (people, router): (&People, &Router),
        fullness: &mut Fullness,
    ) -> Vec<Queue> {
        let (site, time) = (setting.site, setting.time());
        let mut streams: Vec<Stream> = people.blocks().map(|(_, block)| block.stream).collect();
        streams.sort_unstable();
        streams.dedup();
        let ways = streams.into_iter().filter_map(|stream| Some((router.way_index(stream)?, stream)));
        let steps_from = |(way, stream): (usize, Stream)| {
            straight_on(site, stream).into_iter().filter_map(move |(next, _)| Some((way, router.way_index(next)?)))
        };
        let mut steps: Vec<_> = ways.clone().flat_map(steps_from).collect();
        steps.sort_unstable();
        steps.dedup();
        let queues = vec![None; router.ways().len()];
        let mut tracing = Tracing { service: self, site, time, router, fullness, steps, queues };
        ways.for_each(|(way, _)| tracing.trace(way));
        tracing.queues.into_iter().map(Option::unwrap_or_default).collect()
    }
}

impl Tracing<'_, '_> {
    /// A queue is the crowd that reaches without a break from a busy goal, so one at a door on the way is left alone.
    /// Where people have somewhere else to go, it is only the part of that crowd which walks towards it.
    fn trace(&mut self, way: usize) {
        let (site, router) = (self.site, self.router);
        let Some(route) = router.routes()[way].as_ref().filter(|_| self.queues[way].is_none()) else { return };
        // Two groups may take the same two ways in opposite orders.
        self.queues[way] = Some(Queue::default());
        let (busy, free): (Vec<Goal>, Vec<Goal>) =
            router.ways()[way].goals().iter().partition(|goal| self.service.keeps_order(site, **goal, self.time));
        let mut heads: Vec<_> = busy.iter().flat_map(|goal| cells_of(site.cells(*goal))).collect();
        for step in self.steps.partition_point(|step| step.0 < way)..self.steps.partition_point(|step| step.0 <= way) {
            let next = self.steps[step].1;
            self.trace(next);
            // A later queue goes on through the goals that it has reached.
            if let Some(later) = self.queues[next].as_ref().filter(|later| later.cells.tiles().next().is_some()) {
                let cells = free.iter().flat_map(|goal| cells_of(site.cells(*goal)));
                heads.extend(cells.map(|(tile, cells)| (tile, in_both(&cells, later.cells.on(tile)))));
            }
        }
        let crowd = site.floor.flood(heads.clone(), |tile| self.fullness.crowded(tile)).into_iter();
        self.queues[way] = Some(if free.is_empty() {
            Queue { cells: crowd.collect(), fringe: Cells::default() }
        } else {
            let cells = upstream(&site.floor, route, heads, |tile| self.fullness.crowded(tile));
            Queue { fringe: crowd.map(|(tile, all)| (tile, without(&all, cells.on(tile)))).collect(), cells }
        });
    }
}
