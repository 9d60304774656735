//! `throng page` and `throng link`.

use std::path::PathBuf;

use super::input::Input;
use super::output::{Failure, print, save, wrote};
use crate::runner::Simulation;
use crate::sharing::{Link, address_of, find_page, page_opening_on};

#[derive(clap::Args)]
pub struct Shared {
    #[command(flatten)]
    input: Input,
    /// Open on this step of the scenario's tour
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    step: Option<u16>,
    /// Hide the editor
    #[arg(long)]
    present: bool,
    /// The program's page [default: THRONG_PAGE, or throng.html beside the program or in this folder]
    #[arg(long, value_name = "throng.html")]
    page: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct PageArguments {
    #[command(flatten)]
    shared: Shared,
    /// The page to write
    #[arg(long, value_name = "TALK.html")]
    out: PathBuf,
}

#[derive(clap::Args)]
pub struct LinkArguments {
    #[command(flatten)]
    shared: Shared,
    /// Where the page is published [default: its place on this disk]
    #[arg(long, value_name = "URL", conflicts_with = "page")]
    address: Option<String>,
}

impl Shared {
    fn link(&self) -> Result<Link, Failure> {
        let scenario = self.input.scenario()?;
        Simulation::new(&scenario)?;
        let steps = scenario.content.plan().map_or(0, |plan| plan.tour.len());
        match self.step.map(usize::from) {
            Some(step) if step > steps => {
                Err(Failure::input(format!("--step {step}: the scenario's tour has {steps} steps")))
            }
            step => Ok(Link::to(&scenario.content, step.map(|step| step - 1), self.present)),
        }
    }

    fn page(&self) -> Result<PathBuf, Failure> {
        Ok(self.page.clone().map_or_else(find_page, Ok)?)
    }
}

pub fn page(PageArguments { shared, out }: &PageArguments, json: bool) -> Result<(), Failure> {
    if !out.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("html") || ending.eq_ignore_ascii_case("htm"))
    {
        return Err(Failure::input(format!("--out {}: allowed: a name that ends in .html", out.display())));
    }
    save(out, page_opening_on(&shared.link()?, &shared.page()?)?.as_bytes())?;
    wrote(out, json)
}

pub fn link(LinkArguments { shared, address }: &LinkArguments, json: bool) -> Result<(), Failure> {
    let fragment = shared.link()?.fragment();
    let link = match address {
        Some(address) => format!("{}#{fragment}", address.split('#').next().unwrap_or_default()),
        None => format!("{}#{fragment}", address_of(&shared.page()?)?),
    };
    print(&if json { serde_json::json!({ "link": link }).to_string() } else { link })
}
