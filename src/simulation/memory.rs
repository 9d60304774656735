//! Refuses a plan for which memory can be foreseen to run out. A failed allocation would end the whole process.

use crate::floor::Sheet;
use crate::scenario::{Group, Plan, Problem};

/// Bytes for each cell of an open floor: for the floor with one route, for each further route, and for spreading exposure
/// and stress.
const FLOOR: f64 = 76.0;
const ROUTE: f64 = 20.0;
const EXPOSURE: f64 = 155.0;
const STRESS: f64 = 75.0;
/// And for the air, whose nodes are too few to count beside its cells.
const AIR: f64 = 25.0;
/// Bytes for the eight headings of one stream in one cell, and as much again for each scalar that it carries.
const STREAM: f64 = 32.0;
/// Memory is asked for in pieces of this size, since the allocator may have room for those and not for the whole.
const PIECE: usize = 4 << 20;

pub fn check(plan: &Plan, sheet: &Sheet) -> Result<(), Problem> {
    let bytes = needed(plan, sheet);
    // Memory that is asked for and never touched costs no time, and the answer follows the limits of the process.
    let piece = |_| {
        let mut piece: Vec<u8> = Vec::new();
        piece.try_reserve_exact(PIECE).map(|()| piece)
    };
    if std::hint::black_box((0..bytes as usize / PIECE).map(piece).collect::<Result<Vec<_>, _>>()).is_ok() {
        return Ok(());
    }
    let (cells, mebibytes) = (sheet.cells().0, bytes / f64::from(1 << 20));
    let cause = format!("about {cells:.0} cells need {mebibytes:.0} MiB of memory, which is more than can be had");
    let message = format!("{cause}. Use a larger cell_size, or allow the program more memory");
    Err(Problem { is_shortage: true, ..Problem::error("cell_size", message) })
}

/// At the start of a run, within about 15%. More is needed as people spread over more of the floor.
fn needed(plan: &Plan, sheet: &Sheet) -> f64 {
    let (cells, cell_area) = sheet.cells();
    let has_crowd = |group: &&Group| group.crowds.iter().any(|crowd| crowd.people > 0.0);
    let stream_cells = |group: &Group| {
        let area: f64 = group.crowds.iter().map(|crowd| crowd.shape.bounds().size()).map(|size| size.x * size.y).sum();
        let streams = if group.standing || group.is_delayed() { 1 } else { group.speed_classes(&plan.model).len() };
        (area / cell_area).min(cells) * streams as f64
    };
    let mut goals: Vec<_> = (plan.groups.iter().filter(has_crowd))
        .map(|group| {
            group.via.first().map_or_else(|| group.exits.iter().collect(), |visit| Vec::from_iter(visit.stops()))
        })
        .collect();
    goals.sort_unstable();
    goals.dedup();
    let [has_exposure, has_stress] = [plan.has_spreaders(), plan.has_uneven_stress()].map(f64::from);
    let has_air = f64::from(plan.air.is_some());
    let per_cell = AIR * has_air
        + FLOOR
        + ROUTE * goals.len().saturating_sub(1) as f64
        + EXPOSURE * has_exposure
        + STRESS * has_stress;
    let crowds: f64 = plan.groups.iter().filter(has_crowd).map(stream_cells).sum();
    cells * per_cell + crowds * STREAM * (1.0 + (2.0 + 4.0 * has_air) * has_exposure + has_stress)
}
