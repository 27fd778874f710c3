//! Takes a role from each vertex whose neighbors cannot play the role's neighbors, with all the edges
//! among those.
//!
//! A copy would give them such images, so no copy is lost. The rule is repeated until nothing
//! changes. What is then left is the greatest assignment that satisfies it, whatever the order of the
//! search, so stored checkpoints can rely on it.

use super::matrix::{Classes, MatrixSearch};
use super::meter::Meter;
use crate::model::pattern::bits;
use crate::model::workspace::{Workspace, total_words};
use crate::prepare::order::{MAX, Order};
use crate::prepare::subgraph::Subgraph;
use crate::request::policy::Pacing;
use crate::{Error, Graph, Pattern};

/// The most vertices with roles that [`narrow_roles`] takes.
const MOST_VERTICES: usize = 4096;

/// The words of scratch that [`narrow_roles`] takes.
pub(crate) fn words_to_narrow(graph: &Graph<'_>) -> usize {
    let n = graph.vertex_count();
    let matrix = MatrixSearch::words(n, graph.is_directed(), MOST_VERTICES);
    total_words([Subgraph::words(graph, false), matrix])
}

/// Returns the steps taken. If those would pass `budget`, or too many vertices have roles, it gives
/// nothing and leaves the roles as they are.
pub(crate) fn narrow_roles(
    graph: Graph<'_>,
    (pattern, induced): (&Pattern, bool),
    roles: &mut [u16],
    budget: u64,
    scratch: &mut [u64],
) -> Result<Option<u64>, Error> {
    let (space, is_directed) = (&mut Workspace::new(scratch), graph.is_directed());
    if roles.iter().filter(|&&roles| roles != 0).count() > MOST_VERTICES {
        return Ok(None);
    }
    let subgraph = Subgraph::new(
        graph,
        pattern,
        None,
        |own| own.copy_from_slice(roles),
        space,
    )?;
    let mut search = MatrixSearch::new(subgraph.len(), is_directed, MOST_VERTICES, space)?;
    let mut meter = Meter::new(graph.stop, Pacing::default().steps_per_look);
    meter.limit(budget);
    let mut waiting = u16::MAX >> (MAX - pattern.vertex_count());
    while let Some(p) = bits(waiting).max_by_key(|&p| pattern.neighbors(p).count_ones()) {
        waiting ^= 1 << p;
        meter.steps += search.load_whole(&subgraph);
        let classes = neighborhood(pattern, p, induced);
        for v in subgraph.vertices().filter(|_| pattern.neighbors(p) != 0) {
            if subgraph.plays(v, 1 << p) && !search.below(&classes, &[v], &mut meter).has_any() {
                subgraph.roles[v as usize] ^= 1 << p;
                waiting |= pattern.neighbors(p);
            }
        }
        if meter.check_not_stopped().is_err() {
            return graph.stop.guard(Ok(None));
        }
    }
    for (&name, &kept) in subgraph.names().iter().zip(&*subgraph.roles) {
        roles[name as usize] = kept;
    }
    Ok(Some(meter.steps))
}

/// The neighbors of `p`, once `p` is placed.
fn neighborhood(pattern: &Pattern, p: usize, induced: bool) -> Classes {
    let near = pattern.neighbors(p);
    let mut vertices = bits(1 << p).chain(bits(near)).chain(bits(!(near | 1 << p)));
    let sequence = core::array::from_fn(|_| vertices.next().unwrap_or(0) as u8);
    let (mut order, len) = (
        Order::along(pattern, &sequence),
        1 + near.count_ones() as usize,
    );
    if induced {
        order.forbid_other_links(pattern);
    }
    Classes::new(&order.levels()[..len], pattern.is_directed(), 1, len)
}
