//! Which reader a file gets.

use super::sketch::Sketch;
use super::{dxf, geojson, imdf, osm, picture, svg, vadere, well_known_text};
use crate::scenario::limits::MAX_FILE_BYTES;
use crate::scenario::read;

pub const FORMATS: &str = "DXF, IFC, PDF, WKT, GeoJSON, OSM, IMDF, Vadere's scenarios, SVG, PNG and JPEG";
const EMPTY: &str = "the file is empty";
/// Of what is not text.
const MAX_BYTES: u64 = 256 << 20;

#[derive(Clone, Copy)]
pub enum Format {
    Text(fn(&str) -> Result<Sketch, String>),
    Dxf,
    Ifc,
    Pdf,
    Imdf,
    Picture,
    /// What to do instead.
    Closed(&'static str),
}

impl Format {
    pub fn of_extension(extension: &str) -> Option<Self> {
        Some(match extension.to_lowercase().as_str() {
            "dxf" => Self::Dxf,
            "ifc" => Self::Ifc,
            "pdf" => Self::Pdf,
            "zip" | "imdf" => Self::Imdf,
            "wkt" => Self::Text(well_known_text::read),
            "geojson" | "json" => Self::Text(geojson::read),
            "osm" | "xml" => Self::Text(osm::read),
            "scenario" => Self::Text(vadere::read),
            "svg" => Self::Text(svg::read),
            "png" | "jpg" | "jpeg" => Self::Picture,
            "dwg" => Self::Closed("DWG is not read; save it as DXF from your CAD program, or with ODA File Converter"),
            "rvt" => Self::Closed("Revit's own files are not read; export the model as IFC"),
            "ifczip" | "ifcxml" => {
                Self::Closed("IFC is read only as a plain .ifc file; unpack it, or export it as that")
            }
            "pbf" => Self::Closed("PBF is not read; convert it to .osm, for instance with `osmium cat`"),
            "sqlite" => Self::Closed(
                "JuPedSim's SQLite files are not read; save the `wkt` column of their table `geometry` as a .wkt file",
            ),
            "svgz" => Self::Closed("compressed SVG is not read; save it as plain SVG"),
            _ => return None,
        })
    }

    /// The size of the largest file that is read, or what to do with a format that is not.
    pub fn most_bytes(self) -> Result<u64, &'static str> {
        match self {
            Self::Text(_) | Self::Dxf => Ok(MAX_FILE_BYTES),
            Self::Ifc | Self::Pdf | Self::Imdf | Self::Picture => Ok(MAX_BYTES),
            Self::Closed(cure) => Err(cure),
        }
    }
}

/// Another crate's reader may panic on a damaged file.
#[cfg(not(target_family = "wasm"))]
fn guarded(read: impl FnOnce() -> Result<Sketch, String> + std::panic::UnwindSafe) -> Result<Sketch, String> {
    std::panic::catch_unwind(read).unwrap_or_else(|cause| {
        Err(cause.downcast_ref::<super::pdf::TooMuch>().map_or("the file is damaged".into(), ToString::to_string))
    })
}

#[cfg_attr(target_family = "wasm", expect(unused_variables, reason = "only a PDF has pages"))]
pub fn read(format: Format, bytes: Vec<u8>, page: usize) -> Result<Sketch, String> {
    let text = || Some(read::decode(&bytes)).filter(|text| !text.trim().is_empty()).ok_or(EMPTY);
    match format {
        _ if bytes.is_empty() => Err(EMPTY.into()),
        #[cfg(not(target_family = "wasm"))]
        Format::Pdf => guarded(|| super::pdf::read(bytes, page)),
        #[cfg(not(target_family = "wasm"))]
        Format::Ifc => guarded(|| super::ifc::read(&bytes)),
        #[cfg(target_family = "wasm")]
        Format::Pdf | Format::Ifc => {
            Err("only the desktop program imports PDF and IFC. A plan that it saves opens here".into())
        }
        Format::Text(read) => read(&text()?),
        Format::Dxf if dxf::is_binary(&bytes) => dxf::read_binary(&bytes),
        Format::Dxf => dxf::read(&text()?),
        Format::Imdf => imdf::read_zip(&bytes),
        Format::Picture if picture::is_cut_jpeg(&bytes) => Err("the picture ends too soon; it is cut short".into()),
        Format::Picture => picture::read(&read::picture(&bytes)?),
        Format::Closed(cure) => Err(cure.into()),
    }
}
