//! The spreaders as marks, with a halo that shows the radius R by its size and the strength γ by its glow.

use std::f64::consts::TAU;

use super::{Color, Layer, Sheet, Site, Theme, faded};
use crate::scenario::Point;

/// It must stand out from the map: the crowd's maps are pink themselves.
pub fn halo_color(layer: Layer, theme: &Theme) -> Color {
    if layer.is_about_contagion() { theme.spreader } else { theme.meter }
}

pub fn spreaders(sheet: &mut Sheet, site: Site, theme: &Theme, unit: f64) {
    let (scene, view) = (site.scene, site.on_sheet());
    let contagion = scene.plan.contagion;
    let halo = halo_color(scene.layer, theme);
    let radius = contagion.radius * view.scale;
    // γ spans decades, and here each adds as much as the last.
    let glow = ((1.0 + contagion.strength / 0.002).log10() / 4.7).min(1.0) as f32;
    let centers: Vec<Point> = scene.spreaders.iter().filter(|at| site.holds(**at)).map(|at| view.pixel(*at)).collect();
    for center in centers.iter().filter(|center| view.area.grown(2.0 * radius).contains(**center)) {
        let ring = |reach: f64| -> Vec<Point> {
            let rim = |step: i32| {
                view.place(*center) + Point::at_angle(TAU * f64::from(step) / 48.0) * (reach * contagion.radius)
            };
            (0..=48).map(|step| view.pixel(rim(step))).collect()
        };
        for (reach, share) in [(2.0, 0.12), (1.5, 0.16), (1.0, 0.4)] {
            match view.slant {
                Some(_) => sheet.fill(&ring(reach)[1..], faded(halo, share * glow)),
                None => sheet.disc(*center, reach * radius, faded(halo, share * glow)),
            }
        }
        sheet.line(ring(1.0), 1.3 * unit, faded(halo, 0.6 + 0.4 * glow));
    }
    // Seen from the side, they are figures.
    if view.slant.is_some() {
        return;
    }
    let size = (0.28 * view.scale).clamp(2.0 * unit, 9.0 * unit);
    for center in centers {
        sheet.disc(center, size + 1.2 * unit, [255; 4]);
        sheet.disc(center, size, theme.spreader);
    }
}
