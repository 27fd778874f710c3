//! Typed tables carved from the words that the caller lends.

use bytemuck::Pod;

use crate::Error;

const WORD: usize = size_of::<u64>();
const CACHE_LINE: usize = 64;

/// The part of a workspace not yet handed out. Tables hold whatever was there before.
pub(crate) struct Workspace<'a> {
    free: &'a mut [u64],
    used: usize,
}

/// The words that [`Workspace::take`] may use. Sizes saturate, so no workspace fits a table too
/// large to address.
pub(crate) const fn words<T>(len: usize) -> usize {
    padded_words::<T>(len, align_of::<T>())
}

/// The words that [`Workspace::take_aligned`] may use.
pub(crate) const fn aligned_words<T>(len: usize) -> usize {
    padded_words::<T>(len, CACHE_LINE)
}

/// The sum of several tables' words, saturating.
pub(crate) fn total_words(tables: impl IntoIterator<Item = usize>) -> usize {
    tables.into_iter().fold(0, usize::saturating_add)
}

/// A workspace of its own, unless memory is short.
#[cfg(feature = "alloc")]
pub fn allocate(words: usize) -> Result<alloc::vec::Vec<u64>, Error> {
    // `vec!` aborts where memory is short, but unlike `resize` it leaves pages untouched.
    match alloc::vec::Vec::<u64>::new().try_reserve_exact(words) {
        Ok(()) => Ok(alloc::vec![0; words]),
        Err(_) => Err(Error::OutOfMemory {
            bytes: (words as u64).saturating_mul(WORD as u64),
        }),
    }
}

const fn padded_words<T>(len: usize, alignment: usize) -> usize {
    match len.checked_mul(size_of::<T>()) {
        Some(bytes) => bytes.div_ceil(WORD) + (alignment - 1) / WORD,
        None => usize::MAX,
    }
}

impl<'a> Workspace<'a> {
    pub(crate) fn new(words: &'a mut [u64]) -> Self {
        Self {
            free: words,
            used: 0,
        }
    }

    /// Like `new`, but refuses at once, with the whole figure, if `needed` words are not there.
    pub(crate) fn with_room(words: &'a mut [u64], needed: usize) -> Result<Self, Error> {
        let found = words.len();
        if found < needed {
            return Err(Error::Workspace { needed, found });
        }
        Ok(Self::new(words))
    }

    /// The next `len` values of `T`.
    pub(crate) fn take<T: Pod>(&mut self, len: usize) -> Result<&'a mut [T], Error> {
        self.carve(len, align_of::<T>())
    }

    /// The next `len` values of `T`, each set to `value`.
    pub(crate) fn take_filled<T: Pod>(
        &mut self,
        len: usize,
        value: T,
    ) -> Result<&'a mut [T], Error> {
        let table = self.take(len)?;
        table.fill(value);
        Ok(table)
    }

    /// The next `len` values of `T`, starting on a 64-byte boundary.
    pub(crate) fn take_aligned<T: Pod>(&mut self, len: usize) -> Result<&'a mut [T], Error> {
        self.carve(len, CACHE_LINE)
    }

    /// All the words that are left.
    pub(crate) fn rest(self) -> &'a mut [u64] {
        self.free
    }

    fn carve<T: Pod>(&mut self, len: usize, alignment: usize) -> Result<&'a mut [T], Error> {
        let size = padded_words::<T>(len, alignment);
        let short = Error::Workspace {
            needed: self.used.saturating_add(size),
            found: self.used + self.free.len(),
        };
        let table = self.free.split_off_mut(..size).ok_or(short)?;
        self.used += size;
        let bytes: &mut [u8] = bytemuck::must_cast_slice_mut(table);
        let padding = bytes.as_ptr().addr().wrapping_neg() % alignment;
        let bytes = bytes.get_mut(padding..padding + len * size_of::<T>());
        bytemuck::try_cast_slice_mut(bytes.ok_or(short)?).map_err(|_| short)
    }
}
