//! Expressions whose values are tables of homomorphisms.
//!
//! A table has an entry for each vertex, for each arc, or just one. It is *rooted* if it depends on
//! the image of the term's root, and each entry then has a lane for each root of a block. Equal
//! expressions are one node, so terms share their work.
//!
//! Work is counted in *steps*, each about one entry read or written. Steps decide which nodes a plan
//! has, so stored runs depend on them. What a step takes is a matter for `math::cost`.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

use crate::methods::formula::ranked::Rows;
use crate::methods::formula::small_graph::SmallGraph;

/// A node's position in the list. Its operands come before it.
pub(super) type Id = u32;

pub(super) const ONE: Id = 0;
pub(super) const PIN: Id = 1;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Node {
    /// 1 in every entry of any table.
    One,
    /// 1 at the root.
    Pin,
    /// 1 at the vertices that have the label.
    Label(u32),
    /// 1 at the arcs whose ends are joined in all the ways of a [link](SmallGraph::link).
    Link(u8),
    /// Two tables, entry by entry.
    Product([Id; 2]),
    /// Of `[arcs, from]`: at u, the sum of `arcs(u → v) · from(v)` over the neighbors v.
    Gather([Id; 2]),
    /// The same with `arcs(v → u)`, which is quicker where `from` is mostly 0.
    Scatter([Id; 2]),
    /// At the arc u → v, the walks from u to v. The operands weigh the first arc, the first inner
    /// vertex, the second arc and so on, but the last arc as seen from v.
    Detour(Vec<Id>),
    /// A table's entry at the root.
    AtRoot(Id),
    /// The sum over all vertices of the product of three tables.
    Total([Id; 3]),
}

