//! The charts of a sweep: curves against one key, or maps over two.

use std::collections::BTreeMap;

use crate::analysis::sweep::{Axis, Spacing, Sweep};
use crate::analysis::sweep_folder::{Figures, Finished};
use crate::picture::chart::{Chart, Style};
use crate::scenario::{Content, Point, point};

/// A chart has this many colours. More curves than that are drawn as one cloud of dots.
const MOST_CURVES: usize = 6;

/// A chart for each of the `columns`, or else for those of the usual three that say something.
pub fn charts(sweep: &Sweep, finished: &Finished, columns: &[String]) -> Vec<Chart> {
    let density = match sweep.scenario.content {
        Content::Plan(_) => "Peak density (people per m²)",
        Content::Corridor(_) => "Peak density (people per m)",
    };
    let chart = |(key, label): (&str, &str)| {
        let figure = |figures: &Figures| figures.get(key).and_then(|value| value.as_f64()).unwrap_or(f64::NAN);
        let values: BTreeMap<usize, f64> = finished.iter().map(|(run, figures)| (*run, figure(figures))).collect();
        let says_something = !columns.is_empty() || key == "peak_density" || values.values().any(|value| *value > 0.0);
        let is_range = |axis: &Axis| axis.spacing != Spacing::Listed && axis.values.len() > 1;
        let is_map = sweep.axes.len() == 2 && sweep.axes.iter().all(is_range);
        says_something.then(|| if is_map { map(sweep, &values, label) } else { curves(sweep, &values, label) })
    };
    let figures = [
        ("egress_time", "Egress time (s)"),
        ("peak_density", density),
        ("mean_exposure", "Mean exposure"),
        ("air.mean_dose", "Mean dose (quanta)"),
        ("air.peak_co2", "Peak CO₂ (ppm)"),
    ];
    match columns {
        [] => figures.into_iter().filter_map(chart).collect(),
        _ => columns.iter().filter_map(|column| chart((column, column))).collect(),
    }
}

fn numbers(axis: &Axis) -> Option<Vec<f64>> {
    axis.values.iter().map(|value| value.parse().ok().filter(|number: &f64| number.is_finite())).collect()
}

/// An axis's label, and where its values lie along it.
fn scale(axis: &Axis) -> (String, Vec<f64>) {
    match (numbers(axis), axis.spacing) {
        (Some(all), Spacing::Logarithmic) => {
            (format!("log10 of {}", axis.key), all.iter().map(|n| n.log10()).collect())
        }
        (Some(all), _) => (axis.key.clone(), all),
        (None, _) => {
            (format!("{}, by place in its list", axis.key), (1..=axis.values.len()).map(|n| n as f64).collect())
        }
    }
}

fn map(sweep: &Sweep, values: &BTreeMap<usize, f64>, label: &str) -> Chart {
    let [(x_label, across), (y_label, up)] = [0, 1].map(|axis| scale(&sweep.axes[axis]));
    let cell = |run: usize| {
        let place = sweep.place(run);
        (point(across[place[0]], up[place[1]]), values.get(&run).copied().unwrap_or(f64::NAN))
    };
    Chart { map: Some((label.into(), (0..sweep.runs()).map(cell).collect())), ..Chart::new(&x_label, &y_label) }
}

/// Against the first key that takes several numbers, with a curve for each combination of the others.
fn curves(sweep: &Sweep, values: &BTreeMap<usize, f64>, label: &str) -> Chart {
    let along = sweep.axes.iter().position(|axis| axis.values.len() > 1 && numbers(axis).is_some()).unwrap_or(0);
    let (x_label, across) = scale(&sweep.axes[along]);
    let mut curves: BTreeMap<Vec<usize>, (String, Vec<Point>)> = BTreeMap::new();
    for (&run, &value) in values {
        let mut place = sweep.place(run);
        let x = across[place.remove(along)];
        let others = sweep.settings(run).filter(|(key, _)| *key != sweep.axes[along].key);
        let name = || others.map(|(key, value)| format!("{key}={value:.24}")).collect::<Vec<_>>().join(", ");
        curves.entry(place).or_insert_with(|| (name(), Vec::new())).1.push(point(x, value));
    }
    let chart = Chart::new(&x_label, label);
    if curves.len() > MOST_CURVES {
        return chart.with("", Style::Dots, curves.into_values().flat_map(|(_, points)| points));
    }
    curves.into_values().fold(chart, |chart, (name, mut points)| {
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        chart.with(&name, Style::LineAndDots, points)
    })
}
