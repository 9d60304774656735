//! What the canvas works on: where each pane lies, what the tools do in them, and what lies over them all.

use std::sync::Arc;

use egui::{Context, Event, PointerButton};

use super::probe::draw_probe;
use super::{following, problems, remarks, trials};
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::editor::hand::Editor;
use crate::app::editor::tools::{look, select, spreader};
use crate::app::kit::paint;
use crate::app::parameter::Parameter;
use crate::app::state::best_place::BestPlace;
use crate::app::state::layout::Layout;
use crate::app::state::run::Run;
use crate::app::state::stage::{Pane, Stage};
use crate::app::state::work::{Side, Work};
use crate::picture::storeys::{self, Arrangement};
use crate::picture::{self, FloorScene, Ramp, Sheet, Site, Theme, View};
use crate::scenario::{Bounds, Point, Problem, point};

/// Of a taller building, those round the active storey are shown.
const MOST_STOREYS: usize = 36;

pub struct Parts<'a> {
    pub work: &'a mut Work,
    pub stage: &'a mut Stage,
    pub editor: &'a mut Editor,
    pub queue: &'a mut Queue,
    pub run: &'a Run,
    pub layout: &'a Layout,
    pub search: Option<&'a BestPlace>,
    pub problems: &'a [Problem],
    /// Whether a dialog has the keys and the pointer.
    pub is_covered: bool,
}

