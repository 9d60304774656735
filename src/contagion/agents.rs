//! The paper's agent model in a corridor: its equation (16).

use fearless_simd::{Level, dispatch};

use super::kernel;
use crate::crowd::{Carried, Tally};
use crate::scenario::Corridor;

/// In order along the corridor, which walking keeps.
#[derive(Clone, Debug, Default)]
pub struct Agents {
    pub positions: Vec<f64>,
    pub levels: Vec<f64>,
    /// How many people each agent stands for.
    pub weights: Vec<f64>,
    is_spreader: Vec<bool>,
    pub left: Tally,
}

impl Agents {
    /// Spaces about `count` agents evenly, and deals out each segment's levels in turn by their shares.
    pub fn new(corridor: &Corridor, count: f64) -> Self {
        let mut segments: Vec<_> = corridor.segments.iter().collect();
        segments.sort_by(|a, b| a.from.total_cmp(&b.from));
        let mut agents = Self::default();
        for segment in segments {
            let length = segment.to - segment.from;
            let here = (count * length * corridor.density / corridor.people()).round().max(1.0);
            let mut owed = vec![0.0; segment.levels.len()];
            for index in 0..here as usize {
                owed.iter_mut().zip(&segment.levels).for_each(|(owed, level)| *owed += level.share);
                let level = (0..owed.len()).max_by(|&a, &b| owed[a].total_cmp(&owed[b])).unwrap_or(0);
                owed[level] -= 1.0;
                agents.positions.push(segment.from + length * (index as f64 + 0.5) / here);
                agents.levels.push(segment.levels[level].exposure);
                agents.is_spreader.push(segment.levels[level].exposure == 1.0);
                agents.weights.push(length * corridor.density / here);
            }
        }
        agents
    }

    /// The midpoint rule. All walk at one speed, so the distances between them hold during the step.
    pub fn step(&mut self, corridor: &Corridor, seconds: f64, level: Level) {
        let (pull, radius) = (corridor.contagion.strength * seconds, corridor.contagion.radius);
        let advanced = |from: &[f64], by: f64| -> Vec<f64> {
            let ambient = dispatch!(level, _simd => self.ambient(&self.positions, from, radius));
            (0..from.len())
                .map(|agent| (self.levels[agent] + by * (ambient[agent] - from[agent]).max(0.0)).min(1.0))
                .collect()
        };
        self.levels = advanced(&advanced(&self.levels, pull / 2.0), pull);
        self.positions.iter_mut().for_each(|position| *position += corridor.speed * seconds);
        let staying = self.positions.partition_point(|position| *position <= corridor.length);
        self.left += (staying..self.positions.len()).map(|agent| self.tally(agent)).sum();
        [&mut self.positions, &mut self.levels, &mut self.weights].into_iter().for_each(|all| all.truncate(staying));
    }

    /// q* at some places, were the agents at these levels.
    #[inline(always)]
    pub fn ambient(&self, places: &[f64], levels: &[f64], radius: f64) -> Vec<f64> {
        let (mut people, mut sums) = (vec![1e-300; places.len()], vec![0.0; places.len()]);
        for ((position, level), weight) in self.positions.iter().zip(levels).zip(&self.weights) {
            for ((people, sum), place) in people.iter_mut().zip(&mut sums).zip(places) {
                let share = weight * kernel(place - position, radius);
                *people += share;
                *sum += share * level;
            }
        }
        sums.iter().zip(people).map(|(sum, people)| sum / people).collect()
    }

    fn tally(&self, agent: usize) -> Tally {
        let people = self.weights[agent];
        match self.is_spreader[agent] {
            true => Tally::of(people).carrying(Carried::Spreaders, people),
            false => Tally::of(people).carrying(Carried::Exposure, people * self.levels[agent]),
        }
    }

    pub fn inside(&self) -> Tally {
        (0..self.positions.len()).map(|agent| self.tally(agent)).sum()
    }

    /// The agents counted into the kinetic scheme's bins, as people per metre.
    pub fn distribution(&self, corridor: &Corridor) -> Vec<f64> {
        let [cells, steps] = corridor.mesh();
        let (spacing, mut bins) = (corridor.length / cells as f64, vec![0.0; cells * (steps + 1)]);
        for ((position, level), weight) in self.positions.iter().zip(&self.levels).zip(&self.weights) {
            let cell = ((position / spacing) as usize).min(cells - 1);
            bins[(level * steps as f64).round() as usize * cells + cell] += weight / spacing;
        }
        bins
    }
}
