//! Edits in the past.

use std::sync::Arc;

use super::harness::Window;
use crate::app::commands::command::Command;
use crate::app::solver::lane::Lane;
use crate::runner::Simulation;
use crate::scenario::{Change, Content, Event, Plan, builtin};

const EDITS: [&str; 6] = [
    "Strength(2)",
    "Stress(0.9)",
    "Add(Wall(shape: Rect(from: (14, 9), to: (15, 11))))",
    "Add(Wall(shape: Rect(from: (18, 2), to: (19, 7))))",
    r#"AddCrowd(group: "all", crowd: (shape: Rect(from: (20, 1), to: (22, 3)), people: 5))"#,
    r#"AddCrowd(group: "all", crowd: (shape: Rect(from: (20, 8), to: (22, 10)), people: 7))"#,
];

fn room() -> Plan {
    let Content::Plan(mut plan) = builtin::open("rooms/two_exits.ron").unwrap().content else { panic!("a plan") };
    plan.cell_size = Some(0.5);
    plan.groups[0].name = "all".into();
    plan.groups[0].crowds[0].spreaders = 5.0;
    plan
}

/// The same edits as events in a file are the reference.
#[test]
fn an_edit_in_the_past_ends_as_if_both_had_been_made_in_order() {
    let changes = EDITS.map(|text| crate::scenario::read::value::<Change>(text).ok().unwrap());
    let pairs = changes.iter().flat_map(|late| changes.iter().map(move |early| (early, late)));
    for (early, late) in pairs.filter(|(early, late)| early != late) {
        let mut plan = room();
        let mut lane = Lane::new(&Arc::new(Content::Plan(plan.clone()))).unwrap();
        let start = lane.clone();
        let mut events = Vec::new();
        let play_to = |lane: &mut Lane, time: f64| {
            while lane.simulation.is_before(time) {
                lane.step();
            }
        };
        for (time, change) in [(6.0, late), (4.0, early)] {
            play_to(&mut lane, time);
            change.apply_to_plan(&mut plan).unwrap();
            lane.follow(&Arc::new(Content::Plan(plan.clone()))).unwrap();
            events.push(Event::after(lane.simulation.time(), Change::clone(change)));
            lane.rewind(&start);
        }
        play_to(&mut lane, 9.0);
        let mut reference = Simulation::draft(&Content::Plan(Plan { events, ..room() })).0.unwrap();
        reference.run_until(9.0);
        let [got, expected] = [&lane.simulation, &reference].map(Simulation::summary);
        assert_eq!(
            (got.people, got.mean_exposure),
            (expected.people, expected.mean_exposure),
            "{early:?} before {late:?}"
        );
        assert_eq!(**lane.simulation.plan_run().unwrap().plan(), plan);
    }
}

#[test]
fn a_wall_drawn_in_the_past_leaves_a_later_change_at_its_time_and_the_old_curve_as_a_ghost() {
    let mut window = Window::on("rooms/two_exits.ron");
    let strength = |window: &Window| window.desk().run.floor(0).unwrap().plan.contagion.strength;
    let usual = strength(&window);
    window.seek(12.0);
    window.give(Command::Mend(Change::Strength(3.0)));
    window.wait_for("the outlook", |window| strength(window) == 3.0 && window.desk().run.outlooks[0].now.is_some());
    let old = window.desk().run.outlooks[0].now.clone().unwrap().series;
    window.seek(8.0);
    window.draw(&[(16.0, 11.0), (16.0, 7.0)]);
    window.catch_up();
    assert!(strength(&window) == usual && window.shows("Your change comes later"));
    assert!(window.shows("before the edit") && window.desk().run.ghosts[0].series == old);
    window.seek(11.5);
    assert_eq!(strength(&window), usual);
    window.seek(12.5);
    assert_eq!(strength(&window), 3.0);
}