impl Parts<'_> {
    /// Sets the panes, and returns each run's area.
    pub(super) fn lay_out(&mut self, whole: Bounds, floors: &[Arc<FloorScene>], is_difference: bool) -> Vec<Bounds> {
        let unit = self.layout.unit();
        let bare_picture = floors.first().and_then(|scene| self.stage.bare_picture(scene));
        let bounds =
            self.stage.framed.or(bare_picture).or(floors.iter().map(|scene| scene.bounds()).reduce(Bounds::union));
        let strip = if floors.is_empty() { 0.0 } else { picture::legend_strip(whole, self.legend_unit(whole)) };
        let above_strip = Bounds { max: whole.max - point(0.0, strip), ..whole };
        let floors = &floors[usize::from(is_difference)..];
        let shown: Vec<Vec<usize>> = floors.iter().map(|scene| self.shown_storeys(scene)).collect();
        let shape = match self.stage.orbit().is_some() || shown.iter().any(|storeys| storeys.len() > 1) {
            true => point(1.0, 2.0),
            false => bounds.map_or(point(2.0, 1.0), Bounds::size),
        };
        let areas = picture::panes(above_strip, if is_difference { 1 } else { self.run.report.panes.len() }, shape);
        let mut margins = if areas.len() > 1 { [52.0 * unit, 12.0] } else { [52.0 * unit, 22.0 * unit] };
        // For an audience the titles have a strip of their own, so that they cover nothing.
        let titles =
            if self.layout.is_presenting { (48.0 * unit).min(above_strip.size().y / 5.0).round() } else { 0.0 };
        let below_titles = Vec::from_iter(areas.iter().map(|own| Bounds { min: own.min + point(0.0, titles), ..*own }));
        margins[0] = (margins[0] - titles).max(22.0 * unit);
        if floors.iter().any(|scene| scene.floor.decks.len() > 1) && self.stage.arrangement == Arrangement::One {
            // For the storey's name.
            margins[0] += 22.0 * unit;
        }
        self.stage.panes.clear();
        let lens = |(area, scene): (&Bounds, &Arc<FloorScene>)| self.stage.lens(scene, *area, margins);
        self.stage.lenses =
            below_titles.iter().zip(floors).filter(|_| self.stage.orbit().is_some()).map(lens).collect();
        for (run, (area, storeys)) in below_titles.iter().zip(shown).enumerate() {
            let views = match self.stage.lenses.get(run) {
                Some(lens) => vec![lens.view(storeys[0])],
                None => storeys::views(*area, storeys.len(), bounds.unwrap_or_default(), margins, unit),
            };
            for (storey, view) in storeys.into_iter().zip(views) {
                self.stage.panes.push(Pane { run, storey, view: self.stage.through_camera(view) });
            }
        }
        if let Some(view) = self.stage.view() {
            self.editor.scale = view.scale;
        }
        areas
    }

    fn legend_unit(&self, whole: Bounds) -> f64 {
        // A presentation's is as large as still leaves the badge beside it.
        self.layout.unit().min((whole.size().x / 721.0).max(1.0)).min(whole.size().x / 440.0)
    }

    /// From the highest down.
    fn shown_storeys(&self, scene: &FloorScene) -> Vec<usize> {
        let active = self.work.building().and_then(|plan| plan.storey_in(&scene.plan, self.work.storey())).unwrap_or(0);
        // In three dimensions one pane shows them all, and the tools work on this one.
        if self.stage.arrangement != Arrangement::SideBySide {
            return vec![active];
        }
        let all = scene.plan.lowest_first();
        let rank = all.iter().position(|storey| *storey == active).unwrap_or(0);
        let first = rank.saturating_sub(MOST_STOREYS / 2).min(all.len().saturating_sub(MOST_STOREYS));
        all.into_iter().skip(first).take(MOST_STOREYS).rev().collect()
    }

    /// Its number in the document, from which the run may differ for a moment, or after a rewind.
    pub(super) fn drawn_storey(&self, site: Site) -> Option<usize> {
        site.scene.plan.storey_in(self.work.building()?, site.storey)
    }

    /// Whether each of two runs has its own panes.
    fn is_split(&self) -> bool {
        self.stage.panes.iter().any(|pane| pane.run > 0)
    }

    pub(super) fn use_tool(&mut self, context: &Context, event: &Event) {
        if self.editor.holds(&look::CARD) {
            return;
        }
        // A second finger makes a stroke into a pinch.
        if context.input(|input| input.multi_touch().is_some()) {
            return self.work.plan_mut().into_iter().for_each(|plan| self.editor.cancel(plan));
        }
        self.editor.snapping.held = context.input(|input| input.modifiers);
        let mut press = None;
        if let Event::PointerButton { pos, button: PointerButton::Primary, pressed: true, .. } = event {
            // A press that closes a menu does nothing else.
            let is_clear = context.layer_id_at(*pos).is_none_or(|layer| layer.order == egui::Order::Background)
                && !context.any_popup_open();
            match self.stage.panes.iter().position(|pane| is_clear && pane.view.area.contains(paint::pixel(*pos))) {
                Some(pane) if let Some(trial) = self.trial_at(pane, paint::pixel(*pos)) => {
                    return self.queue.push(Command::MoveTo(trial));
                }
                Some(pane) if let Some(person) = self.person_at(pane, paint::pixel(*pos)) => {
                    return self.stage.followed = Some(person);
                }
                Some(pane) if !self.editor.is_busy() => self.enter(pane),
                Some(_) => {}
                None => return self.work.plan_mut().into_iter().for_each(|plan| self.editor.cancel(plan)),
            }
            press = Some(paint::pixel(*pos));
        }
        let found = self.site_of(self.editor.pane);
        let (Some(plan), Some((shown, scene, storey, view))) = (self.work.plan_mut(), found) else {
            self.editor.gesture = None;
            return;
        };
        let site = Site { scene: &scene, storey, view: &view };
        match press {
            Some(pixel) => self.queue.pass_on(self.editor.press(view.place(pixel), plan, site), shown),
            None if self.editor.is_busy() => self.queue.pass_on(self.editor.hear(event, plan, site), shown),
            None => {}
        }
    }

    /// The run and the number of an individual whose dot is under a pixel, if a click there would only select.
    fn person_at(&self, pane: usize, pixel: Point) -> Option<(usize, usize)> {
        let Pane { run, storey, view } = &self.stage.panes[pane];
        let scene = self
            .run
            .floor(*run)
            .filter(|_| self.stage.tracers && self.editor.holds(&select::CARD) && !self.editor.is_busy())?;
        Some((*run, following::person_at(Site { scene, storey: *storey, view }, pixel)?))
    }

    fn trial_at(&self, pane: usize, pixel: Point) -> Option<usize> {
        let Pane { run, storey, view } = &self.stage.panes[pane];
        let search =
            self.search.filter(|_| !self.editor.is_busy() && (!self.is_split() || *run == self.work.active()))?;
        let site = Site { scene: self.run.floor(*run)?, storey: *storey, view };
        trials::trial_at(search, view, pixel).filter(|_| self.drawn_storey(site) == Some(search.storey))
    }

    /// The run, the scene, the storey and the view that a tool meets in a pane, if the run has the storey that is edited.
    fn site_of(&self, pane: usize) -> Option<(usize, Arc<FloorScene>, usize, View)> {
        let pane = self.stage.panes.get(pane)?;
        // A difference is one pane for both runs.
        let run = if self.is_split() { pane.run } else { self.work.active() };
        let scene = self.run.floor(run)?;
        let storey = self.work.building()?.storey_in(&scene.plan, self.work.storey())?;
        Some((run, scene.clone(), storey, pane.view))
    }

    /// Before a gesture begins in a pane.
    fn enter(&mut self, pane: usize) {
        self.work.settle().unwrap_or_else(|cause| self.queue.push(Command::Warn(cause)));
        self.work.document.end_step();
        let Pane { run, storey, view } = self.stage.panes[pane];
        if self.work.side != Side::Both && self.is_split() && run != self.work.active() {
            self.work.turn_to([Side::A, Side::B][run]);
            self.editor.selection.set(Vec::new());
        }
        let scene = self.run.floor(if self.is_split() { run } else { 1 });
        let drawn = scene.and_then(|scene| self.drawn_storey(Site { scene, storey, view: &view }));
        if let Some(drawn) =
            drawn.filter(|drawn| *drawn != self.work.storey() && self.stage.arrangement != Arrangement::One)
        {
            self.work.go_to(drawn);
            self.editor.selection.set(Vec::new());
        }
        self.stage.hold();
        self.stage.followed = None;
        self.editor.pane = pane;
    }

    pub(super) fn draw_tools(&mut self, sheet: &mut Sheet, pane: usize, site: Site, theme: &Theme) {
        let Some(plan) = self.work.plan() else { return };
        let pointer = self.stage.pointer.filter(|(under, _)| *under == pane).map(|(_, at)| at);
        let storey = self.drawn_storey(site);
        let is_checked =
            self.work.side == Side::Both || !self.is_split() || self.stage.panes[pane].run == self.work.active();
        let is_active = is_checked && storey == Some(self.work.storey());
        if is_checked && !self.layout.is_presenting {
            let here: Vec<&Problem> = self.problems.iter().filter(|problem| Some(problem.storey) == storey).collect();
            problems::mark_problems(sheet, site, &here, pointer, theme);
            if is_active && self.search.is_none() {
                self.editor.draw_aids(sheet, plan, site, theme);
            }
            if self.layout.shows_narrow_gaps {
                problems::ring_narrow_gaps(sheet, site, &here, theme);
            }
        }
        if is_active || !self.editor.is_busy() {
            self.editor.draw_gesture(sheet, pointer, plan, site, theme);
        }
        if let Some(search) = self.search.filter(|_| is_active) {
            trials::draw(sheet, search, site, pointer, theme);
        }
        if self.layout.pointed_slider == Some(Parameter::RADIUS) && site.scene.spreaders.is_empty() {
            spreader::ring(sheet, site.view.center, plan, site, theme);
        }
    }

    /// What lies over all panes: the seam, the legend, the titles and the probe.
    pub(super) fn surround(
        &self,
        whole: Bounds,
        areas: &[Bounds],
        floors: &[Arc<FloorScene>],
        remark: Option<&str>,
        theme: &Theme,
    ) -> Sheet {
        let mut sheet = Sheet::default();
        let report = &self.run.report;
        if let [first, second] = areas {
            sheet.line([second.min, first.max], 1.5, theme.faint);
        }
        if let Some((view, scene)) = self.stage.view().zip(floors.first()) {
            let view = View { area: whole, ..*view };
            let unit = self.legend_unit(whole);
            let is_difference = areas.len() < floors.len();
            picture::scale_bar(&mut sheet, theme, &view, unit);
            picture::badge(&mut sheet, &Vec::from_iter(floors.iter().map(|own| &**own)), remark, whole, theme, unit);
            if floors.iter().any(|scene| !scene.worked_out.groups.is_empty() || scene.plan.air.is_some()) {
                picture::legend(&mut sheet, &Ramp::of(scene, theme, is_difference), theme, &view, unit);
            }
            if !is_difference && floors.iter().any(|scene| !scene.spreaders.is_empty()) {
                picture::spreader_key(&mut sheet, scene.layer, theme, &view, unit);
            }
        }
        remarks::titles(&mut sheet, areas, (self.work, self.run), self.layout.is_presenting, theme);
        let is_probing = self.stage.pin.is_none()
            && !self.editor.is_busy()
            && !self.layout.is_presenting
            && areas.len() == report.panes.len();
        let probe = self
            .stage
            .pointer
            .filter(|_| is_probing)
            .and_then(|(pane, _)| report.panes.get(self.stage.panes.get(pane)?.run)?.probe);
        // In three dimensions, that corner has the view's own controls.
        let free = Bounds { min: whole.min + point(0.0, self.stage.orbit().map_or(0.0, |_| 28.0)), ..whole };
        probe.filter(|probe| probe.density > 0.005).iter().for_each(|probe| draw_probe(&mut sheet, probe, free, theme));
        sheet
    }
}
