//! The kernel κ, and κ as a sum of Gaussians.

use std::f64::consts::PI;

/// The paper's equation (17).
#[inline(always)]
pub fn kernel(distance: f64, radius: f64) -> f64 {
    radius / ((distance * distance + radius * radius) * PI)
}

/// The heights of Gaussians with these rising variances that sum to κ(r) / κ(0), and what is left for r = 0 alone.
///
/// 1 / (1 + r²/R²) = ∫ t exp(−t) exp(−t r²/R²) d log t, which is summed at t = R² / 2σ².
pub fn gaussians(radius: f64, variances: &[f64]) -> (Vec<f32>, f32) {
    let height = |(index, variance): (usize, &f64)| {
        let narrower = index.checked_sub(1).map_or(variance / 4.0, |index| variances[index]);
        let wider = variances.get(index + 1).copied().unwrap_or(variance * 4.0);
        let t = radius * radius / (2.0 * variance);
        Some(t * (-t).exp() * (wider / narrower).ln() / 2.0).filter(|height| *height > 1e-12).unwrap_or(0.0) as f32
    };
    let mut heights: Vec<f32> = variances.iter().enumerate().map(height).collect();
    // The widest is level over the whole floor, and so stands for all that are wider still.
    if let (Some(widest), Some(variance)) = (heights.last_mut(), variances.last()) {
        *widest += -(-radius * radius / (4.0 * variance)).exp_m1() as f32;
    }
    let rest = 1.0 - heights.iter().sum::<f32>();
    (heights, if radius * radius > 20.0 * variances[0] { 0.0 } else { rest.max(0.0) })
}
