//! The view in three dimensions.

use egui::{Key, Pos2, vec2};

use super::harness::Window;
use crate::app::commands::command::Command;
use crate::app::kit::paint;
use crate::picture::solid::feet;
use crate::scenario::{Item, Orbit, point};

fn terminal() -> Window {
    let mut window = Window::on("gallery/two_level_terminal.ron");
    window.click("3D");
    window
}

/// A share of the way from the lower storey's floor to the upper's.
fn pixel(window: &Window, (x, y): (f64, f64), share: f64) -> Pos2 {
    let lens = &window.desk().stage.lenses[0];
    paint::position(lens.see((point(x, y), share * lens.height(1))).0)
}

#[test]
fn a_drag_turns_the_building_and_a_click_closes_the_exit_or_the_escalator_under_it() {
    let mut window = terminal();
    let middle = paint::position(window.view().area.center());
    window.drag(&[middle, middle + vec2(50.0, 0.0), middle + vec2(100.0, -20.0)]);
    let orbit = window.desk().stage.orbit;
    assert!(orbit.turn < 0.0 && orbit.tilt < Orbit::default().tilt && !window.desk().work.document.is_unsaved());
    for (place, share) in [((32.5, -0.3), 0.0), ((15.5, 6.0), 0.125)] {
        window.drag(&[pixel(&window, place, share)]);
        window.click("Close it");
        window.catch_up();
    }
    let live = window.desk().run.floor(0).unwrap().plan.clone();
    assert_eq!(Vec::from_iter(live.exits.iter().map(|exit| exit.open)), [false, true]);
    assert_eq!(Vec::from_iter(live.connectors().filter(|own| !own.is_open()).map(|own| own.name())), ["up"]);
    window.click("Open it");
    assert!(window.plan().connectors().all(|own| own.is_open()));
}

#[test]
fn a_click_goes_to_a_storey_and_a_wall_is_drawn_on_it_where_the_pointer_is() {
    let mut window = terminal();
    window.drag(&[pixel(&window, (46.0, 12.0), 1.0)]);
    assert_eq!(window.desk().work.storey(), 1);
    window.key(Key::W);
    window.drag(&[pixel(&window, (44.0, 12.0), 1.0), pixel(&window, (50.0, 14.0), 1.0)]);
    let building = window.desk().work.building().unwrap();
    let Some(Item::Wall { shape, .. }) = building.layout_of(1).last() else { panic!() };
    assert!(shape.bounds().center().distance(point(47.0, 13.0)) < 0.2 && building.layout.len() == 2, "{shape:?}");
}

#[test]
fn the_camera_keeps_to_a_person_who_is_clicked() {
    let mut window = terminal();
    window.click("Forward");
    window.seek(2.0);
    let place = |window: &Window, number: Option<usize>| {
        let (scene, lens) = (window.desk().run.floor(0).unwrap(), &window.desk().stage.lenses[0]);
        let figure = scene.figures.iter().find(|own| number.is_none_or(|number| number == own.number)).unwrap();
        let (at, height) = feet(figure, figure.at, scene, lens);
        lens.see((at, height + 1.0)).0
    };
    window.drag(&[paint::position(place(&window, None))]);
    let (_, number) = window.desk().stage.followed.unwrap();
    window.seek(9.0);
    window.wait_for("the camera", |window| place(window, Some(number)).distance(window.view().area.center()) < 6.0);
}

#[test]
fn a_step_keeps_its_camera_and_the_next_is_reached_by_the_way_between() {
    let mut window = terminal();
    for turn in [170.0, -150.0] {
        window.harness.state_mut().desk.stage.orbit = Orbit { turn, relief: true, ..Orbit::default() };
        window.key(Key::F2);
    }
    window.give(Command::Tour);
    window.wait_for("the first step", |window| {
        window.desk().stage.lenses.first().is_some_and(|lens| lens.orbit.turn == 170.0)
    });
    window.harness.key_press(Key::PageDown);
    let turns = std::cell::RefCell::new(Vec::new());
    window.wait_for("the second step", |window| {
        turns.borrow_mut().push(window.desk().stage.lenses[0].orbit.turn.rem_euclid(360.0));
        turns.borrow().last() == Some(&210.0)
    });
    let turns = turns.into_inner();
    assert!(
        turns.is_sorted() && turns[0] >= 170.0 && turns.iter().any(|turn| (170.001..209.999).contains(turn)),
        "{turns:?}"
    );
    assert!(window.desk().stage.lenses[0].orbit.relief);
}
