//! An adjacency matrix as a table, with or without names beside its rows and above its columns.
//!
//! A matrix whose rows and columns are different things joins the one kind to the other.

mod evidence;
mod frame;

use std::collections::HashSet;

use self::frame::{Entry, Frame};
use crate::error::{Error, Parsed, quoted};
use crate::hint;
use crate::input::{Fields, Input, Reader};
use crate::listing::{Listing, Way};
use crate::message;
use crate::names::Names;
use crate::options::{DecimalMark, Format};
use crate::room;
use crate::syntax::rows::{Row, Separator};

pub const READER: Reader = Reader {
    format: Format::new("adjacency matrix", &["matrix", "adjacency-matrix"]),
    fit: evidence::fit,
    read,
    fields: Fields::Fixed,
};

fn read(input: &Input) -> Parsed<Listing> {
    let sample = input.sample()?;
    let frame = Frame::new(sample, input).ok_or_else(|| Error::new("the file holds no matrix"))?;
    let (mut listing, mut rows, mut row) = (input.listing(), input.rows(), Row::default());
    if rows.separator == Separator::Byte(b';') {
        listing.weights.usual_mark = DecimalMark::Comma;
    }
    for _ in 0..frame.skipped {
        rows.read(&mut row)?;
    }
    let (mut row_names, mut count) = (Names::default(), 0);
    // Whether anything, a zero included, is written below the diagonal, and above it.
    let (mut is_written, mut marks) = ([false; 2], 0);
    let offset = frame.offset();
    while rows.read(&mut row)? {
        let found = row
            .cells
            .len()
            .min(row.width().max(frame.columns + offset))
            .saturating_sub(offset);
        if found > frame.columns || (found < frame.columns && !(count..=count + 1).contains(&found))
        {
            return Err(Error::at(
                row.line,
                format!(
                    "the row has {found} entries, and the matrix has {} columns; it may be cut short",
                    frame.columns
                ),
            ));
        }
        for column in 0..found {
            let cell = frame.cell(&row, column);
            let entry = Entry::parse(cell).ok_or_else(|| {
                Error::at(
                    row.line,
                    format!("expected a number, found {}", quoted(cell)),
                )
            })?;
            is_written[usize::from(column > count)] |= !cell.is_empty() && column != count;
            marks += usize::from(entry == Entry::Absent && !cell.is_empty());
            if entry.is_edge() {
                listing.add(
                    [count as u32, column as u32],
                    Way::Unstated,
                    Some(if entry == Entry::One { "1" } else { cell }),
                    row.line,
                )?;
            }
        }
        if frame.has_row_names {
            room::take(row.cell(frame.groups).len() + 8)?;
            row_names.push(row.cell(frame.groups));
        }
        count += 1;
    }
    if marks > 0 {
        listing.notes.push(format!(
            "entries such as NA or Inf, which are read as no edge: {marks}"
        ));
    }
    listing.weight_source = listing
        .weights
        .complete(listing.edges.len())
        .is_none_or(|weights| !weights.are_ones())
        .then(|| "the value of an entry".into());
    let row_names = frame.has_row_names.then_some(row_names);
    let column_names = frame.header.as_ref().map(|header| header.iter().collect());
    name_vertices(
        &mut listing,
        input,
        [(count, row_names), (frame.columns, column_names)],
        row.line,
    )?;
    if listing.is_two_mode {
        listing.notes.push("the rows and the columns are two kinds of vertices, and each entry joins a row to a column");
    } else if is_written[0] != is_written[1] {
        listing
            .notes
            .push("one half of the matrix is blank, so the edges have no direction");
    } else {
        listing.direct_unless_symmetric(input.options)?;
    }
    Ok(listing)
}

