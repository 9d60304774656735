//! Draws flat faces and round strokes so that nearer ones hide further ones, and notes what each pixel shows.

use rayon::prelude::*;
use tiny_skia::Pixmap;

use super::lens::Seen;
use crate::picture::Color;
use crate::picture::tracers::RIM;
use crate::scenario::{Point, point};

/// The rows of pixels that are drawn together. They stay in the processor's cache.
const BAND: usize = 32;

/// A value that changes evenly over the picture: at the origin, and for each pixel across and down.
#[derive(Clone, Copy, Debug)]
pub struct Slope([f64; 3]);

impl Slope {
    /// Through the corners of a flat polygon. It has none if it is seen edge on.
    pub fn through(corners: &[Seen]) -> Option<Self> {
        let (origin, value) = *corners.first()?;
        let (mut area, mut rise) = (0.0, Point::default());
        for pair in corners[1..].windows(2) {
            let [(a, at_a), (b, at_b)] = [pair[0], pair[1]].map(|(pixel, own)| (pixel - origin, own - value));
            area += a.cross(b);
            rise = rise + a.left() * at_b - b.left() * at_a;
        }
        let rise = Some(rise * (1.0 / area)).filter(|_| area.abs() > 1e-6)?;
        Some(Self([value - rise.dot(origin), rise.x, rise.y]))
    }

    pub fn at(self, pixel: Point) -> f64 {
        self.0[0] + self.0[1] * pixel.x + self.0[2] * pixel.y
    }

    pub fn raised(self, by: f64) -> Self {
        Self([self.0[0] + by, self.0[1], self.0[2]])
    }
}

#[derive(Clone, Copy)]
pub enum Paint {
    Plain(Color),
    /// One of the drawing's textures, with its column and its row, and its brightness out of 256.
    Texture(usize, [Slope; 2], u32),
}

enum Shape {
    /// What lies within an odd number of the rings that these of the drawing's edges make.
    Face { edges: std::ops::Range<usize>, nearness: Slope, paint: Paint },
    /// `rim` is the width of its dark edge.
    Stroke { ends: [[f32; 3]; 2], radius: f32, rim: f32, color: Color },
}

struct Piece {
    shape: Shape,
    rows: [f32; 2],
    opacity: f32,
    /// Without one it hides nothing.
    tag: Option<u32>,
}

/// Pieces in the order in which they are drawn, so those that can be seen through come last.
pub struct Drawing {
    size: Point,
    pieces: Vec<Piece>,
    edges: Vec<[Point; 2]>,
    pub textures: Vec<Pixmap>,
    /// Of the pieces that are added from now on. Below 1 they hide nothing.
    pub opacity: f32,
}

/// What a pixel shows where nothing was drawn.
pub const NOTHING: u32 = u32::MAX;

/// Some rows of the picture, from `top` on.
struct Band<'a> {
    top: usize,
    width: usize,
    colors: &'a mut [Color],
    tags: &'a mut [u32],
    nearness: Vec<f32>,
}

/// Two channels are blended in each multiplication. `share` is out of 256.
fn blend(under: Color, over: Color, share: u32) -> Color {
    let [under, over] = [under, over].map(u32::from_le_bytes);
    let pair =
        |shift: u32| ((under >> shift & 0xff00ff) * (256 - share) + (over >> shift & 0xff00ff) * share) >> 8 & 0xff00ff;
    (pair(0) | pair(8) << 8 | 0xff << 24).to_le_bytes()
}

fn sample(texture: &Pixmap, [column, row]: [f32; 2]) -> Color {
    let (texels, [width, height]) = (texture.data().as_chunks::<4>().0, [texture.width(), texture.height()]);
    let [x, y] = [(column, width), (row, height)].map(|(at, size)| (((at - 0.5) * 256.0) as u32).min((size - 1) << 8));
    let line = |row: u32| {
        let [left, right] = [x >> 8, (x + 255) >> 8].map(|column| texels[(row * width + column) as usize]);
        if left == right { left } else { blend(left, right, x & 255) }
    };
    let (above, below) = (line(y >> 8), line((y + 255) >> 8));
    if above == below { above } else { blend(above, below, y & 255) }
}

impl Drawing {
    pub fn new(size: Point) -> Self {
        Self { size, pieces: Vec::new(), edges: Vec::new(), textures: Vec::new(), opacity: 1.0 }
    }

