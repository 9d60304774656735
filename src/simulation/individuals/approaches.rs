//! The walk to some goals on their own floor, as it is when empty. It is found when first asked for.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::floor::Field;
use crate::floor::eikonal::{self, Across};
use crate::simulation::routing::Router;
use crate::simulation::site::{Goal, Site};

/// What a cell of another lane costs, which nobody may pass before being served.
const BARRED: f32 = 1e4;

/// By the goals, and by all that could be chosen instead.
#[derive(Clone, Debug, Default)]
pub struct Approaches(BTreeMap<Vec<Goal>, BTreeMap<Vec<Goal>, Arc<Field>>>);

impl Approaches {
    pub fn to(&mut self, site: &Site, router: &Router, goals: &[Goal], among: &[Goal]) -> Arc<Field> {
        if let Some(known) = self.0.get(goals).and_then(|known| known.get(among)) {
            return known.clone();
        }
        let is_other_lane =
            |goal: &Goal| matches!(goal, Goal::Stop(_)) && site.rate(*goal).is_some() && !goals.contains(goal);
        let others: Vec<Goal> = among.iter().copied().filter(is_other_lane).collect();
        let mut cost = router.cell_costs(site).clone();
        site.cells_of(&others).for_each(|cell| cost[cell] = BARRED);
        let cells: Vec<(usize, f32)> = site.cells_of(goals).map(|cell| (cell, 0.0)).collect();
        let mut field = Field::default();
        eikonal::solve(&site.floor, &cost, &cells, Across::default(), &mut field);
        self.0.entry(goals.to_vec()).or_default().entry(among.to_vec()).or_insert(Arc::new(field)).clone()
    }
}
