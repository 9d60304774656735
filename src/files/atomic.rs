//! Files that are written whole or not at all.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The drafts of all unfinished `AtomicFile`s.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a program that is about to exit. No new draft is begun while the result is held.
pub fn discard_drafts() -> impl Sized {
    let drafts = drafts();
    drafts.iter().for_each(|draft| drop(std::fs::remove_file(draft)));
    drafts
}

/// A file that takes its name only once it is complete, so that no reader ever sees half of it.
pub struct AtomicFile {
    draft: tempfile::NamedTempFile,
    target: PathBuf,
}

impl AtomicFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        // Through a link, it is the file that is replaced and not the link.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let old = std::fs::metadata(&target).ok();
        // Renaming would replace even a pipe, a device or a file that its owner has protected.
        if old.as_ref().is_some_and(|old| !old.is_file() || old.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only, or not a plain file"));
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let open = |draft: &Path| std::fs::File::options().read(true).write(true).create_new(true).open(draft);
        let mut drafts = drafts();
        let draft = tempfile::Builder::new().prefix(".throng-").suffix(".partial").make_in(folder, open)?;
        drafts.retain(|draft| draft.exists());
        drafts.push(draft.path().to_owned());
        if let Some(old) = old {
            draft.as_file().set_permissions(old.permissions())?;
        }
        Ok(Self { draft, target })
    }

    pub fn holding(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        let draft = Self::create(path)?;
        draft.file().write_all(bytes)?;
        Ok(draft)
    }

    pub fn file(&self) -> &std::fs::File {
        self.draft.as_file()
    }

    pub fn draft_path(&self) -> &Path {
        self.draft.path()
    }

    pub fn finish(self) -> io::Result<()> {
        self.file().sync_all()?;
        self.draft.persist(&self.target).map(drop).map_err(|failure| failure.error)
    }
}

pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if super::memory::IS_WEB {
        super::memory::write(path, bytes);
        return Ok(());
    }
    AtomicFile::holding(path, bytes)?.finish()
}
