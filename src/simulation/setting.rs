//! What the parts of a run may read while they act: the site, the time and the stress in each cell.

use super::site::{Site, queue_density, waiting_density};
use crate::crowd::People;
use crate::floor::{Field, Patch, Tile};

/// A span of simulated seconds.
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub from: f64,
    pub to: f64,
}

impl Interval {
    /// That of an edit, which takes no time.
    pub fn at(time: f64) -> Self {
        Self { from: time, to: time }
    }

    pub fn seconds(self) -> f64 {
        self.to - self.from
    }
}

/// A number of people for each cell of a few tiles.
pub type Places = Vec<(usize, Tile)>;

pub fn total(places: &Places) -> f64 {
    places.iter().map(|(_, tile)| tile.sum()).sum()
}

#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub site: &'a Site,
    /// ε in each cell, while it differs from place to place.
    pub stress: Option<&'a Field>,
    /// The step that has just been walked.
    pub during: Interval,
}

impl<'a> Setting<'a> {
    /// Between two steps.
    pub fn at(site: &'a Site, stress: Option<&'a Field>, time: f64) -> Self {
        Self { site, stress, during: Interval::at(time) }
    }

    pub fn time(self) -> f64 {
        self.during.to
    }

    /// The mean ε of the people on some cells.
    pub fn stress_on(self, people: &People, patch: &Patch) -> f64 {
        let Some(stress) = self.stress else { return self.site.plan.usual_stress() };
        let [count, sum] = patch.tiles.iter().fold([0.0; 2], |[count, sum], (tile, weights)| {
            let own = people.on(*tile).times(weights);
            [count + own.sum(), sum + own.times(&stress.0[*tile]).sum()]
        });
        if count > 1e-6 { sum / count } else { self.site.plan.usual_stress() }
    }

    /// People per m² who queue or wait, at the stress of those on some cells.
    pub fn queue_density_on(self, people: &People, patch: &Patch) -> f64 {
        queue_density(&self.site.plan.model, self.stress_on(people, patch))
    }

    /// The same for those who wait there.
    pub fn waiting_density_on(self, people: &People, patch: &Patch) -> f64 {
        waiting_density(&self.site.plan.model, self.stress_on(people, patch))
    }

    /// How many more people each cell of a patch takes before it holds `density` per m².
    pub fn room(self, people: &People, patch: &Patch, density: f64) -> Places {
        let whole_cell = (density * self.site.floor.cell_area()) as f32;
        let room = |(tile, weights): &(usize, Tile)| {
            let volumes = self.site.floor.cells.volume.0[*tile];
            (*tile, volumes.zip(&people.on(*tile), |volume, held| (volume * whole_cell - held).max(0.0)).times(weights))
        };
        patch.tiles.iter().map(room).collect()
    }

    /// The floor that a patch has in each of its cells, in whole cells.
    pub fn volumes(self, patch: &Patch) -> Places {
        patch
            .tiles
            .iter()
            .map(|(tile, weights)| (*tile, self.site.floor.cells.volume.0[*tile].times(weights)))
            .collect()
    }
}
