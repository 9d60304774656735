//! What a user describes: shapes, people, parameters and changes. Reading and writing it, and checking its values.

mod alarm;
mod atomic;
pub mod builtin;
mod change;
mod connector;
mod constants;
mod corridor;
mod delay;
mod fault;
mod item;
pub mod limits;
mod parameters;
pub mod path;
mod plan;
mod point;
mod problem;
pub mod read;
mod region;
mod setting;
mod shape;
mod storey;
mod syntax;
mod terms;
mod tour;
pub mod validate;
pub mod write;

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use alarm::{Alarm, StressContagion};
pub use change::Change;
pub use connector::{Connector, Escalator, Flight, Lift, Stair, State};
pub use constants::Constants;
pub use corridor::*;
pub use delay::Delay;
pub use item::{Item, usual_wall};
pub use parameters::*;
pub use plan::*;
pub use point::{Bounds, Point, point};
pub use problem::{Error, Problem, people, unknown_name};
pub use region::{Region, corners, is_outer};
pub use setting::entries;
pub use shape::Shape;
pub use storey::Storey;
use syntax::Node;
pub use terms::Term;
pub use tour::{Dial, Layer, Slide};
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
///
/// Serde takes it from one process to another with all that it remembers. To keep it, use [`Scenario::to_ron`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Scenario {
    #[serde(with = "as_ron")]
    pub(crate) content: Content,
    /// The file's name and text, to tell where a problem lies.
    file: String,
    text: Arc<str>,
    overridden: Vec<String>,
    states_max_density: bool,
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
    /// Reads a file in UTF-8, UTF-16 or Windows-1252.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::parse_named(&path.as_ref().display().to_string(), &read::text_of(path.as_ref())?)
    }

    /// Reads a file, or else the built-in scenario of that name, such as `rooms/one_door.ron`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let Some(name) = path.to_str().filter(|_| !path.exists()) else { return Self::open(path) };
        if builtin::paths().contains(&name) {
            return builtin::open(name);
        }
        Self::open(path).map_err(|error| {
            match builtin::paths().into_iter().find(|own| Path::new(own).file_stem() == path.file_stem()) {
                Some(own) => Error::new(format!("{error}; did you mean the built-in `{own}`?")),
                None => error,
            }
        })
    }

    /// The names of the built-in scenarios.
    pub fn built_in() -> Vec<&'static str> {
        builtin::paths()
    }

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
        let states_max_density = Node::parse(&text).is_some_and(|root| read::states_max_density(&root));
        Ok(Self { content, file: file.into(), text: text.into(), overridden: Vec::new(), states_max_density })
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
