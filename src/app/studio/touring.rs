//! Starting a tour, stepping through it, and coming back from it.

use super::{Desk, Studio, Touring};
use crate::app::editor::tools::look;
use crate::app::solver::messages::Order;
use crate::app::state::document::Document;
use crate::app::state::playback::Playback;
use crate::app::state::stage::Pin;
use crate::app::state::tour::Tour;
use crate::app::state::work::Side;
use crate::picture::Topic;
use crate::picture::storeys::Arrangement;
use crate::scenario::{Bounds, Slide};

impl Studio {
    pub(super) fn start_tour(&mut self, index: usize) {
        self.end_tour();
        let Some(mut tour) = Tour::of(self.desk.work.document.versions[0].plan()) else { return };
        tour.index = index.min(tour.length() - 1);
        // The path is for finding a picture that the plan is traced over.
        let desk = Desk::with(Document::new((*tour.versions()[0]).clone(), self.desk.work.document.path.clone()));
        let set_aside = std::mem::replace(&mut self.desk, desk);
        set_aside.run.order(Order::Halt);
        let was_presenting = std::mem::replace(&mut self.layout.is_presenting, true);
        self.touring = Some(Touring { tour, set_aside, was_presenting, exhibit_before: self.layout.exhibit });
        self.settings.was_offered_the_tour = true;
        self.notices = Default::default();
        self.show_slide(true);
    }

    pub(super) fn end_tour(&mut self) {
        if let Some(Touring { set_aside, was_presenting, exhibit_before, .. }) = self.touring.take() {
            self.desk = set_aside;
            (self.layout.is_presenting, self.layout.exhibit) = (was_presenting, exhibit_before);
        }
    }

    /// One click too many must not drop the speaker into the editor.
    pub(super) fn turn_slide(&mut self, is_forward: bool) {
        let Some(Touring { tour, .. }) = &mut self.touring else { return };
        if is_forward && tour.index + 1 == tour.length() {
            return;
        }
        let before = tour.slide().scenario.clone();
        tour.index = if is_forward { tour.index + 1 } else { tour.index.saturating_sub(1) };
        let is_another = tour.slide().scenario != before;
        if is_another {
            self.desk.run.playback = Playback::suiting(&tour.versions()[0]);
        }
        self.show_slide(!is_forward || is_another);
    }

    fn show_slide(&mut self, must_restart: bool) {
        let Some(Touring { tour, .. }) = &self.touring else { return };
        let Desk { work, run, .. } = &mut self.desk;
        let (slide, versions) = (tour.slide().clone(), tour.versions());
        run.playback.speed = tour.latest(|slide| slide.speed).unwrap_or(run.playback.speed);
        // Each step has a history of its own, so that Undo takes back only what the audience saw drawn.
        work.document = Document::new((*versions[0]).clone(), work.document.path.clone());
        work.document.versions = versions;
        work.turn_to(if work.is_comparing() { Side::Both } else { Side::A });
        run.outlooks = Default::default();
        run.ghosts.clear();
        if must_restart || slide.from.is_some() {
            self.replay_slide()
        } else {
            run.follow(work, true)
        }
        self.take_view(&slide);
        self.desk.run.playback.until = slide.to;
    }

    /// All of a step that is neither its scenario nor its time.
    fn take_view(&mut self, slide: &Slide) {
        let Desk { work, run, stage, .. } = &mut self.desk;
        run.playback.is_playing = !slide.paused;
        stage.layer = slide.layer;
        (stage.heading, stage.group) = (Topic::of(slide.layer, slide.heading, None).heading, slide.group.clone());
        (stage.arrows, stage.tracers, stage.hides_names) = (slide.arrows, slide.dots, !slide.names);
        stage.difference = slide.difference;
        stage.fit(slide.view.map(|(from, to)| Bounds::between(from, to)));
        let storey = work.building().zip(slide.storey.as_ref()).and_then(|(plan, name)| plan.storey_named(name));
        storey.into_iter().for_each(|storey| work.go_to(storey));
        stage.pin =
            slide.cell.map(|at| Pin { storey: storey.unwrap_or(0), at, heading: slide.heading.map(|_| stage.heading) });
        stage.glide_to(slide.camera.unwrap_or_default());
        stage.brings_forward = storey.is_some();
        stage.arrangement = match (storey, slide.stacked) {
            _ if slide.camera.is_some() => Arrangement::Stacked,
            (Some(_), _) => Arrangement::One,
            (None, true) => Arrangement::Stacked,
            (None, false) => Arrangement::SideBySide,
        };
        self.layout.exhibit = slide.beside;
    }

    /// From where the step opens, with what has been drawn and set in it.
    pub(super) fn replay_slide(&mut self) {
        let Some(Touring { tour, .. }) = &self.touring else { return };
        let Desk { work, run, .. } = &mut self.desk;
        (run.playback.is_playing, run.playback.until) = (true, tour.slide().to);
        run.start_at(work, tour.latest(|slide| slide.from).unwrap_or(0.0));
    }

    /// Pauses a step that has come to its end, or plays it again.
    pub(super) fn keep_to_the_step(&mut self) {
        let Some(Touring { tour, .. }) = &self.touring else { return };
        let run = &mut self.desk.run;
        let (time, step) = (run.report.time, run.report.panes.iter().fold(0.0, |step, pane| pane.time_step.max(step)));
        let is_over = run.has_ended() || run.playback.until.is_some_and(|end| time + step >= end);
        if !is_over || !run.is_current() || !run.playback.is_playing {
            return;
        }
        if tour.slide().repeat && time > tour.latest(|slide| slide.from).unwrap_or(0.0) + step {
            self.replay_slide();
        } else if run.playback.until.take().is_some() {
            run.pause();
        }
    }

    fn opening(&self) -> Option<Slide> {
        self.desk.work.building()?.opening.clone()
    }

    pub(super) fn show_opening(&mut self) {
        let Some(opening) = self.opening() else { return };
        self.take_view(&opening);
        if self.desk.stage.orbit().is_some() {
            self.take_up(&look::CARD);
        }
        let run = &mut self.desk.run;
        run.playback.speed = opening.speed.unwrap_or(run.playback.speed);
        opening.from.into_iter().for_each(|time| run.order(Order::Seek(time)));
    }

    /// While the plan's opening view is shown, there may be nobody in it before the opening moment.
    pub(super) fn restart(&mut self) {
        let is_shown = |opening: &Slide| {
            opening.view.is_some_and(|(from, to)| Some(Bounds::between(from, to)) == self.desk.stage.framed)
        };
        let start = self.opening().filter(is_shown).and_then(|opening| opening.from);
        self.desk.run.restart(&self.desk.work, start.unwrap_or(0.0));
    }
}
