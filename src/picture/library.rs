//! Pictures for programs that use the library.

use std::path::Path;

use clap::Parser;

use super::camera::Camera;
use super::export::Export;
use super::figure::{EXTENSIONS, Figure, Format};
use super::{Layer, Look, Theme};
use crate::runner::Simulation;
use crate::scenario::limits::MAX_PICTURE_SIDE;
use crate::scenario::{Error, unknown_name};

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Flags {
    #[command(flatten)]
    figure: Figure,
}

impl Simulation {
    /// The run as it is now, as a PNG file in the light theme. `layer` is named as for `throng render --layer`.
    pub fn to_png(&self, layer: &str, size: [u32; 2]) -> Result<Vec<u8>, Error> {
        let unknown = || Error::new(unknown_name("layer", layer, Layer::ALL.map(Layer::key)));
        let layer = Layer::ALL.into_iter().find(|own| own.key().eq_ignore_ascii_case(layer)).ok_or_else(unknown)?;
        if let Some(side) = size.iter().find(|side| !(16..=MAX_PICTURE_SIDE).contains(*side)) {
            return Err(Error::new(format!(
                "a side of {side} pixels is out of range; allowed: 16 to {MAX_PICTURE_SIDE}"
            )));
        }
        let pixels =
            Camera::new(Look { topic: layer.into(), ..Look::plain(size, Theme::LIGHT) }).shoot(&self.clone().into());
        pixels
            .and_then(|pixels| pixels.encode_png().map_err(std::io::Error::other))
            .map_err(|error| Error::new(error.to_string()))
    }

    /// Writes a map, a strip or a film as `throng render` does with these flags, such as `["--at=0,30", "--size=86mm"]`. It
    /// starts from the run as it is now, and leaves that as it is. Gives up as soon as `is_wanted` says no.
    pub fn render(
        &self,
        out: impl AsRef<Path>,
        flags: &[&str],
        is_wanted: &(dyn Fn() -> bool + Sync),
    ) -> Result<(), Error> {
        let out = out.as_ref();
        let refusal = |usage: clap::Error| {
            let words = usage.render().to_string();
            Error::new(
                words.lines().take_while(|line| !line.is_empty()).collect::<String>().trim_start_matches("error: "),
            )
        };
        let Flags { figure } = Flags::try_parse_from(flags).map_err(refusal)?;
        let format = out.extension().and_then(|own| Format::of_extension(own.to_str()?)).ok_or_else(|| {
            Error::new(format!("{}: unknown kind of picture; allowed: .{}", out.display(), EXTENSIONS.join(", .")))
        })?;
        if let Some(time) = figure.at.iter().chain(&figure.from).find(|time| **time < self.time() - self.time_step()) {
            return Err(Error::new(format!("the run is past {time} s; allowed: {:.1} s or later", self.time())));
        }
        let export = Export::of(self.clone().into(), &figure, format).map_err(Error::new)?;
        export
            .write(out, &mut |_| is_wanted())
            .map_err(|error| Error::new(format!("{}: cannot be written: {error}", out.display())))
    }
}
