//! Matrix Market: a square matrix is an adjacency matrix, and any other joins rows to columns.

use crate::decimal::Decimal;
use crate::error::Parsed;
use crate::hint;
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::{Listing, Way};
use crate::message;
use crate::names::Names;
use crate::options::Format;
use crate::syntax::lines::{Line, all_lines, check_count, content_lines, ends_early};

pub const READER: Reader = Reader {
    format: Format::new(
        "Matrix Market",
        &["matrix-market", "matrixmarket", "matrix market", "mtx"],
    ),
    fit: |input| recognizes(input.text).then(|| Fit::marked("it has the Matrix Market banner")),
    read,
    fields: Fields::Fixed,
};

fn recognizes(text: &str) -> bool {
    let start = text.trim_start();
    let word = start.trim_start_matches('%').get(..12);
    start.starts_with('%') && word.is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

struct Banner {
    dense: bool,
    /// How many numbers make an entry's value.
    values: usize,
    symmetric: bool,
    skew: bool,
}

impl Banner {
    fn parse(line: Line) -> Option<Self> {
        let text = line.text.to_ascii_lowercase();
        let [_, "matrix", layout, field, symmetry] =
            text.split_whitespace().take(6).collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let values = match field {
            "pattern" => 0,
            "real" | "double" | "integer" | "unsigned-integer" => 1,
            "complex" => 2,
            _ => return None,
        };
        let known = matches!((layout, values), ("coordinate", _) | ("array", 1..))
            && matches!(
                symmetry,
                "general" | "symmetric" | "skew-symmetric" | "hermitian"
            );
        known.then_some(Self {
            dense: layout == "array",
            values,
            symmetric: symmetry != "general",
            skew: symmetry == "skew-symmetric",
        })
    }
}

fn read(input: &Input) -> Parsed<Listing> {
    let text = input.text;
    let first = all_lines(text)
        .find(|line| !line.text.is_empty())
        .ok_or_else(|| ends_early(text, "the banner"))?;
    let banner = Banner::parse(first).ok_or_else(|| {
        first.expected("a banner such as \"%%MatrixMarket matrix coordinate real general\"")
    })?;
    let mut lines = content_lines(text);
    let header = lines.next().ok_or_else(|| ends_early(text, "the sizes"))?;
    let [rows, columns, entries] = if banner.dense {
        header
            .numbers("the numbers of rows and columns")
            .map(|[rows, columns]| [rows, columns, 0])?
    } else {
        header.numbers("the numbers of rows, columns and entries")?
    };
    let is_two_mode = input.options.two_mode == Some(true) && !banner.symmetric;
    let square = rows == columns && !is_two_mode;
    if banner.symmetric && !square {
        return Err(header.error(format!(
            "a symmetric matrix is square, not {rows} by {columns}"
        )));
    }
    let first_column = if square { 0 } else { rows };
    input.declared_vertices(first_column.saturating_add(columns), header.number)?;
    let way = match (square, banner.symmetric) {
        (false, _) => Way::Unstated,
        (true, false) => Way::One,
        (true, true) => Way::Both,
    };

    let mut listing = input.listing();
    if banner.values == 2 || banner.skew {
        listing
            .weights
            .refuse(first.error("complex and skew-symmetric entries cannot be weights"));
    }
    let mut add = |row: u32, column: u32, value, line: Line| {
        listing.add([row, first_column as u32 + column], way, value, line.number)
    };
    if banner.dense {
        for column in 0..columns {
            let first_row = if banner.symmetric {
                column + usize::from(banner.skew)
            } else {
                0
            };
            for row in first_row..rows {
                let line = lines
                    .next()
                    .ok_or_else(|| ends_early(text, "the matrix is full"))?;
                let parts: Option<Vec<_>> = line.words().take(3).map(Decimal::parse).collect();
                let parts = parts.filter(|parts| parts.len() == banner.values);
                let what = if banner.values == 1 {
                    "a number"
                } else {
                    "two numbers"
                };
                if parts
                    .ok_or_else(|| line.expected(what))?
                    .iter()
                    .any(|part| part.digits != 0)
                {
                    add(row as u32, column as u32, line.words().next(), line)?;
                }
            }
        }
        if let Some(line) = lines.next() {
            return Err(line.expected("the end of the file"));
        }
    } else {
        for line in lines {
            let mut words = line.words();
            let (row, column) = (
                line.vertex(words.next(), rows)?,
                line.vertex(words.next(), columns)?,
            );
            if words.clone().count() < banner.values {
                return Err(line.expected("a row, a column and a value"));
            }
            add(row, column, words.next(), line)?;
        }
        check_count(text, header, entries, listing.edges.len(), "entries")?;
    }
    listing.weight_source = Some("the value of an entry".into());

    if way == Way::One && input.options.direction.is_none() && listing.is_symmetric()? {
        listing.notes.push(message![
            "the banner says general, so the graph is directed, though every arc has its reverse; ",
            hint::UNDIRECTED,
            " joins them"
        ]);
    }
    match square {
        true => listing.names = Names::numbered(1..=rows)?,
        false => listing.name_rows_and_columns(rows, columns)?,
    }
    Ok(listing)
}