    fn add(&mut self, shape: Shape, [low, high]: [Point; 2], tag: Option<u32>) {
        if high.x >= 0.0 && high.y >= 0.0 && low.x <= self.size.x && low.y <= self.size.y {
            let (opacity, tag) = (self.opacity, tag.filter(|_| self.opacity >= 1.0));
            self.pieces.push(Piece { shape, rows: [low.y as f32, high.y as f32], opacity, tag });
        }
    }

    pub fn face<Ring: AsRef<[Point]>>(&mut self, rings: &[Ring], nearness: Slope, paint: Paint, tag: Option<u32>) {
        let (first, mut low, mut high) = (self.edges.len(), point(f64::MAX, f64::MAX), point(f64::MIN, f64::MIN));
        for ring in rings.iter().map(Ring::as_ref) {
            self.edges.extend(ring.iter().zip(ring.iter().cycle().skip(1)).map(|(from, to)| [*from, *to]));
            for at in ring {
                (low, high) = (point(low.x.min(at.x), low.y.min(at.y)), point(high.x.max(at.x), high.y.max(at.y)));
            }
        }
        self.add(Shape::Face { edges: first..self.edges.len(), nearness, paint }, [low, high], tag);
    }

    /// A flat polygon without holes.
    pub fn polygon<const CORNERS: usize>(&mut self, corners: [Seen; CORNERS], paint: Paint, tag: Option<u32>) {
        if let Some(nearness) = Slope::through(&corners) {
            self.face(&[corners.map(|(pixel, _)| pixel)], nearness, paint, tag);
        }
    }

    /// With round ends and smooth edges.
    pub fn stroke(&mut self, ends: [Seen; 2], [radius, rim]: [f64; 2], color: Color, tag: Option<u32>) {
        let ([(a, _), (b, _)], reach) = (ends, point(1.0, 1.0) * (radius + rim + 0.5));
        let taken = [point(a.x.min(b.x), a.y.min(b.y)) - reach, point(a.x.max(b.x), a.y.max(b.y)) + reach];
        let ends = ends.map(|(pixel, nearness)| [pixel.x, pixel.y, nearness].map(|own| own as f32));
        self.add(Shape::Stroke { ends, radius: (radius + rim) as f32, rim: rim as f32, color }, taken, tag);
    }

    /// The pixels, and for each the tag of what it shows.
    pub fn finish(&self, ground: Color) -> Option<(Pixmap, Vec<u32>)> {
        let mut pixels = Pixmap::new(self.size.x.round() as u32, self.size.y.round() as u32)?;
        let (width, height) = (pixels.width() as usize, pixels.height() as usize);
        let (mut tags, mut by_band) = (vec![NOTHING; width * height], vec![Vec::new(); height.div_ceil(BAND)]);
        for piece in &self.pieces {
            let [first, last] = piece.rows.map(|row| row as usize / BAND);
            by_band.iter_mut().take(last.saturating_add(1)).skip(first).for_each(|own| own.push(piece));
        }
        let colors = pixels.data_mut().as_chunks_mut::<4>().0.par_chunks_mut(BAND * width);
        colors.zip(tags.par_chunks_mut(BAND * width)).zip(by_band).enumerate().for_each(
            |(index, ((colors, tags), own))| {
                colors.fill(ground);
                let mut band = Band { top: index * BAND, width, nearness: vec![f32::MIN; colors.len()], colors, tags };
                let mut crossings = Vec::new();
                for piece in own {
                    match piece.shape {
                        Shape::Face { ref edges, nearness, paint } => {
                            band.cross(&self.edges[edges.clone()], &mut crossings);
                            band.fill(&crossings, nearness, (paint, &self.textures), piece);
                        }
                        Shape::Stroke { ends, radius, rim, color } => band.stroke(ends, [radius, rim], color, piece),
                    }
                }
            },
        );
        Some((pixels, tags))
    }
}

/// The first pixel whose centre lies at or beyond an edge.
fn first_from(edge: f64) -> usize {
    (edge + 0.499_999) as usize
}

