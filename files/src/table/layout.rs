//! Works out, from a table's first rows, which columns hold what.

use std::collections::HashSet;

use super::rows::{Row, Rows};
use super::sample::{counts_rows, first_two, numeric_columns};
use super::{headings, top};
use crate::decimal::is_number;
use crate::error::{Error, Parsed, quoted};
use crate::listing::Way;
use crate::options::ReadOptions;

pub struct Layout<'a> {
    /// How many rows stand above the edges, the header included.
    pub skipped: usize,
    pub header: Option<Row<'a>>,
    pub ends: [usize; 2],
    /// A choice between columns is a fault only to those who need weights.
    pub weight: Parsed<Option<usize>>,
    /// Gephi's column of `Directed` and `Undirected`.
    pub way: Option<usize>,
}

impl<'a> Layout<'a> {
    /// `sample` is the first of `rows`, and is not empty.
    pub fn new(
        sample: &[Row<'a>],
        rows: &Rows<'a>,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Parsed<Self> {
        let top::Top { titles, has_header } = top::find(sample, rows, options, notes);
        if let Some(last) = sample[..titles].last() {
            let title = quoted(&sample[0].filled().collect::<Vec<_>>().join(" "));
            notes.push(format!(
                "the text down to line {} is skipped as a title: {title}",
                last.line
            ));
        }
        let header = has_header.then(|| &sample[titles]);
        let skipped = titles + usize::from(has_header);
        let body = &sample[skipped..];
        let ends = find_ends(header, body, options, notes)?;
        let weight = match &options.weight {
            Some(name) => Ok(Some(weight_column(name, header, body, ends)?)),
            None => find_weight(header, body, ends),
        };
        let way = header.and_then(|header| headings::named(header, "type"));
        let way = way.filter(|&column| {
            body.iter()
                .all(|row| stated_way(row.cell(column)).is_some())
        });
        Ok(Self {
            skipped,
            header: header.cloned(),
            ends,
            weight,
            way,
        })
    }

    /// How messages refer to a column.
    pub fn describe(&self, column: usize) -> String {
        match self.header.as_ref().map(|header| header.cell(column)) {
            None | Some("") => (column + 1).to_string(),
            Some(heading) => quoted(heading),
        }
    }
}

pub fn stated_way(cell: &str) -> Option<Way> {
    let ways = [("directed", Way::One), ("undirected", Way::Both)];
    ways.into_iter()
        .find(|(word, _)| cell.eq_ignore_ascii_case(word))
        .map(|(_, way)| way)
}

fn find_ends(
    header: Option<&Row>,
    body: &[Row],
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Parsed<[usize; 2]> {
    if let Some([first, second]) = &options.columns {
        return Ok([
            column(first, header, "--columns")?,
            column(second, header, "--columns")?,
        ]);
    }
    let [first, second] = first_two(body);
    let Some(header) = header else {
        return check_row_numbers(body, [first, second], notes).map(|()| [first, second]);
    };
    if let Some(ends) = headings::ends(header, body) {
        return Ok(ends);
    }
    let third = second + 1;
    if body.iter().all(|row| row.cell(third).is_empty()) {
        return Ok([first, second]);
    }
    // The ends of edges are drawn from one set of names, and weights are not.
    let values = |column| {
        body.iter()
            .map(|row| row.cell(column))
            .collect::<HashSet<_>>()
    };
    let [one, two, three] = [first, second, third].map(values);
    let numbers_rows = headings::is_row_number(header.cell(first)) && one.len() == body.len();
    let third_is_an_end =
        one.is_disjoint(&two) && !(three.is_disjoint(&one) && three.is_disjoint(&two));
    let has_weight_within = headings::weight(header).is_some_and(|column| column < third);
    if ((numbers_rows || third_is_an_end) && headings::weight(header) != Some(third))
        || has_weight_within
    {
        return Err(Error::at(
            header.line,
            format!(
                "it is unclear which of the columns {} hold the ends of the edges; name the two with --columns",
                list(header)
            ),
        ));
    }
    Ok([first, second])
}

/// With no header, a column that counts the rows may be their numbers, or one end of each edge.
fn check_row_numbers(
    body: &[Row],
    [first, second]: [usize; 2],
    notes: &mut Vec<String>,
) -> Parsed<()> {
    let third = second + 1;
    if !counts_rows(body, first) || body.iter().any(|row| row.cell(third).is_empty()) {
        return Ok(());
    }
    let way_out = format!(
        "column {} counts the rows; if it is no end of the edges, pass --columns {},{}",
        first + 1,
        second + 1,
        third + 1
    );
    if !is_number(body[0].cell(second)) && !is_number(body[0].cell(third)) {
        let cause = format!(
            "{way_out}, and otherwise --columns {},{}",
            first + 1,
            second + 1
        );
        return Err(Error::at(body[0].line, cause));
    }
    notes.push(way_out);
    Ok(())
}

fn weight_column(
    name: &str,
    header: Option<&Row>,
    body: &[Row],
    ends: [usize; 2],
) -> Parsed<usize> {
    let column = column(name, header, "--weight")?;
    let trouble = if ends.contains(&column) {
        "holds an end of the edges"
    } else if !body.is_empty() && body.iter().all(|row| row.cells.len() <= column) {
        "does not exist"
    } else {
        return Ok(column);
    };
    Err(Error::new(format!(
        "column {} {trouble}; give --weight another",
        column + 1
    )))
}

fn find_weight(header: Option<&Row>, body: &[Row], ends: [usize; 2]) -> Parsed<Option<usize>> {
    let next = ends[0].max(ends[1]) + 1;
    let Some(header) = header else {
        return Ok(Some(next));
    };
    if let Some(column) = headings::weight(header).filter(|column| !ends.contains(column)) {
        return Ok(Some(column));
    }
    let mut numeric = numeric_columns(body);
    numeric
        .retain(|&column| !ends.contains(&column) && !headings::is_row_number(header.cell(column)));
    match numeric[..] {
        [] => Ok((header.width() > next).then_some(next)),
        [column] => Ok(Some(column)),
        _ => Err(Error::at(
            header.line,
            format!(
                "several of the columns {} could hold the weights; name one with --weight",
                list(header)
            ),
        )),
    }
}

/// The column that the user names, or numbers from 1.
fn column(name: &str, header: Option<&Row>, option: &str) -> Parsed<usize> {
    let numbered = name
        .parse::<u16>()
        .ok()
        .and_then(|number| usize::from(number).checked_sub(1));
    numbered
        .or_else(|| headings::named(header?, name))
        .ok_or_else(|| {
            let choice = header.map_or(String::new(), |header| {
                format!("one of {}, or ", list(header))
            });
            Error::new(format!(
                "no column is called {}; give {option} {choice}a number from 1",
                quoted(name)
            ))
        })
}

fn list(header: &Row) -> String {
    header
        .filled()
        .take(12)
        .map(quoted)
        .collect::<Vec<_>>()
        .join(", ")
}
