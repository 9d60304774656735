//! The panes: where each lies, what the pointer does in them, and the order in which they are drawn.

use std::sync::Arc;

use bevy_egui::egui::{self, Context, Event, PointerButton, Sense, Ui};

use super::gestures::Gestures;
use super::pictures::{Pictures, Subject};
use super::probe::draw_probe;
use super::{problems, remarks};
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::editor::hand::Editor;
use crate::app::editor::tool::Site;
use crate::app::editor::tools::spreader;
use crate::app::kit::{paint, style};
use crate::app::parameter::Parameter;
use crate::app::state::layout::Layout;
use crate::app::state::run::Run;
use crate::app::state::stage::Stage;
use crate::app::state::work::{Side, Work};
use crate::picture::{self, FloorScene, Ramp, Scene, Sheet, Theme, View};
use crate::scenario::{Bounds, Problem, point};

/// In seconds.
const IDLE_POINTER: f32 = 2.0;

/// What the canvas works on.
pub struct Parts<'a> {
    pub work: &'a mut Work,
    pub stage: &'a mut Stage,
    pub editor: &'a mut Editor,
    pub queue: &'a mut Queue,
    pub run: &'a Run,
    pub layout: &'a Layout,
    pub problems: &'a [Problem],
    /// Whether a dialog has the keys and the pointer.
    pub is_covered: bool,
}

#[derive(Default)]
pub struct Canvas {
    gestures: Gestures,
    panes: Vec<Pictures>,
}

impl Canvas {
    pub fn is_settled(&self) -> bool {
        self.panes.iter().all(Pictures::is_settled)
    }

    pub fn show(&mut self, ui: &mut Ui, mut parts: Parts) {
        let theme = style::theme(ui.ctx());
        let whole = paint::area(ui.max_rect());
        let floors: Vec<Arc<FloorScene>> =
            parts.run.report.panes.iter().filter_map(|pane| pane.scene.floor().cloned()).collect();
        let is_difference = parts.stage.difference && floors.len() == 2;
        let areas = parts.lay_out(whole, &floors, is_difference);
        self.steer(ui, parts.stage);
        if !parts.is_covered {
            ui.input(|input| input.events.clone()).iter().for_each(|event| parts.use_tool(ui.ctx(), event));
        }
        self.panes.resize_with(parts.stage.views.len(), Default::default);
        let below_panes = ui
            .max_rect()
            .with_min_y(areas.last().filter(|_| !floors.is_empty()).map_or(whole.min.y, |area| area.max.y) as f32);
        ui.painter().rect_filled(below_panes, 0.0, paint::color(theme.outside));
        // A brush that lies idle is not for an audience to see.
        if parts.layout.is_presenting && ui.input(|input| input.pointer.time_since_last_movement()) > IDLE_POINTER {
            parts.stage.pointer = None;
        }
        for (pane, (area, report)) in areas.iter().zip(&parts.run.report.panes).enumerate() {
            let mut sheet = Sheet::default();
            match &report.scene {
                Scene::Floor(scene) => {
                    let scenes =
                        if is_difference { vec![floors[1].clone(), scene.clone()] } else { vec![scene.clone()] };
                    self.draw_floor(ui, &mut sheet, pane, &scenes, &parts);
                    parts.draw_tools(&mut sheet, pane, &scenes[0], &theme);
                }
                Scene::Corridor(profile) => {
                    let unit = parts.layout.unit();
                    sheet.rect(area.min, area.max, if theme.is_dark { theme.outside } else { theme.floor });
                    let below_title = Bounds { min: area.min + point(6.0, 48.0 * unit), ..*area };
                    picture::corridor(&mut sheet, profile, below_title, area.size().x > 640.0, &theme, unit);
                }
            }
            paint::draw(&ui.painter_at(paint::rect(*area)), sheet);
        }
        paint::draw(&ui.painter_at(ui.max_rect()), parts.surround(whole, &areas, &floors, &theme));
    }

