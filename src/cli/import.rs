//! `throng import`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::check::Findings;
use super::output::{Failure, print, save, tell};
use crate::files::is_floor_plan;
use crate::import::{Choices, Drawing, Import, Role};
use crate::scenario::write::{self, Defaults};
use crate::scenario::{Backdrop, Bounds, Content, Scenario, point, unknown_name};

#[derive(clap::Args)]
pub struct Arguments {
    /// A DXF, IFC, PDF, WKT, GeoJSON, OSM, IMDF, Vadere, SVG, PNG or JPEG file
    plan: PathBuf,
    /// The scenario file to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Metres per unit of the drawing, or per pixel [default: the file's unit, or a plausible one]
    #[arg(long, value_name = "METRES_PER_UNIT", value_parser = scale, allow_negative_numbers = true)]
    scale: Option<f64>,
    /// The level of an indoor map or an IFC model, or all [default: a map's ground floor, and all of a model]
    #[arg(long, allow_negative_numbers = true)]
    level: Option<String>,
    /// The page of a PDF
    #[arg(long, default_value = "1", value_name = "NUMBER")]
    page: usize,
    /// A box round one of several storeys that are drawn side by side, in the file's unit; repeatable, from the lowest up
    #[arg(long = "box", value_name = "X0,Y0,X1,Y1", value_parser = bounds, allow_hyphen_values = true)]
    boxes: Vec<Bounds>,
    /// Take a layer for floor, wall, obstacle, door, exit or crowd, or ignore it; such as Furniture=obstacle
    #[arg(long, value_name = "NAME=ROLE", value_parser = layer)]
    layer: Vec<(String, Role)>,
}

fn scale(text: &str) -> Result<f64, String> {
    text.trim().parse().map_err(|_| "write a number with a decimal point, not a comma, such as 0.02".into())
}

fn bounds(text: &str) -> Result<Bounds, String> {
    let numbers: Option<Vec<f64>> =
        text.split(',').map(|part| part.trim().parse().ok().filter(|own: &f64| own.is_finite())).collect();
    match numbers.as_deref() {
        Some(&[x0, y0, x1, y1]) => Ok(Bounds::between(point(x0, y0), point(x1, y1))),
        _ => Err("write four numbers with decimal points, such as 0,0,40.5,20".into()),
    }
}

fn layer(text: &str) -> Result<(String, Role), String> {
    let (name, role) = text.rsplit_once('=').ok_or("write NAME=ROLE, such as Furniture=obstacle")?;
    let known = Role::ALL.into_iter().find(|known| known.name().eq_ignore_ascii_case(role.trim()));
    Ok((name.into(), known.ok_or_else(|| unknown_name("role", role, Role::ALL.map(Role::name)))?))
}

pub fn import(arguments: &Arguments, json: bool) -> Result<(), Failure> {
    let Arguments { plan: file, out, .. } = arguments;
    let refuse = |cause: &str| Failure::input(format!("{}: {cause}", file.display()));
    if out.canonicalize().is_ok_and(|out| file.canonicalize().is_ok_and(|file| file == out)) {
        return Err(refuse("--out names the plan itself, which would be lost"));
    } else if is_floor_plan(out) {
        return Err(refuse("--out names a floor plan, but what is written is a scenario; end it with .ron"));
    }
    let drawing = Drawing::read(file, arguments.page)?;
    if drawing.is_picture() && arguments.scale.is_none() {
        return Err(refuse("a picture needs --scale, in metres per pixel: a known length divided by its pixels"));
    }
    let choices = Choices {
        scale: arguments.scale,
        level: arguments.level.clone(),
        roles: arguments.layer.clone(),
        boxes: arguments.boxes.clone(),
    };
    let mut import = drawing.convert(&choices)?;
    if let Some(backdrop) = &mut import.plan.backdrop {
        backdrop.path = Backdrop::spelt(&seen_from(out, Path::new(&backdrop.path)));
    }
    let text = write::text(&Content::Plan(import.plan.clone()), Defaults::Omitted);
    let mut findings = match import.plan.layout.is_empty() {
        true => Findings { errors: vec![format!("{}: no floor was found", file.display())], ..Findings::default() },
        false => Findings::of(&Scenario::parse_named(&out.display().to_string(), &text)?),
    };
    for error in findings.errors.iter_mut().filter(|_| !import.plan.layout.is_empty()) {
        *error = format!("{}: it gives a scenario that cannot run: {error}", file.display());
    }
    findings.warnings.splice(..0, import.notes.iter().cloned());
    if findings.errors.is_empty() {
        save(out, text.as_bytes())?;
    }
    if json { report_json(&import, &findings) } else { report(&import, &findings, out) }
}

/// Relative where the picture lies in or below the scenario's folder, so that the two can be moved together.
fn seen_from(scenario: &Path, picture: &Path) -> PathBuf {
    let folder = std::path::absolute(scenario).ok().and_then(|path| path.parent()?.canonicalize().ok());
    let picture = picture.canonicalize().unwrap_or_else(|_| picture.into());
    folder.and_then(|folder| picture.strip_prefix(folder).ok()).unwrap_or(&picture).into()
}

fn report(import: &Import, findings: &Findings, out: &Path) -> Result<(), Failure> {
    for (name, role, shapes) in &import.layers {
        print(&format!("{:9}{shapes:6}  {}", role.name(), name.escape_debug()))?;
    }
    findings.report(false)?;
    print(&format!("Wrote {}.", out.display()))
}

fn report_json(import: &Import, findings: &Findings) -> Result<(), Failure> {
    let layer =
        |(name, role, shapes): &(String, Role, usize)| json!({"name": name, "role": role.name(), "shapes": shapes});
    let mut object = json!(findings);
    object["scale"] = json!(import.scale);
    object["layers"] = import.layers.iter().map(layer).collect();
    object["levels"] = json!(import.levels);
    object["level"] = json!(import.level);
    findings.errors.iter().for_each(|error| tell(&format!("error: {error}")));
    print(&format!("{object:#}"))?;
    if findings.errors.is_empty() { Ok(()) } else { Err(Failure::Listed) }
}
