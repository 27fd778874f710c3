//! Finds copies: any, the lightest or the heaviest, or a proof that there are none.
//!
//! Every copy is colorful under some member of a perfect family, so a dynamic program run on each
//! member misses none. Exact search goes first, because it is often done at once, and whatever it
//! finds shrinks the graph that needs coloring.

mod case;
mod driver;
mod in_place;
mod layers;
mod low_memory;
mod matches;
#[cfg(all(feature = "alloc", feature = "planner"))]
mod planned;
mod query;
#[cfg(all(test, feature = "alloc", feature = "planner"))]
mod tests;
mod walk;

use evenhue::Guarantee;
#[cfg(all(feature = "alloc", feature = "planner"))]
pub use planned::Found;
pub use query::{FindMethod, Query};
pub(crate) use walk::check_family;

use crate::methods::common::strength;

/// How a search in the caller's memory ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FindOutcome {
    /// The matches written. If that is fewer than there was room for, there are no others.
    pub copies: usize,
    /// How it is known that no wanted copy is missing. The copies written are always real.
    pub guarantee: Guarantee,
    /// The colorings that were examined.
    pub colorings: u64,
}

/// The work that a search has ahead of it, unless it ends early on enough copies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FindProgress {
    /// The guarantee that the work will earn.
    pub guarantee: Guarantee,
    /// The vertices that shrinking left; those that no wanted copy holds together may count once.
    pub vertices: usize,
    /// The members of the family examined so far. Shrinking again starts a new family.
    pub colorings: u64,
    /// The members in all; 0 while exact search runs alone.
    pub family_size: u64,
    /// About how long the other members take on a current core. Exact search cannot tell.
    pub nanoseconds_left: Option<u64>,
}

impl From<&FindProgress> for crate::Progress {
    fn from(ahead: &FindProgress) -> Self {
        let seconds = ahead.nanoseconds_left.map(|left| left as f64 / 1e9);
        let left = ahead.family_size - ahead.colorings;
        Self::new(ahead.colorings, ahead.family_size).at_rate(left, seconds)
    }
}

impl FindOutcome {
    const NOTHING: Self = Self {
        copies: 0,
        guarantee: Guarantee::Exact,
        colorings: 0,
    };

    /// Takes in a further search. The whole is only as sure as its least sure part.
    fn add(&mut self, guarantee: Guarantee, colorings: u64) {
        if strength(guarantee) < strength(self.guarantee) {
            self.guarantee = guarantee;
        }
        self.colorings += colorings;
    }
}
