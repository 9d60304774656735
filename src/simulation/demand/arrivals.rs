//! Who has been put down, and who of them has not set off yet.

use std::collections::BTreeMap;

use crate::crowd::{People, Stream, Tally};
use crate::floor::{Patch, Tile};
use crate::scenario::{Group, Point};
use crate::simulation::itinerary::{Stage, setting_off};
use crate::simulation::passing::Passing;
use crate::simulation::pauses::Pauses;
use crate::simulation::setting::{Places, Setting};
use crate::simulation::site::Site;
use crate::simulation::succession::{Succession, carry_over, places_in};
use crate::simulation::walkers::{Walkers, spread};

/// The state of one source.
#[derive(Clone, Debug, Default)]
pub(super) struct Entrance {
    /// Its cells, once they have been found.
    pub patch: Option<Patch>,
    /// In m².
    pub area: f64,
    /// Its place among the crowds and sources that have anyone. It is given once, so that no later edit deals anew.
    pub ordinal: Option<usize>,
    pub admitted: f64,
    /// The lot that its people belong to, if they have a delay.
    pub lot: Option<usize>,
}

/// Those of one group.
#[derive(Clone, Debug, Default)]
pub(super) struct Arrivals {
    /// For each of the group's crowds, whether it has been put on the floor.
    pub is_placed: Vec<bool>,
    pub entrances: Vec<Entrance>,
    /// How many lots of its people have been put down with a delay.
    lots: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Demand {
    pub(super) groups: Vec<Arrivals>,
    delays: Pauses,
    /// Whether sources let in individuals.
    pub(super) has_individuals: bool,
    /// The crowds that have been put down so far.
    pub(super) crowds_placed: usize,
}

impl Demand {
    /// Carries its books over to an edited list of groups.
    pub fn regroup(&mut self, succession: &Succession) {
        let Succession { old, new, groups: successors, .. } = succession;
        for ((arrivals, was), successor) in self.groups.iter_mut().zip(&old.groups).zip(successors) {
            let Some(is) = successor.map(|index| &new.groups[index]) else { continue };
            let mut sources = was.sources.clone();
            if is.sources.len() < was.sources.len() {
                let mut is_kept = was.sources.iter().map(|source| is.sources.contains(source));
                arrivals.entrances.retain(|_| is_kept.next().unwrap_or(false));
                sources.retain(|source| is.sources.contains(source));
            }
            match places_in(&is.sources, &sources) {
                Some(places) => carry_over(&mut arrivals.entrances, &places, is.sources.len()),
                // A source that has been altered keeps its count, and has other cells.
                None => arrivals.entrances.iter_mut().for_each(|entrance| entrance.patch = None),
            }
            carry_over(
                &mut arrivals.is_placed,
                &places_in(&is.crowds, &was.crowds).unwrap_or_default(),
                is.crowds.len(),
            );
        }
        carry_over(&mut self.groups, successors, new.groups.len());
        if successors.iter().all(Option::is_none) {
            self.crowds_placed = 0;
        }
        let has_delay = |stream: Stream| Stage::of(stream) == Stage::Standing && !new.groups[stream.group].standing;
        self.delays.reassign(|stream| succession.streams(stream), has_delay);
    }

    /// Finds the cells of the sources that are new, or whose floor has changed.
    pub fn arrange(&mut self, site: &Site) {
        self.groups.resize_with(site.plan.groups.len(), Arrivals::default);
        self.has_individuals = site.has_individuals;
        let crowds = site.plan.groups.iter().flat_map(|group| &group.crowds).filter(|crowd| crowd.people > 0.0);
        let known = self.groups.iter().flat_map(|group| &group.entrances).filter(|own| own.ordinal.is_some());
        let mut ordinals = crowds.count() + known.count()..;
        for (arrivals, group) in self.groups.iter_mut().zip(&site.plan.groups) {
            arrivals.is_placed.resize(group.crowds.len(), false);
            arrivals.entrances.resize_with(group.sources.len(), Entrance::default);
            for (entrance, source) in arrivals.entrances.iter_mut().zip(&group.sources) {
                if entrance.patch.is_none() || site.is_reshaped_at(&source.shape) {
                    let patch = entrance.patch.insert(site.cells_of_source(source));
                    entrance.area =
                        patch.tiles.iter().map(|(_, weights)| weights.sum()).sum::<f64>() * site.floor.cell_area();
                }
                if entrance.ordinal.is_none() && source.people > 0.0 {
                    entrance.ordinal = ordinals.next();
                }
            }
        }
    }

