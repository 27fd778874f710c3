//! A rooted forest, compiled to the steps of its dynamic program.
//!
//! Each distinct rooted subtree gets one *pass* over the vertices, which fills its *table*: for
//! each vertex and color set, the colorful embeddings of the subtree with its root there. The
//! last pass, the root's, stores nothing.
//!
//! Within a pass, each step computes a *value* for the vertex at hand: a count for every set of
//! `size` colors *other than the vertex's own*, so among ℓ − 1 colors.

use core::cmp::Reverse;
use core::ops::Range;

use heapless::Vec;

use crate::Pattern;
use crate::math::color_sets::binomial;
use crate::math::small_sort::sort_few;
use crate::model::pattern::bits;

pub(super) const MAX_TABLES: usize = Pattern::MAX_VERTICES;

/// A pass takes a step for each branch, one to join each but the first, and one to end; a pass
/// with no branch (or a root with one) also needs `One`. That is at most three per vertex.
pub(super) const MAX_STEPS: usize = 3 * Pattern::MAX_VERTICES;

/// Where a child's image may lie, seen from its parent's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Link {
    /// At the head of an arc out of it.
    Out,
    /// At the tail of an arc into it.
    In,
    /// At a neighbor of higher degree, with ties broken so that each undirected edge is taken
    /// once. Few vertices have high degrees, so their rows stay in the cache.
    Upward,
    /// Anywhere: this is how a forest's other trees hang from the root.
    Anywhere,
}

/// Steps name tables by their number, and values by the number of the step that made them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Op {
    /// The value 1, for the empty set.
    One,
    /// The linked vertices of each color: a `Sum` over a leaf's table, which need not exist.
    Colors { link: Link },
    /// The sum of the linked vertices' rows.
    Sum { link: Link, table: u8 },
    /// The value that an earlier pass stored for this vertex.
    Recall { table: u8 },
    /// For each set, the sum of `left` × `right` over the ways to split it.
    Product { left: u8, right: u8 },
    /// Adds the vertex's own color to each set, and makes that its row.
    Store { value: u8, table: u8 },
    /// A `Product` summed over all sets: the embeddings with their root here.
    Total { left: u8, right: u8 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Step {
    pub(super) op: Op,
    /// The size of the sets, not counting the vertex's own color.
    pub(super) size: u8,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Pass {
    /// The label that a vertex needs to take part.
    pub(super) label: Option<u32>,
    pub(super) steps: Range<usize>,
}

/// Pass i fills table i.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Program {
    pub(super) passes: Vec<Pass, MAX_TABLES>,
    pub(super) steps: Vec<Step, MAX_STEPS>,
}

impl Program {
    /// The program whose last pass counts the embeddings that put `root` on each vertex.
    pub(super) fn rooted_at(forest: &Pattern, root: usize) -> Self {
        Compiler::new(forest).compile(root, false)
    }

    /// A program for the total alone. If the forest is its own mirror image across an edge at
    /// `root`, it finds one of each two embeddings.
    pub(super) fn for_total(forest: &Pattern, root: usize) -> Self {
        Compiler::new(forest).compile(root, !forest.is_directed())
    }

    /// The embeddings that each one found stands for.
    pub(super) fn multiplicity(&self) -> u8 {
        1 + u8::from(self.follows(Link::Upward))
    }

    /// Whether every pass is for a vertex with two or more neighbors.
    pub(super) fn skips_leaves(&self) -> bool {
        !self.follows(Link::Anywhere) && self.steps.iter().all(|step| step.op != Op::One)
    }

    fn follows(&self, wanted: Link) -> bool {
        self.steps.iter().any(
            |step| matches!(step.op, Op::Colors { link } | Op::Sum { link, .. } if link == wanted),
        )
    }

    /// Whether `table` holds one of the trees that can lie anywhere.
    pub(super) fn is_summed_whole(&self, table: u8) -> bool {
        let link = Link::Anywhere;
        self.steps
            .iter()
            .any(|step| step.op == Op::Sum { link, table })
    }

    pub(super) fn tables(&self) -> usize {
        self.passes.len() - 1
    }

    /// The step that fills `table`.
    pub(super) fn store_of(&self, table: u8) -> usize {
        self.passes[usize::from(table)].steps.end - 1
    }

    /// The size of the sets in `table`, which include the vertex's own color.
    pub(super) fn table_size(&self, table: u8) -> usize {
        usize::from(self.steps[self.store_of(table)].size) + 1
    }

    /// The ways in which a step splits each of its sets.
    pub(super) fn splits(&self, step: Step) -> usize {
        match step.op {
            Op::Product { left, .. } | Op::Total { left, .. } => {
                binomial(step.size.into(), self.size(left))
            }
            _ => 1,
        }
    }

    pub(super) fn size(&self, step: u8) -> usize {
        self.steps[usize::from(step)].size.into()
    }

    /// The passes from the one that fills `table` to the last that reads it.
    pub(super) fn lifetime(&self, table: u8) -> Range<usize> {
        let reads = |step: &Step| matches!(step.op, Op::Sum { table: read, .. } | Op::Recall { table: read } if read == table);
        let uses = |pass: &Pass| self.steps[pass.steps.clone()].iter().any(reads);
        table.into()
            ..self
                .passes
                .iter()
                .rposition(uses)
                .map_or(0, |last| last + 1)
    }
}

/// A child and all below it. Equal branches are isomorphic.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Branch {
    size: u8,
    link: Link,
    /// `None` for a leaf that needs no table.
    table: Option<u8>,
}

