//! The editor's edits, without a window.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::geometry::surrounding;
use super::*;
use crate::app::document::Document;
use crate::app::mirror::mirror;
use crate::scenario::{Item, Region, Scenario, Shape, Visit, builtin, point, write};

fn room() -> Plan {
    let Content::Plan(plan) = builtin::open("rooms/kiosk.ron").unwrap().content else { panic!("a plan") };
    plan
}

fn shape(kind: u8, [x, y, a, b]: [f64; 4]) -> Shape {
    let (from, to) = (point(x, y), point(x + a, y + b));
    match kind % 4 {
        0 => Shape::Rect { from, to },
        1 => Shape::Circle { center: from, radius: a },
        2 => Shape::Polygon { points: vec![from, to, point(x - a, y + b)], holes: Vec::new() },
        _ => Shape::Stroke { points: vec![from, to], width: 0.3 },
    }
}

/// Draws something, or selects a few things and edits them.
fn act(plan: &mut Plan, editor: &mut Editor, (choice, kind, sizes): (usize, u8, [f64; 4])) {
    let everything = Object::all(plan);
    editor.selection =
        everything.iter().copied().skip(usize::from(kind) % everything.len().max(1)).step_by(3).take(3).collect();
    let edits: Vec<Edit> = Edit::LISTED.into_iter().chain(Edit::NUDGES).collect();
    match (Tool::ALL.get(choice), editor.selection.first()) {
        (Some(&tool), _) => {
            let drawn = shape(if tool == Tool::Line { 3 } else { kind }, sizes);
            let _ = drawing::add(plan, tool, drawn.clone(), &editor.ink, &Region::of(&drawn));
            if let (Tool::Stop, Some(group), Some(stop)) = (tool, plan.groups.first_mut(), plan.stops.last()) {
                group.via.push(Visit::at(&stop.name));
            }
        }
        (None, Some(&object)) if choice % 7 == 0 => rename(plan, object, &format!("name \"{}\" é", sizes[0])),
        _ => editor.apply(edits[choice % edits.len()], plan, 0.5),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn random_edits_stay_sound_survive_saving_and_undo_to_the_start(
        acts in prop::collection::vec((0..40_usize, any::<u8>(), prop::array::uniform4(0.5..9.0)), 1..40),
    ) {
        let (mut plan, mut editor) = (room(), Editor::default());
        let mut document = Document::new(Content::Plan(plan.clone()), None);
        for one in acts {
            act(&mut plan, &mut editor, one);
            let content = Content::Plan(plan.clone());
            prop_assert_eq!(content.problems(), []);
            document.edit(vec![Arc::new(content)]);
            document.end_step();
        }
        let last = document.versions.clone();
        prop_assert_eq!(&Scenario::parse(&write::text(&*last[0], write::Defaults::Omitted)).unwrap().content, &*last[0]);
        while document.can_undo() {
            document.undo();
        }
        prop_assert_eq!(&*document.versions[0], &Content::Plan(room()));
        prop_assert!(!document.is_unsaved());
        while document.can_redo() {
            document.redo();
        }
        prop_assert_eq!(document.versions, last);
    }
}

#[test]
fn an_obstacle_gets_an_effective_area_of_four_times_its_own() {
    for obstacle in (0..4).map(|kind| shape(kind, [3.0, 4.0, 2.0, 1.5])) {
        let ratio = Region::of(&surrounding(&obstacle)).area() / Region::of(&obstacle).area();
        assert!((ratio - 4.0).abs() < 0.02, "{obstacle:?} gives {ratio}");
    }
}

#[test]
fn painting_on_both_sides_keeps_their_differences() {
    let wall = |x: f64| Item::Wall { shape: shape(0, [x, 1.0, 1.0, 1.0]) };
    let with = |walls: &[f64], stress: f64| {
        let mut plan = room();
        plan.layout.extend(walls.iter().map(|x| wall(*x)));
        plan.model.stress = stress;
        Content::Plan(plan)
    };
    let begun = mirror(&with(&[], 0.0), &with(&[2.0], 0.0), &with(&[9.0], 1.0));
    assert_eq!(begun, with(&[9.0, 2.0], 1.0));
    assert_eq!(mirror(&with(&[2.0], 0.0), &with(&[3.0], 0.0), &begun), with(&[9.0, 3.0], 1.0));
}

#[test]
fn repeating_a_stop_makes_lanes_which_follow_renaming_and_deleting() {
    let mut plan = room();
    let mut editor = Editor::default();
    let desk = shape(0, [4.0, 1.0, 1.0, 1.0]);
    editor.selection = drawing::add(&mut plan, Tool::Stop, desk, &editor.ink, &Region::default()).unwrap();
    plan.groups[0].via.push(Visit::at("stop 1"));
    editor.row = (3.0, point(0.0, 2.0));
    editor.apply(Edit::Repeat, &mut plan, 0.5);
    rename(&mut plan, Object::Stop(1), "middle");
    assert_eq!(plan.groups[0].via[0].any, ["stop 1", "middle", "stop 3"]);
    editor.selection = vec![Object::Stop(0), Object::Stop(2)];
    editor.apply(Edit::Delete, &mut plan, 0.5);
    assert_eq!(plan.groups[0].via, [Visit::at("middle")]);
}

#[test]
fn one_way_floor_is_mirrored_with_its_heading() {
    let mut plan = room();
    plan.layout.push(Item::OneWay { shape: shape(0, [4.0, 1.0, 3.0, 1.0]), heading: 30.0 });
    let mut editor = Editor { selection: vec![Object::Item(plan.layout.len() - 1)], ..Editor::default() };
    editor.apply(Edit::Mirror, &mut plan, 0.5);
    assert!(matches!(plan.layout.last(), Some(Item::OneWay { heading: 150.0, .. })), "{:?}", plan.layout.last());
}
