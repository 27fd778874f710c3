//! Reads a stream to its end, or to the first limit that it passes.

use std::io::{self, Read};

use evenhue_graph::Interrupt;

use crate::error::{Error, Parsed};
use crate::hint::{self, Message};
use crate::limits::{self, LINE_BYTES, MEMORY_PER_BYTE};
use crate::memory::Bytes;
use crate::message;
use crate::options::ReadOptions;
use crate::room;
use crate::syntax::lines::line_at;

const CHUNK: u64 = 1 << 20;

#[derive(Clone, Copy)]
pub struct Bounds<'a> {
    pub memory: Bytes,
    /// The size of the file, if the stream is unpacked from it.
    pub packed: Option<usize>,
    pub interrupt: &'a Interrupt,
}

impl<'a> Bounds<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Self {
            memory: options.memory.unwrap_or(Bytes(u64::MAX)),
            packed: None,
            interrupt: &options.interrupt,
        }
    }

    /// `trouble` says what an error of `source` means.
    pub fn read(self, source: &mut dyn Read, trouble: impl Into<Message>) -> Parsed<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut line_start = 0;
        loop {
            let start = bytes.len();
            if bytes.capacity() - start < CHUNK as usize {
                let more = start / 4 + 2 * CHUNK as usize;
                room::ensure(more)?;
                // Some allocators need room for the old block beside the new one.
                bytes
                    .try_reserve_exact(more)
                    .or_else(|_| room::ensure(2 * start + more))?;
            }
            match source.take(CHUNK).read_to_end(&mut bytes) {
                Ok(0) => {
                    bytes.shrink_to_fit();
                    return Ok(bytes);
                }
                Ok(_) => {}
                Err(error) => {
                    return Err(Error::new(message![
                        trouble,
                        format!(": {}", error.to_string().escape_debug())
                    ]));
                }
            }
            let chunk = &bytes[start..];
            let line_end =
                memchr::memchr2(b'\n', b'\r', chunk).map_or(bytes.len(), |at| start + at);
            if line_end - line_start > LINE_BYTES && !may_be_one_line(&bytes) {
                let cause = format!(
                    "the line is longer than the limit of {}",
                    Bytes(LINE_BYTES as u64)
                );
                return Err(Error::at(line_at(&bytes, line_start), cause));
            }
            if let Some(at) = memchr::memrchr2(b'\n', b'\r', chunk) {
                line_start = start + at + 1;
            }
            self.check(bytes.len(), source)?;
        }
    }

    /// Checks a text that has grown to `length`, with the `rest` to come.
    pub fn check(self, length: usize, rest: &mut dyn Read) -> Parsed<()> {
        limits::check_interrupt(self.interrupt)?;
        if let Some(packed) = self
            .packed
            .filter(|&packed| length as u64 > limits::unpacked_bytes(packed))
        {
            return Err(Error::new(format!(
                "the file unpacks to more than the limit of {} for a file of {}; unpack it yourself if that is right",
                Bytes(limits::unpacked_bytes(packed)),
                Bytes(packed as u64)
            )));
        }
        if length as u64 <= self.memory.0 / MEMORY_PER_BYTE {
            return Ok(());
        }
        // A little more is measured, to tell how much memory would do.
        let most = if self.packed.is_some() {
            1 << 26
        } else {
            1 << 30
        };
        let more = io::copy(&mut rest.take(most), &mut io::sink()).ok();
        let qualifier = if more.is_some_and(|more| more < most) {
            ""
        } else {
            "more than "
        };
        let needed = Bytes((length as u64 + more.unwrap_or(0)) * MEMORY_PER_BYTE);
        Err(Error::new(message![
            format!(
                "reading the file needs {qualifier}{needed}, and the memory limit is {}; raise ",
                self.memory
            ),
            hint::MEMORY
        ]))
    }
}

/// Programs write XML and JSON with no line ends, and an archive may hold such a file as it is.
fn may_be_one_line(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK")
        || bytes.starts_with(b"PAR1")
        || bytes.iter().take(64).any(|byte| b"<{[".contains(byte))
}
