//! Small families whose hits were checked against every k-set.
//!
//! An entry is a few *base* colorings and their images under a group. Hits are constant on the
//! group's orbits, which is what makes the check quick. The first entries deal their bases from
//! 16-bit seeds. Those after them store their bases, and need the feature `large-catalog`.

#[cfg(feature = "recipes")]
mod array;
#[cfg(feature = "recipes")]
mod array_entries;
mod entries;
mod entry;
mod stored;
#[cfg(feature = "large-catalog")]
mod stored_entries;

pub use entries::ENTRIES;
pub use entry::{Entry, Group};
pub use stored::{Form, Stored};
#[cfg(feature = "recipes")]
#[doc(hidden)]
pub use {
    array::{Array, Layout},
    array_entries::ARRAYS,
};

use crate::parts::Construction;
use crate::{Color, ConstructionName, Error, Hits, Shape};

/// The entries that follow [`ENTRIES`].
#[cfg(feature = "large-catalog")]
pub const STORED: &[Stored<'static>] = &stored_entries::STORED;
/// The entries that follow [`ENTRIES`]: none in this build.
#[cfg(not(feature = "large-catalog"))]
pub const STORED: &[Stored<'static>] = &[];

/// The entry with this index in a descriptor, if it is a stored one.
pub fn stored(index: u32) -> Option<&'static Stored<'static>> {
    STORED.get((index as usize).checked_sub(ENTRIES.len())?)
}

/// What an entry of either kind states.
#[derive(Clone, Copy)]
pub(crate) struct Listing {
    pub(crate) k: u8,
    pub(crate) colors: u8,
    pub(crate) points: u32,
    pub(crate) size: u32,
    low: u32,
    high: u32,
}

impl Listing {
    pub(crate) fn of(index: u32) -> Option<Self> {
        if let Some(entry) = stored(index) {
            return Some(Self {
                k: entry.k,
                colors: entry.colors,
                points: entry.points,
                size: entry.size(),
                low: entry.low,
                high: entry.high,
            });
        }
        ENTRIES.get(index as usize).map(|entry| Self {
            k: entry.k,
            colors: entry.colors,
            points: entry.points.into(),
            size: entry.size(),
            low: entry.low.into(),
            high: entry.high.into(),
        })
    }

    /// Whether the entry is perfect for this shape. Spare colors do no harm unless it splits.
    pub(crate) fn serves(&self, shape: Shape) -> bool {
        shape.k <= self.k.into() && shape.n <= self.points && shape.colors() >= self.colors.into()
    }

    /// A set smaller than the entry's has at least the hits of any set around it.
    pub(crate) fn hits(&self, k: u32) -> Hits {
        let high = if k < self.k.into() {
            self.size
        } else {
            self.high
        };
        Hits {
            low: self.low.into(),
            high: high.into(),
        }
    }
}

/// An entry of the catalog, on its first n points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Catalog {
    shape: Shape,
    pub(crate) index: u32,
    size: u32,
}

impl Catalog {
    pub(crate) fn new(shape: Shape, index: u32) -> Result<Self, Error> {
        let reason = match Listing::of(index) {
            Some(listing) if listing.serves(shape) => {
                let size = listing.size;
                return Ok(Self { shape, index, size });
            }
            Some(_) => "the entry is for another n, k or number of colors",
            None if STORED.is_empty() => "no such entry; the feature large-catalog may have it",
            None => "no such entry; a later release may have it",
        };
        Err(ConstructionName::Catalog.unsupported(reason))
    }

    pub(crate) fn period(&self) -> Option<u32> {
        if let Some(entry) = stored(self.index) {
            return matches!(entry.form, Form::Rows { shifts: 2.., .. }).then_some(entry.points);
        }
        let entry = ENTRIES.get(self.index as usize)?;
        (entry.group != Group::Trivial).then_some(entry.points.into())
    }
}

impl Construction for Catalog {
    type Count = u64;
    type Member = u32;

    fn shape(&self) -> Shape {
        self.shape
    }

    fn size(&self) -> u64 {
        self.size.into()
    }

    fn hits(&self) -> Hits {
        Listing::of(self.index).map_or(Hits { low: 0, high: 0 }, |entry| entry.hits(self.shape.k))
    }

    fn member(&self, index: u64) -> u32 {
        index as u32
    }

    fn color(&self, member: &u32, element: u32) -> u32 {
        let mut color = [0u8];
        self.fill(member, element, &mut color);
        color[0].into()
    }

    fn fill<C: Color>(&self, &member: &u32, first: u32, out: &mut [C]) {
        fill_entry(self.index, member, first, out);
    }
}

/// Writes a member's colors of the elements from `first` on, for an entry of either kind.
#[inline(always)]
pub(crate) fn fill_entry<C: Color>(index: u32, member: u32, first: u32, out: &mut [C]) {
    if let Some(entry) = stored(index) {
        entry.fill(member, first, out);
    } else if let Some(entry) = ENTRIES.get(index as usize) {
        entry.fill(member, first, out);
    }
}
