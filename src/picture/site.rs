//! One storey of a scene, as one pane sees it.

use super::{FloorScene, Ground, View};
use crate::floor::{Deck, Outline};
use crate::scenario::{Bounds, Point};

#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub scene: &'a FloorScene,
    pub storey: usize,
    /// Of the storey as it is drawn.
    pub view: &'a View,
}

impl<'a> Site<'a> {
    pub fn deck(self) -> &'a Deck {
        &self.scene.floor.decks[self.storey]
    }

    pub fn outline(self) -> &'a Outline {
        &self.deck().outline
    }

    pub fn ground(self) -> Ground<'a> {
        Ground::of(&self.scene.plan, self.storey, self.outline())
    }

    /// The same view, for places on the floor's sheet.
    pub fn on_sheet(self) -> View {
        View { center: self.view.center + self.deck().shift, ..*self.view }
    }

    /// Whether a place on the sheet is on this storey.
    pub fn holds(self, on_the_sheet: Point) -> bool {
        self.scene.floor.storey_at(on_the_sheet) == self.storey
    }

    /// Whether something with this as its `storey` is here.
    pub fn has(self, storey: &Option<String>) -> bool {
        self.scene.plan.is_on(storey, self.storey)
    }

    /// The open cell at a place as it is drawn.
    pub fn cell_at(self, at: Point) -> Option<usize> {
        Some(at + self.deck().shift).filter(|at| self.holds(*at)).and_then(|at| self.scene.cell_at(at))
    }

    /// `area` is in pixels.
    pub fn hides_a_wall(self, area: Bounds) -> bool {
        let Outline { built, open, .. } = self.outline();
        let is_in_wall = |corner: Point| built.contains(corner) && !open.contains(corner);
        // The floor's edge is drawn a little thicker than it is.
        let ground = self.on_sheet().under(area.grown(2.0));
        (self.holds(ground.center()) && self.scene.floor.walls.enter(ground))
            || area.corners().into_iter().any(|corner| is_in_wall(self.view.place(corner)))
    }
}
