//! What is said on top of the plan: its title, how the run stands, notices and the offer of the tour.

use egui::{Align2, Context, Rect};

use crate::analysis::{Summary, report};
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::kit::{paint, style};
use crate::app::state::notices::Notice;
use crate::app::state::run::Run;
use crate::app::state::work::Work;
use crate::picture::lettering::{fitted_size, text_width};
use crate::picture::{Color, Sheet, Theme, clock, time_shown};
use crate::scenario::{Bounds, people, point};
use crate::simulation::Outcome;

fn standing(summary: &Summary, theme: &Theme) -> (String, Color) {
    match (summary.outcome, summary.egress_time) {
        _ if summary.people.entered == 0.0 => (String::new(), theme.faint),
        (None, _) => (format!("{} inside", people(summary.people.inside)), theme.faint),
        (Some(Outcome::Cleared), _) if summary.clock().is_some() => (report::headline(summary), theme.exit),
        (Some(Outcome::Cleared), Some(time)) => (format!("Cleared in {}", clock(time)), theme.exit),
        (Some(_), _) => (report::headline(summary), theme.warning),
    }
}

/// How the head counts of two runs differ.
pub fn surplus(a: &Summary, b: &Summary) -> String {
    let [a, b] = [a, b].map(|summary| summary.people.inside.round());
    let words = match b - a {
        0.0 => "As many".to_owned(),
        more @ 0.0.. => format!("{more} more"),
        fewer => format!("{} fewer", -fewer),
    };
    format!("{words} inside B ({b}) {} A ({a})", if a == b { "as" } else { "than" })
}

/// In the top left corner of each pane. One area for two runs is their difference.
pub fn titles(
    sheet: &mut Sheet,
    areas: &[Bounds],
    (work, Run { report, outlooks, .. }): (&Work, &Run),
    is_presenting: bool,
    theme: &Theme,
) {
    let start = report.panes.first().and_then(|pane| pane.summary.clock());
    let time = if is_presenting { time_shown(start, report.time) } else { String::new() };
    let (size, unit) = if is_presenting { (28.0, 1.4) } else { (17.0, 1.0) };
    for (pane, area) in areas.iter().enumerate().take(report.panes.len()) {
        let (title, (remark, color)) = match &report.panes[..] {
            [only] => (if is_presenting { time.clone() } else { work.name() }, standing(&only.summary, theme)),
            [a, b] if areas.len() == 1 => {
                (format!("B less A   {time}"), (surplus(&a.summary, &b.summary), theme.faint))
            }
            all => {
                let (mut words, color) = standing(&all[pane].summary, theme);
                let end = outlooks[pane].now.as_ref().and_then(|end| end.summary.egress_time);
                // The box that tells this is not there in a presentation.
                if let Some(end) = end.filter(|_| is_presenting && all[pane].summary.outcome.is_none()) {
                    words += &format!(" at {time}. It will clear in {}", clock(end));
                } else if is_presenting && all[pane].summary.outcome.is_none() {
                    words += &format!(" at {time}");
                }
                (work.side_name(pane), (words, color))
            }
        };
        let at = area.min + point(14.0, 8.0) * unit;
        for (at, text, size, color) in
            [(at, title, size, theme.text), (at + point(0.0, size * 1.25), remark, 14.0 * unit, color)]
        {
            let size = fitted_size(&text, size, area.size().x - 28.0 * unit);
            // The plan may have been moved under it.
            let ground = Bounds::between(at, at + point(text_width(text.trim_end(), size), 1.2 * size));
            if !text.is_empty() && matches!(report.panes[pane].scene, crate::picture::Scene::Floor(_)) {
                sheet.rect(ground.min - point(4.0, 0.0), ground.max + point(4.0, 0.0), theme.outside);
            }
            sheet.text(at, [0.0, 0.0], text, size, color);
        }
    }
}

/// It floats over the plan, so that nothing has to make room for it.
pub fn notice(context: &Context, canvas: Rect, notice: &Notice) {
    let theme = style::theme(context);
    let color = paint::color(if notice.is_error { theme.danger } else { theme.exit });
    // The title has the top left corner, and on a narrow canvas all of the top.
    let (anchor, at, taken) = match canvas.width() {
        900.0.. => (Align2::CENTER_TOP, canvas.center_top() + egui::vec2(0.0, 10.0), 480.0),
        540.0.. => (Align2::RIGHT_TOP, canvas.right_top() + egui::vec2(-10.0, 10.0), 290.0),
        _ => (Align2::CENTER_BOTTOM, canvas.center_bottom() - egui::vec2(0.0, 78.0), 50.0),
    };
    let area = egui::Area::new(egui::Id::new(("notice", &notice.text))).interactable(false).fade_in(false);
    area.pivot(anchor).fixed_pos(at).show(context, |ui| {
        ui.set_max_width((canvas.width() - taken).max(100.0));
        style::card(context).show(ui, |ui| ui.colored_label(color, &notice.text));
    });
}

pub fn offer_the_tour(context: &Context, canvas: Rect, queue: &mut Queue) {
    let area = egui::Area::new(egui::Id::new("offer")).pivot(Align2::CENTER_BOTTOM);
    area.fixed_pos(canvas.center_bottom() - egui::vec2(130.0, 10.0)).show(context, |ui| {
        style::card(context).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.label("The model, in a short lecture:");
                queue.button(ui, "Take the tour", Command::Tour);
                queue.button(ui, "Not now", Command::DeclineTour);
            });
        });
    });
}
