//! Finds text that was turned into outlines or scanned, so that it is no wall.

use super::Role;
use super::geometry::box_area;
use super::sketch::Sketch;
use crate::scenario::{Bounds, Point, Region, corners};

pub const LAYER: &str = "lettering";
/// A letter's size at most, as a share of the page's diagonal, and the fewest outlines that make a word.
const LARGEST: f64 = 0.04;
const SHORTEST: usize = 4;

/// The place of its figure or piece, the box round it, and whether it is dented.
type Letter = (usize, Bounds, bool);

/// Its letters are not all of one size, and many are not convex.
fn is_a_word(word: &[Letter]) -> bool {
    let is_varied = word.iter().any(|own| (box_area(own.1) / box_area(word[0].1) - 1.0).abs() > 0.05);
    word.len() >= SHORTEST && is_varied && 5 * word.iter().filter(|own| own.2).count() >= 2 * word.len()
}

/// Of a picture's separate marks, the small ones that stand side by side in a line.
pub fn in_a_scan(marks: &[Region]) -> Vec<usize> {
    let whole = marks.iter().filter_map(Region::bounds).reduce(Bounds::union).unwrap_or_default().size().length();
    // Traced edges are ragged, so a letter is told by the paper in its box.
    let letter =
        |(index, own): (usize, &Region)| Some((index, own.bounds()?, own.area() < 0.74 * box_area(own.bounds()?)));
    let mut small: Vec<Letter> =
        marks.iter().enumerate().filter_map(letter).filter(|own| own.1.size().length() < LARGEST * whole).collect();
    let mut found = Vec::new();
    for (along, across) in [(0, 1), (1, 0)] {
        small.sort_by(|a, b| a.1.min[along].total_cmp(&b.1.min[along]));
        let (mut open, mut words): (Vec<Vec<Letter>>, Vec<Vec<Letter>>) = Default::default();
        for next in &small {
            let is_past = |word: &mut Vec<Letter>| {
                let last = word[word.len() - 1].1;
                next.1.min[along] - last.max[along] > 0.6 * last.size()[across]
            };
            words.extend(open.extract_if(.., is_past));
            let goes_on = |word: &&mut Vec<Letter>| {
                let (last, tall) = (word[word.len() - 1].1, next.1.size()[across]);
                (last.center()[across] - next.1.center()[across]).abs() < 0.35 * tall
                    && (0.5..2.0).contains(&(last.size()[across] / tall))
            };
            match open.iter_mut().find(goes_on) {
                Some(word) => word.push(*next),
                None => open.push(vec![*next]),
            }
        }
        found.extend(words.into_iter().chain(open).filter(|word| is_a_word(word)).flatten().map(|own| own.0));
    }
    found
}

/// Among paths, letters are small fills that follow each other closely.
pub fn set_aside(sketch: &mut Sketch, page: Bounds) {
    let fills = sketch.figures.iter().enumerate().filter(|(_, own)| own.is_area());
    let rings: Vec<Letter> = fills
        .flat_map(|(index, own)| own.paths.iter().map(move |ring| (index, ring)))
        .filter_map(|(index, ring)| Some((index, Bounds::around(ring.iter().copied())?, is_dented(ring))))
        .collect();
    let size = |bounds: Bounds| bounds.size().length();
    let follow = |(a, first, _): &Letter, (b, next, _): &Letter| {
        let larger = size(*first).max(size(*next));
        sketch.figures[*a].look == sketch.figures[*b].look
            && larger < LARGEST * size(page)
            && first.grown(0.7 * larger).overlaps(*next)
    };
    let mut letters = vec![0; sketch.figures.len()];
    for word in rings.chunk_by(follow) {
        if is_a_word(word) {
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
