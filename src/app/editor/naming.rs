//! Names for what is drawn.

use super::object::Object;
use crate::scenario::{Connector, Group, Plan, PlanItem};

/// "gate 3" for a wish of "gate 1", if 1 and 2 are taken.
pub fn unused_name<'a>(wish: &str, taken: impl Iterator<Item = &'a String> + Clone) -> String {
    let stem = wish.trim_end_matches(|c: char| c.is_ascii_digit());
    let numbered = (if stem == wish { 2 } else { 1 }..)
        .map(|number| format!("{stem}{}{number}", if stem == wish { " " } else { "" }));
    std::iter::once(wish.to_owned())
        .chain(numbered)
        .find(|name| taken.clone().all(|other| other != name))
        .unwrap_or_default()
}

pub fn unused_connector_name(wish: &str, plan: &Plan) -> String {
    unused_name(wish, plan.connectors().map(Connector::name))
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
