//! The tour, and presenting.

use egui::{Event, Key, pos2};

use super::harness::{HALL, Window};
use crate::app::commands::command::{self, Command};
use crate::app::parameter::Parameter;
use crate::app::state::batch::run_alone;
use crate::app::state::tour::Tour;
use crate::picture::camera::Camera;
use crate::picture::{FloorScene, Look, Theme};
use crate::runner::Simulation;
use crate::scenario::{Bounds, Content, Item, StressEffect, builtin};

fn people_in(scene: &FloorScene, bounds: Bounds) -> f64 {
    let cells = scene.floor.cells.open().filter(|cell| bounds.contains(scene.floor.grid().center(*cell)));
    cells.map(|cell| f64::from(scene.density[cell] * scene.floor.cells.volume[cell]) * scene.floor.cell_area()).sum()
}

#[test]
fn each_step_of_the_lecture_opens_on_people_and_on_what_its_caption_tells_of() {
    let mut window = Window::on(HALL);
    let mut tour = Tour::of(None).unwrap();
    window.key(Key::F1);
    for index in 0..tour.length() {
        tour.index = index;
        let (slide, versions) = (tour.slide().clone(), tour.versions());
        window.wait_for(&slide.caption, |window| {
            let report = &window.desk().run.report;
            let is_there =
                (report.time - slide.from.unwrap()).abs() <= report.panes.first().map_or(0.0, |own| own.time_step);
            window.desk().run.is_current() && report.panes.len() == versions.len() && is_there && !report.is_seeking
        });
        assert!(window.shows(&format!("{} of {}", index + 1, tour.length())));
        if let Some(scene) = window.desk().run.floor(0) {
            assert_eq!(scene.plan.model, versions[0].plan().unwrap().model);
            assert!(people_in(scene, window.view().visible()) > 20.0, "{}", slide.caption);
            let spreaders = scene.spreaders.iter().filter(|at| window.view().visible().contains(**at)).count();
            assert!(!slide.caption.contains("pink") || spreaders == 3);
            assert!(!slide.caption.contains("paper's model") || scene.plan.model.is_papers(), "{}", slide.caption);
        }
        for (words, parameter) in [
            ("Raise ε", Parameter::STRESS),
            ("Lower α", Parameter::QUALITY),
            ("rate γ", Parameter::STRENGTH),
            ("Make R", Parameter::RADIUS),
        ] {
            assert!(!slide.caption.contains(words) || window.widget(parameter.name).is_some(), "{}", slide.caption);
        }
        assert_eq!(slide.cell.is_some(), window.desk().stage.pin.is_some());
        window.key(Key::PageDown);
    }
    assert!(window.harness.state().layout.is_presenting && window.shows(&format!("{0} of {0}", tour.length())));
}

#[test]
fn the_lectures_claims_about_stress_and_the_store_hold() {
    let egress = |content: &Content| run_alone(content, &|| true).unwrap().summary.egress_time.unwrap();
    let mut tour = Tour::of(None).unwrap();
    let mut pair = |words: &str| {
        tour.index = tour.plan.tour.iter().position(|slide| slide.caption.contains(words)).unwrap();
        let versions = tour.versions();
        ([0, 1].map(|side| egress(&versions[side])), versions[1].plan().unwrap().clone())
    };
    let ([calm, stressed], _) = pair("within three seconds");
    assert!((stressed - calm).abs() < 3.0, "{calm} and {stressed}");
    let ([with, without], _) = pair("16 s sooner");
    assert!((with - without - 16.0).abs() < 1.0 && (with - 151.0).abs() < 1.0, "{with} and {without}");
    let ([calm, stressed], mut plan) = pair("Is that table B at work?");
    plan.model.calm_in = vec![StressEffect::CrowdCost];
    let without_our_cost = egress(&Content::Plan(plan));
    assert!(stressed > 1.3 * calm && without_our_cost < calm + 1.0, "{calm}, {stressed} and {without_our_cost}");
}

