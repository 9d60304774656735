//! The picture against rays that are cast by hand, from all sides.

use std::sync::Arc;

use super::*;
use crate::picture::{FloorScene, Layer, Mark, Ramp, Theme, Tracers};
use crate::runner::Simulation;
use crate::scenario::{Bounds, Orbit, Point, Scenario, builtin, point};

/// A hall with a pillar, under a gallery that covers its eastern half.
const HALL: &str = r#"Plan(version: 1,
    layout: [Floor(shape: Rect(from: (0, 0), to: (20, 12))), Wall(shape: Rect(from: (4, 7), to: (6, 9)))],
    storeys: [(name: "gallery", height: 4, layout: [Floor(shape: Rect(from: (10, 0), to: (20, 12)))])],
    stairs: [(name: "stair", lower: "ground", upper: "gallery", points: [(3, 2), (10, 2)], width: 2)],
    exits: [(name: "door", shape: Rect(from: (20, 5), to: (21, 7)))],
    groups: [(name: "all", crowds: [(shape: Rect(from: (14, 5), to: (18, 9)), people: 3, storey: "gallery")])],
)"#;

fn scene_of(scenario: &Scenario, time: f64) -> FloorScene {
    let mut run = Simulation::new(scenario).unwrap();
    run.run_until(time);
    FloorScene::of(run.plan_run().unwrap(), Layer::Density, true)
}

fn lens(scene: &FloorScene, orbit: Orbit) -> Lens {
    Lens::of(orbit, scene, None, Bounds::between(point(30.0, 20.0), point(670.0, 420.0)), [10.0; 2])
}

fn shot(scene: &FloorScene, lens: &Lens, people: Option<&Tracers>, forward: Option<usize>) -> Shot {
    let (theme, less) = (&Theme::DARK, None);
    let (ramp, unit, edited) = (&Ramp::of(scene, theme, false), 1.0, None);
    let showing = Showing {
        scene,
        less,
        ramp,
        theme,
        unit,
        people,
        has_arrows: false,
        is_bare: true,
        has_names: false,
        forward,
        edited,
    };
    Solid::default().shoot(lens, 1.5, showing).unwrap()
}

fn color_at(shot: &Shot, pixel: Point) -> [u8; 4] {
    let Mark::Image { area, pixels, .. } = &shot.sheet.0[0] else { panic!() };
    let at = (pixel - area.min) * 1.5;
    let own = Arc::as_ref(pixels).pixel(at.x as u32, at.y as u32).unwrap();
    [own.red(), own.green(), own.blue(), own.alpha()]
}

fn all_sides() -> impl Iterator<Item = Orbit> {
    let turns = (0..12).map(|step| f64::from(step) * 30.0 - 180.0);
    turns.flat_map(|turn| [20.0, 50.0, 90.0].map(|tilt| Orbit { turn, tilt, apart: 0.0, ..Orbit::default() }))
}

fn is_in([x0, y0, x1, y1]: [f64; 4], at: Point, margin: f64) -> bool {
    Bounds::between(point(x0, y0), point(x1, y1)).grown(margin).contains(at)
}

#[test]
fn nearer_things_hide_further_ones_from_all_sides_and_a_click_finds_what_is_drawn() {
    let scene = scene_of(&Scenario::parse(HALL).unwrap(), 0.0);
    let mut met = Vec::new();
    for orbit in all_sides() {
        let (lens, (turn, tilt)) = (lens(&scene, orbit), (orbit.turn.to_radians(), orbit.tilt.to_radians()));
        let (shot, to_the_viewer) =
            (shot(&scene, &lens, None, None), point(turn.sin(), -turn.cos()) * (1.0 / tilt.tan()));
        for at in
            (0..39).flat_map(|x| (0..23).map(move |y| point(0.6 + 0.49 * f64::from(x), 0.6 + 0.49 * f64::from(y))))
        {
            // What the ray from this place of the ground meets last on its way up. Rays that pass near an edge are left out.
            let ray = |height: f64| at + to_the_viewer * height;
            let passes = |area: [f64; 4], [low, high]: [f64; 2]| {
                (0..=60).any(|step| is_in(area, ray(low + (high - low) * f64::from(step) / 60.0), 0.3))
            };
            let (gallery, pillar, stair) = ([10.0, 0.0, 20.0, 12.0], [4.0, 7.0, 6.0, 9.0], [3.0, 1.0, 10.0, 3.0]);
            let on_stair = (0..=400).map(|step| f64::from(step) / 100.0).any(|height| {
                is_in(stair, ray(height), -0.3) && ((ray(height).x - 3.0) * 4.0 / 7.0 - height).abs() < 0.02
            });
            let expected = match () {
                () if is_in(gallery, ray(4.0), -0.3) && is_in(gallery, ray(5.1), -0.3) => Thing::Floor(1),
                () if passes([9.7, -0.3, 21.0, 12.3], [3.7, 6.8]) || !is_in([0.0, 0.0, 20.0, 12.0], ray(1.1), -0.3) => {
                    continue;
                }
                () if on_stair && !passes(pillar, [0.0, 1.0]) => Thing::Connector(0),
                () if passes(stair, [0.0, 4.0]) => continue,
                () if is_in(pillar, ray(0.5), -0.3) => Thing::Wall(0),
                () if passes(pillar, [0.0, 1.0]) => continue,
                () => Thing::Floor(0),
            };
            let pixel = lens.view(0).pixel(at);
            assert!(pixel.distance(lens.see((at, 0.0)).0) < 1e-6 && lens.view(0).place(pixel).distance(at) < 1e-6);
            assert_eq!(shot.thing_at(pixel), Some(expected), "at {at:?} from {orbit:?}");
            if expected == Thing::Wall(0) && is_in(pillar, ray(1.0), -0.3) {
                assert_eq!(color_at(&shot, pixel), Theme::DARK.wall);
            }
            met.push(expected);
        }
    }
    for thing in [Thing::Floor(0), Thing::Floor(1), Thing::Wall(0), Thing::Connector(0)] {
        assert!(met.iter().filter(|own| **own == thing).count() > 50, "{thing:?}");
    }
}

