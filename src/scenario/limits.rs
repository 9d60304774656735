//! The largest input that is accepted. `docs/scenarios.md` lists the same figures.

use std::ops::RangeInclusive;

/// Of any text that is read, and of a scenario.
pub const MAX_FILE_BYTES: u64 = 32 << 20;
pub const MAX_SCENARIO_BYTES: usize = 8 << 20;
/// Brackets inside one another.
pub const MAX_NESTING: usize = 40;
/// Metres from the origin; map coordinates are in the millions.
pub const MAX_COORDINATE: f64 = 1e8;
/// Metres across one shape, or the whole floor.
pub const MAX_EXTENT: f64 = 50_000.0;
/// Metres across the thinnest shape.
pub const MIN_EXTENT: f64 = 1e-5;
/// Of all shapes together: their corners, and the places where two edges cross.
pub const MAX_CORNERS: usize = 250_000;
pub const MAX_CROSSINGS: f64 = 500_000.0;
pub const MAX_FLOOR_CELLS: f64 = 8e6;
/// Cells in the box round the floor.
pub const MAX_GRID_CELLS: f64 = 1e8;
/// Cells under crowds at the start, counted once for each group on them.
pub const MAX_CROWD_CELLS: f64 = 16e6;
pub const MAX_STOREYS: usize = 300;
pub const MAX_LIFT_LANDINGS: usize = 3000;
pub const MAX_FLIGHT_LENGTH: f64 = 1000.0;
pub const MAX_GROUPS: usize = 1000;
/// Of exits, stops, lines, areas, alarms and air cleaners, each, and of the stops on one group's way.
pub const MAX_NAMED: usize = 1000;
pub const MAX_FLIGHTS: usize = 10_000;
/// People a minute, at a stop or an exit.
pub const MAX_PER_MINUTE: f64 = 1e6;
pub const MAX_EVENTS: usize = 10_000;
pub const MAX_PEOPLE: f64 = 1e7;
/// A plan that would have more individuals is run as a density.
pub const MAX_INDIVIDUALS: f64 = 1e6;
/// Seconds: a week.
pub const MAX_TIME: f64 = 604_800.0;
/// People per metre per second.
pub const DOOR_FLOW: RangeInclusive<f64> = 0.1..=5.0;
/// Of the air: its changes and other rates in an hour, its ceilings in metres, and K in m²/s.
pub const PER_HOUR: RangeInclusive<f64> = 0.0..=1000.0;
pub const CEILING: RangeInclusive<f64> = 0.5..=200.0;
pub const MIXING: RangeInclusive<f64> = 0.0..=10_000.0;
/// A spreader's quanta in an hour, and the m³ in an hour that a cleaner gives and that a person breathes.
pub const EMISSION: RangeInclusive<f64> = 0.0..=1e6;
pub const CLEAN_AIR: RangeInclusive<f64> = 0.0..=1e6;
pub const BREATHING: RangeInclusive<f64> = 0.0..=10.0;
/// Seconds that an exit or a connector may be worth to a group.
pub const MAX_PREFERENCE: f64 = 3600.0;
pub const MAX_TABLE_POINTS: usize = 32;
/// γ on a floor, per second. q* is refreshed 40γ times in each simulated second.
pub const MAX_FLOOR_STRENGTH: f64 = 100.0;
pub const MAX_CORRIDOR_CELLS: f64 = 4e6;
/// Of a corridor's agents, and of its cells along x: each pair of them is weighed in every step.
pub const MAX_AGENTS: f64 = 20_000.0;
pub const MAX_CORRIDOR_STEPS: f64 = 2e7;
/// Steps times the values that each step updates.
pub const MAX_CORRIDOR_WORK: f64 = 2e12;
/// Of `run --frames`: their number, and the bytes of all arrays.
pub const MAX_FRAMES: u64 = 100_000;
pub const MAX_FRAME_BYTES: u64 = 16 << 30;
/// Of a picture that is read: pixels in all.
pub const MAX_PICTURE_PIXELS: u64 = 100_000_000;
/// Of `render`: pixels along a side, panels in a strip and frames in a film.
pub const MAX_PICTURE_SIDE: u32 = 16_384;
pub const MAX_PANELS: usize = 64;
pub const MAX_FILM_FRAMES: usize = 108_000;
pub const MAX_SWEEP_RUNS: usize = 100_000;
/// Of a fit: the keys that it varies, and the cells of its table.
pub const MAX_FIT_KEYS: usize = 8;
pub const MAX_MEASURED_CELLS: usize = 250_000;
