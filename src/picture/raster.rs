//! Draws marks into pixels, with no display and no GPU.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, GlyphId, OutlineCurve};
use tiny_skia::{
    FillRule, FilterQuality, LineJoin, Paint, Path, PathBuilder, Pixmap, PixmapPaint, Rect, Stroke, StrokeDash,
    Transform,
};

use super::{Color, Mark, Sheet};
use crate::scenario::{Bounds, Point};

/// The window's own fonts: the second has the symbols that the first lacks.
static FONTS: LazyLock<Vec<FontRef<'static>>> = LazyLock::new(|| {
    let files = [epaint_default_fonts::UBUNTU_LIGHT, epaint_default_fonts::HACK_REGULAR];
    files.into_iter().filter_map(|file| FontRef::try_from_slice(file).ok()).collect()
});

pub fn paint([red, green, blue, opacity]: Color) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, opacity);
    paint
}

pub fn pen(width: f64, dashed: bool) -> Stroke {
    let width = width as f32;
    let dash = StrokeDash::new(vec![4.0 * width, 3.0 * width], 0.0).filter(|_| dashed);
    Stroke { width, dash, line_join: LineJoin::Round, ..Stroke::default() }
}

pub fn path_of(lines: impl IntoIterator<Item = impl IntoIterator<Item = Point>>, closed: bool) -> Option<Path> {
    let mut path = PathBuilder::new();
    for line in lines {
        for (index, p) in line.into_iter().enumerate() {
            if index == 0 { path.move_to(p.x as f32, p.y as f32) } else { path.line_to(p.x as f32, p.y as f32) }
        }
        if closed {
            path.close();
        }
    }
    path.finish()
}

/// Each letter's font and glyph, and the pixels to a unit of that font.
fn glyphs(text: &str, size: f64) -> impl Iterator<Item = (&'static FontRef<'static>, GlyphId, f32)> {
    text.chars().filter_map(move |letter| {
        let font = FONTS.iter().find(|font| font.glyph_id(letter).0 != 0).or(FONTS.first())?;
        Some((font, font.glyph_id(letter), size as f32 / font.units_per_em()?))
    })
}

pub fn text_width(text: &str, size: f64) -> f64 {
    glyphs(text, size).map(|(font, glyph, scale)| f64::from(font.h_advance_unscaled(glyph) * scale)).sum()
}

/// How far below a text's anchor its baseline lies.
pub fn baseline(anchor: [f64; 2], size: f64) -> f64 {
    size * (0.93 - 1.15 * anchor[1])
}

fn lettering(text: &str, at: Point, anchor: [f64; 2], size: f64) -> Option<Path> {
    let (mut path, mut x) = (PathBuilder::new(), (at.x - text_width(text, size) * anchor[0]) as f32);
    let y = (at.y + baseline(anchor, size)) as f32;
    for (font, glyph, scale) in glyphs(text, size) {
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

pub fn draw(sheet: &Sheet, pixels: &mut Pixmap) {
    for mark in &sheet.0 {
        draw_mark(mark, pixels);
    }
}

/// `None` for a mark with nothing to show.
fn draw_mark(mark: &Mark, pixels: &mut Pixmap) -> Option<()> {
    let same = Transform::identity();
    let mut fill = |path: &Path, color: Color| pixels.fill_path(path, &paint(color), FillRule::Winding, same, None);
    match mark {
        Mark::Fill { points, color } => fill(&path_of([points.iter().copied()], true)?, *color),
        Mark::Disc { center, radius, color } => {
            fill(&PathBuilder::from_circle(center.x as f32, center.y as f32, *radius as f32)?, *color)
        }
        Mark::Text { at, anchor, text, size, color } => {
            let path = lettering(text, *at, *anchor, *size)?;
            fill(&path, *color);
            // The font is a light one, and needs more weight on a projector.
            pixels.stroke_path(&path, &paint(*color), &pen(size / 50.0, false), same, None);
        }
        Mark::Line { points, width, color, dashed } => {
            pixels.stroke_path(
                &path_of([points.iter().copied()], false)?,
                &paint(*color),
                &pen(*width, *dashed),
                same,
                None,
            );
        }
        Mark::Box { area: Bounds { min, max }, color } => {
            let [left, top, right, bottom] = [min.x, min.y, max.x, max.y].map(|edge| edge.round() as f32);
            pixels.fill_rect(Rect::from_ltrb(left, top, right, bottom)?, &paint(*color), same, None);
        }
        Mark::Image { area, lean, pixels: image, smooth } => {
            let [x, y] =
                [area.size().x / f64::from(image.width()), area.size().y / f64::from(image.height())].map(|s| s as f32);
            let quality = if *smooth { FilterQuality::Bilinear } else { FilterQuality::Nearest };
            let skew = (-lean / f64::from(image.height())) as f32;
            let placing = Transform::from_row(x, 0.0, skew, y, (area.min.x + lean) as f32, area.min.y as f32);
            pixels.draw_pixmap(
                0,
                0,
                Pixmap::as_ref(image),
                &PixmapPaint { quality, ..PixmapPaint::default() },
                placing,
                None,
            );
        }
    }
    Some(())
}
