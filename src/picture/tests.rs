//! What pictures show, read back from their marks and their pixels.

use super::camera::Camera;
use super::*;
use crate::runner::Simulation;
use crate::scenario::{Bounds, Content, Plan, Point, Region, Shape, builtin, point};

fn run_of(name: &str, alter: impl FnOnce(&mut Plan)) -> Simulation {
    let Content::Plan(mut plan) = builtin::open(name).unwrap().content else { panic!("a plan") };
    alter(&mut plan);
    Simulation::draft(&Content::Plan(plan)).0.unwrap()
}

fn scene_of(run: &Simulation) -> std::sync::Arc<FloorScene> {
    Scene::of(run, Layer::Density, true).floor().unwrap().clone()
}

fn view_of(scene: &FloorScene, width: f64) -> View {
    View::fitting(Bounds::between(Point::default(), point(width, 0.6 * width)), scene.bounds(), [40.0; 2])
}

fn site<'a>(scene: &'a FloorScene, view: &'a View) -> Site<'a> {
    Site { scene, storey: 0, view }
}

fn discs(sheet: &Sheet) -> Vec<(Point, f64, Color)> {
    let disc = |mark: &Mark| {
        if let Mark::Disc { center, radius, color } = mark { Some((*center, *radius, *color)) } else { None }
    };
    sheet.0.iter().filter_map(disc).collect()
}

#[test]
fn sources_are_named_and_no_name_lies_on_a_wall() {
    let (mut sources, mut named) = (0, 0);
    for path in builtin::paths().into_iter().filter(|path| path.starts_with("gallery/") || path.starts_with("rooms/")) {
        let scene = scene_of(&run_of(path, |plan| plan.labels.clear()));
        let outline = &scene.floor.decks[0].outline;
        let walls = outline.solid().plus(&outline.open.grown(0.01).minus(&outline.open));
        for width in [700.0, 1800.0] {
            let view = view_of(&scene, width);
            let mut sheet = Sheet::default();
            names(&mut sheet, site(&scene, &view), false, &Theme::DARK, 1.0);
            for mark in &sheet.0 {
                let Mark::Text { at, text, size, color, .. } = mark else { continue };
                let half = point(lettering::text_width(text, *size), *size) * 0.5;
                let ground = Region::of(&Shape::Rect { from: view.place(*at - half), to: view.place(*at + half) });
                assert!(ground.within(&walls).is_empty(), "{path} at {width}: {text}");
                named += usize::from(*color == Theme::DARK.accent && width > 1000.0);
            }
        }
        sources += scene
            .plan
            .groups
            .iter()
            .map(|group| group.sources.iter().filter(|own| own.storey.is_none()).count())
            .sum::<usize>();
    }
    assert!(sources > 10 && 10 * named >= 7 * sources, "{named} of {sources}");
}

#[test]
fn each_spreader_has_a_mark_whose_halo_follows_the_radius_and_the_strength() {
    let halo = |radius: f64, strength: f64| {
        let mut run = run_of("gallery/hobby_terminal.ron", |plan| {
            (plan.contagion.radius, plan.contagion.strength) = (radius, strength)
        });
        run.run_until(10.0);
        let scene = scene_of(&run);
        let sides: Vec<bool> = scene.spreaders.iter().map(|at| at.x > 0.0).collect();
        assert_eq!(sides, [false, false, false, true, true, true]);
        assert!(scene.spreaders.iter().all(|at| scene.density[scene.cell_at(*at).unwrap()] > 0.2));
        let view = view_of(&scene, 1000.0);
        let (mut sheet, mut dots, mut tracers) = (Sheet::default(), Sheet::default(), Tracers::default());
        spreaders(&mut sheet, site(&scene, &view), &Theme::DARK, 1.0);
        tracers.follow(&scene, scene.time);
        tracers.draw(&mut dots, site(&scene, &view), &Theme::DARK, 1.0);
        let cores: Vec<f64> =
            discs(&dots).iter().skip(1).step_by(2).map(|(.., color)| f64::from(255 - color[1])).collect();
        let (_, size, color) = discs(&sheet)[2];
        (size / view.scale, color[3], cores.iter().sum::<f64>() / cores.len() as f64)
    };
    let [weak, middling, strong] =
        [(0.5, 0.002), (2.0, 0.1), (8.0, 10.0)].map(|(radius, strength)| halo(radius, strength));
    assert_eq!([weak.0, middling.0, strong.0].map(|radius| radius as f32), [0.5, 2.0, 8.0]);
    assert!(weak.1 + 20 < middling.1 && middling.1 + 20 < strong.1);
    assert!(weak.2 + 20.0 < middling.2, "the dots' tint: {weak:?} {middling:?}");
}

