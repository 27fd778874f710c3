//! One thread's share of a range of members: it fetches colorings and keeps their results.

use evenhue::Family;

use super::threads::Claim;
use super::{Count, Tally};
use crate::Error;
use crate::math::semiring::Lightest;

/// A count in the workspace.
pub(crate) type VertexSum = [u64; Count::WORDS];

pub(crate) struct Worker<'w> {
    pub(crate) family: &'w Family<'w>,
    pub(crate) claim: Claim<'w>,
    pub(crate) vertices: usize,
    /// Room for a batch of colorings.
    pub(crate) colorings: &'w mut [u8],
    pub(crate) results: Results<'w>,
}

pub(crate) struct Results<'w> {
    pub(crate) tally: Tally,
    pub(crate) with_powers: bool,
    /// Empty unless per-vertex counts are wanted.
    pub(crate) per_vertex: &'w mut [VertexSum],
}

impl Worker<'_> {
    /// Gives `count` colorings back to back, for it to add one result for each.
    pub(crate) fn for_each_batch(
        &mut self,
        mut count: impl FnMut(&[u8], &mut Results<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let n = self.vertices;
        while let Some(members) = (self.claim)() {
            let (mut filled, mut previous) = (0, None);
            for member in members.clone() {
                if let Some(start) = previous.replace(filled) {
                    self.colorings.copy_within(start..start + n, filled);
                    self.family
                        .advance(member, 0, &mut self.colorings[filled..][..n])?;
                } else {
                    self.family.fill(member, 0, &mut self.colorings[..n])?;
                }
                filled += n;
                if filled == self.colorings.len() || member + 1 == members.end {
                    count(&self.colorings[..filled], &mut self.results)?;
                    filled = 0;
                }
            }
            self.results.tally.cover(members);
        }
        Ok(())
    }
}

impl Results<'_> {
    pub(crate) fn add(&mut self, weight: i64, count: Count) -> Result<(), Error> {
        self.tally.record(weight, count, self.with_powers)
    }

    pub(crate) fn add_exact(&mut self, result: Lightest) -> Result<(), Error> {
        let (weight, count) = result.checked()?;
        self.add(weight, count.into())
    }

    pub(crate) fn wants_vertices(&self) -> bool {
        !self.per_vertex.is_empty()
    }

    pub(crate) fn add_at(&mut self, vertex: u32, count: Count) -> Result<(), Error> {
        let sum = &mut self.per_vertex[vertex as usize];
        *sum = Count::from_words(*sum).checked_add(count)?.to_words();
        Ok(())
    }
}
