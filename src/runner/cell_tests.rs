//! What a pinned cell shows, against the paper's equations as they are printed. And the layers that show the model.

#[path = "../../tests/solver/crowded_room.rs"]
mod crowded_room;
#[path = "../../tests/solver/transcription.rs"]
mod transcription;

use self::crowded_room::{MAX_DENSITY, crowded_plan, crowded_room};
use self::transcription::{REFERENCE_LENGTH, cells, center, to_exit, to_wall};
use super::Simulation;
use crate::floor::Field;
use crate::scenario::{Content, Point, Scenario, StressEffect, builtin, point};
use crate::simulation::Quantity;

#[test]
fn a_pinned_cell_has_the_numbers_of_the_printed_equations() {
    for stress in [0.0, 0.3, 0.5, 1.0] {
        let (mut room, mut run) =
            (crowded_room(stress), Simulation::new(&Scenario::parse(&crowded_plan(stress)).unwrap()).unwrap());
        for _ in 0..3 {
            room.step();
            run.step();
        }
        for place @ [column, row] in cells().step_by(7) {
            let at = center(place);
            let cell = run.plan_run().unwrap().cell(0, point(at[0], at[1])).unwrap();
            let near = |what: &str, found: f64, printed: f64| {
                assert!((found - printed).abs() < 3e-5, "{what} in {place:?} at ε = {stress}: {found} for {printed}");
            };
            let weighted = |what: &str, (way, weight): (Point, f64), (printed, distance): ([f64; 2], f64)| {
                (0..2).for_each(|axis| {
                    near(what, way[axis] * weight, printed[axis] * (1.0 - distance / REFERENCE_LENGTH))
                });
            };
            weighted("u_E", cell.to_exit, to_exit(at));
            near("μ", cell.games.interaction_rate.into(), 1.0 - room.rho(place));
            for h in 0..8 {
                near("f", cell.headings[h].into(), room.f[column][row][h] * MAX_DENSITY);
                weighted("u_W", cell.along_wall[h], to_wall(at, h));
                let sum = (cell.to_exit.0 * cell.to_exit.1 + cell.along_wall[h].0 * cell.along_wall[h].1).unit();
                near("u_G", cell.games.preferred[h].distance(sum), 0.0);
                let to_room = room.to_room(place, h);
                for (turn, share) in (7..).zip(cell.games.to_room[h]) {
                    near("u_C", share.into(), f64::from(to_room.contains(&((h + turn) % 8))) / to_room.len() as f64);
                }
                for (side, to) in [(0, (h + 1) % 8), (1, (h + 7) % 8)] {
                    near("A", cell.games.table_a[h][side].into(), room.table_a(place, h)[to]);
                    (0..8)
                        .for_each(|k| near("B", cell.games.table_b[h][k][side].into(), room.table_b(place, h, k)[to]));
                }
            }
        }
    }
}

#[test]
fn the_headings_and_the_groups_add_up_to_the_density_and_a_route_costs_its_walk() {
    let text = |people: u32| {
        format!(
            r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (40, 10)))],
            exits: [(name: "east", shape: Rect(from: (40, 0), to: (41, 10))), (name: "west", shape: Rect(from: (-1, 0), to: (0, 10)))],
            groups: [(name: "a", exits: ["east"], crowds: [(shape: Rect(from: (4, 0), to: (12, 10)), people: {people})]),
                (name: "b", exits: ["west"], crowds: [(shape: Rect(from: (16, 0), to: (24, 10)), people: {people})])])"#
        )
    };
    for people in [3, 200] {
        let mut simulation = Simulation::new(&Scenario::parse(&text(people)).unwrap()).unwrap();
        simulation.run_until(1.0);
        let run = simulation.plan_run().unwrap();
        let heads = |field: Field| field.0.iter().map(|tile| tile.sum()).sum::<f64>() / 16.0;
        let by_heading = [0, 1, 2, 3, 4, 5, 6, 7].map(|heading| heads(run.field(Quantity::Heading(heading))));
        let (all, each) = (by_heading.iter().sum::<f64>(), f64::from(people));
        assert!((all / each - 2.0).abs() < 0.01 && by_heading[0].min(by_heading[4]) > 0.6 * each, "{by_heading:?}");
        (0..2).for_each(|group| assert!((heads(run.field(Quantity::Group(group))) / each - 1.0).abs() < 0.01));
        let cell = run.floor().cell_seen_from(point(30.1, 5.1)).unwrap();
        assert!((run.field(Quantity::Cost(0))[cell] - 9.9 / 1.34).abs() < 0.3 && run.bearings(0)[0][cell] > 0.99);
        let fastest = run.field(Quantity::Speed).0.iter().map(|tile| tile.max()).fold(0.0, f32::max);
        assert!((1.1..1.7).contains(&fastest), "{fastest}");
    }
}

#[test]
fn a_stressed_crowd_whose_every_effect_is_kept_calm_is_a_calm_crowd() {
    for name in ["rooms/two_exits.ron", "rooms/shared_door.ron", "rooms/kiosk.ron", "gallery/two_level_terminal.ron"] {
        let end = |stress: f64, calm_in: &[StressEffect]| {
            let Content::Plan(mut plan) = builtin::open(name).unwrap().content else { panic!("a plan") };
            (plan.model.stress, plan.model.calm_in) = (stress, calm_in.to_vec());
            let mut run = Simulation::of_sound(&Content::Plan(plan)).unwrap();
            run.run_until(40.0);
            run.snapshot().density
        };
        assert!(end(1.0, &StressEffect::ALL) == end(0.0, &[]), "{name}");
    }
}
