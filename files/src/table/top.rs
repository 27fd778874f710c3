//! Tells a table's titles and header from its first edges.
//!
//! Three things show a header: headings that are known, words above columns of numbers, and
//! names that never come up again. A row whose names do come up again is an edge.

use super::headings;
use super::rows::{Row, Rows};
use super::sample::{first_two, numeric_columns};
use crate::decimal::is_number;
use crate::error::quoted;
use crate::options::ReadOptions;

/// A header is among this many first rows.
const MOST_ROWS: usize = 30;

pub struct Top {
    pub titles: usize,
    pub has_header: bool,
}

/// `sample` is the first of `rows`, and is not empty.
pub fn find(sample: &[Row], rows: &Rows, options: &ReadOptions, notes: &mut Vec<String>) -> Top {
    let top = |titles, has_header| Top { titles, has_header };
    if options.header == Some(false) {
        return top(0, false);
    }
    let ends = first_two(&sample[sample.len() / 2..]);
    let recurs = |index: usize, columns| {
        sample
            .iter()
            .any(|other| shares_an_end(&sample[index], other, columns))
    };
    let is_wide = |index: usize| sample[index].filled().count() > 1;
    let is_surely_data = |&index: &usize| {
        sample[index].filled().all(is_number) || (is_wide(index) && recurs(index, ends))
    };
    let sure_edge = (0..sample.len().min(MOST_ROWS)).find(is_surely_data);
    let candidates = 0..sure_edge.map_or(sample.len().min(MOST_ROWS), |index| index + 1);

    let asked = options
        .columns
        .iter()
        .flatten()
        .chain(&options.weight)
        .find(|name| name.parse::<usize>().is_err());
    let by_headings = candidates.clone().find(|&index| match asked {
        Some(name) => headings::named(&sample[index], name).is_some(),
        None => headings::ends(&sample[index], &sample[index + 1..])
            .is_some_and(|ends| !recurs(index, ends)),
    });
    if let Some(titles) = by_headings {
        return top(titles, true);
    }

    let numeric = numeric_columns(sample);
    let fits = |&index: &usize| {
        is_wide(index)
            && numeric
                .iter()
                .all(|&column| is_number(sample[index].cell(column)))
    };
    let first = candidates.clone().find(fits).or(sure_edge).unwrap_or(0);
    if let Some(above) = first.checked_sub(1).filter(|&above| is_wide(above)) {
        let is_words = !ends
            .iter()
            .any(|&column| is_number(sample[above].cell(column)));
        return top(above, is_words || options.header == Some(true));
    }
    if options.header == Some(true) || asked.is_some() {
        return top(first, true);
    }
    let row = &sample[first];
    if row.filled().any(is_number)
        || (first + 1 == sample.len() && !rows.is_delimited())
        || recurs_anywhere(row, rows, ends)
    {
        return top(first, false);
    }

    // Nothing settles it. At stake is one edge that touches no other.
    let is_header =
        rows.is_delimited() && (first + 1..sample.len()).any(|index| recurs(index, ends));
    let (reading, option) = if is_header {
        ("a header", "--no-header makes it an edge")
    } else {
        ("an edge", "--header makes it a header")
    };
    notes.push(format!(
        "{} and {} are only on line {}, which is read as {reading}; {option}",
        quoted(row.cell(ends[0])),
        quoted(row.cell(ends[1])),
        row.line
    ));
    top(first, is_header)
}

/// A repeat of the whole row does not count: files that were joined repeat their header.
fn shares_an_end(row: &Row, other: &Row, columns: [usize; 2]) -> bool {
    let shares = |&column: &usize| {
        !row.cell(column).is_empty() && columns.iter().any(|&at| other.cell(at) == row.cell(column))
    };
    columns.iter().any(shares) && other.cells != row.cells
}

fn recurs_anywhere(row: &Row, rows: &Rows, columns: [usize; 2]) -> bool {
    let (mut rows, mut other) = (rows.clone(), Row::default());
    while rows.read(&mut other).unwrap_or(false) {
        if shares_an_end(row, &other, columns) {
            return true;
        }
    }
    false
}
