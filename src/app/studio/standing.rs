//! When each command can be given, and which of those that switch something are on.

use super::{Desk, Studio};
use crate::app::commands::command::{self, Command, TalkEdit};
use crate::app::commands::purpose::{Departure, Purpose};
use crate::app::commands::queue::Standing;
use crate::app::editor::tools::BRUSHES;
use crate::app::state::layout::Tab;
use crate::app::state::work::Side;

impl Studio {
    pub(super) fn standing(&self, command: &Command) -> Standing {
        let Desk { work, stage, editor, search, .. } = &self.desk;
        let is_plan = work.plan().is_some();
        let (is_enabled, is_on) = match command {
            Command::Present
            | Command::StopPresenting
            | Command::Leave(_)
            | Command::Gallery
            | Command::Save
            | Command::Export
            | Command::Choose(_)
            | Command::Talk(_)
                if self.hides_editor =>
            {
                (false, None)
            }
            Command::Leave(Departure::Quit) => (!crate::files::IS_WEB, None),
            Command::Undo => (work.document.can_undo(), None),
            Command::Redo => (work.document.can_redo(), None),
            Command::Edit(edit) => (is_plan && editor.selection.can(*edit), None),
            Command::Tool(card) | Command::Brush(card) => (is_plan, Some(editor.holds(card))),
            Command::Storeys(edit) => (work.building().is_some_and(|plan| edit.is_possible(plan, work.storey())), None),
            Command::Climb(is_up) => (work.plan().is_some_and(|plan| plan.next_storey(0, *is_up).is_some()), None),
            Command::Arrange(arrangement) => (is_plan, Some(stage.arrangement == *arrangement)),
            Command::Solid => (is_plan, Some(stage.orbit().is_some())),
            Command::Relief => (stage.orbit().is_some(), Some(stage.orbit.relief)),
            Command::BringForward => (
                stage.orbit().and(work.plan()).is_some_and(|plan| !plan.storeys.is_empty()),
                Some(stage.brings_forward),
            ),
            Command::Layer(layer) => (is_plan, Some(stage.layer == *layer)),
            Command::Names => (is_plan, Some(!stage.hides_names)),
            Command::Exhibit(exhibit) => (is_plan, Some(stage.pin.is_none() && self.layout.exhibit == Some(*exhibit))),
            Command::Talk(TalkEdit::Keep) => (self.touring.as_ref().is_some_and(|own| own.tour.is_own), None),
            Command::Talk(_) | Command::ShowTalk => (is_plan && self.touring.is_none(), None),
            Command::ComparePaper => (is_plan, None),
            Command::Arrows => (is_plan, Some(stage.arrows)),
            Command::Tracers => (is_plan, Some(stage.tracers)),
            Command::Underlay => {
                (work.plan().is_some_and(|plan| !plan.underlays.is_empty()), Some(!stage.hides_underlay))
            }
            Command::Inspector => (is_plan, Some(self.layout.has_inspector)),
            Command::Plot => (true, Some(self.layout.has_dock)),
            Command::Results => (true, Some(self.layout.shows(Tab::Results))),
            Command::Timetable => (is_plan, Some(self.layout.shows(Tab::Timetable))),
            Command::Theme => (true, Some(!self.settings.is_dark)),
            Command::Compare => (true, Some(work.is_comparing())),
            Command::KeepB => (work.is_comparing(), None),
            Command::Side(side) => (work.is_comparing(), Some(work.side == *side)),
            Command::Difference => (work.is_comparing(), Some(stage.difference)),
            Command::Contrast(parameter) => (parameter.value(&work.draft).is_some(), None),
            Command::Choose(
                Purpose::Backdrop | Purpose::Replay | Purpose::Wkt | Purpose::Report | Purpose::Schedule,
            ) => (is_plan, None),
            Command::BestPlace => {
                let is_movable = |plan| editor.selection.objects.iter().any(|object| object.shape(plan).is_some());
                (search.is_some() || work.plan().is_some_and(is_movable), Some(search.is_some()))
            }
            _ => (true, None),
        };
        Standing { is_enabled, is_on }
    }

    /// Of all commands that have a button.
    pub(super) fn standings(&self) -> Vec<(Command, Standing)> {
        let sides = [Side::A, Side::B, Side::Both].map(Command::Side);
        let all = command::all().chain(sides).chain(BRUSHES.map(Command::Brush)).chain([
            Command::Difference,
            Command::StopPresenting,
            Command::Talk(TalkEdit::Keep),
        ]);
        all.map(|command| (command.clone(), self.standing(&command))).collect()
    }
}
