//! Traces a picture: dark is wall, red is exit.

use std::io::{BufReader, Read};
use std::path::Path;

use image::RgbaImage;

use super::Role;
use super::geometry::simplified;
use super::sketch::{Figure, Fill, Sketch, Unit};
use crate::scenario::{Bounds, Point, corners, point};

/// A photograph or a dithered scan has more outlines than this, and would take minutes to trace.
const MAX_OUTLINES: usize = 50_000;
/// Outlines that span fewer pixels are dust.
const SPECK: f64 = 3.0;
/// What lies below this share of the way from black to white is dark.
pub const DARK: f64 = 0.62;

/// Whether a colour belongs to it.
type Ink<'a> = &'a dyn Fn([u8; 3]) -> bool;

/// From 0 to 1.
pub fn lightness([red, green, blue]: [u8; 3]) -> f64 {
    (0.299 * f64::from(red) + 0.587 * f64::from(green) + 0.114 * f64::from(blue)) / 255.0
}

/// Not pink, orange, brown or purple, but with room for what JPEG does to an edge.
pub fn is_red(colour: [u8; 3]) -> bool {
    let [red, green, blue] = colour.map(i32::from);
    let excess = red - green.max(blue);
    excess > 45 && 2 * (green - blue).abs() < excess && green < 160
}

pub fn over_white([red, green, blue, alpha]: [u8; 4]) -> [u8; 3] {
    [red, green, blue].map(|value| 255 - (u16::from(255 - value) * u16::from(alpha) / 255) as u8)
}

/// The decoder would fill the missing part with grey, and say nothing.
pub fn is_cut_jpeg(path: &Path) -> bool {
    let Ok(file) = std::fs::File::open(path) else { return false };
    let mut bytes = BufReader::new(file).bytes().map_while(Result::ok);
    let mut pair = || Some([bytes.next()?, bytes.next()?]);
    if pair() != Some([0xff, 0xd8]) {
        return false;
    }
    // The segments before the scan are passed over whole, as a thumbnail among them has an end of its own.
    while let [Some(0xff), Some(..=0xd9 | 0xdb..=0xfe), Some(high), Some(low)] = [(); 4].map(|()| bytes.next()) {
        bytes.by_ref().take(usize::from(u16::from_be_bytes([high, low])).saturating_sub(2)).count();
    }
    let mut last = 0;
    !bytes.any(|byte| std::mem::replace(&mut last, byte) == 0xff && byte == 0xd9)
}

pub fn read(image: &RgbaImage) -> Result<Sketch, String> {
    let mut sketch = Sketch::new(Unit::Pixel);
    sketch.sheet = Some(Bounds::between(Point::default(), point(image.width().into(), image.height().into())));
    let threshold = threshold(image);
    let is_dark = |colour| lightness(colour) < threshold && !is_red(colour);
    let inks: [(&str, Role, Ink); 2] = [("dark", Role::Wall, &is_dark), ("red", Role::Exit, &is_red)];
    for (name, role, is_ink) in inks {
        let mut paths = Vec::new();
        for outline in Mask::of(image, is_ink).outlines()? {
            let size = Bounds::around(outline.iter().copied()).unwrap_or_default().size();
            if size.x.max(size.y) < SPECK && image.width().max(image.height()) > 400 {
                sketch.notes.count("Skipped as dust", "speck");
            } else {
                paths.push(smoothed(&outline));
            }
        }
        if !paths.is_empty() {
            let layer = sketch.layer(name, Some(role));
            sketch.add(layer, Figure::area(paths, Fill::EvenOdd))?;
        }
    }
    if sketch.figures.is_empty() {
        return Err("nothing in the picture is dark or red; walls must be dark on a light or transparent ground".into());
    }
    Ok(sketch)
}

