//! The panes in three dimensions: turning the building, and picking things in it.

use std::sync::Arc;

use egui::{Align2, PointerButton, Sense, Ui, WidgetType};

use super::gestures::Gestures;
use super::parts::Parts;
use super::probe::mark_pin;
use super::{following, problems};
use crate::app::commands::command::Command;
use crate::app::editor::tools::look;
use crate::app::kit::text::named;
use crate::app::kit::{paint, style};
use crate::app::state::stage::Pane;
use crate::app::state::work::Side;
use crate::picture::solid::{Shot, Showing, Solid, Thing, feet};
use crate::picture::{FloorScene, Layer, Ramp, Sheet, Site, Tracers};
use crate::scenario::{Change, Orbit, Plan, Point, Region, State};

/// For each point that the pointer is dragged.
const DEGREES: f64 = 0.35;
/// Of all panes together. A denser screen would cost more than it shows.
const MOST_PIXELS: f64 = 3e6;
/// In metres: how high the picture is while somebody is followed, unless the user has zoomed.
const CLOSE_UP: f64 = 30.0;

/// An exit or a connector that has been clicked, in a run.
struct Picked {
    run: usize,
    name: String,
    is_exit: bool,
    pixel: Point,
}

#[derive(Default)]
pub struct Turntable {
    /// By run.
    solids: [Solid; 2],
    shots: [Option<Shot>; 2],
    picked: Option<Picked>,
}

impl Turntable {
    /// The right button turns the building with any tool in hand, and the left one with Look. Shift pans instead.
    pub fn steer(&mut self, ui: &Ui, gestures: &mut Gestures, parts: &mut Parts) {
        parts.stage.pointer = None;
        for (run, Pane { view, .. }) in parts.stage.panes.clone().iter().enumerate() {
            let response = ui.interact(paint::rect(view.area), ui.id().with(run), Sense::CLICK | Sense::DRAG);
            let (is_looking, (mut by, factor)) = (parts.editor.holds(&look::CARD), gestures.of(ui, &response));
            let is_held = response.dragged_by(PointerButton::Secondary)
                || (is_looking && response.dragged_by(PointerButton::Primary));
            let (pointer, drag) = (response.hover_pos().map(paint::pixel), response.drag_delta());
            if response.drag_started() && parts.stage.orbit.center.is_some() {
                self.pivot_on_the_floor(run, parts);
            }
            if is_held && ui.input(|input| input.multi_touch().is_none()) {
                let pans = ui.input(|input| input.modifiers.shift);
                by = if pans { drag } else { egui::Vec2::ZERO };
                let [across, down] = [drag.x, drag.y].map(|own| if pans { 0.0 } else { DEGREES * f64::from(own) });
                parts.stage.orbit = parts.stage.orbit.swung(-across, down);
            }
            if by != egui::Vec2::ZERO || factor != 1.0 {
                parts.stage.followed.take_if(|_| by != egui::Vec2::ZERO);
                parts.stage.pan_and_zoom(
                    view,
                    paint::pixel(by.to_pos2()),
                    factor,
                    pointer.unwrap_or(view.area.center()),
                );
            }
            self.picked.take_if(|_| response.is_pointer_button_down_on() || factor != 1.0);
            if let Some(at) = response.interact_pointer_pos().filter(|_| is_looking && response.clicked()) {
                self.pick(run, paint::pixel(at), parts);
            }
            parts.stage.pointer = parts.stage.pointer.or(pointer.map(|pixel| (run, view.place(pixel))));
        }
        follow(parts);
        if parts.stage.is_gliding() {
            ui.ctx().request_repaint();
        }
    }

    /// Moves the centre along the line of sight, to the floor that is seen there, so that this stays put as the view turns.
    fn pivot_on_the_floor(&self, run: usize, Parts { stage, .. }: &mut Parts) {
        let lens = &stage.lenses[run];
        let seen = self.shots[run].as_ref().and_then(|shot| shot.thing_at(lens.area.center()));
        if let Some(Thing::Floor(storey) | Thing::Wall(storey) | Thing::Illustration(Some(storey))) = seen {
            let at = lens.view(storey).center;
            stage.orbit.center = Some([at.x, at.y, lens.height(storey)]);
        }
    }

