//! One page of a PDF. Its paths are read as an SVG's are, and its pictures as a scan. Texts and comments are neither.

mod tracer;

use std::io::Read;
use std::sync::Arc;

use hayro::hayro_interpret::util::TransformExt;
use hayro::hayro_interpret::{Context, InterpreterCache, InterpreterSettings, RenderContent, interpret_page};
use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{LoadPdfError, Pdf};
use kurbo::Rect;
use tiny_skia::Pixmap;

use super::sketch::{Caption, Figure, Sketch};
use super::{Role, captions, picture, pointing, svg};
use crate::progress;
use crate::scenario::{Bounds, point};
pub use tracer::TooMuch;
use tracer::Tracer;

/// Of all streams together, once they are unpacked.
const MAX_UNPACKED: u64 = 512 << 20;
/// Of the picture that is made of a scanned page.
const MOST_PIXELS: f64 = 30e6;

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
    let area = Rect::new(0.0, 0.0, width.into(), height.into());
    let tracer = traced(page, area, None);
    let mut sketch = drawn(&tracer, area)?;
    let sheet = Bounds::between(point(0.0, 0.0), point(area.width(), area.height()));
    pointing::crop(&mut sketch, sheet);
    // The paper of a cover is no room.
    if sketch.figures.iter().all(|figure| sketch.layers[figure.layer].name == "background") {
        sketch.figures.clear();
    }
    if tracer.pictured > 0.05 * area.area() {
        // Tables and arrows that were drawn over a scan reach no further than it does.
        let over = tracer.paths.iter().filter(|own| own.area() < 0.5 * area.area());
        let is_scan = tracer.paths.len() < 20
            || tracer.pictured > 0.5 * over.copied().reduce(|a, b| a.union(b)).map_or(0.0, |own| own.area());
        add_pictures(&mut sketch, (page, area), tracer.sharpness, is_scan)?;
    }
    sketch.captions =
        tracer.captions.into_iter().map(|(at, text)| Caption { at: point(at.x, area.height() - at.y), text }).collect();
    sketch.pages = pages;
    if pages > 1 {
        sketch.notes.say(format!("The file has {pages} pages; page {number} was taken."));
    }
    Ok(sketch)
}

fn traced(page: &Page, area: Rect, canvas: Option<(Pixmap, f64)>) -> Tracer {
    let settings = InterpreterSettings {
        // Letters are only read, so any font serves for one that the file leaves out.
        font_resolver: Arc::new(|_| Some((Arc::new(dejavu::sans_condensed::regular()), 0))),
        render_content: RenderContent::PAGE,
        ..InterpreterSettings::default()
    };
    let (cache, mut tracer) = (InterpreterCache::new(), Tracer::default());
    tracer.canvas = canvas;
    let mut context = Context::new(page.initial_transform(true).to_kurbo(), area, &cache, page.xref(), settings);
    interpret_page(page, &mut context, &mut tracer);
    tracer
}

fn drawn(tracer: &Tracer, area: Rect) -> Result<Sketch, String> {
    let scales = tracer.captions.iter().filter_map(|(_, text)| captions::scale(text));
    let (width, height) = (area.width(), area.height());
    let head = format!(
        "xmlns='http://www.w3.org/2000/svg' width='{width}pt' height='{height}pt' viewBox='0 0 {width} {height}'"
    );
    svg::read_at(&format!("<svg {head}>{}</svg>", tracer.body), scales.collect())
}

/// In points, as the paths are. Whichever of the two is not the plan is ignored.
fn add_pictures(sketch: &mut Sketch, (page, area): (&Page, Rect), sharpness: f64, is_scan: bool) -> Result<(), String> {
    progress::tell("tracing the page's pictures");
    let scale = sharpness.min((MOST_PIXELS / area.area()).sqrt()).min(16_000.0 / area.size().max_side());
    let [width, height] = [area.width(), area.height()].map(|side| (side * scale).round() as u32);
    let mut paper = Pixmap::new(width, height).ok_or("the page has no size")?;
    paper.fill(tiny_skia::Color::WHITE);
    let pixels = traced(page, area, Some((paper, scale))).canvas.map(|(canvas, _)| canvas.take()).unwrap_or_default();
    let scan = match picture::read(&image::RgbaImage::from_raw(width, height, pixels).ok_or("the page has no size")?) {
        Ok(scan) => scan,
        Err(cause) => {
            sketch.notes.say(format!("The page's pictures were skipped, as {cause}."));
            return Ok(());
        }
    };
    if is_scan {
        for layer in &mut sketch.layers {
            (layer.role, layer.reason) = (Some(Role::Ignore), Some("Layers ignored, as they are drawn over a scan"));
        }
        sketch.sheet = Some(Bounds::between(point(0.0, 0.0), point(area.width(), area.height())));
        sketch.notes.absorb(scan.notes, "");
        sketch.notes.say("The page is a scan, and was read as a picture.");
    }
    sketch.pixel = Some(1.0 / scale);
    for mut figure in scan.figures {
        let own = &scan.layers[figure.layer];
        let role = own.role.filter(|_| is_scan).unwrap_or(Role::Ignore);
        // The paths' red has a layer of that name already.
        let name = if sketch.layers.iter().any(|known| known.name == own.name) {
            format!("{} in the picture", own.name)
        } else {
            own.name.clone()
        };
        let layer = sketch.layer_because(&name, role, "Layers ignored, as they are pictures on a drawn page");
        figure.move_points(|p| p * (1.0 / scale));
        sketch.add(layer, Figure { trust: super::sketch::Trust::Guessed, ..figure })?;
    }
    Ok(())
}
