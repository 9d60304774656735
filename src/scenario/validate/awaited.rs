//! The alarms that delays count from. An event may bring such an alarm later, or take it away again.

use crate::scenario::{Group, Kind, Plan, Problem, unknown_name};

/// Those that a plan has at any time. It is found when a group first names one that is not there now.
pub struct KnownAlarms<'a> {
    plan: &'a Plan,
    names: Option<Vec<String>>,
}

impl<'a> KnownAlarms<'a> {
    pub fn of(plan: &'a Plan) -> Self {
        Self { plan, names: None }
    }

    /// Finds the first of some groups that names none of them, nor one that an `earlier` group has named.
    pub fn check(&mut self, groups: &[Group], earlier: &[Group]) -> Option<Problem> {
        groups.iter().enumerate().find_map(|(index, group)| {
            let name = group.delay_from.as_ref()?;
            if self.plan.alarms.iter().any(|alarm| alarm.name == *name)
                || earlier.iter().any(|was| was.delay_from == group.delay_from)
            {
                return None;
            }
            let names = self.names.get_or_insert_with(|| {
                let all = self.plan.clone().all_names().into_iter();
                all.filter(|(kind, _)| *kind == Kind::Alarm).map(|(_, name)| name).collect()
            });
            let cause = || unknown_name("alarm", name, names.iter().map(String::as_str));
            (!names.contains(name)).then(|| Problem::error(format!("groups.{index}.delay_from"), cause()))
        })
    }
}
