//! One thread's share of a range of members: it fetches colorings and keeps their results.

use evenhue::Family;

use crate::engines::{Colorings, CountBatch, Results};
use crate::methods::common::{Claim, Tally};
use crate::model::stop::Stop;
use crate::{Count, Error};

/// A count in the workspace.
pub(super) type VertexSum = [u64; Count::WORDS];

pub(super) struct Worker<'w> {
    pub(super) family: &'w Family<'w>,
    pub(super) claim: Claim<'w>,
    pub(super) stop: Stop<'w>,
    pub(super) vertices: usize,
    /// Room for a batch of colorings.
    pub(super) colorings: &'w mut [u8],
    pub(super) results: Totals<'w>,
}

pub(super) struct Totals<'w> {
    pub(super) tally: Tally,
    pub(super) with_powers: bool,
    /// Empty unless per-vertex counts are wanted.
    pub(super) per_vertex: &'w mut [VertexSum],
}

impl Colorings for Worker<'_> {
    fn for_each_batch(&mut self, count: CountBatch<'_>) -> Result<(), Error> {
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
                    self.stop.check()?;
                    count(&self.colorings[..filled], &mut self.results)?;
                    filled = 0;
                }
            }
            self.results.tally.cover(members);
        }
        Ok(())
    }
}

impl Results for Totals<'_> {
    fn add(&mut self, weight: i64, count: Count) -> Result<(), Error> {
        self.tally.record(weight, count, self.with_powers)
    }

    fn wants_vertices(&self) -> bool {
        !self.per_vertex.is_empty()
    }

    fn add_at(&mut self, vertex: u32, count: Count) -> Result<(), Error> {
        let sum = &mut self.per_vertex[vertex as usize];
        *sum = Count::from_words(*sum).checked_add(count)?.to_words();
        Ok(())
    }
}
