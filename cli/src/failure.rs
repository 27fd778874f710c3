//! Why a command stops early, and the exit status that says so.

use std::fmt::{self, Display};

use evenhue_run::ErrorKind;

pub type Result<T> = std::result::Result<T, Failure>;

/// A message names the cause, the value and the way out.
#[derive(Debug, PartialEq, Eq)]
pub enum Failure {
    /// A bad file, a claim that does not hold, or work that cannot be done: exit status 1.
    Failed(String),
    /// Arguments that make no sense: exit status 2.
    Usage(String),
    /// Nobody reads the output any more. That is no fault: exit status 0, and no message.
    ClosedPipe,
}

impl Failure {
    pub fn failed(message: impl Display) -> Self {
        Self::Failed(message.to_string())
    }

    pub fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Failed(message) | Self::Usage(message) => formatter.write_str(message),
            Self::ClosedPipe => formatter.write_str("the output is closed"),
        }
    }
}

impl From<evenhue_files::Error> for Failure {
    fn from(error: evenhue_files::Error) -> Self {
        Self::failed(error)
    }
}

impl From<evenhue_graph::Error> for Failure {
    fn from(error: evenhue_graph::Error) -> Self {
        evenhue_run::Error::from(error).into()
    }
}

impl From<evenhue_run::Error> for Failure {
    fn from(error: evenhue_run::Error) -> Self {
        match error.kind() {
            ErrorKind::Usage => Self::usage(error),
            _ => Self::failed(error),
        }
    }
}
