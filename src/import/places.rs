//! Exits and crowds.

use std::collections::HashSet;

use super::captions;
use super::doors::USUAL_WIDTH;
use super::geometry::{Strip, inside, meet, offset, pieces, shape, without_holes};
use super::lines::{self, SLIP, TOUCH};
use super::notes::Notes;
use super::outlines::closed;
use super::sketch::{Caption, Figure, Kind, Party, Trust};
use crate::scenario::limits::{MAX_NAMED, MAX_TIME};
use crate::scenario::{Crowd, Exit, Group, Region, Shape, Source};

/// An exit is made at least this deep, in metres, so that it holds a whole cell.
const DEPTH: f64 = 0.5;
/// How far an exit is carried to the floor, and in what steps, in metres.
const REACH: f64 = 0.6;
const STEP: f64 = 0.005;
/// People per m² in a crowd whose number the file does not give.
const DENSITY: f64 = 1.0;
/// People per m² that can stand anywhere at once.
const FULL: f64 = 6.5;

/// An exit as it was drawn.
pub struct Mark {
    pub name: Option<String>,
    pub region: Region,
    pub trust: Trust,
}

pub fn marks(figures: Vec<Figure>, notes: &mut Notes) -> Vec<Mark> {
    let mut marks = Vec::new();
    for figure in lines::joined(figures, TOUCH) {
        let (body, strip) = (inside(&figure), Strip::around(&figure.paths[0]));
        let regions = match figure.kind {
            Kind::Line if strip.length() == 0.0 => {
                notes.count("Made 1.2 m wide, as the file gives only a point", "exit");
                vec![Region::of(&Shape::Circle { center: strip.from, radius: USUAL_WIDTH / 2.0 })]
            }
            _ if body.area() > 1e-4 && (figure.kind != Kind::Line || strip.width > DEPTH) => pieces(&body),
            _ => vec![Strip { width: strip.width.max(figure.width.min(DEPTH)).max(0.02), ..strip }.region()],
        };
        for region in regions {
            match Strip::around(&region.rings[0]).length() < SLIP {
                true => notes.count("Skipped for being too small for a person", "exit"),
                false => marks.push(Mark { name: figure.name.clone(), region, trust: figure.trust }),
            }
        }
    }
    // A symbol's outline comes before the lines in it.
    marks.sort_by_key(|mark| Strip::around(&mark.region.rings[0]).width < 0.03);
    if marks.len() > MAX_NAMED {
        notes.say(format!("Of {} exits, only the first {MAX_NAMED} were kept.", marks.len()));
        marks.truncate(MAX_NAMED);
    }
    marks
}

/// The openings in the outer wall that a person fits through.
pub fn marks_at(openings: &Region, floor: &Region) -> Vec<Mark> {
    let is_door = |piece: &Region| {
        let strip = Strip::around(&piece.rings[0]);
        let leads_in = [-DEPTH, DEPTH].iter().any(|depth| floor.contains(strip.beside(*depth)));
        strip.length() >= 0.6 && strip.width < DEPTH && leads_in
    };
    let doors = pieces(&openings.within(floor)).into_iter().filter(is_door).take(MAX_NAMED);
    doors
        .zip(1..)
        .map(|(region, number)| Mark { name: Some(format!("opening {number}")), region, trust: Trust::Guessed })
        .collect()
}

/// The doors with what the walls enclose on one side only, such as those onto a porch that is part of the floor.
pub fn outer_doors(doors: &[Strip], walls: &Region) -> Vec<Mark> {
    let shut = Region::union_of(doors.iter().map(|door| door.lengthened(0.1).region()));
    let indoors = offset(&without_holes(&offset(&walls.plus(&shut), SLIP)), -SLIP);
    let is_outer =
        |door: &&Strip| [-1.0, 1.0].into_iter().filter(|side| indoors.contains(door.beside(*side))).count() == 1;
    let mark =
        |door: &Strip| Mark { name: None, region: Strip { width: DEPTH, ..*door }.region(), trust: Trust::Guessed };
    doors.iter().filter(is_outer).take(MAX_NAMED).map(mark).collect()
}

/// Lengthens each exit that stands off the floor, as one does against the outer face of an unbroken wall.
pub fn reach_the_floor(marks: &mut [Mark], floor: &Region, notes: &mut Notes) {
    for mark in marks {
        let strip = Strip::around(&mark.region.rings[0]);
        // The ends of a thin exit face along the wall.
        let facings = [Some(strip), (strip.width >= DEPTH / 2.0).then(|| strip.turned())].into_iter().flatten();
        let sides = facings.flat_map(|strip| [strip, Strip { from: strip.to, to: strip.from, ..strip }]);
        let near = floor.within(&Strip { width: strip.width + 3.0 * REACH, ..strip }.lengthened(1.5 * REACH).region());
        let reach = |side: Strip| {
            let mut gaps = (0..=(REACH / STEP) as u32).map(|step| 1e-4 + f64::from(step) * STEP);
            Some((side, gaps.find(|gap| near.contains(side.beside(side.width / 2.0 + gap)))?))
        };
        let nearest = sides.filter_map(reach).min_by(|a, b| a.1.total_cmp(&b.1));
        let is_reached = || offset(&mark.region, 0.001).within(&near).area() > 0.001 * SLIP;
        if let Some((side, gap)) = nearest.filter(|(_, gap)| *gap > STEP && !is_reached()) {
            mark.region = side.between(-side.width / 2.0, side.width / 2.0 + gap);
            notes.count("Carried through the wall to the floor", "exit");
        }
    }
}

