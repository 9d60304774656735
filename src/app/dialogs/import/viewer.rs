//! What the user does in the preview's picture.

use egui::{PointerButton, Response, Ui};

use super::preview::Preview;
use super::tools::Tool;
use crate::app::canvas::gestures::Gestures;
use crate::app::kit::paint;
use crate::import::{Choices, Correction, Fix, Guess, Pick, Taken};
use crate::picture::{self, Sheet, Theme, View};
use crate::scenario::{Bounds, Connector, Point, Shape};

/// Pixels within which the pointer is on a guess's mark, and on a line.
const REACH: f64 = 9.0;
const ON_A_LINE: f64 = 4.0;
/// A longer text is a note, and would hide the drawing.
const LONGEST_LABEL: usize = 24;

/// Places are in the file's own unit, so that they outlast a change of scale.
#[derive(Default)]
pub struct Viewer {
    gestures: Gestures,
    /// Its middle, and the pixels to a unit.
    pub camera: Option<(Point, f64)>,
    pub storey: usize,
    pub tool: Tool,
    pub shows_page: bool,
    /// Of a known length, as far as they have been clicked.
    pub ends: Vec<Point>,
    /// Those drawn round storeys so far.
    pub boxes: Vec<[Point; 2]>,
    drag: Option<[Point; 2]>,
    /// Why the last click or drag did nothing.
    pub refusal: Option<String>,
}

impl Viewer {
    fn steer(&mut self, ui: &Ui, response: &Response, preview: &Preview) -> View {
        let fitted =
            View::fitting(paint::area(response.rect), preview.bounds(self.storey, self.shows_page), [12.0, 44.0]);
        let import = &preview.import;
        let mut view = self.camera.map_or(fitted, |(center, zoom)| View {
            center: import.on_the_plan(center),
            scale: zoom / import.scale,
            ..fitted
        });
        let (mut by, factor) = self.gestures.of(ui, response);
        if !self.tool.drags() && response.dragged_by(PointerButton::Primary) {
            by += response.drag_delta();
        }
        if by.length() > 0.0 || factor != 1.0 {
            let at = view.place(response.hover_pos().map_or(view.area.center(), paint::pixel));
            let zoomed = (view.scale * factor).clamp(0.2 * fitted.scale, 500.0 * fitted.scale);
            view = View { center: at + (view.center - at) * (view.scale / zoomed), scale: zoomed, ..view };
            view.center = view.place(view.area.center() - paint::pixel(by.to_pos2()));
            self.camera = Some((import.in_the_file(view.center), view.scale * import.scale));
        }
        view
    }

    fn storey_name(&self, preview: &Preview) -> Option<String> {
        (self.storey > 0).then(|| preview.result.plan.storey_name(self.storey).clone())
    }

    /// Makes a correction, or takes it back if it has been made.
    fn toggle(&mut self, preview: &mut Preview, fix: Fix) {
        let (correction, mut all) =
            (Correction { fix, storey: self.storey_name(preview) }, preview.corrections.clone());
        // What the user added is removed by not adding it.
        let undoes = |own: &Correction| match (own.fix.added(), fix) {
            (Some(ends), Fix::Remove(at)) => {
                own.storey == correction.storey
                    && at.nearest_on_segment(ends[0], ends[1]).distance(at) * preview.import.scale < 0.8
            }
            _ => *own == correction,
        };
        match all.iter().position(undoes) {
            Some(place) => _ = all.remove(place),
            None => all.push(correction),
        }
        self.refusal = preview.correct(all).err();
    }

    /// `reach` is a few pixels, in the file's unit.
    fn click(&mut self, preview: &mut Preview, choices: &mut Choices, (at, reach): (Point, f64), guess: Option<usize>) {
        self.refusal = None;
        match (self.tool, guess) {
            (Tool::Check, Some(guess)) => {
                let middle = preview.import.in_the_file(preview.import.guesses[guess].shape.bounds().center());
                self.toggle(preview, Fix::Flip(middle));
            }
            (Tool::Check, None) => {
                self.ends.truncate(self.ends.len() % 2);
                self.ends.push(at);
                self.ends.dedup();
            }
            (Tool::Paint(role), _) => {
                let (chosen, name) = match preview.drawing.pick(at, reach, preview.level(self.storey)) {
                    Some(Pick::Look(name)) => (&mut choices.looks, name),
                    Some(Pick::Layer(name)) => (&mut choices.roles, name),
                    None => return self.refusal = Some("nothing is drawn there".into()),
                };
                chosen.retain(|(known, _)| *known != name);
                chosen.push((name, role));
            }
            (Tool::Room, _) => choices.rooms.push((at, self.storey_name(preview))),
            (Tool::Remove, _) => self.toggle(preview, Fix::Remove(at)),
            _ => {}
        }
    }

