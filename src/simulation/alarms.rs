//! Alarms, and the stress that people carry. A run pays for that only while stress is uneven.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::PlanRun;
use crate::contagion::{Drift, Stress, Tally};
use crate::crowd::PEOPLE;
use crate::fitted::ALARM_COST;
use crate::floor::{Field, Floor, Patch, Tile};
use crate::scenario::{Alarm, Problem};

/// With less agitation than this everywhere, calm has returned.
const CALM: f32 = 1e-4;

/// The alarms that are sounding.
#[derive(Clone, Debug, Default)]
pub struct Alarms {
    sounding: Vec<Alarm>,
    /// Their cells, and the highest of their levels in each.
    heard: Patch,
    levels: Vec<(usize, Tile)>,
    /// What a route pays to cross each cell, while any is avoided.
    cost: Option<Arc<Field>>,
}

impl Alarms {
    /// What a route pays to cross each cell when it is empty.
    pub fn cost<'a>(&'a self, floor: &'a Floor) -> &'a Field {
        self.cost.as_deref().unwrap_or(&floor.cost)
    }
}

impl PlanRun {
    fn cells_of_alarm(&self, alarm: &Alarm) -> Patch {
        self.floor.target(&self.floor.decks[self.plan.storey_of(&alarm.storey)].open_part(&alarm.shape))
    }

    pub(super) fn check_alarms(&self, problems: &mut Vec<Problem>) {
        for (index, alarm) in self.plan.alarms.iter().enumerate().filter(|(_, own)| self.cells_of_alarm(own).is_empty())
        {
            let cause = format!("the alarm `{}` is off the floor, so nobody hears it", alarm.name);
            let problem = Problem::warning(format!("alarms.{index}"), cause).at(alarm.shape.bounds().center());
            problems.push(problem.on(self.plan.storey_of(&alarm.storey)));
        }
    }

    /// Takes up the alarms that sound at the end of a span of time, and tells whether they are others than before.
    /// Where that moves routes, they are dropped.
    pub(super) fn switch_alarms(&mut self, during: [f64; 2]) -> bool {
        let plan = self.plan.clone();
        let due = plan.alarms.iter().filter(|alarm| alarm.is_sounding(during));
        if due.clone().eq(&self.alarms.sounding) {
            return false;
        }
        let mut cells: BTreeMap<usize, [Tile; 2]> = BTreeMap::new();
        let mut cost: Option<Field> = None;
        for alarm in due.clone() {
            for (tile, inside) in self.cells_of_alarm(alarm).tiles {
                let [heard, levels] = cells.entry(tile).or_insert([Tile::ZERO; 2]);
                *heard = heard.zip(&inside, f32::max);
                *levels = levels.zip(&inside, |level, inside| level.max(inside * alarm.level as f32));
                if alarm.avoid {
                    let dear = self.floor.cost.0[tile].zip(&inside, |cost, inside| cost * inside * ALARM_COST as f32);
                    let cost = &mut cost.get_or_insert_with(|| self.floor.cost.clone()).0[tile];
                    *cost = cost.zip(&dear, f32::max);
                }
            }
        }
        let is_avoided = |alarm: &&Alarm| alarm.avoid;
        if due.clone().filter(is_avoided).ne(self.alarms.sounding.iter().filter(is_avoided)) {
            self.ways.arrange(&plan, false);
            self.transit.forget_approaches();
        }
        let part = |which: usize| cells.iter().map(|(tile, both)| (*tile, both[which])).collect();
        let sounding = due.cloned().collect();
        self.alarms = Alarms { sounding, heard: Patch { tiles: part(0) }, levels: part(1), cost: cost.map(Arc::new) };
        true
    }

    /// Those who hear an alarm set off, and stress spreads and fades for so many seconds.
    pub(super) fn spread_stress(&mut self, seconds: f64) {
        let heard = std::mem::take(&mut self.alarms.heard);
        self.cut_pauses_short(&heard);
        self.alarms.heard = heard;
        let parameters = self.plan.stress_contagion;
        let is_stirred =
            self.plan.shared_stress().is_none_or(|shared| self.alarms.sounding.iter().any(|own| own.level > shared));
        if is_stirred && self.stress.is_none() {
            self.stress = Some(Stress::new(&self.floor, parameters));
            self.people.carry(self.exposure.is_some(), true);
        }
        let Some(stress) = &mut self.stress else { return };
        let levels: Vec<f64> = self.plan.groups.iter().map(|group| self.plan.stress_of(group)).collect();
        stress.advance(&mut self.people, &levels, &self.alarms.levels, seconds, self.level);
        for drift in Drift::in_parts(seconds, &parameters) {
            self.transit.mingle(
                parameters.radius,
                |stream, tally| tally.stress(levels[stream.group]),
                |stream, tally, ambient| drift.apply(tally, levels[stream.group], ambient),
            );
        }
        let is_calm = |(_, riders): (_, Tally)| riders.agitation <= f64::from(CALM) * riders.people.max(1e-6);
        if !is_stirred && stress.peak_agitation < CALM && self.transit.riders().all(is_calm) {
            self.stress = None;
            self.people.carry(self.exposure.is_some(), false);
        }
    }

    /// The mean ε of the people on some cells.
    pub(super) fn stress_on(&self, patch: &Patch) -> f64 {
        let Some(stress) = &self.stress else { return self.plan.usual_stress() };
        let [people, sum] = patch.tiles.iter().fold([0.0; 2], |[people, sum], (tile, weights)| {
            let own = self.people.total(*tile, PEOPLE).times(weights);
            [people + own.sum(), sum + own.times(&stress.by_cell.0[*tile]).sum()]
        });
        if people > 1e-6 { sum / people } else { self.plan.usual_stress() }
    }

    /// Of those inside, given by group.
    pub(super) fn mean_stress(&self, groups: &[Tally]) -> f64 {
        let people: f64 = groups.iter().map(|tally| tally.people).sum();
        if self.stress.is_none() || people < 1e-6 {
            return self.plan.usual_stress();
        }
        let sums = groups.iter().zip(&self.plan.groups).map(|(tally, group)| tally.stress(self.plan.stress_of(group)));
        (sums.sum::<f64>() / people).clamp(0.0, 1.0)
    }
}
