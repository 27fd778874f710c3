//! Compressed streams that follow one another, perhaps with zeros after the last.

use std::io::{self, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;

pub struct Streams<'a, D> {
    decoder: D,
    open: fn(&'a [u8]) -> D,
    /// What follows a stream that has ended.
    rest: fn(&D) -> &'a [u8],
}

pub fn gzip(packed: &[u8]) -> Streams<'_, GzDecoder<&[u8]>> {
    Streams {
        decoder: GzDecoder::new(packed),
        open: GzDecoder::new,
        rest: |it| it.get_ref(),
    }
}

pub fn bzip2(packed: &[u8]) -> Streams<'_, BzDecoder<&[u8]>> {
    Streams {
        decoder: BzDecoder::new(packed),
        open: BzDecoder::new,
        rest: |it| it.get_ref(),
    }
}

impl<D: Read> Read for Streams<'_, D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.decoder.read(buffer)?;
            let rest = (self.rest)(&self.decoder);
            // Tapes, and programs that write whole blocks, pad a file with zeros.
            if count > 0 || buffer.is_empty() || rest.iter().all(|&byte| byte == 0) {
                return Ok(count);
            }
            self.decoder = (self.open)(rest);
        }
    }
}
