//! A planner's day: checkpoints and gates, schedules, hours and options.

use egui::{Event, Key, Modifiers, Pos2, pos2};

use super::harness::Window;
use crate::Summary;
use crate::app::commands::command::Command;
use crate::app::editor::edits::Edit;
use crate::app::editor::hours::set_open;
use crate::app::editor::naming::unused_name;
use crate::app::editor::object::Object;
use crate::app::editor::openings::{set_width, width_of};
use crate::app::state::variable::Variable;
use crate::scenario::{Content, Scenario, Shift, Stop, TimeOfDay, point};

const HALL: &str = r#"Plan(version: 1, cell_size: 0.5, layout: [Floor(shape: Rect(from: (0, 0), to: (50, 12)))])"#;
const FLIGHTS: &str = "Flight No\tSTD\tTo\tPax\nTH101\t5:00\tATL\t60\nTH102\t5:10\tDAL\t40\n";
const DAY: &str = r#"Plan(version: 1, cell_size: 0.5, clock: "04:00", layout: [Floor(shape: Rect(from: (0, 0), to: (30, 12)))],
    exits: [(name: "A1 door", shape: Rect(from: (30, 2), to: (31, 4))), (name: "A2 door", shape: Rect(from: (30, 8), to: (31, 10)))],
    stops: [(name: "lane 1", shape: Rect(from: (10, 4), to: (11, 5)), per_minute: 2), (name: "lane 2", shape: Rect(from: (10, 7), to: (11, 8)), per_minute: 2),
            (name: "A1 seats", shape: Rect(from: (18, 0), to: (28, 5))), (name: "A2 seats", shape: Rect(from: (18, 7), to: (28, 12)))],
    facilities: [(name: "security", stops: ["lane 1", "lane 2"])],
    gates: [(name: "A1", lounge: "A1 seats", exit: "A1 door"), (name: "A2", lounge: "A2 seats", exit: "A2 door")],
    schedule: (departing: (entrances: [(shape: Rect(from: (0, 4), to: (2, 8)))], via: [(stop: "security")], show_up: Table(points: [(3600, 0), (1800, 1)])),
               flights: [(name: "TH101", departs: "05:00", people: 90), (name: "TH102", departs: "06:00", people: 20)]))"#;

fn wait_for_end(window: &mut Window, holds: impl Fn(&Summary) -> bool) {
    let end = |window: &Window| window.desk().run.outlooks[0].now.as_ref().is_some_and(|now| holds(&now.summary));
    window.wait_for("the forecast", end);
}

fn wait_95(end: &Summary) -> f64 {
    end.facility("security").map_or(0.0, |own| own.wait_95)
}

/// On a chart of two rows that spans so many hours.
fn on_chart(window: &Window, name: &str, (row, hour, hours): (f32, f32, f32)) -> Pos2 {
    let area = window.rect(name);
    pos2(area.left() + 44.0 + (area.width() - 62.0) * hour / hours, area.top() + 8.0 + 20.0 * row)
}

#[test]
fn four_gestures_and_a_pasted_schedule_make_a_day() {
    let mut window = Window::on(HALL);
    window.send(Event::Paste(FLIGHTS.into()));
    assert!(
        window.shows("The plan has no gate yet") && window.shows("is the departure") && window.shows("is not used")
    );
    window.key(Key::Escape);
    window.click("Entrance");
    window.draw(&[(1.0, 4.0), (3.0, 8.0)]);
    window.click("Checkpoint");
    window.draw(&[(10.0, 0.0), (20.0, 12.0)]);
    window.click("Gate");
    window.draw(&[(30.0, 12.0)]);
    window.give(Command::Edit(Edit::Duplicate));
    let plan = window.plan();
    assert_eq!(
        Vec::from_iter(plan.gates.iter().map(|gate| [&*gate.name, &gate.lounge])),
        [["A1", "A1 seats"], ["A2", "A2 seats"]]
    );
    assert_eq!(plan.facilities[0].stops.len(), 6);
    window.give(Command::Undo);

    std::fs::write(window.path("day.csv"), format!("{FLIGHTS}TH103\tsoon\tATL\t9")).unwrap();
    let file = window.path("day.csv");
    window.harness.state_mut().take_drop(vec![file]);
    window.wait_for_text("day.csv:4: STD: `soon` is no time of day");
    window.click("Take the others");
    wait_for_end(&mut window, |end| end.facility("security").is_some_and(|own| own.people > 97.0));
    assert!(window.shows("95% wait up to"), "{:?}", window.texts());
}

