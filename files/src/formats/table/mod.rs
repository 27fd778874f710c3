//! Tables with an edge on each row: edge lists, SNAP, CSV, TSV and sheets of workbooks.

mod cells;
mod columns;
mod edges;
mod ends;
mod evidence;
mod exports;
mod headings;
mod layout;
mod missing;
mod numeric;
mod pair;
mod roles;
mod snap;
mod top;

use self::layout::Layout;
pub use self::roles::Roles;
pub use self::top::is_numbered;
use crate::error::Parsed;
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::Listing;
use crate::options::{DecimalMark, Format};
use crate::syntax::rows::{Row, Separator};

pub const EDGES: Reader = Reader {
    format: Format::new("edge list", &["edges", "edge-list", "edgelist"]),
    fit: |input| fit(input, |separator| separator == Separator::Space),
    read,
    fields: Fields::Columns,
};

pub const CSV: Reader = Reader {
    format: Format::new("CSV", &["csv"]),
    fit: |input| {
        fit(input, |separator| {
            !matches!(separator, Separator::Space | Separator::Byte(b'\t'))
        })
    },
    ..EDGES
};

pub const TSV: Reader = Reader {
    format: Format::new("TSV", &["tsv"]),
    fit: |input| {
        fit(input, |separator| {
            separator == Separator::Byte(b'\t') && !input.is_sheet()
        })
    },
    ..EDGES
};

pub const XLSX: Reader = Reader {
    format: Format::new("xlsx", &["xlsx"]),
    fit: |input| fit(input, |_| input.is_sheet()),
    ..EDGES
};

pub const SNAP: Reader = Reader {
    format: Format::new("SNAP", &["snap"]),
    fit: |input| {
        snap::Comments::read(input.text).map(|_| Fit::marked("its opening comments are SNAP's"))
    },
    read: |input| {
        let mut listing = read(input)?;
        snap::Comments::read(input.text).unwrap_or_default().apply(
            input.text,
            input.options,
            &mut listing,
        )?;
        Ok(listing)
    },
    ..EDGES
};

fn fit(input: &Input, has_separator: impl Fn(Separator) -> bool) -> Option<Fit> {
    has_separator(input.rows().separator).then(|| match has_known_headings(input) {
        true => Fit::likely("its headings name the two ends of an edge"),
        false => Fit::possible("each row can be an edge"),
    })
}

/// Whether the text has a header with headings such as `source` and `target`.
pub fn has_known_headings(input: &Input) -> bool {
    input
        .sample()
        .is_ok_and(|sample| top::has_known_headings(sample, input))
}

/// Whether the cells of `header` are headings such as `source` and `target`.
pub fn names_ends(header: &Row) -> bool {
    headings::pairs(header, &[Row::default()])
        .iter()
        .any(|pair| !pair.is_measure)
}

fn read(input: &Input) -> Parsed<Listing> {
    let mut listing = new_listing(input);
    let sample = input.sample()?;
    if !sample.is_empty() {
        let layout = Layout::new(sample, input, &mut listing.notes)?;
        listing.notes.0.extend(layout.guesses.0.iter().cloned());
        if layout.suggests_direction {
            listing.note_no_direction(input.options);
        }
        edges::read(input, &layout, &mut listing)?;
    }
    Ok(listing)
}

/// Reads the rows below the first as edges between their first two cells.
pub fn read_below_first_row(input: &Input) -> Parsed<Listing> {
    let mut listing = new_listing(input);
    if let [_, body @ ..] = input.sample()? {
        edges::read(input, &Layout::plain(1, body, input)?, &mut listing)?;
    }
    Ok(listing)
}

fn new_listing(input: &Input) -> Listing {
    let mut listing = input.listing();
    if input.rows().separator == Separator::Byte(b';') {
        listing.weights.usual_mark = DecimalMark::Comma;
    }
    listing
}
