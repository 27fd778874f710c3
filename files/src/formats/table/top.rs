//! Tells a table's titles and header from its first edges.
//!
//! Three things show a header: headings that are known, words above columns of numbers, and
//! names that never come up again. A row whose names do come up again is an edge.

use std::borrow::Cow;

use super::columns::{Column, columns_of, counts_rows, first_two, is_value, loops_and_repeats};
use super::{exports, headings};
use crate::decimal::is_number;
use crate::error::quoted;
use crate::hint;
use crate::input::{Input, Origin};
use crate::message;
use crate::notes::Notes;
use crate::syntax::lines::all_lines;
use crate::syntax::literal::dictionary;
use crate::syntax::rows::{Row, Rows, Separator};

/// A header is among this many first rows, unless titles stand above known headings.
const MOST_ROWS: usize = 30;
const MOST_TITLES: usize = 60;

pub struct Top<'a> {
    /// How many rows stand above the edges.
    pub skipped: usize,
    /// It has a cell for each column of the rows below.
    pub header: Option<Row<'a>>,
    /// Whether the header is in a comment.
    pub is_comment: bool,
}

/// `sample` is the first of the input's rows, and is not empty.
pub fn find<'a>(sample: &[Row<'a>], input: &Input<'a>, notes: &mut Notes) -> Top<'a> {
    let below = |skipped, header, is_comment| Top {
        skipped,
        header,
        is_comment,
    };
    if input.options.header == Some(false) {
        return below(0, None, false);
    }
    if input.origin == Origin::Cells {
        return below(1, Some(sample[0].clone()), false);
    }
    let known = known_header(sample, input);
    if known.is_none()
        && let Some((titles, header)) = commented_header(sample, input)
    {
        note_titles(&sample[..titles], notes);
        return below(titles, Some(header), true);
    }
    if exports::is_mitab(&sample[..1]) {
        return below(0, None, false);
    }
    let (titles, has_header) = match known {
        Some(index) => (index, true),
        None if has_row_names(&sample[0], &sample[1..]) => (0, true),
        None if numbers_columns(&sample[short_titles(sample)..], input) => {
            notes.push(message![
                "the first row numbers the columns, as pandas does; ",
                hint::NO_HEADER,
                " makes it an edge"
            ]);
            (short_titles(sample), true)
        }
        None => by_contents(sample, input, notes),
    };
    note_titles(&sample[..titles], notes);
    if !has_header
        && titles == 0
        && has_commas(input)
        && is_numbered(&sample[0])
        && sample.len() > 1
    {
        notes.push(message!["the first row is read as an edge; if it is the header that pandas gives to columns without names, pass ", hint::HEADER]);
    }
    let skipped = titles + usize::from(has_header);
    let mut header = has_header.then(|| sample[titles].clone());
    if let Some(header) = header
        .as_mut()
        .filter(|header| has_row_names(header, &sample[skipped..]))
    {
        header.cells.insert(0, Cow::from(""));
        notes.push("the header is one cell short, so column 1 holds the names of the rows, as R writes them");
    }
    below(skipped, header, false)
}

fn note_titles(titles: &[Row], notes: &mut Notes) {
    if let Some((first, last)) = titles.first().zip(titles.last()) {
        let title = quoted(&first.filled().take(20).collect::<Vec<_>>().join(" "));
        notes.push(format!(
            "the text down to line {} is skipped as a title: {title}",
            last.line
        ));
    }
}

/// How many rows at the top are shorter than the last, and are no numbers.
fn short_titles(sample: &[Row]) -> usize {
    let width = sample.last().map_or(0, |row| row.filled().count());
    sample
        .iter()
        .take(MOST_ROWS)
        .take_while(|row| row.filled().count() < width && !row.filled().all(is_number))
        .count()
}

pub fn has_known_headings<'a>(sample: &[Row<'a>], input: &Input<'a>) -> bool {
    !sample.is_empty()
        && (known_header(sample, input).is_some()
            || commented_header(sample, input).is_some()
            || exports::is_mitab(sample)
            || has_row_names(&sample[0], &sample[1..]))
}

/// A column that the user names.
fn asked<'o>(sample: &[Row], input: &Input<'o>) -> Option<&'o String> {
    // The weight may be a key of the dictionaries in the rows.
    let has_dictionaries = sample
        .last()
        .is_some_and(|row| row.filled().any(|cell| dictionary(cell).is_some()));
    let weight = input.options.weight.as_ref().filter(|_| !has_dictionaries);
    (input.options.columns.iter().flatten().chain(weight))
        .find(|name| name.parse::<usize>().is_err())
}