/// Between the picture's own darkest and lightest tones, so that a grey scan reads like a black and white one.
fn threshold(image: &RgbaImage) -> f64 {
    let mut counts = [0_usize; 256];
    for colour in image.pixels().map(|pixel| over_white(pixel.0)).filter(|colour| !is_red(*colour)) {
        counts[(lightness(colour) * 255.0).round() as usize] += 1;
    }
    let enough = counts.iter().sum::<usize>() / 1000;
    let first_common = |tones: &mut dyn Iterator<Item = usize>| {
        let mut seen = 0;
        let is_common = |tone: &usize| {
            seen += counts[*tone];
            seen > enough
        };
        tones.filter(is_common).map(|tone| tone as f64 / 255.0).next().unwrap_or(1.0)
    };
    let (darkest, lightest) = (first_common(&mut (0..256)), first_common(&mut (0..256).rev()));
    if lightest - darkest < 0.2 { DARK } else { darkest + DARK * (lightest - darkest) }
}

/// Pixels that are set or not, row 0 lowest, with an unset border.
struct Mask {
    stride: usize,
    is_set: Vec<bool>,
}

impl Mask {
    fn of(image: &RgbaImage, is_ink: Ink) -> Self {
        let stride = image.width() as usize + 2;
        let mut is_set = vec![false; stride * (image.height() as usize + 2)];
        for (row, pixels) in is_set.chunks_mut(stride).skip(1).zip(image.rows().rev()) {
            row[1..].iter_mut().zip(pixels).for_each(|(is_set, pixel)| *is_set = is_ink(over_white(pixel.0)));
        }
        // Pixels that touch at a corner get one between them, so that a thin slanted line keeps a thickness.
        for at in 0..is_set.len() - stride - 1 {
            let [a, b, c, d] = [at, at + 1, at + stride, at + stride + 1].map(|at| is_set[at]);
            if a == d && b == c && a != b {
                (is_set[at], is_set[at + 1]) = (true, true);
            }
        }
        Self { stride, is_set }
    }

    /// The corners of every boundary, with the set pixels on its left. A corner has the number of the pixel
    /// above it to the right.
    fn outlines(&self) -> Result<Vec<Vec<Point>>, String> {
        let stride = self.stride as isize;
        // East, north, west and south: the step, and the pixel on its left.
        let (steps, left) = ([1, stride, -1, -stride], [0, -1, -1 - stride, -stride]);
        let is_left_set = |at: usize, heading: usize| self.is_set[at.wrapping_add_signed(left[heading % 4])];
        let mut is_traced = vec![false; self.is_set.len()];
        let mut outlines = Vec::new();
        for start in self.stride..self.is_set.len() {
            if is_traced[start] || !self.is_set[start] || self.is_set[start - self.stride] {
                continue;
            }
            let (mut at, mut heading, mut outline) = (start, 0, Vec::new());
            while !(heading == 0 && std::mem::replace(&mut is_traced[at], true)) {
                at = at.wrapping_add_signed(steps[heading]);
                let turn = match (is_left_set(at, heading), is_left_set(at, heading + 3)) {
                    (_, true) => 3,
                    (true, false) => continue,
                    (false, false) => 1,
                };
                heading = (heading + turn) % 4;
                outline.push(point((at % self.stride - 1) as f64, (at / self.stride - 1) as f64));
            }
            outlines.push(outline);
            if outlines.len() > MAX_OUTLINES {
                let cause = format!("the picture has more than {MAX_OUTLINES} separate marks, as a photograph does");
                return Err(format!("{cause}; walls must be solid and dark on a plain ground"));
            }
        }
        Ok(outlines)
    }
}

/// Stairs become slanted lines through the middles of their steps, and true corners stay where they are.
fn smoothed(outline: &[Point]) -> Vec<Point> {
    let count = outline.len();
    let turns: Vec<bool> = corners(outline).map(|[before, at, after]| (at - before).cross(after - at) > 0.0).collect();
    let is_step = |edge: usize| {
        let (from, to) = (edge % count, (edge + 1) % count);
        turns[from] != turns[to] && outline[from].distance(outline[to]) < 1.5
    };
    let mut path = Vec::new();
    for (index, [_, at, after]) in corners(outline).enumerate() {
        if is_step(index) {
            path.push(at.lerp(after, 0.5));
        } else if !is_step(index + count - 1) {
            path.push(at);
        }
    }
    // From a corner that is sure to be kept.
    let lowest = (0..path.len()).min_by(|&a, &b| (path[a].x + path[a].y).total_cmp(&(path[b].x + path[b].y)));
    path.rotate_left(lowest.unwrap_or(0));
    path.extend(path.first().copied());
    simplified(&path, 0.4)
}
