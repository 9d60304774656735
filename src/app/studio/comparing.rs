//! Beginning and ending a comparison, and the options that are kept from one.

use std::sync::Arc;

use super::Desk;
use crate::app::panels::setting::{DEFAULT, PAPERS, Setting};
use crate::app::parameter::Parameter;
use crate::app::solver::messages::Versions;
use crate::app::state::work::Side;
use crate::scenario::{Content, Plan};

/// A version with A's options, or with none.
fn with_options(version: &Content, options: &[Plan]) -> Arc<Content> {
    let plan = version.plan().map(|plan| Content::Plan(Plan { options: options.to_vec(), ..plan.clone() }));
    Arc::new(plan.unwrap_or_else(|| version.clone()))
}

impl Desk {
    fn options(&self) -> &[Plan] {
        self.work.document.versions[0].plan().map_or(&[], |plan| &plan.options)
    }

    /// With one of the plan's options, or else with a copy.
    pub(super) fn compare_with(&mut self, option: Option<usize>) {
        let (first, option) = (self.work.document.versions[0].clone(), option.and_then(|own| self.options().get(own)));
        let Some(option) = option.map(|plan| Content::Plan(plan.clone())) else {
            return self.set_versions(vec![first; 2]);
        };
        self.set_versions(vec![first, Arc::new(option)]);
        self.run.start_over(&self.work);
    }

    /// These three say what has become of the other version.
    pub(super) fn keep_a(&mut self) -> String {
        let [a, b] = [0, 1].map(|side| self.work.document.versions[side].clone());
        let bare = with_options(&b, &[]);
        let news = match self.options().iter().find(|option| bare.plan() == Some(option)) {
            Some(option) => format!("B stays with the plan, as the option “{}”.", option.name),
            None if bare == with_options(&a, &[]) => "B was the same as A.".into(),
            None => "B is dropped. Undo brings it back.".into(),
        };
        self.set_versions(vec![a]);
        news
    }

    pub(super) fn keep_b(&mut self) -> String {
        self.set_versions(vec![with_options(&self.work.document.versions[1], self.options())]);
        "B is now the plan, and A is dropped. Undo brings it back.".into()
    }

    /// It replaces any option of that name.
    pub(super) fn keep_option(&mut self, name: String) -> String {
        let [a, b] = [0, 1].map(|side| self.work.document.versions.get(side).cloned());
        let Some((a, b)) = a.zip(b.as_deref().and_then(Content::plan)) else { return "Nothing is compared.".into() };
        let option = Plan { name: name.clone(), options: Vec::new(), ..b.clone() };
        let others = self.options().iter().filter(|other| other.name != name).cloned();
        let options: Vec<Plan> = others.chain([option.clone()]).collect();
        self.work.edit(vec![with_options(&a, &options), Arc::new(Content::Plan(option))]);
        format!("B is kept with the plan as “{name}”, and is saved with it.")
    }

    fn set_versions(&mut self, versions: Versions) {
        self.work.side = if versions.len() > 1 { Side::B } else { Side::A };
        self.work.edit(versions);
        self.stage.fit(None);
        self.run.follow(&self.work, true);
    }

    pub(super) fn contrast(&mut self, parameter: Parameter) {
        let at = |value: f64| {
            let mut version = (**self.work.content()).clone();
            parameter.set(&mut version, value);
            Arc::new(version)
        };
        self.set_against_each_other(parameter.range.map(at));
    }

    pub(super) fn compare_paper(&mut self) {
        let with = |setting: Setting| {
            let mut version = (**self.work.content()).clone();
            if let Content::Plan(plan) = &mut version {
                setting.apply(&mut plan.model, !self.work.states_max_density);
            }
            Arc::new(version)
        };
        // It is A that is saved, so that is the one that the plan has now.
        let is_papers = self.work.plan().is_some_and(|plan| plan.model.is_papers());
        self.set_against_each_other(if is_papers { [PAPERS, DEFAULT] } else { [DEFAULT, PAPERS] }.map(with));
    }

    fn set_against_each_other(&mut self, versions: [Arc<Content>; 2]) {
        self.set_versions(versions.to_vec());
        self.work.turn_to(Side::Both);
        self.run.playback.is_playing = true;
        self.run.restart(&self.work, 0.0);
        self.run.ghosts.retain(|ghost| ghost.is_pinned);
    }
}
