//! Doors, which are exits in an outer wall.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use super::exit::add_exit;
use crate::app::editor::geometry::{distance_to, quadrilateral, tidy, tidy_point};
use crate::app::editor::object::Object;
use crate::app::editor::snap::{REACH, grid_step};
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::app::kit::widgets::number;
use crate::floor::Outline;
use crate::picture::{Sheet, Theme, callout, outline};
use crate::scenario::{Change, Connector, Exit, Item, Plan, Point, Region, Shape, State};

pub static CARD: Card = Card {
    name: "Door",
    icon: icon::DOOR_OPEN,
    key: Key::D,
    hint: "Click a wall for a door; in an outer wall it is an exit. Click an exit, stair, escalator or lift to close or open it.",
    usage: Usage::Clicks,
    new: || Box::new(DoorTool { width: 1.2 }),
};

/// In metres: the widest gap between two floors that a door spans, and the thickest wall that it goes through.
const WIDEST_GAP: f64 = 1.5;
const THICKEST_WALL: f64 = 3.0;
/// By this much a door reaches beyond each face of its wall, so that no skin of wall is left.
const OVERLAP: f64 = 0.05;

struct DoorTool {
    width: f64,
}

enum Opening {
    Door(Item),
    Exit(Shape),
}

/// How far along a ray it meets a region's edges, backwards too.
fn crossings(region: &Region, from: Point, way: Point) -> impl Iterator<Item = f64> {
    region.edges().filter_map(move |[a, b]| {
        let [before, after] = [a, b].map(|end| way.cross(end - from));
        ((before > 0.0) != (after > 0.0)).then(|| way.dot(a.lerp(b, before / (before - after)) - from))
    })
}

/// Infinite if there is none.
fn first_beyond(least: f64, distances: impl Iterator<Item = f64>) -> f64 {
    distances.filter(|distance| *distance > least).fold(f64::INFINITY, f64::min)
}

impl DoorTool {
    /// The door's middle on the face of the wall nearest to a place, and the way along that face.
    fn face(&self, at: Point, site @ Site { view, .. }: Site) -> Option<(Point, Point)> {
        let reach = (2.0 * REACH / view.scale).max(WIDEST_GAP / 2.0);
        // A wall's end and a door's jamb are faces too, but seldom the ones that are meant.
        let remoteness = |edge: &[Point; 2]| {
            distance_to(*edge, at) + if edge[0].distance(edge[1]) < self.width { reach / 2.0 } else { 0.0 }
        };
        let near = site.outline().open.edges().filter(|edge| distance_to(*edge, at) <= reach);
        let [from, to] = near.min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))?;
        let along = (to - from).unit();
        let step = grid_step(view);
        let wanted = (at.dot(along) / step).round() * step - from.dot(along);
        let margin = self.width.min(from.distance(to)) / 2.0;
        Some((from + along * wanted.min(from.distance(to) - margin).max(margin), along))
    }

    fn opening(&self, at: Point, site: Site) -> Result<Opening, &'static str> {
        let (middle, along) = self.face(at, site).ok_or("Click on a wall, or on the floor's edge.")?;
        let Outline { open, built, .. } = site.outline();
        // The floor lies on the left of its edges.
        let into = along.left() * -1.0;
        let to_floor = first_beyond(1e-3, crossings(open, middle, into));
        let to_outside = if built.contains(middle + into * 0.005) {
            first_beyond(1e-3, crossings(built, middle, into))
        } else {
            0.0
        };
        // At its jambs, a wall that curves lies nearer or further.
        let jambs = [-0.49, 0.49].map(|side| middle + along * (side * self.width));
        let faces = |near: f64| {
            let all = jambs.into_iter().flat_map(|jamb| crossings(open, jamb, into));
            all.filter(move |face| (face - near).abs() < self.width / 4.0)
        };
        let near = faces(0.0).fold(0.0, f64::min);
        let half = along * (self.width / 2.0);
        if to_floor <= WIDEST_GAP || to_floor <= THICKEST_WALL.min(to_outside) {
            let far = faces(to_floor).fold(to_floor, f64::max);
            let center = middle + into * ((near + far) / 2.0);
            let depth = tidy(far - near + 2.0 * OVERLAP);
            Ok(Opening::Door(Item::door(tidy_point(center - half), tidy_point(center + half), depth)))
        } else if to_outside <= THICKEST_WALL {
            // An exit takes people over a cell's depth at least, and on a slant its corners are rounded off the face.
            let far = to_outside.max(site.scene.floor.grid().lattice.spacing).max(0.6);
            let near = if along.x * along.y == 0.0 { near } else { near - 0.005 };
            let [inner, outer] = [near, far].map(|depth| middle + into * depth);
            Ok(Opening::Exit(quadrilateral([inner - half, inner + half, outer + half, outer - half])))
        } else {
            Err("This wall is more than 3 m thick. Draw a passage through it with Floor.")
        }
    }
}

