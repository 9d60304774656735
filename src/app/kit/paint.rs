//! Draws the marks of `picture` with egui.

use std::sync::Arc;

use egui::{Color32, ColorImage, FontId, Painter, Pos2, Rect, Shape, Stroke, TextureHandle, TextureOptions};
use tiny_skia::{Pixmap, PixmapPaint, Transform};

use crate::picture::camera::rasterised;
use crate::picture::lettering::baseline;
use crate::picture::{Color, Face, Mark, Sheet};
use crate::scenario::{Bounds, Point, point};

pub fn color([red, green, blue, opacity]: Color) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, opacity)
}

pub fn family(face: Face) -> egui::FontFamily {
    match face {
        Face::Sans => egui::FontFamily::Proportional,
        _ => egui::FontFamily::Name(format!("{face:?}").into()),
    }
}

pub fn position(p: Point) -> Pos2 {
    egui::pos2(p.x as f32, p.y as f32)
}

pub fn pixel(position: Pos2) -> Point {
    point(position.x.into(), position.y.into())
}

pub fn rect(area: Bounds) -> Rect {
    Rect::from_min_max(position(area.min), position(area.max))
}

pub fn area(rect: Rect) -> Bounds {
    Bounds::between(pixel(rect.min), pixel(rect.max))
}

/// The images that are on screen, each with the frame that last drew it. One that a frame leaves out is freed.
#[derive(Clone, Default)]
struct Textures(Vec<(Arc<Pixmap>, TextureHandle, u64)>);

fn texture(context: &egui::Context, pixels: &Arc<Pixmap>, smooth: bool) -> egui::TextureId {
    let frame = context.cumulative_frame_nr();
    let Textures(mut all) = context.data_mut(|data| data.remove_temp(egui::Id::NULL)).unwrap_or_default();
    all.retain(|(.., drawn)| drawn + 1 >= frame);
    let index = all.iter().position(|(known, ..)| Arc::ptr_eq(known, pixels)).unwrap_or_else(|| {
        let smaller = shrunk(pixels, context.input(|input| input.max_texture_side));
        let shown = smaller.as_ref().unwrap_or(pixels);
        let image =
            ColorImage::from_rgba_premultiplied([shown.width() as usize, shown.height() as usize], shown.data());
        let options = if smooth || smaller.is_some() { TextureOptions::LINEAR } else { TextureOptions::NEAREST };
        all.push((pixels.clone(), context.load_texture("picture", image, options), frame));
        all.len() - 1
    });
    all[index].2 = frame;
    let id = all[index].1.id();
    context.data_mut(|data| data.insert_temp(egui::Id::NULL, Textures(all)));
    id
}

/// A smaller copy, if the image is larger than the graphics device takes.
fn shrunk(pixels: &Pixmap, longest_side: usize) -> Option<Pixmap> {
    let sides = [pixels.width(), pixels.height()];
    let [width, height] = sides.map(|side| side.min(longest_side as u32));
    let mut smaller = ([width, height] != sides).then(|| Pixmap::new(width, height))??;
    let scale = Transform::from_scale(width as f32 / sides[0] as f32, height as f32 / sides[1] as f32);
    let paint = PixmapPaint { quality: tiny_skia::FilterQuality::Bilinear, ..PixmapPaint::default() };
    smaller.draw_pixmap(0, 0, pixels.as_ref(), &paint, scale, None);
    Some(smaller)
}

pub fn draw(painter: &Painter, sheet: Sheet) {
    let positions = |points: Vec<Point>| points.into_iter().map(position).collect::<Vec<_>>();
    for mark in sheet.0 {
        match mark {
            Mark::Line { points, width, color: ink, dashed } => {
                let (points, width) = (positions(points), width as f32);
                // A line that runs far out of view would have millions of dashes.
                if dashed && points.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f32>() < 20_000.0 {
                    painter.extend(Shape::dashed_line(
                        &points,
                        Stroke::new(width, color(ink)),
                        4.0 * width,
                        3.0 * width,
                    ));
                } else {
                    painter.line(points, Stroke::new(width, color(ink)));
                }
            }
            Mark::Fill { points, color: ink } => {
                _ = painter.add(Shape::convex_polygon(positions(points), color(ink), Stroke::NONE))
            }
            Mark::Box { area, color: ink } => {
                let mut mesh = egui::Mesh::default();
                mesh.add_colored_rect(rect(area), color(ink));
                painter.add(mesh);
            }
            Mark::Disc { center, radius, color: ink } => {
                _ = painter.circle_filled(position(center), radius as f32, color(ink))
            }
            Mark::Text { at, anchor, text, size, color: ink, face } => {
                // Each size takes room in the atlas of letters, so a label that grows with the zoom does so in steps.
                let shown = if size > 64.0 {
                    1.1_f64.powf(size.log(1.1).round()).min(200.0)
                } else {
                    (4.0 * size).round() / 4.0
                };
                // Our fonts are in use only from the second frame on.
                let family = Some(family(face))
                    .filter(|own| {
                        face == Face::Sans || painter.fonts(|all| all.definitions().families.contains_key(own))
                    })
                    .unwrap_or_default();
                let galley = painter.layout_no_wrap(text, FontId::new(shown.max(1.0) as f32, family), color(ink));
                let first = galley.rows.first().and_then(|row| Some(row.pos.y + row.glyphs.first()?.pos.y));
                let down = baseline(anchor, size) as f32 - first.unwrap_or(0.0);
                painter.galley(
                    position(at) + egui::vec2(-galley.size().x * anchor[0] as f32, down),
                    galley,
                    color(ink),
                );
            }
            // egui fills only convex shapes and clips only to boxes, so marks with these in them are rasterised first.
            whole @ (Mark::Region { .. } | Mark::Clipped { .. }) => {
                let area = area(painter.clip_rect());
                let mut sheet = Sheet::default();
                if let Ok(pixels) = rasterised(&Sheet(vec![whole]), [area.max.x as u32, area.max.y as u32]) {
                    sheet.image(Bounds::between(Point::default(), area.max), pixels.into(), true);
                }
                draw(painter, sheet);
            }
            Mark::Image { area, pixels, smooth } => {
                let whole = Rect::from_min_max(Pos2::ZERO, egui::pos2(1.0, 1.0));
                let mut mesh = egui::Mesh::with_texture(texture(painter.ctx(), &pixels, smooth));
                mesh.add_rect_with_uv(rect(area), whole, Color32::WHITE);
                painter.add(mesh);
            }
        }
    }
}
