//! From the figures of one level, with roles and in metres, to a plan.

use super::geometry::{Strip, inside, largest_first, mean_width, meet, offset, pieces, shape, stroke, without_holes};
use super::guess::{Guess, Taken};
use super::lines::{self, Index, SLIP, TOUCH};
use super::notes::Notes;
use super::rooms::{Building, Uses};
use super::shell::{Level, of, shell};
use super::sketch::{Figure, Fill, Trust};
use super::{Role, doors, enclosure, missing_doors, places, points, windows};
use crate::scenario::{Item, Plan, Region};

/// The layout is empty if no floor was found.
pub fn plan(level: Level, mut figures: Vec<(Role, Figure)>, guesses: &mut Vec<Guess>, notes: &mut Notes) -> Plan {
    let sketch = level.sketch;
    let is_traced = figures.iter().any(|(_, own)| own.is_traced);
    for (_, way) in figures.iter_mut().filter(|(role, own)| *role == Role::Floor && own.is_footway) {
        *way = Figure { layer: way.layer, ..Figure::area(stroke(way).rings, Fill::EvenOdd) };
    }
    figures.retain(|(_, own)| !own.paths.is_empty());
    points::widen(&mut figures, level.is_at_street, notes);
    let swings = doors::take_swings(&mut figures, notes);
    guesses.extend(
        swings.iter().filter_map(|own| Guess::of(Taken::Door, &Strip { width: 0.3, ..*own }.lengthened(0.05).region())),
    );
    let (mut leaves, swings) = (swings.clone(), Region::union_of(swings.into_iter().map(Strip::region)));
    if let Some(crossings) = lines::too_many_crossings(figures.iter().map(|(_, figure)| figure)) {
        notes.say(format!(
            "The lines cross about {crossings} times, which is too often. Ignore the layer with hatching."
        ));
        return Plan::default();
    }
    let mut marks = places::marks(of(&figures, Role::Exit), notes);
    let stands = places::stands(of(&figures, Role::Crowd), level.captions, notes);
    let drawn_exits = Region::union_of(marks.iter().map(|mark| mark.region.clone()));
    let (mut door_marks, pane) = (of(&figures, Role::Door), |mark: &Figure| windows::pane(mark, sketch, &swings));
    let panes = Region::union_of(door_marks.iter().filter_map(pane).map(Strip::region));
    let stated = marks.iter().filter(|mark| mark.trust != Trust::Guessed);
    let stated_exits = Region::union_of(stated.map(|mark| mark.region.clone()));
    let mut building = shell(&level, &figures, [&stated_exits, &swings, &panes], notes);
    windows::glaze(&mut building, &mut door_marks, pane, notes);
    let has_doors = !swings.is_empty() || !door_marks.is_empty();
    leaves.extend(
        door_marks
            .iter()
            .map(|mark| Strip::around(&mark.paths[0]))
            .filter(|own| own.length() >= 0.6 && own.width < 0.5),
    );
    open_doors(&mut building, swings, door_marks);
    let is_painted = is_traced || figures.iter().any(|(_, own)| own.look.is_some());
    if is_painted && marks.iter().any(|mark| mark.trust == Trust::Guessed) {
        let has_openings = !places::marks_at(&building.openings, &building.floor()).is_empty();
        places::keep_those_that_lead_out(&mut marks, &building.ground, has_openings, notes);
    }
    if !marks.is_empty() {
        places::reach_the_floor(&mut marks, &building.floor().minus(&drawn_exits), notes);
    }
    let at_exits =
        |marks: &[places::Mark]| offset(&Region::union_of(marks.iter().map(|mark| mark.region.clone())), 0.005);
    let rooms = Region::union_of(of(&figures, Role::Wall).iter().filter(|wall| wall.bounds_a_room).map(inside));
    if !rooms.is_empty() {
        building.fill_slivers();
    }
    let is_doorless = || !has_doors && !is_traced && missing_doors::are_missing(&building.floor());
    let supplied = match !rooms.is_empty() || is_doorless() {
        true => {
            missing_doors::supply(&building.floor(), &rooms, &at_exits(&marks), level.is_at_street && !marks.is_empty())
        }
        false => Default::default(),
    };
    supplied
        .doors
        .iter()
        .for_each(|_| notes.count("Given a door onto the corridor or the next room, as none is drawn", "room"));
    supplied
        .exits
        .iter()
        .for_each(|_| notes.count("Given an exit, as no door is drawn and they open only onto the street", "room"));
    marks.extend(supplied.exits);
    // They are items of their own, so that they can be moved, and the walls under them stay whole.
    let doorways = Region::union_of(supplied.doors.iter().map(|door| door.region()));
    let cut = building.solid.within(&doorways);
    if !doorways.is_empty() {
        (building.solid, building.ground) = (building.solid.minus(&doorways), building.ground.plus(&doorways));
    }
    let uses = Uses {
        exits: at_exits(&marks),
        crowds: Region::union_of(stands.iter().map(|(region, _)| region.clone()).chain([building.chosen.clone()])),
        needs_exit: is_traced,
        has_rooms: figures.iter().any(|(role, _)| *role == Role::Wall),
    };
    building.fill_shut_spaces(&uses, notes);
    let floor = building.floor();
    if building.is_from_walls {
        building.ground = building.ground.plus(&enclosure::sills(&building.openings.within(&floor)));
    }
    if level.is_at_street && (marks.is_empty() || is_painted && marks.iter().all(|mark| mark.trust == Trust::Guessed)) {
        let doorways = places::marks_at(&building.openings.minus(&offset(&at_exits(&marks), 0.3)), &floor);
        doorways.iter().for_each(|_| notes.count("Made exits, as the file marks none", "outer doorway"));
        marks.extend(doorways);
    }
    if level.is_at_street && marks.is_empty() {
        marks = places::outer_doors(&leaves, &building.solid);
        marks.iter().for_each(|_| notes.count("Made exits, as the file marks none", "outer door"));
    }
    let exits = places::exits(marks, &floor, notes);
    let walkable = floor.minus(&Region::union_of(exits.iter().map(|exit| Region::of(&exit.shape))));
    if walkable.area() < 0.25 || mean_width(&walkable) < 0.05 {
        notes.say("Choose the layer that has the floor's outline or the walls, or check the scale.");
        return Plan::default();
    }
    let groups = places::groups(stands, &walkable, &exits, notes);
    guesses.extend(exits.iter().filter(|exit| exit.guessed).map(|exit| Guess {
        taken: Taken::Exit(exit.name.clone()),
        storey: 0,
        shape: exit.shape.clone(),
    }));
    guesses.extend(building.filled.iter().filter_map(|space| Guess::of(Taken::Solid, space)));
    guesses.extend(building.shut.iter().filter_map(|room| Guess::of(Taken::ShutRoom, &offset(room, 0.005))));
    if !cut.is_empty() {
        building.solid = building.solid.plus(&offset(&cut, 1e-3));
    }
    let mut layout = layout(&building, notes);
    for door in supplied.doors.into_iter().map(Strip::guessed_door) {
        guesses.push(Guess { taken: Taken::Door, storey: 0, shape: door.shape().into_owned() });
        layout.push(door);
    }
    Plan { layout, exits, groups, ..Plan::default() }
}

