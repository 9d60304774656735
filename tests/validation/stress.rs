//! What ε does, over its whole range.

use crate::common::{Series, assert_near, shipped};
use crate::plans::{egress, plan, rectangle, summary};

fn floors(rectangles: &[[f64; 4]]) -> String {
    rectangles.iter().map(|corners| format!("Floor(shape: {}),", rectangle(*corners, 0.0))).collect()
}

#[test]
fn a_queue_stands_closer_with_every_step_of_stress() {
    let queue = |stress: f64| {
        let series = Series::of(&shipped("validation/queue.ron", &[("model.stress", &stress.to_string())]));
        series.mean("density:queue", series.time_of("left", 30.0)..=series.time_of("left", 70.0))
    };
    let densities = [0.0, 0.2, 0.4, 0.6, 0.8, 1.0].map(queue);
    let [calm, _, usual, _, _, stressed] = densities;
    assert!((1.2..2.5).contains(&calm) && (2.2..3.4).contains(&usual) && stressed >= 4.5, "{densities:?}");
    assert!(densities.windows(2).all(|pair| pair[1] > pair[0] + 0.2), "{densities:?}");
}

#[test]
fn stress_herds_people_to_the_near_exit_and_does_so_smoothly() {
    let ends = ["0", "0.2", "0.4", "0.6", "0.8", "0.95", "1"]
        .map(|stress| summary(&shipped("rooms/two_exits.ron", &[("model.stress", stress)])));
    let times = ends.each_ref().map(|end| end.egress_time.unwrap());
    let far = ends.each_ref().map(|end| end.exit("far").unwrap().people);
    assert!(times[6] >= 1.25 * times[0] && times[6] < 1.1 * times[5], "{times:?}");
    assert!(times.windows(2).all(|pair| (pair[0]..1.15 * pair[0]).contains(&pair[1])), "{times:?}");
    assert!(far.windows(2).all(|pair| pair[1] < pair[0]), "{far:?}");
}

#[test]
fn a_crowd_at_one_door_is_denser_under_stress_and_a_little_faster() {
    let [calm, stressed] = ["0", "1"].map(|e| shipped("rooms/stress_at_a_door.ron", &[("model.stress", e)]));
    // Motivated people passed a gate up to a quarter faster.
    assert!((1.0..1.25).contains(&(egress(&calm) / egress(&stressed))));
    assert!(summary(&stressed).peak_density > summary(&calm).peak_density + 1.0);
}

#[test]
fn a_wide_door_is_used_across_its_width_from_any_side() {
    let layout = floors(&[[0.0, 0.0, 40.0, 12.0], [18.0, 12.0, 22.0, 12.4], [14.0, 12.4, 26.0, 15.0]]);
    let exit = rectangle([14.0, 15.0, 26.0, 16.0], 0.0);
    let mut flows = Vec::new();
    for routing in ["Quickest", "Shortest"] {
        for stress in [0.0, 0.4, 0.8, 1.0] {
            for crowd in [[0.0, 0.0, 14.0, 12.0], [13.0, 0.0, 27.0, 12.0], [26.0, 0.0, 40.0, 12.0]] {
                let settings = format!("model: (stress: {stress}, routing: {routing}),");
                let scenario = plan(&settings, &layout, &exit, &rectangle(crowd, 0.0), 450.0);
                flows.push(summary(&scenario).exit("out").unwrap().flow);
            }
        }
    }
    let best = flows.iter().copied().fold(0.0, f64::max);
    assert!(flows.iter().all(|flow| *flow >= 0.7 * best), "{flows:?}");
}

#[test]
fn a_dense_crowd_that_walks_along_the_grid_forms_no_streaks() {
    let layout = floors(&[[0.0, 0.0, 60.0, 8.0]]);
    let exit = rectangle([60.0, 0.0, 61.0, 8.0], 0.0);
    for (stress, density) in [0.0, 0.4, 1.0].into_iter().flat_map(|e| [1.0, 2.0, 3.5].map(|density| (e, density))) {
        let crowd = rectangle([0.0, 0.0, 30.0, 8.0], 0.0);
        let mut scenario = plan(&format!("model: (stress: {stress}),"), &layout, &exit, &crowd, 240.0 * density);
        // One more person, whom streaks could grow from.
        let crowds = format!(
            "[(shape: {crowd}, people: {}), (shape: Circle(center: (15, 3), radius: 0.6), people: 1)]",
            240.0 * density
        );
        scenario.set("groups.0.crowds", &crowds).unwrap();
        let mut simulation = throng::Simulation::new(&scenario).unwrap();
        simulation.run_until(20.0);
        let snapshot = simulation.snapshot();
        let rows = snapshot.density.chunks(snapshot.cells[0]).map(|row| f64::from(row.iter().sum::<f32>()));
        let rows: Vec<f64> = rows.collect();
        for three in rows.windows(3) {
            assert_near(three[1], (three[0] + three[2]) / 2.0, 0.01);
        }
    }
}
