//! An MLINE, as the band between the outermost of its parallel lines.

use super::records::{Group, Record};
use crate::import::sketch::{Figure, Fill};
use crate::scenario::Point;

/// One of the parallel lines, from a corner on.
struct Side {
    start: Point,
    /// How far along it the pen is put down, lifted, put down again, and so on.
    marks: Vec<f64>,
}

pub fn bands(entity: &Record) -> Vec<Figure> {
    let groups = entity.groups.chunk_by(|_, next| next.code != 11).filter(|corner| corner[0].code == 11);
    let places = entity.points(11).into_iter().zip(entity.points(13));
    let corners: Vec<[Side; 2]> = places.zip(groups).filter_map(|((at, mitre), own)| sides(at, mitre, own)).collect();
    let next = corners.iter().skip(1).chain(corners.first().filter(|_| entity.has_flag(71, 2)));
    corners.iter().zip(next).flat_map(|(from, to)| stretches(from, to)).collect()
}

/// Each line's first number is its distance along the mitre.
fn sides(at: Point, mitre: Point, groups: &[Group]) -> Option<[Side; 2]> {
    let lines = groups.chunk_by(|_, next| next.code != 74).filter(|line| line[0].code == 74);
    let numbers = |line: &[Group]| line.iter().filter(|group| group.code == 41).map(|group| group.number).collect();
    let mut lines: Vec<Vec<f64>> = lines.map(numbers).filter(|line: &Vec<f64>| !line.is_empty()).collect();
    lines.sort_by(|a, b| a[0].total_cmp(&b[0]));
    Some([lines.first()?, lines.last()?].map(|line| Side { start: at + mitre * line[0], marks: line[1..].to_vec() }))
}

/// A cut through both sides is a doorway. One through a single side is where another wall joins.
fn stretches(from: &[Side; 2], to: &[Side; 2]) -> Vec<Figure> {
    let is_cut = from[0].marks.len() > 1 && from[0].marks.len() == from[1].marks.len();
    let [low, high] = [0, 1].map(|side| {
        let (Side { start, marks }, end) = (&from[side], to[side].start);
        let marked = marks.iter().map(|mark| *start + (end - *start).unit() * *mark);
        if is_cut { marked.chain([end]).collect() } else { vec![*start, end] }
    });
    let band = |(low, high): (&[Point], &[Point])| vec![low[0], low[1], high[1], high[0]];
    low.chunks_exact(2).zip(high.chunks_exact(2)).map(|sides| Figure::area(vec![band(sides)], Fill::NonZero)).collect()
}
