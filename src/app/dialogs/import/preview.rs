//! An import as it stands, with its guesses to click on.

use std::path::Path;
use std::sync::Arc;

use bevy_egui::egui::{PointerButton, Response, Ui};
use tiny_skia::Pixmap;

use crate::app::canvas::gestures::Gestures;
use crate::app::kit::paint;
use crate::floor::Outline;
use crate::import::{Choices, Drawing, Guess, Import, Taken, stranded};
use crate::picture::{self, Ground, Sheet, Theme, View, faded};
use crate::scenario::{Bounds, Connector, Error, Plan, Point, Region, Shape};

/// Pixels within which the pointer is on a guess's mark.
const REACH: f64 = 9.0;

pub struct Preview {
    pub drawing: Arc<Drawing>,
    pub import: Import,
    /// With the flipped guesses, by their places in the import's list.
    pub plan: Plan,
    pub flipped: Vec<usize>,
    /// By storey.
    pub outlines: Vec<Outline>,
    pub stranded: Vec<Vec<Region>>,
    backdrop: Option<Pixmap>,
    /// As last drawn.
    picture: Option<(View, usize, Arc<Pixmap>)>,
}

impl Preview {
    pub fn of(drawing: Arc<Drawing>, choices: &Choices) -> Result<Self, Error> {
        let import = drawing.convert(choices)?;
        let backdrop = import.plan.backdrop.as_ref().and_then(|own| picture::load_picture(Path::new(&own.path)).ok());
        let (plan, outlines, stranded) = Default::default();
        let mut preview =
            Self { drawing, import, plan, flipped: Vec::new(), outlines, stranded, backdrop, picture: None };
        preview.rebuild();
        Ok(preview)
    }

    fn flip(&mut self, guess: usize) {
        match self.flipped.iter().position(|own| *own == guess) {
            Some(place) => _ = self.flipped.remove(place),
            None => self.flipped.push(guess),
        }
        self.rebuild();
    }

    fn rebuild(&mut self) {
        self.plan = self.import.plan.clone();
        self.flipped.iter().for_each(|guess| self.import.guesses[*guess].flip(&mut self.plan));
        self.outlines = (0..self.plan.storey_count()).map(|storey| Outline::of_storey(&self.plan, storey)).collect();
        self.stranded = if self.plan.exits.is_empty() { Vec::new() } else { stranded(&self.plan, &self.outlines) };
        self.picture = None;
    }

    fn bounds(&self) -> Bounds {
        let drawn = self.plan.underlays.iter().flat_map(|underlay| underlay.lines.iter().flatten().copied());
        let floors = self.outlines.iter().filter_map(|outline| outline.bounds).reduce(Bounds::union);
        floors.or_else(|| Bounds::around(drawn)).unwrap_or_default()
    }

    /// A place on the plan, in the file's own unit.
    fn in_the_file(&self, at: Point) -> Point {
        at * (1.0 / self.import.scale) + self.import.origin
    }

    fn on_the_plan(&self, at: Point) -> Point {
        (at - self.import.origin) * self.import.scale
    }

    fn building(&mut self, view: View, storey: usize, theme: &Theme, density: f64) -> Option<Arc<Pixmap>> {
        if self.picture.as_ref().is_none_or(|(drawn, shown, _)| (*drawn, *shown) != (view, storey)) {
            let ground = Ground {
                backdrop: self.backdrop.as_ref(),
                has_underlay: true,
                ..Ground::of(&self.plan, storey, &self.outlines[storey])
            };
            let mut pixels = picture::building(ground, theme, &view, [density, 0.8])?;
            let rings = self.stranded.get(storey).into_iter().flatten().flat_map(|room| &room.rings);
            let lines = rings.map(|ring| ring.iter().map(|p| (view.pixel(*p) - view.area.min) * density));
            if let Some(path) = picture::raster::path_of(lines, true) {
                let tint = picture::raster::paint(faded(theme.danger, 0.3));
                pixels.fill_path(&path, &tint, tiny_skia::FillRule::Winding, Default::default(), None);
            }
            self.picture = Some((view, storey, Arc::new(pixels)));
        }
        self.picture.as_ref().map(|(.., pixels)| pixels.clone())
    }
}

/// What the user does in the picture. Places are in the file's own unit, so that they outlast a change of scale.
#[derive(Default)]
pub struct Viewer {
    gestures: Gestures,
    /// Its middle, and the pixels to a unit.
    pub camera: Option<(Point, f64)>,
    pub storey: usize,
    /// Of a known length, as far as they have been clicked.
    pub ends: Vec<Point>,
    /// While boxes are being drawn round storeys.
    pub boxes: Option<Vec<[Point; 2]>>,
}

impl Viewer {
    fn steer(&mut self, ui: &Ui, response: &Response, preview: &Preview) -> View {
        let fitted = View::fitting(paint::area(response.rect), preview.bounds(), [12.0, 44.0]);
        let scale = preview.import.scale;
        let mut view = self.camera.map_or(fitted, |(center, zoom)| View {
            center: preview.on_the_plan(center),
            scale: zoom / scale,
            ..fitted
        });
        let (mut by, factor) = self.gestures.of(ui, response);
        if self.boxes.is_none() && response.dragged_by(PointerButton::Primary) {
            by += response.drag_delta();
        }
        if by.length() > 0.0 || factor != 1.0 {
            let at = view.place(response.hover_pos().map_or(view.area.center(), paint::pixel));
            let zoomed = (view.scale * factor).clamp(0.2 * fitted.scale, 500.0 * fitted.scale);
            view = View { center: at + (view.center - at) * (view.scale / zoomed), scale: zoomed, ..view };
            view.center = view.place(view.area.center() - paint::pixel(by.to_pos2()));
            self.camera = Some((preview.in_the_file(view.center), view.scale * scale));
        }
        view
    }

