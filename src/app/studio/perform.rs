//! What each command does.

use std::sync::Arc;

use super::{Desk, Studio};
use crate::app::commands::command::Command;
use crate::app::dialogs::gallery::Gallery;
use crate::app::dialogs::keys::Keys;
use crate::app::dialogs::question::Question;
use crate::app::editor::edits::Edit;
use crate::app::editor::sketch::Form;
use crate::app::editor::snap::grid_step;
use crate::app::editor::storeys::StoreyEdit;
use crate::app::editor::tool::Card;
use crate::app::editor::tools::{look, select};
use crate::app::parameter::Parameter;
use crate::app::solver::messages::Order;
use crate::app::state::best_place::BestPlace;
use crate::app::state::document::Document;
use crate::app::state::explore::Explore;
use crate::app::state::layout::Tab;
use crate::app::state::playback::Playback;
use crate::app::state::rostering::Rostering;
use crate::app::state::stage::Pin;
use crate::app::state::variable::Variable;
use crate::files::IS_WEB;
use crate::flights::FlightTable;
use crate::picture::storeys::Arrangement;
use crate::picture::{FloorScene, View};
use crate::scenario::{Bounds, Content};
use crate::sharing::find_page;

impl Studio {
    pub(super) fn perform(&mut self, command: Command) {
        if !self.standing(&command).is_enabled {
            return;
        }
        if let Some(what) = command.needs_the_desktop().filter(|_| IS_WEB) {
            return self.ask(Question::desktop_only(what));
        }
        let is_touring = self.touring.is_some();
        let Desk { work, run, stage, editor, explore, search, fitter, rostering, .. } = &mut self.desk;
        match command {
            Command::Leave(departure) => self.ask_to_leave(departure),
            Command::LeaveRegardless(departure) => self.leave(departure),
            Command::SaveAndLeave(departure) => self.save_then(Some(departure)),
            Command::Save => self.save_then(None),
            Command::Choose(purpose) => self.choose_file(purpose),
            Command::UseFile(purpose, path) => {
                self.use_file(purpose, path).unwrap_or_else(|cause| self.ask(Question::error(cause)))
            }
            Command::Adopt(plan) => self.adopt(*plan),
            Command::Recover(is_wanted) => self.recover(is_wanted),
            Command::AbandonErrands => self.storage.files.errands.clear(),
            Command::Gallery => self.ask(Gallery::new(self.storage.folders.thumbnails.clone())),
            Command::Export => self.offer_export(),
            Command::CopyLink => self.copy_link().unwrap_or_else(|error| self.ask(Question::error(error.to_string()))),
            Command::SavePage => {
                self.ask(find_page().map_or_else(|error| Question::error(error.to_string()), |_| Question::page()))
            }
            Command::Keys => self.ask(Keys),
            Command::Fail(cause) => self.ask(Question::error(cause)),
            Command::Warn(cause) => self.notices.warn(cause),
            Command::Say(news) => self.notices.say(news),

            Command::Undo | Command::Redo => {
                work.travel(if command == Command::Undo { Document::undo } else { Document::redo });
                run.follow(work, true);
            }
            Command::Edit(edit) => self.edit_selection(edit),
            Command::Tool(card) => self.take_up(card),
            Command::Brush(card) => {
                editor.take_up(card);
                editor.slot_mut().form = Some(Form::Brush).filter(|brush| card.usage.forms().contains(brush));
            }
            Command::NextForm => editor.next_form(),
            Command::Wider(is_wider) => editor.set_width(editor.width() * if is_wider { 1.25 } else { 0.8 }),
            Command::Storeys(edit) => {
                self.desk.edit_storeys(&edit).unwrap_or_else(Some).into_iter().for_each(|news| self.notices.warn(news))
            }
            Command::GoTo(storey) => {
                work.go_to(storey);
                editor.selection.set(Vec::new());
            }
            Command::Climb(is_up) => {
                let next = work.building().and_then(|plan| plan.next_storey(work.storey(), is_up));
                next.into_iter().for_each(|next| self.perform(Command::GoTo(next)));
            }
            Command::Arrange(arrangement) => stage.arrange(arrangement),
            Command::Solid => {
                let shown = stage.shown();
                stage.arrange(stage.orbit().map_or(Arrangement::Stacked, |_| Arrangement::SideBySide));
                stage.fit(shown);
                // A first drag should turn the building, and not draw in it.
                stage.orbit().into_iter().for_each(|_| editor.take_up(&look::CARD));
            }
            Command::Relief => stage.orbit.relief ^= true,
            Command::BringForward => stage.brings_forward ^= true,
            Command::Reveal(storey, object, place) => {
                work.go_to(storey);
                editor.selection.set(object.into_iter().collect());
                stage.fit(place.map(|place| Bounds::between(place, place).grown(10.0)));
                self.take_up(&select::CARD);
            }
            Command::Mend(change) => {
                let mended = work.plan_mut().map_or(Ok(()), |plan| change.apply_to_plan(plan));
                mended.unwrap_or_else(|cause| self.notices.warn(cause));
            }
            Command::Make(pane, change) => run.order(Order::Make(pane, change)),

            Command::Play if run.has_ended() => self.perform(Command::Restart),
            Command::Play if run.playback.is_playing => run.pause(),
            Command::Play => run.playback.is_playing = true,
            Command::Step => {
                run.pause();
                run.order(Order::Step);
            }
            Command::Restart if is_touring => self.replay_slide(),
            Command::Restart => self.restart(),
            Command::Rerun => {
                run.playback.is_playing = true;
                self.restart();
            }
            Command::Seek(time) => {
                run.playback.is_playing = false;
                run.order(Order::Seek(time));
            }
            Command::Faster(is_faster) => run.playback.change_speed(is_faster),
            Command::Speed(speed) => run.playback.speed = speed,
            Command::Pin => run.pin(work),
            Command::ClearGhosts => run.ghosts.clear(),

            Command::Layer(layer) => stage.layer = layer,
            Command::Heading(heading) => stage.heading = heading,
            Command::Group(name) => stage.group = Some(name),
            Command::Names => stage.hides_names ^= true,
            Command::PinCell(storey, at) => {
                let is_on_floor = |scene: &Arc<FloorScene>| {
                    scene.floor.decks.get(storey).is_some_and(|deck| deck.outline.open.contains(at))
                };
                stage.pin =
                    run.floor(work.active()).is_some_and(is_on_floor).then_some(Pin { storey, at, heading: None });
            }
            Command::Exhibit(exhibit) => {
                self.layout.exhibit =
                    Some(exhibit).filter(|_| stage.pin.take().is_some() || self.layout.exhibit != Some(exhibit))
            }
            Command::CloseExhibit | Command::Back
                if stage.pin.is_some() && (command != Command::Back || !is_touring) =>
            {
                stage.pin = None
            }
            Command::CloseExhibit => self.layout.exhibit = None,
            Command::ComparePaper => self.desk.compare_paper(),
            Command::Talk(edit) => self.edit_talk(edit).unwrap_or_else(|cause| self.notices.warn(cause)),
            Command::ShowTalk => self.layout.open(Tab::Talk),
            Command::Arrows => stage.arrows ^= true,
            Command::Tracers => stage.tracers ^= true,
            Command::Underlay => stage.hides_underlay ^= true,
            Command::Fit => stage.fit(None),
            Command::Inspector => {
                let was_hidden = stage.pin.take().is_some() | self.layout.exhibit.take().is_some();
                self.layout.has_inspector = was_hidden || !self.layout.has_inspector;
            }
            Command::Plot => self.layout.has_dock ^= true,
            Command::Results | Command::Timetable => {
                let tab = if command == Command::Results { Tab::Results } else { Tab::Timetable };
                self.layout.open(if self.layout.shows(tab) { Tab::People } else { tab });
            }
            Command::Theme => self.settings.is_dark ^= true,
            Command::LargerText(is_larger) => {
                let scale = self.settings.text_scale + if is_larger { 0.125 } else { -0.125 };
                self.settings.text_scale = scale.clamp(0.75, 2.0);
            }

            Command::Compare if work.is_comparing() => self.notices.say(self.desk.keep_a()),
            Command::Compare => self.desk.compare_with(None),
            Command::CompareWith(option) => self.desk.compare_with(Some(option)),
            Command::KeepB => self.notices.say(self.desk.keep_b()),
            Command::KeepOption(name) => self.notices.say(self.desk.keep_option(name)),
            Command::Contrast(parameter) => self.desk.contrast(parameter),
            Command::Side(side) => {
                work.turn_to(side);
                editor.selection.set(Vec::new());
            }
            Command::Difference => {
                stage.difference ^= true;
                stage.fit(None);
            }
            Command::Explore(wanted) => {
                let parameter = if wanted.value(&work.draft).is_some() { wanted } else { Parameter::STRENGTH };
                explore.insert(Explore::of(Variable::Parameter(parameter), work.content())).start(work.content());
                self.layout.open(Tab::Explore);
            }
            Command::ShowExplore => self.layout.open(Tab::Explore),
            Command::Open(content) => match work.replace(*content) {
                Ok(()) => self.perform(Command::Rerun),
                Err(cause) => self.notices.warn(cause),
            },
            Command::PasteFlights(text) => {
                let offered = FlightTable::read("pasted", text.as_bytes()).and_then(|table| self.offer_flights(table));
                offered.unwrap_or_else(|cause| self.ask(Question::error(cause)))
            }
            Command::TakeFlights(content) => {
                run.playback = Playback::suiting(&content);
                let has_facility = content.plan().is_some_and(|plan| !plan.facilities.is_empty());
                self.layout.open(if has_facility && self.layout.tab != Tab::Flights {
                    Tab::Waits
                } else {
                    Tab::Flights
                });
                self.perform(Command::Open(content));
            }
            Command::Roster(facility) => *rostering = Some(Rostering::start(work, facility)),

            Command::BestPlace | Command::Back if search.is_some() => *search = None,
            Command::BestPlace => {
                let in_view = stage.view().map(View::visible).unwrap_or_default();
                *search = BestPlace::of(work, &editor.selection.objects, in_view);
                match search {
                    Some(_) => self.layout.open(Tab::BestPlace),
                    None => self.notices.warn("There is no floor to move it over."),
                }
            }
            Command::MoveTo(trial) => {
                let Some((search, draft)) = search.as_mut().zip(work.plan_mut()) else { return };
                search.move_to(trial, draft);
                work.settle().unwrap_or_else(|cause| self.notices.warn(cause));
                search.note_move(work);
                editor.selection.set(search.places.objects().to_vec());
            }

            Command::UseFit => match fitter.as_mut().map(|fitter| work.replace(fitter.fitted()?)) {
                Some(Ok(())) => self.perform(Command::Rerun),
                Some(Err(cause)) => self.notices.warn(cause),
                None => {}
            },
            Command::RemoveMeasurements => *fitter = None,

            Command::Tour => self.start_tour(0),
            Command::DeclineTour => self.settings.was_offered_the_tour = true,
            Command::NextSlide(is_forward) => self.turn_slide(is_forward),
            Command::Back if editor.selection.row.is_some() => editor.selection.row = None,
            Command::Back if !editor.selection.objects.is_empty() && !self.layout.is_presenting => {
                editor.selection.set(Vec::new())
            }
            Command::Back if self.hides_editor => {}
            Command::Present | Command::StopPresenting | Command::Back if is_touring => self.end_tour(),
            Command::Present => self.layout.is_presenting ^= true,
            Command::StopPresenting | Command::Back => {
                self.layout.is_presenting = false;
                self.notices = Default::default();
            }
        }
    }

