//! The parts of a matrix: its entries, and the names around them.

use std::collections::HashSet;

use crate::decimal::{Decimal, is_number};
use crate::input::{Input, SAMPLE};
use crate::numbering::plain_number;
use crate::syntax::lines::content_lines;
use crate::syntax::rows::Row;

const NO_EDGE: [&str; 9] = ["", "-", ".", "na", "nan", "n/a", "inf", "infinity", "∞"];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Entry {
    Zero,
    /// A blank, or a mark such as `NA`.
    Absent,
    One,
    Other(Decimal),
}

impl Entry {
    pub fn parse(cell: &str) -> Option<Self> {
        Some(match cell {
            "0" | "0.0" => Self::Zero,
            _ if cell == "1" || cell.eq_ignore_ascii_case("true") => Self::One,
            _ if cell.eq_ignore_ascii_case("false") => Self::Zero,
            _ if NO_EDGE.iter().any(|mark| cell.eq_ignore_ascii_case(mark)) => Self::Absent,
            _ => match Decimal::parse(cell)? {
                Decimal { digits: 0, .. } => Self::Zero,
                Decimal {
                    digits: 1,
                    places: 0,
                } => Self::One,
                value => Self::Other(value),
            },
        })
    }

    pub fn is_edge(self) -> bool {
        !matches!(self, Self::Zero | Self::Absent)
    }
}

/// Where the names and the entries are.
pub struct Frame<'a> {
    /// How many rows stand above the entries, the header included.
    pub skipped: usize,
    /// The headings of the columns of entries.
    pub header: Option<Vec<&'a str>>,
    pub has_row_names: bool,
    /// How many columns of groups stand before the names of the rows.
    pub groups: usize,
    pub columns: usize,
}

impl<'a> Frame<'a> {
    pub fn new(sample: &'a [Row], input: &Input) -> Option<Self> {
        if let Some(frame) = Self::grouped(sample).filter(|_| input.options.header != Some(false)) {
            return Some(frame);
        }
        // A count of the vertices may stand above the entries.
        let size = sample.last()?.width();
        let is_count =
            |cell: &str| plain_number(cell).is_some_and(|count| size > 2 && count as usize == size);
        let is_title = |row: &&Row| {
            row.filled().count() == 1
                && (!is_number(row.cell(0)) || (is_count(row.cell(0)) && row.cells.len() == 1))
        };
        let titles = sample.iter().take_while(is_title).count();
        let [first, body @ ..] = &sample[titles..] else {
            return None;
        };
        let last = body.last().unwrap_or(first);
        let is_word = |cell: &str| Entry::parse(cell).is_none();

        // R leaves out the corner above the names of the rows, and most programs leave it blank.
        let lacks_corner = first.cells.len() + 1 == last.cells.len() && !first.cell(0).is_empty();
        let has_blank_corner =
            first.cell(0).is_empty() && body.iter().all(|row| !row.cell(0).is_empty());
        let repeats_names = body.len() > 2
            && body
                .iter()
                .zip(1..)
                .all(|(row, column)| row.cell(0) == first.cell(column))
            && are_distinct(first.filled().skip(1));
        let numbers_columns = || {
            let numbers = || first.filled().map(plain_number);
            numbers().is_sorted_by(|left, right| left.is_some() && left < right)
                && has_rows(input, sample, titles + 1 + first.width())
        };
        let has_header = input.options.header.unwrap_or_else(|| {
            first.filled().skip(1).any(is_word)
                || lacks_corner
                || has_blank_corner
                || (repeats_names && is_word(first.cell(0)))
                || numbers_columns()
        });
        let rows = if has_header { body } else { &sample[titles..] };
        let has_row_names = rows.iter().any(|row| is_word(row.cell(0)))
            || (has_header && (lacks_corner || has_blank_corner || repeats_names));
        let corner = usize::from(has_row_names && !(has_header && lacks_corner));
        let width = if has_header {
            first.width()
        } else {
            first.width().max(last.width())
        };
        let columns = width.saturating_sub(corner);
        let header = has_header.then(|| (corner..width).map(|column| first.cell(column)).collect());
        Some(Self {
            skipped: titles + usize::from(has_header),
            header,
            has_row_names,
            groups: 0,
            columns,
        })
    }

    /// pandas and people put groups above the names of the columns, and before those of the rows.
    fn grouped(sample: &'a [Row]) -> Option<Self> {
        let mut corners =
            (0..sample.len().min(4)).flat_map(|top| (0..4).map(move |groups| (top, groups)));
        corners.find_map(|(top, groups)| {
            let row = &sample[top];
            let is_plain =
                groups == 0 && sample[..top].iter().all(|above| above.filled().count() < 2);
            if is_plain || row.width() < groups + 4 || is_number(row.cell(groups)) {
                return None;
            }
            let header: Vec<&str> = (groups + 1..row.width())
                .map(|column| row.cell(column))
                .collect();
            let names: HashSet<_> = header.iter().copied().collect();
            // pandas gives the names of the index a row of their own.
            let skipped = top + 1 + usize::from(sample.get(top + 1)?.width() <= groups + 1);
            let body = &sample[skipped..];
            let shared = body
                .iter()
                .filter(|row| names.contains(row.cell(groups)))
                .count();
            let is_matrix = shared > 2
                && 2 * shared >= body.len()
                && names.len() == header.len()
                && are_distinct(body.iter().map(|row| row.cell(groups)))
                && body
                    .iter()
                    .filter(|row| Entry::parse(row.cell(groups + 1)).is_none())
                    .count()
                    < 2;
            is_matrix.then_some(Self {
                skipped,
                columns: header.len(),
                header: Some(header),
                has_row_names: true,
                groups,
            })
        })
    }

    /// How many columns stand before the entries.
    pub fn offset(&self) -> usize {
        self.groups + usize::from(self.has_row_names)
    }

    pub fn cell<'r>(&self, row: &'r Row, column: usize) -> &'r str {
        row.cell(column + self.offset())
    }
}

/// Whether the text has exactly `count` rows. They are counted only if the sample cannot tell.
pub fn has_rows(input: &Input, sample: &[Row], count: usize) -> bool {
    sample.len() == count
        || (sample.len() < count && count > SAMPLE && content_lines(input.text).count() == count)
}

pub fn are_distinct<'a>(mut names: impl Iterator<Item = &'a str>) -> bool {
    let mut seen = HashSet::new();
    names.all(|name| seen.insert(name))
}