impl Node {
    pub(super) fn operands(&self) -> &[Id] {
        match self {
            Self::One | Self::Pin | Self::Label(_) | Self::Link(_) => &[],
            Self::Product(pair) | Self::Gather(pair) | Self::Scatter(pair) => pair,
            Self::Detour(path) => path,
            Self::AtRoot(table) => core::slice::from_ref(table),
            Self::Total(factors) => factors,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Facts {
    /// The entries of its table.
    pub(super) len: usize,
    pub(super) is_rooted: bool,
    /// Whether it is 0 beyond the root's neighbors.
    pub(super) is_near: bool,
    /// What it takes once its operands are there; for each block, if it is rooted.
    pub(super) steps: f64,
    /// The steps of its longest detour that is not rooted, and of the longest that is.
    pub(super) detours: [f64; 2],
}

/// Every node that planning has considered.
pub(super) struct Expressions {
    nodes: Vec<Node>,
    facts: Vec<Facts>,
    ids: BTreeMap<Node, Id>,
    pub(super) vertices: usize,
    arcs: usize,
    /// The steps of a detour, by its number of edges.
    detour_steps: [f64; SmallGraph::MAX_VERTICES],
    /// The requests for a node so far, which measure the time that planning takes.
    pub(super) effort: u64,
}

impl Expressions {
    pub(super) fn new(rows: &Rows) -> Self {
        let mut expressions = Self {
            nodes: Vec::new(),
            facts: Vec::new(),
            ids: BTreeMap::new(),
            vertices: rows.len(),
            arcs: rows.targets.len(),
            detour_steps: detour_steps(rows),
            effort: 0,
        };
        expressions.add(Node::One);
        expressions.add(Node::Pin);
        expressions
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn node(&self, id: Id) -> &Node {
        &self.nodes[id as usize]
    }

    pub(super) fn facts(&self, id: Id) -> Facts {
        self.facts[id as usize]
    }

    pub(super) fn gather_steps(&self) -> f64 {
        self.arcs as f64 + 3.0 * self.vertices as f64
    }

    pub(super) fn add(&mut self, node: Node) -> Id {
        self.effort += 1;
        if let Some(&id) = self.ids.get(&node) {
            return id;
        }
        let id = self.nodes.len() as Id;
        self.facts.push(self.facts_of(&node));
        self.ids.insert(node.clone(), id);
        self.nodes.push(node);
        id
    }

    pub(super) fn times(&mut self, a: Id, b: Id) -> Id {
        match [a.min(b), a.max(b)] {
            [ONE, other] => other,
            pair => self.add(Node::Product(pair)),
        }
    }

    /// Three tables with the product of all these: the rooted factors but the last, that last one,
    /// and the others. The order of the factors does not matter.
    pub(super) fn group(&mut self, factors: &mut [Id]) -> [Id; 3] {
        factors.sort_unstable();
        let [mut earlier, mut last, mut fixed] = [ONE; 3];
        for &factor in factors.iter().filter(|&&factor| factor != ONE) {
            match self.facts(factor).is_rooted {
                true => (earlier, last) = (self.times(earlier, last), factor),
                false => fixed = self.times(fixed, factor),
            }
        }
        [earlier, last, fixed]
    }

    pub(super) fn product(&mut self, factors: &mut [Id]) -> Id {
        let [earlier, last, fixed] = self.group(factors);
        let rooted = self.times(earlier, last);
        self.times(rooted, fixed)
    }

    fn facts_of(&self, node: &Node) -> Facts {
        let operands = || node.operands().iter().map(|&id| self.facts(id));
        let (n, arcs) = (self.vertices, self.arcs);
        let (len, steps) = match node {
            Node::One => (0, 0.0),
            Node::Pin | Node::Label(_) => (n, n as f64),
            Node::Link(_) => (arcs, arcs as f64),
            &Node::Product([a, _]) => (self.facts(a).len, 2.0 * self.facts(a).len as f64),
            Node::Gather(_) => (n, self.gather_steps()),
            Node::Scatter(_) => (n, 3.0 * n as f64 + arcs as f64 / 8.0),
            Node::Detour(path) => (arcs, self.detour_steps[path.len() / 2 + 1]),
            Node::AtRoot(_) => (1, 0.0),
            Node::Total(_) => (1, 2.0 * n as f64),
        };
        let is_rooted =
            matches!(node, Node::Pin | Node::AtRoot(_)) || operands().any(|facts| facts.is_rooted);
        let mut detours = [0.0; 2];
        if matches!(node, Node::Detour(_)) {
            detours[usize::from(is_rooted)] = steps;
        }
        Facts {
            len,
            is_rooted,
            is_near: match node {
                Node::Pin | Node::Scatter([_, PIN]) => true,
                Node::Product(_) => operands().any(|facts| facts.is_near),
                _ => false,
            },
            steps: steps + 16.0,
            detours: operands().fold(detours, |[fixed, rooted], facts| {
                [fixed.max(facts.detours[0]), rooted.max(facts.detours[1])]
            }),
        }
    }
}

/// A detour of two edges scans the shorter row of each edge. A longer one follows all walks from
/// each vertex, but in each round an arc at most once.
fn detour_steps(rows: &Rows) -> [f64; SmallGraph::MAX_VERTICES] {
    let mut steps = [0.0; SmallGraph::MAX_VERTICES];
    let lower_rows = |v: u32| rows.volume(rows.row_below(v, v)) as f64;
    steps[2] = 3.0 * rows.vertices().map(lower_rows).sum::<f64>();
    let (arcs, mut total) = (rows.targets.len() as f64, rows.sum_of_squared_degrees());
    let mut walks = rows.spread(&vec![1.0; rows.len()]);
    for (edges, steps) in steps.iter_mut().enumerate().skip(3) {
        // Longer walks reach about as many arcs.
        if edges <= 6 {
            walks = rows.spread(&walks);
        }
        total += 2.0 * walks.iter().map(|walks| walks.min(arcs)).sum::<f64>();
        *steps = total;
    }
    steps
}

/// The nodes that a plan already evaluates, for each of up to 32 sets of roots.
#[derive(Default)]
pub(super) struct Adopted {
    sets: Vec<u32>,
    /// The last call of `missing_steps` that has counted each node.
    visits: Vec<u64>,
    visit: u64,
}

impl Adopted {
    /// The steps that a node adds for one set of roots: once, and for each block.
    pub(super) fn missing_steps(&mut self, nodes: &Expressions, id: Id, set: usize) -> [f64; 2] {
        self.sets.resize(nodes.len(), 0);
        self.visits.resize(nodes.len(), 0);
        self.visit += 1;
        let mut steps = [0.0; 2];
        self.add_up(nodes, id, set, &mut steps);
        steps
    }

    /// Adopts a node, and gives the steps that it adds.
    pub(super) fn adopt(&mut self, nodes: &Expressions, id: Id, set: usize) -> [f64; 2] {
        let steps = self.missing_steps(nodes, id, set);
        self.mark(nodes, id, set);
        steps
    }

    fn add_up(&mut self, nodes: &Expressions, id: Id, set: usize, steps: &mut [f64; 2]) {
        let (index, facts) = (id as usize, nodes.facts(id));
        if self.sets[index] >> set & 1 == 0 && self.visits[index] != self.visit {
            self.visits[index] = self.visit;
            steps[usize::from(facts.is_rooted)] += facts.steps;
            for &operand in nodes.node(id).operands() {
                self.add_up(nodes, operand, set, steps);
            }
        }
    }

    fn mark(&mut self, nodes: &Expressions, id: Id, set: usize) {
        if self.sets[id as usize] >> set & 1 == 0 {
            self.sets[id as usize] |= if nodes.facts(id).is_rooted {
                1 << set
            } else {
                !0
            };
            for &operand in nodes.node(id).operands() {
                self.mark(nodes, operand, set);
            }
        }
    }
}
