//! What a plan shows of a solid that is made of triangles.

use std::collections::BTreeMap;

use ifc_lite_processing::MeshData;

use crate::import::geometry::Strip;
use crate::import::lines::joined;
use crate::import::sketch::{Figure, Fill, Kind};
use crate::scenario::{Point, Region, point};

/// A place, and its height.
type Corner = (Point, f64);

#[derive(Default)]
pub struct Solid(pub Vec<[Corner; 3]>);

/// Seen from above. It is positive for a face that looks up.
fn area([(a, _), (b, _), (c, _)]: &[Corner; 3]) -> f64 {
    (*b - *a).cross(*c - *a) / 2.0
}

/// The edges that the faces do not share, to the millimetre. Uniting the faces themselves may never end, as the long
/// slivers of a pipe or a rounded edge all cross each other.
fn outline<'a>(faces: impl Iterator<Item = &'a [Corner; 3]>) -> Region {
    let mut edges: BTreeMap<[[i64; 2]; 2], usize> = BTreeMap::new();
    let take = |edges: &mut BTreeMap<_, usize>, edge| match edges.remove(&edge) {
        Some(count @ 2..) => edges.insert(edge, count - 1).is_none(),
        count => count.is_some(),
    };
    for face in faces {
        let mut corners = face.map(|(at, _)| [at.x, at.y].map(|metres| (metres * 1e3).round() as i64));
        if area(face) < 0.0 {
            corners.reverse();
        }
        for [from, to] in [0, 1, 2].map(|side| [corners[side], corners[(side + 1) % 3]]) {
            if from != to && !take(&mut edges, [to, from]) {
                *edges.entry([from, to]).or_default() += 1;
            }
        }
    }
    // As many edges leave each corner as reach it, so a walk ends where it began.
    let mut rings = Vec::new();
    while let Some(&[mut at, _]) = edges.keys().next() {
        let mut ring = Vec::new();
        while let Some((&edge, _)) = edges.range([at, [i64::MIN; 2]]..=[at, [i64::MAX; 2]]).next() {
            take(&mut edges, edge);
            ring.push(point(at[0] as f64 / 1e3, at[1] as f64 / 1e3));
            at = edge[1];
        }
        rings.push(ring);
    }
    Region { rings }
}

impl Solid {
    pub fn of(mesh: &MeshData) -> Self {
        let corner = |index: u32| {
            let place: &[f32; 3] = mesh.positions.as_chunks().0.get(index as usize)?;
            let [x, y, z] = [0, 1, 2].map(|axis| mesh.origin[axis] + f64::from(place[axis]));
            [x, y, z].iter().all(|own| own.abs() < 1e8).then_some((point(x, y), z))
        };
        Self(
            mesh.indices
                .as_chunks()
                .0
                .iter()
                .filter_map(|&[a, b, c]| Some([corner(a)?, corner(b)?, corner(c)?]))
                .collect(),
        )
    }

