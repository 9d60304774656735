//! The paper's upwind scheme for h(t, x, q) in a corridor: its equations (24) and (25).

use fearless_simd::{Level, dispatch};

use super::kernel;
use crate::crowd::{Carried, Tally};
use crate::scenario::Corridor;

/// Fewer people than this in a bin are nobody, which keeps denormal numbers away.
const NOBODY: f64 = 1e-60;

#[derive(Clone, Debug)]
pub struct Kinetic {
    /// Cells along x, and steps of exposure.
    pub size: [usize; 2],
    spacing: f64,
    /// People who began healthy, by level and then cell.
    healthy: Vec<f64>,
    /// Held apart from the top level, to tell who began healthy.
    spreaders: Vec<f64>,
    /// q* in each cell.
    pub ambient: Vec<f64>,
    pub left: Tally,
    /// R, and κ at every offset from the most negative.
    weights: (f64, Vec<f64>),
    work: [Vec<f64>; 4],
}

impl Kinetic {
    pub fn new(corridor: &Corridor) -> Self {
        let [cells, steps] = corridor.mesh();
        let spacing = corridor.length / cells as f64;
        let (mut healthy, mut spreaders) = (vec![0.0; cells * (steps + 1)], vec![0.0; cells]);
        for (segment, cell) in corridor.segments.iter().flat_map(|segment| (0..cells).map(move |cell| (segment, cell)))
        {
            let overlap = segment.to.min((cell + 1) as f64 * spacing) - segment.from.max(cell as f64 * spacing);
            if overlap <= 1e-12 {
                continue;
            }
            let shares: f64 = segment.levels.iter().map(|level| level.share).sum();
            for level in &segment.levels {
                let (people, place) =
                    (overlap * corridor.density * level.share / shares, level.exposure * steps as f64);
                if level.exposure == 1.0 {
                    spreaders[cell] += people;
                } else {
                    // A level between two bins is split so that its mean is kept.
                    let below = (place as usize).min(steps - 1);
                    healthy[below * cells + cell] += people * (1.0 - (place - below as f64));
                    healthy[(below + 1) * cells + cell] += people * (place - below as f64);
                }
            }
        }
        let (zeros, weights) = (vec![0.0; cells], (0.0, Vec::new()));
        let work = std::array::from_fn(|_| zeros.clone());
        let mut kinetic = Self {
            size: [cells, steps],
            spacing,
            healthy,
            spreaders,
            ambient: zeros,
            left: Tally::default(),
            weights,
            work,
        };
        kinetic.look_around(corridor.contagion.radius);
        kinetic
    }

    pub fn step(&mut self, corridor: &Corridor, seconds: f64, level: Level) {
        // Plain loops, which the compiler vectorises for the processor at hand.
        dispatch!(level, _simd => {
            self.look_around(corridor.contagion.radius);
            self.advect(corridor.speed * seconds / self.spacing, corridor.contagion.strength * seconds);
        });
    }

    /// The paper's equation (22).
    #[inline(always)]
    fn look_around(&mut self, radius: f64) {
        let [cells, steps] = self.size;
        if self.weights.0 != radius {
            let weight = |index: usize| kernel((index as f64 - (cells - 1) as f64) * self.spacing, radius);
            self.weights = (radius, (0..2 * cells - 1).map(weight).collect());
        }
        let [people, levels, all_people, all_levels] = &mut self.work;
        people.copy_from_slice(&self.spreaders);
        levels.copy_from_slice(&self.spreaders);
        for (level, row) in self.healthy.chunks_exact(cells).enumerate() {
            add_scaled(people, row, 1.0);
            add_scaled(levels, row, level as f64 / steps as f64);
        }
        all_people.fill(1e-300);
        all_levels.fill(0.0);
        for cell in 0..cells {
            let weights = &self.weights.1[cells - 1 - cell..];
            add_scaled(all_people, weights, people[cell]);
            add_scaled(all_levels, weights, levels[cell]);
        }
        for ((ambient, people), levels) in self.ambient.iter_mut().zip(all_people).zip(all_levels) {
            *ambient = *levels / *people;
        }
    }

    /// `courant` is vΔt/Δx and `pull` is γΔt.
    #[inline(always)]
    fn advect(&mut self, courant: f64, pull: f64) {
        let [cells, steps] = self.size;
        let [from_below, behind, ..] = &mut self.work;
        let (from_below, behind, ambient) = (&mut from_below[..cells], &mut behind[..cells], &self.ambient[..cells]);
        from_below.fill(0.0);
        for (level, row) in self.healthy.chunks_exact_mut(cells).enumerate() {
            let leaving = courant * row[cells - 1];
            self.left += Tally::of(leaving).carrying(Carried::Exposure, leaving * level as f64 / steps as f64);
            behind[0] = 0.0;
            behind[1..].copy_from_slice(&row[..cells - 1]);
            for cell in 0..cells {
                let rising = pull * (ambient[cell] * steps as f64 - (level as f64 + 0.5)).max(0.0) * row[cell];
                let after = row[cell] + courant * (behind[cell] - row[cell]) + (from_below[cell] - rising);
                row[cell] = if after.abs() > NOBODY { after } else { 0.0 };
                from_below[cell] = rising;
            }
        }
        let mut arriving = 0.0;
        for spreaders in &mut self.spreaders {
            let leaving = if *spreaders > NOBODY { courant * *spreaders } else { 0.0 };
            *spreaders += arriving - leaving;
            arriving = leaving;
        }
        self.left += Tally::of(arriving).carrying(Carried::Spreaders, arriving);
    }

    pub fn inside(&self) -> Tally {
        let [cells, steps] = self.size;
        let spreaders = self.spreaders.iter().sum();
        let rows = self.healthy.chunks_exact(cells).map(|row| row.iter().sum::<f64>()).enumerate();
        let healthy = rows
            .map(|(level, people)| Tally::of(people).carrying(Carried::Exposure, people * level as f64 / steps as f64));
        healthy.sum::<Tally>() + Tally::of(spreaders).carrying(Carried::Spreaders, spreaders)
    }

    /// People per metre at each level, by level and then cell. Spreaders are in the top level.
    pub fn distribution(&self) -> Vec<f64> {
        let mut all = self.healthy.clone();
        add_scaled(&mut all[self.size[0] * self.size[1]..], &self.spreaders, 1.0);
        all.iter().map(|people| people / self.spacing).collect()
    }
}

#[inline(always)]
fn add_scaled(sums: &mut [f64], values: &[f64], factor: f64) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value * factor);
}
