//! Other people's floor plans on the disk.

use std::path::Path;

use super::reading::{bytes_of, refusal, start_of};
use crate::import::{Drawing, FORMATS, FileNames, Format, IMDF_PARTS};
use crate::progress::usual_time_limit;
use crate::scenario::Error;

fn is_imdf_folder(path: &Path) -> bool {
    path.is_dir() && path.join(IMDF_PARTS[1]).exists()
}

fn format_of(path: &Path) -> Option<Format> {
    if is_imdf_folder(path) { Some(Format::Imdf) } else { Format::of_extension(path.extension()?.to_str()?) }
}

/// Goes by the extension. It is true also of formats for which reading only says what to export instead.
pub fn is_floor_plan(path: &Path) -> bool {
    format_of(path).is_some()
}

/// The seconds that its import may take.
pub fn time_limit(path: &Path) -> f64 {
    usual_time_limit(path.metadata().map_or(0, |own| own.len()))
}

impl Drawing {
    /// `page` is that of a PDF, from 1.
    pub fn read(path: &Path, page: usize) -> Result<Self, Error> {
        let unknown = || refusal(path, &format!("the extension names no format of floor plan; allowed: {FORMATS}"));
        let format = format_of(path).ok_or_else(unknown)?;
        let names = FileNames {
            shown: path.display().to_string(),
            stem: path.file_stem().unwrap_or_default().to_string_lossy().into(),
            absolute: std::path::absolute(path).as_deref().unwrap_or(path).to_string_lossy().into(),
        };
        if page != 1 && !matches!(format, Format::Pdf) {
            Err(refusal(path, &format!("there is no page {page}; only a PDF has pages")))
        } else if path.is_dir() && matches!(format, Format::Imdf) {
            Self::of_imdf_parts(names, |part, most| {
                // A link could lead anywhere.
                let is_plain = path.join(part).symlink_metadata().is_ok_and(|own| own.is_file());
                is_plain.then(|| start_of(&path.join(part), most)).transpose()
            })
        } else {
            let most = format.most_bytes().map_err(|cure| refusal(path, cure))?;
            Self::of_bytes(names, format, bytes_of(path, most)?, page)
        }
    }
}
