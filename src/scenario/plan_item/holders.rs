//! The items that hold others. No field and no change is passed over with `..` or `_`, so the compiler asks about new ones.

use super::things::field;
use super::{Gone, Kind, PlanItem, all_of};
use crate::scenario::{Change, Event, Group, Plan, Schedule, Slide};

/// Where a group, or a schedule's passengers, name what is on their way.
macro_rules! habits {
    ($people:expr) => {{
        let stops = $people.via.iter_mut().flat_map(|visit| visit.any.iter_mut().chain([&mut visit.stop]));
        ($people.avoid.iter_mut().map(|name| (Kind::Connector, name)))
            .chain($people.prefers.iter_mut().map(|preference| (Kind::ExitOrConnector, &mut preference.name)))
            .chain($people.delay_from.iter_mut().map(|name| (Kind::Alarm, name)))
            .chain(stops.filter(|name| !name.is_empty()).map(|name| (Kind::StopOrFacility, name)))
    }};
}

impl PlanItem for Box<Schedule> {
    fn references(&mut self) -> Vec<(Kind, &mut String)> {
        let Schedule { load_factor: _, departing, arriving, flights } = &mut **self;
        (flights.iter_mut().flat_map(|flight| &mut flight.gate).map(|name| (Kind::Gate, name)))
            .chain(arriving.exits.iter_mut().map(|name| (Kind::Exit, name)))
            .chain(habits!(departing))
            .chain(habits!(arriving))
            .collect()
    }

    fn parts(&mut self) -> Vec<&mut dyn PlanItem> {
        all_of(&mut self.departing.entrances)
    }

    /// A flight whose gate is gone is given another.
    fn outlives(&mut self, gone: &Gone) -> bool {
        let pruned = |mut habits: Group| (habits.outlives(gone), habits).1;
        self.departing.take_habits(pruned(self.departing.habits()));
        self.arriving.take_habits(pruned(self.arriving.habits()));
        self.arriving.exits.retain(|name| !gone.has(Kind::Exit, name));
        self.flights.iter_mut().for_each(|flight| _ = flight.gate.take_if(|name| gone.has(Kind::Gate, name)));
        gone.clear_from(&mut self.departing.entrances);
        true
    }
}

impl PlanItem for Group {
    field!(name: Group);

    fn references(&mut self) -> Vec<(Kind, &mut String)> {
        self.exits.iter_mut().map(|name| (Kind::Exit, name)).chain(habits!(self)).collect()
    }

    fn parts(&mut self) -> Vec<&mut dyn PlanItem> {
        all_of(&mut self.crowds).into_iter().chain(all_of(&mut self.sources)).collect()
    }

    /// It goes with the last of its crowds and sources.
    fn outlives(&mut self, gone: &Gone) -> bool {
        self.exits.retain(|name| !gone.has(Kind::Exit, name));
        self.avoid.retain(|name| !gone.has(Kind::Connector, name));
        self.prefers.retain(|preference| !gone.has(Kind::ExitOrConnector, &preference.name));
        self.delay_from.take_if(|name| gone.has(Kind::Alarm, name));
        self.keep_stops(|name| !gone.has(Kind::StopOrFacility, name));
        let has_lost_a_list = gone.clear_from(&mut self.crowds) | gone.clear_from(&mut self.sources);
        !(gone.takes(self) || (has_lost_a_list && self.parts().is_empty()))
    }
}

/// A list of items of any one kind.
trait List {
    fn items(&mut self) -> Vec<&mut dyn PlanItem>;
    fn clear_of(&mut self, gone: &Gone);
}

impl<T: PlanItem> List for Vec<T> {
    fn items(&mut self) -> Vec<&mut dyn PlanItem> {
        all_of(self)
    }

    fn clear_of(&mut self, gone: &Gone) {
        gone.clear_from(self);
    }
}

impl<T: PlanItem> List for Option<T> {
    fn items(&mut self) -> Vec<&mut dyn PlanItem> {
        all_of(self.as_mut_slice())
    }

    fn clear_of(&mut self, gone: &Gone) {
        self.take_if(|item| !item.outlives(gone));
    }
}

/// What a change says about items.
#[derive(Default)]
struct Mentions<'a> {
    reference: Option<(Kind, &'a mut String)>,
    part: Option<&'a mut dyn PlanItem>,
    list: Option<&'a mut dyn List>,
}

impl Change {
    fn mentions(&mut self) -> Mentions<'_> {
        let naming = |kind, name, part| Mentions { reference: Some((kind, name)), part, list: None };
        let listing = |list| Mentions { list: Some(list), ..Mentions::default() };
        match self {
            Self::AddCrowd { group, crowd } => naming(Kind::Group, group, Some(crowd)),
            Self::CloseExit(name) | Self::OpenExit(name) => naming(Kind::Exit, name, None),
            Self::CloseConnector(name) | Self::OpenConnector(name) | Self::StopEscalator(name) => {
                naming(Kind::Connector, name, None)
            }
            Self::OnStorey { storey, change: _ } | Self::Storey(storey) => naming(Kind::Storey, storey, None),
            Self::Storeys(list) => listing(list),
            Self::Stairs(list) => listing(list),
            Self::Escalators(list) => listing(list),
            Self::Lifts(list) => listing(list),
            Self::Exits(list) => listing(list),
            Self::Stops(list) => listing(list),
            Self::Facilities(list) => listing(list),
            Self::Gates(list) => listing(list),
            Self::Schedule(list) => listing(list),
            Self::Groups(list) => listing(list),
            Self::Lines(list) => listing(list),
            Self::Areas(list) => listing(list),
            Self::Alarms(list) => listing(list),
            Self::AirCleaners(list) => listing(list),
            Self::Events(list) => listing(list),
            Self::Together(list) => listing(list),
            Self::Add(_)
            | Self::Layout { .. }
            | Self::Stress(_)
            | Self::Quality(_)
            | Self::FreeSpeed(_)
            | Self::MaxDensity(_)
            | Self::TurningTime(_)
            | Self::Scheme(_)
            | Self::Routing(_)
            | Self::ReferenceLength(_)
            | Self::DoorFlow(_)
            | Self::SpeedLaw(_)
            | Self::Constants(_)
            | Self::Without(_)
            | Self::Accelerations(_)
            | Self::Individuals(_)
            | Self::Seed(_)
            | Self::Strength(_)
            | Self::Radius(_)
            | Self::WallsBlock(_)
            | Self::StressStrength(_)
            | Self::StressRadius(_)
            | Self::StressFade(_)
            | Self::Air(_)
            | Self::AirChanges(_)
            | Self::Masks { .. }
            | Self::CellSize(_)
            | Self::Duration(_)
            | Self::Clock(_)
            | Self::CrowdedAbove(_) => Mentions::default(),
        }
    }
}

