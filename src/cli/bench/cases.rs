//! The plans that `throng bench` times.

use clap::ValueEnum;

use crate::scenario::{Error, Scenario, builtin};

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Case {
    /// The paper's test 1c, until it is empty
    Terminal,
    /// The same with two spreaders
    TerminalContagion,
    /// 10,000 people in 100 × 100 m, for 20 s
    Hall,
    /// The same with 100 spreaders
    HallContagion,
    /// The hall with an alarm in it
    HallAlarm,
    /// The terminal with an alarm in it
    TerminalAlarm,
    /// Ten times the floor and the people
    LargeHall,
    /// 2048 × 2048 cells, all occupied, for 4 s
    Grid,
    /// 50,000 people on the avenues of a site of 700 × 700 m, for 60 s
    Site,
    /// An hour in a terminal, with ten flights
    Hour,
    /// The gallery's, which adds lanes and shops
    FullHour,
    /// Three storeys of 200 people on one stair, until they are out
    Block,
    /// The same under 27 empty storeys
    EmptyTower,
    /// Thirty storeys of 200 people
    Tower,
    /// A day in a terminal with 30 gates, 200 flights and 30,000 people
    Day,
    /// The gallery's day, which has a schedule of 164 flights
    Schedule,
    /// The same with its air
    Air,
    /// A seated class of 30 with a spreader, and its air, for eight hours
    Class,
    /// 300 people who cross a hall to one door
    Group,
    /// The same as 40 groups
    Groups,
    /// 5,000 people at five turnstiles, for 20 s
    Turnstiles,
    /// Ten times the turnstiles, the floor and the people
    ManyTurnstiles,
    /// 120 people at six lanes, for 40 s
    Lanes,
    /// Ten times the lanes, the floor and the people
    ManyLanes,
}

impl Case {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    pub fn scenario(self) -> Result<Scenario, Error> {
        let with_spreaders =
            |mut scenario: Scenario, count: &str| scenario.set("groups.0.crowds.0.spreaders", count).map(|()| scenario);
        let with_alarm = |mut scenario: Scenario, center: &str| {
            let alarms = format!(r#"[(name: "bang", shape: Circle(center: {center}, radius: 8))]"#);
            scenario.set("alarms", &alarms).map(|()| scenario)
        };
        match self {
            Self::Terminal => {
                let mut terminal = builtin::open("paper/hobby_1c.ron")?;
                let fine = [("cell_size", "0.5"), ("model.turning_time", "0.25")];
                let all = [("model.scheme", "Upwind"), ("model.routing", "Quickest")].into_iter().chain(fine);
                all.into_iter().try_for_each(|(key, value)| terminal.set(key, value)).map(|()| terminal)
            }
            Self::TerminalContagion => with_spreaders(Self::Terminal.scenario()?, "2"),
            Self::Hall => hall(100.0, 20.0),
            Self::HallContagion => with_spreaders(Self::Hall.scenario()?, "100"),
            Self::HallAlarm => with_alarm(Self::Hall.scenario()?, "(50, 50)"),
            Self::TerminalAlarm => with_alarm(Self::Terminal.scenario()?, "(-35, 30)"),
            Self::LargeHall => hall(316.25, 20.0),
            Self::Grid => hall(512.0, 4.0),
            Self::Hour => Scenario::parse(include_str!("../../../benches/hour.ron")),
            Self::FullHour => builtin::open("gallery/terminal_hour.ron"),
            Self::Schedule => builtin::open("gallery/terminal_day.ron"),
            Self::Air => {
                builtin::open("gallery/terminal_day.ron").and_then(|mut day| day.set("air.height", "4").map(|()| day))
            }
            Self::Class => Scenario::parse(include_str!("../../../benches/class.ron")),
            Self::Site => site(),
            Self::Block => tower(3, 3),
            Self::EmptyTower => tower(30, 3),
            Self::Tower => tower(30, 30),
            Self::Group => groups(1),
            Self::Groups => groups(40),
            Self::Day => Scenario::parse(include_str!("../../../benches/day.ron")),
            Self::Turnstiles => Scenario::parse(include_str!("../../../benches/turnstiles_5.ron")),
            Self::ManyTurnstiles => Scenario::parse(include_str!("../../../benches/turnstiles_50.ron")),
            Self::Lanes => Scenario::parse(include_str!("../../../benches/lanes_6.ron")),
            Self::ManyLanes => Scenario::parse(include_str!("../../../benches/lanes_60.ron")),
        }
    }

