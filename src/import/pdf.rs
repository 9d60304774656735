//! One page of a PDF. Its paths are read as an SVG's are, and a scan as a picture.

use std::fmt::Write as _;
use std::io::Read;

use hayro::hayro_interpret::font::GlyphRun;
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::hayro_interpret::util::TransformExt;
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, FillRule, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, Paint, SoftMask, interpret_page,
};
use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{LoadPdfError, Pdf};
use kurbo::{Affine, BezPath, Rect};

use super::sketch::{Caption, Sketch, Unit};
use super::{picture, svg};
use crate::scenario::limits::{MAX_FILE_BYTES, MAX_PICTURE_PIXELS};
use crate::scenario::{Bounds, point};

/// Of all streams together, once they are unpacked.
const MAX_UNPACKED: u64 = 512 << 20;
const MAX_OPERATIONS: usize = 1_000_000;
/// Of the picture that is made of a scanned page.
const MOST_PIXELS: f64 = 30e6;
/// In metres.
const POINT: f64 = 0.0254 / 72.0;

/// The interpreter cannot be told to stop, so this unwinds through it.
#[derive(Debug, thiserror::Error)]
#[error("the page draws too much; allowed: {MAX_OPERATIONS} shapes in {} MiB, and pictures of {MAX_PICTURE_PIXELS} pixels", MAX_FILE_BYTES >> 20)]
pub struct TooMuch;

#[derive(Default)]
struct Tracer {
    body: String,
    operations: usize,
    /// The square points that pictures cover, and the most pixels that one has to a point.
    pictured: f64,
    sharpness: f64,
    paths: usize,
    captions: Vec<(kurbo::Point, String)>,
}

impl Tracer {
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
        // A pattern is taken for hatching.
        let [red, green, blue, opacity] =
            if let Paint::Color(color) = &props.paint { color.to_rgba().to_rgba8() } else { [0, 0, 0, 255] };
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
        let mut path = props.transform * path.clone();
        // To a thousandth of a point, which keeps the text short.
        path.apply_affine(Affine::scale(1000.0));
        let round = |p: kurbo::Point| format!("{} {} ", p.x.round() / 1000.0, p.y.round() / 1000.0);
        let step = |element: &kurbo::PathEl| match *element {
            kurbo::PathEl::MoveTo(to) => format!("M{}", round(to)),
            kurbo::PathEl::LineTo(to) => format!("L{}", round(to)),
            kurbo::PathEl::QuadTo(a, to) => format!("Q{}{}", round(a), round(to)),
            kurbo::PathEl::CurveTo(a, b, to) => format!("C{}{}{}", round(a), round(b), round(to)),
            kurbo::PathEl::ClosePath => "Z".into(),
        };
        let steps: String = path.elements().iter().map(step).collect();
        let faded = if opacity < 255 { format!("opacity='{}'", f32::from(opacity) / 255.0) } else { String::new() };
        let _ = write!(self.body, "<path d='{steps}' {fill} {stroke} {faded}/>");
        self.paths += 1;
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, _: &DrawMode) {
        self.tick();
        let letters = run.glyphs().iter().take(300).filter_map(|glyph| match glyph.as_unicode()? {
            BfString::Char(letter) => Some(letter.to_string()),
            BfString::String(text) => Some(text),
        });
        let at = run.glyphs().first().map(|first| props.transform * first.transform() * kurbo::Point::ZERO);
        self.captions.extend(at.filter(|_| self.captions.len() < 5000).map(|at| (at, letters.collect())));
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.tick();
        let pixels = f64::from(image.width()) * f64::from(image.height());
        if pixels > MAX_PICTURE_PIXELS as f64 {
            std::panic::resume_unwind(Box::new(TooMuch));
        }
        let per_pixel = props.transform.determinant().abs();
        self.pictured += pixels * per_pixel;
        self.sharpness = self.sharpness.max(per_pixel.sqrt().recip());
    }

    fn push_clip_path(&mut self, _: &ClipPath) {
        self.tick();
    }

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {
        self.tick();
    }

    fn pop_clip(&mut self) {}

    fn pop_transparency_group(&mut self) {}
}

