//! The cost of walking from each cell to a goal: the eikonal equation, solved along the links.

use super::{Cells, Field};

/// Cells are taken in bands of cost this wide, in plain cells. A cell that improves is taken again, so the result
/// does not depend on the order within a band.
const BAND: f32 = 0.5;
const BANDS: usize = 1024;
/// An improvement smaller than this share is rounding.
const SETTLED: f32 = 1e-7;

/// `cost` is the price of crossing a cell, 1 on plain floor. Cells with no way to a goal stay infinite.
pub fn solve(cells: &Cells, cost: &Field, goals: &[usize], total: &mut Field) {
    total.0.resize(cells.grid.tile_count(), super::Tile::ZERO);
    total.0.fill(super::Tile::filled(f32::INFINITY));
    let mut bands: Vec<Vec<(u32, f32)>> = vec![Vec::new(); BANDS];
    for &goal in goals {
        total[goal] = 0.0;
        bands[0].push((goal as u32, 0.0));
    }
    let (mut band, mut queued, mut taken) = (0, goals.len(), Vec::new());
    while queued > 0 {
        if bands[band % BANDS].is_empty() {
            band += 1;
            continue;
        }
        std::mem::swap(&mut taken, &mut bands[band % BANDS]);
        queued -= taken.len();
        for (cell, value) in taken.drain(..) {
            let cell = cell as usize;
            if value > total[cell] {
                continue;
            }
            for side in 0..4 {
                let Some(next) = cells.linked(cell, side).filter(|&next| total[next] > value) else { continue };
                let aside = |side: usize| cells.linked(next, side).map_or(f32::INFINITY, |other| total[other]);
                let reached = arrival(value, aside((side + 1) % 4).min(aside((side + 3) % 4)), cost[next]);
                if reached < total[next] * (1.0 - SETTLED) {
                    total[next] = reached;
                    let due = ((reached / BAND) as usize).clamp(band, band + BANDS - 1);
                    bands[due % BANDS].push((next as u32, reached));
                    queued += 1;
                }
            }
        }
    }
}

/// Godunov's update from the lower neighbour on each axis.
#[inline]
fn arrival(a: f32, b: f32, cost: f32) -> f32 {
    let (lower, gap) = (a.min(b), (a - b).abs());
    let rise = if gap >= cost { cost } else { 0.5 * (gap + (2.0 * cost * cost - gap * gap).sqrt()) };
    // Behind a very dear zone the sum could round to no rise at all, and leave a plateau with no way down.
    (lower + rise).max(lower.next_up())
}