    /// A wall like one stroke of the brush, across the floor.
    pub fn stroke(self) -> &'static str {
        match self {
            Self::Terminal | Self::TerminalContagion | Self::TerminalAlarm => {
                "Add(Wall(shape: Stroke(points: [(-35, 26), (-38, 33)], width: 0.5)))"
            }
            Self::Schedule | Self::Air => "Add(Wall(shape: Stroke(points: [(3, -3), (6, 2)], width: 0.5)))",
            _ => "Add(Wall(shape: Stroke(points: [(3, 3), (6, 10)], width: 0.5)))",
        }
    }
}

/// A square with one person on each m², and an exit 10 m wide at two opposite walls.
fn hall(side: f64, seconds: f64) -> Result<Scenario, Error> {
    let (floor, people) = (format!("Rect(from: (0, 0), to: ({side}, {side}))"), side * side);
    let exit = |x: f64| {
        let [low, high] = [side / 2.0 - 5.0, side / 2.0 + 5.0];
        format!(r#"(name: "at {x}", shape: Rect(from: ({x}, {low}), to: ({}, {high})))"#, x + 1.0)
    };
    Scenario::parse(&format!(
        r#"Plan(version: 1, cell_size: 0.25, duration: {seconds}, layout: [Floor(shape: {floor})], exits: [{}, {}],
            groups: [(name: "all", crowds: [(shape: {floor}, people: {people})])])"#,
        exit(0.0),
        exit(side - 1.0)
    ))
}

/// 300 people in so many groups, who all stand in the same place and have the same goal.
fn groups(count: usize) -> Result<Scenario, Error> {
    let people = 300.0 / count as f64;
    let group =
        |name| format!(r#"(name: "{name}", crowds: [(shape: Rect(from: (0, 0), to: (30, 30)), people: {people})]),"#);
    Scenario::parse(&format!(
        r#"Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (60, 30)))],
            exits: [(name: "door", shape: Rect(from: (60, 14), to: (61, 16)))], groups: [{}])"#,
        (0..count).map(group).collect::<String>()
    ))
}

/// Storeys of 30 × 16 m over a lobby, of which the lowest are occupied, with a stair 2 m wide that turns in a well.
fn tower(storeys: usize, occupied: usize) -> Result<Scenario, Error> {
    let floor = "Floor(shape: Rect(from: (0, 0), to: (30, 16)))";
    let well =
        "Wall(shape: Stroke(points: [(21, 0), (21, 5), (30, 5)], width: 0.2)), Door(from: (21, 1.5), to: (21, 3.5))";
    let each = |count: usize, entry: &dyn Fn(usize) -> String| (1..=count).map(entry).collect::<Vec<_>>().join(", ");
    let storey = |number| format!(r#"(name: "{number}", height: {}, layout: [{floor}, {well}])"#, 3 * number);
    let stair = |number| {
        let points = "[(24.5, 1.1), (28.9, 1.1), (28.9, 3.7), (24.5, 3.7)]";
        format!(r#"(name: "s{number}", lower: "{}", upper: "{number}", points: {points}, width: 2)"#, number - 1)
    };
    let crowd = |number| format!(r#"(shape: Rect(from: (0, 0), to: (20, 16)), people: 200, storey: "{number}")"#);
    Scenario::parse(&format!(
        r#"Plan(version: 1, cell_size: 0.25, storey: "0", layout: [{floor}], storeys: [{}], stairs: [{}],
            exits: [(name: "street", shape: Rect(from: (14, -1), to: (20, 0)))], groups: [(name: "all", crowds: [{}])])"#,
        each(storeys, &storey),
        each(storeys, &stair),
        each(occupied, &crowd)
    ))
}

/// Four avenues each way, 15 m wide, with an exit at each corner.
fn site() -> Result<Scenario, Error> {
    let avenues = [0, 228, 457, 685].map(|at| {
        let end = at + 15;
        format!("Floor(shape: Rect(from: ({at}, 0), to: ({end}, 700))), Floor(shape: Rect(from: (0, {at}), to: (700, {end})))")
    });
    let exits = [(0, 0), (0, 698), (685, 0), (685, 698)]
        .map(|(x, y)| format!(r#"(name: "at {x} {y}", shape: Rect(from: ({x}, {y}), to: ({}, {})))"#, x + 15, y + 2));
    Scenario::parse(&format!(
        r#"Plan(version: 1, cell_size: 0.5, duration: 60, layout: [{}], exits: [{}],
            groups: [(name: "all", crowds: [(shape: Rect(from: (0, 0), to: (700, 700)), people: 50000)])])"#,
        avenues.join(", "),
        exits.join(", ")
    ))
}