    fn steer(&mut self, ui: &Ui, stage: &mut Stage) {
        stage.pointer = None;
        for (pane, view) in stage.views.clone().iter().enumerate() {
            let response = ui.interact(paint::rect(view.area), ui.id().with(pane), Sense::CLICK | Sense::DRAG);
            let (by, factor) = self.gestures.of(ui, &response);
            let pointer = response.hover_pos().map(paint::pixel);
            if by != egui::Vec2::ZERO || factor != 1.0 {
                stage.pan_and_zoom(view, paint::pixel(by.to_pos2()), factor, pointer.unwrap_or(view.area.center()));
                stage.views = stage.views.iter().filter_map(|view| stage.view_in(view.area)).collect();
            }
            stage.pointer = stage.pointer.or(pointer.map(|pixel| (pane, stage.views[pane].place(pixel))));
        }
    }

    /// `scenes` holds the pane's scene, and for a difference the one to take away from it.
    fn draw_floor(&mut self, ui: &Ui, sheet: &mut Sheet, pane: usize, scenes: &[Arc<FloorScene>], parts: &Parts) {
        let Parts { stage, run, layout, .. } = parts;
        let theme = style::theme(ui.ctx());
        let scene = &scenes[0];
        let view = &stage.views[pane];
        let unit = layout.unit();
        let pictures = &mut self.panes[pane];
        // Both panes have the first one's scale of colours.
        let ramp = Ramp::of(run.floor(0).unwrap_or(scene), &theme, scenes.len() > 1);
        sheet.0.extend(pictures.heat(scenes, &ramp, &theme, view));
        if let [_] = scenes {
            if stage.tracers && scene.flow.is_some() {
                pictures.tracers.follow(scene, run.playback.smooth_time);
                pictures.tracers.draw(sheet, scene, &theme, view, unit);
            }
            if stage.arrows {
                picture::arrows(sheet, scene, &theme, view, unit);
            }
            picture::spreaders(sheet, scene, &theme, view, unit);
        }
        let density = ui.pixels_per_point().into();
        let subject = Subject { scene: scene.clone(), backdrop: stage.backdrop().cloned(), theme, density, unit };
        pictures.building(sheet, subject, view);
        picture::names(sheet, &scene.plan, &scene.floor, &theme, view, unit);
        let summary = &run.report.panes[pane + scenes.len() - 1].summary;
        problems::mark_stuck(sheet, Site { scene, view }, summary, &theme, unit);
    }
}

