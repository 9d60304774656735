//! Words on the plan, put where they hide no wall and no other words.

use std::f64::consts::TAU;

use super::lettering::text_width;
use super::overlays::{arrow, outline};
use super::{Color, Sheet, Site, Theme, View, faded};
use crate::scenario::{Alarm, Bounds, Connector, Point, State, point};

/// The ways from a thing in which its name is tried: above, below, right, left, and then the corners.
const WAYS: [(f64, f64); 8] =
    [(0.0, -1.0), (0.0, 1.0), (1.0, 0.0), (-1.0, 0.0), (1.0, -1.0), (-1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];

/// Boxes of a size round a thing, at each of some gaps.
fn places_round(thing: Bounds, size: Point, gaps: &[f64]) -> Vec<Bounds> {
    let at = |gap: f64, (x, y): (f64, f64)| {
        let reach = (thing.size() + size) * 0.5 + point(gap, gap);
        centred(thing.center() + point(x * reach.x, y * reach.y), size)
    };
    gaps.iter().flat_map(|gap| WAYS.map(|way| at(*gap, way))).collect()
}

fn centred(center: Point, size: Point) -> Bounds {
    Bounds::between(center - size * 0.5, center + size * 0.5)
}

fn is_in_view(view: &View, area: Bounds) -> bool {
    view.area.contains(area.min) && view.area.contains(area.max)
}

struct Tags<'a> {
    site: Site<'a>,
    theme: &'a Theme,
    unit: f64,
    taken: Vec<Bounds>,
    /// The stops and sources. A name that lay on another than its own would seem to be that one's.
    things: Vec<Bounds>,
}

impl Tags<'_> {
    /// A name for which there is no clear place is left out.
    fn add(&mut self, sheet: &mut Sheet, name: &str, thing: Bounds, color: Color) {
        let Self { site: site @ Site { view, .. }, theme, unit, .. } = *self;
        let thing = view.pixels(thing);
        if !thing.overlaps(view.area) {
            return;
        }
        let size = point(text_width(name, 12.0 * unit) + 6.0 * unit, 15.0 * unit);
        let is_clear = |area: &Bounds| {
            is_in_view(view, *area)
                && !self.taken.iter().any(|other| other.overlaps(*area))
                && !self.things.iter().any(|other| {
                    other.overlaps(area.grown(-2.0 * unit))
                        && !other.contains(thing.center())
                        && !thing.contains(other.center())
                })
                && !site.hides_a_wall(*area)
        };
        let is_off_floor = |area: &Bounds| site.cell_at(view.place(area.center())).is_none();
        let near = places_round(thing, size, &[4.0 * unit]);
        let far = places_round(thing, size, &[10.0 * unit, 18.0 * unit]);
        let within = Some(centred(thing.center(), size)).filter(|_| thing.size().x > size.x && thing.size().y > size.y);
        // On a plan seen from afar, names on the floor would hide the crowd.
        let has_room = view.scale > 4.0 * unit;
        let outside = near[..4].iter().chain(&far[..4]).copied().filter(is_off_floor);
        let anywhere = within.into_iter().chain(near.clone()).chain(far.clone());
        let Some(area) = outside.chain(anywhere.filter(|area| has_room || is_off_floor(area))).find(is_clear) else {
            return;
        };
        if !is_off_floor(&area) {
            sheet.rect(area.min, area.max, theme.floor);
        }
        sheet.text(area.center(), [0.5, 0.5], name, 12.0 * unit, color);
        self.taken.push(area);
    }
}