impl Band<'_> {
    fn rows(&self, from: f64, to: f64) -> std::ops::Range<usize> {
        first_from(from).max(self.top)..first_from(to).min(self.top + self.colors.len() / self.width)
    }

    /// Finds the row and the column at which each edge crosses each row, in order.
    fn cross(&self, edges: &[[Point; 2]], crossings: &mut Vec<[usize; 2]>) {
        crossings.clear();
        for &[a, b] in edges {
            // Two faces that share an edge must agree on its pixels.
            let (from, to) = if a.y < b.y { (a, b) } else { (b, a) };
            let column = |row: usize| from.x + (to.x - from.x) * (row as f64 + 0.5 - from.y) / (to.y - from.y);
            crossings.extend(self.rows(from.y, to.y).map(|row| [row, first_from(column(row)).min(self.width)]));
        }
        crossings.sort_unstable();
    }

    fn fill(
        &mut self,
        crossings: &[[usize; 2]],
        nearness: Slope,
        (paint, textures): (Paint, &[Pixmap]),
        piece: &Piece,
    ) {
        for &[[row, from], [_, to]] in crossings.as_chunks::<2>().0 {
            let (start, span) = (point(from as f64 + 0.5, row as f64 + 0.5), (row - self.top) * self.width + from);
            let along = |slope: Slope| {
                let (first, step) = (slope.at(start) as f32, slope.0[1] as f32);
                move |steps: usize| first + step * steps as f32
            };
            let span = span..span + to - from;
            match paint {
                Paint::Plain(color) => self.span(span, along(nearness), |_| color, piece),
                Paint::Texture(texture, places, brightness) => {
                    let [column, row] = places.map(along);
                    let color = |steps: usize| match sample(&textures[texture], [column(steps), row(steps)]) {
                        color if brightness < 256 => blend([0; 4], color, brightness),
                        color => color,
                    };
                    self.span(span, along(nearness), color, piece)
                }
            }
        }
    }

    fn span(
        &mut self,
        span: std::ops::Range<usize>,
        nearness: impl Fn(usize) -> f32,
        color: impl Fn(usize) -> Color,
        piece: &Piece,
    ) {
        let pixels =
            self.colors[span.clone()].iter_mut().zip(&mut self.nearness[span.clone()]).zip(&mut self.tags[span]);
        for (steps, ((pixel, nearest), shown)) in pixels.enumerate() {
            if nearness(steps) >= *nearest {
                let color = color(steps);
                match piece.tag {
                    Some(tag) => (*pixel, *nearest, *shown) = (color, nearness(steps), tag),
                    None => *pixel = blend(*pixel, color, (piece.opacity * f32::from(color[3])) as u32),
                }
            }
        }
    }

    fn stroke(&mut self, [from, to]: [[f32; 3]; 2], [radius, rim]: [f32; 2], color: Color, piece: &Piece) {
        let ([dx, dy, dz], reach) = ([0, 1, 2].map(|axis| to[axis] - from[axis]), radius + 0.5);
        let per_length = 1.0 / (dx * dx + dy * dy).max(1e-9);
        let opacity = piece.opacity * f32::from(color[3]) / 255.0 * (2.0 * radius).min(1.0);
        for row in self.rows(piece.rows[0].into(), piece.rows[1].into()) {
            let y = row as f32 + 0.5 - from[1];
            let [a, b] = match dy.abs() > 1e-3 {
                true => [y - reach, y + reach].map(|y| (y / dy).clamp(0.0, 1.0) * dx),
                false => [0.0, dx],
            };
            let [first, last] = [a.min(b) - reach, a.max(b) + reach].map(|x| first_from((from[0] + x).into()));
            for column in first..last.min(self.width) {
                let (x, index) = (column as f32 + 0.5 - from[0], (row - self.top) * self.width + column);
                let share = ((x * dx + y * dy) * per_length).clamp(0.0, 1.0);
                let within = reach - ((x - share * dx).powi(2) + (y - share * dy).powi(2)).sqrt();
                let nearness = from[2] + share * dz;
                if within > 0.0 && nearness >= self.nearness[index] {
                    let darkness = if rim > 0.0 { (rim + 1.0 - within).clamp(0.0, 1.0) * 200.0 } else { 0.0 };
                    let cover = within.min(1.0) * opacity;
                    self.colors[index] =
                        blend(self.colors[index], blend(color, RIM, darkness as u32), (cover * 256.0) as u32);
                    if let Some(tag) = piece.tag.filter(|_| cover > 0.5) {
                        (self.nearness[index], self.tags[index]) = (nearness, tag);
                    }
                }
            }
        }
    }
}
