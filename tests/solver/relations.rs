//! What must not change a result, over seeded random buildings. `THRONG_CASES=200` tries more of them.

use serde_json::Value;
use throng::{Scenario, Simulation};

use crate::buildings::{Building, Group};
use crate::common::{finished, results, start};
use crate::dice::{Dice, seeds};
use crate::plans::rectangle;

/// With individuals and that seed, or without one as a pure density.
fn results_of(building: &Building, seed: Option<u32>) -> Value {
    let mut scenario = Scenario::parse(&building.text()).unwrap();
    scenario.set("model.individuals", &seed.is_some().to_string()).unwrap();
    scenario.set("seed", &seed.unwrap_or(0).to_string()).unwrap();
    let results = results(&finished(&scenario));
    assert_eq!(results["outcome"], "cleared", "seed {seed:?}: {}", building.text());
    results
}

/// The sampling error of a mean over four seeds, among the 20 to 100 individuals of these buildings.
const SAMPLING: f64 = 0.1;

/// Each result of `before` that `after` lacks or has otherwise.
fn differences(key: &str, before: &Value, after: &Value) -> Vec<String> {
    match before {
        Value::Object(parts) => {
            parts.iter().flat_map(|(part, own)| differences(&format!("{key}/{part}"), own, &after[part])).collect()
        }
        _ => (before != after).then(|| format!("{key}: {before}, and then {after}")).into_iter().collect(),
    }
}