/// Labels, counting lines, alarms, air cleaners, and the names of the storey, exits, connectors, stops, sources and measuring areas.
pub fn names(sheet: &mut Sheet, site: Site, is_edited: bool, theme: &Theme, unit: f64) {
    let (plan, view) = (&site.scene.plan, site.view);
    signs(sheet, site, theme, unit);
    let exits = plan.exits.iter().filter(|exit| site.has(&exit.storey));
    let landed = plan.connectors().filter(|connector| connector.storeys().contains(&&site.deck().name));
    let connectors: Vec<_> =
        landed.filter_map(|connector| Some((connector, connector.footprint().bounds()?))).collect();
    let things = exits.clone().map(|exit| exit.shape.bounds()).chain(connectors.iter().map(|(_, bounds)| *bounds));
    let mut taken: Vec<Bounds> = things.map(|bounds| view.pixels(bounds)).collect();
    taken.extend(super::storeys::storey_name(sheet, site, is_edited, theme, unit));
    for label in
        plan.labels.iter().filter(|label| site.has(&label.storey) && (5.0..2000.0).contains(&(label.size * view.scale)))
    {
        taken.push(view.pixels(centred(label.at, point(text_width(&label.text, label.size), label.size))));
        let is_on_wall = site.outline().built.contains(label.at) && !site.outline().open.contains(label.at);
        let color = if is_on_wall { theme.outside } else { theme.faint };
        sheet.text(view.pixel(label.at), [0.5, 0.5], &label.text, label.size * view.scale, color);
    }
    let sources = plan.groups.iter().flat_map(|group| &group.sources).map(|own| (&own.shape, &own.storey));
    let things = (plan.stops.iter().map(|own| (&own.shape, &own.storey)).chain(sources))
        .chain(plan.entrances().iter().map(|own| (&own.shape, &own.storey)))
        .filter(|(_, storey)| site.has(storey));
    let mut tags =
        Tags { site, theme, unit, taken, things: things.map(|(shape, _)| view.pixels(shape.bounds())).collect() };
    for exit in exits {
        match exit.open {
            true if exit.guessed => {
                tags.add(sheet, &format!("{} (guessed)", exit.name), exit.shape.bounds(), theme.warning)
            }
            true => tags.add(sheet, &exit.name, exit.shape.bounds(), theme.exit),
            false => tags.add(sheet, &format!("{} (closed)", exit.name), exit.shape.bounds(), theme.danger),
        }
    }
    // Over the small pictures of a tower's storeys, their names would be all that one saw.
    let has_room = view.area.size().y > 260.0 * unit || plan.connectors().count() <= 10;
    // Seen from the side, a connector is named once, where it is.
    for (connector, bounds) in connectors.into_iter().filter(|_| view.slant.is_none()) {
        if has_room || connector.state() != State::Running {
            tags.add(sheet, &with_state(connector), bounds, super::connectors::color_of(connector, theme));
        }
    }
    // Lanes lie too close for a name each, so their facility's stands for them.
    let stops = || plan.stops.iter().filter(|stop| site.has(&stop.storey));
    for facility in &plan.facilities {
        let lanes = stops().filter(|stop| facility.stops.contains(&stop.name)).map(|stop| stop.shape.bounds());
        lanes.reduce(Bounds::union).into_iter().for_each(|all| tags.add(sheet, &facility.name, all, theme.stop));
    }
    for stop in stops().filter(|stop| plan.facility_of(&stop.name).is_none()) {
        tags.add(sheet, &stop.name, stop.shape.bounds(), theme.stop);
    }
    for entrance in plan.entrances().iter().filter(|entrance| site.has(&entrance.storey)) {
        tags.add(sheet, "departures", entrance.shape.bounds(), theme.accent);
    }
    for group in &plan.groups {
        group
            .sources
            .iter()
            .filter(|source| site.has(&source.storey))
            .for_each(|source| tags.add(sheet, &group.name, source.shape.bounds(), theme.accent));
    }
    plan.areas
        .iter()
        .filter(|area| site.has(&area.storey))
        .for_each(|area| tags.add(sheet, &area.name, area.shape.bounds(), theme.meter));
    for surface in site.outline().surfaces.iter().filter(|surface| surface.is_effective_area) {
        surface
            .region
            .bounds()
            .into_iter()
            .for_each(|own| tags.add(sheet, "effective area", own, theme.effective_area));
    }
    for (_, item) in plan.ventilation().filter(|(storey, _)| *storey == site.storey) {
        tags.add(sheet, &item.ventilation_in_words(), item.shape().bounds(), theme.air);
    }
    for cleaner in plan.air_cleaners.iter().filter(|cleaner| site.has(&cleaner.storey)) {
        let reach = cleaner.shape.bounds().center();
        tags.add(sheet, &cleaner.name, Bounds::between(reach, reach).grown(10.0 * unit / view.scale), theme.air);
    }
    for alarm in alarms(site) {
        let is_due = alarm.start > site.scene.time;
        let name = if is_due {
            format!("{} at {}", alarm.name, super::time_shown(plan.clock, alarm.start))
        } else {
            alarm.name.clone()
        };
        tags.add(sheet, &name, alarm.shape.bounds(), theme.danger);
    }
    for line in plan.lines.iter().filter(|line| site.has(&line.storey)) {
        tags.add(sheet, &line.name, Bounds::between(line.from, line.to), theme.meter);
    }
}

