//! What follows from the plan alone: the floor, the cells of the goals and the solver's numbers. Only an edit changes it.

use std::collections::BTreeSet;
use std::sync::Arc;

use fearless_simd::Level;

use super::memory;
use crate::crowd::{Law, Rules, TopSpeeds, time_step};
use crate::floor::{Floor, Lattice, Patch, Sheet, vectors};
use crate::scenario::limits::{MAX_INDIVIDUALS, MAX_TIME};
use crate::scenario::{
    Bounds, Connector, Constants, Group, Hours, Item, Model, Plan, Problem, Shape, Source, SpeedLaw, Stop,
    StressEffect, Term, USUAL_SPEED,
};

/// What ends one leg of a walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Goal {
    Exit(usize),
    Stop(usize),
}

#[derive(Clone, Debug)]
pub struct Site {
    pub plan: Arc<Plan>,
    /// The floor with its closed exits too, and the same as the exits stand. Their cells have the same numbers.
    pub built: Arc<Floor>,
    pub floor: Arc<Floor>,
    /// The cells of each stop. A later site shares them for as long as they hold.
    pub stops: Vec<Arc<Patch>>,
    /// The boxes within which the floor differs from that of the site before. `None` if it is a new floor.
    reshaped: Option<Vec<Bounds>>,
    /// By group, whether it has anyone or will have. The others must leave no trace in a run.
    pub has_people: Vec<bool>,
    /// Whether thin crowds and sources are made of individuals.
    pub has_individuals: bool,
    /// People per m² in a queue, at the usual stress.
    pub queue_density: f64,
    /// By stop, the place of its facility in the plan's list.
    pub facilities: Vec<Option<usize>>,
    /// By exit, and by stop.
    hours: Arc<[Vec<Option<Hours>>; 2]>,
    pub speeds: TopSpeeds,
    pub rules: Rules,
    /// The vector instructions in use.
    pub level: Level,
}

impl Site {
    pub fn new(plan: Arc<Plan>) -> Result<Self, Problem> {
        let built = build(&plan, None)?;
        let (floor, has_people) = (built.with_exits_of(&plan), plan.groups.iter().map(Group::has_people).collect());
        Ok(Self::on([built, floor], plan, has_people, None))
    }

    /// The site after an edit. With `keeps_cells`, the cells stay where they are unless the floor outgrows them.
    pub fn revised(&self, plan: Arc<Plan>, has_people: Vec<bool>, keeps_cells: bool) -> Result<Self, Problem> {
        if self.needs_new_floor(&plan) {
            let kept = keeps_cells.then(|| build(&plan, Some(self.floor.lattice)).ok()).flatten();
            let built = kept.map_or_else(|| build(&plan, None), Ok)?;
            let floor = built.with_exits_of(&plan);
            return Ok(Self { level: self.level, ..Self::on([built, floor], plan, has_people, None) });
        }
        let switched: Vec<Bounds> = self.switched_in(&plan).map(|exit| plan.exits[exit].shape.bounds()).collect();
        let floor = if switched.is_empty() { self.floor.clone() } else { self.built.with_exits_of(&plan) };
        let site = Self::on([self.built.clone(), floor], plan, has_people, Some((self, switched)));
        Ok(Self { level: self.level, ..site })
    }

    /// `before` is an earlier site on the same cells, with the boxes within which the floor has changed since.
    fn on(
        [built, floor]: [Arc<Floor>; 2],
        plan: Arc<Plan>,
        has_people: Vec<bool>,
        before: Option<(&Self, Vec<Bounds>)>,
    ) -> Self {
        let (before, reshaped) = before.unzip();
        let (speeds, spacing) = (top_speeds(&plan, &has_people), floor.lattice.spacing);
        let rules = Rules::new(&plan, speeds, spacing, time_step(&plan.model, speeds, spacing));
        let level = vectors::level();
        let queue_density = queue_density(&plan.model, plan.usual_stress());
        let released: f64 = plan.groups.iter().flat_map(|group| &group.sources).map(Source::total).sum();
        let has_individuals = plan.model.has_individuals() && released <= MAX_INDIVIDUALS;
        let facility_of = |stop: &Stop| plan.facilities.iter().position(|own| own.stops.contains(&stop.name));
        let facilities = plan.stops.iter().map(facility_of).collect();
        let hours = Arc::new([
            plan.exits.iter().map(|exit| exit.opening(plan.clock)).collect(),
            plan.stops.iter().map(|stop| stop.opening(plan.clock)).collect(),
        ]);
        let mut site = Self {
            facilities,
            hours,
            plan,
            built,
            floor,
            stops: Vec::new(),
            reshaped,
            has_people,
            has_individuals,
            queue_density,
            speeds,
            rules,
            level,
        };
        let cells_of = |stop: &Stop| {
            let known = before.filter(|_| !site.is_reshaped_at(&stop.shape)).and_then(|before| {
                let is_same =
                    |was: &Stop| (&was.name, &was.shape, &was.storey) == (&stop.name, &stop.shape, &stop.storey);
                Some(before.stops[before.plan.stops.iter().position(is_same)?].clone())
            });
            let deck = &site.floor.decks[site.plan.storey_of(&stop.storey)];
            known.unwrap_or_else(|| Arc::new(site.floor.target(&deck.open_part(&stop.shape))))
        };
        site.stops = site.plan.stops.iter().map(cells_of).collect();
        site
    }

