//! Dots, so that an audience sees people. An individual is their own dot. The others ride the flow of the density, which
//! they only illustrate.

use super::mark::mix;
use super::{Color, FloorScene, Sheet, Site, Theme, faded, spacing};
use crate::floor::{Field, TILE_CELLS};
use crate::scenario::{Point, point};
use crate::simulation::Figure;

const MOST_DOTS: f64 = 3000.0;
/// Of the individuals who are in view.
pub(super) const MOST_FIGURES: f64 = 6000.0;
/// Seconds that a dot walks before it is dealt out again, which keeps the dots true to the density.
const LIFE: f64 = 14.0;
const FADE: f64 = 0.6;
/// A light dot in a dark rim shows on any colour of any map.
pub(super) const CORE: Color = [255; 4];
const ALARMED: Color = [255, 59, 31, 255];
pub(super) const RIM: Color = [11, 14, 19, 255];
/// The share of the floor that dots may hide. Beyond it, only some of them are drawn.
const MOST_COVER: f64 = 0.4;

#[derive(Clone, Copy, Debug)]
struct Dot {
    number: u64,
    at: Point,
    age: f64,
    /// From 0 to 1. Where there is no room for all, the lowest are drawn.
    rank: f64,
}

/// Somebody who is drawn, at a place on the sheet.
#[derive(Clone, Copy)]
pub struct Walker<'a> {
    pub at: Point,
    pub velocity: Point,
    pub color: Color,
    /// From 0 to 1, and their own for good.
    pub rank: f64,
    /// Unless they only illustrate a density.
    pub figure: Option<&'a Figure>,
}

#[derive(Clone, Debug, Default)]
pub struct Tracers {
    dots: Vec<Dot>,
    time: f64,
    dealt: u64,
    dots_to_a_person: f64,
    /// Whether each person has a dot, which walks for as long as it is among people.
    are_lasting: bool,
}

impl Tracers {
    pub fn lasting() -> Self {
        Self { are_lasting: true, ..Self::default() }
    }

    /// Each dot's number, and its place on the sheet.
    pub fn places(&self) -> impl Iterator<Item = (u64, Point)> {
        self.dots.iter().map(|dot| (dot.number, dot.at))
    }

    /// Moves the dots on to a time at or just after the scene's, and deals no new ones.
    pub fn walk(&mut self, scene: &FloorScene, time: f64) {
        let seconds = time - std::mem::replace(&mut self.time, time);
        if !(0.0..=4.0).contains(&seconds) {
            self.dots.clear();
        }
        for dot in self.dots.iter_mut().filter(|dot| self.are_lasting && dot.age < LIFE - FADE) {
            dot.age = FADE;
        }
        self.dots.retain_mut(|dot| dot.walk(scene, seconds));
    }

    /// Moves the dots on, and keeps one for each person.
    pub fn follow(&mut self, scene: &FloorScene, time: f64) {
        self.walk(scene, time);
        let people = |tile: usize| scene.anonymous().0[tile].times(&scene.floor.cells.volume.0[tile]);
        let in_tiles: Vec<f64> = (0..scene.density.0.len()).map(|tile| people(tile).sum()).collect();
        let everyone = in_tiles.iter().sum::<f64>() * scene.floor.cell_area();
        self.dots_to_a_person = if self.are_lasting { 1.0 } else { (MOST_DOTS / everyone).min(1.0) };
        let is_first_deal = self.dots.is_empty();
        let dots_to_a_unit = scene.floor.cell_area() * self.dots_to_a_person;
        let due: Vec<f64> = in_tiles.iter().map(|sum| sum * dots_to_a_unit).collect();
        let wanted = (everyone * self.dots_to_a_person).round() as usize;
        let lacking = self.thin_out(scene, &due, wanted);
        // A crowd that its dots have run away from gets new ones, however many there are elsewhere.
        let missed: f64 = lacking.iter().zip(&due).map(|(lacking, due)| (lacking - 1.5 - 0.1 * due).max(0.0)).sum();
        let wanted = wanted.max(self.dots.len() + missed as usize);
        let running = |sum: &mut f64, lacking: f64| {
            *sum += lacking.max(0.0);
            Some(*sum)
        };
        let up_to: Vec<f64> = lacking.into_iter().scan(0.0, running).collect();
        let total = up_to.last().copied().unwrap_or(0.0);
        while self.dots.len() < wanted && total > 0.0 {
            let [which, x, y, age, rank, within] = self.evenly_spread();
            let tile = up_to.partition_point(|sum| *sum <= which * total).min(up_to.len() - 1);
            let mut beyond = within * in_tiles[tile];
            let is_reached = |people: &f32| {
                beyond -= f64::from(*people);
                beyond <= 0.0
            };
            let cell = tile * TILE_CELLS + people(tile).cells().iter().position(is_reached).unwrap_or(0);
            let center = scene.floor.grid().center(cell);
            let at = center + point(x - 0.5, y - 0.5) * scene.floor.grid().lattice.spacing;
            let at = if scene.floor.walls.between(center, at) { center } else { at };
            self.dots.push(Dot {
                number: self.dealt,
                at,
                rank,
                age: if is_first_deal { FADE + age * (LIFE - 2.0 * FADE) } else { 0.0 },
            });
        }
    }

