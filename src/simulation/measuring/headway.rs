//! Whether a crowd is still getting anywhere.

use crate::scenario::Model;
use crate::simulation::site::Site;

/// However few they are, people must come so many metres nearer in all, or so many of them must pass.
const LEAST_METRES: f64 = 0.25;
const LEAST_PEOPLE: f64 = 0.5;
const NEXT_TO_NOBODY: f64 = 1e-3;

/// How far a crowd had got at some time.
#[derive(Clone, Copy, Debug)]
pub struct Headway {
    pub time: f64,
    /// The person-metres that it still had to walk.
    pub metres: f64,
    /// Those who had passed a source, an exit, a stop or a connector.
    pub people: f64,
    /// Whether people were sitting out a pause, being served or riding.
    pub is_anyone_held: bool,
}

/// The crowd when it last made headway, and at the last count.
#[derive(Clone, Copy, Debug, Default)]
pub struct Watch(Option<[Headway; 2]>);

impl Watch {
    pub fn note(&mut self, site: &Site, now: Headway, walkers: f64) {
        let [mut mark, last] = self.0.unwrap_or([now; 2]);
        // Those who begin a new leg of their way have further to go, which is no step back.
        if last.is_anyone_held || now.people - last.people > NEXT_TO_NOBODY {
            mark.metres += (now.metres - last.metres).max(0.0);
        }
        self.0 = Some([if now.is_anyone_held || now.is_beyond(mark, site, walkers) { now } else { mark }, now]);
    }

    pub fn is_jammed(&self, site: &Site, time: f64) -> bool {
        self.0.is_some_and(|[mark, _]| time - mark.time >= site.constants().jam_time)
    }
}

impl Headway {
    /// Whether a crowd of so many walkers has made headway since some earlier time.
    fn is_beyond(self, earlier: Self, site: &Site, walkers: f64) -> bool {
        let constants = site.constants();
        let expected = walkers.min(constants.headway_crowd) * slowness(site);
        earlier.metres - self.metres > (constants.headway_metres * expected).max(LEAST_METRES)
            || self.people - earlier.people > (constants.headway_share * expected).max(LEAST_PEOPLE)
    }
}

/// The free speed of the slowest group on the poorest floor that can be walked on, over the usual one; at most one.
fn slowness(site: &Site) -> f64 {
    let (model, usual) = (&site.plan.model, Model::default().free_speed);
    let speeds = site.walking_groups().map(|(_, group)| group.free_speed.unwrap_or(model.walking_speed()));
    let qualities = site.floor.outline.surfaces.iter().map(|surface| surface.quality);
    speeds.fold(usual, f64::min) / usual
        * model.quality
        * qualities.filter(|quality| *quality > 0.0).fold(1.0, f64::min)
}
