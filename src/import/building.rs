//! From figures with roles, in metres, to a plan.

use super::geometry::{box_area, largest_first, meet, offset, pieces, shape, without_holes};
use super::lines::Index;
use super::rooms::{Building, Uses};
use super::sketch::{Figure, Notes, Sketch, Unit, bounds_of};
use super::{Role, doors, enclosure, outlines, places, scans, walls};
use crate::scenario::{Group, Item, Plan, Region};

pub fn plan(sketch: &Sketch, mut figures: Vec<(Role, Figure)>, scale: f64, notes: &mut Notes) -> Plan {
    let swings = Region::union_of(doors::take_swings(&mut figures, notes));
    let mut marks = places::marks(of(&figures, Role::Exit), notes);
    let stands = places::stands(of(&figures, Role::Crowd), notes);
    let exits = Region::union_of(marks.iter().map(|mark| mark.region.clone()));
    let mut building = shell(sketch, &figures, scale, [&exits, &swings], notes);
    building.fill_cavities(notes);
    open_doors(&mut building, swings, of(&figures, Role::Door));
    let crowds = Region::union_of(stands.iter().map(|(region, _)| region.clone()));
    building
        .fill_shut_spaces(&Uses { exits: offset(&exits, 0.05), crowds, needs_exit: sketch.unit == Unit::Pixel }, notes);
    if building.is_from_walls {
        building.ground = building.ground.plus(&enclosure::sills(&building.openings.within(&building.floor())));
    }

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

fn of(figures: &[(Role, Figure)], role: Role) -> Vec<Figure> {
    figures.iter().filter(|(own, _)| *own == role).map(|(_, figure)| figure.clone()).collect()
}

/// The ground and the walls on it, as they are drawn.
fn shell(
    sketch: &Sketch,
    figures: &[(Role, Figure)],
    scale: f64,
    [exits, swings]: [&Region; 2],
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
        return Building { ground: floor, solid, openings: Region::default(), is_from_walls: false };
    }
    let unframed = enclosure::unframed(&solid, &exits.plus(swings));
    let solid =
        unframed.inspect(|_| notes.say("The rectangle round the building was taken for a frame.")).unwrap_or(solid);
    let shell = solid.plus(exits);
    let ground = enclosure::ground(&shell.plus(&floor));
    let openings = enclosure::openings(&ground, &shell);
    let is_open = enclosure::length_of(&openings) > 0.4 * ground.perimeter() || ground.minus(&shell).area() < 1.0;
    if let Some(sheet) = sketch.sheet.filter(|_| is_open) {
        notes.say("The walls enclose nothing, so the whole sheet was taken for floor.");
        let ground = Region { rings: vec![sheet.corners().map(|corner| corner * scale).to_vec()] };
        return Building { ground, solid, openings: Region::default(), is_from_walls: false };
    }
    if !ground.is_empty() {
        notes.say(match is_open {
            true => "The walls are far from closed; the floor is a guess at the ground between them.",
            false => "The floor was taken to be what the walls enclose.",
        });
    }
    Building { ground, solid, openings, is_from_walls: true }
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
