//! Choosing the kernel that counts some shapes soonest.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::expansion::{Combination, Expander};
use super::general::General;
use super::graphlets::{Graphlets, table};
use super::patience::Patience;
use super::ranked::Ranked;
use super::small_graph::SmallGraph;
use super::subsets::Subsets;
use crate::Direction;

/// What is to be counted.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    /// Connected shapes. If they have roots, each vertex gets its own counts; if not, they have
    /// one size.
    pub(crate) shapes: &'a [SmallGraph],
    pub(crate) induced: bool,
    /// The labels of the pattern that the shapes come from.
    pub(crate) labels: Option<&'a [u32]>,
}

impl Target<'_> {
    pub(super) fn vertices(&self) -> usize {
        self.shapes.iter().map(SmallGraph::len).max().unwrap_or(1)
    }

    pub(super) fn is_rooted(&self) -> bool {
        self.shapes.iter().any(|shape| shape.root().is_some())
    }

    fn is_directed(&self) -> bool {
        (self.shapes.iter()).any(|shape| shape.direction() == Direction::Directed)
    }
}

pub(super) enum Kernel {
    General(General),
    Graphlets(Graphlets),
    Subsets(Subsets),
}

/// The fingerprints of the kernels that have no program.
const GRAPHLETS: u64 = 1;
const SUBSETS: u64 = 2;

impl Kernel {
    pub(super) fn fingerprint(&self) -> u64 {
        match self {
            Self::General(general) => general.fingerprint(),
            Self::Graphlets(_) => GRAPHLETS,
            Self::Subsets(_) => SUBSETS,
        }
    }
}

/// A kernel, and the embeddings of each shape as a combination of the kernel's terms.
pub(super) struct Choice {
    pub(super) kernel: Kernel,
    pub(super) terms: usize,
    pub(super) rows: Vec<Combination>,
    pub(super) nanoseconds: f64,
}

/// Gives nothing if it is clear that no kernel is done in time.
pub(super) fn choose(graph: &Ranked, target: Target<'_>, patience: Patience) -> Option<Choice> {
    let to_beat = |first: &Option<Choice>| {
        first
            .as_ref()
            .map_or(patience, |first| patience.to_beat(first.nanoseconds))
    };
    let is_plain = target.labels.is_none();
    let special = match (target.vertices(), target.is_directed()) {
        (3..=5, false) if is_plain => {
            let has_cycle = |shape: &SmallGraph| shape.edge_count() >= shape.len();
            if target.induced || target.shapes.len() > 1 && target.shapes.iter().any(has_cycle) {
                return graphlets(graph, target, patience);
            }
            // The general kernel has no setup to pay for, and goes first.
            let general = general(graph, target, patience);
            let patience = to_beat(&general);
            return cheaper(general, graphlets(graph, target, patience));
        }
        (6, false) | (3..=4, true) if is_plain && !target.is_rooted() => subsets(graph, target),
        _ => None,
    };
    let patience = to_beat(&special);
    cheaper(special, general(graph, target, patience))
}

/// The choice that had this fingerprint, whatever the costs now say.
pub(super) fn repeat(graph: &Ranked, target: Target<'_>, fingerprint: u64) -> Option<Choice> {
    let is_plain = target.labels.is_none();
    let choice = match (fingerprint, target.vertices(), target.is_directed()) {
        (GRAPHLETS, 3..=5, false) if is_plain => graphlets(graph, target, Patience::ENDLESS),
        (SUBSETS, 6, false) | (SUBSETS, 3..=4, true) if is_plain && !target.is_rooted() => {
            subsets(graph, target)
        }
        _ => general(graph, target, Patience::ENDLESS),
    };
    choice.filter(|choice| choice.kernel.fingerprint() == fingerprint)
}

fn cheaper(first: Option<Choice>, second: Option<Choice>) -> Option<Choice> {
    (first.into_iter().chain(second)).min_by(|a, b| a.nanoseconds.total_cmp(&b.nanoseconds))
}

pub(super) fn general(graph: &Ranked, target: Target<'_>, patience: Patience) -> Option<Choice> {
    let mut expander = Expander::within(patience.planning, graph.stop);
    let expand = |shape: &SmallGraph| expander.homomorphisms(shape, target.induced);
    let mut rows: Vec<_> = target.shapes.iter().map(expand).collect::<Option<_>>()?;
    let mut terms: Vec<(usize, SmallGraph)> =
        (0..).zip(used_shapes(&mut rows, &expander)).collect();
    // Large shapes go first, since they have the most parts for the others to share.
    terms.sort_by_key(|(_, shape)| (core::cmp::Reverse(shape.len()), shape.edge_count()));
    let general = General::plan(graph, &terms, target.labels, patience)?;
    Some(Choice {
        nanoseconds: general.nanoseconds(),
        kernel: Kernel::General(general),
        terms: terms.len(),
        rows,
    })
}

pub(super) fn graphlets(graph: &Ranked, target: Target<'_>, patience: Patience) -> Option<Choice> {
    if Graphlets::setup_nanoseconds(graph) > patience.running {
        return None;
    }
    let (mut expander, orbits) = (
        Expander::new(u64::MAX, graph.stop),
        table::orbits(target.vertices()),
    );
    let mut terms = BTreeMap::new();
    for (orbit, shape) in orbits.iter().enumerate() {
        let root = shape.root().filter(|_| target.is_rooted());
        terms.insert(expander.number(&shape.with_root(root))?, orbit);
    }
    let expand = |shape: &SmallGraph| -> Option<Combination> {
        let row = expander.homomorphisms(shape, target.induced)?.into_iter();
        row.map(|(number, coefficient)| Some((*terms.get(&number)?, coefficient)))
            .collect()
    };
    let rows = target.shapes.iter().map(expand).collect::<Option<_>>()?;
    let graphlets = Graphlets::new(graph, target.vertices());
    Some(Choice {
        nanoseconds: graphlets.nanoseconds(),
        kernel: Kernel::Graphlets(graphlets),
        terms: orbits.len(),
        rows,
    })
}

pub(super) fn subsets(graph: &Ranked, target: Target<'_>) -> Option<Choice> {
    let mut expander = Expander::new(u64::MAX, graph.stop);
    let expand = |shape: &SmallGraph| match target.induced {
        true => Some(Combination::from([(expander.number(shape)?, 1)])),
        false => expander.supergraphs(shape, 1),
    };
    let mut rows: Vec<_> = target.shapes.iter().map(expand).collect::<Option<_>>()?;
    let terms = used_shapes(&mut rows, &expander);
    let automorphisms = terms
        .iter()
        .map(|shape| Some(shape.to_pattern().ok()?.automorphisms() as i64));
    let automorphisms: Vec<_> = automorphisms.collect::<Option<_>>()?;
    (rows.iter_mut().flatten()).for_each(|(term, ways)| *ways *= automorphisms[*term]);
    let mut subsets = Subsets::new(graph, target.vertices());
    subsets.terms = terms.into_iter().zip(0..).collect();
    Some(Choice {
        nanoseconds: subsets.nanoseconds,
        terms: subsets.terms.len(),
        kernel: Kernel::Subsets(subsets),
        rows,
    })
}

/// Lists the shapes that the rows use, and makes the rows refer to that list.
fn used_shapes(rows: &mut [Combination], expander: &Expander) -> Vec<SmallGraph> {
    let (mut shapes, mut terms) = (Vec::new(), BTreeMap::new());
    for (number, _) in rows.iter_mut().flatten() {
        *number = *terms.entry(*number).or_insert_with(|| {
            shapes.push(expander.shape(*number));
            shapes.len() - 1
        });
    }
    shapes
}
