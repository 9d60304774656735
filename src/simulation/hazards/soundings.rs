//! When each alarm first sounded, which is what a group's delay may count from.

use std::collections::BTreeMap;

use crate::scenario::{Alarm, Group, Plan};

/// By the alarm's name.
#[derive(Clone, Debug, Default)]
pub struct Soundings(BTreeMap<String, f64>);

impl Soundings {
    /// Follows an edit. An alarm that has been taken away has still sounded for those who waited for it.
    pub(super) fn carry_over(&mut self, old: &Plan, new: &Plan) {
        let renamed = old
            .alarms
            .iter()
            .zip(&new.alarms)
            .filter(|(was, is)| was.name != is.name && Alarm { name: is.name.clone(), ..(*was).clone() } == **is);
        let times = renamed.filter_map(|(was, is)| Some((is.name.clone(), *self.0.get(&was.name)?)));
        for (name, time) in Vec::from_iter(times) {
            self.0.entry(name).or_insert(time);
        }
        let is_awaited = |name: &String| new.groups.iter().any(|group| group.delay_from.as_ref() == Some(name));
        self.0.retain(|name, _| new.alarms.iter().any(|alarm| alarm.name == *name) || is_awaited(name));
    }

    /// Some alarms sound, and have been in the plan `since` some time.
    pub(super) fn note(&mut self, sounding: &[Alarm], since: f64) {
        for alarm in sounding {
            self.0.entry(alarm.name.clone()).or_insert(alarm.start.max(since));
        }
    }

    pub(super) fn start_of_delay(&self, group: &Group, put_down_at: f64) -> Option<f64> {
        group.delay_from.as_ref().map_or(Some(put_down_at), |name| self.0.get(name).copied())
    }
}
