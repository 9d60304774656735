//! A pane's two textures, each drawn again only when what it shows has changed.
//!
//! The building takes long to draw on a large screen. While the camera moves, the last one is moved with it, and a
//! coarse one with a margin is drawn in the background. A sharp one follows when the camera rests.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use tiny_skia::Pixmap;

use crate::app::job::{Crew, Job};
use crate::picture::{self, FloorScene, Ground, Mark, Ramp, Sheet, Site, Theme, View};
use crate::scenario::{Bounds, Plan, point};

/// How long the camera must be still to count as at rest.
const REST: Duration = Duration::from_millis(120);
/// The pixels of a building that is drawn while the camera moves, and its margin as a share of the pane.
const COARSE_PIXELS: f64 = 2e6;
const MARGIN: f64 = 0.3;
/// The most texels along the heatmap's diagonal. It is smooth, so more would not show.
const HEAT_TEXELS: f64 = 900.0;

/// All that the building is drawn from, except the view.
#[derive(Clone)]
pub struct Subject {
    pub scene: Arc<FloorScene>,
    pub storey: usize,
    /// The storey that shows faintly under it.
    pub below: Option<usize>,
    pub above: Option<usize>,
    pub backdrop: Option<Arc<Pixmap>>,
    pub has_underlay: bool,
    pub has_scaffolding: bool,
    pub theme: Theme,
    /// Pixels to a point, and what lines are scaled by.
    pub density: f64,
    pub unit: f64,
}

impl Subject {
    fn looks_like(&self, other: &Self) -> bool {
        let drawn = |plan: &'_ Plan| {
            let sources: Vec<_> = plan
                .groups
                .iter()
                .flat_map(|group| &group.sources)
                .map(|source| (source.shape.clone(), source.storey.clone()))
                .collect();
            (
                plan.exits.clone(),
                plan.stops.clone(),
                plan.areas.clone(),
                sources,
                plan.entrances().to_vec(),
                plan.backdrop.clone(),
                plan.underlays.len(),
            )
        };
        let [own, others] = [&self.scene, &other.scene];
        Arc::ptr_eq(&own.floor, &others.floor)
            && self.backdrop.as_ref().map(Arc::as_ptr) == other.backdrop.as_ref().map(Arc::as_ptr)
            && (self.storey, self.below, self.above) == (other.storey, other.below, other.above)
            && (self.has_underlay, self.has_scaffolding) == (other.has_underlay, other.has_scaffolding)
            && (self.theme, self.density, self.unit) == (other.theme, other.density, other.unit)
            && (Arc::ptr_eq(&own.plan, &others.plan) || drawn(&own.plan) == drawn(&others.plan))
    }

    fn draw(self, view: View, density: f64) -> Option<Building> {
        let ground = Ground {
            below: self.below.map(|below| &*self.scene.floor.decks[below].outline),
            above: self.above.map(|above| &*self.scene.floor.decks[above].outline),
            backdrop: self.backdrop.as_ref(),
            has_underlay: self.has_underlay,
            has_scaffolding: self.has_scaffolding,
            ..Site { scene: &self.scene, storey: self.storey, view: &view }.ground()
        };
        let pixels = picture::building(ground, &self.theme, &view, [density, self.unit])?;
        Some(Building { subject: self, view, pixels: Arc::new(pixels) })
    }
}

struct Building {
    subject: Subject,
    view: View,
    pixels: Arc<Pixmap>,
}

impl Building {
    fn area_in(&self, view: &View) -> Bounds {
        let [min, max] = [self.view.area.min, self.view.area.max].map(|corner| view.pixel(self.view.place(corner)));
        if self.view == *view { view.area } else { Bounds { min, max } }
    }

    /// Whether it will do for a little longer while the camera moves.
    fn serves(&self, view: &View) -> bool {
        let spare = view.area.size().x.min(view.area.size().y) * MARGIN / 2.0;
        let covered = self.area_in(view);
        view.area.grown(spare).corners().into_iter().all(|corner| covered.contains(corner))
            && view.scale < 1.3 * self.view.scale
    }
}

struct Heat {
    scenes: Vec<Arc<FloorScene>>,
    look: (usize, View, Theme),
    mark: Option<Mark>,
}

#[derive(Default)]
pub struct Pictures {
    heat: Option<Heat>,
    building: Option<Building>,
    painter: Option<Job<Building>>,
    /// The last frame's view, and since when it has been so.
    rested: Option<(View, Instant)>,
}

impl Pictures {
    /// `scenes` holds the pane's scene, and for a difference the one to take away from it.
    pub fn heat(&mut self, site: Site, scenes: &[Arc<FloorScene>], ramp: &Ramp, theme: &Theme) -> Option<Mark> {
        let (view, look) = (site.view, (site.storey, *site.view, *theme));
        self.heat.take_if(|heat| {
            heat.look != look || !heat.scenes.iter().map(Arc::as_ptr).eq(scenes.iter().map(Arc::as_ptr))
        });
        let draw = || {
            let coarseness = (view.area.size().length() / HEAT_TEXELS).max(2.0);
            let mark = picture::heat(site, scenes.get(1).map(|less| &**less), ramp, theme, coarseness);
            Heat { scenes: scenes.to_vec(), look, mark }
        };
        self.heat.get_or_insert_with(draw).mark.clone()
    }

    pub fn building(&mut self, sheet: &mut Sheet, subject: Subject, view: &View) {
        let outside = subject.theme.outside;
        self.catch_up(subject, view);
        let Some(building) = &self.building else { return };
        let area = building.area_in(view);
        let Bounds { min, max } = view.area.union(area);
        let uncovered = [
            (min, point(max.x, area.min.y)),
            (point(min.x, area.max.y), max),
            (min, point(area.min.x, max.y)),
            (point(area.max.x, min.y), max),
        ];
        uncovered.into_iter().for_each(|(from, to)| sheet.rect(from, to, outside));
        sheet.image(area, building.pixels.clone(), true);
    }

    fn catch_up(&mut self, subject: Subject, view: &View) {
        if let Some(finished) = self.painter.as_mut().and_then(|painter| painter.news().pop()) {
            self.building = Some(finished);
        }
        self.painter.take_if(|painter| painter.is_done);
        self.rested.take_if(|(last, _)| last != view);
        let is_at_rest = self.rested.get_or_insert_with(|| (*view, Instant::now())).1.elapsed() > REST;
        let density = subject.density;
        let wanted = match &self.building {
            Some(building) if building.subject.looks_like(&subject) => match building.view == *view {
                true => None,
                false if is_at_rest => Some((*view, density)),
                false => {
                    let area = view.area.grown(view.area.size().x.min(view.area.size().y) * MARGIN);
                    let coarse = (COARSE_PIXELS / (area.size().x * area.size().y)).sqrt().min(density);
                    Some((View { area, ..*view }, coarse)).filter(|_| !building.serves(view))
                }
            },
            // What is being drawn must show in this very frame.
            _ => {
                self.painter = None;
                self.building = subject.draw(*view, density);
                return;
            }
        };
        if let Some((view, density)) = wanted.filter(|_| self.painter.is_none()) {
            let paint = move |job: &crate::app::job::Outbox<Building>| {
                subject.draw(view, density).into_iter().for_each(|building| job.send(building))
            };
            self.painter = Some(Job::start(Crew::Urgent, paint));
        }
    }

    /// Whether the building is as sharp as it will get.
    pub fn is_settled(&self) -> bool {
        self.building.as_ref().zip(self.rested).is_none_or(|(building, (view, _))| building.view == view)
    }
}
