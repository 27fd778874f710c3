//! A running interval from the counts of some members.

use evenhue::Guarantee;
use pyo3::prelude::*;
use self_cell::{MutBorrow, self_cell};

use crate::failure::{Failure, Result};
use crate::family::Family;
use crate::values::zeroed;

/// A shuffle takes a bit for each member, and no Python program would finish a larger one.
const LARGEST_SHUFFLE: u64 = 1 << 28;

type Borrowing<'a> = evenhue::Accumulator<'a>;

self_cell!(
    /// An accumulator, with the workspace of its shuffle.
    struct Stored {
        owner: MutBorrow<Vec<u64>>,
        #[covariant]
        dependent: Borrowing,
    }
);

#[pyclass(module = "evenhue._native")]
pub struct Accumulator(Stored);

#[pymethods]
impl Accumulator {
    #[new]
    fn new(family: &Family, confidence: f64, seed: Option<u64>, asymptotic: bool) -> Result<Self> {
        let family = family.family();
        if seed.is_some() && family.guarantee() == Guarantee::Sampled {
            return Err(Failure::value(
                "random colorings are taken in order; give the seed to Family.random instead",
            ));
        }
        let seed = seed.unwrap_or(0);
        let is_shuffled =
            family.guarantee() != Guarantee::Sampled && family.size()? <= LARGEST_SHUFFLE;
        let words = is_shuffled.then(|| Borrowing::workspace_words(family));
        let workspace = MutBorrow::new(zeroed(words.transpose()?.unwrap_or(0))?);
        let stored = Stored::try_new(workspace, |workspace| {
            let made = if is_shuffled {
                Borrowing::shuffled(family, confidence, seed, workspace.borrow_mut())
            } else {
                Borrowing::drawing(family, confidence, seed)
            };
            if asymptotic { made?.asymptotic() } else { made }
        })?;
        Ok(Self(stored))
    }

    fn next(&mut self) -> Option<u64> {
        self.0.with_dependent_mut(|_, sum| sum.next_member())
    }

    fn add(&mut self, count: u128) -> Result<()> {
        Ok(self.0.with_dependent_mut(|_, sum| sum.add(count))?)
    }

    fn members(&self) -> u64 {
        self.0.borrow_dependent().members()
    }

    fn guarantee(&self) -> &'static str {
        self.0.borrow_dependent().guarantee().as_str()
    }

    /// The estimate, the least copies, and the most if they have a bound yet.
    fn interval(&self, certain: bool) -> Result<(u128, u128, Option<u128>)> {
        let sum = self.0.borrow_dependent();
        let copies = if certain {
            sum.certain()
        } else {
            sum.interval()
        }?;
        let high = Some(copies.high).filter(|&high| high < u128::MAX);
        Ok((copies.estimate, copies.low, high))
    }
}
