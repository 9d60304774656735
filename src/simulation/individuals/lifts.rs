//! Individuals in lifts. They call the car by lining up at a landing, and it counts them as it counts the density.

use super::person::{Activity, Post};
use super::state::{Individuals, World};
use crate::scenario::Connector;

impl Individuals {
    /// The places in a lift's car, while it is open at a landing.
    pub(super) fn room_in_lift(&self, world: &World, landing: usize) -> f64 {
        let site = world.setting.site;
        let connector = site.floor.landings[landing].connector;
        let landings = site.floor.landings_of(connector);
        let (Some(Connector::Lift(lift)), Some(car)) =
            (site.plan.connectors().nth(connector), world.connectors.car(connector))
        else {
            return 0.0;
        };
        let individuals: f64 = landings.clone().map(|own| self.weight_aboard(own)).sum();
        let room = lift.people.max(1.0) - individuals - world.connectors.density_aboard(connector);
        if car.open_at == Some(landing - landings.start) { room } else { 0.0 }
    }

    pub(super) fn step_out_of_lifts(&mut self, world: &mut World) {
        let (floor, time, step) =
            (&world.setting.site.floor, world.setting.during.from, world.setting.during.seconds());
        for from in 0..self.aboard.len() {
            let connector = floor.landings[from].connector;
            let car = world.connectors.car(connector).filter(|_| !self.aboard[from].is_empty());
            let Some(open_at) = car.and_then(|car| car.open_at).map(|at| floor.landings_of(connector).start + at)
            else {
                continue;
            };
            let mut riders = std::mem::take(&mut self.aboard[from]);
            riders.retain(|&index| {
                let is_there = matches!(self.all[index].activity, Activity::Riding { to, .. } if to == open_at);
                let is_clear = self.lines.entry(Post::Landing(open_at)).or_default().clear_at <= time;
                let steps_out = is_there && is_clear && self.may_alight(world, index, open_at);
                if steps_out {
                    // A full car empties in half of its stop, which leaves the other half to fill it.
                    if let Some(Connector::Lift(lift)) = world.setting.site.plan.connectors().nth(connector) {
                        self.lines.entry(Post::Landing(open_at)).or_default().clear_at =
                            time + lift.stop_time / (2.0 * lift.people) - step;
                    }
                    self.alight(world, index, open_at, time);
                }
                !steps_out
            });
            self.aboard[from] = riders;
        }
    }

    /// Tells each lift who is in it and who waits for it.
    pub(super) fn call_lifts(&self, world: &mut World) {
        let site = world.setting.site;
        for (connector, _) in site.plan.connectors().enumerate().filter(|(_, own)| matches!(own, Connector::Lift(_))) {
            let landings = site.floor.landings_of(connector);
            let mut bound = vec![0.0; landings.len()];
            for rider in
                self.aboard.get(landings.clone()).into_iter().flatten().flatten().map(|rider| &self.all[*rider])
            {
                if let Activity::Riding { to, .. } = rider.activity {
                    bound[to - landings.start] += rider.weight();
                }
            }
            let call = |landing: usize| {
                let first = &self.all[*self.lines.get(&Post::Landing(landing))?.members.front()?];
                let ride = world.walkers.router().route(first.stream)?.rides[landing]?;
                // Even the last half of a person calls a lift.
                Some((self.line_weight(Post::Landing(landing)).max(1.0), ride.to - landings.start))
            };
            let calls: Vec<(f64, usize)> = landings.clone().map(|landing| call(landing).unwrap_or_default()).collect();
            world.connectors.tell_lift(connector, &bound, &calls);
        }
    }
}