    /// Fades dots out where they far outnumber the people, or outnumber them at all while there are more than `wanted`.
    /// Takes the dots that are due on each tile, and returns how many it lacks.
    fn thin_out(&mut self, scene: &FloorScene, due: &[f64], wanted: usize) -> Vec<f64> {
        // Tiles with next to nobody are counted as one, or each could keep a dot that stands for no one.
        let thin = due.len();
        let bin = |tile: usize| if due[tile] < 1.0 { thin } else { tile };
        let due: Vec<f64> = due.iter().copied().chain([due.iter().filter(|due| **due < 1.0).sum()]).collect();
        let mut lacking = due.clone();
        let is_staying = |dot: &Dot| dot.age < LIFE - FADE;
        // Dots reach an exit a little before or after the crowd does, so a small surplus is left alone.
        let mut surplus =
            self.dots.iter().filter(|dot| is_staying(dot)).count().saturating_sub(wanted + wanted / 20 + 1);
        for dot in self.dots.iter_mut().filter(|dot| is_staying(dot)) {
            let Some(tile) = scene.cell_at(dot.at).map(|cell| bin(cell / TILE_CELLS)) else { continue };
            if lacking[tile] < if surplus > 0 { 0.5 } else { -0.5 - 0.2 * due[tile] } {
                dot.age = LIFE - dot.age.min(FADE);
                surplus = surplus.saturating_sub(1);
            } else {
                lacking[tile] -= 1.0;
            }
        }
        (0..thin).map(|tile| lacking[bin(tile)] * due[tile] / due[bin(tile)].max(1e-12)).collect()
    }

    /// The next of a sequence that fills the unit cube without clumps.
    fn evenly_spread(&mut self) -> [f64; 6] {
        self.dealt += 1;
        [5.0, 2.0, 3.0, 7.0, 11.0, 13.0].map(|square: f64| (self.dealt as f64 * square.sqrt()).fract())
    }

    /// Moves the dots a body's distance from each other and from the individuals, as far as the floor has room.
    pub fn keep_apart(&mut self, scene: &FloorScene) {
        let individuals = scene.figures.iter().filter(|figure| !figure.is_riding && !self.dots.is_empty());
        let mut places: Vec<Point> = self.dots.iter().map(|dot| dot.at).chain(individuals.map(|own| own.at)).collect();
        spacing::spread(&mut places, self.dots.len(), |from, to| !scene.floor.walls.between(from, to));
        self.dots.iter_mut().zip(places).for_each(|(dot, at)| dot.at = at);
    }

    /// Whether any of the people who are drawn only illustrate a density.
    pub fn is_illustrating(&self) -> bool {
        !self.dots.is_empty()
    }

    /// The seconds since the scene, up to the moment that is shown.
    pub fn lead(&self, scene: &FloorScene) -> f64 {
        self.time - scene.time
    }

