//! What is shown of the plan: the layer, and the one camera of all panes.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tiny_skia::Pixmap;
use web_time::Instant;

use crate::app::solver::messages::Watch;
use crate::picture::solid::Lens;
use crate::picture::storeys::Arrangement;
use crate::picture::{FloorScene, Layer, Topic, View, load_picture};
use crate::scenario::{Bounds, Orbit, Plan, Point, point};

/// Pixels to the metre.
const SCALES: [f64; 2] = [0.005, 2000.0];

/// The seconds that the camera takes from one step of a tour to the next.
const GLIDE: f64 = 1.2;

/// One storey of one run, by its number in that run's scene.
#[derive(Clone, Copy, Debug)]
pub struct Pane {
    pub run: usize,
    pub storey: usize,
    pub view: View,
}

/// The cell whose card is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pin {
    pub storey: usize,
    pub at: Point,
    /// That which the card is about, once the user has chosen one.
    pub heading: Option<usize>,
}

#[derive(Default)]
pub struct Stage {
    pub layer: Layer,
    /// What some layers are about: a heading in eighths of a turn, and a group by name.
    pub heading: usize,
    pub group: Option<String>,
    pub pin: Option<Pin>,
    pub hides_names: bool,
    pub arrows: bool,
    pub tracers: bool,
    /// The run and the number of the individual who is followed.
    pub followed: Option<(usize, usize)>,
    pub difference: bool,
    pub hides_underlay: bool,
    pub arrangement: Arrangement,
    /// The camera in three dimensions.
    pub orbit: Orbit,
    /// Whether the other storeys fade for the one that is edited.
    pub brings_forward: bool,
    /// Where that camera set out from, and when.
    glide: Option<(Orbit, Instant)>,
    /// By run, as last drawn. There are none in a flat view.
    pub lenses: Vec<Lens>,
    /// Where the user has put the flat camera. Until then it shows `framed`, or else the whole plan.
    camera: Option<(Point, f64)>,
    /// The pane's size when a tool stilled the camera. What was in view then stays so as panels come and go.
    held_in: Option<Point>,
    pub framed: Option<Bounds>,
    /// As last drawn.
    pub panes: Vec<Pane>,
    /// The pane and the place under the pointer.
    pub pointer: Option<(usize, Point)>,
    /// The picture to trace, unless it could not be read.
    backdrop: Option<(PathBuf, Option<Arc<Pixmap>>)>,
}

impl Stage {
    pub fn fit(&mut self, bounds: Option<Bounds>) {
        (self.camera, self.held_in, self.framed) = (None, None, bounds);
        (self.orbit.center, self.orbit.span, self.glide) = (None, None, None);
    }

    /// While the building is shown in three dimensions.
    pub fn orbit(&self) -> Option<Orbit> {
        (self.arrangement == Arrangement::Stacked).then_some(self.orbit)
    }

    pub fn singles_out_a_storey(&self) -> bool {
        self.arrangement == Arrangement::One || (self.orbit().is_some() && self.brings_forward)
    }

    pub fn glide_to(&mut self, orbit: Orbit) {
        (self.orbit, self.glide) = (orbit, self.lenses.first().map(|lens| (lens.orbit, Instant::now())));
    }

    pub fn is_gliding(&self) -> bool {
        self.orbit().and(self.glide).is_some_and(|(_, since)| since.elapsed().as_secs_f64() < GLIDE + 0.2)
    }

    /// What a run's pane is seen through at this moment.
    pub fn lens(&self, scene: &FloorScene, area: Bounds, margins: [f64; 2]) -> Lens {
        let lens = Lens::of(self.orbit, scene, self.framed, area, margins);
        let Some((from, since)) = self.glide.filter(|_| self.is_gliding()) else { return lens };
        let share = (since.elapsed().as_secs_f64() / GLIDE).min(1.0);
        Lens::of(from.towards(lens.orbit, share * share * (3.0 - 2.0 * share)), scene, None, area, margins)
    }

