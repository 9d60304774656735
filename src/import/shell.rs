//! Finds a level's ground, and the walls on it.

use super::geometry::{box_area, offset};
use super::notes::Notes;
use super::rooms::Building;
use super::sketch::{Caption, Figure, Sketch, Trust, Unit, bounds_of};
use super::{Role, enclosure, outlines, scans, walls};
use crate::scenario::{Point, Region};

pub struct Level<'a> {
    pub sketch: &'a Sketch,
    pub scale: f64,
    /// In metres.
    pub captions: &'a [Caption],
    /// Whether a gap in its outer wall leads to the street, and is no window or balcony.
    pub is_at_street: bool,
    /// Places in metres, in rooms that the user wants for floor.
    pub rooms: &'a [Point],
}

pub fn of(figures: &[(Role, Figure)], role: Role) -> Vec<Figure> {
    figures.iter().filter(|(own, _)| *own == role).map(|(_, figure)| figure.clone()).collect()
}

/// The walls' cavities are filled. A floor that the file states comes first, then what the walls enclose, then light
/// paint, and last the whole sheet. Rooms that the user points at are added to the first two, and replace the others.
pub fn shell(
    level: &Level,
    figures: &[(Role, Figure)],
    [exits, swings, panes]: [&Region; 3],
    notes: &mut Notes,
) -> Building {
    let (painted, stated): (Vec<Figure>, Vec<Figure>) =
        of(figures, Role::Floor).into_iter().partition(|own| own.trust == Trust::Guessed);
    let mut walls: Vec<_> =
        figures.iter().filter(|(role, _)| matches!(role, Role::Wall | Role::Obstacle)).cloned().collect();
    let (floor, loose) = outlines::floor(stated, walls.is_empty(), notes);
    walls.extend(loose.into_iter().map(|line| (Role::Wall, line)));
    let reach = bounds_of(walls.iter().filter(|(role, _)| *role == Role::Wall).map(|(_, wall)| wall));
    let solid = solid(level, figures, walls, &floor, notes);
    let chosen = Region::union_of(level.rooms.iter().filter_map(|at| {
        let room = enclosure::room_at(&solid, *at);
        if room.is_none() {
            notes.say_first(format!("No walls enclose the room at ({:.1}, {:.1}).", at.x, at.y));
        }
        room
    }));
    // A drawing's floor layer with only a rug or a landing on it does not say where the building is.
    if floor.bounds().is_some_and(|own| {
        reach.filter(|_| level.sketch.unit != Unit::Metres).is_none_or(|all| box_area(own) >= 0.3 * box_area(all))
    }) {
        return Building::new(floor, solid, None, chosen, notes);
    }
    let unframed = enclosure::unframed(&solid, &exits.plus(swings));
    let solid =
        unframed.inspect(|_| notes.say("The rectangle round the building was taken for a frame.")).unwrap_or(solid);
    let shell = solid.plus(&exits.plus(panes));
    let is_a_page =
        figures.iter().any(|(_, own)| own.look.is_some() || own.is_traced && level.sketch.unit != Unit::Pixel);
    let plan = if is_a_page { enclosure::without_margins(&shell.plus(&floor)) } else { shell.plus(&floor) };
    let ground = enclosure::ground_without_signs(&plan, &solid);
    let (openings, mut own_notes) = (enclosure::openings(&ground, &shell), notes.clone());
    let building = Building::new(ground, solid.clone(), Some(openings), chosen.clone(), &mut own_notes);
    let is_open = enclosure::length_of(&building.openings) > 0.4 * building.ground.perimeter()
        || building.ground.minus(&shell).area() < 1.0;
    if is_open && !chosen.is_empty() {
        let openings = enclosure::openings(&chosen, &offset(&shell, 0.01));
        return Building::new(chosen.clone(), solid, Some(openings), chosen, notes);
    }
    let paint = outlines::floor(painted, false, &mut Notes::default()).0;
    if !paint.is_empty() && (is_open || paint.area() > 3.0 * building.ground.area()) {
        notes.say("The walls enclose little, so the light paint was taken for floor.");
        return Building::new(paint, solid, None, chosen, notes);
    } else if let Some(sheet) = level.sketch.sheet.filter(|_| is_open) {
        notes.say("The walls enclose nothing, so the whole sheet was taken for floor.");
        let ground = Region { rings: vec![sheet.corners().map(|corner| corner * level.scale).to_vec()] };
        return Building::new(ground, solid, None, chosen, notes);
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

fn solid(
    level: &Level,
    figures: &[(Role, Figure)],
    walls: Vec<(Role, Figure)>,
    floor: &Region,
    notes: &mut Notes,
) -> Region {
    let is_cover = |(role, figure): &&(Role, Figure)| figure.covers && matches!(role, Role::Floor | Role::Door);
    let covers: Vec<Figure> = figures.iter().filter(is_cover).map(|(_, figure)| figure.clone()).collect();
    let (traced, drawn): (Vec<_>, Vec<_>) = walls.into_iter().partition(|(_, own)| own.is_traced);
    let solid = walls::solid(drawn, &covers, floor, notes);
    let Some(pixel) = level.sketch.pixel.filter(|_| !traced.is_empty()).map(|pixel| pixel * level.scale) else {
        return solid;
    };
    let dark: Vec<Figure> = traced.into_iter().map(|(_, figure)| figure).collect();
    scans::without_symbols(walls::traced(&dark, pixel), pixel, notes).plus(&solid)
}
