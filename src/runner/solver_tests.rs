//! The order of the work and the width of the vectors must not show in the result.

use fearless_simd::Level;

use crate::crowd::Carried;
use crate::floor::Tile;
use crate::floor::vectors::Vectors;
use crate::runner::Simulation;
use crate::scenario::Scenario;
use crate::simulation::{PlanRun, Run};

/// Ten tiles by nine, in rows of different lengths and with gaps. Its groups cross, and one stands.
const RAGGED: &str = r#"Plan(version: 1, duration: 6, cell_size: 0.25, contagion: (strength: 0.3),
    layout: [
        Floor(shape: Polygon(points: [(0, 0), (40, 0), (40, 8), (24, 36), (13, 36), (8, 14), (0, 12)])),
        Wall(shape: Rect(from: (15, 7), to: (25, 17))),
        Zone(shape: Circle(center: (28, 8), radius: 3), quality: 0.6),
    ],
    exits: [(name: "east", shape: Rect(from: (39, 1), to: (40, 5))), (name: "north", shape: Rect(from: (16, 35), to: (20, 36)))],
    alarms: [ALARMS],
    lines: [(name: "seam", from: (12, 0), to: (12, 12))],
    groups: [
        (name: "one", exits: ["east"], crowds: [(shape: Rect(from: (0, 0), to: (20, 30)), people: 500, spreaders: 9)]),
        (name: "other", exits: ["north"], free_speed: 1.0, crowds: [(shape: Rect(from: (14, 0), to: (38, 22)), people: 400)]),
        (name: "still", standing: true, crowds: [(shape: Circle(center: (8, 4), radius: 2), people: 8)]),
    ],
)"#;

const BANG: &str = r#"(name: "bang", shape: Circle(center: (12, 8), radius: 5))"#;

/// The people and all that they carry in each cell at the end, and what the line counted.
fn outcome(
    (scheme, alarms): (&str, &str),
    threads: usize,
    prepare: impl Fn(&mut PlanRun) + Sync,
) -> (Vec<f32>, Vec<f64>) {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
        let mut scenario = Scenario::parse(&RAGGED.replace("ALARMS", alarms)).unwrap();
        scenario.set("model.scheme", scheme).unwrap();
        let mut simulation = Simulation::new(&scenario).unwrap();
        let Run::Plan(run) = &mut simulation.run else { panic!("not a plan") };
        prepare(run);
        while run.outcome().is_none() {
            run.step(|_| {});
        }
        let people = run.people();
        let mut fields = vec![vec![Tile::ZERO; people.carried().planes()]; people.tiles.len()];
        for (tile, block) in people.blocks() {
            (0..).zip(&mut fields[tile]).for_each(|(place, sum)| *sum = sum.zip(&block.summed(place), |a, b| a + b));
        }
        let cells = fields.iter().flatten().flat_map(|tile| tile.cells().to_vec()).collect();
        (cells, vec![simulation.summary().line("seam").unwrap().people])
    })
}

#[test]
fn strips_and_bands_of_any_size_give_the_same_bits() {
    for scheme in [("Upwind", ""), ("LaxFriedrichs", ""), ("Upwind", BANG)] {
        let whole = outcome(scheme, 1, |run| {
            run.people_mut().cut_work(1000, 0);
        });
        assert!(whole.1.iter().any(|passed| passed.abs() > 30.0), "{:?}", whole.1);
        let pipelined = [(1, 1), (1, 2), (1, 3), (2, 1), (2, 4), (3, 2), (7, 5)].map(|cut| (cut, 0));
        for ((threads, width), cached) in
            pipelined.into_iter().chain([((1, 1000), 1000), ((2, 1000), 1000), ((3, 2), 1000)])
        {
            let cut = outcome(scheme, threads, |run| {
                run.people_mut().cut_work(width, cached);
            });
            assert!(cut == whole, "{scheme:?} on {threads} threads in strips of {width}, with {cached} in the cache");
        }
    }
}

#[test]
fn every_set_of_vectors_that_this_processor_has_agrees_with_the_baseline() {
    for setting in [("Upwind", ""), ("Upwind", BANG)] {
        let (baseline, _) = outcome(setting, 1, |run| run.use_vectors(Level::baseline()));
        for level in Vectors::ALL.into_iter().filter_map(Vectors::level) {
            let (cells, _) = outcome(setting, 1, |run| run.use_vectors(level));
            let apart: f32 = cells.iter().zip(&baseline).map(|(a, b)| (a - b).abs()).sum();
            assert!(apart < 1e-3 * baseline.iter().sum::<f32>(), "{level:?} is {apart} people apart");
        }
    }
}

