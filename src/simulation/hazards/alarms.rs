//! The alarms that are sounding: where they are heard, and what routes pay to pass through them.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::floor::{Field, Patch, Tile};
use crate::scenario::{Alarm, Problem, Region};
use crate::simulation::connectors::{Connectors, Guest, Whereabouts};
use crate::simulation::site::Site;

/// The part of a connector that lies in an alarm, on the storey of one of its landings.
#[derive(Clone, Debug)]
struct Cover {
    landing: usize,
    region: Region,
    /// The metres that people travel through it.
    length: f64,
}

fn cells_of(site: &Site, alarm: &Alarm) -> Patch {
    site.built.target(&site.built.decks[site.plan.storey_of(&alarm.storey)].open_part(&alarm.shape))
}

fn covers_of(site: &Site, alarm: &Alarm) -> Vec<Cover> {
    let storey = site.plan.storey_of(&alarm.storey);
    let landings = site.floor.landings.iter().enumerate().filter(|(_, landing)| landing.storey == storey);
    let covers = landings.filter_map(|(index, landing)| {
        let connector = site.plan.connectors().nth(landing.connector)?;
        let region = connector.footprint().within(&Region::of(&alarm.shape));
        let length = connector.flight().map_or(region.area().sqrt(), |flight| region.area() / flight.width);
        (length > 0.0).then_some(Cover { landing: index, region, length })
    });
    covers.collect()
}

pub fn check_alarms(site: &Site, problems: &mut Vec<Problem>) {
    let is_unheard = |alarm: &Alarm| cells_of(site, alarm).is_empty() && covers_of(site, alarm).is_empty();
    for (index, alarm) in site.plan.alarms.iter().enumerate().filter(|(_, alarm)| is_unheard(alarm)) {
        let cause = format!("the alarm `{}` is off the floor, so nobody hears it", alarm.name);
        let problem = Problem::warning(format!("alarms.{index}"), cause).at(alarm.shape.bounds().center());
        problems.push(problem.on(site.plan.storey_of(&alarm.storey)));
    }
}

#[derive(Clone, Debug, Default)]
pub struct Alarms {
    pub sounding: Vec<Alarm>,
    /// Their cells, and the highest of their levels in each.
    pub heard: Patch,
    pub levels: Vec<(usize, Tile)>,
    /// By alarm.
    pub cells: Vec<Patch>,
    covers: Vec<Vec<Cover>>,
    /// What a route pays to cross each cell, while any is avoided.
    pub cost: Option<Arc<Field>>,
}

impl Alarms {
    pub fn new(site: &Site, sounding: Vec<Alarm>) -> Self {
        let mut cells: BTreeMap<usize, [Tile; 2]> = BTreeMap::new();
        let (plain, price) = (&site.built.cost, site.constants().alarm_cost as f32);
        let mut cost = sounding.iter().any(|alarm| alarm.avoid).then(|| plain.clone());
        let patches: Vec<Patch> = sounding.iter().map(|alarm| cells_of(site, alarm)).collect();
        for (alarm, patch) in sounding.iter().zip(&patches) {
            for &(tile, inside) in &patch.tiles {
                let [heard, levels] = cells.entry(tile).or_insert([Tile::ZERO; 2]);
                *heard = heard.zip(&inside, f32::max);
                *levels = levels.zip(&inside, |level, inside| level.max(inside * alarm.level as f32));
                if let Some(Field(cost)) = cost.as_mut().filter(|_| alarm.avoid) {
                    cost[tile] =
                        cost[tile].zip(&plain.0[tile].zip(&inside, |cost, inside| cost * inside * price), f32::max);
                }
            }
        }
        let part = |which: usize| cells.iter().map(|(tile, both)| (*tile, both[which])).collect();
        let covers = sounding.iter().map(|alarm| covers_of(site, alarm)).collect();
        Self {
            sounding,
            heard: Patch { tiles: part(0) },
            levels: part(1),
            cells: patches,
            covers,
            cost: cost.map(Arc::new),
        }
    }

    pub fn avoided(&self) -> impl Iterator<Item = &Alarm> {
        self.sounding.iter().filter(|alarm| alarm.avoid)
    }

    /// By landing, the metres of its connector that lie in an alarm on its storey which is avoided.
    pub fn avoided_lengths(&self, site: &Site) -> Vec<f64> {
        let mut lengths = vec![0.0; site.floor.landings.len()];
        for (_, covers) in self.sounding.iter().zip(&self.covers).filter(|(alarm, _)| alarm.avoid) {
            covers.iter().for_each(|cover| lengths[cover.landing] += cover.length);
        }
        lengths
    }

    /// Raises the stress of those who ride through an alarm. `levels` are those of the groups.
    pub fn frighten_riders(&self, site: &Site, connectors: &mut Connectors, guests: &mut [Guest], levels: &[f64]) {
        /// A lift's car is on a storey within so many metres of it.
        const HEADROOM: f64 = 1.0;
        for (alarm, covers) in self.sounding.iter().zip(&self.covers) {
            for Cover { landing, region, .. } in covers {
                let landing = &site.floor.landings[*landing];
                connectors.visit(&site.plan, landing.connector, guests, |whereabouts, stream, tally| {
                    let is_heard = match whereabouts {
                        Whereabouts::OnStairway(point) => region.contains(point),
                        Whereabouts::InLift { height } => (height - site.plan.height(landing.storey)).abs() < HEADROOM,
                    };
                    tally.alarm(levels[stream.group], if is_heard { alarm.level } else { 0.0 });
                });
            }
        }
    }
}
