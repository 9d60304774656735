//! Apple's Indoor Mapping Data Format: GeoJSON files of known names, in a zip or a folder.

use std::io::{Cursor, Read};

use super::geojson;
use super::sketch::Sketch;
use crate::scenario::limits::MAX_FILE_BYTES;
use crate::scenario::read::decode;

/// Those that give the floors their shape, and the escalators their direction.
pub const PARTS: [&str; 6] =
    ["level.geojson", "unit.geojson", "opening.geojson", "kiosk.geojson", "fixture.geojson", "relationship.geojson"];

pub fn read_zip(bytes: &[u8]) -> Result<Sketch, String> {
    let mut zip =
        zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| format!("this is not a sound zip: {error}"))?;
    read(|part, most| {
        let is_it = |name: &str| name.rsplit(['/', '\\']).next().is_some_and(|own| own.eq_ignore_ascii_case(part));
        let found = (0..zip.len())
            .find(|index| zip.by_index_raw(*index).is_ok_and(|own| is_it(&String::from_utf8_lossy(own.name_raw()))));
        let Some(index) = found else { return Ok(None) };
        let mut bytes = Vec::new();
        zip.by_index(index)?.take(most).read_to_end(&mut bytes)?;
        Ok(Some(bytes))
    })
}

/// `fetch` gives up to so many bytes of the part with that name, if there is one.
pub fn read(mut fetch: impl FnMut(&str, u64) -> std::io::Result<Option<Vec<u8>>>) -> Result<Sketch, String> {
    let (mut documents, mut left) = (Vec::new(), MAX_FILE_BYTES);
    for part in PARTS {
        let Some(bytes) = fetch(part, left + 1).map_err(|error| format!("{part} cannot be read: {error}"))? else {
            continue;
        };
        let too_large =
            || format!("{part} unpacks to more than the {} MiB allowed for all parts", MAX_FILE_BYTES >> 20);
        left = left.checked_sub(bytes.len() as u64).ok_or_else(too_large)?;
        documents.extend(geojson::parse(&decode(&bytes)).map_err(|cause| format!("{part}: {cause}"))?);
    }
    if documents.is_empty() {
        return Err(
            "it holds no level.geojson and no unit.geojson, so it is not IMDF; unpack it, and import one of its files"
                .into(),
        );
    }
    geojson::of_documents(&documents)
}
