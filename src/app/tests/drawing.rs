//! The tools and the camera, by pointer and keys.

use egui::{Event, Key, Modifiers, MouseWheelUnit, TouchPhase, pos2, vec2};

use super::harness::{HALL, Window};
use crate::app::commands::command::Command;
use crate::app::editor::object::Object;
use crate::app::editor::tools;
use crate::app::kit::paint;
use crate::scenario::{Item, point};

#[test]
fn the_tools_are_one_row_with_look_and_select_first_and_each_has_its_own_key_and_options() {
    let mut window = Window::on(HALL);
    for width in [640.0, 1280.0] {
        window.harness.set_size(vec2(width, 800.0));
        window.settle();
        let buttons: Vec<_> = tools::all().map(|card| window.rect(card.name)).collect();
        assert_eq!(buttons[..2], ["Look", "Select"].map(|name| window.rect(name)));
        assert!(buttons.windows(2).all(|pair| pair[0].right() <= pair[1].left() && pair[0].top() == pair[1].top()));
        assert!(buttons.last().unwrap().right() <= width);
    }
    for card in tools::all() {
        window.key_with(Command::Tool(card).describe().1.unwrap().modifiers, card.key);
        assert!(window.desk().editor.holds(card));
        assert_eq!(window.widget("Door width").is_some(), *card == tools::door::CARD);
    }
}

#[test]
fn a_door_has_the_typed_width_slides_along_its_wall_and_moves_with_it() {
    let mut window = Window::on(HALL);
    window.click("Door");
    window.enter("Door width", "90 cm");
    window.draw(&[(10.0, 9.0)]);
    assert!(window.shows("Door: 0.90 m wide"));
    let middle = |window: &Window| window.plan().layout[3].shape().bounds().center();
    assert!(middle(&window).distance(point(10.0, 9.0)) < 1e-6);
    window.key(Key::V);
    window.draw(&[(10.0, 9.0), (12.0, 7.0)]);
    assert!(middle(&window).x == 10.0 && (middle(&window).y - 7.0).abs() < 0.11);
    window.draw(&[(4.0, 12.0), (4.0, 11.0)]);
    assert!((middle(&window).y - 6.0).abs() < 0.11);
    assert!(matches!(window.plan().layout[3], Item::Door { from, to, .. } if (from.distance(to) - 0.9).abs() < 1e-6));
}

#[test]
fn a_row_is_set_by_dragging_and_made_only_when_it_is_confirmed() {
    let mut window = Window::on(HALL);
    window.key(Key::V);
    window.draw(&[(14.0, 2.5)]);
    let before = window.plan().clone();
    window.click("Repeat");
    window.key(Key::Escape);
    assert!(window.widget("Apart x").is_none() && window.shows("Serves only"));

    window.click("Repeat");
    window.draw(&[(14.0, 4.5), (14.1, 4.1)]);
    let row = window.desk().editor.selection.row.unwrap();
    let [_, last] = row.handles(Object::bounds(&before, &[Object::Stop(0)]).unwrap(), &window.view());
    window.draw(&[last.into(), (last.x, last.y + 3.0)]);
    assert_eq!(*window.plan(), before);
    window.key(Key::Enter);
    let corners: Vec<_> = window.plan().stops.iter().map(|stop| stop.shape.bounds().min).collect();
    assert_eq!(corners, [2.0, 3.6, 5.2, 6.8, 8.4].map(|y| point(13.0, y)));
    window.key_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(*window.plan(), before);
}

#[test]
fn two_fingers_pan_and_a_pinch_or_a_wheel_zooms_at_any_density() {
    for density in [1.0, 2.0] {
        let mut window = Window::on(HALL);
        window.harness.set_pixels_per_point(density);
        let pointer = pos2(700.0, 300.0);
        window.send(Event::PointerMoved(pointer));
        let wheel = |unit, delta, modifiers| Event::MouseWheel { unit, delta, phase: TouchPhase::Move, modifiers };
        let mut effect = |event: Event| {
            let before = window.view();
            window.send(event);
            let moved = paint::position(window.view().pixel(before.place(paint::pixel(pointer)))) - pointer;
            (moved.round(), (100.0 * window.view().scale / before.scale).round())
        };
        assert_eq!(effect(wheel(MouseWheelUnit::Line, vec2(0.0, 1.0), Modifiers::NONE)), (vec2(0.0, 0.0), 117.0));
        assert_eq!(
            effect(wheel(MouseWheelUnit::Point, vec2(30.0, -20.0), Modifiers::NONE)),
            (vec2(30.0, -20.0), 100.0)
        );
        assert_eq!(effect(wheel(MouseWheelUnit::Line, vec2(0.0, 0.25), Modifiers::NONE)), (vec2(0.0, 10.0), 100.0));
        assert_eq!(effect(wheel(MouseWheelUnit::Point, vec2(0.0, 40.0), Modifiers::CTRL)), (vec2(0.0, 0.0), 117.0));
        assert_eq!(effect(Event::Zoom(1.5)), (vec2(0.0, 0.0), 150.0));
    }
}

