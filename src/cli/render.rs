//! `throng render`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::input::Input;
use super::output::{Failure, progress, save, tell, wrote};
use super::run::positive_seconds;
use crate::analysis::table;
use crate::files::AtomicFile;
use crate::picture::camera::{Look, Subject};
use crate::picture::export::{self, Format, Timing};
use crate::picture::fonts::font_warning;
use crate::picture::{Layer, Theme, load_picture, plots};
use crate::runner::Simulation;
use crate::scenario::limits::{MAX_PANELS, MAX_PICTURE_SIDE};
use crate::scenario::{Content, Scenario};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// A .png, a .gif or an .mp4; or a .svg or .csv for the plot over time; or a .txt for the dots' paths
    #[arg(long, value_name = "PICTURE")]
    out: PathBuf,
    /// The time of a PNG [default: 0], or several for a strip, such as 0,20,40. A film or a plot ends here
    #[arg(long, value_name = "SECONDS", value_delimiter = ',', value_parser = time, allow_negative_numbers = true)]
    at: Vec<f64>,
    /// In pixels
    #[arg(long, value_name = "WIDTHxHEIGHT", default_value = "1280x720", value_parser = size)]
    size: [u32; 2],
    /// What the heatmap shows
    #[arg(long, value_enum, default_value = "density", ignore_case = true)]
    layer: Layer,
    /// Use the light theme
    #[arg(long)]
    light: bool,
    /// Lay arrows over the layer
    #[arg(long)]
    arrows: bool,
    /// Show people as dots that ride the flow
    #[arg(long)]
    tracers: bool,
    /// Leave out the legend, the scale bar, names and the time
    #[arg(long)]
    bare: bool,
    /// The one storey to show [default: all, side by side]
    #[arg(long, value_name = "NAME")]
    storey: Option<String>,
    /// Show the storeys one above the other, at a slant
    #[arg(long, conflicts_with = "storey")]
    stacked: bool,
    /// Simulated seconds to a second of film [default: the run fits in 15 s]
    #[arg(long, value_name = "SECONDS", value_parser = positive_seconds)]
    speed: Option<f64>,
    /// Another scenario to draw in the same plot; repeatable
    #[arg(long, value_name = "FILE")]
    with: Vec<PathBuf>,
}

fn time(text: &str) -> Result<f64, String> {
    text.trim().parse().ok().filter(|seconds: &f64| *seconds >= 0.0).ok_or_else(|| "allowed: 0 or more seconds".into())
}

fn size(text: &str) -> Result<[u32; 2], String> {
    let side = |side: &str| side.trim().parse().ok().filter(|pixels| (16..=MAX_PICTURE_SIDE).contains(pixels));
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or_else(|| format!("allowed: two sides of 16 to {MAX_PICTURE_SIDE} pixels, such as 1920x1080"))
}

pub fn render(arguments: &Arguments, json: bool) -> Result<(), Failure> {
    let (scenario, out) = (arguments.input.scenario()?, arguments.out.as_path());
    let extension = out.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if arguments.at.len() > MAX_PANELS || (arguments.at.len() > 1 && extension != "png") {
        return Err(Failure::input(format!(
            "--at: {} times are too many; allowed: {MAX_PANELS} for a PNG, otherwise one",
            arguments.at.len()
        )));
    }
    let for_kinds = [
        ("--with", !arguments.with.is_empty(), ["svg", "csv"]),
        ("--speed", arguments.speed.is_some(), ["gif", "mp4"]),
    ];
    for (flag, _, [one, other]) in
        for_kinds.iter().filter(|(_, is_given, kinds)| *is_given && !kinds.contains(&&*extension))
    {
        tell(&format!("warning: {flag} is left out, as it applies only to .{one} and .{other}"));
    }
    arguments.input.on_threads(|| match extension.as_str() {
        "png" => picture(arguments, &scenario, Format::Png),
        "gif" => picture(arguments, &scenario, Format::Gif),
        "mp4" => picture(arguments, &scenario, Format::Mp4),
        "svg" | "csv" => plot(arguments, &scenario, extension == "svg"),
        "txt" => paths(arguments, &scenario),
        _ => Err(Failure::input(format!(
            "--out {}: unknown kind of picture; allowed: .png, .gif, .mp4, .svg, .csv, .txt",
            out.display()
        ))),
    })?;
    wrote(out, json)
}

