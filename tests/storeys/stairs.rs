//! Stairs and escalators against their figures, and the standard cases that have a stair.

use throng::Scenario;

use crate::common::{Series, assert_near, results, start};
use crate::{FLIGHTS, Flights, carried, egress, ended, going, halls, rect, stair, tower};

/// RiMEA 2 and 3, IMO 2 and 3. The time on the stair is what 10 m more of it add.
#[test]
fn one_person_keeps_the_set_speed_on_a_stair() {
    for (way, speed) in [("up", 0.55), ("down", 0.7)] {
        for (free_speed, scale) in [(1.34, 1.0), (0.67, 0.5)] {
            let time = |points: &str| {
                let stairs = stair("s", 6.0, 2.0).replace("[(10, 6), (20, 6)]", points);
                let group = going(way, 1.0, &format!("free_speed: {free_speed}"))
                    .replace(&rect([0.0, 0.0, 9.0, 12.0]), &rect([8.0, 5.5, 9.0, 6.5]));
                let group = group.replace(&rect([21.0, 0.0, 30.0, 12.0]), &rect([21.0, 5.5, 22.0, 6.5]));
                egress(&ended(&halls(&format!("stairs: [{stairs}], groups: [{group}]"))))
            };
            let longer = time("[(10, 6), (13, 6), (13, 11), (17, 11), (17, 6), (20, 6)]") - time("[(10, 6), (20, 6)]");
            assert_near(10.0 / longer, speed * scale, 0.02);
        }
    }
}

/// With ISO 12: the flow rises with the width.
#[test]
fn a_full_stair_passes_its_design_flow_at_any_width_and_angle() {
    for (way, flow) in [("up", 0.88), ("down", 1.1)] {
        for (width, slant, cell_size) in [(1.0, 0.0, 0.25), (1.4, 3.0, 0.25), (1.8, 0.0, 0.5), (3.0, -2.0, 0.25)] {
            let stairs = stair("s", 6.0, width).replace("(20, 6)", &format!("(20, {})", 6.0 + slant));
            let run = ended(&halls(&format!(
                "cell_size: {cell_size}, stairs: [{stairs}], groups: [{}]",
                going(way, 100.0 * width, "")
            )));
            assert_near(run.summary().connector("s").unwrap().flow / width, flow, 0.03);
        }
    }
}

#[test]
fn a_stair_carries_both_directions_at_once_and_they_share_it() {
    // Half of each way's flow is 0.99. On a wide stair, getting off through the other queue is what limits it.
    for (width, least) in [(1.0, 0.96), (2.0, 0.8), (4.0, 0.8)] {
        let groups = [going("up", 150.0, ""), going("down", 150.0, "")].join(",");
        let summary = ended(&halls(&format!("stairs: [{}], groups: [{groups}]", stair("s", 6.0, width)))).summary();
        let flow = summary.connector("s").unwrap().flow / width;
        println!("both ways on {width} m: {flow:.2} per metre per second");
        assert!((least..1.0).contains(&flow), "{width} m: {flow}");
        let [up, down] = ["up", "down"].map(|group| summary.group(group).unwrap().egress_time.unwrap());
        assert_near(up, down, 0.25);
    }
}

/// RiMEA 13, IMO 11.
#[test]
fn people_queue_at_a_rooms_exit_and_at_the_foot_of_a_stair() {
    let series = Series::of(
        &Scenario::parse(&format!(
            r#"Plan(version: 1, layout: [Floor(shape: {}), Floor(shape: {})],
            storeys: [(name: "first", height: 2, layout: [Floor(shape: {})])],
            stairs: [(name: "s", lower: "ground", upper: "first", points: [(20, 2.5), (23, 2.5)], width: 2)],
            exits: [(name: "out", shape: {}, storey: "first")],
            areas: [(name: "exit", shape: {}), (name: "foot", shape: {}), (name: "head", shape: {}, storey: "first")],
            groups: [(name: "all", crowds: [(shape: {0}, people: 150)])])"#,
            rect([0.0, 0.0, 8.0, 5.0]),
            rect([8.0, 1.5, 20.0, 3.5]),
            rect([23.0, 1.5, 27.0, 3.5]),
            rect([27.0, 1.5, 28.0, 3.5]),
            rect([6.0, 1.0, 8.0, 4.0]),
            rect([18.0, 1.5, 20.0, 3.5]),
            rect([24.0, 1.5, 26.0, 3.5]),
        ))
        .unwrap(),
    );
    let [exit, foot, head] = ["exit", "foot", "head"].map(|area| series.mean(&format!("density:{area}"), 25.0..=40.0));
    assert!(exit > 2.0 && foot > 1.7 && head < 1.0, "{exit} {foot} {head}");
}

