//! Draws a run, or two that are compared, moment after moment.

use std::io;
use std::sync::Arc;

use tiny_skia::Pixmap;

use super::building::building_marks;
use super::chart::Axes;
use super::lettering::fitted_size;
use super::solid::{ILLUSTRATION, Lens, Showing, Solid};
use super::{FloorScene, Ground, Layer, Look, Ramp, Scene, Sheet, Site, Subject, Tracers, View, raster, storeys};
use crate::floor::Floor;
use crate::scenario::{Bounds, Orbit, Plan, Point, point};

pub struct Camera {
    look: Look,
    panes: [Pane; 2],
    /// The scenes that were last drawn and a view of them, for the legend.
    last: Option<(Vec<Arc<FloorScene>>, Ramp, View)>,
}

#[derive(Default)]
struct Pane {
    tracers: Tracers,
    solid: Solid,
    /// What the buildings were drawn from, and one for each storey that is shown.
    drawn_from: Option<(Arc<Plan>, Arc<Floor>, Point)>,
    buildings: Vec<Option<Arc<Pixmap>>>,
}

pub fn rasterised(sheet: &Sheet, [width, height]: [u32; 2]) -> io::Result<Pixmap> {
    let mut pixels = Pixmap::new(width, height).ok_or_else(|| io::Error::other("the picture has no size"))?;
    raster::draw(sheet, &mut pixels);
    Ok(pixels)
}

impl Camera {
    pub fn new(look: Look) -> Self {
        Self { look, panes: Default::default(), last: None }
    }

    pub fn shoot(&mut self, subject: &Subject) -> io::Result<Pixmap> {
        let (mut sheet, body) = self.begin(subject.bounds().is_some());
        self.panel(&mut sheet, subject, body);
        rasterised(&self.finish(sheet), self.look.size)
    }

    /// Of a scene that need be no moment of a run.
    pub fn shoot_scene(&mut self, scene: &Scene) -> io::Result<Pixmap> {
        let (mut sheet, body) = self.begin(true);
        self.draw(&mut sheet, std::slice::from_ref(scene), &[String::new()], body);
        rasterised(&self.finish(sheet), self.look.size)
    }

    /// The ground with its title, and the room that is left for panels.
    pub fn begin(&self, has_floor: bool) -> (Sheet, Bounds) {
        let (Look { theme, bare, title, .. }, whole, unit) = (&self.look, self.look.area(), self.look.unit());
        let mut sheet = Sheet::default();
        sheet.rect(whole.min, whole.max, if has_floor || theme.is_dark { theme.outside } else { theme.floor });
        if let Some(title) = title {
            let size = fitted_size(title, 16.0 * unit, 0.96 * whole.max.x);
            sheet.text(point(whole.center().x, 16.0 * unit), [0.5, 0.5], title, size, theme.text);
        }
        let strip = if *bare || !has_floor { 0.0 } else { super::legend_strip(whole, unit) };
        (sheet, Bounds::between(point(0.0, self.look.title_height()), whole.max - point(0.0, strip)))
    }

    /// Adds the one legend of all panels.
    pub fn finish(&self, mut sheet: Sheet) -> Sheet {
        let (Look { theme, bare, has_axes, .. }, unit) = (&self.look, self.look.unit());
        let Some((scenes, ramp, view)) = self.last.as_ref().filter(|_| !bare) else { return sheet };
        let view = View { area: self.look.area(), ..*view };
        super::legend(&mut sheet, ramp, theme, &view, unit);
        if !has_axes {
            super::scale_bar(&mut sheet, theme, &view, unit);
        }
        if !ramp.is_difference && scenes.iter().any(|scene| !scene.spreaders.is_empty()) {
            super::spreader_key(&mut sheet, ramp.layer, theme, &view, unit);
        }
        let is_illustrated = self.look.orbit.is_some() && self.panes.iter().any(|pane| pane.tracers.is_illustrating());
        let remark = is_illustrated.then_some(ILLUSTRATION);
        super::badge(&mut sheet, &Vec::from_iter(scenes.iter().map(|own| &**own)), remark, view.area, theme, unit);
        sheet
    }

