//! The plan in the middle of the window: its panes, their one camera, and what is drawn in them.

use std::path::PathBuf;
use std::sync::Arc;

use tiny_skia::Pixmap;

use super::egui::{self, Event, PointerButton, Rect, Sense, Ui};
use super::paint::{self, Textures};
use super::solver::Watch;
use super::studio::Studio;
use crate::picture::{self, FloorScene, Layer, Mark, Ramp, Scene, Sheet, Theme, Tracers, View};
use crate::scenario::{Bounds, Content, Plan, Point, point};

/// Pixels to the metre.
const SCALES: [f64; 2] = [0.005, 2000.0];

#[derive(Default)]
pub struct Canvas {
    pub layer: Layer,
    pub arrows: bool,
    pub tracers: bool,
    pub difference: bool,
    /// Where the user has put the camera. Until then it shows `framed`, or else the whole plan.
    camera: Option<(Point, f64)>,
    /// The pane's size when a tool stilled the camera. What was in view then stays so as panels come and go.
    held_in: Option<Point>,
    framed: Option<Bounds>,
    /// One for each pane, as last drawn.
    pub views: Vec<View>,
    /// The pane and the place under the pointer.
    pub pointer: Option<(usize, Point)>,
    panes: [Pictures; 2],
    pub backdrop: Option<(PathBuf, Option<Arc<Pixmap>>)>,
    pub textures: Textures,
}

/// A pane's textures.
#[derive(Default)]
struct Pictures {
    heat: Option<Drawn>,
    building: Option<Drawn>,
    tracers: Tracers,
}

/// A texture, with all that it was made of.
struct Drawn {
    scenes: Vec<Arc<FloorScene>>,
    look: (View, Theme, [f64; 2]),
    mark: Option<Mark>,
}

impl Canvas {
    pub fn fit(&mut self, bounds: Option<Bounds>) {
        (self.camera, self.held_in, self.framed) = (None, None, bounds);
    }

    /// Keeps the camera still from now on, as it must be under a tool.
    pub fn hold(&mut self) {
        if let (None, Some(view)) = (self.camera, self.views.first()) {
            (self.camera, self.held_in) =
                (Some((view.center, view.scale)), Some(view.area.size()).filter(|size| size.x * size.y > 0.0));
        }
    }

    fn view_in(&self, area: Bounds) -> Option<View> {
        let ((center, scale), size) = (self.camera?, area.size());
        let growth = self.held_in.map_or(1.0, |held| (size.x / held.x).min(size.y / held.y));
        Some(View { area, center, scale: (scale * growth).clamp(SCALES[0], SCALES[1]) })
    }

    /// Where the picture that is to be traced lies, as long as there is no floor.
    fn bare_picture(&self, scene: &FloorScene) -> Option<Bounds> {
        let placing = scene.plan.backdrop.as_ref().filter(|_| scene.floor.outline.bounds.is_none())?;
        let pixels = self.backdrop.as_ref()?.1.as_ref()?;
        let size = point(pixels.width().into(), pixels.height().into()) * placing.metres_per_pixel;
        Some(Bounds::between(placing.at, placing.at + size))
    }

    fn aim(&mut self, center: Point, scale: f64) {
        (self.camera, self.held_in) = (Some((center, scale)), None);
    }

    pub fn watch(&self) -> Watch {
        Watch { layer: self.layer, with_flow: self.arrows || self.tracers, probe: self.pointer.map(|(_, at)| at) }
    }

    /// The part of the plan that is shown, if it is not the whole.
    pub fn shown(&self) -> Option<Bounds> {
        self.camera.and(self.views.first()).map(View::visible).or(self.framed)
    }

    fn pan_and_zoom(&mut self, ui: &Ui, response: &egui::Response, view: View) {
        let is_dragged =
            [PointerButton::Middle, PointerButton::Secondary].into_iter().any(|button| response.dragged_by(button));
        if is_dragged {
            let by = response.drag_delta();
            self.aim(view.center + point((-by.x).into(), by.y.into()) * (1.0 / view.scale), view.scale);
        }
        let factor =
            ui.input(|input| f64::from(input.zoom_delta()) * f64::from(input.smooth_scroll_delta.y / 260.0).exp());
        if let Some(at) = response.hover_pos().filter(|_| factor != 1.0).map(|at| view.place(paint::pixel(at))) {
            let scale = (view.scale * factor).clamp(SCALES[0], SCALES[1]);
            self.aim(at + (view.center - at) * (view.scale / scale), scale);
        }
    }
}

