//! `throng import`.

use super::output::Failure;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn import(_: &Arguments, _json: bool) -> Result<(), Failure> {
    Err(Failure::Other("not built yet".into()))
}
