//! `throng fit`.

use std::path::PathBuf;

use super::input::Input;
use super::output::{Failure, print, progress, tell};
use crate::fit::{Fit, Fitting, Measurements, Progress, Vary, percent};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// A dotted key and the range in which to look; repeatable. Add :log for one that spans powers of ten
    #[arg(long, value_name = "KEY=LOW:HIGH", required = true, num_args = 1..)]
    vary: Vec<Vary>,
    /// A table with `time`, in seconds, and any columns of timeseries.csv
    #[arg(long, value_name = "MEASURED.csv")]
    to: PathBuf,
}

pub fn fit(Arguments { input, vary, to }: &Arguments, json: bool) -> Result<(), Failure> {
    let fitting = Fitting { scenario: &input.scenario()?, varied: vary, measurements: &Measurements::open(to)? };
    let fit = input.on_threads(|| {
        let bar = progress(1);
        let show = |Progress { runs, most_runs, best, .. }: &Progress| {
            bar.set_length(*most_runs as u64);
            bar.set_position(*runs as u64);
            let error = best.as_ref().map(|(_, best)| format!(", error {}", percent(best.error)));
            bar.set_message(format!("{runs} runs of up to {most_runs}{}", error.unwrap_or_default()));
        };
        Ok(fitting.run(&|| true, show)?)
    })?;
    fit.warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")));
    print(&if json { format!("{:#}", serde_json::json!(fit)) } else { in_words(&fit) })
}

fn in_words(fit: &Fit) -> String {
    let width = fit.best.keys().chain(fit.columns.keys()).map(|name| name.chars().count()).fold(6, usize::max).min(60);
    let mut lines = vec![format!("{:width$}  {:9}  Fits about as well", "Key", "Best")];
    for ((key, best), [low, high]) in fit.best.iter().zip(fit.ranges.values()) {
        let remark = match (fit.undetermined.contains(key), fit.at_edge.contains(key)) {
            (true, _) => "  (the data cannot tell)",
            (_, true) => "  (at the edge)",
            _ => "",
        };
        lines.push(format!("{key:width$}  {best:<9}  {low} to {high}{remark}"));
    }
    lines.push(format!("\n{:width$}  Root mean square of the differences", "Column"));
    lines.extend(fit.columns.iter().map(|(name, error)| format!("{name:width$}  {error:.3}")));
    let [error, before] = [fit.error, fit.error_before].map(percent);
    lines.push(format!("\nThe error is {error}, and was {before}. It took {} runs.", fit.runs));
    lines.join("\n")
}