/// Two panes lie side by side or one above the other, whichever shows the plan larger.
fn split(whole: Rect, count: usize, shape: Point) -> Vec<Rect> {
    let size = paint::area(whole).size();
    let scale = |columns: f64, rows: f64| (size.x / columns / shape.x).min(size.y / rows / shape.y);
    match count {
        2 if scale(2.0, 1.0) >= scale(1.0, 2.0) => <[Rect; 2]>::from(whole.split_left_right_at_fraction(0.5)).into(),
        2 => <[Rect; 2]>::from(whole.split_top_bottom_at_fraction(0.5)).into(),
        _ => vec![whole],
    }
}

fn looks_alike(a: &FloorScene, b: &FloorScene) -> bool {
    let drawn = |plan: &'_ Plan| {
        (plan.exits.clone(), plan.stops.clone(), plan.areas.clone(), plan.groups.clone(), plan.backdrop.clone())
    };
    Arc::ptr_eq(&a.floor, &b.floor) && (Arc::ptr_eq(&a.plan, &b.plan) || drawn(&a.plan) == drawn(&b.plan))
}

impl Studio {
    /// What legends, names and lines are scaled by.
    pub(super) fn unit(&self) -> f64 {
        if self.is_presenting { 1.5 } else { 1.0 }
    }

    pub(super) fn canvas(&mut self, ui: &mut Ui) {
        let (whole, scenes) =
            (ui.max_rect(), self.report.panes.iter().map(|pane| pane.scene.clone()).collect::<Vec<_>>());
        let floors: Vec<Arc<FloorScene>> = scenes.iter().filter_map(Scene::floor).cloned().collect();
        let bare_picture = floors.first().and_then(|scene| self.canvas.bare_picture(scene));
        let bounds =
            self.canvas.framed.or(bare_picture).or(floors.iter().map(|scene| scene.bounds()).reduce(Bounds::union));
        let is_difference = self.canvas.difference && floors.len() == 2;
        // Two panes share one legend, in a strip below them.
        let strip = if floors.len() == 2 && !is_difference { 78.0 * self.unit() as f32 } else { 0.0 };
        let rects = split(
            whole.with_max_y(whole.max.y - strip),
            if is_difference { 1 } else { scenes.len() },
            bounds.map_or(point(2.0, 1.0), Bounds::size),
        );
        let margins = if self.tour.is_some() {
            [70.0, 230.0]
        } else if rects.len() > 1 {
            [30.0, 16.0]
        } else {
            [56.0 * self.unit(), 80.0 * self.unit()]
        };
        let view_in = |rect: &Rect| {
            let area = paint::area(*rect);
            self.canvas.view_in(area).or_else(|| Some(View::fitting(area, bounds?, margins)))
        };
        self.canvas.views = rects.iter().filter(|_| !floors.is_empty()).filter_map(view_in).collect();
        self.canvas.pointer = None;
        self.load_backdrop();
        for (pane, view) in self.canvas.views.clone().into_iter().enumerate() {
            let response = ui.interact(rects[pane], ui.id().with(pane), Sense::CLICK | Sense::DRAG);
            self.canvas.pan_and_zoom(ui, &response, view);
            self.canvas.pointer =
                self.canvas.pointer.or(response.hover_pos().map(|at| (pane, view.place(paint::pixel(at)))));
        }
        if self.dialog.is_none() && matches!(self.draft, Content::Plan(_)) {
            let events: Vec<Event> = ui.input(|input| input.events.clone());
            events.iter().for_each(|event| self.use_tool(ui.ctx(), event));
        }
        if scenes.is_empty() || strip > 0.0 {
            ui.painter().rect_filled(whole, 0.0, paint::color(self.theme.outside));
        }
        for (pane, (rect, scene)) in rects.iter().zip(&scenes).enumerate() {
            let mut sheet = Sheet::default();
            match scene {
                Scene::Floor(_) => {
                    let shown = if is_difference {
                        vec![floors[1].clone(), floors[0].clone()]
                    } else {
                        vec![floors[pane].clone()]
                    };
                    self.draw_floor(&mut sheet, pane, shown, f64::from(ui.pixels_per_point()));
                }
                Scene::Corridor(profile) => {
                    let area = paint::area(*rect);
                    sheet.rect(
                        area.min,
                        area.max,
                        if self.theme.is_dark { self.theme.outside } else { self.theme.floor },
                    );
                    let below_title = Bounds { min: area.min + point(6.0, 48.0 * self.unit()), ..area };
                    picture::corridor(&mut sheet, profile, below_title, rect.width() > 640.0, &self.theme, self.unit());
                }
            }
            self.canvas.textures.paint(&ui.painter_at(*rect), sheet);
        }
        if let [first, second] = rects[..] {
            let seam = first.intersect(second);
            ui.painter().line_segment([seam.min, seam.max], egui::Stroke::new(1.5, paint::color(self.theme.faint)));
        }
        if let Some(view) = self.canvas.views.first().map(|view| View { area: paint::area(whole), ..*view }) {
            let mut sheet = Sheet::default();
            picture::scale_bar(&mut sheet, &self.theme, &view, self.unit());
            if floors.iter().any(|scene| !scene.plan.groups.is_empty()) {
                picture::legend(
                    &mut sheet,
                    &self.ramp(is_difference),
                    &self.theme,
                    &view,
                    self.unit().min(view.area.size().x / 440.0),
                );
            }
            self.canvas.textures.paint(&ui.painter_at(whole), sheet);
        }
        self.remarks(ui, &rects);
    }