#[test]
fn a_dot_stands_out_from_every_density_in_both_themes() {
    let lightness =
        |color: Color| 0.2126 * f64::from(color[0]) + 0.7152 * f64::from(color[1]) + 0.0722 * f64::from(color[2]);
    let scene = scene_of(&run_of("rooms/stress_at_a_door.ron", |_| ()));
    for theme in [Theme::DARK, Theme::LIGHT] {
        let (mut sheet, mut tracers) = (Sheet::default(), Tracers::default());
        tracers.follow(&scene, 0.0);
        tracers.draw(&mut sheet, site(&scene, &view_of(&scene, 1000.0)), &theme, 1.0);
        let ramp = Ramp::of(&scene, &theme, false);
        for ground in (0..=70_u8).map(|tenths| ramp.color(f32::from(tenths) / 10.0, 1.0)) {
            let contrasts =
                discs(&sheet).into_iter().take(2).map(|(.., color)| (lightness(color) - lightness(ground)).abs());
            assert!(contrasts.fold(0.0, f64::max) > 115.0, "on {ground:?}");
        }
    }
}

#[test]
fn dots_stay_about_as_many_as_the_people_in_a_queue() {
    let room = r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (40, 10)))],
        exits: [(name: "out", shape: Rect(from: (40, 4), to: (41, 6)))],
        stops: [(name: "desk", shape: Rect(from: (15, 4), to: (17, 6)), per_minute: 20)],
        groups: [(name: "all", via: [(stop: "desk")], sources: [(shape: Rect(from: (0, 2), to: (2, 8)), people: 100, duration: 50)])])"#;
    let mut run = Simulation::new(&crate::Scenario::parse(room).unwrap()).unwrap();
    let mut tracers = Tracers::default();
    for tick in 1..=400 {
        run.run_until(0.25 * f64::from(tick));
        let scene = scene_of(&run);
        tracers.follow(&scene, scene.time);
        if tick % 50 == 0 && tick >= 200 {
            let (mut sheet, view) = (Sheet::default(), view_of(&scene, 4000.0));
            tracers.draw(&mut sheet, site(&scene, &view), &Theme::DARK, 1.0);
            // The queue stands all round the desk.
            let dots = discs(&sheet).iter().filter(|(at, ..)| view.place(*at).x < 19.5).count() as f64 / 2.0;
            let summary = run.summary();
            let unserved = summary.people.entered - summary.stop("desk").unwrap().people;
            assert!((dots / unserved - 1.0).abs() < 0.15, "{dots} dots for {unserved} people at {} s", scene.time);
        }
    }
}

#[test]
fn two_runs_are_pictured_side_by_side_under_their_titles_or_as_their_difference() {
    let runs = [0.0, 1.0].map(|stress| run_of("rooms/stress_at_a_door.ron", |plan| plan.model.stress = stress));
    let shoot = |titles: [&str; 2], order: [usize; 2], is_difference: bool| {
        let runs = (0..2).map(|pane| (titles[pane].to_owned(), runs[order[pane]].clone())).collect();
        let mut subject = Subject { runs, is_difference };
        subject.run_until(10.0);
        let pixels = Camera::new(Look::plain([1200, 500], Theme::DARK)).shoot(&subject).unwrap();
        [0, 604].map(|left| pixels.clone_rect(tiny_skia::IntRect::from_xywh(left, 0, 590, 500).unwrap()).unwrap())
    };
    let [left, right] = shoot(["A", "B"], [0, 1], false);
    let [calm, calm_too] = shoot(["A", "B"], [0, 0], false);
    assert!(left == calm && right != calm_too);
    let [retitled, same] = shoot(["A: ε = 0", "B"], [0, 1], false);
    assert!(retitled != left && same == right);
    assert!(shoot(["A", "B"], [0, 1], true) != shoot(["A", "B"], [1, 1], true));
}

#[test]
fn the_built_in_font_has_the_manuals_own_signs() {
    let manual = [
        include_str!("../../docs/model.md"),
        include_str!("../../docs/contagion.md"),
        include_str!("../../docs/air.md"),
    ];
    let missing: String = manual.concat().chars().filter(|letter| !fonts::is_built_in(*letter)).collect();
    assert_eq!(missing, "");
}

#[test]
fn a_checkerboard_is_told_of_where_lax_friedrichs_makes_one_and_nowhere_else() {
    use crate::scenario::{Routing, Scheme, SpeedLaw};
    let door = "rooms/stress_at_a_door.ron";
    // In the terminal, the paper's crowd is too thin to show one.
    for (name, time, scheme, is_seen) in [
        (door, 0.0, Scheme::LaxFriedrichs, false),
        (door, 8.0, Scheme::LaxFriedrichs, true),
        (door, 20.0, Scheme::LaxFriedrichs, true),
        (door, 20.0, Scheme::Upwind, false),
        ("paper/hobby_1c.ron", 60.0, Scheme::LaxFriedrichs, false),
        ("paper/hobby_1c.ron", 130.0, Scheme::LaxFriedrichs, false),
    ] {
        let mut run = run_of(name, |Plan { model, .. }| {
            (model.scheme, model.routing, model.speed_law) = (scheme, Routing::Straight, SpeedLaw::Cubic)
        });
        run.run_until(time);
        let scene = scene_of(&run);
        assert_eq!(
            scene.has_checkerboard,
            is_seen,
            "{name} at {time} s: {}",
            scene::chequering(&scene.floor, &scene.density)
        );
    }
}
