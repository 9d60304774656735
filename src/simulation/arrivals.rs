//! How people come onto the floor: as crowds at once, and through sources over time.

use super::PlanRun;
use super::itinerary::{Stage, setting_off};
use super::plan_run::setting;
use crate::crowd::{Load, PEOPLE};
use crate::fitted::SOURCE_FILL;
use crate::floor::{Patch, Tile};
use crate::scenario::limits::MAX_CROWD_CELLS;
use crate::scenario::{Crowd, Point, Problem, Region, Shape, people};

/// The state of one source.
#[derive(Clone, Debug, Default)]
pub struct Entrance {
    pub patch: Patch,
    pub admitted: f64,
    /// The lot that its people belong to, if they have a delay.
    lot: Option<usize>,
}

/// A number of people for each cell of a few tiles.
pub type Places = Vec<(usize, Tile)>;

pub fn total(places: &Places) -> f64 {
    places.iter().map(|(_, tile)| tile.sum()).sum()
}

/// So much of each quantity for each place.
pub fn load_of(amounts: [f64; 4], places: &Tile) -> Load {
    let mut load = [Tile::ZERO; 4];
    for (tile, amount) in load.iter_mut().zip(amounts).filter(|(_, amount)| *amount != 0.0) {
        *tile = places.map(|places| places * amount as f32);
    }
    load
}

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

impl PlanRun {
    pub(super) fn walkable_part(&self, shape: &Shape, storey: &Option<String>) -> Region {
        self.floor.decks[self.plan.storey_of(storey)].walkable_part(shape)
    }

    /// How many more people each cell of a patch takes before it holds `density` per m².
    pub(super) fn room(&self, patch: &Patch, density: f64) -> Places {
        let whole_cell = (density * self.floor.cell_area()) as f32;
        let room = |(tile, weights): &(usize, Tile)| {
            let mut room = self.floor.cells.volume.0[*tile].map(|volume| volume * whole_cell);
            room.add(&self.people.total(*tile, PEOPLE).map(|held| -held));
            (*tile, room.map(|room| room.max(0.0)).times(weights))
        };
        patch.tiles.iter().map(room).collect()
    }

    /// Shares people out in proportion to `places`. With a delay they join a `lot`, which is begun if there is none, so
    /// that those who were put down elsewhere and later do not set off in their place.
    fn admit(
        &mut self,
        group: usize,
        [people, spreaders]: [f64; 2],
        places: &Places,
        heading: Option<f64>,
        lot: &mut Option<usize>,
    ) {
        let plan = self.plan.clone();
        let own = &plan.groups[group];
        let walkers = if own.standing { Default::default() } else { setting_off(&plan, group) };
        let way = walkers.first().map(|(stream, _)| *stream);
        let streams = if own.standing {
            [(Stage::Standing.stream(group, 0), 1.0)][..].into()
        } else if own.delay.is_some() {
            let lots = &mut self.accounts[group].lots;
            let stream = Stage::Standing.stream(group, *lot.get_or_insert_with(|| std::mem::replace(lots, *lots + 1)));
            self.pauses.begin(stream, self.time, people);
            [(stream, 1.0)][..].into()
        } else {
            walkers
        };
        let per_place = 1.0 / total(places);
        let fixed = heading
            .map(|degrees| Point::at_angle(degrees.to_radians()))
            .map(|way| [way.x, way.y].map(|part| Tile::filled(part as f32)));
        for (stream, part) in streams {
            let faced = if Stage::of(stream) == Stage::Standing { way.unwrap_or(stream) } else { stream };
            self.prepare_route(faced);
            for (tile, shares) in places {
                let load = load_of([people, spreaders, 0.0, 0.0].map(|all| all * per_place), shares);
                self.people.put(
                    *tile,
                    stream,
                    (&load, part),
                    fixed.as_ref().unwrap_or_else(|| self.ways.aim(faced, *tile)),
                );
            }
        }
        self.accounts[group].entered += people;
        self.accounts[group].inside += people;
        if let Some((tile, _)) = places.first().filter(|_| !own.standing) {
            self.storeys.arrive(self.floor.storey_of_tile(*tile), people, self.time);
        }
    }

