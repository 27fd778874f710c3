//! Why a command stops early, and the exit status that says so.

use std::fmt::Display;
use std::process::ExitCode;

use crate::output;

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

    #[allow(dead_code)]
    pub fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    /// Prints the message and gives the exit status.
    pub fn report(self) -> ExitCode {
        let (message, status) = match self {
            Self::Failed(message) => (message, 1),
            Self::Usage(message) => (message, 2),
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        output::notice(format_args!("error: {message}"));
        ExitCode::from(status)
    }
}
