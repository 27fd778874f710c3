//! Draws that are fitted to the graph, for patterns whose usual forest is seldom a copy.
//!
//! A vertex keeps only the roles whose neighborhoods it has, and the forest takes the edges that the
//! graph offers least often. Both lower the total and lose no embedding, so more draws are accepted.

use super::TreeSampler;
use super::spanning::{Forest, least_forest, spanning_forest};
use crate::methods::common::Task;
use crate::methods::search::neighborhoods::{narrow_roles, words_to_narrow};
use crate::model::pattern::bits;
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::adjacency::Adjacency;
use crate::prepare::roles::{assign_roles, words_to_assign};
use crate::{Error, Pattern};

const MAX: usize = Pattern::MAX_VERTICES;

/// The narrowed roles, and the room for tables.
pub(super) struct Fitted<'a> {
    task: &'a Task<'a>,
    adjacency: Adjacency<'a>,
    roles: &'a [u16],
    rest: &'a mut [u64],
    /// The steps of exact search that narrowing took.
    pub(super) steps: u64,
}

impl<'a> Fitted<'a> {
    /// Whether fitting can gain anything: the pattern has several cycles, nothing is pinned, and
    /// edges have no classes.
    pub(super) fn suits(task: &Task<'_>) -> bool {
        task.options.filter.through.is_none()
            && !task.pattern.has_pair_tests()
            && task.pattern.edges().count() > task.pattern.vertex_count()
    }

    /// The words of workspace for any forest.
    pub(super) fn words(task: &Task<'_>) -> usize {
        let (graph, n) = (&task.graph, task.graph.vertex_count());
        let table = Adjacency::most_links(graph).max(n).saturating_add(1);
        let tables = table.saturating_mul(task.pattern.vertex_count() + 2);
        let rest = tables
            .max(words_to_assign(graph))
            .max(words_to_narrow(graph));
        total_words([Adjacency::words(graph), words::<u16>(n), rest])
    }

    /// Gives nothing if narrowing the roles takes more than `budget` steps, or cannot be done.
    pub(super) fn new(
        task: &'a Task<'a>,
        budget: u64,
        workspace: &'a mut [u64],
    ) -> Result<Option<Self>, Error> {
        let (graph, pattern, mut space) = (task.graph, &task.pattern, Workspace::new(workspace));
        let adjacency = Adjacency::new(graph, &mut space)?;
        let (roles, rest) = (space.take(graph.vertex_count())?, space.rest());
        assign_roles(graph, &adjacency, pattern, roles, rest)?;
        let steps = narrow_roles(
            graph,
            (pattern, task.options.filter.induced),
            roles,
            budget,
            rest,
        )?;
        Ok(steps.map(|steps| Self {
            task,
            adjacency,
            roles,
            rest,
            steps,
        }))
    }

    pub(super) fn sampler(&mut self, forest: Forest) -> Result<TreeSampler<'_>, Error> {
        let wanted = (&self.task.pattern, self.task.options.filter);
        TreeSampler::with_roles(self.adjacency, wanted, Some(forest), self.roles, self.rest)
    }

    /// The usual forest or that of the rarest edges, whichever has fewer maps.
    pub(super) fn best_forest(&mut self) -> Result<Forest, Error> {
        let [usual, rarest] = [
            spanning_forest(&self.task.pattern, None),
            self.rarest_forest(),
        ];
        let usual_total = self.sampler(usual)?.total();
        Ok(if self.sampler(rarest)?.total() < usual_total {
            rarest
        } else {
            usual
        })
    }

    /// An edge is as rare as the share of the pairs of its ends' candidates that are joined.
    fn rarest_forest(&self) -> Forest {
        let (graph, pattern) = (self.task.graph, &self.task.pattern);
        let (mut candidates, mut joined) = ([0u64; MAX], [[0u64; MAX]; MAX]);
        for (u, &roles) in graph.vertices().zip(self.roles) {
            for p in bits(roles) {
                candidates[p] += 1;
                for &v in graph.neighbors(u) {
                    bits(self.roles[v as usize] & pattern.successors(p))
                        .for_each(|q| joined[p][q] += 1);
                }
            }
        }
        least_forest(pattern, |p, q| {
            (joined[p][q] << 32) / (candidates[p] * candidates[q]).max(1)
        })
    }
}

/// Whether a stored forest spans the pattern.
pub(super) fn spans(forest: Forest, pattern: &Pattern) -> bool {
    forest == least_forest(pattern, |p, q| u64::from(forest[p] >> q & 1 == 0))
}