impl Parts<'_> {
    /// Sets the views, and returns the panes' areas.
    fn lay_out(&mut self, whole: Bounds, floors: &[Arc<FloorScene>], is_difference: bool) -> Vec<Bounds> {
        let unit = self.layout.unit();
        let bare_picture = floors.first().and_then(|scene| self.stage.bare_picture(scene));
        let bounds =
            self.stage.framed.or(bare_picture).or(floors.iter().map(|scene| scene.bounds()).reduce(Bounds::union));
        let strip = if floors.is_empty() { 0.0 } else { (picture::LEGEND_STRIP * unit).round() };
        let above_strip = Bounds { max: whole.max - point(0.0, strip.min(whole.size().y / 2.0)), ..whole };
        let count = if is_difference { 1 } else { self.run.report.panes.len() };
        let areas = picture::panes(above_strip, count, bounds.map_or(point(2.0, 1.0), Bounds::size));
        let margins = if areas.len() > 1 { [48.0 * unit, 12.0] } else { [52.0 * unit, 22.0 * unit] };
        let view_in =
            |area: &Bounds| self.stage.view_in(*area).or_else(|| Some(View::fitting(*area, bounds?, margins)));
        self.stage.views = areas.iter().filter(|_| !floors.is_empty()).filter_map(view_in).collect();
        if let Some(view) = self.stage.views.first() {
            self.editor.scale = view.scale;
        }
        areas
    }

    fn use_tool(&mut self, context: &Context, event: &Event) {
        self.editor.snapping.held = context.input(|input| input.modifiers);
        let mut press = None;
        if let Event::PointerButton { pos, button: PointerButton::Primary, pressed: true, .. } = event {
            // A press that closes a menu does nothing else.
            let is_clear = context.layer_id_at(*pos).is_none_or(|layer| layer.order == egui::Order::Background)
                && !context.any_popup_open();
            match self.stage.views.iter().position(|view| is_clear && view.area.contains(paint::pixel(*pos))) {
                Some(pane) if !self.editor.is_busy() => self.enter(pane),
                Some(_) => {}
                None => return self.work.plan_mut().into_iter().for_each(|plan| self.editor.cancel(plan)),
            }
            press = Some(paint::pixel(*pos));
        }
        let pane = self.editor.pane;
        // A difference is one pane for both runs.
        let shown = if self.stage.views.len() == 1 { self.work.active() } else { pane };
        let (Some(plan), Some(view), Some(scene)) =
            (self.work.plan_mut(), self.stage.views.get(pane), self.run.floor(shown))
        else {
            self.editor.gesture = None;
            return;
        };
        let site = Site { scene, view };
        match press {
            Some(pixel) => self.queue.pass_on(self.editor.press(view.place(pixel), plan, site), shown),
            None if self.editor.is_busy() => self.queue.pass_on(self.editor.hear(event, plan, site), shown),
            None => {}
        }
    }

    /// Before a gesture begins in a pane.
    fn enter(&mut self, pane: usize) {
        self.work.settle().unwrap_or_else(|cause| self.queue.push(Command::Warn(cause)));
        self.work.document.end_step();
        if self.work.side != Side::Both && self.stage.views.len() > 1 && pane != self.work.active() {
            self.work.turn_to([Side::A, Side::B][pane]);
            self.editor.selection.set(Vec::new());
        }
        self.stage.hold();
        self.editor.pane = pane;
    }

    fn draw_tools(&mut self, sheet: &mut Sheet, pane: usize, scene: &FloorScene, theme: &Theme) {
        let Some(plan) = self.work.plan() else { return };
        let site = Site { scene, view: &self.stage.views[pane] };
        let pointer = self.stage.pointer.filter(|(under, _)| *under == pane).map(|(_, at)| at);
        let is_active = self.work.side == Side::Both || self.stage.views.len() == 1 || pane == self.work.active();
        if is_active && !self.layout.is_presenting {
            problems::mark_problems(sheet, site, self.problems, pointer, theme);
            self.editor.draw_aids(sheet, plan, site, theme);
            if self.layout.shows_narrow_gaps {
                problems::ring_narrow_gaps(sheet, site, self.problems, theme);
            }
        }
        if is_active || !self.editor.is_busy() {
            self.editor.draw_gesture(sheet, pointer, plan, site, theme);
        }
        if self.layout.pointed_slider == Some(Parameter::RADIUS) && scene.spreaders.is_empty() {
            spreader::ring(sheet, site.view.center, plan, site, theme);
        }
    }

    /// What lies over all panes: the seam, the legend, the titles and the probe.
    fn surround(&self, whole: Bounds, areas: &[Bounds], floors: &[Arc<FloorScene>], theme: &Theme) -> Sheet {
        let mut sheet = Sheet::default();
        let report = &self.run.report;
        if let [first, second] = areas {
            sheet.line([second.min, first.max], 1.5, theme.faint);
        }
        if let Some((view, scene)) = self.stage.views.first().zip(floors.first()) {
            let view = View { area: whole, ..*view };
            let unit = self.layout.unit().min(whole.size().x / 440.0);
            let is_difference = areas.len() < floors.len();
            picture::scale_bar(&mut sheet, theme, &view, unit);
            if floors.iter().any(|scene| !scene.plan.groups.is_empty()) {
                picture::legend(&mut sheet, &Ramp::of(scene, theme, is_difference), theme, &view, unit);
            }
            if !is_difference && floors.iter().any(|scene| !scene.spreaders.is_empty()) {
                picture::spreader_key(&mut sheet, scene.layer, theme, &view, unit);
            }
        }
        remarks::titles(&mut sheet, areas, (self.work, report), self.layout.is_presenting, theme);
        let is_probing = !self.editor.is_busy() && !self.layout.is_presenting && areas.len() == report.panes.len();
        let probe = self.stage.pointer.filter(|_| is_probing).and_then(|(pane, _)| report.panes.get(pane)?.probe);
        probe
            .filter(|probe| probe.density > 0.005)
            .iter()
            .for_each(|probe| draw_probe(&mut sheet, probe, whole, theme));
        sheet
    }
}
