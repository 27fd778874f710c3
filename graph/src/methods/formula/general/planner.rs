//! Turns shapes into a program.
//!
//! With the root pinned, the rest of a shape falls into connected parts. Each part sends its counts
//! along its edges toward one *sink*. Where a cycle is in the way, one more vertex is pinned. Roots
//! and sinks are chosen by a rough model of how many entries each vector has.
//!
//! The roots decide each member's share, so stored runs depend on this model. It reads no cost
//! constant, and a change to it needs a new kernel beside this one.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::program::{Id, Node, Program};
use crate::math::small_sort::sort_few;
use crate::methods::formula::ranked::Rows;
use crate::methods::formula::small_graph::SmallGraph;
use crate::model::pattern::bits;

/// The share of the smaller of two sparse vectors that their product is expected to keep.
const OVERLAP: f64 = 0.3;
/// From this many pins on, only the most constrained sinks are tried.
const DEEP: usize = 3;

/// What the model expects of a node.
#[derive(Clone, Copy)]
struct Facts {
    /// The set of slots that it depends on.
    slots: u16,
    /// Its entries that are not 0.
    size: f64,
    /// Its place in the program, if it has one.
    adopted: Option<Id>,
    /// The last estimate of a cost that has included it.
    visit: u32,
}

impl Facts {
    fn depth(&self) -> usize {
        (u16::BITS - self.slots.leading_zeros()) as usize
    }
}

/// For each depth, how often a node of that depth is evaluated for one root.
type Repeats = [f64; SmallGraph::MAX_VERTICES + 1];

/// A shape with some vertices pinned.
#[derive(Clone, Copy)]
struct Context<'s> {
    shape: &'s SmallGraph,
    pinned: u16,
    slots: [usize; SmallGraph::MAX_VERTICES],
    repeats: Repeats,
}

impl Context<'_> {
    fn depth(&self) -> usize {
        self.pinned.count_ones() as usize
    }

    fn pin(mut self, v: usize, images: f64) -> Self {
        let slot = self.depth();
        self.repeats[slot + 1] = if slot == 0 {
            1.0
        } else {
            self.repeats[slot] * images
        };
        (self.pinned, self.slots[v]) = (self.pinned | 1 << v, slot);
        self
    }

    fn pinned_neighbors(&self, v: usize) -> u16 {
        self.shape.neighbors(v) & self.pinned
    }

    /// The connected parts of a set.
    fn parts(&self, mut set: u16) -> impl Iterator<Item = u16> {
        core::iter::from_fn(move || {
            let part = self.shape.component(bits(set).next()?, set);
            set &= !part;
            Some(part)
        })
    }

    /// What is left of a connected set without the trees that hang on it and touch no pin.
    fn core(&self, mut set: u16) -> u16 {
        let degree = |v: usize, set: u16| (self.shape.neighbors(v) & set).count_ones();
        let is_leaf = |v: usize, set: u16| degree(v, set) == 1 && self.pinned_neighbors(v) == 0;
        while let Some(leaf) = bits(set).find(|&v| is_leaf(v, set)) {
            set &= !(1 << leaf);
        }
        set
    }

    /// The vertices worth trying as the sink of a set, or as the root.
    fn candidates(&self, set: u16) -> Vec<usize> {
        let core = self.core(set);
        let has_earlier_twin = |v: usize| bits(core).any(|u| u < v && self.shape.are_twins(u, v));
        let mut candidates: Vec<_> = bits(core).filter(|&v| !has_earlier_twin(v)).collect();
        sort_few(&mut candidates, |&v| {
            let degree = (self.shape.neighbors(v) & core).count_ones();
            core::cmp::Reverse((self.pinned_neighbors(v).count_ones(), degree))
        });
        match self.depth() {
            0..DEEP => {}
            DEEP => candidates.truncate(2),
            _ => candidates.truncate(1),
        }
        candidates
    }
}

pub(super) struct Planner<'a> {
    vertices: f64,
    arcs: f64,
    /// The mean degree of the end of an arc.
    neighbor_degree: f64,
    labels: Option<&'a [u32]>,
    /// Every node that was considered, each once.
    nodes: Vec<Node>,
    facts: Vec<Facts>,
    ids: BTreeMap<Node, Id>,
    visit: u32,
    program: Program,
    /// The requests for a node so far, which measure the time that planning takes.
    pub(super) effort: u64,
    /// The entries that the model expects all programs to touch.
    pub(super) steps: f64,
}

impl<'a> Planner<'a> {
    /// `labels` are those of the pattern that the shapes come from.
    pub(super) fn new(rows: &Rows, labels: Option<&'a [u32]>) -> Self {
        let arcs = rows.targets.len().max(1) as f64;
        Self {
            vertices: rows.len().max(1) as f64,
            arcs,
            neighbor_degree: (rows.sum_of_squared_degrees() / arcs).max(1.0),
            labels,
            nodes: Vec::new(),
            facts: Vec::new(),
            ids: BTreeMap::new(),
            visit: 0,
            program: Program::default(),
            effort: 0,
            steps: 0.0,
        }
    }

