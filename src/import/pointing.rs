//! What the user points at in a drawing: all that looks alike, and the part of the sheet that matters.

use std::collections::HashMap;

use super::geometry::inside;
use super::sketch::{Figure, Fill, Kind, Sketch, Trust};
use super::{Role, lettering};
use crate::scenario::path::distance_to;
use crate::scenario::{Bounds, Point, Region, unknown_name};

/// What a role can be given to.
#[derive(Clone, Debug, PartialEq)]
pub enum Pick {
    Look(String),
    /// In a format that has no paint.
    Layer(String),
}

/// The nearest line within reach, or else the fill on top.
pub fn pick(sketch: &Sketch, at: Point, reach: f64, is_shown: impl Fn(&Figure) -> bool) -> Option<Pick> {
    let near = || {
        sketch.figures.iter().rev().filter(|own| own.bounds().grown(reach + own.width).contains(at) && is_shown(own))
    };
    let apart = |own: &Figure| own.segments().map(|edge| distance_to(at, edge)).fold(f64::INFINITY, f64::min);
    let nearest = |is_area: bool| {
        let all = near().filter(|own| own.is_area() == is_area).map(|own| (own, apart(own)));
        all.filter(|(own, apart)| *apart < reach + own.width / 2.0)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(own, _)| own)
    };
    let on_top = || near().find(|own| own.is_area() && inside(own).contains(at));
    let figure = nearest(false).or_else(on_top).or_else(|| nearest(true))?;
    Some(
        figure
            .look
            .map_or_else(|| Pick::Layer(sketch.layers[figure.layer].name.clone()), |look| Pick::Look(look.to_string())),
    )
}

/// Each look with its number of shapes, the commonest first.
pub fn looks(sketch: &Sketch) -> Vec<(String, usize)> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    sketch.figures.iter().filter_map(|own| own.look).for_each(|look| *counts.entry(look.to_string()).or_default() += 1);
    let mut looks: Vec<_> = counts.into_iter().collect();
    looks.sort_by(|a, b| b.1.cmp(&a.1).then(a.0.cmp(&b.0)));
    looks
}

/// Moves the shapes of each chosen look to a layer of its own, which has that role. Lettering stays where it is.
pub fn give_roles(sketch: &mut Sketch, chosen: &[(String, Role)]) -> Result<(), String> {
    let known = looks(sketch);
    let mut layers = HashMap::new();
    for (name, role) in chosen {
        let found = known.iter().find(|(own, _)| own.eq_ignore_ascii_case(name.trim()));
        let (name, _) = found.ok_or_else(|| unknown_name("look", name, known.iter().map(|(own, _)| own.as_str())))?;
        let layer = sketch.layer_because(name, *role, "Ignored, as was chosen");
        sketch.layers[layer].role = Some(*role);
        layers.insert(name.clone(), layer);
    }
    for figure in sketch.figures.iter_mut().filter(|own| sketch.layers[own.layer].name != lettering::LAYER) {
        if let Some(layer) = figure.look.and_then(|look| layers.get(&look.to_string())) {
            (figure.layer, figure.trust, figure.covers) = (*layer, Trust::Stated, false);
        }
    }
    Ok(())
}

/// Cuts away all that lies outside a box.
pub fn crop(sketch: &mut Sketch, area: Bounds) {
    let frame = Region { rings: vec![area.corners().to_vec()] };
    let cropped = |figure: Figure| match figure.kind {
        _ if figure.points().all(|p| area.contains(p)) => vec![figure],
        _ if !figure.bounds().overlaps(area) => Vec::new(),
        Kind::Area(_) => {
            let paths = inside(&figure).within(&frame).rings;
            Vec::from_iter((!paths.is_empty()).then_some(Figure { kind: Kind::Area(Fill::EvenOdd), paths, ..figure }))
        }
        Kind::Line | Kind::Outline => {
            let parts: Vec<[Point; 2]> = figure.segments().filter_map(|segment| clipped(segment, area)).collect();
            let line = |run: &[[Point; 2]]| std::iter::once(run[0][0]).chain(run.iter().map(|[_, to]| *to)).collect();
            let blank = Figure { kind: Kind::Line, paths: Vec::new(), ..figure };
            parts.chunk_by(|a, b| a[1] == b[0]).map(|run| Figure { paths: vec![line(run)], ..blank.clone() }).collect()
        }
    };
    sketch.figures = std::mem::take(&mut sketch.figures).into_iter().flat_map(cropped).collect();
    sketch.sheet =
        sketch.sheet.and_then(|sheet| Region { rings: vec![sheet.corners().to_vec()] }.within(&frame).bounds());
}

fn clipped([from, to]: [Point; 2], area: Bounds) -> Option<[Point; 2]> {
    let (mut first, mut last) = (0.0_f64, 1.0_f64);
    for axis in [0, 1] {
        let [a, b] = [area.min, area.max].map(|side| (side[axis] - from[axis]) / (to[axis] - from[axis]));
        (first, last) = (first.max(a.min(b)), last.min(a.max(b)));
    }
    (first < last).then(|| {
        [if first > 0.0 { from.lerp(to, first) } else { from }, if last < 1.0 { from.lerp(to, last) } else { to }]
    })
}