fn open_doors(building: &mut Building, swings: Region, mut marks: Vec<Figure>) {
    marks.retain(|mark| !mark.covers);
    if swings.is_empty() && marks.is_empty() {
        return;
    }
    let Building { ground, solid, openings, is_from_walls, .. } = building;
    let edges = Index::new(solid.edges().chain(ground.edges().filter(|_| !*is_from_walls)).collect());
    let is_on_wall = |p| !edges.near(p, 0.03).is_empty() || (!edges.near(p, 0.3).is_empty() && solid.contains(p));
    let doorways = Region::union_of(marks.iter().map(|mark| doors::doorway(mark, is_on_wall)).chain([swings]));
    *solid = solid.minus(&doorways);
    if !*is_from_walls {
        // Rooms that are outlined one by one leave out the thresholds between them.
        let joins_rooms = |doorway: &Region| pieces(&doorway.within(ground)).len() > 1;
        *ground = ground.plus(&Region::union_of(pieces(&doorways).into_iter().filter(joins_rooms)));
    }
    *openings = openings.plus(&enclosure::openings(&without_holes(ground), solid).within(&doorways));
}

/// The ground without the outer walls. The grid is laid over it, and should not depend on how thick they were drawn.
fn trimmed(building: &Building) -> Region {
    let rooms = without_holes(&building.floor());
    let frame = Region { rings: vec![rooms.bounds().unwrap_or_default().corners().to_vec()] };
    let with_partitions = offset(&offset(&rooms, SLIP), TOUCH - SLIP).plus(&offset(&rooms, TOUCH));
    without_holes(&with_partitions).within(&frame).within(&building.ground)
}

/// Each part of the ground as a floor, with its holes and then everything solid as walls that can be moved or erased.
fn layout(building: &Building, notes: &mut Notes) -> Vec<Item> {
    let alone = |ring: &Vec<_>| shape(&Region { rings: vec![ring.clone()] });
    let mut layout = Vec::new();
    let ground = if building.is_from_walls { trimmed(building) } else { building.ground.clone() };
    for part in largest_first(pieces(&ground)) {
        layout.extend(alone(&part.rings[0]).map(|shape| Item::Floor { shape }));
        layout.extend(part.rings[1..].iter().filter_map(alone).map(Item::wall));
    }
    for wall in pieces(&building.solid) {
        if building.ground.contains(wall.rings[0][0]) || meet(&wall, &building.ground) {
            layout.extend(shape(&wall).map(Item::wall));
        } else {
            notes.count("Skipped for lying off the floor", "wall");
        }
    }
    layout
}