    /// Puts down each crowd that is not yet on the floor and fits. At the start of a run, the others are `problems`.
    /// Later, those who are in a new crowd's way make room for it.
    pub(super) fn place_crowds(&mut self, mut problems: Option<&mut Vec<Problem>>) {
        let plan = self.plan.clone();
        for (account, group) in self.accounts.iter_mut().zip(&plan.groups) {
            account.is_placed.resize(group.crowds.len(), false);
        }
        if let Some(problem) = self.too_many_crowd_cells() {
            return problems.into_iter().for_each(|problems| problems.push(problem.clone()));
        }
        let mut has_placed = false;
        for (group, crowds) in plan.groups.iter().map(|group| &group.crowds).enumerate() {
            let mut lot = None;
            for (index, crowd) in crowds.iter().enumerate() {
                if self.accounts[group].is_placed[index] || crowd.people == 0.0 {
                    continue;
                }
                match self.places_for(crowd, problems.is_some()) {
                    Ok(places) => {
                        self.admit(group, [crowd.people, crowd.spreaders], &places, crowd.heading, &mut lot);
                        self.accounts[group].is_placed[index] = true;
                        has_placed = true;
                    }
                    Err(cause) => {
                        let problem = Problem::error(format!("groups.{group}.crowds.{index}"), cause)
                            .on(plan.storey_of(&crowd.storey));
                        problems
                            .iter_mut()
                            .for_each(|problems| problems.push(problem.clone().at(crowd.shape.bounds().center())));
                    }
                }
            }
        }
        if let Some(problems) = problems
            && let Err(no_room) = self.people.relieve(&self.floor, plan.model.max_density)
        {
            problems.push(Problem::error("groups", no_room.to_string()).at(no_room.at.1).on(no_room.at.0));
        }
        if has_placed {
            self.people.expect_the_same_ahead(&self.floor, plan.model.max_density);
        }
    }

    /// Each group holds its own copy of every cell that it stands on.
    fn too_many_crowd_cells(&self) -> Option<Problem> {
        let floor = self.floor.outline.walkable.area();
        let under = |crowd: &Crowd| crowd.shape.bounds().size().x * crowd.shape.bounds().size().y;
        let area: f64 = self.plan.groups.iter().map(|g| g.crowds.iter().map(under).sum::<f64>().min(floor)).sum();
        let cells = area / self.floor.cell_area();
        (cells > MAX_CROWD_CELLS).then(|| {
            let cause = format!("the crowds cover {cells:.0} cells, counted once for each group");
            Problem::error("groups", format!("{cause}; allowed: {MAX_CROWD_CELLS}. Merge groups, or use larger cells"))
        })
    }

    fn places_for(&self, crowd: &Crowd, must_be_free: bool) -> Result<Places, String> {
        let (region, most) = (self.walkable_part(&crowd.shape, &crowd.storey), self.plan.model.max_density);
        let (patch, area) = (self.floor.spread(&region), region.area());
        if patch.is_empty() {
            return Err(off_the_floor("crowd"));
        }
        if let Some(cause) = overfull(crowd.people, area, most, "") {
            return Err(cause);
        }
        let places: Places = patch
            .tiles
            .iter()
            .map(|(tile, weights)| (*tile, self.floor.cells.volume.0[*tile].times(weights)))
            .collect();
        let free_share = total(&self.room(&patch, most)) / (total(&places) * most * self.floor.cell_area());
        if must_be_free && crowd.people > free_share * most * area * 1.001 + 0.01 {
            let (count, room) = (people(crowd.people), (free_share * most * area).floor());
            return Err(format!("{count} do not fit in {area:.1} m²; other crowds there leave room for {room:.0}"));
        }
        Ok(places)
    }

