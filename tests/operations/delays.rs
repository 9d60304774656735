//! People who do not all set off at once, or walk at one speed.

use throng::{Outcome, Simulation};

use crate::common::{assert_near, results};
use crate::{advance, change, figure, hall};

/// So near the exit that they leave within a second of setting off.
const AT_THE_EXIT: &str = "Rect(from: (29, 0), to: (30, 6))";

fn delayed(delay: &str) -> Simulation {
    crate::smooth_hall(&format!(
        r#"groups: [(name: "all", delay: {delay}, crowds: [(shape: {AT_THE_EXIT}, people: 3)])]"#
    ))
}

fn time_until_left(run: &mut Simulation, people: f64) -> f64 {
    while run.summary().people.left < people {
        assert_eq!(run.outcome(), None);
        run.step();
    }
    run.time()
}

#[test]
fn departures_follow_each_distribution_at_its_quartiles() {
    let weibull = [0.75, 0.5, 0.25_f64].map(|rest| 139.3 * (-rest.ln()).powf(1.0 / 1.195));
    let log_normal = [-0.67449, 0.0, 0.67449_f64].map(|deviations| 60.0 * (0.8 * deviations).exp());
    for (delay, quartiles) in [
        ("Fixed(seconds: 30)", [30.0; 3]),
        ("Uniform(from: 10, to: 100)", [32.5, 55.0, 77.5]),
        ("Uniform(from: 20, to: 20)", [20.0; 3]),
        ("Weibull(scale: 139.3, shape: 1.195)", weibull),
        ("LogNormal(median: 60, sigma: 0.8)", log_normal),
    ] {
        let mut run = delayed(delay);
        for (share, expected) in [0.25, 0.5, 0.75].into_iter().zip(quartiles) {
            let late = time_until_left(&mut run, 3.0 * share) - expected;
            assert!((0.0..1.0).contains(&late), "{delay}: {late} s late at {share}");
        }
    }
}

#[test]
fn a_long_delay_is_no_jam_and_nobody_moves_meanwhile() {
    let mut run = delayed("Fixed(seconds: 400)");
    let before = run.snapshot().density;
    assert_eq!(advance(&mut run, 399.0).outcome, None);
    assert!(run.snapshot().density == before);
    assert_eq!(advance(&mut run, f64::INFINITY).outcome, Some(Outcome::Cleared));
}

#[test]
fn a_delay_counts_from_when_each_person_is_put_down() {
    let mut run = hall(&format!(
        r#"groups: [(name: "all", delay: Fixed(seconds: 30), crowds: [(shape: {AT_THE_EXIT}, people: 3)],
            sources: [(shape: {AT_THE_EXIT}, people: 2, start: 100, duration: 20)])],
        events: [(at: 20, change: AddCrowd(group: "all", crowd: (shape: Rect(from: (0, 0), to: (2, 6)), people: 6)))]"#
    ));
    for (time, left) in [(29.0, 0.0), (33.0, 3.0), (68.0, 3.0), (80.0, 9.0), (130.0, 9.0), (140.4, 10.0)] {
        assert!((advance(&mut run, time).people.left - left).abs() < 0.05, "at {time} s: {:?}", run.summary());
    }
}

#[test]
fn a_delay_and_a_spread_can_be_edited_during_a_run() {
    let groups = |keys: &str| {
        format!(r#"[(name: "all", {keys} crowds: [(shape: Rect(from: (0, 0), to: (4, 6)), people: 10)])]"#)
    };
    let mut run = hall(&format!("groups: {}", groups("")));
    change(&mut run, &format!("Groups({})", groups("delay: Fixed(seconds: 500),")));
    assert_eq!(advance(&mut run, 40.0).people.left, 0.0);
    change(&mut run, &format!("Groups({})", groups("")));
    advance(&mut run, 42.0);
    let mut spread = run.clone();
    change(&mut spread, &format!("Groups({})", groups("speed_spread: 0.3,")));
    let [plain, spread] = [run, spread].map(|mut run| advance(&mut run, f64::INFINITY).egress_time.unwrap());
    assert!((60.0..65.0).contains(&plain) && spread > plain + 5.0, "{plain} and {spread}");
}

#[test]
fn exposure_is_picked_up_during_a_delay_as_it_is_by_people_who_stand() {
    let [waiting, standing] = ["delay: Fixed(seconds: 100), speed_spread: 0.2", "standing: true"].map(|keys| {
        let crowds = "[(shape: Rect(from: (0, 0), to: (4, 6)), people: 20, spreaders: 2)]";
        let mut run = hall(&format!(r#"groups: [(name: "all", {keys}, crowds: {crowds})]"#));
        advance(&mut run, 60.0);
        run
    });
    assert_near(figure(&waiting, "/mean_exposure"), figure(&standing, "/mean_exposure"), 0.01);
    assert!(results(&waiting)["mean_exposure"].as_f64() > Some(0.05));
}
