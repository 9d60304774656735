//! Decides which of the spaces between the walls are rooms, and which are the insides of walls and pillars.

use super::enclosure::length_of;
use super::geometry::{largest_first, mean_width, meet, offset, pieces, without_holes};
use super::notes::Notes;
use crate::scenario::Region;

/// A space that is narrower on average, in metres, lies inside a wall.
const CAVITY: f64 = 0.55;
/// In m²: a shut space that is smaller is a pillar or a shaft, and so is a smaller block that stands free in a room.
const SHAFT: f64 = 4.0;
const BLOCK: f64 = 20.0;
/// In metres: a narrower strip between a map's rooms is only its maker's slip of the hand.
const SLIVER: f64 = 0.5;
/// A shut space with less than this share of the main room's area is no building of its own.
const MINOR: f64 = 0.25;

pub struct Building {
    /// Floor and walls together.
    pub ground: Region,
    pub solid: Region,
    /// Where the ground ends at a door, or without a wall if it was found from the walls.
    pub openings: Region,
    pub is_from_walls: bool,
    /// Rooms that no door leads to.
    pub shut: Vec<Region>,
    /// Spaces that were made solid.
    pub filled: Vec<Region>,
    /// The rooms that the user wants for floor.
    pub chosen: Region,
}

/// What marks a space as one for people.
pub struct Uses {
    pub exits: Region,
    pub crowds: Region,
    /// In a picture, only what leads to an exit can be told from the white inside an obstacle.
    pub needs_exit: bool,
    /// Whether any walls are drawn. Obstacles alone enclose no rooms.
    pub has_rooms: bool,
}

impl Building {
    /// The walls' cavities are filled now, as cutting the doors would open them to the rooms. A ground that was found
    /// from the walls comes with its `openings`.
    pub fn new(ground: Region, solid: Region, openings: Option<Region>, chosen: Region, notes: &mut Notes) -> Self {
        let mut building = Self {
            ground: if chosen.is_empty() { ground } else { ground.plus(&chosen) },
            chosen,
            solid,
            is_from_walls: openings.is_some(),
            openings: openings.unwrap_or_default(),
            shut: Vec::new(),
            filled: Vec::new(),
        };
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
        self.filled.extend(spaces.iter().filter(|space| space.area() > 0.5 && mean_width(space) > 0.3).cloned());
        let filling = offset(&Region::union_of(spaces), 0.001);
        (self.solid, self.openings) = (self.solid.plus(&filling), self.openings.minus(&filling));
    }

    pub fn fill_slivers(&mut self) {
        let floor = self.floor();
        let slivers = pieces(&floor.minus(&offset(&offset(&floor, -SLIVER / 2.0), SLIVER / 2.0 + 0.002)));
        let slivers = Region::union_of(slivers.into_iter().filter(|sliver| sliver.area() > 0.02));
        self.solid = self.solid.plus(&offset(&slivers, 0.001));
    }

    pub fn fill_shut_spaces(&mut self, uses: &Uses, notes: &mut Notes) {
        let (mut solid, mut outdoors) = (Vec::new(), Vec::new());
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
            let mut has_room = !used.is_empty();
            for space in unused {
                let is_main = std::ptr::eq(space, largest);
                let mouth = length_of(&self.openings.within(space));
                // It is alone in a hole in the room round it.
                let is_island = || {
                    let holes = spaces
                        .iter()
                        .flat_map(|other| &other.rings[1..])
                        .map(|ring| Region { rings: vec![ring.iter().rev().copied().collect()] });
                    let mut round_it = holes.filter(|hole| {
                        hole.bounds().is_some_and(|own| own.contains(space.rings[0][0]))
                            && hole.contains(space.rings[0][0])
                    });
                    round_it.any(|hole| uses.needs_exit || hole.area() < BLOCK || space.area() > 0.6 * hole.area())
                };
                let is_moat = || space.rings.len() > 1 && without_holes(space).contains(largest.rings[0][0]);
                let has_no_door = mouth < 0.6 || (uses.needs_exit && has_exit);
                let is_minor = !is_main && space.area() < MINOR * largest.area();
                // A doorway is narrower than the room behind it, and the mouth of a recess is not.
                let is_recess = || {
                    let widest = pieces(&self.openings.within(space)).iter().map(length_of).fold(0.0, f64::max);
                    mouth > 0.2 * space.perimeter() || widest > 1.5 && offset(space, -0.55 * widest).is_empty()
                };
                if !is_main && self.is_from_walls && is_recess() {
                    outdoors.push(space.clone());
                } else if has_no_door
                    && ((has_room && is_island())
                        || (!is_main && (space.area() < SHAFT || is_moat()))
                        || (is_minor && !uses.has_rooms))
                {
                    solid.push(space.clone());
                } else if has_no_door && (is_minor || has_room) {
                    self.shut.push(space.clone());
                } else {
                    has_room = true;
                }
            }
        }
        if !solid.is_empty() {
            self.fill(solid, "Spaces made solid, as pillars, shafts or the like that no door leads to", notes);
        }
        if !outdoors.is_empty() {
            self.ground = self.ground.minus(&offset(&Region::union_of(outdoors), 0.001));
        }
    }
}

fn is_cavity(space: &Region) -> bool {
    mean_width(space) < CAVITY && (space.area() < 1.0 || offset(space, -0.45).is_empty())
}
