//! What stands in for the disk in a browser. The page hands files in, and takes those that are written.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

/// Whether this is the build for a browser, which has no disk and only one thread.
pub const IS_WEB: bool = cfg!(target_family = "wasm");

/// The folder whose files the browser stores. Any other file that is written becomes a download.
pub const KEPT: &str = "kept";

thread_local! {
    static HANDED_IN: RefCell<BTreeMap<PathBuf, Vec<u8>>> = RefCell::default();
    static WRITTEN: RefCell<Vec<(PathBuf, Vec<u8>)>> = RefCell::default();
}

#[cfg(target_family = "wasm")]
pub fn hand_in(path: &Path, bytes: Vec<u8>) {
    HANDED_IN.with_borrow_mut(|files| files.insert(path.into(), bytes));
}

#[cfg(target_family = "wasm")]
pub fn take_written() -> Vec<(PathBuf, Vec<u8>)> {
    WRITTEN.take()
}

#[cfg(target_family = "wasm")]
pub fn kept() -> Vec<PathBuf> {
    HANDED_IN.with_borrow(|files| files.keys().filter(|path| path.starts_with(KEPT)).cloned().collect())
}

pub(super) fn start_of(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    let start = |bytes: &Vec<u8>| bytes.iter().take(most as usize).copied().collect();
    HANDED_IN
        .with_borrow(|files| files.get(path).map(start))
        .ok_or_else(|| io::Error::other("drop it on this page first"))
}

pub(super) fn write(path: &Path, bytes: &[u8]) {
    if path.starts_with(KEPT) {
        HANDED_IN.with_borrow_mut(|files| files.remove(path));
    }
    WRITTEN.with_borrow_mut(|files| files.push((path.into(), bytes.into())));
}
