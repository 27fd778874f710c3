//! Lemma 2 of 2007: split a set evenly, then color each part from an interval of its own.
//!
//! The whole is one-to-one exactly when the split is even and every part is colorful, so sizes
//! multiply, and so do the hits.

use crate::arithmetic::divisor;
use crate::parts::{Construction, Count};
use crate::{ConstructionName, Error, Hits, Shape};

const MAX_PARTS: usize = 16;

/// Every member of a splitter into ℓ parts, with every choice of a member of `Part` for each part.
/// The first part's index runs fastest, and the splitter's slowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Split<Splitter, Part> {
    pub(super) splitter: Splitter,
    /// For the first k mod ℓ parts, if there are any.
    pub(super) larger: Option<Part>,
    pub(super) smaller: Part,
}

impl<Splitter: Construction, Part: Construction<Count = u64>> Split<Splitter, Part> {
    /// Needs a splitter into ℓ ≤ min(k, 16) parts, and on its elements a family `smaller` with
    /// ⌊k/ℓ⌋ for both its k and its colors. Unless ℓ divides k, `larger` is the same for ⌈k/ℓ⌉.
    pub fn new(splitter: Splitter, larger: Option<Part>, smaller: Part) -> Result<Self, Error> {
        let shape = splitter.shape();
        let given = (larger.as_ref().map(Part::shape), smaller.shape());
        if shape.colors() as usize > MAX_PARTS || part_shapes(shape) != Ok(given) {
            let reason = "Lemma 2 needs at most 16 parts, and families of the parts' own sizes";
            return Err(ConstructionName::Ag07.unsupported(reason));
        }
        let split = Self {
            splitter,
            larger,
            smaller,
        };
        split
            .product(split.splitter.size(), Part::size)
            .ok_or(Error::TooLarge)?;
        Ok(split)
    }

    /// The family for one part, and the first of its colors.
    fn part(&self, part: u32) -> (&Part, u32) {
        let shape = self.splitter.shape();
        let larger_parts = shape.k % shape.colors;
        let family = self.larger.as_ref().filter(|_| part < larger_parts);
        (
            family.unwrap_or(&self.smaller),
            part * (shape.k / shape.colors) + part.min(larger_parts),
        )
    }

    /// The splitter's figure, in `product`, times each part's.
    fn product(
        &self,
        mut product: Splitter::Count,
        of_part: impl Fn(&Part) -> u64,
    ) -> Option<Splitter::Count> {
        for part in 0..self.splitter.shape().colors() {
            product = product.checked_mul(of_part(self.part(part).0).into())?;
        }
        Some(product)
    }
}

/// The shapes of the families for the larger and the smaller parts of a splitter.
pub(crate) fn part_shapes(splitter: Shape) -> Result<(Option<Shape>, Shape), Error> {
    let shape = |size: u32| Shape::new(splitter.n, size, size);
    let smaller = splitter.k / splitter.colors;
    let larger = (splitter.k % splitter.colors > 0).then(|| shape(smaller + 1));
    Ok((larger.transpose()?, shape(smaller)?))
}

impl<Splitter: Construction, Part: Construction<Count = u64>> Construction
    for Split<Splitter, Part>
{
    type Count = Splitter::Count;
    /// The splitter's member, and the index of each part's.
    type Member = (Splitter::Member, [u64; MAX_PARTS]);

    fn shape(&self) -> Shape {
        let shape = self.splitter.shape();
        Shape {
            colors: divisor(shape.k),
            ..shape
        }
    }

    fn size(&self) -> Self::Count {
        // `new` saw the product fit.
        self.product(self.splitter.size(), Part::size)
            .unwrap_or(0.into())
    }

    fn hits(&self) -> Hits<Self::Count> {
        let splits = self.splitter.hits();
        Hits {
            low: self
                .product(splits.low, |part| part.hits().low)
                .unwrap_or(0.into()),
            high: self
                .product(splits.high, |part| part.hits().high)
                .unwrap_or_else(|| self.size()),
        }
    }

    fn member(&self, mut index: Self::Count) -> Self::Member {
        let mut indices = [0; MAX_PARTS];
        for (part, slot) in (0..self.splitter.shape().colors()).zip(&mut indices) {
            let (rest, own) = index.div_rem(self.part(part).0.size().into());
            (index, *slot) = (rest, own.low_u64());
        }
        (self.splitter.member(index), indices)
    }

    fn color(&self, (split, indices): &Self::Member, element: u32) -> u32 {
        let part = self.splitter.color(split, element) % self.splitter.shape().colors;
        let (family, first_color) = self.part(part);
        let index = indices.get(part as usize).copied().unwrap_or(0);
        first_color.wrapping_add(family.color(&family.member(index), element))
    }
}
