//! A group's preferences, as routes count them.
//!
//! A route cannot be paid for using something, or it would go up and down a stair for ever. So all the other ways pay.

use crate::scenario::{Connector, Group, Plan, Routing};
use crate::simulation::site::{Goal, Site};

/// A height that a preferred connector takes people to. Whoever passes it in the same direction by another one pays.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Level {
    connector: usize,
    /// 1 for the way down and -1 for the way up. Heights are multiplied by it, so that people always come from a greater one.
    sign: f64,
    height: f64,
    worth: f32,
}

/// Those of one leg, in cells of plain floor.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tolls {
    /// In order, the goals that cost more than the cheapest.
    goals: Vec<(Goal, f32)>,
    /// Those with the same sign and height stand together.
    levels: Vec<Level>,
}

/// The heights at which a group's people begin a leg.
fn starts(plan: &Plan, group: &Group, leg: usize) -> Vec<f64> {
    let mut storeys = Vec::new();
    let is_always_after_a_stop = group.via[..leg].iter().rev().any(|visit| {
        let stops = plan.stops.iter().filter(|stop| visit.share > 0.0 && visit.stops().any(|name| *name == stop.name));
        storeys.extend(stops.map(|stop| &stop.storey));
        visit.share == 1.0
    });
    if !is_always_after_a_stop {
        storeys.extend(group.crowds.iter().filter(|crowd| crowd.people > 0.0).map(|crowd| &crowd.storey));
        storeys.extend(group.sources.iter().filter(|source| source.people > 0.0).map(|source| &source.storey));
    }
    storeys.into_iter().map(|storey| plan.height(plan.storey_of(storey))).collect()
}

fn height_of(plan: &Plan, goal: Goal) -> f64 {
    plan.height(plan.storey_of(match goal {
        Goal::Exit(exit) => &plan.exits[exit].storey,
        Goal::Stop(stop) => &plan.stops[stop].storey,
    }))
}

/// Where people would get off a connector, if any can take it in that direction: as near to a goal as it goes. So a lift
/// counts once, however many storeys it passes.
fn getting_off(plan: &Plan, connector: Connector, sign: f64, (starts, goals): (&[f64], &[Goal])) -> Option<f64> {
    let landings = plan.heights_of(connector);
    let furthest = |heights: &[f64]| heights.iter().map(|height| sign * height).fold(f64::MIN, f64::max);
    let first = furthest(&landings).min(furthest(starts));
    let to_goal = |height: f64| {
        goals.iter().map(|goal| (sign * height_of(plan, *goal) - height).abs()).fold(f64::INFINITY, f64::min)
    };
    let ends = landings.iter().map(|height| sign * height).filter(|height| *height < first);
    ends.min_by(|a, b| to_goal(*a).total_cmp(&to_goal(*b)).then(b.total_cmp(a)))
}

impl Tolls {
    pub(super) fn of(site: &Site, group: &Group, leg: usize, goals: &[Goal]) -> Self {
        let plan = &*site.plan;
        if group.prefers.is_empty() || plan.model.routing == Routing::Straight {
            return Self::default();
        }
        let worth = |name: &String| group.preference(name).unwrap_or(0.0) as f32 / site.seconds_per_cell();
        let (starts, mut tolls) = (starts(plan, group, leg), Self::default());
        let is_wanted = |own: &Connector| worth(own.name()) > 0.0 && own.is_open() && !group.avoid.contains(own.name());
        for (connector, own) in plan.connectors().enumerate().filter(|(_, own)| is_wanted(own)) {
            tolls.levels.extend([1.0, -1.0].into_iter().filter_map(|sign| {
                let height = getting_off(plan, own, sign, (&starts, goals))?;
                Some(Level { connector, sign, height, worth: worth(own.name()) })
            }));
        }
        tolls.levels.sort_by(|a, b| a.sign.total_cmp(&b.sign).then(a.height.total_cmp(&b.height)));
        // Those who end their walk before a level have passed up its connector too.
        let cost = |goal: &Goal| {
            let missed = tolls.at_levels(None, |level| level.sign * height_of(plan, *goal) > level.height);
            missed - if let Goal::Exit(exit) = goal { worth(&plan.exits[*exit].name) } else { 0.0 }
        };
        let least = goals.iter().map(cost).fold(f32::INFINITY, f32::min);
        tolls.goals = goals.iter().map(|goal| (*goal, cost(goal) - least)).filter(|(_, toll)| *toll > 0.0).collect();
        tolls
    }

    /// At each level that counts, what the best connector is worth beyond the one that is taken.
    fn at_levels(&self, taken: Option<usize>, counts: impl Fn(&Level) -> bool) -> f32 {
        let rivals = self.levels.chunk_by(|a, b| (a.sign, a.height) == (b.sign, b.height));
        rivals.filter(|rivals| counts(&rivals[0])).fold(0.0, |sum, rivals| {
            let own = rivals.iter().find(|level| Some(level.connector) == taken).map_or(0.0, |level| level.worth);
            sum + rivals.iter().map(|level| level.worth).fold(0.0, f32::max) - own
        })
    }

    /// For a ride between two heights.
    pub(super) fn on_ride(&self, connector: usize, [from, to]: [f64; 2]) -> f32 {
        self.at_levels(Some(connector), |level| level.sign * from > level.height && level.sign * to <= level.height)
    }

    pub fn at(&self, goal: Goal) -> f32 {
        self.goals.binary_search_by_key(&goal, |(own, _)| *own).map_or(0.0, |place| self.goals[place].1)
    }

    /// At any goal.
    pub fn highest(&self) -> f32 {
        self.goals.iter().fold(0.0, |most, (_, toll)| toll.max(most))
    }

    /// The cells of some goals, each with the cost of ending there.
    pub fn ends(&self, site: &Site, goals: &[Goal]) -> Vec<(usize, f32)> {
        let of = |goal: &Goal| {
            let toll = self.at(*goal);
            site.cells(*goal).cells().map(move |(cell, _)| (cell, toll))
        };
        goals.iter().flat_map(of).collect()
    }
}
