//! A DXF's group codes and values, as text or binary, gathered into records.

use std::borrow::Cow;
use std::fmt;

use crate::scenario::read::lines_of;
use crate::scenario::{Point, point};

pub const BINARY_MARK: &[u8; 22] = b"AutoCAD Binary DXF\r\n\x1a\0";
const COMMENT: i32 = 999;
const CUT_SHORT: &str = "the file ends in the middle of a section; it is cut short";

#[derive(Clone, Copy)]
pub enum Where {
    Line(usize),
    Byte(usize),
}

impl fmt::Display for Where {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Byte(byte) => write!(f, "byte {byte}"),
        }
    }
}

pub struct Group<'a> {
    pub code: i32,
    text: Cow<'a, str>,
    /// 0 if the code is not one for numbers.
    pub number: f64,
}

/// A group of code 0, with all that follow it.
pub struct Record<'a> {
    pub kind: String,
    pub groups: Vec<Group<'a>>,
    pub place: Where,
}

impl Record<'_> {
    pub fn given(&self, code: i32) -> Option<f64> {
        self.numbers(code).next()
    }

    pub fn number(&self, code: i32) -> f64 {
        self.given(code).unwrap_or(0.0)
    }

    pub fn numbers(&self, code: i32) -> impl Iterator<Item = f64> {
        self.groups.iter().filter(move |group| group.code == code).map(|group| group.number)
    }

    pub fn has_flag(&self, code: i32, flag: i64) -> bool {
        self.number(code) as i64 & flag != 0
    }

    /// By the code of its x.
    pub fn point(&self, code: i32) -> Point {
        point(self.number(code), self.number(code + 10))
    }

    pub fn points(&self, code: i32) -> Vec<Point> {
        self.numbers(code).zip(self.numbers(code + 10)).map(Point::from).collect()
    }

    pub fn text(&self, code: i32) -> &str {
        self.groups.iter().find(|group| group.code == code).map_or("", |group| &group.text)
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.text(2).eq_ignore_ascii_case(name)
    }

    /// Of the header.
    pub fn variable(&self, name: &str) -> Option<&str> {
        let pair = self.groups.windows(2).find(|pair| pair[0].code == 9 && pair[0].text.eq_ignore_ascii_case(name))?;
        Some(&pair[1].text)
    }
}

/// The codes of the numbers that are used here.
fn is_numeric(code: i32) -> bool {
    matches!(code, 10..=79 | 90..=99 | 210..=239)
}

fn gather<'a>(
    groups: impl Iterator<Item = Result<(i32, Cow<'a, str>, Where), String>>,
) -> Result<Vec<Record<'a>>, String> {
    let mut records: Vec<Record> = Vec::new();
    let mut is_drawn = false;
    let mut groups = groups.peekable();
    while let Some(group) = groups.next() {
        let (code, text, place) = group?;
        match records.last_mut() {
            Some(_) if code == 0 && text.eq_ignore_ascii_case("EOF") => return Ok(records),
            None if code == 0 && text.eq_ignore_ascii_case("EOF") => break,
            _ if code == COMMENT => {}
            _ if code == 0 => records.push(Record { kind: text.to_uppercase(), groups: Vec::new(), place }),
            Some(record) => {
                if code == 2 && record.kind == "SECTION" && record.groups.is_empty() {
                    is_drawn = ["ENTITIES", "BLOCKS"].iter().any(|name| text.eq_ignore_ascii_case(name));
                }
                // Some programs write numbers as their language does.
                let parsed =
                    is_numeric(code).then(|| text.parse().or_else(|_| text.trim().replace(',', ".").parse()).ok());
                if parsed == Some(None) && is_drawn && groups.peek().is_some() {
                    return Err(format!("{place}: `{}` is not a number, which group code {code} needs", shown(&text)));
                }
                record.groups.push(Group { code, text, number: parsed.flatten().unwrap_or(0.0) });
            }
            None => {}
        }
    }
    match records.last() {
        Some(last) if last.kind == "ENDSEC" => Ok(records),
        Some(_) => Err(CUT_SHORT.into()),
        None => Err("there is no section in it, so it is not a DXF".into()),
    }
}

fn shown(text: &str) -> String {
    text.chars().take(40).flat_map(char::escape_debug).collect()
}

pub fn of_text(text: &str) -> Result<Vec<Record<'_>>, String> {
    if text.starts_with("AC10") {
        return Err("this is a DWG under another name; save it as DXF from your CAD program".into());
    }
    // What looks like a no-break space may be half a letter of another code page.
    let mut lines = lines_of(text).map(str::trim_ascii).zip(1..);
    gather(std::iter::from_fn(|| {
        let (code, line) = lines.find(|(code, _)| !code.is_empty())?;
        Some(match (code.parse(), lines.next()) {
            (Ok(code), Some((value, line))) => Ok((code, value.into(), Where::Line(line))),
            (Ok(_), None) => Err(CUT_SHORT.into()),
            (Err(_), _) => {
                Err(format!("line {line}: `{}` is not a group code, so this is not a sound DXF", shown(code)))
            }
        })
    }))
}

pub fn of_binary(bytes: &[u8]) -> Result<Vec<Record<'_>>, String> {
    let mut rest = bytes.get(BINARY_MARK.len()..).unwrap_or_default();
    // Up to release 12 a code takes one byte. The first is 0, so the next byte tells.
    let has_wide_codes = rest.get(1) == Some(&0);
    gather(std::iter::from_fn(|| {
        let place = Where::Byte(bytes.len() - rest.len());
        let group = (!rest.is_empty()).then(|| binary_group(&mut rest, has_wide_codes))?;
        Some(group.map(|(code, text)| (code, text, place)).ok_or_else(|| CUT_SHORT.into()))
    }))
}

fn binary_group<'a>(rest: &mut &'a [u8], has_wide_codes: bool) -> Option<(i32, Cow<'a, str>)> {
    fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
        rest.split_off(..N)?.try_into().ok()
    }
    let code = match if has_wide_codes { [255] } else { take(rest)? } {
        [255] => i16::from_le_bytes(take(rest)?).into(),
        [code] => code.into(),
    };
    let number = match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => f64::from_le_bytes(take(rest)?),
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => i16::from_le_bytes(take(rest)?).into(),
        90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(take(rest)?).into(),
        160..=169 => i64::from_le_bytes(take(rest)?) as f64,
        290..=299 => take::<1>(rest)?[0].into(),
        310..=319 | 1004 => {
            let [length] = take(rest)?;
            return rest.split_off(..length.into()).map(|_| (code, "".into()));
        }
        _ => {
            let end = rest.iter().position(|byte| *byte == 0)?;
            let text = &rest.split_off(..=end)?[..end];
            let legacy = |_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(text).0;
            return Some((code, std::str::from_utf8(text).map_or_else(legacy, Cow::from)));
        }
    };
    Some((code, format!("{number:?}").trim_end_matches(".0").to_owned().into()))
}
