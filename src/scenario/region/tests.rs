//! Random and degenerate shapes, held against the plain definition of what each covers.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// Whole metres make repeated points, overlapping edges and spikes common.
fn points(counts: std::ops::Range<usize>) -> impl Strategy<Value = Vec<Point>> {
    let coordinate = || prop_oneof![3 => (0..6).prop_map(f64::from), 1 => 0.0..5.0, 1 => (0..9).prop_map(|n| 2.0 + f64::from(n) * 4e-7)];
    prop::collection::vec((coordinate(), coordinate()).prop_map(Point::from), counts)
}

fn shapes() -> impl Strategy<Value = Shape> {
    let holes = prop::collection::vec(points(3..6), 0..3);
    prop_oneof![
        3 => (points(3..14), holes).prop_map(|(points, holes)| Shape::Polygon { points, holes }),
        2 => (points(1..45), 0.001..1.5).prop_map(|(points, width)| Shape::Stroke { points, width }),
        1 => (points(1..2), 0.001..3.0).prop_map(|(at, radius)| Shape::Circle { center: at[0], radius }),
    ]
}

/// `None` so near an edge that rounding decides.
fn covers(shape: &Shape, p: Point) -> Option<bool> {
    let clear = |margin: f64| (margin.abs() > 2.0 * ROUNDNESS).then_some(margin > 0.0);
    let winds = |ring: &Ring| {
        let angle = |[_, a, b]: [Point; 3]| (a - p).cross(b - p).atan2((a - p).dot(b - p));
        let is_clear = corners(ring).all(|[_, a, b]| p.distance(p.nearest_on_segment(a, b)) > 1e-4);
        is_clear.then(|| corners(ring).map(angle).sum::<f64>().abs() > PI)
    };
    match shape {
        Shape::Rect { from, to } => Some(Bounds::between(*from, *to).contains(p)),
        Shape::Circle { center, radius } => clear(radius - p.distance(*center)),
        Shape::Polygon { points, holes } => holes.iter().try_fold(winds(points)?, |is, hole| Some(is & !winds(hole)?)),
        Shape::Stroke { points, width } => {
            let distances = points.windows(2).map(|pair| p.distance(p.nearest_on_segment(pair[0], pair[1])));
            clear(width / 2.0 - distances.fold(p.distance(points[0]), f64::min))
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(9), ..ProptestConfig::default() })]

    #[test]
    fn regions_cover_what_their_shapes_do(one in shapes(), other in shapes()) {
        let (a, b) = (Region::of(&one), Region::of(&other));
        let (union, both, rest) = (a.plus(&b), a.within(&b), a.minus(&b));
        for p in (0..100).map(|n| point(f64::from(n % 10), f64::from(n / 10)) * 0.613 - point(0.211, 0.307)) {
            if let (Some(in_a), Some(in_b)) = (covers(&one, p), covers(&other, p)) {
                let found = [&a, &union, &both, &rest].map(|region| region.contains(p));
                prop_assert_eq!(found, [in_a, in_a || in_b, in_a && in_b, in_a && !in_b], "at {:?}", p);
            }
        }
        prop_assert!((union.area() + both.area() - a.area() - b.area()).abs() < 1e-3);
        prop_assert!((rest.area() + both.area() - a.area()).abs() < 1e-3 && rest.area() >= 0.0);
        let growth = a.grown(0.001).area() - a.area();
        prop_assert!(growth > -1e-4 && growth < 0.003 * a.perimeter() + 1e-3, "{growth}");
    }
}
