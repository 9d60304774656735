//! Chooses the cell size, and says where the cells are too large for the plan.

use super::{Floor, Landing, Lattice, Outline, Region, SIDE, Walls};
use crate::scenario::limits::{MAX_EXTENT, MAX_FLOOR_CELLS, MAX_GRID_CELLS};
use crate::scenario::{Change, Plan, Point, Problem};

/// The sizes that are chosen from, in metres.
const SIZES: [f64; 8] = [0.1, 0.125, 0.2, 0.25, 0.3, 0.4, 0.5, 1.0];
/// With fewer cells across it, a door's flow depends on how it lies on the grid.
const CELLS_ACROSS_A_DOOR: f64 = 4.0;
/// A narrow door may ask for up to this many cells on the floor.
const AFFORDABLE_CELLS: f64 = 150_000.0;
/// And all storeys together for this many.
const AFFORDABLE_IN_A_BUILDING: f64 = 1e6;

/// The coarsest that is chosen for a floor of this area.
fn usual_cell_size(area: f64) -> f64 {
    match area {
        ..2500.0 => 0.25,
        ..500_000.0 => 0.5,
        _ => 1.0,
    }
}

/// The finest that any storey asks for, as long as the building stays within bounds. `own_walls` are the first storey's.
pub fn automatic_cell_size(outlines: &[Outline], own_walls: &Walls) -> f64 {
    let areas = || outlines.iter().map(|outline| outline.open.area());
    let largest = areas().fold(0.0, f64::max);
    let others = outlines[1..].iter().map(|outline| cell_size_for(outline, &Walls::of(&outline.open), largest));
    let wanted = others.fold(cell_size_for(&outlines[0], own_walls, largest), f64::min);
    let is_affordable =
        |size: &f64| outlines.len() == 1 || areas().sum::<f64>() / (size * size) <= AFFORDABLE_IN_A_BUILDING;
    wanted.max(SIZES.into_iter().find(is_affordable).unwrap_or(1.0))
}

/// `area` is that of the largest storey.
fn cell_size_for(outline: &Outline, walls: &Walls, area: f64) -> f64 {
    let usual = usual_cell_size(area);
    let gaps = walls.gaps(&outline.open, CELLS_ACROSS_A_DOOR * usual);
    let wanted = gaps.iter().fold(usual, |size: f64, gap| size.min(gap.width / CELLS_ACROSS_A_DOOR + 1e-4));
    let fine_enough = SIZES.into_iter().rfind(|size| *size <= wanted).unwrap_or(SIZES[0]);
    let affordable = SIZES.into_iter().find(|size| area / (size * size) <= AFFORDABLE_CELLS).unwrap_or(usual);
    fine_enough.max(affordable).min(usual)
}

/// Refuses a grid that would not fit in memory, before anything is allocated for it. The sheet has so many `rows`.
pub fn check_size(outline: &Outline, lattice: &Lattice, rows: usize) -> Result<(), Problem> {
    let (spacing, Point { x, y }) = (lattice.spacing, lattice.bounds().size());
    let on_floor = outline.open.area() / (spacing * spacing);
    let in_box = lattice.size[0] as f64 * rows as f64;
    // Memory goes by the tile, and a long thin floor touches many. Crowded walls share theirs.
    let in_tiles = || (on_floor + outline.open.perimeter() / spacing * SIDE as f64 / 2.0).min(in_box);
    let needs = if on_floor > MAX_FLOOR_CELLS {
        format!("about {on_floor:.0} cells of floor; allowed: {MAX_FLOOR_CELLS}")
    } else if in_tiles() > 2.0 * MAX_FLOOR_CELLS {
        format!("about {:.0} cells on and beside its floor; allowed: {}", in_tiles(), 2.0 * MAX_FLOOR_CELLS)
    } else if in_box > MAX_GRID_CELLS || x.max(y) > 2.0 * MAX_EXTENT {
        format!("a grid of {in_box:.0} cells; allowed: {MAX_GRID_CELLS}, over at most {} m", 2.0 * MAX_EXTENT)
    } else {
        return Ok(());
    };
    let cure = match x.max(y) > 2000.0 {
        true => "Are the coordinates in millimetres? They must be in metres",
        false => "Use a larger cell_size",
    };
    Err(Problem::error(
        "cell_size",
        format!("a plan of {x:.0} × {y:.0} m in cells of {spacing} m needs {needs}. {cure}"),
    ))
}

