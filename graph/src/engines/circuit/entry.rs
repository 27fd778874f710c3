//! One entry of a table.

use crate::math::semiring::{Lightest, Semiring};

/// The lightest ways in which the vertices summed out can take exactly these colors.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) ways: Lightest,
    pub(super) colors: u16,
}

impl Entry {
    /// The size of an entry where it is largest, so that all machines plan alike.
    pub(super) const BYTES: usize = 32;

    /// What an absent input contributes.
    pub(super) const ONE: Self = Self {
        ways: Lightest::ONE,
        colors: 0,
    };

    #[inline]
    pub(super) fn times(&self, other: &Self) -> Self {
        Self {
            ways: self.ways.times(other.ways),
            colors: self.colors | other.colors,
        }
    }
}
