//! Opens and closes a stop for a span of time.

use crate::scenario::{Clock, DAY, Shift, Stop, Time};

/// `end` is the latest time that matters. Up to a day, hours are written as times of day, and so hold on every day.
pub fn set_open(stop: &mut Stop, [from, to]: [f64; 2], is_open: bool, (clock, end): (Clock, f64)) {
    let written_by = clock.filter(|_| end <= DAY);
    let end = if written_by.is_some() { DAY } else { crate::scenario::limits::MAX_TIME };
    stop.per_minute = Shift::usual_rate(stop.per_minute, &stop.hours);
    let of_shift =
        |shift: &Shift| shift.spans(clock).into_iter().map(|span| (span, shift.per_minute)).collect::<Vec<_>>();
    let old =
        if stop.hours.is_empty() { vec![([0.0, end], None)] } else { stop.hours.iter().flat_map(of_shift).collect() };
    let rest = old.into_iter().flat_map(|([start, finish], rate)| {
        [([start.max(0.0), finish.min(from)], rate), ([start.max(to), finish.min(end)], rate)]
    });
    let mut spans: Vec<_> =
        rest.chain(is_open.then_some(([from, to], None))).filter(|([from, to], _)| from < to).collect();
    spans.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    spans.dedup_by(|(later, rate), (earlier, earlier_rate)| {
        let is_joined = later[0] <= earlier[1] && rate == earlier_rate;
        earlier[1] = if is_joined { earlier[1].max(later[1]) } else { earlier[1] };
        is_joined
    });
    let time = |seconds: f64| Time::after(written_by, if written_by.is_some() { seconds % DAY } else { seconds });
    stop.hours = match spans[..] {
        [] => vec![Shift::NEVER],
        [(whole, None)] if whole == [0.0, end] => Vec::new(),
        _ => {
            spans.iter().map(|&([from, to], per_minute)| Shift { from: time(from), to: time(to), per_minute }).collect()
        }
    };
}
