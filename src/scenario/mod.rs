//! What a user describes: shapes, people, parameters and changes. Reading and writing it, and checking its values.

pub mod builtin;
mod change;
mod corridor;
mod fault;
pub mod limits;
mod parameters;
mod plan;
mod point;
mod problem;
pub mod read;
mod region;
mod shape;
mod syntax;
mod tour;
pub mod validate;
pub mod write;

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use change::Change;
pub use corridor::*;
pub use parameters::*;
pub use plan::*;
pub use point::{Bounds, Point, point};
pub use problem::{Error, Problem, people, unknown_name};
pub use region::{Region, corners};
pub use shape::Shape;
use syntax::{Flaw, Node};
pub use tour::{Layer, Slide};
use write::Defaults;

/// The file format's version. There is one so far.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "f64", into = "u32")]
pub struct Version;

impl TryFrom<f64> for Version {
    type Error = String;
    fn try_from(number: f64) -> Result<Self, String> {
        match number {
            1.0 => Ok(Self),
            2.0.. => Err(format!("version {number} needs a newer Throng; this one reads version 1")),
            _ => Err(format!("there is no version {number}; allowed: 1")),
        }
    }
}

impl From<Version> for u32 {
    fn from(_: Version) -> Self {
        1
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[expect(clippy::large_enum_variant, reason = "there are only ever a few, and nearly all are plans")]
pub enum Content {
    Plan(Plan),
    Corridor(Corridor),
}

impl Content {
    pub fn problems(&self) -> Vec<Problem> {
        match self {
            Self::Plan(plan) => validate::plan(plan),
            Self::Corridor(corridor) => validate::corridor(corridor),
        }
    }

    pub fn duration(&self) -> f64 {
        match self {
            Self::Plan(Plan { duration, .. }) | Self::Corridor(Corridor { duration, .. }) => *duration,
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Plan(Plan { name, .. }) | Self::Corridor(Corridor { name, .. }) => name,
        }
    }
}

/// A `Plan` or a `Corridor`, as read from a scenario file. Its values are checked when a run is made of it.
#[derive(Clone, Debug)]
pub struct Scenario {
    pub(crate) content: Content,
    /// The file's name and text, to tell where a problem lies.
    file: String,
    text: Arc<str>,
    overridden: Vec<String>,
}

impl Scenario {
    /// Reads a file in UTF-8, UTF-16 or Windows-1252.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::parse_named(&path.as_ref().display().to_string(), &read::text_of(path.as_ref())?)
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
        Ok(Self { content, file: file.into(), text: text.into(), overridden: Vec::new() })
    }

    /// Sets the value at a dotted key, such as `model.stress` or `groups.0.crowds.0.people`, from RON text.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let refuse = |cause: String| Error::new(format!("{}: --set {key}={value:.80}: {cause}", self.file));
        let mut text = self.to_ron();
        let root = Node::parse(&text).ok_or_else(|| refuse("the scenario is nested too deeply".into()))?;
        let span = match root.follow(key) {
            (node, None) => node.span.clone(),
            (node, Some(step)) if node.children.iter().any(|child| child.key.is_some()) => {
                return Err(refuse(problem::unknown_name("key", step, node.children.iter().filter_map(|c| c.key))));
            }
            (node, Some(step)) if node.brackets.is_none() => {
                return Err(refuse(format!("`{:.80}` is one value, and has no part `{step}`", node.head)));
            }
            (node, Some(step))
                if step.parse::<usize>().is_err() && node.children.iter().any(|c| c.name().is_some()) =>
            {
                return Err(refuse(unknown_name("entry", step, node.children.iter().filter_map(Node::name))));
            }
            (node, Some(step)) => {
                return Err(refuse(format!("no entry `{step}` among the {}, counted from 0", node.children.len())));
            }
        };
        // A shell strips the quotes from a text.
        let is_bare_text = text[span.clone()].starts_with('"') && !value.starts_with('"');
        let value = if is_bare_text { format!("{value:?}") } else { value.trim().to_owned() };
        let fault = match Node::read(&value) {
            Ok(node) if node.span == (0..value.len()) => None,
            Ok(node) if value[node.span.end..].starts_with(',') => Some("a number takes a decimal point, not a comma"),
            Err(Flaw::TooDeep) => Some("the brackets are nested too deeply"),
            _ => Some("write one RON value, such as 0.8, Shortest or (1, 2)"),
        };
        if let Some(fault) = fault {
            return Err(refuse(fault.into()));
        }
        text.replace_range(span, &value);
        self.content = read::content(&text).map_err(|fault| refuse(fault.cause))?;
        self.overridden.push(key.into());
        Ok(())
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
            let was_set = self.overridden.iter().any(|key| problem.key.starts_with(key.as_str()));
            match root.as_ref().map(|root| (root, root.follow(&problem.key).0)) {
                _ if was_set => format!("{}: --set {problem}", self.file),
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
        if messages.is_empty() { Ok(()) } else { Err(Error { messages }) }
    }
}

/// The entries of a RON list, each as its text.
pub fn entries(list: &str) -> Option<Vec<&str>> {
    let root = Node::parse(list).filter(|root| root.brackets == Some(['[', ']']) && root.span == (0..list.len()))?;
    Some(root.children.iter().map(|entry| &list[entry.span.clone()]).collect())
}
