//! A table on its side, as PyTorch Geometric's `edge_index` is: a row of tails, a row of heads, and
//! perhaps a row of weights. Each row may start with a heading.

use std::collections::HashSet;

use super::table;
use crate::decimal::{Decimal, is_number};
use crate::error::{Error, Parsed};
use crate::input::{Fields, Fit, Input, Origin, Reader, SAMPLE};
use crate::listing::{Listing, Way};
use crate::options::Format;
use crate::syntax::rows::Row;

pub const READER: Reader = Reader {
    format: Format::new("edge index", &["edge-index", "transposed"]),
    fit,
    read,
    fields: Fields::Fixed,
};

/// Below this, rows of names, or three rows, are more likely edges with a few properties.
const LONG: usize = 8;

fn fit(input: &Input) -> Option<Fit> {
    let (rows, first) = without_names(input.sample().ok()?);
    let ([tails, heads] | [tails, heads, _]) = rows else {
        return None;
    };
    let width = tails.width();
    let fewest = if input.origin == Origin::Cells { 4 } else { 5 };
    if width < fewest || rows.iter().any(|row| row.width() != width) {
        return None;
    }
    let columns = first..width.min(SAMPLE);
    let cells = || {
        columns
            .clone()
            .flat_map(|column| [tails.cell(column), heads.cell(column)])
    };
    let numbers: Option<Vec<i64>> = cells()
        .map(|cell| Decimal::parse(cell)?.scaled(0))
        .collect();
    let are_ends = match numbers {
        _ if first == 1 && has_headings(rows) => true,
        Some(_) if width >= LONG => true,
        Some(numbers) => rows.len() == 2 && numbers.iter().all(|&it| it <= 2 * width as i64),
        None => {
            let names: HashSet<_> = cells().collect();
            width >= LONG && 2 * names.len() <= 3 * columns.len() && !cells().any(is_number)
        }
    };
    let loops = columns
        .clone()
        .filter(|&it| tails.cell(it) == heads.cell(it))
        .count();
    let is_binary = cells().all(|cell| ["0", "1"].contains(&cell));
    (are_ends && 2 * loops < columns.len() && !is_binary && input.options.header != Some(true))
        .then(|| Fit::likely("it has one long row of tails above one of heads"))
}

/// The rows of edges, and their first column. pandas numbers the columns, and may number the rows.
fn without_names<'r, 'a>(rows: &'r [Row<'a>]) -> (&'r [Row<'a>], usize) {
    match rows {
        [first, rest @ ..] if (2..=3).contains(&rest.len()) && table::is_numbered(first) => {
            (rest, usize::from(first.cell(0).is_empty()))
        }
        _ => (rows, usize::from(rows.len() <= 3 && has_headings(rows))),
    }
}

fn has_headings(rows: &[Row]) -> bool {
    let mut header = Row::default();
    header
        .cells
        .extend(rows.iter().map(|row| row.cell(0).into()));
    let mut others = rows.iter().flat_map(|row| row.cells.iter().skip(1));
    table::names_ends(&header) && !others.any(|cell| header.cells.contains(cell))
}

fn read(input: &Input) -> Parsed<Listing> {
    let (mut source, mut row, mut rows) = (input.rows(), Row::default(), Vec::new());
    while rows.len() < 5 && source.read(&mut row)? {
        rows.push(std::mem::take(&mut row));
    }
    let (rows, first) = without_names(&rows);
    let ([tails, heads] | [tails, heads, _]) = rows else {
        return Err(Error::new(
            "expected a row of tails, a row of heads, and perhaps one of weights",
        ));
    };
    if let Some(row) = rows.iter().find(|row| row.width() != tails.width()) {
        let (own, first) = (row.width(), tails.width());
        let cause =
            format!("the row has {own} cells and the first has {first}; it may be cut short");
        return Err(Error::at(row.line, cause));
    }
    let (mut listing, mut numbering) = (input.listing(), input.numbering());
    for column in first..tails.width() {
        let mut vertex = |row: &Row| numbering.vertex(row.cell(column), row.line);
        let ends = [vertex(tails)?, vertex(heads)?];
        let weight = rows.get(2).map(|row| row.cell(column));
        listing.add(ends, Way::Unstated, weight, rows[rows.len() - 1].line)?;
    }
    listing.note_transposed();
    listing.weight_source = Some("the third row".into());
    numbering.finish(&mut listing)?;
    Ok(listing)
}
