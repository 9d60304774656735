//! Finds the ground that walls enclose, across the doorways in them.

use super::geometry::{Strip, box_area, largest_first, mean_width, meet, offset, pieces, round_offset, without_holes};
use super::lines::SLIP;
use crate::scenario::{Bounds, Point, Region, Shape};

/// Half the widths of the openings that are spanned in turn, in metres.
const SPANS: [f64; 6] = [0.2, 0.7, 1.65, 3.2, 6.5, 13.0];
/// Openings up to this one are doors in any building.
const DOORS: usize = 2;
/// The ground ends this far inside the outer face of the walls, in metres, so that no sliver of it shows beyond them.
const INSET: f64 = 0.004;
/// A room that is pointed at reaches so far into its doorways, in metres, and meets the next room there.
const DOORWAY: f64 = 0.3;
/// The diagonal of a sign or a symbol at most, in metres.
const SIGN: f64 = 1.6;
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

/// As [`ground`], but without the small things of `solid` that stand outside, if the walls close better without them.
pub fn ground_without_signs(walls: &Region, solid: &Region) -> Region {
    let whole = ground(walls);
    let mouths = openings(&whole, walls);
    let is_sign = |piece: &Region| {
        piece.bounds().is_some_and(|own| own.size().length() < SIGN) && meet(&offset(piece, 0.05), &mouths)
    };
    let signs = Region::union_of(pieces(solid).into_iter().filter(is_sign));
    if signs.is_empty() {
        return whole;
    }
    let rest = walls.minus(&offset(&signs, 0.001));
    let closer = ground(&rest);
    // A pillar between two doors stands in the wall's line, and the ground loses nothing with it.
    let is_better = (0.9 * whole.area()..whole.area() - 0.5 * signs.area()).contains(&closer.area())
        && pieces(&openings(&closer, &rest)).len() < pieces(&mouths).len();
    if is_better { closer } else { whole }
}

/// The room round a place, with its doorways, across gaps as wide as a door. None if the walls do not enclose it.
pub fn room_at(walls: &Region, at: Point) -> Option<Region> {
    let outermost = walls.bounds()?;
    let free = pieces(&Region { rings: vec![outermost.grown(10.0).corners().to_vec()] }.minus(walls));
    let free = free.into_iter().find(|piece| piece.contains(at))?;
    SPANS[..=DOORS].iter().find_map(|span| {
        let round_it = Region::of(&Shape::Circle { center: at, radius: 1.5 * span });
        let cores = pieces(&offset(&free, -span)).into_iter().filter(|core| meet(core, &round_it));
        let is_indoors =
            |core: &Region| core.bounds().is_some_and(|own| outermost.contains(own.min) && outermost.contains(own.max));
        let room = offset(&Region::union_of(cores.filter(is_indoors)), span + DOORWAY).within(&free);
        pieces(&room).into_iter().find(|piece| piece.contains(at))
    })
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

/// The walls of a page without its titles, rules and logos: what stands more than a door away from all else, and is small.
pub fn without_margins(walls: &Region) -> Region {
    let span = SPANS[DOORS] / 2.0;
    let size = |cluster: &Region| cluster.bounds().map_or(0.0, |own| box_area(own.grown(-span)));
    let clusters = pieces(&without_holes(&offset(&without_holes(walls), span)));
    let largest = clusters.iter().map(size).fold(0.0, f64::max);
    let (plans, margins): (Vec<Region>, Vec<Region>) =
        clusters.into_iter().partition(|own| size(own) >= 0.15 * largest);
    let reach = plans.iter().filter_map(Region::bounds).reduce(Bounds::union).unwrap_or_default();
    // A piece of wall between two wide openings lies within the plan's own box.
    let is_beside =
        |own: &Region| own.bounds().is_some_and(|own| !(reach.contains(own.min) && reach.contains(own.max)));
    let margins = Region::union_of(margins.into_iter().filter(is_beside));
    if margins.is_empty() { walls.clone() } else { walls.minus(&margins) }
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
