//! Scenarios as tidy RON, and files that are written whole or not at all.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::Serialize;

use super::read::options;
use super::syntax::Node;

const WIDTH: usize = 118;

/// Fields that say nothing when they hold these values.
const UNREMARKABLE: [(&str, &str); 7] = [
    ("spreaders", "0.0"),
    ("start", "0.0"),
    ("wait", "0.0"),
    ("until", "0.0"),
    ("standing", "false"),
    ("open", "true"),
    ("description", "\"\""),
];

/// Lists that default to empty.
const OPTIONAL_LISTS: [&str; 14] = [
    "holes", "exits", "stops", "groups", "via", "crowds", "sources", "again", "lines", "areas", "events", "labels",
    "tour", "changes",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Defaults {
    Written,
    Omitted,
}

pub fn text(value: &impl Serialize, defaults: Defaults) -> String {
    // Our types hold nothing that RON cannot write.
    let compact = options().without_recursion_limit().to_string(value).unwrap_or_default();
    let Some(root) = Node::parse(&compact) else { return compact };
    lay_out(&root, 0, defaults) + "\n"
}

fn says_nothing(node: &Node) -> bool {
    node.key.is_some_and(|key| {
        let is_empty_list = node.children.is_empty() && OPTIONAL_LISTS.contains(&key);
        node.head == "None" || is_empty_list || UNREMARKABLE.contains(&(key, node.head))
    })
}

fn lay_out(node: &Node, indent: usize, defaults: Defaults) -> String {
    let label = node.key.map(|key| format!("{key}: ")).unwrap_or_default() + node.head;
    let Some([open, close]) = node.brackets else { return label };
    let shown = node.children.iter().filter(|child| defaults == Defaults::Written || !says_nothing(child));
    let parts: Vec<String> = shown.map(|child| lay_out(child, indent + 4, defaults)).collect();
    let flat = format!("{label}{open}{}{close}", parts.join(", "));
    // The top two levels get a line per entry, so that an edit is a one-line diff.
    let is_outer = indent == 0 || (indent == 4 && open == '[');
    if parts.is_empty() || (!is_outer && !flat.contains('\n') && indent + flat.len() <= WIDTH) {
        return flat;
    }
    let is_point = |child: &Node| child.key.is_none() && child.children.iter().all(|c| c.key.is_none());
    let packs = !is_outer && node.children.iter().all(is_point);
    let mut lines: Vec<String> = Vec::new();
    for part in parts {
        match lines.last_mut() {
            Some(line) if packs && line.len() + part.len() + 2 <= WIDTH => *line += &format!(" {part},"),
            _ => lines.push(format!("{:1$}{part},", "", indent + 4)),
        }
    }
    format!("{label}{open}\n{}\n{:indent$}{close}", lines.join("\n"), "")
}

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
    AtomicFile::holding(path, bytes)?.finish()
}