/// Names the vertices from the number and the names of the rows, and of the columns.
fn name_vertices(
    listing: &mut Listing,
    input: &Input,
    sides: [(usize, Option<Names>); 2],
    last_line: usize,
) -> Parsed<()> {
    let [(rows, row_names), (columns, column_names)] = sides;
    room::ensure(320 * (rows + columns))?;
    for names in row_names.iter().chain(&column_names) {
        let index = names.index();
        if let Some((name, _)) = names
            .iter()
            .zip(0..)
            .find(|&(name, position)| name.is_empty() || index.get(name) != Some(position))
        {
            return Err(Error::new(format!(
                "two rows or two columns of the matrix are called {}, or one has no name; give each its own",
                quoted(name)
            )));
        }
    }
    let places = row_names
        .as_ref()
        .zip(column_names.as_ref())
        .map(|(rows, columns)| rows_of_columns(rows, columns));
    let shared = places
        .iter()
        .flatten()
        .flatten()
        .collect::<HashSet<_>>()
        .len();
    let are_different = places.is_some() && shared == 0;
    if input.options.two_mode.unwrap_or(are_different) {
        listing
            .edges
            .iter_mut()
            .for_each(|ends| ends[1] += rows as u32);
        let side = |names: &Option<Names>, count, prefix: &str| match names {
            Some(names) if shared == 0 => names.iter().map(String::from).collect::<Vec<_>>(),
            Some(names) => names
                .iter()
                .map(|name| format!("{prefix}:{name}"))
                .collect(),
            None => (1..=count)
                .map(|number| format!("{prefix}{number}"))
                .collect(),
        };
        listing.names = side(&row_names, rows, "r")
            .into_iter()
            .chain(side(&column_names, columns, "c"))
            .collect();
        if listing.names.index().len() != rows + columns {
            listing.names = Names::two_sides([("r", rows), ("c", columns)])?;
        }
        listing.is_two_mode = true;
    } else if let (Some(places), Some(row_names), Some(column_names)) =
        (&places, &row_names, &column_names)
        && rows != columns
    {
        if input.options.two_mode.is_none() {
            return Err(Error::at(
                last_line,
                message![
                    format!(
                        "the matrix has {rows} rows and {columns} columns, with {shared} names in common, so it may be cut short; if it is whole, pass "
                    ),
                    hint::ONE_MODE
                ],
            ));
        }
        let mut names = row_names.clone();
        let mut vertices = Vec::new();
        for (place, name) in places.iter().zip(column_names.iter()) {
            vertices.push(place.unwrap_or(names.len() as u32));
            if place.is_none() {
                names.push(name);
            }
        }
        listing
            .edges
            .iter_mut()
            .for_each(|ends| ends[1] = vertices[ends[1] as usize]);
        listing.names = names;
    } else if rows != columns {
        return Err(Error::at(
            last_line,
            message![
                format!(
                    "the matrix has {rows} rows and {columns} columns, so it may be cut short; if they are two kinds of vertices, pass "
                ),
                hint::TWO_MODE
            ],
        ));
    } else if places.is_some() && shared < rows && input.options.two_mode.is_none() {
        return Err(Error::new(message![
            "only some names of the rows are names of columns; correct them, or pass ",
            hint::ONE_MODE,
            " or ",
            hint::TWO_MODE
        ]));
    } else {
        if let Some(places) = places.filter(|_| shared == rows) {
            listing
                .edges
                .iter_mut()
                .for_each(|ends| ends[1] = places[ends[1] as usize].unwrap_or(ends[1]));
        }
        listing.names = match row_names.or(column_names) {
            Some(names) => names,
            None => {
                listing
                    .notes
                    .push("the matrix has no names, so its vertices are numbered from 0");
                Names::numbered(0..rows)?
            }
        };
    }
    Ok(())
}

/// The row that has each column's name. R respells headings, so that `a b` is `a.b` and `1` is `X1` or `V1`.
fn rows_of_columns(rows: &Names, columns: &Names) -> Vec<Option<u32>> {
    let loosely = |name: &str| {
        name.to_lowercase()
            .replace(|character: char| !character.is_alphanumeric(), ".")
    };
    let loose_rows: Names = rows.iter().map(loosely).collect();
    let (exact, loose) = (rows.index(), loose_rows.index());
    let row = |name: &str| {
        exact
            .get(name)
            .or_else(|| loose.get(&loosely(name)))
            .or_else(|| exact.get(name.strip_prefix(['X', 'V'])?))
    };
    columns.iter().map(row).collect()
}
