//! From figures with roles, in metres, to a plan.

use super::geometry::{box_area, largest_first, meet, offset, pieces, shape};
use super::lines::Index;
use super::rooms::{Building, Uses};
use super::sketch::{Figure, Notes, Sketch, Unit, bounds_of};
use super::{Role, doors, enclosure, outlines, places};
use crate::scenario::{Bounds, Group, Item, Plan, Region};

pub fn plan(sketch: &Sketch, mut figures: Vec<(Role, Figure)>, scale: f64, notes: &mut Notes) -> Plan {
    let mut doorways = doors::take_swings(&mut figures, notes);
    let of = |role: Role| figures.iter().filter(|(own, _)| *own == role).map(|(_, f)| f.clone()).collect::<Vec<_>>();
    let mut marks = places::marks(of(Role::Exit), notes);
    let stands = places::stands(of(Role::Crowd), notes);
    let exits = Region::union_of(marks.iter().map(|mark| mark.region.clone()));

    let is_painted = matches!(sketch.unit, Unit::Paper(_));
    let is_cover =
        |role: Role, figure: &Figure| is_painted && figure.is_area() && matches!(role, Role::Floor | Role::Door);
    let covers: Vec<Figure> = figures.iter().filter(|(role, f)| is_cover(*role, f)).map(|(_, f)| f.clone()).collect();
    let mut walls: Vec<(Role, Figure)> =
        figures.iter().filter(|(role, _)| matches!(role, Role::Wall | Role::Obstacle)).cloned().collect();
    let (floor, loose) = outlines::floor(of(Role::Floor), walls.is_empty(), notes);
    walls.extend(loose.into_iter().map(|line| (Role::Wall, line)));
    let reach = bounds_of(walls.iter().filter(|(role, _)| *role == Role::Wall).map(|(_, wall)| wall));
    let solid = outlines::solids(walls, &covers, &floor, notes);

    // A floor layer with only a rug or a landing on it does not say where the building is.
    let is_from_walls = floor.bounds().is_none_or(|own| reach.is_some_and(|all| box_area(own) < 0.3 * box_area(all)));
    let sheet = sketch.sheet.map(|sheet| Bounds::between(sheet.min * scale, sheet.max * scale));
    let mut building = match is_from_walls {
        true => enclosed(solid, &floor, &exits, sheet, notes),
        false => Building { ground: floor, solid, openings: Region::default() },
    };
    building.fill_cavities(notes);
    let door_marks = of(Role::Door).into_iter().filter(|mark| !is_cover(Role::Door, mark));
    let edges = Index::new(building.solid.edges().collect());
    let is_on_wall =
        |p| !edges.near(p, 0.03).is_empty() || (!edges.near(p, 0.3).is_empty() && building.solid.contains(p));
    doorways.extend(door_marks.map(|mark| doors::doorway(&mark, is_on_wall)));
    open_doors(&mut building, Region::union_of(doorways), is_from_walls);
    let crowds = Region::union_of(stands.iter().map(|(region, _)| region.clone()));
    let uses = Uses { exits: offset(&exits, 0.05), crowds, needs_exit: sketch.unit == Unit::Pixel };
    building.fill_shut_spaces(&uses, is_from_walls, notes);

    let floor = building.floor();
    if floor.area() < 0.01 {
        notes
            .say("No floor was found. Choose the layer that has the floor's outline or the walls, or check the scale.");
        return Plan::default();
    }
    if marks.is_empty() {
        marks = places::marks_at(&building.openings, &floor);
        marks.iter().for_each(|_| notes.count("Made exits, as the file marks none", "outer doorway"));
    }
    let exits = places::exits(marks, &floor, notes);
    let walkable = floor.minus(&Region::union_of(exits.iter().map(|exit| Region::of(&exit.shape))));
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

fn enclosed(solid: Region, floor: &Region, exits: &Region, sheet: Option<Bounds>, notes: &mut Notes) -> Building {
    let shell = solid.plus(exits);
    let ground = enclosure::ground(&shell.plus(floor));
    let openings = enclosure::openings(&ground, &shell);
    let is_open = enclosure::length_of(&openings) > 0.4 * ground.perimeter() || ground.minus(&shell).area() < 1.0;
    if let Some(sheet) = sheet.filter(|_| is_open) {
        notes.say("The walls enclose nothing, so the whole sheet was taken for floor.");
        return Building {
            ground: Region { rings: vec![sheet.corners().to_vec()] },
            solid,
            openings: Region::default(),
        };
    }
    if !ground.is_empty() {
        notes.say(match is_open {
            true => "The walls are far from closed; the floor is a guess at the ground between them.",
            false => "The floor was taken to be what the walls enclose.",
        });
    }
    Building { ground, solid, openings }
}

fn open_doors(building: &mut Building, doorways: Region, is_from_walls: bool) {
    if doorways.is_empty() {
        return;
    }
    building.solid = building.solid.minus(&doorways);
    if is_from_walls {
        building.openings =
            building.openings.plus(&enclosure::openings(&building.ground, &building.solid).within(&doorways));
    } else {
        // Rooms that are outlined one by one leave out the thresholds between them.
        let joins_rooms = |doorway: &Region| pieces(&doorway.within(&building.ground)).len() > 1;
        let thresholds = Region::union_of(pieces(&doorways).into_iter().filter(joins_rooms));
        building.ground = building.ground.plus(&thresholds);
    }
}

/// Each part of the ground as a floor, with its holes and then everything solid as walls that can be moved or erased.
fn layout(building: &Building, notes: &mut Notes) -> Vec<Item> {
    let alone = |ring: &Vec<_>| shape(&Region { rings: vec![ring.clone()] });
    let mut layout = Vec::new();
    for part in largest_first(pieces(&building.ground)) {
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
