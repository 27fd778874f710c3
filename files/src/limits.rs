//! Limits on files, all far above real use. `docs/files.md` states them.

use evenhue_graph::Interrupt;

use crate::error::{Error, Parsed};
use crate::hint::{self, Message};
use crate::memory::Bytes;
use crate::message;
use crate::room;

pub const LINE_BYTES: usize = 64 << 20;
pub const NAME_BYTES: usize = 4096;
pub const COLUMNS: usize = 1 << 20;
pub const NESTING: usize = 64;
/// How many containers may lie within one another.
pub const CONTAINERS: usize = 4;
pub const VERTICES: usize = u32::MAX as usize - 1;

/// What reading holds at once for each byte of text, on usual files.
pub const MEMORY_PER_BYTE: u64 = 4;
/// The same for each edge, and again for its weight.
pub const MEMORY_PER_EDGE: u64 = 32;
pub const MEMORY_PER_VERTEX: u64 = 96;
/// The same for a vertex whose name is no small number.
pub const MEMORY_PER_NAME: u64 = 192;
pub const MEMORY_PER_JSON_ITEM: u64 = 64;
/// The same for each value of one Python list or DOT statement.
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

/// Refuses more `things` of this size than the memory limit allows.
pub fn check_count(count: usize, memory: Option<Bytes>, each: u64, things: &str) -> Parsed<()> {
    let most = count_within(memory, each);
    if count > most {
        Err(Error::new(beyond_memory(most, things)))
    } else {
        Ok(())
    }
}

/// The same for a list that grows by one thing at a time.
#[inline]
pub fn check_growth(count: usize, memory: Option<Bytes>, each: u64, things: &str) -> Parsed<()> {
    room::ensure_doubling(count, each as usize / 2)?;
    check_count(count, memory, each, things)
}

/// Accepts the number of vertices that a header declares only if the file is long enough to be
/// believed, so that memory stays in proportion to the file.
pub fn check_declared(count: usize, bytes: usize) -> Parsed<()> {
    let most = bytes.saturating_add(1 << 20).min(VERTICES);
    if count > most {
        return Err(Error::new(format!(
            "the header declares {count} vertices, and the limit for a file of {bytes} bytes is {most}; correct the header, or give the edges as an edge list"
        )));
    }
    Ok(())
}

#[inline]
pub fn check_interrupt(interrupt: &Interrupt) -> Parsed<()> {
    match interrupt.is_raised() {
        true => Err(Error::new("the reading was stopped")),
        false => Ok(()),
    }
}

pub fn beyond_memory(most: usize, things: &str) -> Message {
    message![
        format!("the file has more than the {most} {things} that the memory limit allows; raise "),
        hint::MEMORY
    ]
}

/// An edge may have this many attributes in GraphML, GEXF or a dictionary.
pub const ATTRIBUTES: usize = 1 << 14;
