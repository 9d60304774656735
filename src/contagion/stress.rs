//! Stress in a crowd on a floor: dε/dt = γ max(ε* − ε, 0) − (ε − its group's level) / fade.
//!
//! What is carried is agitation a, with ε = level + (1 − level) a. So people who are put down need none, and ε stays
//! within 0 and 1 whatever an edit does to the level.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::ambient::Ambient;
use super::body::Body;
use crate::crowd::{Carried, Occupants, People, Tally};
use crate::floor::simd::{load, splat};
use crate::floor::{Field, Floor, HEADINGS, SIDE, TILE_CELLS, TILES_PER_TASK, Tile};
use crate::scenario::{Contagion, Plan, StressContagion};

/// ε* is found anew after a time τ, and follows its trend meanwhile. γτ starts at the first of these after a change, since
/// no trend is known yet, and grows to the second.
const HOLDS: [f64; 2] = [0.02, 0.5];
/// Seconds. People move on, so ε* is found this often however small γ is.
const LONGEST_INTERVAL: f64 = 0.6;

#[derive(Clone, Debug)]
pub struct Stress {
    parameters: StressContagion,
    around: Ambient,
    /// By node: ε* as last found and its trend, and how fast it had been rising.
    found: Vec<[f32; 2]>,
    slopes: Vec<f32>,
    /// The first two by cell, on the tiles that have needed them since.
    on_tiles: Vec<Option<Box<[Tile; 2]>>>,
    /// The seconds since then, and γτ.
    age: f64,
    hold: f64,
    /// Whether ε* may be used for more than one step.
    is_accelerated: bool,
    /// The mean ε of the people in each cell. Where there is nobody it means nothing.
    pub by_cell: Field,
    /// The most agitation in any cell.
    pub peak_agitation: f32,
}

/// What some seconds do to agitation a, where ε* stands for a*: it becomes the greater of `kept` a, which is fading alone,
/// and `stays` a + `pull` a*, which is the exact law while it is drawn up.
#[derive(Clone, Copy)]
pub struct Drift {
    kept: f64,
    stays: f64,
    pull: f64,
}

impl Drift {
    fn over(seconds: f64, &StressContagion { strength, fade, .. }: &StressContagion) -> Self {
        let fading = fade.map_or(0.0, f64::recip);
        let lost = -(-(strength + fading) * seconds).exp_m1();
        Self {
            kept: (-fading * seconds).exp(),
            stays: 1.0 - lost,
            pull: lost * strength / (strength + fading).max(1e-300),
        }
    }

    /// So many seconds as equal parts, for those who find ε* anew for each and follow no trend.
    pub fn in_parts(seconds: f64, parameters: &StressContagion) -> impl Iterator<Item = Self> + use<> {
        let parts = (parameters.strength * seconds / (2.0 * HOLDS[0])).ceil().max(1.0);
        std::iter::repeat_n(Self::over(seconds / parts, parameters), parts as usize)
    }

    /// For people of a group with that level.
    pub fn apply(self, tally: &mut Tally, level: f64, ambient: f64) {
        // It will have faded a little by the middle of the part.
        self.draw(tally, level, ambient, self.kept.sqrt());
    }

    /// Towards a share of the agitation that `ambient` stands for.
    fn draw(self, tally: &mut Tally, level: f64, ambient: f64, share: f64) {
        let wanted = (ambient - level) / headroom(level) * tally.people * share;
        let agitation = &mut tally[Carried::Agitation];
        *agitation = (self.kept * *agitation).max(self.stays * *agitation + self.pull * wanted);
    }
}

impl Tally {
    /// The sum of their ε, if their group has that level.
    pub fn stress(self, level: f64) -> f64 {
        level * self.people + (1.0 - level) * self[Carried::Agitation].min(self.people)
    }

    /// Raises their ε to `least`, if their group has that level.
    pub fn alarm(&mut self, level: f64, least: f64) {
        self[Carried::Agitation] = self[Carried::Agitation].max((least - level) / headroom(level) * self.people);
    }
}

fn headroom(level: f64) -> f64 {
    (1.0 - level).max(1e-6)
}

fn reach(parameters: &StressContagion) -> Contagion {
    Contagion { strength: parameters.strength, radius: parameters.radius, walls_block: true }
}

