//! What the window relies on: edits as changes, saving, replaying, and routes that are shared.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{PlanRun, Simulation};
use crate::scenario::write::{self, Defaults};
use crate::scenario::*;

const START: &str = r#"Plan(version: 1, duration: 25, cell_size: 0.5,
    layout: [Floor(shape: Rect(from: (0, 0), to: (16, 10))), Wall(shape: Circle(center: (9, 5), radius: 1))],
    exits: [(name: "east", shape: Rect(from: (16, 3), to: (17, 7))), (name: "west", shape: Rect(from: (-1, 0), to: (0, 2)))],
    stops: [(name: "desk", shape: Rect(from: (11, 7), to: (14, 10)), per_minute: 90)],
    groups: [
        (name: "first", exits: ["east"], crowds: [(shape: Rect(from: (1, 1), to: (7, 9)), people: 50)]),
        (name: "late", via: [(stop: "desk", wait: 3)], sources: [(shape: Rect(from: (0, 7), to: (2, 10)), people: 20, duration: 12)]),
    ],
    events: [(at: 3.3, change: Stress(0.9)), (at: 7, change: CloseExit("west")), (at: 20, change: OpenExit("west"))],
)"#;

fn plan_of(text: &str) -> Plan {
    match Scenario::parse(text).unwrap().content {
        Content::Plan(plan) => plan,
        Content::Corridor(_) => panic!("not a plan"),
    }
}

fn saved_and_opened(plan: &Plan, defaults: Defaults) -> Plan {
    plan_of(&write::text(&Content::Plan(plan.clone()), defaults))
}

fn run_of(plan: &Plan) -> Simulation {
    let (run, problems) = Simulation::draft(&Content::Plan(plan.clone()));
    run.unwrap_or_else(|| panic!("{problems:?}"))
}

fn inner(run: &Simulation) -> &PlanRun {
    run.plan_run().unwrap()
}

/// Something that a user does to the drawing: its kind, a place, a size from 0 to 1 and a name.
#[derive(Clone, Debug)]
struct Edit(u8, Point, f64, String);

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let edit = (0..35_u8, 1.0..15.0, 1.0..9.0, 0.0..1.0, r#"[a-zé"\\/*,:(\]\n ε]{0,6}"#);
    prop::collection::vec(edit.prop_map(|(kind, x, y, size, name)| Edit(kind, point(x, y), size, name + "!")), 1..10)
}

