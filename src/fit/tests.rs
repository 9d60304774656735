//! The reader, and the search on formulas whose answers are known. Crowds are fitted in `tests/cli/fit.rs`.

use super::search::{Found, most_trials, search};
use super::{Matched, Measurements};
use crate::analysis::table::Columns;
use crate::scenario::point;

const NAMES: [&str; 4] = ["left", "inside", "exit:Tür, west", "density:hall"];

/// A run of 60 s whose columns are `NAMES`.
fn run(value: impl Fn(usize, f64) -> f64) -> Columns {
    let times = || (0..=60).map(f64::from);
    let column = |(index, name): (usize, &str)| (name.into(), times().map(|time| value(index, time)).collect());
    std::iter::once(("time".into(), times().collect())).chain(NAMES.into_iter().enumerate().map(column)).collect()
}

fn matched(text: &str) -> Result<Matched, String> {
    let matched = Measurements::parse(text).and_then(|table| table.matched(&run(|_, _| 0.0), 100.0));
    matched.map_err(|error| error.to_string())
}

#[test]
fn a_table_reads_the_same_however_a_spreadsheet_saves_it() {
    for text in [
        "time,\"exit:Tür, west\"\n2.5,1.25\n90,1250\n",
        "\u{feff}Time (s);Exit: Tür, West;;\r\n90;1250;;\r\n;;;\r\n2,5;1,250;;\r\n",
        "Drill, 3 May\r\r\"time\"\t\"exit:Tür, west\"\r0:02.5\t 1.25\r50\t\r60\tNA\r0:01:30\t1.25E+03",
        "sep=;\nexit:Tür, west;time\n1.25;2.5\n1250;1:30\n",
        "time,\"exit:Tür, west\"\n\"2,5\",\"1,25\"\n70\n90,1250,,\n",
    ] {
        let Matched { targets, warnings } = matched(text).unwrap();
        assert_eq!((targets.len(), &*targets[0].name, warnings), (1, NAMES[2], Vec::new()), "{text}");
        assert_eq!(targets[0].measured, [point(2.5, 1.25), point(90.0, 1250.0)], "{text}");
    }
}

#[test]
fn a_fault_is_named_with_its_line_and_its_value() {
    for (text, message) in [
        ("", "measurements:1: the file is empty; allowed: the heading `time`"),
        ("time (min),left\n1,2", ":1: the table begins with `time (min),left`"),
        ("time,left\r\n\r\n1,2\r\n\r\n\r\n2,many", ":6: left: `many` cannot be read; allowed: a number"),
        ("time,left\n1,\"1,250\"", ":2: left: `1,250` cannot be read"),
        ("time;left\n1;1.250", ":2: left: `1.250` cannot be read; allowed: a number such as 1250,5"),
        ("time\tleft\n1\t1,250", ":2: left: `1,250` cannot be read"),
        ("time,left\n1,inf", ":2: left: `inf` cannot be read"),
        ("time,left\n1,2,5", ":2: the row has 3 cells; allowed: 2"),
        ("time,left\n-1,2", ":2: the time is `-1`; allowed: seconds"),
        ("time,left\n1:75,2", ":2: the time is `1:75`"),
        ("time,left\n1,1\n,2", ":3: the time is missing"),
        ("time,left,time\n1,2,3", ":1: 2 columns are headed `time`"),
        ("time,left,Left\n1,2,3", "two columns stand for `left`"),
        ("time,hall\n1,2", "unknown column `hall`; did you mean `density:hall`?"),
        ("time,left\n14:03:00,2", "`left` has no value within the scenario's duration of 100 s"),
    ] {
        let refusal = matched(text).unwrap_err();
        assert!(refusal.contains(message), "{text}: {refusal}");
    }
}

#[test]
fn what_is_left_out_or_looks_wrong_is_named() {
    let warnings = matched(",time,left,notes\n0,10,9,\n1,20,4,rain\n2,30,10,\n3,40,2,\n4,101,0,").unwrap().warnings;
    let expected =
        ["column 1 has no heading", "unknown column `notes`", "1 of the values", "not that of each interval"];
    assert!(warnings.len() == 4 && warnings.iter().zip(expected).all(|(own, part)| own.contains(part)), "{warnings:?}");
}

#[test]
fn the_error_interpolates_holds_the_last_row_and_scales_each_quantity() {
    let table = matched("time,left,\"exit:Tür, west\",density:hall\n2.5,8,,\n80,116,1,0.5\n").unwrap();
    let comparison = table.compare(&run(|column, time| [2.0 * time, 0.0, 3.0, 0.6][column]));
    // The run has 5 and 120 people left, and the door's two people count against the 116.
    let left = (3.0_f64.powi(2) + 4.0_f64.powi(2)) / 2.0;
    let expected = ((left / 116.0_f64.powi(2) + (2.0 / 116.0_f64).powi(2) + 0.2_f64.powi(2)) / 3.0).sqrt();
    assert!((comparison.error - expected).abs() < 1e-12 && (comparison.errors[0] - left.sqrt()).abs() < 1e-12);
}

