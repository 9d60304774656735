//! Nobody is lost, whatever is done to a building while they are in it.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use throng::Simulation;

use crate::common::{assert_near, start};
use crate::{carried, egress, going, halls, rect, stair};

fn apply(run: &mut Simulation, change: &str) -> Result<(), String> {
    run.apply(&change.parse().unwrap()).map_err(|error| error.to_string())
}

#[test]
fn those_on_a_stair_step_off_when_it_goes_and_stay_on_when_it_is_moved_or_renamed() {
    let mut run = start(&halls(&format!("stairs: [{}], groups: [{}]", stair("s", 6.0, 2.0), going("up", 100.0, ""))));
    run.run_until(18.0);
    let riding = |run: &Simulation| {
        run.summary().people.inside
            - ["ground", "first"].map(|name| run.summary().storey(name).unwrap().inside).iter().sum::<f64>()
    };
    apply(&mut run, "Stress(0.4)").unwrap();
    let before = riding(&run);
    apply(&mut run, &format!("Stairs([{}])", stair("t", 7.0, 2.0).replace("(20,", "(23,"))).unwrap();
    assert!(before > 20.0 && (riding(&run) - before).abs() < 1e-3);
    let mut without = run.clone();
    apply(&mut without, "Stairs([])").unwrap();
    assert!(riding(&without).abs() < 1e-3 && without.summary().storey("first").unwrap().inside > 5.0);
    assert_near(without.summary().people.inside + without.summary().people.left, 100.0, 1e-5);
    run.run_until(f64::INFINITY);
    assert!(egress(&run) < 110.0 && carried(&run, "s") + carried(&run, "t") > 99.0);
}

#[test]
fn a_storey_with_people_on_it_stays_and_an_empty_one_goes() {
    let mut run = start(&halls(&format!("stairs: [{}], groups: [{}]", stair("s", 6.0, 2.0), going("up", 50.0, ""))));
    let removal = format!(
        r#"Together([Stairs([]), Storeys([]), Exits([(name: "above", shape: {})])])"#,
        rect([30.0, 0.0, 31.0, 12.0])
    );
    run.run_until(10.0);
    let mut early = run.clone();
    apply(&mut early, &removal).unwrap();
    early.run_until(f64::INFINITY);
    assert!(egress(&early) < 60.0 && early.summary().people.left > 49.4);
    run.run_until(30.0);
    let refusal = apply(&mut run, &removal).unwrap_err();
    assert!(refusal.contains("no room") && refusal.contains("on `first`"), "{refusal}");
}

const NAMES: [&str; 4] = ["ground", "a", "b", "c"];

fn storeys(count: usize, grown: f64) -> String {
    let of = |storey: usize| {
        format!(
            r#"(name: "{}", height: {}, layout: [Floor(shape: {})])"#,
            NAMES[storey],
            3 * storey,
            rect([-grown, -grown, 16.0, 10.0 + grown])
        )
    };
    (1..=count).map(of).collect::<Vec<_>>().join(",")
}

fn flight(index: usize, [x, y, turn]: [f64; 3]) -> String {
    let end = (x + 4.0 * turn.cos(), y + 4.0 * turn.sin());
    format!(r#"points: [({x}, {y}), {end:?}], width: {}, name: "{index}{turn:.0}""#, 1.0 + turn / 6.0)
}

fn stairs(count: usize, place: [f64; 3]) -> String {
    (0..count)
        .map(|low| format!(r#"(lower: "{}", upper: "{}", {})"#, NAMES[low], NAMES[low + 1], flight(low, place)))
        .collect::<Vec<_>>()
        .join(",")
}

fn edit((kind, storey, place): (u8, usize, [f64; 3])) -> String {
    let [x, y, size] = place;
    let (name, shape) = (NAMES[storey], rect([x - 1.0, y - 1.0, x + size, y + 1.0]));
    match kind {
        0 | 1 => format!(r#"OnStorey(storey: "{name}", change: Add(Wall(shape: {shape})))"#),
        2 => format!("Stairs([{}])", stairs(storey, place)),
        3 => format!("Storeys([{}])", storeys(3, size)),
        4 => format!(
            "Together([Storeys([{}]), Stairs([{}]), Lifts([]), Escalators([])])",
            storeys(2, 0.0),
            stairs(2, place)
        ),
        5 => format!(
            r#"Lifts([(name: "l", shape: {shape}, storeys: ["{name}", "ground"], people: {}, stop_time: 3)])"#,
            1.0 + size
        ),
        6 => format!(r#"Escalators([(from: "{name}", to: "ground", {})])"#, flight(9, [x, y, 0.1])),
        7 => r#"StopEscalator("90")"#.into(),
        8 => r#"CloseConnector("l")"#.into(),
        9 => format!("CellSize({})", 0.3 + size / 20.0),
        10 => format!(r#"AddCrowd(group: "all", crowd: (shape: {shape}, people: 5, spreaders: 1, storey: "{name}"))"#),
        11 => "Lifts([])".into(),
        _ => format!("Stress({})", size / 6.0),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(16), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn random_edits_to_random_buildings_lose_nobody(
        first in [5.0..11.0, 4.0..6.0, 0.0..6.0],
        edits in prop::collection::vec((0..13_u8, 0..4_usize, [2.0..14.0, 1.0..9.0, 0.0..6.0]), 1..12),
    ) {
        let crowd = |name: &str| format!(r#"(shape: {}, people: 25, spreaders: 1, storey: "{name}")"#, rect([0.0, 0.0, 16.0, 10.0]));
        let mut run = start(&format!(
            r#"Plan(version: 1, cell_size: 0.5, layout: [Floor(shape: {})], storeys: [{}], stairs: [{}],
                lifts: [(name: "l", shape: {}, storeys: ["ground", "a", "b"], stop_time: 4)],
                exits: [(name: "out", shape: {})], groups: [(name: "all", speed_spread: 0.2, crowds: [{}, {}])])"#,
            rect([0.0, 0.0, 16.0, 10.0]), storeys(3, 0.0), stairs(3, first), rect([14.0, 8.0, 16.0, 10.0]), rect([-1.0, 0.0, 0.0, 3.0]), crowd("a"), crowd("b")
        ));
        for one in edits {
            run.run_until(run.time() + one.2[1]);
            let before = run.summary().people;
            let is_refused = apply(&mut run, &edit(one)).is_err();
            let after = run.summary().people;
            prop_assert!(after.entered >= before.entered && (!is_refused || after == before));
            prop_assert!((after.entered - after.inside - after.left).abs() < 0.005, "{:?} after {}", after, edit(one));
        }
        run.run_until(run.time() + 20.0);
        let people = run.summary().people;
        prop_assert!((people.entered - people.inside - people.left).abs() < 0.005 && run.summary().peak_density < 7.01);
    }
}
