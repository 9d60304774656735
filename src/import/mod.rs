//! Other people's floor plans, turned into a scenario.
//!
//! A reader for each format makes a [`Sketch`]: figures on layers, in the file's own unit. The rest is shared: give
//! each layer a role, find the unit, mend the lines, and work out the floor.

mod building;
mod doors;
mod dxf;
mod enclosure;
mod geojson;
mod geometry;
mod globe;
mod lines;
mod names;
mod outlines;
mod picture;
mod places;
mod roles;
mod rooms;
mod scans;
mod sketch;
mod svg;
mod tracing;
mod units;
mod walls;
mod well_known_text;
mod windows;

use std::path::{Path, PathBuf};

use crate::scenario::{Backdrop, Error, Plan, Point, read};
pub use roles::Role;
use sketch::{Figure, Sketch, Unit};
pub use well_known_text::wkt;

const FORMATS: &str = "DXF, WKT, GeoJSON, SVG, PNG and JPEG";

#[derive(Clone, Copy)]
enum Format {
    Dxf,
    Wkt,
    GeoJson,
    Svg,
    Picture,
    /// What to do instead.
    Closed(&'static str),
}

fn format_of(path: &Path) -> Option<Format> {
    Some(match path.extension()?.to_str()?.to_lowercase().as_str() {
        "dxf" => Format::Dxf,
        "wkt" => Format::Wkt,
        "geojson" | "json" => Format::GeoJson,
        "svg" => Format::Svg,
        "png" | "jpg" | "jpeg" => Format::Picture,
        "dwg" => Format::Closed("DWG is not read; save it as DXF from your CAD program, or with ODA File Converter"),
        "pdf" => Format::Closed("PDF is not read; open the page in Inkscape and save it as SVG, or export it as PNG"),
        "ifc" | "rvt" => Format::Closed("IFC and Revit models are not read; export one storey's plan as DXF or SVG"),
        "svgz" => Format::Closed("compressed SVG is not read; save it as plain SVG"),
        _ => return None,
    })
}

/// Goes by the extension. It is true also of formats for which [`Drawing::read`] only says what to export instead.
pub fn is_floor_plan(path: &Path) -> bool {
    format_of(path).is_some()
}

/// Old Macs end their lines with a bare carriage return.
fn lines_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(if text.contains('\n') { '\n' } else { '\r' })
}

/// What the user decides. Whatever is left open is guessed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices {
    /// Metres per unit or pixel.
    pub scale: Option<f64>,
    pub level: Option<String>,
    /// By layer name. A later entry overrides an earlier one.
    pub roles: Vec<(String, Role)>,
}

#[derive(Clone, Debug)]
pub struct Import {
    /// Its layout is empty if no floor was found. A backdrop's path is absolute.
    pub plan: Plan,
    pub scale: f64,
    /// Each layer's name, role and number of shapes.
    pub layers: Vec<(String, Role, usize)>,
    pub levels: Vec<String>,
    pub level: Option<String>,
    /// Every guess, and everything skipped.
    pub notes: Vec<String>,
}

/// A file that has been read, and can be converted again after each change of a choice.
#[derive(Debug)]
pub struct Drawing {
    path: PathBuf,
    sketch: Sketch,
}

impl Drawing {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let refuse = |cause: &str| Error::new(format!("{}: {cause}", path.display()));
        let text = || match read::text_of(path)? {
            text if text.trim().is_empty() => Err(refuse("the file is empty")),
            text => Ok(text),
        };
        let sketch = match format_of(path) {
            Some(Format::Dxf) => match dxf::binary_bytes(path) {
                Some(bytes) => dxf::read_binary(&bytes),
                None => dxf::read(&text()?),
            },
            Some(Format::Wkt) => well_known_text::read(&text()?),
            Some(Format::GeoJson) => geojson::read(&text()?),
            Some(Format::Svg) => svg::read(&text()?),
            Some(Format::Picture) if picture::is_cut_jpeg(path) => {
                Err("the picture ends too soon; it is cut short".into())
            }
            Some(Format::Picture) => picture::read(&read::picture(path)?),
            Some(Format::Closed(cure)) => Err(cure.into()),
            None => Err(format!("the extension names no format of floor plan; allowed: {FORMATS}")),
        };
        Ok(Self { path: path.into(), sketch: sketch.and_then(Sketch::finished).map_err(|cause| refuse(&cause))? })
    }

    /// A picture has no unit of its own.
    pub fn is_picture(&self) -> bool {
        self.sketch.unit == Unit::Pixel
    }

    pub fn convert(&self, choices: &Choices) -> Result<Import, Error> {
        let refuse = |cause: String| Error::new(format!("{}: {cause}", self.path.display()));
        let sketch = &self.sketch;
        let mut notes = sketch.notes.clone();
        let level = sketch.choose_level(choices.level.as_deref(), &mut notes).map_err(refuse)?;
        let figures: Vec<&Figure> = sketch.figures.iter().filter(|figure| figure.is_on(level.as_deref())).collect();
        let roles = roles::assign(sketch, &figures, &choices.roles, &mut notes).map_err(refuse)?;
        let count = figures.iter().fold(vec![0; roles.len()], |mut count, figure| {
            count[figure.layer] += 1;
            count
        });
        let layers = sketch.layers.iter().zip(&roles).zip(count).filter(|(_, count)| *count > 0);
        let layers = layers.map(|((layer, role), count)| (layer.name.clone(), *role, count)).collect();

        let used = figures.iter().map(|figure| (roles[figure.layer], (*figure).clone()));
        let mut used: Vec<(Role, Figure)> = used.filter(|(role, _)| *role != Role::Ignore).collect();
        units::drop_strays(&mut used, &mut notes);
        let scale = units::scale(sketch, &used, choices.scale, &mut notes).map_err(refuse)?;
        units::to_metres(&mut used, scale, &mut notes).map_err(refuse)?;

        let mut plan = building::plan(sketch, used, scale, &mut notes);
        plan.name = self.path.file_stem().unwrap_or_default().to_string_lossy().into();
        if self.is_picture() {
            let path = std::path::absolute(&self.path).unwrap_or_else(|_| self.path.clone()).to_string_lossy().into();
            plan.backdrop = Some(Backdrop { path, at: Point::default(), metres_per_pixel: scale, storey: None });
        }
        Ok(Import { plan, scale, layers, levels: sketch.levels(), level, notes: notes.sentences() })
    }
}
