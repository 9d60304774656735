//! Results, the look-ahead, comparing, exploring, the gallery and what is remembered.

use egui::{Key, Modifiers, OutputCommand, Shape};

use super::harness::{HALL, Window};
use crate::analysis::{Summary, report};
use crate::app::commands::command::Command;
use crate::app::commands::purpose::{Picture, Purpose};
use crate::app::kit::paint;
use crate::app::panels::outlook::change;
use crate::app::parameter::Parameter;
use crate::picture::Theme;
use crate::picture::figure::{Figure, Format};
use crate::picture::size::Size;
use crate::{Scenario, Simulation};

fn painted_texts(window: &Window) -> Vec<String> {
    let text = |shape: &Shape| if let Shape::Text(text) = shape { Some(text.galley.text().to_owned()) } else { None };
    window.harness.output().shapes.iter().filter_map(|clipped| text(&clipped.shape)).collect()
}

#[test]
fn results_are_tables_with_waits_and_queues_that_paste_as_numbers() {
    let mut run = Simulation::new(&Scenario::parse(HALL).unwrap()).unwrap();
    run.run_until(f64::INFINITY);
    let summary = run.summary();
    assert!(report::lines(&summary).iter().any(|(label, _)| label == "Exit 1"));

    let mut window = Window::on(HALL);
    window.click("All results");
    window.wait_for_text("At the end of the run");
    assert!(window.shows("Mean wait (s)") && window.shows("Longest queue"));
    window.widget("Copy").unwrap().click_accesskit();
    window.harness.step();
    let [OutputCommand::CopyText(copied)] = &window.harness.output().platform_output.commands[..] else {
        panic!("nothing was copied")
    };
    let row = |name: &str| -> Vec<f64> {
        let cells = copied.lines().find_map(|line| line.strip_prefix(&format!("{name}\t"))).unwrap();
        cells.split('\t').map(|cell| cell.parse().unwrap()).collect()
    };
    let desk = summary.stop("=desk").unwrap();
    assert!((row("Egress time (s)")[0] - summary.egress_time.unwrap()).abs() <= 0.05);
    let queue = [desk.mean_wait, desk.wait_95, desk.longest_wait, desk.longest_queue].map(|own| own.unwrap().round());
    assert_eq!(row("'=desk"), [&[20.0, 0.5], &queue[..]].concat());
    assert!(desk.mean_wait > Some(5.0) && row("exit 1")[0] == 20.0);
}

#[test]
fn a_change_is_told_in_the_unit_of_the_time_beside_it() {
    let ending =
        |time: f64, mean_exposure: f64| Summary { egress_time: Some(time), mean_exposure, ..Summary::default() };
    let told = |before: f64, now: f64| change(&ending(before, 0.0), &ending(now, 0.0));
    assert_eq!(told(467.7, 314.0), Some(("2:34 min sooner than before".into(), false)));
    assert_eq!(told(60.0, 62.5), Some(("2.5 s later than before".into(), true)));
    assert_eq!(told(60.0, 60.01), None);
    assert_eq!(change(&ending(60.0, 0.2), &ending(60.0, 0.15)), Some(("25% less exposure than before".into(), false)));
}

#[test]
fn the_look_ahead_shows_how_far_it_has_got() {
    let mut window = Window::on(&HALL.replace("people: 20, duration: 10", "people: 2000, duration: 3000"));
    for least in [0.002, 0.01] {
        window.wait_for("progress", |window| window.desk().run.progress() > Some(least));
    }
    assert!(window.shows("Looked ahead") && window.desk().run.progress() < Some(1.0));
}

