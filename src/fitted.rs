//! Every constant of the model that was fitted or chosen, and not derived. `docs/model.md` has the terms that they enter.
//!
//! Densities are people per m². A flow is in people per metre per second over the free speed, so per m² as well.
//! "The laboratory" is the runs in `scenarios/laboratory`, and "the doors" are those in `tests/validation/doors.csv`.

// The default speed law.

/// Per m². Up to here people walk freely. Read from the thin corridor runs of the laboratory.
pub const FREE_DENSITY: f64 = 0.5;
/// A flow: the most that a corridor carries. Fitted to the laboratory's full corridors, corners and junctions.
pub const CORRIDOR_FLOW: f64 = 1.0;
/// Per m². So far past the density of that flow, calm people's flow has halved. Fitted to the laboratory's queues.
pub const CALM_SQUEEZE: f64 = 0.55;
/// That span grows as exp(this × ε). Fitted to the gate runs with high and low motivation.
pub const SQUEEZE_BY_STRESS: f64 = 2.2;

// The density ahead.

/// In metres: the weight of the crowd ahead falls by 1/e over this distance. Fitted to the laboratory's openings.
pub const SIGHT: f64 = 1.6;
/// The weight of each side, whichever way people face. Chosen as the least that leaves no streaks along the grid.
pub const SIDE_GLANCE: f64 = 0.12;
/// Per m². Chosen so that a cell with far fewer people than this forgets what lay ahead.
pub const FAINT_DENSITY: f64 = 0.05;

// Doorways and opposing streams.

/// A flow: the most that a doorway passes, at `USUAL_STRESS`. Fitted to the doors and the laboratory's entrances.
pub const DOORWAY_FLOW: f64 = 1.48;
/// The share by which it grows for each unit of ε. Fitted to the gate runs with high and low motivation.
pub const DOORWAY_FLOW_BY_STRESS: f64 = 0.1;
/// With a law of the local density, a doorway passes this share of the law's greatest flow. Fitted to the doors, with
/// `Cubic`.
pub const DOORWAY_SHARE: f64 = 0.9;
/// The ε of people who were told to walk without haste, as in most of the laboratory.
pub const USUAL_STRESS: f64 = 0.4;
/// Two opposing streams together carry this share of what one would. Fitted to the laboratory's two-way corridors.
pub const TWO_WAY_SHARE: f64 = 0.96;
/// The share of the free speed at which the thinner of two streams gets through the other. Fitted to the same runs.
pub const PASSING_SPEED: f64 = 0.8;
/// Streams that fan out at a corridor's mouth still fill it: the part of their speed along an axis counts this many
/// times, up to the whole. Fitted to the densest of the same runs.
pub const FANNING: f64 = 1.2;

// Keeping apart.

/// People who face along a face step through it at this share of the free speed times the relative fall in density.
/// Chosen as the least that leaves no streaks along the grid.
pub const SIDESTEP: f64 = 0.5;
/// In m³: people lean off their route by this times the sideways slope of the density. Fitted so that a wide door
/// that is reached from the side is used across its width.
pub const LEAN: f64 = 1.4;
/// Per m². In a thinner crowd both are less in proportion. Chosen so that a few walkers do not fan out.
pub const CLOSE_DENSITY: f64 = 1.7;

// Routes.

/// In m²: with `Quickest`, a metre costs 1 + this × the density times as much, at ε = 0 and at 1. In between it falls
/// by equal factors. Fitted so that egress from `rooms/two_exits.ron` slows evenly with ε. No measurement backs it.
pub const CALM_CROWD_COST: f64 = 1.7;
pub const STRESSED_CROWD_COST: f64 = 0.115;
/// That density is blurred over so many metres and remembered over so many seconds. Chosen so that routes do not flap.
pub const CROWD_BLUR: f64 = 1.0;
pub const CROWD_MEMORY: f64 = 4.0;
/// A metre in an effective area costs this many times as much. Chosen so that it is walked round.
pub const EFFECTIVE_AREA_COST: f64 = 5.0;
/// A metre in an alarm that is avoided costs this many times as much. Chosen so that any likely detour is cheaper.
pub const ALARM_COST: f64 = 100.0;
/// Within this many metres of a corner, a metre at a distance r costs (WIDEST_BERTH / r)^BERTH_STEEPNESS times as
/// much. Fitted to RiMEA's test 15, in which a corner must slow a crowd and not block it.
pub const WIDEST_BERTH: f64 = 1.5;
pub const BERTH_STEEPNESS: f64 = 0.6;
/// In metres: the berth leaves so much of a passage free. Chosen as room for two abreast.
pub const KEPT_FREE: f64 = 1.2;

// Sources and stops.

/// A source fills its cells to this share of ρ_M. Chosen because in a full cell nobody can turn to leave it.
pub const SOURCE_FILL: f64 = 0.8;
/// People who queue or wait keep to this share of ρ_M at most. Chosen to leave those who move on room to pass.
pub const QUEUE_FILL: f64 = 0.55;
/// With the default law they stand this share of its span w past ρ*. Chosen to give the 2.5 per m² of the laboratory's
/// queues at the usual stress.
pub const QUEUE_SQUEEZE: f64 = 0.6;
/// People queue to get into a stop once any of it is at this share of that density. Chosen so that a queue begins before people press.
pub const FULL_SHARE: f64 = 0.8;
/// Those who wait look for room within about so many metres, and reach it in about so many seconds. Chosen so that a
/// lounge takes people in as fast as they come.
pub const SEATING_REACH: f64 = 4.0;
pub const SEATING_TIME: f64 = 0.5;

// Stairs, escalators and lifts.

/// In m/s: the free speed of the people for whom a stair's speeds are given.
pub const STAIR_WALKER: f64 = 1.34;
/// Per m² seen from above: on a stair the flow rises up to these densities, going up and going down. With the usual
/// speeds they give the 0.88 and 1.1 people per metre per second of IMO MSC.1/Circ.1533.
pub const STAIR_DENSITIES: [f64; 2] = [0.88 / 0.55, 1.1 / 0.7];
/// Per m². Nobody gets onto a part of a flight that holds so many. Chosen as one person on every other step
/// of 0.28 m, for each 0.55 m of width.
pub const FULL_STAIR: f64 = 3.3;
/// People step off into a crowd of up to this many times a queue's density. Chosen above it, so that a queue shuts nobody in.
pub const ALIGHTING_FILL: f64 = 1.4;
/// Where the queue for the next flight fills a landing, those who come by a flight get this share of its places. Boyce,
/// Purser and Shields (2009) found about half.
pub const MERGING_SHARE: f64 = 0.5;
/// They begin to take turns as the density at their flight's end rises between these shares of a queue's. Chosen just
/// above that of a free stream off a full stair.
pub const MERGING_FULLNESS: [f64; 2] = [0.45, 0.6];
/// In metres of walking: two flights that are further apart share no landing. Chosen as the way back along one flight.
pub const MERGING_REACH: f64 = 15.0;
