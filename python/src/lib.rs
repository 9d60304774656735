//! The native part of the Python package. `throng/__init__.py` is what users see.

#![forbid(unsafe_code)]

mod threads;

use std::path::PathBuf;
use std::time::Instant;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::threads::{PATIENCE, until_interrupted, without_the_gil};

pyo3::create_exception!(
    throng,
    Error,
    PyValueError,
    "Bad input. The message names the place, the value and what is allowed."
);

fn raised(error: impl ToString) -> PyErr {
    Error::new_err(error.to_string())
}

#[pyclass(frozen)]
struct Scenario(throng::Scenario);

#[pymethods]
impl Scenario {
    #[staticmethod]
    fn load(py: Python, path: PathBuf) -> PyResult<Self> {
        without_the_gil(py, || throng::Scenario::load(path))?.map(Self).map_err(raised)
    }

    #[staticmethod]
    fn parse(py: Python, text: &str) -> PyResult<Self> {
        without_the_gil(py, || throng::Scenario::parse(text))?.map(Self).map_err(raised)
    }

    #[staticmethod]
    fn built_in() -> Vec<&'static str> {
        throng::Scenario::built_in()
    }

    #[staticmethod]
    fn thaw(py: Python, frozen: &str) -> PyResult<Self> {
        without_the_gil(py, || serde_json::from_str(frozen))?.map(Self).map_err(raised)
    }

    fn freeze(&self) -> PyResult<String> {
        serde_json::to_string(&self.0).map_err(raised)
    }

    fn set(&self, py: Python, key: &str, value: &str) -> PyResult<Self> {
        let mut scenario = self.0.clone();
        without_the_gil(py, || scenario.set(key, value))?.map_err(raised)?;
        Ok(Self(scenario))
    }

    /// With the warnings of what was left out or assumed.
    fn with_schedule(&self, py: Python, path: PathBuf) -> PyResult<(Self, Vec<String>)> {
        let mut scenario = self.0.clone();
        let warnings = without_the_gil(py, || scenario.take_schedule(path))?.map_err(raised)?;
        Ok((Self(scenario), warnings))
    }

    fn fit(&self, py: Python, vary: Vec<String>, to: &Measurements) -> PyResult<String> {
        let vary: Vec<&str> = vary.iter().map(String::as_str).collect();
        let fit = until_interrupted(py, |is_wanted| self.0.fit(&vary, &to.0, is_wanted))?.map_err(raised)?;
        serde_json::to_string(&fit).map_err(raised)
    }

    fn name(&self) -> &str {
        self.0.name()
    }

    fn to_ron(&self) -> String {
        self.0.to_ron()
    }
}

#[pyclass(frozen)]
struct Measurements(throng::Measurements);

#[pymethods]
impl Measurements {
    #[staticmethod]
    fn open(py: Python, path: PathBuf) -> PyResult<Self> {
        without_the_gil(py, || throng::Measurements::open(path))?.map(Self).map_err(raised)
    }

    #[staticmethod]
    fn parse(py: Python, text: &str) -> PyResult<Self> {
        without_the_gil(py, || throng::Measurements::parse(text))?.map(Self).map_err(raised)
    }
}

#[pyclass]
struct Simulation(throng::Simulation);

#[pymethods]
impl Simulation {
    #[new]
    fn new(py: Python, scenario: &Scenario) -> PyResult<Self> {
        without_the_gil(py, || throng::Simulation::new(&scenario.0))?.map(Self).map_err(raised)
    }

    fn copy(&self) -> Self {
        Self(self.0.clone())
    }

    fn step(&mut self, py: Python) -> PyResult<()> {
        without_the_gil(py, || self.0.step())
    }

    fn run_until(&mut self, py: Python, time: f64) -> PyResult<()> {
        let run = &mut self.0;
        let is_before = |run: &throng::Simulation| run.outcome().is_none() && run.time() + run.time_step() / 2.0 < time;
        while is_before(run) {
            without_the_gil(py, || {
                let started = Instant::now();
                while is_before(run) && started.elapsed() < PATIENCE {
                    run.step();
                }
            })?;
            py.check_signals()?;
        }
        Ok(())
    }

    fn apply(&mut self, py: Python, change: &str) -> PyResult<()> {
        without_the_gil(py, || self.0.apply(&change.parse()?))?.map_err(raised)
    }

    fn time(&self) -> f64 {
        self.0.time()
    }

    fn outcome(&self) -> PyResult<String> {
        serde_json::to_string(&self.0.outcome()).map_err(raised)
    }

    fn summary(&self, py: Python) -> PyResult<String> {
        without_the_gil(py, || self.0.summary().to_json())
    }

    fn time_series(&self) -> Vec<(String, Vec<f64>)> {
        self.0.time_series()
    }

    fn journeys(&self) -> Vec<JourneyRow> {
        let row = |own: throng::Journey| {
            (own.person, own.group, own.entered, own.left, own.exit, own.queued, own.exposure, own.flight, own.dose)
        };
        self.0.journeys().into_iter().map(row).collect()
    }

    /// The grid's columns and rows, and the values as float32. `None` if there is no such storey.
    fn field<'py>(
        &self,
        py: Python<'py>,
        name: &str,
        storey: Option<&str>,
    ) -> PyResult<Option<([usize; 2], Bound<'py, PyByteArray>)>> {
        let taken = without_the_gil(py, || {
            storey.map_or_else(|| Some(self.0.snapshot()), |name| self.0.storey_snapshot(name))
        })?;
        let Some(snapshot) = taken else { return Ok(None) };
        let values = match name {
            "density" => &snapshot.density,
            "exposure" => &snapshot.exposure,
            "stress" => &snapshot.stress,
            "co2" => &snapshot.co2,
            "quanta" => &snapshot.quanta,
            "velocity" => snapshot.velocity.as_flattened(),
            _ => {
                return Err(raised(format!(
                    "unknown field `{name}` (allowed: density, exposure, stress, velocity, co2, quanta)"
                )));
            }
        };
        let bytes: Vec<u8> = values.iter().flat_map(|value| value.to_ne_bytes()).collect();
        Ok(Some((snapshot.cells, PyByteArray::new(py, &bytes))))
    }

    fn to_png(&self, py: Python, layer: &str, size: [u32; 2]) -> PyResult<Vec<u8>> {
        without_the_gil(py, || self.0.to_png(layer, size))?.map_err(raised)
    }

    fn render(&self, py: Python, path: PathBuf, flags: Vec<String>) -> PyResult<()> {
        let flags: Vec<&str> = flags.iter().map(String::as_str).collect();
        until_interrupted(py, |is_wanted| self.0.render(&path, &flags, is_wanted))?.map_err(raised)
    }

    fn paths(&self, storey: Option<&str>) -> PyResult<Paths> {
        Ok(Paths(Box::new(self.0.clone().into_paths(storey).map_err(raised)?)))
    }
}

/// The columns of `people.csv`.
type JourneyRow = (usize, String, f64, Option<f64>, Option<String>, f64, f64, Option<String>, f64);

#[pyclass]
struct Paths(Box<dyn Iterator<Item = String> + Send + Sync>);

#[pymethods]
impl Paths {
    fn __iter__(own: PyRef<Self>) -> PyRef<Self> {
        own
    }

    fn __next__(&mut self, py: Python) -> PyResult<Option<String>> {
        py.check_signals()?;
        without_the_gil(py, || self.0.next())
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Error, Measurements, Paths, Scenario, Simulation};
}
