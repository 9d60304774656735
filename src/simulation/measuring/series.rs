//! What a run has measured over time.

use crate::scenario::Clock;
use crate::simulation::log::Log;

/// The kinds of column in a series, in the order of the CSV file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gauge {
    Exit,
    Line,
    Stop,
    Queue,
    Density,
    Speed,
    Stair,
    Escalator,
    Lift,
    Storey,
    FacilityQueue,
    FacilityWait,
    /// In a measuring area.
    Co2,
    /// Of the whole building: one of `AIR_COLUMNS`.
    Air,
}

/// The highest CO₂ anywhere, and the mean dose so far.
pub const AIR_COLUMNS: [&str; 2] = ["highest_co2", "mean_dose"];

impl Gauge {
    pub fn prefix(self) -> &'static str {
        [
            "exit",
            "line",
            "stop",
            "queue",
            "density",
            "speed",
            "stair",
            "escalator",
            "lift",
            "storey",
            "queue",
            "wait",
            "co2",
            "air",
        ][self as usize]
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    pub time: f64,
    pub inside: f64,
    pub left: f64,
    /// The highest since the row before.
    pub peak_density: f64,
    pub mean_exposure: f64,
    /// Of those inside. A corridor has none.
    pub mean_stress: Option<f64>,
    /// By the series' columns. A column that was added later is missing.
    pub readings: Vec<f64>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Series {
    /// What is measured where. Columns are only ever added, so that earlier rows keep their meaning.
    pub columns: Vec<(Gauge, String)>,
    pub rows: Log<Row>,
    /// The time of day from which their times count.
    pub clock: Clock,
    /// Over all rows but the last, which may yet be replaced.
    earlier: Overall,
    earlier_columns: Vec<ColumnOverall>,
}

/// What some rows come to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Overall {
    peak_density: f64,
    peak_mean_stress: Option<f64>,
    /// The first row's mean stress, and whether another row has had a different one.
    first_stress: Option<Option<f64>>,
    has_changing_stress: bool,
}

impl Overall {
    fn with(self, row: &Row) -> Self {
        let stress = row.mean_stress.filter(|_| row.inside >= 0.5);
        let first_stress = self.first_stress.unwrap_or(row.mean_stress);
        Self {
            peak_density: self.peak_density.max(row.peak_density),
            peak_mean_stress: self.peak_mean_stress.into_iter().chain(stress).reduce(f64::max),
            first_stress: Some(first_stress),
            has_changing_stress: self.has_changing_stress || row.mean_stress != first_stress,
        }
    }
}

/// What one column's readings come to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct ColumnOverall {
    peak: f64,
    sum: f64,
    /// Of its readings times those of the next column, which for an area's density is its speed.
    products: f64,
}

impl ColumnOverall {
    fn with(self, row: &Row, column: usize) -> Self {
        let reading = row.reading(column);
        let products = self.products + reading * row.reading(column + 1);
        Self { peak: self.peak.max(reading), sum: self.sum + reading, products }
    }
}

impl Series {
    /// The column's index; it is added if it is new.
    pub fn column(&mut self, gauge: Gauge, name: &str) -> usize {
        self.find(gauge, name).unwrap_or_else(|| {
            self.columns.push((gauge, name.to_owned()));
            self.columns.len() - 1
        })
    }

    pub fn find(&self, gauge: Gauge, name: &str) -> Option<usize> {
        self.columns.iter().position(|known| known.0 == gauge && known.1 == name)
    }

    fn overall(&self) -> Overall {
        self.rows.last().into_iter().fold(self.earlier, Overall::with)
    }

    fn overall_of(&self, column: usize) -> ColumnOverall {
        let earlier = self.earlier_columns.get(column).copied().unwrap_or_default();
        self.rows.last().map_or(earlier, |row| earlier.with(row, column))
    }

    /// A column's highest reading.
    pub fn peak(&self, column: usize) -> f64 {
        self.overall_of(column).peak
    }

    /// In an area, weighted by the people in it, from the column of its density.
    pub fn mean_speed(&self, density: usize) -> f64 {
        let ColumnOverall { sum, products, .. } = self.overall_of(density);
        products / sum.max(1e-12)
    }

    pub fn peak_density(&self) -> f64 {
        self.overall().peak_density
    }

    /// While at least half a person was inside.
    pub fn peak_mean_stress(&self) -> Option<f64> {
        self.overall().peak_mean_stress
    }

    /// Whether the mean stress has ever moved.
    pub fn has_changing_stress(&self) -> bool {
        self.overall().has_changing_stress
    }

    /// A second row at one time replaces the first.
    pub fn push(&mut self, row: Row) {
        match self.rows.last_mut().filter(|last| last.time == row.time) {
            Some(last) => *last = Row { peak_density: row.peak_density.max(last.peak_density), ..row },
            None => {
                self.earlier = self.overall();
                self.earlier_columns = (0..self.columns.len()).map(|column| self.overall_of(column)).collect();
                self.rows.push(row);
            }
        }
    }
}

impl Row {
    pub fn reading(&self, column: usize) -> f64 {
        self.readings.get(column).copied().unwrap_or(0.0)
    }
}
