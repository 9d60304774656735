//! Drawing a building, and changing its storeys under a crowd.

use egui::{Key, Modifiers};

use super::harness::{HALL, Window};
use crate::app::commands::command::Command;
use crate::app::editor::object::Object;
use crate::app::editor::storeys::StoreyEdit;
use crate::app::state::standpoint::{put_back, seen_from};
use crate::scenario::{Content, Plan, State, builtin, point};

const TERMINAL: &str = "gallery/two_level_terminal.ron";
const TWO_STOREYS: &str = r#"Plan(
    version: 1,
    layout: [Floor(shape: Rect(from: (0, 0), to: (20, 10)))],
    storeys: [(name: "first", height: 3, layout: [Floor(shape: Rect(from: (0, 0), to: (20, 10)))])],
    stairs: [(name: "stair 1", lower: "ground", upper: "first", points: [(4, 2), (10, 2)], width: 1.5)],
    exits: [(name: "out", shape: Rect(from: (-1, 4), to: (0, 8)))],
    groups: [(name: "all", crowds: [(shape: Rect(from: (12, 1), to: (19, 9)), people: 40, storey: "first")])],
)"#;

impl Window {
    fn building(&self) -> &Plan {
        self.desk().work.building().unwrap()
    }

    fn storeys(&self) -> Vec<(&str, f64)> {
        let plan = self.building();
        plan.lowest_first().into_iter().map(|storey| (&**plan.storey_name(storey), plan.height(storey))).collect()
    }

    fn everyone(&self) -> f64 {
        let people = self.desk().run.report.panes[0].summary.people;
        people.inside + people.left
    }
}

fn buildings() -> Vec<Plan> {
    let plan =
        |path: &str| if let Content::Plan(plan) = builtin::open(path).unwrap().content { plan } else { panic!() };
    [TERMINAL, "gallery/metro_station.ron", "gallery/office_tower.ron"].map(plan).into()
}

#[test]
fn seen_from_each_storey_a_plan_shows_each_thing_once_and_is_put_back_whole() {
    for plan in buildings() {
        let mut found = 0;
        for storey in 0..plan.storey_count() {
            let seen = seen_from(&plan, storey);
            assert_eq!(put_back(&seen, storey, &plan), plan);
            let is_placed = |object: &&Object| {
                !matches!(object, Object::Group(_) | Object::Item(_)) && object.connector(&seen).is_none()
            };
            found += Object::all(&seen).iter().filter(is_placed).count();
        }
        assert_eq!(found, plan.clone().placings().len());
    }
}

#[test]
fn any_two_edits_of_the_list_of_storeys_leave_a_sound_plan() {
    let edits = [
        StoreyEdit::Add { is_on_top: true },
        StoreyEdit::Add { is_on_top: false },
        StoreyEdit::Repeat(2),
        StoreyEdit::Rename("other".into()),
        StoreyEdit::Move { is_up: true },
        StoreyEdit::Move { is_up: false },
        StoreyEdit::Delete,
    ];
    for original in buildings() {
        for storey in 0..original.storey_count().min(3) {
            for pair in edits.iter().flat_map(|first| edits.iter().map(move |second| [first, second])) {
                let mut plan = original.clone();
                pair.iter().fold(storey, |storey, edit| edit.apply(&mut plan, storey).unwrap());
                let problems = Content::Plan(plan).problems();
                assert!(problems.is_empty(), "{pair:?} on {storey} of {}: {problems:?}", original.name);
            }
        }
    }
}

#[test]
fn tools_draw_on_the_storey_in_hand_and_join_it_to_the_next() {
    let mut window = Window::on(HALL);
    let below = window.building().clone();
    window.click("Add a storey");
    window.catch_up();
    window.key(Key::F);
    window.draw(&[(0.0, 0.0), (24.0, 12.0)]);
    window.key(Key::Q);
    window.draw(&[(20.0, 1.0), (22.0, 3.0)]);
    for (key, places) in [
        (Key::S, [(20.0, 10.0), (13.0, 10.0)]),
        (Key::E, [(20.0, 7.0), (13.0, 7.0)]),
        (Key::L, [(5.0, 8.0), (7.0, 10.0)]),
    ] {
        window.key_with(Modifiers::SHIFT, key);
        window.draw(&places);
    }
    window.catch_up();
    let plan = window.building();
    assert_eq!((&plan.layout, &plan.exits, &plan.groups), (&below.layout, &below.exits, &below.groups));
    assert_eq!(plan.stops.iter().map(|stop| stop.storey.as_deref()).collect::<Vec<_>>(), [None, Some("level 1")]);
    assert_eq!(
        (plan.storeys[0].layout.len(), &*plan.stairs[0].upper, &*plan.escalators[0].to),
        (1, "level 1", "ground")
    );
    assert_eq!([plan.stairs[0].points[0], plan.escalators[0].points[0]], [point(13.0, 10.0), point(20.0, 7.0)]);
    assert!(window.shows("Lift: lift 1") && !window.shows("Exit: exit 1"));
    window.click("Storey ground");
    assert!(window.shows("Lift: lift 1") && window.shows("Exit: exit 1") && !window.shows("Stop: stop 1"));
    (0..6).for_each(|_| window.give(Command::Undo));
    assert_eq!(*window.building(), below);
}