/// The parser unpacks whatever it is given, so the deflated streams are measured first, without being kept.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), String> {
    let mut left = MAX_UNPACKED;
    for at in (0..bytes.len()).filter(|at| bytes[*at..].starts_with(b"stream")) {
        // Streams may be packed more than once.
        for layers in 1..=3 {
            let packed: Box<dyn Read> = Box::new(bytes[at + 6..].trim_ascii_start());
            let mut stream =
                (0..layers).fold(packed, |inner, _| Box::new(flate2::read::ZlibDecoder::new(inner))).take(left);
            let _ = std::io::copy(&mut stream, &mut std::io::sink());
            if stream.limit() == 0 {
                return Err(format!("it unpacks to more than the {} MiB allowed", MAX_UNPACKED >> 20));
            } else if std::mem::replace(&mut left, stream.limit()) == left {
                break;
            }
        }
    }
    Ok(())
}

pub fn read(bytes: Vec<u8>, number: usize) -> Result<Sketch, String> {
    check_unpacked_size(&bytes)?;
    let pdf = Pdf::new(bytes).map_err(|error| match error {
        LoadPdfError::Decryption(_) => "it is locked with a password; save a copy without one",
        LoadPdfError::Invalid => "this is not a sound PDF",
    })?;
    let pages = pdf.pages().len();
    let page = number.checked_sub(1).and_then(|index| pdf.pages().get(index));
    let page = page.ok_or_else(|| format!("there is no page {number}; allowed: 1 to {pages}"))?;
    let (width, height) = page.render_dimensions();
    let (area, cache) = (Rect::new(0.0, 0.0, width.into(), height.into()), InterpreterCache::new());
    let mut context = Context::new(
        page.initial_transform(true).to_kurbo(),
        area,
        &cache,
        page.xref(),
        InterpreterSettings::default(),
    );
    let mut tracer = Tracer::default();
    interpret_page(page, &mut context, &mut tracer);
    let is_scan = tracer.pictured > if tracer.paths < 20 { 0.05 } else { 0.5 } * area.area() && tracer.paths < 200;
    let mut sketch = if is_scan { scanned(page, area, tracer.sharpness)? } else { drawn(&tracer, area)? };
    sketch.captions =
        tracer.captions.into_iter().map(|(at, text)| Caption { at: point(at.x, area.height() - at.y), text }).collect();
    // The paper of a cover is no room.
    if sketch.figures.iter().all(|figure| sketch.layers[figure.layer].name == "background") {
        sketch.figures.clear();
    }
    sketch.pages = pages;
    if pages > 1 {
        sketch.notes.say(format!("The file has {pages} pages; page {number} was taken."));
    }
    Ok(sketch)
}

fn drawn(tracer: &Tracer, area: Rect) -> Result<Sketch, String> {
    let words = |text: &str| text.replace(|letter: char| !letter.is_alphanumeric() && letter != ':', " ");
    let scales = tracer
        .captions
        .iter()
        .filter(|(_, text)| text.contains(':'))
        .map(|(_, text)| format!("<text>{}</text>", words(text)));
    let (width, height, texts) = (area.width(), area.height(), scales.collect::<String>());
    let head = format!(
        "xmlns='http://www.w3.org/2000/svg' width='{width}pt' height='{height}pt' viewBox='0 0 {width} {height}'"
    );
    svg::read(&format!("<svg {head}>{}{texts}</svg>", tracer.body))
}

/// In points, as a drawn page is.
fn scanned(page: &Page, area: Rect, sharpness: f64) -> Result<Sketch, String> {
    let scale = sharpness.min((MOST_PIXELS / area.area()).sqrt()).min(16_000.0 / area.size().max_side());
    let settings = hayro::PixmapSettings {
        x_scale: scale as f32,
        y_scale: scale as f32,
        bg_color: hayro::vello_cpu::color::palette::css::WHITE,
    };
    let pixels = hayro::render(
        page,
        &hayro::RenderCache::new(),
        &InterpreterSettings::default(),
        &Default::default(),
        &settings,
    );
    let image =
        image::RgbaImage::from_raw(pixels.width().into(), pixels.height().into(), pixels.data_as_u8_slice().to_vec());
    let mut sketch = picture::read(&image.filter(|image| !image.is_empty()).ok_or("the page has no size")?)?;
    sketch.figures.iter_mut().for_each(|figure| figure.move_points(|p| p * (1.0 / scale)));
    sketch.sheet = Some(Bounds::between(point(0.0, 0.0), point(area.width(), area.height())));
    (sketch.unit, sketch.pixel) = (Unit::Paper(Some(POINT)), Some(1.0 / scale));
    sketch.notes.say("The page is a scan, and was read as a picture.");
    Ok(sketch)
}
