//! Making a talk of what is on screen.

use super::{Desk, Studio};
use crate::app::commands::command::TalkEdit;
use crate::app::state::layout::Tab;
use crate::picture::Layer;
use crate::scenario::{Change, Orbit, Plan, Point, Slide, point};

/// To the centimetre, which keeps a file short.
fn rounded(at: Point) -> Point {
    point((at.x * 100.0).round() / 100.0, (at.y * 100.0).round() / 100.0)
}

impl Studio {
    /// The view and the moment that are on screen, with no scenario.
    pub(super) fn view_as_step(&self) -> Slide {
        let Desk { work, run, stage, .. } = &self.desk;
        let plan = work.building();
        let storey = stage.pin.map(|pin| pin.storey).or(stage.singles_out_a_storey().then(|| work.storey()));
        let pinned = stage.pin.and_then(|pin| pin.heading);
        let is_known = |name: &String| plan.is_some_and(|plan| plan.groups.iter().any(|own| own.name == *name));
        Slide {
            view: stage.shown().map(|area| (rounded(area.min), rounded(area.max))),
            storey: plan
                .filter(|plan| !plan.storeys.is_empty())
                .and_then(|plan| plan.storey_names().nth(storey?).cloned()),
            camera: stage.orbit().map(Orbit::rounded),
            layer: stage.layer,
            heading: (stage.layer == Layer::Heading).then_some(stage.heading).or(pinned).map(|own| 45.0 * own as f64),
            group: stage.group.clone().filter(|name| stage.layer.is_about_a_group() && is_known(name)),
            arrows: stage.arrows,
            dots: stage.tracers,
            names: !stage.hides_names,
            cell: stage.pin.map(|pin| rounded(pin.at)),
            beside: self.layout.exhibit,
            difference: stage.difference && work.is_comparing(),
            // Rounded up, as a run skips to the last step before a time.
            from: Some((run.report.time * 100.0).ceil() / 100.0),
            speed: Some(run.playback.speed),
            paused: !run.playback.is_playing,
            ..Slide::default()
        }
    }

    /// Adds a last step to a tour, which shows the scenarios that are on screen. It keeps the words and the end of `earlier`.
    fn add_step(&self, plan: &mut Plan, earlier: Slide) {
        let Slide { caption, scenario, to, repeat, sliders, .. } = earlier;
        let (versions, view) = (&self.desk.work.document.versions, self.view_as_step());
        plan.tour.push(Slide {
            changes: versions[0].plan().map(Change::settings_of).unwrap_or_default(),
            compare: versions.get(1).map(|second| Change::list_between(&versions[0], second)),
            to: to.filter(|end| Some(*end) > view.from),
            caption,
            scenario,
            repeat,
            sliders,
            ..view
        });
        let last = plan.tour.len() - 1;
        let rest = Change::list_between(&plan.versions_at(last)[0], &versions[0]);
        plan.tour[last].changes.extend(rest);
    }

    pub(super) fn edit_talk(&mut self, edit: TalkEdit) -> Result<(), String> {
        let own = self.touring.as_ref().map_or(&self.desk, |touring| &touring.set_aside);
        let Some(mut plan) = own.work.document.versions[0].plan().cloned() else { return Ok(()) };
        let count = plan.tour.len();
        let mut order: Vec<usize> = (0..count).collect();
        match edit {
            TalkEdit::Play(step) => {
                self.start_tour(step);
                return Ok(());
            }
            TalkEdit::Opening => {
                plan.opening = Some(self.view_as_step());
                self.notices.say("Once it is saved, the file opens on this view and this moment.");
            }
            TalkEdit::Add => {
                self.add_step(&mut plan, Slide::default());
                self.layout.step = count;
                self.layout.open(Tab::Talk);
                order.push(count);
            }
            TalkEdit::Update(step) if step < count => {
                let earlier = Slide { scenario: None, ..plan.tour[step].clone() };
                self.add_step(&mut plan, earlier);
                order[step] = count;
            }
            TalkEdit::Keep
                if let Some(step) = self.touring.as_ref().map(|own| own.tour.index).filter(|own| *own < count) =>
            {
                let earlier = plan.tour[step].clone();
                self.add_step(&mut plan, earlier.clone());
                // The run has gone on while the speaker drew.
                let kept = &mut plan.tour[count];
                (kept.from, kept.to, kept.paused) = (earlier.from, earlier.to, earlier.paused);
                order[step] = count;
                self.notices.say("Kept in this step.");
            }
            TalkEdit::Move(from, to) if from.max(to) < count => {
                order.swap(from, to);
                self.layout.step = to;
            }
            TalkEdit::Remove(step) if step < count => _ = order.remove(step),
            _ => return Ok(()),
        }
        plan.rearrange_tour(&order);
        let work = self.touring.as_mut().map_or(&mut self.desk.work, |touring| &mut touring.set_aside.work);
        work.revise_tour(|own| (own.tour, own.opening) = (plan.tour.clone(), plan.opening.clone()))?;
        work.document.end_step();
        self.touring.iter_mut().for_each(|touring| touring.tour.plan.clone_from(&plan));
        Ok(())
    }
}
