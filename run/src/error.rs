//! Why a run was refused or stopped.

use std::fmt::{self, Display};

/// The result of any call in this crate.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a run was refused or stopped. The message names the cause, the value and the way out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What a front end needs to choose an exit status or an exception.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The request makes no sense.
    Usage,
    /// The work does not fit the memory limit.
    Memory,
    /// The observer asked the run to stop.
    Interrupted,
    /// A bad file, or other work that cannot be done.
    Failed,
}

impl Error {
    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        let message = message.to_string();
        Self { kind, message }
    }

    pub(crate) fn usage(message: impl Display) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub(crate) fn failed(message: impl Display) -> Self {
        Self::new(ErrorKind::Failed, message)
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<evenhue_files::Error> for Error {
    fn from(error: evenhue_files::Error) -> Self {
        Self::failed(error)
    }
}

impl From<evenhue_graph::Error> for Error {
    fn from(error: evenhue_graph::Error) -> Self {
        use evenhue_graph::Error as Cause;
        match error {
            Cause::CensusSize { .. }
            | Cause::Colors { .. }
            | Cause::Confidence { .. }
            | Cause::Family(evenhue::Error::Epsilon { .. })
            | Cause::MethodGuarantee { .. }
            | Cause::TooFewColorings { .. }
            | Cause::Unsupported(_) => Self::usage(error),
            Cause::MemoryLimit { .. }
            | Cause::SampleTooLarge { .. }
            | Cause::TablesTooLarge { .. } => Self::new(ErrorKind::Memory, error),
            Cause::Interrupted => Self::new(ErrorKind::Interrupted, error),
            Cause::Family(evenhue::Error::NothingWalkable { k, .. }) => Self::failed(format!(
                "no proven family for k = {k} is small enough to walk; try --guarantee universal or --guarantee sampled"
            )),
            _ => Self::failed(error),
        }
    }
}
