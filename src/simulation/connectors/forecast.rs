//! How long a lift needs for all that it has taken on, found by playing its control forward.

use super::control::{Call, Control, Shaft};

/// A car's work from some moment on. The lists are by the lift's own landings.
#[derive(Clone)]
pub struct Forecast {
    pub control: Control,
    pub time: f64,
    /// The landing at which the doors are open, and when they close.
    pub open: Option<(usize, f64)>,
    pub bound: Vec<f64>,
    pub waiting: Vec<Vec<Call>>,
}

pub fn people_in(calls: &[Call]) -> f64 {
    calls.iter().map(|call| call.people).sum()
}

/// The same mix of people, so many times over.
pub fn scaled(calls: &[Call], factor: f64) -> impl Iterator<Item = Call> + '_ {
    calls.iter().map(move |call| Call { people: call.people * factor, ..*call })
}

/// The seconds in which a car takes a full load of such people from a landing, and comes back.
pub fn round_trip(Shaft { lift, heights }: Shaft, from: usize, calls: &[Call]) -> f64 {
    let (mut stops, mut span) = (1.0, [heights[from]; 2]);
    for Call { people, to } in scaled(calls, lift.people / people_in(calls)) {
        // Where less than a person of each load is bound, only so many of the trips go.
        let (chance, height) = (people.min(1.0), heights[to]);
        let reach = heights[from] + chance * (height - heights[from]);
        stops += chance;
        span = [span[0].min(reach), span[1].max(reach)];
    }
    stops * lift.stop_time + 2.0 * (span[1] - span[0]) / lift.speed
}

impl Forecast {
    /// The seconds until it has delivered its riders, and all who wait at a landing for a ride at least as long as those
    /// `at` one landing. The others delay it only where it calls for them meanwhile. It takes more than `somebody` to stop it.
    pub fn time_to_deliver(mut self, shaft: Shaft, at: usize, somebody: f64) -> f64 {
        let (Shaft { lift, heights }, start) = (shaft, self.time);
        let ride = |from: usize| (heights[self.call(from).to] - heights[from]).abs();
        let are_awaited: Vec<bool> = (0..heights.len()).map(|from| ride(from) >= ride(at)).collect();
        let trips = (0..heights.len()).map(|from| (from, self.take_full_loads(shaft, from)));
        let shuttling: f64 = trips.filter(|(from, _)| are_awaited[*from]).map(|(_, seconds)| seconds).sum();
        let mut calls: Vec<Call> = (0..heights.len()).map(|from| self.call(from)).collect();
        let (mut owed, mut arrival) = (self.bound.clone(), start);
        loop {
            if let Some((at, until)) = self.open {
                let boarding = self.exchange(at, lift.people);
                owed[at] = 0.0;
                boarding.iter().filter(|_| are_awaited[at]).for_each(|call| owed[call.to] += call.people);
                calls[at] = self.call(at);
                self.time = self.time.max(until);
                self.control.leave(at, self.time, &calls, somebody);
            }
            let is_due =
                |landing: usize| owed[landing].max(calls[landing].people * f64::from(are_awaited[landing])) > somebody;
            let next =
                self.control.next_stop(shaft, &self.bound, &calls, somebody).filter(|_| (0..heights.len()).any(is_due));
            // A car that can do nothing where it is would call there for ever.
            let Some(to) = next.filter(|to| self.open.is_none_or(|(at, _)| at != *to)) else {
                return arrival - start + shuttling;
            };
            arrival = self.time + (heights[to] - self.control.height).abs() / lift.speed;
            self.control.height = heights[to];
            self.open = Some((to, arrival + lift.stop_time));
        }
    }

    fn call(&self, at: usize) -> Call {
        Call::of_all(self.waiting[at].iter().copied())
    }

    /// Leaves under two loads at a landing, so that a long queue takes no longer to play. Gives the seconds for the rest.
    fn take_full_loads(&mut self, shaft: Shaft, from: usize) -> f64 {
        let calls = &mut self.waiting[from];
        let loads = people_in(calls) / shaft.lift.people;
        if loads < 2.0 {
            return 0.0;
        }
        let trips = loads.floor() - 1.0;
        *calls = scaled(calls, 1.0 - trips / loads).collect();
        trips * round_trip(shaft, from, calls)
    }

    /// Lets people off and on. Gives those who get on.
    fn exchange(&mut self, at: usize, full_load: f64) -> Vec<Call> {
        self.bound[at] = 0.0;
        let room = (full_load - self.bound.iter().sum::<f64>()).max(0.0);
        let share = (room / people_in(&self.waiting[at])).min(1.0);
        let boarding: Vec<Call> = scaled(&self.waiting[at], share).collect();
        boarding.iter().for_each(|call| self.bound[call.to] += call.people);
        self.waiting[at].iter_mut().for_each(|call| call.people *= 1.0 - share);
        boarding
    }
}
