//! What is wrong with a file, and on which line.

use std::fmt::Display;

use crate::failure::Failure;

pub type Parsed<T> = Result<T, Fault>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub line: Option<usize>,
    pub cause: String,
}

impl Fault {
    pub fn at(line: usize, cause: impl Display) -> Self {
        Self {
            line: Some(line),
            cause: cause.to_string(),
        }
    }

    /// A fault of the file as a whole.
    pub fn new(cause: impl Display) -> Self {
        Self {
            line: None,
            cause: cause.to_string(),
        }
    }

    pub fn in_file(self, name: &str) -> Failure {
        Failure::Failed(match self.line {
            Some(line) => format!("{name}, line {line}: {}", self.cause),
            None => format!("{name}: {}", self.cause),
        })
    }
}

/// Quotes a piece of a file for a message: short, and with no control characters.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
