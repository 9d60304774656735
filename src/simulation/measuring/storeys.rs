//! How many are on each storey, and when it emptied. A plan with one storey keeps no such books.

use super::counter::Emptying;
use crate::crowd::People;
use crate::floor::Floor;
use crate::simulation::individuals::Individuals;
use crate::simulation::setting::Interval;
use crate::simulation::site::Site;

#[derive(Clone, Debug, Default)]
pub struct StoreyCount {
    /// Everyone, at the last census.
    pub inside: f64,
    /// Those of groups that do not stand: as counted then, and kept up since.
    pub walkers: f64,
    /// Of those who have left it, by an exit or a connector.
    pub emptying: Emptying,
    pub peak_density: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Storeys(pub Vec<StoreyCount>);

impl Storeys {
    /// With the `counts` of an earlier floor's storeys, for those that this one has too.
    pub fn on(floor: &Floor, earlier: Option<(&Floor, Vec<StoreyCount>)>) -> Self {
        let mut storeys = vec![StoreyCount::default(); if floor.decks.len() > 1 { floor.decks.len() } else { 0 }];
        if let Some((old, counts)) = earlier {
            for (storey, count) in counts.into_iter().enumerate() {
                if let Some(same) = floor.same_storey(old, storey).and_then(|same| storeys.get_mut(same)) {
                    *same = count;
                }
            }
        }
        Self(storeys)
    }

    pub fn arrive(&mut self, storey: usize, people: f64) {
        self.0.get_mut(storey).into_iter().for_each(|count| count.walkers += people);
    }

    pub fn depart(&mut self, storey: usize, people: f64, during: Interval) {
        if let Some(count) = self.0.get_mut(storey) {
            count.emptying.add(people, during);
            count.walkers -= people;
        }
    }

    pub fn note_peaks(&mut self, site: &Site, people: &People) {
        for (count, deck) in self.0.iter_mut().zip(&site.floor.decks) {
            let peak = f64::from(people.peak_on(deck.tiles.clone())) * site.plan.model.max_density;
            count.peak_density = count.peak_density.max(peak);
        }
    }

    /// Walkers who are missing have been taken away by an edit, and count as leaving at that `time`.
    pub fn count(&mut self, site: &Site, (people, individuals): (&People, &Individuals), time: f64) {
        let mut apart = vec![StoreyCount::default(); self.0.len()];
        for person in individuals.iter().filter(|person| !self.0.is_empty() && person.is_on_floor()) {
            let count = &mut apart[site.floor.storey_of_tile(person.position.tile())];
            count.inside += person.weight();
            count.walkers += if site.plan.groups[person.stream.group].standing { 0.0 } else { person.weight() };
            count.peak_density = count.peak_density.max(person.density(site).into());
        }
        for ((count, deck), apart) in self.0.iter_mut().zip(&site.floor.decks).zip(apart) {
            let expected = count.walkers;
            (count.inside, count.walkers) = (apart.inside, apart.walkers);
            count.peak_density = count.peak_density.max(apart.peak_density);
            for tile in deck.tiles.clone().filter(|tile| people.tiles[*tile].is_occupied()) {
                for block in people.tiles[tile].blocks.iter().filter(|block| !block.stream.is_shadow()) {
                    let own = block.people().sum();
                    count.inside += own;
                    count.walkers += if site.plan.groups[block.stream.group].standing { 0.0 } else { own };
                }
                if time == 0.0 {
                    let density = site.floor.per_square_metre(tile, people.on(tile));
                    count.peak_density = count.peak_density.max(density.max().into());
                }
            }
            count.emptying.add_missing(expected - count.walkers, time);
        }
    }
}
