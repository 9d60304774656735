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
}

const USUAL: Room = Room { degrees: 0.0, cell_size: 0.25, radius: 1.0, walls_block: true };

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
            format!("Wall(shape: Stroke(points: [{}], width: {width})),", self.points(&ends.map(|y| [0.0, y])))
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
    ) {
        let room = Room { degrees, cell_size, radius, walls_block: true };
        prop_assert_eq!(room.exposure_beyond(&[[-5.0, 5.0]], width), 0.0);
    }
}

#[test]
fn a_wall_with_a_door_removes_at_least_half() {
    for degrees in [0.0, 20.0, 45.0] {
        let room = Room { degrees, ..USUAL };
        let open = room.exposure_beyond(&[], 0.1);
        for door in [0.0, 3.0] {
            let through = room.exposure_beyond(&[[-5.0, door - 0.55], [door + 0.55, 5.0]], 0.1);
            println!("turned by {degrees}°, a 1 m door at {door}: {:.0}% removed", 100.0 * (1.0 - through / open));
            assert!(through > 0.0 && through < 0.5 * open);
        }
    }
}

/// Paths with one corner leave a turned room sooner, so distant people weigh less in it. The manual states this limit.
#[test]
fn turning_a_room_changes_exposure_by_less_than_fifteen_percent() {
    let square = USUAL.exposure_beyond(&[], 0.1);
    for degrees in [10.0, 30.0, 45.0, 90.0] {
        let turned = Room { degrees, ..USUAL }.exposure_beyond(&[], 0.1);
        println!("turned by {degrees}°: {:+.1}%", 100.0 * (turned / square - 1.0));
        assert_near(turned, square, 0.15);
    }
}

#[test]
fn walls_that_do_not_block_change_nothing() {
    let through = Room { walls_block: false, ..USUAL }.exposure_beyond(&[[-5.0, 5.0]], 0.01);
    assert_near(through, USUAL.exposure_beyond(&[], 0.1), 0.02);
}