    /// Whether another version of the plan needs other cells. Opening and closing things does not.
    pub fn needs_new_floor(&self, new: &Plan) -> bool {
        fn exits(plan: &Plan) -> impl Iterator<Item = (&Shape, &Option<String>, Option<f64>)> {
            plan.exits.iter().map(|exit| (&exit.shape, &exit.storey, exit.door_flow))
        }
        fn walls(plan: &Plan, storey: usize) -> impl Iterator<Item = &Item> {
            plan.layout_of(storey).iter().filter(|item| !item.is_ventilation())
        }
        let old = &*self.plan;
        let has_same_place = |(was, is): (Connector, Connector)| {
            (was.storeys(), was.footprint(), was.landing(0)) == (is.storeys(), is.footprint(), is.landing(0))
        };
        let is_same_storey = |storey: usize| {
            (old.storey_name(storey), old.height(storey)) == (new.storey_name(storey), new.height(storey))
                && walls(old, storey).eq(walls(new, storey))
        };
        (old.storey_count(), old.cell_size) != (new.storey_count(), new.cell_size)
            || !(0..old.storey_count()).all(is_same_storey)
            || (&old.model.constants, &old.model.without) != (&new.model.constants, &new.model.without)
            || !exits(old).eq(exits(new))
            || (self.built.has_own_door_flows && door_flow(&old.model) != door_flow(&new.model))
            || old.connectors().count() != new.connectors().count()
            || !old.connectors().zip(new.connectors()).filter(|(was, is)| was != is).all(has_same_place)
            || self.switched_in(new).any(|exit| !self.built.can_switch(new, exit))
    }

    /// The exits that are open here and closed in a plan with the same floor, or the other way round.
    pub fn switched_in<'a>(&'a self, other: &'a Plan) -> impl Iterator<Item = usize> + 'a {
        (0..other.exits.len()).filter(|exit| self.plan.exits[*exit].open != other.exits[*exit].open)
    }

    /// Whether the site before had other cells, or there was none.
    pub fn has_new_floor(&self) -> bool {
        self.reshaped.is_none()
    }

    /// Whether the cells under a shape may differ from those that the site before had.
    pub fn is_reshaped_at(&self, shape: &Shape) -> bool {
        let reach = shape.bounds().grown(2.0 * self.floor.lattice.spacing);
        self.reshaped.as_ref().is_none_or(|boxes| boxes.iter().any(|own| own.overlaps(reach)))
    }

    pub fn constants(&self) -> &Constants {
        &self.plan.model.constants
    }

    /// In metres: how far an individual is spread in a field.
    pub fn body_reach(&self) -> f64 {
        0.75 * self.constants().personal_reach
    }

    /// The cells in which people have reached a goal.
    pub fn cells(&self, goal: Goal) -> &Patch {
        match goal {
            Goal::Exit(exit) => &self.floor.exits[exit],
            Goal::Stop(stop) => &self.stops[stop],
        }
    }

    pub fn cells_of<'a>(&'a self, goals: &'a [Goal]) -> impl Iterator<Item = usize> + 'a {
        goals.iter().flat_map(|goal| self.cells(*goal).cells()).map(|(cell, _)| cell)
    }

    /// The people a second that a goal usually takes, if it can keep anyone waiting for its service.
    pub fn rate(&self, goal: Goal) -> Option<f64> {
        let per_minute = match goal {
            Goal::Exit(exit) => self.plan.exits[exit].per_minute,
            Goal::Stop(stop) => self.plan.stops[stop].per_minute,
        };
        per_minute.map(|rate| rate / 60.0).or_else(|| self.hours(goal).map(|_| Hours::UNLIMITED))
    }

    /// The same at some time, or if it is closed then, when it next opens.
    pub fn rate_at(&self, goal: Goal, time: f64) -> Option<f64> {
        self.hours(goal).and_then(|hours| hours.after(time).first()).map(|span| span.rate).or(self.rate(goal))
    }

