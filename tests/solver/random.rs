//! Random plans under random changes. `THRONG_CASES=10000` runs more of them, and `THRONG_SEED` sets the first.

use proptest::prelude::RngExt;
use throng::{Scenario, Simulation};

use crate::dice::{Dice, seeds};

impl Dice {
    fn list(&mut self, least: usize, most: usize, mut item: impl FnMut(&mut Self, usize) -> String) -> String {
        let count = self.0.random_range(least..=most);
        format!("[{}]", (0..count).map(|index| item(self, index)).collect::<Vec<_>>().join(", "))
    }

    fn point(&mut self) -> String {
        format!("({}, {})", self.number(-1.0, 10.0), self.number(-1.0, 8.0))
    }

    fn patch(&mut self) -> String {
        let (x, y) = (self.number(0.0, 8.0), self.number(0.0, 6.0));
        format!("Rect(from: ({x}, {y}), to: ({}, {}))", x + self.number(0.1, 3.0), y + self.number(0.1, 3.0))
    }

    fn shape(&mut self) -> String {
        match self.0.random_range(0..4) {
            0 => self.patch(),
            1 => format!("Circle(center: {}, radius: {})", self.point(), self.number(0.1, 2.0)),
            2 => format!("Polygon(points: {})", self.list(3, 3, |dice, _| dice.point())),
            _ => {
                let points = self.list(2, 3, |dice, _| dice.point());
                format!("Stroke(points: {points}, width: {})", self.pick(&["0.02", "0.1", "0.25", "1"]))
            }
        }
    }

    fn item(&mut self) -> String {
        match self.pick(&["Wall", "Wall", "Wall", "Floor", "Erase", "Zone", "EffectiveArea", "OneWay", "Room", "Door"])
        {
            "Door" => {
                let x = self.number(0.0, 10.0);
                format!("Door(from: ({x}, -0.5), to: {}, depth: {})", self.point(), self.number(0.1, 2.0))
            }
            "OneWay" => format!("OneWay(shape: {}, heading: {})", self.shape(), self.pick(&["0", "90", "160", "225"])),
            kind @ ("Zone" | "EffectiveArea") => {
                format!("{kind}(shape: {}, quality: {})", self.shape(), self.number(0.0, 1.0))
            }
            kind => format!("{kind}(shape: {})", self.shape()),
        }
    }

    fn exits(&mut self) -> String {
        self.list(2, 2, |dice, index| {
            let limit = dice.pick(&["", "", "per_minute: 30", "closes_after: 2", "per_minute: 200, closes_after: 5"]);
            format!(r#"(name: "e{index}", shape: {}, {limit})"#, dice.patch())
        })
    }

    fn stops(&mut self) -> String {
        let rate = self.pick(&["None", "20", "200"]);
        format!(
            r#"[(name: "desk", shape: {}, per_minute: {rate}), (name: "bar", shape: {})]"#,
            self.patch(),
            self.patch()
        )
    }

    fn crowd(&mut self) -> String {
        let (x, y, radius) = (self.number(1.0, 8.0), self.number(1.0, 6.0), self.number(0.4, 2.0));
        let people = radius * radius * self.number(0.5, 10.0);
        let spreaders = people * self.pick(&["0", "0", "0", "0.2"]).parse::<f64>().unwrap();
        let heading = self.pick(&["None", "None", "0", "200"]);
        format!(
            "shape: Circle(center: ({x}, {y}), radius: {radius}), people: {people}, spreaders: {spreaders}, heading: {heading}"
        )
    }

    fn groups(&mut self) -> String {
        self.list(1, 3, |dice, index| {
            let crowds = dice.list(0, 1, |dice, _| format!("({})", dice.crowd()));
            let sources = dice.list(0, 1, |dice, _| {
                format!("({}, start: {}, duration: {})", dice.crowd(), dice.number(0.0, 3.0), dice.number(0.1, 4.0))
            });
            let habit = dice.pick(&[
                "",
                "",
                "standing: true,",
                r#"exits: ["e1"],"#,
                "free_speed: 0.6,",
                "delay: Uniform(from: 1, to: 5),",
                r#"delay: Weibull(scale: 2, shape: 1.2), speed_spread: 0.15, via: [(stop: "bar", wait: 2, share: 0.5)],"#,
                r#"speed_spread: 0.1, via: [(any: ["desk", "bar"]), (stop: "bar", share: 0.3)],"#,
                r#"via: [(stop: "desk")],"#,
                r#"via: [(stop: "desk", wait: 1.5), (stop: "desk", until: 4)],"#,
            ]);
            format!(r#"(name: "g{index}", {habit} crowds: {crowds}, sources: {sources})"#)
        })
    }

    fn scheme(&mut self) -> &'static str {
        self.pick(&["Upwind", "Upwind", "LaxFriedrichs"])
    }

    fn routing(&mut self) -> &'static str {
        self.pick(&["Quickest", "Shortest", "Straight"])
    }

