//! Lifts.

use throng::{Scenario, Simulation};

use crate::common::{Series, assert_near, start};
use crate::{Flights, carried, egress, ended, going, halls, rect, tower};

fn lift(keys: &str) -> String {
    format!(r#"lifts: [(name: "l", shape: {}, storeys: ["ground", "first"], {keys})]"#, rect([14.0, 5.0, 16.0, 7.0]))
}

#[test]
fn a_lift_holds_no_more_than_its_load_and_takes_its_round_trip() {
    for (keys, load, trip) in
        [("", 13.0, 48.0), ("people: 6, speed: 0.4, stop_time: 7.5", 6.0, 35.0), ("people: 20, speed: 4", 20.0, 42.0)]
    {
        for way in ["up", "down"] {
            let plan = halls(&format!("{}, groups: [{}]", lift(keys), going(way, 7.0 * load, "")));
            let summary = ended(&plan).summary();
            let peak = summary.connector("l").unwrap().peak_load.unwrap();
            assert!(peak <= load && peak > 0.999 * load && summary.egress_time.is_some(), "{peak}");
            let series = Series::of(&Scenario::parse(&plan).unwrap());
            let [second, sixth] = [1.5, 5.5].map(|loads| series.time_of("lift:l", loads * load));
            assert_near((sixth - second) / 4.0, trip, 0.01);
        }
    }
}

#[test]
fn a_lift_serves_every_storey_and_picks_people_up_on_its_way() {
    let with_lift = |people: &[f64]| {
        let lifts = format!(
            r#"lifts: [(name: "l", shape: {}, storeys: ["ground", "1", "2", "3", "4"])]"#,
            rect([12.0, 1.0, 14.0, 3.0])
        );
        ended(&tower(people, Flights::Stacked).replace(
            r#"groups: [(name: "all","#,
            &format!(r#"{lifts}, groups: [(name: "all", avoid: ["s1", "s2", "s3", "s4"],"#),
        ))
    };
    let many = with_lift(&[20.0, 9.0, 0.3, 30.0]);
    assert!(carried(&many, "l") > 58.7 && carried(&many, "s1") == 0.0 && egress(&many) < 500.0, "{}", egress(&many));
    // Going up, four calls and the way down take 104 s. Four trips would take 220.
    assert!(egress(&with_lift(&[3.0; 4])) < 170.0, "{}", egress(&with_lift(&[3.0; 4])));
}

#[test]
fn people_wait_before_a_lift_and_not_in_a_crush() {
    let mut run = start(&halls(&format!("{}, groups: [{}]", lift("stop_time: 100"), going("up", 100.0, ""))));
    run.run_until(90.0);
    let summary = run.summary();
    assert!(summary.outcome.is_none() && summary.peak_density < 3.5, "{}", summary.peak_density);
    assert_near(summary.storey("ground").unwrap().inside, 87.0, 1e-3);
}

#[test]
fn those_in_a_lift_expose_each_other() {
    let exposure = |stop_time: f64| {
        let group = going("up", 10.0, "").replace("people: 10", "people: 10, spreaders: 2");
        ended(&halls(&format!(
            "model: (individuals: false), {}, groups: [{group}]",
            lift(&format!("stop_time: {stop_time}"))
        )))
        .summary()
        .mean_exposure
    };
    // With a fifth of them spreaders, 1 − q falls at the rate γ / 5.
    assert_near(((1.0 - exposure(30.0)) / (1.0 - exposure(130.0))).ln(), 0.02 / 5.0 * 100.0, 0.03);
}

const SLOW: &str = "speed: 0.6, stop_time: 25, people: 8";
const FAST: &str = "speed: 3, stop_time: 8, people: 20";

/// Storeys of 24 × 14 m over a lobby, with up to two stairs, and up to four lifts side by side.
#[derive(Clone, Copy, Debug)]
struct Offices {
    storeys: usize,
    people: f64,
    stairs: usize,
    lifts: usize,
    lift_keys: &'static str,
}

const OFFICES: Offices = Offices { storeys: 10, people: 30.0, stairs: 2, lifts: 2, lift_keys: "" };

impl Offices {
    fn plan(self) -> String {
        let Self { storeys, people, stairs, lifts, lift_keys } = self;
        let name = |storey: usize| if storey == 0 { r#""ground""#.to_owned() } else { format!(r#""{storey}""#) };
        let list = |count: usize, entry: &dyn Fn(usize) -> String| (1..=count).map(entry).collect::<Vec<_>>().join(",");
        let floor = format!("[Floor(shape: {})]", rect([0.0, 0.0, 24.0, 14.0]));
        let flight = |stair: usize, storey: usize| {
            let (lower, upper, y) = (name(storey - 1), name(storey), 10 * stair - 8);
            format!(
                r#"(name: "s{stair}_{storey}", lower: {lower}, upper: {upper}, points: [(3, {y}), (9, {y})], width: 1.2)"#
            )
        };
        let lift = |lift: usize| {
            let left = 9.0 + 3.0 * lift as f64;
            let (shape, served) = (rect([left, 12.0, left + 2.0, 14.0]), list(storeys, &name));
            format!(r#"(name: "l{lift}", shape: {shape}, storeys: ["ground", {served}], {lift_keys})"#)
        };
        let desks = rect([12.0, 1.0, 23.0, 10.0]);
        format!(
            r#"Plan(version: 1, cell_size: 0.5, layout: {floor}, storeys: [{}], stairs: [{}], lifts: [{}],
                exits: [(name: "street", shape: {})], groups: [(name: "all", crowds: [{}])])"#,
            list(storeys, &|at| format!("(name: {}, height: {}, layout: {floor})", name(at), 3.5 * at as f64)),
            list(stairs, &|stair| list(storeys, &|storey| flight(stair, storey))),
            list(lifts, &lift),
            rect([-1.0, 4.0, 0.0, 10.0]),
            list(storeys, &|at| format!("(shape: {desks}, people: {people}, storey: {})", name(at))),
        )
    }

    fn emptied(self) -> Simulation {
        ended(&self.plan())
    }
}

#[test]
fn adding_lifts_to_stairs_never_slows_an_evacuation_by_much() {
    for (storeys, people, stairs) in [(2, 30.0, 2), (3, 80.0, 1), (7, 15.0, 1), (10, 5.0, 2), (10, 30.0, 2)] {
        let without = egress(&Offices { storeys, people, stairs, lifts: 0, lift_keys: "" }.emptied());
        for (lifts, lift_keys) in [(4, SLOW), (1, ""), (2, ""), (1, FAST)] {
            let offices = Offices { storeys, people, stairs, lifts, lift_keys };
            let with = egress(&offices.emptied());
            assert!(with < 1.15 * without, "{offices:?}: {with} s against {without}");
        }
    }
}

#[test]
fn fast_lifts_are_taken_and_shorten_an_evacuation() {
    let [without, with] = [0, 4].map(|lifts| egress(&Offices { lifts, lift_keys: FAST, ..OFFICES }.emptied()));
    assert!(with < 0.8 * without, "{with} s against {without}");
}

#[test]
fn four_lifts_share_ten_people_on_ten_storeys() {
    let run = Offices { people: 1.0, stairs: 0, lifts: 4, ..OFFICES }.emptied();
    let loads = ["l1", "l2", "l3", "l4"].map(|lift| carried(&run, lift));
    assert!(egress(&run) < 200.0 && loads.iter().all(|load| *load > 1.5), "{} s, {loads:?}", egress(&run));
}

#[test]
fn each_further_lift_shortens_an_evacuation_without_stairs() {
    let times = [1, 2, 3, 4].map(|lifts| egress(&Offices { people: 5.0, stairs: 0, lifts, ..OFFICES }.emptied()));
    assert!(times.is_sorted_by(|more, less| *less < 0.9 * more), "{times:?}");
}

#[test]
fn a_lift_fetches_a_trickle_that_is_never_a_whole_person() {
    let plan = Offices { people: 1.0, stairs: 0, lifts: 1, ..OFFICES }.plan();
    let run = ended(&plan.replace("crowds:", "sources:").replace("people: 1,", "people: 1, duration: 600,"));
    assert!(egress(&run) < 1200.0, "{}", egress(&run));
}
