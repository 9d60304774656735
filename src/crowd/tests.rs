//! The order of the work and the width of the vectors must not show in the result.

use fearless_simd::Level;

use crate::scenario::Scenario;
use crate::simulation::{PlanRun, Run, Simulation};

/// Ten tiles by nine, in rows of different lengths and with gaps. Its groups cross, and one stands.
const RAGGED: &str = r#"Plan(version: 1, duration: 6, cell_size: 0.25, contagion: (strength: 0.3),
    layout: [
        Floor(shape: Polygon(points: [(0, 0), (40, 0), (40, 8), (24, 36), (13, 36), (8, 14), (0, 12)])),
        Wall(shape: Rect(from: (15, 7), to: (25, 17))),
        Zone(shape: Circle(center: (28, 8), radius: 3), quality: 0.6),
    ],
    exits: [(name: "east", shape: Rect(from: (39, 1), to: (40, 5))), (name: "north", shape: Rect(from: (16, 35), to: (20, 36)))],
    lines: [(name: "seam", from: (12, 0), to: (12, 12))],
    groups: [
        (name: "one", exits: ["east"], crowds: [(shape: Rect(from: (0, 0), to: (20, 30)), people: 500, spreaders: 9)]),
        (name: "other", exits: ["north"], free_speed: 1.0, crowds: [(shape: Rect(from: (14, 0), to: (38, 22)), people: 400)]),
        (name: "still", standing: true, crowds: [(shape: Circle(center: (8, 4), radius: 2), people: 8)]),
    ],
)"#;

/// Every plane of every block at the end, and what the line counted.
fn outcome(scheme: &str, threads: usize, prepare: impl Fn(&mut PlanRun) + Sync) -> (Vec<f32>, Vec<f64>) {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
        let mut scenario = Scenario::parse(RAGGED).unwrap();
        scenario.set("model.scheme", scheme).unwrap();
        let mut simulation = Simulation::new(&scenario).unwrap();
        let Run::Plan(run) = &mut simulation.run else { panic!("not a plan") };
        prepare(run);
        while run.outcome.is_none() {
            run.step();
        }
        let fields = (0..super::QUANTITIES).flat_map(|quantity| run.people.field(quantity).0);
        (fields.flat_map(|tile| tile.cells().to_vec()).collect(), run.meters.counters.iter().map(|c| c.total).collect())
    })
}

#[test]
fn strips_and_bands_of_any_size_give_the_same_bits() {
    for scheme in ["Upwind", "LaxFriedrichs"] {
        let whole = outcome(scheme, 1, |run| run.people.schedule.strip_width = 1000);
        assert!(whole.1.iter().any(|passed| passed.abs() > 30.0), "{:?}", whole.1);
        for (threads, width) in [(1, 1), (1, 2), (1, 3), (2, 1), (2, 4), (3, 2), (7, 5)] {
            let cut = outcome(scheme, threads, |run| run.people.schedule.strip_width = width);
            assert!(cut == whole, "{scheme} on {threads} threads in strips of {width}");
        }
    }
}

#[test]
fn every_set_of_vectors_that_this_processor_has_agrees_with_the_baseline() {
    let mut levels = vec![Some(Level::new())];
    #[cfg(target_arch = "x86_64")]
    levels.extend([Level::new().as_avx2().map(Level::Avx2), Level::new().as_sse4_2().map(Level::Sse4_2)]);
    let (baseline, _) = outcome("Upwind", 1, |run| run.level = Level::baseline());
    for level in levels.drain(..).flatten() {
        let (cells, _) = outcome("Upwind", 1, |run| run.level = level);
        let apart: f32 = cells.iter().zip(&baseline).map(|(a, b)| (a - b).abs()).sum();
        assert!(apart < 1e-3 * baseline.iter().sum::<f32>(), "{level:?} is {apart} people apart");
    }
}
