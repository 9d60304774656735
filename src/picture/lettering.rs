//! Text as outlines. The built-in letters are set one after another, and other scripts are shaped and ordered by `usvg`.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use ab_glyph::{Font, FontRef, GlyphId, OutlineCurve};
use tiny_skia::{Path, PathBuilder, Transform};
use usvg::fontdb::ID;
use usvg::{FontdbResolver, Group, Node, Options, Resolvers, Tree};

use super::fonts::{self, BUILT_IN};
use super::mark::{Face, escaped};
use crate::scenario::Point;

/// Texts are shaped at this size, and so many are kept for the next frame.
const SHAPING_SIZE: f32 = 100.0;
const MOST_KEPT: usize = 2000;

/// With letters of size 1, from the start of the baseline.
struct Shaped {
    outline: Path,
    width: f64,
}

/// `None` if the built-in fonts have all of its letters.
fn shaped(text: &str) -> Option<Arc<Shaped>> {
    static KEPT: Mutex<BTreeMap<String, Option<Arc<Shaped>>>> = Mutex::new(BTreeMap::new());
    if text.chars().all(fonts::is_built_in) {
        return None;
    }
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    if kept.len() > MOST_KEPT {
        kept.clear();
    }
    kept.entry(text.into()).or_insert_with(|| shape(text).map(Arc::new)).clone()
}

fn shape(text: &str) -> Option<Shaped> {
    static FONTS: LazyLock<FontdbResolver> = LazyLock::new(|| FontdbResolver::new(|| fonts::ALL.clone()));
    let (mut outline, mut width) = (PathBuilder::new(), 0.0);
    for (font, run) in runs(text) {
        let face = fonts::ALL.face(font)?;
        let (family, weight) = (escaped(&face.families.first()?.0), face.weight.0);
        let style = format!(r#"font-family="'{family}'" font-weight="{weight}" font-size="{SHAPING_SIZE}""#);
        let text = format!(r#"<text x="{width}" {style} xml:space="preserve">{}</text>"#, escaped(&run));
        let page = format!(r#"<svg xmlns="http://www.w3.org/2000/svg">{text}</svg>"#);
        let tree =
            Tree::from_str(&page, &Options::default(), &Resolvers { font: &*FONTS, ..Resolvers::default() }).ok()?;
        if let Some(Node::Text(text)) = tree.root().children().first() {
            trace(text.flattened(), &mut outline);
            width = text.bounding_box().right();
        }
    }
    let outline = outline.finish()?.transform(Transform::from_scale(1.0 / SHAPING_SIZE, 1.0 / SHAPING_SIZE))?;
    Some(Shaped { outline, width: f64::from(width / SHAPING_SIZE) })
}

/// Cuts a text where its font must change, as `usvg` breaks ligatures if it changes fonts itself. A letter that no font
/// has becomes a box.
fn runs(text: &str) -> Vec<(ID, String)> {
    let mut runs: Vec<(ID, String)> = Vec::new();
    for letter in text.chars().map(printable) {
        let found = [letter, '□'].into_iter().find_map(|own| Some((fonts::font_with(own)?, own)));
        let Some((font, letter)) = found else { continue };
        match runs.last_mut() {
            Some((last, run)) if *last == font || (!run.ends_with('□') && fonts::has(*last, letter)) => {
                run.push(letter)
            }
            _ => runs.push((font, letter.into())),
        }
    }
    runs
}

fn printable(letter: char) -> char {
    if letter.is_control() { ' ' } else { letter }
}

fn trace(group: &Group, outline: &mut PathBuilder) {
    for node in group.children() {
        match node {
            Node::Group(inner) => trace(inner, outline),
            Node::Path(path) => {
                path.data().clone().transform(path.abs_transform()).iter().for_each(|path| outline.push_path(path))
            }
            Node::Image(_) | Node::Text(_) => {}
        }
    }
}

/// Each letter's font and glyph, and the pixels to a unit of that font.
fn glyphs(text: &str, size: f64, face: Face) -> impl Iterator<Item = (&'static FontRef<'static>, GlyphId, f32)> {
    text.chars().map(printable).filter_map(move |letter| {
        let font = Some(&BUILT_IN[face as usize]).filter(|font| font.glyph_id(letter).0 != 0).unwrap_or(&BUILT_IN[0]);
        Some((font, font.glyph_id(letter), size as f32 / font.units_per_em()?))
    })
}

pub fn text_width(text: &str, size: f64) -> f64 {
    width_in(Face::Sans, text, size)
}

pub fn width_in(face: Face, text: &str, size: f64) -> f64 {
    let advance = |(font, glyph, scale): (&FontRef, GlyphId, f32)| f64::from(font.h_advance_unscaled(glyph) * scale);
    shaped(text).map_or_else(|| glyphs(text, size, face).map(advance).sum(), |shaped| shaped.width * size)
}

/// The size at which a text is no wider than it may be.
pub fn fitted_size(text: &str, size: f64, width: f64) -> f64 {
    size * (width.max(0.0) / text_width(text, size)).min(1.0)
}

/// How far below a text's anchor its baseline lies.
pub fn baseline(anchor: [f64; 2], size: f64) -> f64 {
    size * (0.93 - 1.15 * anchor[1])
}

pub fn lettering(text: &str, at: Point, anchor: [f64; 2], size: f64, face: Face) -> Option<Path> {
    let (mut path, mut x) = (PathBuilder::new(), (at.x - width_in(face, text, size) * anchor[0]) as f32);
    let y = (at.y + baseline(anchor, size)) as f32;
    if let Some(shaped) = shaped(text) {
        return shaped.outline.clone().transform(Transform::from_scale(size as f32, size as f32).post_translate(x, y));
    }
    for (font, glyph, scale) in glyphs(text, size, face) {
        let mut last = None;
        for curve in font.outline(glyph).map(|outline| outline.curves).unwrap_or_default() {
            // As a cubic, whatever its degree.
            let points = match curve {
                OutlineCurve::Line(a, b) => [a, a, b, b],
                OutlineCurve::Quad(a, b, c) => {
                    let towards_control =
                        |end: ab_glyph::Point| ab_glyph::point((end.x + 2.0 * b.x) / 3.0, (end.y + 2.0 * b.y) / 3.0);
                    [a, towards_control(a), towards_control(c), c]
                }
                OutlineCurve::Cubic(a, b, c, d) => [a, b, c, d],
            };
            let [a, b, c, d] = points.map(|p| (x + p.x * scale, y - p.y * scale));
            if last.replace(d) != Some(a) {
                path.move_to(a.0, a.1);
            }
            path.cubic_to(b.0, b.1, c.0, c.1, d.0, d.1);
        }
        x += font.h_advance_unscaled(glyph) * scale;
    }
    path.finish()
}
