//! Sources release people over time, as far as there is room for them.

use super::arrivals::Entrance;
use super::{Demand, off_the_floor};
use crate::crowd::{Carried, Stream, Tally};
use crate::floor::Patch;
use crate::scenario::{Plan, Problem, Source};
use crate::simulation::itinerary::setting_off;
use crate::simulation::passing::HeldUp;
use crate::simulation::setting::{Setting, total};
use crate::simulation::walkers::Walkers;

/// A source that lets in individuals.
pub struct Opening<'a> {
    /// Its group, and its place among that group's.
    pub key: [usize; 2],
    pub source: &'a Source,
    pub patch: &'a Patch,
    /// In m².
    pub area: f64,
    /// Its place among the plan's crowds and sources that have anyone.
    pub ordinal: usize,
    pub admitted: f64,
}

impl Demand {
    pub fn opening<'a>(&'a self, plan: &'a Plan, key @ [group, index]: [usize; 2]) -> Option<Opening<'a>> {
        let Entrance { ref patch, area, ordinal, admitted, .. } = self.groups[group].entrances[index];
        let patch = patch.as_ref().filter(|_| self.has_individuals)?;
        Some(Opening {
            key,
            source: &plan.groups[group].sources[index],
            patch,
            area,
            ordinal: ordinal.unwrap_or(0),
            admitted,
        })
    }

    pub fn openings<'a>(&'a self, plan: &'a Plan) -> impl Iterator<Item = Opening<'a>> {
        let keys = plan
            .groups
            .iter()
            .enumerate()
            .flat_map(|(group, own)| (0..own.sources.len()).map(move |index| [group, index]));
        keys.filter_map(|key| self.opening(plan, key))
    }

    pub fn count_in(&mut self, [group, index]: [usize; 2], people: f64) {
        self.groups[group].entrances[index].admitted += people;
    }

    /// Unless they let in individuals.
    pub fn let_in(&mut self, setting: Setting, walkers: &mut Walkers) {
        if self.has_individuals {
            return;
        }
        let plan = &setting.site.plan;
        let fill = plan.model.constants.source_fill * plan.model.max_density;
        for (group, sources) in plan.groups.iter().map(|group| &group.sources).enumerate() {
            for (index, source) in sources.iter().enumerate() {
                let entrance = &self.groups[group].entrances[index];
                let waiting = source.released_by(setting.time()) - entrance.admitted;
                let Some(patch) = entrance.patch.as_ref().filter(|_| waiting >= 1e-9) else { continue };
                let room = setting.room(walkers.people, patch, fill);
                let (admitted, mut lot) = (waiting.min(total(&room)), entrance.lot);
                if admitted >= 1e-9 {
                    let spreaders = admitted * source.spreaders / source.people;
                    let tally = Tally::of(admitted).carrying(Carried::Spreaders, spreaders);
                    self.admit(setting, walkers, (group, tally), (&room, source.heading), &mut lot);
                    let entrance = &mut self.groups[group].entrances[index];
                    (entrance.lot, entrance.admitted) = (lot, entrance.admitted + admitted);
                }
            }
        }
    }

    /// Each of a group's sources, with those whom it has released by some time and who have not come in yet.
    pub fn outside<'a>(&'a self, plan: &'a Plan, group: usize, time: f64) -> impl Iterator<Item = (&'a Source, f64)> {
        let entrances = plan.groups[group].sources.iter().zip(&self.groups[group].entrances);
        // A part of the next individual is nobody yet.
        let whole =
            move |people: f64| if self.has_individuals && time.is_finite() { (people + 1e-9).floor() } else { people };
        entrances.map(move |(source, entrance)| (source, whole(source.released_by(time) - entrance.admitted).max(0.0)))
    }

    /// Each of a group's sources, with those who have come in by it.
    pub fn admitted<'a>(&'a self, plan: &'a Plan, group: usize) -> impl Iterator<Item = (&'a Source, f64)> {
        plan.groups[group].sources.iter().zip(self.groups[group].entrances.iter().map(|entrance| entrance.admitted))
    }

    /// Those who wait outside a source, by the stream that they will set off in.
    pub fn held_up<'a>(&'a self, plan: &'a Plan, time: f64) -> impl Iterator<Item = (Stream, HeldUp)> + 'a {
        let outside =
            move |group: usize| (group, self.outside(plan, group, time).map(|(_, people)| people).sum::<f64>());
        (0..plan.groups.len()).map(outside).filter(|(_, people)| *people > 1e-6).flat_map(|(group, people)| {
            setting_off(plan, group)
                .into_iter()
                .map(move |(stream, share)| (stream, HeldUp::of(people * f64::from(share), 1.0)))
        })
    }

    /// Finds the sources that are off the floor.
    pub fn check_sources(&self, plan: &Plan, problems: &mut Vec<Problem>) {
        for (index, (group, arrivals)) in plan.groups.iter().zip(&self.groups).enumerate() {
            for (number, (source, entrance)) in group.sources.iter().zip(&arrivals.entrances).enumerate() {
                if source.people > 0.0 && entrance.patch.as_ref().is_none_or(|patch| patch.is_empty()) {
                    let error = Problem::error(format!("groups.{index}.sources.{number}"), off_the_floor("source"));
                    problems.push(error.at(source.shape.bounds().center()).on(plan.storey_of(&source.storey)));
                }
            }
        }
    }
}
