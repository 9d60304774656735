//! A blur that does not look through walls.

use super::{Field, Floor, HALO, Row, SIDE, Tile};

impl Floor {
    /// Replaces each value by a mean of those round it, with weights of standard deviation `radius` metres.
    pub fn blur(&self, field: &mut Field, radius: f64) {
        // Two passes of a two-sided exponential, each with half of the variance, are close to a Gaussian.
        let variance = (radius / self.grid().lattice.spacing).powi(2) / 2.0;
        let decay = ((variance + 1.0 - (2.0 * variance + 1.0).sqrt()) / variance) as f32;
        let mut sums = vec![[Tile::ZERO; 2]; field.0.len()];
        for axis in [1, 0] {
            for _ in 0..2 {
                self.smooth(field, axis, decay, &mut sums);
            }
            field.0.iter_mut().for_each(|tile| *tile = transposed(tile));
        }
    }

    /// The field's rows must be lines across the axis.
    fn smooth(&self, field: &mut Field, axis: usize, decay: f32, sums: &mut [[Tile; 2]]) {
        let count = field.0.len();
        // The weighted sum of values and the sum of weights, as they leave each tile.
        let mut leaving = vec![[[0.0; SIDE]; 2]; count];
        let carry = |[values, weights]: &mut [Row; 2], aperture: &Row, own: &Row| {
            for lane in 0..SIDE {
                let kept = if aperture[lane] > 0.0 { decay } else { 0.0 };
                let value = values[lane] * kept + own[lane];
                values[lane] = if value > 1e-12 { value } else { 0.0 };
                weights[lane] = weights[lane] * kept + 1.0;
            }
        };
        for tile in 0..count {
            let aperture = &self.terrain[tile].across[axis].aperture;
            let mut running = self.grid().tile_beside(tile, axis + 2).map_or([[0.0; SIDE]; 2], |low| leaving[low]);
            for line in 0..SIDE {
                carry(&mut running, &aperture[HALO + line - 1], &field.0[tile].0[line]);
                [sums[tile][0].0[line], sums[tile][1].0[line]] = running;
            }
            leaving[tile] = running;
        }
        for tile in (0..count).rev() {
            let aperture = &self.terrain[tile].across[axis].aperture;
            let mut running = self.grid().tile_beside(tile, axis).map_or([[0.0; SIDE]; 2], |high| leaving[high]);
            for line in (0..SIDE).rev() {
                let own = &mut field.0[tile].0[line];
                carry(&mut running, &aperture[HALO + line], own);
                let [values, weights] = [&sums[tile][0].0[line], &sums[tile][1].0[line]];
                for lane in 0..SIDE {
                    let sum = (values[lane] + running[0][lane] - own[lane]).max(0.0);
                    own[lane] = sum / (weights[lane] + running[1][lane] - 1.0);
                }
            }
            leaving[tile] = running;
        }
    }
}

fn transposed(tile: &Tile) -> Tile {
    Tile(std::array::from_fn(|row| std::array::from_fn(|column| tile.0[column][row])))
}
