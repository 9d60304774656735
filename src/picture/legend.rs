//! The legend, the scale bar and the clock. `unit` scales all of them.

use std::f64::consts::TAU;

use super::chart::round_step;
use super::lettering::{fitted_size, text_width};
use super::ramp::FULL_FLOW;
use super::spreaders::halo_color;
use super::{FloorScene, Layer, Ramp, Sheet, Theme, View, faded};
use crate::scenario::{Bounds, Clock, Point, point};

/// The height of the strip under a plan that holds the legend and the scale bar, so that they hide none of it.
pub fn legend_strip(whole: Bounds, unit: f64) -> f64 {
    (if is_narrow(whole, unit) { 100.0 } else { 66.0 } * unit).min(whole.size().y / 2.0).round()
}

/// The badge then has lines of its own.
fn is_narrow(whole: Bounds, unit: f64) -> bool {
    whole.size().x < 720.0 * unit
}

pub const CHECKERBOARD: &str = "The checkerboard comes from Lax-Friedrichs, not the crowd.";

/// Names the model that is run, over the scale bar. `remark` says what in the picture is no part of it.
pub fn badge(sheet: &mut Sheet, scenes: &[&FloorScene], remark: Option<&str>, whole: Bounds, theme: &Theme, unit: f64) {
    let mut names: Vec<String> = scenes.iter().map(|scene| scene.plan.model.in_words()).collect();
    names.dedup();
    let text = if let [a, b] = &names[..] { format!("A: {a}.  B: {b}") } else { names.concat() };
    let at = |x: f64, y: f64| point(whole.min.x, whole.max.y) + point(x, y) * unit;
    let (corner, remark_at, taken) = match is_narrow(whole, unit) {
        true => (at(10.0, -98.0), at(15.0, -72.0), 10.0),
        false => (at(10.0, -65.0), at(190.0, -14.0), 290.0),
    };
    let room = |from: Point| whole.max.x - from.x - taken * unit;
    let size = fitted_size(&text, 12.0 * unit, room(corner) - 10.0 * unit);
    let ink = if scenes.iter().all(|scene| scene.plan.model.is_papers()) { theme.effective_area } else { theme.accent };
    sheet.rect(corner, corner + point(text_width(&text, size) + 10.0 * unit, 18.0 * unit), faded(ink, 0.18));
    sheet.text(corner + point(5.0, 9.0) * unit, [0.0, 0.5], text, size, theme.text);
    if let Some(remark) = scenes.iter().any(|scene| scene.has_checkerboard).then_some(CHECKERBOARD).or(remark) {
        sheet.text(remark_at, [0.0, 0.5], remark, fitted_size(remark, 12.0 * unit, room(remark_at)), theme.faint);
    }
}

/// In the lower right corner.
pub fn legend(sheet: &mut Sheet, ramp: &Ramp, theme: &Theme, view: &View, unit: f64) {
    let corner = view.area.max - point(10.0, 3.0) * unit;
    let at = |x: f64, y: f64| corner + point(x, y) * unit;
    if ramp.layer.is_about_ways() {
        sheet.text(at(-78.0, -40.0), [1.0, 0.5], &ramp.title, 14.0 * unit, theme.text);
        sheet.text(at(-78.0, -20.0), [1.0, 0.5], ramp.layer.unit(), 12.0 * unit, theme.faint);
        return wheel(sheet, ramp, at(-40.0, -30.0), 27.0 * unit);
    }
    let (left, width) = (-262.0, 246.0);
    let size = fitted_size(&ramp.title, 14.0, width - text_width(ramp.unit, 12.0) - 8.0);
    sheet.text(at(left, -49.0), [0.0, 0.5], &ramp.title, size * unit, theme.text);
    sheet.text(at(left + width, -49.0), [1.0, 0.5], ramp.unit, 12.0 * unit, theme.faint);
    for strip in 0..120 {
        // They overlap, or a vector file would show seams.
        let [from, to] = [strip, (strip + 2).min(120)].map(|edge| left + width * f64::from(edge) / 120.0);
        sheet.rect(at(from, -36.0), at(to, -23.0), ramp.at_share((strip as f32 + 0.5) / 120.0));
    }
    for (share, label) in ramp.ticks() {
        let x = left + width * f64::from(share);
        sheet.line([at(x, -23.0), at(x, -19.0)], unit, theme.faint);
        sheet.text(at(x, -11.0), [0.5, 0.5], label, 12.0 * unit, theme.text);
    }
}

