//! One picture of a building, put together from its storeys, its connectors and its people.

use std::sync::Arc;

use tiny_skia::Pixmap;

use super::connectors::{self, Incline};
use super::depth::{Drawing, Paint, Slope};
use super::easel::{Easel, Thing};
use super::lens::Lens;
use super::people::Person;
use super::relief::Relief;
use super::shell::Shell;
use crate::floor::Floor;
use crate::picture::tracers::{MOST_FIGURES, Walker};
use crate::picture::{self, FloorScene, Ground, Mark, Ramp, Sheet, Site, Theme, Tracers, storeys};
use crate::scenario::{Bounds, Connector, Point, State, point};
use crate::simulation::Riding;

pub const ILLUSTRATION: &str = "Figures in a dense crowd are an illustration of its density.";

/// The opacity of the storeys that are not brought forward.
const FADED: f32 = 0.13;

/// What a picture is to show.
#[derive(Clone, Copy)]
pub struct Showing<'a> {
    pub scene: &'a FloorScene,
    /// The run whose values are taken away from the scene's.
    pub less: Option<&'a FloorScene>,
    pub ramp: &'a Ramp,
    pub theme: &'a Theme,
    /// Pixels of the lens to a unit of text size.
    pub unit: f64,
    pub people: Option<&'a Tracers>,
    pub has_arrows: bool,
    /// Without any words.
    pub is_bare: bool,
    pub has_names: bool,
    /// The storey for which the others fade, and that whose name stands out.
    pub forward: Option<usize>,
    pub edited: Option<usize>,
}

/// Keeps the storeys' shapes from one picture to the next.
#[derive(Default)]
pub struct Solid {
    built: Option<(Arc<Floor>, Vec<Shell>)>,
}

pub struct Shot {
    /// The pixels, and the words over them.
    pub sheet: Sheet,
    area: Bounds,
    size: [usize; 2],
    tags: Vec<u32>,
    things: Vec<Thing>,
}

impl Shot {
    pub fn thing_at(&self, pixel: Point) -> Option<Thing> {
        let offset = Some(pixel - self.area.min).filter(|_| self.area.contains(pixel))?;
        let [x, y] = [0, 1].map(|axis| {
            ((offset[axis] / self.area.size()[axis] * self.size[axis] as f64) as usize).min(self.size[axis] - 1)
        });
        self.things.get(self.tags[y * self.size[0] + x] as usize).copied()
    }
}

impl Solid {
    /// `density` is the picture's pixels to each of the lens's.
    pub fn shoot(&mut self, lens: &Lens, density: f64, showing: Showing) -> Option<Shot> {
        let (Showing { scene, theme, forward, .. }, fine) = (showing, lens.on_pixels(density));
        let views: Vec<_> = (0..scene.floor.decks.len()).map(|storey| fine.view(storey)).collect();
        let sites: Vec<Site> = views.iter().enumerate().map(|(storey, view)| Site { scene, storey, view }).collect();
        self.built.take_if(|(floor, _)| !Arc::ptr_eq(floor, &scene.floor));
        let (_, shells) =
            self.built.get_or_insert_with(|| (scene.floor.clone(), sites.iter().copied().map(Shell::of).collect()));
        let drawing = Drawing::new(fine.area.size());
        let mut easel = Easel { drawing, lens: &fine, theme, weight: showing.unit * density, things: Vec::new() };
        let walkers: Vec<Walker> = showing.people.iter().flat_map(|people| people.walkers(scene, theme)).collect();
        for is_faded in [false, true] {
            easel.drawing.opacity = if is_faded { FADED } else { 1.0 };
            let is_due = |storey: usize| forward.is_some_and(|own| own != storey) == is_faded;
            let due: Vec<Site> =
                scene.plan.lowest_first().into_iter().filter(|own| is_due(*own)).map(|own| sites[own]).collect();
            due.iter().for_each(|site| showing.draw_storey(&mut easel, *site, &shells[site.storey]));
            let mut people = showing.draw_connectors(&mut easel, &walkers, is_faded);
            people.extend(showing.on_the_floors(&easel, &walkers, is_due));
            let time = scene.time + showing.people.map_or(0.0, |people| people.lead(scene));
            // From the back, so that each one's smooth edge lies over what is behind it.
            let mut people: Vec<_> = people.into_iter().map(|own| (fine.see(own.feet).1, own)).collect();
            people.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            people.iter().filter(|_| !is_faded).for_each(|(_, person)| person.draw(&mut easel, time));
        }
        let (pixels, tags) = easel.drawing.finish(theme.outside)?;
        let size = [pixels.width(), pixels.height()].map(|side| side as usize);
        let mut shot = Shot { sheet: Sheet::default(), area: lens.area, size, tags, things: easel.things };
        shot.sheet.image(lens.area, Arc::new(pixels), true);
        showing.write_names(&mut shot, lens);
        Some(shot)
    }
}

