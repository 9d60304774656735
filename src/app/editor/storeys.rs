//! What can be done to the list of storeys.

use super::geometry::tidy;
use super::naming::{unused_connector_name, unused_name};
use crate::scenario::limits::MAX_STOREYS;
use crate::scenario::{Crowd, Escalator, Kind, Label, Plan, Preference, Source, Stair, Storey};

/// In metres, where the building does not suggest one.
const USUAL_RISE: f64 = 4.0;

/// Each but `Add` is done to the storey that is being edited.
#[derive(Clone, Debug, PartialEq)]
pub enum StoreyEdit {
    /// An empty one at the top, or else at the bottom.
    Add {
        is_on_top: bool,
    },
    /// Puts so many copies above it, with its people and the flights that come up to it.
    Repeat(usize),
    Rename(String),
    Height(f64),
    /// Changes places with the next one. Stairs, escalators and lifts stay where they are in the building.
    Move {
        is_up: bool,
    },
    Delete,
}

impl StoreyEdit {
    pub fn is_possible(&self, plan: &Plan, storey: usize) -> bool {
        match self {
            Self::Move { is_up } => plan.next_storey(storey, *is_up).is_some(),
            Self::Delete => !plan.storeys.is_empty(),
            _ => true,
        }
    }

    /// Returns the storey that is to be edited next.
    pub fn apply(&self, plan: &mut Plan, storey: usize) -> Result<usize, String> {
        match self {
            Self::Add { is_on_top } => return Ok(add(plan, *is_on_top)),
            Self::Repeat(times) if plan.storey_count() + times > MAX_STOREYS => {
                return Err(format!("Not done: a building can have up to {MAX_STOREYS} storeys."));
            }
            Self::Repeat(times) => return Ok((0..*times).fold(storey, |last, _| copy_above(plan, last))),
            Self::Rename(name) if plan.storey_named(name.trim()).is_some_and(|other| other != storey) => {
                return Err(format!("Not done: another storey is called `{}`.", name.trim()));
            }
            Self::Rename(name) => plan.rename(Kind::Storey, &plan.storey_name(storey).clone(), name.trim()),
            Self::Height(height) => set_heights(plan, |other, own| if other == storey { *height } else { own }),
            Self::Move { is_up } => {
                plan.next_storey(storey, *is_up).into_iter().for_each(|next| swap(plan, [storey, next]))
            }
            Self::Delete => return Ok(delete(plan, storey)),
        }
        Ok(storey)
    }
}

/// `new` takes a storey and its height. The plan's own stays at 0, and the others move instead.
fn set_heights(plan: &mut Plan, new: impl Fn(usize, f64) -> f64) {
    let datum = new(0, 0.0);
    (1..).zip(&mut plan.storeys).for_each(|(number, storey)| storey.height = tidy(new(number, storey.height) - datum));
}

/// From the storey below, or else to the one above.
fn rise(plan: &Plan, storey: usize) -> f64 {
    let next = plan.next_storey(storey, false).or(plan.next_storey(storey, true));
    next.map_or(USUAL_RISE, |next| (plan.height(storey) - plan.height(next)).abs())
}

/// For a new storey straight above this one.
fn name_above(plan: &Plan, storey: usize) -> String {
    let below = plan.storey_name(storey);
    let stem = below.trim_end_matches(|c: char| c.is_ascii_digit());
    let level =
        (0..plan.storey_count()).filter(|other| (0.0..=plan.height(storey)).contains(&plan.height(*other))).count();
    let wish = match below[stem.len()..].parse::<u32>() {
        Ok(number) => format!("{stem}{}", u64::from(number) + 1),
        Err(_) if level == 0 => below.clone(),
        Err(_) => format!("level {level}"),
    };
    if plan.storey_named(&wish).is_none() { wish } else { unused_name(below, plan.storey_names()) }
}

fn add(plan: &mut Plan, is_on_top: bool) -> usize {
    let order = plan.lowest_first();
    let end = order[if is_on_top { order.len() - 1 } else { 0 }];
    let (name, step) = match is_on_top {
        true => (name_above(plan, end), rise(plan, end)),
        false => (unused_name("basement", plan.storey_names()), -rise(plan, end)),
    };
    plan.storeys.push(Storey { name, height: tidy(plan.height(end) + step), layout: Vec::new() });
    plan.storeys.len()
}

