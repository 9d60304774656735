//! Decides which of the spaces between the walls are rooms, and which are the insides of walls and pillars.

use super::enclosure::length_of;
use super::geometry::{largest_first, mean_width, meet, offset, pieces, without_holes};
use super::sketch::Notes;
use crate::scenario::Region;

/// A space that is narrower on average, in metres, lies inside a wall.
const CAVITY: f64 = 0.55;
/// A shut space with less than this share of the main room's area is a pillar, a shaft or a cupboard.
const MINOR: f64 = 0.25;

pub struct Building {
    /// Floor and walls together.
    pub ground: Region,
    pub solid: Region,
    /// Where the ground ends at a door, or without a wall if it was found from the walls.
    pub openings: Region,
    pub is_from_walls: bool,
}

/// What marks a space as one for people.
pub struct Uses {
    pub exits: Region,
    pub crowds: Region,
    /// In a picture, only what leads to an exit can be told from the white inside an obstacle.
    pub needs_exit: bool,
}

impl Building {
    /// The walls' cavities are filled now, as cutting the doors would open them to the rooms. A ground that was found
    /// from the walls comes with its `openings`.
    pub fn new(ground: Region, solid: Region, openings: Option<Region>, notes: &mut Notes) -> Self {
        let mut building =
            Self { ground, solid, is_from_walls: openings.is_some(), openings: openings.unwrap_or_default() };
        let (cavities, rooms): (Vec<Region>, Vec<Region>) = pieces(&building.floor()).into_iter().partition(is_cavity);
        if !rooms.is_empty() && !cavities.is_empty() {
            building.fill(cavities, "Spaces made solid, as too narrow to walk in", notes);
        }
        building
    }

    pub fn floor(&self) -> Region {
        self.ground.minus(&self.solid)
    }

    /// A little larger, so that no sliver is left between a space and the walls round it.
    fn fill(&mut self, spaces: Vec<Region>, fate: &str, notes: &mut Notes) {
        let seen: Vec<f64> = spaces.iter().map(Region::area).filter(|area| *area > 0.01).collect();
        if !seen.is_empty() {
            notes.say(format!("{fate}: {}, of {:.1} m² in all.", seen.len(), seen.iter().sum::<f64>()));
        }
        let filling = offset(&Region::union_of(spaces), 0.001);
        (self.solid, self.openings) = (self.solid.plus(&filling), self.openings.minus(&filling));
    }

    pub fn fill_shut_spaces(&mut self, uses: &Uses, notes: &mut Notes) {
        let (mut shut, mut outdoors, mut apart) = (Vec::new(), Vec::new(), 0);
        let parts = largest_first(pieces(&self.ground));
        let least = if self.is_from_walls { 0.05 * parts.first().map_or(0.0, Region::area) } else { 0.0 };
        let has_exit = meet(&uses.exits, &self.floor());
        for (number, part) in parts.iter().enumerate() {
            let is_used = |space: &Region| meet(space, &uses.exits) || meet(space, &uses.crowds);
            if number > 0 && part.area() < least.max(1.0) && !is_used(part) {
                notes.count("Skipped for being small and apart from the building", "shape");
                outdoors.push(part.clone());
                continue;
            }
            let spaces = largest_first(pieces(&part.minus(&self.solid)));
            let Some(largest) = spaces.first() else { continue };
            let (used, unused): (Vec<&Region>, Vec<&Region>) = spaces.iter().partition(|space| is_used(space));
            let mut rooms: Vec<Region> = used.into_iter().map(without_holes).collect();
            for space in unused {
                let is_main = std::ptr::eq(space, largest);
                let mouth = length_of(&self.openings.within(space));
                let is_island = || rooms.iter().any(|room| room.contains(space.rings[0][0]));
                let is_moat = || space.rings.len() > 1 && without_holes(space).contains(largest.rings[0][0]);
                let is_minor = || !is_main && mouth < 0.6 && (space.area() < MINOR * largest.area() || is_moat());
                if !is_main && self.is_from_walls && mouth > 0.2 * space.perimeter() {
                    outdoors.push(space.clone());
                } else if (uses.needs_exit && has_exit) || is_minor() || is_island() {
                    shut.push(space.clone());
                } else {
                    apart += usize::from(!rooms.is_empty() && mouth < 0.6);
                    rooms.push(without_holes(space));
                }
            }
        }
        if apart > 0 {
            notes.say(format!("Rooms kept though no door leads to them: {apart}. Erase some wall to open them."));
        }
        if !shut.is_empty() {
            self.fill(shut, "Spaces made solid, as no door leads to them", notes);
        }
        if !outdoors.is_empty() {
            self.ground = self.ground.minus(&offset(&Region::union_of(outdoors), 0.001));
        }
    }
}

fn is_cavity(space: &Region) -> bool {
    mean_width(space) < CAVITY && (space.area() < 1.0 || offset(space, -0.45).is_empty())
}
