//! Takes the door swings and the lettering out of a traced picture, once its scale is known.

use std::collections::HashSet;
use std::f64::consts::PI;

use super::geometry::{Strip, mean_width, meet, offset, pieces};
use super::lettering;
use super::notes::Notes;
use crate::scenario::Region;

/// Lines up to this wide, in metres or else in pixels, are not the body of a wall.
const THIN: (f64, f64) = (0.07, 2.6);
/// The most that a letter measures, in metres.
const LETTER: f64 = 0.5;
/// How far from a swing its doorway reaches, in metres.
const DOORWAY: f64 = 0.6;

/// Only where the walls are drawn thick can a thin line be told from one.
pub fn without_symbols(dark: Region, pixel: f64, notes: &mut Notes) -> Region {
    let marks = pieces(&dark);
    let words: HashSet<usize> = lettering::in_a_scan(&marks).into_iter().collect();
    words.iter().for_each(|_| notes.count("Skipped as lettering", "letter"));
    let others = marks.into_iter().enumerate().filter(|(index, _)| !words.contains(index));
    let dark = Region { rings: others.flat_map(|(_, mark)| mark.rings).collect() };
    let half = THIN.0.max(THIN.1 * pixel) / 2.0;
    let thick = offset(&offset(&dark, -half), half + pixel);
    let patterns: Vec<Region> =
        pieces(&dark.minus(&thick)).into_iter().filter(|lines| !thick.is_empty() && is_pattern(lines)).collect();
    patterns.iter().for_each(|_| notes.count("Skipped as tiles or hatching", "pattern"));
    // Their stubs would line the walls.
    let dark = if patterns.is_empty() {
        dark
    } else {
        dark.minus(&offset(&Region::union_of(patterns), 1.5 * pixel).minus(&offset(&thick, -pixel)))
    };
    let thin = dark.minus(&thick);
    if thin.area() > 0.5 * dark.area() {
        return dark;
    }
    let large = |piece: &Region| piece.bounds().is_some_and(|bounds| bounds.size().length() > 1.5 * LETTER);
    let walls = Region::union_of(pieces(&thick).into_iter().filter(large));
    let is_swing = |line: &Region| {
        let strip = Strip::around(&line.rings[0]);
        (0.6..=2.8).contains(&strip.length())
            && strip.width > 0.15
            && is_curved(line)
            && meet(&offset(line, pixel), &walls)
    };
    let swings: Vec<Region> = pieces(&thin).into_iter().filter(is_swing).collect();
    let doorways =
        offset(&Region::union_of(swings.iter().map(|swing| Strip::around(&swing.rings[0]).region())), DOORWAY);
    let is_mat = |line: &Region| {
        let strip = Strip::around(&line.rings[0]);
        let share = line.within(&doorways).area() / line.area();
        strip.length() <= 2.8 && !is_swing(line) && share > if strip.width > 0.4 { 0.0 } else { 0.7 }
    };
    let mats: Vec<Region> = pieces(&thin).into_iter().filter(|line| meet(line, &doorways) && is_mat(line)).collect();
    mats.iter().for_each(|_| notes.count("Skipped as mats and thresholds, for lying in a doorway", "thin line"));
    let is_letter = |mark: &Region| !large(mark) && mean_width(mark) < THIN.0;
    let letters: Vec<Region> = pieces(&dark).into_iter().filter(is_letter).collect();
    swings.iter().for_each(|_| notes.count("Taken for doors and left open", "swing"));
    letters.iter().for_each(|_| notes.count("Skipped as lettering", "small thin mark"));
    dark.minus(&offset(&Region::union_of(swings.into_iter().chain(mats).chain(letters)), 0.1 * pixel))
}

/// A mesh of many small fields.
fn is_pattern(lines: &Region) -> bool {
    let fields = lines.rings[1..].iter().map(|ring| Region { rings: vec![ring.clone()] }.area().abs());
    let small = fields.filter(|area| *area < 0.5).count();
    small >= 12 && 4 * small > 3 * lines.rings.len() && Strip::around(&lines.rings[0]).width > 0.8
}

/// Windows, rails and furniture run in two directions, and an arc in many.
fn is_curved(line: &Region) -> bool {
    let mut lengths = [0.0; 12];
    for [from, to] in line.edges() {
        lengths[((to - from).angle() / PI * 12.0).round().rem_euclid(12.0) as usize % 12] += from.distance(to);
    }
    let least = 0.035 * line.perimeter();
    lengths.iter().filter(|length| **length > least).count() >= 5
}
