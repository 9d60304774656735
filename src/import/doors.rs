//! Finds the swings and leaves that stand for doors, so that they open the wall and do not block it.

use super::Role;
use super::geometry::{Strip, inside, offset};
use super::lines::{Index, TOUCH, joined};
use super::notes::Notes;
use super::sketch::{Figure, Kind};
use crate::scenario::path::distance_to;
use crate::scenario::{Point, Region, Shape};

/// How far a door opens the wall to each side of its line, in metres.
const REACH: f64 = 0.35;
/// How far a leaf's lines lie from the radius of its swing, in metres.
const LEAF: f64 = 0.09;
/// The longest of the straight pieces that a swing may be drawn with, in metres.
const FACET: f64 = 0.45;
/// The width of a door that a map gives as a point, in metres.
pub const USUAL_WIDTH: f64 = 1.2;

struct Swing {
    hinge: Point,
    tips: [Point; 2],
}

impl Swing {
    /// If the points lie on a 24th to a third of a circle.
    fn along(run: &[Point]) -> Option<Self> {
        let [first, _, _, .., last] = *run else { return None };
        let (a, b) = (run[run.len() / 2] - first, last - first);
        let hinge = first + (a.left() * b.dot(b) - b.left() * a.dot(a)) * (0.5 / a.cross(b));
        let swing = Self { hinge, tips: [first, last] };
        let is_round = run.iter().all(|p| (p.distance(hinge) / swing.radius() - 1.0).abs() < 0.04);
        let length: f64 = run.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
        (is_round && (0.25..=2.0).contains(&(length / swing.radius()))).then_some(swing)
    }

    fn radius(&self) -> f64 {
        self.hinge.distance(self.tips[0])
    }

    /// Any gentle curve is such an arc, so it is a door only with its leaf.
    fn is_ajar(&self) -> bool {
        self.tips[0].distance(self.tips[1]) < 0.73 * self.radius()
    }

    fn is_along(&self, tip: Point, segment: [Point; 2]) -> bool {
        segment.iter().all(|end| distance_to(*end, [self.hinge, tip]) < LEAF)
    }
}

/// A line or an outline, cut at its corners into smooth runs.
fn runs(figure: &Figure) -> Vec<Vec<Point>> {
    let segments: Vec<[Point; 2]> = figure.segments().filter(|[a, b]| a != b).collect();
    let is_smooth = |[a, b]: &[Point; 2], [c, d]: &[Point; 2]| {
        (*b - *a).unit().dot((*d - *c).unit()) > 0.85 && (0.3..3.0).contains(&(a.distance(*b) / c.distance(*d)))
    };
    let points = |run: &[[Point; 2]]| std::iter::once(run[0][0]).chain(run.iter().map(|[_, to]| *to)).collect();
    segments.chunk_by(is_smooth).map(points).collect()
}

fn may_swing(role: Role, figure: &Figure) -> bool {
    matches!(role, Role::Wall | Role::Obstacle | Role::Door | Role::Exit) && !figure.is_area()
}

/// Of every arc that is shaped like a door's and has a line that ends at its centre, in the drawing's own unit.
pub fn swing_radii(figures: &[(Role, Figure)]) -> Vec<f64> {
    let lines = figures.iter().filter(|(role, figure)| may_swing(*role, figure));
    let runs: Vec<Vec<Point>> = lines.flat_map(|(_, figure)| runs(figure)).collect();
    let mut ends: Vec<Point> = runs.iter().flat_map(|run| [run[0], run[run.len() - 1]]).collect();
    ends.sort_by(|a, b| a.x.total_cmp(&b.x));
    let is_hinged = |swing: &Swing| {
        let (hinge, slack) = (swing.hinge, 0.08 * swing.radius());
        let near = ends[ends.partition_point(|end| end.x < hinge.x - slack)..].iter();
        near.take_while(|end| end.x <= hinge.x + slack).take(1000).any(|end| end.distance(hinge) <= slack)
    };
    runs.iter()
        .filter_map(|run| Swing::along(run))
        .filter(|swing| !swing.is_ajar())
        .filter(is_hinged)
        .map(|swing| swing.radius())
        .collect()
}

