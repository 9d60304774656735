//! A tour, and how far it has got.

use std::sync::Arc;

use crate::app::parameter::Parameter;
use crate::app::solver::messages::Versions;
use crate::scenario::{Content, Plan, Slide, builtin};

/// Explains the paper.
const BUILT_IN_TOUR: &str = "gallery/tour.ron";

pub struct Tour {
    pub plan: Plan,
    pub index: usize,
    /// Whether it is that of the plan that is open.
    pub is_own: bool,
}

impl Tour {
    /// The plan's own tour, or else the built-in one.
    pub fn of(plan: Option<&Plan>) -> Option<Self> {
        let own = plan.filter(|plan| !plan.tour.is_empty()).cloned().map(Content::Plan);
        let is_own = own.is_some();
        let Content::Plan(plan) = own.or_else(|| Some(builtin::open(BUILT_IN_TOUR).ok()?.content))? else {
            return None;
        };
        Some(Self { plan, index: 0, is_own })
    }

    pub fn length(&self) -> usize {
        self.plan.tour.len()
    }

    pub fn slide(&self) -> &Slide {
        &self.plan.tour[self.index]
    }

    /// A setting of this step, or of the last one before it that has one and shows the same scenario.
    pub fn latest<T>(&self, setting: impl Fn(&Slide) -> Option<T>) -> Option<T> {
        self.plan.tour[..=self.index].iter().rev().filter(|own| own.scenario == self.slide().scenario).find_map(setting)
    }

    pub fn versions(&self) -> Versions {
        let without_tour = |mut content: Content| {
            // It would be checked against a plan that already has its changes.
            if let Content::Plan(plan) = &mut content {
                (plan.tour, plan.opening) = (Vec::new(), None);
            }
            Arc::new(content)
        };
        self.plan.versions_at(self.index).into_iter().map(without_tour).collect()
    }

    /// `None` if the step leaves them to the speaker.
    pub fn sliders(&self) -> Option<Vec<Parameter>> {
        Some(self.slide().sliders.as_ref()?.iter().copied().map(Parameter::of).collect())
    }
}
