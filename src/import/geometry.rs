//! The plane geometry that the import needs beyond a [`Region`]'s own.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::stroke::offset::StrokeOffset;
use i_overlay::mesh::float::style::{LineJoin, OutlineStyle, StrokeStyle};

use super::sketch::{Figure, Fill, Kind};
use crate::scenario::{Bounds, Item, Point, Region, Shape, corners, is_outer, point};

/// Corners sharper than this, in radians, are cut off rather than drawn to a point.
const SHARPEST_MITRE: f64 = 0.7;

pub fn box_area(bounds: Bounds) -> f64 {
    bounds.size().x * bounds.size().y
}

fn pairs(path: &[Point]) -> Vec<[f64; 2]> {
    path.iter().map(|p| [p.x, p.y]).collect()
}

fn region(shapes: Vec<Vec<Vec<[f64; 2]>>>) -> Region {
    let ring = |ring: Vec<[f64; 2]>| ring.into_iter().map(|[x, y]| point(x, y)).collect();
    Region { rings: shapes.into_iter().flatten().map(ring).collect() }
}

/// What a figure encloses, however it winds, repeats or crosses itself.
pub fn inside(figure: &Figure) -> Region {
    match figure.kind {
        Kind::Area(Fill::EvenOdd) if figure.paths.len() > 1 => {
            region(figure.paths.iter().map(|path| pairs(path)).collect::<Vec<_>>().simplify_shape(FillRule::EvenOdd))
        }
        Kind::Area(Fill::Holes) => {
            Region::of(&Shape::Polygon { points: figure.paths[0].clone(), holes: figure.paths[1..].to_vec() })
        }
        _ => Region::union_of([Region { rings: figure.paths.clone() }]),
    }
}

/// What a pen with a flat end covers.
pub fn stroke(figure: &Figure) -> Region {
    let style = StrokeStyle::new(figure.width).line_join(LineJoin::Miter(SHARPEST_MITRE));
    region(pairs(&figure.paths[0]).stroke(style, figure.kind == Kind::Outline))
}

/// Moves every edge outwards, or inwards by a negative margin, however large it is. Corners stay sharp.
pub fn offset(area: &Region, margin: f64) -> Region {
    outline(area, &OutlineStyle::new(margin).line_join(LineJoin::Miter(SHARPEST_MITRE)))
}

/// As [`offset`], but by the same distance in every direction.
pub fn round_offset(area: &Region, margin: f64) -> Region {
    outline(area, &OutlineStyle::new(margin).line_join(LineJoin::Round(0.1)))
}

fn outline(area: &Region, style: &OutlineStyle<f64>) -> Region {
    let shapes: Vec<Vec<Vec<[f64; 2]>>> =
        pieces(area).iter().map(|piece| piece.rings.iter().map(|ring| pairs(ring)).collect()).collect();
    if shapes.is_empty() { Region::default() } else { region(shapes.outline(style)) }
}

pub fn pieces(area: &Region) -> Vec<Region> {
    area.pieces()
}

pub fn largest_first(mut pieces: Vec<Region>) -> Vec<Region> {
    pieces.sort_by_cached_key(|piece| -(piece.area() * 1e6) as i64);
    pieces
}

pub fn without_holes(area: &Region) -> Region {
    Region::union_of([Region { rings: area.rings.iter().filter(|ring| is_outer(ring)).cloned().collect() }])
}

/// A long strip's width, and half a square's side.
pub fn mean_width(area: &Region) -> f64 {
    2.0 * area.area() / area.perimeter().max(1e-12)
}

pub fn meet(a: &Region, b: &Region) -> bool {
    a.bounds().zip(b.bounds()).is_some_and(|(a, b)| a.overlaps(b)) && !a.within(b).is_empty()
}

/// A rectangle at any angle, given by the line along its middle.
#[derive(Clone, Copy, Debug)]
pub struct Strip {
    pub from: Point,
    pub to: Point,
    pub width: f64,
}

