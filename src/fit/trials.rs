//! The places that a search has tried. It knows nothing of crowds: a place is a share of each key's range.

use std::rc::Rc;

use super::linear::{Linear, dot};

pub type Place = Vec<f64>;

/// Gives the residuals at each of some places, or `None` where the run failed.
pub type Maker<'a> = &'a mut dyn FnMut(&[Place]) -> Vec<Option<Vec<f64>>>;

pub struct Trial {
    pub at: Place,
    pub residuals: Vec<f64>,
    pub squares: f64,
}

pub struct Trials<'a> {
    pub keys: usize,
    make: Maker<'a>,
    tried: Vec<(Place, Option<Rc<Trial>>)>,
}

/// The greatest difference in any key.
pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |most, (a, b)| (a - b).abs().max(most))
}

/// So far along a step, but within the ranges.
pub fn moved(from: &[f64], step: &[f64], share: f64) -> Place {
    from.iter().zip(step).map(|(from, step)| (from + share * step).clamp(0.0, 1.0)).collect()
}

impl<'a> Trials<'a> {
    pub fn new(keys: usize, make: Maker<'a>) -> Self {
        Self { keys, make, tried: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.tried.len()
    }

    /// Those that did not fail.
    pub fn all(&self) -> impl Iterator<Item = &Rc<Trial>> {
        self.tried.iter().filter_map(|(_, trial)| trial.as_ref())
    }

    pub fn best(&self) -> Option<Rc<Trial>> {
        self.all().min_by(|a, b| a.squares.total_cmp(&b.squares)).cloned()
    }

    /// No place is run twice.
    pub fn try_all(&mut self, places: &[Place]) -> Vec<Option<Rc<Trial>>> {
        let is_same = |a: &Place, b: &Place| distance(a, b) < 2e-4;
        let mut new: Vec<Place> = Vec::new();
        for place in places {
            if !self.tried.iter().map(|(known, _)| known).chain(&new).any(|known| is_same(known, place)) {
                new.push(place.clone());
            }
        }
        for (residuals, at) in (self.make)(&new).into_iter().zip(new) {
            let trial = |residuals: Vec<f64>| Trial { at: at.clone(), squares: dot(&residuals, &residuals), residuals };
            let trial = residuals.map(trial).filter(|trial| trial.squares.is_finite());
            self.tried.push((at, trial.map(Rc::new)));
        }
        let find = |place: &Place| self.tried.iter().find(|(known, _)| is_same(known, place))?.1.clone();
        places.iter().map(find).collect()
    }

    /// By central differences, with two runs for each key. They reach far, since individuals make a run rough.
    pub fn linearised(&mut self, middle: &Trial, reach: f64) -> Linear {
        let along = |key: usize| -> Place { (0..self.keys).map(|own| f64::from(own == key)).collect() };
        let pair = |key: usize| [-reach, reach].map(|way| moved(&middle.at, &along(key), way));
        let sides = self.try_all(&(0..self.keys).flat_map(pair).collect::<Vec<_>>());
        let slope = |key: usize| {
            let [low, high] = [0, 1].map(|side| sides[2 * key + side].as_deref().unwrap_or(middle));
            let apart = (high.at[key] - low.at[key]).max(1e-9);
            high.residuals.iter().zip(&low.residuals).map(|(high, low)| (high - low) / apart).collect()
        };
        Linear::new((0..self.keys).map(slope).collect())
    }
}
