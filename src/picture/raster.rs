//! Draws marks into pixels, with no display and no GPU.

use tiny_skia::{
    BlendMode, FillRule, FilterQuality, IntRect, LineJoin, Mask, Paint, Path, PathBuilder, Pixmap, PixmapPaint, Rect,
    Stroke, StrokeDash, Transform,
};

use super::lettering::lettering;
use super::{Color, Mark, Sheet};
use crate::scenario::{Bounds, Point};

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

pub fn draw(sheet: &Sheet, pixels: &mut Pixmap) {
    sheet.0.iter().for_each(|mark| _ = draw_mark(mark, pixels, Transform::identity()));
}

/// Makes what lies within the rings clear again.
pub fn erase(rings: Vec<Vec<Point>>, pixels: &mut Pixmap) {
    let eraser = Paint { blend_mode: BlendMode::Clear, ..paint([0, 0, 0, 255]) };
    path_of(rings, true)
        .iter()
        .for_each(|path| pixels.fill_path(path, &eraser, FillRule::Winding, Transform::identity(), None));
}

/// On pixels of their own, which are as few as the rings allow.
fn draw_clipped(rings: &[Vec<Point>], marks: &[Mark], pixels: &mut Pixmap, shift: Transform) -> Option<()> {
    let outline = path_of(rings.iter().map(|ring| ring.iter().copied()), true)?.transform(shift)?;
    let area = outline.bounds().round()?.intersect(&IntRect::from_xywh(0, 0, pixels.width(), pixels.height())?)?;
    let (mut own, [x, y]) = (Pixmap::new(area.width(), area.height())?, [area.x(), area.y()].map(|at| -at as f32));
    marks.iter().for_each(|mark| _ = draw_mark(mark, &mut own, shift.post_translate(x, y)));
    if !matches!(rings, [ring] if Bounds::around(ring.iter().copied())?.corners()[..] == ring[..]) {
        let mut mask = Mask::new(area.width(), area.height())?;
        mask.fill_path(&outline, FillRule::EvenOdd, true, Transform::from_translate(x, y));
        own.apply_mask(&mask);
    }
    pixels.draw_pixmap(area.x(), area.y(), own.as_ref(), &PixmapPaint::default(), Transform::identity(), None);
    Some(())
}

/// `None` for a mark with nothing to show.
fn draw_mark(mark: &Mark, pixels: &mut Pixmap, shift: Transform) -> Option<()> {
    let mut fill = |path: &Path, color: Color| pixels.fill_path(path, &paint(color), FillRule::Winding, shift, None);
    match mark {
        Mark::Fill { points, color } => fill(&path_of([points.iter().copied()], true)?, *color),
        Mark::Region { rings, color } => fill(&path_of(rings.iter().map(|ring| ring.iter().copied()), true)?, *color),
        Mark::Clipped { rings, marks } => draw_clipped(rings, marks, pixels, shift)?,
        Mark::Disc { center, radius, color } => {
            fill(&PathBuilder::from_circle(center.x as f32, center.y as f32, *radius as f32)?, *color)
        }
        Mark::Text { at, anchor, text, size, color, face } => {
            fill(&lettering(text, *at, *anchor, *size, *face)?, *color)
        }
        Mark::Line { points, width, color, dashed } => {
            pixels.stroke_path(&line_through(points)?, &paint(*color), &pen(*width, *dashed), shift, None);
        }
        Mark::Box { area: Bounds { min, max }, color } => {
            let [left, top, right, bottom] = [min.x, min.y, max.x, max.y].map(|edge| edge.round() as f32);
            pixels.fill_rect(Rect::from_ltrb(left, top, right, bottom)?, &paint(*color), shift, None);
        }
        Mark::Image { area, pixels: image, smooth } => {
            let [x, y] =
                [area.size().x / f64::from(image.width()), area.size().y / f64::from(image.height())].map(|s| s as f32);
            let quality = if *smooth { FilterQuality::Bilinear } else { FilterQuality::Nearest };
            let placing = Transform::from_row(x, 0.0, 0.0, y, area.min.x as f32, area.min.y as f32);
            let paint = PixmapPaint { quality, ..PixmapPaint::default() };
            pixels.draw_pixmap(0, 0, Pixmap::as_ref(image), &paint, placing.post_concat(shift), None);
        }
    }
    Some(())
}

/// One that ends where it began has a corner there.
pub fn line_through(points: &[Point]) -> Option<Path> {
    path_of([points.iter().copied()], points.len() > 2 && points.first() == points.last())
}