    /// Each is tinted by their stress and their exposure, or by those of the people round them.
    pub fn walkers<'a>(&'a self, scene: &'a FloorScene, theme: &'a Theme) -> impl Iterator<Item = Walker<'a>> + Clone {
        let calm = scene.worked_out.groups.iter().map(|group| scene.plan.stress_of(group)).fold(1.0, f64::min) as f32;
        let tint = move |stress: f32, exposure: f32| {
            let color = mix(CORE, ALARMED, (stress - calm) / (1.0 - calm).max(1e-3));
            // Short of the spreaders' own colour, so that they stand out from those whom they have exposed.
            mix(color, theme.spreader, 0.6 * (1.0 + exposure.max(1e-9).log10() / 3.0))
        };
        let individuals = scene.figures.iter().map(move |figure| Walker {
            at: figure.at_time(&scene.floor, self.lead(scene)),
            velocity: figure.velocity,
            color: if figure.is_spreader { theme.spreader } else { tint(figure.stress, figure.exposure) },
            rank: (figure.number as f64 * 0.618_034).fract(),
            figure: Some(figure),
        });
        let dots = self.dots.iter().map(move |dot| {
            let cell = scene.cell_at(dot.at);
            let read = |field: &Option<Field>| cell.zip(field.as_ref()).map_or(0.0, |(cell, field)| field[cell]);
            let velocity = |cell: usize| scene.flow_in(cell) * (1.0 / f64::from(scene.density[cell].max(2e-3)));
            let opacity = (dot.age.min(LIFE - dot.age) / FADE).clamp(0.15, 1.0) as f32;
            Walker {
                at: dot.at,
                velocity: cell.map(velocity).unwrap_or_default(),
                color: faded(tint(read(&scene.stress), read(&scene.exposure)), opacity),
                rank: dot.rank,
                figure: None,
            }
        });
        individuals.chain(dots)
    }

    pub fn draw(&self, sheet: &mut Sheet, site: Site, theme: &Theme, unit: f64) {
        let (scene, view) = (site.scene, site.on_sheet());
        let radius = (0.1 * view.scale).clamp(1.1 * unit, 7.0 * unit);
        let with_rim = radius + (0.3 * radius).max(0.7 * unit);
        let cover = std::f64::consts::PI * (with_rim / view.scale).powi(2) * self.dots_to_a_person;
        let is_here = |walker: &Walker| view.area.contains(view.pixel(walker.at)) && site.holds(walker.at);
        let here: Vec<Walker> = self.walkers(scene, theme).filter(is_here).collect();
        let shown = MOST_FIGURES / here.iter().filter(|walker| walker.figure.is_some()).count() as f64;
        for Walker { at, color, rank, figure, .. } in here {
            let hides_too_much = |cell: usize| rank * cover * f64::from(scene.density[cell]) > MOST_COVER;
            if figure.map_or_else(|| !scene.cell_at(at).is_some_and(hides_too_much), |_| rank < shown) {
                sheet.disc(view.pixel(at), with_rim, faded(RIM, f32::from(color[3]) / 255.0));
                sheet.disc(view.pixel(at), radius, color);
            }
        }
    }
}

impl Dot {
    /// Whether the dot is still among people.
    fn walk(&mut self, scene: &FloorScene, seconds: f64) -> bool {
        let parts = (seconds * 2.0 / scene.floor.grid().lattice.spacing).ceil().clamp(1.0, 12.0);
        for _ in 0..parts as usize {
            let cell = scene.cell_at(self.at).or_else(|| scene.floor.cell_seen_from(self.at));
            let Some(cell) = cell.filter(|&cell| scene.anonymous()[cell] > 2e-3) else { return false };
            let by = scene.flow_in(cell) * (seconds / parts / f64::from(scene.density[cell].max(2e-3)));
            // At a wall it slides along.
            let ways = [by, point(by.x, 0.0), point(0.0, by.y)].map(|by| self.at + by);
            self.at = ways.into_iter().find(|to| !scene.floor.walls.between(self.at, *to)).unwrap_or(self.at);
            self.age += if by.length() * parts > 0.05 * seconds || self.age >= LIFE - FADE {
                seconds / parts
            } else {
                (FADE - self.age).clamp(0.0, seconds)
            };
        }
        self.age < LIFE
    }
}
