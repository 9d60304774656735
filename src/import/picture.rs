//! Reads a picture: dark is wall, red is exit.

use image::RgbaImage;

use super::Role;
use super::colours::{DARK, is_red, lightness, over_white};
use super::sketch::{Figure, Fill, Sketch, Unit};
use super::tracing::{Ink, Mask, smoothed};
use crate::scenario::{Bounds, Point, point};

/// Outlines that span fewer pixels are dust.
const SPECK: f64 = 3.0;
/// Noise below this share of the way from black to white never turns paper dark. Above it, the picture is blurred by
/// a pixel for so much noise.
const HARMLESS_GRAIN: f64 = 0.05;
const GRAIN_PER_PIXEL: f64 = 0.08;

/// The decoder would fill the missing part with grey, and say nothing.
pub fn is_cut_jpeg(file: &[u8]) -> bool {
    let mut bytes = file.iter().copied();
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
    sketch.pixel = Some(1.0);
    sketch.sheet = Some(Bounds::between(Point::default(), point(image.width().into(), image.height().into())));
    let grain = grain(image);
    let blurred = (grain > HARMLESS_GRAIN).then(|| image::imageops::fast_blur(image, (grain / GRAIN_PER_PIXEL) as f32));
    let image =
        blurred.as_ref().inspect(|_| sketch.notes.say("The picture is grainy, and was smoothed.")).unwrap_or(image);
    // A blurred edge is where it was half way between the tones.
    let threshold = threshold(image, if blurred.is_some() { 0.5 } else { DARK });
    let is_dark = |colour| lightness(colour) < threshold && !is_red(colour);
    let sample = || image.pixels().step_by(7);
    if 2 * sample().filter(|pixel| is_dark(over_white(pixel.0))).count() > sample().count() {
        sketch.notes.say("Most of the picture is dark, and so wall. If its walls are light, invert its colours.");
    }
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
            sketch.add(layer, Figure { is_traced: true, ..Figure::area(paths, Fill::EvenOdd) })?;
        }
    }
    if sketch.figures.is_empty() {
        return Err("nothing in the picture is dark or red; walls must be dark on a light or transparent ground".into());
    }
    Ok(sketch)
}

/// The median difference in lightness between pixels a little apart. It is about the noise's standard deviation.
fn grain(image: &RgbaImage) -> f64 {
    let pixels = image.as_raw().as_chunks().0;
    let difference = |(a, b): (&[u8; 4], &[u8; 4])| (lightness(over_white(*a)) - lightness(over_white(*b))).abs();
    let sample = pixels.iter().zip(pixels.iter().skip(3)).step_by((pixels.len() / 100_000) | 1);
    let mut differences: Vec<f64> = sample.map(difference).collect();
    differences.sort_by(f64::total_cmp);
    differences.get(differences.len() / 2).copied().unwrap_or(0.0)
}

/// Between the picture's own darkest and lightest tones, so that a grey scan reads like a black and white one.
fn threshold(image: &RgbaImage, share: f64) -> f64 {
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
    if lightest - darkest < 0.12 { DARK } else { darkest + share * (lightest - darkest) }
}
