//! The places where walkers lose most time.

use super::html::{items, paragraph, text};
use super::study::{Study, Traces};
use crate::floor::Floor;
use crate::picture::clock;
use crate::scenario::{Item, Plan, Point, Region, Shape};

const MOST: usize = 5;
/// A queue reaches as far as the time lost is this share of that at its head, and downhill from there.
const CORE: f32 = 0.3;
/// A place counts if so many person-seconds are lost there, and this share of the worst place's.
const LEAST_LOST: f64 = 10.0;
const LEAST_SHARE: f64 = 0.02;
/// In metres: how near a thing must be to give its name to a queue.
const NEAR: f64 = 4.0;

pub struct Bottleneck {
    pub storey: usize,
    pub at: Point,
    /// In person-seconds.
    lost: f64,
    from: f32,
    to: f32,
    seconds: f32,
    density: f32,
}

/// The worst first.
pub fn worst(Study { end, traces, .. }: &Study) -> Vec<Bottleneck> {
    let floor = end.floor();
    let mut heads: Vec<usize> = floor.cells.open().filter(|cell| traces.queued[*cell] > 0.0).collect();
    heads.sort_by(|a, b| traces.lost[*b].total_cmp(&traces.lost[*a]));
    let mut is_taken = vec![false; floor.grid().cell_count()];
    let mut found: Vec<Bottleneck> =
        heads.into_iter().filter_map(|head| queue_round(head, floor, traces, &mut is_taken)).collect();
    found.sort_by(|a, b| b.lost.total_cmp(&a.lost));
    let least = found.first().map_or(0.0, |worst| (LEAST_SHARE * worst.lost).max(LEAST_LOST));
    let mut worst: Vec<Bottleneck> = Vec::new();
    for place in found.into_iter().filter(|place| place.lost >= least) {
        // The two jambs of one door are one bottleneck, but two doors side by side are two.
        let thing = |place: &Bottleneck| nearest_thing(place, end.plan()).map(|(index, _)| index);
        let is_same = |known: &Bottleneck| {
            let are_two = thing(known).zip(thing(&place)).is_some_and(|(one, other)| one != other);
            known.storey == place.storey && known.at.distance(place.at) < if are_two { NEAR / 2.0 } else { 1.5 * NEAR }
        };
        match worst.iter_mut().find(|known| is_same(known)) {
            Some(known) => known.lost += place.lost,
            None => worst.push(place),
        }
    }
    worst.sort_by(|a, b| b.lost.total_cmp(&a.lost));
    worst.truncate(MOST);
    worst
}

fn queue_round(head: usize, floor: &Floor, traces: &Traces, is_taken: &mut [bool]) -> Option<Bottleneck> {
    let Traces { worst_density, lost, queued, first, last, .. } = traces;
    if std::mem::replace(&mut is_taken[head], true) {
        return None;
    }
    let (storey, at) = floor.as_drawn(floor.grid().center(head));
    let mut queue = Bottleneck { storey, at, lost: 0.0, from: first[head], to: last[head], seconds: 0.0, density: 0.0 };
    let mut frontier = vec![head];
    while let Some(cell) = frontier.pop() {
        queue.lost += f64::from(lost[cell] * floor.cells.volume[cell]) * floor.cell_area();
        if lost[cell] >= CORE * lost[head] && queued[cell] > 0.0 {
            queue.from = queue.from.min(first[cell]);
            queue.to = queue.to.max(last[cell]);
            queue.seconds = queue.seconds.max(queued[cell]);
            queue.density = queue.density.max(worst_density[cell]);
        }
        let belongs =
            |next: &usize| lost[*next] > 0.0 && (lost[*next] <= lost[cell] || lost[cell] >= CORE * lost[head]);
        frontier.extend(
            floor.cells.neighbours(cell).filter(belongs).filter(|next| !std::mem::replace(&mut is_taken[*next], true)),
        );
    }
    Some(queue)
}

