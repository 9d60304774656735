//! Starting a tour, stepping through it, and coming back from it.

use super::{Desk, Studio, Touring};
use crate::app::solver::messages::Order;
use crate::app::state::document::Document;
use crate::app::state::tour::Tour;
use crate::picture::storeys::Arrangement;
use crate::scenario::Bounds;

impl Studio {
    pub(super) fn start_tour(&mut self) {
        self.end_tour();
        let Some(tour) = Tour::of(self.desk.work.building()) else { return };
        // The path is for finding a picture that the plan is traced over.
        let mut desk = Desk::with(Document::new(tour.content(), self.desk.work.document.path.clone()));
        desk.stage.tracers = true;
        let set_aside = std::mem::replace(&mut self.desk, desk);
        set_aside.run.order(Order::Halt);
        let was_presenting = std::mem::replace(&mut self.layout.is_presenting, true);
        self.touring = Some(Touring { tour, set_aside, was_presenting });
        self.settings.was_offered_the_tour = true;
        self.show_slide(true);
    }

    pub(super) fn end_tour(&mut self) {
        if let Some(Touring { set_aside, was_presenting, .. }) = self.touring.take() {
            self.desk = set_aside;
            self.layout.is_presenting = was_presenting;
        }
    }

    pub(super) fn turn_slide(&mut self, is_forward: bool) {
        let Some(Touring { tour, .. }) = &mut self.touring else { return };
        if is_forward && tour.index + 1 == tour.length() {
            return self.end_tour();
        }
        tour.index = if is_forward { tour.index + 1 } else { tour.index.saturating_sub(1) };
        self.show_slide(!is_forward);
    }

    fn show_slide(&mut self, must_restart: bool) {
        let Some(Touring { tour, .. }) = &self.touring else { return };
        let Desk { work, run, stage, .. } = &mut self.desk;
        let slide = tour.slide();
        run.playback.speed = tour.latest(|slide| slide.speed).unwrap_or(run.playback.speed);
        run.playback.is_playing = true;
        stage.layer = slide.layer;
        stage.fit(slide.view.map(|(from, to)| Bounds::between(from, to)));
        // Each step has a history of its own, so that Undo takes back only what the audience saw drawn.
        work.document = Document::new(tour.content(), work.document.path.clone());
        work.reread();
        let storey = work.building().zip(slide.storey.as_ref()).and_then(|(plan, name)| plan.storey_named(name));
        storey.into_iter().for_each(|storey| work.go_to(storey));
        stage.arrangement = match (storey, slide.stacked) {
            (Some(_), _) => Arrangement::One,
            (None, true) => Arrangement::Stacked,
            (None, false) => Arrangement::SideBySide,
        };
        if must_restart || slide.from.is_some() { self.replay_slide() } else { run.follow(work, true) }
    }

    /// From where the step opens, with what has been drawn and set in it.
    pub(super) fn replay_slide(&mut self) {
        let Some(Touring { tour, .. }) = &self.touring else { return };
        let Desk { work, run, .. } = &mut self.desk;
        run.playback.is_playing = true;
        run.start_over(work);
        run.order(Order::Seek(tour.latest(|slide| slide.from).unwrap_or(0.0)));
    }
}
