//! The lightest colorful embeddings of a path, a tree or a forest, and how many there are.
//!
//! This is Theorem 8's dynamic program over (weight, count) pairs, as the closing remarks of both
//! papers suggest. A table has an entry for each vertex and each set of colors of one size:
//!
//! ```text
//! table(p)[v, {color of v}] = (0, 1)
//! for each child c of p:
//!     hung[v, B]         = Σ weight(v, w) · table(c)[w, B]  over the neighbors w of v
//!     table(p)[v, A ∪ B] = Σ table(p)[v, A] · hung[v, B]    over disjoint A and B
//! ```

use crate::engines::engine::{Colorings, Engine, Input, Setup};
use crate::math::color_sets::{Ranks, binomial, palette, subsets};
use crate::math::cost;
use crate::math::semiring::{Lightest, Semiring};
use crate::model::pattern::bits;
use crate::model::workspace::{Workspace, total_words, words};
use crate::{Error, Graph, Pattern, PatternKind};

#[derive(Clone, Copy)]
pub(crate) struct WeightedEngine<'a> {
    pub(crate) graph: Graph<'a>,
    pub(crate) pattern: &'a Pattern,
    pub(crate) colors: usize,
    /// The factor on weights.
    pub(crate) sign: i64,
}

/// An engine with its tables laid out.
pub(crate) struct WeightedCounter<'a, 'w> {
    engine: WeightedEngine<'a>,
    ranks: Ranks<'w>,
    /// The trees so far, the next tree, and the two together: rows without a vertex.
    forests: &'w mut [Lightest],
    tables: &'w mut [Lightest],
}

/// The vertices of a rooted subtree of the pattern.
#[derive(Clone, Copy)]
struct Subtree {
    root: usize,
    vertices: u16,
}

impl Subtree {
    fn size(self) -> usize {
        self.vertices.count_ones() as usize
    }
}

impl<'a> WeightedEngine<'a> {
    /// The trees of the forest, each rooted at a leaf so that a path is a chain of only children.
    fn trees(self) -> impl Iterator<Item = Subtree> + use<'a> {
        let pattern = self.pattern;
        (0..pattern.vertex_count()).filter_map(move |root| {
            let vertices = pattern.component(root);
            let leaf = bits(vertices).find(|&v| pattern.neighbors(v).count_ones() <= 1);
            (leaf == Some(root)).then_some(Subtree { root, vertices })
        })
    }

    /// The subtrees under the root. The largest is first, which keeps few tables alive at once.
    fn children(self, tree: Subtree) -> impl Iterator<Item = Subtree> + use<'a> {
        let (pattern, below) = (self.pattern, tree.vertices & !(1 << tree.root));
        let grow = move |set| bits(set).fold(set, |set, v| set | pattern.neighbors(v) & below);
        let children = bits(pattern.neighbors(tree.root) & below).map(move |root| Subtree {
            root,
            vertices: bits(below).fold(1 << root, |set, _| grow(set)),
        });
        let largest = children.clone().max_by_key(|child| child.size());
        let others = children.filter(move |child| Some(child.root) != largest.map(|l| l.root));
        largest.into_iter().chain(others)
    }

    /// The tables in use while `tree` is counted.
    fn tables(self, tree: Subtree) -> usize {
        let mut children = self.children(tree).map(|child| self.tables(child));
        let first = children.next().map_or(1, |tables| tables.max(2));
        children.fold(first, |most, tables| most.max(1 + tables.max(2)))
    }

    fn width(self) -> usize {
        binomial(
            self.colors,
            self.pattern.vertex_count().min(self.colors / 2),
        )
        .max(1)
    }

    fn table_entries(self) -> usize {
        self.graph.vertex_count().saturating_mul(self.width())
    }

    fn all_entries(self) -> usize {
        let tables = self.trees().map(|tree| self.tables(tree)).max();
        self.table_entries().saturating_mul(tables.unwrap_or(1))
    }

    fn tree_nanoseconds(self, tree: Subtree) -> f64 {
        let (n, arcs) = (
            self.graph.vertex_count() as f64,
            self.graph.targets.len() as f64,
        );
        let (mut size, mut total) = (1, cost::weighted::SUM * n * self.colors as f64);
        for child in self.children(tree) {
            let sums = (n + arcs) * binomial(self.colors, child.size()) as f64;
            let held = n * binomial(self.colors - 1, size - 1) as f64;
            let products = held * binomial(self.colors - size, child.size()) as f64;
            total += self.tree_nanoseconds(child)
                + cost::weighted::SUM * sums
                + cost::weighted::PRODUCT * products;
            size += child.size();
        }
        total
    }

    pub(crate) fn prepare<'w>(
        self,
        workspace: &'w mut [u64],
    ) -> Result<WeightedCounter<'a, 'w>, Error> {
        let workspace = &mut Workspace::new(workspace);
        Ok(WeightedCounter {
            engine: self,
            ranks: Ranks::new(workspace.take(1 << self.colors)?),
            forests: workspace.take(3 * self.width())?,
            tables: workspace.take(self.all_entries())?,
        })
    }
}

