//! Reads files, up to a limit, with errors that name them.

use std::io::{self, Read};
use std::path::Path;

use super::memory;
use crate::scenario::limits::MAX_FILE_BYTES;
use crate::scenario::{Error, read};

const MAX_PICTURE_BYTES: u64 = 256 << 20;

pub(super) fn refusal(path: &Path, cause: &str) -> Error {
    Error::new(format!("{}: {cause}", path.display()))
}

/// The first so many bytes.
pub(super) fn start_of(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    if memory::IS_WEB {
        return memory::start_of(path, most);
    }
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn bytes_of(path: &Path, most: u64) -> Result<Vec<u8>, Error> {
    let too_large = || refusal(path, &format!("the file is larger than the {} MiB allowed", most >> 20));
    if path.metadata().is_ok_and(|own| own.len() > most) {
        return Err(too_large());
    }
    // A pipe or a device has no length to ask for.
    let bytes = start_of(path, most + 1).map_err(|error| refusal(path, &format!("cannot be read: {error}")))?;
    if bytes.len() as u64 > most { Err(too_large()) } else { Ok(bytes) }
}

pub fn text_of(path: &Path) -> Result<String, Error> {
    Ok(read::decode(&bytes_of(path, MAX_FILE_BYTES)?))
}

pub fn picture(path: &Path) -> Result<image::RgbaImage, Error> {
    read::picture(&bytes_of(path, MAX_PICTURE_BYTES)?).map_err(|cause| refusal(path, &cause))
}
