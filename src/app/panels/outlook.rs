//! How the run will end, and what the last edit changed. It keeps its size, whatever it has to say.

use egui::{RichText, Ui, WidgetType};
use egui_phosphor::regular as icon;

use crate::analysis::air::{relative, significant};
use crate::analysis::{AirSummary, Summary, report};
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::kit::paint::color;
use crate::app::kit::style;
use crate::app::kit::text::named;
use crate::app::state::run::{Outlook, Run};
use crate::app::state::work::Work;
use crate::picture::{Color, Theme, clock, faded, span};
use crate::scenario::{length_of_time, people};
use crate::simulation::Outcome;

type Measure = fn(&Summary) -> Option<f64>;

/// Its size goes by the document. The solver hears of an edit later, and what lies below must not move when it does.
pub fn outlook(ui: &mut Ui, work: &Work, run: &Run, queue: &mut Queue) {
    let theme = style::theme(ui.ctx());
    let (is_comparing, has_air) = (
        work.is_comparing(),
        work.document.versions.iter().any(|own| own.plan().is_some_and(|plan| plan.air.is_some())),
    );
    let height = if is_comparing { 114.0 } else { 62.0 } + if has_air { 40.0 } else { 0.0 };
    let (card, _) = ui.allocate_exact_size(egui::vec2(ui.available_width(), height), egui::Sense::hover());
    ui.painter().rect_filled(card, 6.0, color(faded(theme.faint, 0.1)));
    let mut inside = ui.new_child(egui::UiBuilder::new().max_rect(card.shrink(9.0)));
    if is_comparing {
        inside.style_mut().override_font_id =
            Some(egui::FontId::proportional(if inside.available_width() < 240.0 { 11.0 } else { 13.0 }));
        comparison(&mut inside, &run.outlooks);
    } else {
        expectation(&mut inside, &run.outlooks[0], &theme, 1.0);
        let corner = egui::Align2::RIGHT_TOP.align_size_within_rect(egui::Vec2::splat(26.0), card.shrink(6.0));
        queue.icon(
            &mut ui.new_child(egui::UiBuilder::new().max_rect(corner)),
            (icon::TABLE, "All results"),
            26.0,
            Command::Results,
        );
    }
    if let Some(progress) = run.progress() {
        let track =
            egui::Rect::from_min_size(card.left_bottom() + egui::vec2(9.0, -7.0), egui::vec2(card.width() - 18.0, 3.0));
        ui.painter().rect_filled(track, 1.5, color(faded(theme.faint, 0.25)));
        ui.painter().rect_filled(track.split_left_right_at_fraction(progress as f32).0, 1.5, color(theme.accent));
        let bar = ui.interact(track, ui.id().with("progress"), egui::Sense::hover());
        named(bar, WidgetType::ProgressIndicator, &format!("Looked ahead {:.0}%", 100.0 * progress));
    }
}

/// The same for an audience, `scale` times as large.
pub fn large(ui: &mut Ui, work: &Work, run: &Run, scale: f32) {
    ui.style_mut().override_font_id = Some(egui::FontId::proportional(13.0 * scale));
    match work.is_comparing() {
        true => comparison(ui, &run.outlooks),
        false => expectation(ui, &run.outlooks[0], &style::theme(ui.ctx()), scale),
    }
}

/// What an edit has changed most plainly, and whether that is for the worse.
pub fn change(before: &Summary, now: &Summary) -> Option<(String, bool)> {
    if let Some((before, now)) = before.worst_wait_95().zip(now.worst_wait_95()).filter(|(a, b)| (a - b).abs() >= 3.0) {
        let how = if now > before { "longer" } else { "shorter" };
        return Some((format!("{} {how} than before", length_of_time((now - before).abs())), now > before));
    }
    if let Some((before, now)) =
        before.egress_time.zip(now.egress_time).filter(|(before, now)| (now - before).abs() >= 0.05)
    {
        let apart = (now - before).abs();
        let amount = span(apart, if apart < 1.0 { 0.0 } else { now });
        return Some((format!("{amount} {} than before", if now > before { "later" } else { "sooner" }), now > before));
    }
    ratio([before, now].map(|own| own.mean_exposure), "exposure")
}

