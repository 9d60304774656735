//! What routes pay, apart from the crowd. It is an input, to which zones, alarms and the queues at landings contribute.

use std::sync::Arc;

use super::tolls::Tolls;
use crate::floor::Field;
use crate::floor::eikonal::Link;
use crate::simulation::site::Site;

#[derive(Clone, Debug, Default)]
pub struct Costs {
    /// In place of the floor's own cost of each cell, while any alarm is avoided.
    pub cells: Option<Arc<Field>>,
    /// Each with its connector, and with no wait.
    pub links: Arc<Vec<(usize, Link)>>,
    /// By landing, the seconds that routes count for its queue.
    pub landing_waits: Vec<f32>,
}

impl Costs {
    /// What a route pays to cross each cell when it is empty.
    pub fn of_cells<'a>(&'a self, site: &'a Site) -> &'a Field {
        self.cells.as_deref().unwrap_or(&site.floor.cost)
    }

    /// Those of the connectors that are not avoided, with their tolls.
    pub fn links(&self, site: &Site, (avoided, tolls): (&[usize], &Tolls)) -> Vec<Link> {
        let with_toll = |&(connector, link): &(usize, Link)| {
            let heights = [link.from, link.to].map(|landing| site.plan.height(site.floor.landings[landing].storey));
            Link { cost: link.cost + tolls.on_ride(connector, heights), ..link }
        };
        self.links.iter().filter(|(connector, _)| !avoided.contains(connector)).map(with_toll).collect()
    }

    /// The same, each costing its wait too.
    pub fn links_with_waits(&self, site: &Site, habits: (&[usize], &Tolls)) -> Vec<Link> {
        let mut links = self.links(site, habits);
        links.iter_mut().for_each(|link| link.cost += self.landing_waits[link.from] / site.seconds_per_cell());
        links
    }
}
