//! Any construction behind one checked type.

mod naming;
#[cfg(feature = "wide")]
mod wide;

use core::marker::PhantomData;

use rand_core::Rng;

#[cfg(feature = "papers")]
use crate::papers::Paper;
use crate::parts::{Construction, Seeded};
#[cfg(feature = "recipes")]
use crate::recipe::Recipe;
use crate::tower::{Base, Tower};
use crate::{Color, ConstructionName, Error, Guarantee, Hits, Property, Shape};

/// A family of colorings, with bounds on the hits of every k-set.
///
/// It is a small value that owns no memory and never changes, so threads may share it. It prints
/// as its descriptor. The lifetime is that of a table in the caller's buffer, which only `greedy`
/// parts have; every other family is a `Family<'static>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Family<'a> {
    pub(crate) kind: Kind<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind<'a> {
    Tower {
        tower: Tower,
        shape: Shape,
        /// Keeps the lifetime in builds where no family borrows storage.
        storage: PhantomData<&'a [u8]>,
    },
    Seeded(Seeded),
    #[cfg(feature = "papers")]
    Paper(Paper<'a>),
    #[cfg(feature = "recipes")]
    Recipe(Recipe),
}

impl Kind<'_> {
    pub(crate) const fn tower(tower: Tower, shape: Shape) -> Self {
        Self::Tower {
            tower,
            shape,
            storage: PhantomData,
        }
    }
}

/// One step of a composed family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Level {
    /// What the step is.
    pub construction: ConstructionName,
    /// Its own (n, k, ℓ).
    pub shape: Shape,
    /// Its number of members.
    pub size: u64,
    /// Its hits.
    pub hits: Hits,
}

impl Level {
    fn of(construction: ConstructionName, part: &impl Construction<Count = u64>) -> Self {
        Self {
            construction,
            shape: part.shape(),
            size: part.size(),
            hits: part.hits(),
        }
    }
}

impl<'a> Family<'a> {
    pub(crate) const fn new(kind: Kind<'a>) -> Self {
        Self { kind }
    }

    /// Independent, uniformly random colorings without end, for sampling. They promise no hits.
    /// Their colors are those of the `seeded` families with the same seed and number of colors.
    pub const fn random(shape: Shape, seed: u64) -> Self {
        Self::new(Kind::Seeded(Seeded::endless(shape, seed)))
    }

    /// Its (n, k, ℓ). Some families leave colors unused.
    pub fn shape(&self) -> Shape {
        match &self.kind {
            Kind::Tower { shape, .. } => *shape,
            Kind::Seeded(seeded) => seeded.shape(),
            #[cfg(feature = "papers")]
            Kind::Paper(paper) => paper.shape(),
            #[cfg(feature = "recipes")]
            Kind::Recipe(recipe) => recipe.shape,
        }
    }

    /// What its members do to every k-set.
    pub fn property(&self) -> Property {
        match &self.kind {
            #[cfg(feature = "recipes")]
            Kind::Recipe(recipe) => recipe.property,
            _ => Property::Hashing,
        }
    }

    /// The construction that gives the final colors.
    pub fn construction(&self) -> ConstructionName {
        match &self.kind {
            Kind::Tower { tower, .. } => match tower.base() {
                Base::Modulo(_) if tower.codes().next().is_some() => ConstructionName::Code,
                base => base.name(),
            },
            Kind::Seeded(_) => ConstructionName::Seeded,
            #[cfg(feature = "papers")]
            Kind::Paper(paper) => paper.name(),
            #[cfg(feature = "recipes")]
            Kind::Recipe(_) => ConstructionName::Recipe,
        }
    }

    /// The exact number of members, unless it passes 64 bits.
    pub fn size(&self) -> Result<u64, Error> {
        match &self.kind {
            Kind::Tower { tower, .. } => Ok(tower.size()),
            Kind::Seeded(seeded) => Ok(seeded.size()),
            #[cfg(feature = "papers")]
            Kind::Paper(paper) => paper.size(),
            #[cfg(feature = "recipes")]
            Kind::Recipe(recipe) => Ok(recipe.size),
        }
    }

    /// Bounds on the hits of every k-set, unless they pass 64 bits. They are worked out on each
    /// call, in integers, which for `residue` at k = 7 or 8 takes milliseconds.
    pub fn hits(&self) -> Result<Hits, Error> {
        match &self.kind {
            Kind::Tower { tower, .. } => Ok(tower.hits()),
            Kind::Seeded(seeded) => Ok(seeded.hits()),
            #[cfg(feature = "papers")]
            Kind::Paper(paper) => paper.hits(),
            #[cfg(feature = "recipes")]
            Kind::Recipe(recipe) => Ok(recipe.hits()),
        }
    }