#[test]
fn a_lane_is_closed_by_a_drag_and_suggested_hours_meet_the_target() {
    let mut window = Window::on(DAY);
    wait_for_end(&mut window, |end| wait_95(end) < 60.0);
    window.seek(3000.0);
    let ends = [0.01, 0.99].map(|hour| on_chart(&window, "Hours of the lanes", (1.0, hour, 2.0)));
    window.drag(&ends);
    assert_eq!(Shift::in_words(&window.plan().stops[1].hours, None), "05:00–04:00");
    // The whole day is run anew: 90 people come in 30 minutes, and one lane takes 45.
    wait_for_end(&mut window, |end| (800.0..900.0).contains(&wait_95(end)));
    window.click("Suggest hours");
    window.wait_for_text("lane-hours, 95% wait up to");
    wait_for_end(&mut window, |end| wait_95(end) <= 600.0 && end.facility("security").unwrap().lane_hours <= 1.75);
    window.give(Command::Undo);
    assert!(window.plan().stops[0].hours.is_empty());
}

#[test]
fn hours_that_are_opened_and_closed_hold_at_every_time() {
    for (clock, end) in [(Some(TimeOfDay(79_200.0)), 40_000.0), (Some(TimeOfDay(3600.0)), 200_000.0), (None, 40_000.0)]
    {
        let mut stop =
            Stop::new("lane".into(), crate::scenario::Shape::Circle { center: point(0.0, 0.0), radius: 1.0 });
        let (mut is_open, mut dice) = ([true; 40], 7_usize);
        for _ in 0..60 {
            dice = dice * 1103 % 9973;
            let (from, to, opens) = (dice % 40, (dice % 40 + 1 + dice / 40 % 20).min(40), dice % 3 == 0);
            set_open(&mut stop, [from, to].map(|slot| 900.0 * slot as f64), opens, (clock, end));
            is_open[from..to].fill(opens);
            let found = |slot: usize| stop.opening(clock).is_none_or(|hours| hours.is_open(900.0 * slot as f64 + 1.0));
            assert_eq!(std::array::from_fn(found), is_open, "{:?}", stop.hours);
        }
    }
}

#[test]
fn a_flight_is_typed_over_sorted_added_and_dragged() {
    let mut window = Window::on(DAY);
    window.click("Tab: Flights");
    window.enter("TH101 time", "5:30 am");
    window.enter("TH102 people", "1,000");
    assert_eq!(
        (window.plan().flights()[0].time().to_string(), window.plan().flights()[1].people),
        ("05:30".into(), Some(1000.0))
    );
    window.give(Command::Undo);
    window.click("Sort by People");
    assert!(window.rect("TH102 time").top() < window.rect("TH101 time").top());
    let path = [(0.0, 1.25), (0.5, 1.5), (1.0, 2.25)]
        .map(|(row, hour)| on_chart(&window, "Chart of the gates", (row, hour, 3.0)));
    window.drag(&path);
    let flight = &window.plan().flights()[0];
    assert_eq!((flight.time().to_string(), flight.gate.as_deref()), ("06:30".into(), Some("A2")));
    window.click("Add a flight");
    assert_eq!(window.plan().flights()[2].name, "TH103");
}

