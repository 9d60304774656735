//! The air, its cleaners, and how people breathe it.

use std::ops::RangeInclusive;

use super::{Report, UNIT};
use crate::scenario::limits::{BREATHING, CEILING, CLEAN_AIR, EMISSION, MAX_NAMED, MIXING, PER_HOUR};
use crate::scenario::{Air, Group, Item, Plan};

const CO2: RangeInclusive<f64> = 0.0..=40_000.0;

impl Report {
    pub(super) fn air(&mut self, air: &Air) {
        self.ventilated("air", air);
        self.range("air.outdoor_co2", air.outdoor_co2, CO2, " ppm");
        self.optional("air.initial_co2", air.initial_co2, CO2, " ppm");
        self.range("air.quanta", air.quanta, EMISSION, " an hour");
        self.range("air.decay", air.decay, PER_HOUR, " an hour");
        self.range("air.deposition", air.deposition, PER_HOUR, " an hour");
    }

    pub(super) fn ventilation(&mut self, key: &str, item: &Item) {
        if item.is_ventilation() {
            self.ventilated(key, &Air::default().under(item));
        }
    }

    /// The values that can differ from place to place.
    fn ventilated(&mut self, key: &str, air: &Air) {
        self.range(format!("{key}.height"), air.height, CEILING, " m");
        self.range(format!("{key}.air_changes"), air.air_changes, PER_HOUR, " an hour");
        self.range(format!("{key}.filtered"), air.filtered, PER_HOUR, " an hour");
        self.optional(format!("{key}.mixing"), air.mixing, MIXING, " m²/s");
    }

    pub(super) fn air_cleaners(&mut self, plan: &Plan) {
        self.names("air_cleaners", plan.air_cleaners.iter().map(|cleaner| &cleaner.name), MAX_NAMED);
        self.each("air_cleaners", &plan.air_cleaners, |report, key, cleaner| {
            report.shape(key, &cleaner.shape);
            report.range(format!("{key}.per_hour"), cleaner.per_hour, CLEAN_AIR, " m³ an hour");
        });
    }

    pub(super) fn breath(&mut self, key: &str, group: &Group) {
        self.optional(format!("{key}.masked"), group.masked, UNIT, ", as a share");
        self.optional(format!("{key}.breathing"), group.breathing, BREATHING, " m³ an hour");
        self.range(format!("{key}.immune"), group.immune, UNIT, ", as a share");
    }
}
