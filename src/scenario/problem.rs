//! What is wrong with a scenario, and where.

use std::fmt;

use super::{Change, Point};

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// An error cannot run as written; a warning can.
    pub is_error: bool,
    /// Whether it is the machine that falls short, and not the scenario.
    pub is_shortage: bool,
    /// The dotted key of the value at fault, as `--set` takes it. Empty for the scenario as a whole.
    pub key: String,
    pub message: String,
    /// Places on the plan to mark.
    pub marks: Vec<Point>,
    /// The storey that they are on, by its number.
    pub storey: usize,
    /// A change that would put it right.
    pub mend: Option<Box<Change>>,
}

impl Problem {
    pub fn error(key: impl Into<String>, message: impl Into<String>) -> Self {
        Self {
            is_error: true,
            is_shortage: false,
            key: key.into(),
            message: message.into(),
            marks: Vec::new(),
            storey: 0,
            mend: None,
        }
    }

    pub fn warning(key: impl Into<String>, message: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(key, message) }
    }

    pub fn on(self, storey: usize) -> Self {
        Self { storey, ..self }
    }

    pub fn at(mut self, mark: Point) -> Self {
        self.marks.push(mark);
        self
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.key.is_empty() { f.write_str(&self.message) } else { write!(f, "{}: {}", self.key, self.message) }
    }
}

/// Input that cannot be used. It prints one line per problem, naming the file, the place and the cause.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", messages.join("\n"))]
pub struct Error {
    pub(crate) messages: Vec<String>,
    /// Whether it is the machine that falls short, and not the input.
    pub(crate) is_shortage: bool,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { messages: vec![message.into()], is_shortage: false }
    }
}
