//! One leg of an itinerary: the goals that end it, and how its route is found.

use std::sync::Arc;

use super::costs::Costs;
use super::crowding::Crowding;
use super::lane::Lane;
use super::staleness::{Basis, Due};
use super::tolls::Tolls;
use crate::floor::eikonal::{self, Across};
use crate::floor::{Field, Patch, Route, Sightlines};
use crate::scenario::{Region, Routing, Term};
use crate::simulation::site::{Goal, Site};

/// What tells one way from another.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Aim {
    /// Any of these ends it: the open exits that may be used, or a visit's stops.
    pub goals: Vec<Goal>,
    /// Those of them that can keep people waiting.
    pub limited: Vec<Goal>,
    /// The connectors that it does not use.
    pub avoided: Vec<usize>,
    pub tolls: Tolls,
    /// Where the goals only have to be passed, the way after them, so that people need not go out of theirs.
    pub then: Option<usize>,
}

impl Aim {
    /// What decides the connectors that it takes.
    pub fn habits(&self) -> (&[usize], &Tolls) {
        (&self.avoided, &self.tolls)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Way {
    pub(super) aim: Aim,
    /// Once it is followed, if any goal is limited.
    pub lanes: Vec<Lane>,
    /// Once it is followed, what is left of it from each cell on an empty floor, in cells of plain floor and with its tolls.
    pub distance: Option<Field>,
    /// In a building, the same without any connector.
    pub direct: Option<Field>,
    pub(super) basis: Basis,
    /// The refreshes since anyone needed it.
    pub(super) idle_for: u32,
    /// The tiles on which an exit has opened or closed since its route was found.
    pub(super) reshaped: Vec<usize>,
}

impl Way {
    pub(super) fn new(aim: Aim) -> Self {
        Self { aim, ..Self::default() }
    }

    pub fn goals(&self) -> &[Goal] {
        &self.aim.goals
    }

    pub fn tolls(&self) -> &Tolls {
        &self.aim.tolls
    }

    /// Drops all that has been found for it.
    pub(super) fn forget(&mut self) {
        *self = Self::new(std::mem::take(&mut self.aim));
    }

    pub(super) fn basis_now(
        &self,
        site: &Site,
        costs: &Costs,
        crowding: Option<&Crowding>,
        occupied: &[bool],
    ) -> Basis {
        // Lanes take turns at the head of their list.
        let mut lanes: Vec<&Lane> = self.lanes.iter().collect();
        lanes.sort_by_key(|lane| lane.goals[0]);
        let least = lanes.iter().map(|lane| lane.wait).fold(f32::INFINITY, f32::min);
        let rides = costs.links_with_waits(site, self.aim.habits()).into_iter().map(|link| link.cost);
        let waits = lanes.iter().map(|lane| (lane.wait - least) / site.seconds_per_cell()).chain(rides).collect();
        Basis { looks: crowding.map_or(0, |crowding| crowding.looks), waits, occupied: occupied.to_vec() }
    }

    /// Finds its lanes and its distances, unless it has them.
    pub(super) fn survey(&mut self, site: &Site, costs: &Costs) {
        if self.distance.is_some() {
            return;
        }
        let Aim { goals, limited, tolls, .. } = &self.aim;
        let (cost, links) = (costs.of_cells(site), costs.links(site, self.aim.habits()));
        let cells = tolls.ends(site, goals);
        let across = Across { links: &links, ..Across::default() };
        eikonal::solve(&site.floor, cost, &cells, across, self.distance.insert(Field::default()));
        if !links.is_empty() {
            eikonal::solve(&site.floor, cost, &cells, Across::default(), self.direct.insert(Field::default()));
        }
        if self.lanes.is_empty() && !limited.is_empty() {
            let free: Vec<Goal> = goals.iter().copied().filter(|goal| !limited.contains(goal)).collect();
            let sets = limited.iter().map(|goal| vec![*goal]).chain(Some(free).filter(|free| !free.is_empty()));
            let desks = limited.iter().filter(|goal| matches!(goal, Goal::Stop(_)) && site.rate(**goal).is_some());
            let desks = Patch::of(desks.flat_map(|goal| site.cells(*goal).cells()));
            let desks: Arc<[_]> = desks.tiles.iter().map(|(tile, weights)| (*tile, weights.above(0.0))).collect();
            self.lanes = sets.map(|set| Lane::new(set, desks.clone(), (site, tolls), cost, &links)).collect();
        }
    }

    fn goal_region(&self, Site { plan, floor, .. }: &Site) -> Region {
        Region::union_of(self.goals().iter().map(|goal| match *goal {
            Goal::Exit(exit) => floor.outline.exits[exit].clone(),
            Goal::Stop(stop) => {
                let stop = &plan.stops[stop];
                Region::of(&stop.shape).shifted(floor.decks[plan.storey_of(&stop.storey)].shift)
            }
        }))
    }

    /// What the paper's people would steer by, whatever the routing is.
    pub fn sightlines<'a>(&self, site: &'a Site, route: &Route) -> Sightlines<'a> {
        Sightlines::of(&site.floor, &self.goal_region(site), route, reference_length(site))
    }

    /// `cost` is that of each cell, with the crowd's if that counts.
    pub(super) fn solve(
        &self,
        route: &mut Route,
        (asleep, due): (&[bool], &Due),
        (site, costs): (&Site, &Costs),
        cost: &Field,
        then: Option<&Route>,
    ) {
        let Site { plan, floor, .. } = site;
        let links = costs.links_with_waits(site, self.aim.habits());
        let dead_ends = self.lanes.first().map_or(&[][..], |lane| &lane.desks);
        let across = Across { links: &links, asleep, dead_ends, holds_up_to: due.holds_up_to, needed: &due.needed };
        let mut cells = self.tolls().ends(site, self.goals());
        if plan.model.routing == Routing::Straight {
            return route.aim_straight(floor, &self.goal_region(site), &cells, across, reference_length(site));
        }
        let then = then.filter(|then| cells.iter().any(|(cell, _)| then.remaining[*cell].is_finite()));
        if let Some(then) = then {
            cells.iter_mut().for_each(|(cell, cost)| *cost += then.remaining[*cell]);
        } else if self.lanes.len() > 1 {
            let least = self.lanes.iter().map(|lane| lane.wait).fold(f32::INFINITY, f32::min);
            let with_wait = |lane: &Lane| -> Vec<_> {
                let wait = (lane.wait - least) / site.seconds_per_cell();
                self.tolls().ends(site, &lane.goals).into_iter().map(|(cell, toll)| (cell, wait + toll)).collect()
            };
            cells = self.lanes.iter().flat_map(with_wait).collect();
        }
        route.descend(floor, cost, &cells, across, then, plan.model.has(Term::Zigzag));
    }
}

/// The paper's D.
fn reference_length(site: &Site) -> f64 {
    site.plan.model.reference_length.unwrap_or_else(|| site.floor.diagonal())
}
