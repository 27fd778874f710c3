//! The ways to examine each term, and what each leaves open.
//!
//! A term keeps one root. It is counted, or else trapped between 0 and the homomorphisms of the
//! same shape with fewer edges. That upper end, times the coefficient, is the way's *slack*.
//! Spanning trees cost next to nothing, and their slack is known exactly. Shapes in between are
//! considered only for terms that matter and are hard to count, and a sample of roots shows theirs.

use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

use super::expression::{Adopted, Expressions, Id};
use super::program::{Output, Program};
use super::reduction::Reducer;
use super::tables::{LANES, Table};
use super::tiers::Tiers;
use crate::Error;
use crate::math::cost::bounded_formula as cost;
use crate::math::simd::Level;
use crate::methods::common::with_own_memory;
use crate::methods::formula::ranked::Ranked;
use crate::methods::formula::small_graph::SmallGraph;
use crate::model::pattern::bits;

/// The roots that are tried for a term, and the edges that are tried as the first to leave out.
const ROOTS: usize = 3;
const FIRST_EDGES: usize = 3;
/// The terms whose spanning trees together leave this share of the allowed slack get no other bound.
const IGNORED_SHARE: f64 = 0.05;
/// A bound is sampled only if no detour of it takes more than this many gathers, or these steps.
const SAMPLED_GATHERS: f64 = 128.0;
const SAMPLED_STEPS: f64 = (1 << 22) as f64;
/// A sample that sees nothing shows no more than a small slack, so the exact way stays closer.
const UNSEEN: f64 = 1.0 / 1024.0;

pub(super) const TOO_LONG: Error = Error::Unsupported(
    "planning the formula for this pattern would take too long; choose another method",
);

pub(super) struct Way {
    pub(super) node: Id,
    pub(super) is_exact: bool,
    /// For each tier.
    pub(super) slack: Vec<f64>,
}

pub(super) struct Term {
    pub(super) coefficient: i64,
    shape: SmallGraph,
    root: usize,
    /// The first `trees` ways are not rooted.
    pub(super) ways: Vec<Way>,
    pub(super) trees: usize,
}

impl Term {
    fn offer(&mut self, node: Id, is_exact: bool, tiers: usize) {
        if self.ways.iter().all(|way| way.node != node) {
            let slack = vec![0.0; tiers];
            self.ways.push(Way {
                node,
                is_exact,
                slack,
            });
        }
    }

    /// The way with the least slack in a tier, among the first `ways`.
    pub(super) fn closest(&self, ways: usize, tier: usize) -> usize {
        let slack = |way: usize| self.ways[way].slack[tier];
        (0..ways)
            .min_by(|&a, &b| slack(a).total_cmp(&slack(b)))
            .unwrap_or(0)
    }

    fn tree_slack(&self) -> f64 {
        let tiers = 0..self.ways[0].slack.len();
        tiers
            .map(|tier| self.ways[self.closest(self.trees, tier)].slack[tier])
            .sum()
    }
}

/// Finds the ways for the terms of one formula.
pub(super) struct Surveyor<'s> {
    pub(super) graph: &'s Ranked<'s>,
    pub(super) tiers: &'s Tiers,
    pub(super) reducer: Reducer<'s>,
    /// It gives up rather than spend more than these nanoseconds, or measure in more words.
    pub(super) nanoseconds: f64,
    pub(super) words: usize,
}

