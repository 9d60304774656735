//! A lift's car. It calls where its riders want to get off, and on its way for those who want to go the same way.
//! Once it is empty it goes to the landing that it has left alone for longest. Landings are numbered as the lift lists them.

use crate::crowd::{Stream, Tally};
use crate::scenario::Lift;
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

/// Those who wait at a landing, and where most of them want to go.
#[derive(Clone, Copy, Debug, Default)]
pub struct Call {
    pub people: f64,
    pub to: usize,
}

#[derive(Clone, Debug)]
pub struct Car {
    pub height: f64,
    doing: Doing,
    /// 1 going up and −1 going down.
    heading: f64,
    pub riders: Vec<Rider>,
    /// By landing, the individuals in it who are bound there, and those who wait there.
    individuals: Vec<f64>,
    individual_calls: Vec<Call>,
    /// By landing, when it last called there.
    called_at: Vec<f64>,
    pub peak_load: f64,
    pub is_needed: bool,
}

impl Car {
    pub fn at(height: f64) -> Self {
        Self {
            height,
            doing: Doing::Idling,
            heading: 1.0,
            riders: Vec::new(),
            individuals: Vec::new(),
            individual_calls: Vec::new(),
            called_at: Vec::new(),
            peak_load: 0.0,
            is_needed: false,
        }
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

    pub fn bound_for(&self, landing: usize) -> f64 {
        self.density_bound_for(landing) + self.individuals.get(landing).unwrap_or(&0.0)
    }

    fn density_bound_for(&self, landing: usize) -> f64 {
        self.riders.iter().filter(|rider| rider.to == landing).fold(0.0, |sum, rider| sum + rider.tally.people)
    }

    pub fn open_at(&self) -> Option<usize> {
        if let Doing::Calling { at, .. } = self.doing { Some(at) } else { None }
    }

    /// `somebody` is the number of people who are a call, or a reason to stop.
    fn next_stop(&mut self, lift: &Lift, heights: &[f64], calls: &[Call], somebody: f64) -> Option<usize> {
        let ahead = |landing: usize, heading: f64| (heights[landing] - self.height) * heading;
        let nearest = |landings: &mut dyn Iterator<Item = usize>, heading: f64| {
            landings
                .filter(|landing| ahead(*landing, heading) >= 0.0)
                .min_by(|a, b| ahead(*a, heading).total_cmp(&ahead(*b, heading)))
        };
        let dropping = |least: f64| {
            let wanted = || (0..heights.len()).filter(|landing| self.bound_for(*landing) > least);
            [self.heading, -self.heading]
                .into_iter()
                .find_map(|heading| Some((nearest(&mut wanted(), heading)?, heading)))
        };
        let fetching = |least: f64| {
            let calling =
                (0..heights.len()).filter(|landing| calls[*landing].people > least && self.load() < lift.people);
            let urgency = |landing: &usize| (-self.called_at[*landing], ahead(*landing, 1.0).abs());
            calling.max_by(|a, b| urgency(a).partial_cmp(&urgency(b)).unwrap_or(std::cmp::Ordering::Equal))
        };
        let Some((stop, heading)) = dropping(somebody) else {
            return fetching(somebody).or_else(|| Some(dropping(0.0)?.0)).or_else(|| fetching(ANYBODY));
        };
        let is_going_along = |landing: &usize| {
            let Call { people, to } = calls[*landing];
            people > somebody && ahead(*landing, heading) > 0.0 && (heights[to] - heights[*landing]) * heading > 0.0
        };
        let has_room = lift.people - self.load() > 2.0 * somebody;
        let stop = nearest(
            &mut (0..heights.len()).filter(|landing| has_room && is_going_along(landing)).chain([stop]),
            heading,
        );
        self.heading = heading;
        stop
    }

    /// Takes the car through a step. `heights` and `calls` are by landing.
    pub fn advance(&mut self, setting: Setting, lift: &Lift, heights: &[f64], calls: &[Call]) {
        let (mut now, end, somebody) = (setting.during.from, setting.during.to, setting.site.constants().lift_call);
        self.called_at.resize(heights.len(), -1.0);
        self.is_needed = self.load() > somebody || calls.iter().any(|call| call.people > somebody);
        loop {
            self.doing = match self.doing {
                // The doors stay open until everyone who wants to has got out.
                Doing::Calling { at, until } if until > end || self.bound_for(at) > 0.0 => {
                    self.is_needed &= until > end;
                    return;
                }
                Doing::Calling { at, until } => {
                    now = now.max(until);
                    self.called_at[at] = now;
                    Doing::Idling
                }
                Doing::Idling => match self.next_stop(lift, heights, calls, somebody) {
                    Some(to) => Doing::Going { to },
                    None => return,
                },
                Doing::Going { to } => {
                    let gap = heights[to] - self.height;
                    if gap.abs() > lift.speed * (end - now) {
                        self.height += (lift.speed * (end - now)).copysign(gap);
                        return;
                    }
                    now += gap.abs() / lift.speed;
                    self.height = heights[to];
                    // It is open for a step at least, however long that is.
                    self.doing = Doing::Calling { at: to, until: now + lift.stop_time };
                    return;
                }
            };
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

    /// Everyone in a car is near everyone else.
    pub fn mix(&mut self, levels: impl Fn(Stream, Tally) -> f64, take_in: impl Fn(Stream, &mut Tally, f64)) {
        let sum: f64 = self.riders.iter().map(|rider| levels(rider.stream, rider.tally)).sum();
        let ambient = sum / self.density_load().max(1e-12);
        self.riders.iter_mut().for_each(|rider| take_in(rider.stream, &mut rider.tally, ambient));
    }
}
