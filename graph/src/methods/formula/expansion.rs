//! Embeddings as sums of homomorphisms, after Lovász.
//!
//! A homomorphism is an embedding of the quotient that merges the vertices with equal images, and
//! an embedding is an induced embedding of one supergraph. Möbius inversion turns both around:
//!
//! ```text
//! embeddings(H) = Σ over partitions P of μ(P) · homomorphisms(H / P)
//!          μ(P) = Π over blocks B of (−1)^(|B| − 1) · (|B| − 1)!
//!    induced(H) = Σ over sets S of missing edges of (−1)^|S| · embeddings(H + S)
//! ```

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

use super::small_graph::SmallGraph;
use crate::math::cost::formula as cost;
use crate::model::stop::Stop;

/// However patient the caller is, no more canonical forms than this are computed for one formula.
const MOST_FORMS: u64 = 1 << 21;
/// This many are always allowed.
const LEAST_FORMS: u64 = 64;
/// This many partitions take about as long as one canonical form.
const PARTITIONS_PER_FORM: u64 = 8;
const MOST_RECENT: u64 = 1 << 15;

/// A coefficient for each of some shapes, which go by their numbers.
pub(crate) type Combination = Vec<(usize, i64)>;

/// Expands shapes, and does the work on each canonical shape once. Its methods give nothing if the
/// allowance runs out, a coefficient outgrows 63 bits, or the work is interrupted.
pub(crate) struct Expander<'a> {
    shapes: Vec<SmallGraph>,
    numbers: BTreeMap<SmallGraph, usize>,
    /// For the shapes that were asked about, what each missing edge would make of them.
    successors: BTreeMap<usize, Vec<usize>>,
    quotients: BTreeMap<usize, Combination>,
    /// The canonical forms that it may still compute.
    allowance: u64,
    stop: Stop<'a>,
}

impl<'a> Expander<'a> {
    pub(crate) fn new(allowance: u64, stop: Stop<'a>) -> Self {
        Self {
            shapes: Vec::new(),
            numbers: BTreeMap::new(),
            successors: BTreeMap::new(),
            quotients: BTreeMap::new(),
            allowance,
            stop,
        }
    }

    /// An expander that takes at most half of these nanoseconds of planning.
    pub(super) fn within(planning: f64, stop: Stop<'a>) -> Self {
        let allowance = (planning / 2.0 / cost::SHAPE) as u64;
        Self::new(allowance.clamp(LEAST_FORMS, MOST_FORMS), stop)
    }

    pub(crate) fn shape(&self, number: usize) -> SmallGraph {
        self.shapes[number]
    }

    /// The number of a shape's canonical form. Numbers are given out from 0.
    pub(crate) fn number(&mut self, shape: &SmallGraph) -> Option<usize> {
        self.stop.check().ok()?;
        self.allowance = self.allowance.checked_sub(1)?;
        let shape = shape.canonical();
        Some(*self.numbers.entry(shape).or_insert_with(|| {
            self.shapes.push(shape);
            self.shapes.len() - 1
        }))
    }

    /// What adding each set of missing edges makes of `shape`, counted with the factor `sign` for
    /// each edge added.
    pub(crate) fn supergraphs(&mut self, shape: &SmallGraph, sign: i64) -> Option<Combination> {
        // Up to the shape's symmetries, far more sets than forms that are allowed show at once that
        // the allowance would run out.
        let sets = 1u128.checked_shl(shape.missing_edges().count() as u32)?;
        let most = 16 * u128::from(self.allowance);
        if sets > most && sets / u128::from(shape.to_pattern().ok()?.automorphisms()) > most {
            return None;
        }
        let mut all = Combination::from([(self.number(shape)?, 1)]);
        let (mut start, mut added) = (0, 0);
        while start < all.len() {
            let mut next = Combination::new();
            for &(number, ways) in &all[start..] {
                let successors = self.successors(number)?.iter();
                let ways = ways.checked_mul(sign)?;
                next.extend(successors.map(|&successor| (successor, ways)));
            }
            // Each set of edges was reached once for each of its edges.
            (start, added) = (all.len(), added + 1);
            all.extend(
                collect(next)?
                    .into_iter()
                    .map(|(number, ways)| (number, ways / added)),
            );
        }
        Some(all)
    }