/// "38% less dose than before", and whether that is for the worse.
fn ratio([before, now]: [f64; 2], what: &str) -> Option<(String, bool)> {
    let ratio = relative(now, before)?;
    let than = if ratio.ends_with("the") { "" } else { " than before" };
    Some((format!("{ratio} {what}{than}"), now > before))
}

/// It leads with what can be trusted: a ratio, and CO₂.
fn air(ui: &mut Ui, before: Option<&Summary>, now: &Summary, theme: &Theme) {
    let Some(air) = now.air else { return };
    let change = before.and_then(Summary::mean_dose).and_then(|before| ratio([before, air.mean_dose], "dose"));
    let dose = match change {
        Some((text, is_worse)) => Some((text, if is_worse { theme.warning } else { theme.exit })),
        None => now.mean_dose().map(|_| (format!("{} infections expected", air.infections_in_words()), theme.faint)),
    };
    let co2 = (format!("CO₂ reaches {:.0} ppm", air.peak_co2), theme.text);
    for (text, ink) in std::iter::once(co2).chain(dose) {
        let tip =
            "Infections are a range, from a tenth of the emission to ten times it, since spreaders differ that much.";
        ui.add(egui::Label::new(RichText::new(text).color(color(ink))).truncate()).on_hover_text(tip);
    }
}

fn ending(now: &Summary, theme: &Theme) -> (String, Color) {
    match (now.outcome, now.egress_time) {
        (Some(Outcome::Cleared | Outcome::TimeLimit), _)
            if let Some(wait) = now.worst_wait_95().filter(|_| now.people.entered > 0.0) =>
        {
            let mut facilities = now.floor.iter().flat_map(|floor| floor.facilities.values());
            let is_over = facilities.any(|own| own.wait_95 > own.target_wait);
            (format!("95% wait up to {}", length_of_time(wait)), if is_over { theme.warning } else { theme.text })
        }
        (_, Some(_)) if now.clock().is_some() => (report::headline(now), theme.text),
        (_, Some(time)) => (format!("Clears in {}", clock(time)), theme.text),
        (Some(Outcome::Trapped), _) => ("Ends with people trapped".into(), theme.warning),
        (Some(Outcome::Jammed), _) => ("Ends in a jam".into(), theme.warning),
        (Some(_), _) if let Some(dose) = now.mean_dose() => (format!("Mean dose {}", significant(dose, 2)), theme.text),
        (Some(_), _) if now.mean_exposure > 0.0 => (format!("Final exposure {:.4}", now.mean_exposure), theme.text),
        (Some(_), _) => ("Runs to the time limit".into(), theme.faint),
        (None, _) => ("Nobody here yet".into(), theme.faint),
    }
}

fn expectation(ui: &mut Ui, Outlook { now, before }: &Outlook, theme: &Theme, scale: f32) {
    let (text, ink) = now.as_ref().map_or(("Looking ahead…".into(), theme.faint), |now| ending(&now.summary, theme));
    let tip = "A spare copy of the run races to the end after every change. The default doors are a laboratory's, and in drills doors have passed half as many. Choose under \"Doors\".";
    ui.add(egui::Label::new(RichText::new(text).size(17.0 * scale).color(color(ink))).truncate()).on_hover_text(tip);
    let Some(now) = now.as_ref().map(|now| &now.summary).filter(|now| now.outcome.is_some()) else { return };
    let (text, ink) = match before.as_ref().and_then(|before| change(&before.summary, now)) {
        _ if let Some(floor) = now.floor.as_ref().filter(|_| now.has_flights()) => match floor.missed - floor.came_late
        {
            ..0.5 => ("No queue makes anyone miss a flight".into(), theme.faint),
            count => (format!("Queues make {} miss a flight", people(count.round())), theme.warning),
        },
        Some((text, is_worse)) => (text, if is_worse { theme.warning } else { theme.exit }),
        None => (format!("At most {:.1} people per m²", now.peak_local_density), theme.faint),
    };
    ui.add(egui::Label::new(RichText::new(text).color(color(ink))).truncate());
    ui.spacing_mut().item_spacing.y = 2.0;
    air(ui, before.as_ref().map(|before| &before.summary), now, theme);
}