fn picture(arguments: &Arguments, scenario: &Scenario, format: Format) -> Result<(), Failure> {
    let Arguments { size, layer, arrows, tracers, bare, stacked, .. } = *arguments;
    let simulation = Simulation::new(scenario)?.with_agents_shown();
    let backdrop = match &scenario.content {
        Content::Plan(plan) => {
            super::input::storey_named(plan, arguments.storey.as_deref())?;
            font_warning(plan).into_iter().for_each(|cause| tell(&format!("warning: {cause}")));
            plan.backdrop.as_ref()
        }
        Content::Corridor(_) if arguments.storey.is_some() => {
            return Err(Failure::input("--storey: a corridor has no storeys"));
        }
        Content::Corridor(_) => None,
    };
    let folder = arguments.input.file.parent().unwrap_or(Path::new(""));
    let backdrop = backdrop.and_then(|backdrop| {
        load_picture(&backdrop.file(folder)).map_err(|cause| tell(&format!("warning: {cause}"))).ok()
    });
    let theme = if arguments.light { Theme::LIGHT } else { Theme::DARK };
    let (storey, backdrop) = (arguments.storey.clone(), backdrop.map(Arc::new));
    let look = Look { layer, arrows, tracers, bare, storey, stacked, backdrop, ..Look::plain(size, theme) };
    let subject = Subject::from(simulation);
    let written = if format == Format::Png {
        let mut times = if arguments.at.is_empty() { vec![0.0] } else { arguments.at.clone() };
        times.sort_by(f64::total_cmp);
        export::stills(subject, &times, look, &arguments.out)
    } else {
        let (timing, bar) =
            (Timing::of(&subject, arguments.speed, arguments.at.first().copied(), format), progress(1000));
        export::film(subject, timing, look, (&arguments.out, format), |time| {
            bar.set_position((1000.0 * time / timing.end.min(15.0 * timing.speed).max(time)) as u64);
            bar.set_message(format!("{time:.0} s"));
            true
        })
    };
    written.map_err(Failure::writing(&arguments.out))
}

fn paths(arguments: &Arguments, scenario: &Scenario) -> Result<(), Failure> {
    let mut scenario = scenario.clone();
    if let (Content::Plan(plan), [end]) = (&mut scenario.content, &arguments.at[..]) {
        plan.duration = plan.duration.min(*end);
    }
    let mut pieces = Simulation::new(&scenario)?.into_paths(arguments.storey.as_deref())?;
    let written = AtomicFile::create(&arguments.out).and_then(|draft| {
        pieces.try_for_each(|piece| draft.file().write_all(piece.as_bytes()))?;
        draft.finish()
    });
    written.map_err(Failure::writing(&arguments.out))
}

fn plot(arguments: &Arguments, first: &Scenario, is_svg: bool) -> Result<(), Failure> {
    let others =
        arguments.with.iter().map(|file| arguments.input.with_settings(file)).collect::<Result<Vec<_>, _>>()?;
    let mut runs = Vec::new();
    for scenario in std::iter::once(first).chain(&others) {
        let mut simulation = Simulation::new(scenario)?;
        simulation.run_until(arguments.at.first().copied().unwrap_or(f64::INFINITY));
        runs.push((scenario.content.name().to_owned(), simulation.series().clone()));
    }
    let runs: Vec<_> = runs.iter().map(|(name, series)| (name.clone(), &**series)).collect();
    save(
        &arguments.out,
        &if is_svg { plots::as_svg(&plots::over_time(&runs)).into_bytes() } else { table::of_runs(&runs) },
    )
}