    pub(super) fn tables(&self) -> usize {
        self.program.tables()
    }

    /// Hands over the program, and begins another.
    pub(super) fn take_program(&mut self) -> Program {
        self.nodes.clear();
        self.facts.clear();
        self.ids.clear();
        core::mem::take(&mut self.program)
    }

    /// Adds a connected shape to the program.
    pub(super) fn add(&mut self, term: usize, shape: &SmallGraph) {
        let mut context = Context {
            shape,
            pinned: 0,
            slots: [0; SmallGraph::MAX_VERTICES],
            repeats: Repeats::default(),
        };
        (context.repeats[0], context.repeats[1]) = (1.0 / self.vertices, 1.0);
        let roots = match shape.root() {
            Some(root) => Vec::from([root]),
            None => context.candidates(shape.all()),
        };
        let (best, cost) = self.cheapest(roots, &context, |planner, root| {
            let mut at_root = planner.node(Node::Pin(0));
            if let Some(label) = planner.label(root, &context) {
                at_root = planner.node(Node::Product(at_root, label));
            }
            let (admits, context) = (planner.node(Node::Total(at_root)), context.pin(root, 1.0));
            let parts = context.parts(shape.all() & !(1 << root));
            parts.fold(admits, |product, part| {
                let number = planner.number(part, &context);
                planner.node(Node::Times(product, number))
            })
        });
        self.steps += cost * self.vertices;
        let output = self.adopt(best);
        self.program.outputs.push((term, output));
    }

    /// Counts the maps of a connected set that has a pinned neighbor.
    fn number(&mut self, set: u16, context: &Context<'_>) -> Id {
        let total = |planner: &mut Self, sink: usize| {
            let vector = planner.vector(set, sink, context);
            planner.node(Node::Total(vector))
        };
        self.cheapest(context.candidates(set), context, total).0
    }

    /// Counts the maps of a connected set for each image of `sink`.
    fn vector(&mut self, set: u16, sink: usize, context: &Context<'_>) -> Id {
        let shape = context.shape;
        let mut factors: Vec<Id> = self.label(sink, context).into_iter().collect();
        for pinned in bits(context.pinned_neighbors(sink)) {
            let (from, link) = (
                self.node(Node::Pin(context.slots[pinned])),
                shape.link(pinned, sink),
            );
            factors.push(self.node(Node::Spread { from, link }));
        }
        let mut cyclic = Vec::new();
        for part in context.parts(set & !(1 << sink)) {
            let joints = shape.neighbors(sink) & part;
            let is_anchored = bits(part).any(|v| context.pinned_neighbors(v) != 0);
            if joints.is_power_of_two() && (is_anchored || context.core(part).is_power_of_two()) {
                let joint = joints.trailing_zeros() as usize;
                let (from, link) = (self.vector(part, joint, context), shape.link(joint, sink));
                factors.push(self.node(Node::Spread { from, link }));
            } else {
                cyclic.push(part);
            }
        }
        if !cyclic.is_empty() && factors.iter().all(|&id| self.facts[id].slots == 0) {
            factors.extend(self.reachable(set, sink, context));
        }
        let mut vector = self.product(factors);
        for part in cyclic {
            let (slot, domain) = (context.depth(), vector);
            let mut number = self.number(part, &context.pin(sink, self.facts[domain].size));
            if self.facts[number].slots == 1 << slot {
                number = self.node(Node::Kept { slot, number });
            }
            vector = self.node(Node::Each {
                slot,
                domain,
                number,
            });
        }
        vector
    }

    /// 1 wherever a shortest path from a pin through `set` lets `sink` land.
    fn reachable(&mut self, set: u16, sink: usize, context: &Context<'_>) -> Option<Id> {
        let pin = |v: usize| (v, self.node(Node::Pin(context.slots[v])));
        let mut queue: Vec<(usize, Id)> = bits(context.pinned).map(pin).collect();
        let (mut unseen, mut next) = (set, 0);
        loop {
            let &(v, from) = queue.get(next)?;
            if v == sink {
                return Some(self.node(Node::Support(from)));
            }
            for u in bits(context.shape.neighbors(v) & unseen) {
                let link = context.shape.link(v, u);
                queue.push((u, self.node(Node::Spread { from, link })));
            }
            (unseen, next) = (unseen & !context.shape.neighbors(v), next + 1);
        }
    }

    /// Multiplies the factors that change least often first, and those that never do last.
    fn product(&mut self, mut factors: Vec<Id>) -> Id {
        sort_few(&mut factors, |&id| {
            let facts = self.facts[id];
            (facts.slots == 0, facts.depth(), facts.size as u64, id)
        });
        let product = factors.into_iter().reduce(|mask, factor| {
            let (own, other) = (self.facts[factor], self.facts[mask]);
            let is_spread = matches!(self.nodes[factor], Node::Spread { .. });
            self.node(
                if is_spread && own.slots != 0 && own.depth() >= other.depth() {
                    Node::Masked {
                        mask,
                        spread: factor,
                    }
                } else {
                    Node::Product(mask, factor)
                },
            )
        });
        product.unwrap_or_else(|| self.node(Node::Everywhere(None)))
    }