#[test]
fn a_comparison_is_exported_as_two_panes_and_its_difference_counts_both() {
    let mut window = Window::on("rooms/two_exits.ron");
    window.give(Command::Contrast(Parameter::STRESS));
    window.wait_for("two runs", |window| window.desk().stage.panes.len() == 2);
    window.seek(30.0);
    let figure = Figure { size: Some(Size::of_pixels(1600.0, 500.0)), ..Figure::default() };
    let picture = Box::new(Picture { format: Format::Png, figure, is_of_now: true });
    window.give(Command::UseFile(Purpose::Picture(picture), window.path("both.png")));
    window.wait_for_text("Wrote");
    let picture = image::open(window.path("both.png")).unwrap().into_rgba8();
    let has =
        |left: u32, rows: u32, color| (left..left + 780).any(|x| (0..rows).any(|y| picture.get_pixel(x, y).0 == color));
    assert!([0, 810].into_iter().all(|left| has(left, 500, Theme::DARK.exit) && has(left, 500, Theme::DARK.floor)));

    window.click("Difference");
    let [a, b] = [0, 1].map(|pane| window.desk().run.report.panes[pane].summary.people.inside.round());
    assert!(b > a + 10.0 && painted_texts(&window).contains(&format!("{} more inside B ({b}) than A ({a})", b - a)));
}

#[test]
fn explore_covers_no_pane_and_charts_exposure_only_where_there_is_some() {
    for (spreaders, charts) in [(0, ""), (2, ", Mean exposure")] {
        let mut window = Window::on(&HALL.replace("people: 20,", &format!("people: 6, spreaders: {spreaders},")));
        window.key_with(Modifiers::COMMAND, Key::K);
        window.click("Explore Stress");
        window.enter("Stress values", "2");
        window.click("Run again");
        window.wait_for_text("2 runs. Click");
        let area = window.rect(&format!("Charts: Egress time (s), Peak density (per m²){charts}"));
        let panes = &window.desk().stage.panes;
        assert!(panes.len() == 2 && panes.iter().all(|pane| !paint::rect(pane.view.area).intersects(area)));
    }
}

#[test]
fn the_gallery_has_its_pictures_at_once_keeps_them_and_remembers_its_tab() {
    let mut window = Window::on(HALL);
    let thumbnails = |window: &Window| {
        window.harness.ctx.tex_manager().read().allocated().filter(|(_, meta)| meta.size == [432, 244]).count()
    };
    let on_shelf =
        |shelf: &str| crate::scenario::builtin::paths().iter().filter(|path| path.starts_with(shelf)).count();
    window.click("Gallery");
    assert!(thumbnails(&window) >= on_shelf("gallery/").min(12));
    window.click("One effect each");
    let kept = |window: &Window| {
        std::fs::read_dir(window.path("thumbnails")).into_iter().flatten().flatten().map(|file| file.path())
    };
    window.wait_for("a picture on disk", |window| kept(window).any(|file| image::open(file).is_ok()));
    window.reopen("rooms/kiosk.ron");
    window.give(Command::Gallery);
    assert!(window.widget("A room with one door").is_some());
}

#[test]
fn dialogs_remember_their_folder_and_a_saved_plan_goes_by_its_file() {
    let mut window = Window::on("rooms/kiosk.ron");
    window.key_with(Modifiers::COMMAND, Key::N);
    window.wait_for("the blank", |window| painted_texts(window).contains(&"Untitled".into()));
    for (command, folder, file) in
        [(Command::Save, "plans", "north pier.ron"), (Command::Choose(Purpose::Plot), "figures", "a.svg")]
    {
        std::fs::create_dir(window.path(folder)).unwrap();
        window.give(command);
        window.enter("File path", window.path(folder).join(file).to_str().unwrap());
    }
    assert!(painted_texts(&window).contains(&"north pier".into()));
    window.reopen("rooms/kiosk.ron");
    for (purpose, folder) in [(Purpose::Open, "plans"), (Purpose::Wkt, "figures")] {
        window.give(Command::Choose(purpose));
        assert!(
            window.widget("File path").unwrap().value().unwrap().starts_with(window.path(folder).to_str().unwrap())
        );
    }
}
