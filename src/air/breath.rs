//! What a group's people breathe out, and what the quanta that they inhale do to them.
//!
//! Nobody is dealt a mask or immunity. Everyone has the group's chance of them, so one spreader's luck decides no result.

use super::ventilation::HOUR;
use crate::crowd::{Block, Carried, Tally};
use crate::floor::{HEADINGS, TILE_CELLS, Tile};
use crate::scenario::{Air, Constants, Group};

/// Each count of the infected, with the multiple of the dose that it is for.
const INFECTED: [(Carried, f64); 3] =
    [(Carried::Infected, 1.0), (Carried::InfectedIfWeak, 0.1), (Carried::InfectedIfStrong, 10.0)];

impl Tally {
    pub fn mean_dose(self) -> f64 {
        self.for_each_other(self[Carried::Dose])
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Breath {
    /// In m³/s: at rest, standing and walking freely.
    rates: [f64; 3],
    /// Quanta a second that get past a spreader's mask.
    pub emission: f64,
    masked: f64,
    stops_in: f64,
    susceptible: f64,
}

/// 1 − exp(−x). Nearly every x here is tiny, and its series is then much quicker.
#[inline]
fn risk(x: f64) -> f64 {
    if x < 1e-3 { x * (1.0 - 0.5 * x) } else { -(-x).exp_m1() }
}

impl Breath {
    /// What a run carries for it.
    pub const SCALARS: [Carried; 4] = [Carried::Dose, INFECTED[0].0, INFECTED[1].0, INFECTED[2].0];

    pub fn of(group: &Group, air: &Air, constants: &Constants) -> Self {
        let usual = [constants.seated_breathing, constants.standing_breathing, constants.walking_breathing];
        let masked = group.share_masked();
        Self {
            rates: usual.map(|rate| group.breathing.unwrap_or(rate) / HOUR),
            emission: air.quanta / HOUR * (1.0 - masked * group.mask.stops_out()),
            masked,
            stops_in: group.mask.stops_in(),
            susceptible: 1.0 - group.immune,
        }
    }

    /// In m³/s. `pace` is the share of their free speed at which they walk, and `None` while they stay put.
    #[inline]
    pub fn rate(&self, pace: Option<f64>) -> f64 {
        let [resting, standing, walking] = self.rates;
        pace.map_or(resting, |pace| standing + pace.clamp(0.0, 1.0) * (walking - standing))
    }

    /// The share of the quanta in their breath that they inhale, on average.
    #[inline]
    pub fn passed(&self) -> f64 {
        1.0 - self.masked * self.stops_in
    }

    /// For each count, the share of those who are still healthy whom so many more quanta before their masks infect. The
    /// higher their `dose` is already, the more of the healthy are those with a mask.
    #[inline]
    fn risks(&self, offered: f64, dose: impl Fn() -> f64) -> [f64; 3] {
        INFECTED.map(|(_, scale)| {
            let masked = match self.masked {
                0.0 | 1.0 => self.masked,
                all => all / (all + (1.0 - all) * (-scale * self.stops_in * dose() / self.passed()).exp()),
            };
            let bare = scale * offered;
            masked * risk(bare * (1.0 - self.stops_in)) + (1.0 - masked) * risk(bare)
        })
    }

    /// Each of some people breathes air that holds so many quanta. Gives those that all of them inhale.
    #[inline]
    pub fn inhale(&self, tally: &mut Tally, offered: f64) -> f64 {
        let (others, risks) =
            (tally.others(), self.risks(offered, || tally[Carried::Dose] / tally.others().max(1e-30)));
        for ((count, _), risk) in INFECTED.into_iter().zip(risks) {
            tally[count] += risk * (others * self.susceptible - tally[count]).max(0.0);
        }
        tally[Carried::Dose] += others * offered * self.passed();
        others * offered * self.passed()
    }

    /// The same for a stream's people on a tile, where `offered` is by cell.
    pub fn inhale_in(&self, block: &mut Block, others: &Tile, offered: &Tile) {
        let (mut risks, doses) = ([Tile::ZERO; 3], block.sum_of(Carried::Dose));
        for cell in (0..TILE_CELLS).filter(|cell| offered.cells()[*cell] > 0.0) {
            let dose = || f64::from(doses.cells()[cell] / others.cells()[cell].max(1e-30));
            for (risks, risk) in risks.iter_mut().zip(self.risks(offered.cells()[cell].into(), dose)) {
                risks.cells_mut()[cell] = risk as f32;
            }
        }
        let [dose, infected, if_weak, if_strong] = Self::SCALARS;
        let planes = block.with_carried_mut([Carried::Spreaders, dose, infected, if_weak, if_strong]);
        let Some((people, [spreaders, doses, mut counts @ ..])) = planes else { return };
        let (inhaled, susceptible) = (offered.map(|own| own * self.passed() as f32), self.susceptible as f32);
        for heading in 0..HEADINGS {
            let others = people[heading].zip(&spreaders[heading], |all, spreaders| (all - spreaders).max(0.0));
            doses[heading].add(&others.times(&inhaled));
            for (counts, risks) in counts.iter_mut().zip(&risks) {
                let healthy =
                    others.zip(&counts[heading], |others, infected| (others * susceptible - infected).max(0.0));
                counts[heading].add(&healthy.times(risks));
            }
        }
    }
}
