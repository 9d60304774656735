//! Bytes to text, and text to values, with errors that name the place.

use std::io::Cursor;

use image::ImageDecoder;
use image::metadata::Orientation;
use serde::de::DeserializeOwned;

use super::Content;
pub use super::fault::Fault;
use super::fault::too_deep;
use super::limits::{MAX_PICTURE_PIXELS, MAX_SCENARIO_BYTES};
use super::syntax::{Flaw, Node, options};

/// A PNG or a JPEG, whatever its name says, turned as a viewer shows it. Its size is checked before its pixels are read.
pub fn picture(bytes: &[u8]) -> Result<image::RgbaImage, String> {
    let unreadable = |error: image::ImageError| format!("cannot be read as a picture: {error}");
    let open =
        || image::ImageReader::new(Cursor::new(bytes)).with_guessed_format().map_err(|error| unreadable(error.into()));
    let mut header = open()?.into_decoder().map_err(unreadable)?;
    let (width, height) = header.dimensions();
    if u64::from(width) * u64::from(height) > MAX_PICTURE_PIXELS {
        return Err(format!("{width} × {height} pixels are too many; allowed: {MAX_PICTURE_PIXELS} in all"));
    }
    let mut picture = open()?.decode().map_err(unreadable)?;
    picture.apply_orientation(header.orientation().unwrap_or(Orientation::NoTransforms));
    Ok(picture.into_rgba8())
}

/// A byte-order mark decides. Without one, a zero among the first two bytes means UTF-16, and what is not UTF-8 is
/// Windows-1252: a wrong guess there can only misspell a name.
pub fn decode(bytes: &[u8]) -> String {
    let unmarked = match bytes {
        [0, _, ..] => encoding_rs::UTF_16BE,
        [_, 0, ..] => encoding_rs::UTF_16LE,
        _ if std::str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    };
    unmarked.decode(bytes).0.into_owned()
}

/// Old Macs end their lines with a bare carriage return.
pub fn lines_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(if text.contains('\n') { '\n' } else { '\r' })
}

/// Without what editors put round a text, and with one kind of line end. RON wants one after a last comment too.
pub fn tidied(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    text.replace("\r\n", "\n").replace('\r', "\n") + "\n"
}

/// The rows of a delimited text that has been tidied, each with the line on which it starts.
pub fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = (u64, csv::StringRecord)> {
    let mut format = csv::ReaderBuilder::new();
    format.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
    // Text in memory, in rows of any length, cannot fail to be read.
    format.from_reader(text.as_bytes()).into_records().flatten().map(|row| {
        // The reader places a row before the empty lines that it skips.
        let skipped = |start: u64| text.bytes().skip(start as usize).take_while(|byte| *byte == b'\n').count() as u64;
        (row.position().map_or(0, |start| start.line() + skipped(start.byte())), row)
    })
}

pub fn content(text: &str) -> Result<Content, Fault> {
    if text.len() > MAX_SCENARIO_BYTES {
        return Err(Fault::at_start(
            "",
            format!("the text is longer than the {} MiB allowed", MAX_SCENARIO_BYTES >> 20),
        ));
    } else if text.trim().is_empty() {
        return Err(Fault::at_start("", "the file is empty; a scenario starts with `Plan(` or `Corridor(`".into()));
    }
    let mut content = value(text)?;
    // RON's own limit is higher, and what lies between could be neither set nor saved.
    match Node::read(text) {
        Err(Flaw::TooDeep) => Err(Fault::at_start("", too_deep())),
        root => {
            root.into_iter().for_each(|root| Stated::in_text(&root).fill_in(&mut content));
            Ok(content)
        }
    }
}

/// Which of the values whose defaults depend on the rest of a plan someone has given.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stated {
    pub max_density: bool,
    pub duration: bool,
}

impl Stated {
    pub fn in_text(root: &Node) -> Self {
        let has = |key: &str| root.follow(key).1.is_none();
        Self { max_density: has("model.max_density"), duration: has("duration") }
    }

    /// Gives the others their defaults.
    pub fn fill_in(self, content: &mut Content) {
        if let Content::Plan(plan) = content {
            plan.model.max_density = if self.max_density { plan.model.max_density } else { plan.usual_max_density() };
            plan.duration = if self.duration { plan.duration } else { plan.usual_duration() };
        }
    }
}

pub fn value<T: DeserializeOwned>(text: &str) -> Result<T, Fault> {
    options().from_str(text).map_err(|error| Fault::of(&error, text))
}
