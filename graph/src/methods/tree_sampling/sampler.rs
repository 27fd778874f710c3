//! Draws that are copies with a known chance, and then exactly uniform among the copies.

use super::layout::{Layout, MOST_FORESTS, Step};
use super::spanning::Forest;
use super::tables::{NO_LINK, Tables, scale_up};
use crate::math::cost::tree_sampling as cost;
use crate::math::random::Random;
use crate::model::filter::Filter;
use crate::model::pattern::bits;
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::adjacency::{Adjacency, ways_in};
use crate::prepare::roles::{assign_roles, words_to_assign};
use crate::{Count, Error, Graph, Pattern};

/// The vertex of the graph for each vertex of the pattern.
pub(crate) type Image = [u32; Pattern::MAX_VERTICES];

/// Draws maps of a spanning forest of a pattern into a graph. A draw is *accepted* if it is an
/// embedding of the pattern, which happens with chance embeddings / [`total`](Self::total).
pub(crate) struct TreeSampler<'a> {
    pattern: Pattern,
    layout: Layout,
    tables: Tables<'a>,
    /// The total of the forests up to and with each.
    totals: [Count; MOST_FORESTS],
}

impl<'a> TreeSampler<'a> {
    /// The words of workspace that `new` takes.
    pub(crate) fn words(
        graph: &Graph<'_>,
        pattern: &Pattern,
        filter: Filter,
    ) -> Result<usize, Error> {
        let tables = Tables::words(graph, &Layout::new(pattern, filter, None)?);
        let roles = words::<u16>(graph.vertex_count());
        Ok(total_words([
            Adjacency::words(graph),
            roles,
            tables.max(words_to_assign(graph)),
        ]))
    }

    /// With `prunes`, it first spends a few passes on ruling out vertices that lie in no copy.
    pub(crate) fn new(
        graph: Graph<'a>,
        pattern: &Pattern,
        filter: Filter,
        prunes: bool,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        let mut space = Workspace::new(workspace);
        let adjacency = Adjacency::new(graph, &mut space)?;
        let (roles, rest) = (space.take(graph.vertex_count())?, space.rest());
        if prunes {
            assign_roles(graph, &adjacency, pattern, roles, rest)?;
        } else {
            assign_roles_by_degree(&graph, &adjacency, pattern, roles);
        }
        Self::with_roles(adjacency, (pattern, filter), None, roles, rest)
    }

    /// Draws maps of `forest`, or of the usual one, that give vertices only their `roles`.
    pub(super) fn with_roles(
        adjacency: Adjacency<'a>,
        (pattern, filter): (&Pattern, Filter),
        forest: Option<Forest>,
        roles: &[u16],
        rest: &'a mut [u64],
    ) -> Result<Self, Error> {
        let layout = Layout::new(pattern, filter, forest)?;
        let tables = Tables::new(
            adjacency,
            &layout,
            roles,
            filter.induced,
            &mut Workspace::new(rest),
        )?;
        let (mut totals, mut total) = ([Count::ZERO; MOST_FORESTS], Count::ZERO);
        for (drawing, slot) in layout.drawings.iter().zip(&mut totals) {
            total = total.checked_add(weight_of(&tables, &drawing.steps, drawing.multiplicity)?)?;
            *slot = total;
        }
        totals[layout.drawings.len()..].fill(total);
        Ok(Self {
            pattern: *pattern,
            layout,
            tables,
            totals,
        })
    }

    /// The number of equally likely outcomes of a draw. There are no more embeddings than this.
    pub(crate) fn total(&self) -> Count {
        self.totals[MOST_FORESTS - 1]
    }

    /// What one draw takes at most, given the words of workspace.
    pub(crate) fn nanoseconds_per_draw(pattern: &Pattern, words: usize) -> f64 {
        pattern.vertex_count() as f64 * cost::step(words as f64 / f64::from(1 << 17))
    }

    /// Draws until one is accepted, and tells how many that took. It gives nothing after `most`
    /// draws, or if the work is interrupted.
    pub(crate) fn draw_until_accepted(
        &self,
        most: u64,
        random: &mut Random,
        image: &mut Image,
    ) -> Option<u64> {
        let most = if self.total() == Count::ZERO { 0 } else { most };
        let mut draws = self.tables.adjacency.stop.cut(0..most);
        Some(draws.find(|_| self.draw(random, image))? + 1)
    }