impl Surveyor<'_> {
    pub(super) fn survey(
        mut self,
        shapes: &[(SmallGraph, i64)],
        allowed_slack: f64,
    ) -> Result<(Expressions, Vec<Term>), Error> {
        let mut terms = Vec::new();
        for &(shape, coefficient) in shapes {
            terms.push(self.term(shape, coefficient));
            self.spend(0.0)?;
        }
        self.measure(&mut terms, false)?;

        let mut order: Vec<_> = terms.iter().map(Term::tree_slack).zip(0..).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut ignored = 0.0;
        for (slack, term) in order {
            ignored += slack;
            if ignored > IGNORED_SHARE * allowed_slack {
                self.add_bounds(&mut terms[term]);
                self.spend(0.0)?;
            }
        }
        self.measure(&mut terms, true)?;
        Ok((self.reducer.nodes, terms))
    }

    /// Takes these nanoseconds from what is left, and those of the nodes made since the last call.
    fn spend(&mut self, nanoseconds: f64) -> Result<(), Error> {
        let effort = core::mem::take(&mut self.reducer.nodes.effort);
        self.nanoseconds -= nanoseconds + effort as f64 * cost::PLANNED_NODE;
        self.graph
            .stop
            .guard((self.nanoseconds >= 0.0).then_some(()).ok_or(TOO_LONG))
    }

    /// A term with its spanning trees, and its count if that has an expression. The root has many
    /// edges, which puts the term's weight on the first tiers, unless another is far cheaper.
    fn term(&mut self, shape: SmallGraph, coefficient: i64) -> Term {
        let core = cycles_of(&shape);
        let mut roots = Vec::from_iter(bits(core));
        roots.sort_by_key(|&v| {
            Reverse([core, shape.all()].map(|set| (shape.neighbors(v) & set).count_ones()))
        });
        let mut best: Option<(f64, usize, Id)> = None;
        for (tried, &root) in roots.iter().enumerate() {
            if tried >= ROOTS && best.is_some_and(|(.., node)| self.is_plain(node)) {
                break;
            } else if let Some(node) = self.reducer.homomorphisms(&shape, root) {
                let steps = self.reducer.new_steps(node);
                if best.is_none_or(|(least, ..)| 3.0 * steps < least) {
                    best = Some((steps, root, node));
                }
            }
        }
        let mut term = Term {
            coefficient,
            shape,
            root: best.map_or(roots[0], |(_, root, _)| root),
            ways: Vec::new(),
            trees: 0,
        };
        for spares_root in [true, false] {
            let tree = spanning_tree(shape, term.root, spares_root);
            let node = self.reducer.homomorphisms(&tree, term.root);
            node.into_iter()
                .for_each(|node| term.offer(node, tree == shape, self.tiers.len()));
        }
        term.trees = term.ways.len();
        if let Some((.., node)) = best {
            self.reducer.keep(node);
            term.offer(node, true, self.tiers.len());
        }
        term
    }

    /// Leaves out one edge after another, in a few orders, until the shape is easy to count.
    fn add_bounds(&mut self, term: &mut Term) {
        if term
            .ways
            .iter()
            .any(|way| way.is_exact && self.is_plain(way.node))
        {
            return;
        }
        for (u, v) in likeliest_edges(&term.shape).into_iter().take(FIRST_EDGES) {
            let mut shape = term.shape.without_link(u, v);
            while let Some(&(u, v)) = likeliest_edges(&shape).first() {
                let node = self.reducer.homomorphisms(&shape, term.root);
                if let Some(node) = node.filter(|&node| self.can_sample(node)) {
                    self.reducer.keep(node);
                    term.offer(node, false, self.tiers.len());
                    if self.is_plain(node) {
                        break;
                    }
                }
                shape = shape.without_link(u, v);
            }
        }
    }

    fn can_sample(&self, node: Id) -> bool {
        let nodes = &self.reducer.nodes;
        let [fixed, rooted] = nodes.facts(node).detours;
        let most = SAMPLED_STEPS.max(SAMPLED_GATHERS * nodes.gather_steps());
        fixed.max(rooted * self.tiers.len() as f64) <= most
    }

    /// Whether it has only short detours, and none that is rooted.
    fn is_plain(&self, node: Id) -> bool {
        self.reducer.nodes.facts(node).detours[1] == 0.0 && self.can_sample(node)
    }

    /// Finds the slack of the bounds that are rooted, or of those that are not.
    fn measure(&mut self, terms: &mut [Term], are_rooted: bool) -> Result<(), Error> {
        let (nodes, tiers) = (&self.reducer.nodes, self.tiers);
        let (mut outputs, mut slacks) = (Vec::new(), Vec::new());
        let (mut adopted, mut steps) = (Adopted::default(), [0.0; 2]);
        for term in terms {
            let factor = term.coefficient.unsigned_abs() as f64;
            let is_wanted =
                |way: &&mut Way| !way.is_exact && nodes.facts(way.node).is_rooted == are_rooted;
            for Way { node, slack, .. } in term.ways.iter_mut().filter(is_wanted) {
                let [once, per_block] = adopted.adopt(nodes, *node, 0);
                steps = [steps[0] + once, steps[1] + per_block * tiers.len() as f64];
                let (node, sum) = (*node, slacks.len());
                outputs.extend((0..tiers.len()).map(|tier| Output {
                    node,
                    tier,
                    sum,
                    factor,
                }));
                slacks.push(slack);
            }
        }
        let program = Program::new(nodes, &outputs, tiers.len());
        self.spend(cost::of_steps(steps, self.graph.len()))?;

        let words = program.shared_words().saturating_add(program.own_words());
        let too_large = Error::MemoryLimit {
            needed: (words as u64).saturating_mul(8),
            limit: 8 * self.words as u64,
        };
        let trial = |memory: &mut [u64]| {
            let (shared, own) = memory.split_at_mut(program.shared_words());
            let ready = program.set_up(self.graph, Level::detect(), shared, own)?;
            let machine = &mut ready.machine(own)?;
            ready.run_fixed(machine, &mut |output, table| {
                let total = sum_at(table, tiers.roots(output.tier));
                slacks[output.sum][output.tier] = output.factor * total;
            })?;
            let samples = are_rooted.then(|| tiers.samples(&self.graph.rows));
            for (tier, (roots, shares)) in samples.iter().flatten().enumerate() {
                ready.run_block(tier, roots, machine, &mut |output, table| {
                    slacks[output.sum][tier] = output.factor * weighted_sum(table, shares) + UNSEEN;
                })?;
            }
            Ok(())
        };
        let outcome = (words <= self.words).then(|| with_own_memory(words, trial));
        outcome.flatten().unwrap_or(Err(too_large))
    }
}