    pub(super) fn take_up(&mut self, card: &Card) {
        let editor = &mut self.desk.editor;
        editor.take_up(card);
        // The brushes are for playing, and leave the plan all the room.
        if !editor.is_brushing() && editor.slot().tool.is_inspected() && !self.layout.is_presenting {
            (self.layout.has_inspector, self.layout.exhibit, self.desk.stage.pin) = (true, None, None);
        }
    }

    fn edit_selection(&mut self, edit: Edit) {
        let Desk { work, stage, editor, .. } = &mut self.desk;
        let Some(plan) = work.plan_mut() else { return };
        stage.hold();
        let before = matches!(edit, Edit::Cut | Edit::Delete).then(|| plan.clone());
        editor.selection.apply(edit, plan, stage.view().map_or(1.0, grid_step));
        before.and_then(|before| plan.consequences(&before)).into_iter().for_each(|news| self.notices.warn(news));
        if matches!(edit, Edit::SelectAll | Edit::Paste | Edit::Duplicate) {
            self.take_up(&select::CARD);
        }
    }
}

impl Desk {
    /// Returns what else a renaming or a deletion has changed.
    fn edit_storeys(&mut self, edit: &StoreyEdit) -> Result<Option<String>, String> {
        let Some(before) = self.work.building() else { return Ok(None) };
        let mut plan = before.clone();
        let next = edit.apply(&mut plan, self.work.storey())?;
        let news = plan.consequences(before).filter(|_| matches!(edit, StoreyEdit::Rename(_) | StoreyEdit::Delete));
        let name = plan.storey_name(next).clone();
        self.work.replace(Content::Plan(plan))?;
        self.work.go_to(self.work.building().and_then(|plan| plan.storey_named(&name)).unwrap_or(0));
        self.editor.selection.set(Vec::new());
        match edit {
            // There is nothing on it yet but what shows through from below.
            StoreyEdit::Add { .. } => self.stage.arrangement = Arrangement::One,
            StoreyEdit::Repeat(_) | StoreyEdit::Delete if self.stage.arrangement != Arrangement::One => {}
            _ => return Ok(news),
        }
        self.stage.fit(None);
        Ok(news)
    }
}
