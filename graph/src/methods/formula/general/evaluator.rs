//! Runs a program. A node is evaluated when it is needed, and holds until one of its pins moves.

use alloc::vec::Vec;

use super::Arcs;
use super::program::{Id, Node, Program};
use super::vector::{Number, Vector};
use crate::methods::formula::small_graph::SmallGraph;

const DEPTHS: usize = SmallGraph::MAX_VERTICES + 1;
/// The images of a pinned vertex that a forecast tries.
const SAMPLED_IMAGES: usize = 3;
/// What it costs to begin a node or a row, in entries.
const NODE_STEPS: usize = 12;
const ROW_STEPS: usize = 6;

pub(super) struct Evaluator<'a, N> {
    arcs: Arcs<'a>,
    program: &'a Program,
    vectors: Vec<Vector<N>>,
    numbers: Vec<N>,
    pins: [u32; DEPTHS],
    /// A node's value holds if its stamp is that of its depth.
    stamps: Vec<u64>,
    depth_stamps: [u64; DEPTHS],
    clock: u64,
    /// Whether it only forecasts, from a few images of each pinned vertex.
    is_sampling: bool,
    /// For each depth, the evaluations that one stands for.
    weights: [f64; DEPTHS],
    /// The entries touched, and those that they stand for.
    pub(super) steps: u64,
    pub(super) weighted_steps: f64,
}

impl<'a, N: Number> Evaluator<'a, N> {
    pub(super) fn new(arcs: Arcs<'a>, program: &'a Program, is_sampling: bool) -> Self {
        let nodes = program.nodes.len();
        Self {
            arcs,
            program,
            vectors: (0..nodes).map(|_| Vector::default()).collect(),
            numbers: alloc::vec![N::default(); nodes],
            pins: [0; DEPTHS],
            stamps: alloc::vec![0; nodes],
            depth_stamps: [1; DEPTHS],
            clock: 1,
            is_sampling,
            weights: [0.0; DEPTHS],
            steps: 0,
            weighted_steps: 0.0,
        }
    }

    /// Reports each term's homomorphisms at `root`, which stands for `weight` roots.
    pub(super) fn count(&mut self, root: u32, weight: f64, mut report: impl FnMut(usize, u128)) {
        self.weights[1] = weight;
        self.pin(0, root);
        for &(term, output) in self.arcs.graph.stop.cut(self.program.outputs.iter()) {
            report(term, self.number(output).into());
        }
    }

    fn pin(&mut self, slot: usize, vertex: u32) {
        self.clock += 1;
        (self.pins[slot], self.depth_stamps[slot + 1]) = (vertex, self.clock);
    }

    fn holds(&self, id: Id) -> bool {
        self.stamps[id] == self.depth_stamps[self.program.depths[id]]
    }

    fn finish(&mut self, id: Id, steps: usize) {
        let (depth, steps) = (self.program.depths[id], steps + NODE_STEPS);
        self.stamps[id] = self.depth_stamps[depth];
        if self.is_sampling {
            self.steps += steps as u64;
            self.weighted_steps += steps as f64 * self.weights[depth];
        }
    }

    fn number(&mut self, id: Id) -> N {
        if !self.holds(id) {
            let mut steps = 0;
            self.numbers[id] = match self.program.nodes[id] {
                Node::Times(a, b) => match self.number(a) {
                    zero if zero == N::default() => zero,
                    first => first * self.number(b),
                },
                Node::Kept { slot, number } => self.kept(id, slot, number),
                Node::Total(vector) => {
                    steps = self.evaluate(vector);
                    self.vectors[vector].sum_at(self.vectors[vector].support())
                }
                _ => unreachable!("the planner takes no vector for a number"),
            };
            self.finish(id, steps);
        }
        self.numbers[id]
    }

    /// The node's table holds `number` for the vertices that are done, and its operand's table
    /// marks them.
    fn kept(&mut self, id: Id, slot: usize, number: Id) -> N {
        if self.is_sampling {
            let weight = self.weights[slot + 1];
            self.weights[slot + 1] = weight.min(self.weights[1]);
            let value = self.number(number);
            self.weights[slot + 1] = weight;
            return value;
        }
        let vertex = self.pins[slot];
        if self.stamps[id] == 0 {
            self.vectors[id].reset(self.arcs.len());
            self.vectors[number].reset(self.arcs.len());
        }
        if self.vectors[number].get(vertex) == N::default() {
            let value = self.number(number);
            self.vectors[id].set(vertex, value);
            self.vectors[number].set(vertex, true.into());
        }
        self.vectors[id].get(vertex)
    }