/// Sorted, so that isomorphic subtrees have equal lists.
type Branches = Vec<Branch, { Pattern::MAX_VERTICES }>;

struct Compiler<'a> {
    forest: &'a Pattern,
    program: Program,
    /// What each table holds.
    subtrees: Vec<(Option<u32>, Branches), MAX_TABLES>,
}

/// Appends to a list whose capacity covers any forest of 16 vertices, and gives the position.
fn push<T, const N: usize>(list: &mut Vec<T, N>, item: T) -> u8 {
    list.extend([item]);
    list.len() as u8 - 1
}

impl<'a> Compiler<'a> {
    fn new(forest: &'a Pattern) -> Self {
        Self {
            forest,
            program: Program::default(),
            subtrees: Vec::new(),
        }
    }

    fn compile(mut self, root: usize, may_mirror: bool) -> Program {
        let mut branches = self.branches(root, root);
        let mut placed = self.forest.component(root);
        for vertex in 0..self.forest.vertex_count() {
            if placed >> vertex & 1 == 0 {
                let tree = self.forest.component(vertex);
                let center = bits(tree).min_by_key(|&v| self.largest_branch(v));
                let center = center.unwrap_or(vertex);
                push(&mut branches, self.branch(center, center, Link::Anywhere));
                placed |= tree;
            }
        }
        sort_few(&mut branches, |&branch| branch);

        // Meet in the middle: each branch, largest first, joins the side that is smaller so far.
        let mut sides = [Branches::new(), Branches::new()];
        for &branch in branches.iter().rev() {
            let lighter = usize::from(size_of_all(&sides[1]) < size_of_all(&sides[0]));
            push(&mut sides[lighter], branch);
        }
        sides.iter_mut().for_each(|side| side.reverse());
        sort_few(&mut sides, |side| Reverse(size_of_all(side)));

        let label = self.forest.label(root);
        let [far, near] = &mut sides;
        if let [across] = &mut far[..]
            && may_mirror
            && across.link == Link::Out
            && across.table.is_some()
            && across.table == self.find(label, near)
        {
            across.link = Link::Upward;
        }
        let size = size_of_all(&branches);
        let (left, right) = (self.value(label, far), self.value(label, near));
        self.end_pass(label, Op::Total { left, right }, size);
        self.program
    }

    fn children(&self, vertex: usize, parent: usize) -> impl Iterator<Item = usize> + use<> {
        bits(self.forest.neighbors(vertex) & !(1 << parent))
    }

    fn subtree_size(&self, vertex: usize, parent: usize) -> usize {
        let below = |child| self.subtree_size(child, vertex);
        1 + self.children(vertex, parent).map(below).sum::<usize>()
    }

    fn largest_branch(&self, root: usize) -> Option<usize> {
        let below = |child| self.subtree_size(child, root);
        self.children(root, root).map(below).max()
    }

    fn branches(&mut self, vertex: usize, parent: usize) -> Branches {
        let mut branches = Branches::new();
        for child in self.children(vertex, parent) {
            let outward = self.forest.has_arc(vertex, child);
            let link = if outward { Link::Out } else { Link::In };
            push(&mut branches, self.branch(child, vertex, link));
        }
        sort_few(&mut branches, |&branch| branch);
        branches
    }

    /// Compiles the subtree below `vertex`, unless one like it has a table already.
    fn branch(&mut self, vertex: usize, parent: usize, link: Link) -> Branch {
        let (label, branches) = (self.forest.label(vertex), self.branches(vertex, parent));
        let below = size_of_all(&branches);
        let bare_leaf = below == 0 && label.is_none() && link != Link::Anywhere;
        let table = (!bare_leaf).then(|| {
            self.find(label, &branches).unwrap_or_else(|| {
                let value = self.value(label, &branches);
                let table = push(&mut self.subtrees, (label, branches));
                self.end_pass(label, Op::Store { value, table }, below);
                table
            })
        });
        let size = below + 1;
        Branch { size, link, table }
    }

    fn find(&self, label: Option<u32>, branches: &[Branch]) -> Option<u8> {
        let same = |subtree: &(_, Branches)| subtree.0 == label && subtree.1 == branches;
        self.subtrees.iter().position(same).map(|table| table as u8)
    }

    /// The step that counts the ways to hang `branches` from a vertex.
    fn value(&mut self, label: Option<u32>, branches: &[Branch]) -> u8 {
        let op = match (self.find(label, branches), branches) {
            (_, []) => Op::One,
            (Some(table), _) => Op::Recall { table },
            (None, &[Branch { link, table, .. }]) => match table {
                Some(table) => Op::Sum { link, table },
                None => Op::Colors { link },
            },
            (None, [rest @ .., last]) => Op::Product {
                left: self.value(label, rest),
                right: self.value(label, &[*last]),
            },
        };
        let size = size_of_all(branches);
        let (step, start) = (Step { op, size }, self.pass_start());
        match self.program.steps[start..].iter().position(|&s| s == step) {
            Some(earlier) => (start + earlier) as u8,
            None => push(&mut self.program.steps, step),
        }
    }

    fn pass_start(&self) -> usize {
        self.program.passes.last().map_or(0, |pass| pass.steps.end)
    }

    fn end_pass(&mut self, label: Option<u32>, op: Op, size: u8) {
        push(&mut self.program.steps, Step { op, size });
        let steps = self.pass_start()..self.program.steps.len();
        push(&mut self.program.passes, Pass { label, steps });
    }
}

fn size_of_all(branches: &[Branch]) -> u8 {
    branches.iter().map(|branch| branch.size).sum()
}
