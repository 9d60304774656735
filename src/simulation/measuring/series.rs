//! What a run has measured over time.

use super::log::Log;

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
}

impl Gauge {
    pub fn prefix(self) -> &'static str {
        ["exit", "line", "stop", "queue", "density", "speed", "stair", "escalator", "lift", "storey"][self as usize]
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
}

impl Series {
    /// The column's index; it is added if it is new.
    pub fn column(&mut self, gauge: Gauge, name: &str) -> usize {
        self.columns.iter().position(|known| known.0 == gauge && known.1 == name).unwrap_or_else(|| {
            self.columns.push((gauge, name.to_owned()));
            self.columns.len() - 1
        })
    }

    /// The mean seconds that those served so far had queued, first come first served, from a stop's two columns.
    pub fn mean_wait(&self, served: usize, queue: usize) -> f64 {
        let all = self.rows.last().map_or(0.0, |row| row.reading(served));
        let queueing = |row: &Row| row.reading(queue).min(all - row.reading(served));
        let seconds =
            self.rows.pairs().map(|(row, next)| (next.time - row.time) * (queueing(row) + queueing(next)) / 2.0);
        if all > 0.01 { seconds.sum::<f64>() / all } else { 0.0 }
    }

    /// While at least half a person was inside.
    pub fn peak_mean_stress(&self) -> Option<f64> {
        self.rows.iter().filter(|row| row.inside >= 0.5).filter_map(|row| row.mean_stress).reduce(f64::max)
    }

    /// Whether the mean stress has ever moved.
    pub fn has_changing_stress(&self) -> bool {
        self.rows.pairs().any(|(row, next)| row.mean_stress != next.mean_stress)
    }

    /// A second row at one time replaces the first.
    pub fn push(&mut self, row: Row) {
        match self.rows.last_mut().filter(|last| last.time == row.time) {
            Some(last) => *last = Row { peak_density: row.peak_density.max(last.peak_density), ..row },
            None => self.rows.push(row),
        }
    }
}

impl Row {
    pub fn reading(&self, column: usize) -> f64 {
        self.readings.get(column).copied().unwrap_or(0.0)
    }
}