impl Stress {
    pub fn new(floor: &Floor, plan: &Plan) -> Self {
        let parameters = plan.stress_contagion;
        let around = Ambient::new(floor, &reach(&parameters));
        Self {
            parameters,
            around,
            found: Vec::new(),
            slopes: Vec::new(),
            on_tiles: vec![None; floor.grid().tile_count()],
            age: f64::INFINITY,
            hold: HOLDS[0],
            is_accelerated: plan.model.accelerations,
            by_cell: floor.grid().field(0.0),
            peak_agitation: 0.0,
        }
    }

    /// Takes new parameters on the same floor.
    pub fn adapt(&mut self, floor: &Floor, plan: &Plan) {
        (self.parameters, self.is_accelerated) = (plan.stress_contagion, plan.model.accelerations);
        self.around.adapt(floor, &reach(&self.parameters));
        self.forget_trend();
    }

    /// To be called when anything but contagion has changed people's stress.
    pub fn forget_trend(&mut self) {
        self.found.clear();
        self.age = f64::INFINITY;
    }

    fn interval(&self) -> f64 {
        (self.hold / self.parameters.strength).min(LONGEST_INTERVAL)
    }

    fn look_around(&mut self, people: &People, bodies: &[Body], levels: &[f64], level: Level) {
        let load = |tile: usize| dispatch!(level, simd => sums(simd, &people.tiles[tile], levels));
        let point = |body: &Body| (body.cell, [body.tally.people, body.tally.stress(levels[body.group])]);
        let means = self.around.find(people, load, &mut bodies.iter().map(point));
        if self.found.is_empty() {
            self.found = means.iter().map(|mean| [*mean, 0.0]).collect();
            self.slopes = vec![0.0; means.len()];
            self.hold = HOLDS[0];
        } else {
            let per_second = (1.0 / self.age) as f32;
            for ((found, before), mean) in self.found.iter_mut().zip(&mut self.slopes).zip(means) {
                let slope = (mean - found[0]) * per_second;
                // A rise is believed only as far as it has been seen twice, or a newcomer's jump would be carried on.
                *found = [mean, slope.min(std::mem::replace(before, slope).max(0.0))];
            }
            self.hold = (1.5 * self.hold).min(HOLDS[1]);
        }
        self.on_tiles.fill(None);
        self.age = 0.0;
    }

    /// Lets so many seconds pass. `levels` are by group. `alarmed` has the least ε in each cell of some tiles, in order.
    pub fn advance(
        &mut self,
        people: &mut People,
        bodies: &mut [Body],
        levels: &[f64],
        alarmed: &[(usize, Tile)],
        seconds: f64,
        level: Level,
    ) {
        let is_spreading = self.parameters.strength * seconds > 0.0;
        let mut left = seconds;
        loop {
            let part = |stress: &Self| left / (left / stress.interval()).ceil().max(1.0);
            if is_spreading && (!self.is_accelerated || self.age + part(self) > self.interval()) {
                self.look_around(people, bodies, levels, level);
            }
            let part = part(self);
            let Self { parameters, around, found, on_tiles, by_cell, age, .. } = self;
            let since = (*age + part / 2.0) as f32;
            let tiles = people.tiles.par_iter_mut().zip(&mut by_cell.0).zip(on_tiles).enumerate();
            let occupied = tiles.with_min_len(TILES_PER_TASK / 2).filter(|(_, ((people, _), _))| people.is_occupied());
            let drift = Drift::over(part, parameters);
            let peaks = occupied.map(|(tile, ((occupants, by_cell), ambient))| {
                let ambient = is_spreading.then(|| &**ambient.get_or_insert_with(|| Box::new(around.on(tile, found))));
                let alarm = alarmed.binary_search_by_key(&tile, |(own, _)| *own).ok().map(|index| &alarmed[index].1);
                let stir =
                    Stir { drift, ambient: ambient.map(|both| (both, since)), alarm: alarm.unwrap_or(&Tile::ZERO) };
                dispatch!(level, simd => stir.on(simd, occupants, levels, by_cell))
            });
            self.peak_agitation = peaks.reduce(|| 0.0, f32::max);
            for Body { cell, group, tally } in &mut *bodies {
                let from_node = |(node, share): (u32, f32)| {
                    self.found.get(node as usize).map_or(0.0, |[found, trend]| share * (found + trend * since))
                };
                let ambient: f32 = self.around.corners(*cell).into_iter().map(from_node).sum();
                drift.draw(tally, levels[*group], ambient.min(1.0).into(), 1.0);
                if let Ok(index) = alarmed.binary_search_by_key(&(*cell / TILE_CELLS), |(tile, _)| *tile) {
                    tally.alarm(levels[*group], alarmed[index].1.cells()[*cell % TILE_CELLS].into());
                }
                self.peak_agitation = self.peak_agitation.max((tally[Carried::Agitation] / tally.people) as f32);
            }
            self.age += part;
            left -= part;
            if left <= 1e-12 {
                return;
            }
        }
    }
}