    /// Also returns each guess that is in view, with its mark's place and what a click on it does.
    pub fn show(
        &mut self,
        ui: &Ui,
        response: &Response,
        preview: &mut Preview,
        theme: &Theme,
    ) -> (Sheet, Vec<(Point, String)>) {
        self.storey = self.storey.min(preview.outlines.len() - 1);
        let view = self.steer(ui, response, preview);
        let is_marked = |(_, guess): &(usize, &Guess)| guess.storey == self.storey && self.boxes.is_none();
        let guesses = preview.import.guesses.iter().enumerate().filter(is_marked);
        let marks: Vec<(usize, Point)> = guesses
            .map(|(index, guess)| (index, view.pixel(guess.shape.bounds().center())))
            .filter(|(_, at)| view.area.contains(*at))
            .collect();
        let pointer = response.hover_pos().or(response.interact_pointer_pos()).map(paint::pixel);
        let apart = |at: &Point| pointer.map_or(f64::INFINITY, |pointer| pointer.distance(*at));
        let pointed = marks
            .iter()
            .filter(|(_, at)| apart(at) < REACH)
            .min_by(|a, b| apart(&a.1).total_cmp(&apart(&b.1)))
            .map(|(index, _)| *index);
        match (pointer.map(|pixel| preview.in_the_file(view.place(pixel))), &mut self.boxes, pointed) {
            (Some(at), Some(boxes), _) if response.drag_started_by(PointerButton::Primary) => {
                let start = ui
                    .input(|input| input.pointer.press_origin())
                    .map(|own| preview.in_the_file(view.place(paint::pixel(own))));
                boxes.push([start.unwrap_or(at), at]);
            }
            (Some(at), Some(boxes), _) if response.dragged_by(PointerButton::Primary) => {
                boxes.iter_mut().rev().take(1).for_each(|own| own[1] = at)
            }
            (_, None, Some(guess)) if response.clicked() => preview.flip(guess),
            (Some(at), None, None) if response.clicked() => {
                self.ends.truncate(self.ends.len() % 2);
                self.ends.push(at);
                self.ends.dedup();
            }
            _ => {}
        }
        let mut sheet = Sheet::default();
        sheet.rect(view.area.min, view.area.max, theme.floor);
        let building = preview.building(view, self.storey, theme, ui.pixels_per_point().into());
        building.into_iter().for_each(|pixels| sheet.image(view.area, pixels, false));
        self.draw_things(&mut sheet, preview, &view, theme);
        let mut words = Vec::new();
        for (index, at) in marks {
            let (guess, is_flipped) = (&preview.import.guesses[index], preview.flipped.contains(&index));
            let color = match guess.taken {
                Taken::Door => theme.accent,
                Taken::Exit(_) => theme.exit,
                Taken::Solid | Taken::ShutRoom => theme.warning,
                Taken::Furniture => theme.stop,
            };
            sheet.disc(at, 5.5, theme.outside);
            sheet.disc(at, 4.5, color);
            if is_flipped {
                sheet.disc(at, 2.8, theme.outside);
            }
            if pointed == Some(index) {
                picture::outline(&mut sheet, &view, &guess.shape, color, false);
            }
            let [now, other] = [is_flipped, !is_flipped].map(|which| guess.words()[usize::from(which)]);
            words.push((at, format!("Taken for {now}. Click for {other}")));
        }
        picture::scale_bar(&mut sheet, theme, &view, 1.0);
        (sheet, words)
    }

    fn draw_things(&self, sheet: &mut Sheet, preview: &Preview, view: &View, theme: &Theme) {
        let plan = &preview.plan;
        for crowd in plan
            .groups
            .iter()
            .flat_map(|group| &group.crowds)
            .filter(|own| plan.is_on(&own.storey, self.storey))
            .take(2000)
        {
            picture::outline(sheet, view, &crowd.shape, theme.accent, true);
        }
        let landed = plan.connectors().filter(|own| own.storeys().contains(&plan.storey_name(self.storey)));
        for points in landed.map(Connector::footprint).flat_map(|footprint| footprint.rings) {
            picture::outline(sheet, view, &Shape::Polygon { points, holes: Vec::new() }, theme.meter, false);
        }
        for (level, corners) in self.boxes.iter().flatten().enumerate() {
            let [from, to] = corners.map(|corner| preview.on_the_plan(corner));
            picture::outline(sheet, view, &Shape::Rect { from, to }, theme.warning, false);
            sheet.text(
                view.pixels(Bounds::between(from, to)).min,
                [-0.1, -0.1],
                format!("level {level}"),
                14.0,
                theme.warning,
            );
        }
        let ends: Vec<Point> = self.ends.iter().map(|end| view.pixel(preview.on_the_plan(*end))).collect();
        ends.iter().for_each(|end| sheet.disc(*end, 4.0, theme.warning));
        sheet.line(ends, 1.5, theme.warning);
    }
}