/// Some programs write an arc as so many separate short lines.
fn with_facets_joined(figures: Vec<(Role, Figure)>) -> Vec<(Role, Figure)> {
    let is_facet = |(role, line): &(Role, Figure)| {
        may_swing(*role, line) && line.kind == Kind::Line && line.paths[0].len() == 2 && line.length() < FACET
    };
    let (mut facets, mut all): (Vec<_>, Vec<_>) = figures.into_iter().partition(is_facet);
    facets.sort_by_key(|(_, line)| line.layer);
    for on_layer in facets.chunk_by(|a, b| a.1.layer == b.1.layer) {
        let lines = joined(on_layer.iter().map(|(_, line)| line.clone()).collect(), TOUCH);
        all.extend(lines.into_iter().map(|line| (on_layer[0].0, line)));
    }
    all.sort_by_key(|(_, figure)| figure.order);
    all
}

/// Some draw a door as its open leaf, and a straight line from the tip of that to the other jamb.
fn round_off_wedge(figure: &mut Figure) {
    let (Kind::Line, &[a, tip, b]) = (figure.kind, &figure.paths[0][..]) else { return };
    for [hinge, jamb] in [[a, b], [b, a]] {
        let (leaf, shut) = (tip - hinge, jamb - hinge);
        let turn = leaf.cross(shut).atan2(leaf.dot(shut));
        if (0.5..=1.6).contains(&leaf.length())
            && (shut.length() / leaf.length() - 1.0).abs() < 0.03
            && (0.4..1.65).contains(&turn.abs())
        {
            let arc = (0..=8)
                .map(|step| hinge + Point::at_angle(leaf.angle() + turn * f64::from(step) / 8.0) * leaf.length());
            figure.paths[0] = std::iter::once(hinge).chain(arc).collect();
            return;
        }
    }
}

