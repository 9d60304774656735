//! Tells windows from doors, where both are on one layer.

use super::geometry::{Strip, offset, pieces};
use super::lines::SLIP;
use super::names;
use super::notes::Notes;
use super::rooms::Building;
use super::sketch::{Figure, Sketch};
use crate::scenario::Region;

/// The least thickness of a window, and how far to each side of it the ground is looked for, in metres.
const THINNEST: f64 = 0.03;
const BESIDE: f64 = 0.6;

/// The strip that a mark covers, if it may be a window: it is long and thin, and no door swings there as others do.
pub fn pane(mark: &Figure, sketch: &Sketch, swings: &Region) -> Option<Strip> {
    let strip = Strip::around(&mark.paths[0]);
    let is_doubtful = !swings.is_empty() && names::includes_windows(&sketch.layers[mark.layer].name);
    (is_doubtful && strip.length() >= 0.3 && strip.width < SLIP && !swings.contains(strip.beside(0.0)))
        .then(|| Strip { width: strip.width.max(THINNEST), ..strip }.lengthened(THINNEST))
}

/// Makes wall of the panes in the outer wall, and takes them out of the marks. Those indoors are sliding doors.
pub fn glaze(
    building: &mut Building,
    marks: &mut Vec<Figure>,
    pane: impl Fn(&Figure) -> Option<Strip>,
    notes: &mut Notes,
) {
    let is_outer = |pane: &Strip| [-BESIDE, BESIDE].iter().any(|side| !building.ground.contains(pane.beside(*side)));
    let mut panes = Vec::new();
    marks.retain(|mark| pane(mark).filter(is_outer).map(|pane| panes.push(pane.region())).is_none());
    if !panes.is_empty() {
        // A window is drawn with several lines side by side.
        let glass = offset(&offset(&Region::union_of(panes), SLIP / 2.0), -SLIP / 2.0);
        pieces(&glass).iter().for_each(|_| notes.count("Closed, as no door swings in them", "outer window"));
        building.solid = building.solid.plus(&glass);
        building.openings = building.openings.minus(&offset(&glass, SLIP / 2.0));
    }
}