    /// One moment.
    pub fn panel(&mut self, sheet: &mut Sheet, subject: &Subject, area: Bounds) {
        self.look.bounds = self.look.bounds.or(subject.bounds());
        let with_flow = self.look.arrows || self.look.tracers;
        let scenes: Vec<Scene> = subject.simulations().map(|run| Scene::of(run, self.look.topic, with_flow)).collect();
        let clock = super::time_shown(subject.plan().and_then(|plan| plan.clock), subject.time());
        let titles = match &subject.runs[..] {
            [(a, _), (b, _)] if subject.is_difference && subject.plan().is_some() => {
                vec![format!("{b}   less   {a}     {clock}")]
            }
            [_] => vec![clock],
            runs => runs.iter().map(|(name, _)| format!("{name}     {clock}")).collect(),
        };
        self.draw(sheet, &scenes, &titles, area);
    }

    /// Two scenes under one title are drawn as their difference.
    fn draw(&mut self, sheet: &mut Sheet, scenes: &[Scene], titles: &[String], area: Bounds) {
        let (look, unit) = (&self.look, self.look.unit());
        let floors: Vec<Arc<FloorScene>> = scenes.iter().filter_map(Scene::floor).cloned().collect();
        let less = floors.first().filter(|_| titles.len() < scenes.len()).map(|own| &**own);
        let ramp = floors.first().map(|first| Ramp::of(first, &look.theme, less.is_some()).with(look.palette));
        let areas = super::panes(area, titles.len(), look.bounds.map_or(point(2.0, 1.0), Bounds::size));
        let shown = scenes[scenes.len() - titles.len()..].iter().zip(titles).zip(&areas);
        for (((scene, title), area), pane) in shown.zip(&mut self.panes) {
            match (scene, &ramp) {
                (Scene::Floor(scene), Some(ramp)) => {
                    let view = match look.orbit {
                        Some(orbit) => pane.solid(sheet, (scene, less), (look, ramp, orbit), *area),
                        None => pane.floor(sheet, (scene, less), (look, ramp), *area),
                    };
                    self.last = Some((floors.clone(), ramp.clone(), view));
                }
                (Scene::Corridor(profile), _) => {
                    let below =
                        Bounds { min: area.min + point(0.0, if look.bare { 0.0 } else { 24.0 * unit }), ..*area };
                    super::corridor(sheet, profile, below, area.size().x > 900.0 * unit, &look.theme, unit);
                }
                (Scene::Floor(_), None) => {}
            }
            if !look.bare {
                let (size, inset) = if look.unit.is_some() {
                    (14.0, point(if look.has_axes { 48.0 } else { 10.0 }, 4.0))
                } else {
                    (20.0, point(14.0, 8.0))
                };
                let size = fitted_size(title, size * unit, area.size().x - 20.0 * unit);
                sheet.text(area.min + inset * unit, [0.0, 0.0], title, size, look.theme.text);
            }
        }
        if let [first, second] = areas[..] {
            sheet.line([second.min, first.max], unit, look.theme.faint);
        }
    }
}

impl Pane {
    /// Gives the view of the first storey.
    fn solid(
        &mut self,
        sheet: &mut Sheet,
        (scene, less): (&FloorScene, Option<&FloorScene>),
        (look, ramp, orbit): (&Look, &Ramp, Orbit),
        area: Bounds,
    ) -> View {
        let ([top, bottom, _], has_people) = (look.margins(area.size().y, look.unit()), look.tracers && less.is_none());
        let framed = look.bounds.filter(|own| Some(*own) != scene.floor.bounds());
        let lens = Lens::of(orbit, scene, framed, area, [top, bottom]);
        if has_people {
            self.tracers.follow(scene, scene.time);
            self.tracers.keep_apart(scene);
        }
        let showing = Showing {
            scene,
            less,
            ramp,
            theme: &look.theme,
            unit: look.unit(),
            people: has_people.then_some(&self.tracers),
            has_arrows: look.arrows || ramp.layer == Layer::Route,
            is_bare: look.bare,
            has_names: look.has_names,
            forward: look.storey.as_ref().and_then(|name| scene.plan.storey_named(name)),
            edited: None,
        };
        // Twice as many pixels each way smooth the edges that no line runs along.
        let density = if area.size().x * area.size().y < 5e6 { 2.0 } else { 1.0 };
        self.solid.shoot(&lens, density, showing).into_iter().for_each(|shot| sheet.clip(area, shot.sheet));
        lens.view(0)
    }

