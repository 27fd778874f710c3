//! The formats that are no text: NumPy's arrays, SciPy's sparse matrices and Parquet.

mod npy;
#[cfg(feature = "parquet")]
mod parquet;
mod sparse;

use super::{matrix, table, transposed};
use crate::detect::Reading;
use crate::error::{Error, Parsed};
use crate::hint;
use crate::input::{Fields, Input, Reader};
use crate::listing::Listing;
use crate::message;
use crate::options::{Format, ReadOptions};
use crate::unpack::Content;

pub const NPY: Reader = Reader {
    format: Format::new("NumPy array", &["npy"]),
    fit: |_| None,
    read: refuse_text,
    fields: Fields::Columns,
};

pub const NPZ: Reader = Reader {
    format: Format::new("SciPy sparse matrix", &["npz"]),
    fields: Fields::Fixed,
    ..NPY
};

pub const PARQUET: Reader = Reader {
    format: Format::new("Parquet", &["parquet"]),
    ..NPY
};

fn refuse_text(_: &Input) -> Parsed<Listing> {
    Err(Error::new(message![
        "the file is text; drop ",
        hint::INPUT_FORMAT
    ]))
}

/// Reads `content` if it is in one of these formats.
pub fn read(content: &Content, options: &ReadOptions) -> Parsed<Option<Reading>> {
    let reader = match content {
        Content::Sparse(_) => &NPZ,
        Content::Bytes(bytes) if bytes.starts_with(npy::MAGIC) => &NPY,
        Content::Bytes(bytes) if bytes.starts_with(b"PAR1") && bytes.contains(&0) => &PARQUET,
        _ => return Ok(None),
    };
    // The option may also say how the cells are laid out.
    let fitting = [
        reader,
        &NPZ,
        &table::EDGES,
        &matrix::READER,
        &transposed::READER,
    ];
    if options
        .format
        .is_some_and(|given| fitting.iter().all(|it| it.format != given))
    {
        let cause = format!("the file's format is {}; drop ", reader.format);
        return Err(Error::new(message![cause, hint::INPUT_FORMAT]));
    }
    reader.check_options(options)?;
    let listing = match content {
        Content::Sparse(arrays) => sparse::read(arrays, options)?,
        Content::Bytes(bytes) if reader.format == NPY.format => npy::read(bytes, options)?,
        Content::Bytes(bytes) | Content::Sheet(bytes) => parquet::read(bytes, options)?,
    };
    Reading::new(reader, "it has that format's signature", listing, options).map(Some)
}

#[cfg(not(feature = "parquet"))]
mod parquet {
    use super::{Error, Listing, Parsed, ReadOptions};

    pub fn read(_: &[u8], _: &ReadOptions) -> Parsed<Listing> {
        Err(Error::new(
            "the file is a Parquet table, which this build cannot read; use the command of the Python package, build with the Cargo feature \"parquet\", or export CSV",
        ))
    }
}