#[test]
fn coarse_cells_get_one_line_whose_button_mends_them() {
    let mut window =
        Window::on(&HALL.replace("version: 1,", "version: 1, cell_size: 0.5,").replace("(10, 4)", "(10, 2.8)"));
    window.wait_for_text("One gap is narrow for cells of 0.5 m");
    assert_eq!(window.texts().iter().filter(|text| text.contains("narrow") || text.contains("cell_size")).count(), 1);
    window.click("Use 0.2 m cells (slower)");
    window.wait_for("finer cells", |window| {
        window.desk().run.report.panes[0].summary.cell_size == 0.2 && !window.shows("narrow")
    });
}

#[test]
fn a_door_drawn_under_a_crowd_offers_a_restart_with_finer_cells() {
    let mut window = Window::on(HALL);
    window.seek(5.0);
    window.click("Door");
    window.enter("Door width", "0.6");
    window.draw(&[(10.0, 9.0)]);
    window.catch_up();
    window.wait_for_text("Restart with finer cells");
    window.click("Restart with finer cells");
    window.wait_for("finer cells", |window| {
        window.desk().run.report.panes[0].summary.cell_size <= 0.15 && !window.shows("narrow")
    });
}

#[test]
fn nothing_moves_when_there_is_something_to_say() {
    let mut window = Window::on(HALL);
    let places = |window: &Window| {
        (window.view().area, ["Stress", "Model", "Timeline", "Select", "Pin"].map(|label| window.rect(label)))
    };
    let before = places(&window);
    window.wait_for_text("Clears in");
    assert_eq!(places(&window), before);
    window.give(Command::Warn("A long notice. ".repeat(30)));
    window.draw(&[(20.0, 0.0), (20.0, 12.0)]);
    window.wait_for("the problem", |window| window.shows("cannot reach an exit") && window.shows("Ends "));
    assert_eq!(places(&window), before);
    window.harness.state_mut().desk.work.plan_mut().unwrap().model.speed_law = crate::scenario::SpeedLaw::Weidmann;
    window.wait_for_text("Use the default speed law");
    assert_eq!(places(&window), before);
}

fn textures(window: &Window) -> Vec<(egui::TextureId, [usize; 2])> {
    let manager = window.harness.ctx.tex_manager();
    let all: Vec<_> = manager
        .read()
        .allocated()
        .filter(|(_, meta)| meta.name == "picture")
        .map(|(id, meta)| (*id, meta.size))
        .collect();
    all
}

#[test]
fn a_pane_that_is_wider_than_the_largest_texture_is_drawn() {
    let mut window = Window::on(HALL);
    window.harness.set_size(vec2(3840.0, 2160.0));
    window.wait_for("the building", |window| {
        window.view().area.size().x > 3000.0 && window.harness.state().canvas.is_settled()
    });
    assert_eq!(textures(&window).iter().map(|(_, size)| size[0]).max(), Some(2048));
}

#[test]
fn a_frame_of_a_pan_moves_the_building_and_a_rest_draws_it_again() {
    let mut window = Window::on(HALL);
    window.send(Event::PointerMoved(pos2(700.0, 300.0)));
    let width = window.view().area.size().x as usize;
    let buildings =
        |window: &Window| -> Vec<_> { textures(window).into_iter().filter(|(_, size)| size[0] == width).collect() };
    let before = buildings(&window);
    let swipe = Event::MouseWheel {
        unit: MouseWheelUnit::Point,
        delta: vec2(30.0, 0.0),
        phase: TouchPhase::Move,
        modifiers: Modifiers::NONE,
    };
    window.harness.event(swipe);
    window.harness.step();
    assert!(before.len() == 1 && buildings(&window) == before && !window.harness.state().canvas.is_settled());
    window.wait_for("the sharp one", |window| window.harness.state().canvas.is_settled());
    assert!(buildings(&window).len() == 1 && buildings(&window) != before);
}
