//! Convergence, symmetry and reproducibility.

use throng::{Scenario, Simulation};

use crate::common::{assert_near, results, shipped};
use crate::plans::{egress, plan, turned};

/// A thin crowd walks freely, so its profile along a corridor, here a hat, only moves. Gives the L1 error.
fn transport_error(scheme: &str, cell: f64) -> f64 {
    let layer = |n: u32| {
        let half = (f64::from(n) + 0.5) / 16.0;
        format!(
            "(shape: Rect(from: ({}, 0), to: ({}, 1)), people: {})",
            16.0 - half,
            16.0 + half,
            2.0 * half * 0.052 / 160.0
        )
    };
    let mut scenario = plan(
        &format!("cell_size: {cell}, model: (scheme: {scheme}, routing: Shortest, free_speed: 1, individuals: false),"),
        "Floor(shape: Rect(from: (0, 0), to: (40, 1)))",
        "Rect(from: (40, 0), to: (41, 1))",
        "Rect(from: (6, 0), to: (26, 1))",
        0.5,
    );
    // The hat is a stack of ever shorter crowds.
    scenario.set("groups.0.crowds", &format!("[{}]", (0..160).map(layer).collect::<Vec<_>>().join(", "))).unwrap();
    let mut simulation = Simulation::new(&scenario).unwrap();
    simulation.run_until(4.0);
    let snapshot = simulation.snapshot();
    let columns = snapshot.cells[0];
    let error = |column: usize| {
        let exact = 0.052 * (1.0 - ((column as f64 + 0.5) * cell - 16.0 - simulation.time()).abs() / 10.0).max(0.0);
        let per_metre = f64::from(snapshot.density[column..].iter().step_by(columns).sum::<f32>()) * cell;
        (per_metre - exact).abs() * cell
    };
    (0..columns).map(error).sum()
}

#[test]
fn transport_converges_at_first_order_or_better() {
    let [smeared, sharp] = ["LaxFriedrichs", "Upwind"].map(|s| [0.25, 0.125, 0.0625].map(|dx| transport_error(s, dx)));
    for errors in [smeared, sharp] {
        assert!(errors.windows(2).all(|pair| (pair[0] / pair[1]).log2() > 0.9), "{errors:?}");
    }
    assert!(sharp[0] < smeared[2], "{sharp:?} against {smeared:?}");
}

/// A room with no symmetry of its own, mirrored in x or not, and then turned.
fn lopsided_room(model: &str, mirror: f64, degrees: f64) -> Scenario {
    let shape = |corners: &[[f64; 2]]| {
        let corners: Vec<[f64; 2]> = corners.iter().map(|[x, y]| [x * mirror, *y]).collect();
        format!("Polygon(points: {})", turned(&corners, degrees))
    };
    let floor = shape(&[[0.0, 0.0], [11.0, 0.0], [11.0, 8.3], [2.2, 7.1], [0.0, 4.0]]);
    plan(
        &format!("cell_size: 0.25, duration: 200, model: ({model}),"),
        &format!("Floor(shape: {floor}), Wall(shape: {})", shape(&[[6.1, 3.2], [7.3, 3.6], [6.7, 4.9]])),
        &shape(&[[11.0, 1.1], [12.0, 1.1], [12.0, 2.8], [11.0, 2.8]]),
        &shape(&[[0.5, 0.5], [5.0, 0.5], [5.0, 6.0], [2.0, 5.0]]),
        60.0,
    )
}

#[test]
fn a_mirrored_or_quarter_turned_room_gives_the_same_result() {
    for model in ["", "routing: Shortest, stress: 0.9", "scheme: LaxFriedrichs, routing: Straight"] {
        let time = |mirror: f64, degrees: f64| egress(&lopsided_room(model, mirror, degrees));
        let plain = time(1.0, 0.0);
        assert_near(time(-1.0, 0.0), plain, 1e-3);
        assert_near(time(1.0, 180.0), plain, 1e-3);
        // A quarter turn swaps the order of the two sweeps.
        assert_near(time(1.0, 90.0), plain, 0.01);
    }
}

#[test]
fn a_symmetric_room_empties_evenly() {
    for routing in ["Quickest", "Shortest", "Straight"] {
        // An odd number of columns puts cells on the line from which both exits are equally far.
        let mut simulation = crate::common::start(&format!(
            r#"Plan(version: 1, cell_size: 0.25, duration: 60, model: (routing: {routing}),
                layout: [Floor(shape: Rect(from: (0, 0), to: (10.25, 6)))],
                exits: [(name: "west", shape: Rect(from: (-1, 2), to: (0, 4))),
                    (name: "east", shape: Rect(from: (10.25, 2), to: (11.25, 4)))],
                groups: [(name: "all", crowds: [(shape: Rect(from: (2, 1), to: (8.25, 5)), people: 70, heading: 90)])])"#
        ));
        simulation.run_until(f64::INFINITY);
        let [west, east] = ["west", "east"].map(|exit| simulation.summary().exit(exit).unwrap().people);
        assert!(west + east > 69.0, "{routing}: {west} and {east}");
        assert_near(west, east, 1e-3);
    }
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let crowd = ("groups.0.crowds.0.shape", "Rect(from: (-120, -20), to: (120, 60))");
    let scenario = shipped(
        "paper/hobby_2c.ron",
        &[&crate::plans::OUR_SCHEME[..], &[crowd, ("groups.0.crowds.0.spreaders", "3"), ("cell_size", "0.3")]].concat(),
    );
    let [one, two, five] = [1, 2, 5].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let mut simulation = Simulation::new(&scenario).unwrap();
            simulation.run_until(7.0);
            (results(&simulation), simulation.snapshot())
        })
    });
    assert!(one == two && one == five);
}

#[test]
fn the_widest_vectors_agree_with_the_baseline() {
    for model in ["", "scheme: LaxFriedrichs, routing: Straight", "speed_law: Weidmann"] {
        let mut scenario = lopsided_room(model, 1.0, 0.0);
        scenario.set("groups.0.crowds.0.spreaders", "2").unwrap();
        let widest = Simulation::new(&scenario).unwrap();
        let [baseline, widest] = [widest.clone().with_baseline_vectors(), widest].map(|mut simulation| {
            simulation.run_until(1.0);
            let early = simulation.snapshot().density;
            simulation.run_until(f64::INFINITY);
            (early, simulation.summary())
        });
        // They round differently, since only some fuse a product with a sum.
        let apart = baseline.0.iter().zip(&widest.0).fold(0.0, |most: f32, (a, b)| most.max((a - b).abs()));
        assert!(apart < 1e-3, "{model}: {apart} per m²");
        assert_near(baseline.1.egress_time.unwrap(), widest.1.egress_time.unwrap(), 1e-3);
        assert_near(baseline.1.mean_exposure, widest.1.mean_exposure, 1e-3);
    }
}