    fn pick(&mut self, run: usize, pixel: Point, parts: &mut Parts) {
        let side = if parts.stage.panes.len() < parts.run.report.panes.len() { 1 } else { run };
        let Some(scene) = parts.run.floor(side) else { return };
        let picked = |name: &String, is_exit: bool| Picked { run: side, name: name.clone(), is_exit, pixel };
        parts.stage.followed = None;
        match self.shots[run].as_ref().and_then(|shot| shot.thing_at(pixel)) {
            Some(Thing::Person(number)) => parts.stage.followed = Some((run, number)),
            Some(Thing::Connector(index)) => {
                self.picked = scene.plan.connectors().nth(index).map(|own| picked(own.name(), false))
            }
            Some(Thing::Floor(storey) | Thing::Wall(storey) | Thing::Illustration(Some(storey))) => {
                let view = parts.stage.lenses[run].view(storey);
                let (at, reach) = (view.place(pixel), (4.0 / view.scale).max(0.3));
                let mut exits = scene.plan.exits.iter().filter(|exit| scene.plan.is_on(&exit.storey, storey));
                self.picked = exits
                    .find(|exit| Region::of(&exit.shape).grown(reach).contains(at))
                    .map(|exit| picked(&exit.name, true));
                match parts.drawn_storey(Site { scene, storey, view: &view }) {
                    _ if self.picked.is_some() => {}
                    Some(drawn) if drawn != parts.work.storey() => parts.queue.push(Command::GoTo(drawn)),
                    _ => parts.queue.push(Command::PinCell(storey, at)),
                }
            }
            Some(Thing::Illustration(None)) | None => {}
        }
    }

    /// `scenes` holds the run's scene, and for a difference the one to take away from it.
    pub fn draw(
        &mut self,
        ui: &Ui,
        (run, scenes): (usize, &[Arc<FloorScene>]),
        mut people: Option<&mut Tracers>,
        parts: &mut Parts,
    ) {
        let (theme, unit, scene) = (style::theme(ui.ctx()), parts.layout.unit(), &*scenes[0]);
        let (Some(lens), Some(Pane { storey, view, .. })) =
            (parts.stage.lenses.get(run).cloned(), parts.stage.panes.get(run).copied())
        else {
            return;
        };
        people.iter_mut().for_each(|people| people.keep_apart(scene));
        let showing = Showing {
            scene,
            less: scenes.get(1).map(|less| &**less),
            ramp: &Ramp::of(parts.run.floor(0).map_or(scene, |first| first), &theme, scenes.len() > 1),
            theme: &theme,
            unit,
            people: people.as_deref(),
            has_arrows: parts.stage.arrows || scene.layer == Layer::Route,
            is_bare: false,
            has_names: !parts.stage.hides_names,
            forward: parts.stage.brings_forward.then_some(storey),
            edited: (!parts.layout.is_presenting).then_some(storey),
        };
        let points = lens.area.size().x * lens.area.size().y * parts.stage.lenses.len() as f64;
        let density = f64::from(ui.pixels_per_point()).min((MOST_PIXELS / points).sqrt());
        self.shots[run] = self.solids[run].shoot(&lens, density, showing);
        let mut sheet: Sheet = self.shots[run].as_mut().map(|shot| std::mem::take(&mut shot.sheet)).unwrap_or_default();
        let (site, report) = (Site { scene, storey, view: &view }, &parts.run.report.panes[run + scenes.len() - 1]);
        if let Some((cell, pin)) = report.cell.as_ref().zip(parts.stage.pin) {
            mark_pin(&mut sheet, cell, &lens.view(pin.storey), &theme, unit);
        }
        problems::mark_stuck(&mut sheet, site, &report.summary, &theme, unit);
        parts.draw_tools(&mut sheet, run, site, &theme);
        if let Some(figure) = scene.figures.iter().find(|figure| parts.stage.followed == Some((run, figure.number))) {
            let (at, height) =
                feet(figure, figure.at_time(&scene.floor, parts.run.playback.smooth_time - scene.time), scene, &lens);
            let on_sheet = site.on_sheet().place(lens.see((at, height + 0.9)).0);
            following::draw(&mut sheet, site, (figure, on_sheet), &theme, 1.5 * unit);
        }
        paint::draw(&ui.painter_at(paint::rect(view.area)), sheet);
    }

