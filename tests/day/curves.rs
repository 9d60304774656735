//! Cumulative curves, worked out with no floor.

use crate::TO_THE_LANES;

/// Everyone comes evenly from 90 until 30 minutes before their flight.
pub const EVENLY: &str = "show_up: Table(points: [(5400, 0), (1800, 1)])";

/// When each passenger would reach the lanes, and when their gate closes, in the order of coming.
pub fn comers(flights: &[(f64, usize)]) -> Vec<[f64; 2]> {
    let of = |&(minutes, people): &(f64, usize)| {
        let (first, closes) = (60.0 * minutes - 5400.0 + TO_THE_LANES, 60.0 * minutes - 600.0);
        (0..people).map(move |person| [first + 3600.0 * (person as f64 + 0.5) / people as f64, closes])
    };
    let mut all: Vec<[f64; 2]> = flights.iter().flat_map(of).collect();
    all.sort_by(|a, b| a[0].total_cmp(&b[0]));
    all
}

/// When each is served, given the lanes that are open at each time. The curve of service rises at their rate.
pub fn services(comers: &[[f64; 2]], lanes: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut free = 0.0_f64;
    let serve = |[time, _]: &[f64; 2]| {
        let mut start = free.max(*time);
        while lanes(start) == 0.0 {
            start += 1.0;
        }
        free = start + 20.0 / lanes(start);
        start
    };
    comers.iter().map(serve).collect()
}

/// The mean, the 95th percentile and the longest.
pub fn waits(comers: &[[f64; 2]], services: &[f64]) -> [f64; 3] {
    let mut waits: Vec<f64> = comers.iter().zip(services).map(|([time, _], served)| served - time).collect();
    waits.sort_by(f64::total_cmp);
    [waits.iter().sum::<f64>() / waits.len() as f64, waits[waits.len() * 95 / 100], waits[waits.len() - 1]]
}
