//! The tab that sets what the paper found for one of its cases beside what comes out here.

use egui::Ui;

use super::plot::draw_plot;
use crate::app::kit::style;
use crate::app::kit::widgets::columns;
use crate::app::solver::messages::Results;
use crate::app::state::published::Published;
use crate::picture::chart::{Chart, Style};
use crate::scenario::{Content, point};

/// In seconds: the last moment that the paper pictures of those who stand in a corridor.
const EARLY: f64 = 0.04;

pub fn published(ui: &mut Ui, case: &mut Published, now: &Content) {
    case.follow(now);
    let (Published { against, finding, runs, .. }, is_plan) = (&*case, now.plan().is_some());
    let early = |run: &Results| {
        run.series.rows.iter().find(|row| row.time >= EARLY - 1e-9).map_or(0.0, |row| row.mean_exposure)
    };
    let ours = match &runs.results[..] {
        [Some(own), Some(other)] if !is_plan => {
            format!("a mean exposure of {:.3} against {:.3}, at {EARLY} s", early(own), early(other))
        }
        [Some(own), Some(other)] => match own.summary.egress_time.zip(other.summary.egress_time) {
            Some((own, other)) => format!("{:+.0} s, from {other:.0} s to {own:.0} s", own - other).replace('-', "−"),
            None => "one of the two never clears".into(),
        },
        _ => if runs.is_running() { "…" } else { "one of the two cannot run" }.into(),
    };
    columns(ui, 2, |columns| {
        columns[0].heading(format!("Against {against}"));
        columns[0].label(format!("The paper: {finding}."));
        columns[0].strong(format!("Here: {ours}."));
        columns[0].weak(match is_plan {
            true => "The paper gives no coordinates, so the floor is assumed. Your edits are made to both runs.",
            false => "Your edits are made to both runs.",
        });
        let mut chart = Chart::new("Time (s)", if is_plan { "People inside" } else { "Mean exposure" });
        for (name, run) in ["this case", against].into_iter().zip(&runs.results) {
            let rows =
                run.iter().flat_map(|run| run.series.rows.iter()).filter(|row| is_plan || row.time < 10.0 * EARLY);
            chart = chart.with(
                name,
                Style::Line,
                rows.map(|row| point(row.time, if is_plan { row.inside } else { row.mean_exposure })),
            );
        }
        let theme = style::theme(columns[1].ctx());
        draw_plot(&mut columns[1], &chart, &theme, 1.0);
    });
}
