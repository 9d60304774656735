//! All that a run has measured, and how each step's passings are entered in it.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Series;
use super::crush::Crush;
use super::facilities::Call;
use super::headway::Watch;
use super::ledger::Ledger;
use super::meters::Meters;
use super::storeys::{StoreyCount, Storeys};
use crate::crowd::{People, Tally, Walk};
use crate::simulation::passing::Passing;
use crate::simulation::setting::Interval;
use crate::simulation::site::Site;
use crate::simulation::succession::Succession;

/// What is known of the crowd's density, and what the last count of everyone found.
#[derive(Clone, Debug, Default)]
pub struct Census {
    pub(super) taken_at: f64,
    /// People per m²: the highest in the run, and since the last row of the series.
    pub peak_density: f64,
    pub(super) recent_peak: f64,
    /// The walkers inside, and those of them who have no route.
    pub(super) walkers: f64,
    pub cut_off: f64,
    pub crush: Crush,
    pub(super) watch: Watch,
}

impl Census {
    pub(super) fn note_peak(&mut self, density: f64) {
        self.peak_density = self.peak_density.max(density);
        self.recent_peak = self.recent_peak.max(density);
    }
}

#[derive(Clone, Debug, Default)]
pub struct Measuring {
    pub(super) ledger: Ledger,
    pub(super) storeys: Storeys,
    pub(super) meters: Meters,
    pub(super) census: Census,
    pub(super) series: Arc<Series>,
}

impl Measuring {
    /// Carries the accounts over to an edited list of groups.
    pub fn regroup(&mut self, succession: &Succession) {
        self.ledger.regroup(&succession.groups, succession.new.groups.len());
    }

    /// Puts the meters where a site has them. Those that the site `before` had keep their counts.
    pub fn arrange(&mut self, site: &Site, before: Option<&Site>) {
        self.ledger.accounts.resize_with(site.plan.groups.len(), Default::default);
        self.meters.arrange(site, Arc::make_mut(&mut self.series));
        if site.has_new_floor() {
            let earlier = before.map(|before| (&*before.floor, self.storey_counts()));
            self.storeys = Storeys::on(&site.floor, earlier);
        }
        self.census.crush.arrange(site, before);
    }

    /// The tiles on which a line counts people, in order.
    pub fn counted_tiles(&self) -> &[usize] {
        &self.meters.lines.tiles
    }

    /// Enters what has happened in a step, or in an edit.
    pub fn record(&mut self, site: &Site, passings: Vec<Passing>, during: Interval) {
        if passings.is_empty() {
            return;
        }
        // A counter takes all of a step's people at once, so that it spreads them evenly over the step.
        let mut by_group: BTreeMap<usize, Tally> = BTreeMap::new();
        let [mut by_column, mut by_stop, mut by_storey] = [(); 3].map(|()| BTreeMap::<usize, f64>::new());
        let mut timed: Vec<(f64, Passing)> = Vec::new();
        for passing in passings {
            match passing {
                Passing::Entered { group, storey, people } => {
                    self.ledger.enter(group, people);
                    if !site.plan.groups[group].standing {
                        self.census.walkers += people;
                        self.storeys.arrive(storey, people);
                    }
                }
                Passing::Left { group, exit, tally } => {
                    self.census.walkers -= tally.people;
                    *by_group.entry(group).or_default() += tally;
                    *by_column.entry(self.meters.exits[exit]).or_default() += tally.people;
                    *by_storey.entry(site.plan.storey_of(&site.plan.exits[exit].storey)).or_default() += tally.people;
                }
                Passing::Served { stop, people } => *by_stop.entry(stop).or_default() += people,
                Passing::Missed { group, storey, tally, came_late } => {
                    self.census.walkers -= tally.people;
                    self.ledger.miss(group, tally.people, came_late);
                    *by_group.entry(group).or_default() += tally;
                    *by_storey.entry(storey).or_default() += tally.people;
                }
                Passing::Waited { stop, people, seconds, latest } => {
                    self.meters.queue_of(stop).tell(people, seconds);
                    if site.facilities[stop].is_some() {
                        self.meters.calls.push(Call { stop, time: during.to, people, waited: seconds, latest });
                    }
                }
                Passing::Boarded { landing, people } => {
                    *by_storey.entry(site.floor.landings[landing].storey).or_default() += people;
                }
                Passing::Alighted { landing, people } => {
                    let landing = &site.floor.landings[landing];
                    *by_column.entry(self.meters.connectors[landing.connector]).or_default() += people;
                    self.storeys.arrive(landing.storey, people);
                }
                Passing::Individual { time, passing } => timed.push((time, *passing)),
                Passing::Stepped { person, cell, side, people } => {
                    self.meters.lines.note_step(person, (cell, side), people, during.to)
                }
                Passing::Shifted { tile, stream, outflow } => self.meters.lines.note(tile, stream, &outflow),
            }
        }
        timed.sort_by(|a, b| a.0.total_cmp(&b.0));
        timed.into_iter().for_each(|(time, passing)| self.record(site, vec![passing], Interval::at(time)));
        self.ledger.leave(by_group.into_iter(), during);
        by_column.into_iter().for_each(|(column, people)| self.meters.counters[column].add(people, during));
        by_stop.into_iter().for_each(|(stop, people)| self.meters.count_served(stop, people, during));
        by_storey.into_iter().for_each(|(storey, people)| self.storeys.depart(storey, people, during));
    }

    /// Reads the peaks and the crossings of the walk that has just been taken.
    pub fn record_walk(&mut self, site: &Site, people: &People, walk: &Walk, during: Interval) {
        self.census.note_peak(f64::from(people.peak()) * site.plan.model.max_density);
        self.storeys.note_peaks(site, people);
        self.meters.count_crossings(people, walk, during);
    }

    pub fn ledger(&self) -> &Ledger {
        &self.ledger
    }

    pub fn meters(&self) -> &Meters {
        &self.meters
    }

    pub fn census(&self) -> &Census {
        &self.census
    }

    pub fn series(&self) -> &Arc<Series> {
        &self.series
    }

    /// The walkers inside, as counted at the last census and kept up since.
    pub fn walkers(&self) -> f64 {
        self.census.walkers
    }

    /// By storey.
    pub fn storey_counts(&self) -> Vec<StoreyCount> {
        let only = || StoreyCount {
            inside: self.ledger.accounts.iter().map(|account| account.inside).sum(),
            walkers: self.census.walkers,
            emptying: self.ledger.emptying.clone(),
            peak_density: self.census.peak_density,
        };
        if self.storeys.0.is_empty() { vec![only()] } else { self.storeys.0.clone() }
    }
}
