//! Which counts surely end within milliseconds, so that a host need not give them a thread.

use evenhue::Guarantee;
use evenhue_graph::Pattern;

use crate::option::Request;
use crate::request::CountRequest;
use crate::subject::Subject;

/// The vertices and edges of the largest graph that is looked at.
const MOST_ITEMS: usize = 512;
/// Exact search takes some nanoseconds for each, and is chosen wherever it is that quick.
const MOST_MAPS: f64 = 4e6;

impl Subject {
    /// Whether the count is plain and exact, in a graph that has few places for the patterns.
    #[doc(hidden)]
    pub fn is_brief_to_count(&self, request: &CountRequest) -> bool {
        let graph = self.graph().graph();
        let is_plain = |name: &&str| ["seed", "guarantee", "per-vertex", "per-edge"].contains(name);
        if graph.vertex_count() + graph.edge_count() > MOST_ITEMS
            || request.guarantee.is_some_and(|it| it != Guarantee::Exact)
            || !request.given().iter().all(is_plain)
            || self.extreme.is_some()
            || self.through.is_some()
            || self.needs_masks
            || self.ends.iter().any(|list| !list.is_empty())
        {
            return false;
        }
        let mut degrees = vec![[0; 2]; graph.vertex_count()];
        for (vertex, ends) in graph.offsets().windows(2).enumerate() {
            degrees[vertex][0] = ends[1] - ends[0];
        }
        (graph.targets().iter()).for_each(|&head| degrees[head as usize][1] += 1);
        let degree = degrees
            .as_flattened()
            .iter()
            .max()
            .map_or(0.0, |&most| f64::from(most));
        // A vertex that is joined to an earlier one has no more places than that one has neighbors.
        let maps = |pattern: &Pattern| -> f64 {
            let joined = (pattern.edges()).fold(0u16, |set, (u, v)| set | 1 << u.max(v));
            let joined = joined.count_ones() as i32;
            degree.powi(joined)
                * (degrees.len() as f64).powi(pattern.vertex_count() as i32 - joined)
        };
        self.patterns().iter().map(maps).sum::<f64>() <= MOST_MAPS
    }
}
