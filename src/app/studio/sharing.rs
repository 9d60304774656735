//! Links and pages: making them of what is on screen, and opening on one.

use std::path::Path;

use super::{Request, Studio};
use crate::app::commands::purpose::Source;
use crate::app::dialogs::question::Question;
use crate::app::state::files::unwritten;
use crate::app::state::folders::Folders;
use crate::files::{IS_WEB, write_atomically};
use crate::scenario::{Content, Error, builtin};
use crate::sharing::{Link, address_of, find_page, page_opening_on};

impl Studio {
    /// A link that cannot be followed is told of, over the usual opening.
    #[cfg_attr(not(any(test, target_family = "wasm")), expect(dead_code, reason = "only a page has an address"))]
    pub(in crate::app) fn following(fragment: &str, folders: Folders) -> Self {
        let link = Link::of(fragment);
        // An audience's play is no work to be kept, and must not be met with a question.
        let is_for_an_audience = link.as_ref().is_ok_and(|link| link.hides_editor);
        let mut studio = Self::blank(Folders { unsaved: folders.unsaved.filter(|_| !is_for_an_audience), ..folders });
        match link.and_then(|link| studio.follow(&link)) {
            Ok(()) => studio.offer_recovery(),
            Err(error) => {
                let _ = studio.load(&Source::BuiltIn(builtin::OPENING));
                studio.ask(Question::error(error.to_string()));
            }
        }
        studio
    }

    fn follow(&mut self, link: &Link) -> Result<(), Error> {
        match link.scenario()? {
            Some(scenario) => self.open(scenario, None)?,
            None => self.load(&Source::BuiltIn(link.built_in.unwrap_or(builtin::OPENING)))?,
        }
        (self.hides_editor, self.layout.is_presenting) = (link.hides_editor, link.hides_editor);
        let has_talk = self.desk.work.building().is_some_and(|plan| !plan.tour.is_empty());
        link.step.or((has_talk && link.hides_editor).then_some(0)).into_iter().for_each(|step| self.start_tour(step));
        Ok(())
    }

    /// The user's own scenario, with the tour's step, or else with the view and the moment that are on screen.
    fn link(&self, hides_editor: bool) -> Link {
        let own = self.touring.as_ref().map_or(&self.desk, |touring| &touring.set_aside);
        let mut content = (*own.work.document.versions[0]).clone();
        if let (Content::Plan(plan), None) = (&mut content, &self.touring) {
            let view = self.view_as_step();
            // A run that has ended would open on an empty building.
            plan.opening =
                Some(crate::scenario::Slide { from: view.from.filter(|_| !self.desk.run.has_ended()), ..view });
        }
        Link::to(&content, self.touring.as_ref().map(|touring| touring.tour.index), hides_editor)
    }

    pub(super) fn copy_link(&mut self) -> Result<(), Error> {
        let address = if IS_WEB { String::new() } else { address_of(&find_page()?)? };
        self.requests.push(Request::CopyLink(format!("{address}#{}", self.link(self.hides_editor).fragment())));
        self.notices.say("The link is copied. It holds the plan, this view and this moment.");
        Ok(())
    }

    pub(super) fn save_page(&mut self, path: &Path, hides_editor: bool) -> Result<(), String> {
        let page = find_page().and_then(|page| page_opening_on(&self.link(hides_editor), &page));
        write_atomically(path, page.map_err(|error| error.to_string())?.as_bytes()).map_err(unwritten(path))?;
        self.notices.say(format!("Wrote {}", path.display()));
        Ok(())
    }
}
