//! Apple's Indoor Mapping Data Format: GeoJSON files of known names, in a zip or a folder.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::geojson;
use super::sketch::Sketch;
use crate::scenario::limits::MAX_FILE_BYTES;
use crate::scenario::read::decode;

/// Those that give the floors their shape.
const PARTS: [&str; 5] = ["level.geojson", "unit.geojson", "opening.geojson", "kiosk.geojson", "fixture.geojson"];
/// Of the zip itself, which may hold pictures too.
const MAX_ZIP_BYTES: u64 = 256 << 20;

pub fn is_in(folder: &Path) -> bool {
    folder.join(PARTS[1]).exists()
}

pub fn read(path: &Path) -> Result<Sketch, String> {
    let (mut documents, mut left) = (Vec::new(), MAX_FILE_BYTES);
    let mut take = |part: &str, source: &mut dyn Read| {
        let mut bytes = Vec::new();
        source.take(left + 1).read_to_end(&mut bytes).map_err(|error| format!("{part} cannot be read: {error}"))?;
        let too_large =
            || format!("{part} unpacks to more than the {} MiB allowed for all parts", MAX_FILE_BYTES >> 20);
        left = left.checked_sub(bytes.len() as u64).ok_or_else(too_large)?;
        documents.extend(geojson::parse(&decode(&bytes)).map_err(|cause| format!("{part}: {cause}"))?);
        Ok::<_, String>(())
    };
    let open = |path: &Path| File::open(path).map_err(|error| format!("cannot be read: {error}"));
    if path.is_dir() {
        // A link could lead anywhere.
        for part in PARTS.into_iter().filter(|part| path.join(part).symlink_metadata().is_ok_and(|own| own.is_file())) {
            take(part, &mut open(&path.join(part))?)?;
        }
    } else if path.metadata().is_ok_and(|own| own.len() > MAX_ZIP_BYTES) {
        return Err(format!("the file is larger than the {} MiB allowed", MAX_ZIP_BYTES >> 20));
    } else {
        let mut zip = zip::ZipArchive::new(open(path)?).map_err(|error| format!("this is not a sound zip: {error}"))?;
        for part in PARTS {
            let is_it = |name: &str| name.rsplit(['/', '\\']).next().is_some_and(|own| own.eq_ignore_ascii_case(part));
            if let Some(index) = (0..zip.len())
                .find(|index| zip.by_index_raw(*index).is_ok_and(|own| is_it(&String::from_utf8_lossy(own.name_raw()))))
            {
                take(part, &mut zip.by_index(index).map_err(|error| format!("{part} cannot be read: {error}"))?)?;
            }
        }
    }
    if documents.is_empty() {
        return Err(
            "it holds no level.geojson and no unit.geojson, so it is not IMDF; unpack it, and import one of its files"
                .into(),
        );
    }
    geojson::of_documents(&documents)
}
