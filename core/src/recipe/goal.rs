//! What one part of a recipe must achieve.

use crate::{Property, Shape};

/// A property of every set of k elements or, if n is below k, of the one set of all n.
///
/// Member 0 of every part with a covering goal gives all elements color 0. A step that repeats such
/// a part needs that member only once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Goal {
    pub(crate) property: Property,
    pub(crate) n: u32,
    pub(crate) k: u32,
    pub(crate) colors: u32,
}

impl Goal {
    pub(crate) fn new(shape: Shape, property: Property) -> Self {
        Self {
            property,
            n: shape.n,
            k: shape.k,
            colors: shape.colors(),
        }
    }

    /// The same goal on another number of elements.
    pub(crate) fn on(self, n: u32) -> Self {
        Self { n, ..self }
    }

    pub(crate) fn is_perfect(self) -> bool {
        self.property == Property::Hashing && self.colors >= self.k
    }

    pub(crate) fn is_splitter(self) -> bool {
        self.property == Property::Hashing && self.colors < self.k
    }

    pub(crate) fn is_covering(self) -> bool {
        self.property == Property::Covering
    }

    /// The elements of a k-set that a hit gives the first `colors` colors of a splitter.
    pub(crate) fn first_parts(self, colors: u32) -> u32 {
        self.k / self.colors * colors + colors.min(self.k % self.colors)
    }

    /// The most pairs of a k-set that a map in front of the family must keep apart.
    pub(crate) fn pairs(self) -> u32 {
        match self.property {
            Property::Hashing => pairs_across(self.k, self.k),
            Property::Covering => pairs_across(self.k, self.colors),
            Property::Separating { a } => a * (self.k - a),
        }
    }

    /// The most points of a Reed–Solomon code of this degree at which such a pair collides, if
    /// the top digit takes `tops` values. The point at infinity counts only if `tops` is at least k.
    pub(crate) fn misses(self, degree: u32, tops: u32) -> u32 {
        let across = self.pairs().min(pairs_across(self.k, tops));
        (degree.checked_sub(1)).map_or(0, |lower| self.pairs() * lower + across)
    }

    /// The members in `times` rounds of a family of `size`.
    pub(crate) fn repeated(self, times: u64, size: u64) -> Option<u64> {
        let shared = u64::from(self.is_covering());
        times.checked_mul(size - shared)?.checked_add(shared)
    }

    /// The round of a member of those, and its index in the family of `size`.
    pub(crate) fn round_of(self, member: u64, size: u64) -> (u64, u64) {
        let shared = u64::from(self.is_covering());
        match member.checked_sub(shared).filter(|_| size > shared) {
            Some(rest) => (rest / (size - shared), rest % (size - shared) + shared),
            None => (0, 0),
        }
    }
}

/// The most pairs of k elements that lie in different ones of so many classes (Turán).
fn pairs_across(k: u32, classes: u32) -> u32 {
    let (small, large_classes) = (k / classes, k % classes);
    let within = small * small.saturating_sub(1) / 2 * classes + small * large_classes;
    k * (k - 1) / 2 - within
}