/// Tiles that a step works on, after so many seconds.
fn awake_at(time: f64, text: &str) -> (usize, Simulation) {
    let mut simulation = Simulation::new(&Scenario::parse(text).unwrap()).unwrap();
    simulation.run_until(time);
    (simulation.plan_run().unwrap().people().awake_tiles(), simulation)
}

#[test]
fn those_who_stand_keep_no_tile_awake_and_a_tile_sleeps_again_once_a_crowd_has_passed() {
    let corridor = |more: &str| {
        format!(
            r#"Plan(version: 1, cell_size: 0.5, layout: [Floor(shape: Rect(from: (0, 0), to: (400, 8)))],
                exits: [(name: "end", shape: Rect(from: (399, 0), to: (400, 8)))],
                groups: [(name: "all", {more} crowds: [(shape: Rect(from: (0, 0), to: (6, 8)), people: 30)])])"#
        )
    };
    assert_eq!(awake_at(20.0, &corridor("delay: Fixed(seconds: 30),")).0, 0);
    for time in [30.0, 100.0, 250.0] {
        let (awake, simulation) = awake_at(time, &corridor(""));
        assert!((1..=10).contains(&awake), "{awake} of 50 tiles at {time} s");
        assert!((simulation.summary().people.inside - 30.0).abs() < 1e-4);
    }
}

#[test]
fn a_trickle_takes_as_long_over_its_way_as_a_stream_does() {
    for exit in ["(58, 0), to: (60, 4)", "(0, 58), to: (4, 60)", "(57, 57), to: (60, 60)"] {
        let seconds_inside = |per_minute: f64| {
            let text = format!(
                r#"Plan(version: 1, cell_size: 0.5, model: (individuals: false),
                    layout: [Floor(shape: Rect(from: (0, 0), to: (60, 60)))],
                    exits: [(name: "out", shape: Rect(from: {exit}))],
                    groups: [(name: "all", sources: [(shape: Rect(from: (0, 0), to: (6, 6)), people: {}, duration: 600)])])"#,
                10.0 * per_minute
            );
            // By Little's law.
            awake_at(200.0, &text).1.summary().people.inside / per_minute * 60.0
        };
        let stream = seconds_inside(10.0);
        for trickle in [0.001, 0.1, 3.0].map(seconds_inside) {
            assert!((trickle / stream - 1.0).abs() < 0.02, "{trickle} s for {stream} s to {exit}");
        }
    }
}

#[test]
fn next_to_nobody_still_gets_out_and_never_through_a_wall() {
    let text = r#"Plan(version: 1, cell_size: 0.5, duration: 150,
        layout: [Floor(shape: Rect(from: (0, 0), to: (80, 8))), Wall(shape: Rect(from: (0, 3.99), to: (70, 4.01)))],
        exits: [(name: "end", shape: Rect(from: (79, 0), to: (80, 8)))], lines: [(name: "south", from: (60, 0), to: (60, 4))],
        events: [(at: 149, change: Stress(0.4))],
        groups: [(name: "all", crowds: [(shape: Rect(from: (0, 0), to: (6, 3)), people: 0.001),
                                        (shape: Rect(from: (0, 5), to: (12, 8)), people: 40)])])"#;
    let summary = awake_at(150.0, text).1.summary();
    assert!((summary.line("south").unwrap().people - 0.001).abs() < 1e-6, "{summary:?}");
    assert!(summary.people.inside < 1e-6);
}

#[test]
fn a_carried_scalar_far_above_one_a_person_is_kept_through_walking_waiting_and_a_new_wall() {
    let text = r#"Plan(version: 1, contagion: (strength: 0), layout: [Floor(shape: Rect(from: (0, 0), to: (40, 6)))],
        exits: [(name: "end", shape: Rect(from: (40, 0), to: (41, 6)))], stops: [(name: "bar", shape: Rect(from: (9, 0), to: (14, 6)))],
        groups: [(name: "all", via: [(stop: "bar", wait: 4)], crowds: [(shape: Rect(from: (0, 0), to: (6, 6)), people: 40, spreaders: 40)])])"#;
    let mut simulation = awake_at(0.0, text).1;
    let Run::Plan(run) = &mut simulation.run else { panic!("not a plan") };
    for block in run.people_mut().tiles.iter_mut().flat_map(|tile| &mut tile.blocks) {
        let (people, [carried]) = block.with_carried_mut([Carried::Spreaders]).unwrap();
        *carried = people.map(|heading| heading.map(|count| 50.0 * count));
    }
    simulation.run_until(8.0);
    simulation.apply(&"Add(Wall(shape: Rect(from: (9, 0), to: (11, 3))))".parse().unwrap()).unwrap();
    simulation.run_until(20.0);
    let all = simulation.plan_run().unwrap().count_groups()[0];
    assert!((all.people - 40.0).abs() < 1e-3 && (all[Carried::Spreaders] - 2000.0).abs() < 0.1, "{all:?}");
}