/// Says what the marks of `spreaders` are, to the left of the legend.
pub fn spreader_key(sheet: &mut Sheet, layer: Layer, theme: &Theme, view: &View, unit: f64) {
    let at = |x: f64, y: f64| view.area.max + point(x, y) * unit;
    if view.area.size().x > 580.0 * unit {
        sheet.disc(at(-376.0, -33.0), 10.0 * unit, faded(halo_color(layer, theme), 0.3));
        sheet.disc(at(-376.0, -33.0), 5.0 * unit, [255; 4]);
        sheet.disc(at(-376.0, -33.0), 4.0 * unit, theme.spreader);
        sheet.text(at(-360.0, -33.0), [0.0, 0.5], "spreaders", 13.0 * unit, theme.text);
    }
}

fn wheel(sheet: &mut Sheet, ramp: &Ramp, center: Point, radius: f64) {
    for (ring, sector) in (1..=5).rev().flat_map(|ring| (0..48).map(move |sector| (ring, sector))) {
        let (reach, way) =
            (f64::from(ring) / 5.0, |offset: f64| Point::at_angle(TAU * (f64::from(sector) + offset) / 48.0));
        let rim = |offset: f64| center + point(way(offset).x, -way(offset).y) * (radius * reach);
        let flow = way(0.0) * (reach * reach * f64::from(FULL_FLOW));
        sheet.fill([center, rim(-0.8), rim(0.8)], ramp.of_flow(flow.x as f32, flow.y as f32));
    }
}

/// In the lower left corner.
pub fn scale_bar(sheet: &mut Sheet, theme: &Theme, view: &View, unit: f64) {
    let metres = round_step(60.0 * unit / view.scale);
    let from = point(view.area.min.x + 20.0 * unit, view.area.max.y - 20.0 * unit);
    let (to, up) = (from + point(metres * view.scale, 0.0), point(0.0, -6.0 * unit));
    sheet.rect(from + point(-10.0, -26.0) * unit, to + point(10.0, 10.0) * unit, theme.outside);
    sheet.line([from + up, from, to, to + up], 1.5 * unit, theme.text);
    sheet.text(from.lerp(to, 0.5) + up, [0.5, 1.0], format!("{} m", metres as f32), 13.0 * unit, theme.text);
}

/// Seconds at first, to the thousandth in slow motion, and minutes once there are some.
pub fn clock(time: f64) -> String {
    // A run stops at the step nearest to the time asked for, which may be just before it.
    let whole = time.round() as u64;
    match time {
        0.0 => "0 s".into(),
        ..1.0 => format!("{time:.3} s"),
        ..180.0 => format!("{time:.1} s"),
        _ if whole < 3600 => format!("{}:{:02} min", whole / 60, whole % 60),
        _ => format!("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60),
    }
}

/// A length of time in the unit in which `clock` gives `beside`, so that the two can be read together.
pub fn span(seconds: f64, beside: f64) -> String {
    let whole = seconds.round() as u64;
    match beside {
        ..180.0 => format!("{seconds:.1} s"),
        _ if whole < 3600 => format!("{}:{:02} min", whole / 60, whole % 60),
        _ => clock(seconds),
    }
}

/// A moment of a run: the time of day if it has a clock, and otherwise the time since its start.
pub fn time_shown(start: Clock, time: f64) -> String {
    start.map_or_else(|| clock(time), |start| start.shown_after(time))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_step_just_before_a_time_shows_as_that_time() {
        assert_eq!([24.98, 1499.9, 1500.2, 3599.9].map(clock), ["25.0 s", "25:00 min", "25:00 min", "1:00:00"]);
    }
}
