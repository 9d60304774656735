//! WKT, as JuPedSim and PedPy read and write it.

use std::str::FromStr;

use wkt::Wkt;
use wkt::types::{LineString, Polygon};

use super::geometry::pieces;
use super::sketch::{Figure, Fill, MAX_DEPTH, Sketch, Unit};
use super::{Role, globe};
use crate::scenario::read::lines_of;
use crate::scenario::{Point, Region, point};

/// A floor as one `POLYGON`, or a `MULTIPOLYGON` if it is in several parts.
pub fn wkt(floor: &Region) -> String {
    let ring = |ring: &Vec<Point>| {
        let corners: Vec<String> = ring.iter().chain(ring.first()).map(|p| format!("{} {}", p.x, p.y)).collect();
        format!("({})", corners.join(", "))
    };
    let polygon = |piece: &Region| format!("({})", piece.rings.iter().map(ring).collect::<Vec<_>>().join(", "));
    match pieces(floor).iter().map(polygon).collect::<Vec<_>>().as_slice() {
        [] => "POLYGON EMPTY".into(),
        [only] => format!("POLYGON {only}"),
        several => format!("MULTIPOLYGON ({})", several.join(", ")),
    }
}

pub fn read(text: &str) -> Result<Sketch, String> {
    let mut sketch = Sketch::new(Unit::Customary);
    let (statements, system) = statements(text)?;
    for (line, statement) in statements {
        let geometry = Wkt::from_str(&statement).map_err(|cause| format!("line {line}: this is not WKT: {cause}"))?;
        add(&mut sketch, &geometry)?;
    }
    globe::flatten(&mut sketch, &system);
    Ok(sketch)
}

const TYPES: [&str; 8] = [
    "POLYGON",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
    "LINESTRING",
    "MULTILINESTRING",
    "LINEARRING",
    "POINT",
    "MULTIPOINT",
];

/// Each geometry in two dimensions with its line, and the SRID. The parser names no places and has no limit on depth,
/// so the words and brackets are checked here.
fn statements(text: &str) -> Result<(Vec<(usize, String)>, String), String> {
    let (mut all, mut system) = (Vec::<(usize, String)>::new(), String::new());
    // How many numbers this point has so far, and how many the point before it in the list had.
    let (mut depth, mut numbers, mut before) = (0, 0_usize, 0);
    for (line, number) in lines_of(text).zip(1..) {
        let line = line.split('#').next().unwrap_or_default().to_uppercase().replace('−', "-");
        let spaced = line.replace('(', " ( ").replace(')', " ) ").replace(',', " , ").replace([';', '"', '\''], " ");
        for word in spaced.split_whitespace() {
            let fault = |cause: &str| Err(format!("line {number}: {cause}"));
            let is_number = word.parse::<f64>().is_ok_and(f64::is_finite);
            let kind = TYPES.iter().find(|kind| matches!(word.strip_prefix(**kind), Some("" | "Z" | "M" | "ZM")));
            match word {
                "," | ")" if numbers == 1 => {
                    return fault("a point has one number, not two; write a decimal point, not a comma, as in 0.5");
                }
                "," | ")" if numbers > 0 && before > 0 && numbers.abs_diff(before) > 1 => {
                    return fault(&format!("a point has {numbers} numbers after one of {before}; a comma is missing"));
                }
                "(" if depth == MAX_DEPTH => return fault("the brackets are nested too deeply"),
                "(" => depth += 1,
                ")" if depth == 0 => return fault("a `)` closes nothing"),
                ")" => depth -= 1,
                "," | "WKT" if depth == 0 => continue,
                "Z" | "M" | "ZM" => continue,
                "," | "EMPTY" => {}
                _ if is_number && numbers == 4 => {
                    return fault("a point has more than four numbers; a comma is missing");
                }
                _ if is_number && depth > 0 => {}
                _ if kind.is_some() && depth == 0 => all.push((number, String::new())),
                _ if kind.is_some() => {}
                _ if word.starts_with("SRID=") => {
                    system = word.into();
                    continue;
                }
                _ => {
                    let shown: String = word.chars().take(40).collect();
                    return fault(&format!("`{shown}` is not allowed here; allowed: numbers, {}", TYPES.join(", ")));
                }
            }
            before = match word {
                "," => numbers,
                _ if is_number => before,
                _ => 0,
            };
            numbers = if is_number { numbers + 1 } else { 0 };
            let Some((_, statement)) = all.last_mut() else { return fault("WKT starts with a word such as POLYGON") };
            if numbers <= 2 {
                statement.extend([kind.copied().unwrap_or(word), " "]);
            }
        }
    }
    if depth > 0 {
        Err("the text ends before its brackets close; the file is cut short".into())
    } else {
        Ok((all, system))
    }
}

fn add(sketch: &mut Sketch, geometry: &Wkt<f64>) -> Result<(), String> {
    let points = |line: &LineString<f64>| line.coords().iter().map(|c| point(c.x, c.y)).collect::<Vec<_>>();
    let area = |sketch: &mut Sketch, polygon: &Polygon<f64>| {
        let layer = sketch.layer("polygons", Some(Role::Floor));
        sketch.add(layer, Figure::area(polygon.rings().iter().map(points).collect(), Fill::Holes))
    };
    let line = |sketch: &mut Sketch, line: &LineString<f64>| {
        let layer = sketch.layer("lines", Some(Role::Wall));
        sketch.add(layer, Figure::path(points(line), false))
    };
    match geometry {
        Wkt::Polygon(polygon) => area(sketch, polygon),
        Wkt::MultiPolygon(all) => all.polygons().iter().try_for_each(|polygon| area(sketch, polygon)),
        Wkt::LineString(only) => line(sketch, only),
        Wkt::MultiLineString(all) => all.line_strings().iter().try_for_each(|one| line(sketch, one)),
        Wkt::GeometryCollection(all) => all.geometries().iter().try_for_each(|part| add(sketch, part)),
        Wkt::Point(_) | Wkt::MultiPoint(_) => {
            sketch.notes.count("Skipped", "point");
            Ok(())
        }
    }
}
