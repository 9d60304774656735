//! Exposure on a floor against the paper's agent model, written plainly in two dimensions.

use throng::{Simulation, Snapshot};

use crate::common::{assert_near, results, start};

#[derive(Clone, Copy)]
struct Agent {
    at: [f64; 2],
    people: f64,
    level: f64,
    is_spreader: bool,
}

/// People spread evenly over a box, given as `[x0, y0, x1, y1]`. They are all spreaders or none is.
#[derive(Clone, Copy)]
struct Crowd([f64; 4], f64, bool);

fn agents_of(crowds: &[Crowd], apart: f64) -> Vec<Agent> {
    let of = |&Crowd([x0, y0, x1, y1], people, is_spreader): &Crowd| {
        let [columns, rows] = [x1 - x0, y1 - y0].map(|side| (side / apart).round() as u32);
        (0..columns * rows).map(move |index| Agent {
            at: [x0 + (f64::from(index % columns) + 0.5) * apart, y0 + (f64::from(index / columns) + 0.5) * apart],
            people: people / f64::from(columns * rows),
            level: f64::from(is_spreader),
            is_spreader,
        })
    };
    crowds.iter().flat_map(of).collect()
}

fn as_ron(crowds: &[Crowd]) -> String {
    let text = |&Crowd([x0, y0, x1, y1], people, is_spreader): &Crowd| {
        let spreaders = if is_spreader { people } else { 0.0 };
        format!("(shape: Rect(from: ({x0}, {y0}), to: ({x1}, {y1})), people: {people}, spreaders: {spreaders}),")
    };
    crowds.iter().map(text).collect()
}

/// One Euler step of dq/dt = γ max(q* − q, 0), where `pull` is γΔt.
fn expose(agents: &mut [Agent], radius: f64, pull: f64) {
    let before = agents.to_vec();
    for agent in agents {
        let (mut weights, mut levels) = (0.0, 0.0);
        for other in &before {
            let squared = (agent.at[0] - other.at[0]).powi(2) + (agent.at[1] - other.at[1]).powi(2);
            let weight = other.people * radius / (squared + radius * radius);
            weights += weight;
            levels += weight * other.level;
        }
        agent.level += pull * (levels / weights - agent.level).max(0.0);
    }
}

fn mean_exposure<'a>(agents: impl IntoIterator<Item = &'a Agent>) -> f64 {
    let others = agents.into_iter().filter(|agent| !agent.is_spreader);
    let (sum, people) = others.fold((0.0, 0.0), |(sum, people), a| (sum + a.people * a.level, people + a.people));
    sum / people
}

/// Two standing groups for a minute at the default γ: the exposure of the second, on the floor and by agents.
fn standing(first: &[Crowd], second: &[Crowd], radius: f64, more: &str) -> [f64; 2] {
    let mut run = start(&format!(
        r#"Plan(version: 1, duration: 60, {more} contagion: (radius: {radius}),
            layout: [Floor(shape: Rect(from: (-1, -1), to: (15, 11)))],
            groups: [(name: "first", standing: true, crowds: [{}]), (name: "second", standing: true, crowds: [{}])])"#,
        as_ron(first),
        as_ron(second)
    ));
    run.run_until(f64::INFINITY);
    let mut agents = agents_of(&[first, second].concat(), 0.5);
    (0..120).for_each(|_| expose(&mut agents, radius, 0.02 * 0.5));
    let by_agents = mean_exposure(&agents[agents_of(first, 0.5).len()..]);
    [run.summary().group("second").unwrap().mean_exposure, by_agents]
}

#[test]
fn standing_crowds_agree_with_agents() {
    let one_spreader = [Crowd([4.0, 4.0, 5.0, 5.0], 1.0, true)];
    let round_it = [
        Crowd([0.0, 0.0, 10.0, 4.0], 40.0, false),
        Crowd([0.0, 4.0, 4.0, 5.0], 4.0, false),
        Crowd([5.0, 4.0, 10.0, 5.0], 5.0, false),
        Crowd([0.0, 5.0, 10.0, 10.0], 50.0, false),
    ];
    let near = [Crowd([0.0, 2.0, 6.0, 8.0], 45.0, false), Crowd([2.0, 4.0, 4.0, 6.0], 5.0, true)];
    let far = [Crowd([8.0, 2.0, 14.0, 8.0], 50.0, false)];
    let halves = [[Crowd([0.0, 0.0, 5.0, 8.0], 40.0, true)], [Crowd([5.0, 0.0, 10.0, 8.0], 80.0, false)]];
    let cases: [(&str, &[Crowd], &[Crowd]); 3] = [
        ("one spreader in 100", &one_spreader, &round_it),
        ("two crowds 2 m apart", &near, &far),
        ("side by side", &halves[0], &halves[1]),
    ];
    for (name, first, second) in cases {
        for (radius, more) in [(1.0, ""), (0.5, ""), (3.0, ""), (1.0, "cell_size: 0.5,")] {
            let [floor, agents] = standing(first, second, radius, more);
            println!(
                "{name}, R = {radius} {more}: {floor:.5}, agents {agents:.5}, {:+.1}%",
                100.0 * (floor / agents - 1.0)
            );
            // With R = 0.5 m, all that reaches a crowd 6 m off is the far tail of κ.
            assert_near(floor, agents, if radius < 1.0 { 0.07 } else { 0.05 });
        }
    }
}

