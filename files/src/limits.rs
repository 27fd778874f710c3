//! Limits on files, all far above real use. `docs/files.md` states them.

use crate::error::{Error, Parsed};
use crate::memory::Bytes;

pub const LINE_BYTES: usize = 64 << 20;
pub const NAME_BYTES: usize = 4096;
pub const COLUMNS: usize = 1 << 20;
pub const NESTING: usize = 64;
/// How many containers may lie within one another.
pub const CONTAINERS: usize = 4;
pub const VERTICES: usize = u32::MAX as usize - 1;

/// What reading holds at once for each byte of text, on usual files.
pub const MEMORY_PER_BYTE: u64 = 4;
/// The same for each edge, each vertex that is named by text, and each value of a syntax tree.
pub const MEMORY_PER_EDGE: u64 = 32;
pub const MEMORY_PER_NAME: u64 = 96;
pub const MEMORY_PER_VALUE: u64 = 256;

/// The most that `packed` bytes may unpack to. No gzip data expands more than 1,032 times.
pub fn unpacked_bytes(packed: usize) -> u64 {
    (256 << 20) + 1100 * packed as u64
}

/// How many things of this size may be held. Small graphs pass under any limit.
pub fn count_within(memory: Option<Bytes>, each: u64) -> usize {
    memory.map_or(usize::MAX, |memory| {
        usize::try_from(memory.0 / each)
            .unwrap_or(usize::MAX)
            .max(1 << 16)
    })
}

pub fn beyond_memory(most: usize, things: &str) -> String {
    format!(
        "the file has more than the {most} {things} that the memory limit allows; raise --memory"
    )
}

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
