//! Draws a run, or two that are compared, moment after moment.

use std::io;
use std::sync::Arc;

use tiny_skia::Pixmap;

use super::storeys;
use super::{FloorScene, Ground, Layer, Ramp, Scene, Sheet, Site, Theme, Tracers, View, raster};
use crate::floor::Floor;
use crate::runner::Simulation;
use crate::scenario::{Bounds, Plan, Point, point};

#[derive(Clone, Debug)]
pub struct Look {
    /// Width and height of the whole picture, in pixels.
    pub size: [u32; 2],
    /// Pixels to a unit of text size. Omitted, it suits a screen.
    pub unit: Option<f64>,
    pub layer: Layer,
    pub theme: Theme,
    pub arrows: bool,
    pub tracers: bool,
    /// Without the legend, the scale bar, names and the time.
    pub bare: bool,
    /// The part of the plan to show; otherwise all of it.
    pub bounds: Option<Bounds>,
    /// The one to show; otherwise all of them, side by side or stacked.
    pub storey: Option<String>,
    pub stacked: bool,
    pub backdrop: Option<Arc<Pixmap>>,
    /// Places to number from 1, each with its storey.
    pub pins: Vec<(usize, Point)>,
}

impl Look {
    fn size_and_unit(&self) -> (Point, f64) {
        let size = point(self.size[0].into(), self.size[1].into());
        (size, self.unit.unwrap_or((size.x / 1000.0).min(size.y / 500.0).max(0.75)))
    }

    /// The density over the whole plan, with a legend.
    pub fn plain(size: [u32; 2], theme: Theme) -> Self {
        Self {
            size,
            unit: None,
            layer: Layer::Density,
            theme,
            arrows: false,
            tracers: false,
            bare: false,
            bounds: None,
            storey: None,
            stacked: false,
            backdrop: None,
            pins: Vec::new(),
        }
    }
}

/// What is pictured: one run, or two with their titles.
#[derive(Clone, Debug)]
pub struct Subject {
    pub runs: Vec<(String, Simulation)>,
    /// Whether two runs make one picture, of the second less the first.
    pub is_difference: bool,
}

impl From<Simulation> for Subject {
    fn from(simulation: Simulation) -> Self {
        Self { runs: vec![(String::new(), simulation)], is_difference: false }
    }
}

impl Subject {
    fn simulations(&self) -> impl Iterator<Item = &Simulation> {
        self.runs.iter().map(|(_, simulation)| simulation)
    }

    pub fn time(&self) -> f64 {
        self.simulations().fold(0.0, |time, simulation| simulation.time().max(time))
    }

    pub fn has_ended(&self) -> bool {
        self.simulations().all(|simulation| simulation.outcome().is_some())
    }

    pub fn run_until(&mut self, time: f64) {
        self.runs.iter_mut().for_each(|(_, simulation)| simulation.run_until(time));
    }

    /// The box round the floors. A corridor has none.
    pub fn bounds(&self) -> Option<Bounds> {
        self.simulations().filter_map(|simulation| simulation.plan_run()?.floor().bounds()).reduce(Bounds::union)
    }
}

pub struct Camera {
    look: Look,
    panes: [Pane; 2],
}

#[derive(Default)]
struct Pane {
    tracers: Tracers,
    /// What the buildings were drawn from, and one for each storey that is shown.
    drawn_from: Option<(Arc<Plan>, Arc<Floor>)>,
    buildings: Vec<Option<Arc<Pixmap>>>,
}

fn blank(size: Point) -> io::Result<Pixmap> {
    Pixmap::new(size.x as u32, size.y as u32).ok_or_else(|| io::Error::other("the picture has no size"))
}

impl Camera {
    pub fn new(look: Look) -> Self {
        Self { look, panes: Default::default() }
    }

    pub fn shoot(&mut self, subject: &Subject) -> io::Result<Pixmap> {
        self.look.bounds = self.look.bounds.or(subject.bounds());
        let (size, unit) = self.look.size_and_unit();
        let with_flow = self.look.arrows || self.look.tracers;
        let scenes: Vec<Scene> = subject.simulations().map(|run| Scene::of(run, self.look.layer, with_flow)).collect();
        let start = scenes.first().and_then(Scene::floor).and_then(|scene| scene.plan.clock);
        let clock = super::time_shown(start, subject.time());
        if let (true, [Scene::Floor(less), scene]) = (subject.is_difference, &scenes[..]) {
            let title = format!("{}   less   {}     {clock}", subject.runs[1].0, subject.runs[0].0);
            return self.pane(0, (scene, Some(less)), &title, size, unit);
        }
        let shape = self.look.bounds.map_or(point(2.0, 1.0), Bounds::size);
        let areas = super::panes(Bounds::between(Point::default(), size), scenes.len(), shape);
        if let [_] = areas[..] {
            return self.pane(0, (&scenes[0], None), &clock, size, unit);
        }
        let mut pixels = blank(size)?;
        for (index, (area, (name, _))) in areas.iter().zip(&subject.runs).enumerate() {
            let title = format!("{name}     {clock}");
            let pane = self.pane(index, (&scenes[index], None), &title, area.size(), 0.8 * unit)?;
            let Point { x, y } = area.min;
            pixels.draw_pixmap(x as i32, y as i32, pane.as_ref(), &Default::default(), Default::default(), None);
        }
        let mut seam = Sheet::default();
        seam.line([areas[1].min, areas[0].max], unit, self.look.theme.faint);
        raster::draw(&seam, &mut pixels);
        Ok(pixels)
    }