    /// Shares a group's people out in proportion to `places`. With a delay they join a `lot`, which is begun if there is
    /// none, so that those who were put down elsewhere and later do not set off in their place.
    pub(super) fn admit(
        &mut self,
        setting: Setting,
        walkers: &mut Walkers,
        (group, tally): (usize, Tally),
        (places, heading): (&Places, Option<f64>),
        lot: &mut Option<usize>,
    ) {
        let Site { plan, floor, .. } = setting.site;
        let standing = Stage::Standing.stream(group, 0);
        let mut streams = [(standing, 1.0)][..].into();
        let mut first_way = standing;
        if !plan.groups[group].standing {
            streams = setting_off(plan, group);
            first_way = streams[0].0;
            if plan.groups[group].is_delayed() {
                let lots = &mut self.groups[group].lots;
                let delayed =
                    Stream { lot: *lot.get_or_insert_with(|| std::mem::replace(lots, *lots + 1)), ..standing };
                self.delays.begin(setting, delayed, tally.people);
                streams = [(delayed, 1.0)][..].into();
            }
        }
        let fixed = heading
            .map(|degrees| Point::at_angle(degrees.to_radians()))
            .map(|way| [way.x, way.y].map(|part| Tile::filled(part as f32)));
        for (tile, load) in spread(tally, places) {
            for &(stream, share) in &streams {
                let faced = if Stage::of(stream) == Stage::Standing { first_way } else { stream };
                match &fixed {
                    Some(aim) => {
                        walkers.prepare_route(faced);
                        walkers.people.put(tile, stream, (&load, share), aim);
                    }
                    None => walkers.put(tile, stream, (&load, share), faced),
                }
            }
        }
        let storey = places.first().map_or(0, |(tile, _)| floor.storey_of_tile(*tile));
        walkers.report(Passing::Entered { group, storey, people: tally.people });
    }

    /// Those whose delay is over set off. `start` gives its beginning, if it has begun, for those put down at some time.
    pub fn end_delays(&mut self, setting: Setting, walkers: &mut Walkers, start: impl Fn(&Group, f64) -> Option<f64>) {
        let gone = |stream: Stream, put_down_at: f64| {
            let group = &setting.site.plan.groups[stream.group];
            let after = |began: f64| group.delay.map_or(1.0, |own| own.share_gone((setting.time() - began).max(0.0)));
            start(group, put_down_at).map_or(0.0, after)
        };
        self.delays.end_due(walkers, gone, set_off(setting.site));
    }

    /// Those on the `cells` that are given for their stream set off at once.
    pub fn cut_delays_short<'a>(
        &mut self,
        site: &Site,
        walkers: &mut Walkers,
        cells: impl Fn(Stream) -> Vec<&'a Patch>,
    ) {
        self.delays.cut_short(walkers, cells, set_off(site));
    }

    /// After an edit, those who stood for good and now may walk begin their delay.
    pub fn rouse(&mut self, setting: Setting, people: &People) {
        let mut standing: BTreeMap<Stream, f64> = BTreeMap::new();
        for (_, block) in
            people.blocks().filter(|(_, block)| Stage::of(block.stream) == Stage::Standing && !block.stream.is_shadow())
        {
            if !setting.site.plan.groups[block.stream.group].standing && !self.delays.has(block.stream) {
                *standing.entry(block.stream).or_default() += block.people().sum();
            }
        }
        standing.into_iter().for_each(|(stream, people)| self.delays.begin(setting, stream, people));
    }

    /// Those who are sitting out their delay.
    pub fn delayed(&self) -> f64 {
        self.delays.people()
    }
}

fn set_off(site: &Site) -> impl Fn(&mut Walkers, usize, Stream, &Tile) {
    |walkers, tile, stream, shares| _ = walkers.pass_on(tile, stream, shares, &setting_off(&site.plan, stream.group))
}
