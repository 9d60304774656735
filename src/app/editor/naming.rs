//! Names for what is drawn.

use super::object::Object;
use crate::scenario::{Connector, Gate, Group, Kind, Plan, PlanItem};

/// "gate 3" for a wish of "gate 1", if 1 and 2 are taken. It counts on from the wish's own number.
pub fn unused_name<'a>(wish: &str, taken: impl Iterator<Item = &'a String> + Clone) -> String {
    let stem = wish.trim_end_matches(|c: char| c.is_ascii_digit());
    let (first, digits) = (wish[stem.len()..].parse::<u32>().unwrap_or(1), wish.len() - stem.len());
    let numbered =
        (u64::from(first) + 1..).map(|number| format!("{stem}{}{number:0digits$}", if digits == 0 { " " } else { "" }));
    std::iter::once(wish.to_owned())
        .chain(numbered)
        .find(|name| taken.clone().all(|other| other != name))
        .unwrap_or_default()
}

pub fn unused_connector_name(wish: &str, plan: &Plan) -> String {
    unused_name(wish, plan.connectors().map(Connector::name))
}

/// Stops and facilities share their names, since a visit may be to either.
pub fn unused_stop_name(wish: &str, plan: &Plan) -> String {
    unused_name(wish, plan.stops.iter().map(|own| &own.name).chain(plan.facilities.iter().map(|own| &own.name)))
}

/// Makes a gate of a stop and an exit, and names them after it.
pub fn add_gate(plan: &mut Plan, wish: &str, [stop, exit]: [usize; 2]) {
    let name = unused_name(wish, plan.gates.iter().map(|gate| &gate.name));
    plan.stops[stop].name = unused_stop_name(&format!("{name} seats"), plan);
    plan.exits[exit].name = unused_name(&format!("{name} door"), plan.exits.iter().map(|exit| &exit.name));
    plan.gates.push(Gate { name, lounge: plan.stops[stop].name.clone(), exit: plan.exits[exit].name.clone() });
}

/// Its lounge and its door follow, if they are named after it.
pub fn rename_gate(plan: &mut Plan, index: usize, new: &str) {
    let Gate { name, lounge, exit } = plan.gates[index].clone();
    for (kind, old) in [(Kind::Stop, lounge), (Kind::Exit, exit)] {
        if let Some(rest) = old.strip_prefix(&format!("{name} ")) {
            plan.rename(kind, &old, &format!("{} {rest}", new.trim()));
        }
    }
    plan.rename(Kind::Gate, &name, new.trim());
}

/// The group's index; it is made if there is none.
pub fn group_named(plan: &mut Plan, name: &str, make: impl FnOnce() -> Group) -> usize {
    plan.groups.iter().position(|group| group.name == name).unwrap_or_else(|| {
        plan.groups.push(Group { name: name.into(), ..make() });
        plan.groups.len() - 1
    })
}

/// Returns what else that has changed, or why it was not done.
pub fn rename(plan: &mut Plan, object: Object, new: &str) -> Result<Option<String>, String> {
    let (before, new) = (plan.clone(), new.trim());
    match (object, object.plan_item(&before).and_then(PlanItem::name)) {
        (Object::Label(index), _) => new.clone_into(&mut plan.labels[index].text),
        (_, Some((kind, old))) if old != new && plan.all_names().contains(&(kind, new.into())) => {
            return Err(format!("Not done: the name `{new}` is taken."));
        }
        (_, Some((kind, old))) => plan.rename(kind, old, new),
        (_, None) => {}
    }
    if plan.is_exit_and_connector(new) && plan.groups.iter().any(|group| group.preference(new).is_some()) {
        *plan = before;
        return Err(format!("Not done: a group's preference for `{new}` could then mean two things."));
    }
    Ok(plan.consequences(&before))
}