#[test]
fn a_person_is_found_where_they_stand_and_on_the_stair_at_its_height() {
    let scenario = Scenario::parse(HALL).unwrap();
    let mut climbers = 0;
    for scene in [0.5, 6.0, 9.0, 12.0].map(|time| scene_of(&scenario, time)) {
        let mut people = Tracers::default();
        people.follow(&scene, scene.time);
        for orbit in all_sides().filter(|orbit| orbit.tilt > 40.0) {
            let lens = lens(&scene, orbit);
            let shot = shot(&scene, &lens, Some(&people), None);
            for figure in &scene.figures {
                let (at, height) = feet(figure, figure.at, &scene, &lens);
                if figure.ride.is_some() {
                    climbers += 1;
                    assert!((height - (at.x - 3.0) * 4.0 / 7.0).abs() < 1e-6, "{height} at {at:?}");
                }
                let found = shot.thing_at(lens.see((at, height + 1.3)).0);
                assert!(height < 3.9 || matches!(found, Some(Thing::Person(_))), "{found:?} from {orbit:?}");
            }
        }
    }
    assert!(climbers > 0);
}

#[test]
fn a_storey_that_is_brought_forward_shows_through_those_above() {
    let scene = scene_of(&Scenario::parse(HALL).unwrap(), 0.0);
    let lens = lens(&scene, Orbit { tilt: 90.0, ..Orbit::default() });
    let under_the_gallery =
        |forward| shot(&scene, &lens, None, forward).thing_at(lens.view(0).pixel(point(15.0, 10.0)));
    assert_eq!([None, Some(0), Some(1)].map(under_the_gallery), [1, 0, 1].map(|storey| Some(Thing::Floor(storey))));
}

#[test]
fn a_crush_has_its_colour_on_the_floor_and_stands_up_in_relief() {
    let scene = scene_of(&builtin::open("rooms/stress_at_a_door.ron").unwrap(), 12.0);
    let peak = scene.floor.cells.open().max_by(|a, b| scene.density[*a].total_cmp(&scene.density[*b])).unwrap();
    let ramp = Ramp::of(&scene, &Theme::DARK, false);
    for orbit in all_sides().filter(|orbit| orbit.tilt == 90.0) {
        let (lens, cell) =
            (lens(&scene, orbit), scene.cell_at(scene.floor.grid().center(peak) - point(1.0, 0.0)).unwrap());
        let found = color_at(&shot(&scene, &lens, None, None), lens.view(0).pixel(scene.floor.grid().center(cell)));
        let wanted = ramp.color(scene.density[cell], scene.density[cell]);
        assert!((0..3).all(|part| found[part].abs_diff(wanted[part]) < 12), "{found:?} for {wanted:?}");
    }
    let top_of_the_colour = |relief: bool| {
        let lens = lens(&scene, Orbit { turn: 0.0, tilt: 20.0, relief, ..Orbit::default() });
        let (shot, foot) =
            (shot(&scene, &lens, None, None), lens.view(0).pixel(scene.floor.grid().center(peak) - point(0.5, 0.0)));
        let is_warm = |row: &u32| matches!(color_at(&shot, point(foot.x, f64::from(*row))), [red, _, blue, _] if red > blue.saturating_add(60));
        (foot.y - f64::from((21..419).find(is_warm).unwrap())) / lens.scale
    };
    assert!(top_of_the_colour(true) > top_of_the_colour(false) + 0.5);
}

#[test]
fn zooming_keeps_the_place_under_the_pointer_and_any_orbit_can_be_drawn() {
    let scene = scene_of(&builtin::open("gallery/metro_station.ron").unwrap(), 20.0);
    let mut people = Tracers::default();
    people.follow(&scene, scene.time);
    for (orbit, factor) in all_sides().step_by(5).zip([1e-9, 0.5, 3.0, 1e9].into_iter().cycle()) {
        let (before, pixel) = (lens(&scene, Orbit { relief: true, apart: 1.0, ..orbit }), point(200.0, 300.0));
        let after = lens(&scene, before.panned_and_zoomed(point(7.0, 0.0), factor, pixel));
        assert!(after.view(1).pixel(before.view(1).place(pixel)).distance(pixel + point(7.0, 0.0)) < 1e-3);
        assert_eq!(lens(&scene, after.orbit), after);
        shot(&scene, &after, Some(&people), None);
    }
}
