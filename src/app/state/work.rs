//! The document, and the draft through which it is edited.

use std::path::Path;
use std::sync::Arc;

use super::document::Document;
use super::standpoint::{put_back, seen_from};
use crate::app::kit::text::short;
use crate::app::merge::merged;
use crate::app::parameter::Parameter;
use crate::app::solver::messages::Versions;
use crate::scenario::{Content, Plan};

/// Which of two compared scenarios is being edited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    A,
    B,
    Both,
}

pub struct Work {
    pub document: Document,
    /// The scenario on the active side, as seen from the active storey. Widgets and tools change this, and `settle`
    /// makes an edit of the difference.
    pub draft: Content,
    /// The version that the draft was made from, and the draft as it then was.
    read: [Arc<Content>; 2],
    storey: usize,
    pub side: Side,
    /// Counts the steps that have been taken through the history, either way.
    pub steps: u64,
    /// Whether its file states ρ_M. If not, that goes with the speed law, as it does under `--set`.
    pub states_max_density: bool,
}

impl Work {
    pub fn on(document: Document) -> Self {
        let first = document.versions[0].clone();
        Self {
            draft: (*first).clone(),
            read: [first.clone(), first],
            storey: 0,
            document,
            side: Side::A,
            steps: 0,
            states_max_density: false,
        }
    }

    /// The scenario on the active side, as it is saved.
    pub fn content(&self) -> &Arc<Content> {
        &self.read[0]
    }

    pub fn building(&self) -> Option<&Plan> {
        self.content().plan()
    }

    /// The one that is being edited, by its number in `building`.
    pub fn storey(&self) -> usize {
        self.storey
    }

    pub fn go_to(&mut self, storey: usize) {
        if self.building().is_some_and(|plan| storey < plan.storey_count()) {
            self.storey = storey;
            self.reread();
        }
    }

    pub fn plan(&self) -> Option<&Plan> {
        self.draft.plan()
    }

    pub fn plan_mut(&mut self) -> Option<&mut Plan> {
        if let Content::Plan(plan) = &mut self.draft { Some(plan) } else { None }
    }

    pub fn is_comparing(&self) -> bool {
        self.document.versions.len() > 1
    }

    /// The pane whose scenario the panels show.
    pub fn active(&self) -> usize {
        usize::from(self.side == Side::B && self.is_comparing())
    }

    pub fn turn_to(&mut self, side: Side) {
        self.side = side;
        self.reread();
    }

    /// Takes up the document after it has changed by other means than the draft.
    pub fn reread(&mut self) {
        let version = self.document.versions[self.active()].clone();
        let plan = version.plan();
        self.storey = self.building().zip(plan).and_then(|(old, new)| old.storey_in(new, self.storey)).unwrap_or(0);
        let seen = plan.filter(|_| self.storey > 0).map(|plan| Arc::new(Content::Plan(seen_from(plan, self.storey))));
        self.read = [version.clone(), seen.unwrap_or(version)];
        self.draft = (*self.read[1]).clone();
    }

    /// Makes an edit of whatever has been done to the draft, or takes it back and says why.
    pub fn settle(&mut self) -> Result<(), String> {
        if self.draft == *self.read[1] {
            return Ok(());
        }
        let plan = self.plan().zip(self.building()).map(|(seen, original)| put_back(seen, self.storey, original));
        self.replace(plan.map_or_else(|| self.draft.clone(), Content::Plan))
    }

    /// Makes an edit of a new version for the active side, or says why not.
    pub fn replace(&mut self, content: Content) -> Result<(), String> {
        let mut versions = self.document.versions.clone();
        let before = std::mem::replace(&mut versions[self.active()], Arc::new(content));
        if let (Side::Both, [after, other]) = (self.side, &mut versions[..]) {
            *other = Arc::new(merged(&before, after, other));
        }
        self.try_edit(versions)
    }

    /// Makes an edit of what is done to each version, whichever side is active, or says why not.
    pub fn revise(&mut self, mut revise: impl FnMut(usize, &mut Content)) -> Result<(), String> {
        self.settle()?;
        let revised = |(pane, before): (usize, &Arc<Content>)| {
            let mut content = (**before).clone();
            revise(pane, &mut content);
            if content == **before { before.clone() } else { Arc::new(content) }
        };
        let versions = self.document.versions.iter().enumerate().map(revised).collect();
        self.try_edit(versions)
    }

    /// The first version's tour, which all versions share.
    pub fn revise_tour(&mut self, revise: impl FnOnce(&mut Plan)) -> Result<(), String> {
        let mut first =
            self.document.versions[0].plan().ok_or("A corridor holds no talk. A plan's talk can show one.")?.clone();
        revise(&mut first);
        self.revise(|_, content| {
            if let Content::Plan(plan) = content {
                (plan.tour, plan.opening) = (first.tour.clone(), first.opening.clone());
            }
        })
    }

    fn try_edit(&mut self, versions: Versions) -> Result<(), String> {
        // A tour is played on the first version alone.
        let problem = |(pane, version): (usize, &Arc<Content>)| {
            version
                .problems()
                .into_iter()
                .find(|own| pane == 0 || !["tour.", "opening."].iter().any(|key| own.key.starts_with(key)))
        };
        if let Some(problem) = versions.iter().enumerate().find_map(problem) {
            self.reread();
            return Err(format!("Not done: {problem}."));
        }
        self.edit(versions);
        Ok(())
    }

    pub fn edit(&mut self, versions: Versions) {
        self.steps += u64::from(self.document.edit(versions));
        self.reread();
    }

    /// `step` is `Document::undo` or `Document::redo`.
    pub fn travel(&mut self, step: fn(&mut Document)) {
        step(&mut self.document);
        self.steps += 1;
        self.reread();
    }

    pub fn folder(&self) -> &Path {
        self.document.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""))
    }

    pub fn file_stem(&self) -> Option<String> {
        Some(self.document.path.as_ref()?.file_stem()?.to_string_lossy().into_owned())
    }

    /// The scenario's own, or else its file's.
    pub fn name(&self) -> String {
        let own = Some(self.draft.name().to_owned()).filter(|name| !name.is_empty());
        own.or_else(|| self.file_stem()).unwrap_or_else(|| "Untitled".into())
    }

    /// "A" or "B", and the name and the parameters in which the two differ.
    pub fn side_name(&self, pane: usize) -> String {
        let versions = &self.document.versions;
        let differs = |parameter: &Parameter| {
            versions.iter().any(|version| parameter.value(version) != parameter.value(&versions[0]))
        };
        let value = |parameter: Parameter| {
            let symbol = if parameter.symbol.is_empty() { parameter.name } else { parameter.symbol };
            Some(format!("{symbol} = {}", short(parameter.value(versions.get(pane)?)?)))
        };
        let name = versions.get(pane).map(|own| own.name().to_owned()).filter(|name| name != versions[0].name());
        let model = |pane: usize| Some(versions.get(pane)?.plan()?.model.in_words());
        let model = model(pane).filter(|_| model(0) != model(1) && self.is_comparing());
        let differs =
            |parameter: &Parameter| differs(parameter) && (model.is_none() || *parameter != Parameter::MAX_DENSITY);
        let values: Vec<String> = name
            .into_iter()
            .chain(model.clone())
            .chain(Parameter::ALL.into_iter().filter(differs).filter_map(value))
            .collect();
        format!("{}{}{}", ["A", "B"][pane], if values.is_empty() { "" } else { ":  " }, values.join(", "))
    }
}
