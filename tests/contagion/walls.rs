//! What walls do to exposure.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::common::{assert_near, start};

/// A room of 12 × 8 m, turned by an angle, with a crowd on each side of its middle and spreaders in the first.
#[derive(Clone, Copy, Debug)]
struct Room {
    degrees: f64,
    cell_size: f64,
    radius: f64,
    walls_block: bool,
    /// Whether each wall that is drawn in the same place is low.
    lows: &'static [bool],
}

const USUAL: Room = Room { degrees: 0.0, cell_size: 0.25, radius: 1.0, walls_block: true, lows: &[false] };

impl Room {
    fn points(&self, points: &[[f64; 2]]) -> String {
        let (sin, cos) = self.degrees.to_radians().sin_cos();
        points.iter().map(|[x, y]| format!("({:.6}, {:.6}),", x * cos - y * sin, x * sin + y * cos)).collect()
    }

    fn part(&self, from: f64, to: f64) -> String {
        format!("Polygon(points: [{}])", self.points(&[[from, -4.0], [to, -4.0], [to, 4.0], [from, 4.0]]))
    }

    /// The second crowd's exposure, with pieces of wall along the middle between pairs of heights.
    fn exposure_beyond(&self, pieces: &[[f64; 2]], width: f64) -> f64 {
        let Self { cell_size, radius, walls_block, .. } = self;
        let wall = |ends: &[f64; 2]| {
            let shape = format!("Stroke(points: [{}], width: {width})", self.points(&ends.map(|y| [0.0, y])));
            self.lows.iter().map(|low| format!("Wall(shape: {shape}, low: {low}),")).collect::<String>()
        };
        let mut run = start(&format!(
            r#"Plan(version: 1, duration: 20, cell_size: {cell_size},
                contagion: (strength: 0.05, radius: {radius}, walls_block: {walls_block}),
                layout: [Floor(shape: {}), {}],
                groups: [(name: "near", standing: true, crowds: [(shape: {}, people: 50, spreaders: 10)]),
                         (name: "far", standing: true, crowds: [(shape: {}, people: 50)])])"#,
            self.part(-6.0, 6.0),
            pieces.iter().map(wall).collect::<String>(),
            self.part(-6.0, 0.0),
            self.part(0.0, 6.0),
        ));
        run.run_until(f64::INFINITY);
        assert!(run.summary().group("near").unwrap().mean_exposure > 0.05);
        run.summary().group("far").unwrap().mean_exposure
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(3), ..ProptestConfig::default() })]

    #[test]
    fn nothing_passes_a_closed_wall(
        degrees in prop_oneof![Just(0.0), Just(45.0), Just(90.0), 0.0..180.0],
        cell_size in prop::sample::select(vec![0.2, 0.25, 0.5]),
        radius in 0.3..8.0,
        width in prop::sample::select(vec![0.001, 0.01, 0.05, 0.3]),
        lows in prop::sample::select(vec![&[false][..], &[false, true], &[true, false]]),
    ) {
        let room = Room { degrees, cell_size, radius, walls_block: true, lows };
        prop_assert_eq!(room.exposure_beyond(&[[-5.0, 5.0]], width), 0.0);
    }
}

#[test]
fn a_wall_with_a_door_removes_at_least_half() {
    for degrees in [0.0, 10.0, 20.0, 33.0, 45.0] {
        let room = Room { degrees, ..USUAL };
        let open = room.exposure_beyond(&[], 0.1);
        for door in [0.0, 3.0] {
            let through = room.exposure_beyond(&[[-5.0, door - 0.55], [door + 0.55, 5.0]], 0.1);
            println!("turned by {degrees}°, a 1 m door at {door}: {:.0}% removed", 100.0 * (1.0 - through / open));
            assert!(through > 0.0 && through < 0.5 * open);
        }
    }
}

#[test]
fn turning_a_room_changes_exposure_by_less_than_four_percent() {
    for (radius, cell_size) in [(1.0, 0.25), (0.5, 0.25), (2.0, 0.25), (3.0, 0.25), (1.0, 0.5), (1.0, 0.2)] {
        let room = Room { radius, cell_size, ..USUAL };
        let square = room.exposure_beyond(&[], 0.1);
        for degrees in [5.0, 10.0, 20.0, 30.0, 45.0, 70.0, 90.0] {
            let turned = Room { degrees, ..room }.exposure_beyond(&[], 0.1);
            println!("R = {radius}, Δx = {cell_size}, turned by {degrees}°: {:+.1}%", 100.0 * (turned / square - 1.0));
            assert_near(turned, square, 0.04);
        }
    }
}

