//! The tour, and presenting.

use bevy_egui::egui::{Event, Key, pos2};

use super::harness::{HALL, Window};
use crate::app::parameter::Parameter;
use crate::app::state::tour::Tour;
use crate::picture::FloorScene;
use crate::scenario::{Bounds, Item, point};

fn people_in(scene: &FloorScene, bounds: Bounds) -> f64 {
    let cells = scene.floor.cells.open().filter(|cell| bounds.contains(scene.floor.grid().center(*cell)));
    cells.map(|cell| f64::from(scene.density[cell] * scene.floor.cells.volume[cell]) * scene.floor.cell_area()).sum()
}

#[test]
fn each_step_of_the_tour_opens_on_what_it_tells_of_with_the_slider_for_it() {
    let mut window = Window::on(HALL);
    let mut tour = Tour::of(None).unwrap();
    window.key(Key::F1);
    let mut queues = Vec::new();
    for index in 0..tour.length() {
        tour.index = index;
        let caption = tour.slide().caption.clone();
        let from = tour.slide().from.unwrap();
        window.wait_for(&caption, |window| {
            let run = &window.desk().run;
            let is_it = |scene: &std::sync::Arc<FloorScene>| {
                scene.plan.model == window.plan().model && scene.plan.layout == window.plan().layout
            };
            run.floor(0).is_some_and(is_it) && (run.report.time - from).abs() < 0.5 && !run.report.is_seeking
        });
        let scene = window.desk().run.floor(0).unwrap().clone();
        let visible = window.view().visible();
        assert!(window.shows(&caption) && people_in(&scene, visible) > 150.0, "{caption}");
        for (sign, parameter) in [
            (" ε", Parameter::STRESS),
            (" α", Parameter::QUALITY),
            (" γ", Parameter::STRENGTH),
            (" R,", Parameter::RADIUS),
        ] {
            assert!(!caption.contains(sign) || window.widget(parameter.name).is_some(), "{caption}");
        }
        if caption.contains("queue") {
            queues.push(people_in(&scene, Bounds::between(point(-3.0, 59.0), point(3.0, 63.0))) / 24.0);
        }
        if caption.contains("pink") {
            assert_eq!(scene.spreaders.iter().filter(|at| visible.contains(**at)).count(), 3);
        }
        if caption.contains("store") || caption.contains("stretch") {
            let newest = scene.plan.layout.iter().rfind(|item| !matches!(item, Item::Wall { .. })).unwrap();
            assert!(people_in(&scene, newest.shape().bounds().grown(3.0)) > 60.0, "{caption}");
        }
        window.key(Key::PageDown);
    }
    assert!(matches!(queues[..], [calm, stressed] if calm > 2.0 && stressed > 1.5 * calm), "{queues:?}");
    assert!(!window.harness.state().layout.is_presenting);
}

#[test]
fn leaving_the_tour_brings_back_the_run_as_it_was() {
    let mut window = Window::on(HALL);
    window.seek(7.0);
    window.draw(&[(5.0, 8.0), (7.0, 8.0)]);
    window.catch_up();
    window.send(Event::Zoom(1.3));
    let state = |window: &Window| {
        let desk = window.desk();
        let pane = &desk.run.report.panes[0];
        (
            pane.summary.clone(),
            pane.edits.clone(),
            desk.run.playback.is_playing,
            desk.stage.tracers,
            window.view(),
            window.plan().clone(),
        )
    };
    let before = state(&window);
    [Key::F1, Key::ArrowRight].into_iter().for_each(|key| window.key(key));
    window.wait_for_text("2 of ");
    window.key(Key::Escape);
    assert!(!before.2 && state(&window) == before && window.desk().work.document.can_undo());
}

#[test]
fn the_presenters_bar_pauses_draws_and_leaves_and_hides_until_the_pointer_moves() {
    let mut window = Window::on(HALL);
    window.key(Key::F5);
    window.click("Pause");
    window.click("People");
    assert!(!window.desk().run.playback.is_playing);
    window.draw(&[(4.0, 9.0), (7.0, 9.0)]);
    assert_eq!(window.plan().groups.len(), 2);
    window.harness.run_steps(150);
    assert!(window.widget("Leave").is_none());
    window.send(Event::PointerMoved(pos2(300.0, 400.0)));
    window.click("Leave");
    assert!(window.widget("Timeline").is_some());
}
