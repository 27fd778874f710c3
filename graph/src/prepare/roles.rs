//! The pattern vertices that each vertex of the graph may stand for, after all cheap rules.

use super::adjacency::Adjacency;
use super::blocks;
use super::host::{Host, all_roles};
use super::shrink::Shrinker;
use crate::model::workspace::{Workspace, total_words, words};
use crate::{Error, Graph, Pattern};

/// The words of scratch that [`assign_roles`] takes.
pub(crate) fn words_to_assign(graph: &Graph<'_>) -> usize {
    let n = graph.vertex_count();
    total_words([Host::words(graph, false), Shrinker::words(n)]).max(blocks::words_to_prune(n))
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
    let mut host = Host::new(graph, pattern, None, all_roles(graph, pattern), &mut space)?;
    Shrinker::new(host.len(), &mut space)?.shrink(&mut host, pattern);
    roles.fill(0);
    for (&name, &kept) in host.names().iter().zip(&*host.roles) {
        roles[name as usize] = kept;
    }
    blocks::prune(adjacency, pattern, roles, scratch)
}

/// The words of scratch that [`has_no_copy`] takes.
pub(crate) fn words_to_decide(graph: &Graph<'_>) -> usize {
    let roles = words::<u16>(graph.vertex_count());
    total_words([Adjacency::words(graph), roles, words_to_assign(graph)])
}

/// Whether those rules alone show that there is no copy. It takes time linear in the graph.
pub(crate) fn has_no_copy(
    graph: Graph<'_>,
    pattern: &Pattern,
    scratch: &mut [u64],
) -> Result<bool, Error> {
    let mut space = Workspace::new(scratch);
    let adjacency = Adjacency::new(graph, &mut space)?;
    let roles = space.take(graph.vertex_count())?;
    assign_roles(graph, &adjacency, pattern, roles, space.rest())?;
    Ok(roles.iter().all(|&roles| roles == 0))
}
