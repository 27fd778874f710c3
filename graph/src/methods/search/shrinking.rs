//! Shrinking a graph to its lightest copies, by the bounds of a short search.

use alloc::vec;

use super::extreme::ExtremeCount;
use crate::model::filter::Filter;
use crate::prepare::anchors::Anchors;
use crate::prepare::shrunk::Shrunk;
use crate::{Error, Extreme, Graph, Pattern};

/// How long to look for a light copy to shrink by. Stored checkpoints rely on what that leaves.
const WITNESS_NANOSECONDS: u64 = 100_000_000;

/// Keeps all copies, or all those of the `extreme` weight.
pub(crate) fn shrink(
    graph: Graph<'_>,
    pattern: &Pattern,
    extreme: Option<Extreme>,
) -> Result<Shrunk, Error> {
    let Some(extreme) = extreme else {
        return Shrunk::new(graph, pattern);
    };
    let mut workspace = vec![0; ExtremeCount::words(&graph, pattern)];
    let all = (Filter::default(), &Anchors::none(pattern));
    let mut search = ExtremeCount::new(graph, pattern, extreme, all, &mut workspace)?;
    search.settle(WITNESS_NANOSECONDS);
    Ok(Shrunk::of(graph, &search.instance.subgraph, Some(extreme)))
}
