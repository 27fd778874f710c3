//! What a table's first rows say about its columns.

use std::collections::HashSet;
use std::hash::BuildHasher;

use foldhash::fast::{FixedState, RandomState};

use super::{headings, missing};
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

/// How many rows would be a loop or a repeat, if these columns held the ends.
pub fn loops_and_repeats(rows: &[Row], [from, to]: [usize; 2]) -> usize {
    let mut seen = HashSet::<_, RandomState>::default();
    rows.iter()
        .filter(|row| {
            row.cell(from) == row.cell(to) || !seen.insert([row.cell(from), row.cell(to)])
        })
        .count()
}

/// What the heading and the values of one column are like. Missing values are left out.
#[derive(Default)]
pub struct Column {
    /// Its place in the table, from 0.
    pub number: usize,
    pub heading: String,
    pub is_called_index: bool,
    pub is_called_measure: bool,
    pub is_called_property: bool,
    pub is_called_thing: bool,
    pub is_numeric: bool,
    /// Whether it holds fractions, dates or dictionaries, which are seldom names.
    pub is_measure: bool,
    /// A hash of the value in each row. The spellings of one number have the same.
    hashes: Vec<Option<u64>>,
    /// Each different hash and how often it occurs, in order.
    counts: Vec<(u64, usize)>,
    /// The values by row, if they are whole numbers.
    numbers: Vec<i64>,
    /// The different ones, in order.
    sorted: Vec<i64>,
}

impl Column {
    pub fn new(rows: &[Row], number: usize) -> Self {
        let (mut column, hasher) = (Self::default(), FixedState::default());
        let (mut numbers, mut fractions, mut measures) = (0, 0, 0);
        for cell in rows.iter().map(|row| row.cell(number)) {
            let hash = match Decimal::parse(cell) {
                _ if missing::is_mark(cell) => None,
                Some(value) => {
                    numbers += 1;
                    fractions += usize::from(value.places > 0);
                    column.numbers.extend(value.scaled(0));
                    Some(hasher.hash_one(value))
                }
                None => {
                    measures += usize::from(is_measurement(cell));
                    Some(hasher.hash_one(cell))
                }
            };
            column.hashes.push(hash);
        }
        let mut hashes: Vec<_> = column.hashes.iter().flatten().copied().collect();
        hashes.sort_unstable();
        let groups = hashes.chunk_by(PartialEq::eq);
        column.counts = groups.map(|same| (same[0], same.len())).collect();
        column.number = number;
        column.is_numeric = 4 * numbers >= 3 * hashes.len();
        column.is_measure = (column.is_numeric && fractions > 0) || 2 * measures > hashes.len();
        if 4 * column.numbers.len() < 3 * hashes.len() || column.is_measure {
            column.numbers.clear();
        }
        column.sorted.clone_from(&column.numbers);
        column.sorted.sort_unstable();
        column.sorted.dedup();
        column
    }

    /// The columns with these `numbers`, of which there are at least two.
    pub fn all(header: Option<&Row>, rows: &[Row], numbers: &[usize]) -> Vec<Self> {
        let headed = |&number: &usize| {
            let (column, heading) = (
                Self::new(rows, number),
                header.map_or("", |it| it.cell(number)),
            );
            let is_row_id = headings::plain(heading) == "id" && column.is_key();
            Self {
                heading: heading.into(),
                is_called_index: header.is_some()
                    && headings::is_index(heading)
                    && (column.is_key()
                        || (column.is_numeric && headings::plain(heading) != "row")),
                is_called_measure: headings::is_measure(heading),
                is_called_property: headings::is_property(heading) || is_row_id,
                is_called_thing: headings::is_thing(heading) && !column.is_key(),
                ..column
            }
        };
        let mut columns: Vec<_> = numbers.iter().map(headed).collect();
        // Names such as 1.2 and 1.3 recur on both sides, as measurements do not.
        if let [first, second, ..] = &mut columns[..]
            && first.is_numeric
            && first.overlap(second) >= 0.25
        {
            (first.is_measure, second.is_measure) = (false, false);
        }
        columns
    }

    pub fn distinct(&self) -> usize {
        self.counts.len()
    }