/// Fits a formula of the place, the column and the time to some columns of a run. It gives `None` for a failed run.
fn fitted(measured: &Columns, columns: &[usize], keys: usize, formula: impl Fn(&[f64]) -> Option<Columns>) -> Found {
    let kept = || [&measured[0]].into_iter().chain(columns.iter().map(|column| &measured[column + 1]));
    let rows = (1..=60).map(|row| kept().map(|(_, values)| values[row].to_string()).collect::<Vec<_>>().join("\t"));
    let headings = kept().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join("\t");
    let table = matched(&std::iter::once(headings).chain(rows).collect::<Vec<_>>().join("\n")).unwrap();
    let mut runs = 0;
    let found = search(keys, &table.targets, &mut |places| {
        runs += places.len();
        places.iter().map(|place| Some(table.compare(&formula(place)?).residuals)).collect()
    });
    assert!(runs <= most_trials(keys));
    found.unwrap()
}

#[test]
fn a_curved_valley_is_followed_past_failed_runs_and_a_key_without_effect_keeps_its_whole_range() {
    let formula = |at: &[f64]| run(|_, time| 100.0 * (0.2 + at[0]) * (time / 60.0).powf(0.3 + 2.0 * at[1] * at[1]));
    for truth in [[0.3, 0.8], [0.9, 0.35], [0.05, 0.5], [1.0, 0.6]] {
        let found = fitted(&formula(&truth), &[0], 3, |at| (at[1] > 0.2).then(|| formula(at)));
        for ((best, [low, high]), truth) in found.best.iter().zip(&found.ranges).zip(truth) {
            assert!((best - truth).abs() < 0.005 && high - low < 0.1, "{best} in {low} to {high}, for {truth}");
        }
        assert_eq!(found.ranges[2], [0.0, 1.0]);
    }
}

#[test]
fn two_keys_that_make_up_for_each_other_range_as_far_as_they_can() {
    // A product of 2 needs both factors from 1 to 2, which is the upper two thirds of each range.
    let formula = |at: &[f64]| run(|_, time| (0.5 + 1.5 * at[0]) * (0.5 + 1.5 * at[1]) * time);
    for [low, high] in fitted(&formula(&[1.0, 1.0 / 3.0]), &[0], 2, |at| Some(formula(at))).ranges {
        assert!((low - 0.32).abs() < 0.03 && high == 1.0, "{low} to {high}");
    }
}

/// How often the range of a flow holds the true one, and its mean half width over the spread of the best values.
fn coverage([scatter, drift]: [f64; 2], columns: &[usize]) -> [f64; 2] {
    const TABLES: usize = 200;
    let mut state = 1_u64;
    let mut normal = || {
        let mut uniform = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 11) as f64 / 2_f64.powi(53)
        };
        (0..12).map(|_| uniform()).sum::<f64>() - 6.0
    };
    let counts =
        |left: &dyn Fn(f64) -> f64| run(|column, time| if column == 1 { 200.0 - left(time) } else { left(time) });
    let (mut held, mut widths, mut squares) = (0.0, 0.0, 0.0);
    for _ in 0..TABLES {
        let mut missed = 0.0;
        let errors = [(); 61].map(|()| {
            missed += drift * normal();
            missed + scatter * normal()
        });
        let measured = counts(&|time| 2.0 * time + errors[time as usize]);
        let Found { best, ranges } = fitted(&measured, columns, 1, |at| Some(counts(&|time| 4.0 * at[0] * time)));
        held += f64::from((ranges[0][0]..=ranges[0][1]).contains(&0.5));
        widths += (ranges[0][1] - ranges[0][0]) / 2.0;
        squares += (best[0] - 0.5).powi(2);
    }
    let [held, width, variance] = [held, widths, squares].map(|sum| sum / TABLES as f64);
    [held, width / variance.sqrt()]
}

#[test]
fn ranges_hold_the_truth_whether_errors_scatter_or_add_up_and_a_repeated_column_tells_nothing_new() {
    // With its noise known, a range would reach 2 standard deviations. Scatter may hide a drift, and widens it.
    for (noise, columns, widest) in
        [([8.0, 0.0], &[0][..], 7.0), ([0.0, 1.2], &[0], 2.5), ([2.0, 1.2], &[0], 3.0), ([0.0, 1.2], &[0, 1, 2], 2.5)]
    {
        let [held, deviations] = coverage(noise, columns);
        assert!(held >= 0.9 && deviations < widest, "{noise:?} in {columns:?}: {held} held, within {deviations}");
    }
}
