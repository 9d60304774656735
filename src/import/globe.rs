//! Longitude and latitude, flattened into metres.

use super::Role;
use super::sketch::{Figure, Sketch, Unit, bounds_of};
use crate::scenario::{Point, point};

/// WGS 84's equatorial radius in metres, and its eccentricity squared.
const RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

/// EPSG's and Esri's codes: American state planes, and the commonest national grids with UTM.
const IN_FEET: [[u32; 2]; 5] = [[2222, 2289], [2867, 2930], [2965, 2968], [3417, 3438], [102_629, 102_798]];
const IN_METRES: [[u32; 2]; 12] = [
    [2056, 2056],
    [2154, 2154],
    [3006, 3018],
    [3035, 3035],
    [3067, 3067],
    [21781, 21781],
    [25828, 25838],
    [26901, 26923],
    [27700, 27700],
    [28992, 28992],
    [31466, 31469],
    [32601, 32760],
];

/// Markers say nothing of the map's size, and one without a position is often left at (0, 0).
fn drawn(sketch: &Sketch) -> impl Iterator<Item = &Figure> {
    sketch.figures.iter().filter(|figure| figure.length() > 0.0)
}

/// Takes feet for feet, and owns up to a system that is not known.
fn projected(sketch: &mut Sketch, system: &str, code: &str) {
    let is_in = |ranges: &[[u32; 2]]| {
        code.parse().is_ok_and(|code: u32| ranges.iter().any(|[from, to]| (*from..=*to).contains(&code)))
    };
    if is_in(&IN_FEET) || ["ftus", "feet", "foot"].iter().any(|word| system.to_lowercase().contains(word)) {
        sketch.unit = Unit::Declared(0.3048);
        sketch.notes.say(format!("The reference system `{system}` is in feet."));
    } else if !system.is_empty() && !is_in(&IN_METRES) {
        sketch.notes.say_first(format!("The reference system `{system}` is not known, or does not fit the numbers, which were read as metres. For feet, try the scale 0.3048."));
    }
}

/// One railway line or misplaced room would hide that all the rest is in degrees.
fn drop_far_features(sketch: &mut Sketch) {
    let is_near = |figure: &Figure, anchor: Point| {
        figure.points().all(|p| ((p.x - anchor.x + 180.0).rem_euclid(360.0) - 180.0).hypot(p.y - anchor.y) < 0.1)
    };
    let is_used = |figure: &&Figure| sketch.layers[figure.layer].role != Some(Role::Ignore);
    let used: Vec<&Figure> = sketch.figures.iter().filter(is_used).collect();
    let sample: Vec<&Figure> = used.iter().copied().step_by(used.len() / 200 + 1).collect();
    let anchors =
        sample.iter().filter(|own| (1e-9..0.1).contains(&own.length())).map(|own| (own.paths[0][0], own.length()));
    let support =
        |(anchor, length): (Point, f64)| (sample.iter().filter(|own| is_near(own, anchor)).count(), length, anchor);
    let best = anchors.map(support).max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let Some((.., anchor)) = best.filter(|(count, ..)| 2 * count >= sample.len()) else { return };
    let strays: Vec<Figure> = sketch.figures.extract_if(.., |figure| !is_near(figure, anchor)).collect();
    let name = |stray: &Figure| {
        let Point { x, y } =
            stray.points().max_by(|a, b| a.distance(anchor).total_cmp(&b.distance(anchor))).unwrap_or_default();
        format!("`{}` at ({x:.4}, {y:.4})", stray.name.as_ref().unwrap_or(&sketch.layers[stray.layer].name))
    };
    let names: Vec<String> = strays.iter().filter(|stray| !stray.bounds_a_room).map(name).collect();
    if !names.is_empty() {
        let more = if names.len() > 5 { format!(" and {} more", names.len() - 5) } else { String::new() };
        sketch.notes.say(format!(
            "Skipped for reaching far from the building: {}{more}.",
            names[..names.len().min(5)].join(", ")
        ));
    }
}

/// Brings a map into metres, if its reference system or else its numbers show that it is in degrees or Web Mercator.
pub fn flatten(sketch: &mut Sketch, system: &str) {
    let code = system.rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    let is_mercator = ["3857", "3785", "900913", "102100"].contains(&code);
    let mut change = |to: &dyn Fn(Point) -> Point| sketch.figures.iter_mut().for_each(|figure| figure.move_points(to));
    if is_mercator {
        change(&|p| point((p.x / RADIUS).to_degrees(), (p.y / RADIUS).sinh().atan().to_degrees()));
    }
    drop_far_features(sketch);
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
        return projected(sketch, system, code);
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
