//! What a plan sets for later than its `duration`, and so never comes to.

use crate::scenario::{Alarm, Change, Group, Plan, Problem, ScheduledFlight, people};

/// Nobody reads more.
const MOST_TOLD: usize = 20;

/// Warnings of the events, alarms, releases, delays and waits that reach past the end of the run.
pub fn overruns(plan: &Plan) -> Vec<Problem> {
    let end = final_duration(plan);
    let late = |key: String, what: String| {
        Problem::warning(key, format!("{what}, but the run ends at its duration of {end} s"))
    };
    let events = plan.events.iter().enumerate().filter(|(_, event)| event.at.seconds(plan.clock) > end + 1e-9);
    let events =
        events.map(|(index, event)| late(format!("events.{index}.at"), format!("an event is set for {}", event.at)));
    let alarms = plan.alarms.iter().enumerate().filter(|(_, alarm)| alarm.start > end + 1e-9).map(|(index, alarm)| {
        late(format!("alarms.{index}.start"), format!("the alarm `{}` is set for {} s", alarm.name, alarm.start))
    });
    let groups = plan.groups.iter().enumerate().filter_map(|(index, group)| {
        let (key, what) = first_overrun(group, &plan.alarms, end)?;
        Some(late(format!("groups.{index}.{key}"), what))
    });
    let flights = plan.schedule.as_ref().and_then(|schedule| {
        let is_late = |flight: &&ScheduledFlight| schedule.stay(flight, plan.clock)[1] > end + 1e-9;
        let (first, count) = (schedule.flights.iter().find(is_late)?, schedule.flights.iter().filter(is_late).count());
        Some(late("duration".into(), format!("`{}` is one of {count} flights that are not done in time", first.name)))
    });
    events.take(MOST_TOLD).chain(alarms.take(MOST_TOLD)).chain(groups.take(MOST_TOLD)).chain(flights).collect()
}

/// After the events that change it.
fn final_duration(plan: &Plan) -> f64 {
    fn set_by(change: &Change) -> Option<f64> {
        match change {
            Change::Duration(seconds) => Some(*seconds),
            Change::Together(changes) => changes.iter().rev().find_map(set_by),
            _ => None,
        }
    }
    let mut settings: Vec<(f64, f64)> =
        plan.events.iter().filter_map(|event| Some((event.at.seconds(plan.clock), set_by(&event.change)?))).collect();
    settings.sort_by(|a, b| a.0.total_cmp(&b.0));
    settings.into_iter().fold(plan.duration, |end, (at, seconds)| if at <= end { seconds.max(at) } else { end })
}

/// The key within a group of the first thing that its last people cannot be done with in time, and that thing in words.
/// The time that they spend walking is left out.
fn first_overrun(group: &Group, alarms: &[Alarm], end: f64) -> Option<(String, String)> {
    let name = &group.name;
    let sources = || group.sources.iter().enumerate().filter(|(_, source)| source.people > 0.0);
    if let Some((index, source)) = sources().find(|(_, source)| source.end() > end + 1e-9) {
        return Some((
            format!("sources.{index}"),
            format!("a source of `{name}` releases people until {} s", source.end()),
        ));
    }
    if group.standing || !group.has_people() {
        return None;
    }
    let awaited = alarms.iter().find(|alarm| Some(&alarm.name) == group.delay_from.as_ref());
    // An alarm that is set for too late has a warning of its own.
    let sounds_at = awaited.map(|alarm| alarm.start).filter(|start| *start <= end);
    if let Some(delay) = group.delay.filter(|_| group.delay_from.is_none() || sounds_at.is_some()) {
        let still_standing = |count: f64, put_down_at: f64| {
            count * (1.0 - delay.share_gone((end - sounds_at.unwrap_or(put_down_at)).max(0.0)))
        };
        let releases =
            sources().flat_map(|(_, own)| own.starts().map(|start| (own.people, start + own.duration / 2.0)));
        let lots = group.crowds.iter().map(|crowd| (crowd.people, 0.0)).chain(releases);
        let late: f64 = lots.map(|(count, time)| still_standing(count, time)).sum();
        if late >= 0.5 {
            return Some(("delay".into(), format!("{} of `{name}` would set off later", people(late))));
        }
    }
    let mut time = sources().fold(0.0, |last, (_, source)| source.end().max(last));
    let mut visits = group.via.iter().enumerate().filter(|(_, visit)| visit.share > 0.0);
    let (index, visit) = visits.find(|(_, visit)| {
        time = visit.end_of_wait(time);
        time > end + 1e-9
    })?;
    let stop = visit.stops().next()?;
    Some((format!("via.{index}"), format!("people of `{name}` wait at `{stop}` until {time} s or later")))
}