/// Exposure in an even crowd falls with the distance from a spreader, so a shadow or a bar would show as a difference
/// between two people who are equally far away.
#[test]
fn a_pillar_casts_no_bar() {
    let mut run = start(
        r#"Plan(version: 1, duration: 2, cell_size: 0.25,
            layout: [Floor(shape: Rect(from: (-16, -16), to: (16, 16))), Wall(shape: Circle(center: (2.5, 0), radius: 0.6))],
            groups: [(name: "all", standing: true, crowds: [(shape: Rect(from: (-16, -16), to: (16, 16)), people: 1000),
                                                            (shape: Circle(center: (0, 0), radius: 0.7), people: 3, spreaders: 3)])])"#,
    );
    run.run_until(f64::INFINITY);
    let snapshot = run.snapshot();
    for distance in [5.0, 8.0] {
        let at = |degrees: u16| {
            let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
            let [column, row] = [cos, sin].map(|part| ((distance * part + 16.0) / 0.25) as usize);
            f64::from(snapshot.exposure[row * snapshot.cells[0] + column])
        };
        let round: Vec<f64> = (0..360).step_by(5).map(at).collect();
        let mean = round.iter().sum::<f64>() / round.len() as f64;
        println!(
            "at {distance} m, up to {:.0}% off",
            100.0 * round.iter().fold(0.0, |most, own| (own / mean - 1.0).abs().max(most))
        );
        round.into_iter().for_each(|level| assert_near(level, mean, 0.25));
    }
}

#[test]
fn a_low_wall_shields_nobody() {
    for (degrees, radius) in [0.0, 20.0, 45.0].into_iter().flat_map(|turn| [0.5, 1.0, 3.0].map(|radius| (turn, radius)))
    {
        let room = Room { degrees, radius, lows: &[true], ..USUAL };
        let (over, open) = (room.exposure_beyond(&[[-5.0, 5.0]], 0.01), room.exposure_beyond(&[], 0.01));
        println!("a low wall, turned by {degrees}°, R = {radius}: {:+.2}%", 100.0 * (over / open - 1.0));
        assert_near(over, open, 0.02);
    }
}

#[test]
fn a_low_wall_on_any_storey_is_no_floor_and_lets_nothing_through_a_ceiling() {
    for storey in ["ground", "upper"] {
        let floor = "Floor(shape: Rect(from: (0, 0), to: (12, 8)))";
        let halves = format!("[{floor}, Wall(shape: Rect(from: (5.5, -1), to: (6.5, 9)), low: LOW)]");
        let plain = format!("[{floor}]");
        let [ground, upper] = if storey == "ground" { [&halves, &plain] } else { [&plain, &halves] };
        let other = if storey == "ground" { "upper" } else { "ground" };
        let crowd = |name: &str, storey: &str, x: u8, spreaders: u8| {
            format!(
                r#"(name: "{name}", standing: true, crowds: [(storey: "{storey}", people: 30, spreaders: {spreaders},
                    shape: Rect(from: ({x}, 0), to: ({}, 8)))]),"#,
                x + 5
            )
        };
        let groups = crowd("near", storey, 0, 10) + &crowd("far", storey, 7, 0) + &crowd("other", other, 0, 0);
        let summary = |low: &str| {
            let text = format!(
                r#"Plan(version: 1, duration: 20, contagion: (strength: 0.05), layout: {ground},
                    storeys: [(name: "upper", height: 3, layout: {upper})], groups: [{groups}])"#
            );
            let mut run = start(&text.replace("LOW", low));
            run.run_until(f64::INFINITY);
            run.summary()
        };
        let [tall, low] = ["false", "true"].map(summary);
        let exposure = |summary: &throng::Summary, name: &str| summary.group(name).unwrap().mean_exposure;
        assert!(exposure(&tall, "far") == 0.0 && exposure(&low, "far") > 0.01 && exposure(&low, "other") == 0.0);
        assert_near(low.storey(storey).unwrap().walkable_area, 88.0, 1e-6);
    }
}

#[test]
fn walls_that_do_not_block_change_nothing() {
    let through = Room { walls_block: false, ..USUAL }.exposure_beyond(&[[-5.0, 5.0]], 0.01);
    assert_near(through, USUAL.exposure_beyond(&[], 0.1), 0.02);
}