    fn end_drag(&mut self, preview: &mut Preview, choices: &mut Choices, ends: [Point; 2]) {
        match self.tool {
            Tool::Crop => choices.crop = Some(Bounds::between(ends[0], ends[1])),
            Tool::AddExit => self.toggle(preview, Fix::Exit(ends)),
            Tool::AddDoor => self.toggle(preview, Fix::Door(ends)),
            Tool::AddStair => self.toggle(preview, Fix::Stair(ends)),
            _ => self.boxes.push(ends),
        }
    }

    /// Also returns each guess that is in view, with its mark's place and what a click on it does.
    pub fn show(
        &mut self,
        ui: &Ui,
        response: &Response,
        (preview, choices): (&mut Preview, &mut Choices),
        theme: &Theme,
    ) -> (Sheet, Vec<(Point, String)>) {
        self.storey = self.storey.min(preview.result.outlines.len() - 1);
        let view = self.steer(ui, response, preview);
        let is_marked = |(_, guess): &(usize, &Guess)| guess.storey == self.storey && self.tool == Tool::Check;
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
        // To about a millimetre, which keeps the command short.
        let digits = 10_f64.powf((3.0 + preview.import.scale.log10()).ceil());
        let place = |pixel: Point| {
            let at = preview.import.in_the_file(view.place(pixel)) * digits;
            crate::scenario::point(at.x.round() / digits, at.y.round() / digits)
        };
        let (at, start) =
            (pointer.map(place), ui.input(|input| input.pointer.press_origin()).map(paint::pixel).map(place));
        if let Some(at) = at.filter(|_| self.tool.drags() && response.dragged_by(PointerButton::Primary)) {
            self.drag = Some([self.drag.map(|[from, _]| from).or(start).unwrap_or(at), at]);
        } else if let Some(ends) = self.drag.take() {
            self.end_drag(preview, choices, ends);
        } else if let Some(at) = at.filter(|_| response.clicked()) {
            self.click(preview, choices, (at, ON_A_LINE / view.scale / preview.import.scale), pointed);
        }
        let mut sheet = Sheet::default();
        sheet.rect(view.area.min, view.area.max, theme.floor);
        let building = preview.picture((view, self.storey, self.shows_page), theme, ui.pixels_per_point().into());
        building.into_iter().for_each(|pixels| sheet.image(view.area, pixels, false));
        let texts = preview.drawing.texts().map(|(at, text)| (view.pixel(preview.import.on_the_plan(at)), text));
        for (at, text) in texts
            .filter(|(at, text)| self.shows_page && text.len() <= LONGEST_LABEL && view.area.contains(*at))
            .take(300)
        {
            sheet.text(at, [0.0, 1.0], text, 10.0, [90, 90, 90, 255]);
        }
        self.draw_things(&mut sheet, preview, &view, theme);
        let mut words = Vec::new();
        for (index, at) in marks {
            let (guess, is_flipped) = (&preview.import.guesses[index], preview.result.flipped.contains(&index));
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
        let plan = &preview.result.plan;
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
        for (level, corners) in self.boxes.iter().enumerate() {
            let [from, to] = corners.map(|corner| preview.import.on_the_plan(corner));
            picture::outline(sheet, view, &Shape::Rect { from, to }, theme.warning, false);
            sheet.text(
                view.pixels(Bounds::between(from, to)).min,
                [-0.1, -0.1],
                format!("level {level}"),
                14.0,
                theme.warning,
            );
        }
        if let Some([from, to]) = self.drag.map(|ends| ends.map(|end| preview.import.on_the_plan(end))) {
            match self.tool {
                Tool::Crop | Tool::Boxes => {
                    picture::outline(sheet, view, &Shape::Rect { from, to }, theme.warning, false)
                }
                _ => sheet.line([view.pixel(from), view.pixel(to)], 4.0, theme.exit),
            }
        }
        let ends: Vec<Point> = self.ends.iter().map(|end| view.pixel(preview.import.on_the_plan(*end))).collect();
        ends.iter().for_each(|end| sheet.disc(*end, 4.0, theme.warning));
        sheet.line(ends, 1.5, theme.warning);
    }
}
