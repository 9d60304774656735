//! A thread's working space, which it keeps from step to step. Nothing that is left in it shows in a result.

use std::cell::Cell;

use super::prefetch::Prefetch;
use super::{Densities, Gauges, Passages, Spill, Surroundings};

#[derive(Default)]
pub struct Scratch {
    pub gauges: Gauges,
    pub passages: Passages,
    pub densities: Densities,
    pub surroundings: Surroundings,
    /// Of two tiles in a row, by their places modulo two.
    pub spills: [Spill; 2],
    pub prefetch: Prefetch,
}

impl Scratch {
    pub fn with<T>(work: impl FnOnce(&mut Self) -> T) -> T {
        thread_local!(static OWN: Cell<Option<Box<Scratch>>> = const { Cell::new(None) });
        let mut scratch = OWN.take().unwrap_or_default();
        let result = work(&mut scratch);
        OWN.set(Some(scratch));
        result
    }
}
