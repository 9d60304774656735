//! What a DXF declares before it draws: its unit, its code page, its line types and the names of its blocks.

use std::collections::{HashMap, HashSet};

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1252};

use super::records::Record;
use crate::import::sketch::Unit;

/// Metres per unit, by `$INSUNITS`.
const UNITS: [(&str, f64); 10] = [
    ("1", 0.0254),
    ("2", 0.3048),
    ("3", 1609.344),
    ("4", 0.001),
    ("5", 0.01),
    ("6", 1.0),
    ("7", 1000.0),
    ("10", 0.9144),
    ("14", 0.1),
    ("21", 1200.0 / 3937.0),
];
/// The code pages of two bytes a letter, each with its digit in a `\M+` escape.
const WIDE_PAGES: [(&str, char, &Encoding); 4] =
    [("932", '1', SHIFT_JIS), ("950", '2', BIG5), ("949", '3', EUC_KR), ("936", '5', GBK)];

pub struct Tables<'a> {
    pub unit: Unit,
    code_page: &'static Encoding,
    /// The line types of plain dashes and dots, in upper case.
    dashed: HashSet<String>,
    /// A dynamic block is inserted as a nameless copy. By the copy's key, the name of the original.
    originals: HashMap<String, &'a str>,
}

impl<'a> Tables<'a> {
    pub fn new(header: Option<&Record>, tables: &'a [Record<'a>]) -> Self {
        let variable = |name: &str| header?.variable(name);
        let unit = UNITS.iter().find(|(code, _)| Some(*code) == variable("$INSUNITS"));
        // From 2007 on, a DXF is in UTF-8 whatever its code page says.
        let is_old = variable("$ACADVER").is_none_or(|version| version < "AC1021");
        let page = variable("$DWGCODEPAGE").filter(|_| is_old).unwrap_or_default().to_uppercase();
        let number = page.trim_start_matches("ANSI_");
        let wide = WIDE_PAGES.iter().find(|(own, ..)| *own == number).map(|(.., encoding)| *encoding);
        let code_page = wide.or(Encoding::for_label(format!("windows-{number}").as_bytes())).unwrap_or(WINDOWS_1252);
        let all = |kind: &'static str| tables.iter().filter(move |record| record.kind == kind);
        // Code 74 marks the symbols along a fence or the like.
        let dashed =
            all("LTYPE").filter(|own| own.numbers(49).any(|dash| dash < 0.0) && own.numbers(74).all(|n| n == 0.0));
        let by_handle: HashMap<&str, &str> = all("BLOCK_RECORD").map(|block| (block.text(5), block.text(2))).collect();
        let original = |copy: &Record| Some((copy.text(2).to_uppercase(), *by_handle.get(copy.text(1005))?));
        let copies = all("BLOCK_RECORD").filter(|block| block.text(2).starts_with('*') && !block.text(1005).is_empty());
        Self {
            unit: unit.map_or(Unit::Unknown, |(_, metres)| Unit::Declared(*metres)),
            code_page,
            dashed: dashed.map(|own| own.text(2).to_uppercase()).collect(),
            originals: copies.filter_map(original).collect(),
        }
    }

    pub fn is_dashed(&self, entity_or_layer: &Record) -> bool {
        self.dashed.contains(&entity_or_layer.text(6).to_uppercase())
    }

    pub fn block_name(&self, raw: &str) -> String {
        self.name(self.originals.get(&raw.to_uppercase()).unwrap_or(&raw))
    }

    /// A name as its author saw it. What was not UTF-8 has been read as Windows-1252, which loses nothing.
    pub fn name(&self, raw: &str) -> String {
        let (bytes, _, is_beyond) = WINDOWS_1252.encode(raw);
        let text = match std::str::from_utf8(&bytes) {
            _ if is_beyond => raw.into(),
            // One stray byte elsewhere makes the whole file look like Windows-1252.
            Ok(text) if self.code_page == WINDOWS_1252 => text.into(),
            _ => self.code_page.decode_without_bom_handling(&bytes).0,
        };
        let mut parts = text.split('\\');
        let unescaped = |part: &str| unescaped(part).unwrap_or_else(|| format!("\\{part}"));
        parts.next().map(String::from).into_iter().chain(parts.map(unescaped)).collect()
    }
}

/// What follows a backslash, if it starts with a letter written as `U+00FC` or as `M+5C7BD`.
fn unescaped(text: &str) -> Option<String> {
    let number = |digits: &str| u16::from_str_radix(digits.get(..4)?, 16).ok();
    if let Some(digits) = text.strip_prefix("U+") {
        return Some(format!("{}{}", char::from_u32(number(digits)?.into())?, &digits[4..]));
    }
    let rest = text.strip_prefix("M+")?;
    let (digits, encoding) = WIDE_PAGES.iter().find_map(|(_, digit, own)| Some((rest.strip_prefix(*digit)?, own)))?;
    Some(format!("{}{}", encoding.decode_without_bom_handling(&number(digits)?.to_be_bytes()).0, &digits[4..]))
}
