//! Tells a matrix from a list of edges with as many columns.

use std::collections::HashSet;

use super::frame::{Entry, Frame, are_distinct, has_rows};
use crate::decimal::is_number;
use crate::input::{Fit, Input};
use crate::room;
use crate::syntax::rows::Row;

/// How many rows of entries are judged.
const MOST_ROWS: usize = 100;

pub fn fit(input: &Input) -> Option<Fit> {
    let sample = input
        .sample()
        .ok()
        .filter(|_| input.options.columns.is_none())?;
    sample.last().filter(|row| row.cells.len() > 2)?;
    let frame = Frame::new(sample, input).filter(|frame| frame.columns > 2)?;
    let body = &sample[frame.skipped..];
    let row_names = || body.iter().map(|row| row.cell(frame.groups));
    let names_rows_once = frame.has_row_names && body.len() > 1 && are_distinct(row_names());
    let has_words = names_rows_once && !is_number(body[0].cell(frame.groups));
    let has_both_names = names_rows_once && frame.header.is_some();
    room::ensure(128 * frame.header.as_ref().map_or(0, Vec::len)).ok()?;
    let headings: HashSet<_> = frame
        .header
        .iter()
        .flatten()
        .map(|heading| heading.to_lowercase())
        .collect();
    let repeats_names =
        has_both_names && row_names().all(|name| headings.contains(&name.to_lowercase()));
    let named = Some(Fit::marked(
        "the names of its rows are those of its columns",
    ));
    let Some(entries) = Entries::new(body, &frame) else {
        // Reading it will name the cell that is no number.
        return named.filter(|_| {
            repeats_names && sample[frame.skipped - 1].cell(0).is_empty() && body.len() > 3
        });
    };
    // Three rows of three numbered columns may be a small table that pandas wrote.
    if repeats_names && (has_words || body.len() > 3 || entries.are_adjacency()) {
        return named;
    } else if has_both_names
        && (entries.are_binary()
            || (has_words && entries.are_sparse())
            || entries.open_with_zeros())
    {
        return Some(Fit::marked(
            "its entries join the names beside its rows to those above its columns",
        ));
    }
    let is_square = has_rows(input, sample, frame.skipped + frame.columns);
    if is_square && entries.are_adjacency() {
        return Some(Fit::marked(
            "its numbers form a square with the pattern of an adjacency matrix",
        ));
    } else if entries.are_binary() && body.len() > 2 && (names_rows_once || !frame.has_row_names) {
        return Some(Fit::likely("all its entries are 0 or 1"));
    }
    let is_wide = frame.columns > 4;
    let is_poor_list =
        frame.has_row_names || frame.columns > 8 || (body.len() > 3 && entries.are_poor_ends());
    let is_cut =
        is_wide && (3..frame.columns).contains(&body.len()) && entries.have_empty_diagonal();
    let has_blank_corner = has_both_names && sample[frame.skipped - 1].cell(0).is_empty();
    let is_two_mode = (has_blank_corner && has_words)
        || (is_wide && frame.header.is_none() && entries.are_sparse() && entries.are_poor_ends());
    ((is_square && is_poor_list) || is_cut || is_two_mode)
        .then(|| Fit::possible("its numbers could be the entries of a matrix"))
}

/// The first rows, of which there are at least two.
struct Entries(Vec<Vec<Entry>>);

impl Entries {
    fn new(body: &[Row], frame: &Frame) -> Option<Self> {
        let parse_row = |row: &Row| {
            let is_even = row.width() <= frame.columns + frame.offset()
                && (row.cells.len() >= frame.columns || frame.header.is_some());
            is_even.then(|| {
                (0..frame.columns.min(20 * MOST_ROWS))
                    .map(|column| Entry::parse(frame.cell(row, column)))
                    .collect()
            })?
        };
        room::ensure(
            body.len().min(MOST_ROWS) * frame.columns.min(20 * MOST_ROWS) * 2 * size_of::<Entry>(),
        )
        .ok()?;
        let rows: Vec<Vec<Entry>> = body
            .iter()
            .take(MOST_ROWS)
            .map(parse_row)
            .collect::<Option<_>>()?;
        (rows.len() > 1).then_some(Self(rows))
    }

    fn all(&self) -> impl Iterator<Item = Entry> {
        self.0.iter().flatten().copied()
    }

    fn diagonal(&self) -> impl Iterator<Item = Entry> {
        self.0
            .iter()
            .zip(0..)
            .filter_map(|(row, index)| row.get(index).copied())
    }

    fn are_binary(&self) -> bool {
        !self.all().any(|entry| matches!(entry, Entry::Other(_)))
    }

    fn are_sparse(&self) -> bool {
        4 * self.all().filter(|entry| !entry.is_edge()).count() >= self.all().count()
    }

    /// Whether each of the first two columns is zero in two fifths of the rows, as no two ends are.
    fn open_with_zeros(&self) -> bool {
        let is_often_zero = |column: usize| {
            5 * self.0.iter().filter(|row| !row[column].is_edge()).count() >= 2 * self.0.len()
        };
        self.0.len() > 3 && is_often_zero(0) && is_often_zero(1) && self.are_poor_ends()
    }

    fn have_empty_diagonal(&self) -> bool {
        !self.diagonal().any(Entry::is_edge)
    }

    /// Three weighted edges can be symmetric by chance, but not with one value on the diagonal.
    fn are_adjacency(&self) -> bool {
        let size = self.diagonal().count();
        let is_symmetric =
            (0..size).all(|row| (0..row).all(|column| self.0[row][column] == self.0[column][row]));
        self.are_binary()
            || self.have_empty_diagonal()
            || (is_symmetric && (size > 3 || self.diagonal().all(|entry| entry == self.0[0][0])))
    }

    /// Whether, as the ends of edges, the first two columns would often give loops, repeats or fractions.
    fn are_poor_ends(&self) -> bool {
        let is_fraction = |entry: &Entry| matches!(entry, Entry::Other(value) if value.places > 0);
        let mut seen = HashSet::new();
        let poor = self.0.iter().filter(|row| {
            row[0] == row[1] || !seen.insert(&row[..2]) || row[..2].iter().any(is_fraction)
        });
        4 * poor.count() >= self.0.len()
    }
}
