//! Finds people who cannot get where they are going, before they try.

use super::Router;
use super::router::goals_of;
use super::tolls::Tolls;
use crate::floor::eikonal::{self, Across};
use crate::floor::{Field, Patch};
use crate::scenario::{Group, Problem, Routing, people};
use crate::simulation::itinerary::Stage;
use crate::simulation::site::{Goal, Site};

fn goal_in_words(group: &Group, leg: usize) -> String {
    match group.via.get(leg) {
        None => "an exit".to_owned(),
        Some(visit) if visit.any.is_empty() => format!("the stop `{}`", visit.stop),
        Some(visit) => format!("any of the stops `{}`", visit.any.join("`, `")),
    }
}

/// The legs that anyone walks.
fn legs(group: &Group) -> impl Iterator<Item = usize> {
    (0..=group.via.len()).filter(|leg| group.via.get(*leg).is_none_or(|visit| visit.share > 0.0))
}

fn warning_at(site: &Site, cell: usize, key: String, cause: String) -> Problem {
    let (storey, place) = site.floor.as_drawn(site.floor.grid().center(cell));
    Problem::warning(key, cause).at(place).on(storey)
}

impl Router {
    /// Finds the stops that are off the floor, and the people who cannot reach one of their goals.
    pub fn check_ways(&mut self, site: &Site, problems: &mut Vec<Problem>) {
        let plan = &site.plan;
        for (index, stop) in plan.stops.iter().enumerate().filter(|(index, _)| site.stops[*index].is_empty()) {
            let cause = format!("the stop `{}` is off the floor, so nobody can reach it", stop.name);
            let warning = Problem::warning(format!("stops.{index}"), cause).at(stop.shape.bounds().center());
            problems.push(warning.on(plan.storey_of(&stop.storey)));
        }
        let has_preferences = |(_, group): &(usize, &Group)| !group.prefers.is_empty();
        if let Some((_, group)) = site.walking_groups().find(has_preferences)
            && plan.model.routing == Routing::Straight
        {
            let cause = format!("with the routing Straight, what `{}` prefers counts for nothing", group.name);
            problems.push(Problem::warning("model.routing", cause));
        }
        for (index, group) in site.walking_groups() {
            let crowds = group.crowds.iter().map(|crowd| (&crowd.shape, &crowd.storey, crowd.people));
            let sources = group.sources.iter().map(|source| (&source.shape, &source.storey, source.people));
            let starts =
                (0..).zip(crowds).map(|own| ("crowds", own)).chain((0..).zip(sources).map(|own| ("sources", own)));
            let (mut cells, known) = (Vec::new(), problems.len());
            for (list, (number, (shape, storey, count))) in starts.filter(|(_, (_, (.., count)))| *count > 0.0) {
                let patch = site.standing_room(shape, storey);
                if let Some((share, cell, leg)) = self.first_dead_end(site, index, &patch) {
                    let goal = goal_in_words(group, leg);
                    let cause = format!("{} of `{}` cannot reach {goal}", people(share * count), group.name);
                    problems.push(warning_at(site, cell, format!("groups.{index}.{list}.{number}"), cause));
                }
                cells.extend(patch.cells().map(|(cell, _)| cell).filter(|_| !group.via.is_empty()));
            }
            if problems.len() == known {
                problems.extend(self.stop_with_no_way_on(site, index, &cells));
            }
        }
    }

    fn distance(&mut self, site: &Site, group: usize, leg: usize) -> Option<&Field> {
        let index = self.way_index(Stage::Walking { leg }.stream(group, 0))?;
        self.ways[index].survey(site, &self.costs);
        self.ways[index].distance.as_ref()
    }

