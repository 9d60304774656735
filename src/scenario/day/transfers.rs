//! Which later flights the arriving passengers go on to.

use crate::scenario::{Clock, Schedule};

/// People book a flight that is scheduled so many seconds after their arrival, if there is one.
const CONNECTION: std::ops::RangeInclusive<f64> = 2700.0..=10_800.0;
/// Those of one arrival spread over so many flights, or more if those are full.
const SPREAD: f64 = 4.0;

/// Some people who go from one flight to another. They count among the people of both.
pub struct Transfer {
    pub from: usize,
    pub to: usize,
    pub people: f64,
}

/// Also gives the number who find no seat on a later flight, and so leave.
pub fn transfers(schedule: &Schedule, clock: Clock) -> (Vec<Transfer>, f64) {
    let flights = &schedule.flights;
    let times: Vec<f64> = flights.iter().map(|flight| flight.time().seconds(clock)).collect();
    let mut seats: Vec<f64> = flights.iter().map(|own| own.departs.map_or(0.0, |_| schedule.people(own))).collect();
    let mut arrivals: Vec<usize> = (0..flights.len()).filter(|flight| flights[*flight].arrives.is_some()).collect();
    arrivals.sort_by(|a, b| times[*a].total_cmp(&times[*b]));
    let (mut all, mut stranded, mut owed) = (Vec::new(), 0.0, 0.0);
    for from in arrivals.into_iter().filter(|_| schedule.arriving.transfer > 0.0) {
        // What rounding leaves over goes to the next flight, so that the share holds over the day.
        owed += schedule.arriving.transfer * schedule.people(&flights[from]);
        let mut left = f64::round(owed).clamp(0.0, schedule.people(&flights[from]).floor());
        owed -= left;
        let gap = |to: &usize| times[*to] - times[from];
        let mut later: Vec<usize> =
            (0..flights.len()).filter(|to| gap(to) > schedule.departing.closes && seats[*to] >= 1.0).collect();
        let off = |to: &usize| (gap(to) - gap(to).clamp(*CONNECTION.start(), *CONNECTION.end())).abs();
        later.sort_by(|a, b| off(a).total_cmp(&off(b)).then(seats[*b].total_cmp(&seats[*a])));
        let usual = later.iter().filter(|to| off(to) == 0.0).count() as f64;
        let mut taken = vec![0.0; later.len()];
        let even = (left / usual.clamp(1.0, SPREAD)).ceil();
        for (most, among) in [(even, usual as usize), (f64::INFINITY, later.len())] {
            for (to, taken) in later.iter().zip(&mut taken).take(among) {
                let people = left.min(most).min(seats[*to].floor());
                (left, seats[*to], *taken) = (left - people, seats[*to] - people, *taken + people);
            }
        }
        let booked = later.into_iter().zip(taken).filter(|(_, people)| *people > 0.0);
        all.extend(booked.map(|(to, people)| Transfer { from, to, people }));
        stranded += left;
    }
    (all, stranded)
}
