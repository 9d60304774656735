//! Draws marks into pixels, with no display and no GPU.

use tiny_skia::{
    FillRule, FilterQuality, LineJoin, Paint, Path, PathBuilder, Pixmap, PixmapPaint, Rect, Stroke, StrokeDash,
    Transform,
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
