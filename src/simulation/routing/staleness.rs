//! Whether a route must be found anew because the crowd has changed, and how much of it still holds.

use super::crowding::Crowding;
use crate::floor::{Floor, Route, eikonal};

/// After so many looks, a change anywhere counts, since a way that nobody takes may have become the quicker.
const LOOKS_BEFORE_ALL_COUNTS: u32 = 5;
/// In cells. Waits that have changed by less leave a route as it is.
const SAME_WAIT: f32 = 0.5;

/// What a route was found with.
#[derive(Clone, Debug, Default)]
pub struct Basis {
    /// The crowd's number of looks.
    pub looks: u32,
    /// What its lanes and its rides cost.
    pub waits: Vec<f32>,
    /// By storey, since it is not found on those that nobody needs.
    pub occupied: Vec<bool>,
}

/// How much of a route is to be found anew. The default is all of it.
#[derive(Clone, Debug, Default)]
pub struct Due {
    /// The cost up to which it holds.
    pub holds_up_to: f32,
    /// The tiles that it must cover, unless that is all of them.
    pub needed: Vec<usize>,
}

impl Basis {
    /// `None` if the route will do as it is for those on some tiles. If another route `leads_into` it, it is needed
    /// behind them too.
    pub fn due(
        &self,
        now: &Self,
        crowding: Option<&Crowding>,
        (route, floor): (&Route, &Floor),
        (tiles, leads_into): (Vec<usize>, bool),
    ) -> Option<Due> {
        let is_building = floor.decks.len() > 1;
        let is_local = !leads_into && !is_building && 2 * tiles.len() < route.least.len();
        let due = |holds_up_to: f32| {
            let needed = if is_local { tiles.clone() } else { Vec::new() };
            Some(Due { holds_up_to: if is_building { 0.0 } else { holds_up_to.min(route.horizon) }, needed })
        };
        let mut pairs = self.waits.iter().zip(&now.waits);
        if (self.waits.len(), &self.occupied) != (now.waits.len(), &now.occupied)
            || pairs.any(|(before, now)| (before - now).abs() > SAME_WAIT)
        {
            return due(0.0);
        }
        let changed_at = crowding.map_or(&[][..], |crowding| &crowding.changed_at);
        let has_changed = |tile: &usize| changed_at[*tile] > self.looks;
        let nearest = (0..changed_at.len())
            .filter(has_changed)
            .map(|tile| unaffected_below(floor, tile, |tile| route.least[tile]))
            .fold(f32::INFINITY, f32::min);
        let furthest = if is_local { eikonal::furthest(&tiles, &route.remaining, &route.remaining) } else { f32::MAX };
        if furthest >= route.horizon {
            return due(nearest);
        }
        let is_overdue = now.looks >= self.looks + LOOKS_BEFORE_ALL_COUNTS;
        let is_on_the_way = || ahead_of(tiles.clone(), route, floor).iter().any(has_changed);
        if nearest <= furthest && (is_building || is_overdue || is_on_the_way()) { due(nearest) } else { None }
    }
}

/// The cost below which a change on a tile alters nothing. `least` gives each tile's least cost.
fn unaffected_below(floor: &Floor, tile: usize, least: impl Fn(usize) -> f32) -> f32 {
    (0..4).filter_map(|side| floor.grid().tile_beside(tile, side)).map(&least).fold(least(tile), f32::min)
}

/// Some tiles, and all that lie on the way from them to the goal.
pub fn ahead_of(mut tiles: Vec<usize>, route: &Route, floor: &Floor) -> Vec<usize> {
    let mut is_listed = vec![false; route.least.len()];
    tiles.retain(|tile| !std::mem::replace(&mut is_listed[*tile], true));
    let mut done = 0;
    while let Some(&tile) = tiles.get(done) {
        let leads_on = |side: &usize| route.leads_out[tile][*side];
        let next = (0..4).filter(leads_on).filter_map(|side| floor.grid().tile_beside(tile, side));
        tiles.extend(next.filter(|next| !std::mem::replace(&mut is_listed[*next], true)));
        done += 1;
    }
    tiles
}

#[cfg(test)]
mod tests {
    use crate::floor::eikonal::{self, Across};
    use crate::floor::{Field, Floor, Route, Sheet, TILE_CELLS};
    use crate::scenario::{Content, builtin};

    #[test]
    fn a_route_that_goes_on_from_the_last_one_is_the_one_found_from_scratch() {
        let Content::Plan(plan) = builtin::open("gallery/hobby_terminal.ron").unwrap().content else { panic!() };
        let floor = Floor::new(Sheet::new(&plan, None).unwrap(), &plan, 1.98);
        let goals: Vec<_> = floor.exits[0].cells().map(|(cell, _)| (cell, 0.0)).collect();
        let solved = |cost: &Field, holds_up_to: f32, mut total: Field| {
            eikonal::solve(&floor, cost, &goals, Across { holds_up_to, ..Across::default() }, &mut total);
            total
        };
        let before = solved(&floor.cost, 0.0, Field::default());
        for (tile, factor) in (0..floor.cost.0.len()).step_by(7).zip([4.0, 0.3].into_iter().cycle()) {
            let mut cost = floor.cost.clone();
            cost.0[tile] = cost.0[tile].map(|cost| cost * factor);
            let limit = super::unaffected_below(&floor, tile, |tile| {
                before.0[tile].cells().iter().copied().fold(f32::INFINITY, f32::min)
            });
            let [resumed, fresh] = [solved(&cost, limit, before.clone()), solved(&cost, 0.0, Field::default())];
            for cell in (0..cost.0.len() * TILE_CELLS).filter(|cell| resumed[*cell] != fresh[*cell]) {
                assert!((resumed[cell] / fresh[cell] - 1.0).abs() < 1e-5, "{} for {}", resumed[cell], fresh[cell]);
            }
        }
    }

    #[test]
    fn a_route_that_ends_behind_its_people_is_the_whole_one_for_them_and_the_last_one_beyond() {
        let Content::Plan(plan) = builtin::open("gallery/hobby_terminal.ron").unwrap().content else { panic!() };
        let floor = Floor::new(Sheet::new(&plan, None).unwrap(), &plan, 1.98);
        let goals: Vec<_> = floor.exits[0].cells().map(|(cell, _)| (cell, 0.0)).collect();
        let found = |cost: &Field, needed: &[usize], mut route: Route| {
            route.descend(&floor, cost, &goals, Across { needed, ..Across::default() }, None, true);
            route
        };
        let last = found(&floor.cost, &[], Route::default());
        let mut ended_early = 0;
        for (tile, factor) in (0..floor.cost.0.len()).step_by(5).zip([6.0, 0.3].into_iter().cycle()) {
            let mut cost = floor.cost.clone();
            cost.0.iter_mut().skip(tile % 3).step_by(3).for_each(|costs| *costs = costs.map(|cost| cost * factor));
            let [part, whole] = [&[tile][..], &[]].map(|needed| found(&cost, needed, last.clone()));
            ended_early += usize::from(part.horizon.is_finite());
            for cell in floor.cells.open().filter(|cell| last.remaining[*cell].is_finite()) {
                let is_covered = part.remaining[cell] < part.horizon;
                assert!(is_covered || cell / TILE_CELLS != tile);
                let aim = |route: &Route| route.tiles[cell / TILE_CELLS].aim.map(|aim| aim.cells()[cell % TILE_CELLS]);
                assert_eq!(aim(&part), aim(if is_covered { &whole } else { &last }));
                assert!(part.remaining[cell].is_finite());
            }
        }
        assert!(ended_early > 10, "{ended_early}");
    }
}
