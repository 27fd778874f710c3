//! SciPy's sparse matrices, as `save_npz` stores them. Every stored entry is an edge, but for the
//! zeros that fill blocks and diagonals.

use super::npy::{Array, Number};
use crate::error::{Error, Parsed, quoted};

use crate::limits::{self, MEMORY_PER_EDGE, MEMORY_PER_VERTEX, VERTICES};
use crate::listing::{Listing, Way};
use crate::names::Names;
use crate::options::ReadOptions;
use crate::room;

/// A row, a column, and the index of the value.
type Entry = ([u32; 2], usize);

fn damaged() -> Error {
    Error::new("the sparse matrix is damaged: its arrays do not agree")
}

/// `arrays` has the bytes of each under SciPy's name for it.
pub fn read(arrays: &[(String, Vec<u8>)], options: &ReadOptions) -> Parsed<Listing> {
    let array = |name: &str| {
        let found = arrays.iter().find(|(other, _)| other == name);
        Array::parse(
            &found
                .ok_or_else(|| {
                    Error::new(format!("the sparse matrix has no array {}", quoted(name)))
                })?
                .1,
        )
    };
    let (shape, values) = (array("shape")?, array("data")?);
    let size = |index| {
        usize::try_from(shape.whole(index)?)
            .ok()
            .filter(|&size| size <= VERTICES / 2)
    };
    let (Some(rows), Some(columns), 2) = (size(0), size(1), shape.len()) else {
        return Err(Error::new(format!(
            "an adjacency matrix has two sides of at most {}",
            VERTICES / 2
        )));
    };
    let is_two_mode = rows != columns || options.two_mode == Some(true);
    let first_column = if is_two_mode { rows } else { 0 };
    limits::check_count(
        first_column + columns,
        options.memory,
        MEMORY_PER_VERTEX,
        "vertices",
    )?;
    limits::check_declared(
        first_column + columns,
        arrays.iter().map(|(_, bytes)| bytes.len()).sum(),
    )?;
    limits::check_count(values.len(), options.memory, 2 * MEMORY_PER_EDGE, "entries")?;
    room::ensure(values.len() * size_of::<Entry>())?;

    // Sets of graphs for learning store rows, and do not say so.
    let layout = array("format")
        .map_or(Some("csr".into()), |format| format.text())
        .unwrap_or_default();
    let mut entries = entries(&layout, &array, &values, [rows, columns])?;
    entries.sort_unstable();

    let (mut listing, mut distinct) = (Listing::new(options), 0);
    for same in entries.chunk_by(|left, right| left.0 == right.0) {
        let [row, column] = same[0].0;
        let mut numbers = same.iter().filter_map(|&(_, index)| values.number(index));
        let first = numbers
            .next()
            .ok_or_else(|| Error::new("the matrix holds no numbers"))?;
        let value = match numbers.fold(first, add) {
            Number::Whole(number) => number.to_string(),
            Number::Double(number) => format!("{number:e}"),
            Number::Single(number) => format!("{number:e}"),
        };
        listing.add(
            [row, first_column as u32 + column],
            Way::Unstated,
            Some(&value),
            row as usize,
        )?;
        distinct += 1;
    }
    listing.weights.place = |error| error.at_row(0);
    if distinct < entries.len() {
        listing.notes.push(format!(
            "repeated entries, which are added up as SciPy does: {}",
            entries.len() - distinct
        ));
    }
    drop(entries);
    listing.weight_source = Some("the value of an entry".into());
    if is_two_mode {
        listing.name_rows_and_columns(rows, columns)?;
    } else {
        listing.names = Names::numbered(0..rows)?;
        listing.direct_unless_symmetric(options)?;
    }
    Ok(listing)
}

fn add(sum: Number, number: Number) -> Number {
    match (sum, number) {
        (Number::Whole(sum), Number::Whole(number)) => Number::Whole(sum + number),
        (Number::Double(sum), Number::Double(number)) => Number::Double(sum + number),
        (Number::Single(sum), Number::Single(number)) => Number::Single(sum + number),
        _ => sum,
    }
}

fn entries<'a>(
    layout: &str,
    array: &dyn Fn(&str) -> Parsed<Array<'a>>,
    values: &Array,
    [rows, columns]: [usize; 2],
) -> Parsed<Vec<Entry>> {
    let mut entries = Vec::with_capacity(values.len());
    let is_filler = |index| {
        ["bsr", "dia"].contains(&layout)
            && matches!(
                values.number(index),
                Some(Number::Whole(0) | Number::Double(0.0) | Number::Single(0.0))
            )
    };
    let mut add = |[row, column]: [usize; 2], index: usize| {
        if row >= rows || column >= columns || index >= values.len() {
            return Err(damaged());
        }
        entries.extend((!is_filler(index)).then_some(([row as u32, column as u32], index)));
        Ok(())
    };
    let at = |array: &Array, index| {
        array
            .whole(index)
            .and_then(|it| usize::try_from(it).ok())
            .ok_or_else(damaged)
    };
    match (layout, &values.shape[..]) {
        ("coo", &[count]) => {
            let (tails, heads, offset) = match array("coords") {
                Ok(both) => (both, array("coords")?, count),
                Err(_) => (array("row")?, array("col")?, 0),
            };
            (0..count).try_for_each(|index| {
                add([at(&tails, index)?, at(&heads, offset + index)?], index)
            })?;
        }
        ("csr" | "csc", [_]) | ("bsr", [_, (1..), (1..)]) => {
            let (starts, indices) = (array("indptr")?, array("indices")?);
            let [height, width] = [1, 2].map(|side| values.shape.get(side).copied().unwrap_or(1));
            let lines = if layout == "csc" {
                columns
            } else {
                rows / height
            };
            if starts.len() != lines + 1 {
                return Err(damaged());
            }
            for line in 0..lines {
                let blocks = at(&starts, line)?..at(&starts, line + 1)?;
                if blocks.start > blocks.end || blocks.end > values.shape[0] {
                    return Err(damaged());
                }
                for (block, cell) in
                    blocks.flat_map(|block| (0..height * width).map(move |cell| (block, cell)))
                {
                    let across = at(&indices, block)?
                        .saturating_mul(width)
                        .saturating_add(cell % width);
                    let along = line * height + cell / width;
                    add(
                        if layout == "csc" {
                            [across, along]
                        } else {
                            [along, across]
                        },
                        block * height * width + cell,
                    )?;
                }
            }
        }
        ("dia", &[_, length]) => {
            let offsets = array("offsets")?;
            for index in 0..values.len() {
                let column = index % length;
                let row = usize::try_from(
                    column as i128 - offsets.whole(index / length).ok_or_else(damaged)?,
                );
                if let Some(row) = row.ok().filter(|&row| row < rows && column < columns) {
                    add([row, column], index)?;
                }
            }
        }
        _ => return Err(damaged()),
    }
    Ok(entries)
}
