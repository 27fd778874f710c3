//! Why a run was refused or stopped.

use std::fmt::{self, Display};

use evenhue_files::hint::{Hint, Message};
use evenhue_files::{Bytes, message};

/// The result of any call in this crate.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a run was refused or stopped. The message names the cause, the value and the way out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: Message,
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

    /// Its words, with the options that they name as data.
    pub fn message(&self) -> &Message {
        &self.message
    }

    /// That `work` needs more than the `limit`, for the whole process. `other_ways` follows.
    pub(crate) fn memory(work: &str, needed: u64, limit: Bytes, other_ways: Message) -> Self {
        let enough = Hint::set("memory", format_args!("{}M", needed.div_ceil(1 << 20)));
        let cause = format!(
            "{work} needs {} of memory, and the limit is {limit}",
            Bytes(needed)
        );
        Self::new(
            ErrorKind::Memory,
            message![cause, "; pass ", enough, other_ways],
        )
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<Message>) -> Self {
        let message = message.into();
        Self { kind, message }
    }

    pub(crate) fn usage(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub(crate) fn failed(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Failed, message)
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.message.fmt(formatter)
    }
}

impl std::error::Error for Error {}

impl From<evenhue_files::Error> for Error {
    fn from(error: evenhue_files::Error) -> Self {
        Self::failed(error.message())
    }
}

impl From<evenhue_graph::Error> for Error {
    fn from(error: evenhue_graph::Error) -> Self {
        use evenhue_graph::Error as Cause;
        let kind = match error {
            Cause::CensusSize { .. }
            | Cause::Colors { .. }
            | Cause::Confidence { .. }
            | Cause::Family(evenhue::Error::Epsilon { .. })
            | Cause::MethodGuarantee { .. }
            | Cause::TooFewColorings { .. }
            | Cause::Unsupported(_) => ErrorKind::Usage,
            Cause::MemoryLimit { .. }
            | Cause::OutOfMemory { .. }
            | Cause::SampleTooLarge { .. }
            | Cause::TablesTooLarge { .. } => ErrorKind::Memory,
            Cause::Interrupted => ErrorKind::Interrupted,
            _ => ErrorKind::Failed,
        };
        let [universal, sampled] =
            ["universal", "sampled"].map(|word| Hint::set("guarantee", word));
        let too_large = |k| format!("no proven family for k = {k} is small enough to walk; try ");
        let message = match error {
            Cause::Family(evenhue::Error::NothingWalkable { k, .. }) => {
                message![too_large(k as usize), universal, " or ", sampled]
            }
            Cause::NoProvenFamily { vertices } => message![too_large(vertices), universal],
            _ => error.to_string().into(),
        };
        Self::new(kind, message)
    }
}