#[test]
fn crowds_that_stand_against_the_walls_agree_with_agents() {
    for ([length, width], depth) in
        [([10.0, 10.0], 4.0), ([6.0, 5.0], 2.0), ([16.0, 12.0], 6.0), ([20.0, 4.0], 8.0), ([13.0, 8.0], 5.0)]
    {
        for radius in [1.0, 2.0, 4.0] {
            let crowds =
                [Crowd([0.0, 0.0, depth, width], 20.0, true), Crowd([length - depth, 0.0, length, width], 40.0, false)];
            let mut run = start(&format!(
                r#"Plan(version: 1, duration: 20, contagion: (strength: 0.05, radius: {radius}), model: (individuals: false),
                    layout: [Floor(shape: Rect(from: (0, 0), to: ({length}, {width})))],
                    groups: [(name: "all", standing: true, crowds: [{}])])"#,
                as_ron(&crowds)
            ));
            run.run_until(f64::INFINITY);
            let mut agents = agents_of(&crowds, 0.5);
            (0..80).for_each(|_| expose(&mut agents, radius, 0.05 * 0.25));
            let [floor, agents] = [run.summary().mean_exposure, mean_exposure(&agents)];
            println!(
                "a room of {length} × {width} m, R = {radius}: {floor:.4}, agents {agents:.4}, {:+.1}%",
                100.0 * (floor / agents - 1.0)
            );
            assert_near(floor, agents, 0.05);
        }
    }
}

/// The flow at a point: the velocities of the four cells round it, weighted by nearness and by their people.
fn velocity(snapshot: &Snapshot, [x, y]: [f64; 2], origin: [f64; 2], cell_size: f64) -> [f64; 2] {
    let at = [(x - origin[0]) / cell_size - 0.5, (y - origin[1]) / cell_size - 0.5];
    let (mut sum, mut people) = ([0.0; 2], 1e-30);
    for corner in [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]] {
        let place = [0, 1].map(|axis| (at[axis].floor() + corner[axis]).clamp(0.0, snapshot.cells[axis] as f64 - 1.0));
        let cell = place[1] as usize * snapshot.cells[0] + place[0] as usize;
        let nearness: f64 = [0, 1].map(|axis| (1.0 - (at[axis] - place[axis]).abs()).max(0.0)).iter().product();
        let weight = nearness * f64::from(snapshot.density[cell]);
        sum = [0, 1].map(|axis| sum[axis] + weight * f64::from(snapshot.velocity[cell][axis]));
        people += weight;
    }
    sum.map(|sum| sum / people)
}

/// Carries agents along a run's flow until they pass the door at x = 20, and gives the mean exposure of both.
fn carried_along(mut run: Simulation, mut agents: Vec<Agent>) -> [f64; 2] {
    let (grid, mut left) = (results(&run), Vec::new());
    let origin = [0, 1].map(|axis| grid["origin"][axis].as_f64().unwrap());
    while run.outcome().is_none() {
        let (snapshot, before) = (run.snapshot(), run.time());
        run.step();
        let seconds = run.time() - before;
        for agent in &mut agents {
            let way = velocity(&snapshot, agent.at, origin, grid["cell_size"].as_f64().unwrap());
            agent.at = [0, 1].map(|axis| agent.at[axis] + way[axis] * seconds);
        }
        left.extend(agents.extract_if(.., |agent| agent.at[0] > 20.0));
        expose(&mut agents, 1.0, 0.02 * seconds);
    }
    assert!(left.len() > 9 * agents.len(), "{} agents stayed behind", agents.len());
    [run.summary().mean_exposure, mean_exposure(left.iter().chain(&agents))]
}

#[test]
fn a_walking_crowd_agrees_with_agents_carried_along_its_flow() {
    let crowds = [Crowd([1.0, 1.0, 9.0, 9.0], 96.0, false), Crowd([4.0, 4.0, 6.0, 6.0], 4.0, true)];
    // Agents follow the mean flow, while people on different headings also mix.
    for (name, [low, high], tolerance) in [("freely", [0.0, 10.0], 0.08), ("through a door", [4.0, 6.0], 0.15)] {
        let run = start(&format!(
            r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (20, 10)))],
                exits: [(name: "door", shape: Rect(from: (20, {low}), to: (21, {high})))],
                groups: [(name: "all", crowds: [{}])])"#,
            as_ron(&crowds)
        ));
        let [floor, agents] = carried_along(run, agents_of(&crowds, 0.4));
        println!("walking {name}: {floor:.5}, agents {agents:.5}, {:+.1}%", 100.0 * (floor / agents - 1.0));
        assert_near(floor, agents, tolerance);
    }
}
