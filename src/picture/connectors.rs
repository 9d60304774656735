//! Stairs, escalators and lifts, with the people on them.

use super::mark::mix;
use super::{Color, Layer, Ramp, Sheet, Site, Theme, faded};
use crate::scenario::{Connector, Escalator, Flight, Lift, Point, Region, State, point};
use crate::simulation::Riding;

/// In metres, and at the least in units of text size.
const TREAD: f64 = 0.3;
const CLOSEST_TREADS: f64 = 5.0;

pub fn color_of(connector: Connector, theme: &Theme) -> Color {
    match connector {
        _ if !connector.is_open() => theme.danger,
        Connector::Escalator(Escalator { state: State::Stopped, .. }) => theme.warning,
        Connector::Escalator(_) | Connector::Lift(_) => theme.meter,
        Connector::Stair(_) => theme.wall,
    }
}

struct Painter<'a> {
    site: Site<'a>,
    ramp: &'a Ramp,
    theme: &'a Theme,
    unit: f64,
}

/// Those that have a landing on the storey.
pub fn connectors(sheet: &mut Sheet, site: Site, ramp: &Ramp, theme: &Theme, unit: f64) {
    let painter = Painter { site, ramp, theme, unit };
    let is_here = |(connector, _): &(Connector, _)| {
        connector.storeys().contains(&&site.deck().name)
            && connector.footprint().bounds().is_some_and(|bounds| bounds.overlaps(site.view.visible()))
    };
    let here: Vec<_> = site.scene.plan.connectors().zip(&site.scene.riding).filter(is_here).collect();
    // Flights may lie over one another, and none may hide the people on another.
    for (connector, riding) in &here {
        match (connector, connector.flight(), riding) {
            (_, Some(flight), Riding::Flight { densities, .. }) => painter.climbers(sheet, flight, densities),
            (Connector::Lift(lift), _, Riding::Lift { height, people }) => painter.lift(sheet, lift, *height, *people),
            _ => {}
        }
    }
    for (connector, _) in here {
        let color = color_of(connector, theme);
        for ring in connector.footprint().rings {
            sheet.line(painter.pixels(ring.iter().chain(ring.first()).copied()), 1.3 * unit, color);
        }
        connector.flight().into_iter().for_each(|flight| painter.steps(sheet, connector, flight));
        if !connector.is_open() {
            painter.cross(sheet, &connector.footprint(), 2.0, color);
        }
    }
}

impl Painter<'_> {
    fn pixels(&self, places: impl IntoIterator<Item = Point>) -> Vec<Point> {
        places.into_iter().map(|at| self.site.view.pixel(at)).collect()
    }

    fn across(flight: Flight, metres: f64) -> [Point; 2] {
        let (at, way) = flight.at(metres);
        [-0.5, 0.5].map(|side| at + way.left() * (side * flight.width))
    }

    fn climbers(&self, sheet: &mut Sheet, flight: Flight, densities: &[f32]) {
        let stretch = flight.length() / densities.len() as f64;
        let shows_density = matches!(self.ramp.layer, Layer::Density | Layer::Service) && !self.ramp.is_difference;
        let mut start = 0.0;
        let legs: Vec<[Point; 2]> = flight.legs().collect();
        for (leg, [from, to]) in legs.iter().copied().enumerate() {
            let (way, end) = ((to - from).unit(), start + from.distance(to));
            let side = way.left() * (flight.width / 2.0);
            // At a turn each leg reaches on to the outer corner.
            let beyond = |other: usize| legs.get(other).map_or(0.0, |[a, b]| flight.mitre(way, (*b - *a).unit()));
            let reach = |metres: f64| match metres {
                _ if metres <= start => from - way * beyond(leg.wrapping_sub(1)),
                _ if metres >= end => to + way * beyond(leg + 1),
                _ => from + way * (metres - start),
            };
            let on_leg =
                densities.iter().enumerate().take((end / stretch).ceil() as usize).skip((start / stretch) as usize);
            for (index, density) in on_leg.filter(|(_, density)| **density > 0.02) {
                // The other layers' colours mean something else.
                let color = if shows_density {
                    self.ramp.color(*density, *density)
                } else {
                    mix(self.theme.floor, self.theme.faint, density / 3.0)
                };
                let [near, far] =
                    [index as f64 * stretch, (index + 1) as f64 * stretch + 1.0 / self.site.view.scale].map(reach);
                sheet.fill(self.pixels([near - side, far - side, far + side, near + side]), color);
            }
            start = end;
        }
    }

    /// The treads, and arrowheads: on a stair one that points upwards, and on a running escalator three along its way.
    fn steps(&self, sheet: &mut Sheet, connector: Connector, flight: Flight) {
        let color = color_of(connector, self.theme);
        let count = (flight.length() / TREAD.max(CLOSEST_TREADS * self.unit / self.site.view.scale)).round();
        for tread in 1..(count as usize).min(400) {
            let ends = Self::across(flight, flight.length() * tread as f64 / count);
            sheet.line(self.pixels(ends), 0.8 * self.unit, faded(color, 0.4));
        }
        let shares: &[f64] = match connector {
            Connector::Escalator(Escalator { state: State::Running, .. }) => &[0.25, 0.5, 0.75],
            Connector::Stair(stair) if stair.open => &[0.5],
            _ => &[],
        };
        for share in shares {
            let (at, way) = flight.at(share * flight.length());
            let reach = (0.3 * flight.width).min(0.1 * flight.length());
            let head = [
                at + (way.left() - way * 0.5) * reach,
                at + way * (0.5 * reach),
                at - (way.left() + way * 0.5) * reach,
            ];
            sheet.line(self.pixels(head), 1.8 * self.unit, color);
        }
    }

    fn cross(&self, sheet: &mut Sheet, region: &Region, width: f64, color: Color) {
        let Some(bounds) = region.bounds() else { return };
        let reach = bounds.size().x.min(bounds.size().y) / 2.0;
        for way in [point(reach, reach), point(reach, -reach)] {
            sheet.line(self.pixels([bounds.center() - way, bounds.center() + way]), width * self.unit, color);
        }
    }

    /// The shaft, and on the storey that it is nearest to, the car with its load.
    fn lift(&self, sheet: &mut Sheet, lift: &Lift, height: f64, people: f64) {
        let plan = &self.site.scene.plan;
        let away = |name: &&String| {
            plan.storey_named(name).map_or(f64::INFINITY, |storey| (plan.height(storey) - height).abs())
        };
        let region = Region::of(&lift.shape);
        if lift.storeys.iter().min_by(|a, b| away(a).total_cmp(&away(b))) != Some(&self.site.deck().name) {
            return self.cross(sheet, &region, 0.8, faded(self.theme.meter, 0.4));
        }
        let middle = lift.shape.bounds().center();
        let car = region.rings.iter().take(1).flatten().map(|corner| middle.lerp(*corner, 0.85));
        sheet.fill(self.pixels(car), self.theme.meter);
        let room = self.site.view.pixels(lift.shape.bounds()).size();
        let size = (0.7 * room.x.min(room.y)).min(22.0 * self.unit);
        if people >= 0.5 && size > 6.0 {
            sheet.text(self.site.view.pixel(middle), [0.5, 0.5], format!("{people:.0}"), size, self.theme.outside);
        }
    }
}
