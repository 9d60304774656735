//! The command line.

mod bench;
mod check;
mod export;
mod fit;
mod import;
mod input;
mod output;
mod render;
mod report;
mod roster;
mod run;
mod share;
mod sweep;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::scenario::{Error, builtin, unknown_name};
use input::Input;
use output::{Failure, print};

/// Draw a building and watch a crowd move through it.
#[derive(Parser)]
#[command(name = "throng", version)]
struct Cli {
    /// The scenario to open in the window [default: the built-in terminal]
    file: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
    /// Print one JSON object and nothing else
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Run a scenario to its end without a window, and print a summary
    Run(run::Arguments),
    /// List every problem in a scenario without running it
    Check(Input),
    /// Run a scenario once for each combination of values
    Sweep(sweep::Arguments),
    /// Find the values with which a scenario best matches a table of measurements
    Fit(fit::Arguments),
    /// Find the hours at which a facility's lanes must be open to meet its target
    Roster(roster::Arguments),
    /// Draw a run as a picture or a film, with no display and no GPU
    Render(render::Arguments),
    /// Write one HTML page with the results, to send or to print
    Report(report::Arguments),
    /// Write a copy of Throng's web page that opens on a scenario
    Page(share::PageArguments),
    /// Print a link that opens a scenario in Throng's web page
    Link(share::LinkArguments),
    /// Turn a floor plan, an indoor map or a building model into a scenario
    Import(import::Arguments),
    /// Write a scenario's floor as WKT, for JuPedSim and PedPy
    Export(export::Arguments),
    /// Measure the solver on this machine
    Bench(bench::Arguments),
    /// List the built-in scenarios, or print one
    Scenarios {
        /// The one to print, such as paper/hobby_1a.ron
        name: Option<String>,
    },
    /// Print a shell's completions
    Completions { shell: clap_complete::Shell },
}

/// The `throng` program.
pub fn main() -> ExitCode {
    let wants_json = std::env::args_os().any(|argument| argument == "--json");
    if let Some(cause) = mistyped_command() {
        return Failure::input(cause).report(wants_json);
    }
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(usage) if usage.use_stderr() && wants_json => {
            return Failure::from(Error::new(usage.render().to_string().trim().trim_start_matches("error: ")))
                .report(true);
        }
        Err(usage) => usage.exit(),
    };
    output::tidy_up_on_interrupt();
    let done = match &cli.command {
        Some(_) if cli.file.is_some() => {
            Err(Failure::input("the file goes after the command, as in `throng run FILE`"))
        }
        Some(Command::Run(arguments)) => run::run(arguments, cli.json),
        Some(Command::Check(input)) => check::check(input, cli.json),
        Some(Command::Render(arguments)) => render::render(arguments, cli.json),
        Some(Command::Report(arguments)) => report::report(arguments, cli.json),
        Some(Command::Page(arguments)) => share::page(arguments, cli.json),
        Some(Command::Link(arguments)) => share::link(arguments, cli.json),
        Some(Command::Sweep(arguments)) => sweep::sweep(arguments, cli.json),
        Some(Command::Fit(arguments)) => fit::fit(arguments, cli.json),
        Some(Command::Roster(arguments)) => roster::roster(arguments, cli.json),
        Some(Command::Import(arguments)) => import::import(arguments, cli.json),
        Some(Command::Export(arguments)) => export::export(arguments, cli.json),
        Some(Command::Bench(arguments)) => bench::bench(arguments, cli.json),
        Some(Command::Scenarios { name }) => scenarios(name.as_deref(), cli.json),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "throng", &mut script);
            print_text(&String::from_utf8_lossy(&script), cli.json)
        }
        None => window(cli.file, cli.json),
    };
    done.map_or_else(|failure| failure.report(cli.json), |()| ExitCode::SUCCESS)
}

/// A first word that is neither a command nor a file would otherwise be taken for a file that is missing.
fn mistyped_command() -> Option<String> {
    let word = std::env::args_os().nth(1)?.into_string().ok()?;
    let cli = Cli::command();
    let commands = || cli.get_subcommands().map(|command| command.get_name());
    let is_unknown = word.chars().all(char::is_alphabetic) && word != "help" && commands().all(|name| name != word);
    (is_unknown && !Path::new(&word).exists()).then(|| unknown_name("command", &word, commands()))
}

fn print_text(text: &str, json: bool) -> Result<(), Failure> {
    if json { print(&serde_json::json!({ "text": text }).to_string()) } else { print(text.trim_end()) }
}

fn scenarios(name: Option<&str>, json: bool) -> Result<(), Failure> {
    match name.map(builtin::text).transpose()? {
        // A checkout on Windows may have given the files other line ends.
        Some(text) => print_text(&text.replace("\r\n", "\n"), json),
        None if json => print(&serde_json::json!({ "scenarios": builtin::paths() }).to_string()),
        None => {
            let line = |path: &str| Ok(format!("{path:44} {}", builtin::open(path)?.content.name()));
            print(&builtin::paths().into_iter().map(line).collect::<Result<Vec<_>, Error>>()?.join("\n"))
        }
    }
}

fn window(file: Option<PathBuf>, json: bool) -> Result<(), Failure> {
    #[cfg(feature = "gui")]
    if crate::app::has_display() {
        let studio = crate::app::Studio::start(file.as_deref(), crate::app::Folders::of_the_user())?;
        return crate::app::open_window(studio).map_err(Failure::Other);
    }
    let lack = if cfg!(feature = "gui") { "There is no display" } else { "This build has no window" };
    output::tell(&format!("{lack}, so the scenario runs as it would with `throng run`."));
    let input = Input { file: file.unwrap_or_else(|| builtin::OPENING.into()), ..Input::default() };
    run::run(&run::Arguments { input, out: None, frames: None, vectors: None }, json)
}