    /// `None` if it never closes.
    pub fn hours(&self, goal: Goal) -> Option<&Hours> {
        match goal {
            Goal::Exit(exit) => self.hours[0][exit].as_ref(),
            Goal::Stop(stop) => self.hours[1][stop].as_ref(),
        }
    }

    /// The seconds until a goal opens. One that never will is given longer than any run, so that people still walk up to it.
    pub fn closed_for(&self, goal: Goal, time: f64) -> f64 {
        self.hours(goal).map_or(0.0, |hours| (hours.turn(time, 0.0) - time).min(MAX_TIME))
    }

    /// Whether a group's visit is only a wait until a time that has passed, so that nobody need go there any more.
    pub fn is_over(&self, group: usize, leg: usize, time: f64) -> bool {
        let has_rate =
            |name: &String| self.plan.stops.iter().any(|stop| stop.name == *name && stop.per_minute.is_some());
        self.plan.groups[group].via.get(leg).is_some_and(|visit| {
            visit.wait == 0.0 && visit.until > 0.0 && time >= visit.until && !visit.stops().any(has_rate)
        })
    }

    /// The seconds that a cell of plain floor takes.
    pub fn seconds_per_cell(&self) -> f32 {
        let model = &self.plan.model;
        (self.floor.lattice.spacing / (model.walking_speed() * model.quality.max(1e-3))) as f32
    }

    /// The groups that have anyone and do not stand, with their places in the plan.
    pub fn walking_groups(&self) -> impl Iterator<Item = (usize, &Group)> {
        self.plan.groups.iter().enumerate().filter(|(index, group)| self.has_people[*index] && !group.standing)
    }

    /// The cells that a source puts its people on.
    pub fn cells_of_source(&self, source: &Source) -> Patch {
        let room = self.standing_room(&source.shape, &source.storey);
        let Some(arrival) = &source.arrival else { return room };
        let mut reached: BTreeSet<usize> = self.built.exits[arrival.door].cells().map(|(cell, _)| cell).collect();
        let mut front = Vec::from_iter(reached.iter().copied());
        while let Some(cell) = front.pop() {
            front
                .extend(self.built.cells.neighbours(cell).filter(|next| room.contains(*next) && reached.insert(*next)));
        }
        Patch::of(room.cells().filter(|(cell, _)| reached.contains(cell)))
    }

    /// The cells that people are put on in a shape.
    pub fn standing_room(&self, shape: &Shape, storey: &Option<String>) -> Patch {
        self.floor.spread(&self.floor.decks[self.plan.storey_of(storey)].walkable_part(shape))
    }
}

/// What a door passes unless it has a flow of its own, as a plan would state it.
pub fn door_flow(model: &Model) -> f64 {
    Law::of(model).doorway_flow(&Model { calm_in: Vec::new(), ..model.clone() }, model.constants.usual_stress)
        * USUAL_SPEED
}

/// People per m² in a queue. Above the usual stress they press up to its head more and more.
pub fn queue_density(model: &Model, stress: f64) -> f64 {
    let (constants, calm) = (&model.constants, waiting_density(model, stress));
    let pressing = (model.stress_in(StressEffect::Pressing, stress) - constants.usual_stress).max(0.0)
        / (1.0 - constants.usual_stress);
    // With a law of the local density, nobody could leave so dense a queue.
    let pressing = if model.speed_law == SpeedLaw::Anticipating { model.with(Term::Pressing, pressing) } else { 0.0 };
    calm + pressing * (constants.pressed_fill * model.max_density - calm).max(0.0)
}

/// People per m² who wait and do not press.
pub fn waiting_density(model: &Model, stress: f64) -> f64 {
    let most = model.constants.queue_fill * model.max_density;
    Law::queue_density(model, stress).map_or(most, |density| density.min(most))
}

fn build(plan: &Plan, kept: Option<Lattice>) -> Result<Arc<Floor>, Problem> {
    let sheet = Sheet::new(plan, kept)?;
    memory::check(plan, &sheet)?;
    Ok(Arc::new(Floor::new(sheet, plan, door_flow(&plan.model))))
}

fn top_speeds(plan: &Plan, has_people: &[bool]) -> TopSpeeds {
    let top_of = |classes: usize| {
        let walkers = plan.groups.iter().zip(has_people).filter(|(group, has_people)| **has_people && !group.standing);
        let classes = walkers.flat_map(|(group, _)| group.speed_classes(&plan.model).into_iter().take(classes));
        classes.map(|(speed, _)| speed).reduce(f64::max).unwrap_or(plan.model.walking_speed())
    };
    TopSpeeds { fastest: top_of(usize::MAX), mean: top_of(1) }
}
