//! From the figures of one level, with roles and in metres, to a plan.

use super::geometry::{
    Strip, box_area, inside, largest_first, mean_width, meet, offset, pieces, rounded, shape, without_holes,
};
use super::guess::{Guess, Taken};
use super::lines::{self, Index, SLIP, TOUCH};
use super::rooms::{Building, Uses};
use super::sketch::{Caption, Figure, Notes, Sketch, bounds_of};
use super::{Role, doors, enclosure, missing_doors, outlines, places, points, scans, walls, windows};
use crate::scenario::{Group, Item, Plan, Region};

pub struct Level<'a> {
    pub sketch: &'a Sketch,
    pub scale: f64,
    /// In metres.
    pub captions: &'a [Caption],
    /// Whether a gap in its outer wall leads to the street, and is no window or balcony.
    pub is_at_street: bool,
}

/// The layout is empty if no floor was found.
pub fn plan(level: Level, mut figures: Vec<(Role, Figure)>, guesses: &mut Vec<Guess>, notes: &mut Notes) -> Plan {
    let Level { sketch, scale, .. } = level;
    points::widen(&mut figures, notes);
    let swings = doors::take_swings(&mut figures, notes);
    guesses.extend(
        swings.iter().filter_map(|own| Guess::of(Taken::Door, &Strip { width: 0.3, ..*own }.lengthened(0.05).region())),
    );
    let swings = Region::union_of(swings.into_iter().map(Strip::region));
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
    let mut building = shell(sketch, &figures, scale, [&drawn_exits, &swings, &panes], notes);
    windows::glaze(&mut building, &mut door_marks, pane, notes);
    let has_doors = !swings.is_empty() || !door_marks.is_empty();
    open_doors(&mut building, swings, door_marks);
    if !marks.is_empty() {
        places::reach_the_floor(&mut marks, &building.floor().minus(&drawn_exits), notes);
    }
    let at_exits =
        |marks: &[places::Mark]| offset(&Region::union_of(marks.iter().map(|mark| mark.region.clone())), 0.005);
    let rooms = Region::union_of(of(&figures, Role::Wall).iter().filter(|wall| wall.bounds_a_room).map(inside));
    if !rooms.is_empty() {
        building.fill_slivers();
    }
    let is_doorless = || !has_doors && sketch.pixel.is_none() && missing_doors::are_missing(&building.floor());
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
    let drawn = marks.len();
    marks.extend(supplied.exits);
    // They are items of their own, so that they can be moved, and the walls under them stay whole.
    let doorways = Region::union_of(supplied.doors.iter().map(|door| door.region()));
    let cut = building.solid.within(&doorways);
    if !doorways.is_empty() {
        (building.solid, building.ground) = (building.solid.minus(&doorways), building.ground.plus(&doorways));
    }
    let uses = Uses {
        exits: at_exits(&marks),
        crowds: Region::union_of(stands.iter().map(|(region, _)| region.clone())),
        needs_exit: sketch.pixel.is_some(),
        has_rooms: figures.iter().any(|(role, _)| *role == Role::Wall),
    };
    building.fill_shut_spaces(&uses, notes);
    let floor = building.floor();
    if building.is_from_walls {
        building.ground = building.ground.plus(&enclosure::sills(&building.openings.within(&floor)));
    }
    if marks.is_empty() && level.is_at_street {
        marks = places::marks_at(&building.openings, &floor);
        marks.iter().for_each(|_| notes.count("Made exits, as the file marks none", "outer doorway"));
    }
    let guessed = Region::union_of(marks[drawn..].iter().map(|mark| mark.region.clone()));
    let exits = places::exits(marks, &floor, notes);
    let walkable = floor.minus(&Region::union_of(exits.iter().map(|exit| Region::of(&exit.shape))));
    if walkable.area() < 0.25 || mean_width(&walkable) < 0.05 {
        notes.say("Choose the layer that has the floor's outline or the walls, or check the scale.");
        return Plan::default();
    }
    let crowds = places::crowds(stands, &walkable, notes);
    let made_up = exits.iter().filter(|exit| meet(&Region::of(&exit.shape), &guessed));
    guesses.extend(made_up.map(|exit| Guess {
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
    for Strip { from, to, width } in supplied.doors {
        let door = Item::door(rounded(from), rounded(to), (width * 100.0).round() / 100.0);
        guesses.push(Guess { taken: Taken::Door, storey: 0, shape: door.shape().into_owned() });
        layout.push(door);
    }
    let group = (!crowds.is_empty()).then(|| Group { name: "everyone".into(), crowds, ..Group::default() });
    Plan { layout, exits, groups: group.into_iter().collect(), ..Plan::default() }
}

fn of(figures: &[(Role, Figure)], role: Role) -> Vec<Figure> {
    figures.iter().filter(|(own, _)| *own == role).map(|(_, figure)| figure.clone()).collect()
}

/// The ground and the walls on it, with their cavities filled.
fn shell(
    sketch: &Sketch,
    figures: &[(Role, Figure)],
    scale: f64,
    [exits, swings, panes]: [&Region; 3],
    notes: &mut Notes,
) -> Building {
    let is_cover = |(role, figure): &&(Role, Figure)| figure.covers && matches!(role, Role::Floor | Role::Door);
    let covers: Vec<Figure> = figures.iter().filter(is_cover).map(|(_, figure)| figure.clone()).collect();
    let mut walls: Vec<_> =
        figures.iter().filter(|(role, _)| matches!(role, Role::Wall | Role::Obstacle)).cloned().collect();
    let (floor, loose) = outlines::floor(of(figures, Role::Floor), walls.is_empty(), notes);
    walls.extend(loose.into_iter().map(|line| (Role::Wall, line)));
    let reach = bounds_of(walls.iter().filter(|(role, _)| *role == Role::Wall).map(|(_, wall)| wall));
    let solid = if let Some(pixel) = sketch.pixel {
        let dark: Vec<Figure> = walls.into_iter().map(|(_, figure)| figure).collect();
        scans::without_symbols(walls::traced(&dark, pixel * scale), pixel * scale, notes)
    } else {
        walls::solid(walls, &covers, &floor, notes)
    };
    // A floor layer with only a rug or a landing on it does not say where the building is.
    if floor.bounds().is_some_and(|own| reach.is_none_or(|all| box_area(own) >= 0.3 * box_area(all))) {
        return Building::new(floor, solid, None, notes);
    }
    let unframed = enclosure::unframed(&solid, &exits.plus(swings));
    let solid =
        unframed.inspect(|_| notes.say("The rectangle round the building was taken for a frame.")).unwrap_or(solid);
    let shell = solid.plus(&exits.plus(panes));
    let ground = enclosure::ground(&shell.plus(&floor));
    let (openings, mut own_notes) = (enclosure::openings(&ground, &shell), notes.clone());
    let building = Building::new(ground, solid.clone(), Some(openings), &mut own_notes);
    let is_open = enclosure::length_of(&building.openings) > 0.4 * building.ground.perimeter()
        || building.ground.minus(&shell).area() < 1.0;
    if let Some(sheet) = sketch.sheet.filter(|_| is_open) {
        notes.say("The walls enclose nothing, so the whole sheet was taken for floor.");
        let ground = Region { rings: vec![sheet.corners().map(|corner| corner * scale).to_vec()] };
        return Building::new(ground, solid, None, notes);
    }
    *notes = own_notes;
    if !building.ground.is_empty() {
        notes.say(match is_open {
            true => "The walls are far from closed; the floor is a guess at the ground between them.",
            false => "The floor was taken to be what the walls enclose.",
        });
    }
    building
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
