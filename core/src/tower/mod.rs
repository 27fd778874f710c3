//! A base family on a small domain, reached from any n through up to two Reed–Solomon codes.

mod advance;
pub(crate) mod naming;

use crate::catalog::Catalog;
use crate::parts::{Compose, Construction, Hadamard, Modulo, ReedSolomon, Residue, Subsets};
use crate::{Color, ConstructionName, Error, Hits, Shape};

/// The families that a tower can stand on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    Residue(Residue),
    Catalog(Catalog),
    Subsets(Subsets),
    Hadamard(Hadamard),
    Modulo(Modulo),
}

macro_rules! with_base {
    ($base:expr, $part:ident => $body:expr) => {
        match $base {
            Base::Residue($part) => $body,
            Base::Catalog($part) => $body,
            Base::Subsets($part) => $body,
            Base::Hadamard($part) => $body,
            Base::Modulo($part) => $body,
        }
    };
}

impl Base {
    pub(crate) fn name(&self) -> ConstructionName {
        match self {
            Self::Residue(_) => ConstructionName::Residue,
            Self::Catalog(_) => ConstructionName::Catalog,
            Self::Subsets(_) => ConstructionName::Subsets,
            Self::Hadamard(_) => ConstructionName::Hadamard,
            Self::Modulo(_) => ConstructionName::Modulo,
        }
    }

    /// A q such that, unless q divides i, member i colors y as member i − 1 colors y + 1 mod q.
    pub(crate) fn period(&self) -> Option<u32> {
        match self {
            Self::Residue(residue) => Some(residue.size() as u32),
            Self::Catalog(catalog) => catalog.period(),
            _ => None,
        }
    }
}

impl Construction for Base {
    type Count = u64;
    type Member = u64;

    fn shape(&self) -> Shape {
        with_base!(self, part => part.shape())
    }

    fn size(&self) -> u64 {
        with_base!(self, part => part.size())
    }

    fn hits(&self) -> Hits {
        with_base!(self, part => part.hits())
    }

    fn member(&self, index: u64) -> u64 {
        index
    }

    fn color(&self, &index: &u64, element: u32) -> u32 {
        with_base!(self, part => part.color(&part.member(index), element))
    }

    fn fill<C: Color>(&self, &index: &u64, first: u32, out: &mut [C]) {
        with_base!(self, part => part.fill(&part.member(index), first, out));
    }
}

/// Codes that are not needed are the identity, and come first.
pub(crate) type Tower = Compose<ReedSolomon, Compose<ReedSolomon, Base>>;

impl Tower {
    pub(crate) fn stack(codes: &[ReedSolomon], base: Base) -> Result<Self, Error> {
        let (outer, inner) = match *codes {
            [outer, inner] => (outer, inner),
            [inner] => (ReedSolomon::identity(inner.shape()), inner),
            _ => (
                ReedSolomon::identity(base.shape()),
                ReedSolomon::identity(base.shape()),
            ),
        };
        Compose::new(outer, Compose::new(inner, base)?)
    }

    pub(crate) fn codes(&self) -> impl DoubleEndedIterator<Item = &ReedSolomon> {
        [&self.outer, &self.inner.outer]
            .into_iter()
            .filter(|code| !code.is_identity())
    }

    pub(crate) fn base(&self) -> &Base {
        &self.inner.inner
    }
}