    /// The shapes whose homomorphisms add up to the embeddings of `shape`, or to its induced ones.
    pub(super) fn homomorphisms(
        &mut self,
        shape: &SmallGraph,
        induced: bool,
    ) -> Option<Combination> {
        let embedded = match induced {
            true => self.supergraphs(shape, -1)?,
            false => Combination::from([(self.number(shape)?, 1)]),
        };
        let mut terms = Combination::new();
        for (number, ways) in embedded {
            for &(quotient, coefficient) in self.quotients(number)? {
                terms.push((quotient, coefficient.checked_mul(ways)?));
            }
        }
        collect(terms)
    }

    fn successors(&mut self, number: usize) -> Option<&Vec<usize>> {
        if !self.successors.contains_key(&number) {
            let shape = self.shapes[number];
            let successors = shape
                .missing_edges()
                .map(|(u, v)| self.number(&shape.with_edge(u, v)));
            let successors = successors.collect::<Option<_>>()?;
            self.successors.insert(number, successors);
        }
        self.successors.get(&number)
    }

    fn quotients(&mut self, number: usize) -> Option<&Combination> {
        if !self.quotients.contains_key(&number) {
            let combination = self.merge_partitions(&self.shape(number))?;
            self.quotients.insert(number, combination);
        }
        self.quotients.get(&number)
    }

    /// Most partitions give a quotient that a recent one gave, with the same numbering. A cache of
    /// those spares their canonical forms.
    fn merge_partitions(&mut self, shape: &SmallGraph) -> Option<Combination> {
        // Counting the partitions takes a small part of the time that merging them does.
        let (most, mut partitions) = (self.allowance.saturating_mul(PARTITIONS_PER_FORM), 0);
        for_each_partition(shape, &mut |_, _, _| {
            partitions += 1;
            (partitions <= most).then_some(())
        })?;
        self.allowance -= partitions / PARTITIONS_PER_FORM;

        let mut recent = vec![None; partitions.next_power_of_two().min(MOST_RECENT) as usize];
        let (mask, mut terms) = (recent.len() - 1, Combination::new());
        for_each_partition(shape, &mut |images, blocks, coefficient| {
            let quotient = shape.mapped(images, blocks);
            match &mut recent[quotient.digest() as usize & mask] {
                &mut Some((known, term)) if known == quotient => {
                    let (_, sum): &mut (usize, i64) = &mut terms[term];
                    *sum += coefficient;
                }
                slot => {
                    *slot = Some((quotient, terms.len()));
                    terms.push((self.number(&quotient)?, coefficient));
                }
            }
            Some(())
        })?;
        collect(terms)
    }
}

/// Adds up the coefficients of each shape, and drops those that cancel.
fn collect(mut terms: Combination) -> Option<Combination> {
    terms.sort_unstable();
    let sum = |equal: &[(usize, i64)]| {
        let sum = equal
            .iter()
            .try_fold(0i64, |sum, term| sum.checked_add(term.1))?;
        Some((equal[0].0, sum))
    };
    let sums = terms.chunk_by(|a, b| a.0 == b.0).map(sum);
    sums.filter(|term| term.is_none_or(|(_, sum)| sum != 0))
        .collect()
}

/// Takes each vertex's block, the number of blocks and μ. Giving nothing ends the visits.
type Visit<'a> = &'a mut dyn FnMut(&[u8; SmallGraph::MAX_VERTICES], usize, i64) -> Option<()>;

/// Visits the partitions whose blocks hold no edge and one label. The others have no homomorphism.
fn for_each_partition(shape: &SmallGraph, visit: Visit<'_>) -> Option<()> {
    let mut partitions = Partitions {
        shape,
        blocks: [0; SmallGraph::MAX_VERTICES],
        images: [0; SmallGraph::MAX_VERTICES],
    };
    partitions.place(0, 0, 1, visit)
}

struct Partitions<'a> {
    shape: &'a SmallGraph,
    blocks: [u16; SmallGraph::MAX_VERTICES],
    images: [u8; SmallGraph::MAX_VERTICES],
}

impl Partitions<'_> {
    fn place(&mut self, v: usize, blocks: usize, coefficient: i64, visit: Visit<'_>) -> Option<()> {
        if v == self.shape.len() {
            return visit(&self.images, blocks, coefficient);
        }
        for block in 0..=blocks {
            let members = self.blocks[block];
            let factor = match members.trailing_zeros() as usize {
                _ if members == 0 => 1,
                _ if members & self.shape.neighbors(v) != 0 => continue,
                first if self.shape.label(first) != self.shape.label(v) => continue,
                _ => -i64::from(members.count_ones()),
            };
            (self.blocks[block], self.images[v]) = (members | 1 << v, block as u8);
            self.place(v + 1, blocks.max(block + 1), coefficient * factor, visit)?;
            self.blocks[block] = members;
        }
        Some(())
    }
}