    /// Its lowest and its highest.
    pub fn heights(&self) -> [f64; 2] {
        self.0
            .iter()
            .flatten()
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], (_, z)| [low.min(*z), high.max(*z)])
    }

    pub fn footprint(&self) -> Region {
        Region::union_of([true, false].map(|is_up| outline(self.0.iter().filter(|face| (area(face) > 0.0) == is_up))))
    }

    /// Its cut at a height: an area, and lines where the solid is not closed.
    pub fn section(&self, height: f64) -> Vec<Figure> {
        let cut = |face: &[Corner; 3]| {
            let crossing = |side: usize| {
                let [(a, low), (b, high)] = [face[side], face[(side + 1) % 3]];
                ((low < height) != (high < height)).then(|| a.lerp(b, (height - low) / (high - low)))
            };
            let ends: Vec<Point> = (0..3).filter_map(crossing).collect();
            (ends.len() == 2 && ends[0].distance(ends[1]) > 1e-3).then(|| Figure::path(ends, false))
        };
        let (mut lines, loops): (Vec<Figure>, Vec<Figure>) =
            joined(self.0.iter().filter_map(cut).collect(), 1e-3).into_iter().partition(|own| own.kind == Kind::Line);
        let rings: Vec<Vec<Point>> = loops.into_iter().flat_map(|own| own.paths).collect();
        lines.extend((!rings.is_empty()).then(|| Figure::area(rings, Fill::EvenOdd)));
        lines
    }

    /// The narrowest rectangle round it.
    pub fn strip(&self) -> Strip {
        Strip::around(&hull(self.0.iter().flatten().map(|(at, _)| *at).collect()))
    }

    /// A stair's, from the lowest up.
    pub fn treads(&self) -> Vec<Tread> {
        let foot = self.heights()[0];
        let is_tread = |face: &&[Corner; 3]| {
            area(face) > 1e-4 && face.iter().all(|(_, z)| (z - face[0].1).abs() < 0.005 && *z > foot + 0.05)
        };
        let mut faces: Vec<&[Corner; 3]> = self.0.iter().filter(is_tread).collect();
        faces.sort_by(|a, b| a[0].1.total_cmp(&b[0].1));
        let size = |tread: &[&[Corner; 3]]| tread.iter().map(|face| area(face)).sum::<f64>();
        let mut treads: Vec<&[&[Corner; 3]]> = faces.chunk_by(|a, b| b[0].1 - a[0].1 < 0.01).collect();
        let mut sizes: Vec<f64> = treads.iter().map(|tread| size(tread)).collect();
        sizes.sort_by(f64::total_cmp);
        // The top of a riser, a stringer or a post is no tread, and nor is what a board lies on.
        let usual = sizes.get(2 * sizes.len() / 3).copied().unwrap_or_default();
        treads.retain(|tread| size(tread) > 0.5 * usual);
        treads.reverse();
        treads.dedup_by(|lower, upper| upper[0][0].1 - lower[0][0].1 < 0.08);
        let tread = |faces: &[&[Corner; 3]]| {
            let weighed =
                faces.iter().map(|face| (face[0].0 + face[1].0 + face[2].0) * (area(face) / 3.0 / size(faces)));
            let strip = Strip::around(&hull(faces.iter().flat_map(|face| face.iter()).map(|(at, _)| *at).collect()));
            Tread {
                middle: weighed.fold(Point::default(), |sum, own| sum + own),
                height: faces[0][0].1,
                width: strip.length(),
            }
        };
        treads.into_iter().rev().map(tread).collect()
    }

    /// The two ends of a straight ramp or escalator, the lower first, as if they were treads.
    pub fn slope(&self) -> Vec<Tread> {
        let (strip, [low, high]) = (self.strip(), self.heights());
        let rising = |strip: Strip| {
            let along = |at: Point| (at - strip.beside(0.0)).dot((strip.to - strip.from).unit());
            let tops = || {
                self.0
                    .iter()
                    .filter(|face| area(face) > 0.0)
                    .flat_map(|face| face.map(|(at, z)| (area(face), along(at), z)))
            };
            let mean =
                tops().map(|(weight, _, z)| weight * z).sum::<f64>() / tops().map(|(weight, ..)| weight).sum::<f64>();
            let rise: f64 = tops().map(|(weight, x, z)| weight * x * (z - mean)).sum();
            (
                rise.abs() / strip.length(),
                if rise > 0.0 { strip } else { Strip { from: strip.to, to: strip.from, ..strip } },
            )
        };
        let steepest = [strip, strip.turned()]
            .map(rising)
            .into_iter()
            .filter(|(rise, _)| *rise > 1e-3)
            .max_by(|a, b| a.0.total_cmp(&b.0));
        let ends = |(_, Strip { from, to, width }): (f64, Strip)| {
            let inwards = (to - from).unit() * 0.15;
            vec![
                Tread { middle: from + inwards, height: low + 0.15, width },
                Tread { middle: to - inwards, height: high, width },
            ]
        };
        steepest.map(ends).unwrap_or_default()
    }
}

pub struct Tread {
    pub middle: Point,
    pub height: f64,
    pub width: f64,
}

/// The convex ring round some points, by Andrew's monotone chain.
fn hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut ring: Vec<Point> = Vec::new();
    for _ in 0..2 {
        let start = ring.len();
        for p in &points {
            while let [.., a, b] = ring[start..]
                && (b - a).cross(*p - b) <= 1e-9
            {
                ring.pop();
            }
            ring.push(*p);
        }
        points.reverse();
    }
    ring
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[test]
    fn the_footprint_of_a_sloping_pipe_is_a_plain_strip_however_it_is_turned() {
        for (sides, turn) in (0..40).map(|case| (16 << (case % 4), 0.17 * f64::from(case))) {
            let along = Point::at_angle(turn);
            let corner = |side: u32, length: f64| {
                let round = Point::at_angle(TAU * f64::from(side % sides) / f64::from(sides)) * 0.1;
                let at = point(110.0, 207.0) + along * length + along.left() * round.x;
                (point(f64::from(at.x as f32), f64::from(at.y as f32)), round.y + 0.03 * length)
            };
            let faces = |side: u32| {
                let [a, b, c, d] =
                    [corner(side, 0.0), corner(side + 1, 0.0), corner(side + 1, 25.0), corner(side, 25.0)];
                [[a, b, c], [a, c, d]]
            };
            let footprint = Solid((0..sides).flat_map(faces).collect()).footprint();
            assert!((footprint.area() - 5.0).abs() < 0.05, "{sides} sides, turned by {turn}: {}", footprint.area());
            assert_eq!(footprint.rings.len(), 1, "{sides} sides, turned by {turn}");
        }
    }
}
