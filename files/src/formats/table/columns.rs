//! What a table's first rows say about its columns.

use std::collections::{HashMap, HashSet};

use foldhash::fast::RandomState;

use crate::decimal::{Decimal, is_number};
use crate::syntax::rows::Row;

/// The contents of no more than this many first columns are judged.
pub const MOST_JUDGED: usize = 64;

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

/// The columns that hold anything.
pub fn filled(rows: &[Row]) -> Vec<usize> {
    let width = rows
        .iter()
        .map(Row::width)
        .max()
        .unwrap_or(0)
        .min(MOST_JUDGED);
    (0..width)
        .filter(|&column| rows.iter().any(|row| !row.cell(column).is_empty()))
        .collect()
}

/// The columns whose cells pass `test` in nine tenths of the later half of the rows.
pub fn columns_of(rows: &[Row], test: fn(&str) -> bool) -> Vec<usize> {
    let later = &rows[rows.len() / 2..];
    let passing = |column| later.iter().filter(|row| test(row.cell(column))).count();
    let width = later.first().map_or(0, Row::width).min(4 * MOST_JUDGED);
    (0..width)
        .filter(|&column| 10 * passing(column) >= 9 * later.len())
        .collect()
}

/// A number or a date, which a heading is not.
pub fn is_value(cell: &str) -> bool {
    is_number(cell) || is_date_or_time(cell)
}

/// Whether a column counts three or more rows, one by one.
pub fn counts_rows(rows: &[Row], column: usize) -> bool {
    let counts_from = |start: usize| {
        (rows.iter().zip(start..)).all(|(row, number)| row.cell(column).parse() == Ok(number))
    };
    rows.len() > 2 && (counts_from(0) || counts_from(1))
}

/// Whether each name in the columns `ends` has one value in the columns `description`, with few exceptions.
pub fn describes(rows: &[Row], description: [usize; 2], ends: [usize; 2]) -> bool {
    let mut seen = HashMap::<_, _, RandomState>::default();
    let cells = rows
        .iter()
        .flat_map(|row| [0, 1].map(|side| (row.cell(ends[side]), row.cell(description[side]))));
    let exceptions = cells.filter(|&(name, value)| *seen.entry(name).or_insert(value) != value);
    10 * exceptions.count() <= rows.len()
}

/// How many rows would be a loop or a repeat, if these columns held the ends.
pub fn loops_and_repeats(rows: &[Row], [from, to]: [usize; 2]) -> usize {
    let mut seen = HashSet::<_, RandomState>::default();
    rows.iter()
        .filter(|row| {
            row.cell(from) == row.cell(to) || !seen.insert([row.cell(from), row.cell(to)])
        })
        .count()
}

/// The values of one column. The ends of edges are drawn from one set of names, and other values are not.
pub struct Column<'a> {
    values: HashSet<&'a str, RandomState>,
    rows: usize,
    pub is_numeric: bool,
    /// Whether it holds fractions or dates, which are seldom names.
    pub is_measure: bool,
}

impl<'a> Column<'a> {
    pub fn new(rows: &'a [Row], column: usize) -> Self {
        let cells = rows
            .iter()
            .map(|row| row.cell(column))
            .filter(|cell| !cell.is_empty());
        let values: HashSet<_, _> = cells
            .map(|cell| cell.strip_suffix(".0").unwrap_or(cell))
            .collect();
        let (mut numbers, mut fractions, mut dates) = (0, 0, 0);
        for value in &values {
            match Decimal::parse(value) {
                Some(number) => {
                    (numbers, fractions) = (numbers + 1, fractions + usize::from(number.places > 0))
                }
                None => dates += usize::from(is_date_or_time(value)),
            }
        }
        let is_numeric = 4 * numbers >= 3 * values.len();
        Self {
            rows: rows.len(),
            is_numeric,
            is_measure: (is_numeric && fractions > 0) || 2 * dates > values.len(),
            values,
        }
    }

    pub fn distinct(&self) -> usize {
        self.values.len()
    }

    /// Whether each row has a value of its own.
    pub fn is_key(&self) -> bool {
        self.values.len() == self.rows
    }

    pub fn meets(&self, other: &Self) -> bool {
        !self.values.is_disjoint(&other.values)
    }

    pub fn union(&self, other: &Self) -> usize {
        self.values.union(&other.values).count()
    }

    /// The share of both columns' values that are in both.
    pub fn overlap(&self, other: &Self) -> f64 {
        let shared = self.values.intersection(&other.values).count();
        shared as f64 / (self.distinct() + other.distinct() - shared).max(1) as f64
    }
}

/// Such as `2024-05-01`, `1/5/24 10:30` or `10:30:00`.
fn is_date_or_time(value: &str) -> bool {
    if !value.starts_with(|first: char| first.is_ascii_digit()) {
        return false;
    }
    let start = value.split([' ', 'T']).next().unwrap_or("");
    ['-', '/', '.', ':'].into_iter().any(|mark| {
        let lengths: Vec<_> = start
            .split(mark)
            .take(4)
            .map(|part| part.parse::<u16>().ok().map(|_| part.len()))
            .collect();
        match lengths[..] {
            [Some(4), Some(1 | 2), Some(1 | 2)] | [Some(1 | 2), Some(1 | 2), Some(4)] => true,
            [Some(1 | 2), Some(1 | 2), Some(2)] => mark != '.',
            _ => false,
        }
    })
}
