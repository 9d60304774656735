//! The residuals as a linear function of the place, near some place.

/// Of coordinate descent. The keys are few, so even this many cost less than one step of a run.
const SWEEPS: usize = 3000;

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub struct Linear {
    /// By key, how each residual changes with it.
    pub slopes: Vec<Vec<f64>>,
    products: Vec<Vec<f64>>,
}

impl Linear {
    pub fn new(slopes: Vec<Vec<f64>>) -> Self {
        let products = slopes.iter().map(|a| slopes.iter().map(|b| dot(a, b)).collect()).collect();
        Self { slopes, products }
    }

    /// The step, within limits for each key, that makes the sum of some residuals' squares least.
    pub fn best_step(&self, residuals: &[f64], limits: impl Fn(usize) -> [f64; 2]) -> Vec<f64> {
        let gradient: Vec<f64> = self.slopes.iter().map(|slope| dot(slope, residuals)).collect();
        let mut step = vec![0.0; gradient.len()];
        for key in (0..SWEEPS).flat_map(|_| 0..gradient.len()).filter(|key| self.products[*key][*key] > 1e-18) {
            let ([least, most], row) = (limits(key), &self.products[key]);
            step[key] = (step[key] - (gradient[key] + dot(row, &step)) / row[key]).max(least).min(most);
        }
        step
    }

    /// What some residuals become after a step.
    pub fn after(&self, residuals: &[f64], step: &[f64]) -> Vec<f64> {
        let change = |row: usize| self.slopes.iter().zip(step).map(|(slope, own)| slope[row] * own).sum::<f64>();
        residuals.iter().enumerate().map(|(row, residual)| residual + change(row)).collect()
    }
}
