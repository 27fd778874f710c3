//! Words, sizes and wide integers, to and from Python.

use std::fmt::Display;
use std::str::FromStr;

use evenhue_files::{Bytes, quoted};
use evenhue_graph::Count;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};

use crate::failure::{Failure, Result};

/// A count, which Python receives as an `int`.
#[derive(Clone, Copy)]
pub struct Whole(pub Count);

impl<'py> IntoPyObject<'py> for Whole {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self.0.to_u128().and_then(|count| u64::try_from(count).ok()) {
            Some(count) => Ok(count.into_pyobject(py)?.into_any()),
            None => py.get_type::<PyInt>().call1((self.0.to_string(),)),
        }
    }
}

/// The `int` with these little-endian bytes.
pub fn integer<'py>(py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyAny>> {
    (py.get_type::<PyInt>()).call_method1("from_bytes", (PyBytes::new(py, bytes), "little"))
}

/// The choice that `word`, the value of the argument `name`, stands for.
pub fn choose<T: Copy>(name: &str, word: Option<&str>, choices: &[(&str, T)]) -> Result<Option<T>> {
    let Some(word) = word else { return Ok(None) };
    match choices.iter().find(|choice| choice.0 == word) {
        Some(choice) => Ok(Some(choice.1)),
        None => {
            let words: Vec<_> = choices.iter().map(|choice| choice.0).collect();
            let (word, words) = (quoted(word), words.join(", "));
            Err(Failure::value(format!(
                "{name} cannot be {word}; choose one of {words}"
            )))
        }
    }
}

/// Parses `text`, the value of the argument `name`.
pub fn parse<T: FromStr<Err: Display>>(name: &str, text: Option<&str>) -> Result<Option<T>> {
    let parse = |text: &str| {
        let refuse = |error| Failure::value(format!("{name} cannot be {}: {error}", quoted(text)));
        text.parse().map_err(refuse)
    };
    text.map(parse).transpose()
}

/// A buffer, or an error in place of an abort.
pub fn zeroed<T: Clone + Default>(length: usize) -> Result<Vec<T>> {
    let bytes = Bytes((length as u64).saturating_mul(size_of::<T>() as u64));
    let mut buffer = Vec::new();
    if length > 0 && (bytes > Bytes::default_limit() || buffer.try_reserve_exact(length).is_err()) {
        return Err(Failure::memory(format!(
            "this needs {bytes} of memory, more than is free; try a smaller family"
        )));
    }
    buffer.resize(length, T::default());
    Ok(buffer)
}
