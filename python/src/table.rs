//! What the columns of a table in memory hold.

use evenhue_files::Roles;
use evenhue_files::hint::{Hint, Message};
use pyo3::prelude::*;

use crate::failure::{Failure, Result};
use crate::graph::Reading;
use crate::hints::spelled;

#[derive(IntoPyObject)]
pub struct Columns {
    ends: Vec<usize>,
    is_reversed: bool,
    weight: Option<usize>,
    weight_error: Option<String>,
    direction: Option<usize>,
    is_two_mode: bool,
    guesses: Vec<String>,
}

/// Judges a table by the text of some `rows`. Advice names each column by its entry in `spellings`.
#[pyfunction]
pub fn column_roles(
    headings: Vec<String>,
    spellings: Vec<String>,
    rows: Vec<Vec<String>>,
    reading: Reading,
) -> Result<Columns> {
    let spell = |message: &Message| message.spelled(&|hint| argument(hint, &spellings));
    let roles = Roles::of(Some(&headings), &rows, &reading.options()?)
        .map_err(|error| Failure::value(spell(&error.message())))?;
    Ok(Columns {
        ends: roles.ends.into(),
        is_reversed: roles.is_reversed,
        weight: roles.weight.clone().unwrap_or_default(),
        weight_error: roles.weight.err().map(|error| spell(&error.message())),
        direction: roles.direction,
        is_two_mode: roles.is_two_mode,
        guesses: roles.guesses.iter().map(spell).collect(),
    })
}

/// A hint gives columns by their numbers from 1, which may be other columns' labels in Python.
fn argument(hint: &Hint, spellings: &[String]) -> String {
    let label =
        |number: &str| Some(&**spellings.get(number.parse::<usize>().ok()?.checked_sub(1)?)?);
    let labels = (hint.value.as_deref())
        .and_then(|numbers| numbers.split(',').map(label).collect::<Option<Vec<_>>>());
    match (hint.option, labels.as_deref()) {
        ("columns", Some([first, second])) => format!("columns=({first}, {second})"),
        ("weight", Some([only])) => format!("weight={only}"),
        _ => spelled(&hint.clone().into()),
    }
}
