//! What is shown of the plan: the layer, and the one camera of all panes.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tiny_skia::Pixmap;

use crate::app::solver::messages::Watch;
use crate::picture::{FloorScene, Layer, View, load_picture};
use crate::scenario::{Bounds, Plan, Point, point};

/// Pixels to the metre.
const SCALES: [f64; 2] = [0.005, 2000.0];

#[derive(Default)]
pub struct Stage {
    pub layer: Layer,
    pub arrows: bool,
    pub tracers: bool,
    pub difference: bool,
    /// Where the user has put the camera. Until then it shows `framed`, or else the whole plan.
    camera: Option<(Point, f64)>,
    /// The pane's size when a tool stilled the camera. What was in view then stays so as panels come and go.
    held_in: Option<Point>,
    pub framed: Option<Bounds>,
    /// One for each pane, as last drawn.
    pub views: Vec<View>,
    /// The pane and the place under the pointer.
    pub pointer: Option<(usize, Point)>,
    /// The picture to trace, unless it could not be read.
    backdrop: Option<(PathBuf, Option<Arc<Pixmap>>)>,
}

impl Stage {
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

    pub fn view_in(&self, area: Bounds) -> Option<View> {
        let ((center, scale), size) = (self.camera?, area.size());
        let growth = self.held_in.map_or(1.0, |held| (size.x / held.x).min(size.y / held.y));
        Some(View { area, center, scale: (scale * growth).clamp(SCALES[0], SCALES[1]) })
    }

    /// Where the picture that is to be traced lies, as long as there is no floor.
    pub fn bare_picture(&self, scene: &FloorScene) -> Option<Bounds> {
        let placing = scene.plan.backdrop.as_ref().filter(|_| scene.floor.outline.bounds.is_none())?;
        let pixels = self.backdrop()?;
        let size = point(pixels.width().into(), pixels.height().into()) * placing.metres_per_pixel;
        Some(Bounds::between(placing.at, placing.at + size))
    }

    /// Moves the plan by some pixels, and enlarges it round one of them.
    pub fn pan_and_zoom(&mut self, view: &View, by: Point, factor: f64, pixel: Point) {
        let scale = (view.scale * factor).clamp(SCALES[0], SCALES[1]);
        let at = view.place(pixel);
        let center = at + (view.center - at) * (view.scale / scale) + point(-by.x, by.y) * (1.0 / scale);
        self.camera = Some((center, scale));
        self.held_in = None;
    }

    pub fn watch(&self) -> Watch {
        Watch { layer: self.layer, with_flow: self.arrows || self.tracers, probe: self.pointer.map(|(_, at)| at) }
    }

    /// The part of the plan that is shown, if it is not the whole.
    pub fn shown(&self) -> Option<Bounds> {
        self.camera.and(self.views.first()).map(View::visible).or(self.framed)
    }

    pub fn backdrop(&self) -> Option<&Arc<Pixmap>> {
        self.backdrop.as_ref()?.1.as_ref()
    }

    /// Fails once for a picture that cannot be read.
    pub fn load_backdrop(&mut self, plan: Option<&Plan>, folder: &Path) -> Result<(), String> {
        let wanted = plan.and_then(|plan| plan.backdrop.as_ref()).map(|backdrop| folder.join(&backdrop.path));
        self.backdrop.take_if(|(loaded, _)| Some(&*loaded) != wanted.as_ref());
        if let (None, Some(path)) = (&self.backdrop, wanted) {
            let (path, pixels) = self.backdrop.insert((path, None));
            *pixels = Some(Arc::new(load_picture(path)?));
        }
        Ok(())
    }
}
