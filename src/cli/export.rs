//! `throng export`.

use super::output::Failure;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn export(_: &Arguments, _json: bool) -> Result<(), Failure> {
    Err(Failure::Other("not built yet".into()))
}
