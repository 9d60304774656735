//! What each step of a tour shows, and rearranging the steps so that none shows anything else.

use super::{Change, Content, Plan, builtin};

fn changed(mut content: Content, changes: &[Change]) -> Content {
    // They were tried when the scenario was checked.
    for change in changes {
        _ = match &mut content {
            Content::Plan(plan) => change.apply_to_plan(plan),
            Content::Corridor(corridor) => change.apply_to_corridor(corridor),
        };
    }
    content
}

impl Change {
    /// As [`Change::between`], as a list. What is only added to a layout is an `Add`, which later edits leave valid.
    pub fn list_between(old: &Content, new: &Content) -> Vec<Self> {
        let (Content::Plan(old), Content::Plan(new)) = (old, new) else {
            let (Content::Corridor(old), Content::Corridor(new)) = (old, new) else { return Vec::new() };
            let values = |own: &super::Corridor| {
                [Self::Strength(own.contagion.strength), Self::Radius(own.contagion.radius), Self::FreeSpeed(own.speed)]
            };
            return values(new).into_iter().filter(|value| !values(old).contains(value)).collect();
        };
        let all = match Self::between(old, new) {
            Some(Self::Together(changes)) => changes,
            one => one.into_iter().collect(),
        };
        let loosened = |change: Self| match change {
            Self::Layout { at, remove: 0, insert } if at == old.layout.len() => {
                insert.into_iter().map(Self::Add).collect()
            }
            other => vec![other],
        };
        all.into_iter().flat_map(loosened).collect()
    }

    /// Those that give any version of a plan this one's sliders, model, and open and closed ways.
    pub fn settings_of(plan: &Plan) -> Vec<Self> {
        let model = plan.model.clone();
        let mut all = vec![Self::Stress(model.stress), Self::Quality(model.quality)];
        all.extend([Self::Strength(plan.contagion.strength), Self::Radius(plan.contagion.radius)]);
        all.extend([Self::Scheme(model.scheme), Self::Routing(model.routing), Self::SpeedLaw(model.speed_law)]);
        all.extend([Self::FreeSpeed(model.free_speed), Self::MaxDensity(model.max_density)]);
        all.extend([
            Self::TurningTime(model.turning_time),
            Self::DoorFlow(model.door_flow),
            Self::Without(model.without),
        ]);
        if plan.has_uneven_stress() {
            let spreading = plan.stress_contagion;
            all.extend([Self::StressStrength(spreading.strength), Self::StressRadius(spreading.radius)]);
            all.push(Self::StressFade(spreading.fade));
        }
        if let Some(air) = plan.air {
            all.push(Self::Air(Some(air)));
            let (mask, masked) = plan.usual_mask();
            let mut alike = plan.clone();
            alike.hand_out_masks(mask, masked);
            all.extend((alike == *plan).then_some(Self::Masks { mask, masked }));
        }
        let exits =
            plan.exits.iter().map(|exit| if exit.open { Self::OpenExit } else { Self::CloseExit }(exit.name.clone()));
        all.extend(exits.chain(plan.states().into_iter().map(|(name, state)| Self::setting(name, state))));
        all
    }
}

impl Plan {
    /// The scenario that a step shows, and the second one if it compares two.
    pub fn versions_at(&self, step: usize) -> Vec<Content> {
        let slide = &self.tour[step];
        let first = match slide.scenario.as_deref().and_then(|name| builtin::open(name).ok()) {
            Some(other) => changed(other.content, &slide.changes),
            None => {
                let so_far = self.tour[..=step].iter().filter(|slide| slide.scenario.is_none());
                so_far.fold(Content::Plan(self.clone()), |content, slide| changed(content, &slide.changes))
            }
        };
        let second = slide.compare.as_ref().map(|changes| changed(first.clone(), changes));
        std::iter::once(first).chain(second).collect()
    }

    /// Keeps the steps at these places, in this order. Each gains the changes that it needs to show what it showed.
    pub fn rearrange_tour(&mut self, order: &[usize]) {
        let shown: Vec<Content> = order.iter().map(|step| self.versions_at(*step).swap_remove(0)).collect();
        self.tour = order.iter().map(|step| self.tour[*step].clone()).collect();
        let mut state = Content::Plan(self.clone());
        for (slide, wanted) in self.tour.iter_mut().zip(shown).filter(|(slide, _)| slide.scenario.is_none()) {
            if !Change::list_between(&changed(state.clone(), &slide.changes), &wanted).is_empty() {
                // A setting holds wherever the step stands. All else depended on the steps before it.
                let settings = wanted.plan().map(Change::settings_of).unwrap_or_default();
                slide.changes.retain(|change| settings.contains(change));
                let rest = Change::list_between(&changed(state, &slide.changes), &wanted);
                slide.changes.extend(rest);
            }
            state = wanted;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn in_any_order_and_with_any_left_out_each_step_shows_what_it_showed() {
        let Content::Plan(plan) = builtin::open("gallery/tour.ron").unwrap().content else { panic!("a plan") };
        let count = plan.tour.len();
        let orders: [Vec<usize>; 3] = [
            (0..count).rev().collect(),
            (0..count).step_by(3).collect(),
            (0..count).map(|n| (n + 5) % count).collect(),
        ];
        for order in orders {
            let mut moved = plan.clone();
            moved.rearrange_tour(&order);
            assert!(Content::Plan(moved.clone()).problems().is_empty());
            for (place, step) in order.into_iter().enumerate() {
                let (now, before) = (moved.versions_at(place), plan.versions_at(step));
                assert_eq!(now.len(), before.len());
                now.iter().zip(&before).for_each(|(a, b)| assert_eq!(Change::list_between(a, b), [], "step {step}"));
            }
        }
    }
}