    /// Makes one draw, and tells whether it is accepted. The total must not be 0.
    #[inline]
    fn draw(&self, random: &mut Random, image: &mut Image) -> bool {
        let forest = match self.layout.drawings.len() {
            1 => 0,
            _ => {
                let outcome = random.below_count(self.total());
                self.totals.partition_point(|&total| total <= outcome)
            }
        };
        let mut backs = [NO_LINK; Pattern::MAX_VERTICES];
        self.layout.drawings[forest].steps.iter().all(|step| {
            let (p, parent) = (usize::from(step.vertex), usize::from(step.parent));
            (image[p], backs[p]) = self.pick(step, image[parent], backs[parent], random);
            self.fits(step, image) && self.survives_rounding(step, image[p], backs[p], random)
        })
    }

    /// Picks a vertex by weight: anywhere for a root, and otherwise beside `above` by any link but
    /// `back`. Returns it with its own link back.
    #[inline]
    fn pick(&self, step: &Step, above: u32, back: usize, random: &mut Random) -> (u32, usize) {
        let (sums, adjacency) = (
            self.tables.sums[usize::from(step.branch)],
            &self.tables.adjacency,
        );
        if step.parent == step.vertex {
            let outcome = random.below(sums[sums.len() - 1]);
            return (
                sums[1..].partition_point(|&sum| sum <= outcome) as u32,
                NO_LINK,
            );
        }
        let links = adjacency.links(above);
        let mut outcome =
            sums[links.start] + random.below(self.tables.choices(step.branch, above, back));
        if back != NO_LINK {
            outcome += u64::from(outcome >= sums[back]) * (sums[back + 1] - sums[back]);
        }
        let link =
            links.start + sums[links.start + 1..links.end].partition_point(|&sum| sum <= outcome);
        (adjacency.targets[link], self.tables.reverse[link] as usize)
    }

    /// Whether the step's vertex is new, and has the right arcs to the earlier ones.
    #[inline]
    fn fits(&self, step: &Step, image: &Image) -> bool {
        let p = usize::from(step.vertex);
        let is_repeated = bits(step.earlier).fold(false, |seen, q| seen | (image[q] == image[p]));
        !is_repeated
            && bits(step.checked).all(|q| {
                let has = self.tables.adjacency.ways_between(image[p], image[q]);
                let (graph, test) = (&self.tables.adjacency.source, self.pattern.pair_test(p, q));
                self.tables.suits(has, ways_in(&self.pattern, p, q))
                    && test.passes(graph, image[p], image[q])
            })
    }

    /// Rejects the share of the weight at `v` that rounding up added.
    #[inline]
    fn survives_rounding(&self, step: &Step, v: u32, back: usize, random: &mut Random) -> bool {
        let index = usize::from(step.branch);
        let (shifts, mut weight) = (&self.tables.shifts[index], 1);
        *shifts == [0; Pattern::MAX_VERTICES]
            || (self.layout.branches[index].children.iter().zip(shifts)).all(|(&child, &shift)| {
                let product = u128::from(weight) * u128::from(self.tables.choices(child, v, back));
                weight = scale_up(product, shift);
                // A uniform number below weight × 2^shift, whose low bits seldom matter.
                let high = u128::from(random.below(weight)) << shift;
                let is_safe = high + (1 << shift) <= product;
                is_safe || {
                    let low = u128::from(random.word()) << 64 | u128::from(random.word());
                    high + low % (1 << shift) < product
                }
            })
    }
}

fn assign_roles_by_degree(
    graph: &Graph<'_>,
    adjacency: &Adjacency<'_>,
    pattern: &Pattern,
    roles: &mut [u16],
) {
    let k = pattern.vertex_count();
    let mut by_degree = [0u16; Pattern::MAX_VERTICES];
    for p in 0..k {
        let enough = &mut by_degree[pattern.neighbors(p).count_ones() as usize..];
        enough.iter_mut().for_each(|roles| *roles |= 1 << p);
    }
    for (v, roles) in adjacency.vertices().zip(roles) {
        *roles = by_degree[adjacency.degree(v).min(k - 1)];
        if pattern.labels().is_some() {
            *roles = bits(*roles)
                .filter(|&p| pattern.admits(p, graph, v))
                .fold(0, |set, p| set | 1 << p);
        }
    }
}

/// The outcomes of one forest: the product of its roots' totals, scaled back.
fn weight_of(tables: &Tables<'_>, steps: &[Step], multiplicity: u32) -> Result<Count, Error> {
    let mut weight = Some(Count::from(u128::from(multiplicity)).0);
    for step in steps {
        let (sums, shifts) = (
            tables.sums[usize::from(step.branch)],
            tables.shifts[usize::from(step.branch)],
        );
        let total = if step.parent == step.vertex {
            sums[sums.len() - 1]
        } else {
            1
        };
        weight = weight
            .and_then(|weight| weight.checked_mul(Count::from(u128::from(total)).0))
            .and_then(|weight| weight.checked_shl(shifts.into_iter().map(usize::from).sum()));
    }
    weight.map(Count).ok_or(Error::Overflow)
}
