//! From figures with roles, in metres, to a plan.

use super::geometry::{Strip, box_area, largest_first, mean_width, meet, offset, pieces, shape, without_holes};
use super::lines::{self, Index, SLIP, TOUCH};
use super::rooms::{Building, Uses};
use super::sketch::{Figure, Notes, Sketch, Unit, bounds_of};
use super::{Role, doors, enclosure, outlines, places, scans, walls, windows};
use crate::scenario::{Group, Item, Plan, Region};

pub fn plan(sketch: &Sketch, mut figures: Vec<(Role, Figure)>, scale: f64, notes: &mut Notes) -> Plan {
    let swings = Region::union_of(doors::take_swings(&mut figures, notes));
    if let Some(crossings) = lines::too_many_crossings(figures.iter().map(|(_, figure)| figure)) {
        notes.say(format!(
            "The lines cross about {crossings} times, which is too often. Ignore the layer with hatching."
        ));
        return Plan::default();
    }
    let mut marks = places::marks(of(&figures, Role::Exit), notes);
    let stands = places::stands(of(&figures, Role::Crowd), notes);
    let drawn_exits = Region::union_of(marks.iter().map(|mark| mark.region.clone()));
    let (mut door_marks, pane) = (of(&figures, Role::Door), |mark: &Figure| windows::pane(mark, sketch, &swings));
    let panes = Region::union_of(door_marks.iter().filter_map(pane).map(Strip::region));
    let mut building = shell(sketch, &figures, scale, [&drawn_exits, &swings, &panes], notes);
    windows::glaze(&mut building, &mut door_marks, pane, notes);
    open_doors(&mut building, swings, door_marks);
    if !marks.is_empty() {
        places::reach_the_floor(&mut marks, &building.floor().minus(&drawn_exits), notes);
    }
    let uses = Uses {
        exits: offset(&Region::union_of(marks.iter().map(|mark| mark.region.clone())), 0.005),
        crowds: Region::union_of(stands.iter().map(|(region, _)| region.clone())),
        needs_exit: sketch.unit == Unit::Pixel,
    };
    building.fill_shut_spaces(&uses, notes);
    let floor = building.floor();
    if building.is_from_walls {
        building.ground = building.ground.plus(&enclosure::sills(&building.openings.within(&floor)));
    }
    if marks.is_empty() {
        marks = places::marks_at(&building.openings, &floor);
        marks.iter().for_each(|_| notes.count("Made exits, as the file marks none", "outer doorway"));
    }
    let exits = places::exits(marks, &floor, notes);
    let walkable = floor.minus(&Region::union_of(exits.iter().map(|exit| Region::of(&exit.shape))));
    if walkable.area() < 0.25 || mean_width(&walkable) < 0.05 {
        notes.say("Choose the layer that has the floor's outline or the walls, or check the scale.");
        return Plan::default();
    }
    let crowds = places::crowds(stands, &walkable, notes);
    if exits.is_empty() {
        notes.say("The plan has no exits. Draw one in the window, or add one under `exits`.");
    }
    if crowds.is_empty() {
        notes.say("The plan has no people. Paint a crowd in the window, or add one under `groups`.");
    }
    let group = (!crowds.is_empty()).then(|| Group { name: "everyone".into(), crowds, ..Group::default() });
    Plan { layout: layout(&building, notes), exits, groups: group.into_iter().collect(), ..Plan::default() }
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
    let solid = if sketch.unit == Unit::Pixel {
        let dark: Vec<Figure> = walls.into_iter().map(|(_, figure)| figure).collect();
        scans::without_symbols(walls::traced(&dark, scale), scale, notes)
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
    let Building { ground, solid, openings, is_from_walls } = building;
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
        layout.extend(part.rings[1..].iter().filter_map(alone).map(|shape| Item::Wall { shape }));
    }
    for wall in pieces(&building.solid) {
        if building.ground.contains(wall.rings[0][0]) || meet(&wall, &building.ground) {
            layout.extend(shape(&wall).map(|shape| Item::Wall { shape }));
        } else {
            notes.count("Skipped for lying off the floor", "wall");
        }
    }
    layout
}
