//! Every constant of the model that was fitted or chosen, and not derived. `docs/model.md` has the terms that they enter.
//!
//! "The laboratory" is the runs in `scenarios/laboratory`, and "the doors" are those in `tests/validation/doors.csv`.

use std::ops::RangeInclusive;

use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize, Serializer};

/// One constant, as a plan has it.
pub struct Constant {
    pub name: &'static str,
    pub value: f64,
    pub default: f64,
    pub allowed: RangeInclusive<f64>,
    pub unit: &'static str,
}

/// Each entry is a name, its default, the values that are allowed and their unit.
macro_rules! constants {
    ($($(#[$meaning:meta])* $name:ident = $default:expr, $allowed:expr, $unit:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct Constants {
            $($(#[$meaning])* pub $name: f64,)*
            /// The model no longer has this one. It is only kept, so that a file which sets it still opens.
            pub fanning: Option<f64>,
        }

        impl Constants {
            pub const DEFAULT: Self = Self { $($name: $default,)* fanning: None };

            pub fn all(&self) -> Vec<Constant> {
                vec![$(Constant {
                    name: stringify!($name),
                    value: self.$name,
                    default: $default,
                    allowed: $allowed,
                    unit: $unit,
                },)*]
            }
        }
    };
}

constants! {
    // The speed laws.

    /// Up to this density people walk freely. Read from the laboratory's thin corridor runs.
    free_density = 0.5, 0.0..=5.0, "people per m²";
    /// The most that a corridor carries, over the free speed. Fitted to the laboratory's full corridors, corners and
    /// junctions.
    corridor_flow = 1.0, 0.1..=5.0, "people per m²";
    /// The w of the speed law at ε = 0: at this much above the density of the greatest flow, the flow has halved.
    /// Fitted to the laboratory's queues.
    calm_squeeze = 0.55, 0.01..=10.0, "people per m²";
    /// w grows as exp(this × ε). Fitted to the gate runs with high and low motivation.
    squeeze_by_stress = 2.2, 0.0..=4.0, "";
    /// At so many times w above that density, people all but stop pressing on. Fitted to the densities before narrow
    /// doors.
    most_squeeze = 2.0, 0.5..=20.0, "";
    /// The ε of people who were told to walk without haste, as in most of the laboratory.
    usual_stress = 0.4, 0.0..=0.99, "";
    /// The constant in Weidmann's own formula.
    weidmann_gamma = 1.913, 0.1..=20.0, "people per m²";
    /// No flow exceeds this times the room that is left. Chosen so that the cubic stays under it; with more, a step
    /// could overfill a cell.
    flow_per_room = 0.76, 0.05..=0.76, "";
    /// The fastest walkers cross so much in a step. With more, a step could overfill a cell.
    courant_number = 0.6, 0.01..=0.6, "cells";

    // The density ahead.

    /// The weight of the crowd ahead falls by 1/e over this distance. Fitted to the laboratory's openings.
    sight = 1.6, 0.01..=50.0, "m";
    /// The weight of each side, whichever way people face. Chosen as the least that leaves no streaks along the grid.
    side_glance = 0.12, 0.0..=10.0, "";
    /// Chosen so that a cell with far fewer people than this forgets what lay ahead.
    faint_density = 0.05, 0.001..=5.0, "people per m²";

    // Doorways and opposing streams.

    /// The most that a doorway passes at the usual stress, over the free speed. Fitted to the doors and the
    /// laboratory's entrances.
    doorway_flow = 1.48, 0.05..=10.0, "people per m²";
    /// The share by which that grows for each unit of ε. Fitted to the gate runs with high and low motivation.
    doorway_flow_by_stress = 0.1, -1.0..=1.0, "";
    /// With a law of the local density, a doorway passes this share of the law's greatest flow. Fitted to the doors,
    /// with `Cubic`.
    doorway_share = 0.9, 0.05..=10.0, "";
    /// A wider gap is less and less of a doorway, and open floor from 1.5 times this on. Chosen above the widest door that was measured.
    widest_doorway = 6.0, 0.1..=50.0, "m";
    /// A longer passage has a doorway at each end. Chosen as the deepest opening that was measured.
    thickest_wall = 1.0, 0.0..=10.0, "m";
    /// In a long passage people keep so far from each wall, which they can brush past in a short one. Fitted to the
    /// openings of several lengths in the Caserne and CroMa runs.
    passage_margin = 0.06, 0.0..=0.5, "m";
    /// Two streams that meet together carry this share of what one would. Fitted to the laboratory's two-way corridors.
    two_way_share = 0.98, 0.05..=1.2, "";
    /// A doorway that is used both ways passes this share of that. Chosen as the most at which its true width sets its flow,
    /// and not the number of cells across it.
    two_way_door_share = 0.84, 0.05..=1.2, "";
    /// The share of the free speed at which the thinner of two streams gets through the other. Fitted to the same runs.
    passing_speed = 0.8, 0.05..=1.0, "";
    /// People weave through another stream at up to so many times the speed that the crowd ahead allows. Fitted to the
    /// crossing of two streams.
    weaving = 3.0, 1.0..=20.0, "";

    // Keeping apart.

    /// People who face along a face step through it at this share of the free speed times the relative fall in density.
    /// Chosen as the least that leaves no streaks along the grid.
    sidestep = 0.5, 0.0..=0.5, "";
    /// People lean off their route by this times the sideways slope of the density. Fitted so that a wide door that is
    /// reached from the side is used across its width.
    lean = 1.4, 0.0..=100.0, "m³";
    /// In a thinner crowd the sidestep and the lean are less in proportion. Chosen so that a few walkers do not fan
    /// out.
    close_density = 1.7, 0.01..=20.0, "people per m²";

    // Routes.

    /// With `Quickest` at ε = 0, a metre costs 1 + this × the density times as much. Fitted so that egress from
    /// `rooms/two_exits.ron` slows evenly with ε; no measurement backs it.
    calm_crowd_cost = 1.7, 0.001..=100.0, "m²";
    /// The same at ε = 1. In between, the cost changes by equal factors.
    stressed_crowd_cost = 0.115, 0.001..=100.0, "m²";
    /// Routes see the density blurred over this distance. Chosen so that they do not flap.
    crowd_blur = 1.0, 0.1..=20.0, "m";
    /// They see it averaged over this time, for the same reason.
    crowd_memory = 4.0, 0.01..=600.0, "s";
    /// People look at the crowd and the queues this often. Chosen as half of that time.
    route_interval = 2.0, 0.01..=600.0, "s";
    /// A metre in an effective area costs this many times as much. Chosen so that it is walked round.
    effective_area_cost = 5.0, 1.0..=1000.0, "";
    /// A metre in an alarm that is avoided costs this many times as much. Chosen so that any likely detour is cheaper.
    alarm_cost = 100.0, 1.0..=1000.0, "";
    /// Within this distance of a jutting corner, floor costs more. Fitted to RiMEA's test 15, in which a corner must
    /// slow a crowd and not block it.
    widest_berth = 1.5, 0.0..=10.0, "m";
    /// A metre at r from the corner costs (the berth / r) to this power times as much. Fitted to the same test.
    berth_steepness = 0.6, 0.0..=1.0, "";
    /// The berth leaves so much of a passage free. Chosen as room for two abreast.
    kept_free = 1.2, 0.0..=10.0, "m";
    /// A way that is no further than this from square to one-way floor counts as sideways. Chosen to forgive a drawing.
    one_way_tolerance = 2.0, 0.1..=30.0, "degrees";
    /// People who would gain less than this by either of two queues share themselves between both. Chosen so that
    /// choices do not flap.
    indifference = 0.25, 0.01..=60.0, "s";

    // Individuals.
    /// A crowd that is put down thinner than this is made of individuals. Chosen as `free_density`.
    thin_crowd = 0.5, 0.0..=20.0, "people per m²";
    /// A crowd of fewer people than this is made of individuals too, however close they stand. Chosen as about the
    /// fewest whose median time a density gets right.
    small_crowd = 20.0, 0.0..=1000000.0, "people";
    /// Individuals feel those within this distance, and are spread over three quarters of it in the fields. Chosen to
    /// take in a handful of people at the onset of crowding.
    personal_reach = 2.0, 0.5..=5.0, "m";
    /// With so many others round them, individuals move as the kinetic density does. Chosen below the density at
    /// which two streams begin to hinder each other.
    crowding_onset = 0.9, 0.05..=20.0, "people per m²";
    /// Among others, an individual counts for this share of themselves in the density that sets their speed. Fitted so that a corridor
    /// carries individuals as it does the density.
    own_share = 0.75, 0.0..=1.0, "";
    /// They leave the crowd at this share of that density. Chosen so that they do not go back and forth.
    thinning = 0.7, 0.1..=1.0, "";
    /// Individuals who walk freely veer away from anyone within this distance. Chosen as a little more than a body's width.
    elbow_room = 0.8, 0.1..=2.0, "m";
    /// They step aside by up to this share of their way. Chosen so that two who start together are apart within two seconds.
    veering = 0.3, 0.0..=1.0, "";
    /// Nobody stands nearer to a wall in a line or a lounge. Chosen as half of a body's depth.
    shoulder = 0.15, 0.0..=1.0, "m";
    /// In choosing a lane, a second's walk weighs so much on top of the time until one's turn. Chosen so that nobody crosses a
    /// hall to gain a moment.
    nearness = 0.5, 0.0..=100.0, "";
    /// A lane that has long been idle is worth so much more time. Chosen so that lanes side by side share the work.
    idle_appeal = 5.0, 0.0..=600.0, "s";
    /// A lane has all of its `idle_appeal` once it has been idle for so long. Chosen as a few turns at a security lane.
    long_idle = 60.0, 0.1..=3600.0, "s";
    /// A stairway lets individuals off so many times as fast as it takes them on. Chosen so that those who have caught up on it
    /// are not held.
    bunching = 1.25, 1.0..=10.0, "";
    /// Individuals line up if their turn comes so much later than they could be there. Chosen above the gaps in a free
    /// stream.
    patience = 1.0, 0.0..=600.0, "s";

    // Sources, stops and queues.

    /// A source fills its cells to this share of ρ_M. Chosen because in a full cell nobody can turn to leave it.
    source_fill = 0.8, 0.05..=0.95, "";
    /// People who queue or wait keep to this share of ρ_M at most. Chosen to leave those who move on room to pass.
    queue_fill = 0.55, 0.05..=0.95, "";
    /// At ε = 1 people press up to a queue until it has this share of ρ_M. Chosen just short of a standstill.
    pressed_fill = 0.95, 0.05..=0.95, "";
    /// With the default law they stand this share of its span w past ρ*. Chosen to give the 2.5 per m² of the
    /// laboratory's queues at the usual stress.
    queue_squeeze = 0.6, 0.0..=10.0, "";
    /// A queue begins, and people slow down for it, at this share of its density. Chosen above the density of a free
    /// stream.
    queue_onset = 0.5, 0.05..=0.95, "";
    /// A stop's queue is still measured for so long after it last kept anyone waiting. Chosen to bridge the gaps in a
    /// queue.
    queue_lull = 2.0, 0.01..=600.0, "s";
    /// A stop or an exit that has had nobody to serve can make up for so much of that time. Chosen so that gaps in a
    /// queue cost nothing.
    service_slack = 0.5, 0.0..=60.0, "s";
    /// People keep their distance for so long after a goal with a rate or a `holds` last kept anyone waiting. Chosen so that they do
    /// not rush it when a few places come free.
    order_lasts = 30.0, 0.0..=600.0, "s";
    /// Above this share of its rate, a stop may have a queue that the crush round it keeps from being served. Chosen.
    busy_share = 0.8, 0.05..=1.0, "";
    /// People queue to get into a stop once any of it is at this share of a queue's density. Chosen so that a queue
    /// begins before people press.
    full_share = 0.8, 0.05..=2.0, "";
    /// Those who wait look for room within about this distance. Chosen so that a lounge takes people in as fast as they
    /// come.
    seating_reach = 4.0, 0.1..=50.0, "m";
    /// They even out a bump in their density in about this time. Chosen for the same reason.
    seating_time = 0.5, 0.05..=600.0, "s";
    /// Neighbouring cells of a lounge also even out this share of their difference in a step. Chosen to leave no grain.
    seating_evening = 0.12, 0.0..=0.2, "";

    // Stairs, escalators and lifts.

    /// The free speed of the people for whom a stair's speeds are given.
    stair_walker = 1.34, 0.1..=10.0, "m/s";
    /// Going up a stair, the flow rises up to this density. With the usual speed it gives the 0.88 people per metre per
    /// second of IMO MSC.1/Circ.1533.
    stair_density_up = 1.6, 0.1..=10.0, "people per m²";
    /// The same going down, which gives the same circular's 1.1.
    stair_density_down = 1.571, 0.1..=10.0, "people per m²";
    /// Nobody gets onto a part of a stair that holds so many. Chosen as one person on every other step of 0.28 m, for
    /// each 0.55 m of width.
    full_stair = 3.3, 0.2..=20.0, "people per m²";
    /// An escalator that is backed up holds this many times what it carries. Chosen.
    full_escalator = 1.5, 1.05..=10.0, "";
    /// A stair or an escalator is cut into stretches of about this length.
    stair_stretch = 0.5, 0.05..=10.0, "m";
    /// People step off into a queue, or cross one, up to this many times a queue's density. Chosen above 1, so that a queue shuts
    /// nobody in.
    alighting_fill = 1.4, 1.0..=10.0, "";
    /// Where the queue for the next stair fills a landing, those who come by a stair get this share of its places.
    /// Boyce, Purser and Shields (2009) found about half.
    merging_share = 0.5, 0.0..=1.0, "";
    /// They begin to take turns at this share of a queue's density. Chosen just above that of a free stream off a full
    /// stair.
    merging_onset = 0.45, 0.0..=2.0, "";
    /// At so much more of that density they only take turns. Chosen.
    merging_span = 0.15, 0.01..=2.0, "";
    /// Two stairs that are a longer walk apart share no landing. Chosen as the way back along one of them.
    merging_reach = 15.0, 0.0..=1000.0, "m";
    /// Taking turns goes by a landing's intake over this time. Chosen as about one person's turn.
    turn_memory = 1.0, 0.05..=600.0, "s";
    /// The wait at a landing goes by its intake over this time. Chosen so that routes do not flap.
    wait_memory = 10.0, 0.05..=600.0, "s";
    /// Routes take a stair that is backed up to serve at this share of its capacity at least. Chosen so that no wait is
    /// endless.
    least_service = 0.1, 0.001..=1.0, "";
    /// Of a wait that everyone on a storey has, routes count no more than this. In a tower the waits would otherwise
    /// add up until a cell's cost is lost in rounding.
    longest_common_wait = 120.0, 0.0..=3600.0, "s";
    /// Routes count this many of a lift's stop times for loading, with a margin. Chosen.
    lift_boarding = 1.5, 0.0..=100.0, "";
    /// So much of a car's load can count on a place in it. Fitted so that lifts slow few towers.
    sure_share = 0.75, 0.05..=0.95, "";
    /// Routes show a lift to save no more than this, so that nobody climbs to it from another storey. Fitted to the same towers.
    shown_saving = 4.0, 0.0..=600.0, "s";
    /// So many call a lift, or are a reason for it to stop. Fewer are fetched only when it has nothing else to do.
    /// Chosen.
    lift_call = 0.25, 0.002..=0.9, "people";

    // The air.

    /// What someone breathes who stays put. This and the next two are medians in CERN's CAiMIRA.
    seated_breathing = 0.5, 0.0..=10.0, "m³ an hour";
    /// The same for someone who stands in a queue or a lift.
    standing_breathing = 0.56, 0.01..=10.0, "m³ an hour";
    /// The same for someone who walks freely.
    walking_breathing = 1.24, 0.0..=10.0, "m³ an hour";
    /// The share of CO₂ that a breath has gained. CAiMIRA's.
    breath_co2 = 0.042, 0.0..=0.2, "";
    /// Face to face at 1 m, a breath is diluted so many times, and this grows with the cube of the distance. It gives the
    /// figures of Jia et al. (2022) from 0.5 to 2 m.
    close_dilution = 120.0, 1.0..=100000.0, "";
    /// The height of a lift's car. Chosen.
    car_height = 2.3, 0.5..=20.0, "m";

    // Measuring.

    /// `close_person_seconds` and `close_dose` count those within this distance of a spreader.
    close_distance = 2.0, 0.1..=20.0, "m";
    /// A stream's crossings of a line cancel within a stretch of this length, since a slanted line is a staircase of
    /// faces that even a straight walker may cross both ways.
    line_stretch = 2.0, 0.1..=1000.0, "m";
    /// A crowd that has made no headway for so long is jammed.
    jam_time = 60.0, 1.0..=604800.0, "s";
    /// A crowd makes headway if it comes so much nearer its goals, for each person.
    headway_metres = 1.0, 0.0..=1000.0, "m";
    /// It also does if this share of it passes an exit or a stop.
    headway_share = 0.02, 0.0..=1.0, "";
    /// No more headway is asked of a larger crowd than of this one. Chosen so that the narrowest door passes far more.
    headway_crowd = 200.0, 1.0..=10000000.0, "people";
}

impl Constants {
    /// Those that differ from their defaults.
    pub fn changed(&self) -> Vec<Constant> {
        self.all().into_iter().filter(|constant| constant.value != constant.default).collect()
    }
}

impl Default for Constants {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// A file lists only those that differ, so that it follows a later fit of the others.
impl Serialize for Constants {
    fn serialize<S: Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        let changed = self.changed();
        let mut fields = writer.serialize_struct("Constants", changed.len() + self.fanning.iter().len())?;
        changed.iter().try_for_each(|constant| fields.serialize_field(constant.name, &constant.value))?;
        self.fanning.iter().try_for_each(|value| fields.serialize_field("fanning", value))?;
        fields.end()
    }
}

impl Constants {
    /// The name of one that is set, and that the model no longer has.
    pub fn dropped(&self) -> Option<&'static str> {
        self.fanning.map(|_| "fanning")
    }
}
