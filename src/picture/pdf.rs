//! Writes marks as one page of PDF. Letters are outlines, so that no font can be missing at the printer's.

use std::collections::BTreeSet;
use std::io::Write;

use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref};
use tiny_skia::{Path, PathBuilder, PathSegment, Pixmap};

use super::lettering::lettering;
use super::raster::{line_through, path_of};
use super::{Color, Mark, Sheet};
use crate::scenario::Point;

struct Page {
    file: Pdf,
    content: Content,
    next: Ref,
    images: Vec<Ref>,
    opacities: BTreeSet<u8>,
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    // Writing to memory cannot fail.
    encoder.write_all(bytes).and_then(|()| encoder.finish()).unwrap_or_default()
}

impl Page {
    fn trace(&mut self, path: &Path) -> &mut Content {
        let mut last = tiny_skia::Point::zero();
        for segment in path.segments() {
            let third = |end: tiny_skia::Point, control: tiny_skia::Point| {
                tiny_skia::Point::from_xy((end.x + 2.0 * control.x) / 3.0, (end.y + 2.0 * control.y) / 3.0)
            };
            let mut curve = |[a, b, c]: [tiny_skia::Point; 3]| _ = self.content.cubic_to(a.x, a.y, b.x, b.y, c.x, c.y);
            match segment {
                PathSegment::QuadTo(control, to) => curve([third(last, control), third(to, control), to]),
                PathSegment::CubicTo(a, b, to) => curve([a, b, to]),
                PathSegment::MoveTo(to) => _ = self.content.move_to(to.x, to.y),
                PathSegment::LineTo(to) => _ = self.content.line_to(to.x, to.y),
                PathSegment::Close => _ = self.content.close_path(),
            }
            if let PathSegment::MoveTo(to)
            | PathSegment::LineTo(to)
            | PathSegment::QuadTo(_, to)
            | PathSegment::CubicTo(.., to) = segment
            {
                last = to;
            }
        }
        &mut self.content
    }

    fn dip(&mut self, [red, green, blue, opacity]: Color) {
        let [red, green, blue] = [red, green, blue].map(|part| f32::from(part) / 255.0);
        self.opacities.insert(opacity);
        self.content.set_parameters(Name(format!("a{opacity}").as_bytes()));
        self.content.set_fill_rgb(red, green, blue).set_stroke_rgb(red, green, blue);
    }

    fn fill(&mut self, path: &Path, color: Color) {
        self.dip(color);
        self.trace(path).fill_nonzero();
    }

    fn embed(&mut self, pixels: &Pixmap, is_smooth: bool) -> Ref {
        let plain = || pixels.pixels().iter().map(|pixel| pixel.demultiply());
        let colors = deflated(&Vec::from_iter(plain().flat_map(|own| [own.red(), own.green(), own.blue()])));
        let opacities = deflated(&Vec::from_iter(plain().map(|own| own.alpha())));
        let [id, mask] = [self.next.bump(), self.next.bump()];
        for (own, data) in [(id, colors), (mask, opacities)] {
            let mut image = self.file.image_xobject(own, &data);
            image.filter(Filter::FlateDecode);
            image
                .width(pixels.width() as i32)
                .height(pixels.height() as i32)
                .bits_per_component(8)
                .interpolate(is_smooth);
            if own == id { image.s_mask(mask).color_space().device_rgb() } else { image.color_space().device_gray() }
        }
        self.images.push(id);
        id
    }

    /// `None` for a mark with nothing to show.
    fn draw(&mut self, mark: &Mark) -> Option<()> {
        let outline = |rings: &[Vec<Point>]| path_of(rings.iter().map(|ring| ring.iter().copied()), true);
        match mark {
            Mark::Fill { points, color } => self.fill(&outline(std::slice::from_ref(points))?, *color),
            Mark::Region { rings, color } => self.fill(&outline(rings)?, *color),
            Mark::Box { area, color } => self.fill(&path_of([area.corners()], true)?, *color),
            Mark::Disc { center, radius, color } => {
                self.fill(&PathBuilder::from_circle(center.x as f32, center.y as f32, *radius as f32)?, *color)
            }
            Mark::Text { at, anchor, text, size, color, face } => {
                self.fill(&lettering(text, *at, *anchor, *size, *face)?, *color)
            }
            Mark::Line { points, width, color, dashed } => {
                let (path, width) = (line_through(points)?, *width as f32);
                self.dip(*color);
                self.content
                    .set_line_width(width)
                    .set_dash_pattern([4.0 * width, 3.0 * width].into_iter().filter(|_| *dashed), 0.0);
                self.trace(&path).stroke();
            }
            Mark::Clipped { rings, marks } => {
                let clip = outline(rings)?;
                self.content.save_state();
                self.trace(&clip).clip_even_odd().end_path();
                marks.iter().for_each(|mark| _ = self.draw(mark));
                self.content.restore_state();
            }
            Mark::Image { area, pixels, smooth, .. } => {
                let id = self.embed(pixels, *smooth);
                let placing = [area.size().x, 0.0, 0.0, -area.size().y, area.min.x, area.max.y].map(|own| own as f32);
                self.dip([255; 4]);
                self.content
                    .save_state()
                    .transform(placing)
                    .x_object(Name(format!("i{}", id.get()).as_bytes()))
                    .restore_state();
            }
        }
        Some(())
    }
}

/// `size` is in pixels, of which `dpi` make an inch.
pub fn document(sheet: &Sheet, size: Point, dpi: f64) -> Vec<u8> {
    let mut page = Page {
        file: Pdf::new(),
        content: Content::new(),
        next: Ref::new(1),
        images: Vec::new(),
        opacities: BTreeSet::new(),
    };
    let [scale, width, height] = [1.0, size.x, size.y].map(|pixels| (pixels * 72.0 / dpi) as f32);
    page.content.transform([scale, 0.0, 0.0, -scale, 0.0, height]).set_line_join(LineJoinStyle::RoundJoin);
    sheet.0.iter().for_each(|mark| _ = page.draw(mark));
    let Page { mut file, content, mut next, images, opacities } = page;
    let [catalog, pages, only, drawing] = [(); 4].map(|()| next.bump());
    file.catalog(catalog).pages(pages);
    file.pages(pages).kids([only]).count(1);
    file.stream(drawing, &deflated(&content.finish())).filter(Filter::FlateDecode);
    let states: Vec<(u8, Ref)> = opacities.into_iter().map(|opacity| (opacity, next.bump())).collect();
    for (opacity, id) in &states {
        let share = f32::from(*opacity) / 255.0;
        file.ext_graphics(*id).non_stroking_alpha(share).stroking_alpha(share);
    }
    let mut entry = file.page(only);
    entry.media_box(Rect::new(0.0, 0.0, width, height)).parent(pages).contents(drawing);
    let mut resources = entry.resources();
    let mut listed = resources.x_objects();
    images.into_iter().for_each(|id| _ = listed.pair(Name(format!("i{}", id.get()).as_bytes()), id));
    listed.finish();
    let mut listed = resources.ext_g_states();
    states.into_iter().for_each(|(opacity, id)| _ = listed.pair(Name(format!("a{opacity}").as_bytes()), id));
    listed.finish();
    resources.finish();
    entry.finish();
    file.finish()
}
