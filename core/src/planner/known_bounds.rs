//! What is known of the smallest size that can meet a request. See "Lower bounds" in
//! `docs/proofs.md`.

use libm::{ceil, log};

use super::universal;
use crate::bounds::least_exact_size;
use crate::parts::{Construction, Count};
use crate::{Error, Request, Shape};

/// Takes more from a quotient than its rounding can have added.
const ROUNDING: f64 = 1.0 - 1e-12;

impl Request {
    /// The fewest random colorings for which the union bound shows that some family meets the
    /// request. It gives no such family. `None` if it shows nothing up to 2^53 members.
    pub fn union_bound(&self) -> Result<Option<u64>, Error> {
        #[cfg(feature = "recipes")]
        if self.property != crate::Property::Hashing {
            return Ok(super::recipes::union_bound(self.shape()?, self.property));
        }
        let seeded = universal::plan(self.shape()?, self.tolerance()?, 0, 1.0 - 1e-9);
        Ok(seeded.ok().map(|seeded| seeded.size()))
    }

    /// No family that meets the request has fewer members. For a splitter this is only 1.
    pub fn lower_bound(&self) -> Result<u64, Error> {
        let (shape, epsilon) = (self.shape()?, self.tolerance()?.epsilon);
        #[cfg(feature = "recipes")]
        if self.property != crate::Property::Hashing {
            return Ok(super::recipes::lower_bound(shape, self.property));
        }
        let (n, k, colors) = (shape.n(), shape.k(), shape.colors());
        let Some(exact) = least_exact_size(shape).filter(|_| k >= 2) else {
            return Ok(1);
        };
        let whole = |size: f64| ceil(size * ROUNDING);
        let digits = log((n - k + 2).into()) / log((colors - k + 2).into());
        let by_pairs = whole(digits / largest_share(shape, k - 1));
        let by_volume = |low: f64| whole(low.max(1.0) / largest_share(shape, k)) as u64;
        // Either the family is perfectly balanced, or high ≥ low + 1, and so 2·low + 1 ≥ 1 / ε.
        let unequal = by_volume(whole((1.0 - epsilon) / (2.0 * epsilon) - 1e-9));
        let balanced = exact.min(unequal.into()).low_u64();
        Ok(balanced.max(by_volume(1.0)).max(by_pairs as u64))
    }
}

/// The largest share of the sets of this size that one coloring is one-to-one on. Its classes then
/// differ in size by at most one.
fn largest_share(shape: Shape, size: u32) -> f64 {
    let (n, colors) = (shape.n(), shape.colors());
    let (small, large_classes) = (f64::from(n / colors), n % colors);
    let share_with = |in_large: u32| {
        let factor = |at: u32| {
            let choices = match at.checked_sub(in_large) {
                None => {
                    let orders = f64::from(size - at) / f64::from(at + 1);
                    f64::from(large_classes - at) * (small + 1.0) * orders
                }
                Some(used) => f64::from((colors - large_classes).saturating_sub(used)) * small,
            };
            choices / f64::from(n - at)
        };
        (0..size).map(factor).product::<f64>()
    };
    (0..=size.min(large_classes)).map(share_with).sum()
}
