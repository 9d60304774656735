//! Where a lift's car calls next: where its riders want to get off, and on its way for those who want to go the same way.
//! Empty, it answers the oldest call. Landings are numbered as the lift lists them.

use crate::scenario::Lift;

/// A lift, with the height of each of its landings.
#[derive(Clone, Copy)]
pub struct Shaft<'a> {
    pub lift: &'a Lift,
    pub heights: &'a [f64],
}

/// Some people at a landing, and where most of them want to go.
#[derive(Clone, Copy, Debug, Default)]
pub struct Call {
    pub people: f64,
    pub to: usize,
}

impl Call {
    pub fn of_all(calls: impl Iterator<Item = Self> + Clone) -> Self {
        let to = calls.clone().max_by(|a, b| a.people.total_cmp(&b.people)).map_or(0, |most| most.to);
        Self { people: calls.map(|call| call.people).sum(), to }
    }
}

#[derive(Clone, Debug)]
pub struct Control {
    pub height: f64,
    /// 1 going up and −1 going down.
    heading: f64,
    /// By landing, when the car last left it, or left another while nobody called there.
    clear_at: Vec<f64>,
}

impl Control {
    pub fn at(height: f64, landings: usize) -> Self {
        Self { height, heading: 1.0, clear_at: vec![-1.0; landings] }
    }

    /// Calls that are made from now on come after those that stand, so that a wait which was promised is kept.
    pub fn leave(&mut self, landing: usize, time: f64, calls: &[Call], somebody: f64) {
        let clear = (0..calls.len()).filter(|other| *other == landing || calls[*other].people <= somebody);
        clear.for_each(|landing| self.clear_at[landing] = time);
    }

    /// By landing, so many are `bound` there and so many call there. It takes more than `somebody` to stop the car.
    pub fn next_stop(&mut self, shaft: Shaft, bound: &[f64], calls: &[Call], somebody: f64) -> Option<usize> {
        let Shaft { lift, heights } = shaft;
        let ahead = |landing: usize, heading: f64| (heights[landing] - self.height) * heading;
        let nearest = |landings: &mut dyn Iterator<Item = usize>, heading: f64| {
            landings
                .filter(|landing| ahead(*landing, heading) >= 0.0)
                .min_by(|a, b| ahead(*a, heading).total_cmp(&ahead(*b, heading)))
        };
        let rise = |landing: usize| heights[calls[landing].to] - heights[landing];
        let room = lift.people - bound.iter().sum::<f64>();
        let calling = (0..heights.len()).filter(|landing| calls[*landing].people > somebody);
        let wanted = || (0..heights.len()).filter(|landing| bound[*landing] > somebody);
        let dropping = [self.heading, -self.heading]
            .into_iter()
            .find_map(|heading| Some((nearest(&mut wanted(), heading)?, heading)));
        let Some((stop, heading)) = dropping else {
            // Among equals the longest ride comes first, as it passes the others.
            let urgency = |a: &usize, b: &usize| {
                self.clear_at[*b].total_cmp(&self.clear_at[*a]).then(rise(*a).abs().total_cmp(&rise(*b).abs()))
            };
            return calling.filter(|_| room > 0.0).max_by(urgency);
        };
        let is_going_along = |landing: &usize| ahead(*landing, heading) > 0.0 && rise(*landing) * heading > 0.0;
        let has_room = room > (2.0 * somebody).max(1e-3 * lift.people);
        let stop = nearest(&mut calling.filter(|landing| has_room && is_going_along(landing)).chain([stop]), heading);
        self.heading = heading;
        stop
    }
}
