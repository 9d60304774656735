//! Keeps every name in a plan true when an item is renamed or deleted, and says what that has changed.

#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use super::plan_item::Gone;
use super::{Group, Kind, Plan, PlanItem};

type Names = BTreeSet<(Kind, String)>;

/// A notice lists no more places than this.
const MOST_LISTED: usize = 4;

/// Visits an item and all that it holds, however deep.
fn walk(item: &mut dyn PlanItem, visit: &mut dyn FnMut(&mut dyn PlanItem)) {
    visit(item);
    item.parts().into_iter().for_each(|part| walk(part, visit));
}

fn owned((kind, name): (Kind, &String)) -> (Kind, String) {
    (kind, name.clone())
}

impl Plan {
    /// The `storey` of everything that is drawn on one.
    pub fn placings(&mut self) -> Vec<&mut Option<String>> {
        let placings = self.drawn_items().into_iter().flat_map(|item| match item.storey() {
            Some(_) => vec![item],
            None => item.parts(),
        });
        placings.filter_map(PlanItem::storey_mut).collect()
    }

    /// The names of the items that are there from the start.
    pub fn drawn_names(&mut self) -> Names {
        let own = (Kind::Storey, self.storey.clone());
        self.drawn_items().iter().filter_map(|item| item.name().map(owned)).chain([own]).collect()
    }

    /// The same, with those that events and the tour bring.
    pub fn all_names(&mut self) -> Names {
        let mut names = Names::new();
        walk(self, &mut |item| names.extend(item.name().map(owned)));
        names
    }

    /// With all that names it.
    pub fn rename(&mut self, kind: Kind, old: &str, new: &str) {
        let rename = |(own_kind, name): (Kind, &mut String)| {
            if own_kind.meanings().contains(&kind) && name == old {
                new.clone_into(name);
            }
        };
        walk(self, &mut |item| {
            item.name_mut().into_iter().for_each(rename);
            item.storey_mut().into_iter().flatten().for_each(|name| rename((Kind::Storey, name)));
            item.references().into_iter().for_each(rename);
        });
    }

    /// Takes out all that names an item which has been deleted since `before`, or cannot stay without one.
    pub fn forget_deleted(&mut self, before: &Self) {
        let mut before = before.clone();
        let (drawn, all) = (before.drawn_names(), before.all_names());
        let mut gone = Gone::default();
        loop {
            let names = &(&drawn - &self.drawn_names()) | &(&all - &self.all_names());
            if names == gone.names {
                return;
            }
            gone = Gone { has_own_storey: names.contains(&(Kind::Storey, before.storey.clone())), names };
            self.outlives(&gone);
        }
    }

    /// Takes out the references to items that this plan does not have, as in what was pasted from another.
    pub fn forget_unknown(&mut self) {
        let mut used = Names::new();
        walk(self, &mut |item| used.extend(item.references().into_iter().map(|(kind, name)| (kind, name.clone()))));
        let known = self.all_names();
        used.retain(|(kind, name)| kind.meanings().iter().all(|kind| !known.contains(&(*kind, name.clone()))));
        self.outlives(&Gone { names: used, has_own_storey: false });
    }

    /// What a renaming or a deletion has done since `before` to the groups, the events and the tour, in sentences.
    pub fn consequences(&self, before: &Self) -> Option<String> {
        let (mut freed, mut changed, mut removed) = (Vec::new(), Vec::new(), Vec::new());
        for Group { name, exits, avoid, prefers, delay_from, via, .. } in &self.groups {
            match before.groups.iter().find(|was| was.name == *name) {
                Some(was) if exits.is_empty() && !was.exits.is_empty() => freed.push(format!("`{name}`")),
                Some(was)
                    if (exits, avoid, prefers, delay_from, via)
                        != (&was.exits, &was.avoid, &was.prefers, &was.delay_from, &was.via) =>
                {
                    changed.push(format!("the group `{name}`"))
                }
                _ => {}
            }
        }
        let gates = before.gates.iter().filter(|was| self.gates.iter().all(|gate| gate.name != was.name));
        let gates = gates.filter(|_| self.gates.len() < before.gates.len());
        removed.extend(gates.map(|gate| format!("the gate `{}`", gate.name)));
        changed.extend((self.schedule != before.schedule).then(|| "the schedule".to_owned()));
        let mut new_times: Vec<_> =
            self.events.iter().filter(|is| !before.events.contains(is)).map(|is| is.at).collect();
        for was in before.events.iter().filter(|was| !self.events.contains(was)) {
            let successor = new_times.iter().position(|at| *at == was.at).map(|place| new_times.swap_remove(place));
            if successor.is_some() { &mut changed } else { &mut removed }.push(format!("the event at {}", was.at));
        }
        let steps = (1..).zip(self.tour.iter().zip(&before.tour)).filter(|(_, (is, was))| is != was);
        changed.extend(steps.map(|(number, _)| format!("step {number} of the tour")));
        let sentences =
            [("Now free to leave by any exit", freed), ("Removed with it", removed), ("Changed with it", changed)];
        let said = sentences.iter().filter(|(_, places)| !places.is_empty());
        let said: Vec<String> = said.map(|(what, places)| format!("{what}: {}.", listed(places))).collect();
        (!said.is_empty()).then(|| said.join(" "))
    }
}

fn listed(places: &[String]) -> String {
    match places.len() {
        ..=MOST_LISTED => places.join(", "),
        count => format!("{} and {} more", places[..MOST_LISTED - 1].join(", "), count + 1 - MOST_LISTED),
    }
}
