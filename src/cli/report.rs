//! `throng report`.

use std::io::Write;
use std::path::PathBuf;

use super::input::Input;
use super::output::{Failure, wrote};
use crate::files::AtomicFile;
use crate::report::{Heading, MOST_SCENARIOS, page};
use crate::runner::Simulation;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Another scenario to set beside it; repeatable
    #[arg(long, value_name = "FILE")]
    with: Vec<PathBuf>,
    /// The page's title [default: the scenario's name]
    #[arg(long)]
    title: Option<String>,
    /// Who it is by [default: the scenario's author]
    #[arg(long)]
    author: Option<String>,
    /// The date that it shows [default: today's]
    #[arg(long)]
    date: Option<String>,
    /// The page to write
    #[arg(long, value_name = "REPORT.html")]
    out: PathBuf,
}

pub fn report(Arguments { input, with, title, author, date, out }: &Arguments, json: bool) -> Result<(), Failure> {
    if !out.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("html") || ending.eq_ignore_ascii_case("htm"))
    {
        let advice = "allowed: a name that ends in .html. A browser prints it as a PDF";
        return Err(Failure::input(format!("--out {}: a report is a web page; {advice}", out.display())));
    }
    if with.len() >= MOST_SCENARIOS {
        return Err(Failure::input(format!("--with: {} are too many; allowed: {}", with.len(), MOST_SCENARIOS - 1)));
    }
    let files: Vec<&PathBuf> = std::iter::once(&input.file).chain(with).collect();
    let scenarios = files.iter().map(|file| input.with_settings(file)).collect::<Result<Vec<_>, _>>()?;
    input.on_threads(|| {
        // What is wrong with the last file, or with the folder, is told before the first run and not after it.
        scenarios.iter().try_for_each(|scenario| Simulation::new(scenario).map(drop))?;
        let draft = AtomicFile::create(out).map_err(Failure::writing(out))?;
        let titled = files.iter().zip(&scenarios).map(|(file, scenario)| {
            let file = file.file_name().unwrap_or_default().to_string_lossy();
            let title = match scenario.name() {
                name if name.trim().is_empty() => file.into_owned(),
                name if scenarios.iter().filter(|other| other.name() == name).count() > 1 => format!("{name} ({file})"),
                name => name.to_owned(),
            };
            (title, &scenario.content)
        });
        let heading = Heading { title: title.clone(), author: author.clone(), date: date.clone() };
        let page = page(&titled.collect::<Vec<_>>(), heading, &|| true)?;
        draft.file().write_all(page.as_bytes()).and_then(|()| draft.finish()).map_err(Failure::writing(out))
    })?;
    wrote(out, json)
}