    /// How the hits are known: proven, universal, or, for [`Family::random`], sampled.
    pub fn guarantee(&self) -> Guarantee {
        match &self.kind {
            Kind::Seeded(seeded) if seeded.hits().low == 0 => Guarantee::Sampled,
            Kind::Seeded(_) => Guarantee::Universal,
            _ => Guarantee::Proven,
        }
    }

    /// An upper bound on the chance, over the seed, that the hits are wrong; 0 if they are proven.
    pub fn failure_probability(&self) -> f64 {
        match &self.kind {
            Kind::Seeded(seeded) => seeded.failure_probability(),
            _ => 0.0,
        }
    }

    /// The codes that lead from n to a small domain, and then the family on that domain. A recipe
    /// is one level, and any other family that is no such tower has none.
    pub fn levels(&self) -> impl Iterator<Item = Level> {
        let tower = match &self.kind {
            Kind::Tower { tower, .. } => Some(tower),
            _ => None,
        };
        let whole = match &self.kind {
            #[cfg(feature = "recipes")]
            Kind::Recipe(recipe) => Some(Level {
                construction: ConstructionName::Recipe,
                shape: recipe.shape,
                size: recipe.size,
                hits: recipe.hits(),
            }),
            _ => None,
        };
        let levels = tower.into_iter().flat_map(|tower| {
            let codes = tower
                .codes()
                .map(|code| Level::of(ConstructionName::ReedSolomon, code));
            codes.chain([Level::of(tower.base().name(), tower.base())])
        });
        levels.chain(whole)
    }

    /// The index of a uniformly random member.
    pub fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<u64, Error> {
        let size = self.size()?;
        let mask = u64::MAX
            .checked_shr(size.saturating_sub(1).leading_zeros())
            .unwrap_or(0);
        loop {
            let index = rng.next_u64() & mask;
            if index < size {
                return Ok(index);
            }
        }
    }

    /// The color that a member gives an element.
    pub fn color(&self, member: u64, element: u32) -> Result<u32, Error> {
        self.check_member(member)?;
        self.check_elements::<u32>(element, 1)?;
        Ok(match &self.kind {
            Kind::Tower { tower, .. } => tower.color(&tower.member(member), element),
            Kind::Seeded(seeded) => seeded.color(&member, element),
            #[cfg(feature = "papers")]
            Kind::Paper(paper) => paper.color(member, element),
            #[cfg(feature = "recipes")]
            Kind::Recipe(recipe) => {
                let mut color = [0];
                recipe.root().fill(member, element, &mut color);
                color[0]
            }
        })
    }

    /// Writes a member's colors of the elements from `first` on, one for each item of `out`.
    pub fn fill<C: Color>(&self, member: u64, first: u32, out: &mut [C]) -> Result<(), Error> {
        self.check_member(member)?;
        self.check_elements::<C>(first, out.len())?;
        match &self.kind {
            Kind::Tower { tower, .. } => tower.fill(&tower.member(member), first, out),
            Kind::Seeded(seeded) => seeded.fill(&member, first, out),
            #[cfg(feature = "papers")]
            Kind::Paper(paper) => paper.fill(member, first, out),
            #[cfg(feature = "recipes")]
            Kind::Recipe(recipe) => recipe.root().fill(member, first, out),
        }
        Ok(())
    }

    /// Like [`fill`](Self::fill), when `out` holds the same elements' colors under the member
    /// before. For most families this is little more than a move of memory.
    pub fn advance<C: Color>(&self, member: u64, first: u32, out: &mut [C]) -> Result<(), Error> {
        let Kind::Tower { tower, .. } = &self.kind else {
            return self.fill(member, first, out);
        };
        self.check_member(member)?;
        self.check_elements::<C>(first, out.len())?;
        tower.advance(member, first, out);
        Ok(())
    }

    fn check_member(&self, member: u64) -> Result<(), Error> {
        match self.size() {
            Ok(size) if member >= size => Err(Error::Member { member, size }),
            _ => Ok(()),
        }
    }

    pub(crate) fn check_elements<C: Color>(&self, first: u32, count: usize) -> Result<(), Error> {
        let shape = self.shape();
        let end = u64::from(first).saturating_add(count as u64);
        if end > shape.n.into() {
            return Err(Error::Element { end, n: shape.n });
        }
        if shape.colors() - 1 > C::LARGEST {
            return Err(Error::NarrowColors {
                colors: shape.colors(),
            });
        }
        Ok(())
    }
}
