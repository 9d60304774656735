//! Lifts.

use throng::Scenario;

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
        ended(&halls(&format!("{}, groups: [{group}]", lift(&format!("stop_time: {stop_time}")))))
            .summary()
            .mean_exposure
    };
    // With a fifth of them spreaders, 1 − q falls at the rate γ / 5.
    assert_near(((1.0 - exposure(30.0)) / (1.0 - exposure(130.0))).ln(), 0.02 / 5.0 * 100.0, 0.03);
}
