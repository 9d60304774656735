//! A corridor as the paper shows it: h over x and q, with q* as a dashed white line and the agents as dots.

use std::sync::Arc;

use tiny_skia::Pixmap;

use super::chart::{Axes, Chart, Style};
use super::mark::solid;
use super::{Mark, Sheet, Theme};
use crate::contagion::kernel;
use crate::scenario::{Bounds, Point, point};
use crate::simulation::Profile;

/// Along each side. A finer mesh shows its highest values, so that a thin line of people stays in sight.
const MOST_TEXELS: usize = 400;
const WHITE: super::Color = [255; 4];

/// With `with_kernel`, the kernel's curve for the current R stands beside it.
pub fn corridor(sheet: &mut Sheet, profile: &Profile, area: Bounds, with_kernel: bool, theme: &Theme, unit: f64) {
    let corridor = &profile.corridor;
    let [cells, steps] = corridor.mesh();
    let split = area.max.x - if with_kernel { (area.size().x * 0.28).min(320.0 * unit) } else { 0.0 };
    let half_level = 0.5 / steps as f64;
    let range = Bounds::between(point(0.0, -half_level), point(corridor.length, 1.0 + half_level));
    let axes = Axes::within(Bounds::between(area.min, point(split - 52.0 * unit, area.max.y)), range, false, unit);
    axes.draw(sheet, ["Place x (m)", "Exposure q"], theme, unit);
    // As in the density layer, colours go by the square root so that a thin spread shows.
    let color = |share: f64| solid(colorous::PLASMA.eval_continuous(share.clamp(0.0, 1.0).sqrt()));
    let [columns, rows] = [cells, steps + 1].map(|count| count.min(MOST_TEXELS));
    let mut highest = vec![0.0; columns * rows];
    for (index, people) in profile.distribution.iter().enumerate() {
        let texel =
            &mut highest[(steps - index / cells) * rows / (steps + 1) * columns + index % cells * columns / cells];
        *texel = people.max(*texel);
    }
    if let Some(mut pixels) = Pixmap::new(columns as u32, rows as u32) {
        let texels = pixels.data_mut().as_chunks_mut().0.iter_mut();
        texels.zip(highest).for_each(|(texel, people)| *texel = color(people / corridor.density));
        sheet.0.push(Mark::Image { area: axes.frame, pixels: Arc::new(pixels), smooth: false });
    }
    let center = |cell: usize| (cell as f64 + 0.5) * corridor.length / cells as f64;
    let ambient: Vec<Point> =
        profile.ambient.iter().enumerate().map(|(cell, level)| axes.pixel(point(center(cell), *level))).collect();
    sheet.dashes(ambient, 2.0 * unit, WHITE);
    for [x, level] in profile.agents.iter().step_by(profile.agents.len().div_ceil(400).max(1)) {
        sheet.disc(axes.pixel(point(*x, *level)), 4.2 * unit, [0, 0, 0, 255]);
        sheet.disc(axes.pixel(point(*x, *level)), 3.0 * unit, Theme::DARK.meter);
    }
    let labels = [0.0, 0.5, 1.0].map(|share| (share, ((corridor.density * share * share) as f32).to_string()));
    let key =
        if with_kernel { "dashes: q*    dots: agents    colour: h, people per metre" } else { "h, people per metre" };
    axes.color_bar(sheet, |share| color(share * share), (key, &labels), theme, unit);
    if with_kernel {
        let radius = corridor.contagion.radius;
        let curve = (0..=100)
            .map(|step| f64::from(step - 50) / 100.0 * corridor.length)
            .map(|apart| point(apart, kernel(apart, radius)));
        let chart = Chart::new("Distance (m)", &format!("Kernel κ for R = {radius:.2} m")).with("", Style::Line, curve);
        let bottom = area.max.y.min(area.min.y + 300.0 * unit);
        chart.draw(sheet, Bounds::between(point(split, area.min.y), point(area.max.x, bottom)), theme, unit);
    }
}
