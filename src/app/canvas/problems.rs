//! What is wrong with the drawing or the run, marked where it is.

use crate::analysis::Summary;
use crate::app::kit::text::sentence;
use crate::app::state::checker::is_about_cell_size;
use crate::floor::TILE_CELLS;
use crate::picture::{Sheet, Site, Theme, callout, outline};
use crate::scenario::{Point, Problem, Routing, Shape, people};
use crate::simulation::Outcome;

pub fn mark_stuck(sheet: &mut Sheet, site: Site, summary: &Summary, theme: &Theme, unit: f64) {
    let scene = site.scene;
    let Some(stuck) = &scene.stuck else { return };
    let worst = (0..stuck.0.len()).max_by(|&a, &b| stuck.0[a].sum().total_cmp(&stuck.0[b].sum())).unwrap_or(0);
    let cell =
        (worst * TILE_CELLS..(worst + 1) * TILE_CELLS).max_by(|&a, &b| stuck[a].total_cmp(&stuck[b])).unwrap_or(0);
    if scene.floor.storey_of_tile(worst) != site.storey {
        return;
    }
    let text = match summary.outcome {
        Some(Outcome::Jammed) if scene.plan.model.routing == Routing::Straight => {
            "Stranded here by aiming straight at the exit".to_owned()
        }
        Some(Outcome::Jammed) => "The crowd has locked here".to_owned(),
        _ => format!("{} cannot reach an exit", people(summary.people.cut_off)),
    };
    callout(sheet, site, site.on_sheet().pixel(scene.floor.grid().center(cell)), &text, (theme, theme.danger), unit);
}

/// Each says what it is while the pointer is on it.
pub fn mark_problems(
    sheet: &mut Sheet,
    site @ Site { scene, view, .. }: Site,
    problems: &[&Problem],
    pointer: Option<Point>,
    theme: &Theme,
) {
    // Those who are cut off have been marked as they stand.
    let is_told = |problem: &Problem| scene.stuck.is_some() && problem.key.starts_with("groups") && !problem.is_error;
    for problem in problems.iter().filter(|problem| !is_about_cell_size(problem) && !is_told(problem)) {
        let color = if problem.is_error { theme.danger } else { theme.warning };
        for at in problem.marks.iter().map(|mark| view.pixel(*mark)).filter(|at| view.area.contains(*at)) {
            sheet.disc(at, 9.0, color);
            sheet.text(at, [0.5, 0.5], "!", 14.0, theme.outside);
            if pointer.is_some_and(|pointer| view.pixel(pointer).distance(at) < 14.0) {
                let text = sentence(problem.message.split(';').next().unwrap_or_default());
                callout(sheet, site, at, &text, (theme, color), 1.0);
            }
        }
    }
}

pub fn ring_narrow_gaps(sheet: &mut Sheet, site: Site, problems: &[&Problem], theme: &Theme) {
    for center in problems.iter().filter(|problem| is_about_cell_size(problem)).flat_map(|problem| &problem.marks) {
        outline(
            sheet,
            site.view,
            &Shape::Circle { center: *center, radius: 11.0 / site.view.scale },
            theme.warning,
            false,
        );
    }
}
