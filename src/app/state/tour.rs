//! A tour, and how far it has got.

use crate::app::parameter::Parameter;
use crate::scenario::{Content, Plan, Slide, builtin};

/// Explains the paper.
const BUILT_IN_TOUR: &str = "gallery/tour.ron";

pub struct Tour {
    plan: Plan,
    pub index: usize,
}

impl Tour {
    /// The plan's own tour, or else the built-in one.
    pub fn of(plan: Option<&Plan>) -> Option<Self> {
        let own = plan.filter(|plan| !plan.tour.is_empty()).cloned().map(Content::Plan);
        let Content::Plan(plan) = own.or_else(|| Some(builtin::open(BUILT_IN_TOUR).ok()?.content))? else {
            return None;
        };
        Some(Self { plan, index: 0 })
    }

    pub fn length(&self) -> usize {
        self.plan.tour.len()
    }

    pub fn slide(&self) -> &Slide {
        &self.plan.tour[self.index]
    }

    /// A setting of this step, or of the last one before it that has one.
    pub fn latest<T>(&self, setting: impl Fn(&Slide) -> Option<T>) -> Option<T> {
        self.plan.tour[..=self.index].iter().rev().find_map(setting)
    }

    /// With the changes of all steps so far.
    pub fn content(&self) -> Content {
        let mut plan = self.plan.clone();
        let changes = self.plan.tour[..=self.index].iter().flat_map(|slide| &slide.changes);
        // They were tried when the scenario was read.
        changes.for_each(|change| _ = change.apply_to_plan(&mut plan));
        Content::Plan(plan)
    }

    /// `None` if the step leaves them to the speaker.
    pub fn sliders(&self) -> Option<Vec<Parameter>> {
        Some(self.slide().sliders.as_ref()?.iter().copied().map(Parameter::of).collect())
    }
}
