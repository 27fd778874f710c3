//! Theorem 4 of 2007, which is Proposition 6.5 of 2009: the method of conditional expectations.
//!
//! Each element of each member takes the color that leaves the expected [`Potential`] least. The
//! hits of every k-set are counted on the way, so the stated ones are the true least and most.

use super::potential::Potential;
use super::set_table::{MAX_COLORS, SetTable};
use crate::arithmetic::binomial;
use crate::parts::Construction;
use crate::{ConstructionName, Error, Hits, Shape};

/// Bounds on the k-sets, on the bytes of the table, and on [`Greedy::work`].
const MAX_SETS: u64 = 1 << 28;
const MAX_TABLE: u64 = 1 << 30;
const MAX_WORK: u64 = 1 << 38;

/// What decides the colors of a [`Greedy`] table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Recipe {
    /// 1/λ, at least 4.
    pub(crate) inverse_lambda: u32,
    /// The M of the potential.
    pub(crate) rounds: u32,
    /// How many of the M members are made.
    pub(crate) size: u32,
}

/// A table of colorings in the caller's storage, the same on every platform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Greedy<'a> {
    shape: Shape,
    pub(crate) recipe: Recipe,
    hits: Hits<u32>,
    table: &'a [u8],
}

impl<'a> Greedy<'a> {
    /// The family without its table, which [`build`](Self::build) makes.
    pub(crate) fn unbuilt(shape: Shape, recipe: Recipe) -> Result<Self, Error> {
        let unsupported = |reason| Err(ConstructionName::Greedy.unsupported(reason));
        if shape.is_splitter() || shape.colors() as usize > MAX_COLORS {
            return unsupported("it needs from k to 64 colors");
        }
        if recipe.inverse_lambda < 4 || !(1..=recipe.rounds).contains(&recipe.size) {
            return unsupported("it needs λ ≤ 1/4, and from 1 to M members");
        }
        let greedy = Self {
            shape,
            recipe,
            hits: Hits {
                low: 0,
                high: recipe.size,
            },
            table: &[],
        };
        if greedy.sets() > MAX_SETS || greedy.table_bytes() > MAX_TABLE || greedy.work() > MAX_WORK
        {
            return unsupported(
                "its table would take too long to build; lower n or k, loosen the request, or use residue",
            );
        }
        Ok(greedy)
    }

    /// About how many steps it takes to build.
    pub(crate) fn work(&self) -> u64 {
        self.sets()
            .saturating_mul(u64::from(self.shape.k) * u64::from(self.recipe.size))
    }

    /// The bytes that `build` needs: the table, and then its scratch space.
    pub(crate) fn storage_needed(&self) -> u64 {
        let weights = u64::from(self.recipe.size);
        self.table_bytes() + 4 * (self.sets() + self.binomials() + weights)
    }

    /// Makes members until there are as many as the recipe says or their hits are `enough`. Keeps
    /// the start of `storage` for the table, and returns the rest.
    pub(crate) fn build(
        &mut self,
        storage: &'a mut [u8],
        enough: &dyn Fn(Hits) -> bool,
    ) -> Option<&'a mut [u8]> {
        let (shape, recipe) = (self.shape, self.recipe);
        let length = |count: u64| usize::try_from(count).ok();
        let (table, scratch) = storage.split_at_mut_checked(length(self.table_bytes())?)?;
        let (counts, words) = scratch
            .as_chunks_mut()
            .0
            .split_at_mut_checked(length(self.sets())?)?;
        let (binomials, weights) = words.split_at_mut_checked(length(self.binomials())?)?;
        let mut sets = SetTable::new(shape, counts, binomials, weights);
        let potential = Potential::new(
            shape.k,
            shape.colors(),
            recipe.inverse_lambda,
            recipe.rounds,
        );

        self.hits = Hits { low: 0, high: 0 };
        for (round, member) in (0..).zip(table.chunks_mut(length(shape.n.into())?.max(1))) {
            sets.reweigh(
                self.hits.low,
                potential.weights(round, self.hits.low, self.hits.high),
            );
            sets.choose(member);
            self.hits = sets.count(member);
            self.recipe.size = round + 1;
            if enough(self.hits()) {
                break;
            }
        }
        let (table, rest) = storage.split_at_mut_checked(length(self.table_bytes())?)?;
        self.table = table;
        Some(rest)
    }

    fn sets(&self) -> u64 {
        binomial(self.shape.n, self.shape.k).unwrap_or(u64::MAX)
    }

    fn binomials(&self) -> u64 {
        (u64::from(self.shape.n) + 1) * u64::from(self.shape.k)
    }

    fn table_bytes(&self) -> u64 {
        u64::from(self.recipe.size) * u64::from(self.shape.n)
    }
}

impl Construction for Greedy<'_> {
    type Count = u64;
    type Member = u64;

    fn shape(&self) -> Shape {
        self.shape
    }

    fn size(&self) -> u64 {
        self.recipe.size.into()
    }

    fn hits(&self) -> Hits {
        Hits {
            low: self.hits.low.into(),
            high: self.hits.high.into(),
        }
    }

    fn member(&self, index: u64) -> u64 {
        index
    }

    fn color(&self, &index: &u64, element: u32) -> u32 {
        let place = index
            .wrapping_mul(self.shape.n.into())
            .wrapping_add(element.into());
        self.table
            .get(place as usize)
            .map_or(0, |&color| color.into())
    }
}