/// The sum of an output that is not rooted, over some roots.
pub(super) fn sum_at(table: Table<'_>, roots: core::ops::Range<u32>) -> f64 {
    match table {
        Table::Fixed(numbers) => numbers[roots.start as usize..roots.end as usize]
            .iter()
            .sum(),
        _ => roots.len() as f64,
    }
}

/// The sum of a rooted output over its lanes.
pub(super) fn weighted_sum(table: Table<'_>, weights: &[f64; LANES]) -> f64 {
    let Table::Rooted(&[line, ..]) = table else {
        unreachable!("a block reports only rooted outputs");
    };
    let lanes: [f64; LANES] = bytemuck::must_cast(line);
    lanes
        .iter()
        .zip(weights)
        .map(|(lane, weight)| lane * weight)
        .sum()
}

/// The vertices that are left when leaves are taken off again and again; one, for a tree.
fn cycles_of(shape: &SmallGraph) -> u16 {
    let mut set = shape.all();
    while let Some(leaf) = bits(set).find(|&v| (shape.neighbors(v) & set).is_power_of_two()) {
        set &= !(1 << leaf);
    }
    set
}

/// The pairs of neighbors that lie on a cycle.
fn spare_edges(shape: &SmallGraph) -> impl Iterator<Item = (usize, usize)> {
    let core = cycles_of(shape);
    let pairs = bits(core).flat_map(move |u| bits(shape.neighbors(u) & core).map(move |v| (u, v)));
    pairs.filter(move |&(u, v)| u < v && shape.without_link(u, v).component(u, core) >> v & 1 == 1)
}

fn degree(shape: &SmallGraph, v: usize) -> u32 {
    shape.neighbors(v).count_ones()
}

/// The spare edges, with those first that the rest of the shape makes likeliest to be there.
fn likeliest_edges(shape: &SmallGraph) -> Vec<(usize, usize)> {
    let mut edges = Vec::from_iter(spare_edges(shape));
    edges.sort_by_key(|&(u, v)| {
        let triangles = (shape.neighbors(u) & shape.neighbors(v)).count_ones();
        Reverse((triangles, degree(shape, u) * degree(shape, v)))
    });
    edges
}

/// A spanning tree with small degrees, which hubs then inflate least. At a root with few neighbors,
/// it is better to spare the root's edges.
fn spanning_tree(mut shape: SmallGraph, root: usize, spares_root: bool) -> SmallGraph {
    loop {
        let busiest = spare_edges(&shape).max_by_key(|&(u, v)| {
            let is_spared = spares_root && (u == root || v == root);
            (
                !is_spared,
                degree(&shape, u).pow(2) + degree(&shape, v).pow(2),
            )
        });
        match busiest {
            Some((u, v)) => shape = shape.without_link(u, v),
            None => return shape,
        }
    }
}