/// A thin exit grows away from the floor, so that people arrive where it was drawn.
fn deepened(mark: &Region, floor: &Region) -> Option<Region> {
    let strip = Some(Strip::around(&mark.rings[0])).filter(|strip| strip.width < DEPTH - 1e-6)?;
    let half = strip.width / 2.0;
    let is_floor = |distance: f64| [1.0, -1.0].map(|side| floor.contains(strip.beside(side * (half + distance))));
    Some(match [0.6, 0.2].map(is_floor).into_iter().find(|[left, right]| left != right) {
        Some([true, _]) => strip.between(half - DEPTH, half),
        Some(_) => strip.between(-half, DEPTH - half),
        None => Strip { width: DEPTH, ..strip }.region(),
    })
}

pub fn exits(marks: Vec<Mark>, floor: &Region, notes: &mut Notes) -> Vec<Exit> {
    let (mut exits, mut covered, mut names) = (Vec::<Exit>::new(), Region::default(), HashSet::new());
    for mark in marks {
        if mark.region.within(&covered).area() > 0.7 * mark.region.area() {
            notes.count("Skipped for lying on another", "exit");
            continue;
        }
        let deeper = deepened(&mark.region, floor).inspect(|_| notes.count("Made 0.5 m deep", "thin exit"));
        let region = deeper.unwrap_or(mark.region);
        let Some(shape) = shape(&region) else { continue };
        covered = covered.plus(&region);
        let given = mark.name.filter(|name| !name.trim().is_empty());
        let stem = given.clone().unwrap_or("exit".into());
        let numbered = (exits.len() + 1..).map(|number| format!("{stem} {number}"));
        let name = given.into_iter().chain(numbered).find(|name| names.insert(name.clone())).unwrap_or_default();
        exits.push(Exit { guessed: mark.trust == Trust::Guessed, ..Exit::new(name, shape) });
    }
    exits
}

/// Where crowds stand, with their numbers where the file gives them.
pub fn stands(figures: Vec<Figure>, captions: &[Caption], notes: &mut Notes) -> Vec<(Region, Party)> {
    let mut stands = Vec::new();
    for figure in closed(figures, notes) {
        let body = if figure.kind == Kind::Line { Region::default() } else { inside(&figure) };
        if body.is_empty() {
            notes.count("Skipped for having no area", "crowd");
        }
        let written = || {
            captions.iter().find_map(|caption| captions::people(&caption.text).filter(|_| body.contains(caption.at)))
        };
        let people = figure.party.people.or_else(written);
        let share = |piece: &Region| people.map(|people| people * piece.area() / body.area());
        stands.extend(
            pieces(&body)
                .into_iter()
                .map(|piece| (piece.clone(), Party { people: share(&piece), ..figure.party.clone() })),
        );
    }
    stands
}

/// One for each exit that people make for, and one for all others.
pub fn groups(stands: Vec<(Region, Party)>, walkable: &Region, exits: &[Exit], notes: &mut Notes) -> Vec<Group> {
    let (mut groups, mut taken) = (Vec::<Group>::new(), Region::default());
    for (region, Party { people: given, goal, release }) in stands {
        let room = region.within(walkable);
        let free = if meet(&room, &taken) { room.minus(&taken) } else { room.clone() }.area();
        let Some(shape) = shape(&region).filter(|_| given.map_or(free, |_| room.area()) >= 0.5) else {
            notes.count("Skipped for having no floor of their own", "crowd");
            continue;
        };
        if given.is_none() {
            notes.count("Filled with 1 person per m², as the file gives no number", "crowd");
        }
        taken = taken.plus(&room);
        let people = given.unwrap_or((DENSITY * free).round());
        let goal = goal.filter(|goal| exits.iter().any(|exit| exit.name == *goal));
        let name = goal.as_ref().map_or("everyone".into(), |goal| format!("to {goal}"));
        let index = groups.iter().position(|group| group.name == name).unwrap_or_else(|| {
            groups.push(Group { name, exits: Vec::from_iter(goal), ..Group::default() });
            groups.len() - 1
        });
        let is_overfull = people > FULL * room.area();
        if is_overfull && release.is_none() {
            notes.count("Let in as room comes free, as they do not fit at once", "crowd");
        }
        match release.or(is_overfull.then(|| [0.0, (people / (FULL * room.area())).min(MAX_TIME)])) {
            Some([start, duration]) => groups[index].sources.push(Source::new(shape, people, start, duration)),
            None => groups[index].crowds.push(Crowd { shape, people, spreaders: 0.0, heading: None, storey: None }),
        }
    }
    groups
}

/// Takes out the guesses that lie indoors, as a red sign does, unless there is no other way out at all.
pub fn keep_those_that_lead_out(marks: &mut Vec<Mark>, ground: &Region, has_openings: bool, notes: &mut Notes) {
    let indoors = without_holes(ground);
    let leads_out = |mark: &Mark| {
        let round_it = offset(&mark.region, 0.05);
        mark.trust != Trust::Guessed
            || !round_it.minus(&indoors).is_empty() && meet(&offset(&mark.region, REACH), &indoors)
    };
    if has_openings || marks.iter().any(leads_out) {
        let others = marks.extract_if(.., |mark| !leads_out(mark));
        others.for_each(|_| notes.count("Not taken for exits, as they are not in the outer wall", "mark"));
    }
}