#[test]
fn a_step_keeps_the_comparison_the_cell_and_the_view_and_ends_or_loops_as_it_is_told() {
    let mut window = Window::on("rooms/two_exits.ron");
    window.give(Command::ComparePaper);
    window.wait_for("two runs", |window| window.desk().run.report.panes.len() == 2);
    let is_papers = |window: &Window| [0, 1].map(|run| window.desk().run.floor(run).unwrap().plan.model.is_papers());
    let models = is_papers(&window);
    assert_ne!(models[0], models[1]);
    window.seek(4.0);
    window.draw(&[(9.0, 6.0)]);
    [Command::Names, Command::Play].into_iter().for_each(|command| window.give(command));
    window.key(Key::F2);
    window.click("End at");
    window.enter("End at, value", "6");
    window.key(Key::F2);
    window.click("End at");
    window.enter("End at, value", "6");
    window.click("Loop");
    assert!(
        !window.desk().work.document.versions[0]
            .plan()
            .unwrap()
            .layout
            .iter()
            .any(|item| matches!(item, Item::Wall { .. }))
    );

    window.key(Key::F1);
    let time = |window: &Window| window.desk().run.report.time;
    let play = |window: &mut Window, holds: &dyn Fn(&Window) -> bool| {
        window.wait_for("the step", |window| window.desk().run.is_current() && (time(window) - 4.0).abs() < 0.3);
        assert!((0..6000).any(|_| {
            window.harness.state_mut().desk.run.grant(0.05);
            window.harness.step();
            std::thread::sleep(std::time::Duration::from_millis(5));
            assert!(time(window) < 6.01);
            holds(window)
        }));
    };
    play(&mut window, &|window| !window.desk().run.playback.is_playing && time(window) > 5.5);
    assert!(is_papers(&window) == models && window.desk().stage.hides_names && window.desk().stage.pin.is_some());
    window.key(Key::PageDown);
    let latest = std::cell::Cell::new(0.0);
    play(&mut window, &|window| latest.replace(time(window)) > time(window));
    assert!(window.desk().run.playback.is_playing);
}

#[test]
fn the_first_picture_has_people_in_it_whom_each_slider_reaches_and_a_click_edits_nothing() {
    let mut window = Window::on(builtin::OPENING);
    let start = window.plan().opening.as_ref().unwrap().from.unwrap();
    window.wait_for("the opening", |window| window.desk().run.report.time > start - 0.5);
    assert!(
        people_in(window.desk().run.floor(0).unwrap(), window.view().visible()) > 150.0 && window.view().scale > 10.0
    );
    window.draw(&[(0.0, 55.0)]);
    assert!(!window.desk().work.document.is_unsaved() && window.desk().stage.pin.is_some());

    let mut run = Simulation::new(&builtin::open(builtin::OPENING).unwrap()).unwrap();
    run.run_until(start);
    let picture = |change: &str| {
        let mut run = run.clone();
        run.apply(&change.parse().unwrap()).unwrap();
        run.run_until(start + 2.0);
        let look = Look { bounds: window.desk().stage.framed, ..Look::plain([640, 400], Theme::DARK) };
        Camera::new(look).shoot(&run.into()).unwrap().take()
    };
    for ends in [
        ["Stress(0)", "Stress(1)"],
        ["Quality(0.3)", "Quality(1)"],
        ["Strength(0.001)", "Strength(50)"],
        ["Radius(0.5)", "Radius(4)"],
    ] {
        let [low, high] = ends.map(picture);
        let changed = low
            .chunks(4)
            .zip(high.chunks(4))
            .filter(|(a, b)| (0..3).any(|part| a[part].abs_diff(b[part]) > 20))
            .count();
        assert!(changed > 1000, "{ends:?} change {changed} pixels");
    }
}

#[test]
fn the_papers_box_gives_the_model_that_setting_its_keys_gives() {
    for name in ["rooms/two_exits.ron", builtin::OPENING, "paper/hobby_1c.ron"] {
        let (mut window, mut scenario) = (Window::on(name), builtin::open(name).unwrap());
        if !window.plan().model.is_papers() {
            window.click("The paper's setting");
        }
        for (key, value) in [("scheme", "LaxFriedrichs"), ("routing", "Straight"), ("speed_law", "Cubic")] {
            scenario.set(&format!("model.{key}"), value).unwrap();
        }
        assert_eq!(window.plan().model, scenario.content.plan().unwrap().model, "{name}");
    }
}

#[test]
fn no_two_commands_share_a_key() {
    let keys: Vec<_> = command::all().filter_map(|own| Some((own.describe().1?, own))).collect();
    for (index, (key, command)) in keys.iter().enumerate() {
        assert!(keys[..index].iter().all(|(other, own)| other != key || own == command), "{command:?}");
    }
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
