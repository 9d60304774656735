//! Bytes to text, and text to values, with errors that name the place.

use std::io::Read;
use std::path::Path;

use ron::extensions::Extensions;
use serde::de::DeserializeOwned;

use super::limits::{MAX_FILE_BYTES, MAX_PICTURE_PIXELS};
use super::problem::unknown_name;
use super::syntax::Node;
use super::{Content, Error, Version};

pub fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES)
}

pub fn text_of(path: &Path) -> Result<String, Error> {
    let refuse = |cause: String| Error::new(format!("{}: {cause}", path.display()));
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| refuse(format!("cannot be read: {error}")))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(refuse(format!("the file is larger than the {} MiB allowed", MAX_FILE_BYTES >> 20)));
    }
    Ok(decode(&bytes))
}

/// A PNG or a JPEG, whatever its name says. Its size is checked before its pixels are read.
pub fn picture(path: &Path) -> Result<image::RgbaImage, Error> {
    let refuse = |cause: String| Error::new(format!("{}: {cause}", path.display()));
    let unreadable = |error: image::ImageError| refuse(format!("cannot be read as a picture: {error}"));
    let open = || {
        image::ImageReader::open(path)
            .and_then(|reader| reader.with_guessed_format())
            .map_err(|error| unreadable(error.into()))
    };
    let (width, height) = open()?.into_dimensions().map_err(unreadable)?;
    if u64::from(width) * u64::from(height) > MAX_PICTURE_PIXELS {
        return Err(refuse(format!("{width} × {height} pixels are too many; allowed: {MAX_PICTURE_PIXELS} in all")));
    }
    Ok(open()?.decode().map_err(unreadable)?.into_rgba8())
}

/// A byte-order mark decides. Without one, a zero among the first two bytes means UTF-16, and what is not UTF-8 is
/// Windows-1252: a wrong guess there can only misspell a name.
fn decode(bytes: &[u8]) -> String {
    let unmarked = match bytes {
        [0, _, ..] => encoding_rs::UTF_16BE,
        [_, 0, ..] => encoding_rs::UTF_16LE,
        _ if std::str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    };
    unmarked.decode(bytes).0.into_owned()
}

/// A fault in RON text.
pub struct Fault {
    pub line: usize,
    pub column: usize,
    pub key: String,
    pub cause: String,
}

pub fn content(text: &str) -> Result<Content, Fault> {
    let at_start = |key: &str, cause: String| Fault { line: 1, column: 1, key: key.into(), cause };
    if text.trim().is_empty() {
        return Err(at_start("", "the file is empty; a scenario starts with `Plan(` or `Corridor(`".into()));
    }
    value(text).map_err(|fault| {
        // A newer file's unknown keys are not its fault, so its version is the better message.
        let version = Node::parse(text).and_then(|root| root.child("version")?.head.parse::<f64>().ok());
        match version.map(Version::try_from) {
            Some(Err(cause)) if fault.key != "version" => at_start("version", cause),
            _ => fault,
        }
    })
}

pub fn value<T: DeserializeOwned>(text: &str) -> Result<T, Fault> {
    options().from_str(text).map_err(|error| {
        let place = error.span.end;
        let line_start: usize = text.split_inclusive('\n').take(place.line - 1).map(str::len).sum();
        let offset = line_start + text[line_start..].chars().take(place.col - 1).map(char::len_utf8).sum::<usize>();
        let key = Node::parse(text).map(|root| root.key_at(offset)).unwrap_or_default();
        Fault { line: place.line, column: place.col, key, cause: explain(&error.code, text, offset) }
    })
}

fn explain(error: &ron::Error, text: &str, offset: usize) -> String {
    use ron::Error as Ron;
    let (before, after) = text.split_at(offset);
    match error {
        Ron::NoSuchStructField { expected, found, .. } => unknown_name("key", found, expected.iter().copied()),
        Ron::NoSuchEnumVariant { expected, found, .. } => unknown_name("word", found, expected.iter().copied()),
        Ron::MissingStructField { field, .. } => format!("the key `{field}` is required"),
        Ron::DuplicateStructField { field, .. } => format!("the key `{field}` is given twice"),
        Ron::ExceededRecursionLimit => "the brackets are nested too deeply".into(),
        Ron::Message(message) => message.clone(),
        _ if after.trim().is_empty() && Node::parse(text).is_none() => "the text ends too soon".into(),
        _ if has_decimal_comma(before, after) => format!("{error}; write a decimal point, not a comma, as in 0.5"),
        _ => {
            let found: String = after.trim_start().chars().take_while(|c| !",\r\n".contains(*c)).take(24).collect();
            if found.is_empty() { error.to_string() } else { format!("{error}, at `{found}`") }
        }
    }
}

/// Whether the text around the fault has a comma between two digits.
fn has_decimal_comma(before: &str, after: &str) -> bool {
    let is_numeric = |c: &char| c.is_ascii_digit() || ",- ".contains(*c);
    let mut near: Vec<char> = before.chars().rev().take_while(is_numeric).collect();
    near.reverse();
    near.extend(after.chars().take_while(is_numeric));
    near.windows(3).any(|three| three[0].is_ascii_digit() && three[1] == ',' && three[2].is_ascii_digit())
}