/// The people in each cell, and the sum of their ε.
#[inline(always)]
fn sums<S: Simd>(simd: S, occupants: &Occupants, levels: &[f64]) -> [Tile; 2] {
    let [mut everyone, mut stress] = [Tile::ZERO; 2];
    for block in occupants.blocks.iter().filter(|block| !block.stream.is_shadow()) {
        let Some(agitation) = block.planes_of(Carried::Agitation) else { continue };
        let (people, level) = (block.headings(), levels[block.stream.group] as f32);
        for row in 0..SIDE {
            let [mut own, mut agitated] = [splat(simd, 0.0); 2];
            for heading in 0..HEADINGS {
                own += load(simd, &people[heading].0[row]);
                agitated += load(simd, &agitation[heading].0[row]);
            }
            everyone.0[row] = *(load(simd, &everyone.0[row]) + own);
            stress.0[row] = *(load(simd, &stress.0[row]) + own * level + agitated * (1.0 - level));
        }
    }
    [everyone, stress]
}

#[derive(Clone, Copy)]
struct Stir<'a> {
    drift: Drift,
    /// ε* and its trend, and the seconds since they were found.
    ambient: Option<(&'a [Tile; 2], f32)>,
    /// The least ε.
    alarm: &'a Tile,
}

impl Stir<'_> {
    /// Also finds each cell's mean ε, and returns the most agitation.
    #[inline(always)]
    fn on<S: Simd>(self, simd: S, occupants: &mut Occupants, levels: &[f64], by_cell: &mut Tile) -> f32 {
        let [kept, stays, pull] = [self.drift.kept as f32, self.drift.stays as f32, self.drift.pull as f32];
        let [mut everyone, mut stress] = [Tile::ZERO; 2];
        let mut peak = splat(simd, 0.0);
        for block in &mut occupants.blocks {
            let stream = block.stream;
            let Some((people, [agitation])) = block.with_carried_mut([Carried::Agitation]) else { continue };
            let level = levels[stream.group] as f32;
            let per_headroom = (1.0 / headroom(levels[stream.group])) as f32;
            for row in 0..SIDE {
                let ambient = match self.ambient {
                    Some(([found, trend], since)) => {
                        load(simd, &trend.0[row]).mul_add(since, load(simd, &found.0[row]))
                    }
                    None => splat(simd, 0.0),
                };
                let drawn = (ambient - level) * (per_headroom * pull);
                let least = (load(simd, &self.alarm.0[row]) - level) * per_headroom;
                let [mut own, mut agitated] = [splat(simd, 0.0); 2];
                for heading in 0..HEADINGS {
                    let people = load(simd, &people[heading].0[row]);
                    let before = load(simd, &agitation[heading].0[row]);
                    let risen = before.mul_add(stays, drawn * people);
                    let after = risen.max(before * kept).max(least * people).min(people).max(0.0);
                    agitation[heading].0[row] = *after;
                    own += people;
                    agitated += after;
                }
                peak = peak.max(agitated / own.max(1e-6));
                everyone.0[row] = *(load(simd, &everyone.0[row]) + own);
                stress.0[row] = *(load(simd, &stress.0[row]) + own * level + agitated * (1.0 - level));
            }
        }
        for row in 0..SIDE {
            by_cell.0[row] = *(load(simd, &stress.0[row]) / load(simd, &everyone.0[row]).max(1e-20)).max(0.0).min(1.0);
        }
        peak.reduce_max()
    }
}
