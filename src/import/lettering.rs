//! Finds text that was turned into outlines, so that it is no wall.

use super::Role;
use super::geometry::box_area;
use super::sketch::Sketch;
use crate::scenario::{Bounds, Point, corners};

pub const LAYER: &str = "lettering";
/// A letter's size at most, as a share of the page's diagonal, and the fewest outlines that make a word.
const LARGEST: f64 = 0.04;
const SHORTEST: usize = 4;

/// Letters are small fills that follow each other closely, and are mostly neither convex nor all of one size.
pub fn set_aside(sketch: &mut Sketch, page: Bounds) {
    let fills = sketch.figures.iter().enumerate().filter(|(_, own)| own.is_area());
    let rings: Vec<(usize, Bounds, bool)> = fills
        .flat_map(|(index, own)| own.paths.iter().map(move |ring| (index, ring)))
        .filter_map(|(index, ring)| Some((index, Bounds::around(ring.iter().copied())?, is_dented(ring))))
        .collect();
    let size = |bounds: Bounds| bounds.size().length();
    let follow = |(a, first, _): &(usize, Bounds, bool), (b, next, _): &(usize, Bounds, bool)| {
        let larger = size(*first).max(size(*next));
        sketch.figures[*a].look == sketch.figures[*b].look
            && larger < LARGEST * size(page)
            && first.grown(0.7 * larger).overlaps(*next)
    };
    let mut letters = vec![0; sketch.figures.len()];
    for word in rings.chunk_by(follow).filter(|word| word.len() >= SHORTEST) {
        let is_varied = word.iter().any(|own| (box_area(own.1) / box_area(word[0].1) - 1.0).abs() > 0.05);
        if is_varied && 5 * word.iter().filter(|own| own.2).count() >= 2 * word.len() {
            word.iter().for_each(|own| letters[own.0] += 1);
        }
    }
    for (index, letters) in letters.into_iter().enumerate() {
        if 2 * letters > sketch.figures[index].paths.len() {
            sketch.figures[index].layer = sketch.layer_because(LAYER, Role::Ignore, "Layers ignored, as they are text");
        }
    }
}

/// Whether it turns both ways, in more places than the corner of a wall does.
fn is_dented(ring: &[Point]) -> bool {
    let turns = || corners(ring).map(|[before, at, after]| (at - before).unit().cross((after - at).unit()));
    turns().filter(|turn| *turn > 0.01).count().min(turns().filter(|turn| *turn < -0.01).count()) >= 2
}