/// The largest change in a time, as a share of it, or in a count, as a share of all people.
fn largest_change(before: &[Value], after: &[Value]) -> (f64, &'static str) {
    let everyone = before[0]["people"]["entered"].as_f64().unwrap();
    let keys = ["/time_50", "/time_95", "/egress_time", "/exits/exit 0/people", "/stops/stop 0/people"];
    let changes = keys.map(|key| {
        let mean = |runs: &[Value]| {
            runs.iter().map(|own| own.pointer(key).unwrap().as_f64().unwrap()).sum::<f64>() / runs.len() as f64
        };
        let [before, after] = [before, after].map(mean);
        ((after - before).abs() / if key.ends_with("people") { everyone } else { before }, key)
    });
    changes.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

/// Checks that each of a building's restatements changes the density's results by less than a share, and those of individuals
/// by less than their sampling error.
fn assert_within(share: f64, restate: impl Fn(&Building, &mut Dice) -> Vec<Building>) {
    assert_means_within(share, &[None], &restate);
    assert_means_within(SAMPLING, &[0, 1, 2, 3].map(Some), &restate);
}

fn assert_means_within(share: f64, deals: &[Option<u32>], restate: impl Fn(&Building, &mut Dice) -> Vec<Building>) {
    let results_of = |building: &Building| Vec::from_iter(deals.iter().map(|seed| results_of(building, *seed)));
    let mut changes = Vec::new();
    for seed in seeds(if deals.len() > 1 { 6 } else { 12 }) {
        let building = Building::random(seed);
        let before = results_of(&building);
        for other in restate(&building, &mut Dice::seeded(seed)) {
            changes.push((largest_change(&before, &results_of(&other)), seed, building.text(), other.text()));
        }
    }
    changes.sort_by(|a, b| b.0.0.total_cmp(&a.0.0));
    let summary: Vec<_> =
        changes.iter().take(8).map(|((change, key), seed, ..)| format!("{change:.4} in {key}, seed {seed}")).collect();
    println!("{summary:#?}");
    assert!(changes[0].0.0 < share, "{}\n{}", changes[0].2, changes[0].3);
}

#[test]
fn an_empty_group_a_line_an_area_and_an_unused_stop_change_nothing() {
    for seed in seeds(12) {
        let (building, dice) = (Building::random(seed), &mut Dice::seeded(seed));
        let mut more = building.clone();
        let [x, y] = [dice.number(2.0, 20.0), dice.number(0.0, 8.0)];
        let ends = [[x, 0.0], [dice.number(2.0, 20.0), 12.0]].map(|end| building.point(end));
        more.more = format!(
            r#"lines: [(name: "line", from: {}, to: {})], areas: [(name: "area", {})],"#,
            ends[0],
            ends[1],
            building.shape([x, y, x + 4.0, y + 3.0])
        );
        more.stops.push(([3.0, y, 7.0, y + 2.0], dice.pick(&["", "per_minute: 5"]).into()));
        let habits = dice.pick(&[
            "free_speed: 3, speed_spread: 1,",
            r#"stress: 1, via: [(stop: "stop 2", wait: 500)],"#,
            "free_speed: 0.2, delay: Fixed(seconds: 900),",
        ]);
        let release = (seed % 4 < 2).then_some(400.0);
        more.groups.push(Group { habits: habits.into(), people: 0.0, release, ..building.groups[0].clone() });
        for deal in [None, Some(0)] {
            assert_eq!(
                differences("", &results_of(&building, deal), &results_of(&more, deal)),
                [""; 0],
                "{}",
                more.text()
            );
        }
    }
}

#[test]
fn splitting_a_group_changes_results_by_under_one_percent() {
    assert_within(0.01, |building, dice| {
        let mut split = building.clone();
        let (group, share) = (&mut split.groups[dice.number(0.0, 1.9) as usize], dice.number(0.1, 0.9));
        let part = Group { people: group.people * share, ..group.clone() };
        group.people -= part.people;
        split.groups.push(part);
        vec![split]
    });
}

#[test]
fn mirroring_or_shifting_a_plan_changes_results_by_under_three_percent() {
    assert_within(0.03, |building, dice| {
        let (mut mirrored, mut shifted) = (building.clone(), building.clone());
        mirrored.mirrored[dice.number(0.0, 1.9) as usize] = true;
        shifted.shift = [(); 2].map(|()| dice.number(0.0, 5.0));
        vec![mirrored, shifted]
    });
}

#[test]
fn the_accelerations_change_results_by_under_two_percent() {
    assert_within(0.02, |building, _| {
        let mut plain = building.clone();
        plain.more = "model: (accelerations: false),".into();
        vec![plain]
    });
}

/// A field with a wide exit at some distance and bearing from where a group starts.
#[derive(Debug)]
struct Walk {
    metres: f64,
    degrees: f64,
    speed: f64,
    spread: f64,
    delay: f64,
    wait: f64,
}

impl Walk {
    fn random(seed: u64) -> Self {
        let dice = &mut Dice::seeded(seed);
        let speed = dice.number(0.6, 1.8);
        let [spread, delay, wait] = [0.2 * speed, 20.0, 15.0].map(|most| dice.number(-most, most).max(0.0));
        Self { metres: dice.number(20.0, 80.0), degrees: dice.number(0.0, 360.0), speed, spread, delay, wait }
    }

    fn start(&self, people: f64) -> Simulation {
        let Self { metres, degrees, speed, spread, delay, wait } = *self;
        let band = |from: f64, to: f64| rectangle([from, -20.0, to, 20.0], degrees);
        let via = if wait > 0.0 { format!(r#"[(stop: "halt", wait: {wait})]"#) } else { "[]".into() };
        start(&format!(
            r#"Plan(version: 1, cell_size: 0.5, model: (individuals: false), layout: [Floor(shape: {})], exits: [(name: "out", shape: {})],
                stops: [(name: "halt", shape: {})],
                groups: [(name: "all", free_speed: {speed}, speed_spread: {spread}, delay: Uniform(from: {delay}, to: {}),
                    via: {via}, crowds: [(shape: {}, people: {people})])])"#,
            band(-10.0, metres),
            band(metres, metres + 2.0),
            band(5.0, 15.0),
            2.0 * delay,
            band(-10.0, 0.0)
        ))
    }
}

#[test]
fn in_free_flow_the_median_time_does_not_depend_on_the_number_of_people() {
    for walk in seeds(8).map(Walk::random) {
        let medians = [3.0, 10.0, 40.0].map(|people| {
            let mut run = walk.start(people);
            run.run_until(f64::INFINITY);
            results(&run)["time_50"].as_f64().unwrap_or_else(|| panic!("{people} people, {walk:?}: {}", results(&run)))
        });
        assert!(medians.iter().all(|median| (median / medians[0] - 1.0).abs() < 0.01), "{medians:?}, {walk:?}");
    }
}

/// The grid smears the front of a crowd, by a share of its way and a few cells.
#[test]
fn fewer_than_one_in_a_thousand_arrive_five_percent_and_two_cells_too_soon() {
    for walk in seeds(8).map(Walk::random) {
        let fastest = walk.speed + 1.2816 * walk.spread;
        for people in [1.0, 3.0, 40.0] {
            let mut run = walk.start(people);
            // Those who wait walk on to where their stop has room.
            let metres = walk.metres - if walk.wait > 0.0 { 10.0 } else { 0.0 };
            run.run_until(walk.delay + walk.wait + (0.95 * metres - 1.0) / fastest);
            let early = run.summary().people.left / people;
            assert!(early < 1e-3, "{early} of {people} people, {walk:?}");
        }
    }
}
