//! Takes down what a page draws: its paths as SVG, its texts, and its pictures apart from both.

use std::fmt::Write as _;

use hayro::hayro_interpret::font::GlyphRun;
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::hayro_interpret::pattern::Pattern;
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, FillRule, Image, ImageData, ImageDrawProps, LumaData, Paint,
    SoftMask,
};
use kurbo::{Affine, BezPath, Point, Rect, Shape};
use tiny_skia::{FilterQuality, IntSize, Pixmap, SpreadMode, Transform};

use crate::import::colours::over_white;
use crate::scenario::limits::{MAX_FILE_BYTES, MAX_PICTURE_PIXELS};

const MAX_OPERATIONS: usize = 1_000_000;
const MAX_TEXTS: usize = 5000;

/// The interpreter cannot be told to stop, so this unwinds through it.
#[derive(Debug, thiserror::Error)]
#[error("the page draws too much; allowed: {MAX_OPERATIONS} shapes in {} MiB, and pictures of {MAX_PICTURE_PIXELS} pixels", MAX_FILE_BYTES >> 20)]
pub struct TooMuch;

#[derive(Default)]
pub struct Tracer {
    pub body: String,
    operations: usize,
    /// The square points that pictures cover, and the most pixels that one has to a point.
    pub pictured: f64,
    pub sharpness: f64,
    /// The box round each path.
    pub paths: Vec<Rect>,
    pub captions: Vec<(Point, String)>,
    /// Where the last letter stood, and its size.
    last_letter: (Point, f64),
    /// The boxes round the clips in force, and the groups' opacities, each with those outside it.
    clips: Vec<Rect>,
    opacities: Vec<f32>,
    /// If there is one, the pictures are drawn on it, with so many pixels to a point.
    pub canvas: Option<(Pixmap, f64)>,
}

impl Tracer {
    fn visible(&self, area: Rect) -> Option<Rect> {
        self.clips.last().map_or(Some(area), |clip| clip.overlaps(area).then(|| clip.intersect(area)))
    }

    /// `colour` gives that of a pixel by its number.
    fn paste(&mut self, [width, height]: [u32; 2], to_page: Affine, colour: impl Fn(usize) -> [u8; 3]) -> Option<()> {
        let area = self.visible(to_page.transform_rect_bbox(Rect::new(0.0, 0.0, width.into(), height.into())))?;
        let (canvas, scale) = self.canvas.as_mut()?;
        let bytes =
            (0..width as usize * height as usize).map(colour).flat_map(|[red, green, blue]| [red, green, blue, 255]);
        let picture = Pixmap::from_vec(bytes.collect(), IntSize::from_wh(width, height)?)?;
        let [a, b, c, d, e, f] = (Affine::scale(*scale) * to_page).as_coeffs().map(|own| own as f32);
        let transform = Transform::from_row(a, b, c, d, e, f);
        let shader =
            tiny_skia::Pattern::new(picture.as_ref(), SpreadMode::Pad, FilterQuality::Bilinear, 1.0, transform);
        // Ink adds up, so that a picture's paper hides nothing under it.
        let paint = tiny_skia::Paint {
            shader,
            anti_alias: false,
            blend_mode: tiny_skia::BlendMode::Darken,
            ..Default::default()
        };
        let [x0, y0, x1, y1] = [area.x0, area.y0, area.x1, area.y1].map(|own| (own * *scale) as f32);
        canvas.fill_rect(tiny_skia::Rect::from_ltrb(x0, y0, x1, y1)?, &paint, Transform::identity(), None);
        Some(())
    }

    fn tick(&mut self) {
        self.operations += 1;
        if self.operations > MAX_OPERATIONS || self.body.len() as u64 > MAX_FILE_BYTES {
            std::panic::resume_unwind(Box::new(TooMuch));
        }
    }
}

