//! A formula for the embeddings of some shapes, planned for one graph.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::choice::{self, Choice, Kernel, Target};
use super::patience::Patience;
use super::ranked::Ranked;
use super::subsets::Subsets;
use super::sums::Sums;
use crate::math::cost::formula as cost;
use crate::math::wide::Wide;
use crate::{Count, Error, Graph};

pub(crate) struct Formula<'a> {
    graph: Ranked<'a>,
    choice: Choice,
    /// The distance between the sums of consecutive vertices; 0 if all share theirs.
    stride: usize,
}

impl<'a> Formula<'a> {
    /// Gives nothing if it is clear that the work would take too long, or
    /// if the formula would have millions of terms.
    pub(crate) fn plan(
        graph: Graph<'a>,
        target: Target<'_>,
        patience: Patience,
    ) -> Result<Option<Self>, Error> {
        if cost::GRAPHLET_ARC * graph.targets().len() as f64 > patience.running {
            return Ok(None);
        }
        Self::with_choice(graph, target, |graph| {
            choice::choose(graph, target, patience)
        })
    }

    /// Rebuilds the formula that had this [`fingerprint`](Self::fingerprint). No cost enters.
    pub(crate) fn resume(
        graph: Graph<'a>,
        target: Target<'_>,
        fingerprint: u64,
    ) -> Result<Self, Error> {
        let repeat = |graph: &Ranked| choice::repeat(graph, target, fingerprint);
        Self::with_choice(graph, target, repeat)?.ok_or(Error::ForeignSummary)
    }

    fn with_choice(
        graph: Graph<'a>,
        target: Target<'_>,
        choose: impl FnOnce(&Ranked) -> Option<Choice>,
    ) -> Result<Option<Self>, Error> {
        let graph = Ranked::new(graph)?;
        // No term has more homomorphisms than a spanning tree of its shape.
        let starts = (graph.rows.targets.len() + graph.len()) as u128;
        let most = graph.most_per_vertex(target.vertices().max(2) - 1);
        if most
            .and_then(|most| most.checked_mul(starts))
            .is_none_or(|most| most >> 127 != 0)
        {
            return Err(Error::Overflow);
        }
        let is_modest = |choice: &Choice| {
            let mut factors = choice
                .rows
                .iter()
                .flatten()
                .map(|term| term.1.unsigned_abs());
            factors.try_fold(0, u64::checked_add).is_some()
        };
        Ok(choose(&graph)
            .filter(is_modest)
            .map(|choice| Self::new(choice, graph, target)))
    }

    pub(super) fn new(choice: Choice, graph: Ranked<'a>, target: Target<'_>) -> Self {
        let stride = if target.is_rooted() { choice.terms } else { 0 };
        Self {
            graph,
            choice,
            stride,
        }
    }

    /// Builds the tables that the forecast did without. It comes before any run.
    pub(crate) fn prepare(&mut self) {
        if let Kernel::Graphlets(graphlets) = &mut self.choice.kernel {
            graphlets.prepare(self.graph.stop);
        }
    }

    pub(crate) fn members(&self) -> u64 {
        self.graph.len() as u64
    }

    pub(crate) fn shapes(&self) -> usize {
        self.choice.rows.len()
    }

    /// The forecast for all members.
    pub(crate) fn nanoseconds(&self) -> f64 {
        self.choice.nanoseconds
    }

    /// Results of members add up only among plans with one fingerprint.
    pub(crate) fn fingerprint(&self) -> u64 {
        self.choice.kernel.fingerprint()
    }

    /// The memory that it holds once it is prepared.
    pub(crate) fn shared_bytes(&self) -> usize {
        self.graph
            .bytes()
            .saturating_add(match &self.choice.kernel {
                Kernel::General(general) => general.shared_bytes(),
                Kernel::Graphlets(graphlets) => graphlets.shared_bytes(),
                Kernel::Subsets(_) => 0,
            })
    }

    /// The memory that each run allocates.
    pub(crate) fn thread_bytes(&self) -> usize {
        let tables = match &self.choice.kernel {
            Kernel::General(general) => general.thread_bytes(&self.graph),
            Kernel::Graphlets(graphlets) => graphlets.thread_bytes(),
            Kernel::Subsets(_) => Subsets::thread_bytes(&self.graph),
        };
        tables.saturating_add(self.sums_len().saturating_mul(size_of::<u128>()))
    }

    /// The size of what [`shares`](Self::shares) returns.
    pub(crate) fn share_bytes(&self) -> usize {
        let places = if self.stride == 0 {
            1
        } else {
            self.graph.len()
        };
        places.saturating_mul(self.choice.rows.len() * size_of::<u128>())
    }

    /// The fewest members that take longer than setting up a run does.
    pub(crate) fn batch(&self) -> u64 {
        let setup = (self.thread_bytes() as f64 + self.share_bytes() as f64) * cost::BYTE;
        ((setup / self.nanoseconds() * self.members() as f64) as u64)
            .clamp(1, self.members().max(1))
    }

    fn sums_len(&self) -> usize {
        self.graph
            .len()
            .saturating_mul(self.stride)
            .max(self.choice.terms)
    }

    /// Visits the share of some members in each term, for each vertex that has any if the shapes
    /// have roots, and else once for vertex 0.
    fn for_each_share(
        &self,
        members: Range<u64>,
        mut visit: impl FnMut(usize, &[u128]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (graph, roots) = (&self.graph, self.graph.roots(members));
        let mut values = vec![0; self.sums_len()];
        let mut sums = Sums::new(&mut values, self.stride);
        match &self.choice.kernel {
            Kernel::General(general) => general.run(graph, roots, &mut sums),
            Kernel::Graphlets(graphlets) => graphlets.run(roots, &mut sums),
            Kernel::Subsets(subsets) => subsets.run(graph, roots, sums.of(0)),
        }
        let vertices = if self.stride == 0 {
            &[0][..]
        } else {
            &graph.names
        };
        (values.chunks(self.choice.terms).zip(vertices))
            .filter(|(terms, _)| terms.iter().any(|&term| term != 0))
            .try_for_each(|(terms, &vertex)| visit(vertex as usize, terms))
    }

    /// The share of some members in the embeddings of each shape, for each vertex in turn if the
    /// shapes have roots. A share may be negative, so shares add modulo 2^128. That loses nothing,
    /// since the sum over all members is less than 2^127.
    pub(crate) fn shares(&self, members: Range<u64>) -> Result<Vec<u128>, Error> {
        let rows = &self.choice.rows;
        let mut shares = vec![0; self.share_bytes() / size_of::<u128>()];
        self.for_each_share(members, |vertex, terms| {
            for (share, row) in shares[vertex * rows.len()..].iter_mut().zip(rows) {
                let products = row
                    .iter()
                    .map(|&(term, factor)| terms[term].wrapping_mul(factor as u128));
                *share = products.fold(0, u128::wrapping_add);
            }
            Ok(())
        })?;
        Ok(shares)
    }

    /// Visits the same shares summed over the shapes, as what is added and what is subtracted. Over
    /// all members, neither reaches 2^191.
    pub(super) fn signed_shares(
        &self,
        members: Range<u64>,
        mut visit: impl FnMut(usize, [Count; 2]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.for_each_share(members, |vertex, terms| {
            let mut sides = [Wide::ZERO; 2];
            for &(term, factor) in self.choice.rows.iter().flatten() {
                sides[usize::from(factor < 0)] +=
                    Wide::from(terms[term]) * Wide::from(factor.unsigned_abs());
            }
            visit(vertex, sides.map(Count))
        })
    }
}
