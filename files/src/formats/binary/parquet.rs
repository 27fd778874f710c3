//! Parquet tables. Columns of lists, maps and structures are left out.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use parquet::basic::{Compression, ConvertedType, Repetition};
use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::schema::types::Type;

use crate::error::{Error, Parsed, quoted_list};
use crate::formats::sheet;
use crate::limits::{self, ATTRIBUTES};
use crate::listing::Listing;
use crate::options::ReadOptions;
use crate::room;
use crate::syntax::sheet::Sheet;

/// What pandas calls an index that has no name. It stores it after the other columns.
const INDEX: &str = "__index_level_0__";

pub fn read(bytes: &[u8], options: &ReadOptions) -> Parsed<Listing> {
    let mut cells = Sheet::new(options);
    // The crate panics on some damaged files.
    let written = catch_unwind(AssertUnwindSafe(|| write(bytes, &mut cells)));
    let left_out = written.unwrap_or_else(|_| Err(Error::new("the Parquet file is damaged")))?;
    let mut listing = sheet::read(&cells, options)?;
    if !left_out.is_empty() {
        let names = quoted_list(left_out.iter().map(String::as_str));
        listing.notes.push(format!(
            "columns that hold no plain values, and are not counted: {names}"
        ));
    }
    Ok(listing)
}

fn damaged(error: ParquetError) -> Error {
    let cause: String = error.to_string().escape_debug().take(200).collect();
    Error::new(format!("the Parquet file is damaged or cut short: {cause}"))
}

/// Gives the names of the columns that are left out.
fn write(bytes: &[u8], cells: &mut Sheet) -> Parsed<Vec<String>> {
    room::ensure(2 * bytes.len())?;
    let file = SerializedFileReader::new(bytes::Bytes::copy_from_slice(bytes)).map_err(damaged)?;
    check_sizes(&file, bytes.len())?;
    let schema = file.metadata().file_metadata().schema();
    let (mut plain, others): (Vec<_>, Vec<_>) =
        schema.get_fields().iter().cloned().partition(is_plain);
    if !(2..=ATTRIBUTES).contains(&plain.len()) {
        return Err(Error::new(format!(
            "the table has {} columns of plain values, and edges need from 2 to {ATTRIBUTES}",
            plain.len()
        )));
    }
    plain.sort_by_key(|column| column.name() != INDEX);
    let headings: Vec<_> = plain
        .iter()
        .map(|column| column.name().replace(INDEX, ""))
        .collect();
    let projection = Type::group_type_builder(schema.name())
        .with_fields(plain)
        .build()
        .map_err(damaged)?;
    cells.limit_expansion(bytes.len());
    for row in file.get_row_iter(Some(projection)).map_err(damaged)? {
        (row.map_err(damaged)?.get_column_iter())
            .try_for_each(|(_, value)| write_cell(value, cells))?;
        cells.end_row()?;
    }
    cells.set_header(&headings)?;
    Ok(others.iter().map(|column| column.name().into()).collect())
}

fn is_plain(column: &Arc<Type>) -> bool {
    let facts = column.get_basic_info();
    column.is_primitive()
        && facts.repetition() != Repetition::REPEATED
        && facts.converted_type() != ConvertedType::INTERVAL
}

/// A group of rows is unpacked at most all at once.
fn check_sizes(file: &impl FileReader, packed: usize) -> Parsed<()> {
    for group in file.metadata().row_groups() {
        let mut unpacked = 0_u64;
        for column in group.columns() {
            if matches!(
                column.compression(),
                Compression::BROTLI(_) | Compression::LZO
            ) {
                return Err(Error::new(
                    "the Parquet table is compressed with Brotli or LZO, which cannot be read; save it with snappy, zstd, gzip or lz4",
                ));
            }
            unpacked = unpacked.saturating_add(column.uncompressed_size().unsigned_abs());
        }
        if unpacked > limits::unpacked_bytes(packed) {
            return Err(Error::new(
                "the Parquet file declares rows that are too large for its size; export CSV",
            ));
        }
        room::ensure(2 * unpacked as usize + (group.num_columns() << 17))?;
    }
    Ok(())
}

fn write_cell(value: &Field, cells: &mut Sheet) -> Parsed<()> {
    match value {
        Field::Null => cells.plain(""),
        &Field::Long(number) => cells.plain(itoa::Buffer::new().format(number)),
        &Field::Double(number) => cells.float(number, f64::MANTISSA_DIGITS),
        &Field::Float(number) => cells.float(number, f32::MANTISSA_DIGITS),
        Field::Float16(number) => cells.float(number.to_f32(), 11),
        Field::Str(text) => cells.quoted(text),
        Field::Bytes(bytes) => match str::from_utf8(bytes.data()) {
            Ok(text) if !text.contains(char::is_control) => cells.quoted(text),
            _ => cells.quoted(
                &bytes
                    .data()
                    .iter()
                    .map(|byte| format!("{byte:02x}"))
                    .collect::<String>(),
            ),
        },
        other => cells.plain(&other.to_string()),
    }
}
