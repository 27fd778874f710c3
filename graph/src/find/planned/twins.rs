//! Shows copies to be absent in a graph whose vertices are mostly twins, such as a bipartite table.
//!
//! Vertices with the same neighbors and roles can be exchanged, and a copy has only k vertices. So
//! if there is a copy, there is one among the first k of each such class.

use alloc::{vec, vec::Vec};

use crate::methods::search::bounds::UNLIMITED;
use crate::methods::search::instance::Instance;
use crate::model::workspace::{Workspace, allocate};
use crate::prepare::collector::Collector;
use crate::prepare::order::Image;
use crate::prepare::subgraph::Side;
use crate::{Error, Graph};

/// Whether a search of `nanoseconds` among those vertices shows that `instance` has no copy. It is
/// tried only if they are at most half of all.
pub(super) fn is_empty(
    graph: Graph<'_>,
    instance: &Instance<'_>,
    nanoseconds: u64,
) -> Result<bool, Error> {
    let (subgraph, pattern) = (&instance.subgraph, &instance.pattern);
    let traits = |v: u32| {
        (
            subgraph.roles[v as usize],
            [Side::Out, Side::In].map(|side| subgraph.rows(side).row(v)),
        )
    };
    let mut vertices = Vec::from_iter(subgraph.vertices());
    vertices.sort_unstable_by_key(|&v| (traits(v), v));
    let classes = vertices.chunk_by(|&u, &v| traits(u) == traits(v));
    let kept = classes.flat_map(|class| class.iter().take(pattern.vertex_count()));
    let (mut roles, mut len) = (vec![0; graph.vertex_count()], 0);
    for &v in kept {
        roles[subgraph.names()[v as usize] as usize] = subgraph.roles[v as usize];
        len += 1;
    }
    if 2 * len > subgraph.len() {
        return Ok(false);
    }
    let mut memory = allocate(Instance::words(&graph, pattern, false))?;
    let (space, roles) = (&mut Workspace::new(&mut memory), |own: &mut [u16]| {
        own.copy_from_slice(&roles)
    });
    let mut few = Instance::new(graph, pattern, instance.order, None, roles, space)?;
    let mut first = First(UNLIMITED);
    let is_empty = few.search(&mut first, nanoseconds).is_ok() && first.0 == UNLIMITED;
    graph.stop.guard(Ok(is_empty))
}

/// Wants one copy.
struct First(i64);

impl Collector for First {
    fn limit(&self) -> i64 {
        self.0
    }

    fn accept(&mut self, _: &Image, _: i64) {
        self.0 = i64::MIN;
    }
}
