//! Walking a family in order, in one buffer.

use crate::{Color, Error, Family};

/// A family's members, one after another, in the caller's buffer and no other memory.
///
/// It is no `Iterator`, because each member overwrites the one before.
#[derive(Debug)]
pub struct Stream<'a, C = u8> {
    family: &'a Family<'a>,
    buffer: &'a mut [C],
    first: u32,
    next: u64,
    size: u64,
    holds_previous: bool,
}

impl Family<'_> {
    /// Streams every member in order through the first n items of `buffer`.
    pub fn stream<'s, C: Color>(&'s self, buffer: &'s mut [C]) -> Result<Stream<'s, C>, Error> {
        let (needed, given) = (self.shape().n, buffer.len() as u64);
        let buffer = buffer
            .get_mut(..needed as usize)
            .ok_or(Error::ShortBuffer {
                needed: needed.into(),
                given,
            })?;
        self.stream_elements(0, buffer)
    }

    /// Streams every member's colors of the elements from `first` on, one for each item of `buffer`.
    pub fn stream_elements<'s, C: Color>(
        &'s self,
        first: u32,
        buffer: &'s mut [C],
    ) -> Result<Stream<'s, C>, Error> {
        self.check_elements::<C>(first, buffer.len())?;
        Ok(Stream::new(self, self.size()?, first, buffer))
    }
}

impl<'a, C: Color> Stream<'a, C> {
    fn new(family: &'a Family<'a>, size: u64, first: u32, buffer: &'a mut [C]) -> Self {
        Self {
            family,
            buffer,
            first,
            next: 0,
            size,
            holds_previous: false,
        }
    }

    /// The index of the member that comes next. Keep it, and [`seek`](Self::seek) to resume.
    pub fn position(&self) -> u64 {
        self.next
    }

    /// Makes `member` the next one. Seeking to the family's size ends the stream.
    pub fn seek(&mut self, member: u64) -> Result<(), Error> {
        if member > self.size {
            return Err(Error::Member {
                member,
                size: self.size,
            });
        }
        self.holds_previous &= member == self.next;
        self.next = member;
        Ok(())
    }

    /// The next member's colors, or `None` after the last.
    pub fn next_member(&mut self) -> Option<&[C]> {
        let step = if self.holds_previous {
            Family::advance
        } else {
            Family::fill
        };
        // All but the member was checked at the start, so an error is the end of the family.
        step(self.family, self.next, self.first, self.buffer).ok()?;
        self.next += 1;
        self.holds_previous = true;
        Some(self.buffer)
    }
}
