//! Which reader a file gets.

use std::io::Read;
use std::path::Path;

use super::sketch::Sketch;
use super::{dxf, geojson, ifc, imdf, osm, pdf, picture, svg, vadere, well_known_text};
use crate::scenario::{Error, read};

const FORMATS: &str = "DXF, IFC, PDF, WKT, GeoJSON, OSM, IMDF, Vadere's scenarios, SVG, PNG and JPEG";
/// Of an IFC model and of a PDF.
const MAX_BYTES: u64 = 256 << 20;

#[derive(Clone, Copy)]
enum Format {
    Text(fn(&str) -> Result<Sketch, String>),
    Dxf,
    Ifc,
    Pdf,
    Imdf,
    Picture,
    /// What to do instead.
    Closed(&'static str),
}

fn format_of(path: &Path) -> Option<Format> {
    if path.is_dir() && imdf::is_in(path) {
        return Some(Format::Imdf);
    }
    Some(match path.extension()?.to_str()?.to_lowercase().as_str() {
        "dxf" => Format::Dxf,
        "ifc" => Format::Ifc,
        "pdf" => Format::Pdf,
        "zip" | "imdf" => Format::Imdf,
        "wkt" => Format::Text(well_known_text::read),
        "geojson" | "json" => Format::Text(geojson::read),
        "osm" | "xml" => Format::Text(osm::read),
        "scenario" => Format::Text(vadere::read),
        "svg" => Format::Text(svg::read),
        "png" | "jpg" | "jpeg" => Format::Picture,
        "dwg" => Format::Closed("DWG is not read; save it as DXF from your CAD program, or with ODA File Converter"),
        "rvt" => Format::Closed("Revit's own files are not read; export the model as IFC"),
        "ifczip" | "ifcxml" => Format::Closed("IFC is read only as a plain .ifc file; unpack it, or export it as that"),
        "pbf" => Format::Closed("PBF is not read; convert it to .osm, for instance with `osmium cat`"),
        "sqlite" => Format::Closed(
            "JuPedSim's SQLite files are not read; save the `wkt` column of their table `geometry` as a .wkt file",
        ),
        "svgz" => Format::Closed("compressed SVG is not read; save it as plain SVG"),
        _ => return None,
    })
}

/// Goes by the extension. It is true also of formats for which reading only says what to export instead.
pub fn is_floor_plan(path: &Path) -> bool {
    format_of(path).is_some()
}

fn bytes_of(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let too_large = || format!("the file is larger than the {} MiB allowed", MAX_BYTES >> 20);
    if path.metadata().is_ok_and(|own| own.len() > MAX_BYTES) {
        return Err(too_large());
    }
    let read = std::fs::File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    match read.map_err(|error| format!("cannot be read: {error}"))? as u64 {
        0 => Err("the file is empty".into()),
        1..=MAX_BYTES => Ok(bytes),
        _ => Err(too_large()),
    }
}

/// Another crate's reader may panic on a damaged file.
fn guarded(read: impl FnOnce() -> Result<Sketch, String> + std::panic::UnwindSafe) -> Result<Sketch, String> {
    std::panic::catch_unwind(read).unwrap_or_else(|cause| {
        Err(cause.downcast_ref::<pdf::TooMuch>().map_or("the file is damaged".into(), ToString::to_string))
    })
}

pub fn read(path: &Path, page: usize) -> Result<Sketch, Error> {
    let refuse = |cause: &str| Error::new(format!("{}: {cause}", path.display()));
    let text = || match read::text_of(path)? {
        text if text.trim().is_empty() => Err(refuse("the file is empty")),
        text => Ok(text),
    };
    let sketch = match format_of(path) {
        Some(Format::Pdf) => guarded(|| pdf::read(bytes_of(path)?, page)),
        _ if page != 1 => Err(format!("there is no page {page}; only a PDF has pages")),
        Some(Format::Text(read)) => read(&text()?),
        Some(Format::Dxf) => match dxf::binary_bytes(path) {
            Some(bytes) => dxf::read_binary(&bytes),
            None => dxf::read(&text()?),
        },
        Some(Format::Ifc) => guarded(|| ifc::read(&bytes_of(path)?)),
        Some(Format::Imdf) => imdf::read(path),
        Some(Format::Picture) if picture::is_cut_jpeg(path) => Err("the picture ends too soon; it is cut short".into()),
        Some(Format::Picture) => picture::read(&read::picture(path)?),
        Some(Format::Closed(cure)) => Err(cure.into()),
        None => Err(format!("the extension names no format of floor plan; allowed: {FORMATS}")),
    };
    sketch.and_then(Sketch::finished).map_err(|cause| refuse(&cause))
}