impl<'a> Engine<'a> for WeightedEngine<'a> {
    fn plan(input: Input<'a>, setup: Setup) -> Result<Option<Self>, Error> {
        let is_forest = matches!(
            input.pattern.kind(),
            PatternKind::Path | PatternKind::Forest
        );
        Ok(setup.sign.filter(|_| is_forest).map(|sign| Self {
            graph: input.graph,
            pattern: input.pattern,
            colors: setup.colors,
            sign,
        }))
    }

    fn workspace_words(&self) -> usize {
        total_words([
            words::<u16>(1 << self.colors),
            words::<Lightest>(3 * self.width()),
            words::<Lightest>(self.all_entries()),
        ])
    }

    fn nanoseconds(&self) -> f64 {
        self.trees().map(|tree| self.tree_nanoseconds(tree)).sum()
    }

    fn serve(&self, colorings: &mut dyn Colorings, workspace: &mut [u64]) -> Result<(), Error> {
        let mut counter = self.prepare(workspace)?;
        colorings
            .for_each_batch(&mut |coloring, results| results.add_exact(counter.count(coloring)))
    }
}

impl WeightedCounter<'_, '_> {
    pub(crate) fn count(&mut self, coloring: &[u8]) -> Lightest {
        let pass = Pass {
            engine: self.engine,
            ranks: self.ranks,
            coloring,
        };
        let (forest, rest) = self.forests.split_at_mut(self.engine.width());
        let (anywhere, joined) = rest.split_at_mut(self.engine.width());
        let mut size = 0;
        forest[0] = Lightest::ONE;
        for tree in self.engine.trees() {
            pass.fill(tree, self.tables);
            anywhere.fill(Lightest::ZERO);
            for row in self
                .tables
                .chunks(pass.sets(tree.size()))
                .take(coloring.len())
            {
                add_row(anywhere, row, 0);
            }
            pass.join((forest, size), (anywhere, tree.size()), joined);
            forest.copy_from_slice(joined);
            size += tree.size();
        }
        let totals = forest[..pass.sets(size)].iter();
        totals.fold(Lightest::ZERO, |sum, &entry| sum.plus(entry))
    }
}

/// The work on one coloring.
struct Pass<'p> {
    engine: WeightedEngine<'p>,
    ranks: Ranks<'p>,
    coloring: &'p [u8],
}