/// The index of the first row that is surely an edge, if one of the first `most` is.
fn first_sure_edge(sample: &[Row], most: usize) -> Option<usize> {
    let ends = first_two(&sample[sample.len() / 2..]);
    let is_sure = |row: &Row| {
        row.filled().all(is_number)
            || (row.filled().count() > 1
                && sample.iter().any(|other| shares_an_end(row, other, ends)))
    };
    sample.iter().take(most).position(is_sure)
}

fn known_header(sample: &[Row], input: &Input) -> Option<usize> {
    let candidates = first_sure_edge(sample, MOST_TITLES)
        .map_or(sample.len().min(MOST_TITLES), |index| index + 1);
    let asked = asked(sample, input);
    (0..candidates).find(|&index| {
        let (row, below) = (&sample[index], &sample[index + 1..]);
        match asked {
            Some(name) => headings::named(row, name).is_some(),
            None => {
                let is_new = |pair: &headings::Paired| {
                    !sample
                        .iter()
                        .any(|other| shares_an_end(row, other, pair.columns))
                };
                headings::pairs(row, below).first().is_some_and(is_new)
                    || (index == 0
                        && exports::recognize(Some(row), below)
                            .is_some_and(|export| export.name == "Cytoscape"))
            }
        }
    })
}

/// The number of titles, and the last comment above the rows if it has a heading for each column.
/// NumPy, BioGRID and STRING write their headers so.
fn commented_header<'a>(sample: &[Row<'a>], input: &Input<'a>) -> Option<(usize, Row<'a>)> {
    let below = |titles| Some((titles, header_above(&sample[titles..], input)?));
    below(0).or_else(|| below(Some(short_titles(sample)).filter(|&titles| titles > 0)?))
}

fn header_above<'a>(sample: &[Row<'a>], input: &Input<'a>) -> Option<Row<'a>> {
    let first = &sample[0];
    let comment = all_lines(input.text)
        .take(first.line - 1)
        .filter(|line| !line.text.trim_matches(['#', '%', '-', '=', ' ']).is_empty())
        .last()?;
    let text = comment
        .text
        .strip_prefix(['#', '%'])?
        .trim_start_matches(['#', '%', ' ']);
    let own = input.rows().separator;
    [
        own,
        Separator::Space,
        Separator::Byte(b','),
        Separator::Byte(b'\t'),
    ]
    .into_iter()
    .find_map(|separator| {
        let mut header = Row::default();
        Rows::new(text, separator).read(&mut header).ok()?;
        header.line = comment.number;
        let is_as_wide = header.width() == first.width() || header.cells.len() == first.cells.len();
        let is_header = match asked(sample, input) {
            Some(name) => headings::named(&header, name).is_some(),
            // Any words will do where prose would not have the table's separator.
            None => {
                !headings::pairs(&header, sample).is_empty()
                    || (separator == own
                        && own != Separator::Space
                        && header.width() > 2
                        && is_like_the_rest(sample))
            }
        };
        let is_row = header.filled().any(is_number)
            || sample.iter().any(|row| shares_an_end(&header, row, [0, 1]));
        (is_as_wide && is_header && !is_row).then_some(header)
    })
}

/// Whether the first row has numbers where the later ones have, so that it is no header itself.
fn is_like_the_rest(sample: &[Row]) -> bool {
    let valued = columns_of(sample, is_value);
    !valued.is_empty()
        && valued
            .iter()
            .all(|&column| is_value(sample[0].cell(column)))
}

/// R's `write.table` puts a name before each row, and no heading above those names.
fn has_row_names(header: &Row, body: &[Row]) -> bool {
    if body.is_empty()
        || header.width() < 2
        || header.filled().any(is_number)
        || body
            .iter()
            .any(|row| row.cells.len() != header.cells.len() + 1)
    {
        return false;
    }
    let [names, first, second] = [0, 1, 2].map(|column| Column::new(body, column));
    let are_quoted = header.is_quoted(0) && body.iter().all(|row| row.is_quoted(0));
    // Rows of numbers may also have a weight that the header leaves out.
    let are_ends = first.meets(&second) && !first.is_key() && loops_and_repeats(body, [1, 2]) == 0;
    let is_shifted = first.overlap(&second) > names.overlap(&first).max(0.3)
        || (counts_rows(body, 0) && are_ends);
    let are_numbers = names.is_numeric && (!first.is_numeric || is_shifted);
    names.is_key() && second.distinct() > 0 && (are_quoted || are_numbers)
}

/// pandas calls the columns 0, 1, 2 and so on if they have no names, after a blank for its index.
pub fn is_numbered(row: &Row) -> bool {
    let cells = row.cells[..row.width()]
        .iter()
        .skip(row.cell(0).is_empty().into());
    row.filled().count() > 1
        && cells
            .zip(0_usize..)
            .all(|(cell, number)| cell.parse() == Ok(number))
}

