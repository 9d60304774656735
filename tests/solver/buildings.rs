//! Random buildings that a planner might draw, with stops, storeys, delays and spreads, and ways to restate them.

use crate::dice::Dice;
use crate::plans::ANCHOR;

/// Left, bottom, right and top.
type Rectangle = [f64; 4];

#[derive(Clone)]
pub struct Group {
    /// Its keys, but for its name and its people.
    pub habits: String,
    pub place: Rectangle,
    pub is_upstairs: bool,
    pub people: f64,
    /// The seconds over which a source lets them in. Without it they are a crowd.
    pub release: Option<f64>,
}

#[derive(Clone)]
pub struct Building {
    size: [f64; 2],
    pillars: Vec<Rectangle>,
    exits: Vec<Rectangle>,
    /// Each with its further keys.
    pub stops: Vec<(Rectangle, String)>,
    /// Its footprint. It rises to the west.
    stair: Option<Rectangle>,
    pub groups: Vec<Group>,
    /// Further keys of the plan, each followed by a comma.
    pub more: String,
    /// Whether x and y are reversed, and how far everything is then moved against the grid.
    pub mirrored: [bool; 2],
    pub shift: [f64; 2],
}

impl Building {
    /// People start in the west, and leave in the east. A desk lies at the south wall and a lounge at the north one.
    pub fn random(seed: u64) -> Self {
        let dice = &mut Dice::seeded(seed);
        let size @ [width, depth] = [dice.number(24.0, 30.0), dice.number(12.0, 15.0)];
        let mut box_at = |x: [f64; 2], y: [f64; 2], wide: [f64; 2], deep: [f64; 2]| {
            let [x, y, wide, deep] = [x, y, wide, deep].map(|[low, high]| dice.number(low, high));
            [x, y, x + wide, y + deep]
        };
        let pillars = vec![box_at([19.0, 20.0], [3.0, depth - 5.0], [0.5, 1.5], [0.5, 2.0])];
        let mut exits =
            [[0.5, 3.0], [depth - 5.0, depth - 3.0]].map(|y| box_at([width; 2], y, [1.0; 2], [1.2, 2.5])).to_vec();
        let desk = box_at([10.0, 14.0], [0.0; 2], [1.0, 2.0], [1.5, 3.0]);
        let lounge = box_at([8.0, 11.0], [depth - 4.0; 2], [6.0, 8.0], [4.0; 2]);
        let stair = Some(box_at([8.0, 9.0], [5.0, 5.5], [5.0, 7.0], [1.2, 2.0])).filter(|_| seed % 2 == 1);
        let places = [(); 3].map(|()| box_at([0.0, 1.0], [0.0, depth - 8.0], [4.0, 5.0], [6.0, 8.0]));
        exits.truncate(dice.number(1.5, 2.9) as usize);
        let stops = vec![(desk, format!("per_minute: {}", dice.number(40.0, 120.0))), (lounge, String::new())];
        let group = |(index, place): (usize, Rectangle)| {
            let habits = [
                dice.pick(&["", "", "free_speed: 1.0,", "speed_spread: 0.2,", "free_speed: 1.5, speed_spread: 0.1,"]),
                dice.pick(&["", "", "delay: Uniform(from: 2, to: 20),", "delay: Weibull(scale: 8, shape: 1.5),"]),
                dice.pick(&[
                    "",
                    r#"via: [(stop: "stop 0")],"#,
                    r#"via: [(stop: "stop 1", wait: 12)],"#,
                    r#"via: [(stop: "stop 0", share: 0.5), (stop: "stop 1", until: 40)],"#,
                ]),
                dice.pick(&["", "", r#"exits: ["exit 0"],"#]),
            ];
            let (people, release) =
                (dice.number(10.0, 35.0), Some(dice.number(-20.0, 30.0)).filter(|time| *time > 5.0));
            Group { habits: habits.concat(), place, is_upstairs: stair.is_some() && index == 0, people, release }
        };
        let groups = places.into_iter().enumerate().take(2 + usize::from(seed.is_multiple_of(3))).map(group).collect();
        Self { size, pillars, exits, stops, stair, groups, more: String::new(), mirrored: [false; 2], shift: [0.0; 2] }
    }

    pub fn point(&self, at: [f64; 2]) -> String {
        let [x, y] = [0, 1]
            .map(|axis| self.shift[axis] + if self.mirrored[axis] { self.size[axis] - at[axis] } else { at[axis] });
        format!("({x}, {y})")
    }

    pub fn shape(&self, [left, bottom, right, top]: Rectangle) -> String {
        format!("shape: Rect(from: {}, to: {})", self.point([left, bottom]), self.point([right, top]))
    }

    pub fn text(&self) -> String {
        let list = |entries: &mut dyn Iterator<Item = String>| entries.collect::<Vec<_>>().join(", ");
        let floor = format!("Floor({})", self.shape([0.0, 0.0, self.size[0], self.size[1]]));
        let pillars = list(&mut self.pillars.iter().map(|own| format!("Wall({})", self.shape(*own))));
        let exits =
            list(&mut (0..).zip(&self.exits).map(|(n, own)| format!(r#"(name: "exit {n}", {})"#, self.shape(*own))));
        let stop = |(n, (place, keys)): (usize, &(Rectangle, String))| {
            format!(r#"(name: "stop {n}", {}, {keys})"#, self.shape(*place))
        };
        let group = |(n, group): (usize, &Group)| {
            let storey = if group.is_upstairs { "upper" } else { "ground" };
            let keys = format!("{}, people: {}, storey: {storey:?}", self.shape(group.place), group.people);
            let people = group
                .release
                .map_or(format!("crowds: [({keys})]"), |time| format!("sources: [({keys}, duration: {time})]"));
            format!(r#"(name: "group {n}", {} {people})"#, group.habits)
        };
        let upstairs = self.stair.map_or(String::new(), |[left, bottom, right, top]| {
            let [foot, head] = [right, left].map(|x| self.point([x, (bottom + top) / 2.0]));
            format!(
                r#"storeys: [(name: "upper", height: 3.5, layout: [{floor}, {ANCHOR}])],
                stairs: [(name: "stair", lower: "ground", upper: "upper", points: [{foot}, {head}], width: {})],"#,
                top - bottom
            )
        });
        format!(
            "Plan(version: 1, cell_size: 0.25, {} layout: [{floor}, {ANCHOR}, {pillars}], {upstairs} exits: [{exits}], stops: [{}], groups: [{}])",
            self.more,
            list(&mut self.stops.iter().enumerate().map(stop)),
            list(&mut self.groups.iter().enumerate().map(group)),
        )
    }
}