#[test]
fn a_click_on_either_storey_closes_an_escalator_and_its_queue_goes_to_the_stair() {
    for (arrangement, pane, storey) in [(Key::Num2, 0, 1), (Key::Num2, 1, 0), (Key::Num3, 0, 0)] {
        let mut window = Window::on(TERMINAL);
        window.key_with(Modifiers::COMMAND, arrangement);
        window.seek(40.0);
        window.key(Key::D);
        window.draw_in(pane, &[(20.0, 6.0)]);
        window.catch_up();
        assert_eq!((window.building().escalators[0].state, window.desk().work.storey()), (State::Closed, storey));
        let [before, after] = [70.0, 110.0].map(|time| {
            window.seek(time);
            ["up", "stair"].map(|name| window.desk().run.report.panes[0].summary.connector(name).unwrap().people)
        });
        assert!(after[0] - before[0] < 0.1 && after[1] - before[1] > 50.0, "{before:?} {after:?}");
    }
}

#[test]
fn a_storey_is_repeated_with_its_stair_and_its_people_and_all_get_out() {
    let mut window = Window::on(TWO_STOREYS);
    window.click("Storey first, 40 people");
    window.click("Repeat");
    assert_eq!((window.storeys()[11], window.building().stairs.len()), (("level 11", 33.0), 11));
    window.wait_for("the end", |window| {
        let expected = &window.desk().run.outlooks[0].now;
        expected.as_ref().is_some_and(|end| end.summary.egress_time.is_some() && end.summary.people.left > 439.0)
    });
    window.give(Command::Undo);
    assert_eq!(window.storeys(), [("ground", 0.0), ("first", 3.0)]);
}

#[test]
fn storeys_are_renamed_reordered_and_deleted_with_people_on_the_stair() {
    let mut window = Window::on(TWO_STOREYS);
    window.seek(12.0);
    window.key_with(Modifiers::COMMAND, Key::ArrowUp);
    window.enter("Called", "roof");
    window.enter("Storey's height", "5");
    window.catch_up();
    assert_eq!(window.storeys(), [("ground", 0.0), ("roof", 5.0)]);
    assert!((window.everyone() - 40.0).abs() < 0.01 && window.desk().run.report.time > 11.0);
    window.click("Move this storey down");
    window.catch_up();
    assert_eq!(window.storeys(), [("roof", -5.0), ("ground", 0.0)]);
    assert!((window.everyone() - 40.0).abs() < 0.01 && window.building().stairs[0].lower == "roof");
    window.click("Delete this storey");
    window.catch_up();
    assert!(
        window.building().storeys.is_empty()
            && window.building().stairs.is_empty()
            && window.desk().run.floor(0).unwrap().inside == [0.0]
    );
}

#[test]
fn two_buildings_are_compared_storey_by_storey() {
    let mut window = Window::on(TWO_STOREYS);
    window.key_with(Modifiers::COMMAND, Key::K);
    window.wait_for("four panes", |window| window.desk().stage.panes.len() == 4);
    let walls = |window: &Window| {
        let of = |version: &std::sync::Arc<Content>| match &**version {
            Content::Plan(plan) => [plan.layout.len(), plan.storeys[0].layout.len()],
            Content::Corridor(_) => panic!(),
        };
        window.desk().work.document.versions.iter().map(of).collect::<Vec<_>>()
    };
    window.draw_in(2, &[(5.0, 6.0), (5.0, 8.0)]);
    assert_eq!(walls(&window), [[1, 1], [1, 2]]);
    window.click("Both");
    window.draw_in(0, &[(8.0, 6.0), (8.0, 8.0)]);
    window.draw_in(3, &[(8.0, 6.0), (8.0, 8.0)]);
    assert_eq!(walls(&window), [[2, 2], [2, 3]]);
    window.click("Difference");
    assert_eq!(window.desk().stage.panes.len(), 2);
}

#[test]
fn a_tour_shows_the_storeys_that_each_step_asks_for() {
    let tour = r#"tour: [(caption: "a", storey: "first"), (caption: "b", stacked: true), (caption: "c")], exits"#;
    let mut window = Window::on(&TWO_STOREYS.replace("exits", tour));
    window.key(Key::F1);
    for expected in [&[(1, false)][..], &[(1, true)], &[(1, false), (0, false)]] {
        window.wait_for("the step", |window| {
            window
                .desk()
                .stage
                .panes
                .iter()
                .map(|pane| (pane.storey, pane.view.slant.is_some()))
                .eq(expected.iter().copied())
        });
        window.key(Key::ArrowRight);
    }
}
