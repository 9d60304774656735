//! `throng import`.

use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressFinish};
use serde_json::json;

use super::check::Findings;
use super::output::{Failure, print, save, tell};
use crate::files::{is_floor_plan, time_limit};
use crate::import::{Choices, Correction, Drawing, Fix, Import, Role};
use crate::progress::watched;
use crate::scenario::write::{self, Defaults};
use crate::scenario::{Backdrop, Bounds, Content, Error, Point, Region, Scenario, point, unknown_name};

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
    /// The same for all that is painted alike in an SVG or a PDF, such as "line #000000 0.5=wall"; --json lists the looks
    #[arg(long, value_name = "NAME=ROLE", value_parser = layer)]
    look: Vec<(String, Role)>,
    /// Take only this part of the sheet. Like all places below, it is in the file's unit
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = bounds, allow_hyphen_values = true)]
    crop: Option<Bounds>,
    /// Make floor of the room round a place, across gaps as wide as a door; repeatable
    #[arg(long, value_name = "X,Y[@STOREY]", value_parser = place, allow_hyphen_values = true)]
    room: Vec<(Point, Option<String>)>,
    /// Turn the guess at a place into its opposite; repeatable
    #[arg(long, value_name = "X,Y[@STOREY]", value_parser = place, allow_hyphen_values = true)]
    flip: Vec<(Point, Option<String>)>,
    /// Remove the exit, stair, escalator or lift at a place; repeatable
    #[arg(long, value_name = "X,Y[@STOREY]", value_parser = place, allow_hyphen_values = true)]
    remove: Vec<(Point, Option<String>)>,
    /// Add an exit, from one jamb to the other; repeatable
    #[arg(long, value_name = "X0,Y0,X1,Y1[@STOREY]", value_parser = line, allow_hyphen_values = true)]
    exit: Vec<([Point; 2], Option<String>)>,
    /// Add a door, from one jamb to the other; repeatable
    #[arg(long, value_name = "X0,Y0,X1,Y1[@STOREY]", value_parser = line, allow_hyphen_values = true)]
    door: Vec<([Point; 2], Option<String>)>,
    /// Add a stair, from its foot to its head on the next storey up; repeatable
    #[arg(long, value_name = "X0,Y0,X1,Y1[@STOREY]", value_parser = line, allow_hyphen_values = true)]
    stair: Vec<([Point; 2], Option<String>)>,
    /// Give up after so long [default: 55, or 5 for each megabyte]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<f64>,
}

impl Arguments {
    fn choices(&self) -> Choices {
        Choices {
            scale: self.scale,
            level: self.level.clone(),
            roles: self.layer.clone(),
            boxes: self.boxes.clone(),
            looks: self.look.clone(),
            crop: self.crop,
            rooms: self.room.clone(),
        }
    }

    fn corrections(&self) -> Vec<Correction> {
        fn all<T: Copy>(places: &[(T, Option<String>)], fix: fn(T) -> Fix) -> Vec<Correction> {
            places.iter().map(|(at, storey)| Correction { fix: fix(*at), storey: storey.clone() }).collect()
        }
        [
            all(&self.flip, Fix::Flip),
            all(&self.remove, Fix::Remove),
            all(&self.exit, Fix::Exit),
            all(&self.door, Fix::Door),
            all(&self.stair, Fix::Stair),
        ]
        .concat()
    }
}

fn seconds(text: &str) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|seconds| *seconds > 0.0)
        .ok_or("write a number of seconds above 0, such as 300".into())
}

fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    let numbers: Option<Vec<f64>> =
        text.split(',').map(|part| part.trim().parse().ok().filter(|own: &f64| own.is_finite())).collect();
    numbers?.try_into().ok()
}

fn on_a_storey(text: &str) -> (&str, Option<String>) {
    text.split_once('@').map_or((text, None), |(place, storey)| (place, Some(storey.into())))
}

fn place(text: &str) -> Result<(Point, Option<String>), String> {
    let (text, storey) = on_a_storey(text);
    let [x, y] = numbers(text).ok_or("write two numbers with decimal points, such as 12.5,4 or 12.5,4@first")?;
    Ok((point(x, y), storey))
}

fn line(text: &str) -> Result<([Point; 2], Option<String>), String> {
    let (text, storey) = on_a_storey(text);
    let [x0, y0, x1, y1] =
        numbers(text).ok_or("write four numbers with decimal points, such as 0,4,0,5.5 or 0,4,0,5.5@first")?;
    Ok(([point(x0, y0), point(x1, y1)], storey))
}

fn scale(text: &str) -> Result<f64, String> {
    text.trim().parse().map_err(|_| "write a number with a decimal point, not a comma, such as 0.02".into())
}

fn bounds(text: &str) -> Result<Bounds, String> {
    let [x0, y0, x1, y1] = numbers(text).ok_or("write four numbers with decimal points, such as 0,0,40.5,20")?;
    Ok(Bounds::between(point(x0, y0), point(x1, y1)))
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
    let (path, page, choices, corrections) =
        (file.clone(), arguments.page, arguments.choices(), arguments.corrections());
    let work = move || {
        let refuse = |cause: &str| Error::new(format!("{}: {cause}", path.display()));
        let drawing = Drawing::read(&path, page)?;
        if drawing.is_picture() && choices.scale.is_none() {
            return Err(refuse("a picture needs --scale, in metres per pixel: a known length divided by its pixels"));
        }
        let mut import = drawing.convert(&choices)?;
        let corrected = import.corrected(&corrections).map_err(|cause| refuse(&cause))?;
        import.notes.extend(corrected.wants());
        import.plan = corrected.plan;
        Ok((import, drawing.looks(), corrected.stranded))
    };
    let spinner = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
    let show = move |doing: &str| {
        spinner.set_message(doing.escape_debug().to_string());
        true
    };
    let seconds = arguments.time_limit.unwrap_or_else(|| time_limit(file));
    let (mut import, looks, stranded) = watched(seconds, work, show).map_err(|cause| refuse(&cause))??;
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
    if json { report_json(&import, &findings, &looks, &stranded) } else { report(&import, &findings, out) }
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

fn report_json(
    import: &Import,
    findings: &Findings,
    looks: &[(String, usize)],
    stranded: &[Vec<Region>],
) -> Result<(), Failure> {
    let layer =
        |(name, role, shapes): &(String, Role, usize)| json!({"name": name, "role": role.name(), "shapes": shapes});
    let mut object = json!(findings);
    object["scale"] = json!(import.scale);
    object["layers"] = import.layers.iter().map(layer).collect();
    object["looks"] = looks.iter().map(|(name, shapes)| json!({"name": name, "shapes": shapes})).collect();
    object["stranded_area"] = json!(stranded.iter().flatten().fold(0.0, |sum, room| sum + room.area()));
    object["levels"] = json!(import.levels);
    object["level"] = json!(import.level);
    findings.errors.iter().for_each(|error| tell(&format!("error: {error}")));
    print(&format!("{object:#}"))?;
    if findings.errors.is_empty() { Ok(()) } else { Err(Failure::Listed) }
}
