//! The air of a run, its clock and what has been measured of it.

use std::sync::Arc;

use super::round::{Breathers, Round};
use crate::air::{Atmosphere, Breath, Mesh, STEP, Shares};
use crate::crowd::{Carried, People};
use crate::floor::{Field, TILE_CELLS, Tile};
use crate::scenario::{Air, Area, Connector, Group, Plan, Problem, Region};
use crate::simulation::site::Site;
use crate::simulation::succession::successors;

#[derive(Clone, Debug)]
pub struct Breathing {
    pub atmosphere: Atmosphere,
    /// By group.
    breaths: Arc<[Breath]>,
    /// By measuring area: its nodes, and its mean CO₂ in ppm.
    areas: Arc<[Shares]>,
    pub co2_in_areas: Vec<f64>,
    /// In ppm, anywhere: now, and in the run.
    pub highest_co2: f64,
    pub peak_co2: f64,
    /// The quanta that everyone has inhaled at close range.
    pub close_quanta: f64,
    /// The whole seconds that have passed, and those for which people have breathed.
    clock: u64,
    breathed: u64,
}

/// Whether two versions of a plan give the same air on the same floor.
fn is_same_air(old: &Plan, new: &Plan) -> bool {
    (old.air, &old.air_cleaners) == (new.air, &new.air_cleaners) && old.ventilation().eq(new.ventilation())
}

fn atmosphere_of(site: &Site, air: Air, earlier: Option<(&Breathing, &Site)>) -> Atmosphere {
    let fresh = |mesh: Arc<Mesh>| Atmosphere::new(mesh, &site.built, &site.plan, air);
    let new_mesh = || Arc::new(Mesh::new(&site.built, &site.plan));
    let Some((Breathing { atmosphere: old, .. }, before)) = earlier else { return fresh(new_mesh()) };
    if !site.has_new_floor() && is_same_air(&before.plan, &site.plan) {
        return old.clone();
    }
    let mut atmosphere = fresh(if site.has_new_floor() { new_mesh() } else { old.mesh.clone() });
    let [was, is] = [before, site].map(|site| Vec::from_iter(site.plan.connectors()));
    atmosphere.inherit(old, [&before.built, &site.built], &successors(&was, &is, |own: &Connector| own.name()));
    atmosphere
}

impl Breathing {
    /// For a site that has air. It takes over from `earlier`, unless no time has passed for that.
    pub fn on(site: &Site, earlier: Option<(&Self, &Site)>, people: &mut People, time: f64) -> Option<Self> {
        let (plan, air, earlier) = (&*site.plan, site.plan.air?, earlier.filter(|_| time > 0.0));
        if plan.has_spreaders() {
            Breath::SCALARS.into_iter().for_each(|scalar| people.carry(scalar, true));
        }
        let atmosphere = atmosphere_of(site, air, earlier);
        let shares = |area: &Area| {
            let shift = site.floor.decks[plan.storey_of(&area.storey)].shift;
            atmosphere.mesh.shares_in(&Region::of(&area.shape).shifted(shift))
        };
        let kept = earlier.filter(|(_, before)| !site.has_new_floor() && before.plan.areas == plan.areas);
        let old = earlier.map(|(old, _)| old);
        let mut breathing = Self {
            breaths: plan.groups.iter().map(|group| Breath::of(group, &air, site.constants())).collect(),
            areas: kept.map_or_else(|| plan.areas.iter().map(shares).collect(), |(old, _)| old.areas.clone()),
            co2_in_areas: Vec::new(),
            highest_co2: 0.0,
            peak_co2: old.map_or(0.0, |old| old.peak_co2),
            close_quanta: old.map_or(0.0, |old| old.close_quanta),
            clock: old.map_or(time as u64, |old| old.clock),
            breathed: old.map_or(time as u64, |old| old.breathed),
            atmosphere,
        };
        breathing.read_sensors();
        Some(breathing)
    }

    /// Whether a whole second ends nearer to this time than to the end of the next step.
    pub fn is_due(&self, site: &Site, time: f64) -> bool {
        (self.clock + 1) as f64 <= time + site.rules.step / 2.0
    }

