//! One member for each set R of k − 1 elements: R gets the first k − 1 colors, and everything else
//! the last. A k-set is hit exactly when it contains R, so by k members (2009, Section 3).

use super::Construction;
use crate::arithmetic::binomial;
use crate::{Color, ConstructionName, Error, Hits, Shape};

/// The perfectly balanced family of size C(n, k − 1). Members are in colexicographic order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subsets {
    shape: Shape,
    size: u64,
}

impl Subsets {
    /// Needs ℓ ≥ k, and a size that fits 64 bits.
    pub fn new(shape: Shape) -> Result<Self, Error> {
        if shape.is_splitter() {
            return Err(ConstructionName::Subsets.unsupported("it needs at least k colors"));
        }
        Ok(Self {
            shape,
            size: binomial(shape.n, shape.k - 1).ok_or(Error::TooLarge)?,
        })
    }

    /// Calls `visit` with the color and the element of each point of R, from the largest down.
    fn for_each_point(&self, mut rank: u64, visit: &mut dyn FnMut(u32, u32)) {
        let mut above = self.shape.n;
        for color in (0..self.shape.k - 1).rev() {
            let (mut point, mut sets_before) = (color, 0);
            while point + 1 < above {
                let middle = point + (above - point) / 2;
                // The two last searches take most of the time, and need no division.
                let sets = match color {
                    0 => Some(middle.into()),
                    1 => Some(u64::from(middle) * u64::from(middle - 1) / 2),
                    _ => binomial(middle, color + 1),
                };
                match sets {
                    Some(sets) if sets <= rank => (point, sets_before) = (middle, sets),
                    _ => above = middle,
                }
            }
            visit(color, point);
            rank -= sets_before;
            above = point;
        }
    }
}

impl Construction for Subsets {
    type Count = u64;
    type Member = u64;

    fn shape(&self) -> Shape {
        self.shape
    }

    fn size(&self) -> u64 {
        self.size
    }

    fn hits(&self) -> Hits {
        Hits {
            low: self.shape.k.into(),
            high: self.shape.k.into(),
        }
    }

    fn member(&self, index: u64) -> u64 {
        index
    }

    fn color(&self, member: &u64, element: u32) -> u32 {
        let mut color = [0u8];
        self.fill(member, element, &mut color);
        color[0].into()
    }

    fn fill<C: Color>(&self, &member: &u64, first: u32, out: &mut [C]) {
        out.fill(C::narrow(self.shape.k - 1));
        self.for_each_point(member, &mut |color, point| {
            if let Some(slot) = point
                .checked_sub(first)
                .and_then(|at| out.get_mut(at as usize))
            {
                *slot = C::narrow(color);
            }
        });
    }
}
