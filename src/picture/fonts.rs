//! The fonts that are built in, and those of the system for the letters that they lack.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use ab_glyph::{Font, FontRef};
use usvg::fontdb::{Database, ID, Style};

use crate::scenario::Plan;

/// By `Face`. DejaVu has the signs of mathematics, and its α cannot be taken for an a.
pub fn files() -> [&'static [u8]; 3] {
    [dejavu::sans_condensed::regular(), dejavu::serif::regular(), dejavu::serif::italic()]
}

pub static BUILT_IN: LazyLock<Vec<FontRef<'static>>> =
    LazyLock::new(|| files().into_iter().filter_map(|file| FontRef::try_from_slice(file).ok()).collect());

/// The system's are listed only when a letter needs one.
pub static ALL: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut all = Database::new();
    all.load_font_data(files()[0].into());
    all.load_system_fonts();
    all.into()
});

/// Whether it can be set in our own font, one letter after another. Hebrew, Arabic and their like must be shaped.
pub fn is_built_in(letter: char) -> bool {
    let is_shaped = matches!(letter, '\u{590}'..'\u{1000}' | '\u{fb1d}'..'\u{ff00}');
    letter.is_ascii() || letter.is_control() || !is_shaped && BUILT_IN[0].glyph_id(letter).0 != 0
}

pub fn has(font: ID, letter: char) -> bool {
    let glyph =
        |file: &[u8], index| FontRef::try_from_slice_and_index(file, index).map_or(0, |own| own.glyph_id(letter).0);
    ALL.with_face_data(font, glyph).is_some_and(|glyph| glyph != 0)
}

/// The font that has a letter and looks most like ours.
pub fn font_with(letter: char) -> Option<ID> {
    static FOUND: Mutex<BTreeMap<char, Option<ID>>> = Mutex::new(BTreeMap::new());
    let search = || {
        let mut faces: Vec<_> = ALL.faces().collect();
        faces[1..].sort_by_key(|face| {
            (
                face.style != Style::Normal,
                face.weight.0.abs_diff(400),
                face.monospaced,
                !face.post_script_name.contains("Sans"),
            )
        });
        faces.iter().map(|face| face.id).find(|font| has(*font, letter))
    };
    *FOUND.lock().unwrap_or_else(PoisonError::into_inner).entry(letter).or_insert_with(search)
}

/// Those in a plan's names and labels that are not built in.
pub fn other_letters(plan: &Plan) -> BTreeSet<char> {
    let texts = (plan.storey_names().chain([&plan.name]))
        .chain(plan.connectors().map(|own| own.name()))
        .chain(plan.exits.iter().map(|own| &own.name))
        .chain(plan.stops.iter().map(|own| &own.name))
        .chain(plan.groups.iter().map(|own| &own.name))
        .chain(plan.lines.iter().map(|own| &own.name))
        .chain(plan.areas.iter().map(|own| &own.name))
        .chain(plan.air_cleaners.iter().map(|own| &own.name))
        .chain(plan.alarms.iter().map(|own| &own.name))
        .chain(plan.labels.iter().map(|own| &own.text))
        .chain(plan.tour.iter().map(|own| &own.caption));
    texts.flat_map(|text| text.chars()).filter(|letter| !is_built_in(*letter)).collect()
}

/// Says which of a plan's letters no font has.
pub fn font_warning(plan: &Plan) -> Option<String> {
    let missing: Vec<char> = other_letters(plan).into_iter().filter(|letter| font_with(*letter).is_none()).collect();
    // They are in the order of their scripts, so this shows some of each.
    let some: Vec<String> = missing.iter().step_by(missing.len().div_ceil(8).max(1)).map(char::to_string).collect();
    let cure = "Install a font that has them, such as one of the Noto family";
    (!some.is_empty()).then(|| {
        format!(
            "no font on this computer has letters such as {}, so pictures show boxes for them. {cure}",
            some.join(" ")
        )
    })
}