    /// The first pane's.
    pub fn view(&self) -> Option<&View> {
        self.panes.first().map(|pane| &pane.view)
    }

    pub fn arrange(&mut self, arrangement: Arrangement) {
        if std::mem::replace(&mut self.arrangement, arrangement) != arrangement {
            self.fit(None);
            self.tracers |= arrangement == Arrangement::Stacked;
        }
    }

    /// Keeps the camera still from now on, as it must be under a tool.
    pub fn hold(&mut self) {
        if let Some(lens) = self.lenses.first() {
            (self.orbit, self.glide) = (lens.orbit, None);
        } else if let (None, Some(view)) = (self.camera, self.view().copied()) {
            (self.camera, self.held_in) =
                (Some((view.center, view.scale)), Some(view.area.size()).filter(|size| size.x * size.y > 0.0));
        }
    }

    /// What a pane shows that would otherwise have this view.
    pub fn through_camera(&self, view: View) -> View {
        let (Some((center, scale)), size) = (self.camera.filter(|_| view.slant.is_none()), view.area.size()) else {
            return view;
        };
        let growth = self.held_in.map_or(1.0, |held| (size.x / held.x).min(size.y / held.y));
        View { center, scale: (scale * growth).clamp(SCALES[0], SCALES[1]), ..view }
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
        if let Some(lens) = self.lenses.iter().find(|lens| lens.area == view.area) {
            (self.orbit, self.glide) = (lens.panned_and_zoomed(by, factor, pixel), None);
            return;
        }
        let scale = (view.scale * factor).clamp(SCALES[0], SCALES[1]);
        let at = view.place(pixel);
        let zoomed = View { center: at + (view.center - at) * (view.scale / scale), scale, ..*view };
        let center = zoomed.place(view.area.center() - by);
        self.camera = Some((center, scale));
        self.held_in = None;
    }

    /// Pans just far enough to keep a place in the middle half of a view, unless the whole plan is shown.
    pub fn keep_in_view(&mut self, view: &View, at: Point) {
        let (off, most) = (view.area.center() - view.pixel(at), view.area.size() * 0.25);
        let by = off - point(off.x.clamp(-most.x, most.x), off.y.clamp(-most.y, most.y));
        if self.camera.is_some() && self.held_in.is_none() && by != Point::default() {
            self.pan_and_zoom(view, by, 1.0, view.area.center());
        }
    }

    pub fn watch(&self, plan: Option<&Plan>) -> Watch {
        let probe = self.pointer.and_then(|(pane, at)| Some((self.panes.get(pane)?.storey, at)));
        let group = plan.and_then(|plan| plan.groups.iter().position(|own| Some(&own.name) == self.group.as_ref()));
        let topic = Topic { layer: self.layer, heading: self.heading, group: group.unwrap_or(0) };
        Watch { topic, with_flow: self.arrows || self.tracers, probe, pinned: self.pin.map(|pin| (pin.storey, pin.at)) }
    }

    /// The part of the plan that is shown, if it is not the whole.
    pub fn shown(&self) -> Option<Bounds> {
        self.camera.and(self.view()).filter(|view| view.slant.is_none()).map(View::visible).or(self.framed)
    }

    pub fn backdrop(&self) -> Option<&Arc<Pixmap>> {
        self.backdrop.as_ref()?.1.as_ref()
    }

    /// Fails once for a picture that cannot be read.
    pub fn load_backdrop(&mut self, plan: Option<&Plan>, folder: &Path) -> Result<(), String> {
        let wanted = plan.and_then(|plan| plan.backdrop.as_ref()).map(|backdrop| backdrop.file(folder));
        self.backdrop.take_if(|(loaded, _)| Some(&*loaded) != wanted.as_ref());
        if let (None, Some(path)) = (&self.backdrop, wanted) {
            let (path, pixels) = self.backdrop.insert((path, None));
            *pixels = Some(Arc::new(load_picture(path)?));
        }
        Ok(())
    }
}