impl Strip {
    /// The narrowest round some points, of those that lie along one of their longest edges.
    pub fn around(path: &[Point]) -> Self {
        let mut edges: Vec<Point> = corners(path).map(|[_, at, after]| after - at).collect();
        edges.sort_by(|a, b| b.length().total_cmp(&a.length()));
        let directions = edges.into_iter().take(16).filter(|edge| edge.length() > 1e-9).map(Point::unit);
        let along = |direction: Point| {
            let turned = path.iter().map(|p| point((*p - path[0]).dot(direction), direction.cross(*p - path[0])));
            let bounds = Bounds::around(turned).unwrap_or_default();
            let at = |x: f64| path[0] + direction * x + direction.left() * bounds.center().y;
            Self { from: at(bounds.min.x), to: at(bounds.max.x), width: bounds.size().y }
        };
        let dot = Self { from: path[0], to: path[0], width: 0.0 };
        directions.map(along).min_by(|a, b| a.width.total_cmp(&b.width)).unwrap_or(dot)
    }

    pub fn length(self) -> f64 {
        self.from.distance(self.to)
    }

    /// The point at a distance to the left of the middle.
    pub fn beside(self, distance: f64) -> Point {
        self.from.lerp(self.to, 0.5) + (self.to - self.from).unit().left() * distance
    }

    /// The same rectangle, given by its other middle line.
    pub fn turned(self) -> Self {
        Self { from: self.beside(-self.width / 2.0), to: self.beside(self.width / 2.0), width: self.length() }
    }

    pub fn lengthened(self, at_each_end: f64) -> Self {
        let step = (self.to - self.from).unit() * at_each_end;
        Self { from: self.from - step, to: self.to + step, ..self }
    }

    /// The rectangle between two distances to the left of the middle line.
    pub fn between(self, low: f64, high: f64) -> Region {
        let left = (self.to - self.from).unit().left();
        let ring = vec![self.from + left * low, self.to + left * low, self.to + left * high, self.from + left * high];
        Region { rings: vec![ring] }
    }

    /// A door that the file does not have, with its jambs at the strip's ends.
    pub fn guessed_door(self) -> Item {
        let (from, to, depth) = (rounded(self.from), rounded(self.to), (self.width * 100.0).round() / 100.0);
        Item::Door { from, to, depth, door_flow: None, guessed: true }
    }

    pub fn region(self) -> Region {
        self.between(-self.width / 2.0, self.width / 2.0)
    }
}

/// To the millimetre.
pub fn rounded(p: Point) -> Point {
    point((p.x * 1e3).round() / 1e3 + 0.0, (p.y * 1e3).round() / 1e3 + 0.0)
}

/// A connected region as the plainest shape, to a tenth of a millimetre. None if that leaves nothing of it.
pub fn shape(piece: &Region) -> Option<Shape> {
    let tidy = |ring: &Vec<Point>| {
        let round = |value: f64| (value * 1e4).round() / 1e4 + 0.0;
        let mut ring: Vec<Point> = ring.iter().map(|p| point(round(p.x), round(p.y))).collect();
        ring.dedup();
        let size = Bounds::around(ring.iter().copied()).unwrap_or_default().size();
        (ring.len() >= 3 && size.x.min(size.y) > 0.0).then_some(ring)
    };
    let points = tidy(piece.rings.first()?)?;
    let holes: Vec<Vec<Point>> = piece.rings[1..].iter().filter_map(tidy).collect();
    let is_upright = corners(&points).all(|[_, at, after]| at.x == after.x || at.y == after.y);
    let Bounds { min: from, max: to } = Bounds::around(points.iter().copied())?;
    let is_rectangle = holes.is_empty() && points.len() == 4 && is_upright;
    Some(if is_rectangle { Shape::Rect { from, to } } else { Shape::Polygon { points, holes } })
}
