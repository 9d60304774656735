//! What the user changes in an imported plan, and what is then still wrong with it.

use super::geometry::{Strip, meet, rounded, shape};
use super::guess::{layout_of, stranded};
use super::outcome::Import;
use super::{flights, links};
use crate::floor::Outline;
use crate::scenario::path::distance_to;
use crate::scenario::{Connector, Exit, Item, Plan, Point, Region, Stair, unknown_name};

/// In metres: how far off a thing a place may be, and the depth of an exit or a door that is added.
const REACH: f64 = 1.0;
const DEPTH: f64 = 0.8;

/// Places are in the file's own unit. What is added comes after all else, in whatever order it was asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fix {
    /// Turns the guess there into its opposite.
    Flip(Point),
    /// Of the exit, stair, escalator or lift there.
    Remove(Point),
    /// From one jamb to the other.
    Exit([Point; 2]),
    Door([Point; 2]),
    /// From its foot to its head, on the next storey up.
    Stair([Point; 2]),
}

impl Fix {
    /// The ends of what it adds, if it adds anything.
    pub fn added(self) -> Option<[Point; 2]> {
        if let Self::Exit(ends) | Self::Door(ends) | Self::Stair(ends) = self { Some(ends) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Correction {
    pub fix: Fix,
    /// `None` is the plan's own.
    pub storey: Option<String>,
}

#[derive(Default)]
pub struct Corrected {
    pub plan: Plan,
    /// Places in the import's list of guesses.
    pub flipped: Vec<usize>,
    /// By storey.
    pub outlines: Vec<Outline>,
    pub stranded: Vec<Vec<Region>>,
}

impl Import {
    pub fn corrected(&self, corrections: &[Correction]) -> Result<Corrected, String> {
        let mut corrected = Corrected { plan: self.plan.clone(), ..Corrected::default() };
        let mut corrections: Vec<&Correction> = corrections.iter().collect();
        corrections.sort_by_key(|own| own.fix.added().is_some());
        corrections.into_iter().try_for_each(|correction| self.correct(&mut corrected, correction))?;
        let Corrected { plan, outlines, stranded: rooms, .. } = &mut corrected;
        let names: Vec<String> = plan.exits.iter().map(|exit| exit.name.clone()).collect();
        plan.groups.iter_mut().for_each(|group| group.exits.retain(|name| names.contains(name)));
        *outlines = (0..plan.storey_count()).map(|storey| Outline::of_storey(plan, storey)).collect();
        *rooms = stranded(plan, outlines, true);
        Ok(corrected)
    }

    fn correct(&self, Corrected { plan, flipped, .. }: &mut Corrected, correction: &Correction) -> Result<(), String> {
        let known = || (0..plan.storey_count()).map(|storey| plan.storey_name(storey).as_str());
        let named = |name: &String| plan.storey_named(name).ok_or_else(|| unknown_name("storey", name, known()));
        let storey = correction.storey.as_ref().map_or(Ok(0), named)?;
        let nothing = |what: &str, at: Point| format!("there is no {what} within {REACH} m of {},{}", at.x, at.y);
        let line = |ends: [Point; 2]| {
            let [from, to] = ends.map(|end| rounded(self.on_the_plan(end)));
            let length = from.distance(to);
            let refusal =
                || format!("the line from {},{} is {length:.2} m long; allowed: 0.3 to 200 m", ends[0].x, ends[0].y);
            Some([from, to]).filter(|_| (0.3..=200.0).contains(&length)).ok_or_else(refusal)
        };
        match correction.fix {
            Fix::Flip(at) => {
                let guesses = self.guesses.iter().enumerate().filter(|(_, own)| own.storey == storey);
                let apart =
                    guesses.map(|(index, own)| (index, own.shape.bounds().center().distance(self.on_the_plan(at))));
                let nearest = apart.filter(|(_, apart)| *apart < REACH).min_by(|a, b| a.1.total_cmp(&b.1));
                let (index, _) = nearest.ok_or_else(|| nothing("guess", at))?;
                self.guesses[index].flip(plan);
                flipped.push(index);
            }
            Fix::Remove(at) => {
                let name = way_at(plan, storey, self.on_the_plan(at)).ok_or_else(|| nothing("exit or stair", at))?;
                plan.exits.retain(|own| own.name != name);
                plan.stairs.retain(|own| own.name != name);
                plan.escalators.retain(|own| own.name != name);
                plan.lifts.retain(|own| own.name != name);
            }
            Fix::Exit(ends) => {
                let [from, to] = line(ends)?;
                let floor = Outline::of_storey(plan, storey).walkable;
                // It may have been drawn on the far side of a thick wall.
                let strips = [1.0, 2.0, 4.0, 8.0].map(|times| Strip { from, to, width: times * DEPTH }.region());
                let storey = (storey > 0).then(|| plan.storey_name(storey).clone());
                let exit = shape(strips.iter().find(|strip| meet(strip, &floor)).unwrap_or(&strips[0]))
                    .map(|shape| Exit { storey, ..Exit::new(links::free_name(plan, "exit"), shape) });
                plan.exits.extend(exit);
            }
            Fix::Door(ends) => {
                let [from, to] = line(ends)?;
                layout_of(plan, storey).push(Item::door(from, to, DEPTH));
            }
            Fix::Stair(ends) => {
                let above = plan.lowest_first().into_iter().skip_while(|own| *own != storey).nth(1);
                let above = above.ok_or_else(|| {
                    format!("no storey lies above `{}` for a stair to lead to", plan.storey_name(storey))
                })?;
                let storeys = [storey, above].map(|own| plan.storey_name(own).clone());
                plan.stairs.push(Stair::new(
                    links::free_name(plan, "stair"),
                    storeys,
                    line(ends)?.into(),
                    flights::STAIR_WIDTH,
                ));
            }
        }
        Ok(())
    }
}

/// The name of the nearest exit or connector within reach.
fn way_at(plan: &Plan, storey: usize, at: Point) -> Option<String> {
    let exits =
        plan.exits.iter().filter(|own| plan.is_on(&own.storey, storey)).map(|own| (&own.name, Region::of(&own.shape)));
    let landed = plan.connectors().filter(|own| own.storeys().contains(&plan.storey_name(storey)));
    let apart = |region: Region| match region.contains(at) {
        true => 0.0,
        false => region.edges().map(|edge| distance_to(at, edge)).fold(f64::INFINITY, f64::min),
    };
    let ways = exits.chain(landed.map(|own| (own.name(), own.footprint()))).map(|(name, region)| (name, apart(region)));
    ways.filter(|(_, apart)| *apart < REACH).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(name, _)| name.clone())
}

impl Corrected {
    /// What has no way out, and what the plan still needs before it can run.
    pub fn wants(&self) -> Vec<String> {
        let (plan, mut wants) = (&self.plan, Vec::new());
        if plan.layout.is_empty() {
            return wants;
        } else if plan.exits.is_empty() {
            wants.push("The plan has no exits. Draw one in the window, or add one under `exits`.".into());
        }
        for storey in plan.lowest_first().into_iter().filter(|_| !plan.exits.is_empty()) {
            let (name, rooms) = (plan.storey_name(storey), &self.stranded[storey]);
            let area: f64 = rooms.iter().map(Region::area).sum();
            let place = |room: &Region| {
                let Point { x, y } = room.bounds().unwrap_or_default().center();
                format!("{:.0} m² at ({x:.1}, {y:.1})", room.area())
            };
            let listed = rooms.iter().take(5).map(place).collect::<Vec<_>>().join(", ");
            wants.extend(match rooms.len() {
                0 => None,
                _ if area > 0.97 * self.outlines[storey].open.area() => {
                    Some(format!("The storey `{name}` has no way out."))
                }
                1 => Some(format!("On `{name}`, a room of {listed} has no way out.")),
                count => {
                    Some(format!("On `{name}`, {count} rooms of {area:.0} m² have no way out. The largest: {listed}."))
                }
            });
        }
        if !plan.exits.is_empty() && !plan.storeys.is_empty() {
            let on_foot = stranded(plan, &self.outlines, false);
            let is_blind = |own: &&Stair| {
                let rooms = &on_foot[plan.storey_named(&own.lower).unwrap_or(0)];
                rooms.iter().any(|room| meet(room, &Connector::Stair(own).landing(0)))
            };
            let blind: Vec<String> = plan.stairs.iter().filter(is_blind).map(|own| format!("`{}`", own.name)).collect();
            if !blind.is_empty() {
                wants.push(format!("These stairs lead to no exit: {}.", blind.join(", ")));
            }
            let area = |rooms: &[Vec<Region>]| rooms.iter().flatten().map(Region::area).sum::<f64>();
            let by_lift = area(&on_foot) - area(&self.stranded);
            if by_lift > 10.0 {
                wants.push(format!("From {by_lift:.0} m² of floor, the only way out is a lift."));
            }
        }
        if !plan.storeys.is_empty() && plan.connectors().next().is_none() {
            wants.push("Nothing joins the storeys. Draw stairs in the window, or add them under `stairs`.".into());
        }
        if plan.groups.is_empty() {
            wants.push("The plan has no people. Paint a crowd in the window, or add one under `groups`.".into());
        }
        wants
    }
}