    /// The view's own controls, and the card of what has been picked.
    pub fn offer(&mut self, ui: &Ui, parts: &mut Parts) {
        let floating =
            |name: &str, pivot: Align2, at: egui::Pos2| egui::Area::new(ui.id().with(name)).pivot(pivot).fixed_pos(at);
        let (context, Parts { stage, queue, work, run, layout, .. }) = (ui.ctx(), parts);
        if !stage.lenses.is_empty() && !layout.is_presenting {
            floating("view", Align2::RIGHT_TOP, ui.max_rect().right_top() + egui::vec2(-8.0, 8.0)).show(
                context,
                |ui| {
                    ui.horizontal(|ui| {
                        if work.plan().is_some_and(|plan| !plan.storeys.is_empty()) {
                            ui.spacing_mut().slider_width = 80.0;
                            ui.weak("Apart");
                            let slider = ui.add(egui::Slider::new(&mut stage.orbit.apart, 0.0..=1.0).show_value(false));
                            named(slider, WidgetType::Slider, "Storeys apart");
                            queue.button(ui, "Forward", Command::BringForward);
                        }
                        queue.button(ui, "Relief", Command::Relief);
                    })
                },
            );
        }
        let Some((picked, scene)) = self.picked.as_ref().and_then(|picked| Some((picked, run.floor(picked.run)?)))
        else {
            return;
        };
        let Some(is_open) = picked.is_open(&scene.plan) else { return };
        floating("picked", Align2::LEFT_BOTTOM, paint::position(picked.pixel) + egui::vec2(10.0, -10.0)).show(
            context,
            |ui| {
                style::card(context).show(ui, |ui| {
                    ui.strong(&picked.name);
                    if ui.button(if is_open { "Close it" } else { "Open it" }).clicked() {
                        let (name, state) = (picked.name.clone(), if is_open { State::Closed } else { State::Running });
                        let change = match (picked.is_exit, is_open) {
                            (true, true) => Change::CloseExit(name),
                            (true, false) => Change::OpenExit(name),
                            _ => Change::setting(name, state),
                        };
                        // If an event has set it, the drawing already says what is wanted.
                        let is_as_drawn = work.plan().and_then(|plan| picked.is_open(plan)) == Some(is_open);
                        let is_edited = work.side == Side::Both || work.active() == picked.run;
                        queue.push(if is_as_drawn && is_edited {
                            Command::Mend(change)
                        } else {
                            Command::Make(picked.run, change)
                        });
                    }
                })
            },
        );
    }
}

impl Picked {
    fn is_open(&self, plan: &Plan) -> Option<bool> {
        match self.is_exit {
            true => plan.exits.iter().find(|exit| exit.name == self.name).map(|exit| exit.open),
            false => plan.connectors().find(|own| *own.name() == self.name).map(|own| own.is_open()),
        }
    }
}

/// Keeps whoever is followed in the middle of the picture.
fn follow(Parts { stage, run, .. }: &mut Parts) -> Option<()> {
    let (side, number) = stage.followed?;
    let (scene, lens) = (run.floor(side)?, stage.lenses.get(side)?);
    let figure = scene.figures.iter().find(|figure| figure.number == number)?;
    let (at, height) = feet(figure, figure.at_time(&scene.floor, run.playback.smooth_time - scene.time), scene, lens);
    let orbit =
        Orbit { center: Some([at.x, at.y, height + 1.0]), span: stage.orbit.span.or(Some(CLOSE_UP)), ..stage.orbit };
    match stage.orbit.span {
        Some(_) => stage.orbit = orbit,
        None => stage.glide_to(orbit),
    }
    Some(())
}