#[test]
fn an_option_is_named_kept_and_compared_again() {
    let mut window = Window::on(DAY);
    window.give(Command::Compare);
    window.enter("Target", "5");
    window.wait_for_text("Lane-hours");
    window.enter("Option's name", "strict");
    window.click("Add B");
    assert!(!window.desk().work.document.has_drawing_in_b());
    window.give(Command::Compare);
    assert!(window.shows("B stays with the plan, as the option “strict”"));
    window.click("strict");
    assert_eq!(
        (window.plan().facilities[0].target_wait, window.desk().work.side_name(1)),
        (300.0, "B:  strict".into())
    );
    window.enter("Target", "7");
    window.give(Command::Compare);
    assert!(window.shows("B is dropped. Undo brings it back.") && window.plan().facilities[0].target_wait == 600.0);
}

#[test]
fn a_flight_is_given_a_spreader() {
    let mut window = Window::on(&DAY.replace("clock:", "air: (), clock:"));
    window.click("Tab: Flights");
    window.enter("TH102 spreaders", "1");
    let dose = |end: &Summary, name: &str| end.flight(name).and_then(|own| own.mean_dose).unwrap_or(0.0);
    wait_for_end(&mut window, |end| dose(end, "TH102") > 10.0 * dose(end, "TH101"));
}

#[test]
fn explore_waits_to_be_asked_and_varies_the_lanes() {
    let mut window = Window::on(DAY);
    window.click("Tab: Explore");
    assert!(window.desk().explore.as_ref().is_some_and(|explore| explore.job.is_none() && explore.runs.is_empty()));
    window.click("Parameter");
    window.click("Lanes of security");
    window.click("Start the runs");
    window.wait_for_text("2 runs. Click");
    assert!(window.shows("Charts: 95% wait within (min), Missed a flight"));
    let waits: Vec<f64> =
        window.desk().explore.as_ref().unwrap().runs.iter().map(|(_, measures)| measures[4]).collect();
    assert!(waits[0] > 13.0 && waits[1] < 1.0, "{waits:?}");

    let mut content = (**window.desk().work.content()).clone();
    Variable::Demand.set(&mut content, 220.0);
    Variable::Rate("security".into()).set(&mut content, 4.0);
    let plan = content.plan().unwrap();
    assert_eq!(
        [plan.flights()[0].people, plan.stops[1].per_minute, plan.stops[2].per_minute],
        [Some(180.0), Some(4.0), None]
    );
}

#[test]
fn the_list_is_searched_and_a_repeated_lounge_is_no_lane() {
    let mut window = Window::on(
        &DAY.replace("schedule:", r#"groups: [(name: "crew", via: [(stop: "A1 seats", wait: 5)])], schedule:"#),
    );
    window.key(Key::V);
    window.enter("Search everything", "a1 SEAT");
    assert!(!window.shows("Stop: lane 1"));
    window.click("Stop: A1 seats");
    window.key_with(Modifiers::COMMAND, Key::R);
    window.give(Command::Edit(Edit::ConfirmRow));
    assert_eq!((window.plan().stops.len(), window.plan().groups[0].via[0].stops().count()), (6, 1));
}

#[test]
fn a_copy_counts_on_from_its_own_number() {
    let taken = ["TH101", "TH102", "A09", "shop"].map(String::from);
    assert_eq!(["TH101", "A09", "shop"].map(|wish| unused_name(wish, taken.iter())), ["TH103", "A10", "shop 2"]);
}

#[test]
fn an_exit_in_a_slanted_wall_has_its_width() {
    let text = r#"Plan(version: 1, layout: [Floor(shape: Polygon(points: [(0, 0), (8, 6), (0, 6)]))],
        exits: [(name: "out", shape: Polygon(points: [(3.2, 2.4), (4.8, 3.6), (5.4, 2.8), (3.8, 1.6)]))])"#;
    let Content::Plan(mut plan) = Scenario::parse(text).unwrap().content else { panic!("a plan") };
    assert!((width_of(&plan, Object::Exit(0)).unwrap() - 2.0).abs() < 1e-3);
    set_width(&mut plan, Object::Exit(0), 5.0);
    assert_eq!(plan.exits[0].shape.points(), [point(2.0, 1.5), point(6.0, 4.5), point(6.6, 3.7), point(2.6, 0.7)]);
}