fn edited(plan: &Plan, Edit(kind, at, size, name): Edit) -> Plan {
    let (mut plan, far) = (plan.clone(), at + point(1.0 + 2.0 * size, 1.5));
    let shape = match (at.x * 100.0) as u8 % 4 {
        0 => Shape::Rect { from: far, to: at },
        1 => Shape::Circle { center: at, radius: 1.0 + size },
        2 => Shape::Polygon { points: vec![at, far, at + point(-1.0, 2.0)], holes: Vec::new() },
        _ => Shape::Stroke { points: vec![at, far], width: 0.5 + size },
    };
    let crowd =
        Crowd { shape: shape.clone(), people: 3.0, spreaders: (2.0 * size).floor(), heading: Some(size), storey: None };
    match kind {
        0 | 1 => plan.layout.push(Item::Wall { shape, low: kind == 1 }),
        2 => plan.layout.insert(1, Item::Zone { shape, quality: size }),
        3 => plan.layout.push(Item::Floor { shape: Shape::Rect { from: at, to: point(-9.0 * size, -7.0) } }),
        4 => plan.layout.truncate((plan.layout.len() - 1).max(1)),
        5 => plan.layout[1..].reverse(),
        6 => plan.exits[0].open ^= true,
        7 => plan.exits.push(Exit { open: size < 0.7, ..Exit::new(name, shape) }),
        8 => plan.exits.retain(|exit| exit.name != "west"),
        9 => plan.groups[0].crowds.push(crowd),
        10 => plan.groups.insert(0, Group { name, standing: size < 0.3, crowds: vec![crowd], ..Group::default() }),
        11 => plan.groups[0].via.push(Visit { wait: size, until: 9.0 * size, ..Visit::at("desk") }),
        12 => plan.groups[0].free_speed = Some(0.5 + 2.0 * size),
        13 => plan.stops[0] = Stop::new("desk".into(), shape),
        14 => plan.lines.push(Line { name, from: at, to: far, storey: None }),
        15 => plan.areas.push(Area { name, shape, storey: None }),
        16 => plan.events.push(Event::after(15.0 * size, Change::Add(Item::Erase { shape }))),
        17 => plan.cell_size = Some(0.3 + 0.3 * size),
        18 => (plan.model.stress, plan.model.routing, plan.contagion.radius) = (size, Routing::Shortest, 0.5 + size),
        19 => plan.groups[0].delay = Some(Delay::Uniform { from: size, to: 4.0 }),
        20 => plan.groups[0].speed_spread = 0.2 * size,
        21 => plan.exits[0].per_minute = Some(10.0 + 90.0 * size),
        22 => plan.exits[0].closes_after = Some(1.0 + 3.0 * size),
        23 => plan.layout.push(Item::OneWay { shape, heading: 360.0 * size }),
        24 => {
            let name = format!("lane {}", plan.stops.len());
            let any = vec!["desk".into(), name.clone()];
            plan.stops.push(Stop { per_minute: Some(20.0), ..Stop::new(name, shape) });
            plan.groups[0].via.insert(0, Visit { any, share: size, ..Visit::default() });
        }
        25 => {
            let (start, duration) = (10.0 * size, Some(at.y));
            plan.alarms.push(Alarm { name, shape, level: 0.9, start, duration, avoid: size < 0.6, storey: None });
        }
        26 => (plan.groups[0].stress, plan.stress_contagion.fade) = (Some(size), Some(3.0).filter(|_| size < 0.5)),
        27 => plan.groups[0].prefers = vec![Preference { name: plan.exits[0].name.clone(), by: 30.0 * size }],
        28 => plan.groups[0].delay_from = plan.alarms.last().map(|alarm| alarm.name.clone()),
        29 => plan.model.door_flow = Some(0.5 + size).filter(|_| size < 0.8),
        30 => plan.air = Some(Air { height: 2.0 + size, ..Air::default() }).filter(|_| size < 0.9),
        31 => plan.layout.push(Item::Ventilation {
            shape,
            air_changes: Some(at.x),
            filtered: None,
            height: Some(at.y),
            mixing: None,
        }),
        32 => {
            plan.air.get_or_insert_default();
            plan.air_cleaners.push(AirCleaner { name, shape, per_hour: 900.0 * size, storey: None });
        }
        33 => plan.hand_out_masks(Mask::Cloth, size),
        _ => (plan.model.max_density, plan.model.reference_length, plan.duration) = (5.0 + size, Some(at.x), 22.0),
    }
    plan
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(4), ..ProptestConfig::default() })]

    #[test]
    fn the_change_between_two_plans_leads_from_one_to_the_other_and_back(edits in edits()) {
        let mut versions = vec![plan_of(START)];
        edits.into_iter().for_each(|edit| versions.push(edited(&versions[versions.len() - 1], edit)));
        let mut state = versions[0].clone();
        for target in versions.iter().chain(versions.iter().rev()).chain(versions.last()).chain(versions.first()) {
            let change = Change::between(&state, target);
            prop_assert_eq!(change.is_none(), state == *target);
            change.iter().for_each(|change| change.apply_to_plan(&mut state).unwrap());
            prop_assert_eq!(&state, target);
        }
    }

    #[test]
    fn saving_and_opening_gives_the_same_plan(edits in edits()) {
        let plan = edits.into_iter().fold(plan_of(START), |plan, edit| edited(&plan, edit));
        prop_assert_eq!(&saved_and_opened(&plan, Defaults::Omitted), &plan);
        prop_assert_eq!(&saved_and_opened(&plan, Defaults::Written), &plan);
    }

    #[test]
    fn a_saved_live_run_replays_to_the_same_bits(edits in edits()) {
        let mut live = run_of(&plan_of(START));
        for edit in edits {
            // Some edits follow each other with no step between them.
            live.run_until(live.time() + (edit.1.y - 3.0).max(0.0) / 2.0);
            let change = Change::between(inner(&live).plan(), &edited(inner(&live).plan(), edit));
            let _refused = change.map(|change| live.make(&change));
        }
        let mut replayed = run_of(&saved_and_opened(&inner(&live).replay(), Defaults::Omitted));
        for time in [live.time(), 19.0] {
            [&mut live, &mut replayed].into_iter().for_each(|run| run.run_until(time));
            let (seen, expected) = (replayed.summary(), live.summary());
            prop_assert!(replayed.snapshot() == live.snapshot(), "at {time} s: {seen:?}\n{expected:?}");
            prop_assert_eq!((seen.people, seen.air, seen.floor), (expected.people, expected.air, expected.floor));
            prop_assert!((seen.people.entered - seen.people.inside - seen.people.left).abs() < 0.01);
        }
    }
}