/// Takes the swings and their leaves out of the figures, and gives the doorways. One on an exit layer becomes an exit.
pub fn take_swings(figures: &mut Vec<(Role, Figure)>, notes: &mut Notes) -> Vec<Strip> {
    *figures = with_facets_joined(std::mem::take(figures));
    figures.iter_mut().filter(|(role, own)| may_swing(*role, own)).for_each(|(_, own)| round_off_wedge(own));
    let (mut all_runs, mut segments, mut run_of) = (Vec::new(), Vec::new(), Vec::new());
    for (owner, (role, figure)) in figures.iter().enumerate() {
        if may_swing(*role, figure) {
            for run in runs(figure) {
                segments.extend(run.windows(2).map(|pair| [pair[0], pair[1]]));
                run_of.resize(segments.len(), Some(all_runs.len()));
                all_runs.push((owner, run));
            }
        } else if matches!(role, Role::Wall | Role::Obstacle) {
            segments.extend(figure.segments());
            run_of.resize(segments.len(), None);
        }
    }
    let index = Index::new(segments);
    let role_of = |run: usize| figures[all_runs[run].0].0;
    let mut is_taken = vec![false; all_runs.len()];
    let mut swings = Vec::new();
    for (number, (_, run)) in all_runs.iter().enumerate() {
        let Some(swing) = Swing::along(run).filter(|swing| (0.5..=1.6).contains(&swing.radius())) else { continue };
        let leaves = swing.tips.map(|tip| {
            let near = index.near(swing.hinge.lerp(tip, 0.5), swing.radius() / 2.0 + LEAF).into_iter();
            near.filter(|&n| run_of[n] != Some(number) && swing.is_along(tip, index.segments[n])).collect::<Vec<_>>()
        });
        let has_leaf = [0, 1].map(|side| {
            let is_long = |&n: &usize| index.segments[n][0].distance(index.segments[n][1]) > 0.7 * swing.radius();
            leaves[side].iter().any(is_long)
        });
        // A rounded corner has nothing at its centre, and goes on smoothly at both ends.
        let goes_on = |tip: &Point| {
            let is_tangent = |[a, b]: [Point; 2]| (b - a).unit().dot((*tip - swing.hinge).unit()).abs() < 0.2;
            index.near(*tip, TOUCH).iter().any(|&n| run_of[n] != Some(number) && is_tangent(index.segments[n]))
        };
        let is_hinged =
            !swing.is_ajar() && !index.near(swing.hinge, 0.15).is_empty() && !swing.tips.iter().all(goes_on);
        if role_of(number) == Role::Door || has_leaf.contains(&true) || is_hinged {
            is_taken[number] = true;
            let is_short =
                |run: &usize| all_runs[*run].1.iter().all(|p| p.distance(swing.hinge) < swing.radius() + LEAF);
            leaves.iter().flatten().filter_map(|&n| run_of[n]).filter(is_short).for_each(|run| is_taken[run] = true);
            swings.push((swing, has_leaf, number));
        }
    }
    let is_wall = |&n: &usize| run_of[n].is_none_or(|run| !is_taken[run] && role_of(run).is_structure());
    let (mut doorways, mut exits) = (Vec::new(), Vec::new());
    for (swing, has_leaf, run) in swings {
        // The shut door lies in line with the wall, and the leaf is mostly drawn open.
        let evidence = |side: usize| {
            let along = (swing.tips[side] - swing.hinge).unit();
            let beyond = [swing.hinge - along * 0.25, swing.tips[side] + along * 0.25];
            let in_line = beyond.iter().filter(|p| index.near(**p, 0.2).iter().any(is_wall)).count();
            2 * in_line + 3 * usize::from(!has_leaf[side])
        };
        let tip = swing.tips[usize::from(evidence(1) > evidence(0))];
        doorways.push(Strip { from: swing.hinge, to: tip, width: 2.0 * REACH }.lengthened(-0.02));
        notes.count("Taken for doors and left open", "swing");
        if role_of(run) == Role::Exit {
            exits.push((Role::Exit, Figure::path(vec![swing.hinge, tip], false)));
        }
    }
    let mut rest: Vec<Option<Vec<Vec<Point>>>> = vec![None; figures.len()];
    all_runs.iter().zip(&is_taken).filter(|(_, taken)| **taken).for_each(|((owner, _), _)| rest[*owner] = Some(vec![]));
    for ((owner, run), _) in all_runs.into_iter().zip(is_taken).filter(|(_, taken)| !taken) {
        if let Some(rest) = &mut rest[owner] {
            rest.push(run);
        }
    }
    let remains = |((role, figure), rest): ((Role, Figure), Option<Vec<Vec<Point>>>)| match rest {
        None => vec![(role, figure)],
        Some(runs) => runs
            .into_iter()
            .map(|run| (role, Figure { kind: Kind::Line, paths: vec![run], ..figure.clone() }))
            .collect(),
    };
    *figures = std::mem::take(figures).into_iter().zip(rest).flat_map(remains).chain(exits).collect();
    doorways
}

/// What a mark on a door layer clears of the walls: an area itself, and a point or a line the wall that it lies on.
pub fn doorway(mark: &Figure, is_on_wall: impl Fn(Point) -> bool) -> Region {
    let strip = Strip::around(&mark.paths[0]);
    match mark.kind {
        _ if strip.length() == 0.0 => Region::of(&Shape::Circle {
            center: strip.from,
            radius: if mark.width > 0.0 { mark.width } else { USUAL_WIDTH } / 2.0,
        }),
        _ if strip.length() < 0.5 => Region::default(),
        _ if strip.width < REACH && is_on_wall(strip.beside(0.0)) => {
            Strip { width: 2.0 * REACH, ..strip }.lengthened(-0.02).region()
        }
        Kind::Line => Region::default(),
        _ if strip.width < 0.08 => Region::default(),
        _ => offset(&inside(mark), 0.02),
    }
}
