//! A plan as the tools see it: with the storey that is being edited as its own.
//!
//! So no tool needs to know of storeys. It draws in `layout`, and what it makes without a `storey` is here.

use std::mem::swap;

use crate::scenario::Plan;

/// Stands for the `storey` that was left out by things on the plan's real own storey. No storey has this name.
const HOME: &str = "";

fn change_places(plan: &mut Plan, storey: usize) {
    swap(&mut plan.storey, &mut plan.storeys[storey - 1].name);
    swap(&mut plan.layout, &mut plan.storeys[storey - 1].layout);
}

pub fn seen_from(plan: &Plan, storey: usize) -> Plan {
    let mut seen = plan.clone();
    if storey > 0 {
        change_places(&mut seen, storey);
        seen.storeys[storey - 1].height = 0.0;
        seen.storeys.iter_mut().for_each(|other| other.height -= plan.height(storey));
        seen.placings().into_iter().for_each(|placing| _ = placing.get_or_insert_with(|| HOME.into()));
    }
    seen
}

/// Undoes `seen_from`, and keeps what has been done since to anything but the list of storeys.
pub fn put_back(seen: &Plan, storey: usize, original: &Plan) -> Plan {
    let mut plan = seen.clone();
    if storey > 0 {
        for placing in plan.placings() {
            *placing = Some(placing.take().unwrap_or_else(|| seen.storey.clone())).filter(|name| name != HOME);
        }
        change_places(&mut plan, storey);
        plan.storeys.iter_mut().zip(&original.storeys).for_each(|(own, was)| own.height = was.height);
    }
    plan
}
