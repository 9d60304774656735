//! Seeded random choices.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

pub struct Dice(pub TestRng);

/// `THRONG_CASES` sets how many, and `THRONG_SEED` the first.
pub fn seeds(usual_count: u64) -> std::ops::Range<u64> {
    let setting = |name: &str, usual: u64| std::env::var(name).map_or(usual, |text| text.parse().unwrap());
    let first = setting("THRONG_SEED", 0);
    first..first + setting("THRONG_CASES", usual_count)
}

impl Dice {
    pub fn seeded(seed: u64) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, [seed.to_le_bytes(); 4].as_flattened()))
    }

    /// Often a multiple of 0.125, so that edges fall on the cells' faces and centres.
    pub fn number(&mut self, low: f64, high: f64) -> f64 {
        let value = self.0.random_range(low..=high);
        if self.0.random_bool(0.4) { ((value * 8.0).round() / 8.0).clamp(low, high) } else { value }
    }

    pub fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.0.random_range(0..choices.len())]
    }
}