    /// Of a scene that need be no moment of a run.
    pub fn shoot_scene(&mut self, scene: &Scene, title: &str) -> io::Result<Pixmap> {
        let (size, unit) = self.look.size_and_unit();
        self.pane(0, (scene, None), title, size, unit)
    }

    /// `less` is the scene to take away.
    fn pane(
        &mut self,
        index: usize,
        (scene, less): (&Scene, Option<&FloorScene>),
        title: &str,
        size: Point,
        unit: f64,
    ) -> io::Result<Pixmap> {
        let Look { theme, bare, .. } = self.look;
        let mut pixels = blank(size)?;
        let area = Bounds::between(Point::default(), size);
        let mut sheet = Sheet::default();
        match scene {
            Scene::Floor(scene) => self.panes[index].floor(&mut sheet, (scene, less), &self.look, area, unit),
            Scene::Corridor(profile) => {
                sheet.rect(area.min, area.max, if theme.is_dark { theme.outside } else { theme.floor });
                let below_clock = Bounds { min: point(0.0, if bare { 0.0 } else { 30.0 * unit }), ..area };
                super::corridor(&mut sheet, profile, below_clock, size.x > 900.0 * unit, &theme, unit);
            }
        }
        if !bare {
            sheet.text(point(14.0, 10.0) * unit, [0.0, 0.0], title, 20.0 * unit, theme.text);
        }
        raster::draw(&sheet, &mut pixels);
        Ok(pixels)
    }
}

impl Pane {
    fn floor(
        &mut self,
        sheet: &mut Sheet,
        (scene, less): (&FloorScene, Option<&FloorScene>),
        look: &Look,
        area: Bounds,
        unit: f64,
    ) {
        let Look { theme, bare, .. } = look;
        let margins = if *bare { [0.04 * area.max.y; 2] } else { [40.0 * unit, 24.0 * unit] };
        let strip = if *bare { 0.0 } else { (super::LEGEND_STRIP * unit).min(area.max.y / 2.0).round() };
        let (whole, area) = (area, Bounds { max: area.max - point(0.0, strip), ..area });
        let shown: Vec<usize> = match &look.storey {
            Some(name) => vec![scene.plan.storey_named(name).unwrap_or(0)],
            None => scene.plan.lowest_first().into_iter().rev().collect(),
        };
        let views =
            storeys::views(area, (shown.len(), look.stacked), look.bounds.unwrap_or(scene.bounds()), margins, unit);
        let sites: Vec<Site> =
            shown.into_iter().zip(&views).map(|(storey, view)| Site { scene, storey, view }).collect();
        let ramp = Ramp::of(scene, theme, less.is_some());
        if look.tracers && less.is_none() {
            self.tracers.follow(scene, scene.time);
        }
        let is_current = |(plan, floor): &(_, _)| Arc::ptr_eq(plan, &scene.plan) && Arc::ptr_eq(floor, &scene.floor);
        if !self.drawn_from.as_ref().is_some_and(is_current) {
            self.drawn_from = Some((scene.plan.clone(), scene.floor.clone()));
            let building = |site: &Site| {
                let ground = Ground { backdrop: look.backdrop.as_deref(), ..site.ground() };
                super::building(ground, theme, site.view, [1.0, unit]).map(Arc::new)
            };
            self.buildings = sites.iter().map(building).collect();
        }
        sheet.rect(whole.min, whole.max, theme.outside);
        for (site, building) in sites.iter().zip(&self.buildings) {
            let pixels = self.storey((*site, less), building.clone(), (look, &ramp), unit);
            pixels.into_iter().for_each(|pixels| sheet.image(site.view.area, Arc::new(pixels), false));
        }
        storeys::risers(sheet, &sites, theme, unit);
        if !bare {
            let view = View { area: whole, ..views[0] };
            super::legend(sheet, &ramp, theme, &view, unit);
            super::scale_bar(sheet, theme, &view, unit);
            if less.is_none() && !scene.spreaders.is_empty() {
                super::spreader_key(sheet, scene.layer, theme, &view, unit);
            }
        }
    }

    /// It has pixels of its own, so that nothing reaches into another storey's.
    fn storey(
        &self,
        (site, less): (Site, Option<&FloorScene>),
        building: Option<Arc<Pixmap>>,
        (look, ramp): (&Look, &Ramp),
        unit: f64,
    ) -> Option<Pixmap> {
        let Look { theme, bare, .. } = look;
        let area = Bounds::between(Point::default(), site.view.area.size());
        let site = Site { view: &View { area, ..*site.view }, ..site };
        let (mut sheet, mut pixels) = (Sheet::default(), blank(area.max).ok()?);
        sheet.rect(area.min, area.max, theme.floor);
        sheet.0.extend(super::heat(site, less, ramp, theme, 1.5));
        if less.is_none() {
            self.tracers.draw(&mut sheet, site, theme, unit);
            if look.arrows {
                super::arrows(&mut sheet, site, theme, unit);
            }
            if !bare {
                super::spreaders(&mut sheet, site, theme, unit);
            }
        }
        sheet.image(area, building?, false);
        super::connectors(&mut sheet, site, ramp, theme, unit);
        if !bare {
            super::names(&mut sheet, site, false, theme, unit);
        }
        for (number, (_, at)) in (1..).zip(&look.pins).filter(|(_, (storey, _))| *storey == site.storey) {
            let center = site.view.pixel(*at);
            sheet.disc(center, 10.5 * unit, theme.floor);
            sheet.disc(center, 9.0 * unit, theme.accent);
            sheet.text(center, [0.5, 0.5], format!("{number}"), 13.0 * unit, theme.floor);
        }
        raster::draw(&sheet, &mut pixels);
        Some(pixels)
    }
}