fn has_commas(input: &Input) -> bool {
    matches!(input.rows().separator, Separator::Byte(b',' | b';')) || input.is_sheet()
}

/// Whether the rows below show that a first row of 0, 1, 2 is no edge.
fn numbers_columns(sample: &[Row], input: &Input) -> bool {
    let [first, body @ ..] = sample else {
        return false;
    };
    let all_cells = |column, test: fn(&str) -> bool| body.iter().all(|row| test(row.cell(column)));
    if body.is_empty() || !is_numbered(first) {
        return false;
    } else if first.cell(0).is_empty() {
        return all_cells(0, |cell| !cell.is_empty());
    }
    let may_be_pandas = has_commas(input) && body.len() > 2;
    // pandas writes every float with a point, and the ids of a graph seldom skip from 1 to far beyond.
    let has_floats = first.width() > 2 && all_cells(2, |cell| cell.contains('.'));
    let is_far = |column| {
        all_cells(column, |cell| {
            cell.parse::<u64>().map_or(true, |number| number > 2)
        })
    };
    let has_words = |column| all_cells(column, |cell| !is_number(cell));
    let has_other_names = has_words(0) || has_words(1) || (may_be_pandas && is_far(0) && is_far(1));
    (may_be_pandas && has_floats)
        || (has_other_names && !recurs_anywhere(first, &input.rows(), [0, 1]))
}

/// The number of titles, and whether a header follows them, where no headings are known.
fn by_contents(sample: &[Row], input: &Input, notes: &mut Notes) -> (usize, bool) {
    let (rows, options) = (&input.rows(), input.options);
    let ends = first_two(&sample[sample.len() / 2..]);
    let recurs = |index: usize, columns| {
        sample
            .iter()
            .any(|other| shares_an_end(&sample[index], other, columns))
    };
    let is_wide = |index: usize| sample[index].filled().count() > 1;
    let sure_edge = first_sure_edge(sample, MOST_ROWS);
    let candidates = 0..sure_edge.map_or(sample.len().min(MOST_ROWS), |index| index + 1);
    let valued = columns_of(sample, is_value);
    let fits = |&index: &usize| {
        is_wide(index)
            && valued
                .iter()
                .all(|&column| is_value(sample[index].cell(column)))
    };
    let first = candidates.into_iter().find(fits).or(sure_edge).unwrap_or(0);
    if let Some(above) = first.checked_sub(1).filter(|&above| is_wide(above)) {
        let is_words = !ends
            .iter()
            .any(|&column| is_value(sample[above].cell(column)));
        return (above, is_words || options.header == Some(true));
    }
    if options.header == Some(true) || asked(sample, input).is_some() {
        return (first, true);
    }
    let row = &sample[first];
    if row.filled().any(is_number)
        || (first + 1 == sample.len() && !rows.is_delimited())
        || recurs_anywhere(row, rows, ends)
        || recurring_cells(row, sample) > 1
    {
        return (first, false);
    }

    // Nothing settles it. At stake is one edge that touches no other.
    let is_header = rows.is_delimited()
        && (first + 1..sample.len()).any(|index| {
            recurs(index, ends) || (index < 9 && recurring_cells(&sample[index], sample) > 0)
        });
    let (reading, option) = if is_header {
        ("a header", message![hint::NO_HEADER, " makes it an edge"])
    } else {
        ("an edge", message![hint::HEADER, " makes it a header"])
    };
    notes.push(message![
        format!(
            "{} and {} are only on line {}, which is read as {reading}; ",
            quoted(row.cell(ends[0])),
            quoted(row.cell(ends[1])),
            row.line
        ),
        option
    ]);
    (first, is_header)
}

/// A repeat of the whole row does not count: files that were joined repeat their header.
fn shares_an_end(row: &Row, other: &Row, columns: [usize; 2]) -> bool {
    let shares = |&column: &usize| {
        !row.cell(column).is_empty() && columns.iter().any(|&at| other.cell(at) == row.cell(column))
    };
    columns.iter().any(shares) && other.cells != row.cells
}

/// How many of the first cells of `row` stand in another row too, in any of the first columns.
fn recurring_cells(row: &Row, sample: &[Row]) -> usize {
    const FIRST: usize = 8;
    let others = || sample.iter().filter(|other| other.cells != row.cells);
    let recurs =
        |cell: &&str| others().any(|other| other.filled().take(FIRST).any(|it| it == *cell));
    row.filled().take(FIRST).filter(recurs).count()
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