impl<'a> Device<'a> for Tracer {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.tick();
        let mut path = props.transform * path.clone();
        let Some(seen) = self.visible(path.bounding_box()).filter(|_| self.canvas.is_none()) else { return };
        let [red, green, blue, opacity] = match &props.paint {
            Paint::Color(color) => color.to_rgba().to_rgba8(),
            Paint::Pattern(pattern) if let Pattern::Shading(shading) = &**pattern => {
                let shading = shading.encode();
                // It is often painted over the whole page, and cut to size.
                path = if seen == path.bounding_box() { path } else { seen.to_path(0.1) };
                shading.sample(shading.base_transform * seen.center()).map(|own| (own * 255.0) as u8)
            }
            // Tiles are taken for hatching.
            Paint::Pattern(_) => [0, 0, 0, 255],
        };
        let opacity = f32::from(opacity) / 255.0 * self.opacities.last().unwrap_or(&1.0);
        let ink = format!("#{red:02x}{green:02x}{blue:02x}");
        let (rule, pen) = match mode {
            DrawMode::Fill(rule) => (Some(rule), None),
            DrawMode::Stroke(pen) => (None, Some(pen)),
            DrawMode::FillAndStroke(rule, pen) => (Some(rule), Some(pen)),
            DrawMode::Invisible => return,
        };
        let fill = rule.map_or("fill='none'".into(), |rule| {
            format!(
                "fill='{ink}' fill-rule='{}'",
                if matches!(rule, FillRule::EvenOdd) { "evenodd" } else { "nonzero" }
            )
        });
        let stroke = pen.map_or(String::new(), |pen| {
            let width = (f64::from(pen.line_width) * props.transform.determinant().abs().sqrt()).max(1e-6);
            format!(
                "stroke='{ink}' stroke-width='{width}'{}",
                if pen.dash_array.is_empty() { "" } else { " stroke-dasharray='2'" }
            )
        });
        // To a thousandth of a point, which keeps the text short.
        path.apply_affine(Affine::scale(1000.0));
        let round = |p: Point| format!("{} {} ", p.x.round() / 1000.0, p.y.round() / 1000.0);
        let step = |element: &kurbo::PathEl| match *element {
            kurbo::PathEl::MoveTo(to) => format!("M{}", round(to)),
            kurbo::PathEl::LineTo(to) => format!("L{}", round(to)),
            kurbo::PathEl::QuadTo(a, to) => format!("Q{}{}", round(a), round(to)),
            kurbo::PathEl::CurveTo(a, b, to) => format!("C{}{}{}", round(a), round(b), round(to)),
            kurbo::PathEl::ClosePath => "Z".into(),
        };
        let steps: String = path.elements().iter().map(step).collect();
        let faded = if opacity < 1.0 { format!("opacity='{opacity}'") } else { String::new() };
        let _ = write!(self.body, "<path d='{steps}' {fill} {stroke} {faded}/>");
        self.paths.push(seen);
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, _: &DrawMode) {
        self.tick();
        let letters = run.glyphs().iter().take(300).filter_map(|glyph| match glyph.as_unicode()? {
            BfString::Char(letter) => Some(letter.to_string()),
            BfString::String(text) => Some(text),
        });
        let (Some(first), Some(last)) = (run.glyphs().first(), run.glyphs().last()) else { return };
        let [first, last] = [first, last].map(|glyph| props.transform * glyph.transform());
        // A glyph is drawn in thousandths of its size.
        let size = 1000.0 * last.determinant().abs().sqrt();
        let (before, reach) = std::mem::replace(&mut self.last_letter, (last * Point::ZERO, size));
        let count = self.captions.len();
        match self.captions.last_mut() {
            // Many programs set a line word by word, or letter by letter.
            Some((_, text)) if before.distance(first * Point::ZERO) < 1.3 * reach && text.len() < 300 => {
                text.extend(letters)
            }
            _ if count < MAX_TEXTS => self.captions.push((first * Point::ZERO, letters.collect())),
            _ => {}
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.tick();
        let pixels = f64::from(image.width()) * f64::from(image.height());
        if pixels > MAX_PICTURE_PIXELS as f64 {
            std::panic::resume_unwind(Box::new(TooMuch));
        }
        let per_pixel = props.transform.determinant().abs();
        let size = [image.width(), image.height()].map(f64::from);
        let Some(seen) = self.visible(props.transform.transform_rect_bbox(Rect::new(0.0, 0.0, size[0], size[1])))
        else {
            return;
        };
        self.pictured += seen.area();
        self.sharpness = self.sharpness.max(per_pixel.sqrt().recip());
        let to_page = |[width, height]: [u32; 2]| {
            props.transform * Affine::scale_non_uniform(size[0] / f64::from(width), size[1] / f64::from(height))
        };
        let tone = |grey: &LumaData, pixel: usize| grey.data.get(pixel).copied().unwrap_or(255);
        match image {
            _ if self.canvas.is_none() => {}
            Image::Stencil(stencil) => stencil.with_stencil(
                |mask, _| {
                    let size = [mask.width, mask.height];
                    self.paste(size, to_page(size), |pixel| [255 - tone(&mask, pixel); 3]);
                },
                None,
            ),
            Image::Raster(raster) => raster.with_rgba(
                |data, alpha| {
                    let size = [data.width(), data.height()];
                    let opacity = |pixel: usize| {
                        let scaled = |place: usize, own: u32, of: u32| place * own as usize / of as usize;
                        let (x, y) = (pixel % size[0] as usize, pixel / size[0] as usize);
                        alpha.as_ref().map_or(255, |own| {
                            tone(
                                own,
                                scaled(y, own.height, size[1]) * own.width as usize + scaled(x, own.width, size[0]),
                            )
                        })
                    };
                    self.paste(size, to_page(size), |pixel| {
                        let [red, green, blue] = match &data {
                            ImageData::Rgb(own) => own.data.as_chunks().0.get(pixel).copied().unwrap_or([255; 3]),
                            ImageData::Luma(own) => [tone(own, pixel); 3],
                        };
                        over_white([red, green, blue, opacity(pixel)])
                    });
                },
                None,
            ),
        }
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.tick();
        self.clips.push(self.visible(clip.path.bounding_box()).unwrap_or_default());
    }

    fn push_transparency_group(&mut self, opacity: f32, _: Option<SoftMask<'a>>, _: BlendMode) {
        self.tick();
        self.opacities.push(opacity * self.opacities.last().unwrap_or(&1.0));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn pop_transparency_group(&mut self) {
        self.opacities.pop();
    }
}