    /// The share of a group's people on a patch who cannot reach one of their goals, a cell of theirs, and that leg.
    fn first_dead_end(&mut self, site: &Site, group: usize, patch: &Patch) -> Option<(f64, usize, usize)> {
        legs(&site.plan.groups[group]).find_map(|leg| {
            let distance = self.distance(site, group, leg)?;
            let cut_off: Vec<(usize, f32)> = patch.cells().filter(|(cell, _)| distance[*cell].is_infinite()).collect();
            let share = cut_off.iter().map(|cell| cell.1).sum::<f32>() / patch.cells().map(|cell| cell.1).sum::<f32>();
            Some((f64::from(share), cut_off.get(cut_off.len() / 2)?.0, leg))
        })
    }

    /// Behind one-way floor or an escalator, a goal that people can reach from their `starts` may be out of reach from a
    /// stop that they call at first.
    fn stop_with_no_way_on(&mut self, site: &Site, index: usize, starts: &[usize]) -> Option<Problem> {
        let group = &site.plan.groups[index];
        let mut earlier_stops: Vec<usize> = Vec::new();
        for leg in legs(group) {
            for &stop in &earlier_stops {
                let (distance, mut cells) = (self.distance(site, index, leg)?, site.stops[stop].cells());
                if cells.all(|(cell, _)| distance[cell].is_infinite()) && self.is_reached(site, index, starts, stop) {
                    let (goal, from) = (goal_in_words(group, leg), &site.plan.stops[stop].name);
                    let cause = format!("`{}` cannot reach {goal} from the stop `{from}`", group.name);
                    let key = format!("groups.{index}.via.{}", leg.min(group.via.len() - 1));
                    return Some(warning_at(site, site.stops[stop].cells().next()?.0, key, cause));
                }
            }
            if group.via.get(leg)?.share == 1.0 {
                earlier_stops.clear();
            }
            let as_stop = |goal: Goal| if let Goal::Stop(stop) = goal { Some(stop) } else { None };
            earlier_stops.extend(goals_of(&site.plan, group, leg).into_iter().filter_map(as_stop));
        }
        None
    }

    /// Whether a group can reach a stop from any of some cells.
    fn is_reached(&self, site: &Site, group: usize, from: &[usize], stop: usize) -> bool {
        let way = self.way(Stage::Walking { leg: 0 }.stream(group, 0));
        let distance = self.distance_to(site, &[Goal::Stop(stop)], way.map_or(&[], |way| &way.aim.avoided));
        from.iter().any(|cell| distance[*cell].is_finite())
    }

    fn distance_to(&self, site: &Site, goals: &[Goal], avoided: &[usize]) -> Field {
        let cells: Vec<(usize, f32)> = site.cells_of(goals).map(|cell| (cell, 0.0)).collect();
        let (links, mut distance) = (self.costs.links(site, (avoided, &Tolls::default())), Field::default());
        let across = Across { links: &links, ..Across::default() };
        eikonal::solve(&site.floor, &site.floor.cost, &cells, across, &mut distance);
        distance
    }

    /// Finds the storeys from no part of which an exit can be reached.
    pub fn check_storeys(&self, site: &Site, problems: &mut Vec<Problem>) {
        let floor = &site.floor;
        if floor.decks.len() == 1 {
            return;
        }
        let distance = self.distance_to(site, &Vec::from_iter((0..floor.exits.len()).map(Goal::Exit)), &[]);
        for (storey, deck) in floor.decks.iter().enumerate() {
            let key = storey.checked_sub(1).map_or("layout".into(), |index| format!("storeys.{index}"));
            let Some(bounds) = deck.outline.walkable.bounds() else {
                problems.push(Problem::warning(key, format!("the storey `{}` has no floor", deck.name)).on(storey));
                continue;
            };
            let mut reached = floor.spread(&deck.outline.walkable.clone().shifted(deck.shift)).tiles.into_iter();
            let has_way = reached.any(|(tile, weights)| {
                weights.zip(&distance.0[tile], |weight, cost| weight * f32::from(cost.is_finite())).max() > 0.0
            });
            if !has_way {
                let cause = format!(
                    "the storey `{}` has no way out: no open exit, stair, escalator or lift leads from it to an exit",
                    deck.name
                );
                problems.push(Problem::warning(key, cause).at(bounds.center()).on(storey));
            }
        }
    }
}
