//! A corridor's values, and the work that they ask for.

use super::{RADIUS, Report, TIME, UNIT};
use crate::scenario::limits::*;
use crate::scenario::{Corridor, Method, Problem};

pub fn corridor(corridor: &Corridor) -> Vec<Problem> {
    let mut report = Report::default();
    report.range("length", corridor.length, 0.01..=MAX_EXTENT, " m");
    report.range("density", corridor.density, 0.001..=1e6, " people per metre");
    report.range("speed", corridor.speed, 0.0..=20.0, " m/s");
    report.range("duration", corridor.duration, TIME, " s");
    report.range("cell_size", corridor.cell_size, 1e-4..=100.0, " m");
    report.range("exposure_step", corridor.exposure_step, 1e-4..=0.5, "");
    report.optional("agents", corridor.agents, 1.0..=MAX_AGENTS, "");
    report.range("contagion.strength", corridor.contagion.strength, 0.0..=f64::MAX, " per second");
    report.range("contagion.radius", corridor.contagion.radius, RADIUS, " m");
    if report.0.is_empty() {
        report.segments(corridor);
    }
    if report.0.is_empty() {
        report.corridor_work(corridor);
    }
    report.0
}

impl Report {
    fn segments(&mut self, corridor: &Corridor) {
        self.range("segments", corridor.segments.len() as f64, 1.0..=MAX_NAMED as f64, " segments");
        for (index, segment) in corridor.segments.iter().enumerate().take(MAX_NAMED) {
            let (key, from, to) = (format!("segments.{index}"), segment.from, segment.to);
            self.range(format!("{key}.from"), from, 0.0..=corridor.length, " m, the corridor's length");
            self.range(format!("{key}.to"), to, 0.0..=corridor.length, " m, the corridor's length");
            if to <= from {
                self.fail(&key, format!("it runs from {from} to {to}; `to` must be larger than `from`"));
            }
            if let Some(other) = corridor.segments[..index].iter().find(|other| other.from < to && from < other.to) {
                let cause = format!("{from} to {to} overlaps the segment from {} to {}", other.from, other.to);
                self.fail(&key, format!("{cause}; segments may only touch"));
            }
            self.count(&format!("{key}.levels"), segment.levels.len(), MAX_NAMED);
            self.each(&format!("{key}.levels"), &segment.levels, |report, key, level| {
                report.range(format!("{key}.exposure"), level.exposure, UNIT, "");
                report.range(format!("{key}.share"), level.share, UNIT, "");
            });
            let sum = segment.levels.iter().fold(0.0, |sum, level| sum + level.share);
            if (sum - 1.0).abs() > 1.5e-3 {
                self.fail(format!("{key}.levels"), format!("the shares sum to {sum:.3}; they must sum to 1"));
            }
        }
    }

    fn corridor_work(&mut self, corridor: &Corridor) {
        let [cells, levels] = corridor.mesh().map(|count| count as f64);
        let agents = corridor.agents.unwrap_or(corridor.people());
        if cells > MAX_AGENTS || cells * levels > MAX_CORRIDOR_CELLS {
            let cause = format!("{cells} cells by {levels} levels are too many");
            return self
                .fail("cell_size", format!("{cause}; allowed: {MAX_AGENTS} cells, and {MAX_CORRIDOR_CELLS} in all"));
        }
        if corridor.method == Method::Agents && agents > MAX_AGENTS {
            return self.fail("density", format!("{agents:.0} agents are too many; allowed: up to {MAX_AGENTS}"));
        }
        let values = if corridor.method == Method::Agents { agents * agents } else { cells * (levels + cells) };
        let (steps, most) =
            (corridor.duration / corridor.time_step(), MAX_CORRIDOR_STEPS.min(MAX_CORRIDOR_WORK / values));
        if steps > most {
            let cause = format!("{:?} per second would need {steps:.1e} steps", corridor.contagion.strength);
            let cure = "Lower it, shorten `duration` or coarsen the mesh";
            self.fail("contagion.strength", format!("{cause}; allowed here: {most:.1e}. {cure}"));
        }
    }
}
