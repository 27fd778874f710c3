//! Lemma 1 of 2007: color with one family, then color the colors with another.
//!
//! Sizes multiply, and so do the hits; see "Composition" in `docs/proofs.md`.

use super::{Construction, Count};
use crate::{Color, ConstructionName, Error, Hits, Shape};

/// Every member of `Outer`, followed by every member of `Inner`. The inner index runs fastest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Compose<Outer, Inner> {
    pub(crate) outer: Outer,
    pub(crate) inner: Inner,
}

impl<Outer: Construction<Count = u64>, Inner: Construction> Compose<Outer, Inner> {
    /// Checks that `outer` is one-to-one on what it hits, and that `inner` has the same k and
    /// covers its colors.
    pub fn new(outer: Outer, inner: Inner) -> Result<Self, Error> {
        let (first, second) = (outer.shape(), inner.shape());
        if first.k != second.k || first.is_splitter() || first.colors() > second.n {
            let reason = "a composition needs one k, and k ≤ outer colors ≤ inner elements";
            return Err(ConstructionName::Code.unsupported(reason));
        }
        inner
            .size()
            .checked_mul(outer.size().into())
            .ok_or(Error::TooLarge)?;
        Ok(Self { outer, inner })
    }
}

impl<N: Count> Hits<N> {
    /// The hits of this inner family after an outer one, unless they overflow.
    pub(crate) fn after(
        self,
        outer: Hits,
        outer_size: u64,
        inner_size: N,
        splitter: bool,
    ) -> Option<Self> {
        let low = self.low.checked_mul(outer.low.into())?;
        if !splitter {
            return Some(Self {
                low,
                high: self.high.checked_mul(outer.high.into())?,
            });
        }
        // A set that collides in the outer member may still be split evenly, by any inner one.
        let colliding = inner_size.checked_mul(outer_size.saturating_sub(outer.low).into())?;
        Some(Self {
            low,
            high: self
                .high
                .checked_mul(outer.low.into())?
                .checked_add(colliding)?,
        })
    }
}

impl<Outer: Construction<Count = u64>, Inner: Construction> Construction for Compose<Outer, Inner> {
    type Count = Inner::Count;
    type Member = (Outer::Member, Inner::Member);

    fn shape(&self) -> Shape {
        Shape {
            colors: self.inner.shape().colors,
            ..self.outer.shape()
        }
    }

    fn size(&self) -> Self::Count {
        // `new` saw the product fit.
        self.inner
            .size()
            .checked_mul(self.outer.size().into())
            .unwrap_or(0.into())
    }

    fn hits(&self) -> Hits<Self::Count> {
        let splitter = self.shape().is_splitter();
        let hits = self.inner.hits().after(
            self.outer.hits(),
            self.outer.size(),
            self.inner.size(),
            splitter,
        );
        hits.unwrap_or_else(|| Hits {
            low: 0.into(),
            high: self.size(),
        })
    }

    fn member(&self, index: Self::Count) -> Self::Member {
        let (outer, inner) = index.div_rem(self.inner.size());
        (self.outer.member(outer.low_u64()), self.inner.member(inner))
    }

    fn color(&self, (outer, inner): &Self::Member, element: u32) -> u32 {
        self.inner.color(inner, self.outer.color(outer, element))
    }

    fn fill<C: Color>(&self, (outer, inner): &Self::Member, first: u32, out: &mut [C]) {
        self.outer.fill_through(outer, first, out, &|first, run| {
            self.inner.fill(inner, first, run)
        });
    }
}
