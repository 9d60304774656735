//! A lift's car: its riders, its doors and its motion. Landings are numbered as the lift lists them.

use super::control::{Call, Control, Shaft};
use super::forecast::Forecast;
use crate::crowd::{Stream, Tally};
use crate::simulation::setting::Setting;

/// People are a density. Fewer than this are not even fetched when nothing else is to do.
const ANYBODY: f64 = 1e-3;

#[derive(Clone, Debug)]
pub struct Rider {
    pub stream: Stream,
    pub to: usize,
    pub tally: Tally,
}

#[derive(Clone, Copy, Debug)]
enum Doing {
    Idling,
    Going { to: usize },
    Calling { at: usize, until: f64 },
}

#[derive(Clone, Debug)]
pub struct Car {
    control: Control,
    doing: Doing,
    pub riders: Vec<Rider>,
    /// By landing, the individuals in it who are bound there, and those who wait there.
    individuals: Vec<f64>,
    individual_calls: Vec<Call>,
    /// By landing, those who had chosen it at the last look, by where they want to get off.
    pub expected: Vec<Vec<Call>>,
    pub peak_load: f64,
    pub is_needed: bool,
}

impl Car {
    pub fn at(height: f64, landings: usize) -> Self {
        Self {
            control: Control::at(height, landings),
            doing: Doing::Idling,
            riders: Vec::new(),
            individuals: Vec::new(),
            individual_calls: Vec::new(),
            expected: vec![Vec::new(); landings],
            peak_load: 0.0,
            is_needed: false,
        }
    }

    pub fn height(&self) -> f64 {
        self.control.height
    }

    pub fn hear_of(&mut self, aboard: &[f64], calls: impl Iterator<Item = Call>) {
        aboard.clone_into(&mut self.individuals);
        self.individual_calls.clear();
        self.individual_calls.extend(calls);
        self.peak_load = self.peak_load.max(self.load());
    }

    /// The individuals who wait at a landing.
    pub fn individual_call(&self, landing: usize) -> Call {
        self.individual_calls.get(landing).copied().unwrap_or_default()
    }

    pub fn load(&self) -> f64 {
        self.individuals.iter().fold(self.density_load(), |sum, people| sum + people)
    }

    fn density_load(&self) -> f64 {
        self.riders.iter().fold(0.0, |sum, rider| sum + rider.tally.people)
    }

    /// By landing, everyone in it who is bound there.
    fn bound(&self) -> Vec<f64> {
        let mut bound = self.individuals.clone();
        bound.resize(self.expected.len(), 0.0);
        self.riders.iter().for_each(|rider| bound[rider.to] += rider.tally.people);
        bound
    }

    fn density_bound_for(&self, landing: usize) -> f64 {
        self.riders.iter().filter(|rider| rider.to == landing).fold(0.0, |sum, rider| sum + rider.tally.people)
    }

    pub fn open_at(&self) -> Option<usize> {
        if let Doing::Calling { at, .. } = self.doing { Some(at) } else { None }
    }

    pub fn forecast(&self, time: f64) -> Forecast {
        let open = if let Doing::Calling { at, until } = self.doing { Some((at, until)) } else { None };
        Forecast { control: self.control.clone(), time, open, bound: self.bound(), waiting: self.expected.clone() }
    }

    /// Takes the car through a step. `calls` are by landing.
    pub fn advance(&mut self, setting: Setting, shaft: Shaft, calls: &[Call]) {
        let (Shaft { lift, heights }, bound) = (shaft, self.bound());
        let (mut now, end, somebody) = (setting.during.from, setting.during.to, setting.site.constants().lift_call);
        if let Doing::Calling { at, until } = self.doing {
            // The doors stay open until everyone who wants to has got out.
            if until > end || bound[at] > 0.0 {
                self.is_needed &= until > end;
                return;
            }
            now = now.max(until);
            self.control.leave(at, now, calls, somebody);
            self.doing = Doing::Idling;
        }
        // It chooses anew at each step, since calls come and go while it is on its way.
        let mut stop_for = |somebody: f64| self.control.next_stop(shaft, &bound, calls, somebody);
        let stop = stop_for(somebody).or_else(|| stop_for(ANYBODY));
        self.is_needed = stop.is_some();
        let stop = stop.or_else(|| bound.iter().position(|people| *people > 0.0));
        let former = if let Doing::Going { to } = self.doing { Some(to) } else { None };
        let Some(to) = stop.or(former) else { return };
        let (gap, reach) = (heights[to] - self.height(), lift.speed * (end - now));
        if gap.abs() > reach {
            self.control.height += reach.copysign(gap);
            self.doing = Doing::Going { to };
        } else {
            self.control.height = heights[to];
            // It is open for a step at least, however long that is.
            let until = now + gap.abs() / lift.speed + lift.stop_time;
            self.doing = stop.map_or(Doing::Idling, |at| Doing::Calling { at, until });
        }
    }

    pub fn board(&mut self, stream: Stream, to: usize, tally: Tally) {
        match self.riders.iter_mut().find(|rider| (rider.stream, rider.to) == (stream, to)) {
            Some(rider) => rider.tally += tally,
            None => self.riders.push(Rider { stream, to, tally }),
        }
        self.peak_load = self.peak_load.max(self.load());
    }

    /// Up to so many of those who are bound for a landing.
    pub fn alight(&mut self, at: usize, most: f64) -> Vec<(Stream, Tally)> {
        let share = (most / self.density_bound_for(at)).min(1.0);
        let leave = |rider: &mut Rider| {
            let leaving = rider.tally * share;
            rider.tally = rider.tally * (1.0 - share);
            (rider.stream, leaving)
        };
        let leaving = self.riders.iter_mut().filter(|rider| rider.to == at).map(leave).collect();
        self.riders.retain(|rider| rider.tally.people > 0.0);
        leaving
    }

    /// Takes off the streams that must leave it.
    pub fn step_off(&mut self, must_leave: impl Fn(Stream) -> bool) -> Vec<(Stream, Tally)> {
        self.riders.extract_if(.., |rider| must_leave(rider.stream)).map(|rider| (rider.stream, rider.tally)).collect()
    }

    pub fn reassign(&mut self, successors: impl Fn(Stream) -> Vec<(Stream, f32)>) {
        for Rider { stream, to, tally } in std::mem::take(&mut self.riders) {
            successors(stream).into_iter().for_each(|(next, share)| self.board(next, to, tally * f64::from(share)));
        }
    }
}