impl Pass<'_> {
    fn sets(&self, size: usize) -> usize {
        binomial(self.engine.colors, size)
    }

    /// Leaves the table of `tree` first in `tables`, and uses the others as scratch.
    fn fill(&self, tree: Subtree, tables: &mut [Lightest]) {
        let entries = self.engine.table_entries();
        let mut size = 1;
        for child in self.engine.children(tree) {
            if self.engine.graph.stop.is_raised() {
                return;
            }
            // The first child may use the parent's table, which holds nothing yet.
            let start = if size == 1 { 0 } else { entries };
            self.fill(child, &mut tables[start..]);
            let (below, rest) = tables[start..].split_at_mut(entries);
            self.hang(tree.root, child, below, rest);
            if size == 1 {
                self.add_root(tree.root, (rest, child.size()), below);
            } else {
                let (held, rest) = tables.split_at_mut(entries);
                let (joined, hung) = rest.split_at_mut(entries);
                let width = self.sets(size + child.size());
                let rows = held.chunks(self.sets(size));
                let rows = rows.zip(hung.chunks(self.sets(child.size())));
                let joined = &mut joined[..self.coloring.len() * width];
                for ((held, hung), joined) in rows.zip(joined.chunks_mut(width)) {
                    if !self.engine.graph.stop.is_raised() {
                        self.join((held, size), (hung, child.size()), joined);
                    }
                }
                held[..joined.len()].copy_from_slice(joined);
            }
            size += child.size();
        }
        if size == 1 {
            self.add_root(tree.root, (&[], 0), tables);
        }
    }

    /// Sums the child's table over the arcs that can join it to `parent`.
    fn hang(&self, parent: usize, child: Subtree, below: &[Lightest], hung: &mut [Lightest]) {
        let (graph, width) = (self.engine.graph, self.sets(child.size()));
        let downward = self.engine.pattern.has_arc(parent, child.root);
        hung[..self.coloring.len() * width].fill(Lightest::ZERO);
        for ((tail, head), weight) in graph.all_arcs().zip(graph.weights.unwrap_or_default()) {
            let (v, w) = if downward { (tail, head) } else { (head, tail) };
            let (v, w) = (v as usize, w as usize);
            if self.coloring[v] != self.coloring[w] && !graph.stop.is_raised() {
                let row = &below[w * width..][..width];
                add_row(&mut hung[v * width..], row, self.engine.sign * weight);
            }
        }
    }

    /// Makes the table of `root` from a hung table of sets of `size`, by adding each vertex's color.
    /// If `size` is 0, `root` is a leaf.
    fn add_root(&self, root: usize, (hung, size): (&[Lightest], usize), table: &mut [Lightest]) {
        let WeightedEngine {
            graph,
            pattern,
            colors,
            ..
        } = self.engine;
        let (width, rows) = (self.sets(size), table.chunks_mut(self.sets(size + 1)));
        for (v, (&color, row)) in self.coloring.iter().zip(rows).enumerate() {
            row.fill(Lightest::ZERO);
            if pattern.admits(root, &graph, v as u32) {
                for set in subsets(palette(colors) ^ 1 << color, size) {
                    let below = hung.get(v * width + self.ranks.of(set));
                    row[self.ranks.of(set | 1 << color)] = *below.unwrap_or(&Lightest::ONE);
                }
            }
        }
    }

    /// Multiplies two rows, each given with the size of its sets.
    fn join(
        &self,
        (left, left_size): (&[Lightest], usize),
        (right, right_size): (&[Lightest], usize),
        joined: &mut [Lightest],
    ) {
        let all = palette(self.engine.colors);
        joined.fill(Lightest::ZERO);
        for (a, left) in subsets(all, left_size).zip(left) {
            if !left.is_zero() {
                for b in subsets(all ^ a, right_size) {
                    let entry = &mut joined[self.ranks.of(a | b)];
                    *entry = entry.plus(left.times(right[self.ranks.of(b)]));
                }
            }
        }
    }
}

fn add_row(sums: &mut [Lightest], row: &[Lightest], weight: i64) {
    for (sum, entry) in sums.iter_mut().zip(row) {
        if !entry.is_zero() {
            *sum = sum.plus(entry.weighted(weight));
        }
    }
}
