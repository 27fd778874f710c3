//! An edge list below one count: of its vertices, as for Kavosh, or of its edges, as for OpenKE.

use super::{lad, sizes, table};
use crate::error::{Error, Parsed};
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::Listing;
use crate::numbering::plain_number;
use crate::options::Format;
use crate::syntax::lines::Line;
use crate::syntax::rows::Row;

pub const READER: Reader = Reader {
    format: Format::new("edge list with a count", &["counted", "kavosh", "openke"]),
    fit,
    read,
    fields: Fields::Attributes,
};

/// The number on a row that has nothing else.
pub fn count(row: &Row) -> Option<usize> {
    plain_number(row.cell(0))
        .filter(|_| row.width() == 1)?
        .try_into()
        .ok()
}

fn fit(input: &Input) -> Option<Fit> {
    let [first, body @ ..] = input.sample().ok()? else {
        return None;
    };
    let (count, width) = (count(first)?, body.first()?.width());
    let is_lad = width > 2 && (lad::READER.fit)(input).is_some();
    if width < 2 || body.iter().any(|row| row.width() != width) || is_lad {
        return None;
    }
    let listing = table::read_below_first_row(input).ok()?;
    let is_mostly_named = (count.div_ceil(2)..=count).contains(&listing.names.len());
    (listing.edges.len() == count || (is_mostly_named && counts_vertices(count, &listing)))
        .then(|| Fit::likely("its first line gives the number of vertices or of edges"))
}

fn counts_vertices(count: usize, listing: &Listing) -> bool {
    let numbers = || listing.names.iter().map(plain_number);
    let Some(greatest) = numbers().try_fold(0, |most, number| Some(number?.max(most))) else {
        return listing.names.len() == count;
    };
    let last = count as u64 - u64::from(count > 0 && numbers().any(|number| number == Some(0)));
    // Where the count is also that of the edges, no vertex is made up to reach it.
    greatest <= last && (listing.edges.len() != count || greatest == last)
}

fn read(input: &Input) -> Parsed<Listing> {
    let first = input
        .sample()?
        .first()
        .ok_or_else(|| Error::new("the file is empty"))?;
    let header = Line {
        number: first.line,
        text: first.cell(0),
    };
    let count = count(first).ok_or_else(|| header.expected("one count"))?;
    let mut listing = table::read_below_first_row(input)?;
    let things = if counts_vertices(count, &listing) {
        sizes::number_vertices(&mut listing, input, header, count, false)?;
        "vertices"
    } else if listing.edges.len() == count {
        "edges"
    } else {
        let (vertices, edges) = (listing.names.len(), listing.edges.len());
        return Err(header.error(format!(
            "the count is {count}, and the file lists {edges} edges between {vertices} vertices; it may be cut short"
        )));
    };
    listing
        .notes
        .push(format!("line {} gives the number of {things}", first.line));
    Ok(listing)
}
