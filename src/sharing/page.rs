//! Copies of the program's page that open on a user's own plan or talk.

use std::path::{Path, PathBuf};

use super::link::Link;
use crate::files::{IS_WEB, text_of};
use crate::scenario::Error;

const NAME: &str = "throng.html";
/// The page has what it opens on between these.
const OPENS_ON: [&str; 2] = ["<script id=\"opening\" type=\"text/plain\">", "</script>"];

/// That which `THRONG_PAGE` names, or else the one beside the program or in the current folder.
pub fn find_page() -> Result<PathBuf, Error> {
    if IS_WEB {
        return Ok(NAME.into());
    }
    // The second place is that in a macOS application.
    let program = std::env::current_exe().unwrap_or_default();
    let beside = [program.with_file_name(NAME), program.with_file_name("../Resources").join(NAME)];
    let near = beside.into_iter().chain([NAME.into()]).find(|path| path.is_file());
    std::env::var_os("THRONG_PAGE").map(PathBuf::from).or(near).ok_or_else(|| {
        Error::new(format!(
            "{NAME} was not found. It comes with each release, and `scripts/web.sh` builds it. Put it beside the program \
             or in the current folder, or name it in THRONG_PAGE"
        ))
    })
}

/// At which a browser on this computer finds a file.
pub fn address_of(page: &Path) -> Result<String, Error> {
    let fail = |cause: String| Error::new(format!("{}: {cause}", page.display()));
    let whole = std::path::absolute(page).map_err(|error| fail(error.to_string()))?;
    let path = whole.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let escaped = percent_encoding::utf8_percent_encode(path.trim_start_matches('/'), NOT_IN_A_PATH);
    if whole.is_file() { Ok(format!("file:///{escaped}")) } else { Err(fail("there is no such file".into())) }
}

const NOT_IN_A_PATH: &percent_encoding::AsciiSet =
    &percent_encoding::NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_');

pub fn page_opening_on(link: &Link, page: &Path) -> Result<String, Error> {
    let (text, [start, end]) = (text_of(page)?, OPENS_ON);
    let parts = text.split_once(start).and_then(|(before, rest)| Some((before, rest.split_once(end)?.1)));
    let (before, after) = parts
        .ok_or_else(|| Error::new(format!("{}: it is not Throng's page; allowed: {NAME} or a copy", page.display())))?;
    Ok(format!("{before}{start}{}{end}{after}", link.fragment()))
}