fn copy_above(plan: &mut Plan, storey: usize) -> usize {
    let (old, name) = (plan.storey_name(storey).clone(), name_above(plan, storey));
    let (height, rise) = (plan.height(storey), rise(plan, storey));
    let below = plan.next_storey(storey, false).map(|below| plan.storey_name(below).clone());
    let above: Vec<String> = (0..plan.storey_count())
        .filter(|other| plan.height(*other) > height)
        .map(|other| plan.storey_name(other).clone())
        .collect();
    plan.storeys.push(Storey { name: name.clone(), height: height + rise, layout: plan.layout_of(storey).to_vec() });
    let copy = plan.storeys.len();
    set_heights(plan, |other, own| if own > height && other != copy { own + rise } else { own });

    let is_here = |placing: &Option<String>| placing.as_ref().map_or(storey == 0, |own| *own == old);
    let there = || Some(name.clone());
    for group in &mut plan.groups {
        let crowds = group.crowds.clone().into_iter().filter(|own| is_here(&own.storey));
        group.crowds.extend(crowds.map(|own| Crowd { storey: there(), ..own }));
        let sources = group.sources.clone().into_iter().filter(|own| is_here(&own.storey));
        group.sources.extend(sources.map(|own| Source { storey: there(), ..own }));
    }
    let labels = plan.labels.clone().into_iter().filter(|own| is_here(&own.storey));
    plan.labels.extend(labels.map(|own| Label { storey: there(), ..own }));
    plan.lifts.iter_mut().filter(|lift| lift.storeys.contains(&old)).for_each(|lift| lift.storeys.push(name.clone()));

    // What led on upwards now does so from the copy.
    let stairs = plan.stairs.iter_mut().map(|own| [&mut own.lower, &mut own.upper]);
    for [one, other] in stairs.chain(plan.escalators.iter_mut().map(|own| [&mut own.from, &mut own.to])) {
        match (above.contains(one), above.contains(other)) {
            (false, true) if *one == old => one.clone_from(&name),
            (true, false) if *other == old => other.clone_from(&name),
            _ => {}
        }
    }
    below.into_iter().for_each(|below| repeat_flights(plan, [&below, &old, &name]));
    copy
}

/// Joins the second storey to the third as the first is joined to the second.
fn repeat_flights(plan: &mut Plan, storeys: [&String; 3]) {
    let next = |name: &String| Some(storeys[storeys[..2].iter().position(|own| *own == name)? + 1].clone());
    let name_for = |plan: &mut Plan, original: &String| {
        let name = unused_connector_name(original, plan);
        let is_clear = plan.exits.iter().all(|exit| exit.name != name);
        for group in &mut plan.groups {
            group.avoid.extend(group.avoid.contains(original).then(|| name.clone()));
            let worth = group.preference(original).filter(|_| is_clear);
            group.prefers.extend(worth.map(|by| Preference { name: name.clone(), by }));
        }
        name
    };
    for stair in plan.stairs.clone() {
        if let Some((lower, upper)) = next(&stair.lower).zip(next(&stair.upper)) {
            let name = name_for(plan, &stair.name);
            plan.stairs.push(Stair { name, lower, upper, ..stair });
        }
    }
    for escalator in plan.escalators.clone() {
        if let Some((from, to)) = next(&escalator.from).zip(next(&escalator.to)) {
            let name = name_for(plan, &escalator.name);
            plan.escalators.push(Escalator { name, from, to, ..escalator });
        }
    }
}

fn swap(plan: &mut Plan, pair: [usize; 2]) {
    let (names, heights) =
        (pair.map(|storey| plan.storey_name(storey).clone()), pair.map(|storey| plan.height(storey)));
    for landing in plan.landings() {
        names.iter().position(|name| name == landing).into_iter().for_each(|end| landing.clone_from(&names[1 - end]));
    }
    set_heights(plan, |storey, own| pair.iter().position(|one| *one == storey).map_or(own, |end| heights[1 - end]));
}

/// With all that is on it or leads to it. Returns its neighbour.
fn delete(plan: &mut Plan, storey: usize) -> usize {
    let Some(next) = plan.next_storey(storey, false).or(plan.next_storey(storey, true)) else { return storey };
    let (before, neighbour) = (plan.clone(), plan.storey_name(next).clone());
    let removed = plan.storeys.remove(if storey > 0 { storey } else { next } - 1);
    if storey == 0 {
        (plan.storey, plan.layout) = (removed.name, removed.layout);
        plan.storeys.iter_mut().for_each(|other| other.height = tidy(other.height - removed.height));
    }
    plan.forget_deleted(&before);
    plan.storey_named(&neighbour).unwrap_or(0)
}
