//! Shapes one by one, and how much work they make together.

use super::Report;
use crate::scenario::limits::{MAX_COORDINATE, MAX_CORNERS, MAX_CROSSINGS, MAX_EXTENT, MIN_EXTENT};
use crate::scenario::{Item, Plan, Point, Shape, corners};

impl Report {
    pub(super) fn points(&mut self, key: &str, points: &[Point]) -> bool {
        let mut coordinates = points.iter().flat_map(|p| [p.x, p.y]);
        coordinates.all(|value| self.range(key, value, -MAX_COORDINATE..=MAX_COORDINATE, " m"))
    }

    pub(super) fn shape(&mut self, owner: &str, shape: &Shape) {
        let key = format!("{owner}.shape");
        let size = MIN_EXTENT..=MAX_EXTENT;
        let sound = match shape {
            Shape::Rect { .. } => true,
            Shape::Circle { radius, .. } => self.range(format!("{key}.radius"), *radius, size.clone(), " m"),
            Shape::Polygon { points, holes } => std::iter::once(points).chain(holes).all(|ring| {
                self.range(format!("{key}.points"), ring.len() as f64, 3.0..=MAX_CORNERS as f64, " points")
            }),
            Shape::Stroke { points, width } => {
                self.range(format!("{key}.points"), points.len() as f64, 1.0..=MAX_CORNERS as f64, " points")
                    && self.range(format!("{key}.width"), *width, size.clone(), " m")
            }
        };
        if sound && self.points(&key, &shape.points()) {
            let Point { x, y } = shape.bounds().size();
            if x.min(y) < MIN_EXTENT / 2.0 {
                self.fail(key, format!("the shape is {x} × {y} m and has no area; draw a line as a Stroke"));
            } else if x.max(y) > MAX_EXTENT {
                let cause = format!("the shape is {x} × {y} m; allowed: up to {MAX_EXTENT} m");
                self.fail(key, format!("{cause}. Are the coordinates in millimetres? They must be in metres"));
            }
        }
    }

    /// Cleaning up polygons takes time and memory for each corner, and for each place where two edges cross.
    pub(super) fn intricacy(&mut self, plan: &Plan) {
        let groups = plan.groups.iter();
        let people = groups.flat_map(|g| g.crowds.iter().map(|c| &c.shape).chain(g.sources.iter().map(|s| &s.shape)));
        let layout: Vec<_> = plan.layout.iter().map(Item::shape).collect();
        let shapes = (layout.iter().map(|shape| &**shape).chain(people))
            .chain(plan.entrances().iter().map(|entrance| &entrance.shape))
            .chain(plan.exits.iter().map(|exit| &exit.shape))
            .chain(plan.stops.iter().map(|stop| &stop.shape))
            .chain(plan.areas.iter().map(|area| &area.shape))
            .chain(plan.alarms.iter().map(|alarm| &alarm.shape))
            .chain(plan.air_cleaners.iter().map(|cleaner| &cleaner.shape))
            .chain(plan.lifts.iter().map(|lift| &lift.shape));
        let (mut count, mut edges) = (0, Vec::new());
        for shape in shapes {
            count += shape.points().len();
            add_edges(shape, &mut edges);
        }
        // Edges cross only those of their own storey.
        let mut layers = vec![edges];
        for storey in &plan.storeys {
            let mut edges = Vec::new();
            for shape in storey.layout.iter().map(Item::shape) {
                count += shape.points().len();
                add_edges(&shape, &mut edges);
            }
            layers.push(edges);
        }
        if count > MAX_CORNERS {
            return self.fail("layout", format!("the shapes have {count} corners; allowed: {MAX_CORNERS} in all"));
        }
        let crossings: f64 = layers.iter().map(|edges| estimate_crossings(edges)).sum();
        if crossings > MAX_CROSSINGS {
            let cause = format!("the shapes' edges cross each other about {crossings:.0e} times");
            self.fail("layout", format!("{cause}; allowed: {MAX_CROSSINGS}. Are a polygon's points out of order?"));
        }
    }
}

/// A circle crosses like the box round it, and a stroke like its middle line.
fn add_edges(shape: &Shape, edges: &mut Vec<[Point; 2]>) {
    let mut add_ring = |ring: &[Point]| edges.extend(corners(ring).map(|[_, at, after]| [at, after]));
    match shape {
        Shape::Rect { .. } | Shape::Circle { .. } => add_ring(&shape.bounds().corners()),
        Shape::Polygon { points, holes } => std::iter::once(points).chain(holes).for_each(|ring| add_ring(ring)),
        Shape::Stroke { points, .. } => edges.extend(points.windows(2).map(|pair| [pair[0], pair[1]])),
    }
}

/// From a fixed sample of pairs, since counting them all is the work that the limit is there to refuse.
fn estimate_crossings(edges: &[[Point; 2]]) -> f64 {
    let (count, pairs) = (edges.len() as f64, (edges.len() as f64).powi(2) / 2.0);
    // Enough for a plan at the limit to show about twenty.
    let samples = if pairs > MAX_CROSSINGS { (20.0 * pairs / MAX_CROSSINGS).clamp(1e3, 2e6) } else { return 0.0 };
    let splits = |[a, b]: [Point; 2], [c, d]: [Point; 2]| (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0;
    // Roberts's sequence covers the square of pairs evenly.
    let pair = |sample: u32| [0.754_877_666_246_693, 0.569_840_290_998_053].map(|step| f64::from(sample) * step);
    let sampled = (0..samples as u32).map(|sample| pair(sample).map(|at| edges[(at.fract() * count) as usize]));
    sampled.filter(|&[one, other]| splits(one, other) && splits(other, one)).count() as f64 / samples * pairs
}
