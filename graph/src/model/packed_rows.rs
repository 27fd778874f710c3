//! Sorts the arcs of a graph without weights into rows, within the cache.
//!
//! Placing each arc straight into its row misses the cache at every step. Here the rows are cut
//! into blocks. An arc is packed into one word, with its row's place in the block above its head,
//! and dealt to its block. Each block is then small enough to be sorted quickly.

use alloc::{vec, vec::Vec};
use core::mem::{replace, swap};

/// The number of arcs that a block should have.
const BLOCK_ARCS: usize = 1 << 15;
const MOST_DIGIT_BITS: u32 = 11;

/// The offsets and the targets of the simple graph. Every end is below `vertices`, and the number
/// of arcs, with loops and repeats, fits in a `u32`.
pub(super) fn rows(
    vertices: usize,
    edges: &[(u32, u32)],
    is_undirected: bool,
) -> (Vec<u32>, Vec<u32>) {
    let total = edges.len() << u32::from(is_undirected);
    let head_bits = usize::BITS - vertices.leading_zeros();
    let rows_in_block = (BLOCK_ARCS as u64 * vertices as u64 / total.max(1) as u64).max(1);
    let row_bits = rows_in_block.ilog2().min(32 - head_bits).min(head_bits);
    let (row_mask, head_mask) = ((1_u32 << row_bits) - 1, ((1_u64 << head_bits) - 1) as u32);
    let pack = |tail: u32, head: u32| (tail & row_mask).wrapping_shl(head_bits) | head;

    // Each end starts at the start of its block, and moves along as the block fills.
    let mut ends = vec![0_u32; (vertices >> row_bits) + 1];
    for &(from, to) in edges {
        ends[(from >> row_bits) as usize] += 1;
        ends[(to >> row_bits) as usize] += u32::from(is_undirected);
    }
    ends.iter_mut()
        .fold(0, |start, end| start + replace(end, start));
    let mut arcs = vec![0; total];
    let mut deal = |tail: u32, head: u32| {
        let end = &mut ends[(tail >> row_bits) as usize];
        arcs[*end as usize] = pack(tail, head);
        *end += 1;
    };
    for &(from, to) in edges {
        deal(from, to);
        if is_undirected {
            deal(to, from);
        }
    }

    let (mut offsets, mut sorted) = (vec![0; vertices + 1], Vec::new());
    let (mut start, mut kept) = (0, 0);
    for (block, end) in (0_u32..).zip(ends) {
        sort_into(
            &mut arcs[start..end as usize],
            &mut sorted,
            row_bits + head_bits,
        );
        let mut previous = None;
        for &arc in &sorted {
            let (tail, head) = (
                block << row_bits | (arc.wrapping_shr(head_bits) & row_mask),
                arc & head_mask,
            );
            arcs[kept] = head;
            kept += usize::from((previous != Some(arc)) & (tail != head));
            offsets[tail as usize + 1] = kept as u32;
            previous = Some(arc);
        }
        start = end as usize;
    }
    // An empty row ends where the row before it does.
    offsets.iter_mut().fold(0, |before, offset| {
        *offset = before.max(*offset);
        *offset
    });
    arcs.truncate(kept);
    (offsets, arcs)
}

/// A radix sort of `keys` of this many `bits`, in three passes that end in `sorted`.
fn sort_into(keys: &mut [u32], sorted: &mut Vec<u32>, bits: u32) {
    sorted.clear();
    sorted.extend_from_slice(keys);
    if keys.len() < 1 << MOST_DIGIT_BITS {
        return sorted.sort_unstable();
    }
    let digit_bits = bits.div_ceil(3);
    let mask = ((1 << digit_bits) - 1) & ((1 << MOST_DIGIT_BITS) - 1);
    let digit = |key: u32, pass: u32| (key >> (pass * digit_bits) & mask) as usize;
    let mut counts = vec![[0_u32; 1 << MOST_DIGIT_BITS]; 3];
    let [low, middle, high] = &mut counts[..] else {
        return;
    };
    for &key in &*keys {
        low[digit(key, 0)] += 1;
        middle[digit(key, 1)] += 1;
        high[digit(key, 2)] += 1;
    }
    let (mut source, mut target) = (keys, &mut sorted[..]);
    for (pass, ends) in (0..).zip(&mut counts) {
        ends[..=mask as usize]
            .iter_mut()
            .fold(0, |start, end| start + replace(end, start));
        for &key in &*source {
            let end = &mut ends[digit(key, pass)];
            target[*end as usize] = key;
            *end += 1;
        }
        swap(&mut source, &mut target);
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use crate::{Direction, OwnedGraph};

    /// The rows with weights are built in another way.
    #[test]
    fn the_rows_are_those_of_the_weighted_graph() {
        let mut state = 1_u64;
        let mut below = |limit: u64| {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            ((state >> 33) % limit) as u32
        };
        for (vertices, count) in [
            (0, 0),
            (1, 3),
            (2, 9),
            (64, 5000),
            (3000, 40_000),
            (70_000, 9000),
            (1 << 20, 3000),
        ] {
            let edges: Vec<_> = (0..count)
                .map(|edge| {
                    (
                        below(vertices),
                        below(if edge % 2 == 0 {
                            vertices
                        } else {
                            vertices.min(5)
                        }),
                    )
                })
                .collect();
            let weighted: Vec<_> = edges.iter().map(|&(from, to)| (from, to, 1)).collect();
            for direction in [Direction::Undirected, Direction::Directed] {
                let plain = OwnedGraph::from_edges(vertices as usize, &edges, direction).unwrap();
                let other =
                    OwnedGraph::from_weighted_edges(vertices as usize, &weighted, direction)
                        .unwrap();
                assert!(plain.offsets == other.offsets && plain.targets == other.targets);
            }
        }
    }
}