impl Outline {
    /// Refuses a floor that is too large even for the coarsest cells that it can be given.
    pub fn check_size(&self, cell_size: Option<f64>) -> Result<(), Problem> {
        let spacing = cell_size.unwrap_or_else(|| usual_cell_size(self.open.area()));
        let lattice = Lattice::over(self.bounds.unwrap_or_default(), spacing);
        check_size(self, &lattice, lattice.size[1])
    }
}

impl Floor {
    /// What is wrong with the floor itself, whoever walks on it.
    pub fn problems(&self, plan: &Plan) -> Vec<Problem> {
        let spacing = self.grid().lattice.spacing;
        if self.outline.walkable.is_empty() {
            return vec![Problem::error(
                "layout",
                "the plan has no floor; the layout needs a Floor that is not all wall",
            )];
        }
        if self.cells.open().next().is_none() {
            return vec![Problem::error("cell_size", format!("cells of {spacing} m are too large for this floor"))];
        }
        let mut problems: Vec<Problem> = self.narrow_gaps(plan).into_iter().collect();
        for (index, (exit, region)) in plan.exits.iter().zip(&self.outline.exits).enumerate().filter(|(_, e)| e.0.open)
        {
            let storey = plan.storey_of(&exit.storey);
            let fault = if self.touches_no_floor(region, storey) {
                "touches no floor, so nobody can reach it".to_owned()
            } else if self.is_too_thin(region) {
                format!("is thinner than a cell of {spacing} m, so its flow is only approximate; make it deeper")
            } else {
                continue;
            };
            let warning = Problem::warning(format!("exits.{index}"), format!("the exit `{}` {fault}", exit.name));
            problems.push(warning.at(exit.shape.bounds().center()).on(storey));
        }
        for (index, connector) in plan.connectors().enumerate() {
            for Landing { region, storey, .. } in &self.landings[self.landings_of(index)] {
                let middle = region.bounds().unwrap_or_default().center();
                if self.touches_no_floor(region, *storey) {
                    let cause = format!(
                        "the {} `{}` ends off the floor at {}",
                        connector.kind(),
                        connector.name(),
                        self.describe(middle)
                    );
                    problems.push(
                        Problem::warning(plan.key_of_connector(index), cause).at(self.as_drawn(middle).1).on(*storey),
                    );
                }
            }
        }
        problems
    }

    /// A landing that is next to an exit or to another landing has floor enough.
    fn touches_no_floor(&self, on_the_sheet: &Region, storey: usize) -> bool {
        let deck = &self.decks[storey];
        let region = on_the_sheet.clone().shifted(deck.shift * -1.0);
        let beside = region.grown(0.01);
        let is_alone =
            || self.decks.len() == 1 || beside.within(&deck.outline.open).minus(&region.grown(0.002)).is_empty();
        beside.within(&deck.outline.walkable).is_empty() && is_alone()
    }

    fn narrow_gaps(&self, plan: &Plan) -> Option<Problem> {
        let spacing = self.grid().lattice.spacing;
        // Whoever chose the size is told only of gaps that the grid may miss or badly misjudge.
        let cells_needed = if plan.cell_size.is_some() { 2.0 } else { CELLS_ACROSS_A_DOOR };
        let mut gaps = self.walls.gaps(&self.outline.open, CELLS_ACROSS_A_DOOR * spacing);
        gaps.retain(|gap| gap.width < cells_needed * spacing - 1e-4);
        gaps.sort_by(|a, b| a.width.total_cmp(&b.width));
        let (place, width) = (self.describe(gaps.first()?.middle), gaps[0].width);
        let storey = self.storey_at(gaps[0].middle);
        gaps.retain(|gap| self.storey_at(gap.middle) == storey);
        let mut marks: Vec<Point> = Vec::new();
        for gap in &gaps {
            if marks.len() < 50 && marks.iter().all(|mark| mark.distance(gap.middle) > 2.0 * gap.width) {
                marks.push(gap.middle);
            }
        }
        let others = if marks.len() > 1 { ", and others like it," } else { "" };
        let needed = (width / CELLS_ACROSS_A_DOOR * 100.0 + 0.01).floor() / 100.0;
        let message = format!(
            "a gap {width:.2} m wide at {place}{others} is too narrow for cells of {spacing} m; \
             its flow needs a cell_size of {needed:.2} m or less"
        );
        let finer = SIZES.into_iter().rfind(|size| *size <= needed).unwrap_or(needed);
        let mend = self.outline.check_size(Some(finer)).is_ok().then(|| Box::new(Change::CellSize(Some(finer))));
        let marks = marks.into_iter().map(|mark| self.as_drawn(mark).1).collect();
        Some(Problem { marks, storey, mend, ..Problem::warning("cell_size", message) })
    }
}
