//! What the user has drawn, with its history. The run follows it.

use std::path::PathBuf;
use std::sync::Arc;

use crate::app::solver::messages::Versions;
use crate::scenario::{Content, Plan};

#[derive(Clone, Debug)]
pub struct Document {
    pub versions: Versions,
    pub path: Option<PathBuf>,
    /// As opened or last saved. `None` if it is nowhere on disk.
    pub saved: Option<Arc<Content>>,
    past: Vec<Versions>,
    future: Vec<Versions>,
    /// Whether the next edit belongs to the same drag as the last.
    is_step_open: bool,
}

impl Document {
    pub fn new(content: Content, path: Option<PathBuf>) -> Self {
        let content = Arc::new(content);
        Self {
            versions: vec![content.clone()],
            path,
            saved: Some(content),
            past: Vec::new(),
            future: Vec::new(),
            is_step_open: false,
        }
    }

    /// Work that is nowhere on disk.
    pub fn unsaved(content: Content, path: Option<PathBuf>) -> Self {
        Self { saved: None, ..Self::new(content, path) }
    }

    pub fn is_unsaved(&self) -> bool {
        self.saved.as_ref().is_none_or(|saved| !Arc::ptr_eq(saved, &self.versions[0]) && *saved != self.versions[0])
    }

    /// Whether the second version has a drawing that is nowhere else. Other sliders' values are soon set again.
    pub fn has_drawing_in_b(&self) -> bool {
        let Some(Content::Plan(b)) = self.versions.get(1).map(|version| &**version) else { return false };
        let is_drawn_alike = |other: &Plan| {
            let Plan { model, contagion, crowded_above, duration, options, .. } = other.clone();
            Plan { model, contagion, crowded_above, duration, options, ..b.clone() } == *other
        };
        let plans = self.saved.iter().chain(&self.versions[..1]).filter_map(|own| own.plan());
        !plans.flat_map(|plan| plan.options.iter().chain([plan])).any(is_drawn_alike)
    }

    /// Whether a drag, or the typing of a text, is still under way.
    pub fn is_in_a_step(&self) -> bool {
        self.is_step_open
    }

    /// Returns whether this begins a step of the history.
    pub fn edit(&mut self, versions: Versions) -> bool {
        let before = std::mem::replace(&mut self.versions, versions);
        let begins = !std::mem::replace(&mut self.is_step_open, true);
        if begins {
            self.past.push(before);
            self.future.clear();
        }
        begins
    }

    /// Ends a drag. One that changed nothing in the end is no step.
    pub fn end_step(&mut self) {
        if std::mem::take(&mut self.is_step_open) {
            self.past.pop_if(|before| *before == self.versions);
        }
    }

    /// Takes back an edit that the run has refused.
    pub fn fall_back(&mut self, accepted: Versions) {
        self.versions = accepted;
        if !self.is_step_open {
            self.past.pop_if(|before| *before == self.versions);
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self) {
        self.end_step();
        self.future.extend(self.past.pop().map(|before| std::mem::replace(&mut self.versions, before)));
    }

    pub fn redo(&mut self) {
        self.end_step();
        self.past.extend(self.future.pop().map(|after| std::mem::replace(&mut self.versions, after)));
    }
}
