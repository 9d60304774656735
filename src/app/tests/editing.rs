//! The editor's edits, without a window.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::app::editor::edits::{Edit, Selection};
use crate::app::editor::geometry::surrounding;
use crate::app::editor::naming::rename;
use crate::app::editor::object::Object;
use crate::app::editor::repeat::Row;
use crate::app::editor::tool::{Card, Reply, Site, Usage};
use crate::app::editor::tools;
use crate::app::merge::merged;
use crate::app::state::document::Document;
use crate::picture::{Layer, Scene, View};
use crate::runner::Simulation;
use crate::scenario::{Bounds, Content, Item, Plan, Point, Region, Scenario, Shape, Visit, builtin, point, write};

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

/// With its usual options, at 20 pixels to the metre. A tool that draws nothing clicks the shape's first point.
pub fn use_tool(card: &Card, shape: Shape, plan: &mut Plan) -> Reply {
    let bare = Plan { layout: plan.layout.clone(), exits: plan.exits.clone(), cell_size: Some(0.5), ..Plan::default() };
    let scene = Scene::of(&Simulation::draft(&Content::Plan(bare)).0.unwrap(), Layer::Density, false);
    let view = View {
        area: Bounds::between(Point::default(), point(900.0, 500.0)),
        center: Point::default(),
        scale: 20.0,
        slant: None,
    };
    let site = Site { scene: scene.floor().unwrap(), storey: 0, view: &view };
    match card.usage {
        Usage::Draws(_) => (card.new)().draw(shape, plan, site),
        _ => (card.new)().click(shape.points()[0], plan, site),
    }
}

/// Draws something, or selects a few things and edits them.
fn act(plan: &mut Plan, selection: &mut Selection, (choice, kind, sizes): (usize, u8, [f64; 4])) {
    let everything = Object::all(plan);
    selection.objects =
        everything.iter().copied().skip(usize::from(kind) % everything.len().max(1)).step_by(3).take(3).collect();
    let edits: Vec<Edit> = Edit::LISTED.into_iter().chain(Edit::NUDGES).collect();
    match (tools::all().nth(choice), selection.objects.first()) {
        (Some(card), _) => {
            use_tool(card, shape(if *card == tools::line::CARD { 3 } else { kind }, sizes), plan);
            if let (true, Some(group), Some(stop)) =
                (*card == tools::stop::CARD, plan.groups.first_mut(), plan.stops.last())
            {
                group.via.push(Visit::at(&stop.name));
            }
        }
        (None, Some(&object)) if choice % 7 == 0 => _ = rename(plan, object, &format!("name \"{}\" é", sizes[0])),
        _ => {
            selection.apply(edits[choice % edits.len()], plan, 0.5);
            selection.apply(Edit::ConfirmRow, plan, 0.5);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn random_edits_stay_sound_survive_saving_and_undo_to_the_start(
        acts in prop::collection::vec((0..40_usize, any::<u8>(), prop::array::uniform4(0.5..9.0)), 1..40),
    ) {
        let (mut plan, mut selection) = (room(), Selection::default());
        let mut document = Document::new(Content::Plan(plan.clone()), None);
        for one in acts {
            act(&mut plan, &mut selection, one);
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
    let wall = |x: f64| Item::wall(shape(0, [x, 1.0, 1.0, 1.0]));
    let with = |walls: &[f64], stress: f64| {
        let mut plan = room();
        plan.layout.extend(walls.iter().map(|x| wall(*x)));
        plan.model.stress = stress;
        Content::Plan(plan)
    };
    let begun = merged(&with(&[], 0.0), &with(&[2.0], 0.0), &with(&[9.0], 1.0));
    assert_eq!(begun, with(&[9.0, 2.0], 1.0));
    assert_eq!(merged(&with(&[2.0], 0.0), &with(&[3.0], 0.0), &begun), with(&[9.0, 3.0], 1.0));
}

#[test]
fn repeating_a_stop_makes_lanes_which_follow_renaming_and_deleting() {
    let mut plan = room();
    use_tool(&tools::stop::CARD, shape(0, [4.0, 1.0, 1.0, 1.0]), &mut plan);
    plan.groups[0].via.push(Visit::at("stop 1"));
    plan.stops[0].per_minute = Some(30.0);
    let mut selection = Selection {
        objects: vec![Object::Stop(0)],
        row: Some(Row { count: 3.0, step: point(0.0, 2.0) }),
        clipboard: None,
    };
    selection.apply(Edit::ConfirmRow, &mut plan, 0.5);
    assert!(rename(&mut plan, Object::Stop(1), "stop 3").unwrap_err().contains("is taken"));
    assert!(rename(&mut plan, Object::Stop(1), "middle").unwrap().unwrap().contains(&plan.groups[0].name));
    assert_eq!(plan.groups[0].via[0].any, ["stop 1", "middle", "stop 3"]);
    selection.set(vec![Object::Stop(0), Object::Stop(2)]);
    selection.apply(Edit::Delete, &mut plan, 0.5);
    assert_eq!(plan.groups[0].via, [Visit::at("middle")]);
}

#[test]
fn one_way_floor_is_mirrored_with_its_heading() {
    let mut plan = room();
    plan.layout.push(Item::OneWay { shape: shape(0, [4.0, 1.0, 3.0, 1.0]), heading: 30.0 });
    let mut selection = Selection { objects: vec![Object::Item(plan.layout.len() - 1)], ..Selection::default() };
    selection.apply(Edit::Mirror, &mut plan, 0.5);
    assert!(matches!(plan.layout.last(), Some(Item::OneWay { heading: 150.0, .. })), "{:?}", plan.layout.last());
}
