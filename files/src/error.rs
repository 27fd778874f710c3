//! What is wrong with a file, and on which line.

use std::fmt::{self, Display};
use std::io;

pub type Parsed<T> = Result<T, Error>;

/// Why a graph could not be read. The message names the file, the line, the cause and the way out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    file: Option<String>,
    pub(crate) line: Option<usize>,
    pub(crate) cause: String,
    io_kind: Option<io::ErrorKind>,
}

impl Error {
    /// The line at fault, from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The message without the file's name and the line.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// What the system reported, if the file could not be opened.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.io_kind
    }

    /// An error of the file as a whole.
    pub(crate) fn new(cause: impl Display) -> Self {
        Self {
            file: None,
            line: None,
            cause: cause.to_string(),
            io_kind: None,
        }
    }

    pub(crate) fn at(line: usize, cause: impl Display) -> Self {
        Self {
            line: Some(line),
            ..Self::new(cause)
        }
    }

    pub(crate) fn cannot_open(error: io::Error) -> Self {
        Self {
            io_kind: Some(error.kind()),
            ..Self::new(format!("cannot open the file: {error}"))
        }
    }

    /// Edges in memory have an index where those in a file have a line.
    pub(crate) fn at_edge_index(self) -> Self {
        match self.line {
            Some(index) => Self::new(format!("the edge at index {index}: {}", self.cause)),
            None => self,
        }
    }

    pub(crate) fn in_file(self, name: String) -> Self {
        Self {
            file: Some(name),
            ..self
        }
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(formatter, "{file}, line {line}: ")?,
            (Some(file), None) => write!(formatter, "{file}: ")?,
            (None, Some(line)) => write!(formatter, "line {line}: ")?,
            (None, None) => {}
        }
        formatter.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}

/// Quotes a name or a piece of a file for a message: short, and with no control characters.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// Quotes the first dozen of `names`, with commas between them.
pub fn quoted_list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let list = names
        .by_ref()
        .take(12)
        .map(quoted)
        .collect::<Vec<_>>()
        .join(", ");
    if names.next().is_some() {
        list + ", ..."
    } else {
        list
    }
}