/// The exit that a click on an outer wall would make, its middle on the wall's face, and the way into the building.
pub fn exit_in_wall(at: Point, width: f64, site: Site) -> Result<(Shape, [Point; 2]), &'static str> {
    match (DoorTool { width }.opening(at, site)?, DoorTool { width }.face(at, site)) {
        (Opening::Exit(shape), Some((middle, along))) => Ok((shape, [middle, along.left()])),
        _ => Err("Click on an outer wall."),
    }
}

/// As it is in the run, where an event may have opened or closed it.
fn exit_at<'a>(at: Point, site: Site<'a>) -> Option<&'a Exit> {
    let reach = REACH / 2.0 / site.view.scale;
    let is_hit = |exit: &&Exit| {
        site.has(&exit.storey)
            && exit.shape.bounds().grown(reach).contains(at)
            && Region::of(&exit.shape).grown(reach).contains(at)
    };
    site.scene.plan.exits.iter().find(is_hit)
}

/// As it is in the run. With it come its state, the one that a click gives it, and that in words.
fn connector_at<'a>(at: Point, site: Site<'a>) -> Option<(Connector<'a>, [State; 2], &'static str)> {
    let is_hit =
        |connector: &Connector| connector.storeys().contains(&&site.deck().name) && connector.footprint().contains(at);
    let connector = site.scene.plan.connectors().filter(is_hit).last()?;
    let (next, words) = match (connector, connector.state()) {
        (_, State::Running) => (State::Closed, "Close it"),
        (Connector::Escalator(_), State::Closed) => (State::Stopped, "Open it, stopped"),
        (_, State::Closed) => (State::Running, "Open it"),
        (_, State::Stopped) => (State::Running, "Start it"),
    };
    Some((connector, [connector.state(), next], words))
}

impl Tool for DoorTool {
    fn options(&mut self, ui: &mut Ui, _: &mut Plan) -> Reply {
        number(ui, "Door width", &mut self.width, 0.4..=50.0, "m");
        Reply::Nothing
    }

    fn click(&mut self, at: Point, plan: &mut Plan, site: Site) -> Reply {
        if let Some(live) = exit_at(at, site) {
            let Some(exit) = plan.exits.iter_mut().find(|exit| exit.name == live.name && exit.open == live.open) else {
                // An event has set it, so the drawing already says what is wanted.
                return Reply::Live(if live.open { Change::CloseExit } else { Change::OpenExit }(live.name.clone()));
            };
            exit.open ^= true;
            return Reply::Nothing;
        }
        if let Some((live, [now, next], _)) = connector_at(at, site) {
            if !plan.states().contains(&(live.name().clone(), now)) {
                return Reply::Live(Change::setting(live.name().clone(), next));
            }
            plan.set_state(live.name(), next);
            return Reply::Nothing;
        }
        match self.opening(at, site) {
            Ok(Opening::Door(door)) => {
                plan.layout.push(door);
                Reply::Made(vec![Object::Item(plan.layout.len() - 1)])
            }
            Ok(Opening::Exit(shape)) => add_exit(plan, shape),
            Err(cause) => Reply::Refused(cause),
        }
    }

    fn preview(&mut self, sheet: &mut Sheet, pointer: Option<Point>, _: &Plan, site: Site, theme: &Theme) {
        let Some(at) = pointer else { return };
        if let Some((.., words)) = connector_at(at, site).filter(|_| exit_at(at, site).is_none()) {
            return callout(sheet, site, site.view.pixel(at), words, (theme, theme.text), 1.0);
        }
        let (shape, words, color) = match (exit_at(at, site), self.opening(at, site)) {
            (Some(exit), _) => (exit.shape.clone(), if exit.open { "Close it" } else { "Open it" }, theme.text),
            (None, Ok(Opening::Door(door))) => (door.shape().into_owned(), "Door", theme.accent),
            (None, Ok(Opening::Exit(shape))) => (shape, "Exit", theme.exit),
            (None, Err(_)) => return,
        };
        outline(sheet, site.view, &shape, color, false);
        callout(sheet, site, site.view.pixel(at), words, (theme, color), 1.0);
    }
}