fn coordinates(at: Point) -> String {
    format!("({:.0}, {:.0})", at.x.round() + 0.0, at.y.round() + 0.0)
}

/// Of some named regions within reach, with its place among them.
fn nearest(at: Point, regions: impl Iterator<Item = (String, Region)>) -> Option<(usize, String)> {
    let to_edge = |region: &Region| {
        region.edges().map(|[a, b]| at.distance(at.nearest_on_segment(a, b))).fold(f64::INFINITY, f64::min)
    };
    let apart = |region: &Region| if region.contains(at) { 0.0 } else { to_edge(region) };
    let near = regions
        .enumerate()
        .map(|(index, (name, region))| (apart(&region), (index, name)))
        .filter(|(apart, _)| *apart <= NEAR);
    near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, found)| found)
}

/// Of the things that people pass.
fn nearest_thing(&Bottleneck { storey, at, .. }: &Bottleneck, plan: &Plan) -> Option<(usize, String)> {
    let named = |kind: &str, name: &str, region: Region| (format!("At the {kind} “{name}”"), region);
    let exits = plan.exits.iter().filter(|exit| plan.is_on(&exit.storey, storey));
    let stops = plan.stops.iter().filter(|stop| plan.is_on(&stop.storey, storey));
    let connectors = plan.connectors().filter(|connector| connector.storeys().contains(&plan.storey_name(storey)));
    let doors = plan.layout_of(storey).iter().filter(|item| matches!(item, Item::Door { .. }));
    let things = (exits.map(|exit| named("exit", &exit.name, Region::of(&exit.shape))))
        .chain(stops.map(|stop| named("stop", &stop.name, Region::of(&stop.shape))))
        .chain(connectors.map(|connector| named(connector.kind(), connector.name(), connector.footprint())))
        .chain(doors.map(|door| (format!("At the door near {}", coordinates(at)), Region::of(&door.shape()))));
    nearest(at, things)
}

/// "At the exit “west”", by the nearest thing, or else by a label.
fn whereabouts(place @ &Bottleneck { storey, at, .. }: &Bottleneck, plan: &Plan) -> String {
    let labels = plan.labels.iter().filter(|label| plan.is_on(&label.storey, storey)).map(|label| {
        (
            format!("Near “{}”, at {}", label.text, coordinates(at)),
            Region::of(&Shape::Circle { center: label.at, radius: NEAR }),
        )
    });
    let found = nearest_thing(place, plan).or_else(|| nearest(at, labels));
    let words = found.map_or_else(|| format!("Near {}", coordinates(at)), |(_, words)| words);
    if plan.storeys.is_empty() { words } else { format!("{words}, on “{}”", plan.storey_name(storey)) }
}

pub fn in_words(study: &Study) -> String {
    let worst = worst(study);
    if worst.is_empty() {
        return paragraph("Nobody is held up for long anywhere on the floor.");
    }
    let describe = |place: &Bottleneck| {
        let [from, to, seconds] = [place.from, place.to, place.seconds]
            .map(|time| clock(time.round().max(1.0).into()).replace(".0 s", " s").replace(' ', "\u{a0}"));
        let [from, to] = study
            .end
            .plan()
            .clock
            .map_or([from, to], |clock| [place.from, place.to].map(|time| clock.shown_after(time.into())));
        let when = if place.seconds < 0.8 * (place.to - place.from) { "on and off between" } else { "between" };
        let minutes = place.lost / 60.0;
        let lost = if minutes < 2.0 {
            format!("{:.0} person-seconds", place.lost)
        } else {
            format!("{minutes:.0} person-minutes")
        };
        format!(
            "<strong>{}</strong>, people are held up for {seconds}, {when} {from} and {to}. They stand at up to {:.1} per m², and lose {lost} in all.",
            text(&whereabouts(place, study.end.plan())),
            place.density
        )
    };
    items("ol", worst.iter().map(describe))
}
