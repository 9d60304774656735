//! How many are on each storey, and when it emptied. A plan with one storey keeps no such books.

use super::PlanRun;
use super::exits::note_emptying;
use super::itinerary::Stage;
use crate::crowd::PEOPLE;
use crate::floor::Floor;
use crate::floor::eikonal::{self, Across};
use crate::scenario::Problem;

#[derive(Clone, Copy, Debug, Default)]
pub struct StoreyCount {
    /// Everyone, at the last census.
    pub inside: f64,
    /// Those of groups that do not stand: as counted then, and kept up since.
    pub walkers: f64,
    /// When they last fell below half a person, if there ever were as many.
    pub emptied_at: Option<f64>,
    pub peak_density: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Storeys(pub Vec<StoreyCount>);

impl Storeys {
    pub fn of(floor: &Floor) -> Self {
        Self(vec![StoreyCount::default(); if floor.decks.len() > 1 { floor.decks.len() } else { 0 }])
    }

    pub fn arrive(&mut self, storey: usize, people: f64, time: f64) {
        if let Some(count) = self.0.get_mut(storey) {
            count.walkers += people;
            count.emptied_at = if count.walkers >= 0.5 { Some(time) } else { count.emptied_at };
        }
    }

    pub fn depart(&mut self, storey: usize, people: f64, during: [f64; 2]) {
        if let Some(count) = self.0.get_mut(storey) {
            count.emptied_at.iter_mut().for_each(|time| note_emptying(time, count.walkers, people, during));
            count.walkers -= people;
        }
    }
}

impl PlanRun {
    /// By storey.
    pub fn storey_counts(&self) -> Vec<StoreyCount> {
        let only = || StoreyCount {
            inside: self.accounts.iter().map(|account| account.inside).sum(),
            walkers: self.walkers(),
            emptied_at: self.walking_accounts().any(|account| account.entered >= 0.5).then_some(self.emptied_at),
            peak_density: self.census.peak_density,
        };
        if self.storeys.0.is_empty() { vec![only()] } else { self.storeys.0.clone() }
    }

    /// To be called before the run takes up a new floor.
    pub(super) fn move_storeys(&mut self, new: &Floor) {
        let mut moved = Storeys::of(new);
        for (storey, count) in self.storey_counts().into_iter().enumerate() {
            new.same_storey(&self.floor, storey)
                .and_then(|same| moved.0.get_mut(same))
                .into_iter()
                .for_each(|own| *own = count);
        }
        self.storeys = moved;
    }

    pub(super) fn note_storey_peaks(&mut self) {
        for (count, deck) in self.storeys.0.iter_mut().zip(&self.floor.decks) {
            let peak = f64::from(self.people.peak_on(deck.tiles.clone())) * self.plan.model.max_density;
            count.peak_density = count.peak_density.max(peak);
        }
    }

    pub(super) fn count_storeys(&mut self) {
        for (count, deck) in self.storeys.0.iter_mut().zip(&self.floor.decks) {
            (count.inside, count.walkers) = (0.0, 0.0);
            for tile in deck.tiles.clone().filter(|tile| self.people.tiles[*tile].is_occupied()) {
                for block in &self.people.tiles[tile].blocks {
                    let people = block.total(PEOPLE).sum();
                    let stands =
                        Stage::of(block.stream) == Stage::Standing && self.plan.groups[block.stream.group].standing;
                    count.inside += people;
                    count.walkers += if stands { 0.0 } else { people };
                }
                if self.steps == 0 {
                    let density = self.floor.per_square_metre(tile, self.people.total(tile, PEOPLE));
                    count.peak_density = count.peak_density.max(density.max().into());
                }
            }
        }
        for storey in 0..self.storeys.0.len() {
            self.storeys.arrive(storey, 0.0, self.time);
            self.meters.counters[self.meters.storeys[storey]].total = self.storeys.0[storey].inside;
        }
    }

    /// Finds the storeys from no part of which an exit can be reached.
    pub(super) fn check_storeys(&self, problems: &mut Vec<Problem>) {
        if self.floor.decks.len() == 1 {
            return;
        }
        let goals: Vec<(usize, f32)> =
            self.floor.exits.iter().flat_map(|exit| exit.cells()).map(|(cell, _)| (cell, 0.0)).collect();
        let links = self.transit.links(&[], None);
        let mut distance = Default::default();
        eikonal::solve(
            &self.floor,
            &self.floor.cost,
            &goals,
            Across { links: &links, ..Across::default() },
            &mut distance,
        );
        for (storey, deck) in self.floor.decks.iter().enumerate() {
            let key = storey.checked_sub(1).map_or("layout".into(), |index| format!("storeys.{index}"));
            let Some(bounds) = deck.outline.walkable.bounds() else {
                problems.push(Problem::warning(key, format!("the storey `{}` has no floor", deck.name)).on(storey));
                continue;
            };
            let mut reached = self.floor.spread(&deck.outline.walkable.clone().shifted(deck.shift)).tiles.into_iter();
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