    /// Sources admit those whom their timetables have released, as far as there is room.
    pub(super) fn let_in(&mut self) {
        let plan = self.plan.clone();
        for (group, sources) in plan.groups.iter().map(|group| &group.sources).enumerate() {
            for (index, source) in sources.iter().enumerate() {
                let entrance = &self.accounts[group].entrances[index];
                let waiting = source.released_by(self.time) - entrance.admitted;
                if waiting < 1e-9 {
                    continue;
                }
                let room = self.room(&entrance.patch, SOURCE_FILL * plan.model.max_density);
                let admitted = waiting.min(total(&room));
                if admitted >= 1e-9 {
                    let mut lot = entrance.lot;
                    self.admit(
                        group,
                        [admitted, admitted * source.spreaders / source.people],
                        &room,
                        source.heading,
                        &mut lot,
                    );
                    self.accounts[group].entrances[index].lot = lot;
                    self.accounts[group].entrances[index].admitted += admitted;
                }
            }
        }
    }

    /// Those of a group who have been released and have not found room yet.
    pub fn waiting_outside(&self, group: usize) -> f64 {
        let entrances = self.plan.groups[group].sources.iter().zip(&self.accounts[group].entrances);
        entrances
            .fold(0.0, |sum, (source, entrance)| sum + (source.released_by(self.time) - entrance.admitted).max(0.0))
    }

    /// Finds sources and stops that are off the floor, and people who cannot get where they are going.
    pub(super) fn check_ways(&mut self, problems: &mut Vec<Problem>) {
        let plan = self.plan.clone();
        for (index, stop) in
            plan.stops.iter().enumerate().filter(|(index, _)| self.gates.stops[*index].cells.is_empty())
        {
            let cause = format!("the stop `{}` is off the floor, so nobody can reach it", stop.name);
            problems.push(
                Problem::warning(format!("stops.{index}"), cause)
                    .at(stop.shape.bounds().center())
                    .on(plan.storey_of(&stop.storey)),
            );
        }
        for (index, group) in plan.groups.iter().enumerate() {
            let crowds = group
                .crowds
                .iter()
                .enumerate()
                .map(|(n, crowd)| (format!("crowds.{n}"), (&crowd.shape, &crowd.storey), crowd.people));
            let sources = group
                .sources
                .iter()
                .enumerate()
                .map(|(n, source)| (format!("sources.{n}"), (&source.shape, &source.storey), source.people));
            for (key, (shape, storey), count) in crowds.chain(sources).filter(|(.., count)| *count > 0.0) {
                let (patch, is_source) =
                    (self.floor.spread(&self.walkable_part(shape, storey)), key.starts_with("sources"));
                let key = format!("groups.{index}.{key}");
                if patch.is_empty() && is_source {
                    problems.push(
                        Problem::error(key, off_the_floor("source"))
                            .at(shape.bounds().center())
                            .on(plan.storey_of(storey)),
                    );
                } else if let Some((share, cell, goal)) = self.first_dead_end(index, &patch) {
                    let cause = format!("{} of `{}` cannot reach {goal}", people(share * count), group.name);
                    let (storey, place) = self.floor.as_drawn(self.floor.grid().center(cell));
                    problems.push(Problem::warning(key, cause).at(place).on(storey));
                }
            }
        }
    }

    /// The share of a group's people on a patch who cannot reach one of their goals, a cell of theirs, and the goal.
    fn first_dead_end(&mut self, group: usize, patch: &Patch) -> Option<(f64, usize, String)> {
        // But for one-way floor and escalators, whatever can be reached from a stop can be reached from where one started.
        let plan = self.plan.clone();
        let via = &plan.groups[group].via;
        (0..=via.len()).filter(|leg| via.get(*leg).is_none_or(|visit| visit.share > 0.0)).find_map(|leg| {
            let way = self.ways.index(Stage::Walking { leg }.stream(group, 0))?;
            let distance = self.ways.distance(way, setting!(self));
            let cut_off: Vec<(usize, f32)> = patch.cells().filter(|(cell, _)| distance[*cell].is_infinite()).collect();
            let share = cut_off.iter().map(|cell| cell.1).sum::<f32>() / patch.cells().map(|cell| cell.1).sum::<f32>();
            let goal = match via.get(leg) {
                None => "an exit".to_owned(),
                Some(visit) if visit.any.is_empty() => format!("the stop `{}`", visit.stop),
                Some(visit) => format!("any of the stops `{}`", visit.any.join("`, `")),
            };
            Some((f64::from(share), cut_off.get(cut_off.len() / 2)?.0, goal))
        })
    }
}
