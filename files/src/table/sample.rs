//! What a table's first rows say about its columns.

use super::rows::Row;
use crate::decimal::is_number;
use crate::error::{Error, Parsed};

/// How many rows are looked at.
pub const ROWS: usize = 1000;

/// The first two columns that hold anything.
pub fn first_two(rows: &[Row]) -> [usize; 2] {
    let first = |from: usize| {
        let filled = rows
            .iter()
            .filter_map(|row| (from..row.cells.len()).find(|&column| !row.cell(column).is_empty()));
        filled.min().unwrap_or(from)
    };
    let column = first(0);
    [column, first(column + 1)]
}

/// The columns that hold numbers in nine tenths of the later half of the rows.
pub fn numeric_columns(rows: &[Row]) -> Vec<usize> {
    let later = &rows[rows.len() / 2..];
    let numbers = |column| {
        later
            .iter()
            .filter(|row| is_number(row.cell(column)))
            .count()
    };
    let width = later.first().map_or(0, Row::width);
    (0..width)
        .filter(|&column| 10 * numbers(column) >= 9 * later.len())
        .collect()
}

/// Whether a column counts three or more rows, one by one.
pub fn counts_rows(rows: &[Row], column: usize) -> bool {
    let counts_from = |start: usize| {
        (rows.iter().zip(start..)).all(|(row, number)| row.cell(column).parse() == Ok(number))
    };
    rows.len() > 2 && (counts_from(0) || counts_from(1))
}

/// The first two columns of an adjacency list or matrix would pass for edges.
pub fn refuse_adjacency(rows: &[Row]) -> Parsed<()> {
    let [first, body @ ..] = rows else {
        return Ok(());
    };
    let opens_a_list = |row: &Row| row.cell(0).ends_with(':') || row.cell(0).contains(": ");
    if !body.is_empty() && rows.iter().all(opens_a_list) && !body[0].cell(1).contains(':') {
        return Err(Error::at(
            first.line,
            "this looks like an adjacency list; give an edge on each row, or pass --columns 1,2 if it has one",
        ));
    }
    let width = body.last().map_or(0, Row::width);
    let is_square =
        rows.len() == width || body.len() == width || (width > ROWS && rows.len() < width);
    let has_zero_diagonal = |shift: usize| {
        body.iter()
            .zip(shift..)
            .all(|(row, column)| matches!(row.cell(column), "0" | "0.0"))
    };
    if width > 2 && is_square && (has_zero_diagonal(0) || has_zero_diagonal(1)) {
        return Err(Error::at(
            first.line,
            "this looks like an adjacency matrix; give an edge on each row, or pass --columns 1,2 if it has one",
        ));
    }
    Ok(())
}