    /// Lets a second pass. While nobody moves, people breathe only once in each step of the air, for all of it.
    pub fn tick(&mut self, site: &Site, everyone: &mut Breathers) {
        self.clock += 1;
        let ends_step = self.clock.is_multiple_of(STEP);
        if ends_step || !site.plan.model.accelerations || everyone.is_anyone_moving() {
            let seconds = (self.clock - self.breathed) as f64;
            let age = (self.breathed % STEP) as f64 + seconds / 2.0;
            let round = Round {
                site,
                atmosphere: &mut self.atmosphere,
                breaths: &self.breaths,
                has_spreaders: everyone.people.carried().place_of(Carried::Dose).is_some(),
                seconds,
                age,
                turn: self.clock,
            };
            self.close_quanta += round.breathe(everyone);
            self.breathed = self.clock;
        }
        if ends_step {
            self.atmosphere.step();
            self.read_sensors();
        }
    }

    fn read_sensors(&mut self) {
        self.co2_in_areas = self.areas.iter().map(|shares| self.atmosphere.mean_co2(shares)).collect();
        self.highest_co2 = self.atmosphere.highest_co2();
        self.peak_co2 = self.peak_co2.max(self.highest_co2);
    }

    /// Values at the nodes, read in the cells of a tile.
    pub fn on_tile(&self, site: &Site, tile: usize, value: impl Fn(usize) -> f64) -> Tile {
        let mut values = Tile::ZERO;
        for (cell, own) in
            (tile * TILE_CELLS..).zip(values.cells_mut()).filter(|(cell, _)| site.floor.cells.is_open(*cell))
        {
            let corners = self.atmosphere.mesh.corners(cell, site.floor.grid().center(cell));
            *own = corners.iter().map(|(node, share)| share * value(*node)).sum::<f64>() as f32;
        }
        values
    }

    /// By node, the people for each m³/s of clean air, given the people per m² in each cell.
    pub fn people_per_clean_air(&self, site: &Site, density: &Field) -> Vec<f64> {
        let (floor, mesh) = (&site.floor, &self.atmosphere.mesh);
        let mut people = vec![0.0; mesh.nodes.len()];
        for cell in floor.cells.open().filter(|cell| density[*cell] > 0.0) {
            let count = f64::from(density[cell] * floor.cells.volume[cell]) * floor.cell_area();
            mesh.corners(cell, floor.grid().center(cell))
                .iter()
                .for_each(|(node, share)| people[*node] += share * count);
        }
        self.atmosphere.people_per_clean_air(&people)
    }
}

/// Warns of what a plan sets for the air in vain.
pub fn check_air(site: &Site, breathing: Option<&Breathing>, problems: &mut Vec<Problem>) {
    let plan = &*site.plan;
    let Some(Breathing { atmosphere, .. }) = breathing else {
        let is_set = !plan.air_cleaners.is_empty()
            || plan.ventilation().next().is_some()
            || plan.groups.iter().any(|group| group.share_masked() > 0.0);
        let message = "ventilation, air cleaners and masks do nothing while the plan has no `air`; give it `air: ()`";
        return problems.extend(is_set.then(|| Problem::warning("air", message)));
    };
    for (index, cleaner) in plan.air_cleaners.iter().enumerate() {
        let storey = plan.storey_of(&cleaner.storey);
        if atmosphere.mesh.shares_in(&Region::of(&cleaner.shape).shifted(site.floor.decks[storey].shift)).is_empty() {
            let message = format!("the air cleaner `{}` is off the floor, so it cleans nothing", cleaner.name);
            problems.push(
                Problem::warning(format!("air_cleaners.{index}"), message)
                    .at(cleaner.shape.bounds().center())
                    .on(storey),
            );
        }
    }
    let lacks_mask = |group: &&Group| group.masked.is_some_and(|share| share > 0.0) && group.share_masked() == 0.0;
    problems.extend(plan.groups.iter().find(lacks_mask).map(|group| {
        Problem::warning(
            "air",
            format!("`{}` has a share who are `masked`, but no `mask` for them to wear", group.name),
        )
    }));
}
