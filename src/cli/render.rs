//! `throng render`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::input::Input;
use super::output::{Failure, progress, save, tell, wrote};
use crate::analysis::table;
use crate::files::AtomicFile;
use crate::picture::export::{Export, write_plot};
use crate::picture::figure::{Figure, Format};
use crate::picture::fonts::font_warning;
use crate::picture::{load_picture, plots};
use crate::runner::Simulation;
use crate::scenario::limits::MAX_PANELS;
use crate::scenario::{Content, Scenario};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// A .png or .pdf for a map, or a .gif or .mp4; a .svg or .csv for the plot over time; a .txt for the dots' paths
    #[arg(long, value_name = "PICTURE")]
    out: PathBuf,
    /// Make a .svg a map, and not the plot
    #[arg(long)]
    map: bool,
    /// Make a .png or .pdf the plot over time, and not a map
    #[arg(long, conflicts_with = "map")]
    plot: bool,
    /// Another scenario to draw in the same plot; repeatable
    #[arg(long, value_name = "FILE")]
    with: Vec<PathBuf>,
    #[command(flatten)]
    figure: Figure,
}

pub fn render(arguments: &Arguments, json: bool) -> Result<(), Failure> {
    let Arguments { input, out, figure, .. } = arguments;
    let scenario = input.scenario()?;
    let extension = out.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let format = Format::of_extension(&extension);
    let is_plot = match format {
        Some(Format::Svg) => !arguments.map,
        Some(format) => arguments.plot && !format.is_film(),
        None => extension == "csv",
    };
    let mut idle = match format.filter(|_| !is_plot) {
        Some(format) => figure.idle_flags(format, scenario.content.plan().is_some()),
        None if figure.at.len() > 1 => {
            let allowed = format!("{MAX_PANELS} for a strip of maps, otherwise one. For an SVG's map, add --map");
            return Err(Failure::input(format!("--at: {} times are too many; allowed: {allowed}", figure.at.len())));
        }
        None => {
            let of_plots = Figure { at: figure.at.clone(), title: figure.title.clone(), ..Figure::default() };
            let Figure { size, font_size, dpi, white, light, .. } = *figure;
            let has_others = is_plot && *figure != Figure { size, font_size, dpi, white, light, ..of_plots };
            Vec::from_iter(has_others.then(|| {
                "this is the plot over time, so a map's flags are left out. For an SVG's map, add --map".into()
            }))
        }
    };
    idle.extend(
        (!is_plot && !arguments.with.is_empty()).then(|| "--with is left out, as it applies only to a plot".into()),
    );
    idle.iter().for_each(|words| tell(&format!("warning: {words}")));
    input.on_threads(|| match format {
        _ if is_plot => plot(arguments, &scenario, format),
        Some(format) => picture(arguments, &scenario, format),
        None if extension == "txt" => paths(arguments, &scenario),
        None => Err(Failure::input(format!(
            "--out {}: unknown kind of picture; allowed: .png, .gif, .mp4, .svg, .pdf, .csv, .txt",
            out.display()
        ))),
    })?;
    wrote(out, json)
}

fn picture(arguments: &Arguments, scenario: &Scenario, format: Format) -> Result<(), Failure> {
    let (simulation, plan) = (Simulation::new(scenario)?.with_agents_shown(), scenario.content.plan());
    plan.and_then(font_warning).into_iter().for_each(|cause| tell(&format!("warning: {cause}")));
    let folder = arguments.input.file.parent().unwrap_or(Path::new(""));
    let backdrop = plan.and_then(|plan| plan.backdrop.as_ref()).and_then(|backdrop| {
        load_picture(&backdrop.file(folder)).map_err(|cause| tell(&format!("warning: {cause}"))).ok()
    });
    let figure = Figure { backdrop: backdrop.map(Arc::new), ..arguments.figure.clone() };
    let (export, bar) = (Export::of(simulation.into(), &figure, format).map_err(Failure::input)?, progress(1000));
    let written = export.write(&arguments.out, &mut |share| {
        bar.set_position((1000.0 * share) as u64);
        true
    });
    written.map_err(Failure::writing(&arguments.out))
}

fn paths(arguments: &Arguments, scenario: &Scenario) -> Result<(), Failure> {
    let mut scenario = scenario.clone();
    if let (Content::Plan(plan), [end]) = (&mut scenario.content, &arguments.figure.at[..]) {
        plan.duration = plan.duration.min(*end);
    }
    let mut pieces = Simulation::new(&scenario)?.into_paths(arguments.figure.storey.as_deref())?;
    let written = AtomicFile::create(&arguments.out).and_then(|draft| {
        pieces.try_for_each(|piece| draft.file().write_all(piece.as_bytes()))?;
        draft.finish()
    });
    written.map_err(Failure::writing(&arguments.out))
}

/// Without a format, it is a table.
fn plot(arguments: &Arguments, first: &Scenario, format: Option<Format>) -> Result<(), Failure> {
    let Arguments { input, out, figure, with, .. } = arguments;
    figure.pixels().map_err(Failure::input)?;
    let others = with.iter().map(|file| input.with_settings(file)).collect::<Result<Vec<_>, _>>()?;
    let mut runs = Vec::new();
    for scenario in std::iter::once(first).chain(&others) {
        let mut simulation = Simulation::new(scenario)?;
        simulation.run_until(figure.at.first().copied().unwrap_or(f64::INFINITY));
        runs.push((scenario.content.name().to_owned(), simulation.series().clone()));
    }
    let runs: Vec<_> = runs.iter().map(|(name, series)| (name.clone(), &**series)).collect();
    match format {
        Some(format) => write_plot(&plots::over_time(&runs), figure, format, out).map_err(Failure::writing(out)),
        None => save(out, &table::of_runs(&runs)),
    }
}
