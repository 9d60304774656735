//! The equation that is being solved, with what is ours marked `\ours`. `docs/model.md` has the same in words.

use crate::scenario::{Model, Routing, Scheme, SpeedLaw, Term};

/// The kinetic equation, in three lines.
pub const KINETIC: [&str; 3] = [
    r"\frac{\partial f^i}{\partial t} + \nabla \cdot (v \, (\cos\theta_i, \sin\theta_i) \, f^i)",
    r"\quad = \frac{\mu}{\ours{\tau}} \, (\sum_h A_h(i) \, f^h - f^i)",
    r"\quad \, + \, \frac{\eta}{\ours{\tau}} \, (\sum_{h,k} B_{hk}(i) \, f^h f^k - \rho f^i)",
];

/// What its symbols stand for in a model: each one's name and formula.
pub fn definitions(model: &Model) -> Vec<(&'static str, String)> {
    let ours = |term: Term, formula: &str| {
        if model.has(term) && acts(term, model) { format!(r"\ours{{{formula}}}") } else { String::new() }
    };
    let speed = match model.speed_law {
        SpeedLaw::Cubic => r"v = \alpha \, (1 - s(\rho))^2 (1 + 2s(\rho))".into(),
        SpeedLaw::Weidmann | SpeedLaw::Table { .. } => r"v = \alpha \, \ours{V(\rho)}".into(),
        SpeedLaw::Anticipating => {
            let density = if model.has(Term::DensityAhead) { r"\bar\rho" } else { r"\rho" };
            format!(r"v = \alpha \, \ours{{V({density}{})}}", ours(Term::Pressing, r", \varepsilon"))
        }
    };
    let rates = format!(
        r"\mu = 1 - \rho {}, \quad \eta = \rho",
        ours(Term::RouteInMind, r"{} + (1 - \varepsilon)(\rho - \rho^3)")
    );
    let aim = match model.routing {
        Routing::Straight => r"u_G \parallel (1 - d_E) \, u_E + (1 - d_W) \, u_W".into(),
        _ => format!(r"u_G \parallel \ours{{-\nabla\phi}} {}", ours(Term::Lean, r"{} - \lambda \nabla_\perp \rho")),
    };
    let crowd = ours(Term::CrowdCost, r"\, (1 + k(\varepsilon) \, \rho)");
    let cost = (model.routing != Routing::Straight).then(|| ("Route", format!(r"\ours{{|\nabla\phi| = c}} {crowd}")));
    let blend = r"u_P \parallel \varepsilon \, u_F + (1 - \varepsilon) \, u_C".into();
    [("Speed", speed), ("Rates", rates), ("A turns to", aim)]
        .into_iter()
        .chain(cost)
        .chain([("B turns to", blend)])
        .collect()
}

/// Whether a term can act at all with a model's speed law, scheme and routing.
pub fn acts(term: Term, model: &Model) -> bool {
    let (is_upwind, has_routes) = (model.scheme == Scheme::Upwind, model.routing != Routing::Straight);
    let anticipates = model.speed_law == SpeedLaw::Anticipating;
    match term {
        Term::DensityAhead => anticipates || has_routes,
        Term::Pressing => anticipates,
        Term::Haste => anticipates && is_upwind,
        Term::SecondOrder | Term::AlternatingSweeps => is_upwind,
        // Routes have no berth round a doorway's jambs, and people do not lean on its threshold.
        Term::Doorways => is_upwind || has_routes,
        Term::OpposingStreams | Term::ChangingPlaces | Term::Sidestep => is_upwind,
        Term::Lean | Term::RouteInMind | Term::Zigzag | Term::QueueCost => has_routes,
        Term::ZoneCost | Term::EffectiveAreaCost | Term::CornerBerth => has_routes,
        Term::CrowdCost => model.routing == Routing::Quickest,
        Term::QueueSpacing | Term::Seating | Term::Merging => true,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runner::Simulation;
    use crate::scenario::{Content, builtin};

    #[test]
    fn a_term_that_is_said_not_to_act_changes_nothing() {
        let Content::Plan(mut plan) = builtin::open("rooms/kiosk.ron").unwrap().content else { panic!("a plan") };
        for choice in 0..8 {
            plan.model.scheme = [Scheme::Upwind, Scheme::LaxFriedrichs][choice & 1];
            plan.model.routing = [Routing::Quickest, Routing::Straight][choice >> 1 & 1];
            plan.model.speed_law = [SpeedLaw::Anticipating, SpeedLaw::Cubic][choice >> 2].clone();
            let idle = Term::ALL.iter().copied().filter(|term| !acts(*term, &plan.model)).collect();
            let [with, without] = [Vec::new(), idle].map(|without| {
                plan.model.without = without;
                let mut run = Simulation::of_sound(&Content::Plan(plan.clone())).unwrap();
                run.run_until(15.0);
                run.snapshot().density
            });
            assert!(with == without, "{:?}", plan.model);
        }
    }
}
