//! Gives each flight that has no gate a free one, and finds those that share one.

use crate::scenario::{Plan, Schedule};

/// By flight.
pub struct Allocation {
    /// The place of its gate in the plan's list. It has none only if the plan lacks that gate, or has none at all.
    pub gates: Vec<Option<usize>>,
    /// Another flight that is at the same gate at the same time.
    pub clashes: Vec<Option<usize>>,
}

impl Allocation {
    /// A flight takes the gate that has been free for longest, which spreads people over the lounges. If none is free, it
    /// takes the one where it is least in the way.
    pub fn of(plan: &Plan, schedule: &Schedule) -> Self {
        let flights = &schedule.flights;
        let stays: Vec<[f64; 2]> = flights.iter().map(|flight| schedule.stay(flight, plan.clock)).collect();
        let overlap = |a: usize, b: usize| (stays[a][1].min(stays[b][1]) - stays[a][0].max(stays[b][0])).max(0.0);
        let mut order: Vec<usize> = (0..flights.len()).collect();
        order.sort_by(|a, b| {
            let is_open = |flight: &usize| flights[*flight].gate.is_none();
            is_open(a).cmp(&is_open(b)).then(stays[*a][0].total_cmp(&stays[*b][0]))
        });
        let (mut gates, mut clashes) = (vec![None; flights.len()], vec![None; flights.len()]);
        let mut users: Vec<Vec<usize>> = vec![Vec::new(); plan.gates.len()];
        for flight in order {
            let cost = |gate: usize| {
                let shared = users[gate].iter().fold(0.0, |sum, other| sum + overlap(flight, *other));
                let ends = users[gate].iter().map(|other| stays[*other][1]).filter(|end| *end <= stays[flight][0]);
                (shared, ends.fold(f64::MIN, f64::max), gate)
            };
            gates[flight] = match &flights[flight].gate {
                Some(name) => plan.gates.iter().position(|gate| gate.name == *name),
                None => (0..users.len())
                    .map(cost)
                    .min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)))
                    .map(|(.., gate)| gate),
            };
            if let Some(gate) = gates[flight] {
                clashes[flight] = users[gate].iter().copied().find(|other| overlap(flight, *other) > 1e-6);
                users[gate].push(flight);
            }
        }
        Self { gates, clashes }
    }
}
