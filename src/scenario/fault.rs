//! Turns RON's complaints into the place and the likely cause, in a user's words.

use ron::Error as Ron;

use super::Version;
use super::limits::MAX_NESTING;
use super::syntax::{Flaw, Node};
use super::wording::unknown_name;

/// A fault in RON text.
pub struct Fault {
    pub line: usize,
    pub column: usize,
    pub key: String,
    pub cause: String,
}

impl Fault {
    pub(super) fn at_start(key: &str, cause: String) -> Self {
        Self { line: 1, column: 1, key: key.into(), cause }
    }

    pub(super) fn of(error: &ron::error::SpannedError, text: &str) -> Self {
        let (place, root) = (error.span.end, Node::read(text));
        let line_start: usize = text.split_inclusive('\n').take(place.line - 1).map(str::len).sum();
        let offset = line_start + text[line_start..].chars().take(place.col - 1).map(char::len_utf8).sum::<usize>();
        let key = root.as_ref().map(|root| root.key_at(offset)).unwrap_or_default();
        // A newer file's unknown keys are not its fault, so its version is the better message.
        let version = root.as_ref().ok().and_then(|root| root.child("version")?.head.parse::<f64>().ok());
        if let Some(Err(cause)) = version.filter(|_| key != "version").map(Version::try_from) {
            return Self::at_start("version", cause);
        }
        let (before, after) = text.split_at(offset);
        let cause = match (root.err(), &error.code) {
            (Some(Flaw::TooDeep), _) | (_, Ron::ExceededRecursionLimit) => too_deep(),
            (_, Ron::ExpectedStringEnd) => "the text ends too soon, inside a pair of quotes".into(),
            (Some(Flaw::EndsTooSoon), _) if !after.contains([')', ']']) => {
                "the text ends too soon; it is cut off, or a closing bracket is missing".into()
            }
            (_, error) => explain(error, before, after),
        };
        Self { line: place.line, column: place.col, key, cause }
    }
}

pub(super) fn too_deep() -> String {
    format!("the brackets are nested too deeply; allowed: {MAX_NESTING} levels")
}

fn explain(error: &Ron, before: &str, after: &str) -> String {
    let found: String = after.trim_ascii_start().chars().take_while(|c| !",)]\n".contains(*c)).take(24).collect();
    let hint = match error {
        Ron::NoSuchStructField { expected, found, .. } => return unknown_name("key", found, expected.iter().copied()),
        Ron::NoSuchEnumVariant { expected, found, .. } => return unknown_name("word", found, expected.iter().copied()),
        Ron::MissingStructField { field, .. } => return format!("the key `{field}` is required"),
        Ron::DuplicateStructField { field, .. } => return format!("the key `{field}` is given twice"),
        Ron::Message(message) => return message.clone(),
        _ if has_decimal_comma(before, after) => {
            return "a number has a comma in it; write a decimal point, as in 0.5, and no separator of thousands"
                .into();
        }
        _ if found.starts_with(['“', '”', '„', '‘', '’', '«', '\'']) => "; write plain double quotes: \"",
        _ if found.starts_with(['−', '–', '—']) => "; write a plain minus sign: -",
        _ if found.starts_with(['\u{a0}', '\u{202f}', '\u{200b}']) => "; that is a no-break space, so type a plain one",
        _ if found.starts_with('#') => "; a comment starts with //",
        _ if before.trim().is_empty() => "; a scenario starts with `Plan(` or `Corridor(`",
        Ron::ExpectedBoolean => "; write true or false, in lower case",
        Ron::ExpectedFloat if found.trim().eq_ignore_ascii_case("none") => "; letter case matters: write None",
        Ron::ExpectedString => "; a text goes in double quotes",
        Ron::InvalidEscape(_) => "; write a backslash in a text twice",
        _ => "",
    };
    let found: String = found.chars().map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    let what = match error {
        Ron::ExpectedFloat => "expected a number".into(),
        Ron::ExpectedIdentifier | Ron::SuggestRawIdentifier(_) => "expected a key or a word".into(),
        other => other.to_string().replacen("Expected", "expected", 1),
    };
    if found.is_empty() { format!("{what}{hint}") } else { format!("{what}, at `{found}`{hint}") }
}

/// Whether the text around the fault has a comma between two digits.
fn has_decimal_comma(before: &str, after: &str) -> bool {
    let is_numeric = |c: &char| c.is_ascii_digit() || ",- ".contains(*c);
    let mut near: Vec<char> = before.chars().rev().take_while(is_numeric).take(40).collect();
    near.reverse();
    near.extend(after.chars().take_while(is_numeric).take(40));
    near.windows(3).any(|three| three[0].is_ascii_digit() && three[1] == ',' && three[2].is_ascii_digit())
}
