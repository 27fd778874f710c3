//! A cut with at least half of the edges, without randomness.
//!
//! Member s of the `pairwise-bits` family colors vertex v with the parity of `s & (v + 1)`. The
//! ends of any edge differ in exactly half of the members, so the average member cuts half of the
//! edges and the best cuts no fewer. Edge uv is cut when `s & ((u + 1) ^ (v + 1))` has odd parity,
//! so one Walsh–Hadamard transform of the tally of those differences scores every member.

use crate::model::workspace::{Workspace, words};
use crate::{Error, Graph};

/// A split of the vertices in two that at least half of the edges cross.
///
/// Weights and directions are ignored: every edge or arc counts once. Takes O(m + n log n) time.
///
/// ```
/// use evenhue_graph::{Cut, Direction, Graph};
///
/// let triangle = Graph::new(&[0, 2, 4, 6], &[1, 2, 0, 2, 0, 1], Direction::Undirected)?;
/// let cut = Cut::new(&triangle, &mut vec![0; Cut::workspace_words(&triangle)])?;
/// assert_eq!(cut.crossing(), 2);
/// # Ok::<(), evenhue_graph::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cut {
    member: u64,
    crossing: usize,
}

impl Cut {
    /// The 64-bit words of workspace that [`new`](Self::new) takes: at most two a vertex.
    pub fn workspace_words(graph: &Graph<'_>) -> usize {
        words::<i64>(family_size(graph))
    }

    /// The largest cut that any member of the `pairwise-bits` family makes.
    pub fn new(graph: &Graph<'_>, workspace: &mut [u64]) -> Result<Self, Error> {
        let scores = Workspace::new(workspace).take_filled(family_size(graph), 0i64)?;
        for (u, v) in graph.all_arcs() {
            if graph.is_directed() || u < v {
                scores[((u + 1) ^ (v + 1)) as usize] += 1;
            }
        }
        // A member's score is the edges that it leaves whole, less those that it cuts.
        walsh_hadamard(scores);
        let best = (0..).zip(&*scores).min_by_key(|&(_, score)| score);
        let (member, &score) = best.unwrap_or((0, &0));
        let crossing = ((graph.edge_count() as i64 - score) / 2) as usize;
        Ok(Self { member, crossing })
    }

    /// The number of edges whose ends are on different sides.
    pub fn crossing(&self) -> usize {
        self.crossing
    }

    /// Which of the two sides `vertex` is on.
    pub fn side(&self, vertex: u32) -> bool {
        (self.member & (u64::from(vertex) + 1)).count_ones() % 2 == 1
    }
}

fn family_size(graph: &Graph<'_>) -> usize {
    (graph.vertex_count() + 1).next_power_of_two()
}

fn walsh_hadamard(values: &mut [i64]) {
    for half in (0..values.len().ilog2()).map(|bit| 1 << bit) {
        for block in values.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            for (low, high) in low.iter_mut().zip(high) {
                (*low, *high) = (*low + *high, *low - *high);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use super::*;
    use crate::testing::Random;

    fn crossing(graph: &Graph<'_>, cut: Cut) -> usize {
        let arcs = graph
            .all_arcs()
            .filter(|&(u, v)| cut.side(u) != cut.side(v));
        arcs.count() / if graph.is_directed() { 1 } else { 2 }
    }

    #[test]
    fn the_cut_is_the_best_members_and_has_half_of_the_edges() {
        let mut random = Random(1);
        for n in 0..70 {
            let direction = random.direction();
            let owned = random.graph(n, 0.3, direction);
            let graph = owned.graph();
            let cut = Cut::new(&graph, &mut vec![7; Cut::workspace_words(&graph)]).unwrap();
            let members = (0..family_size(&graph) as u64).map(|member| Cut { member, ..cut });
            let best = members.map(|cut| crossing(&graph, cut)).max();
            assert_eq!(Some(cut.crossing()), best);
            assert_eq!(cut.crossing(), crossing(&graph, cut));
            assert!(2 * cut.crossing() >= graph.edge_count());
        }
    }

    #[test]
    fn a_short_workspace_is_refused() {
        let owned = Random(1).graph(8, 0.5, crate::Direction::Undirected);
        let (needed, found) = (16, 15);
        let refusal = Err(Error::Workspace { needed, found });
        assert_eq!(Cut::new(&owned.graph(), &mut [0; 15]), refusal);
    }
}
