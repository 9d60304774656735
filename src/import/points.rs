//! A map's doors and entrances, which are points, as lines along the walls that they are in.

use super::Role;
use super::doors::USUAL_WIDTH;
use super::geometry::inside;
use super::lines::Index;
use super::notes::Notes;
use super::sketch::{Figure, Trust};
use crate::scenario::path::distance_to;
use crate::scenario::{Point, Region};

/// In metres: how far a point may lie off its wall, how near it must be to count as in it, and how far to each side
/// of it floor is looked for.
const FURTHEST: f64 = 3.0;
const IN_THE_WALL: f64 = 0.3;
const BESIDE: f64 = 0.5;

/// Also decides which of its entrances are exits: those at the edge of the floor.
pub fn widen(figures: &mut [(Role, Figure)], is_at_street: bool, notes: &mut Notes) {
    let is_point =
        |(role, figure): &(Role, Figure)| matches!(role, Role::Door | Role::Exit) && figure.points().count() == 1;
    if !figures.iter().any(|own| is_point(own) || own.1.trust == Trust::Entrance) {
        return;
    }
    let with =
        |wanted: fn(Role) -> bool| figures.iter().filter(move |(role, _)| wanted(*role)).map(|(_, figure)| figure);
    let edges = |wanted: fn(Role) -> bool| {
        Index::new(with(wanted).flat_map(Figure::segments).filter(|[a, b]| a != b).collect())
    };
    let (walls, all) = (edges(|role| role == Role::Wall), edges(Role::is_structure));
    let floor = Region::union_of(with(|role| role == Role::Floor).filter(|own| own.is_area()).map(inside));
    let outer = Index::new(floor.edges().collect());
    for (role, line) in figures.iter_mut().filter(|own| own.1.trust == Trust::Entrance && !is_point(own)) {
        let middle = line.bounds().center();
        if *role == Role::Exit && floor.contains(middle) && outer.near(middle, 1.0).is_empty() {
            *role = Role::Door;
            notes.count("Taken for doors, as there is floor on both sides", "entrance");
        }
    }
    for (role, figure) in figures.iter_mut().filter(|own| is_point(own)) {
        let at = figure.paths[0][0];
        let nearest = |index: &Index, reach: f64| {
            // At a corner, the longer wall is the likelier.
            let remoteness = |edge: &[Point; 2]| distance_to(at, *edge) - 1e-3 * edge[0].distance(edge[1]).min(10.0);
            index
                .near(at, reach)
                .into_iter()
                .map(|n| index.segments[n])
                .min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))
        };
        let is_indoors = |[a, b]: &[Point; 2]| {
            [-BESIDE, BESIDE].iter().all(|side| floor.contains(at + (*b - *a).unit().left() * *side))
        };
        let inner = nearest(&walls, IN_THE_WALL).filter(is_indoors).filter(|_| nearest(&outer, IN_THE_WALL).is_none());
        if *role == Role::Exit && inner.is_some() && figure.trust != Trust::OuterEntrance {
            *role = Role::Door;
            notes.count("Taken for doors, as there is floor on both sides", "entrance");
        }
        let edge = match role {
            Role::Exit => nearest(&outer, if floor.contains(at) { 1.0 } else { FURTHEST })
                .or_else(|| nearest(&all, IN_THE_WALL).filter(|_| floor.is_empty())),
            _ => inner.or_else(|| nearest(&all, 1.0)),
        };
        if edge.is_none() && *role == Role::Exit && !floor.is_empty() && !floor.contains(at) {
            *role = Role::Ignore;
            notes.count("Skipped for lying more than 3 m off the floor", "entrance");
        }
        if figure.trust == Trust::OuterEntrance && edge.is_none() {
            // The floor goes on beyond it, as a forecourt or as the next building.
            figure.trust = Trust::Guessed;
        } else if *role == Role::Exit && figure.trust == Trust::Entrance && !floor.is_empty() {
            if edge.is_none() {
                *role = Role::Ignore;
                notes.count("Skipped for lying in the middle of the floor", "entrance");
            } else if !is_at_street {
                // What lies beyond it may be the street, or floor that is not mapped.
                figure.trust = Trust::Guessed;
            }
        }
        let Some([a, b]) = edge else { continue };
        if figure.width == 0.0 {
            notes.count("Made 1.2 m wide, as the file gives only a point", role.name());
        }
        let width = if figure.width > 0.0 { figure.width } else { USUAL_WIDTH };
        let (middle, half) = (at.nearest_on_segment(a, b), (b - a).unit() * (width / 2.0));
        // It stays clear of a corner, where the wall does not go on.
        let overhangs = |side: f64| all.near(middle + half * side, IN_THE_WALL / 2.0).is_empty();
        let shift = match (overhangs(-1.0), overhangs(1.0)) {
            (true, false) => a + half * 1.1 - middle,
            (false, true) => b - half * 1.1 - middle,
            _ => Default::default(),
        };
        // A doorway is cut a little short of its mark.
        let half = half * if *role == Role::Door { 1.0 + 0.04 / width } else { 1.0 };
        (figure.paths[0], figure.width) = (vec![middle + shift - half, middle + shift + half], 0.0);
    }
}