    /// Gives the view of the first storey.
    fn floor(
        &mut self,
        sheet: &mut Sheet,
        (scene, less): (&FloorScene, Option<&FloorScene>),
        (look, ramp): (&Look, &Ramp),
        area: Bounds,
    ) -> View {
        let (unit, bounds) = (look.unit(), look.bounds.unwrap_or(scene.bounds()));
        let [top, bottom, left] = look.margins(area.size().y, unit);
        let area = Bounds { min: area.min + point(left.min(area.size().x / 2.0).round(), 0.0), ..area };
        let shown: Vec<usize> = match &look.storey {
            Some(name) => vec![scene.plan.storey_named(name).unwrap_or(0)],
            None => scene.plan.lowest_first().into_iter().rev().collect(),
        };
        let mut views = storeys::views(area, shown.len(), bounds, [top, bottom], unit);
        if look.has_axes {
            for view in &mut views {
                let frame = view.pixels(bounds).grown(3.0 * unit);
                *view = View { area: frame, center: view.place(frame.center()), ..*view };
            }
        }
        let sites: Vec<Site> =
            shown.into_iter().zip(&views).map(|(storey, view)| Site { scene, storey, view }).collect();
        if look.tracers && less.is_none() {
            self.tracers.follow(scene, scene.time);
        }
        let is_current = |(plan, floor, size): &(_, _, Point)| {
            Arc::ptr_eq(plan, &scene.plan) && Arc::ptr_eq(floor, &scene.floor) && *size == area.size()
        };
        if !self.drawn_from.as_ref().is_some_and(is_current) {
            self.drawn_from = Some((scene.plan.clone(), scene.floor.clone(), area.size()));
            let building =
                |site: &Site| super::building(ground(*site, look), &look.theme, site.view, [1.0, unit]).map(Arc::new);
            self.buildings =
                sites.iter().map(|site| Some(site).filter(|_| !look.is_vector).and_then(building)).collect();
        }
        for (site, building) in sites.iter().zip(&self.buildings) {
            sheet.clip(site.view.area, self.storey((*site, less), building.clone(), (look, ramp)));
            if look.has_axes {
                axes(sheet, site.view, look);
            }
        }
        views[0]
    }

    fn storey(
        &self,
        (site, less): (Site, Option<&FloorScene>),
        building: Option<Arc<Pixmap>>,
        (look, ramp): (&Look, &Ramp),
    ) -> Sheet {
        let (Look { theme, bare, .. }, unit, area) = (look, look.unit(), site.view.area);
        let mut sheet = Sheet::default();
        sheet.rect(area.min, area.max, theme.floor);
        sheet.0.extend(super::heat(site, less, ramp, theme, 1.5));
        if less.is_none() {
            self.tracers.draw(&mut sheet, site, theme, unit);
            if look.arrows || ramp.layer == Layer::Route {
                super::arrows(&mut sheet, site, theme, unit);
            }
            if !bare {
                super::spreaders(&mut sheet, site, theme, unit);
            }
        }
        match building {
            Some(pixels) => sheet.image(area, pixels, false),
            None => sheet.0.extend(building_marks(ground(site, look), theme, site.view, unit)),
        }
        super::connectors(&mut sheet, site, ramp, theme, unit);
        if !bare && look.has_names {
            super::names(&mut sheet, site, false, theme, unit);
        } else if !bare {
            storeys::storey_name(&mut sheet, site, false, theme, unit);
        }
        for (number, (_, at)) in (1..).zip(&look.pins).filter(|(_, (storey, _))| *storey == site.storey) {
            let center = site.view.pixel(*at);
            sheet.disc(center, 10.5 * unit, theme.floor);
            sheet.disc(center, 9.0 * unit, theme.accent);
            sheet.text(center, [0.5, 0.5], format!("{number}"), 13.0 * unit, theme.floor);
        }
        sheet
    }
}

fn ground<'a>(site: Site<'a>, look: &'a Look) -> Ground<'a> {
    Ground { backdrop: look.backdrop.as_ref(), has_scaffolding: look.has_names, ..site.ground() }
}

fn axes(sheet: &mut Sheet, view: &View, look: &Look) {
    let (Look { theme, .. }, unit, frame) = (look, look.unit(), view.area);
    (0..2).for_each(|axis| Axes::round(frame, view.visible()).ticks(sheet, (axis, ""), theme, unit));
    sheet.line(Vec::from_iter(frame.corners().into_iter().chain([frame.min])), 0.8 * unit, theme.faint);
    sheet.text(point(frame.center().x, frame.max.y + 20.0 * unit), [0.5, 0.0], "x (m)", 12.0 * unit, theme.text);
    sheet.text(frame.min - point(3.0, 7.0) * unit, [1.0, 1.0], "y (m)", 12.0 * unit, theme.text);
}
