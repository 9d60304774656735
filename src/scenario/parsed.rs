//! A scenario together with the text that it was read from.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::syntax::Node;
use super::usual::yes;
use super::write::{self, Defaults};
use super::{Content, Error, Problem, read};

/// A `Plan` or a `Corridor`, as read from a scenario file. Its values are checked when a run is made of it.
///
/// Serde takes it from one process to another with all that it remembers. To keep it, use [`Scenario::to_ron`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Scenario {
    #[serde(with = "as_ron")]
    pub(crate) content: Content,
    /// The file's name and text, to tell where a problem lies.
    pub(super) file: String,
    text: Arc<str>,
    pub(super) overridden: Vec<String>,
    /// The table that its flights were taken from, if not from its own text.
    #[serde(default)]
    pub(crate) schedule_file: Option<String>,
    pub(crate) states_max_density: bool,
    #[serde(default = "yes")]
    pub(super) states_duration: bool,
}

mod as_ron {
    use serde::{Deserialize, Deserializer, Serializer, de};

    use super::{Content, Defaults, read, write};

    pub fn serialize<S: Serializer>(content: &Content, writer: S) -> Result<S::Ok, S::Error> {
        writer.serialize_str(&write::text(content, Defaults::Written))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(reader: D) -> Result<Content, D::Error> {
        read::content(&String::deserialize(reader)?).map_err(|fault| de::Error::custom(fault.cause))
    }
}

impl Scenario {
    /// The name that it gives itself, which may be empty.
    pub fn name(&self) -> &str {
        self.content.name()
    }

    /// Reads a scenario's RON text.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::parse_named("scenario", text)
    }

    pub(crate) fn parse_named(file: &str, text: &str) -> Result<Self, Error> {
        let text = read::tidied(text);
        let content = read::content(&text).map_err(|fault| {
            Error::new(format!("{file}:{}:{}: {}", fault.line, fault.column, Problem::error(fault.key, fault.cause)))
        })?;
        let stated = Node::parse(&text).map(|root| read::Stated::in_text(&root)).unwrap_or_default();
        let (states_max_density, states_duration) = (stated.max_density, stated.duration);
        Ok(Self {
            content,
            file: file.into(),
            text: text.into(),
            overridden: Vec::new(),
            schedule_file: None,
            states_max_density,
            states_duration,
        })
    }

    /// The scenario as RON, with every default written out.
    pub fn to_ron(&self) -> String {
        write::text(&self.content, Defaults::Written)
    }

    /// Each problem in a line that starts with the file and, where it has one, the line.
    pub(crate) fn locate<'a>(&self, problems: impl IntoIterator<Item = &'a Problem>) -> Vec<String> {
        let mut problems = problems.into_iter().take(100).peekable();
        let root = problems.peek().and_then(|_| Node::parse(&self.text));
        let line_ends: Vec<usize> = self.text.match_indices('\n').map(|(at, _)| at).collect();
        let describe = |problem: &Problem| {
            let was_set = self.overridden.iter().any(|key| format!("{}.", problem.key).starts_with(&format!("{key}.")));
            match root.as_ref().map(|root| (root, root.follow(&problem.key).0)) {
                _ if was_set => format!("{}: --set {problem}", self.file),
                _ if let Some(file) =
                    self.schedule_file.as_ref().filter(|_| problem.key.starts_with("schedule.flights")) =>
                {
                    format!("{file}: {problem}")
                }
                Some((root, node)) if node.span != root.span => {
                    format!("{}:{}: {problem}", self.file, line_ends.partition_point(|end| *end < node.span.start) + 1)
                }
                _ => format!("{}: {problem}", self.file),
            }
        };
        problems.map(describe).collect()
    }

    /// Fails with the errors among the problems, if there are any.
    pub(crate) fn refuse(&self, problems: &[Problem]) -> Result<(), Error> {
        let messages = self.locate(problems.iter().filter(|problem| problem.is_error));
        let is_shortage = problems.iter().any(|problem| problem.is_shortage);
        if messages.is_empty() { Ok(()) } else { Err(Error { messages, is_shortage }) }
    }
}
