//! Finds the ground that walls enclose, across the doorways in them.

use super::geometry::{Strip, box_area, largest_first, mean_width, meet, offset, pieces, round_offset, without_holes};
use super::lines::SLIP;
use crate::scenario::{Point, Region};

/// Half the widths of the openings that are spanned in turn, in metres.
const SPANS: [f64; 6] = [0.2, 0.7, 1.65, 3.2, 6.5, 13.0];
/// Openings up to this one are doors in any building.
const DOORS: usize = 2;
/// The ground ends this far inside the outer face of the walls, in metres, so that no sliver of it shows beyond them.
const INSET: f64 = 0.004;
/// An opening that strays further from a straight line, in metres, is bent.
const BENT: f64 = 0.1;

/// The walls are swollen until their openings shut, filled, and shrunk again.
pub fn ground(walls: &Region) -> Region {
    let (mut swollen, mut by) = (without_holes(walls), 0.0);
    let mut grounds = Vec::new();
    for (step, span) in SPANS.into_iter().enumerate() {
        swollen = without_holes(&offset(&swollen, span - by));
        by = span;
        if step >= DOORS {
            grounds.push((offset(&swollen, -span - INSET), swollen.clone(), span));
        }
    }
    // A wider span would also roof over yards, so it must gain much, as one that shuts the main entrance does.
    let largest = |ground: &Region| pieces(ground).iter().map(Region::area).fold(0.0, f64::max);
    let most = grounds.iter().map(|(ground, ..)| largest(ground)).fold(0.0, f64::max);
    let mut wider = grounds.into_iter().skip_while(|(ground, ..)| ground.area() < 0.55 * most);
    let Some((ground, swollen, span)) = wider.next() else { return Region::default() };
    // Shrinking with sharp corners keeps inner corners square, but bites into a ragged outer one.
    let rounded = round_offset(&swollen, -span - INSET);
    let ground = with_rooms(&ground, &rounded, walls, 0.0, 0.01).plus(&without_holes(walls).within(&rounded));
    let ground = mended(&ground, walls, span);
    match wider.next() {
        Some((next, ..)) => with_rooms(&ground, &next, walls, 1.5, 0.5),
        None => ground,
    }
}

/// Sharp corners overshoot at jambs that are round or ragged, and leave a wedge cut out of the room or a spike outside.
fn mended(ground: &Region, walls: &Region, span: f64) -> Region {
    let sure = rolled_round(walls, span);
    let strips = pieces(&openings(ground, walls)).into_iter().map(|opening| Strip::around(&opening.rings[0]));
    let round_it = |strip: Strip| Strip { width: strip.width + 2.0 * SLIP, ..strip }.lengthened(SLIP).region();
    let wedges = Region::union_of(strips.filter(|strip| strip.width > BENT).map(round_it)).within(&sure);
    let is_spike = |piece: &Region| (INSET..SLIP).contains(&mean_width(piece));
    let spikes = Region::union_of(pieces(&ground.minus(&sure)).into_iter().filter(is_spike));
    ground.plus(&wedges).minus(&offset(&spikes, 1e-4))
}

/// What a disc cannot reach from outside, with a straight line wherever it rests on two walls.
fn rolled_round(walls: &Region, radius: f64) -> Region {
    let ground = round_offset(&without_holes(&round_offset(&without_holes(walls), radius)), -radius - INSET);
    let chord = |arc: Region| {
        let farthest =
            |from: Point| arc.rings[0].iter().copied().max_by(|a, b| a.distance(from).total_cmp(&b.distance(from)));
        let from = farthest(arc.rings[0][0])?;
        let strip = Strip { from, to: farthest(from)?, width: 0.0 };
        let sides = arc.rings[0].iter().map(|p| (strip.to - from).unit().cross(*p - from));
        let (low, high) = sides.fold((0.0, 0.0), |(low, high), side| (side.min(low), side.max(high)));
        (strip.length() > SLIP).then(|| strip.between(low, high))
    };
    ground.plus(&Region::union_of(pieces(&openings(&ground, walls)).into_iter().filter_map(chord)))
}

/// Adds those spaces of a larger ground that have little but walls round them, and a `margin` of those walls.
fn with_rooms(ground: &Region, larger: &Region, walls: &Region, least_width: f64, margin: f64) -> Region {
    let mouths = openings(larger, walls);
    let is_room = |space: &Region| {
        mean_width(space) > least_width.max(INSET) && length_of(&mouths.within(space)) < 0.12 * space.perimeter()
    };
    let rooms = Region::union_of(pieces(&larger.minus(ground).minus(walls)).into_iter().filter(is_room));
    ground.plus(&offset(&rooms, margin).within(larger))
}

/// The walls without the frame of the sheet, if there is one: a closed rectangle with no door or exit in it, round a
/// building that has one.
pub fn unframed(walls: &Region, doors: &Region) -> Option<Region> {
    let whole = box_area(walls.bounds()?);
    let is_frame = |piece: &Region| Region { rings: vec![piece.rings[0].clone()] }.area() > 0.8 * whole;
    let (frames, rest): (Vec<Region>, Vec<Region>) = pieces(walls).into_iter().partition(is_frame);
    let (frame, rest) = (Region::union_of(frames), Region::union_of(rest));
    if frame.is_empty()
        || doors.is_empty()
        || rest.perimeter() < 0.5 * frame.perimeter()
        || meet(&offset(doors, 0.5), &frame)
    {
        return None;
    }
    let shell = rest.plus(doors);
    let building = largest_first(pieces(&ground(&shell))).into_iter().next()?;
    let is_closed = length_of(&openings(&building, &shell)) < 0.15 * building.perimeter();
    let has_most = rest.within(&building).perimeter() > 0.6 * rest.perimeter() && building.area() > 0.08 * whole;
    (is_closed && has_most && meet(&building, doors)).then_some(rest)
}

/// The straight openings, carried out to the outer face of the wall, where an exit may be drawn against them.
pub fn sills(openings: &Region) -> Region {
    let strips = pieces(openings).into_iter().map(|piece| Strip::around(&piece.rings[0]));
    let straight = strips.filter(|strip| strip.width < 2.0 * INSET && strip.length() > 0.3);
    Region::union_of(straight.map(|strip| Strip { width: strip.width + 2.0 * INSET, ..strip }.region()))
}

/// Thin strips along the edge of the ground, where no wall stands on it.
pub fn openings(ground: &Region, walls: &Region) -> Region {
    ground.minus(&offset(ground, -INSET)).minus(walls)
}

pub fn length_of(openings: &Region) -> f64 {
    openings.area() / INSET
}