    fn law(&mut self) -> &'static str {
        self.pick(&[
            "Anticipating",
            "Anticipating",
            "Cubic",
            "Weidmann",
            "Table(points: [(0, 1.5), (2, 1.5), (3, 0.2), (5, 0.2)])",
        ])
    }

    fn plan(&mut self) -> String {
        let cell = self.pick(&["0.25", "0.3", "0.5", "0.5", "1.1"]);
        let (stress, scheme, routing, law) = (self.number(0.0, 1.0), self.scheme(), self.routing(), self.law());
        let items = self.list(0, 3, |dice, _| dice.item()).replacen('[', "", 1);
        let (exits, stops, groups) = (self.exits(), self.stops(), self.groups());
        let events = self.list(0, 2, |dice, _| dice.event());
        format!(
            "Plan(version: 1, cell_size: {cell}, duration: 12,
                model: (stress: {stress}, scheme: {scheme}, routing: {routing}, speed_law: {law}),
                layout: [Floor(shape: Rect(from: (0, 0), to: (9, 7))), {items},
                exits: {exits}, stops: {stops}, groups: {groups}, events: {events})"
        )
    }

    fn event(&mut self) -> String {
        format!("(at: {}, change: {})", self.number(0.0, 10.0), self.timeless_change())
    }

    fn change(&mut self) -> String {
        match self.0.random_range(0..12) {
            0 => format!("Events({})", self.list(0, 2, |dice, _| dice.event())),
            1 => format!("Together({})", self.list(0, 3, |dice, _| dice.timeless_change())),
            _ => self.timeless_change(),
        }
    }

    fn timeless_change(&mut self) -> String {
        match self.0.random_range(0..30) {
            0 => format!(r#"AddCrowd(group: "g0", crowd: ({}))"#, self.crowd()),
            1 => format!("CloseExit({:?})", self.pick(&["e0", "e1"])),
            2 => format!("OpenExit({:?})", self.pick(&["e0", "e1"])),
            3 => format!("Stress({})", self.number(0.0, 1.0)),
            4 => format!("Quality({})", self.number(0.0, 1.0)),
            5 => format!("FreeSpeed({})", self.number(0.3, 3.0)),
            6 => format!("MaxDensity({})", self.number(2.0, 8.0)),
            7 => format!("TurningTime({})", self.number(0.05, 2.0)),
            8 => format!("Scheme({})", self.scheme()),
            9 => format!("Routing({})", self.routing()),
            10 => format!("ReferenceLength({})", self.pick(&["None", "2", "50"])),
            11 => format!("SpeedLaw({})", self.law()),
            12 => format!("Strength({})", self.number(0.0, 1.0)),
            13 => format!("Radius({})", self.number(0.2, 4.0)),
            14 => format!("WallsBlock({})", self.pick(&["true", "false"])),
            15 => format!("CellSize({})", self.pick(&["0.2", "0.4", "0.75", "2"])),
            16 => format!("Duration({})", self.number(1.0, 15.0)),
            17 => format!("CrowdedAbove({})", self.number(0.5, 5.0)),
            18 => format!("Layout(at: 1, remove: 1, insert: {})", self.list(0, 1, |dice, _| dice.item())),
            19 => format!("Exits({})", self.exits()),
            20 => format!("Stops({})", self.stops()),
            21 => format!("Groups({})", self.groups()),
            22 => format!(r#"Lines([(name: "line", from: {}, to: {})])"#, self.point(), self.point()),
            23 => format!(r#"Areas([(name: "area", shape: {})])"#, self.shape()),
            _ => format!("Add({})", self.item()),
        }
    }
}

/// What must hold at every moment. `most` is the highest ρ_M that the run can have had.
fn check(simulation: &Simulation, most: f64) {
    let (summary, snapshot) = (simulation.summary(), simulation.snapshot());
    let people = summary.people;
    assert!((people.entered - people.inside - people.left).abs() < 0.01, "{people:?}");
    assert!(people.waiting >= 0.0 && people.cut_off <= people.inside + 0.01, "{people:?}");
    assert!(summary.peak_density <= most * 1.0001, "a peak of {}", summary.peak_density);
    assert!(snapshot.density.iter().all(|density| (0.0..=most * 1.0001).contains(&f64::from(*density))));
    assert!(snapshot.exposure.iter().all(|level| (0.0..=1.0).contains(level)));
    assert!(snapshot.velocity.as_flattened().iter().all(|speed| speed.abs() < 3.5));
    assert!(!format!("{summary:?}").contains("NaN"), "{summary:?}");
}

/// Says whether the plan could run; a crowd may well have been put inside a wall.
fn play(plan: &str, changes: &[(f64, String)]) -> bool {
    let Ok(mut simulation) = Simulation::new(&Scenario::parse(plan).unwrap()) else { return false };
    let texts = changes.iter().map(|(_, change)| change.as_str()).chain([plan]);
    let raised = texts.flat_map(|text| text.split("MaxDensity(").skip(1));
    let usual = if plan.contains("Anticipating") { 7.0 } else { 5.4 };
    let most = raised.map(|rest| rest.split(')').next().unwrap().parse().unwrap()).fold(usual, f64::max);
    for (after, change) in changes {
        simulation.run_until(simulation.time() + after);
        check(&simulation, most);
        let before = simulation.snapshot();
        if simulation.apply(&change.parse().unwrap()).is_err() {
            assert!(simulation.snapshot() == before, "the refused {change} left a trace");
        }
        check(&simulation, most);
    }
    simulation.run_until(16.0);
    assert!(simulation.outcome().is_some(), "the run does not end");
    check(&simulation, most);
    true
}

#[test]
fn nobody_is_lost_and_no_cell_overfills() {
    let cases = seeds(400).count() as u64;
    let (mut played, mut failed) = (0, Vec::new());
    // These once left a density just below zero or above ρ_M, or a speed that was no number.
    for seed in seeds(400).chain([384, 4360, 5190, 8874, 12289]) {
        let mut dice = Dice::seeded(seed);
        let plan = dice.plan();
        let changes: Vec<(f64, String)> = (0..6).map(|_| (dice.number(0.0, 2.0), dice.change())).collect();
        match std::panic::catch_unwind(|| play(&plan, &changes)) {
            Ok(could_run) => played += u64::from(could_run),
            Err(_) => {
                println!("seed {seed}: {plan}\n{changes:?}");
                failed.push(seed);
            }
        }
    }
    println!("{played} plans could run");
    assert!(failed.is_empty(), "these seeds fail: {failed:?}");
    assert!(cases < 100 || 2 * played > cases);
}
