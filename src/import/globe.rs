//! Longitude and latitude, flattened into metres.

use super::sketch::{Figure, Sketch, Unit, bounds_of};
use crate::scenario::{Point, point};

/// WGS 84's equatorial radius in metres, and its eccentricity squared.
const RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

/// Markers say nothing of the map's size, and one without a position is often left at (0, 0).
fn drawn(sketch: &Sketch) -> impl Iterator<Item = &Figure> {
    sketch.figures.iter().filter(|figure| figure.length() > 0.0)
}

/// Brings a map into metres, if its reference system or else its numbers show that it is in degrees or Web Mercator.
pub fn flatten(sketch: &mut Sketch, system: &str) {
    let code = system.rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    let is_mercator = ["3857", "3785", "900913", "102100"].contains(&code);
    let mut change = |to: &dyn Fn(Point) -> Point| sketch.figures.iter_mut().for_each(|figure| figure.move_points(to));
    if is_mercator {
        change(&|p| point((p.x / RADIUS).to_degrees(), (p.y / RADIUS).sinh().atan().to_degrees()));
    }
    let points = || drawn(sketch).flat_map(Figure::points);
    let Some(first) = points().next() else { return };
    let offset = |p: Point| point((p.x - first.x + 180.0).rem_euclid(360.0) - 180.0, p.y - first.y);
    // No building is a third of a metre long, and none is a third of a degree.
    let is_small = points().all(|p| offset(p).length() < 0.3);
    let is_named = is_mercator || ["4326", "CRS84"].contains(&code);
    let is_swapped = first.y.abs() > 90.0 && first.y.abs() <= 180.0 && first.x.abs() <= 90.0;
    if is_small && is_swapped {
        sketch.notes.say("The latitudes are beyond 90°, so each pair was read as latitude first.");
        sketch.figures.iter_mut().for_each(|figure| figure.move_points(|p| point(p.y, p.x)));
        return flatten(sketch, system);
    }
    let is_on_globe = points().all(|p| p.x.abs() <= 360.0 && p.y.abs() <= 90.0);
    if !is_on_globe || !(is_small || (is_named && points().all(|p| offset(p).length() < 2.0))) {
        return;
    }
    let (sine, cosine) = first.y.to_radians().sin_cos();
    let squash = 1.0 - ECCENTRICITY_SQUARED * sine * sine;
    let east = (RADIUS * cosine / squash.sqrt()).to_radians();
    let north = (RADIUS * (1.0 - ECCENTRICITY_SQUARED) / squash.powf(1.5)).to_radians();
    let metres = |p: Point| point(offset(p).x * east, offset(p).y * north);
    sketch.figures.iter_mut().for_each(|figure| figure.move_points(metres));
    let corner = bounds_of(drawn(sketch)).unwrap_or_default().min;
    sketch.figures.iter_mut().for_each(|figure| figure.move_points(|p| p - corner));
    let (longitude, latitude) = (first.x + corner.x / east, first.y + corner.y / north);
    sketch.notes.say(format!(
        "The coordinates were read as a map's, and became metres east and north of longitude {longitude:.7}, \
         latitude {latitude:.7}."
    ));
    sketch.unit = Unit::Metres;
}
