//! The pattern vertices that each vertex of the graph may stand for, after all cheap rules.

use super::adjacency::Adjacency;
use super::blocks;
use super::shrink::Shrinker;
use super::subgraph::{Subgraph, all_roles};
use crate::model::workspace::{Workspace, total_words};
use crate::{Error, Graph, Pattern};

/// The words of scratch that [`assign_roles`] takes.
pub(crate) fn words_to_assign(graph: &Graph<'_>) -> usize {
    let n = graph.vertex_count();
    total_words([Subgraph::words(graph, false), Shrinker::words(n)]).max(blocks::words_to_prune(n))
}

/// Gives each vertex a set that holds every pattern vertex that some copy maps to it.
pub(crate) fn assign_roles(
    graph: Graph<'_>,
    adjacency: &Adjacency<'_>,
    pattern: &Pattern,
    roles: &mut [u16],
    scratch: &mut [u64],
) -> Result<(), Error> {
    let mut space = Workspace::new(&mut *scratch);
    let mut subgraph = Subgraph::new(graph, pattern, None, all_roles(graph, pattern), &mut space)?;
    Shrinker::new(subgraph.len(), &mut space)?
        .brief(true)
        .shrink(&mut subgraph, pattern);
    graph.stop.check()?;
    roles.fill(0);
    for (&name, &kept) in subgraph.names().iter().zip(&*subgraph.roles) {
        roles[name as usize] = kept;
    }
    blocks::prune(adjacency, pattern, roles, scratch)
}

/// A graph cut down for a pattern. Every question asks it whether there can be a copy at all.
#[cfg(feature = "alloc")]
pub(crate) struct Prepared {
    /// What [`assign_roles`] gives each vertex, less what a further rule takes. Stored draws rest
    /// on that function, so new rules go here.
    pub(crate) roles: alloc::vec::Vec<u16>,
}

#[cfg(feature = "alloc")]
impl Prepared {
    /// The words that it takes to make.
    pub(crate) fn words(graph: &Graph<'_>) -> usize {
        let roles = crate::model::workspace::words::<u16>(graph.vertex_count());
        total_words([Adjacency::words(graph), roles, words_to_assign(graph)])
    }

    /// It takes time linear in the graph. There is none where memory is short.
    pub(crate) fn new(graph: Graph<'_>, pattern: &Pattern) -> Result<Option<Self>, Error> {
        let Ok(mut memory) = crate::model::workspace::allocate(Self::words(&graph)) else {
            return Ok(None);
        };
        let mut space = Workspace::new(&mut memory);
        let adjacency = Adjacency::new(graph, &mut space)?;
        let roles = space.take(graph.vertex_count())?;
        assign_roles(graph, &adjacency, pattern, roles, space.rest())?;
        blocks::prune_cover(&adjacency, pattern, roles);
        let roles = roles.to_vec();
        Ok(Some(Self { roles }))
    }
}

/// Whether the cheap rules show that there is no copy. Most of them need an allocator.
pub(crate) fn has_no_copy(graph: Graph<'_>, pattern: &Pattern) -> Result<bool, Error> {
    let is_too_small = graph.vertex_count() < pattern.vertex_count();
    #[cfg(feature = "alloc")]
    if !is_too_small && let Some(Prepared { roles }) = Prepared::new(graph, pattern)? {
        return Ok(roles.iter().all(|&roles| roles == 0));
    }
    Ok(is_too_small)
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use super::*;
    use crate::testing::{Random, for_each_embedding};

    #[test]
    fn no_copy_loses_a_role() {
        let mut shown_absent = 0;
        for seed in 0..3000 {
            let random = &mut Random(seed);
            let (direction, k, n) = (
                random.direction(),
                random.between(2, 6),
                random.between(6, 10),
            );
            let pattern = match random.below(3) {
                0 => Pattern::cycle(k.max(3), direction).unwrap(),
                1 => random.forest(k, 0.9, direction),
                _ => random.pattern(k, 0.4, direction),
            };
            let density = [0.15, 0.25, 0.4][random.below(3)];
            let (graph, pattern) = (
                random.graph(n, density, direction),
                random.disguise(pattern),
            );
            let (graph, mut roles) = (graph.graph(), vec![0; n]);
            let (shared, scratch) = (
                &mut vec![0; Adjacency::words(&graph)],
                &mut vec![!0; words_to_assign(&graph)],
            );
            let adjacency = Adjacency::new(graph, &mut Workspace::new(shared)).unwrap();
            assign_roles(graph, &adjacency, &pattern, &mut roles, scratch).unwrap();
            blocks::prune_cover(&adjacency, &pattern, &mut roles);
            for_each_embedding(graph, &pattern, None, &mut |image, _| {
                assert!(
                    (0..)
                        .zip(image)
                        .all(|(p, &v)| roles[v as usize] >> p & 1 == 1),
                    "{seed}"
                );
            });
            shown_absent += u32::from(has_no_copy(graph, &pattern).unwrap());
        }
        assert!(shown_absent > 500, "{shown_absent}");
    }
}
