//! Small families whose hits were checked against every k-set.
//!
//! An entry is a few *base* colorings, each from a 16-bit seed, and their images under a group.
//! Hits are constant on the group's orbits, which is what makes the check quick.

mod entries;
mod entry;

pub use entries::ENTRIES;
pub use entry::{Entry, Group};

use crate::parts::Construction;
use crate::{Color, ConstructionName, Error, Hits, Shape};

/// An entry of the catalog, on its first n points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Catalog {
    shape: Shape,
    pub(crate) index: u32,
    entry: &'static Entry<'static>,
}

impl Catalog {
    pub(crate) fn new(shape: Shape, index: u32) -> Result<Self, Error> {
        let Some(entry) = ENTRIES.get(index as usize) else {
            return Err(
                ConstructionName::Catalog.unsupported("no such entry; a later release may have it")
            );
        };
        if !entry.serves(shape) {
            return Err(ConstructionName::Catalog
                .unsupported("the entry is for another n, k or number of colors"));
        }
        Ok(Self {
            shape,
            index,
            entry,
        })
    }

    pub(crate) fn period(&self) -> Option<u32> {
        (self.entry.group != Group::Trivial).then_some(self.entry.points.into())
    }
}

impl Construction for Catalog {
    type Count = u64;
    type Member = u32;

    fn shape(&self) -> Shape {
        self.shape
    }

    fn size(&self) -> u64 {
        self.entry.size().into()
    }

    fn hits(&self) -> Hits {
        Hits {
            low: self.entry.low.into(),
            high: self.entry.high.into(),
        }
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
        self.entry.fill(member, first, out);
    }
}
