//! The panes: how the pointer steers them, and the order in which they are drawn.

use std::sync::Arc;

use egui::{PointerButton, Sense, Ui};

use super::gestures::Gestures;
use super::parts::Parts;
use super::pictures::{Pictures, Subject};
use super::probe::mark_pin;
use super::turntable::Turntable;
use super::{following, problems};
use crate::app::commands::command::Command;
use crate::app::editor::tools::look;
use crate::app::kit::{paint, style};
use crate::app::state::stage::Pane;
use crate::picture::storeys::{self, Arrangement};
use crate::picture::{self, FloorScene, Layer, Ramp, Scene, Sheet, Site, Tracers};
use crate::scenario::{Bounds, point};

/// In seconds.
const IDLE_POINTER: f32 = 2.0;

#[derive(Default)]
pub struct Canvas {
    gestures: Gestures,
    panes: Vec<Pictures>,
    /// By run.
    tracers: [Tracers; 2],
    turntable: Turntable,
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
        let mut areas = parts.lay_out(whole, &floors, is_difference);
        if parts.stage.lenses.is_empty() {
            self.turntable = Turntable::default();
            self.steer(ui, &mut parts);
        } else {
            self.turntable.steer(ui, &mut self.gestures, &mut parts);
            areas = parts.lay_out(whole, &floors, is_difference);
        }
        if !parts.is_covered {
            ui.input(|input| input.events.clone()).iter().for_each(|event| parts.use_tool(ui.ctx(), event));
        }
        self.panes.resize_with(parts.stage.panes.len() - parts.stage.lenses.len(), Default::default);
        ui.painter().rect_filled(ui.max_rect(), 0.0, paint::color(theme.outside));
        // A brush that lies idle is not for an audience to see.
        if parts.layout.is_presenting && ui.input(|input| input.pointer.time_since_last_movement()) > IDLE_POINTER {
            parts.stage.pointer = None;
        }
        for (run, (area, report)) in areas.iter().zip(&parts.run.report.panes).enumerate() {
            match &report.scene {
                Scene::Floor(scene) if is_difference => {
                    self.draw_run(ui, run, &[floors[1].clone(), scene.clone()], &mut parts)
                }
                Scene::Floor(scene) => self.draw_run(ui, run, std::slice::from_ref(scene), &mut parts),
                Scene::Corridor(profile) => {
                    let (mut sheet, unit) = (Sheet::default(), parts.layout.unit());
                    sheet.rect(area.min, area.max, if theme.is_dark { theme.outside } else { theme.floor });
                    let below_title = Bounds { min: area.min + point(6.0, 48.0 * unit), ..*area };
                    picture::corridor(&mut sheet, profile, below_title, area.size().x > 640.0, &theme, unit);
                    paint::draw(&ui.painter_at(paint::rect(*area)), sheet);
                }
            }
        }
        let is_illustrated =
            parts.stage.tracers && self.tracers[..areas.len().min(2)].iter().any(Tracers::is_illustrating);
        let remark = (is_illustrated && !parts.stage.lenses.is_empty()).then_some(picture::solid::ILLUSTRATION);
        paint::draw(&ui.painter_at(ui.max_rect()), parts.surround(whole, &areas, &floors, remark, &theme));
        self.turntable.offer(ui, &mut parts);
    }

    fn steer(&mut self, ui: &Ui, Parts { stage, editor, queue, .. }: &mut Parts) {
        stage.pointer = None;
        for (pane, Pane { view, storey, .. }) in stage.panes.clone().iter().enumerate() {
            let response = ui.interact(paint::rect(view.area), ui.id().with(pane), Sense::CLICK | Sense::DRAG);
            let (mut by, factor) = self.gestures.of(ui, &response);
            if editor.holds(&look::CARD) {
                by += if response.dragged_by(PointerButton::Primary) && ui.input(|input| input.multi_touch().is_none())
                {
                    response.drag_delta()
                } else {
                    egui::Vec2::ZERO
                };
                let clicked = response.interact_pointer_pos().filter(|_| response.clicked());
                clicked.into_iter().for_each(|at| queue.push(Command::PinCell(*storey, view.place(paint::pixel(at)))));
            }
            let pointer = response.hover_pos().map(paint::pixel);
            if by != egui::Vec2::ZERO || factor != 1.0 {
                stage.pan_and_zoom(view, paint::pixel(by.to_pos2()), factor, pointer.unwrap_or(view.area.center()));
                stage.panes =
                    stage.panes.iter().map(|pane| Pane { view: stage.through_camera(pane.view), ..*pane }).collect();
            }
            stage.pointer = stage.pointer.or(pointer.map(|pixel| (pane, stage.panes[pane].view.place(pixel))));
        }
    }

    /// `scenes` holds the run's scene, and for a difference the one to take away from it.
    fn draw_run(&mut self, ui: &Ui, run: usize, scenes: &[Arc<FloorScene>], parts: &mut Parts) {
        let (theme, unit, scene) = (style::theme(ui.ctx()), parts.layout.unit(), &*scenes[0]);
        let has_people = parts.stage.tracers && scene.flow.is_some() && scenes.len() == 1;
        if has_people {
            self.tracers[run].follow(scene, parts.run.playback.smooth_time);
        }
        if !parts.stage.lenses.is_empty() {
            return self.turntable.draw(ui, (run, scenes), Some(&mut self.tracers[run]).filter(|_| has_people), parts);
        }
        let panes = parts.stage.panes.clone();
        for (index, pane) in panes.iter().enumerate().filter(|(_, pane)| pane.run == run) {
            let (mut sheet, site) = (Sheet::default(), Site { scene, storey: pane.storey, view: &pane.view });
            self.draw_storey(ui, &mut sheet, index, scenes, parts);
            parts.draw_tools(&mut sheet, index, site, &theme);
            let followed = scene.figures.iter().find(|figure| parts.stage.followed == Some((run, figure.number)));
            if let Some(figure) = followed.filter(|figure| site.holds(figure.at)) {
                let at = figure.at_time(&scene.floor, parts.run.playback.smooth_time - scene.time);
                following::draw(&mut sheet, site, (figure, at), &theme, unit);
                parts.stage.keep_in_view(&pane.view, at - site.deck().shift);
            }
            paint::draw(&ui.painter_at(paint::rect(pane.view.area)), sheet);
        }
    }

    fn draw_storey(&mut self, ui: &Ui, sheet: &mut Sheet, index: usize, scenes: &[Arc<FloorScene>], parts: &Parts) {
        let Parts { stage, run, layout, .. } = parts;
        let (theme, unit, scene) = (style::theme(ui.ctx()), layout.unit(), &scenes[0]);
        let Pane { run: side, storey, view } = &stage.panes[index];
        let site = Site { scene, storey: *storey, view };
        let pictures = &mut self.panes[index];
        // All panes have the first one's scale of colours.
        let ramp = Ramp::of(run.floor(0).unwrap_or(scene), &theme, scenes.len() > 1);
        sheet.rect(view.area.min, view.area.max, theme.floor);
        sheet.0.extend(pictures.heat(site, scenes, &ramp, &theme));
        if let [_] = scenes {
            if stage.tracers && scene.flow.is_some() {
                self.tracers[*side].draw(sheet, site, &theme, unit);
            }
            if stage.arrows || scene.layer == Layer::Route {
                picture::arrows(sheet, site, &theme, unit);
            }
            picture::spreaders(sheet, site, &theme, unit);
        }
        let is_traced = stage.arrangement == Arrangement::One && !layout.is_presenting;
        let subject = Subject {
            scene: scene.clone(),
            storey: *storey,
            below: scene.plan.next_storey(*storey, false).filter(|_| is_traced),
            above: scene.plan.next_storey(*storey, true).filter(|_| is_traced),
            backdrop: stage.backdrop().cloned(),
            has_underlay: !stage.hides_underlay && !layout.is_presenting,
            has_scaffolding: !stage.hides_names,
            theme,
            density: ui.pixels_per_point().into(),
            unit,
        };
        pictures.building(sheet, subject, view);
        picture::connectors(sheet, site, &ramp, &theme, unit);
        let is_edited = parts.drawn_storey(site) == Some(parts.work.storey()) && !layout.is_presenting;
        match stage.hides_names {
            true => _ = storeys::storey_name(sheet, site, is_edited, &theme, unit),
            false => picture::names(sheet, site, is_edited, &theme, unit),
        }
        if let Some(cell) =
            run.report.panes[*side].cell.as_ref().filter(|_| stage.pin.is_some_and(|pin| pin.storey == *storey))
        {
            mark_pin(sheet, cell, view, &theme, unit);
        }
        problems::mark_stuck(sheet, site, &run.report.panes[side + scenes.len() - 1].summary, &theme, unit);
    }
}
