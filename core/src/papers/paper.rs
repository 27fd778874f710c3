//! Any of these constructions, as one kind of [`Family`](crate::Family).

use core::fmt;

use super::greedy::Greedy;
use super::naming::{read_greedy, read_small_bias, write_greedy, write_small_bias};
use super::{CarterWegman, PairwiseBits, SmallBias};
#[cfg(feature = "wide")]
use super::{WidePaper, wide_naming};
use crate::descriptor::{Reader, Writer};
use crate::parts::Construction;
use crate::{Color, ConstructionName as Name, Error, Hits, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(
    clippy::large_enum_variant,
    reason = "there is no allocator to box with"
)]
pub(crate) enum Paper<'a> {
    Greedy(Greedy<'a>),
    SmallBias(SmallBias),
    PairwiseBits(PairwiseBits),
    CarterWegman(CarterWegman),
    #[cfg(feature = "wide")]
    Wide(WidePaper<'a>),
}

/// One expression for the constructions that count in 64 bits, and one for the rest.
macro_rules! with_paper {
    ($paper:expr, $part:ident => $narrow:expr, $wide:expr) => {
        match $paper {
            Paper::Greedy($part) => $narrow,
            Paper::SmallBias($part) => $narrow,
            Paper::PairwiseBits($part) => $narrow,
            Paper::CarterWegman($part) => $narrow,
            #[cfg(feature = "wide")]
            Paper::Wide($part) => $wide,
        }
    };
}

impl<'a> Paper<'a> {
    pub(crate) fn name(&self) -> Name {
        match self {
            Self::Greedy(_) => Name::Greedy,
            Self::SmallBias(_) => Name::SmallBias,
            Self::PairwiseBits(_) => Name::PairwiseBits,
            Self::CarterWegman(_) => Name::CarterWegman,
            #[cfg(feature = "wide")]
            Self::Wide(paper) => paper.name(),
        }
    }

    pub(crate) fn shape(&self) -> Shape {
        with_paper!(self, part => part.shape(), part.shape())
    }

    pub(crate) fn size(&self) -> Result<u64, Error> {
        with_paper!(self, part => Ok(part.size()), part.narrow_size())
    }

    pub(crate) fn hits(&self) -> Result<Hits, Error> {
        with_paper!(self, part => Ok(part.hits()), part.narrow_hits())
    }

    pub(crate) fn color(&self, member: u64, element: u32) -> u32 {
        let mut color = [0];
        self.fill(member, element, &mut color);
        color[0]
    }

    pub(crate) fn fill<C: Color>(&self, member: u64, first: u32, out: &mut [C]) {
        with_paper!(
            self,
            part => part.fill(&part.member(member), first, out),
            part.narrow_fill(member, first, out)
        );
    }

    /// The bytes that [`build`](Self::build) needs.
    pub(crate) fn storage_needed(mut self) -> u64 {
        self.tables().map(|table| table.storage_needed()).sum()
    }

    /// Builds the tables of a family that was just read or planned. Each stops once its hits are
    /// `enough`.
    pub(crate) fn build(
        &mut self,
        mut storage: &'a mut [u8],
        enough: &dyn Fn(Hits) -> bool,
    ) -> Result<(), Error> {
        let (needed, given) = (self.storage_needed(), storage.len() as u64);
        let short = Error::ShortStorage { needed, given };
        if given < needed {
            return Err(short);
        }
        for table in self.tables() {
            storage = table.build(storage, enough).ok_or(short)?;
        }
        Ok(())
    }

    fn tables(&mut self) -> impl Iterator<Item = &mut Greedy<'a>> {
        let tables = match self {
            Self::Greedy(greedy) => [Some(greedy), None],
            #[cfg(feature = "wide")]
            Self::Wide(WidePaper::Layered(layered)) => layered.tables(),
            _ => [None, None],
        };
        tables.into_iter().flatten()
    }
}

impl Paper<'_> {
    /// Whether a descriptor whose first level is `name` is one of these, in this build.
    pub(crate) fn is_named(name: Name) -> bool {
        let is_wide = matches!(name, Name::Expander | Name::Ag07 | Name::Ag09 | Name::Fks);
        matches!(
            name,
            Name::Greedy | Name::SmallBias | Name::PairwiseBits | Name::CarterWegman
        ) || (is_wide && cfg!(feature = "wide"))
    }

    /// Reads the family whose first level is `name`. Its tables are unbuilt.
    pub(crate) fn read(shape: Shape, name: Name, reader: &mut Reader<'_>) -> Result<Self, Error> {
        Ok(match name {
            Name::Greedy => Self::Greedy(read_greedy(shape, reader)?),
            Name::SmallBias => Self::SmallBias(read_small_bias(shape, reader)?),
            Name::PairwiseBits => Self::PairwiseBits(PairwiseBits::new(shape)?),
            Name::CarterWegman => Self::CarterWegman(CarterWegman::new(shape)?),
            #[cfg(feature = "wide")]
            Name::Expander | Name::Ag07 | Name::Ag09 | Name::Fks => {
                Self::Wide(wide_naming::read(shape, name, reader)?)
            }
            _ => return Err(name.unsupported("this build leaves it out")),
        })
    }

    pub(crate) fn write(&self, writer: &mut Writer<'_>) -> fmt::Result {
        match self {
            Self::Greedy(greedy) => write_greedy(greedy, writer),
            Self::SmallBias(splitter) => write_small_bias(splitter, writer),
            Self::PairwiseBits(_) | Self::CarterWegman(_) => writer.level(self.name()),
            #[cfg(feature = "wide")]
            Self::Wide(paper) => wide_naming::write(paper, writer),
        }
    }
}
