//! What is wrong with a file, and on which line.

use crate::hint::Message;
use crate::message;
use std::fmt::{self, Display};
use std::io;

pub type Parsed<T> = Result<T, Error>;

/// Why a graph could not be read. The message names the file, the line, the cause and the way out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    file: Option<String>,
    pub(crate) line: Option<usize>,
    cause: Box<Message>,
    /// The cause, as the command spells it.
    spelled: String,
    io_kind: Option<io::ErrorKind>,
}

impl Error {
    /// The line at fault, from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The message without the file's name and the line.
    pub fn cause(&self) -> &str {
        &self.spelled
    }

    /// The whole message, with the options that it names as data.
    pub fn message(&self) -> Message {
        let place = match (&self.file, self.line) {
            (Some(file), Some(line)) => format!("{file}, line {line}: "),
            (Some(file), None) => format!("{file}: "),
            (None, Some(line)) => format!("line {line}: "),
            (None, None) => String::new(),
        };
        message![place, (*self.cause).clone()]
    }

    /// What the system reported, if the file could not be opened.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.io_kind
    }

    /// An error of the file as a whole.
    pub(crate) fn new(cause: impl Into<Message>) -> Self {
        let cause = Box::new(cause.into());
        Self {
            file: None,
            line: None,
            spelled: cause.to_string(),
            cause,
            io_kind: None,
        }
    }

    pub(crate) fn at(line: usize, cause: impl Into<Message>) -> Self {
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

    /// Adds to the end of the cause.
    pub(crate) fn and(self, more: impl Into<Message>) -> Self {
        let Self { cause, spelled, .. } = Self::new(self.cause.and(more));
        Self {
            cause,
            spelled,
            ..self
        }
    }

    /// Puts `place` before the cause, in place of the line.
    pub(crate) fn within(self, place: impl Into<Message>) -> Self {
        Self::new(message![place, *self.cause])
    }

    /// Records and arrays have rows where text has lines. The first is on the line after `headers`.
    pub(crate) fn at_row(self, headers: usize) -> Self {
        match self.line.map(|line| line.saturating_sub(headers)) {
            Some(0) => self.within(""),
            Some(row) => self.within(format!("row {row}: ")),
            None => self,
        }
    }

    /// Edges in memory have an index where those in a file have a line.
    pub(crate) fn at_edge_index(self) -> Self {
        match self.line {
            Some(index) => self.within(format!("the edge at index {index}: ")),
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
        self.message().fmt(formatter)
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
