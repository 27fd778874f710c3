//! The main constructions: Theorem 7 of 2007 (`ag07`) and Theorem 6.6 of 2009 (`ag09`).
//!
//! Both are Lemma 1 over Lemma 2. A code takes n elements to q, a splitter cuts a k-set into
//! ⌈log₂ k⌉ parts, and a small family makes each part colorful. They differ in the splitter.

use super::code::Code;
use super::greedy::Greedy;
use super::{Expander, SmallBias, Split};
use crate::parts::{Compose, Construction, Count, ReedSolomon};
use crate::tower::Base;
use crate::{ConstructionName, Error, Hits, Shape, Wide};

pub(crate) type Layered<'a> = Compose<Code, Split<Splitter, Part<'a>>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Splitter {
    SmallBias(SmallBias),
    Expander(Expander),
}

/// The family for one part: Theorem 4's table, or a proven stand-in where that costs too much.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part<'a> {
    Table(Greedy<'a>),
    TableFree(Base),
}

/// ℓ = ⌈log₂ k⌉, or 1.
pub(crate) fn part_count(k: u32) -> u32 {
    (u32::BITS - (k - 1).leading_zeros()).max(1)
}

/// The (q, k, ℓ) of the splitter.
pub(crate) fn splitter_shape(shape: Shape, name: ConstructionName, q: u32) -> Result<Shape, Error> {
    if shape.colors() != shape.k {
        return Err(name.unsupported("it needs exactly k colors"));
    }
    Shape::new(q, shape.k, part_count(shape.k))
}

impl<'a> Layered<'a> {
    /// Puts up to two codes, from the outside in, in front of `split`.
    pub(crate) fn assemble(
        shape: Shape,
        codes: &[ReedSolomon],
        split: Split<Splitter, Part<'a>>,
    ) -> Result<Self, Error> {
        Compose::new(Code::of(shape, codes)?, split)
    }

    pub(crate) fn tables(&mut self) -> [Option<&mut Greedy<'a>>; 2] {
        [self.inner.larger.as_mut(), Some(&mut self.inner.smaller)].map(|part| match part {
            Some(Part::Table(greedy)) => Some(greedy),
            _ => None,
        })
    }
}

impl Splitter {
    /// The construction that is built on it.
    pub(crate) fn name(&self) -> ConstructionName {
        match self {
            Self::SmallBias(_) => ConstructionName::Ag07,
            Self::Expander(_) => ConstructionName::Ag09,
        }
    }
}

impl Construction for Splitter {
    type Count = Wide;
    type Member = Wide;

    fn shape(&self) -> Shape {
        match self {
            Self::SmallBias(splitter) => splitter.shape(),
            Self::Expander(splitter) => splitter.shape(),
        }
    }

    fn size(&self) -> Wide {
        match self {
            Self::SmallBias(splitter) => splitter.size().into(),
            Self::Expander(splitter) => splitter.size(),
        }
    }

    fn hits(&self) -> Hits<Wide> {
        match self {
            Self::SmallBias(splitter) => splitter.hits().into(),
            Self::Expander(splitter) => splitter.hits(),
        }
    }

    fn member(&self, index: Wide) -> Wide {
        index
    }

    fn color(&self, index: &Wide, element: u32) -> u32 {
        match self {
            Self::SmallBias(splitter) => splitter.color(&index.low_u64(), element),
            Self::Expander(splitter) => splitter.color(index, element),
        }
    }
}

impl Construction for Part<'_> {
    type Count = u64;
    type Member = u64;

    fn shape(&self) -> Shape {
        match self {
            Self::Table(part) => part.shape(),
            Self::TableFree(part) => part.shape(),
        }
    }

    fn size(&self) -> u64 {
        match self {
            Self::Table(part) => part.size(),
            Self::TableFree(part) => part.size(),
        }
    }

    fn hits(&self) -> Hits {
        match self {
            Self::Table(part) => part.hits(),
            Self::TableFree(part) => part.hits(),
        }
    }

    fn member(&self, index: u64) -> u64 {
        index
    }

    fn color(&self, index: &u64, element: u32) -> u32 {
        match self {
            Self::Table(part) => part.color(index, element),
            Self::TableFree(part) => part.color(index, element),
        }
    }
}
