//! What is wrong with a floor, whoever walks on it.

use super::resolution::{CELLS_ACROSS_A_DOOR, SIZES};
use super::{Floor, Landing};
use crate::scenario::{Change, Plan, Point, Problem, Region};

impl Floor {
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
