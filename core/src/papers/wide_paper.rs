//! Any of the constructions that count in [`Wide`] integers.
//!
//! The methods stay out of line, so that other families do not pay for their stack.

use super::code::Code;
use super::layered::Layered;
use super::{Expander, Fks};
use crate::parts::{Compose, Construction, Count};
use crate::{Color, ConstructionName as Name, Error, Hits, Shape, Wide};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WidePaper<'a> {
    Expander(Expander),
    /// The splitter of Section 7 of 2009, whose size grows as log n.
    CodedExpander(Compose<Code, Expander>),
    Layered(Layered<'a>),
    Fks(Fks),
}

macro_rules! with_paper {
    ($paper:expr, $part:ident => $body:expr) => {
        match $paper {
            WidePaper::Expander($part) => $body,
            WidePaper::CodedExpander($part) => $body,
            WidePaper::Layered($part) => $body,
            WidePaper::Fks($part) => $body,
        }
    };
}

impl WidePaper<'_> {
    pub(super) fn name(&self) -> Name {
        match self {
            Self::Expander(_) | Self::CodedExpander(_) => Name::Expander,
            Self::Layered(layered) => layered.inner.splitter.name(),
            Self::Fks(_) => Name::Fks,
        }
    }

    pub(super) fn shape(&self) -> Shape {
        with_paper!(self, part => part.shape())
    }

    #[inline(never)]
    pub(crate) fn size(&self) -> Wide {
        with_paper!(self, part => part.size())
    }

    #[inline(never)]
    pub(crate) fn hits(&self) -> Hits<Wide> {
        with_paper!(self, part => part.hits())
    }

    pub(crate) fn fill<C: Color>(&self, member: &Wide, first: u32, out: &mut [C]) {
        with_paper!(self, part => fill(part, member, first, out));
    }

    #[inline(never)]
    pub(super) fn narrow_size(&self) -> Result<u64, Error> {
        if let Self::Fks(fks) = self
            && let Some(size) = fks.size_as()
        {
            return Ok(size);
        }
        let size = self.size();
        size.to_u64().ok_or(Error::Unwalkable {
            size_bits: size.bits(),
        })
    }

    #[inline(never)]
    pub(super) fn narrow_hits(&self) -> Result<Hits, Error> {
        self.narrow_size()?;
        let hits = self.hits();
        Ok(Hits {
            low: hits.low.low_u64(),
            high: hits.high.low_u64(),
        })
    }

    #[inline(never)]
    pub(super) fn narrow_fill<C: Color>(&self, member: u64, first: u32, out: &mut [C]) {
        match self {
            Self::Fks(fks) => fks.fill(&fks.member_at(member), first, out),
            _ => self.fill(&member.into(), first, out),
        }
    }
}

/// A frame for each construction, so that none reserves stack for the others.
#[inline(never)]
fn fill<C: Color>(part: &impl Construction<Count = Wide>, index: &Wide, first: u32, out: &mut [C]) {
    part.fill(&part.member(*index), first, out);
}