#[test]
fn a_floor_and_a_stair_that_merge_get_about_half_each() {
    for flights in FLIGHTS {
        let mut run = start(&tower(&[200.0, 200.0], flights));
        let [before, after] = [50.0, 150.0].map(|time| {
            run.run_until(time);
            ["s1", "s2"].map(|stair| carried(&run, stair))
        });
        assert_near(after[0] - before[0], 132.0, 0.03);
        let share = (after[1] - before[1]) / (after[0] - before[0]);
        println!("merging, {flights:?}: {share:.2} from above");
        assert!((0.4..=0.6).contains(&share), "{flights:?}: {share}");
    }
}

#[test]
fn eight_storeys_empty_in_the_time_that_the_stairs_capacity_gives() {
    for flights in FLIGHTS {
        let run = ended(&tower(&[60.0; 8], flights));
        println!("eight storeys, {flights:?}: {:.0} s", egress(&run));
        assert_near(egress(&run), 480.0 / (1.1 * 1.2), 0.2);
        let times: Vec<f64> =
            ["8", "4", "ground"].map(|name| run.summary().storey(name).unwrap().egress_time.unwrap()).into();
        assert!(times.is_sorted() && times[2] <= egress(&run), "{flights:?}: {times:?}");
    }
}

/// RiMEA 8.
#[test]
fn in_three_storeys_each_parameter_moves_the_time_its_own_way() {
    let plan = tower(&[80.0; 2], Flights::InAWell);
    let time = |from: &str, to: &str| {
        let seconds = egress(&ended(&plan.replace(from, to)));
        println!("three storeys, {to}: {seconds:.0} s");
        seconds
    };
    let usual = time("", "");
    let group = |keys: &str| time(r#"name: "all","#, &format!(r#"name: "all", {keys},"#));
    assert_near(group("delay: Fixed(seconds: 30)") - usual, 30.0, 0.05);
    assert_near(group("free_speed: 1") / usual, 1.34, 0.05);
    assert_near(time("people: 80", "people: 160") - usual, 160.0 / 1.32, 0.05);
    assert_near(time("width: 1.2", "width: 1") - usual, 160.0 / 1.1 - 160.0 / 1.32, 0.15);
    assert_near(time("version: 1,", "version: 1, model: (stress: 0.9),"), usual, 0.03);
}

#[test]
fn a_stair_fills_up_and_backs_up_when_its_foot_is_choked() {
    let plan = tower(&[150.0], Flights::Stacked).replace(r#"(name: "street","#, r#"(name: "street", per_minute: 12,"#);
    let small_lobby = format!("Plan(version: 1, layout: [Floor(shape: {})", rect([0.0, 1.0, 2.0, 3.0]));
    let plan = plan
        .replace(&format!("Plan(version: 1, layout: [Floor(shape: {})", rect([0.0, 0.0, 20.0, 12.0])), &small_lobby);
    let mut run = start(&plan.replace(&rect([2.0, 12.0, 8.0, 13.0]), &rect([-1.0, 1.0, 0.0, 3.0])));
    run.run_until(120.0);
    let summary = run.summary();
    let [below, above] = ["ground", "1"].map(|name| summary.storey(name).unwrap().inside);
    let on_the_stair = (summary.people.inside - below - above) / (6.0 * 1.2);
    assert!((2.7..3.3).contains(&on_the_stair) && above > 70.0, "{on_the_stair} per m², {above} above");
}

#[test]
fn an_escalator_with_a_queue_carries_its_rate_and_stopped_is_a_stair() {
    let escalator = |keys: &str| {
        format!(r#"escalators: [(name: "e", from: "ground", to: "first", points: [(10, 6), (20, 6)], {keys})]"#)
    };
    for (keys, rate) in [
        ("", 100.0),
        ("per_minute: 40, speed: 0.75", 40.0),
        ("per_minute: 150, width: 1.6", 150.0),
        ("state: Stopped", 0.88 * 60.0),
    ] {
        let plan = halls(&format!("{}, groups: [{}]", escalator(keys), going("up", 200.0, "")));
        // The second time, the floors only meet its ends.
        let apart = plan.replacen("to: (30, 12)", "to: (10, 12)", 1).replacen(
            "from: (0, 0), to: (30, 12)",
            "from: (20, 0), to: (30, 12)",
            1,
        );
        [plan, apart]
            .iter()
            .for_each(|plan| assert_near(60.0 * ended(plan).summary().connector("e").unwrap().flow, rate, 0.03));
    }
    let down = |keys: &str| {
        ended(&halls(&format!("{}, groups: [{}]", escalator(keys), going("down", 20.0, "")))).summary().people.cut_off
    };
    assert_eq!([down(""), down("state: Stopped"), down("state: Closed")].map(f64::round), [20.0, 0.0, 20.0]);
}

#[test]
fn a_footprint_is_solid_on_both_storeys_and_closes_no_other_flights_end() {
    let run = start(&halls(&format!("stairs: [{}]", stair("s", 6.0, 2.0))));
    ["ground", "first"]
        .iter()
        .for_each(|name| assert_near(run.summary().storey(name).unwrap().walkable_area, 340.0, 1e-6));
    // The second flight is wider and longer, and lies over the head of the first.
    let covered = tower(&[0.0, 20.0], Flights::Stacked).replace(
        r#"upper: "2", points: [(2, 2), (8, 2)], width: 1.2"#,
        r#"upper: "2", points: [(1.5, 2), (11, 2)], width: 2.4"#,
    );
    assert!(covered.contains("2.4") && egress(&ended(&covered)) < 80.0);
}

#[test]
fn empty_storeys_change_nothing_and_threads_change_no_bit() {
    let with = |empty: usize| ended(&tower(&[&[40.0, 40.0][..], &vec![0.0; empty]].concat(), Flights::InAWell));
    assert_near(egress(&with(12)), egress(&with(1)), 0.002);
    let on_threads = |count: usize| {
        rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap().install(|| results(&with(3)))
    };
    assert_eq!(on_threads(1), on_threads(3));
}

#[test]
fn exposure_goes_with_people_and_never_through_a_ceiling() {
    let standing = |name: &str, storey: &str, spreaders: u32| {
        format!(
            r#"(name: "{name}", standing: true, crowds: [(shape: {}, people: 30, spreaders: {spreaders}, storey: "{storey}")])"#,
            rect([1.0, 1.0, 9.0, 12.0])
        )
    };
    for walls_block in [true, false] {
        let contagion = format!("duration: 20, contagion: (strength: 1, radius: 30, walls_block: {walls_block})");
        let run = ended(&halls(&format!(
            "{contagion}, groups: [{}, {}]",
            standing("low", "ground", 10),
            standing("high", "first", 0)
        )));
        let [low, high] = ["low", "high"].map(|group| run.summary().group(group).unwrap().mean_exposure);
        assert!(low > 0.5 && high == 0.0, "{low} {high}");
    }
    // What was picked up downstairs is neither lost nor added to on the way up.
    let group = going("up", 60.0, "").replace("people: 60", "people: 60, spreaders: 6");
    let mut run = start(&halls(&format!(
        "contagion: (strength: 0.5), events: [(at: 4, change: Strength(0))], stairs: [{}], groups: [{group}]",
        stair("s", 6.0, 2.0)
    )));
    run.run_until(5.0);
    let picked_up = run.summary().mean_exposure;
    run.run_until(f64::INFINITY);
    assert!(picked_up > 0.1 && run.summary().people.left > 59.0);
    assert_near(run.summary().mean_exposure, picked_up, 1e-3);
}
