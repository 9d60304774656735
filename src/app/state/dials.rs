//! The values of a scenario that the window offers to a fit.

use crate::app::parameter::Parameter;
use crate::scenario::limits::MAX_TIME;
use crate::scenario::{Content, Delay, Plan};

#[derive(Clone)]
pub struct Dial {
    /// As `--set` takes it.
    pub key: String,
    pub name: String,
    pub unit: &'static str,
    pub allowed: [f64; 2],
    /// Where the fit looks.
    pub range: [f64; 2],
    pub is_logarithmic: bool,
    pub is_ticked: bool,
}

impl Dial {
    fn new(key: &str, name: &str, unit: &'static str, [allowed, range]: [[f64; 2]; 2]) -> Self {
        Self { key: key.into(), name: name.into(), unit, allowed, range, is_logarithmic: false, is_ticked: false }
    }

    fn of(parameter: Parameter, range: [f64; 2]) -> Self {
        let dial = Self::new(parameter.key, &parameter.label(), parameter.unit, [parameter.range, range]);
        Self { is_logarithmic: parameter.is_logarithmic, ..dial }
    }

    fn ticked(self) -> Self {
        Self { is_ticked: true, ..self }
    }

    /// A key that counts through a list names another thing once that list has changed.
    pub fn is_same(&self, other: &Self) -> bool {
        (&self.key, &self.name) == (&other.key, &other.name)
    }
}

/// Each with a range that real crowds keep to.
pub fn dials(content: &Content) -> Vec<Dial> {
    let contagion = |most: f64| [Dial::of(Parameter::STRENGTH, [0.001, most]), Dial::of(Parameter::RADIUS, [0.3, 5.0])];
    let Content::Plan(plan) = content else {
        return contagion(100.0).into_iter().chain([Dial::of(Parameter::WALKING, [0.0, 3.0])]).collect();
    };
    let mut dials = vec![
        Dial::of(Parameter::STRESS, [0.0, 1.0]).ticked(),
        Dial::new("model.door_flow", "Door flow", "/m/s", [[0.1, 5.0], [0.7, 2.6]]).ticked(),
        Dial::of(Parameter::FREE_SPEED, [0.7, 1.8]),
        Dial::of(Parameter::MAX_DENSITY, [4.0, 9.0]),
        Dial::of(Parameter::TURNING_TIME, [0.1, 2.0]),
    ];
    if !plan.alarms.is_empty() {
        dials.push(Dial::of(Parameter::STRESS_STRENGTH, [0.01, 5.0]));
        dials.push(Dial::of(Parameter::STRESS_RADIUS, [0.3, 5.0]));
    }
    if plan.has_spreaders() {
        dials.extend(contagion(1.0));
    }
    dials.into_iter().chain(delays(plan)).chain(rates(plan)).collect()
}

fn delays(plan: &Plan) -> impl Iterator<Item = Dial> {
    plan.groups.iter().enumerate().filter_map(|(index, group)| {
        let (part, least, now) = match group.delay? {
            Delay::Fixed { seconds } => ("seconds", 0.0, seconds),
            Delay::Uniform { from, to } => ("to", from, to),
            Delay::Weibull { scale, .. } => ("scale", 1.0, scale),
            Delay::LogNormal { median, .. } => ("median", 1.0, median),
        };
        let ranges = [[least, MAX_TIME], [least, (3.0 * now).max(least + 30.0).min(MAX_TIME)]];
        Some(Dial::new(&format!("groups.{index}.delay.{part}"), &format!("Delay of {}", group.name), "s", ranges))
    })
}

fn rates(plan: &Plan) -> impl Iterator<Item = Dial> {
    let stops = plan.stops.iter().enumerate().map(|(index, stop)| ("stops", index, &stop.name, stop.per_minute));
    let exits = plan.exits.iter().enumerate().map(|(index, exit)| ("exits", index, &exit.name, exit.per_minute));
    stops.chain(exits).filter_map(|(list, index, name, rate)| {
        let ranges = [[0.0, f64::MAX], [rate? / 2.0, 2.0 * rate?]];
        Some(Dial::new(&format!("{list}.{index}.per_minute"), &format!("Rate of {name}"), "/min", ranges))
    })
}