    /// `scenes` holds the pane's scene, and for a difference the one to take away from it.
    fn draw_floor(&mut self, sheet: &mut Sheet, pane: usize, scenes: Vec<Arc<FloorScene>>, density: f64) {
        let (scene, view, theme, unit) = (scenes[0].clone(), self.canvas.views[pane], self.theme, self.unit());

        let ramp = self.ramp(scenes.len() > 1);
        let pictures = &mut self.canvas.panes[pane];
        let look = (view, theme, [density, unit]);
        let is_same = |drawn: &Drawn| drawn.scenes.iter().map(Arc::as_ptr).eq(scenes.iter().map(Arc::as_ptr));
        if !pictures.heat.as_ref().is_some_and(|drawn| drawn.look == look && is_same(drawn)) {
            let mark = picture::heat(&scene, scenes.get(1).map(|less| &**less), &ramp, &theme, &view, 2.0);
            pictures.heat = Some(Drawn { scenes, look, mark });
        }
        if !pictures.building.as_ref().is_some_and(|drawn| drawn.look == look && looks_alike(&drawn.scenes[0], &scene))
        {
            let backdrop = self.canvas.backdrop.as_ref().and_then(|(_, picture)| picture.as_deref());
            let pixels = picture::building(&scene.plan, &scene.floor.outline, backdrop, &theme, &view, look.2);
            let mark = pixels.map(|pixels| Mark::Image { area: view.area, pixels: Arc::new(pixels), smooth: false });
            pictures.building = Some(Drawn { scenes: vec![scene.clone()], look, mark });
        }
        sheet.0.extend(pictures.heat.iter().filter_map(|drawn| drawn.mark.clone()));
        if self.canvas.tracers && scene.flow.is_some() {
            pictures.tracers.follow(&scene, self.playback.smooth_time);
            pictures.tracers.draw(sheet, &theme, &view, unit);
        }
        if self.canvas.arrows {
            picture::arrows(sheet, &scene, &theme, &view, unit);
        }
        sheet.0.extend(pictures.building.iter().filter_map(|drawn| drawn.mark.clone()));
        picture::names(sheet, &scene.plan, &scene.floor, &theme, &view, unit);
        self.mark_problems(sheet, pane, &scene);
        self.draw_tool(sheet, pane);
    }

    /// Both panes have the first one's scale of colours.
    fn ramp(&self, is_difference: bool) -> Ramp {
        match self.report.panes.first().map(|pane| &pane.scene) {
            Some(Scene::Floor(scene)) if is_difference => Ramp::difference(scene.layer, &self.theme),
            Some(Scene::Floor(scene)) => Ramp::new(scene.layer, &self.theme, scene.plan.model.max_density),
            _ => Ramp::new(Layer::Density, &self.theme, 1.0),
        }
    }

    fn load_backdrop(&mut self) {
        let Content::Plan(Plan { backdrop: Some(backdrop), .. }) = &self.draft else {
            return self.canvas.backdrop = None;
        };
        let path = self.folder().join(&backdrop.path);
        if self.canvas.backdrop.as_ref().is_none_or(|(loaded, _)| *loaded != path) {
            let picture = picture::load_picture(&path).map_err(|cause| self.warn(cause)).ok();
            self.canvas.backdrop = Some((path, picture.map(Arc::new)));
            self.canvas.panes.iter_mut().for_each(|pictures| pictures.building = None);
        }
    }
}
