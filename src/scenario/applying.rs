//! What each change does to a scenario.

use super::{Change, Corridor, Item, Plan, State, unknown_name};

fn keeping_states(plan: &mut Plan, replace: impl FnOnce(&mut Plan)) {
    let states = plan.states();
    replace(plan);
    states.into_iter().for_each(|(name, state)| _ = plan.set_state(&name, state));
}

impl Change {
    fn apply_to_layout(self, layout: &mut Vec<Item>) -> Result<(), String> {
        match self {
            Self::Add(item) => layout.push(item),
            Self::Layout { at, remove, insert } => {
                let (end, count) = (at.saturating_add(remove), layout.len());
                if end > count {
                    return Err(format!("items {at} to {end} lie beyond the layout, which has {count}"));
                }
                layout.splice(at..end, insert);
            }
            _ => {
                return Err(
                    "OnStorey takes only the changes Add and Layout; other things have a `storey` of their own".into(),
                );
            }
        }
        Ok(())
    }

    pub fn apply_to_plan(&self, plan: &mut Plan) -> Result<(), String> {
        match self.clone() {
            change @ (Self::Add(_) | Self::Layout { .. }) => change.apply_to_layout(&mut plan.layout)?,
            Self::AddCrowd { group, crowd } => match plan.groups.iter_mut().find(|known| known.name == group) {
                Some(known) => known.crowds.push(crowd),
                None => return Err(unknown_name("group", &group, plan.groups.iter().map(|g| g.name.as_str()))),
            },
            Self::CloseExit(name) | Self::OpenExit(name) => match plan.exits.iter_mut().find(|e| e.name == name) {
                Some(exit) => exit.open = matches!(self, Self::OpenExit(_)),
                None => return Err(unknown_name("exit", &name, plan.exits.iter().map(|e| e.name.as_str()))),
            },
            Self::Stress(value) => plan.model.stress = value,
            Self::Quality(value) => plan.model.quality = value,
            Self::FreeSpeed(value) => plan.model.free_speed = value,
            Self::MaxDensity(value) => plan.model.max_density = value,
            Self::TurningTime(value) => plan.model.turning_time = value,
            Self::Scheme(value) => plan.model.scheme = value,
            Self::Routing(value) => plan.model.routing = value,
            Self::DoorFlow(value) => plan.model.door_flow = value,
            Self::ReferenceLength(value) => plan.model.reference_length = value,
            Self::SpeedLaw(value) => plan.model.speed_law = value,
            Self::Constants(constants) => plan.model.constants = *constants,
            Self::Without(terms) => plan.model.without = terms,
            Self::Accelerations(value) => plan.model.accelerations = value,
            Self::Individuals(value) => plan.model.individuals = value,
            Self::Seed(value) => plan.seed = value,
            Self::Strength(value) => plan.contagion.strength = value,
            Self::Radius(value) => plan.contagion.radius = value,
            Self::WallsBlock(value) => plan.contagion.walls_block = value,
            Self::StressStrength(value) => plan.stress_contagion.strength = value,
            Self::StressRadius(value) => plan.stress_contagion.radius = value,
            Self::StressFade(value) => plan.stress_contagion.fade = value,
            Self::Air(air) => plan.air = air,
            Self::AirChanges(value) => match &mut plan.air {
                Some(air) => air.air_changes = value,
                None => return Err("the plan has no `air` to change; give it `air: ()`".into()),
            },
            Self::Masks { mask, masked } => plan.hand_out_masks(mask, masked),
            Self::AirCleaners(cleaners) => plan.air_cleaners = cleaners,
            Self::CellSize(value) => plan.cell_size = value,
            Self::Duration(value) => plan.duration = value,
            Self::CrowdedAbove(value) => plan.crowded_above = value,
            Self::OnStorey { storey, change } => match plan.storey_named(&storey) {
                Some(0) => change.apply_to_layout(&mut plan.layout)?,
                Some(number) => change.apply_to_layout(&mut plan.storeys[number - 1].layout)?,
                None => return Err(unknown_name("storey", &storey, plan.storey_names().map(String::as_str))),
            },
            Self::Storey(name) => plan.storey = name,
            Self::Storeys(storeys) => plan.storeys = storeys,
            Self::Stairs(stairs) => keeping_states(plan, |plan| plan.stairs = stairs),
            Self::Escalators(escalators) => keeping_states(plan, |plan| plan.escalators = escalators),
            Self::Lifts(lifts) => keeping_states(plan, |plan| plan.lifts = lifts),
            Self::StopEscalator(name) if plan.escalators.iter().all(|escalator| escalator.name != name) => {
                return Err(unknown_name("escalator", &name, plan.escalators.iter().map(|own| own.name.as_str())));
            }
            Self::StopEscalator(name) => _ = plan.set_state(&name, State::Stopped),
            Self::CloseConnector(name) | Self::OpenConnector(name) => {
                if !plan.set_state(
                    &name,
                    if matches!(self, Self::OpenConnector(_)) { State::Running } else { State::Closed },
                ) {
                    return Err(unknown_name("connector", &name, plan.connectors().map(|own| own.name().as_str())));
                }
            }
            Self::Exits(mut exits) => {
                for exit in &mut exits {
                    exit.open = plan.exits.iter().find(|old| old.name == exit.name).map_or(exit.open, |old| old.open);
                }
                plan.exits = exits;
            }
            Self::Stops(stops) => plan.stops = stops,
            Self::Facilities(facilities) => plan.facilities = facilities,
            Self::Gates(gates) => plan.gates = gates,
            Self::Schedule(schedule) => plan.schedule = schedule,
            Self::Clock(clock) => plan.clock = clock,
            Self::Groups(groups) => plan.groups = groups,
            Self::Lines(lines) => plan.lines = lines,
            Self::Areas(areas) => plan.areas = areas,
            Self::Alarms(alarms) => plan.alarms = alarms,
            Self::Events(events) => plan.events = events,
            Self::Together(changes) => changes.iter().try_for_each(|change| change.apply_to_plan(plan))?,
        }
        Ok(())
    }

    pub fn apply_to_corridor(&self, corridor: &mut Corridor) -> Result<(), String> {
        match self {
            Self::Strength(value) => corridor.contagion.strength = *value,
            Self::Radius(value) => corridor.contagion.radius = *value,
            Self::FreeSpeed(value) => corridor.speed = *value,
            Self::Together(changes) => changes.iter().try_for_each(|change| change.apply_to_corridor(corridor))?,
            _ => return Err("a corridor takes only the changes Strength, Radius and FreeSpeed".into()),
        }
        Ok(())
    }
}