#[test]
fn every_built_in_scenario_survives_saving() {
    for path in builtin::paths() {
        let content = builtin::open(path).unwrap().content;
        assert_eq!(Scenario::parse(&write::text(&content, Defaults::Omitted)).unwrap().content, content, "{path}");
    }
}

#[test]
fn groups_with_one_goal_share_a_route_and_cost_only_while_they_have_people() {
    let flight = |index: u32| {
        let source =
            format!("shape: Rect(from: (0, 0), to: (2, 4)), people: 10, start: {}, duration: 5", 5 + 9 * index);
        format!(r#"(name: "flight {index}", sources: [({source})]),"#)
    };
    let mut run = run_of(&plan_of(&format!(
        r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (12, 4)))],
            exits: [(name: "out", shape: Rect(from: (12, 0), to: (13, 4)))], groups: [{}])"#,
        (0..12).map(flight).collect::<String>()
    )));
    let routes = |run: &Simulation| inner(run).routes().iter().flatten().count();
    assert_eq!((routes(&run), inner(&run).people().blocks().count()), (0, 0));
    for second in 6..110 {
        run.run_until(second.into());
        let groups: std::collections::BTreeSet<_> =
            inner(&run).people().blocks().map(|(_, b)| b.stream.group).collect();
        assert!(routes(&run) == 1 && groups.len() <= 4, "at {second} s: {groups:?}");
    }
}

#[test]
fn an_exit_closes_and_opens_on_the_floor_that_is_there() {
    let mut run = run_of(&plan_of(START));
    let floor = inner(&run).floor().clone();
    run.run_until(8.0);
    assert!(inner(&run).floor().exits[1].is_empty() && !floor.exits[1].is_empty());
    run.run_until(21.0);
    assert!(std::sync::Arc::ptr_eq(inner(&run).floor(), &floor));
}

#[test]
fn a_closed_exit_is_as_if_it_were_not_there() {
    for (corner, size) in
        [((-1.0, 0.0), 2.0), ((4.1, 9.9), 1.3), ((12.0, 2.0), 3.0), ((15.7, 5.0), 2.5), ((8.5, 4.5), 1.0)]
    {
        let mut absent = Plan { events: Vec::new(), duration: 200.0, cell_size: Some(0.25), ..plan_of(START) };
        absent.exits.truncate(1);
        absent.model.individuals = false;
        let (mut closed, from) = (absent.clone(), point(corner.0, corner.1));
        let shape = Shape::Rect { from, to: from + point(size, size) };
        closed.exits.push(Exit { open: false, ..Exit::new("shut".into(), shape) });
        let [absent, closed] = [absent, closed].map(|plan| {
            let mut run = run_of(&plan);
            run.run_until(f64::INFINITY);
            let summary = run.summary();
            [
                summary.egress_time.unwrap(),
                summary.floor.as_ref().unwrap().time_50.unwrap(),
                summary.floor.unwrap().walkable_area,
            ]
        });
        let is_near = absent.iter().zip(closed).all(|(a, b)| (a / b - 1.0).abs() < 0.015);
        assert!(is_near, "{closed:?} for {absent:?} at {corner:?}");
    }
}
