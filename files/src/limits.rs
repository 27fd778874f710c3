//! Limits on files, all far above real use. `docs/files.md` states them.

use crate::error::{Error, Parsed};

pub const LINE_BYTES: usize = 64 << 20;
pub const NAME_BYTES: usize = 4096;
pub const COLUMNS: usize = 16_384;
pub const NESTING: usize = 64;
pub const VERTICES: usize = u32::MAX as usize - 1;

/// Accepts the number of vertices that a header declares only if the file is long enough to be
/// believed, so that memory stays in proportion to the file.
pub fn declared_vertices(count: usize, text: &str, line: usize) -> Parsed<usize> {
    let most = text.len().saturating_add(1 << 20).min(VERTICES);
    if count > most {
        let bytes = text.len();
        return Err(Error::at(
            line,
            format!(
                "the header declares {count} vertices, and the limit for a file of {bytes} bytes is {most}; correct the header, or give the edges as an edge list"
            ),
        ));
    }
    Ok(count)
}
