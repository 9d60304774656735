//! Draws a run, or two that are compared, moment after moment.

use std::io;
use std::sync::Arc;

use tiny_skia::Pixmap;

use super::{FloorScene, Layer, Mark, Ramp, Scene, Sheet, Theme, Tracers, View, raster};
use crate::floor::Floor;
use crate::scenario::{Bounds, Plan, Point, point};
use crate::simulation::Simulation;

#[derive(Clone, Debug)]
pub struct Look {
    /// Width and height of the whole picture, in pixels.
    pub size: [u32; 2],
    pub layer: Layer,
    pub theme: Theme,
    pub arrows: bool,
    pub tracers: bool,
    /// Without the legend, the scale bar, names and the time.
    pub bare: bool,
    /// The part of the plan to show; otherwise all of it.
    pub bounds: Option<Bounds>,
    pub backdrop: Option<Arc<Pixmap>>,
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
        self.simulations().filter_map(|simulation| simulation.plan_run()?.floor.outline.bounds).reduce(Bounds::union)
    }
}

pub struct Camera {
    look: Look,
    panes: [Pane; 2],
}

#[derive(Default)]
struct Pane {
    tracers: Tracers,
    building: Option<(Arc<Plan>, Arc<Floor>, Mark)>,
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
        let size = point(self.look.size[0].into(), self.look.size[1].into());
        let unit = (size.x / 1000.0).min(size.y / 500.0).max(0.75);
        let with_flow = self.look.arrows || self.look.tracers;
        let scenes: Vec<Scene> = subject.simulations().map(|run| Scene::of(run, self.look.layer, with_flow)).collect();
        let clock = super::clock(subject.time());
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
        let view = View::fitting(area, look.bounds.unwrap_or(scene.bounds()), margins);
        let ramp = Ramp::of(scene, theme, less.is_some());
        let has_spreaders = !bare && less.is_none() && !scene.spreaders.is_empty();
        sheet.rect(area.min, area.max, theme.floor);
        sheet.0.extend(super::heat(scene, less, &ramp, theme, &view, 1.5));
        if look.tracers && less.is_none() {
            self.tracers.follow(scene, scene.time);
            self.tracers.draw(sheet, scene, theme, &view, unit);
        }
        if look.arrows && less.is_none() {
            super::arrows(sheet, scene, theme, &view, unit);
        }
        if has_spreaders {
            super::spreaders(sheet, scene, theme, &view, unit);
        }
        let is_current =
            |(plan, floor, _): &(_, _, Mark)| Arc::ptr_eq(plan, &scene.plan) && Arc::ptr_eq(floor, &scene.floor);
        if !self.building.as_ref().is_some_and(is_current) {
            let backdrop = look.backdrop.as_deref();
            let pixels = super::building(&scene.plan, &scene.floor.outline, backdrop, theme, &view, [1.0, unit]);
            self.building = pixels.map(|pixels| {
                (scene.plan.clone(), scene.floor.clone(), Mark::Image { area, pixels: Arc::new(pixels), smooth: false })
            });
        }
        sheet.0.extend(self.building.iter().map(|(.., mark)| mark.clone()));
        if !bare {
            super::names(sheet, &scene.plan, &scene.floor, theme, &view, unit);
            sheet.rect(point(0.0, area.max.y), whole.max, theme.outside);
            let view = View { area: whole, ..view };
            super::legend(sheet, &ramp, theme, &view, unit);
            super::scale_bar(sheet, theme, &view, unit);
            if has_spreaders {
                super::spreader_key(sheet, scene.layer, theme, &view, unit);
            }
        }
    }
}
