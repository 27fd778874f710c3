//! The crates' errors as Python's exceptions, with the options that they name spelled for Python.

use std::fmt::Display;
use std::io;

use evenhue_run::ErrorKind;
use pyo3::PyErr;
use pyo3::exceptions::{PyIndexError, PyMemoryError, PyValueError};

use crate::hints::spelled;

pub type Result<T> = std::result::Result<T, Failure>;

/// An exception that is yet to be raised. Making one does not touch the interpreter.
pub struct Failure(PyErr);

impl Failure {
    pub fn value(message: impl Display) -> Self {
        Self(PyValueError::new_err(message.to_string()))
    }

    pub fn memory(message: impl Display) -> Self {
        Self(PyMemoryError::new_err(message.to_string()))
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<evenhue::Error> for Failure {
    fn from(error: evenhue::Error) -> Self {
        use evenhue::Error as Cause;
        match error {
            Cause::Member { .. } | Cause::WideMember { .. } | Cause::Element { .. } => {
                Self(PyIndexError::new_err(error.to_string()))
            }
            Cause::NothingWalkable {
                universal_size: Some(_),
                ..
            } => Self::value(format!("{error}; try guarantee=\"universal\"")),
            _ => Self::value(error),
        }
    }
}

impl From<evenhue_files::Error> for Failure {
    fn from(error: evenhue_files::Error) -> Self {
        let message = spelled(&error.message());
        match error.io_kind() {
            Some(kind) => Self(io::Error::new(kind, message).into()),
            None => Self::value(message),
        }
    }
}

impl From<evenhue_run::Error> for Failure {
    fn from(error: evenhue_run::Error) -> Self {
        match error.kind() {
            ErrorKind::Memory => Self::memory(spelled(error.message())),
            _ => Self::value(spelled(error.message())),
        }
    }
}