pub(super) fn with_state(connector: Connector) -> String {
    let state = match connector.state() {
        State::Closed => " (closed)",
        State::Stopped => " (stopped)",
        State::Running if connector.is_guessed() => " (guessed)",
        State::Running => "",
    };
    format!("{}{state}", connector.name())
}

/// One that is over leaves the plan, so that a speaker's clicks do not litter it.
fn alarms<'a>(site: Site<'a>) -> impl Iterator<Item = &'a Alarm> {
    site.scene.plan.alarms.iter().filter(move |alarm| site.has(&alarm.storey) && alarm.end() >= site.scene.time)
}

/// The air cleaners, the alarms and the counting lines, without their names.
pub(super) fn signs(sheet: &mut Sheet, site: Site, theme: &Theme, unit: f64) {
    let (plan, view) = (&site.scene.plan, site.view);
    for cleaner in plan.air_cleaners.iter().filter(|cleaner| site.has(&cleaner.storey)) {
        outline(sheet, view, &cleaner.shape, theme.air, false);
        fan(sheet, view.pixel(cleaner.shape.bounds().center()), theme, unit);
    }
    for alarm in alarms(site) {
        // Its own colour alone would be lost on a crowd.
        outline(sheet, view, &alarm.shape, theme.floor, false);
        outline(sheet, view, &alarm.shape, theme.danger, alarm.start > site.scene.time);
    }
    for line in plan.lines.iter().filter(|line| site.has(&line.storey)) {
        let [from, to] = [line.from, line.to].map(|end| view.pixel(end));
        sheet.line([from, to], 1.5 * unit, theme.meter);
        arrow(sheet, from.lerp(to, 0.5), (to - from).unit().left() * (11.0 * unit), unit, theme.meter);
    }
}

/// An air cleaner's sign, which keeps its size so that it shows in a whole terminal.
fn fan(sheet: &mut Sheet, at: Point, theme: &Theme, unit: f64) {
    sheet.disc(at, 9.0 * unit, theme.air);
    for breeze in [-3.5, 0.0, 3.5] {
        let wave = |step: i32| point(f64::from(step) - 5.0, breeze + 0.9 * (f64::from(step) * TAU / 10.0).sin());
        sheet.line(Vec::from_iter((0..=10).map(|step| at + wave(step) * unit)), 1.4 * unit, theme.floor);
    }
}

/// Words in a box beside a pixel, kept inside the view and off the floor's walls, and cut short if they must be.
pub fn callout(sheet: &mut Sheet, site: Site, at: Point, text: &str, (theme, color): (&Theme, Color), unit: f64) {
    let (view, mut text) = (site.view, text.to_owned());
    while let Some(space) =
        text.rfind(' ').filter(|_| text_width(&text, 13.0 * unit) > view.area.size().x - 22.0 * unit)
    {
        text.replace_range(space.., "…");
    }
    let size = point(text_width(&text, 13.0 * unit) + 14.0 * unit, 22.0 * unit);
    let within =
        |axis: usize, wanted: f64| wanted.min(view.area.max[axis] - size[axis] - 4.0).max(view.area.min[axis] + 4.0);
    let corner = point(within(0, at.x + 16.0 * unit), within(1, at.y - 34.0 * unit));
    let usual = Bounds::between(corner, corner + size);
    let others = places_round(Bounds::between(at, at), size, &[14.0 * unit, 30.0 * unit, 50.0 * unit]);
    let is_clear = |area: &Bounds| is_in_view(view, *area) && !site.hides_a_wall(*area);
    let clear = std::iter::once(usual).chain(others).find(is_clear);
    let area = clear.unwrap_or(usual);
    sheet.rect(area.min, area.max, faded(theme.panel, if clear.is_some() { 1.0 } else { 0.8 }));
    sheet.text(area.center(), [0.5, 0.5], text, 13.0 * unit, color);
}