fn over(covered: Bounds, texture: &Pixmap, site: Site) -> Option<[Slope; 2]> {
    let [width, height] = [texture.width(), texture.height()].map(f64::from);
    let corners = [point(covered.min.x, covered.max.y), covered.max, covered.min].map(|at| site.view.pixel(at));
    let through = |values: [f64; 3]| Slope::through(&[0, 1, 2].map(|own| (corners[own], values[own])));
    Some([through([0.0, width, 0.0])?, through([0.0, 0.0, height])?])
}

impl Showing<'_> {
    fn relief(&self, lens: &Lens) -> Option<Relief<'_>> {
        lens.orbit.relief.then(|| Relief::of(self.scene, self.less, self.ramp))
    }

    fn draw_storey(&self, easel: &mut Easel, site: Site, shell: &Shell) {
        let (Self { less, ramp, theme, .. }, weight) = (*self, easel.weight);
        let heat = picture::heat::texture(site, less, ramp, theme, 4.0 * weight.max(1.0));
        let heat = heat.and_then(|(covered, texture)| Some((covered, over(covered, &texture, site)?, texture)));
        let (covered, layer) = heat.map_or((None, Paint::Plain(theme.floor)), |(covered, places, texture)| {
            easel.drawing.textures.push(texture);
            (Some(covered), Paint::Texture(easel.drawing.textures.len() - 1, places, 256))
        });
        shell.draw_floor(easel, site, layer);
        let ground = Ground { has_scaffolding: self.has_names, ..site.ground() };
        let mut marks = picture::building::markings(ground, theme, *site.view, weight);
        if less.is_none() && self.has_arrows {
            picture::arrows(&mut marks, site, theme, weight);
        }
        if less.is_none() && !self.is_bare {
            picture::spreaders(&mut marks, site, theme, weight);
        }
        if self.has_names && !self.is_bare {
            picture::names::signs(&mut marks, site, theme, weight);
        }
        easel.lay(&marks, easel.lens.height(site.storey));
        self.relief(easel.lens)
            .zip(covered)
            .into_iter()
            .for_each(|(relief, covered)| relief.draw(easel, site, covered));
        shell.draw_walls(easel, site.storey);
    }

    /// Those that are faded, or the others. Returns the people on them.
    fn draw_connectors(&self, easel: &mut Easel, walkers: &[Walker], are_faded: bool) -> Vec<Person> {
        let (Self { scene, theme, .. }, lens, mut people) = (*self, easel.lens, Vec::new());
        let riders: Vec<(usize, &Walker)> =
            walkers.iter().filter_map(|own| Some((own.figure?.ride?.connector, own))).collect();
        for (index, (connector, riding)) in scene.plan.connectors().zip(&scene.riding).enumerate() {
            if self.forward.is_some_and(|own| !connector.storeys().contains(&scene.plan.storey_name(own))) != are_faded
            {
                continue;
            }
            let individuals =
                riders.iter().filter(|(own, _)| *own == index).map(|(_, own)| Person::of(own, scene, lens));
            let tag = easel.tag(Thing::Connector(index));
            match (connector, connector.flight().zip(lens.ends(connector, &scene.plan)), riding) {
                (_, Some((flight, ends)), Riding::Flight { densities, anonymous }) => {
                    let incline = Incline { connector, flight, ends };
                    incline.draw(easel, incline.colors(scene, densities, self.ramp, [theme.floor, theme.faint]), tag);
                    let time = self.people.map(|people| scene.time + people.lead(scene));
                    people
                        .extend(individuals.chain(time.into_iter().flat_map(|time| incline.climbers(anonymous, time))));
                }
                (Connector::Lift(lift), _, Riding::Lift { height, people: load }) => {
                    connectors::lift(easel, lift, scene, lens.drawn(*height), tag);
                    let load = self.people.map_or(0.0, |_| *load);
                    people.extend(connectors::load(lift, lens.drawn(*height), load, individuals.collect()));
                }
                _ => {}
            }
        }
        people
    }

    fn on_the_floors(&self, easel: &Easel, walkers: &[Walker], is_due: impl Fn(usize) -> bool) -> Vec<Person> {
        let (scene, lens, relief) = (self.scene, easel.lens, self.relief(easel.lens));
        // A spreader who is part of a density has no figure of their own.
        let individuals = scene.figures.iter().filter(|own| own.is_spreader && self.people.is_some());
        let known: Vec<Point> = individuals.map(|own| own.at).collect();
        let spreaders = scene.spreaders.iter().filter(|at| !known.contains(at) && self.less.is_none() && !self.is_bare);
        let spreader = |at: &Point| {
            let velocity = scene.cell_at(*at).map(|cell| scene.flow_in(cell)).unwrap_or_default();
            Walker { at: *at, velocity, color: self.theme.spreader, rank: 0.0, figure: None }
        };
        let standing = walkers.iter().copied().filter(|own| own.figure.is_none_or(|own| own.ride.is_none()));
        let here = standing.chain(spreaders.map(spreader)).filter(|own| is_due(scene.floor.storey_at(own.at)));
        let raised = |walker: Walker| {
            let mut person = Person::of(&walker, scene, lens);
            person.feet.1 += relief.map_or(0.0, |relief| relief.at(walker.at));
            person
        };
        let near = lens.area.grown(2.0 * lens.scale);
        let mut people: Vec<Person> = here.map(raised).filter(|own| near.contains(lens.see(own.feet).0)).collect();
        let shown = MOST_FIGURES / people.len() as f64;
        people.retain(|own| own.rank < shown);
        people
    }

    /// Those whose lowest landing is on a storey, each beside a part of it that can be seen.
    fn name_connectors(&self, words: &mut Sheet, shot: &Shot, (lens, storey): (&Lens, usize)) {
        let Self { scene, theme, unit, .. } = *self;
        let is_worth_it = |own: Connector| scene.plan.connectors().count() <= 10 || own.state() != State::Running;
        for (index, connector) in scene.plan.connectors().enumerate().filter(|(_, own)| is_worth_it(*own)) {
            let storeys = connector.storeys().into_iter().filter_map(|name| scene.plan.storey_named(name));
            let lowest = storeys.clone().min_by(|a, b| lens.height(*a).total_cmp(&lens.height(*b)));
            if lowest != Some(storey) && !(self.forward.is_some() && storeys.into_iter().any(|own| own == storey)) {
                continue;
            }
            let along = |share: f64| match connector.flight().zip(lens.ends(connector, &scene.plan)) {
                Some((flight, ends)) => Some((
                    flight.at(share * flight.length()).0,
                    Incline { connector, flight, ends }.height(share * flight.length()),
                )),
                None => Some((connector.footprint().bounds()?.center(), lens.height(storey))),
            };
            let is_seen = |pixel: &Point| match shot.thing_at(*pixel) {
                Some(Thing::Connector(own)) => own == index,
                Some(Thing::Floor(own)) => own == storey && connector.flight().is_none(),
                own => matches!(own, Some(Thing::Illustration(None) | Thing::Person(_))),
            };
            let pixels = [0.5, 0.3, 0.7, 0.1, 0.9].into_iter().filter_map(|share| Some(lens.see(along(share)?).0));
            if let Some(pixel) = pixels.into_iter().find(is_seen) {
                let (at, color) =
                    (pixel + point(lens.scale + 6.0 * unit, 0.0), picture::connectors::color_of(connector, theme));
                words.text(at, [0.0, 0.5], picture::names::with_state(connector), 12.0 * unit, color);
            }
        }
    }

    /// A name is left out where another storey lies in front of it, or another name.
    fn write_names(&self, shot: &mut Shot, lens: &Lens) {
        let Self { scene, theme, unit, .. } = *self;
        let mut taken: Vec<Bounds> = Vec::new();
        for storey in scene.plan.lowest_first().into_iter().rev().filter(|_| !self.is_bare) {
            let (mut words, view) = (Sheet::default(), lens.view(storey));
            let (site, is_edited) = (Site { scene, storey, view: &view }, self.edited == Some(storey));
            match self.has_names && self.forward.is_none_or(|own| own == storey) {
                true => picture::names(&mut words, site, is_edited, theme, unit),
                false => _ = storeys::storey_name(&mut words, site, is_edited, theme, unit),
            }
            if self.has_names && self.forward.is_none_or(|own| own == storey) {
                self.name_connectors(&mut words, shot, (lens, storey));
            }
            for mark in words.0 {
                let Mark::Text { at, anchor, text, size, color, .. } = &mark else { continue };
                let size = point(picture::lettering::text_width(text, *size), 1.15 * size);
                let corner = *at - point(anchor[0] * size.x, anchor[1] * size.y);
                let area = Bounds::between(corner, corner + size);
                let is_elsewhere = |pixel: Point| matches!(shot.thing_at(pixel), Some(Thing::Floor(own) | Thing::Wall(own)) if own != storey);
                if !text.is_empty()
                    && !area.corners().into_iter().any(is_elsewhere)
                    && !taken.iter().any(|other| other.overlaps(area))
                {
                    // A label on a wall has the colour of the outside itself.
                    let ground = if *color == theme.outside { theme.wall } else { theme.outside };
                    shot.sheet.rect(area.min - point(2.0, 0.0), area.max + point(2.0, 0.0), ground);
                    shot.sheet.0.push(mark);
                    taken.push(area);
                }
            }
        }
    }
}