    fn label(&mut self, v: usize, context: &Context<'_>) -> Option<Id> {
        let label = self.labels?[context.shape.label(v)];
        Some(self.node(Node::Everywhere(Some(label))))
    }

    fn node(&mut self, node: Node) -> Id {
        self.effort += 1;
        if let Some(&id) = self.ids.get(&node) {
            return id;
        }
        let mut slots = 0;
        node.map(|operand| {
            slots |= self.facts[operand].slots;
            operand
        });
        let size = |id: Id| self.facts[id].size;
        let (slots, size) = match node {
            Node::Everywhere(_) => (0, self.vertices),
            Node::Pin(slot) => (1 << slot, 1.0),
            Node::Spread { from, .. } => (slots, self.volume(from).min(self.vertices)),
            Node::Masked { mask: a, spread: b } | Node::Product(a, b) => {
                let kept = (size(a).max(size(b)) / self.vertices).max(OVERLAP);
                (slots, (size(a).min(size(b)) * kept).max(1.0))
            }
            Node::Support(vector) => (slots, size(vector)),
            Node::Each { slot, domain, .. } => (slots & !(1 << slot), size(domain)),
            Node::Total(_) | Node::Times(..) | Node::Kept { .. } => (slots, 1.0),
        };
        self.nodes.push(node);
        self.facts.push(Facts {
            slots,
            size,
            adopted: None,
            visit: 0,
        });
        self.ids.insert(node, self.nodes.len() - 1);
        self.nodes.len() - 1
    }

    /// The arcs at the entries of a vector.
    fn volume(&self, vector: Id) -> f64 {
        match self.nodes[vector] {
            Node::Pin(0) => self.arcs / self.vertices,
            _ => (self.facts[vector].size * self.neighbor_degree).min(self.arcs),
        }
    }

    fn cheapest(
        &mut self,
        choices: Vec<usize>,
        context: &Context<'_>,
        mut build: impl FnMut(&mut Self, usize) -> Id,
    ) -> (Id, f64) {
        let mut best: Option<(Id, f64)> = None;
        for choice in choices {
            let id = build(self, choice);
            self.visit += 1;
            let cost = self.cost(id, &context.repeats);
            best = best
                .filter(|&(_, least)| least <= cost)
                .or(Some((id, cost)));
        }
        best.unwrap_or_default()
    }

    /// The steps for each root that a node adds to the program.
    fn cost(&mut self, id: Id, repeats: &Repeats) -> f64 {
        let facts = self.facts[id];
        if facts.visit == self.visit || facts.adopted.is_some() && facts.depth() <= 1 {
            return 0.0;
        }
        self.facts[id].visit = self.visit;
        let size = |id: Id| self.facts[id].size;
        let (own, operands) = match self.nodes[id] {
            Node::Everywhere(_) | Node::Pin(_) => (facts.size, 0.0),
            Node::Spread { from, .. } => (self.volume(from) + facts.size, self.cost(from, repeats)),
            Node::Masked { mask, spread } => {
                let (mut own, mut operands) = (size(mask), self.cost(mask, repeats));
                if let Node::Spread { from, .. } = self.nodes[spread]
                    && self.facts[spread].visit != self.visit
                {
                    own += self.volume(mask).min(self.volume(from));
                    operands += self.cost(from, repeats);
                }
                (own, operands)
            }
            Node::Product(a, b) | Node::Times(a, b) => (
                size(a).min(size(b)),
                self.cost(a, repeats) + self.cost(b, repeats),
            ),
            Node::Support(vector) | Node::Total(vector) => {
                (size(vector), self.cost(vector, repeats))
            }
            Node::Each {
                slot,
                domain,
                number,
            } => {
                let mut inner = *repeats;
                inner[slot + 1] = repeats[facts.depth()] * facts.size;
                (
                    facts.size,
                    self.cost(domain, repeats) + self.cost(number, &inner),
                )
            }
            Node::Kept { slot, number } => {
                let mut inner = *repeats;
                inner[slot + 1] = 1.0;
                (1.0, self.cost(number, &inner))
            }
        };
        own * repeats[facts.depth()] + operands
    }

    /// Copies a node and its operands into the program.
    fn adopt(&mut self, id: Id) -> Id {
        if let Some(adopted) = self.facts[id].adopted {
            return adopted;
        }
        let node = self.nodes[id].map(|operand| self.adopt(operand));
        let adopted = self.program.nodes.len();
        self.facts[id].adopted = Some(adopted);
        self.program.nodes.push(node);
        self.program.depths.push(self.facts[id].depth());
        adopted
    }
}