/// Two rows of the comparison. Doses are compared as a ratio.
fn air_rows(ui: &mut Ui, airs: [Option<AirSummary>; 2]) {
    let row = |ui: &mut Ui, name: &str, cells: [Option<String>; 3]| {
        let [a, b, gap] = cells;
        [Some(name.into()), a, b].into_iter().for_each(|cell| _ = ui.label(cell.unwrap_or("…".into())));
        ui.strong(gap.unwrap_or_default());
        ui.end_row();
    };
    let both = airs[0].zip(airs[1]);
    if airs.iter().flatten().any(|air| air.mean_dose > 0.0) {
        let [a, b] = airs.map(|air| Some(significant(air?.mean_dose, 2)));
        let more = both.map(|(a, b)| 100.0 * (b.mean_dose / a.mean_dose - 1.0)).filter(|more| more.is_finite());
        row(ui, "Dose", [a, b, more.map(|more| format!("{:+.0}%", more.round() + 0.0))]);
    }
    if airs.iter().any(Option::is_some) {
        let [a, b] = airs.map(|air| Some(format!("{:.0}", air?.peak_co2)));
        row(ui, "CO₂, ppm", [a, b, both.map(|(a, b)| format!("{:+}", b.peak_co2.round() - a.peak_co2.round()))]);
    }
}

/// How the two runs end.
fn comparison(ui: &mut Ui, outlooks: &[Outlook; 2]) {
    let of_a_day: [(&str, usize, Measure); 4] = [
        ("95% wait, min", 1, |summary| Some(summary.worst_wait_95().unwrap_or(0.0) / 60.0)),
        ("Missed", 0, |summary| Some(summary.missed())),
        ("Lane-hours", 1, |summary| Some(summary.floor.as_ref()?.facilities.values().map(|own| own.lane_hours).sum())),
        ("Exposure", 4, |summary| Some(summary.mean_exposure)),
    ];
    let measures: [(&str, usize, Measure); 4] = [
        ("Egress, s", 1, |summary| summary.egress_time),
        ("Peak, /m²", 2, |summary| Some(summary.peak_local_density)),
        ("Exposure", 4, |summary| Some(summary.mean_exposure)),
        ("Top stress", 2, Summary::peak_mean_stress),
    ];
    egui::Grid::new("comparison").min_col_width(30.0).min_row_height(15.0).spacing([9.0, 3.0]).show(ui, |ui| {
        ["At the end", "A", "B", "B less A"].into_iter().for_each(|title| _ = ui.weak(title));
        ui.end_row();
        air_rows(ui, outlooks.each_ref().map(|outlook| outlook.now.as_ref()?.summary.air));
        let ends = || outlooks.iter().flat_map(|outlook| &outlook.now).map(|run| &run.summary);
        let [has_waits, has_flights, is_exposed, is_stressed] = [
            ends().any(|end| end.worst_wait_95().is_some()),
            ends().any(Summary::has_flights),
            ends().any(|end| end.mean_exposure > 0.0),
            ends().any(|end| end.notable_stress().is_some()),
        ];
        let (measures, are_shown) = match has_waits || has_flights {
            true => (of_a_day, [has_waits, has_flights, has_waits, is_exposed]),
            false => (measures, [true, true, is_exposed, is_stressed]),
        };
        for ((name, digits, measure), _) in measures.into_iter().zip(are_shown).filter(|(_, is_shown)| *is_shown) {
            let [a, b] = outlooks.each_ref().map(|outlook| outlook.now.as_ref().map(|run| measure(&run.summary)));
            ui.label(name);
            for value in [a, b] {
                ui.label(
                    value.map_or("…".into(), |value| {
                        value.map_or("never".into(), |value| format!("{value:.digits$}"))
                    }),
                );
            }
            // Of the figures as they are shown, so that the row adds up.
            let scale = 10_f64.powi(digits as i32);
            let gap = a.flatten().zip(b.flatten()).map(|(a, b)| ((b * scale).round() - (a * scale).round()) / scale);
            ui.strong(gap.map(|gap| format!("{gap:+.digits$}")).unwrap_or_default());
            ui.end_row();
        }
    });
}