    /// Whether each row has a value of its own.
    pub fn is_key(&self) -> bool {
        self.distinct() == self.hashes.len()
    }

    pub fn is_mostly_empty(&self) -> bool {
        2 * self.hashes.iter().flatten().count() < self.hashes.len()
    }

    /// Whether its numbers rise from each row to the next, for longer than chance explains.
    pub fn is_counter(&self) -> bool {
        let least_rows = match self.sorted[..] {
            [0, 1, 2, ..] | [1, 2, 3, ..] => 3,
            _ => 5,
        };
        self.numbers.len() >= least_rows && self.is_key() && self.numbers.is_sorted()
    }

    /// Whether its numbers are in no order, and none is above the one beside it in `other`.
    pub fn is_unsorted_and_below(&self, other: &Self) -> bool {
        self.numbers.len() == other.numbers.len()
            && !self.numbers.is_sorted()
            && (self.numbers.iter().zip(&other.numbers)).all(|(own, theirs)| own <= theirs)
    }

    /// The least and the greatest value, if they are whole numbers.
    pub fn range(&self) -> Option<[f64; 2]> {
        Some([*self.sorted.first()? as f64, *self.sorted.last()? as f64])
    }

    /// The years from 1990 to 2040, in seconds or a finer unit since 1970, written as 20240501,
    /// or in the days by which spreadsheets count.
    pub fn may_be_timestamps(&self) -> bool {
        let is_day =
            |day: &i64| (1..=12).contains(&(day / 100 % 100)) && (1..=31).contains(&(day % 100));
        [1.0, 1e3, 1e6, 1e9]
            .iter()
            .any(|unit| self.lies_within(6.3e8 * unit, 2.2e9 * unit))
            || self.lies_within(32_874.0, 51_136.0)
            || (self.lies_within(1990e4, 2040e4) && self.sorted.iter().all(is_day))
    }

    pub fn may_be_years(&self) -> bool {
        self.lies_within(1800.0, 2100.0)
    }

    fn lies_within(&self, least: f64, greatest: f64) -> bool {
        self.range()
            .is_some_and(|[low, high]| least <= low && high <= greatest)
    }

    /// The hashes of both values, in each row that has both.
    pub fn beside(&self, other: &Self) -> impl Iterator<Item = (u64, u64)> {
        (self.hashes.iter().zip(&other.hashes)).filter_map(|(own, theirs)| own.zip(*theirs))
    }

    /// For each value that both columns have, how often each has it.
    pub fn shared(&self, other: &Self) -> impl Iterator<Item = [usize; 2]> {
        let mut theirs = other.counts.iter().peekable();
        self.counts.iter().filter_map(move |&(hash, count)| {
            while theirs.next_if(|their| their.0 < hash).is_some() {}
            theirs
                .next_if(|their| their.0 == hash)
                .map(|their| [count, their.1])
        })
    }

    /// How often one of its numbers is one more or one less than a number of `other`.
    pub fn near_misses(&self, other: &Self) -> usize {
        let near = |number: &i64| [number.saturating_sub(1), number.saturating_add(1)];
        let is_theirs = |number: &i64| other.sorted.binary_search(number).is_ok();
        self.sorted.iter().flat_map(near).filter(is_theirs).count()
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.shared(other).next().is_some()
    }

    /// The share of both columns' values that are in both.
    pub fn overlap(&self, other: &Self) -> f64 {
        let shared = self.shared(other).count();
        shared as f64 / (self.distinct() + other.distinct() - shared).max(1) as f64
    }
}

/// A value that is no plain number, such as `$1,200.50`, `12%`, a date or a dictionary of attributes.
fn is_measurement(cell: &str) -> bool {
    let digits = cell.trim_matches(['$', '€', '£', '¥', '%', '-', ' ', '\u{a0}']);
    let is_amount = digits.starts_with(|first: char| first.is_ascii_digit())
        && (digits.len() < cell.len() || (digits.contains(',') && digits.contains('.')))
        && digits
            .bytes()
            .all(|byte| byte.is_ascii_digit() || b".,".contains(&byte));
    is_amount || cell.starts_with('{') || is_date_or_time(cell)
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
            [Some(1 | 2), Some(2)] => mark == ':' && value.len() == 5,
            _ => false,
        }
    })
}
