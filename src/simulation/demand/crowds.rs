//! Crowds are put down all at once.

use super::Demand;
use crate::crowd::{Carried, People, Tally};
use crate::floor::Patch;
use crate::scenario::limits::{MAX_CROWD_CELLS, MAX_INDIVIDUALS};
use crate::scenario::{Crowd, Plan, Problem, people};
use crate::simulation::setting::{Places, Setting, total};
use crate::simulation::site::Site;
use crate::simulation::walkers::Walkers;

pub fn off_the_floor(kind: &str) -> String {
    format!("the {kind} is off the floor; its shape must cover some floor that is not wall or exit")
}

/// Why so many people do not fit in so many m², if they do not. `at_most` is put before figures that are only bounds.
pub fn overfull(count: f64, area: f64, max_density: f64, at_most: &str) -> Option<String> {
    (count > max_density * area * 1.001).then(|| {
        let allowed = format!(
            "allowed: {at_most}{:.0}, at the max_density of {max_density} per m²",
            (max_density * area).floor()
        );
        format!("{} do not fit in {at_most}{area:.1} m²; {allowed}", people(count))
    })
}

/// A crowd that is to be put down as individuals.
pub struct ThinCrowd {
    pub group: usize,
    pub crowd: usize,
    /// The number of crowds that were put down before it.
    pub ordinal: usize,
    pub patch: Patch,
}

/// A small crowd that is one of many side by side, such as a row of seats, counts with the others of its group.
fn is_thin(site: &Site, (crowd, all): (&Crowd, &[Crowd]), places: &Places) -> bool {
    let reach = crowd.shape.bounds().grown(site.constants().personal_reach);
    let is_beside = |other: &&Crowd| other.storey == crowd.storey && other.shape.bounds().overlaps(reach);
    let together = || all.iter().filter(is_beside).map(|other| other.people).sum::<f64>();
    let (constants, area) = (site.constants(), total(places) * site.floor.cell_area());
    let is_few = crowd.people < constants.thin_crowd * area * (1.0 - 1e-6) || together() < constants.small_crowd;
    site.has_individuals && is_few && crowd.people <= MAX_INDIVIDUALS
}

impl Demand {
    /// Puts down each crowd that is not yet on the floor and fits, and gives what is wrong with the others. Unless a crowd
    /// `needs_free_floor`, it may overfill cells, which are then to be relieved.
    /// The `thin` ones are only listed.
    pub fn place_crowds(
        &mut self,
        setting: Setting,
        walkers: &mut Walkers,
        needs_free_floor: bool,
        thin: &mut Vec<ThinCrowd>,
    ) -> Vec<Problem> {
        let Site { plan, floor, .. } = setting.site;
        if let Some(problem) = too_many_crowd_cells(setting.site) {
            return vec![problem];
        }
        let (mut problems, mut has_placed) = (Vec::new(), false);
        for (group, crowds) in plan.groups.iter().map(|group| &group.crowds).enumerate() {
            let mut lot = None;
            for (index, crowd) in crowds.iter().enumerate() {
                if self.groups[group].is_placed[index] || crowd.people == 0.0 {
                    continue;
                }
                match places_for(setting, crowd, needs_free_floor.then_some(walkers.people)) {
                    Ok(places) if is_thin(setting.site, (crowd, crowds), &places) => {
                        thin.push(ThinCrowd {
                            group,
                            crowd: index,
                            ordinal: self.crowds_placed,
                            patch: Patch { tiles: places },
                        });
                        self.groups[group].is_placed[index] = true;
                    }
                    Ok(places) => {
                        let tally = Tally::of(crowd.people).carrying(Carried::Spreaders, crowd.spreaders);
                        self.admit(setting, walkers, (group, tally), (&places, crowd.heading), &mut lot);
                        (self.groups[group].is_placed[index], has_placed) = (true, true);
                    }
                    Err(cause) => {
                        let error = Problem::error(format!("groups.{group}.crowds.{index}"), cause);
                        problems.push(error.at(crowd.shape.bounds().center()).on(plan.storey_of(&crowd.storey)));
                    }
                }
                self.crowds_placed += usize::from(self.groups[group].is_placed[index]);
            }
        }
        if needs_free_floor && let Err(no_room) = walkers.people.relieve(floor, plan.model.max_density) {
            problems.push(Problem::error("groups", no_room.to_string()).at(no_room.at.1).on(no_room.at.0));
        }
        if has_placed {
            walkers.people.expect_the_same_ahead(floor, plan.model.max_density);
        }
        problems
    }

    pub fn unplaced_crowds(&self, plan: &Plan) -> usize {
        let groups = plan.groups.iter().zip(&self.groups);
        let crowds = groups.flat_map(|(group, arrivals)| group.crowds.iter().zip(&arrivals.is_placed));
        crowds.filter(|(crowd, is_placed)| crowd.people > 0.0 && !**is_placed).count()
    }
}

/// Each group holds its own copy of every cell that it stands on.
fn too_many_crowd_cells(site: &Site) -> Option<Problem> {
    let floor = site.floor.outline.walkable.area();
    let under = |crowd: &Crowd| crowd.shape.bounds().size().x * crowd.shape.bounds().size().y;
    let area: f64 = site.plan.groups.iter().map(|g| g.crowds.iter().map(under).sum::<f64>().min(floor)).sum();
    let cells = area / site.floor.cell_area();
    (cells > MAX_CROWD_CELLS).then(|| {
        let cause = format!("the crowds cover {cells:.0} cells, counted once for each group");
        Problem::error("groups", format!("{cause}; allowed: {MAX_CROWD_CELLS}. Merge groups, or use larger cells"))
    })
}

/// With `others`, the crowd must fit beside them.
fn places_for(setting: Setting, crowd: &Crowd, others: Option<&People>) -> Result<Places, String> {
    let Site { plan, floor, .. } = setting.site;
    let region = floor.decks[plan.storey_of(&crowd.storey)].walkable_part(&crowd.shape);
    let (patch, area, most) = (floor.spread(&region), region.area(), plan.model.max_density);
    if patch.is_empty() {
        return Err(off_the_floor("crowd"));
    }
    if let Some(cause) = overfull(crowd.people, area, most, "") {
        return Err(cause);
    }
    let places = setting.volumes(&patch);
    let Some(others) = others else { return Ok(places) };
    let room = area * total(&setting.room(others, &patch, most)) / (total(&places) * floor.cell_area());
    if crowd.people > room * 1.001 + 0.01 {
        let (count, room) = (people(crowd.people), room.floor());
        return Err(format!("{count} do not fit in {area:.1} m²; other crowds there leave room for {room:.0}"));
    }
    Ok(places)
}
