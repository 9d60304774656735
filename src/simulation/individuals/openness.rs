//! How much of the floor round each cell is in sight.

use std::f64::consts::FRAC_PI_4;
use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::{Arc, OnceLock};

use crate::floor::{Floor, Position};
use crate::scenario::Point;

/// By cell, the share of the kernel round it that is floor in sight, in 255ths. It is 0 until someone has needed it.
#[derive(Clone, Debug, Default)]
pub struct Openness(Arc<OnceLock<Vec<AtomicU8>>>);

impl Openness {
    pub fn at(&self, floor: &Floor, cell: usize, reach: f64) -> f64 {
        let known = &self.0.get_or_init(|| (0..floor.grid().cell_count()).map(|_| AtomicU8::new(0)).collect())[cell];
        if known.load(Ordering::Relaxed) == 0 {
            let ray = |number: u8| {
                let (from, way) =
                    (Position::center_of(cell), Point::at_angle((f64::from(number) + 0.5) * FRAC_PI_4 / 2.0));
                let seen = floor.point_of(floor.trace(from, way * reach, |_, _| true).0) - floor.point_of(from);
                1.0 - (1.0 - seen.dot(seen) / (reach * reach)).powi(3)
            };
            let share = (0..16).map(ray).sum::<f64>() / 16.0;
            known.store((share * 255.0).round().max(1.0) as u8, Ordering::Relaxed);
        }
        f64::from(known.load(Ordering::Relaxed)) / 255.0
    }
}