    /// Brings a vector up to date, and tells how many of its entries are not 0.
    fn evaluate(&mut self, id: Id) -> usize {
        if !self.holds(id) {
            let mut vector = core::mem::take(&mut self.vectors[id]);
            vector.reset(self.arcs.len());
            let steps = self.fill(self.program.nodes[id], &mut vector) + vector.support().len();
            self.vectors[id] = vector;
            self.finish(id, steps);
        }
        self.vectors[id].support().len()
    }

    /// Writes a node's entries over zeros, and returns the steps that took.
    fn fill(&mut self, node: Node, result: &mut Vector<N>) -> usize {
        match node {
            Node::Everywhere(label) => {
                let admits = |v: usize| label.is_none_or(|label| self.arcs.labels()[v] == label);
                (0..self.arcs.len()).for_each(|v| result.set(v as u32, admits(v).into()));
                0
            }
            Node::Pin(slot) => {
                result.set(self.pins[slot], true.into());
                0
            }
            Node::Spread { from, link } => {
                let (len, rows) = (self.evaluate(from), self.arcs.rows(link));
                let volume = rows.volume(self.vectors[from].support());
                result.spread(&self.vectors[from], rows, volume);
                volume + ROW_STEPS * len
            }
            Node::Masked { mask, spread } => self.masked(mask, spread, result),
            Node::Product(a, b) => self.product(a, b, result),
            Node::Support(vector) => {
                self.evaluate(vector);
                (self.vectors[vector].support().iter()).for_each(|&v| result.set(v, true.into()));
                0
            }
            Node::Each {
                slot,
                domain,
                number,
            } => self.each(slot, domain, number, result),
            _ => unreachable!("the planner takes no number for a vector"),
        }
    }

    fn product(&mut self, a: Id, b: Id, result: &mut Vector<N>) -> usize {
        match self.evaluate(a) {
            0 => 0,
            len => {
                let steps = len.min(self.evaluate(b));
                result.multiply(&self.vectors[a], &self.vectors[b]);
                steps
            }
        }
    }

    /// Sums over the rows of the mask, unless spreading is less work or done already.
    fn masked(&mut self, mask: Id, spread: Id, result: &mut Vector<N>) -> usize {
        let len = self.evaluate(mask);
        if let Node::Spread { from, link } = self.program.nodes[spread]
            && len > 0
            && !self.holds(spread)
        {
            self.evaluate(from);
            let (mask, from) = (&self.vectors[mask], &self.vectors[from]);
            let backward = self.arcs.rows(link >> 1 | (link & 1) << 1);
            let volume = backward.volume(mask.support());
            if from.support().len() >= volume
                || 2 * self.arcs.rows(link).volume(from.support()) >= volume
            {
                for &v in mask.support() {
                    result.set(v, mask.get(v) * from.sum_at(backward.row(v)));
                }
                return volume + ROW_STEPS * len;
            }
        }
        self.product(mask, spread, result)
    }

    fn each(&mut self, slot: usize, domain: Id, number: Id, result: &mut Vector<N>) -> usize {
        let len = self.evaluate(domain);
        let stride = if self.is_sampling {
            len.div_ceil(SAMPLED_IMAGES).max(1)
        } else {
            1
        };
        self.weights[slot + 1] = self.weights[slot] * stride as f64;
        let (mut value, mut wait) = (
            N::from(true),
            (self.clock.wrapping_mul(0x9e37_79b9) >> 8) as usize % stride,
        );
        for index in self.arcs.graph.stop.cut(0..len) {
            let vertex = self.vectors[domain].support()[index];
            if wait == 0 {
                self.pin(slot, vertex);
                (value, wait) = (self.number(number), stride);
            }
            wait -= 1;
            result.set(vertex, self.vectors[domain].get(vertex) * value);
        }
        len
    }
}
