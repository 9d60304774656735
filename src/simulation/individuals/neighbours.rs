//! The density that each individual feels: the others within reach and in sight, over the floor that there is.

use std::f64::consts::PI;

use rayon::prelude::*;

use super::person::Person;
use super::state::{Individuals, World};
use crate::crowd::share_met;
use crate::floor::bump;
use crate::scenario::{Point, Term};

/// Those who stand look round at every so many reviews. It only tells how crowded they are.
const STANDING_INTERVAL: usize = 16;
/// Fewer people than this are not worth another thread.
const PEOPLE_PER_TASK: usize = 512;
const NOBODY: u32 = u32::MAX;

/// Points in squares as wide as the reach, which share a small table.
struct Buckets {
    per_metre: f64,
    first: Vec<u32>,
    /// Each point with its square, its person and the next in its list.
    entries: Vec<(Point, [i32; 2], u32, u32)>,
}

impl Buckets {
    fn new(reach: f64, count: usize, points: impl Iterator<Item = (usize, Point)>) -> Self {
        let first = vec![NOBODY; (2 * count).next_power_of_two()];
        let mut buckets = Self { per_metre: reach.recip(), first, entries: Vec::with_capacity(count) };
        for (index, p) in points {
            let (square, number) = (buckets.square(p), buckets.entries.len() as u32);
            let slot = buckets.slot(square);
            buckets.entries.push((p, square, index as u32, std::mem::replace(&mut buckets.first[slot], number)));
        }
        buckets
    }

    /// Points are measured from the sheet's corner, so none is negative.
    fn square(&self, p: Point) -> [i32; 2] {
        [(p.x * self.per_metre) as i32, (p.y * self.per_metre) as i32]
    }

    fn slot(&self, [column, row]: [i32; 2]) -> usize {
        column.wrapping_add(row.wrapping_mul(40_503)) as usize & (self.first.len() - 1)
    }

    fn each_near(&self, p: Point, mut visit: impl FnMut(usize, Point)) {
        let [column, row] = self.square(p);
        for square in (-1..=1).flat_map(|up| (-1..=1).map(move |along| [column + along, row + up])) {
            let mut next = self.first[self.slot(square)];
            while let Some(&(other, own, index, after)) = self.entries.get(next as usize) {
                if own == square {
                    visit(index as usize, other);
                }
                next = after;
            }
        }
    }
}

impl Individuals {
    /// Finds how dense it is round everyone, and how fast that lets them walk. Those who stand slow people down, and make no
    /// crowd by themselves.
    pub(super) fn look_round(&mut self, world: &World) {
        let (site, people) = (world.setting.site, &*world.walkers.people);
        let (floor, model, reach) = (&*site.floor, &site.plan.model, site.constants().personal_reach);
        let place = |person: &Person| floor.point_of(person.position) - floor.grid().lattice.origin;
        let on_floor = self.all.iter().enumerate().filter(|(_, person)| person.is_on_floor());
        let buckets =
            Buckets::new(reach, self.all.len(), on_floor.clone().map(|(index, person)| (index, place(person))));
        let looks = |(index, person): &(usize, &Person)| {
            person.is_under_way() || person.around[1] == 0.0 || (index + self.reviews).is_multiple_of(STANDING_INTERVAL)
        };
        let lookers: Vec<usize> = on_floor.filter(looks).map(|(index, _)| index).collect();
        let look = |&index: &usize| {
            let (person, here) = (&self.all[index], place(&self.all[index]));
            let (at, left, mut sums, mut lean) = (person.position, person.velocity.unit().left(), [0.0; 2], 0.0);
            let (way, mut met) = (person.velocity.unit(), 0.0);
            let openness = self.openness.at(floor, at.cell, reach);
            buckets.each_near(here, |other, there| {
                let weight = bump((there - here).dot(there - here), reach);
                if weight > 0.0 && other != index && (openness == 1.0 || floor.trace(at, there - here, |_, _| true).1) {
                    sums[usize::from(self.all[other].is_under_way())] += weight * self.all[other].weight();
                    let heading = self.all[other].velocity.unit();
                    if self.all[other].is_under_way() && heading != Point::default() && way != Point::default() {
                        met += weight * self.all[other].weight() * share_met(heading.dot(way));
                    }
                    let aside = (there - here).dot(left) + if other < index { 1e-6 } else { -1e-6 };
                    lean -= bump((there - here).dot(there - here), model.constants.elbow_room).copysign(aside);
                }
            });
            let density_in = |cell: usize| {
                f64::from(people.in_cell(cell, |stream| !stream.is_shadow()) / floor.cells.volume[cell])
                    / floor.cell_area()
            };
            let ahead = floor.trace(at, person.velocity.unit() * (reach / 2.0), |_, _| true).0;
            let (kinetic, scale) =
                (density_in(at.cell).max(density_in(ahead.cell)), 3.0 / (PI * reach * reach * openness));
            [
                (sums[0] + sums[1]) * scale + kinetic,
                person.weight() * scale,
                sums[1] * scale + kinetic,
                lean,
                met * scale,
            ]
        };
        let found: Vec<[f64; 5]> = lookers.par_iter().with_min_len(PEOPLE_PER_TASK).map(look).collect();
        let law = site.rules.law();
        for (index, [others, own, moving, lean, met]) in lookers.into_iter().zip(found) {
            let person = &mut self.all[index];
            (person.around, person.crowding) = ([others as f32, own as f32], moving);
            if person.is_under_way() {
                person.lean = model.with(Term::Lean, lean.clamp(-1.0, 1.0) * model.constants.veering);
                let felt = others + model.constants.own_share * own.min(others);
                let speed = law.speed_at((felt / model.max_density).min(0.95) as f32, model.quality as f32);
                person.pace =
                    (f64::from(speed) / model.quality.max(1e-9)).min(site.rules.dodging(met / model.max_density));
            }
        }
    }
}
