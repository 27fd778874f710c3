//! Reads the cells of records or of an array: as a matrix if they form one, and else as a table.

use super::{matrix, table, transposed};
use crate::error::{Error, Parsed};
use crate::hint;
use crate::input::{Input, Origin, Reader, Strength};
use crate::listing::Listing;
use crate::message;
use crate::options::ReadOptions;
use crate::syntax::sheet::Sheet;

pub fn read(sheet: &Sheet, options: &ReadOptions) -> Parsed<Listing> {
    with_input(sheet, options, |input| {
        let reader = reader(input)?;
        reader.check_options(options)?;
        let mut listing = (reader.read)(input)?;
        listing.weights.place = place(sheet);
        Ok(listing)
    })
}

/// Gives `read` the sheet's text. An error then names a row, since a sheet has no lines.
pub fn with_input<T>(
    sheet: &Sheet,
    options: &ReadOptions,
    read: impl FnOnce(&Input) -> Parsed<T>,
) -> Parsed<T> {
    let has_header = sheet.has_header();
    if options.header == Some(!has_header) {
        let given = if has_header {
            hint::NO_HEADER
        } else {
            hint::HEADER
        };
        return Err(Error::new(message![
            "the format says whether columns have names; drop ",
            given
        ]));
    }
    let options = ReadOptions {
        header: Some(has_header),
        comments: Some(false),
        ..options.clone()
    };
    read(&Input::new(sheet.text(), &options, Origin::Cells)).map_err(place(sheet))
}

fn place(sheet: &Sheet) -> fn(Error) -> Error {
    match sheet.has_header() {
        true => |error| error.at_row(1),
        false => |error| error.at_row(0),
    }
}

fn reader(input: &Input) -> Parsed<&'static Reader> {
    let strength = |reader: &Reader| (reader.fit)(input).map(|fit| fit.strength);
    let asked = |reader: &Reader| input.options.format == Some(reader.format);
    let readers = [&table::EDGES, &matrix::READER, &transposed::READER];
    if let Some(reader) = readers.into_iter().find(|reader| asked(reader)) {
        return Ok(reader);
    }
    let is_wide = input
        .sample()?
        .first()
        .is_some_and(|row| row.cells.len() > 4);
    Ok(match strength(&matrix::READER) {
        _ if input.options.columns.is_some() => &table::EDGES,
        Some(Strength::Marked | Strength::Likely) => &matrix::READER,
        _ if strength(&transposed::READER).is_some() => &transposed::READER,
        Some(_) if is_wide && input.options.header == Some(false) => &matrix::READER,
        _ => &table::EDGES,
    })
}
