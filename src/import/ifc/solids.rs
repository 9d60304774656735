//! What a plan shows of a solid that is made of triangles.

use ifc_lite_processing::MeshData;

use crate::import::lines::joined;
use crate::import::sketch::{Figure, Fill, Kind};
use crate::scenario::path::simplified;
use crate::scenario::{Point, Region, point};

/// A place, and its height.
type Corner = (Point, f64);

#[derive(Default)]
pub struct Solid(pub Vec<[Corner; 3]>);

/// Seen from above. It is positive for a face that looks up.
fn area([(a, _), (b, _), (c, _)]: &[Corner; 3]) -> f64 {
    (*b - *a).cross(*c - *a) / 2.0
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
        let face = |face: &[Corner; 3]| {
            let mut ring = face.map(|(at, _)| at).to_vec();
            if area(face) < 0.0 {
                ring.reverse();
            }
            Region { rings: vec![ring] }
        };
        Region::union_of(self.0.iter().filter(|own| area(own).abs() > 1e-7).map(face))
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

    /// A stair's centre line from its foot to its head, through the middle of each tread, and its width.
    pub fn course(&self) -> Option<(Vec<Point>, f64)> {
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
        // The top of a riser or a stringer is no tread.
        let usual = *sizes.get(2 * sizes.len() / 3)?;
        treads.retain(|tread| size(tread) > 0.5 * usual);
        let middle = |tread: &&[&[Corner; 3]]| {
            tread.iter().fold(Point::default(), |sum, face| {
                sum + (face[0].0 + face[1].0 + face[2].0) * (area(face) / 3.0 / size(tread))
            })
        };
        let mut points: Vec<Point> = treads.iter().map(middle).collect();
        let [first, second, ..] = points[..] else { return None };
        let across =
            || treads[0].iter().flat_map(|face| face.iter()).map(|(at, _)| (second - first).unit().cross(*at - first));
        let width = across().fold(0.0, f64::max) - across().fold(0.0, f64::min);
        for _ in 0..2 {
            points[0] = points[0] - (points[1] - points[0]).unit() * 0.15;
            points.reverse();
        }
        Some((simplified(&points, 0.15), width)).filter(|_| (0.4..30.0).contains(&width))
    }
}
