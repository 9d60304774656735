//! Finds the change that turns one plan into another.

use super::{Change, Item, Plan};

impl Change {
    /// The change that takes a run from one version of a plan to another, if they differ in anything that a run sees.
    pub fn between(old: &Plan, new: &Plan) -> Option<Self> {
        let mut changes = Vec::new();
        macro_rules! compare {
            ($($variant:ident: $($field:ident).+,)*) => {
                $(if old.$($field).+ != new.$($field).+ { changes.push(Self::$variant(Clone::clone(&new.$($field).+))); })*
            };
        }
        compare! {
            Stress: model.stress, Quality: model.quality, FreeSpeed: model.free_speed, MaxDensity: model.max_density,
            TurningTime: model.turning_time, Scheme: model.scheme, Routing: model.routing,
            ReferenceLength: model.reference_length, SpeedLaw: model.speed_law, Strength: contagion.strength,
            Radius: contagion.radius, WallsBlock: contagion.walls_block, CellSize: cell_size, Duration: duration,
            CrowdedAbove: crowded_above, Exits: exits, Stops: stops, Groups: groups, Lines: lines, Areas: areas,
            Events: events, Storey: storey, Stairs: stairs, Escalators: escalators, Lifts: lifts, Alarms: alarms,
            StressStrength: stress_contagion.strength, StressRadius: stress_contagion.radius,
            StressFade: stress_contagion.fade, Without: model.without, Accelerations: model.accelerations,
            Individuals: model.individuals, Seed: seed, DoorFlow: model.door_flow, Clock: clock,
            Facilities: facilities, Gates: gates, Schedule: schedule, Air: air, AirCleaners: air_cleaners,
        }
        if old.model.constants != new.model.constants {
            changes.push(Self::Constants(new.model.constants.into()));
        }
        for exit in
            new.exits.iter().filter(|exit| old.exits.iter().any(|was| was.name == exit.name && was.open != exit.open))
        {
            changes.push(if exit.open { Self::OpenExit } else { Self::CloseExit }(exit.name.clone()));
        }
        let states = old.states();
        for (name, state) in
            new.states().into_iter().filter(|new| states.iter().any(|was| was.0 == new.0 && was.1 != new.1))
        {
            changes.push(Self::setting(name, state));
        }
        changes.extend(Self::between_layouts(&old.layout, &new.layout));
        if old.storeys.iter().map(|was| (&was.name, was.height)).eq(new.storeys.iter().map(|is| (&is.name, is.height)))
        {
            changes.extend(old.storeys.iter().zip(&new.storeys).filter_map(|(was, is)| {
                Some(Self::OnStorey {
                    storey: is.name.clone(),
                    change: Box::new(Self::between_layouts(&was.layout, &is.layout)?),
                })
            }));
        } else {
            changes.push(Self::Storeys(new.storeys.clone()));
        }
        if changes.len() > 1 { Some(Self::Together(changes)) } else { changes.pop() }
    }

    fn between_layouts(old: &[Item], new: &[Item]) -> Option<Self> {
        let at = old.iter().zip(new).take_while(|(a, b)| a == b).count();
        let (removed, added) = (&old[at..], &new[at..]);
        let tail = removed.iter().rev().zip(added.iter().rev()).take_while(|(a, b)| a == b).count();
        (old != new).then(|| Self::Layout {
            at,
            remove: removed.len() - tail,
            insert: added[..added.len() - tail].to_vec(),
        })
    }
}