impl PlanItem for Change {
    /// `Storey` gives the plan's own storey its name.
    fn name(&self) -> Option<(Kind, &String)> {
        if let Self::Storey(name) = self { Some((Kind::Storey, name)) } else { None }
    }

    fn references(&mut self) -> Vec<(Kind, &mut String)> {
        self.mentions().reference.into_iter().collect()
    }

    fn parts(&mut self) -> Vec<&mut dyn PlanItem> {
        let Mentions { part, list, .. } = self.mentions();
        list.into_iter().flat_map(List::items).chain(part).collect()
    }

    fn outlives(&mut self, gone: &Gone) -> bool {
        match self {
            Self::Add(_) | Self::Layout { .. } | Self::Storey(_) => !gone.has_own_storey,
            Self::Together(changes) => !gone.clear_from(changes),
            _ => {
                let Mentions { part, list, .. } = self.mentions();
                list.into_iter().for_each(|list| list.clear_of(gone));
                part.is_none_or(|part| part.outlives(gone)) && !gone.takes(self)
            }
        }
    }
}

impl PlanItem for Event {
    fn parts(&mut self) -> Vec<&mut dyn PlanItem> {
        vec![&mut self.change]
    }

    fn outlives(&mut self, gone: &Gone) -> bool {
        self.change.outlives(gone)
    }
}

impl PlanItem for Slide {
    fn references(&mut self) -> Vec<(Kind, &mut String)> {
        let storey = self.storey.iter_mut().map(|name| (Kind::Storey, name));
        let all = storey.chain(self.group.iter_mut().map(|name| (Kind::Group, name)));
        all.filter(|_| self.scenario.is_none()).collect()
    }

    fn parts(&mut self) -> Vec<&mut dyn PlanItem> {
        let lists = std::iter::once(&mut self.changes).chain(&mut self.compare);
        lists.filter(|_| self.scenario.is_none()).flat_map(|changes| all_of(changes)).collect()
    }

    fn outlives(&mut self, gone: &Gone) -> bool {
        if self.scenario.is_none() {
            self.storey.take_if(|name| gone.has(Kind::Storey, name));
            self.group.take_if(|name| gone.has(Kind::Group, name));
            std::iter::once(&mut self.changes)
                .chain(&mut self.compare)
                .for_each(|changes| _ = gone.clear_from(changes));
        }
        true
    }
}

impl Plan {
    /// What is there from the start, and what events and the tour do later.
    fn lists(&mut self) -> ([&mut dyn List; 17], [&mut dyn List; 3]) {
        let Self {
            version: _,
            name: _,
            description: _,
            author: _,
            options: _,
            cell_size: _,
            duration: _,
            clock: _,
            model: _,
            contagion: _,
            stress_contagion: _,
            air: _,
            crowded_above: _,
            seed: _,
            storey: _,
            layout: _,
            storeys,
            stairs,
            escalators,
            lifts,
            exits,
            stops,
            facilities,
            gates,
            groups,
            schedule,
            lines,
            areas,
            alarms,
            air_cleaners,
            events,
            labels,
            backdrop,
            underlays,
            tour,
            opening,
        } = self;
        (
            [
                storeys,
                stairs,
                escalators,
                lifts,
                exits,
                stops,
                facilities,
                gates,
                groups,
                schedule,
                lines,
                areas,
                alarms,
                air_cleaners,
                labels,
                backdrop,
                underlays,
            ],
            [events, tour, opening],
        )
    }

    /// The items that are there from the start.
    pub fn drawn_items(&mut self) -> Vec<&mut dyn PlanItem> {
        self.lists().0.into_iter().flat_map(List::items).collect()
    }
}

/// As an item, a plan is its own storey.
impl PlanItem for Plan {
    fn name(&self) -> Option<(Kind, &String)> {
        Some((Kind::Storey, &self.storey))
    }

    fn name_mut(&mut self) -> Option<(Kind, &mut String)> {
        Some((Kind::Storey, &mut self.storey))
    }

    fn parts(&mut self) -> Vec<&mut dyn PlanItem> {
        let (drawn, later) = self.lists();
        drawn.into_iter().chain(later).flat_map(List::items).collect()
    }

    fn outlives(&mut self, gone: &Gone) -> bool {
        let (drawn, later) = self.lists();
        drawn.into_iter().chain(later).for_each(|list| list.clear_of(gone));
        true
    }
}
