//! The ways up in a model, as lines through their treads.

use std::collections::BTreeMap;

use super::elements::Element;
use super::solids::{Solid, Tread};
use super::structure::Part;
use crate::import::sketch::{Figure, Link};
use crate::scenario::Point;
use crate::scenario::path::simplified;

/// In metres: a little more than a riser, and how far the flights of one stair lie apart at a landing.
const RISER: f64 = 0.3;
const LANDING: f64 = 5.0;
/// In metres: how far a flight's end may lie above or below its storey, and how far beyond its last treads it reaches.
const OFF_STOREY: f64 = 1.7;
const NOSE: f64 = 0.15;

pub struct Way {
    pub link: Link,
    /// From the foot up. There are none if no slope was found.
    pub treads: Vec<Tread>,
    pub solid: Solid,
}

impl Way {
    pub fn heights(&self) -> [f64; 2] {
        match &self.treads[..] {
            [first, .., last] => [first.height - RISER / 2.0, last.height],
            _ => self.solid.heights(),
        }
    }

    /// The places of its two ends among some storeys' heights.
    pub fn storeys(&self, heights: &[f64]) -> Option<[usize; 2]> {
        let [foot, head] = self.heights().map(|end| {
            let apart = |storey: &usize| (heights[*storey] - end).abs();
            (0..heights.len()).filter(|storey| apart(storey) < OFF_STOREY).min_by(|a, b| apart(a).total_cmp(&apart(b)))
        });
        Some([foot?, head?])
    }

    /// That part of it which lies between two heights.
    pub fn figure(&self, [low, high]: [f64; 2]) -> Option<Figure> {
        let treads: Vec<&Tread> = self
            .treads
            .iter()
            .filter(|own| own.height > low + RISER / 3.0 && own.height <= high + RISER / 3.0)
            .collect();
        let mut points: Vec<Point> = treads.iter().map(|own| own.middle).collect();
        points.dedup_by(|a, b| a.distance(*b) < 0.02);
        for _ in 0..2 {
            let [first, second, ..] = points[..] else { return None };
            points[0] = first - (second - first).unit() * NOSE;
            points.reverse();
        }
        let mut widths: Vec<f64> = treads.iter().map(|own| own.width).collect();
        widths.sort_by(f64::total_cmp);
        let width = Some(widths[widths.len() / 3]).filter(|width| (0.4..30.0).contains(width))?;
        Some(Figure { link: Some(self.link), width, ..Figure::path(simplified(&points, NOSE), false) })
    }
}

/// Flights that meet between the floors, whose heights are given, are one way.
pub fn ways(elements: &[Element], floors: &[f64]) -> Vec<Way> {
    let mut solids: BTreeMap<u32, (Link, Solid)> = BTreeMap::new();
    for own in elements {
        let link = match own.part {
            Part::Stair => Link::Stair,
            Part::Slab if own.assembly.is_some() => Link::Ramp,
            Part::Ramp => Link::Ramp,
            Part::Escalator => Link::Escalator(None),
            _ => continue,
        };
        let (known, solid) = solids.entry(own.assembly.unwrap_or(own.id)).or_insert((link, Solid::default()));
        solid.0.extend(&own.solid.0);
        *known = if link == Link::Stair { link } else { *known };
    }
    let way = |(link, solid): (Link, Solid)| {
        let treads = Some(solid.treads()).filter(|treads| link == Link::Stair && treads.len() > 1);
        Way { link, treads: treads.unwrap_or_else(|| solid.slope()), solid }
    };
    let mut pieces: Vec<Way> = solids.into_values().map(way).collect();
    pieces.sort_by(|a, b| a.heights()[0].total_cmp(&b.heights()[0]));
    let mut ways: Vec<Way> = Vec::new();
    for piece in pieces {
        let gap = |way: &Way| {
            let (head, foot) = (way.treads.last()?, piece.treads.first()?);
            let is_midway = floors.iter().all(|floor| (floor - head.height).abs() > RISER);
            let follows = is_midway && (foot.height - head.height - RISER / 2.0).abs() < RISER;
            Some(head.middle.distance(foot.middle)).filter(|gap| follows && *gap < LANDING)
        };
        match ways.iter_mut().filter_map(|way| Some((gap(way)?, way))).min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, way)) => {
                way.treads.extend(piece.treads);
                way.solid.0.extend(piece.solid.0);
            }
            None => ways.push(piece),
        }
    }
    ways
}
