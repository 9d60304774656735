//! `throng export`.

use std::path::PathBuf;

use super::input::Input;
use super::output::{Failure, print, save};
use crate::files::is_floor_plan;
use crate::floor::Outline;
use crate::import::wkt;
use crate::scenario::Content;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The WKT file to write [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Include the open exits, since JuPedSim's exits must lie on the floor
    #[arg(long)]
    with_exits: bool,
    /// The storey to write [default: the plan's own]
    #[arg(long, value_name = "NAME")]
    storey: Option<String>,
}

pub fn export(arguments: &Arguments, json: bool) -> Result<(), Failure> {
    let refuse = |cause: &str| Failure::input(format!("{}: {cause}", arguments.input.file.display()));
    let scenario = arguments.input.scenario()?;
    scenario.refuse(&scenario.content.problems())?;
    let Content::Plan(plan) = &scenario.content else { return Err(refuse("a Corridor has no floor to export")) };
    let outline = Outline::of_storey(plan, super::input::storey_named(plan, arguments.storey.as_deref())?.unwrap_or(0));
    let floor = if arguments.with_exits { outline.open } else { outline.walkable };
    if floor.is_empty() {
        return Err(refuse("the plan has no floor to export"));
    }
    let text = wkt(&floor);
    if let Some(out) = &arguments.out {
        let ends_in = |own: &str| out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(own));
        if ends_in("ron") || (is_floor_plan(out) && !ends_in("wkt")) {
            return Err(refuse("--out names a file of another format, but what is written is WKT; end it with .wkt"));
        }
        save(out, format!("{text}\n").as_bytes())?;
    }
    match &arguments.out {
        _ if json => print(&serde_json::json!({ "wkt": text, "walkable_area": floor.area() }).to_string()),
        Some(out) => print(&format!("Wrote {}, with {:.1} m² of floor.", out.display(), floor.area())),
        None => print(&text),
    }
}
