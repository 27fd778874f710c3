//! The vertices that walks start from, sixteen starts at a time.
//!
//! A start is one vertex, or a *bucket* of many. Walks from a whole bucket include those from each
//! of its vertices, so they bound the closed walks from above at a fraction of the cost.

use crate::Error;
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::adjacency::Adjacency;

pub(super) const LANES: usize = 16;

/// For each lane, the ranks of its vertices: the first, and the step to the next.
#[derive(Clone, Copy)]
pub(super) struct Block([(usize, usize); LANES]);

impl Block {
    /// One of the blocks that deal all vertices into `starts` starts. If those are fewer than the
    /// vertices, the first half has one vertex each, and the others share the rest.
    pub(super) fn of(index: u64, starts: usize, vertices: usize) -> Self {
        let alone = if starts >= vertices {
            usize::MAX
        } else {
            starts / 2
        };
        Self(core::array::from_fn(|lane| {
            match index as usize * LANES + lane {
                rank if rank < alone => (rank, usize::MAX),
                rank => (rank, alone),
            }
        }))
    }

    /// Single vertices, at every `step`-th rank from `first`.
    pub(super) fn spaced(first: usize, step: usize) -> Self {
        Self(core::array::from_fn(|lane| {
            (first + lane * step, usize::MAX)
        }))
    }

    /// Each lane with each of its vertices.
    pub(super) fn vertices<'b>(
        &'b self,
        ranking: &'b [u32],
    ) -> impl Iterator<Item = (usize, u32)> + 'b {
        self.0
            .iter()
            .enumerate()
            .flat_map(move |(lane, &(first, step))| {
                let ranked = ranking.get(first..).unwrap_or_default();
                ranked.iter().step_by(step).map(move |&v| (lane, v))
            })
    }
}

pub(super) fn words_to_rank(vertices: usize) -> usize {
    total_words([
        words::<u32>(vertices),
        words::<u64>(vertices),
        words::<u64>(vertices),
    ])
}

/// The vertices by how many walks of three edges they start, most first. Most closed walks are at
/// the first few.
pub(super) fn rank<'a>(
    graph: &Adjacency<'_>,
    space: &mut Workspace<'a>,
) -> Result<&'a [u32], Error> {
    let n = graph.vertex_count();
    let ranking: &mut [u32] = space.take(n)?;
    let (mut walks, mut longer) = (space.take_filled(n, 1u64)?, space.take(n)?);
    for _ in 0..3 {
        for (v, longer) in graph.vertices().zip(&mut *longer) {
            let neighbors = graph.targets[graph.links(v)].iter();
            *longer = neighbors.fold(0u64, |sum, &u| sum.saturating_add(walks[u as usize]));
        }
        core::mem::swap(&mut walks, &mut longer);
    }
    (0..).zip(&mut *ranking).for_each(|(v, slot)| *slot = v);
    ranking.sort_unstable_by_key(|&v| (!walks[v as usize], v));
    Ok(ranking)
}
